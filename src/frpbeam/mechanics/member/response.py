"""A whole beam under rising load: self-weight and settlement stay, and the file's loads grow together."""

import math
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from frpbeam.mechanics.kernels import member_kernel as kernel
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import middle_of_largest
from frpbeam.mechanics.member.statics import Grid
from frpbeam.mechanics.member.zones import LEVER_ARM, Zone
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SIGN
from frpbeam.model.errors import ConvergenceError, refuse
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array, Indices

_MOST_POINTS = 200


class Critical(NamedTuple):
    at: float
    zone: Zone


class State(NamedTuple):
    load_factor: float
    effects: Effects
    work: kernel.Work


class LoadPath(NamedTuple):
    """The beam at each step from zero load to failure."""

    load_factor: Array
    redundants: Array
    deflection: Array
    cracking: float
    failure: State


class Loading(NamedTuple):
    """Two released cases on a grid: what stays, and what grows."""

    grid: Grid
    released: Effects

    @classmethod
    def of(cls, beam: Beam) -> "Loading":
        grid = Grid(beam)
        return cls(grid, grid.released_cases(grid.self_weight(), beam.loads))


class Member:
    def __init__(self, beam: Beam, settings: AnalysisTable, loading: Loading | None = None) -> None:
        """`loading` stands in for the beam's self-weight and loads."""
        self.beam, self.cracks = beam, settings.tension != "none"
        grid, released = loading or Loading.of(beam)
        self.grid = grid
        elastic = grid.elastic(released, settles=np.array([1.0, 0.0]) if beam.settles else None)
        self.fixed, self.scaled = released.case(0), released.case(1)
        self.elastic_fixed = elastic.case(0)
        self.elastic_scaled = elastic.case(1)
        stretches = grid.stretches()
        sets: dict[tuple[Layer, ...], int] = {}
        numbers = np.array([sets.setdefault(layers, len(sets)) for layers, _ in stretches])
        self.zones = zones = [
            Zone(beam, layers, bending, settings) for layers in sets for bending in BENDINGS
        ]
        zone = 2 * numbers[grid.stretch, None] + (0, 1)
        cells = np.zeros((len(grid.dx), kernel.INITIAL_CURVATURE + 1))
        cells[:, kernel.LINE_FIXED] = self.fixed.line
        cells[:, kernel.LINE_SCALED] = self.scaled.line
        cells[:, kernel.FLEXIBILITY] = np.array([z.flexibility for z in zones])[zone[:, 0]]
        limits = np.array([(z.cracking, z.strength, z.curve is not None) for z in zones])
        if settings.shear_deformation and beam.stirrups:
            self._add_truss(cells, zone, limits, [stirrups for _, stirrups in stretches])
        # The shift rule of a 45° truss: half the lever arm.
        shift = [
            settings.tension_shift * LEVER_ARM / 2 * max(z.depth for z in zones[side::2]) for side in (0, 1)
        ]
        self.point = self._points()
        at_points = np.zeros((3, self.point[-1] + 2))
        at_points[:, self.point] = grid.x[:-1], self.fixed.start, self.scaled.start
        at_points[:, self.point + 1] = grid.x[1:], self.fixed.end, self.scaled.end
        self.model = kernel.Model(
            at_points[0],
            self.point,
            grid.ends,
            self.point[np.array(grid.faces) - (0, 1)] + (0, 1),
            np.array([*zip(grid.left, grid.right)]) % (grid.redundants + 1),
            self._springs(),
            kernel.BAND if grid.has_springs else 1,
            at_points[1],
            at_points[2],
            cells,
            zone,
            np.array([*accumulate((len(z.table) for z in zones), initial=0)]),
            np.concatenate([z.table for z in zones]),
            limits,
            np.array(shift),
        )

    def _points(self) -> Any:
        """The kernel's point at the start of each cell; each support and applied moment has one more."""
        grid = self.grid
        point = np.arange(len(grid.dx)) + grid.span
        couples = {load.start for load in self.beam.loads if load.is_moment and load.value}
        for place in couples - set(self.beam.nodes):
            point[grid.node_at[place] :] += 1
        return point

    def _springs(self) -> Array:
        grid, count = self.grid, self.grid.redundants
        springs = np.zeros((kernel.GAP_SCALED + 1, count))
        if count and (grid.has_springs or self.beam.settles):
            flexibility = grid.support_gaps(grid.unit_redundants)
            row, column = np.nonzero(flexibility)
            springs[kernel.BAND + column - row, row] = flexibility[row, column]
            springs[kernel.GAP_FIXED] = grid.support_gaps(self.fixed, settles=1.0)
            springs[kernel.GAP_SCALED] = grid.support_gaps(self.scaled)
        return springs

    def effects(self, load_factor: Any, redundants: Array) -> Effects:
        """At one load factor, or at each of several."""
        return self.grid.with_redundants(self.fixed.plus(self.scaled, load_factor), redundants)

    def deflection(self, state: State) -> Array:
        return self.grid.deflection(state.effects, tuple(state.work.strains), settles=1.0)

    def _add_truss(self, cells: Array, zone: Indices, limits: Array, stirrups: list[Stirrups | None]) -> None:
        grid = self.grid
        has_bars = limits[zone, kernel.IS_SHIFTED] > 0
        hogs = np.where(has_bars.all(axis=1), self.elastic_scaled.mean_moment < 0, has_bars[:, 1])
        stretched = np.where(hogs, zone[:, 1], zone[:, 0])
        pairs = list(zip(stretched.tolist(), grid.stretch.tolist()))
        truss = {}
        for number, stretch in set(pairs):
            z, links = self.zones[number], stirrups[stretch]
            truss[number, stretch] = (
                (z.diagonal_cracking, z.truss_flexibility(links)) if links and z.curve else (0, 0)
            )
        diagonal, cells[:, kernel.SHEAR_FLEXIBILITY] = np.array([truss[pair] for pair in pairs]).T
        # Inclined cracks grow out of flexural ones, so they never come first.
        flexural = limits[stretched, kernel.CRACKING] / grid.shear_spans(self.elastic_scaled)[grid.stretch]
        cells[:, kernel.SHEAR_CRACKING] = np.maximum(diagonal, flexural)

    def new_work(self) -> kernel.Work:
        supports, cells = self.grid.redundants + 1, len(self.grid.dx)
        hints = self.model.bounds[self.model.zone]
        shapes = (
            (supports,),
            (kernel.SUPPORT_ROWS, supports),
            (5, len(self.model.x)),
            (3, cells),
            (cells, 2),
        )
        moments, rows, nodes, strains, usage = (np.zeros(shape) for shape in shapes)
        return kernel.Work(moments, rows, nodes, hints, strains, usage)

    def state(self, load_factor: float, guess: Array) -> State:
        work = self.new_work()
        work.moments[:-1] = guess
        if math.isnan(kernel.solve(self.model, work, float(load_factor), 1e-9)[0]):
            raise ConvergenceError(f"the analysis did not converge at load factor {load_factor:.6g}")
        return self._state(load_factor, work)

    def _state(self, load_factor: float, work: kernel.Work) -> State:
        return State(load_factor, self.effects(load_factor, work.moments[:-1]), work)

    @property
    def is_bent(self) -> bool:
        """By the loads that grow, and outside the supports, as no section fails inside one."""
        grid, effects = self.grid, self.elastic_scaled
        largest = np.maximum(np.abs(effects.start), np.abs(effects.end))[grid.is_clear].max()
        return bool(largest > 1e-12 * np.abs(self.scaled.reaction).sum() * grid.x[-1])

    def to_failure(self) -> LoadPath:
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
        count, most = 0, math.inf
        while not count:  # again only if the curve shows a failure that the search stepped over
            failure = (
                kernel.reach(model, work, kernel.STRENGTH, 0.7 * strength, most) if most > 0 else math.nan
            )
            if math.isnan(failure + cracking):
                raise ConvergenceError(
                    "the analysis did not converge, so there is no result; please report this beam"
                )
            self._refuse_unless_reinforced(failure, work)
            count, most = kernel.follow(model, work, min(cracking, failure), failure, loads, moments, strains)
            most = most if most < failure else math.nan
        state = self._state(failure, work)
        # Only springs need the reactions at each step.
        effects = self.effects(loads[:count], moments[:count]) if self.grid.has_springs else state.effects
        deflection = self.grid.deflection(effects, tuple(strains[:, :count]), settles=1.0)
        return LoadPath(loads[:count], moments[:count], deflection, min(cracking, failure), state)

    def _refuse_unless_reinforced(self, load_factor: float, work: kernel.Work) -> None:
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
        """The section nearest its strength. A shifted moment is placed where it comes from."""
        usage = state.work.usage
        near = usage >= usage.max() * (1 - 1e-7)
        side = 0 if near[:, 0].any() else 1
        moment, places = self.grid.peaks(state.effects, SIGN[BENDINGS[side]])
        share = np.where(
            near[:, side], moment / self.model.limits[self.model.zone[:, side], kernel.STRENGTH], -np.inf
        )
        return Critical(middle_of_largest(share, places), self.zones[self.model.zone[share.argmax(), side]])

    def curvature(self, state: State) -> Array:
        """At the start and the end of each cell."""
        nodes, cells = state.work.nodes, self.point[:, None] + (0, 1)
        curvature = nodes[0][cells] * self.model.cells[:, kernel.FLEXIBILITY, None]
        for number, zone in enumerate(self.zones):
            here = self.model.zone[:, number % 2] == number
            shifted = nodes[1 + 2 * (number % 2)][cells[here]]
            curvature[here] += SIGN[zone.bending] * np.interp(shifted, zone.table[:, 0], zone.table[:, 1])
        return curvature

    def cracked(self, state: State) -> Array:
        """For each cell: 1 if cracked at the bottom, -1 if at the top, else 0."""
        limits = self.model.limits[self.model.zone]
        beyond = state.work.usage * limits[..., kernel.STRENGTH] > limits[..., kernel.CRACKING] * (1 + 1e-6)
        sagging = state.effects.mean_moment >= 0
        return np.where(beyond.all(axis=1), 2.0 * sagging - 1, beyond[:, 0] * 1.0 - beyond[:, 1])
