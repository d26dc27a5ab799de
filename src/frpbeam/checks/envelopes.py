"""Demand against design strength along the whole beam, for diagrams."""

from dataclasses import dataclass

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.deflection import LIVE, LONG_TERM, movements, worst_of
from frpbeam.checks.shear import shear_outcomes, shear_webs
from frpbeam.methods.terms import array_of
from frpbeam.model.conventions import HOGGING, SAGGING, SIGN
from frpbeam.model.result import Array, Result, frozen


@dataclass(frozen=True, eq=False)
class Envelopes(Result):
    """The factored moments and shears along the beam, with their signs, and the design strengths beside them.

    Units are N and mm. `x` repeats where a value may jump. Shear strength is a magnitude; near a support
    it is that of the critical section, where shear is checked. The deflections are the service shapes that
    govern their checks, or None if those checks could not be made.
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
    """Return the envelopes of moment and shear, the design strengths and the governing deflected shapes.

    Each is an array of values at the places `x` along the beam, in N and mm. The moments and shears are
    factored. A deflected shape is None if its check could not be made.
    """
    grid, demands = context.grid, context.demands
    cells, cell_ends = np.arange(len(grid.dx))[:, None], np.array([0.0, 1.0])

    def diagram(at_cell_ends: Array) -> Array:
        return frozen(grid.as_diagram(at_cell_ends))

    return Envelopes(
        x=diagram(grid.x[grid.cell_nodes]),
        moment_max=diagram(demands.moment(1.0, cells, cell_ends)),
        moment_min=diagram(-demands.moment(-1.0, cells, cell_ends)),
        shear_max=diagram(demands.shear(1.0, cells, cell_ends)),
        shear_min=diagram(-demands.shear(-1.0, cells, cell_ends)),
        sagging_capacity=diagram(_moment_capacity(context, SAGGING)),
        hogging_capacity=diagram(_moment_capacity(context, HOGGING)),
        shear_capacity=diagram(_shear_capacity(context)),
        moment_with_shear_max=diagram(demands.moment_with_shear(1.0)),
        moment_with_shear_min=diagram(demands.moment_with_shear(-1.0)),
        live_deflection=_governing_shape(context, LIVE),
        long_term_deflection=_governing_shape(context, LONG_TERM),
    )


def _moment_capacity(context: CheckContext, bending: str) -> Array:
    """Return the design moment strength, with its sign, at both ends of each cell; zero with no bars."""
    sections = context.sections.along(bending)
    by_stretch = np.array([SIGN[bending] * context.code.resistance(s) if s else 0.0 for s in sections])
    return by_stretch[context.grid.stretch, None] + np.zeros(2)


def _shear_capacity(context: CheckContext) -> Array:
    """Return the design shear strength at both ends of each cell, from the most utilised station there."""
    capacity, worst_ratio = np.zeros((2, 2 * len(context.grid.dx)))
    for web, stations in shear_webs(context):
        outcomes = shear_outcomes(
            context, web, stations.shear, stations.moment, stations.from_support, context.code
        )
        strength = array_of(next(outcomes).capacity + 0 * stations.shear)
        place = 2 * stations.own + stations.end
        ratio = stations.shear / strength
        strength = strength / stations.shear_share  # as drawn against the largest shear
        np.maximum.at(worst_ratio, place, ratio)
        governs = ratio >= worst_ratio[place]
        capacity[place[governs]] = strength[governs]
    checked = (worst_ratio > 0).nonzero()[0]
    if len(checked):  # inside a support, and where there is no shear, take the neighbours' strength
        capacity = np.interp(np.arange(len(capacity)), checked, capacity[checked])
    return capacity.reshape(-1, 2)


def _governing_shape(context: CheckContext, id: str) -> Array | None:
    """Return the deflected shape that governs the check `id`; None if that check could not be made."""
    candidates = [movement for movement in movements(context) if movement.id == id]
    if not candidates:
        return None
    worst = max(candidates, key=lambda movement: movement.utilisations.max())
    shape = worst.shapes[worst_of(worst).state]
    return frozen(context.grid.as_diagram(shape[context.grid.cell_nodes]))
