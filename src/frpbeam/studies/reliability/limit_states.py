"""One way in which one part of a beam can fail, and the load effects that bear on it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frpbeam.actions.cases import SETTLEMENT
from frpbeam.actions.combinations import SERVICE, STRENGTH, Combination, Factor, LoadsPresent
from frpbeam.actions.demands import Demands
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.mechanics.section.properties import section_properties
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array
from frpbeam.studies.reliability.random_variables import Variable

FLEXURE, SHEAR = "flexure", "shear"


class LimitState(NamedTuple):
    """It is passed when any row of `loads` exceeds the strength times the model error.

    A row holds the moments or shears of the permanent loads, of those permanent loads that oppose them,
    and of the variable loads. The first row is the one at `at`.
    """

    section: BentSection | SectionTerms  # for flexure, or for shear
    bending: str
    at: float | None
    strength: float  # with the file's values
    error: Variable
    loads: Array
    rough_index: float

    @property
    def mode(self) -> str:
        return SHEAR if isinstance(self.section, SectionTerms) else FLEXURE


def service_demands(beam: Beam) -> Demands | None:
    """None if nothing loads the beam."""
    if not beam.spans or not (beam.loads or beam.vehicles or beam.self_weight):
        return None
    return Demands(beam, _unfactored, _flexibilities(beam))


def _unfactored(loading: LoadsPresent) -> list[Combination]:
    return [Combination(STRENGTH, dict.fromkeys(loading.cases, Factor(1.0)))]


def _flexibilities(beam: Beam) -> list[float]:
    """As in a code check: against springs, both the gross stiffness and the least cracked one."""
    grid = Grid(beam)
    if not beam.has_springs or beam.file.check.stiffness_factor:
        return [grid.flexibility]
    cracked = [
        section_properties(beam.concrete, beam.section, tension, bending, False).cracked.inertia
        for layers, _ in grid.stretches()
        for bending in BENDINGS
        if (tension := beam.section.tension_layers(layers, bending))
    ]
    return [grid.flexibility, 1 / (beam.concrete.modulus * min(cracked))]


def load_effects(demands: Demands, rows: Array) -> Array:
    """By situation and place: the permanent effect, the permanent relief, and the variable effect."""
    factors, parts = demands.factors(SERVICE), demands.parts * len(demands.flexibilities)
    stays = np.array([part.is_permanent or part.case == SETTLEMENT for part in parts])
    adverse, relieving = np.maximum(rows, 0), np.minimum(rows, 0)
    permanent, relief = (factors.adverse * stays) @ adverse, factors.relieving @ relieving
    is_opposed = permanent > 0  # else the permanent loads all relieve, and are one variable
    variable = (factors.adverse * ~stays) @ adverse
    return np.stack([np.where(is_opposed, permanent, relief), relief * is_opposed, variable], axis=-1)


def rough_index(
    strength: Array | float, loads: Array, error: Variable, variables: dict[str, Variable]
) -> Array:
    """Mean over deviation of the margin, for each row. It only ranks them; sampling gives the index."""
    dead, live = variables["dead"], variables["live"]
    mean_strength = strength * error.bias
    means = loads * [dead.bias, dead.bias, live.bias]
    # A lognormal strength has a short lower tail, and the largest live load a long upper one.
    spreads = means * [dead.cov, dead.cov, 1.6 * live.cov]
    deviation = np.sqrt((0.6 * error.cov * mean_strength) ** 2 + (spreads**2).sum(axis=-1))
    return (mean_strength - means.sum(axis=-1)) / np.maximum(deviation, 1e-9 * mean_strength)


def could_govern(loads: Array, index: Array) -> NDArray[np.intp]:
    """The rows, worst first, without those that a worse row matches in every kind of load."""
    left, kept = np.argsort(index.round(7), kind="stable"), []
    tolerance = 1e-7 * np.abs(loads).max()
    left = left[loads[left].max(axis=1) >= min(tolerance, loads.max())]  # the rest can never fail
    while len(left):
        kept.append(left[0])
        left = left[(loads[left] > loads[left[0]] + tolerance).any(axis=1)]
    return np.array(kept)
