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

# Works out checks on a section, from a context, the bars, the bending, a moment in N·mm, and a code.
SectionChecks = Callable[[CheckContext, tuple[Layer, ...], str, float, Code], Iterable[Outcome]]


class SectionRule(NamedTuple):
    """The checks on a section under the moment of one limit state.

    They apply wherever one of the limit states in `stretched_by` puts the face in tension.
    """

    context: CheckContext
    limit_state: str
    run: SectionChecks
    stretched_by: tuple[str, ...]


def section_rules(context: CheckContext) -> Iterator[SectionRule]:
    """Yield the rules on a section for strength, service, sustained load and, if the code has it, fatigue.

    The file's own combinations may leave a face in tension only in service, and it is then checked too. Each
    rule holds a function that checks a cross-section's bars under a moment, and names the limit state whose
    moment it takes.
    """
    yield SectionRule(context, STRENGTH, _strength, (STRENGTH,))
    yield SectionRule(context, SERVICE, _service, (STRENGTH, SERVICE))
    yield SectionRule(context, SUSTAINED, _sustained, (STRENGTH, SERVICE))
    if context.code.fatigue_combinations:
        yield SectionRule(under_fatigue_load(context), SERVICE, fatigue_stresses, (STRENGTH,))


def bending_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of strength, least area, cracking and stress, for each set of bars at one face.

    Each set is checked under the largest moment that it meets. A face with no bars is checked for strength
    alone, and fails. `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With
    `span`, counted from 0, only that span is checked.
    """
    for rule in section_rules(context):
        for layers, cells in stretched_zones(rule.context, bending, span, rule.stretched_by):
            if rule.limit_state == STRENGTH or context.beam.section.tension_layers(layers, bending):
                yield check_at_peak(rule.context, layers, cells, bending, rule.limit_state, rule.run)


def stretched_zones(
    context: CheckContext, bending: str, span: int | None, limit_states: tuple[str, ...] = (STRENGTH,)
) -> Iterator[tuple[tuple[Layer, ...], Mask]]:
    """Yield each set of bars that a cross-section has, if one face is in tension anywhere that set occurs.

    With each comes a mask of all the cells of the grid along the beam that hold it, in tension or not.
    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. The tension may come from
    any of `limit_states`. With `span`, counted from 0, only that span's cells count.
    """
    moment = reduce(np.maximum, (context.demands.peaks[state][bending].moment for state in limit_states))
    is_stretched = moment > context.demands.negligible
    for layers, cells in context.zones.items():
        if span is not None:
            cells = cells & (context.grid.span == span)
        if (cells & is_stretched).any():
            yield layers, cells


def check_at_peak(
    context: CheckContext,
    layers: tuple[Layer, ...],
    cells: Mask,
    bending: str,
    limit_state: str,
    run: SectionChecks,
) -> PendingCheck:
    """Return a pending check that applies `run` to these bars, under the largest moment in these cells.

    `cells` is a mask over the cells of the grid along the beam; those inside a support are left out. The
    moment is the "sagging" or "hogging" one, as `bending` says, at the `limit_state`: "strength", "service"
    or "sustained". `run` works out the outcomes for a cross-section, and is not called yet.
    """
    moment, places = context.demands.peaks[limit_state][bending]
    cell = first_of_largest(np.where(cells & context.grid.is_clear, moment, -np.inf))
    at = float(places[cell])
    run_at_peak = partial(run, context, layers, bending, max(moment[cell], 0.0))
    cause = partial(context.moment_cause, limit_state, bending, at, cell)
    return PendingCheck(at, bending, run_at_peak, cause)


def _strength(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    """Yield the check of flexural strength, and the code's other rules under the factored moment."""
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    rows = context.rows(layers, bending)
    if not rows:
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
    """Yield the code's checks of cracking and stress in the outer row, unless the moment is negligible."""
    if moment > context.demands.negligible:
        Ms = code.name("M_s", moment, "moment", "Service moment, from the envelope")
        s = context.section(code, layers, bending)
        outer_row = context.rows(layers, bending)[0]
        yield from code.service_rules(s, Ms, outer_row)


def _sustained(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    """Yield the check of each layer against creep rupture, and any limit on the concrete's stress."""
    M = code.name("M_sus", moment, "moment", "Moment under the sustained load")
    s = context.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.sustained_rule(s, M, layer)
    yield from code.sustained_concrete_rules(s, M)
