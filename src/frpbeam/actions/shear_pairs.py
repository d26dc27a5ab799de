"""The largest shear that comes with each face in tension, since that face's bars decide the strength."""

from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands, Factors
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Indices, Mask

# With more rows of effects than this, places are taken in blocks, to save time and memory.
_FEW_ROWS, _BLOCK = 16, 200
INSIDE = 1e-7  # of a cell; at a pin the moment is zero, and its sign is read just beside it


class FaceShear(NamedTuple):
    """The largest shear with one face in tension, at a station near each end of each cell.

    `shear` is in N, and is zero where the face cannot be in tension.
    """

    cell: Indices
    t: Array
    shear: Array
    moment: Array  # the face's own envelope


def shears_by_face(demands: Demands, sign: float, cell: Indices, t: Array) -> dict[str, FaceShear]:
    """Return the largest factored shear that acts with a sagging moment, and that with a hogging moment.

    The keys are "sagging" and "hogging"; one that occurs at none of the places is left out. `sign` is that of
    the shear, 1 or -1. The places are at the shares `t`, from 0 to 1, along the cells `cell` of the grid
    along the beam. Both arrays have two columns, for a place near each end of a cell. In the result, a place
    may have moved to a point of contraflexure, if the shear is larger there.
    """
    factors, is_vehicle = demands.factors(STRENGTH), demands.is_vehicle
    shears = sign * demands.shears(cell, t)
    moments = _moments_that_count(demands, cell, np.minimum(np.maximum(t, INSIDE), 1 - INSIDE))
    applied = factors.applied(shears)
    largest = (applied * shears).sum(axis=0)
    found = {}
    for bending in BENDINGS:
        face_moments = SIGN[bending] * moments
        envelope = factors.worst(face_moments)
        can_be_in_tension = envelope > 1e-3 * demands.negligible
        if not can_be_in_tension.any():
            continue
        most = _with_vehicles_at_most(face_moments, is_vehicle)
        with_largest_shear = (applied * most).sum(axis=0)
        is_in_tension = with_largest_shear > 0
        shear = np.where(is_in_tension, largest, 0.0)

        # Elsewhere, some shear must be given up to put this face in tension.
        needs_less = can_be_in_tension & (with_largest_shear <= 0)
        if needs_less.any():
            shear[needs_less] = _largest_shear_in_tension(
                factors, is_vehicle, shears[:, needs_less], face_moments[:, needs_less]
            )
        face = FaceShear(cell, t.copy(), shear, envelope)

        # A point of contraflexure may lie between the two stations of a cell.
        is_mixed = is_in_tension.any(axis=1) != is_in_tension.all(axis=1)
        cells = ((is_mixed | needs_less.any(axis=1)) & (cell[:, 0] == cell[:, 1])).nonzero()[0]
        if len(cells):
            _up_to_contraflexure(face, cells, demands, shears[:, cells], most[:, cells])
            _raise_moved_stations(face, face.t != t, demands, sign, bending)
        found[bending] = face
    return found


def _raise_moved_stations(
    face: FaceShear, is_moved: Mask, demands: Demands, sign: float, bending: str
) -> None:
    """Raise the shear at the stations that have moved, if another loading gives more at the new place."""
    if not is_moved.any():
        return
    cell, t = face.cell[is_moved], face.t[is_moved]
    shears = sign * demands.shears(cell, t)
    moments = SIGN[bending] * _moments_that_count(demands, cell, t)
    largest = _largest_shear_in_tension(demands.factors(STRENGTH), demands.is_vehicle, shears, moments)
    face.shear[is_moved] = np.maximum(face.shear[is_moved], largest)


def _moments_that_count(demands: Demands, cell: Indices, t: Array) -> Array:
    """Return the moments of each row. A negligible load has none, so it puts no face in tension."""
    moments = demands.moments(cell, t)
    moments[demands.is_negligible] = 0.0
    return moments


def _with_vehicles_at_most(moments: Array, is_vehicle: Mask) -> Array:
    """Return the moments, with both rows of the vehicles at the larger of their two values."""
    if not is_vehicle.any():
        return moments
    most = moments.copy()
    most[is_vehicle] = np.maximum(moments[is_vehicle][::2], moments[is_vehicle][1::2]).repeat(2, axis=0)
    return most


def _up_to_contraflexure(
    face: FaceShear, cells: Indices, demands: Demands, shears: Array, moments: Array
) -> None:
    """Move a station of `face` to a point of contraflexure in its cell, if the shear is larger there.

    Where a loading's moment changes sign within a cell, the face carries its shear up to that point. The
    loadings are, in each situation, those of the largest shear and of the largest moment.
    """
    is_adverse = np.stack([shears.sum(axis=-1) > 0, moments.sum(axis=-1) > 0], axis=1)[..., None]
    is_adverse[demands.is_vehicle, 1] = is_adverse[demands.is_vehicle, 0]  # only one of its two rows acts
    factors = demands.factors(STRENGTH)

    def totals(values: Array) -> Array:
        """Return the factored sums of the loads' shears or moments, by loading, cell of the grid and end."""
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


def _largest_shear_in_tension(factors: Factors, is_vehicle: Mask, shears: Array, moments: Array) -> Array:
    """Return, at each place, the largest shear of any loading whose moment is positive.

    A long beam is taken a few places at a time, with only the rows that matter there.
    """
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
    """Return the largest shear that leaves a positive moment, and the load factors that give it.

    `shears` and `moments` are unfactored, with a row for each group of loads and a column for each place
    along the beam. `is_vehicle` marks the rows of vehicles, and `factors` has the range of each row's factor.
    The shears returned are by situation (a load combination, with a choice of alternative loads and a
    stiffness) and place, and are -inf where no loading has a positive moment. The factors returned are by
    situation, row and place.

    Start from the largest shear, and move the factors that gain most moment for least shear: the greedy
    answer to this linear programme is exact. A vehicle gives its most of both at once, which is safe.
    """
    adverse, relieving = factors.adverse[..., None], factors.relieving[..., None]
    applied = np.where(shears > 0, adverse, relieving)
    vehicle_moment = factors.adverse[:, is_vehicle] @ np.maximum(moments[is_vehicle], 0)
    moments = np.where(is_vehicle[:, None], 0.0, moments)
    moment_needed = -(applied * moments).sum(axis=1) - vehicle_moment
    move = np.where(moments > 0, adverse, relieving) - applied
    gain = move * moments
    shear_per_moment = np.abs(shears) / np.maximum(np.abs(moments), 1e-30)
    rows, places = shear_per_moment.argsort(axis=0), np.arange(shears.shape[1])
    gain_so_far = np.empty(gain.shape)
    gain_so_far[:, rows, places] = gain[:, rows, places].cumsum(axis=1)
    share = (moment_needed[:, None] - gain_so_far + gain) / np.maximum(gain, 1e-30)
    applied = applied + move * np.minimum(np.maximum(share, 0), 1) * (gain > 0)
    return np.where(gain.sum(axis=1) > moment_needed, (applied * shears).sum(axis=1), -np.inf), applied
