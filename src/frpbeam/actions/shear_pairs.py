"""The largest shear that comes with each face in tension, since that face's bars decide the strength."""

from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands, Factors
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Indices, Mask

_FEW_ROWS, _BLOCK = 16, 200
INSIDE = 1e-7  # of a cell; at a pin the moment is zero, and its sign is read just beside it


class FaceShear(NamedTuple):
    """At both ends of each cell. `shear` is zero where the face cannot be in tension."""

    cell: Indices
    t: Array
    shear: Array
    moment: Array  # the face's own envelope


def shears_by_face(demands: Demands, sign: float, cell: Indices, t: Array) -> dict[str, FaceShear]:
    """For shear of one sign, at the stations that `cell` and `t` give."""
    factors = demands.factors(STRENGTH)
    shears = sign * demands.shears(cell, t)
    moments = _moments_that_count(demands, cell, np.minimum(np.maximum(t, INSIDE), 1 - INSIDE))
    applied = factors.applied(shears)
    largest = (applied * shears).sum(axis=0)
    found = {}
    for bending in BENDINGS:
        stretching = SIGN[bending] * moments
        envelope = factors.worst(stretching)
        if not (can_stretch := envelope > 1e-3 * demands.negligible).any():
            continue
        most = _at_their_most(stretching, demands.is_vehicle)
        own = (applied * most).sum(axis=0)
        shear = np.where(own > 0, largest, 0.0)
        if (is_open := can_stretch & (own <= 0)).any():
            given = (values[:, is_open] for values in (shears, stretching))
            shear[is_open] = _traded(factors, demands.is_vehicle, *given)
        face = FaceShear(cell, t.copy(), shear, envelope)
        is_mixed = (own > 0).any(axis=1) != (own > 0).all(axis=1)
        if len(cells := ((is_mixed | is_open.any(axis=1)) & (cell[:, 0] == cell[:, 1])).nonzero()[0]):
            _up_to_contraflexure(face, cells, demands, shears[:, cells], most[:, cells])
            if (is_moved := face.t != t).any():
                there = cell[is_moved], face.t[is_moved]
                moved = sign * demands.shears(*there), SIGN[bending] * _moments_that_count(demands, *there)
                shear[is_moved] = np.maximum(shear[is_moved], _traded(factors, demands.is_vehicle, *moved))
        found[bending] = face
    return found


def _moments_that_count(demands: Demands, cell: Indices, t: Array) -> Array:
    """Returns the moments of each row. A negligible load has none, so it puts no face in tension."""
    moments = demands.moments(cell, t)
    moments[demands.is_negligible] = 0.0
    return moments


def _at_their_most(moments: Array, is_vehicle: Mask) -> Array:
    """With both rows of the vehicles at the larger of their two moments."""
    if not is_vehicle.any():
        return moments
    most = moments.copy()
    most[is_vehicle] = np.maximum(moments[is_vehicle][::2], moments[is_vehicle][1::2]).repeat(2, axis=0)
    return most


def _up_to_contraflexure(
    face: FaceShear, cells: Any, demands: Demands, shears: Array, moments: Array
) -> None:
    """Where a loading's moment changes sign within a cell, the face carries its shear up to there.

    The loadings are, in each situation, those of the largest shear and of the largest moment.
    """
    is_adverse = np.stack([shears.sum(axis=-1) > 0, moments.sum(axis=-1) > 0], axis=1)[..., None]
    is_adverse[demands.is_vehicle, 1] = is_adverse[demands.is_vehicle, 0]  # only one of its two rows acts
    factors = demands.factors(STRENGTH)

    def totals(values: Array) -> Array:
        """By loading, cell and end."""
        some = (values[:, None] * is_adverse).reshape(len(values), -1)
        every = np.tile(values.reshape(len(values), -1), 2)
        found = factors.relieving @ every + (factors.adverse - factors.relieving) @ some
        return found.reshape(-1, *values.shape[1:])

    shear, moment = totals(shears), totals(moments)
    crosses = moment[..., 0] * moment[..., 1] < 0
    share = moment[..., 0] / np.where(crosses, moment[..., 0] - moment[..., 1], 1)
    there = np.where(crosses, shear[..., 0] * (1 - share) + shear[..., 1] * share, 0)
    best = there.argmax(axis=0), np.arange(len(cells))
    end, share, there = (moment[best][:, 0] > 0) * 1, share[best], there[best]
    is_more = there > np.maximum(face.shear[cells, end], 0)
    t = face.t[cells, 0] * (1 - share) + face.t[cells, 1] * share
    face.shear[cells[is_more], end[is_more]] = there[is_more]
    face.t[cells[is_more], end[is_more]] = t[is_more]


def _traded(factors: Factors, is_vehicle: Mask, shears: Array, moments: Array) -> Array:
    """At each place. On a long beam, a few places at a time, with only the rows that matter."""
    if len(shears) <= _FEW_ROWS:
        return np.maximum(trade_off(factors, is_vehicle, shears, moments)[0].max(axis=0), 0)
    found = []
    for start in range(0, shears.shape[1], _BLOCK):
        shear, moment = shears[:, start : start + _BLOCK], moments[:, start : start + _BLOCK]
        sizes = np.abs(moment).max(axis=1)
        rows = (sizes >= 1e-5 * sizes.max()) | (np.abs(shear).max(axis=1) >= 1e-5 * np.abs(shear).max())
        near = Factors(factors.situations, factors.adverse[:, rows], factors.relieving[:, rows])
        found.append(trade_off(near, is_vehicle[rows], shear[rows], moment[rows])[0].max(axis=0))
    return np.maximum(np.concatenate(found), 0)


def trade_off(factors: Factors, is_vehicle: Mask, shears: Array, moments: Array) -> tuple[Array, Array]:
    """By situation and place, the largest shear that leaves a positive moment; and the factors that give it.

    Start from the largest shear, and move the factors that buy most moment for least shear: the greedy
    answer to this linear programme is exact. A vehicle gives its most of both at once, which is safe.
    """
    adverse, relieving = factors.adverse[..., None], factors.relieving[..., None]
    applied = np.where(shears > 0, adverse, relieving)
    bonus = factors.adverse[:, is_vehicle] @ np.maximum(moments[is_vehicle], 0)
    moments = np.where(is_vehicle[:, None], 0.0, moments)
    lacking = -(applied * moments).sum(axis=1) - bonus
    move = np.where(moments > 0, adverse, relieving) - applied
    gain = move * moments
    price = np.abs(shears) / np.maximum(np.abs(moments), 1e-30)
    rows, places = price.argsort(axis=0), np.arange(shears.shape[1])
    cheaper = np.empty(gain.shape)
    cheaper[:, rows, places] = gain[:, rows, places].cumsum(axis=1)
    share = (lacking[:, None] - cheaper + gain) / np.maximum(gain, 1e-30)
    applied = applied + move * np.minimum(np.maximum(share, 0), 1) * (gain > 0)
    return np.where(gain.sum(axis=1) > lacking, (applied * shears).sum(axis=1), -np.inf), applied
