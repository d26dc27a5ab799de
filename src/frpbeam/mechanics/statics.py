"""Statics and linear elasticity of a beam, on a grid of cells that breaks wherever anything changes.

Moments are held at the grid's nodes. Within a cell the load is uniform, so all integrals are exact.
Every array may carry leading axes, for many load cases at once.
"""

import copy
import math
from collections.abc import Iterable
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ..model.beam import Beam, Layer, Load, Stirrups
from ..model.result import Array

_CELLS_PER_SPAN = 48


class Effects(NamedTuple):
    """One load case, or several. Sums and multiples of these are load cases too."""

    moment: Array  # at the nodes
    point: Array  # load on each node
    line: Array  # load per length on each cell

    def plus(self, other: "Effects", factor: Any = 1.0) -> "Effects":
        """This case with `factor` times the other; an array of factors gives a case for each."""
        scale = np.asarray(factor)[..., None]
        return Effects(*(mine + scale * theirs for mine, theirs in zip(self, other)))

    def case(self, index: Any) -> "Effects":
        return Effects(self.moment[index], self.point[index], self.line[index])


class Grid:
    def __init__(self, beam: Beam) -> None:
        self.beam, ends = beam, beam.nodes
        parts: tuple[Any, ...] = (*beam.loads, *beam.layers, *beam.stirrups)
        places = sorted({*ends, *(x for part in parts for x in (part.start, part.end))})
        for x in ((a + b) / 2 for a, b in zip(ends, ends[1:])):
            if min(abs(x - known) for known in places) > 0.1:
                places.append(x)
        places.sort()
        counts, starts, span = [], [0], 0
        for a, b in zip(places, places[1:]):
            counts.append(max(math.ceil((b - a) / beam.spans[span] * _CELLS_PER_SPAN - 1e-6), 1))
            if b == ends[span + 1]:
                starts.append(sum(counts))
                span += 1
        self.places = places  # between two of these, nothing changes
        self.stretch = np.arange(len(counts)).repeat(counts)  # of each cell
        self._node_at = dict(zip(places, accumulate(counts, initial=0)))
        self.x = np.interp(np.arange(starts[-1] + 1), list(self._node_at.values()), places)
        self.dx = self.x[1:] - self.x[:-1]
        self.ends = np.array(starts)  # the node at each end of a span
        self.span = np.arange(len(beam.spans)).repeat(self.ends[1:] - self.ends[:-1])  # of each cell
        self._span_of_node = np.concatenate([self.span, self.span[-1:]])
        self.lengths = self.x[self.ends[1:]] - self.x[self.ends[:-1]]
        self._along = (self.x - self.x[self.ends][self._span_of_node]) / self.lengths[self._span_of_node]
        self.unknown = np.array([_is_redundant(beam.supports, i) for i in range(len(ends))])

    def with_bars_of(self, beam: Beam) -> "Grid":
        """The same grid for a beam whose bars stop at no new places."""
        grid = copy.copy(self)
        grid.beam = beam
        return grid

    @property
    def cell_nodes(self) -> Any:
        return np.arange(len(self.dx))[:, None] + (0, 1)

    def as_diagram(self, at_cell_ends: Array) -> Array:
        """One value for each node, and two where a value may jump."""
        kept = np.ones((len(self.dx), 2), dtype=bool)
        kept[:-1, 1] = self.stretch[:-1] != self.stretch[1:]
        return at_cell_ends[kept]

    def nodes_of(self, span: int) -> slice:
        return slice(self.ends[span], self.ends[span + 1] + 1)

    def between_supports(self, values: Array) -> Array:
        """Straight lines through values at the span ends."""
        rise = values[..., 1:] - values[..., :-1]
        return values.take(self._span_of_node, -1) + rise.take(self._span_of_node, -1) * self._along

    def released(self, loads: Iterable[Load]) -> Effects:
        """The effects with every redundant support moment set to zero."""
        return self.released_cases(loads).case(0)

    def released_cases(self, *cases: Iterable[Load]) -> Effects:
        point = np.zeros((len(cases), len(self.x)))
        line = np.zeros((len(cases), len(self.dx)))
        for row, loads in enumerate(cases):
            for load in loads:
                if load.is_point:
                    point[row, self._node_at[load.start]] += load.value
                else:
                    line[row, self._node_at[load.start] : self._node_at[load.end]] += load.value
        return self.release(point, line)

    def release(self, point: Array, line: Array) -> Effects:
        supports, carried = self.beam.supports, point.copy()
        carried[..., self.ends[[support != "free" for support in supports]]] = 0  # straight into the support
        weight = line * self.dx
        passed = (carried[..., :-1] + weight).cumsum(-1)
        moment = np.zeros(point.shape)
        moment[..., 1:] = ((weight / 2 - passed) * self.dx).cumsum(-1)  # as if free at the left end
        unwanted = moment[..., self.ends]
        if supports[0] == "free":
            unwanted[..., 1] = 0
        if supports[-1] == "free":
            unwanted[..., -2] = moment[..., -1] + (passed[..., -1] + carried[..., -1]) * self.lengths[-1]
        return Effects(moment - self.between_supports(unwanted), point, line)

    def self_weight(self) -> list[Load]:
        return [Load("dead", self.beam.self_weight, 0.0, self.x[-1])]

    def elastic(self, released: Effects, flexibility: Any = 1.0) -> Effects:
        """Add the support moments that compatibility asks for; `flexibility` is 1/EI of each cell."""
        if not self.unknown.any():
            return released
        a, starts = self._along[:-1], self.ends[:-1]
        step, weight = self.dx / self.lengths[self.span], self.dx * flexibility
        turn, lever = self.curvature_integrals(released, flexibility)
        whole = np.add.reduceat(turn, starts, -1)
        right = np.add.reduceat(turn * a + lever * step, starts, -1)
        f0, f1, f2 = (
            np.add.reduceat(weight * power, starts, -1)
            for power in (1, a + step / 2, a * (a + step) + step**2 / 3)
        )
        i, free = np.arange(len(starts)), self.unknown.nonzero()[0]
        matrix = np.zeros((*f0.shape[:-1], len(self.ends), len(self.ends)))
        matrix[..., i, i] = f0 - 2 * f1 + f2
        matrix[..., i + 1, i + 1] += f2
        matrix[..., i, i + 1] = matrix[..., i + 1, i] = f1 - f2
        gap, moments = np.zeros((2, *whole.shape[:-1], len(self.ends)))
        gap[..., :-1] = whole - right
        gap[..., 1:] += right
        moments[..., free] = -np.linalg.solve(matrix[..., free[:, None], free], gap[..., free, None])[..., 0]
        return released._replace(moment=released.moment + self.between_supports(moments))

    def shear(self, effects: Effects) -> tuple[Array, Array]:
        """At the start and at the end of each cell."""
        mean = (effects.moment[..., 1:] - effects.moment[..., :-1]) / self.dx
        change = effects.line * self.dx / 2
        return mean + change, mean - change

    def peaks(self, effects: Effects, sign: float) -> tuple[Array, Array]:
        """Each cell's largest moment of one sign, as a magnitude, and where it is."""
        start = sign * effects.moment[..., :-1]
        end = sign * effects.moment[..., 1:]
        bulge = sign * effects.line * self.dx**2 / 2
        t = vertex(start, end, bulge)
        return start + (end - start + bulge * (1 - t)) * t, self.x[:-1] + t * self.dx

    def shear_spans(self, effects: Effects) -> Array:
        """For each stretch between `places`: its span's largest moment over its own largest shear."""
        moment = np.abs(effects.moment)
        starts = list(self._node_at.values())[:-1]
        moment = np.maximum.reduceat(np.maximum(moment[:-1], moment[1:]), self.ends[:-1])[self.span[starts]]
        shear = np.maximum.reduceat(np.maximum(*np.abs(self.shear(effects))), starts)
        return np.clip(moment / np.maximum(shear, 1e-9), 1e-3, 1e9)

    def shear_stations(self, sign: float, reach: Array) -> tuple[Any, Array]:
        """Where shear of one sign is judged for both ends of each cell: a cell, and how far along it.

        Within `reach` of a support that bears on the beam it is judged at that distance, unless a
        point load stands in between.
        """
        own, end = np.arange(len(self.dx))[:, None], self.span + (sign < 0)
        support = self.x[self.ends][end]
        allowed = np.array([kind != "free" for kind in self.beam.supports])[end] & (
            reach < self.lengths[self.span] / 2
        )
        for load in self.beam.loads:
            if load.is_point:
                distance = sign * (load.start - support)
                allowed &= (distance <= 0) | (distance > reach + 1e-3)
        x = (support + sign * reach)[:, None]
        moved = allowed[:, None] & (sign * (x - self.x[self.cell_nodes]) > 0)
        cell = np.where(moved, np.clip(self.x.searchsorted(x) - 1, 0, len(self.dx) - 1), own)
        return cell, np.where(moved, (x - self.x[cell]) / self.dx[cell], (0.0, 1.0))

    def shear_at(self, effects: Effects, cell: Any, t: Array) -> Array:
        return self.shear(effects)[0][..., cell] - effects.line[..., cell] * self.dx[cell] * t

    def moment_at(self, effects: Effects, cell: Any, t: Array) -> Array:
        start, end = effects.moment[..., cell], effects.moment[..., cell + 1]
        return start + (end - start + effects.line[..., cell] * self.dx[cell] ** 2 / 2 * (1 - t)) * t

    def stretches(self) -> list[tuple[tuple[Layer, ...], Stirrups | None]]:
        """The bars and the stirrups between each pair of `places`."""
        middles = [(a + b) / 2 for a, b in zip(self.places, self.places[1:])]
        return [(self.beam.layers_at(x), self.beam.stirrups_at(x)) for x in middles]

    def reactions(self, effects: Effects) -> Array:
        start, end = self.shear(effects)
        reaction = effects.point[..., self.ends]
        reaction[..., :-1] += start[..., self.ends[:-1]]
        reaction[..., 1:] -= end[..., self.ends[1:] - 1]
        return reaction

    def curvature_integrals(self, effects: Effects, flexibility: Any) -> tuple[Array, Array]:
        """Each cell's rotation, and its first moment about the cell's start, in cell lengths."""
        start = effects.moment[..., :-1]
        end = effects.moment[..., 1:]
        bulge = effects.line * self.dx**2 / 12
        weight = self.dx * flexibility
        return weight * ((start + end) / 2 + bulge), weight * (start / 6 + end / 3 + bulge / 2)

    def deflection(self, turn: Array, lever: Array, slip: Any = 0.0) -> Array:
        """Downward, at the nodes, from `curvature_integrals` and each cell's shear displacement."""
        slope = -turn.cumsum(-1)
        shape = np.zeros((*turn.shape[:-1], len(self.x)))
        shape[..., 1:] = ((slope + lever) * self.dx + slip).cumsum(-1)
        rigid, supports = shape[..., self.ends], self.beam.supports  # what to take off at each span end
        if len(supports) == 2 and "free" in supports:  # a cantilever: level at its fixed end
            if supports[0] == "free":
                rigid[..., 0] = rigid[..., 1] - slope[..., -1] * self.lengths[0]
            else:
                rigid[..., 1] = 0
            return shape - self.between_supports(rigid)
        for tip, root, far in ((0, 1, 2), (-1, -2, -3)):  # an overhang turns with the span behind it
            if supports[tip] == "free":
                ratio = self.lengths[tip] / self.lengths[root]
                rigid[..., tip] = rigid[..., root] + (rigid[..., root] - rigid[..., far]) * ratio
        return shape - self.between_supports(rigid)

    def elastic_deflection(self, effects: Effects, flexibility: Any) -> Array:
        return self.deflection(*self.curvature_integrals(effects, flexibility))


def _is_redundant(supports: tuple[str, ...], index: int) -> bool:
    if "free" in supports[max(index - 1, 0) : index + 2]:
        return False
    return supports[index] == "fixed" or 0 < index < len(supports) - 1


def vertex(start: Array, end: Array, bulge: Array) -> Array:
    """The t from 0 to 1 at which start + (end - start) t + bulge t (1 - t) is highest."""
    inside = np.abs(end - start) < bulge
    return np.where(inside, 0.5 + (end - start) / np.where(inside, 2 * bulge, 1), end > start)


def first_of_largest(values: Array) -> int:
    """Like argmax, but rounding never decides between equal places."""
    largest = values.max()
    return (
        int(np.argmax(values >= largest - 1e-7 * abs(largest)))
        if np.isfinite(largest)
        else int(values.argmax())
    )


def middle_of_largest(values: Array, places: Array) -> float:
    """The place of the largest value, or the middle of the first run of them."""
    first = last = first_of_largest(values)
    while last + 1 < len(values) and values[last + 1] >= values[first] - 1e-7 * abs(values[first]):
        last += 1
    if last - first < 2:
        return float(places[first])
    return float(places[first] + places[last]) / 2
