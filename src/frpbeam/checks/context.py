"""A beam, a code and the demands, and the search for where each check governs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.causes import Cause, moment_cause
from frpbeam.actions.demands import Demands
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.loaded_beam import Sections
from frpbeam.methods.section_terms import SectionTerms, Source
from frpbeam.methods.terms import value_of
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Indices, Mask
from frpbeam.reinforcement.bar import Piece
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.rows import Row, rows_of


class PendingCheck(NamedTuple):
    """Some checks at one place. `run` takes a code that either records its arithmetic or does not.

    `cause` says, when asked, which loads give the demand.
    """

    at: float
    bending: str | None
    run: Callable[[Code], Iterable[Outcome]]
    cause: Callable[[], Cause] = Cause


class Finding(NamedTuple):
    trial: PendingCheck
    position: int  # among the trial's outcomes
    outcome: Outcome
    utilisation: float

    @property
    def severity(self) -> tuple[bool, float]:
        return self.outcome.is_hopeless, self.utilisation


def not_made(id: str, reason: str) -> PendingCheck:
    return PendingCheck(0.0, None, partial(_unmade, id, reason))


def _unmade(id: str, reason: str, code: Code) -> list[Outcome]:
    return [Outcome(id, None, None, "ratio", reason)]


def without_steel(beam: Beam) -> Beam:
    if "steel" not in beam.fibres:
        return beam
    layers = tuple(layer for layer in beam.layers if not layer.material.is_steel)
    return replace(beam, layers=layers, stirrups=tuple(s for s in beam.stirrups if not s.material.is_steel))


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
        self.movements: list[Any] | None = None  # kept by `deflection`
        self.memo: dict[Any, Any] = {}  # for what several checks derive from the bars
        self._rows: dict[tuple[tuple[Layer, ...], str], list[Row]] = {}

    @cached_property
    def grid(self) -> Grid:
        return self.demands.grid.with_bars_of(self.beam, self.cage.counted)

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.grid, self.code.section)

    @property
    def stretches(self) -> list[tuple[tuple[Layer, ...], Stirrups | None]]:
        return self.sections.stretches

    @cached_property
    def zones(self) -> dict[tuple[Layer, ...], Mask]:
        """Each set of bars, with a mask on the cells."""
        numbers: dict[tuple[Layer, ...], int] = {}
        zone = np.array([numbers.setdefault(layers, len(numbers)) for layers in self.sections.layers])
        return {layers: zone[self.grid.stretch] == number for layers, number in numbers.items()}

    def with_bars(self, whole: Beam) -> "CheckContext":
        """Other bars, under the same loads on the same grid."""
        return CheckContext(whole, self.code, self.demands)

    def under(self, demands: Demands) -> "CheckContext":
        """The same bars, under other loads on the same grid."""
        return CheckContext(self.whole, self.code, demands)

    @cached_property
    def distinct_sections(self) -> list[SectionTerms]:
        return list({id(s): s for bending in BENDINGS for s in self.sections.along(bending) if s}.values())

    @cached_property
    def section_numbers(self) -> Indices:
        """By bending and cell, an index into `distinct_sections`; -1 where that face has no bars."""
        numbers = {id(s): number for number, s in enumerate(self.distinct_sections)}
        by_stretch = [[numbers.get(id(s), -1) for s in self.sections.along(bending)] for bending in BENDINGS]
        return np.array(by_stretch)[:, self.grid.stretch]

    def moment_cause(self, limit_state: str, bending: str, x: float, cell: int | None = None) -> Cause:
        cell = int(self.grid.locate(x)[0]) if cell is None else cell
        return moment_cause(
            self.demands, limit_state, bending, cell, (x - self.grid.x[cell]) / self.grid.dx[cell]
        )

    def section(self, code: Code, layers: tuple[Layer, ...], bending: str) -> SectionTerms:
        return code.section(Source(self.beam.concrete, self.beam.section, layers, bending))

    def rows(self, layers: tuple[Layer, ...], bending: str) -> list[Row]:
        """The rows in tension, outermost first."""
        if (rows := self._rows.get(key := (layers, bending))) is None:
            rows = rows_of(self.beam.section, self.beam.section.tension_layers(layers, bending), bending)
            self._rows[key] = rows
        return rows

    def pieces(self, bending: str) -> list[Piece]:
        """Return the pieces of FRP in the half of the section that this bending stretches."""
        if (key := ("pieces", bending)) not in self.memo:
            face = set(map(id, self.beam.section.tension_layers(self.beam.layers, bending)))
            self.memo[key] = [piece for piece in self.cage.pieces if id(piece.counted) in face]
        return self.memo[key]

    def of_face(self, layers: tuple[Layer, ...], bending: str) -> tuple[Layer, ...]:
        """The bars of which a share may stop or lap. A ring does so as a whole."""
        section = self.beam.section
        return layers if section.is_circle else section.tension_layers(layers, bending)

    def factored_moment(self, bending: str, x: float) -> float:
        """The envelope's; its larger side, where it jumps."""
        demands = self.demands
        if (key := ("moment", bending, x)) not in demands.memo:
            if demands.is_idle(bending, x):
                return 0.0
            places = np.array([max(x - 1e-7, 0), min(x + 1e-7, self.beam.length)])
            demands.memo[key] = float(demands.moment(SIGN[bending], *demands.grid.locate(places)).max())
        return demands.memo[key]

    def layers_beside(self, x: float, side: float) -> tuple[Layer, ...]:
        return self.beam.layers_at(min(max(x + side * 1e-4, 0), self.beam.length))


def utilisation(outcome: Outcome) -> float:
    """Infinite if the check could not be made, or nothing resists."""
    if outcome.demand is None or not (capacity := float(value_of(outcome.capacity))) > 0:
        return math.inf
    ratio = float(value_of(outcome.demand)) / capacity
    return math.inf if math.isnan(ratio) else ratio


def passes(ratio: Any) -> Any:
    """Of a number or an array."""
    return ratio <= 1 + 1e-9


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def governing(context: CheckContext, trials: Iterable[PendingCheck]) -> list[Finding]:
    """The worst place for each check and way of bending."""
    worst: dict[tuple[str, str | None], Finding] = {}
    for trial in trials:
        for index, outcome in enumerate(trial.run(context.code)):
            key, ratio = (outcome.id, trial.bending), utilisation(outcome)
            known = worst.get(key)
            if not known or (outcome.is_hopeless, ratio / (1 + 1e-9)) > known.severity:
                worst[key] = Finding(trial, index, outcome, ratio)
    return list(worst.values())


@np.errstate(all="ignore")  # a branch that is not taken may divide by zero
def failures(context: CheckContext, trials: Iterable[PendingCheck]) -> list[Outcome]:
    return [
        outcome for trial in trials for outcome in trial.run(context.code) if not passes(utilisation(outcome))
    ]
