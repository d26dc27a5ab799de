"""What every check is given (a beam, a code and the demands), and the search for where each governs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple, TypeVar, overload

import numpy as np

from frpbeam.actions.causes import Cause, moment_cause
from frpbeam.actions.demands import Demands
from frpbeam.codes.base import Code, Outcome
from frpbeam.codes.outcome import not_checked
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.section_terms import SectionTerms, Source
from frpbeam.methods.terms import Condition, Value, value_of
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Indices, Mask
from frpbeam.reinforcement.bar import Piece
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.rows import Row, rows_of

Cache = TypeVar("Cache")


class PendingCheck(NamedTuple):
    """One or more checks at one place, which are set up but not yet worked out.

    `run` works them out under a code, which may or may not record its arithmetic for a report.
    `cause` says, when called, which loads give the demand. `at` is in mm from the left end of the beam,
    and `bending` is None for checks that belong to neither face.
    """

    at: float
    bending: str | None
    run: Callable[[Code], Iterable[Outcome]]
    cause: Callable[[], Cause] = Cause


class Finding(NamedTuple):
    """The outcome of one check where it governs, with the pending check that can work it out again."""

    pending: PendingCheck
    position: int  # of `outcome`, among all the outcomes of the pending check
    outcome: Outcome
    utilisation: float

    @property
    def severity(self) -> tuple[bool, float]:
        """A key that sorts findings from best to worst. A check that no demand could pass comes last.

        The key is whether the check is hopeless in that way, and then its demand over its capacity.
        """
        return self.outcome.is_hopeless, self.utilisation


def not_made(id: str, reason: str) -> PendingCheck:
    """Return a pending check that only reports why the check `id` could not be made. It never passes."""
    return PendingCheck(0.0, None, partial(_unmade, id, reason))


def _unmade(id: str, reason: str, code: Code) -> list[Outcome]:
    return [not_checked(id, "ratio", reason)]


def without_steel(beam: Beam) -> Beam:
    """Return the beam with its steel bars and steel stirrups left out."""
    if "steel" not in beam.fibres:
        return beam
    layers = tuple(layer for layer in beam.layers if not layer.material.is_steel)
    stirrups = tuple(zone for zone in beam.stirrups if not zone.material.is_steel)
    return replace(beam, layers=layers, stirrups=stirrups)


class _FactoredMoments(dict[tuple[str, float], float]):
    """A cache of the factored moment, by bending and place."""


class CheckContext:
    """A beam, a design code and its demands, as every check needs them.

    `whole` is the beam as its file gives it, and `cage` its physical bars. `beam` has the bars that give
    strength: a lap counts once, and steel bars, which still take up room, are left out.
    """

    def __init__(self, whole: Beam, code: Code, demands: Demands) -> None:
        self.whole = whole
        self.cage = cage_of(whole)
        self.beam = without_steel(self.cage.counted)
        self.code = code
        self.demands = demands
        self._caches: dict[type, object] = {}
        self._pieces: dict[str, list[Piece]] = {}
        self._rows: dict[tuple[tuple[Layer, ...], str], list[Row]] = {}

    def bar_cache(self, kind: type[Cache]) -> Cache:
        """Return this context's one instance of a cache class, for results that depend on the bars.

        A module declares a small class for each result that it keeps, so that every cache has a type. `kind`
        is that class; it is called with no arguments on first use.
        """
        cache = self._caches.get(kind)
        if not isinstance(cache, kind):
            cache = self._caches[kind] = kind()
        return cache

    def load_cache(self, kind: type[Cache]) -> Cache:
        """Return the one instance of a cache class for these demands, for results that ignore the bars.

        All contexts with the same demands share it, so a design search finds each such result only once.
        `kind` is the class; it is called with no arguments on first use.
        """
        cache = self.demands.memo.get(kind)
        if not isinstance(cache, kind):
            cache = self.demands.memo[kind] = kind()
        return cache

    @cached_property
    def grid(self) -> Grid:
        """The division of the beam into short lengths, or cells, on which the moments and shears are known.

        It carries the bars and stirrups of the beam that is being checked.
        """
        return self.demands.grid.with_bars_of(self.beam, self.cage.counted)

    @cached_property
    def sections(self) -> Sections:
        """The code's section properties for each stretch of the beam, in sagging and in hogging.

        A stretch is a length of the beam over which neither the bars nor the stirrups change.
        """
        return Sections(self.grid, self.code.section)

    @property
    def stretches(self) -> list[tuple[tuple[Layer, ...], Stirrups | None]]:
        """The bars and the stirrups of each length of beam over which neither changes, left to right.

        The stirrups are None where there are none.
        """
        return self.sections.stretches

    @cached_property
    def zones(self) -> dict[tuple[Layer, ...], Mask]:
        """Each different set of longitudinal bars that a cross-section has, with a mask of where it occurs.

        The mask has an entry for each cell of the grid along the beam.
        """
        numbers: dict[tuple[Layer, ...], int] = {}
        by_stretch = np.array([numbers.setdefault(layers, len(numbers)) for layers in self.sections.layers])
        by_cell = by_stretch[self.grid.stretch]
        return {layers: by_cell == number for layers, number in numbers.items()}

    def with_bars(self, whole: Beam) -> "CheckContext":
        """Return a context for a beam with other bars, under the same loads on the same grid.

        `whole` is that beam, with all its bars, steel included. The loads are not analysed again.
        """
        return CheckContext(whole, self.code, self.demands)

    def under(self, demands: Demands) -> "CheckContext":
        """Return a context for the same beam and code, under the moments and shears of other loads.

        `demands` must be on the same grid along the beam. This context is not changed.
        """
        return CheckContext(self.whole, self.code, demands)

    @cached_property
    def distinct_sections(self) -> list[SectionTerms]:
        """Every different section of the beam that has tension bars, in sagging and then in hogging."""
        by_identity = {}
        for bending in BENDINGS:
            for section in self.sections.along(bending):
                if section:
                    by_identity[id(section)] = section
        return list(by_identity.values())

    @cached_property
    def section_numbers(self) -> Indices:
        """The cross-section at each place along the beam, as an index into the list `distinct_sections`.

        There is a row for sagging and one for hogging, and a column for each cell of the grid along the beam.
        The index is -1 where the face in tension has no bars.
        """
        numbers = {id(s): number for number, s in enumerate(self.distinct_sections)}
        by_stretch = [[numbers.get(id(s), -1) for s in self.sections.along(bending)] for bending in BENDINGS]
        return np.array(by_stretch)[:, self.grid.stretch]

    def moment_cause(self, limit_state: str, bending: str, x: float, cell: int | None = None) -> Cause:
        """Return the load combination and the arrangement of loads that give the largest moment at `x`.

        `limit_state` is "strength", "service" or "sustained", and `bending` is "sagging" or "hogging". `x` is
        in mm from the left end. Where it lies between two cells of the grid along the beam, give the index
        `cell` to choose a side.
        """
        if cell is None:
            cell = int(self.grid.locate(x)[0])
        share_of_cell = (x - self.grid.x[cell]) / self.grid.dx[cell]
        return moment_cause(self.demands, limit_state, bending, cell, share_of_cell)

    def section(self, code: Code, layers: tuple[Layer, ...], bending: str) -> SectionTerms:
        """Return the properties of the beam's section with these bars, as `code` takes them.

        `bending` is "sagging" or "hogging", and decides which face is in tension.
        """
        return code.section(Source(self.beam.concrete, self.beam.section, layers, bending))

    def rows(self, layers: tuple[Layer, ...], bending: str) -> list[Row]:
        """Return the rows of those bars that this bending puts in tension, outermost first.

        `bending` is "sagging" or "hogging". A row is the bars that stand side by side at one level. The list
        is empty if that half of the section has no bars.
        """
        key = layers, bending
        rows = self._rows.get(key)
        if rows is None:
            section = self.beam.section
            rows = self._rows[key] = rows_of(section, section.tension_layers(layers, bending), bending)
        return rows

    def pieces(self, bending: str) -> list[Piece]:
        """Return the sets of like FRP bars that start and stop together, in one half of the section.

        `bending` is "sagging" for the bottom half, or "hogging" for the top.
        """
        if bending not in self._pieces:
            face = set(map(id, self.beam.section.tension_layers(self.beam.layers, bending)))
            self._pieces[bending] = [piece for piece in self.cage.pieces if id(piece.counted) in face]
        return self._pieces[bending]

    def of_face(self, layers: tuple[Layer, ...], bending: str) -> tuple[Layer, ...]:
        """Return the layers that count as the tension face's, in the rules on cut-offs and laps.

        In a circle that is all the layers, because a ring stops or laps as a whole. `bending` picks the face:
        "sagging" for the bottom, or "hogging" for the top.
        """
        section = self.beam.section
        if section.is_circle:
            return layers
        return section.tension_layers(layers, bending)

    def factored_moment(self, bending: str, x: float) -> float:
        """Return the factored envelope's sagging or hogging moment at `x`, in N·mm.

        `bending` is "sagging" or "hogging", and the moment is positive if it bends the beam that way. `x` is
        in mm from the left end. Where the envelope jumps, the larger side is taken.
        """
        known = self.load_cache(_FactoredMoments)
        moment = known.get((bending, x))
        if moment is None:
            demands = self.demands
            if demands.is_idle(bending, x):
                return 0.0
            both_sides = np.array([max(x - 1e-7, 0), min(x + 1e-7, self.beam.length)])
            moment = float(demands.moment(SIGN[bending], *demands.grid.locate(both_sides)).max())
            known[bending, x] = moment
        return moment

    def layers_beside(self, x: float, side: float) -> tuple[Layer, ...]:
        """Return the counted bars just to the left (`side` is -1) or to the right (1) of `x`.

        `x` is in mm from the left end. Counted bars are those that give strength: steel is left out, and a
        lap counts once.
        """
        return self.beam.layers_at(min(max(x + side * 1e-4, 0), self.beam.length))


def utilisation(outcome: Outcome) -> float:
    """Return a check's demand over its capacity; infinity if it could not be made, or nothing resists."""
    if outcome.demand is None:
        return math.inf
    capacity = float(value_of(outcome.capacity))
    if not capacity > 0:  # written so, to catch NaN too
        return math.inf
    ratio = float(value_of(outcome.demand)) / capacity
    if math.isnan(ratio):
        return math.inf
    return ratio


@overload
def passes(ratio: float) -> bool: ...
@overload
def passes(ratio: Array) -> Mask: ...
@overload
def passes(ratio: Value) -> Condition: ...
def passes(ratio: Value) -> Condition:
    """Say whether a utilisation, or each in an array, is at most 1, allowing for rounding error."""
    return ratio <= 1 + 1e-9


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def governing(context: CheckContext, checks: Iterable[PendingCheck]) -> list[Finding]:
    """Run pending checks, and return the worst finding for each check id and direction of bending.

    Of findings that are equal but for rounding error, the first is kept. A finding is a check's outcome, with
    its place and its demand over its capacity.
    """
    worst: dict[tuple[str, str | None], Finding] = {}
    for check in checks:
        for position, outcome in enumerate(check.run(context.code)):
            key = outcome.id, check.bending
            ratio = utilisation(outcome)
            known = worst.get(key)
            if not known or (outcome.is_hopeless, ratio / (1 + 1e-9)) > known.severity:
                worst[key] = Finding(check, position, outcome, ratio)
    return list(worst.values())


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def failures(context: CheckContext, checks: Iterable[PendingCheck]) -> list[Outcome]:
    """Run pending checks, and return every outcome that fails or could not be made."""
    failed = []
    for check in checks:
        for outcome in check.run(context.code):
            if not passes(utilisation(outcome)):
                failed.append(outcome)
    return failed
