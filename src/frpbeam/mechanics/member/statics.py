"""Statics and linear elasticity of a beam, by the force method.

The redundants are the moments at the ends of spans: one over a support that lets the beam turn, and one at
each side of a support that clamps it. Every array may carry leading axes, for many load cases at once.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise

import numpy as np

from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import Cells, highest
from frpbeam.mechanics.section.properties import uncracked
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.loads import Bearing, Load
from frpbeam.model.result import Array, Indices

NO_REDUNDANT = -1
Flexibility = float | Array  # 1/EI: one value for all cells, or a value for each along the last axis
Settles = float | Array  # for each load case: 1 if it includes the supports' settlement, and else 0


def _redundants(bearings: tuple[Bearing, ...]) -> tuple[list[int], list[int], int]:
    """Return the number of the redundant at the left and at the right end of each span, and their count."""
    span_count = len(bearings) - 1
    is_held_at_both_ends = [left.holds and right.holds for left, right in pairwise(bearings)]
    left, right = [NO_REDUNDANT] * span_count, [NO_REDUNDANT] * span_count
    count = 0
    for node, bearing in enumerate(bearings):
        has_span_before = node > 0 and is_held_at_both_ends[node - 1]
        has_span_after = node < span_count and is_held_at_both_ends[node]
        if bearing.clamps and has_span_before:
            right[node - 1] = count
            count += 1
        if bearing.clamps and has_span_after:
            left[node] = count
            count += 1
        if not bearing.clamps and has_span_before and has_span_after:
            right[node - 1] = left[node] = count
            count += 1
    return left, right, count


def _compliance(stiffness: float | None) -> float:
    """Return the movement of a spring under a unit force or moment. A support with no spring has none."""
    return 1 / stiffness if stiffness else 0.0


class Grid(Cells):
    """A beam's cells and supports, with its statics and its linear elastic analysis.

    The released beam has every redundant moment set to zero, and so is statically determinate. Units are N
    and mm. Sagging moments and downward deflections are positive.
    """

    def __init__(self, beam: Beam, loads: Iterable[Load] | None = None) -> None:
        super().__init__(beam, loads)
        bearings = beam.bearings
        # The number of the redundant at each end of each span, and how many redundants there are.
        self.left, self.right, self.redundants = _redundants(bearings)
        self.holds = np.array([bearing.holds for bearing in bearings])  # false at a free end
        self.settlement = np.array([bearing.settlement for bearing in bearings])
        # How far each support sinks under a unit force, and turns under a unit moment.
        self.give = np.array([_compliance(bearing.stiffness) for bearing in bearings])
        self.turning_give = np.array([_compliance(bearing.rotational_stiffness) for bearing in bearings])
        self.has_springs = beam.has_springs
        # By span and redundant: 1 if the redundant acts at that end of the span, and else 0.
        numbers = np.arange(self.redundants)
        self._at_left = (np.array(self.left)[:, None] == numbers).astype(float)
        self._at_right = (np.array(self.right)[:, None] == numbers).astype(float)
        self.unit_redundants = self._end_moments(self._at_left.T, self._at_right.T)  # a load case for each

    @cached_property
    def flexibility(self) -> float:
        """1/EI of the gross section, with the file's stiffness factor, for elastic analysis.

        Its size changes the moments only if there are springs or settlement.
        """
        beam = self.beam
        inertia = uncracked(beam.concrete, beam.section, (), SAGGING).inertia
        return 1 / ((beam.file.check.stiffness_factor or 1) * beam.concrete.modulus * inertia)

    def self_weight(self) -> list[Load]:
        """Return the beam's own weight, as a list of one uniform dead load."""
        return [Load("dead", self.beam.self_weight, 0.0, self.x[-1])]

    def released(self, loads: Iterable[Load]) -> Effects:
        """Return the moments and reactions of one set of loads on the released beam.

        The released beam has every redundant support moment set to zero, and so is statically determinate.
        """
        return self.released_cases(loads).case(0)

    def released_cases(self, *cases: Iterable[Load]) -> Effects:
        """Return the moments and reactions of several sets of loads on the released beam, a row for each set.

        The released beam has every redundant support moment set to zero, and so is statically determinate.
        """
        point, couple = np.zeros((2, len(cases), len(self.x)))
        line, rise = np.zeros((2, len(cases), len(self.dx)))
        for row, loads in enumerate(cases):
            for load in loads:
                first, stop = self.node_at[load.start], self.node_at[load.end]
                if not load.is_spread:
                    at_nodes = couple if load.is_moment else point
                    at_nodes[row, first] += load.value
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
        """Return the moments and reactions on the released beam, from loads that are given as arrays.

        The released beam has every redundant support moment set to zero. `point` and `couple` are the force
        and the moment applied at each node of the grid along the beam. `line` is the mean load per length on
        each cell between two nodes, and `rise` is how much that load grows along the cell. Units are N and
        mm, and forces are downward. Leading axes give several load cases.
        """
        if rise is None:
            rise = 0 * line
        if couple is None:
            couple = 0 * point
        carried = point.copy()
        carried[..., self.ends[self.holds]] = 0  # a force over a support goes straight into it

        # First, the moments of the whole beam as a cantilever that is free at its left end.
        cell_load = line * self.dx
        load_so_far = (carried[..., :-1] + cell_load).cumsum(-1)
        total_load = load_so_far[..., -1] + carried[..., -1]
        change = (cell_load / 2 + rise * self.dx / 12 - load_so_far) * self.dx
        end = (change + couple[..., :-1]).cumsum(-1)
        start = end - change

        # Then a straight line is added in each span, to give it the end moments of the released beam.
        applied = couple[..., self.ends]
        cantilever = start[..., self.ends[:-1]], end[..., self.ends[1:] - 1]
        left_moment, right_moment = self._released_ends(cantilever, applied, total_load)
        at_left, at_right = left_moment - cantilever[0], right_moment - cantilever[1]
        base, slope = at_left[..., self.span], (at_right - at_left)[..., self.span]
        start, end = start + base + slope * self.along[0], end + base + slope * self.along[1]

        added_shear = (at_right - at_left) / self.lengths
        reaction = point[..., self.ends] * self.holds
        reaction[..., :-1] += added_shear
        reaction[..., 1:] -= added_shear
        reaction[..., -1] += total_load
        support_moment = -applied
        support_moment[..., :-1] += left_moment
        support_moment[..., 1:] -= right_moment
        return Effects.of(start, end, line, rise, reaction, support_moment)

    def _released_ends(
        self, cantilever: tuple[Array, Array], applied: Array, total_load: Array
    ) -> tuple[Array, Array]:
        """Return the moments at the left and at the right end of each span of the released beam.

        A support that lets the beam rotate passes an applied moment, or an overhang's moment, on to the next
        span. `cantilever` has the same end moments for a beam that is free at its left end, and `applied` has
        the moment that is applied at each end of a span.
        """
        bearings = self.beam.bearings
        can_rotate = np.array([not bearing.clamps for bearing in bearings])
        left, right = applied[..., :-1] * can_rotate[:-1], np.zeros(cantilever[1].shape)
        right[..., -1] = -applied[..., -1] * can_rotate[-1]
        if not bearings[0].holds:
            right[..., 0] = cantilever[1][..., 0]
            if can_rotate[1]:
                left[..., 1] += right[..., 0]
        if not bearings[-1].holds:
            left[..., -1] = (
                cantilever[0][..., -1]
                - cantilever[1][..., -1]
                + right[..., -1]
                - total_load * self.lengths[-1]
            )
            if can_rotate[-2]:
                right[..., -2] = left[..., -1] - applied[..., -2]
        return left, right

    def _end_moments(self, left: Array, right: Array) -> Effects:
        """Return the effects of these moments at the left and the right end of each span, with no load."""
        base, slope = left[..., self.span], (right - left)[..., self.span]
        shear = (right - left) / self.lengths
        reaction, couple = np.zeros((2, *left.shape[:-1], len(self.ends)))
        reaction[..., :-1] += shear
        reaction[..., 1:] -= shear
        couple[..., :-1] += left
        couple[..., 1:] -= right
        no_load = np.zeros(base.shape)
        return Effects.of(
            base + slope * self.along[0], base + slope * self.along[1], no_load, no_load, reaction, couple
        )

    def support_gaps(self, effects: Effects, settles: Settles = 0.0) -> Array:
        """Return the relative rotation that the supports' own movement causes at each redundant moment.

        These are terms of the force method's compatibility equations, in radians. Springs move under the
        reactions in `effects`. `settles` is 1 for a load case that includes settlement, and else 0.
        """
        units = self.unit_redundants
        from_sinking = self.sinking(effects, settles) @ units.reaction.T
        from_rotating = (effects.couple * self.turning_give) @ units.couple.T
        return from_sinking + from_rotating

    def sinking(self, effects: Effects, settles: Settles = 0.0) -> Array:
        """Return how far the support at each end of a span moves down, in mm, by its spring and settlement.

        The springs carry the reactions in `effects`. `settles` is 1 for a load case that includes settlement,
        and else 0.
        """
        return effects.reaction * self.give + np.asarray(settles)[..., None] * self.settlement

    def elastic(
        self, released: Effects, flexibility: Flexibility | None = None, settles: Settles | None = None
    ) -> Effects:
        """Return the moments and reactions of the real beam by linear elastic analysis (the force method).

        `released` has those of the same loads with every redundant support moment set to zero. `flexibility`
        is 1/EI, of the whole beam or of each cell of the grid along it. By default the beam has one stiffness
        throughout. `settles` is 1 for a load case that includes settlement, and else 0; None means no
        settlement.
        """
        if not self.redundants:
            return released
        if flexibility is None:
            flexibility = self.flexibility if self.has_springs or settles is not None else 1.0
        return self.with_redundants(released, self.compatibility(released, settles)(flexibility))

    def compatibility(
        self, released: Effects, settles: Settles | None = None
    ) -> Callable[[Flexibility], Array]:
        """Return a function that gives the redundant moments of these load cases for any flexibility, 1/EI.

        `released` has the cases' moments and reactions with every redundant support moment set to zero.
        `settles` is 1 for a case that includes settlement, and else 0; None means no settlement. The
        function's result is in N·mm, with a last axis over the redundants.

        The work that does not depend on the flexibility is done once, for callers that iterate on stiffness.
        """
        if not self.redundants:
            return lambda flexibility: np.zeros((*released.values.shape[:-1], 0))
        first_cells = self.ends[:-1]
        rotation, first_moment = self.curvature_integrals(released, 1.0)
        # Each cell's share of the rotation at the two ends of its span.
        at_right = rotation * self.along[0] + first_moment * (self.along[1] - self.along[0])
        at_left = rotation - at_right
        support_gap: float | Array = 0.0
        support_matrix: float | Array = 0.0
        if self.has_springs or settles is not None:
            support_gap = self.support_gaps(released, 0.0 if settles is None else settles)
            support_matrix = self.support_gaps(self.unit_redundants)

        def redundants(flexibility: Flexibility) -> Array:
            """Return the redundant support moments that satisfy compatibility, in N·mm, for this 1/EI."""
            gap = np.add.reduceat(at_left * flexibility, first_cells, -1).dot(self._at_left) + support_gap
            gap = gap + np.add.reduceat(at_right * flexibility, first_cells, -1).dot(self._at_right)
            left, across, right = self._span_flexibilities(flexibility)[..., None]
            matrix = self._at_left.T @ (left * self._at_left + across * self._at_right) + support_matrix
            matrix += self._at_right.T @ (across * self._at_left + right * self._at_right)
            if self.redundants == 1:
                return -gap / matrix[..., 0]
            if matrix.ndim == 2:
                return -np.linalg.solve(matrix, gap.T).T
            return -np.linalg.solve(matrix, gap[..., None])[..., 0]

        return redundants

    def _span_flexibilities(self, flexibility: Flexibility) -> Array:
        """Return each span's end rotations under unit end moments: left-left, left-right and right-right."""
        if np.ndim(flexibility) < 2:
            return np.add.reduceat(self._unit_products * flexibility, self.ends[:-1], -1)
        by_case = np.asarray(flexibility)
        by_span = []
        for first, stop in pairwise(self.ends.tolist()):
            by_span.append(np.inner(self._unit_products[:, first:stop], by_case[..., first:stop])[..., None])
        return np.concatenate(by_span, axis=-1)

    @cached_property
    def _unit_products(self) -> Array:
        """The integrals over each cell of (1 - t)², t (1 - t) and t², where t runs along the span."""
        a, b = self.along
        mean, square = (a + b) / 2, a * b + (b - a) ** 2 / 3
        return self.dx * np.array([1 - 2 * mean + square, mean - square, square])

    def with_redundants(self, released: Effects, moments: Array) -> Effects:
        """Return the moments and reactions of the beam, once its redundant support moments are added.

        `released` has the moments and reactions with every redundant set to zero. `moments` has the
        redundants, in N·mm, along its last axis.
        """
        return Effects(released.values + self.unit_redundants.combined(moments).values, released.cells)

    def shear(self, effects: Effects) -> tuple[Array, Array]:
        """Return the shears at the left and at the right end of each cell of the grid along the beam, in N.

        The shear is dM/dx: under downward load, it is positive at the left end of a simple span.
        """
        mean = (effects.end - effects.start) / self.dx - effects.rise * self.dx / 12
        change = effects.line * self.dx / 2
        return mean + change, mean - change

    def peaks(self, effects: Effects, sign: float) -> tuple[Array, Array]:
        """Return the largest `sign` x moment in each cell of the grid along the beam, and its place.

        `sign` is 1 for sagging, and -1 for hogging. The moments are in N·mm, and are negative in a cell that
        bends only the other way. The places are in mm from the left end of the beam.
        """
        moment, t = highest(sign * effects.start, sign * effects.end, effects.line * (sign * self.dx**2 / 2))
        return moment, self.x[:-1] + t * self.dx

    def shear_spans(self, effects: Effects) -> Array:
        """Return the shear span M/V, in mm, of each length of the beam between two neighbouring `places`.

        Within such a length, no load, bar or support starts or stops. M is the largest moment in its whole
        span, and V the largest shear in the length itself, both as sizes.
        """
        starts = list(self.node_at.values())[:-1]
        moment = np.maximum(np.abs(effects.start), np.abs(effects.end))
        moment = np.maximum.reduceat(moment, self.ends[:-1], axis=-1)[..., self.span[starts]]
        shear = np.maximum.reduceat(np.maximum(*np.abs(self.shear(effects))), starts, axis=-1)
        return np.clip(moment / np.maximum(shear, 1e-9), 1e-3, 1e9)

    def shear_at(self, effects: Effects, cell: Indices, t: Array) -> Array:
        """Return the shear, in N, at some places along the beam.

        Each place is the index of a `cell` of the grid, and the share `t` of the way along it, from 0 to 1.
        """
        load_passed = (effects.line[..., cell] + effects.rise[..., cell] * (t - 1) / 2) * self.dx[cell] * t
        return self.shear(effects)[0][..., cell] - load_passed

    def moment_at(self, effects: Effects, cell: int | Indices, t: float | Array) -> Array:
        """Return the moment at some places along the beam, in N·mm, sagging positive.

        Each place is the index of a `cell` of the grid, and the share `t` of the way along it, from 0 to 1.
        """
        start, end = effects.start[..., cell], effects.end[..., cell]
        return start + (end - start + effects.line[..., cell] * (self.dx[cell] ** 2 / 2 * (1 - t))) * t

    def curvature_integrals(self, effects: Effects, flexibility: Flexibility) -> tuple[Array, Array]:
        """Return the integral of M/EI over each cell of the grid along the beam, and its first moment.

        `flexibility` is 1/EI. The integral is the cell's rotation. The first moment is about the cell's left
        end, and has its lever arm in cell lengths.
        """
        start, end = effects.start, effects.end
        twice_mean = start + end + effects.line * (self.dx**2 / 6)
        weight = self.dx / 2 * flexibility
        rotation = weight * twice_mean
        return rotation, rotation / 2 + weight / 6 * (end - start)

    def deflection(
        self, effects: Effects, strains: tuple[float | Array, ...], settles: Settles = 0.0
    ) -> Array:
        """Return the downward deflection at each node of the grid along the beam, in mm.

        `strains` holds three values for each cell between two nodes: its rotation and the first moment of
        that (as from `curvature_integrals`), and its shear displacement. `effects` gives the reactions that
        move any springs. `settles` is 1 for a load case that includes settlement, and else 0.
        """
        rotation, first_moment, shear_displacement = strains
        rotated = np.asarray(rotation).cumsum(-1)  # by the end of each cell; the slope is its opposite
        shape = np.zeros((*rotated.shape[:-1], len(self.x)))  # of a beam that is clamped at its left end
        ((first_moment - rotated) * self.dx + shear_displacement).cumsum(-1, out=shape[..., 1:])
        # A straight line is added in each span, to bring its ends onto the supports.
        rigid = self.sinking(effects, settles) - shape[..., self.ends]
        for tip, root, far, outward in ((0, 1, 2, -1), (-1, -2, -3, 1)):
            if self.holds[tip]:
                continue
            if self.beam.bearings[root].clamps:
                root_slope = -rotated[..., self.ends[root] - 1] if self.ends[root] else 0.0
                tilt = outward * (-effects.couple[..., root] * self.turning_give[root] - root_slope)
            else:  # an overhang turns with the span behind it
                tilt = (rigid[..., root] - rigid[..., far]) / self.lengths[root]
            rigid[..., tip] = rigid[..., root] + tilt * self.lengths[tip]
        shape[..., 0] += rigid[..., 0]
        base = rigid.take(self.span, axis=-1)
        rise = (rigid[..., 1:] - rigid[..., :-1]).take(self.span, axis=-1)
        shape[..., 1:] += base + rise * self.along[1]
        return shape

    def elastic_deflection(self, effects: Effects, flexibility: Flexibility | None = None) -> Array:
        """Return the downward deflection from bending at each node of the grid along the beam, in mm.

        `flexibility` is 1/EI, by default that of the gross section with the file's stiffness factor. The
        movement of springs is included, but neither settlement nor shear deformation.
        """
        if flexibility is None:
            flexibility = self.flexibility
        return self.deflection(effects, (*self.curvature_integrals(effects, flexibility), 0.0))
