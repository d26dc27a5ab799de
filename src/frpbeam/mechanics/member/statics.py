"""Statics and linear elasticity of a beam, by the force method.

The redundants are the moments at the ends of spans: one over a support that lets the beam turn, and one at
each side of a support that clamps it. Every array may carry leading axes, for many load cases at once.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import Cells, highest
from frpbeam.mechanics.section.properties import uncracked
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.loads import Bearing, Load
from frpbeam.model.result import Array

NO_REDUNDANT = -1


def _redundants(bearings: tuple[Bearing, ...]) -> tuple[list[int], list[int], int]:
    """The redundant at the left end and at the right end of each span, and how many there are."""
    spans = range(len(bearings) - 1)
    is_inner = [bearings[span].holds and bearings[span + 1].holds for span in spans] + [False]
    left, right, count = [NO_REDUNDANT for _ in spans], [NO_REDUNDANT for _ in spans], 0
    for node, bearing in enumerate(bearings):
        has_before, has_after = is_inner[node - 1], is_inner[node]
        if bearing.clamps and has_before:
            right[node - 1], count = count, count + 1
        if bearing.clamps and has_after:
            left[node], count = count, count + 1
        if not bearing.clamps and has_before and has_after:
            right[node - 1], left[node], count = count, count, count + 1
    return left, right, count


class Grid(Cells):
    def __init__(self, beam: Beam, loads: Iterable[Load] | None = None) -> None:
        super().__init__(beam, loads)
        self.left, self.right, self.redundants = _redundants(beam.bearings)
        self.holds = np.array([bearing.holds for bearing in beam.bearings])
        self.settlement = np.array([bearing.settlement for bearing in beam.bearings])
        stiffness = [(bearing.stiffness, bearing.rotational_stiffness) for bearing in beam.bearings]
        self.give, self.turning_give = np.array([[1 / k if k else 0.0 for k in pair] for pair in stiffness]).T
        self.has_springs = beam.has_springs
        numbers = np.arange(self.redundants)
        self._at_left, self._at_right = (
            (np.array(at)[:, None] == numbers) * 1.0 for at in (self.left, self.right)
        )
        self.unit_redundants = self._end_moments(self._at_left.T, self._at_right.T)

    @cached_property
    def flexibility(self) -> float:
        """1/EI of an elastic analysis; only springs and settlement make its size matter."""
        beam = self.beam
        inertia = uncracked(beam.concrete, beam.section, (), SAGGING).inertia
        return 1 / ((beam.file.check.stiffness_factor or 1) * beam.concrete.modulus * inertia)

    def self_weight(self) -> list[Load]:
        return [Load("dead", self.beam.self_weight, 0.0, self.x[-1])]

    def released(self, loads: Iterable[Load]) -> Effects:
        """The effects with every redundant set to zero."""
        return self.released_cases(loads).case(0)

    def released_cases(self, *cases: Iterable[Load]) -> Effects:
        point, couple = np.zeros((2, len(cases), len(self.x)))
        line, rise = np.zeros((2, len(cases), len(self.dx)))
        for row, loads in enumerate(cases):
            for load in loads:
                first, stop = self.node_at[load.start], self.node_at[load.end]
                if not load.is_spread:
                    (couple if load.is_moment else point)[row, first] += load.value
                    continue
                line[row, first:stop] += load.value
                if load.rise:
                    dx = self.dx[first:stop]
                    line[row, first:stop] += load.slope * (self.x[first:stop] + dx / 2 - load.start)
                    rise[row, first:stop] += load.slope * dx
        return self.release(point, line, rise, couple)

    def release(
        self, point: Array, line: Array, rise: Array | None = None, couple: Array | None = None
    ) -> Effects:
        """From the force and the couple on each node, and the load on each cell."""
        rise, couple = 0 * line if rise is None else rise, 0 * point if couple is None else couple
        carried = point.copy()
        carried[..., self.ends[self.holds]] = 0  # straight into the support
        weight = line * self.dx
        passed = (carried[..., :-1] + weight).cumsum(-1)
        change = (weight / 2 + rise * self.dx / 12 - passed) * self.dx
        end = (change + couple[..., :-1]).cumsum(-1)  # as if free at the left end
        start = end - change
        applied = couple[..., self.ends]
        had = start[..., self.ends[:-1]], end[..., self.ends[1:] - 1]
        wanted = self._released_ends(had, applied, passed[..., -1] + carried[..., -1])
        at_left, at_right = wanted[0] - had[0], wanted[1] - had[1]
        base, slope = at_left[..., self.span], (at_right - at_left)[..., self.span]
        start, end = start + base + slope * self.along[0], end + base + slope * self.along[1]
        added = (at_right - at_left) / self.lengths  # to the shear of each span
        reaction, held = point[..., self.ends] * self.holds, -applied
        reaction[..., :-1] += added
        reaction[..., 1:] -= added
        reaction[..., -1] += passed[..., -1] + carried[..., -1]
        held[..., :-1] += wanted[0]
        held[..., 1:] -= wanted[1]
        return Effects.of(start, end, line, rise, reaction, held)

    def _released_ends(self, had: tuple[Array, Array], applied: Array, total: Array) -> tuple[Array, Array]:
        """Each span's end moments. A support that cannot clamp passes a couple or an overhang's moment on."""
        bearings = self.beam.bearings
        turns = np.array([not bearing.clamps for bearing in bearings])
        left, right = applied[..., :-1] * turns[:-1], np.zeros(had[1].shape)
        right[..., -1] = -applied[..., -1] * turns[-1]
        if not bearings[0].holds:
            right[..., 0] = had[1][..., 0]
            if turns[1]:
                left[..., 1] += right[..., 0]
        if not bearings[-1].holds:
            left[..., -1] = had[0][..., -1] - had[1][..., -1] + right[..., -1] - total * self.lengths[-1]
            if turns[-2]:
                right[..., -2] = left[..., -1] - applied[..., -2]
        return left, right

    def _end_moments(self, left: Array, right: Array) -> Effects:
        base, slope = left[..., self.span], (right - left)[..., self.span]
        shear = (right - left) / self.lengths
        reaction, couple = np.zeros((2, *left.shape[:-1], len(self.ends)))
        reaction[..., :-1] += shear
        reaction[..., 1:] -= shear
        couple[..., :-1] += left
        couple[..., 1:] -= right
        none = np.zeros(base.shape)
        return Effects.of(
            base + slope * self.along[0], base + slope * self.along[1], none, none, reaction, couple
        )

    def support_gaps(self, effects: Effects, settles: Any = 0.0) -> Array:
        """The rotation at each redundant that the supports' own movement opens."""
        units = self.unit_redundants
        return (
            self.sinking(effects, settles) @ units.reaction.T
            + (effects.couple * self.turning_give) @ units.couple.T
        )

    def sinking(self, effects: Effects, settles: Any = 0.0) -> Array:
        """How far each support moves down. `settles` is 1 for a case that includes the settlement."""
        return effects.reaction * self.give + np.asarray(settles)[..., None] * self.settlement

    def elastic(self, released: Effects, flexibility: Any = None, settles: Any = None) -> Effects:
        """Add the redundants that compatibility asks for; `flexibility` is 1/EI, of all cells or of each."""
        if not self.redundants:
            return released
        if flexibility is None:
            flexibility = self.flexibility if self.has_springs or settles is not None else 1.0
        return self.with_redundants(released, self.compatibility(released, settles)(flexibility))

    def compatibility(self, released: Effects, settles: Any = None) -> Callable[[Any], Array]:
        """The redundants as a function of the flexibility, for those who try several."""
        if not self.redundants:
            return lambda flexibility: np.zeros((*released.values.shape[:-1], 0))
        a, step, starts = self.along[0], self.along[1] - self.along[0], self.ends[:-1]
        turn, lever = self.curvature_integrals(released, 1.0)
        at_right = turn * a + lever * step  # each cell's share of the rotation at its span's right end
        at_left = turn - at_right
        own_gap: Any = 0.0
        own_matrix: Any = 0.0
        if self.has_springs or settles is not None:
            own_gap = self.support_gaps(released, 0.0 if settles is None else settles)
            own_matrix = self.support_gaps(self.unit_redundants)

        def redundants(flexibility: Any) -> Array:
            gap = np.add.reduceat(at_left * flexibility, starts, -1).dot(self._at_left) + own_gap
            gap = gap + np.add.reduceat(at_right * flexibility, starts, -1).dot(self._at_right)
            left, across, right = self._span_flexibilities(flexibility)[..., None]
            matrix = self._at_left.T @ (left * self._at_left + across * self._at_right) + own_matrix
            matrix += self._at_right.T @ (across * self._at_left + right * self._at_right)
            if self.redundants == 1:
                return -gap / matrix[..., 0]
            if matrix.ndim == 2:
                return -np.linalg.solve(matrix, gap.T).T
            return -np.linalg.solve(matrix, gap[..., None])[..., 0]

        return redundants

    def _span_flexibilities(self, flexibility: Any) -> Array:
        """Of each span's ends: left on left, left on right, and right on right."""
        if np.ndim(flexibility) < 2:
            return np.add.reduceat(self._unit_products * flexibility, self.ends[:-1], -1)
        spans = [slice(*cells) for cells in pairwise(self.ends.tolist())]
        by_span = [
            np.inner(self._unit_products[:, cells], flexibility[..., cells])[..., None] for cells in spans
        ]
        return np.concatenate(by_span, axis=-1)

    @cached_property
    def _unit_products(self) -> Array:
        """Over each cell, the integrals of (1 - t)², t (1 - t) and t², where t runs along the span."""
        a, b = self.along
        mean, square = (a + b) / 2, a * b + (b - a) ** 2 / 3
        return self.dx * np.array([1 - 2 * mean + square, mean - square, square])

    def with_redundants(self, released: Effects, moments: Array) -> Effects:
        return Effects(released.values + self.unit_redundants.combined(moments).values, released.cells)

    def shear(self, effects: Effects) -> tuple[Array, Array]:
        """At the start and at the end of each cell."""
        mean = (effects.end - effects.start) / self.dx - effects.rise * self.dx / 12
        change = effects.line * self.dx / 2
        return mean + change, mean - change

    def peaks(self, effects: Effects, sign: float) -> tuple[Array, Array]:
        """Each cell's largest moment of one sign, as a magnitude, and where it is."""
        moment, t = highest(sign * effects.start, sign * effects.end, effects.line * (sign * self.dx**2 / 2))
        return moment, self.x[:-1] + t * self.dx

    def shear_spans(self, effects: Effects) -> Array:
        """For each stretch between `places`: its span's largest moment over its own largest shear."""
        starts = list(self.node_at.values())[:-1]
        moment = np.maximum(np.abs(effects.start), np.abs(effects.end))
        moment = np.maximum.reduceat(moment, self.ends[:-1], axis=-1)[..., self.span[starts]]
        shear = np.maximum.reduceat(np.maximum(*np.abs(self.shear(effects))), starts, axis=-1)
        return np.clip(moment / np.maximum(shear, 1e-9), 1e-3, 1e9)

    def shear_at(self, effects: Effects, cell: Any, t: Array) -> Array:
        lost = (effects.line[..., cell] + effects.rise[..., cell] * (t - 1) / 2) * self.dx[cell] * t
        return self.shear(effects)[0][..., cell] - lost

    def moment_at(self, effects: Effects, cell: Any, t: Any) -> Array:
        start, end = effects.start[..., cell], effects.end[..., cell]
        return start + (end - start + effects.line[..., cell] * (self.dx[cell] ** 2 / 2 * (1 - t))) * t

    def curvature_integrals(self, effects: Effects, flexibility: Any) -> tuple[Array, Array]:
        """Each cell's rotation, and its first moment about the cell's start, in cell lengths."""
        start, end = effects.start, effects.end
        twice_mean = start + end + effects.line * (self.dx**2 / 6)
        weight = self.dx / 2 * flexibility
        turn = weight * twice_mean
        return turn, turn / 2 + weight / 6 * (end - start)

    def deflection(self, effects: Effects, strains: tuple[Any, ...], settles: Any = 0.0) -> Array:
        """Downward, at the nodes, from each cell's `curvature_integrals` and its shear displacement."""
        turn, lever, slip = strains
        turned = turn.cumsum(-1)  # by the end of each cell; the slope is its opposite
        shape = np.zeros((*turn.shape[:-1], len(self.x)))
        ((lever - turned) * self.dx + slip).cumsum(-1, out=shape[..., 1:])
        rigid = self.sinking(effects, settles) - shape[..., self.ends]  # what to add at each span end
        for tip, root, far, outward in ((0, 1, 2, -1), (-1, -2, -3, 1)):
            if self.holds[tip]:
                continue
            if self.beam.bearings[root].clamps:
                had = -turned[..., self.ends[root] - 1] if self.ends[root] else 0.0
                tilt = outward * (-effects.couple[..., root] * self.turning_give[root] - had)
            else:  # an overhang turns with the span behind it
                tilt = (rigid[..., root] - rigid[..., far]) / self.lengths[root]
            rigid[..., tip] = rigid[..., root] + tilt * self.lengths[tip]
        shape[..., 0] += rigid[..., 0]
        base, rise = (values.take(self.span, axis=-1) for values in (rigid, rigid[..., 1:] - rigid[..., :-1]))
        shape[..., 1:] += base + rise * self.along[1]
        return shape

    def elastic_deflection(self, effects: Effects, flexibility: Any = None) -> Array:
        flexibility = self.flexibility if flexibility is None else flexibility
        return self.deflection(effects, (*self.curvature_integrals(effects, flexibility), 0.0))
