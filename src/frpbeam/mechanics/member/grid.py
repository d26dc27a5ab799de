"""A beam cut into cells, with a node wherever anything changes."""

import copy
import math
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices, Mask

_CELLS_PER_SPAN = 48


class Cells:
    def __init__(self, beam: Beam, loads: Iterable[Load] | None = None) -> None:
        """`loads` are those that the grid must fit, if they are not the beam's own."""
        self.beam, ends, clear = beam, beam.nodes, beam.clear_extents
        parts: tuple[Any, ...] = (*(beam.loads if loads is None else loads), *beam.layers, *beam.stirrups)
        places = {*ends, *(x for part in parts for x in (part.start, part.end)), *sum(clear, ())}
        known = sorted(places)
        for middle in ((a + b) / 2 for a, b in pairwise(ends)):
            if known[bisect_left(known, middle - 0.1)] > middle + 0.1:
                places.add(middle)
        self.places = sorted(places)  # between two of these, nothing changes
        counts, starts, span = [], [0], 0
        for a, b in pairwise(self.places):
            counts.append(max(math.ceil((b - a) / beam.spans[span] * _CELLS_PER_SPAN - 1e-6), 1))
            if b == ends[span + 1]:
                starts.append(sum(counts))
                span += 1
        self.stretch = np.arange(len(counts)).repeat(counts)  # of each cell
        self.node_at = dict(zip(self.places, accumulate(counts, initial=0)))
        self.x = np.interp(np.arange(starts[-1] + 1), list(self.node_at.values()), self.places)
        self.dx = self.x[1:] - self.x[:-1]
        self.ends = np.array(starts)  # the node at each end of a span
        self.span = np.arange(len(beam.spans)).repeat(self.ends[1:] - self.ends[:-1])  # of each cell
        self.lengths = np.diff(self.x[self.ends])
        origin, length = self.x[self.ends][self.span], self.lengths[self.span]
        self.along = ((self.x[:-1] - origin) / length, (self.x[1:] - origin) / length)  # each cell's ends
        self.faces = [(self.node_at[start], self.node_at[end]) for start, end in clear]  # nodes, by span
        self.is_clear = np.zeros(len(self.dx), dtype=bool)  # of the supports
        for first, stop in self.faces:
            self.is_clear[first:stop] = True
        self._stretches: list[tuple[tuple[Layer, ...], Stirrups | None]] = []

    def with_bars_of(self, beam: Beam, whole: Beam) -> Self:
        """The same cells with other bars, of which `whole` may have more that only take up room.

        If they stop at new places, each cell takes those at its middle.
        """
        grid = copy.copy(self)
        grid.beam, grid._stretches = beam, []
        parts: tuple[Any, ...] = (*whole.layers, *whole.stirrups)
        stops = {x for part in parts for x in (part.start, part.end)}
        if not stops <= self.node_at.keys():
            grid.places = sorted({*stops, 0.0, float(self.x[-1])})
            grid.stretch = np.searchsorted(grid.places, self.x[:-1] + self.dx / 2) - 1
        return grid

    @cached_property
    def cell_nodes(self) -> Indices:
        nodes = np.arange(len(self.dx))[:, None] + (0, 1)
        nodes.flags.writeable = False
        return nodes

    def as_diagram(self, at_cell_ends: Array) -> Array:
        """One value for each node, and two where a value may jump."""
        return at_cell_ends[self._in_diagrams]

    @cached_property
    def _in_diagrams(self) -> Mask:
        kept = np.ones((len(self.dx), 2), dtype=bool)
        kept[:-1, 1] = self.stretch[:-1] != self.stretch[1:]
        return kept

    def nodes_of(self, span: int) -> slice:
        return slice(self.ends[span], self.ends[span + 1] + 1)

    def cells_of(self, span: int) -> slice:
        return slice(self.ends[span], self.ends[span + 1])

    def locate(self, x: Any) -> tuple[Any, Any]:
        """The cell that holds a place, and how far along it that is. A node is in the cell before it."""
        cell = np.maximum(np.minimum(self.x.searchsorted(x), len(self.dx)) - 1, 0)
        return cell, (x - self.x[cell]) / self.dx[cell]

    def stretches(self) -> list[tuple[tuple[Layer, ...], Stirrups | None]]:
        """The bars and the stirrups between each pair of `places`."""
        if not self._stretches:
            middles = [(a + b) / 2 for a, b in pairwise(self.places)]
            self._stretches = [(self.beam.layers_at(x), self.beam.stirrups_at(x)) for x in middles]
        return list(self._stretches)


def highest(start: Array, end: Array, bulge: Array) -> tuple[Array, Array]:
    """The top of start + (end - start) t + bulge t (1 - t), for t from 0 to 1, and that t."""
    rise = end - start
    inside = np.abs(rise) < bulge
    t = np.where(inside, 0.5 + rise / np.where(inside, 2 * bulge, 1), rise > 0)
    return start + (rise + bulge * (1 - t)) * t, t


def first_of_largest(values: Array) -> int:
    """Like argmax, but rounding never decides between equal places."""
    largest = float(values.max())
    return int((values >= largest - 1e-7 * abs(largest) if math.isfinite(largest) else values).argmax())


def firsts_of_largest(rows: Array) -> Indices:
    """The same for each row of finite values."""
    largest = rows.max(axis=-1, keepdims=True)
    return (rows >= largest - 1e-7 * np.abs(largest)).argmax(axis=-1)


def middle_of_largest(values: Array, places: Array) -> float:
    """The place of the largest value, or the middle of the first run of them."""
    first = last = first_of_largest(values)
    while last + 1 < len(values) and values[last + 1] >= values[first] - 1e-7 * abs(values[first]):
        last += 1
    if last - first < 2:
        return float(places[first])
    return float(places[first] + places[last]) / 2
