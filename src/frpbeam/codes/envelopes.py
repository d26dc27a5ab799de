"""Demand against design strength along the whole beam, for diagrams."""

from dataclasses import dataclass

import numpy as np

from ..model.beam import BENDINGS, SIGN
from ..model.result import Array, Result, frozen
from .case import Case
from .shear_checks import shear_outcomes, shear_stations


@dataclass(frozen=True, eq=False)
class Envelopes(Result):
    """Factored, with their signs. `x` repeats where a value may jump.

    Shear strength is a magnitude. Near a support it is that of the critical section, where shear is judged.
    """

    x: Array
    moment_max: Array
    moment_min: Array
    shear_max: Array
    shear_min: Array
    sagging_capacity: Array
    hogging_capacity: Array
    shear_capacity: Array


@np.errstate(all="ignore")
def envelopes_of(case: Case) -> Envelopes:
    grid, demands = case.grid, case.demands
    cell, t = np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0])
    moments = [sign * demands.moment(sign, cell, t) for sign in SIGN.values()]
    shears = [sign * demands.shear(sign, cell, t)[0] for sign in (1.0, -1.0)]
    capacities = []
    for bending in BENDINGS:
        along = case.sections.along(bending)
        strength = np.array([SIGN[bending] * case.code.resistance(s) if s else 0.0 for s in along])
        capacities.append(strength[grid.stretch, None] + 0 * t)
    resisted = np.zeros((2, len(grid.dx), 2))
    for strength, sign in zip(resisted, (1.0, -1.0)):
        _, shear, moment, near, webs = shear_stations(case, sign)
        for web, here in webs:
            everywhere = np.repeat(here.any(axis=1, keepdims=True), 2, axis=1)
            demand = (np.maximum(shear, 1e-6)[everywhere], moment[everywhere], near[everywhere])
            strength[everywhere] = next(shear_outcomes(case, web, *demand, case.code)).capacity
    leading = np.where((shears[0] + shears[1]).sum(axis=1, keepdims=True) >= 0, resisted[0], resisted[1])
    shear_capacity = np.where(leading > 0, leading, resisted.max(axis=0))
    columns = (grid.x[grid.cell_nodes], *moments, *shears, *capacities, shear_capacity)
    return Envelopes(*(frozen(grid.as_diagram(values)) for values in columns))
