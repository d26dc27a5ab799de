"""Loadings with less than the largest shear, for a code under which they may be worse.

Near a support, CSA S806 multiplies the concrete's strength by ka and km. Together these grow as
(V d/M)^1.5, which is faster than the shear V. So a load that adds shear and little moment helps, and the
worst loading may have it absent, or acting in part.

At one place, the shears and moments that a combination can give fill a convex polygon. The strength never
grows with the moment, so the worst loading lies on the polygon's side of largest moment. That side is
followed here: its corners exactly, and its edges in short steps.
"""

import math
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands, Factors
from frpbeam.model.result import Array, Indices, Mask

# The arch factor varies for shear spans M/V from d to 2.5 d. These limits are in heights of the section,
# so that the loadings hold for any bars: d is over half the height, and under the whole of it.
_SHORTEST_SPAN, LONGEST_SPAN = 0.5, 2.5
# Along an edge, the shear span grows by this share at each step. A peak between two steps then exceeds the
# higher of them by no more than 1.5 x step / 4, so each step's loading is raised by that much.
_STEP = 0.013
_MARGIN = 1 + 1.5 * _STEP / 4
_TOLERANCE = 1e-4


class LesserShears(NamedTuple):
    """Pairs of shear and moment that act together. `place` is an index into the places that were given."""

    place: Indices
    shear: Array
    moment: Array


class _Effects(NamedTuple):
    """The shear and the moment of each load that has a factor of its own, by row and place."""

    factors: Factors
    shears: Array
    moments: Array


class _Corners(NamedTuple):
    """The corners of the polygon, by situation, corner and place, starting from the largest shear.

    From one corner to the next, the row that `order` gives moves to its other factor.
    """

    shear: Array
    moment: Array
    order: Indices


def lesser_shears(demands: Demands, shears: Array, moments: Array, largest_shear: Array) -> LesserShears:
    """Return the factored pairs of shear and moment that may govern though their shear is not the largest.

    Under CSA S806, such a pair may be worse than the largest shear taken with the largest moment, as a higher
    V d/M raises the concrete's strength. Each pair is in N and N·mm, with the index of its place. There may
    be none.

    `shears` and `moments` are unfactored, with a row for each group of loads in `demands` and a column for
    each place along the beam. Their signs make the shear that is judged positive, and likewise the moment
    that stretches the face that is judged. `largest_shear` is the factored envelope at each place.
    """
    height = demands.grid.beam.section.height
    effects = _independent_effects(demands, shears, moments)
    largest_moment = np.maximum(effects.factors.worst(effects.moments), 1.0)
    places = _may_be_worse(effects, largest_shear, largest_moment, height).nonzero()[0]
    if not len(places):
        return LesserShears(places, np.zeros(0), np.zeros(0))
    corners = _corners(effects._replace(shears=effects.shears[:, places], moments=effects.moments[:, places]))
    place_of_corner = np.broadcast_to(places, corners.shear.shape)
    at_corners = LesserShears(place_of_corner.ravel(), corners.shear.ravel(), corners.moment.ravel())
    on_edges = _along_edges(corners, place_of_corner, height)
    at_corners = _worse_than_largest(at_corners, largest_shear, largest_moment)
    on_edges = _worse_than_largest(on_edges, largest_shear, largest_moment)
    margin = np.minimum(_MARGIN, largest_shear[on_edges.place] / on_edges.shear)
    found = LesserShears(
        np.concatenate([at_corners.place, on_edges.place]),
        np.concatenate([at_corners.shear, on_edges.shear * margin]),
        np.concatenate([at_corners.moment, on_edges.moment * margin]),
    )
    return _not_outweighed(found)


def factors_at_shear(demands: Demands, shears: Array, moments: Array, shear: float) -> tuple[int, Array]:
    """Return the strength loading that gives most moment together with a given factored `shear`, in N.

    `shears` and `moments` are unfactored, at one place, with a value for each group of loads in `demands`.
    The result is an index into `demands.factors(STRENGTH).situations`, which names the load combination, and
    the factor on each group.
    """
    effects = _independent_effects(demands, shears[:, None], moments[:, None])
    corners = _corners(effects)
    before, after = corners.shear[:, :-1, 0], corners.shear[:, 1:, 0]
    moved = np.empty(before.shape)
    moved[:, corners.order[:, 0]] = np.clip((before - shear) / np.maximum(before - after, 1e-30), 0, 1)
    first, last = _factors_at_ends(effects)
    applied = first[..., 0] + (last - first)[..., 0] * moved
    is_reached = np.abs(applied @ effects.shears[:, 0] - shear) <= (_MARGIN - 1 + _TOLERANCE) * shear
    situation = int(np.where(is_reached, applied @ effects.moments[:, 0], -np.inf).argmax())
    own = applied[situation, : len(shears)]
    for_moment = applied[situation, len(shears) :]
    own[demands.is_vehicle] = np.maximum(own[demands.is_vehicle], for_moment)
    return situation, own


def _independent_effects(demands: Demands, shears: Array, moments: Array) -> _Effects:
    """Return the rows, with each vehicle's moment moved to a further row.

    Only the limits of a vehicle's shear and moment are known, so any pair within them is taken as possible.
    """
    factors, is_vehicle = demands.factors(STRENGTH), demands.is_vehicle
    if not demands.traffic:
        return _Effects(factors, shears, moments)
    adverse = np.hstack([factors.adverse, factors.adverse[:, is_vehicle]])
    relieving = np.hstack([factors.relieving, factors.relieving[:, is_vehicle]])
    standing_moments = np.where(is_vehicle[:, None], 0.0, moments)
    return _Effects(
        Factors(factors.situations, adverse, relieving),
        np.vstack([shears, np.zeros_like(shears[is_vehicle])]),
        np.vstack([standing_moments, moments[is_vehicle]]),
    )


def _may_be_worse(effects: _Effects, largest_shear: Array, largest_moment: Array, height: float) -> Mask:
    """Return the places at which some loading may be worse. At the others, none can be.

    With v and m as shares of the largest shear and moment, a worse loading has v < m³. Its m is also over
    `least`, since the arch factor stops falling at the longest span. Over that range the curve v = m³ lies
    under its chord, and one envelope shows whether any loading does.
    """
    shear_span = largest_moment / largest_shear
    least = np.sqrt(shear_span / (LONGEST_SPAN * height))
    slope = 1 + least + least**2
    beyond_chord = slope * effects.moments / largest_moment - effects.shears / largest_shear
    return (least < 1) & (effects.factors.worst(beyond_chord) > slope - 1 + _TOLERANCE)


def _factors_at_ends(effects: _Effects) -> tuple[Array, Array]:
    """Return the factors that give the largest shear and the least, by situation, row and place."""
    adverse, relieving = effects.factors.adverse[..., None], effects.factors.relieving[..., None]
    adds_shear = effects.shears > 0
    return np.where(adds_shear, adverse, relieving), np.where(adds_shear, relieving, adverse)


def _corners(effects: _Effects) -> _Corners:
    """Return the corners met by giving up shear, first where that gains most moment or loses least."""
    first, last = _factors_at_ends(effects)
    moment_gained = np.where(effects.shears > 0, -effects.moments, effects.moments)
    order = np.argsort(-moment_gained / np.maximum(np.abs(effects.shears), 1e-30), axis=0)
    places = np.arange(order.shape[1])

    def at_corners(values: Array) -> Array:
        """Return the factored sum of the shears or moments at each corner, by situation, corner and place."""
        start = (first * values).sum(axis=1, keepdims=True)
        changes = ((last - first) * values)[:, order, places]
        return np.concatenate([start, changes], axis=1).cumsum(axis=1)

    return _Corners(at_corners(effects.shears), at_corners(effects.moments), order)


def _along_edges(corners: _Corners, place_of_corner: Indices, height: float) -> LesserShears:
    """Return the loadings at which the edges cross each step of the shear span."""
    shear, moment = corners.shear[:, :-1].ravel(), corners.moment[:, :-1].ravel()
    next_shear, next_moment = corners.shear[:, 1:].ravel(), corners.moment[:, 1:].ravel()
    count = math.ceil(math.log(LONGEST_SPAN / _SHORTEST_SPAN) / _STEP)
    spans = height * np.geomspace(_SHORTEST_SPAN, LONGEST_SPAN, count + 1)
    # Angles stand for the shear spans, as they stay in order where an edge passes through zero shear.
    angles = np.arctan2(spans, height)
    first_step = angles.searchsorted(np.arctan2(moment / height, shear), side="right")
    stop_step = angles.searchsorted(np.arctan2(next_moment / height, next_shear))
    stop_step[(next_shear <= 0) & (next_moment <= 0)] = len(spans)
    counts = np.maximum(stop_step - first_step, 0) * (shear > 0)
    edge = np.arange(len(shear)).repeat(counts)
    step = first_step[edge] + np.arange(len(edge)) - (counts.cumsum() - counts)[edge]
    lacking = spans[step] * shear[edge] - moment[edge]
    spare = next_moment[edge] - spans[step] * next_shear[edge]
    crosses = (lacking > 0) & (spare > 0)
    edge, step, lacking, spare = edge[crosses], step[crosses], lacking[crosses], spare[crosses]
    shear_there = shear[edge] + (next_shear - shear)[edge] * lacking / (lacking + spare)
    return LesserShears(place_of_corner[:, :-1].ravel()[edge], shear_there, shear_there * spans[step])


def _worse_than_largest(found: LesserShears, largest_shear: Array, largest_moment: Array) -> LesserShears:
    """Return the loadings with v < m³, as in `_may_be_worse`."""
    shear_share = found.shear / largest_shear[found.place]
    moment_share = found.moment / largest_moment[found.place]
    is_worse = (shear_share > _TOLERANCE) & (shear_share < moment_share**3 - _TOLERANCE)
    return LesserShears(found.place[is_worse], found.shear[is_worse], found.moment[is_worse])


def _not_outweighed(found: LesserShears) -> LesserShears:
    """Return the loadings, less those for which another has a shorter shear span and a greater M³/V."""
    if not len(found.place):
        return found
    order = np.lexsort((found.moment / found.shear, found.place))
    severity = np.log(found.moment**3 / found.shear)[order]
    # Each place is lifted above all those before it, so that one running maximum serves for every place.
    severity += found.place[order] * (np.ptp(severity) + 1)
    kept = order[severity >= np.maximum.accumulate(severity)]
    return LesserShears(found.place[kept], found.shear[kept], found.moment[kept])
