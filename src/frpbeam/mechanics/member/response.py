"""A whole beam under rising load: self-weight and settlement stay, and the file's loads grow together."""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.kernels import member_kernel as kernel
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import middle_of_largest
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.member.zones import LEVER_ARM, Zone
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SIGN
from frpbeam.model.errors import ConvergenceError, refuse
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array, Indices

_MOST_POINTS = 200  # on the path from zero load to failure
_TOLERANCE = 1e-9  # of the gaps in rotation, as a share of the beam's total rotation


class Critical(NamedTuple):
    """The section that is nearest its strength: its place in mm, and its bars and way of bending."""

    at: float
    zone: Zone


class State(NamedTuple):
    """The beam at one load factor: its moments and reactions, and the solver's arrays."""

    load_factor: float
    effects: Effects
    work: kernel.Work


class LoadPath(NamedTuple):
    """The beam at each step from zero load to failure.

    `redundants` and `deflection` have a row for each `load_factor`. `cracking` is the load factor at the
    first crack.
    """

    load_factor: Array
    redundants: Array
    deflection: Array
    cracking: float
    failure: State


class Loading(NamedTuple):
    """A grid with two released load cases on it: the loads that stay constant, and the loads that grow."""

    grid: Grid
    released: Effects

    @classmethod
    def of(cls, beam: Beam) -> "Loading":
        """Return the beam's usual loading: its self-weight stays constant, and the file's loads grow.

        The result has the grid along the beam, and the moments and reactions of those two load cases with
        every redundant support moment set to zero.
        """
        grid = Grid(beam)
        return cls(grid, grid.released_cases(grid.self_weight(), beam.loads))


class Member:
    """A beam that is set up for nonlinear analysis under a rising load factor.

    `fixed` is the released effects of the loads that stay constant, and `scaled` that of the loads that grow,
    at a load factor of 1. `zones` has a sagging and a hogging `Zone` for each distinct set of bars. `model`
    is all of this as the compiled solver reads it.
    """

    def __init__(self, beam: Beam, settings: AnalysisTable, loading: Loading | None = None) -> None:
        """Set a beam up. If `loading` is given, it replaces the beam's self-weight and loads."""
        self.beam = beam
        self.cracks = settings.tension != "none"  # with no concrete in tension, there is no cracking load
        grid, released = loading or Loading.of(beam)
        self.grid = grid
        self.fixed, self.scaled = released.case(0), released.case(1)
        elastic = grid.elastic(released, settles=np.array([1.0, 0.0]) if beam.settles else None)
        self.elastic_fixed, self.elastic_scaled = elastic.case(0), elastic.case(1)

        bar_sets: dict[tuple[Layer, ...], int] = {}
        set_of_stretch = np.array(
            [bar_sets.setdefault(layers, len(bar_sets)) for layers, _ in grid.stretches()]
        )
        self.zones = [Zone(beam, layers, bending, settings) for layers in bar_sets for bending in BENDINGS]
        zones_of_cell = 2 * set_of_stretch[grid.stretch, None] + (0, 1)
        self.point = self._points()
        self.model = self._kernel_model(settings, zones_of_cell)

    def _kernel_model(self, settings: AnalysisTable, zones_of_cell: Indices) -> kernel.Model:
        """Return the beam as the solver reads it, given each cell's sagging and hogging zone."""
        grid, zones = self.grid, self.zones
        cells = np.zeros((len(grid.dx), kernel.INITIAL_CURVATURE + 1))
        cells[:, kernel.LINE_FIXED] = self.fixed.line
        cells[:, kernel.LINE_SCALED] = self.scaled.line
        cells[:, kernel.FLEXIBILITY] = np.array([zone.flexibility for zone in zones])[zones_of_cell[:, 0]]
        limits = np.array([(zone.cracking, zone.strength, zone.curve is not None) for zone in zones])
        if settings.shear_deformation and self.beam.stirrups:
            self._add_truss(cells, zones_of_cell, limits)
        shift = []
        for side in (0, 1):  # the shift rule of a 45° truss: half the lever arm
            depth = max(zone.depth for zone in zones[side::2])
            shift.append(settings.tension_shift * LEVER_ARM / 2 * depth)
        at_points = np.zeros((3, self.point[-1] + 2))
        at_points[:, self.point] = grid.x[:-1], self.fixed.start, self.scaled.start
        at_points[:, self.point + 1] = grid.x[1:], self.fixed.end, self.scaled.end
        return kernel.Model(
            x=at_points[0],
            point=self.point,
            ends=grid.ends,
            faces=self.point[np.array(grid.faces) - (0, 1)] + (0, 1),
            redundants=np.array([*zip(grid.left, grid.right)]) % (grid.redundants + 1),
            springs=self._springs(),
            band=kernel.BAND if grid.has_springs else 1,
            fixed=at_points[1],
            scaled=at_points[2],
            cells=cells,
            zone=zones_of_cell,
            bounds=np.array([*accumulate((len(zone.table) for zone in zones), initial=0)]),
            tables=np.concatenate([zone.table for zone in zones]),
            limits=limits,
            shift=np.array(shift),
        )

    def _points(self) -> Indices:
        """Return the solver's point at the start of each cell. A support or applied moment has two points."""
        grid = self.grid
        point = np.arange(len(grid.dx)) + grid.span
        couples = {load.start for load in self.beam.loads if load.is_moment and load.value}
        for place in couples - set(self.beam.nodes):
            point[grid.node_at[place] :] += 1
        return point

    def _springs(self) -> Array:
        """Return `Model.springs`: the banded flexibility of the supports, and the gaps that they open."""
        grid, count = self.grid, self.grid.redundants
        springs = np.zeros((kernel.GAP_SCALED + 1, count))
        if count and (grid.has_springs or self.beam.settles):
            flexibility = grid.support_gaps(grid.unit_redundants)
            row, column = np.nonzero(flexibility)
            springs[kernel.BAND + column - row, row] = flexibility[row, column]
            springs[kernel.GAP_FIXED] = grid.support_gaps(self.fixed, settles=1.0)
            springs[kernel.GAP_SCALED] = grid.support_gaps(self.scaled)
        return springs

    def effects(self, load_factor: float | Array, redundants: Array) -> Effects:
        """Return the moments and reactions at one or several load factors, given the redundant moments.

        The factor multiplies only the loads that grow; the constant loads, such as self-weight, are added.
        `redundants` has the force method's support moments in N·mm, with a row for each factor if several.
        """
        return self.grid.with_redundants(self.fixed.plus(self.scaled, load_factor), redundants)

    def deflection(self, state: State) -> Array:
        """Return the downward deflection at each node along the beam, settlement included, in mm.

        `state` is the beam as solved at one load factor.
        """
        return self.grid.deflection(state.effects, tuple(state.work.strains), settles=1.0)

    def _add_truss(self, cells: Array, zones_of_cell: Indices, limits: Array) -> None:
        """Fill in the shear at which each cell cracks diagonally, and its shear flexibility after that."""
        grid, stretches = self.grid, self.grid.stretches()
        has_bars = limits[zones_of_cell, kernel.IS_SHIFTED] > 0
        hogs = np.where(has_bars.all(axis=1), self.elastic_scaled.mean_moment < 0, has_bars[:, 1])
        tension_zone = np.where(hogs, zones_of_cell[:, 1], zones_of_cell[:, 0])
        pairs = list(zip(tension_zone.tolist(), grid.stretch.tolist()))
        truss = {}
        for number, stretch in set(pairs):
            zone = self.zones[number]
            _, stirrups = stretches[stretch]
            if stirrups and zone.curve:
                truss[number, stretch] = zone.diagonal_cracking, zone.truss_flexibility(stirrups)
            else:
                truss[number, stretch] = 0.0, 0.0
        diagonal, cells[:, kernel.SHEAR_FLEXIBILITY] = np.array([truss[pair] for pair in pairs]).T
        # Inclined cracks grow out of flexural ones, so they never come first.
        flexural = limits[tension_zone, kernel.CRACKING] / grid.shear_spans(self.elastic_scaled)[grid.stretch]
        cells[:, kernel.SHEAR_CRACKING] = np.maximum(diagonal, flexural)

    def new_work(self) -> kernel.Work:
        """Return a fresh set of the working arrays in which the nonlinear beam solver leaves its solution."""
        supports, cells = self.grid.redundants + 1, len(self.grid.dx)
        return kernel.Work(
            moments=np.zeros(supports),
            supports=np.zeros((kernel.SUPPORT_ROWS, supports)),
            nodes=np.zeros((5, len(self.model.x))),
            hints=self.model.bounds[self.model.zone],
            strains=np.zeros((3, cells)),
            usage=np.zeros((cells, 2)),
        )

    def state(self, load_factor: float, guess: Array) -> State:
        """Solve the nonlinear beam at one load factor, and return its moments, reactions and deformation.

        The factor multiplies the loads that grow, and not the constant ones such as self-weight. `guess` is a
        first guess at the redundant support moments, in N·mm. ConvergenceError is raised if there is no
        convergence.
        """
        work = self.new_work()
        work.moments[:-1] = guess
        if math.isnan(kernel.solve(self.model, work, float(load_factor), _TOLERANCE)[0]):
            raise ConvergenceError(f"the analysis did not converge at load factor {load_factor:.6g}")
        return self._state(load_factor, work)

    def _state(self, load_factor: float, work: kernel.Work) -> State:
        return State(load_factor, self.effects(load_factor, work.moments[:-1]), work)

    @property
    def is_bent(self) -> bool:
        """Whether the loads that the load factor multiplies cause any moment between the supports' faces.

        Moments within the width of a support are ignored, as no section fails there.
        """
        grid, effects = self.grid, self.elastic_scaled
        largest = np.maximum(np.abs(effects.start), np.abs(effects.end))[grid.is_clear].max()
        return bool(largest > 1e-12 * np.abs(self.scaled.reaction).sum() * grid.x[-1])

    def to_failure(self) -> LoadPath:
        """Raise the load factor from zero until a section reaches its strength, and return every step.

        The beam is refused if its loads do not bend it, if a face with no bars cracks first, or if it fails
        under its own weight.
        """
        model, work = self.model, self.new_work()
        largest = np.abs(self.elastic_scaled.moments).max()
        if not self.is_bent:
            raise refuse(
                "loads",
                "do not bend the beam, as they are zero, cancel each other or sit on its supports; "
                "add a load in a span, or remove one that opposes the rest",
            )
        cracking, strength, _ = (model.limits.max(axis=0) / largest).tolist()  # first guesses
        if self.cracks:
            cracking = kernel.reach(model, work, kernel.CRACKING, 0.5 * cracking, math.inf)
        loads = np.empty(_MOST_POINTS)
        moments = np.empty((_MOST_POINTS, self.grid.redundants))
        strains = np.empty((3, _MOST_POINTS, len(self.grid.dx)))
        count, highest_load = 0, math.inf
        while not count:  # again only if the curve shows a failure that the search stepped over
            failure = math.nan
            if highest_load > 0:
                failure = kernel.reach(model, work, kernel.STRENGTH, 0.7 * strength, highest_load)
            if math.isnan(failure + cracking):
                raise ConvergenceError(
                    "the analysis did not converge, so there is no result; please report this beam"
                )
            self._refuse_unless_reinforced(failure, work)
            count, highest_load = kernel.follow(
                model, work, min(cracking, failure), failure, loads, moments, strains
            )
            if not highest_load < failure:
                highest_load = math.nan
        state = self._state(failure, work)
        # Only springs need the reactions at each step.
        effects = self.effects(loads[:count], moments[:count]) if self.grid.has_springs else state.effects
        deflection = self.grid.deflection(effects, tuple(strains[:, :count]), settles=1.0)
        return LoadPath(loads[:count], moments[:count], deflection, min(cracking, failure), state)

    def _refuse_unless_reinforced(self, load_factor: float, work: kernel.Work) -> None:
        """Refuse a beam that fails at a face with no bars, or before any of the growing load is on it."""
        cell, side = divmod(int(work.usage.argmax()), 2)
        if load_factor > 0 and self.zones[self.model.zone[cell, side]].curve:
            return
        at, zone = self.critical(self._state(load_factor, work))
        if zone.curve is None:
            face, place = FACE[zone.bending], self.beam.place(at)
            raise refuse(
                "bars",
                f"the {face} face is in tension at {place} but has no bars; "
                f'add or extend bars with face = "{face}"',
            )
        cause = "its own weight and its settlement" if self.beam.settles else "its own weight"
        raise refuse(
            "beam", f"fails under {cause}, at {self.beam.place(at)}; check the spans, section and bars"
        )

    def critical(self, state: State) -> Critical:
        """Return the section that is nearest its bending strength: its place in mm, and its bars and bending.

        `state` is the beam as solved at one load factor. A moment that the tension shift carries along the
        beam is placed where it comes from.
        """
        usage = state.work.usage
        governs = usage >= usage.max() * (1 - 1e-7)
        side = 0 if governs[:, 0].any() else 1
        zone_of_cell = self.model.zone[:, side]
        moment, places = self.grid.peaks(state.effects, SIGN[BENDINGS[side]])
        share = np.where(governs[:, side], moment / self.model.limits[zone_of_cell, kernel.STRENGTH], -np.inf)
        return Critical(middle_of_largest(share, places), self.zones[zone_of_cell[share.argmax()]])

    def curvature(self, state: State) -> Array:
        """Return the curvature along the beam, in 1/mm, sagging positive.

        `state` is the beam as solved at one load factor. The result has a row for each cell of the grid along
        the beam, and columns for its left and right end.
        """
        nodes, points = state.work.nodes, self.point[:, None] + (0, 1)
        curvature = nodes[0][points] * self.model.cells[:, kernel.FLEXIBILITY, None]
        for number, zone in enumerate(self.zones):
            is_in_zone = self.model.zone[:, number % 2] == number
            shifted = nodes[1 + 2 * (number % 2)][points[is_in_zone]]
            curvature[is_in_zone] += SIGN[zone.bending] * np.interp(
                shifted, zone.table[:, 0], zone.table[:, 1]
            )
        return curvature

    def cracked(self, state: State) -> Array:
        """Return which face is cracked in each cell of the grid along the beam: 1 bottom, -1 top, 0 neither.

        `state` is the beam as solved at one load factor. If both faces are cracked, the sign of the cell's
        mean moment decides.
        """
        limits = self.model.limits[self.model.zone]
        is_cracked = state.work.usage * limits[..., kernel.STRENGTH] > limits[..., kernel.CRACKING] * (
            1 + 1e-6
        )
        by_mean_moment = np.where(state.effects.mean_moment >= 0, 1.0, -1.0)
        by_cracked_face = is_cracked[:, 0].astype(float) - is_cracked[:, 1]
        return np.where(is_cracked.all(axis=1), by_mean_moment, by_cracked_face)
