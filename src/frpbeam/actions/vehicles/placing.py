"""Where a train of axles does most harm on each influence line.

The worst place has an axle on the line's kink, or is a smooth peak. Every kink is tried exactly. The peaks
are found on a coarse lattice, for each way of travel, and then climbed.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.vehicles.influence import Lines
from frpbeam.actions.vehicles.trains import Train
from frpbeam.mechanics.member.grid import Cells
from frpbeam.model.result import Array, Indices, Mask

_LATTICE, _CLIMBS, _MOST_GAPS = 20, 6, 6
_WAYS = np.array([1.0, -1.0])
_JUST_OFF = 1e-4  # mm
_Group = tuple[Any, Lines, slice]  # the rows of one span, their lines, and the spans that bear on them


class Worst(NamedTuple):
    """For each line: the largest effect, the train that gives it, and the places of its axles."""

    value: Array
    train: Indices
    axles: Array  # NaN past the train's last axle


class _Stand(NamedTuple):
    """A train's first axle, its way of travel, and how much its loose gap has grown."""

    front: Array
    way: Array
    slack: Array

    def axles(self, train: Train) -> Array:
        """With a last axis for the axles."""
        behind = np.arange(len(train.axles)) >= train.loose
        return self.front[..., None] + self.way[..., None] * (train.offsets + self.slack[..., None] * behind)


def worst_places(lines: Lines, is_hogging: Mask, trains: list[Train], grid: Cells) -> Worst:
    """Of all the trains, each with its lane load."""
    count = len(lines.at)
    axles = np.full((count, max(len(train.axles) for train in trains)), np.nan)
    worst = Worst(np.zeros(count), np.zeros(count, dtype=int), axles)
    lane = np.zeros(count)
    jumps = any(grid.beam.bearings[end].stiffness < np.inf for end in (0, -1))
    groups = list(_by_span(lines))
    if any(train.lane for train in trains):
        widths = grid.dx.repeat(2) / 2  # in half cells, since a line may have its kink in the middle of one
        middles = widths.cumsum() - widths / 2
        for rows, own, spans in groups:
            halves = slice(2 * grid.ends[spans.start], 2 * grid.ends[spans.stop])
            lane[rows] = np.maximum(own.at_shared(middles[halves], spans), 0) @ widths[halves]
    for numbers in _alike(trains):
        train = trains[numbers[0]]
        scales = [trains[number].axles[0] / train.axles[0] for number in numbers]
        to_beat = np.min([(worst.value - trains[n].lane * lane) / k for n, k in zip(numbers, scales)], axis=0)
        rows = is_hogging.nonzero()[0] if train.is_for_hogging else np.arange(count)
        if not len(rows):
            continue
        mine = lines.rows(rows) if train.is_for_hogging else lines
        value, places = _search(
            mine, _by_span(mine) if train.is_for_hogging else groups, train, jumps, to_beat[rows]
        )
        for number, scale in zip(numbers, scales):
            total = scale * value + trains[number].lane * lane[rows]
            worse = rows[is_worse := total > worst.value[rows]]
            worst.value[worse], worst.train[worse], worst.axles[worse] = total[is_worse], number, np.nan
            worst.axles[worse, : len(train.axles)] = places[is_worse]
    return worst


def _alike(trains: list[Train]) -> list[list[int]]:
    """Trains that differ only in scale and lane load stand at the same places."""
    groups: dict[Train, list[int]] = {}
    for number, train in enumerate(trains):
        shape = tuple(round(axle / train.axles[0], 12) for axle in train.axles)
        groups.setdefault(train._replace(name="", axles=shape, lane=0), []).append(number)
    return list(groups.values())


def _by_span(lines: Lines) -> Iterator[_Group]:
    for span in np.unique(lines.span):
        own = lines.rows(rows := (lines.span == span).nonzero()[0])
        yield rows, own, own.reach()


def _effect(train: Train, values: Array) -> Array:
    return (np.maximum(values, 0) if train.drops_relieving else values) @ train.axles


def _search(
    lines: Lines, groups: Iterable[_Group], train: Train, jumps: bool, to_beat: Array
) -> tuple[Array, Array]:
    """The largest effect on each line and the places of the axles; only roughly, if well under `to_beat`."""
    longest, ends = np.diff(lines.nodes).max(), lines.nodes[[0, -1]]
    gaps = min(int(np.ceil(6 * train.slack / longest)) + 1, _MOST_GAPS)
    slacks = np.linspace(0, train.slack, gaps)
    to_an_end = _slacks_to_reach(np.abs(lines.at[:, None] - ends), train, jumps)
    own_slacks = np.column_stack([np.tile(slacks, (len(lines.at), 1)), to_an_end])
    kinks = _with_an_axle_on(lines.at[:, None], train, own_slacks)
    best = _effect(train, lines.at_own(kinks.axles(train))).argmax(axis=2)
    rows = np.arange(len(best))
    end_to_end = _slacks_to_reach(ends[None, 1:], train, jumps)[0]
    peaks = _on_lattice(groups, len(rows), train, np.unique(np.r_[slacks, end_to_end]))
    stands = _Stand(*(np.column_stack([a, b[rows[:, None], [0, 1], best]]) for a, b in zip(peaks, kinks)))
    values = _effect(train, lines.at_own(stands.axles(train)))
    within_reach = (0.93 if train.slack else 0.985) * np.maximum(values.max(axis=1), to_beat)
    climbs = values > np.maximum(within_reach, 0)[:, None]
    climbs[:, 2:] &= (
        train.slack > 0
    )  # an axle on a kink gains nothing by moving, but those across a loose gap may
    if climbs.any():
        chosen = _Stand(*(each[climbs] for each in stands))
        steps = longest / _LATTICE, train.slack / max(gaps - 1, 1)
        chosen, values[climbs] = _climbed(lines, climbs.nonzero()[0], train, chosen, values[climbs], *steps)
        for each, climbed in zip(stands, chosen):
            each[climbs] = climbed
    best = values.argmax(axis=1)
    value, places = values[rows, best], _Stand(*(each[rows, best] for each in stands)).axles(train)
    return np.maximum(value, 0), np.where(value[:, None] > 0, places, np.nan)  # else it stays away


def _slacks_to_reach(distances: Array, train: Train, jumps: bool) -> Array:
    """For each row of distances, the slacks that put two axles just within that far apart.

    A line jumps at an end that is free or on a spring, so two axles, on its kink and there, are a peak.
    """
    if not (train.slack and jumps):
        return np.zeros((len(distances), 0))
    apart = np.unique(np.subtract.outer(train.offsets[train.loose :], train.offsets[: train.loose]))
    return np.clip(distances[..., None] - apart - 2 * _JUST_OFF, 0, train.slack).reshape(len(distances), -1)


def _with_an_axle_on(places: Array, train: Train, slacks: Array) -> _Stand:
    """For each row of places and of slacks: by way of travel, every axle on each place, with every slack."""
    slacks, ways = slacks[:, None, None], _WAYS[:, None, None, None]
    offsets = _Stand(0 * slacks, 1 + 0 * slacks, slacks).axles(train)
    parts = np.broadcast_arrays(places[:, None, :, None, None] - ways * offsets, ways, slacks[..., None])
    return _Stand(*(values.reshape(len(places), 2, -1) for values in parts))


def _on_lattice(groups: Iterable[_Group], count: int, train: Train, slacks: Array) -> _Stand:
    """The best stand for each line and way. Single precision is enough to choose where to climb from."""
    found = _Stand(*np.zeros((3, count, 2)))
    weights = np.array(train.axles, dtype=np.float32)
    for rows, own, spans in groups:
        nodes = own.nodes[spans.start : spans.stop + 1]
        points = (
            _LATTICE
            if train.drops_relieving and not train.slack
            else max(3 * _LATTICE // (len(train.axles) + 1), 14)
        )
        lattice = np.linspace(nodes[:-1], nodes[1:], points, endpoint=False).ravel()
        lattice = np.r_[lattice, nodes[[0, 0, -1, -1]] + np.array([-1, 1, -1, 1]) * _JUST_OFF]
        stands = _Stand(*(values[0] for values in _with_an_axle_on(lattice[None], train, slacks[None])))
        places = np.moveaxis(stands.axles(train), -1, 0)
        values = own.at_shared(places.ravel(), spans, np.float32).reshape(len(rows), len(train.axles), -1)
        if train.drops_relieving:
            np.maximum(values, 0, out=values)
        best = (weights @ values).reshape(len(rows), 2, -1).argmax(axis=2)
        for mine, theirs in zip(found, stands):
            mine[rows] = theirs[[0, 1], best]
    return found


def _climbed(
    lines: Lines, rows: Indices, train: Train, stands: _Stand, values: Array, shift: float, stretch: float
) -> tuple[_Stand, Array]:
    """By ever shorter moves: of the whole train, and of the axles before or behind its loose gap."""
    moves = [(1, 0, 0), (-1, 0, 0)]
    moves += [(0, grow, holds_rear) for grow in (1, -1) for holds_rear in (0, 1)] if train.slack else []
    along, grow, holds_rear = np.array(moves, dtype=float).T
    front, way, slack = stands
    each = np.arange(len(rows))
    for _ in range(_CLIMBS):
        shift, stretch = shift / 2, stretch / 2
        grown = np.minimum(np.maximum(slack[:, None] + grow * stretch, 0), train.slack)
        moved = front[:, None] + along * shift - holds_rear * way[:, None] * (grown - slack[:, None])
        tried = _effect(train, lines.at_own(_Stand(moved, way[:, None], grown).axles(train), rows))
        best = tried.argmax(axis=1)
        is_better = tried[each, best] > values
        front, slack, values = (
            np.where(is_better, new[each, best], old)
            for new, old in ((moved, front), (grown, slack), (tried, values))
        )
    return _Stand(front, way, slack), values
