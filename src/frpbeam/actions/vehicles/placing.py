"""Where a train of axles does most harm on each influence line.

The worst place has an axle on the line's kink, or is a smooth peak. Every kink is tried exactly. The peaks
are found on a coarse lattice, for each direction of travel, and then climbed.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.vehicles.influence import Lines
from frpbeam.actions.vehicles.trains import Train
from frpbeam.mechanics.member.grid import Cells
from frpbeam.model.result import Array, Indices, Mask

_LATTICE = 20  # the places tried in each span, before climbing
_CLIMBS = 6  # the steps of a climb, each half as long as the last
_MOST_GAPS = 6  # the lengths tried for a gap that may vary
_DIRECTIONS = np.array([1.0, -1.0])
_JUST_OFF = 1e-4  # mm; puts an axle on one side of a jump in a line


class _Group(NamedTuple):
    """The influence lines of the sections in one span."""

    rows: Indices  # among all the lines
    lines: Lines
    spans: slice  # from which a load has any effect on them


class Worst(NamedTuple):
    """The largest effect on each influence line, the train that gives it, and the places of its axles."""

    value: Array
    train: Indices
    axles: Array  # NaN past the train's last axle


class _Position(NamedTuple):
    """The place of a train's first axle, its direction of travel, and how much its loose gap has grown."""

    front: Array
    direction: Array
    slack: Array

    def axles(self, train: Train) -> Array:
        """Return where each axle of a vehicle stands in these positions, in mm from the beam's left end.

        The axles run along a new last axis. An axle may be off the beam.
        """
        behind = np.arange(len(train.axles)) >= train.loose
        return self.front[..., None] + self.direction[..., None] * (
            train.offsets + self.slack[..., None] * behind
        )


def worst_places(lines: Lines, is_hogging: Mask, trains: list[Train], grid: Cells) -> Worst:
    """Return the largest effect of any vehicle on each influence line, and where the vehicle then stands.

    Each of `trains` is a set of axles with its lane load. For each line, the result has the effect (at least
    0), the index of the train, and its axles' places in mm (NaN where there is no axle). A train that is only
    for hogging is tried only on the lines that `is_hogging` marks.
    """
    count = len(lines.at)
    axles = np.full((count, max(len(train.axles) for train in trains)), np.nan)
    worst = Worst(np.zeros(count), np.zeros(count, dtype=int), axles)
    has_jumps = any(grid.beam.bearings[end].stiffness < np.inf for end in (0, -1))
    groups = list(_by_span(lines))
    lane = np.zeros(count)
    if any(train.lane for train in trains):
        lane = _positive_areas(groups, count, grid)
    for numbers in _alike(trains):
        train = trains[numbers[0]]
        scales = [trains[number].axles[0] / train.axles[0] for number in numbers]
        to_beat = np.min([(worst.value - trains[n].lane * lane) / k for n, k in zip(numbers, scales)], axis=0)
        rows, own_lines, own_groups = np.arange(count), lines, groups
        if train.is_for_hogging:
            rows = is_hogging.nonzero()[0]
            own_lines = lines.rows(rows)
            own_groups = list(_by_span(own_lines))
        if not len(rows):
            continue
        value, places = _search(own_lines, own_groups, train, has_jumps, to_beat[rows])
        for number, scale in zip(numbers, scales):
            total = scale * value + trains[number].lane * lane[rows]
            is_worse = total > worst.value[rows]
            worse = rows[is_worse]
            worst.value[worse] = total[is_worse]
            worst.train[worse] = number
            worst.axles[worse] = np.nan
            worst.axles[worse, : len(train.axles)] = places[is_worse]
    return worst


def _positive_areas(groups: list[_Group], count: int, grid: Cells) -> Array:
    """Return the area under the positive part of each line, which is the effect of a unit lane load."""
    areas = np.zeros(count)
    widths = grid.dx.repeat(2) / 2  # in half cells, since a line may have its kink in the middle of one
    middles = widths.cumsum() - widths / 2
    for rows, lines, spans in groups:
        halves = slice(2 * grid.ends[spans.start], 2 * grid.ends[spans.stop])
        areas[rows] = np.maximum(lines.at_shared(middles[halves], spans), 0) @ widths[halves]
    return areas


def _alike(trains: list[Train]) -> list[list[int]]:
    """Return the indices of trains in groups that differ only in scale and lane load, and so stand alike."""
    groups: dict[Train, list[int]] = {}
    for number, train in enumerate(trains):
        shape = tuple(round(axle / train.axles[0], 12) for axle in train.axles)
        groups.setdefault(train._replace(name="", axles=shape, lane=0), []).append(number)
    return list(groups.values())


def _by_span(lines: Lines) -> Iterator[_Group]:
    for span in np.unique(lines.span):
        rows = (lines.span == span).nonzero()[0]
        own = lines.rows(rows)
        yield _Group(rows, own, own.reach())


def _effect(train: Train, values: Array) -> Array:
    """Return a train's effect, from the values of the influence line under its axles."""
    return (np.maximum(values, 0) if train.drops_relieving else values) @ train.axles


def _search(
    lines: Lines, groups: Iterable[_Group], train: Train, has_jumps: bool, to_beat: Array
) -> tuple[Array, Array]:
    """Return one train's largest effect on each line, and the places of its axles.

    An effect that is well under `to_beat` is found only roughly.
    """
    longest, ends = np.diff(lines.nodes).max(), lines.nodes[[0, -1]]
    gaps = min(int(np.ceil(6 * train.slack / longest)) + 1, _MOST_GAPS)
    slacks = np.linspace(0, train.slack, gaps)
    to_an_end = _slacks_to_reach(np.abs(lines.at[:, None] - ends), train, has_jumps)
    own_slacks = np.column_stack([np.tile(slacks, (len(lines.at), 1)), to_an_end])
    kinks = _with_an_axle_on(lines.at[:, None], train, own_slacks)
    best = _effect(train, lines.at_own(kinks.axles(train))).argmax(axis=2)
    rows = np.arange(len(best))
    end_to_end = _slacks_to_reach(ends[None, 1:], train, has_jumps)[0]
    peaks = _on_lattice(groups, len(rows), train, np.unique(np.r_[slacks, end_to_end]))
    positions = _Position(
        *(np.column_stack([a, b[rows[:, None], [0, 1], best]]) for a, b in zip(peaks, kinks))
    )
    values = _effect(train, lines.at_own(positions.axles(train)))
    # A climb gains only a few percent, so only the positions that are this near the best are climbed from.
    within_reach = (0.93 if train.slack else 0.985) * np.maximum(values.max(axis=1), to_beat)
    climbs = values > np.maximum(within_reach, 0)[:, None]
    # An axle on a kink gains nothing by moving, but the axles across a loose gap may.
    climbs[:, 2:] &= train.slack > 0
    if climbs.any():
        chosen = _Position(*(each[climbs] for each in positions))
        steps = longest / _LATTICE, train.slack / max(gaps - 1, 1)
        chosen, values[climbs] = _climb(lines, climbs.nonzero()[0], train, chosen, values[climbs], *steps)
        for each, climbed in zip(positions, chosen):
            each[climbs] = climbed
    best = values.argmax(axis=1)
    value, places = values[rows, best], _Position(*(each[rows, best] for each in positions)).axles(train)
    return np.maximum(value, 0), np.where(value[:, None] > 0, places, np.nan)  # else it stays away


def _slacks_to_reach(distances: Array, train: Train, has_jumps: bool) -> Array:
    """Return, for each row of distances, the slacks that put two axles just within that far apart.

    A line jumps at an end that is free or on a spring. One axle on its kink and another at that end are then
    a peak.
    """
    if not (train.slack and has_jumps):
        return np.zeros((len(distances), 0))
    apart = np.unique(np.subtract.outer(train.offsets[train.loose :], train.offsets[: train.loose]))
    return np.clip(distances[..., None] - apart - 2 * _JUST_OFF, 0, train.slack).reshape(len(distances), -1)


def _with_an_axle_on(places: Array, train: Train, slacks: Array) -> _Position:
    """Return the positions that put each axle on each place, with each slack.

    They are by row of `places` and `slacks`, and then by direction of travel.
    """
    slacks, directions = slacks[:, None, None], _DIRECTIONS[:, None, None, None]
    offsets = _Position(0 * slacks, 1 + 0 * slacks, slacks).axles(train)
    parts = np.broadcast_arrays(
        places[:, None, :, None, None] - directions * offsets, directions, slacks[..., None]
    )
    return _Position(*(values.reshape(len(places), 2, -1) for values in parts))


def _on_lattice(groups: Iterable[_Group], count: int, train: Train, slacks: Array) -> _Position:
    """Return the best position on a coarse lattice, for each line and each direction of travel.

    Single precision is enough to choose where to climb from.
    """
    found = _Position(*np.zeros((3, count, 2)))
    weights = np.array(train.axles, dtype=np.float32)
    if train.drops_relieving and not train.slack:
        points = _LATTICE
    else:
        points = max(3 * _LATTICE // (len(train.axles) + 1), 14)
    for rows, own, spans in groups:
        nodes = own.nodes[spans.start : spans.stop + 1]
        lattice = np.linspace(nodes[:-1], nodes[1:], points, endpoint=False).ravel()
        lattice = np.r_[lattice, nodes[[0, 0, -1, -1]] + np.array([-1, 1, -1, 1]) * _JUST_OFF]
        positions = _Position(*(values[0] for values in _with_an_axle_on(lattice[None], train, slacks[None])))
        places = np.moveaxis(positions.axles(train), -1, 0)
        values = own.at_shared(places.ravel(), spans, np.float32).reshape(len(rows), len(train.axles), -1)
        if train.drops_relieving:
            np.maximum(values, 0, out=values)
        best = (weights @ values).reshape(len(rows), 2, -1).argmax(axis=2)
        for chosen, candidates in zip(found, positions):
            chosen[rows] = candidates[[0, 1], best]
    return found


def _climb(
    lines: Lines,
    rows: Indices,
    train: Train,
    positions: _Position,
    values: Array,
    shift: float,
    stretch: float,
) -> tuple[_Position, Array]:
    """Return better positions and their effects, found by ever shorter moves.

    A move shifts the whole train, or only the axles before or behind its loose gap.
    """
    moves = [(1, 0, 0), (-1, 0, 0)]
    if train.slack:
        moves += [(0, grow, holds_rear) for grow in (1, -1) for holds_rear in (0, 1)]
    along, grow, holds_rear = np.array(moves, dtype=float).T
    front, direction, slack = positions
    each = np.arange(len(rows))
    for _ in range(_CLIMBS):
        shift, stretch = shift / 2, stretch / 2
        grown = np.minimum(np.maximum(slack[:, None] + grow * stretch, 0), train.slack)
        moved = front[:, None] + along * shift - holds_rear * direction[:, None] * (grown - slack[:, None])
        tried = _effect(train, lines.at_own(_Position(moved, direction[:, None], grown).axles(train), rows))
        best = tried.argmax(axis=1)
        is_better = tried[each, best] > values
        front = np.where(is_better, moved[each, best], front)
        slack = np.where(is_better, grown[each, best], slack)
        values = np.where(is_better, tried[each, best], values)
    return _Position(front, direction, slack), values
