"""Checks on the tension bars of each stretch: strength, minimum, cracking and sustained stress."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE, STRENGTH, SUSTAINED
from frpbeam.checks.context import Case, Trial
from frpbeam.checks.fatigue import fatigue_stresses, under_fatigue_load
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.model.bars import Layer
from frpbeam.model.conventions import FACE
from frpbeam.model.result import Mask


class SectionRule(NamedTuple):
    """Checks on a section under one limit state's moment. `run` is as for `trial_at_peak`.

    They apply wherever one of `stretched_by` puts the face in tension.
    """

    case: Case
    limit_state: str
    run: Callable[..., Iterable[Outcome]]
    stretched_by: tuple[str, ...]


def section_rules(case: Case) -> Iterator[SectionRule]:
    """The file's own combinations may leave a face in tension only in service."""
    yield SectionRule(case, STRENGTH, _strength, (STRENGTH,))
    yield SectionRule(case, SERVICE, _service, (STRENGTH, SERVICE))
    yield SectionRule(case, SUSTAINED, _sustained, (STRENGTH, SERVICE))
    if case.code.fatigue_combinations:
        yield SectionRule(under_fatigue_load(case), SERVICE, fatigue_stresses, (STRENGTH,))


def bending_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    for own, limit_state, run, stretched_by in section_rules(case):
        for layers, cells in stretched_zones(own, bending, span, stretched_by):
            if limit_state == STRENGTH or case.beam.section.tension_layers(layers, bending):
                yield trial_at_peak(own, layers, cells, bending, limit_state, run)


def stretched_zones(
    case: Case, bending: str, span: int | None, limit_states: tuple[str, ...] = (STRENGTH,)
) -> Iterator[tuple[tuple[Layer, ...], Mask]]:
    """Each set of bars whose face is somewhere in tension, with its cells."""
    moment = reduce(np.maximum, (case.demands.peaks[state][bending].moment for state in limit_states))
    is_stretched = moment > case.demands.negligible
    for layers, cells in case.zones.items():
        cells = cells if span is None else cells & (case.grid.span == span)
        if (cells & is_stretched).any():
            yield layers, cells


def trial_at_peak(
    case: Case,
    layers: tuple[Layer, ...],
    cells: Mask,
    bending: str,
    limit_state: str,
    run: Callable[..., Iterable[Outcome]],
) -> Trial:
    """`run` takes the case, the layers, the bending, the largest moment in those cells, and a code."""
    moment, places = case.demands.peaks[limit_state][bending]
    cell = first_of_largest(np.where(cells & case.grid.is_clear, moment, -np.inf))
    at, run = float(places[cell]), partial(run, case, layers, bending, max(moment[cell], 0.0))
    return Trial(at, bending, run, partial(case.moment_cause, limit_state, bending, at, cell))


def _strength(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    if not (rows := case.rows(layers, bending)):
        yield Outcome(
            "flexure", Mu, 0.0, "moment", f"the {FACE[bending]} face is in tension here with no bars"
        )
        return
    s = case.section(code, layers, bending)
    yield Outcome("flexure", Mu, code.resistance(s), "moment")
    yield from code.strength_rules(s, Mu, rows[0])


def _service(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    if moment > case.demands.negligible:
        Ms = code.name("M_s", moment, "moment", "Service moment, from the envelope")
        yield from code.service_rules(case.section(code, layers, bending), Ms, case.rows(layers, bending)[0])


def _sustained(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    M = code.name("M_sus", moment, "moment", "Moment under the sustained load")
    s = case.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.sustained_rule(s, M, layer)
    yield from code.sustained_concrete_rules(s, M)
