"""Where a train of axles does most harm on each influence line.

The worst place has an axle on the line's kink, or is a smooth peak. Every kink is tried exactly. The peaks
are found on a coarse lattice, for each way of travel, and then climbed.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..mechanics.grid import Cells
from ..model.result import Array
from .influence import Lines
from .vehicles import Train

_LATTICE, _CLIMBS, _MOST_GAPS = 20, 6, 7
_WAYS = np.array([1.0, -1.0])
_JUST_OFF = 1e-4  # mm


class Worst(NamedTuple):
    """For each line: the largest effect, the train that gives it, and the places of its axles."""

    value: Array
    train: Any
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

    def picked(self, index: Any, axis: int) -> "_Stand":
        return _Stand(*(np.take_along_axis(values, index, axis) for values in self))


def worst_places(lines: Lines, is_hogging: Any, trains: list[Train], grid: Cells) -> Worst:
    """Of all the trains, each with its lane load."""
    count = len(lines.at)
    axles = np.full((count, max(len(train.axles) for train in trains)), np.nan)
    worst = Worst(np.zeros(count), np.zeros(count, dtype=int), axles)
    lane = np.zeros(count)
    jumps = any(grid.beam.bearings[end].stiffness < np.inf for end in (0, -1))
    if any(train.lane for train in trains):
        for rows, values in _lane_areas(lines, grid):
            lane[rows] = np.maximum(values, 0).sum(axis=1)
    for number, train in enumerate(trains):
        rows = is_hogging.nonzero()[0] if train.is_for_hogging else np.arange(count)
        if len(rows):
            value, places = _search(lines.rows(rows), train, jumps)
            value += train.lane * lane[rows]
            is_worse = value > worst.value[rows]
            rows = rows[is_worse]
            worst.value[rows], worst.train[rows], worst.axles[rows] = value[is_worse], number, np.nan
            worst.axles[rows, : len(train.axles)] = places[is_worse]
    return worst


def _by_span(lines: Lines) -> Iterator[tuple[Any, Lines, slice]]:
    for span in np.unique(lines.span):
        own = lines.rows(rows := (lines.span == span).nonzero()[0])
        yield rows, own, own.reach()


def _lane_areas(lines: Lines, grid: Cells) -> Iterator[tuple[Any, Array]]:
    """Span by span, some rows and the areas under their lines, in half cells."""
    widths = grid.dx.repeat(2) / 2
    middles = widths.cumsum() - widths / 2
    for rows, own, spans in _by_span(lines):
        halves = slice(2 * grid.ends[spans.start], 2 * grid.ends[spans.stop])
        yield rows, own.at_shared(middles[halves], spans) * widths[halves]


def _effect(train: Train, values: Array) -> Array:
    return (np.maximum(values, 0) if train.drops_relieving else values) @ train.axles


def _search(lines: Lines, train: Train, jumps: bool) -> tuple[Array, Array]:
    lengths = np.diff(lines.nodes)
    gaps = min(int(np.ceil(8 * train.slack / lengths.max())) + 1, _MOST_GAPS) if train.slack else 1
    slacks = np.linspace(0, train.slack, gaps)
    ends = lines.nodes[[0, -1]]
    to_an_end = _slacks_to_reach(np.abs(lines.at[:, None] - ends), train, jumps)
    own_slacks = np.column_stack([np.tile(slacks, (len(lines.at), 1)), to_an_end])
    kinks = _with_an_axle_on(lines.at[:, None], train, own_slacks)
    values = _effect(train, lines.at_own(kinks.axles(train)))
    kinks = kinks.picked(values.argmax(axis=2)[..., None], 2)
    peaks = _on_lattice(
        lines, train, np.unique(np.r_[slacks, _slacks_to_reach(ends[None, 1:], train, jumps)[0]])
    )
    steps = lengths.max() / _LATTICE, train.slack / max(gaps - 1, 1)
    if not train.slack:  # an axle on a kink cannot do better by moving, but those across a loose gap can
        peaks = _climbed(lines, train, peaks, *steps)
    stands = _Stand(*(np.concatenate([a, b[..., 0]], axis=1) for a, b in zip(peaks, kinks)))
    if train.slack:
        stands = _climbed(lines, train, stands, *steps)
    places = stands.axles(train)
    values = _effect(train, lines.at_own(places))
    rows, best = np.arange(len(values)), values.argmax(axis=1)
    is_on = values[rows, best] > 0  # else the train does least harm by staying away
    return np.where(is_on, values[rows, best], 0.0), np.where(is_on[:, None], places[rows, best], np.nan)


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


def _on_lattice(lines: Lines, train: Train, slacks: Array) -> _Stand:
    """The best stand for each line and way. Single precision is enough to choose where to climb from."""
    found = _Stand(*np.zeros((3, len(lines.at), 2)))
    weights = np.array(train.axles, dtype=np.float32)
    for rows, own, spans in _by_span(lines):
        nodes = lines.nodes[spans.start : spans.stop + 1]
        points = (
            _LATTICE
            if train.drops_relieving and not train.slack
            else max(2 * _LATTICE // (len(train.axles) + 1), 8)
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


def _climbed(lines: Lines, train: Train, stands: _Stand, shift: float, stretch: float) -> _Stand:
    """By ever shorter moves: of the whole train, and of the axles before or behind its loose gap."""
    moves = [(0, 0, 0), (1, 0, 0), (-1, 0, 0)]
    moves += [(0, grow, holds_rear) for grow in (1, -1) for holds_rear in (0, 1)] if train.slack else []
    along, grow, holds_rear = np.array(moves, dtype=float).T
    for _ in range(_CLIMBS):
        shift, stretch = shift / 2, stretch / 2
        front, way, slack = (values[..., None] for values in stands)
        grown = np.clip(slack + grow * stretch, 0, train.slack)
        moved = front + along * shift - holds_rear * way * (grown - slack)
        trials = _Stand(moved, way + 0 * along, grown)
        best = _effect(train, lines.at_own(trials.axles(train))).argmax(axis=-1)
        stands = _Stand(*(values[..., 0] for values in trials.picked(best[..., None], -1)))
    return stands
