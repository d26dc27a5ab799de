"""The diagrams and the support moments of a solved member, as the records that a result shows."""

import numpy as np

from frpbeam.analysis.member.results import Diagrams, Support
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.response import LoadPath, Member, State
from frpbeam.mechanics.member.statics import NO_REDUNDANT, Grid
from frpbeam.model.result import Array, Indices, frozen

# Redistribution is a share of the elastic moment, so it means nothing where that moment is close to zero.
# These are the least elastic moments for which it is given, as shares of the largest moment at failure.
_LEAST_ELASTIC_SHARE = 1e-9
_LEAST_ELASTIC_SHARE_WITH_SETTLEMENT = 0.1  # settlement may take an elastic moment through zero


def diagrams_of(member: Member, state: State) -> Diagrams:
    """Return the diagrams of moment, shear, curvature and deflection along a beam, with its reactions.

    `state` is the nonlinear solution of `member` at one load factor. Units are N and mm.
    """
    grid, effects = member.grid, state.effects
    elastic = member.elastic_fixed.plus(member.elastic_scaled, state.load_factor)

    def diagram(at_cell_ends: Array) -> Array:
        return frozen(grid.as_diagram(at_cell_ends))

    return Diagrams(
        load_factor=float(state.load_factor),
        x=diagram(grid.x[grid.cell_nodes]),
        moment=diagram(effects.moments),
        elastic_moment=diagram(elastic.moments),
        shear=diagram(np.column_stack(grid.shear(effects))),
        curvature=diagram(member.curvature(state)),
        deflection=diagram(member.deflection(state)[grid.cell_nodes]),
        cracked=diagram(np.repeat(member.cracked(state)[:, None], 2, axis=1)),
        reactions=frozen(effects.reaction[grid.holds]),
    )


def supports_at_failure(member: Member, path: LoadPath) -> tuple[Support, ...]:
    """Return the reaction, moment and moment redistribution at each support, at flexural failure.

    `path` is the nonlinear solution of `member` at each step of the load, up to failure. The supports are in
    order from left to right, and a free end is left out. Units are N and mm.
    """
    grid, failure = member.grid, path.failure.effects
    columns = _columns_of_larger_moments(grid, failure)

    # Each of these has a row for each load step, and a column for each support.
    factors = path.load_factor[:, None]
    released = member.fixed.values[columns] + factors * member.scaled.values[columns]
    moment = released + path.redundants @ grid.unit_redundants.values[:, columns]
    elastic = member.elastic_fixed.values[columns] + factors * member.elastic_scaled.values[columns]

    least_share = _LEAST_ELASTIC_SHARE_WITH_SETTLEMENT if member.beam.settles else _LEAST_ELASTIC_SHARE
    is_significant = np.abs(elastic) > least_share * np.abs(failure.start).max()
    is_redundant = np.maximum([*grid.left, NO_REDUNDANT], [NO_REDUNDANT, *grid.right]) != NO_REDUNDANT
    over_elastic = moment / np.where(is_significant, elastic, 1)
    redistribution = np.where(is_significant & is_redundant, 1 - over_elastic, 0.0)

    supports = []
    for number, kind in enumerate(member.beam.supports):
        if kind != "free":
            support = Support(
                at=float(grid.x[grid.ends[number]]),
                reaction=float(failure.reaction[number]),
                moment=float(moment[-1, number]),
                elastic_moment=float(elastic[-1, number]),
                redistribution=float(redistribution[-1, number]),
                redistribution_curve=frozen(redistribution[:, number]),
            )
            supports.append(support)
    return tuple(supports)


def _columns_of_larger_moments(grid: Grid, effects: Effects) -> Indices:
    """Return, for each support, the column of `effects.values` that holds the larger moment beside it.

    The two candidates are the start of the span after the support, and the end of the span before it.
    """
    spans = len(grid.beam.spans)
    after = grid.ends[np.minimum(np.arange(spans + 1), spans - 1)]
    before = len(grid.dx) + np.maximum(grid.ends, 1) - 1
    after[-1], before[0] = before[-1], after[0]  # an end support has only one side
    is_after_larger = np.abs(effects.values[after]) >= np.abs(effects.values[before]) * (1 - 1e-9)
    return np.where(is_after_larger, after, before)
