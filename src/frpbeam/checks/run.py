"""Prepares a beam for a design code, says whether the code covers it, and lists every check on it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import LOAD_CASES
from frpbeam.actions.demands import Demands
from frpbeam.checks.anchorage import anchorage_checks
from frpbeam.checks.context import CheckContext, PendingCheck, not_made, without_steel
from frpbeam.checks.cover import layout_checks
from frpbeam.checks.cut_offs import cut_off_checks
from frpbeam.checks.deep_regions import light_shear
from frpbeam.checks.deflection import deflection_checks
from frpbeam.checks.embedment import embedment_checks
from frpbeam.checks.flexure import bending_checks, stretched_zones
from frpbeam.checks.secondary_bars import flange_bar_checks, flange_checks, side_bar_checks, transverse_checks
from frpbeam.checks.shape_scope import shape_problems
from frpbeam.checks.shear import shear_checks
from frpbeam.checks.spacing import fit_checks
from frpbeam.checks.splices import splice_checks
from frpbeam.checks.support_bars import support_bar_checks
from frpbeam.codes.base import Code, Outcome, find_code
from frpbeam.methods.section_terms import Source, gross_terms
from frpbeam.methods.terms import untraced
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SAGGING
from frpbeam.model.errors import InputError, Problem, refuse
from frpbeam.reinforcement.cage import cage_of

_WIDEST_SUPPORT = 0.2 + 1e-9  # of a span; the face then keeps about two thirds of a rigid support's moment


def prepare_context(beam: Beam, code_id: str | None) -> CheckContext:
    """Return the context for checking a beam under a code; with no `code_id`, under its file's code.

    Raises `InputError` if the code cannot be applied at all, or if no load bends the beam. The context holds
    the beam, the code, and the moments and shears under the code's load combinations.
    """
    code = find_code(code_id or beam.file.code)(beam, untraced, beam.is_slab)
    beam = code.with_defaults(beam)
    counted = without_steel(beam)
    problems = [*shape_problems(beam, code), *code.out_of_scope(counted)]
    if not counted.layers:
        problems.append(
            Problem("bars", f"are all steel, and {code.id} is for FRP; use `frpbeam analyse` instead")
        )
    if problems:
        raise InputError(problems)
    demands = demands_of(beam, code, stiffness_factors(beam, code))
    if not any(map(demands.bends, BENDINGS)):
        if unnamed := demands.plan.unnamed:
            raise refuse("check.combinations", f"give no factor on {' or '.join(unnamed)}; add one")
        raise refuse("loads", "do not bend the beam, so there is nothing to check; add a load in a span")
    return CheckContext(beam, code, demands)


def gross_rigidity(code: Code) -> float:
    """Return Ec Ig, the flexural rigidity of the uncracked concrete section, in N·mm²."""
    return float(code.concrete.modulus * gross_terms(code.geometry, SAGGING, 1.0)[2])


def demands_of(beam: Beam, code: Code, factors: tuple[float, ...]) -> Demands:
    """Return the moments and shears of a beam under a code's load combinations.

    The beam is analysed once for each of `factors`, which multiply its rigidity Ec Ig.
    """
    flexibilities = [1 / (factor * gross_rigidity(code)) for factor in factors]
    return Demands(cage_of(code.with_defaults(beam)).counted, code.combinations, flexibilities)


def stiffness_factors(beam: Beam, code: Code) -> tuple[float, ...]:
    """Return the factors on Ec Ig with which the beam is analysed: the file's own, if it gives one.

    Otherwise, by our own rule, a beam on springs is analysed both uncracked and with its least Icr/Ig.
    Settlement alone is worst on the stiffest beam, so any other beam is only analysed uncracked.
    """
    given = beam.file.check.stiffness_factor
    if given:
        return (given,)
    if not beam.has_springs:
        return (1.0,)
    cracked_ratios = []
    for layers in without_steel(cage_of(beam).counted).bar_sets:
        for bending in BENDINGS:
            if beam.section.tension_layers(layers, bending):
                section = code.section(Source(beam.concrete, beam.section, layers, bending))
                cracked_ratios.append(float(section.Icr / section.Ig))
    return 1.0, min(cracked_ratios)


class ScopeFault(NamedTuple):
    """One reason why a code's rules do not cover a member. `id` is for programs, and `reason` for people."""

    id: str
    reason: str


def scope_checks(context: CheckContext) -> Iterator[PendingCheck]:
    """Yield the checks that appear only when they fail: `scope`, and `concrete-strength`.

    The first is a check that is not made, with every reason why the code does not cover the member.
    """
    reasons = [fault.reason for fault in scope_faults(context)]
    if _has_a_bare_web(context):
        reasons.append("the outer row in tension has fewer bars than there are webs; give each web a bar")
    if reasons:
        yield not_made("scope", "; ".join(reasons))
    if context.beam.concrete.fc < context.code.least_concrete_strength() * (1 - 1e-9):
        yield PendingCheck(0.0, None, _weak_concrete)


def scope_faults(context: CheckContext) -> Iterator[ScopeFault]:
    """Yield each reason why the code does not cover the member, whatever its bars are."""
    if context.beam.is_deep:
        yield ScopeFault(
            "deep-beam",
            "a clear span of four heights or less is a deep beam, which needs a strut-and-tie model",
        )
    elif _has_a_deep_overhang(context):
        yield ScopeFault(
            "deep-overhang",
            "a loaded overhang of two heights or less is deep, and needs a strut-and-tie model",
        )
    if context.beam.widest_support_share > _WIDEST_SUPPORT:
        yield ScopeFault(
            "wide-support",
            "a support that takes moment is wider than a fifth of a span, so the moment at its face would be "
            'far too low; check each clear span with a "fixed" end there',
        )
    yield from _concrete_scope_faults(context.beam, context.code)
    if unnamed := context.demands.plan.unnamed:
        nouns = " or ".join(LOAD_CASES[name].noun for name in unnamed)
        yield ScopeFault("unfactored-load", f"no combination that was given has a factor on the {nouns}")


def concrete_faults(beam: Beam, code: Code) -> Iterator[str]:
    """Yield each reason, in words, why the code does not cover the concrete: too light, or too strong."""
    return (fault.reason for fault in _concrete_scope_faults(beam, code))


def _concrete_scope_faults(beam: Beam, code: Code) -> Iterator[ScopeFault]:
    if beam.is_lightweight:
        yield ScopeFault("lightweight", "lightweight concrete needs factors that are not applied here")
    if beam.concrete.fc > code.strongest_concrete:
        yield ScopeFault(
            "strong-concrete", f"the code's stress block stops at {code.strongest_concrete:g} MPa"
        )


def _weak_concrete(code: Code) -> list[Outcome]:
    least = code.name("f_c,min", code.least_concrete_strength(), "stress", "Least concrete strength")
    return [Outcome("concrete-strength", least, code.concrete.fc, "stress")]


def _has_a_bare_web(context: CheckContext) -> bool:
    """Say whether, in a section with several webs, an outer row in tension leaves some web with no bar."""
    if context.beam.section.webs <= 1:
        return False
    for bending in BENDINGS:
        for layers, _ in stretched_zones(context, bending, None):
            rows = context.rows(layers, bending)
            if rows and rows[0].has_a_bare_band:
                return True
    return False


def _has_a_deep_overhang(context: CheckContext) -> bool:
    """Say whether an overhang of two heights or less carries more than a light shear.

    By our own rule, a short projection that carries less is no structural member.
    """
    beam = context.beam
    cell_ends = np.array([0.0, 1.0])
    for span, length in enumerate(beam.clear_spans):
        if beam.is_overhang(span) and length <= 2 * beam.section.height:
            cells = np.arange(*context.grid.faces[span])[:, None]
            shear = max(context.demands.shear(sign, cells, cell_ends).max() for sign in (1, -1))
            if shear > light_shear(beam):
                return True
    return False


def face_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks that depend on the bars of one face: the bottom for sagging, the top for hogging.

    With `span`, counted from 0, only the checks within that span are yielded. They cover flexure, cracking,
    stress, development, laps, cut-offs and embedment, but not shear strength or deflection.
    """
    if span is None:
        yield from layout_checks(context, bending)
    yield from bending_checks(context, bending, span)
    if not context.demands.bends(bending):
        return
    yield from anchorage_checks(context, bending, span)
    yield from splice_checks(context, bending, span)
    yield from cut_off_checks(context, bending, span)
    yield from embedment_checks(context, bending, span)
    if context.beam.side_bars:
        yield from side_bar_checks(context, bending, span)
    if bending == SAGGING:
        yield from support_bar_checks(context, span)
    if context.beam.section.tension_flange(bending).thickness:
        yield from flange_checks(context, span, bending)
        yield from flange_bar_checks(context, span, bending)


def all_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield every check on the whole beam or, with `span`, those within that span, counted from 0.

    Each is pending: it is worked out only when its `run` is called.
    """
    if span is None:
        yield from scope_checks(context)
        yield from transverse_checks(context)
    for bending in BENDINGS:
        yield from face_checks(context, bending, span)
    yield from shear_checks(context, span)
    yield from deflection_checks(context, span)
    yield from fit_checks(context, span)
