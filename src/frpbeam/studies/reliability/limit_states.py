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
        """How the section of this limit state fails: "flexure" or "shear"."""
        return SHEAR if isinstance(self.section, SectionTerms) else FLEXURE

    @property
    def dead(self) -> float:
        """The net unfactored effect of the permanent loads at this limit state's critical section.

        It is a moment in N·mm for flexure, or a shear in N, with no random scatter. It is positive where it
        acts towards the failure, and negative where it relieves the section.
        """
        return float(self.loads[0, [PERMANENT, RELIEVING]].sum())

    @property
    def live(self) -> float:
        """The unfactored effect of the variable loads at this limit state's critical section.

        It is a moment in N·mm for flexure, or a shear in N, with no random scatter. Only the loads that act
        towards the failure are counted.
        """
        return float(self.loads[0, VARIABLE])


def service_demands(beam: Beam) -> Demands | None:
    """Return the elastic moments and shears of a beam under its unfactored loads, with their envelopes.

    The result is None if the beam has no spans, or if it has no loads, no vehicles and no self-weight.
    """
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
    """Sum the service moments or shears into three kinds of load, which each scatter on their own.

    `effects` has a row for each group of loads in `demands`, and a column for each place along the beam. It
    is positive where it acts towards the failure. The result is indexed by service load combination, by
    place, and by kind: the adverse permanent loads with any settlement, the relieving loads (negative), and
    the adverse variable loads. Where no permanent load is adverse, the relief stands in the first kind.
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

    A row has three moments or shears, in the unit of `strength`: of the adverse permanent loads, the
    relieving loads and the variable loads. `error` is the model error of the strength, and `variables` gives
    the scatter of "dead" and "live". The index serves to rank the rows; that of the beam comes from sampling.
    """
    dead, live = variables["dead"], variables["live"]
    mean_strength = strength * error.bias
    mean_loads = loads * [dead.bias, dead.bias, live.bias]
    load_deviations = mean_loads * [dead.cov, dead.cov, _LIVE_LOAD_TAIL * live.cov]
    strength_deviation = _STRENGTH_TAIL * error.cov * mean_strength
    deviation = np.sqrt(strength_deviation**2 + (load_deviations**2).sum(axis=-1))
    return (mean_strength - mean_loads.sum(axis=-1)) / np.maximum(deviation, 1e-9 * mean_strength)


def governing_rows(loads: Array, index: Array) -> Indices:
    """Return the indices of the rows of `loads` that could govern a section, the likeliest to fail first.

    A row has the effects of the permanent, the relieving and the variable loads at one place, in one load
    combination. `index` has a rough reliability index for each row. A row is left out if none of its effects
    is adverse, or if a row with a lower index is at least as large in every kind of load.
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
    """Return a new list of the limit states, with the lowest approximate reliability index first.

    Limit states with the same index are in order from left to right along the beam.
    """
    return sorted(limits, key=lambda limit: (limit.rough_index, limit.at))
