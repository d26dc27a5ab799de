"""Limit states: the ways in which the sections of a beam can fail, and the load effects on them."""

from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import SETTLEMENT
from frpbeam.actions.combinations import SERVICE, STRENGTH, Combination, Factor, LoadsPresent
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.mechanics.section.properties import section_properties
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Indices
from frpbeam.studies.reliability.random_variables import Variable

FLEXURE, SHEAR = "flexure", "shear"
PERMANENT, RELIEVING, VARIABLE = range(3)  # the columns of `LimitState.loads`
INDEX_DECIMALS = 7  # a rough index is rounded to these, so that mirror images get the same one

# A rough index takes every variable as normal. These factors on two of the COVs allow for the real shapes.
_STRENGTH_TAIL = 0.6  # a lognormal strength has a short lower tail
_LIVE_LOAD_TAIL = 1.6  # the largest live load has a long upper tail


class LimitState(NamedTuple):
    """One way in which the beam can fail: one section, in flexure or in shear.

    The section fails if the sum of any row of `loads` exceeds its strength times the model error. A row
    holds three moments in N·mm, or three shears in N: that of the permanent loads, that of the permanent
    loads which oppose them, and that of the variable loads. The first row is the one at `at`.
    """

    section: BentSection | SectionTerms  # the former for flexure, and the latter for shear
    bending: str
    at: float | None  # in mm from the left end; None if the beam has no loads
    strength: float  # with the file's own values
    error: Variable  # the model error
    loads: Array
    rough_index: float  # see the function `rough_index`

    @property
    def mode(self) -> str:
        """The mode of failure: "flexure" or "shear"."""
        return SHEAR if isinstance(self.section, SectionTerms) else FLEXURE

    @property
    def dead(self) -> float:
        """The net moment or shear of the permanent loads at `at`, with the file's own values."""
        return float(self.loads[0, [PERMANENT, RELIEVING]].sum())

    @property
    def live(self) -> float:
        """The moment or shear of the variable loads at `at`, with the file's own values."""
        return float(self.loads[0, VARIABLE])


def service_demands(beam: Beam) -> Demands | None:
    """Return the moments and shears of a beam under its unfactored loads; None if nothing loads it."""
    if not beam.spans or not (beam.loads or beam.vehicles or beam.self_weight):
        return None
    return Demands(beam, _unfactored, _flexibilities(beam))


def _unfactored(loading: LoadsPresent) -> list[Combination]:
    """Return the one load combination that takes every load case with a factor of 1."""
    return [Combination(STRENGTH, dict.fromkeys(loading.cases, Factor(1.0)))]


def _flexibilities(beam: Beam) -> list[float]:
    """Return each 1/EI under which the beam is analysed.

    As in a code check, a beam on springs is analysed with its gross and with its least cracked stiffness.
    """
    grid = Grid(beam)
    if not beam.has_springs or beam.file.check.stiffness_factor:
        return [grid.flexibility]
    cracked_inertias = []
    for layers, _ in grid.stretches():
        for bending in BENDINGS:
            if tension := beam.section.tension_layers(layers, bending):
                properties = section_properties(beam.concrete, beam.section, tension, bending, False)
                cracked_inertias.append(properties.cracked.inertia)
    return [grid.flexibility, 1 / (beam.concrete.modulus * min(cracked_inertias))]


def load_effects(demands: Demands, effects: Array) -> Array:
    """Return the permanent, the relieving and the variable load effect, as `LimitState.loads` holds them.

    `effects` are moments or shears, with a row for each part of the loads and a column for each place.
    The result is indexed by loading situation, by place, and by those three kinds of effect.
    """
    factors = demands.factors(SERVICE)
    parts = demands.parts * len(demands.flexibilities)
    is_permanent = np.array([part.is_permanent or part.case == SETTLEMENT for part in parts])
    adverse, relieving = np.maximum(effects, 0), np.minimum(effects, 0)
    permanent = (factors.adverse * is_permanent) @ adverse
    relief = factors.relieving @ relieving
    variable = (factors.adverse * ~is_permanent) @ adverse
    is_opposed = permanent > 0  # elsewhere the permanent loads all relieve, and are one random variable
    return np.stack([np.where(is_opposed, permanent, relief), relief * is_opposed, variable], axis=-1)


def rough_index(
    strength: Array | float, loads: Array, error: Variable, variables: dict[str, Variable]
) -> Array:
    """Return a rough reliability index for each row of `loads`: the mean safety margin over its deviation.

    It serves only to rank the rows. The index that is reported comes from sampling.
    """
    dead, live = variables["dead"], variables["live"]
    mean_strength = strength * error.bias
    mean_loads = loads * [dead.bias, dead.bias, live.bias]
    load_deviations = mean_loads * [dead.cov, dead.cov, _LIVE_LOAD_TAIL * live.cov]
    strength_deviation = _STRENGTH_TAIL * error.cov * mean_strength
    deviation = np.sqrt(strength_deviation**2 + (load_deviations**2).sum(axis=-1))
    return (mean_strength - mean_loads.sum(axis=-1)) / np.maximum(deviation, 1e-9 * mean_strength)


def governing_rows(loads: Array, index: Array) -> Indices:
    """Return the numbers of the rows of `loads` that could govern, from the lowest rough `index` up.

    A row is left out if a row with a lower index is at least as large in every kind of load.
    """
    tolerance = 1e-7 * np.abs(loads).max()
    remaining = np.argsort(index.round(INDEX_DECIMALS), kind="stable")
    could_fail = loads[remaining].max(axis=1) >= min(tolerance, loads.max())
    remaining = remaining[could_fail]
    kept = []
    while len(remaining):
        worst = remaining[0]
        kept.append(worst)
        exceeds_worst = (loads[remaining] > loads[worst] + tolerance).any(axis=1)
        remaining = remaining[exceeds_worst]
    return np.array(kept)


def likeliest_first(limits: list[LimitState]) -> list[LimitState]:
    """Return limit states in order of their rough index, and from left to right where that is equal."""
    return sorted(limits, key=lambda limit: (limit.rough_index, limit.at))
