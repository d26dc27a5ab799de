"""Demand against design strength along the whole beam, for diagrams."""

from dataclasses import dataclass

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.deflection import LIVE, LONG_TERM, movements, worst_of
from frpbeam.checks.shear import shear_outcomes, shear_webs
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Result, frozen


@dataclass(frozen=True, eq=False)
class Envelopes(Result):
    """Factored, with their signs. `x` repeats where a value may jump.

    Shear strength is a magnitude. Near a support it is that of the critical section, where shear is judged.
    The deflections are the service shapes that govern their checks, or None if those could not be made.
    """

    x: Array
    moment_max: Array
    moment_min: Array
    shear_max: Array
    shear_min: Array
    sagging_capacity: Array
    hogging_capacity: Array
    shear_capacity: Array
    moment_with_shear_max: Array
    moment_with_shear_min: Array
    live_deflection: Array | None
    long_term_deflection: Array | None


@np.errstate(all="ignore")
def envelopes_of(context: CheckContext) -> Envelopes:
    grid, demands = context.grid, context.demands
    cell, t = np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0])
    moments = [sign * demands.moment(sign, cell, t) for sign in SIGN.values()]
    shears = [sign * demands.shear(sign, cell, t) for sign in (1.0, -1.0)]
    capacities = []
    for bending in BENDINGS:
        along = context.sections.along(bending)
        strength = np.array([SIGN[bending] * context.code.resistance(s) if s else 0.0 for s in along])
        capacities.append(strength[grid.stretch, None] + 0 * t)
    with_shear = [demands.moment_with_shear(sign) for sign in (1.0, -1.0)]
    columns = (grid.x[grid.cell_nodes], *moments, *shears, *capacities, _shear_capacity(context), *with_shear)
    shapes = (_governing_shape(context, id) for id in (LIVE, LONG_TERM))
    return Envelopes(*(frozen(grid.as_diagram(values)) for values in columns), *shapes)


def _shear_capacity(context: CheckContext) -> Array:
    """At each place, that of the station which is nearest its strength."""
    capacity, usage = np.zeros((2, 2 * len(context.grid.dx)))
    for web, s in shear_webs(context):
        strength = next(
            shear_outcomes(context, web, s.shear, s.moment, s.from_support, context.code)
        ).capacity
        strength = strength + 0 * s.shear
        place, ratio = 2 * s.own + s.end, s.shear / strength
        strength = strength / s.shear_share  # as drawn against the largest shear
        np.maximum.at(usage, place, ratio)
        capacity[place[ratio >= usage[place]]] = strength[ratio >= usage[place]]
    judged = (usage > 0).nonzero()[0]  # inside a support, and where there is no shear, take the neighbours'
    return (
        np.interp(np.arange(len(usage)), judged, capacity[judged]).reshape(-1, 2)
        if len(judged)
        else capacity.reshape(-1, 2)
    )


def _governing_shape(context: CheckContext, id: str) -> Array | None:
    mine = [movement for movement in movements(context) if movement.id == id]
    if not mine:
        return None
    worst = max(mine, key=lambda movement: movement.utilisations.max())
    return frozen(context.grid.as_diagram(worst.shapes[worst_of(worst)[0]][context.grid.cell_nodes]))
