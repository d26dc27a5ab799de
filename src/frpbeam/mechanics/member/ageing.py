"""A beam under service loads that stand still: at first loading, and after creep and shrinkage."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.kernels import member_kernel as kernel
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.response import Member
from frpbeam.mechanics.member.zones import Zone, excess_table
from frpbeam.mechanics.section.ageing import Age, uncracked_line
from frpbeam.mechanics.section.interpolation import SUSTAINED, cracked_share, moments_past
from frpbeam.mechanics.section.properties import cracking_moment, uncracked
from frpbeam.model.beam import Concrete
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.errors import ConvergenceError
from frpbeam.model.result import Array

_BELOW_CRACKING = np.array([0, 0.002, 0.05, 0.15, 0.3, 0.6, 1.0])  # rows for a crack that is already open
_SAMPLES = (np.arange(8) + 0.5) / 8  # along a cell
_SIGNS = np.array([SIGN[bending] for bending in BENDINGS])


class Behaviour(NamedTuple):
    """How a method takes a section: its concrete, its cracked curvature, and β at first loading."""

    concrete: Concrete
    cracked: Callable[[Zone, Concrete, Age, Array], Array]
    first_beta: float
    has_shear_deformation: bool


class Standing(NamedTuple):
    """With a row for each load case. Deflections are from the line of the settled supports."""

    effects: Effects
    deflection: Array
    redundants: Array

    def plus(self, other: "Standing", factor: float = 1.0) -> "Standing":
        return Standing(
            self.effects.plus(other.effects, factor),
            self.deflection + factor * other.deflection,
            self.redundants + factor * other.redundants,
        )

    def rows(self, which: slice) -> "Standing":
        return Standing(self.effects.case(which), self.deflection[which], self.redundants[which])


class Loads(NamedTuple):
    """Released load cases. `settles` is 1 for each that acts on the settled supports, and else 0."""

    released: Effects
    settles: Array


class AgeingMember:
    """`member` gives the supports, the zones and the truss; its own loads play no part."""

    def __init__(self, member: Member, behaviour: Behaviour) -> None:
        self.member, self.grid, self.behaviour = member, member.grid, behaviour
        concrete, section, zones = behaviour.concrete, member.beam.section, member.zones
        by_zone = np.array(
            [
                cracking_moment(concrete, section, uncracked(concrete, section, z.layers, z.bending))
                for z in zones
            ]
        )
        self._moments = np.array(
            [
                np.r_[_BELOW_CRACKING * cracking, moments_past(cracking, max(z.strength, 1.5 * cracking))]
                for z, cracking in zip(zones, by_zone)
            ]
        )
        self._zone = member.model.zone
        self.cracking = by_zone[self._zone]  # by cell and bending
        self.is_bare = np.array([zone.curve is None for zone in zones])[self._zone]
        self._shares = cracked_share(self._moments, by_zone[:, None])
        self._at_age: dict[Age, tuple[Array, Array, Array]] = {}

    def first_loading(self, loads: Loads) -> Standing:
        cracking = self._moments[:, len(_BELOW_CRACKING) - 1, None]
        shares = cracked_share(self._moments, cracking, self.behaviour.first_beta)
        return self._solve(loads, Age(), shares[self._zone], None)

    def with_cracks(self, loads: Loads, age: Age, opened: Array, guess: Array) -> Standing:
        """`opened` is ζ so far, by cell and bending. A higher moment opens a crack further."""
        return self._solve(loads, age, np.maximum(self._shares[self._zone], opened[..., None]), guess)

    def opened_by(self, effects: Effects) -> Array:
        """The mean ζ of each cell and bending, once every one of these cases has acted."""
        moments = self.grid.moment_at(effects, np.arange(len(self.grid.dx))[None], _SAMPLES[:, None])
        highest = np.stack([moments.max(axis=0), -moments.min(axis=0)], axis=-1)
        return cracked_share(highest, self.cracking, SUSTAINED).mean(axis=0)

    def peaks(self, effects: Effects) -> Array:
        """The largest moment of these cases, by cell and bending; none within a support."""
        found = np.array([self.grid.peaks(effects, sign)[0].max(axis=0) for sign in _SIGNS])
        return np.maximum(found * self.grid.is_clear, 0).T

    def cracks_a_bare_face(self, highest: Array) -> bool:
        return bool((self.is_bare & (highest > self.cracking)).any())

    def _sections(self, age: Age) -> tuple[Array, Array, Array]:
        """By cell and bending: the uncracked line's two terms, and the curvature that a full crack adds."""
        concrete = self.behaviour.concrete
        lines = [uncracked_line(zone, concrete, age) for zone in self.member.zones]
        extra = np.zeros(self._moments.shape)
        for row, moments, zone, line in zip(extra, self._moments, self.member.zones, lines):
            if zone.curve:
                cracked = self.behaviour.cracked(zone, concrete, age, moments[1:])
                row[1:] = np.maximum(cracked - line.initial - line.flexibility * moments[1:], 0)
        initial, flexibility = np.array(lines).T[:, self._zone]
        return initial, flexibility, extra[self._zone]

    def _model(self, age: Age, shares: Array) -> kernel.Model:
        """With a table of its own for each cell and bending, as each has cracked in its own way."""
        if age not in self._at_age:
            self._at_age[age] = self._sections(age)
        model, (initial, flexibility, extra) = self.member.model, self._at_age[age]
        tables = excess_table(self._moments[self._zone], shares * extra, flexibility)
        cells = model.cells.copy()
        cells[:, kernel.INITIAL_CURVATURE], cells[:, kernel.FLEXIBILITY] = initial[:, 0], flexibility[:, 0]
        cells[:, kernel.SHEAR_FLEXIBILITY] *= self.behaviour.has_shear_deformation
        count, rows = self._zone.size, tables.shape[-2]
        return model._replace(
            springs=model.springs.copy(),
            fixed=model.fixed.copy(),
            cells=cells,
            zone=np.arange(count).reshape(-1, 2),
            bounds=np.arange(count + 1) * rows,
            tables=tables.reshape(-1, 3),
            limits=model.limits[self._zone.ravel()],
        )

    def _solve(self, loads: Loads, age: Age, shares: Array, guess: Array | None) -> Standing:
        released, settles = loads
        member, grid, count = self.member, self.grid, len(released.values)
        model = self._model(age, shares)
        fixed = np.zeros((count, len(model.x)))
        fixed[:, member.point], fixed[:, member.point + 1] = released.start, released.end
        cases = kernel.Cases(
            fixed,
            np.ascontiguousarray(released.line),
            np.ascontiguousarray(grid.support_gaps(released, settles)),
            np.zeros((count, grid.redundants)) if guess is None else guess.copy(),
            np.empty((3, count, len(grid.dx))),
        )
        if not kernel.solve_each(model, member.new_work()._replace(hints=model.bounds[model.zone]), cases):
            raise ConvergenceError("the service analysis did not converge; please report this beam")
        effects = grid.with_redundants(released, cases.moments)
        return Standing(effects, grid.deflection(effects, tuple(cases.strains)), cases.moments)
