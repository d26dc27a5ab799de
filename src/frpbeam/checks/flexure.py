"""Checks on the tension bars of each stretch: strength, minimum, cracking and sustained stress."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE, STRENGTH, SUSTAINED
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.fatigue import fatigue_stresses, under_fatigue_load
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.model.bars import Layer
from frpbeam.model.conventions import FACE
from frpbeam.model.result import Mask


class SectionRule(NamedTuple):
    """Checks on a section under one limit state's moment. `run` is as for `check_at_peak`.

    They apply wherever one of `stretched_by` puts the face in tension.
    """

    context: CheckContext
    limit_state: str
    run: Callable[..., Iterable[Outcome]]
    stretched_by: tuple[str, ...]


def section_rules(context: CheckContext) -> Iterator[SectionRule]:
    """The file's own combinations may leave a face in tension only in service."""
    yield SectionRule(context, STRENGTH, _strength, (STRENGTH,))
    yield SectionRule(context, SERVICE, _service, (STRENGTH, SERVICE))
    yield SectionRule(context, SUSTAINED, _sustained, (STRENGTH, SERVICE))
    if context.code.fatigue_combinations:
        yield SectionRule(under_fatigue_load(context), SERVICE, fatigue_stresses, (STRENGTH,))


def bending_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    for own, limit_state, run, stretched_by in section_rules(context):
        for layers, cells in stretched_zones(own, bending, span, stretched_by):
            if limit_state == STRENGTH or context.beam.section.tension_layers(layers, bending):
                yield check_at_peak(own, layers, cells, bending, limit_state, run)


def stretched_zones(
    context: CheckContext, bending: str, span: int | None, limit_states: tuple[str, ...] = (STRENGTH,)
) -> Iterator[tuple[tuple[Layer, ...], Mask]]:
    """Each set of bars whose face is somewhere in tension, with its cells."""
    moment = reduce(np.maximum, (context.demands.peaks[state][bending].moment for state in limit_states))
    is_stretched = moment > context.demands.negligible
    for layers, cells in context.zones.items():
        cells = cells if span is None else cells & (context.grid.span == span)
        if (cells & is_stretched).any():
            yield layers, cells


def check_at_peak(
    context: CheckContext,
    layers: tuple[Layer, ...],
    cells: Mask,
    bending: str,
    limit_state: str,
    run: Callable[..., Iterable[Outcome]],
) -> PendingCheck:
    """`run` takes the case, the layers, the bending, the largest moment in those cells, and a code."""
    moment, places = context.demands.peaks[limit_state][bending]
    cell = first_of_largest(np.where(cells & context.grid.is_clear, moment, -np.inf))
    at, run = float(places[cell]), partial(run, context, layers, bending, max(moment[cell], 0.0))
    return PendingCheck(at, bending, run, partial(context.moment_cause, limit_state, bending, at, cell))


def _strength(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    if not (rows := context.rows(layers, bending)):
        yield Outcome(
            "flexure", Mu, 0.0, "moment", f"the {FACE[bending]} face is in tension here with no bars"
        )
        return
    s = context.section(code, layers, bending)
    yield Outcome("flexure", Mu, code.resistance(s), "moment")
    yield from code.strength_rules(s, Mu, rows[0])


def _service(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    if moment > context.demands.negligible:
        Ms = code.name("M_s", moment, "moment", "Service moment, from the envelope")
        yield from code.service_rules(
            context.section(code, layers, bending), Ms, context.rows(layers, bending)[0]
        )


def _sustained(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    M = code.name("M_sus", moment, "moment", "Moment under the sustained load")
    s = context.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.sustained_rule(s, M, layer)
    yield from code.sustained_concrete_rules(s, M)
