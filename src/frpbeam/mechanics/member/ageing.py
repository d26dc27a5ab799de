"""A beam under constant service loads: at first loading, and after creep and shrinkage.

ζ is the share of the way from the uncracked to the fully cracked curvature, and β is the factor for the
duration of load in it (EN 1992-1-1:2004, Eq. 7.19). An array "by cell and bending" has a row for each cell,
with a column for sagging and a column for hogging.
"""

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

# The moments at which a crack that is already open is tabulated, as shares of the cracking moment.
_BELOW_CRACKING = np.array([0, 0.002, 0.05, 0.15, 0.3, 0.6, 1.0])
_SAMPLES = (np.arange(8) + 0.5) / 8  # the places along a cell over which ζ is averaged
_SIGNS = np.array([SIGN[bending] for bending in BENDINGS])


class Behaviour(NamedTuple):
    """How a method models a section: its concrete, its cracked curvature, and β at first loading."""

    concrete: Concrete
    cracked: Callable[[Zone, Concrete, Age, Array], Array]
    first_beta: float
    has_shear_deformation: bool


class ServiceResponse(NamedTuple):
    """The solved beam under constant loads, with a row for each load case.

    `deflection` is downward at each node, in mm, from the line of the settled supports.
    """

    effects: Effects
    deflection: Array
    redundants: Array

    def plus(self, other: "ServiceResponse", factor: float = 1.0) -> "ServiceResponse":
        """Return these moments, reactions and deflections plus `factor` times the other's, case by case."""
        return ServiceResponse(
            self.effects.plus(other.effects, factor),
            self.deflection + factor * other.deflection,
            self.redundants + factor * other.redundants,
        )

    def rows(self, which: slice) -> "ServiceResponse":
        """Return the moments, reactions and deflections of the load cases that `which` picks."""
        return ServiceResponse(self.effects.case(which), self.deflection[which], self.redundants[which])


class Loads(NamedTuple):
    """Load cases on the released beam. `settles` is 1 for a case that includes settlement, and else 0."""

    released: Effects
    settles: Array


class _AgedSections(NamedTuple):
    """The curvature of each cell at one age, by cell and bending."""

    initial: Array  # of the uncracked section, from shrinkage
    flexibility: Array  # 1/EI of the uncracked section
    crack_curvature: Array  # what a full crack adds, at each of the tabulated moments


class AgeingMember:
    """A beam for nonlinear service analysis, in which cracks stay open and concrete creeps and shrinks.

    `member` gives the supports, the zones and the shear truss; its own loads play no part. `cracking` is the
    cracking moment, and `is_bare` says that the tension face has no bars. Both are by cell and bending.
    """

    def __init__(self, member: Member, behaviour: Behaviour) -> None:
        self.member, self.grid, self.behaviour = member, member.grid, behaviour
        concrete, section = behaviour.concrete, member.beam.section
        cracking_moments, tabulated = [], []
        for zone in member.zones:
            cracking = cracking_moment(
                concrete, section, uncracked(concrete, section, zone.layers, zone.bending)
            )
            past_cracking = moments_past(cracking, max(zone.strength, 1.5 * cracking))
            cracking_moments.append(cracking)
            tabulated.append(np.r_[_BELOW_CRACKING * cracking, past_cracking])
        by_zone = np.array(cracking_moments)
        self._moments = np.array(tabulated)  # at which each zone's curvature is tabulated
        self._shares = cracked_share(
            self._moments, by_zone[:, None]
        )  # ζ at those moments, under sustained load
        self._zone = member.model.zone  # by cell and bending
        self.cracking = by_zone[self._zone]
        self.is_bare = np.array([zone.curve is None for zone in member.zones])[self._zone]
        self._at_age: dict[Age, _AgedSections] = {}

    def first_loading(self, loads: Loads) -> ServiceResponse:
        """Solve each load case as the first load on the beam: with no earlier cracks, creep or shrinkage.

        The result has the moments, the reactions and the deflection at each node, with a row for each case.
        ConvergenceError is raised if a case does not converge.
        """
        cracking = self._moments[:, len(_BELOW_CRACKING) - 1, None]
        shares = cracked_share(self._moments, cracking, self.behaviour.first_beta)
        return self._solve(loads, Age(), shares[self._zone], None)

    def with_cracks(self, loads: Loads, age: Age, opened: Array, guess: Array) -> ServiceResponse:
        """Return the moments, reactions and deflections of each load case, on a beam that is already cracked.

        `age` gives the creep and shrinkage. `opened` is ζ so far, from 0 (uncracked) to 1 (fully cracked),
        with a row for each cell along the beam and columns for sagging and hogging. A higher moment opens a
        crack further. `guess` has a row for each case, with a first guess at its redundant support moments.
        """
        return self._solve(loads, age, np.maximum(self._shares[self._zone], opened[..., None]), guess)

    def opened_by(self, effects: Effects) -> Array:
        """Return how far these load cases leave the beam cracked, as ζ from 0 (uncracked) to 1 (fully).

        ζ is that of sustained load (EN 1992-1-1:2004, Eq. 7.19), under the largest moment of any case. The
        result has a row for each cell of the grid along the beam, with its mean ζ in sagging and in hogging.
        """
        moments = self.grid.moment_at(effects, np.arange(len(self.grid.dx))[None], _SAMPLES[:, None])
        highest = np.stack([moments.max(axis=0), -moments.min(axis=0)], axis=-1)
        return cracked_share(highest, self.cracking, SUSTAINED).mean(axis=0)

    def peaks(self, effects: Effects) -> Array:
        """Return the sizes of the largest sagging and hogging moments of any of these load cases, in N·mm.

        There is a row for each cell of the grid along the beam, with columns for sagging and hogging. A value
        is 0 within a support, and where the beam never bends that way.
        """
        found = np.array([self.grid.peaks(effects, sign)[0].max(axis=0) for sign in _SIGNS])
        return np.maximum(found * self.grid.is_clear, 0).T

    def cracks_an_unreinforced_face(self, highest: Array) -> bool:
        """Say whether the moments exceed the cracking moment anywhere that the tension face has no bars.

        `highest` has the sizes of the largest moments in N·mm, as from `peaks`: a row for each cell of the
        grid along the beam, with columns for sagging and hogging.
        """
        return bool((self.is_bare & (highest > self.cracking)).any())

    def _sections(self, age: Age) -> _AgedSections:
        """Return the uncracked curvature of each cell at an age, and the curvature that a full crack adds."""
        concrete = self.behaviour.concrete
        lines = [uncracked_line(zone, concrete, age) for zone in self.member.zones]
        extra = np.zeros(self._moments.shape)
        for row, moments, zone, line in zip(extra, self._moments, self.member.zones, lines):
            if zone.curve:
                cracked = self.behaviour.cracked(zone, concrete, age, moments[1:])
                row[1:] = np.maximum(cracked - line.initial - line.flexibility * moments[1:], 0)
        initial, flexibility = np.array(lines).T[:, self._zone]
        return _AgedSections(initial, flexibility, extra[self._zone])

    def _model(self, age: Age, shares: Array) -> kernel.Model:
        """Return the solver's model at an age, with ζ from `shares`.

        Each cell has tables of its own, as each has cracked in its own way.
        """
        if age not in self._at_age:
            self._at_age[age] = self._sections(age)
        model = self.member.model
        initial, flexibility, extra = self._at_age[age]
        tables = excess_table(self._moments[self._zone], shares * extra, flexibility)
        cells = model.cells.copy()
        cells[:, kernel.INITIAL_CURVATURE], cells[:, kernel.FLEXIBILITY] = initial[:, 0], flexibility[:, 0]
        if not self.behaviour.has_shear_deformation:
            cells[:, kernel.SHEAR_FLEXIBILITY] = 0.0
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

    def _solve(self, loads: Loads, age: Age, shares: Array, guess: Array | None) -> ServiceResponse:
        """Solve each load case at an age. `shares` is ζ by cell, bending and tabulated moment."""
        released, settles = loads
        member, grid, count = self.member, self.grid, len(released.values)
        model = self._model(age, shares)
        fixed = np.zeros((count, len(model.x)))
        fixed[:, member.point], fixed[:, member.point + 1] = released.start, released.end
        cases = kernel.Cases(
            fixed=fixed,
            line=np.ascontiguousarray(released.line),
            gaps=np.ascontiguousarray(grid.support_gaps(released, settles)),
            moments=np.zeros((count, grid.redundants)) if guess is None else guess.copy(),
            strains=np.empty((3, count, len(grid.dx))),
        )
        work = member.new_work()._replace(hints=model.bounds[model.zone])
        if not kernel.solve_each(model, work, cases):
            raise ConvergenceError("the service analysis did not converge; please report this beam")
        effects = grid.with_redundants(released, cases.moments)
        return ServiceResponse(effects, grid.deflection(effects, tuple(cases.strains)), cases.moments)
