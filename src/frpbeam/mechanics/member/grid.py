"""A beam cut into cells, with a node wherever anything changes."""

import copy
import math
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices, Mask

_CELLS_PER_SPAN = 48  # at least; every load, bar end and face of a support adds a node
_NEAR_MIDSPAN = 0.1  # mm; a node this near the middle of a span serves as the middle
_TIE = 1e-7  # values that differ by less than this share are taken as equal

Reinforcement = tuple[tuple[Layer, ...], Stirrups | None]  # the bars and the stirrups of one stretch


def _ends_of(parts: Iterable[Load | Layer | Stirrups]) -> set[float]:
    """Return every place where one of these loads, layers or zones of stirrups starts or stops."""
    return {x for part in parts for x in (part.start, part.end)}


def _places_of_change(beam: Beam, loads: Iterable[Load]) -> list[float]:
    """Return the places that need a node, in order: supports, faces, ends of parts, and midspans."""
    places = {*beam.nodes, *_ends_of((*loads, *beam.layers, *beam.stirrups))}
    for faces in beam.clear_extents:
        places.update(faces)
    in_order = sorted(places)
    for left, right in pairwise(beam.nodes):
        middle = (left + right) / 2
        if in_order[bisect_left(in_order, middle - _NEAR_MIDSPAN)] > middle + _NEAR_MIDSPAN:
            places.add(middle)
    return sorted(places)


class Cells:
    """A beam cut into short cells, with a node wherever a load, a bar, the stirrups or a support changes.

    Nothing changes between two neighbouring `places`. Such a length is a stretch, and holds one or more
    cells. Lengths are in mm, from the left end of the beam.
    """

    def __init__(self, beam: Beam, loads: Iterable[Load] | None = None) -> None:
        """Cut a beam into cells. `loads` are the loads that the cells must fit, if not the beam's own."""
        self.beam = beam
        self.places = _places_of_change(beam, beam.loads if loads is None else loads)
        cell_counts, span_ends, span = [], [0], 0
        for left, right in pairwise(self.places):
            cell_counts.append(max(math.ceil((right - left) / beam.spans[span] * _CELLS_PER_SPAN - 1e-6), 1))
            if right == beam.nodes[span + 1]:
                span_ends.append(sum(cell_counts))
                span += 1
        self.stretch = np.arange(len(cell_counts)).repeat(cell_counts)  # of each cell
        self.node_at = dict(zip(self.places, accumulate(cell_counts, initial=0)))
        self.x: NDArray[Any] = np.interp(
            np.arange(span_ends[-1] + 1), list(self.node_at.values()), self.places
        )  # of each node
        self.dx: Array = self.x[1:] - self.x[:-1]  # the length of each cell
        self.ends = np.array(span_ends)  # the node at each end of a span
        self.span = np.arange(len(beam.spans)).repeat(self.ends[1:] - self.ends[:-1])  # of each cell
        self.lengths = np.diff(self.x[self.ends])  # of each span
        origin, length = self.x[self.ends][self.span], self.lengths[self.span]
        # Where each cell starts and ends, as a share of its span.
        self.along = ((self.x[:-1] - origin) / length, (self.x[1:] - origin) / length)
        # The nodes at the faces of each span's two supports, and whether each cell lies between such faces.
        self.faces = [(self.node_at[start], self.node_at[end]) for start, end in beam.clear_extents]
        self.is_clear = np.zeros(len(self.dx), dtype=bool)
        for first, stop in self.faces:
            self.is_clear[first:stop] = True
        self._stretches: list[Reinforcement] = []

    def with_bars_of(self, beam: Beam, whole: Beam) -> Self:
        """Return a copy of this grid along the beam, with the same nodes and the reinforcement of `beam`.

        `whole` is that beam with any further bars that take up space but give no strength. The ends of its
        bars and stirrups divide the beam into lengths of constant reinforcement. If an end lies between two
        nodes, the cell between them takes the bars at its middle.
        """
        grid = copy.copy(self)
        grid.beam, grid._stretches = beam, []
        stops = _ends_of((*whole.layers, *whole.stirrups))
        if not stops <= self.node_at.keys():
            grid.places = sorted({*stops, 0.0, float(self.x[-1])})
            grid.stretch = np.searchsorted(grid.places, self.x[:-1] + self.dx / 2) - 1
        return grid

    @cached_property
    def cell_nodes(self) -> Indices:
        """The node numbers at the two ends of each cell of the grid along the beam, as rows of (i, i + 1)."""
        nodes = np.arange(len(self.dx))[:, None] + (0, 1)
        nodes.flags.writeable = False
        return nodes

    def as_diagram(self, at_cell_ends: Array) -> Array:
        """Return values along the beam as one list to plot: one for each node, or two where it may jump.

        `at_cell_ends` has a row for each cell of the grid, with the values at its left and right end. Both
        sides of a node are kept only where a load, the reinforcement or a support changes, and at midspan.
        """
        return at_cell_ends[self._in_diagrams]

    @cached_property
    def _in_diagrams(self) -> Mask:
        """Which ends of cells a diagram keeps: every start, and the end of each stretch."""
        kept = np.ones((len(self.dx), 2), dtype=bool)
        kept[:-1, 1] = self.stretch[:-1] != self.stretch[1:]
        return kept

    def nodes_of(self, span: int) -> slice:
        """Return the slice that picks one span's nodes from the grid along the beam, both ends included.

        Spans are numbered from 0.
        """
        return slice(self.ends[span], self.ends[span + 1] + 1)

    def cells_of(self, span: int) -> slice:
        """Return the slice that picks one span's cells from the grid along the beam. Spans count from 0."""
        return slice(self.ends[span], self.ends[span + 1])

    def locate(self, x: float | Array) -> tuple[Indices, Array]:
        """Return the cell of the grid that holds each place x, and how far along the cell it is, from 0 to 1.

        `x` is in mm from the left end of the beam. A node belongs to the cell on its left, if it has one.
        """
        cell = np.maximum(np.minimum(self.x.searchsorted(x), len(self.dx)) - 1, 0)
        return cell, (x - self.x[cell]) / self.dx[cell]

    def stretches(self) -> list[Reinforcement]:
        """Return the layers of bars and the stirrups in each stretch along the beam, from left to right.

        A stretch is a length in which nothing changes: it lies between two neighbours in `places`. Its
        stirrups are None if it has none.
        """
        if not self._stretches:
            middles = [(a + b) / 2 for a, b in pairwise(self.places)]
            self._stretches = [(self.beam.layers_at(x), self.beam.stirrups_at(x)) for x in middles]
        return list(self._stretches)


def highest(start: Array, end: Array, bulge: Array) -> tuple[Array, Array]:
    """Return the maximum of a parabola for t from 0 to 1, and the t at which it occurs, element by element.

    The parabola is start + (end - start) t + bulge t (1 - t), such as the moment along a short length of beam
    under uniform load. At t = 0.5 it lies bulge/4 above the straight line between its ends.
    """
    rise = end - start
    inside = np.abs(rise) < bulge
    t = np.where(inside, 0.5 + rise / np.where(inside, 2 * bulge, 1), rise > 0)
    return start + (rise + bulge * (1 - t)) * t, t


def first_of_largest(values: Array) -> int:
    """Return the index of the first largest value. Unlike argmax, rounding never decides between ties."""
    largest = float(values.max())
    if not math.isfinite(largest):
        return int(values.argmax())
    return int((values >= largest - _TIE * abs(largest)).argmax())


def first_of_largest_by_row(rows: Array) -> Indices:
    """Return the index of the first largest value of each row, ignoring rounding. Values must be finite."""
    largest = rows.max(axis=-1, keepdims=True)
    return (rows >= largest - _TIE * np.abs(largest)).argmax(axis=-1)


def middle_of_largest(values: Array, places: NDArray[np.floating]) -> float:
    """Return the place of the largest value. `places` has the position along the beam of each value.

    Values that differ only by rounding tie, and the first is taken. If it starts a plateau of three or more
    tied neighbours, the result is the middle of that plateau.
    """
    first = last = first_of_largest(values)
    while last + 1 < len(values) and values[last + 1] >= values[first] - _TIE * abs(values[first]):
        last += 1
    if last - first < 2:
        return float(places[first])
    return float(places[first] + places[last]) / 2
