"""`check_beam` and `compare_codes`, which check a beam to design codes, and their results."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import ClassVar, TypedDict

import numpy as np

from frpbeam.actions.causes import Cause
from frpbeam.actions.reactions import Reaction, reactions_of
from frpbeam.analysis.member.joints import with_open_joints
from frpbeam.checks.context import CheckContext, Finding, governing, passes
from frpbeam.checks.envelopes import Envelopes, envelopes_of
from frpbeam.checks.notices import notices_of_check
from frpbeam.checks.requirements import Requirement, requirements_of, settings_of
from frpbeam.checks.run import all_checks, prepare_context
from frpbeam.checks.shape_scope import never_checked_in
from frpbeam.codes.base import CODES, Code
from frpbeam.codes.clause import STATUSES, Clause
from frpbeam.codes.kinds import CheckKind
from frpbeam.methods.terms import Term, Value, given, steps
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import InputError, refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import FrozenDict, Result

# The title of every check of every code, by id.
TITLES = {id: kind.title for code in CODES.values() for id, kind in code.kinds().items()}


@dataclass(frozen=True)
class SpanCheck(Result):
    """One check at the place where it governs, which is `at` mm from the left end of the beam.

    `demand` and `capacity` are in N, mm and MPa, and `quantity` says what they measure, such as "moment".
    If the check could not be made, they are None, and so are `utilisation` and `passed`. The utilisation
    is also None where nothing resists the demand.
    """

    id: str
    title: str
    bending: str | None
    at: float
    quantity: str
    demand: float | None
    capacity: float | None
    utilisation: float | None
    passed: bool | None
    _finding: Finding = field(repr=False, compare=False)
    _kind: CheckKind = field(repr=False, compare=False)
    _computed: ClassVar[tuple[str, ...]] = ("combination", "pattern")

    @cached_property
    def _cause(self) -> Cause:
        """The loads that give the demand."""
        if self._kind.needs_no_load:
            return Cause()
        return self._finding.pending.cause()

    @property
    def combination(self) -> str | None:
        """The name of the load combination that governs this code check, or None if no load bears on it."""
        return self._cause.combination

    @property
    def pattern(self) -> str:
        """The load pattern that governs this code check, in words; empty if there is nothing to say.

        It tells where the variable loads and the vehicles stand, and which of any alternative loads act.
        """
        return self._cause.pattern

    @property
    def is_detailing(self) -> bool:
        """Whether this code check is of detailing, such as bar spacing, and not of strength or service."""
        return self._kind.is_detailing


@dataclass(frozen=True)
class Span(Result):
    """One span, with each check at its worst within that span. Spans are numbered from 1."""

    span: int
    start: float
    end: float
    checks: tuple[SpanCheck, ...]


@dataclass(frozen=True)
class Check(SpanCheck):
    """One check at the place where it governs in the whole beam, with its clause and any note."""

    clause: str
    note: str
    _code: Code = field(repr=False, compare=False)  # one that records its arithmetic
    _computed = ("status", "combination", "pattern")

    @cached_property
    def _sides(self) -> tuple[Value, Value] | tuple[()]:
        """The demand and the capacity, worked out again with their working; empty for a check not made."""
        with np.errstate(all="ignore"):
            outcome = list(self._finding.pending.run(self._code))[self._finding.position]
        if outcome.demand is None or outcome.capacity is None:
            return ()
        return outcome.demand, outcome.capacity

    @property
    def _clause(self) -> Clause:
        """The check's own clause, with the status of that clause alone."""
        return self._code.clause_of_check(self.id)

    @cached_property
    def _steps(self) -> tuple[tuple[Term, Clause | None], ...]:
        """Each named step of the working, with its clause. A plain input has no clause."""
        return tuple((step, self._code.clause_of_step(step, self._clause)) for step in steps(*self._sides))

    @property
    def status(self) -> str:
        """How trustworthy our source is for the rules behind this code check; not whether the check passes.

        From best to worst it is "standard" (seen in the standard's text), "secondary", "related", "derived",
        "unchecked" or "doubtful". The worst is taken among the check's own clause and those of the steps of
        its calculation.
        """
        statuses = [clause.status for _, clause in self._steps if clause]
        return max([self._clause.status, *statuses], key=STATUSES.index)


@dataclass(frozen=True, eq=False)
class CodeCheck(ResultWithNotices):
    """The result of `check_beam`: the verdict of one design code on one beam, with every check behind it.

    `passed` is true only if every check was made and met. `requirements` are what the code asks for and
    the file does not show, and `never_checked` lists what is left to the engineer.
    """

    name: str
    basis: str
    code: str
    title: str
    passed: bool
    checks: tuple[Check, ...]
    settings: Mapping[str, object]
    never_checked: tuple[str, ...]
    status_note: str
    requirements: tuple[Requirement, ...]
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _context: CheckContext = field(repr=False)
    _computed = ("reactions", "spans", "envelopes")

    @property
    def governing(self) -> Check:
        """The beam's code check with the highest utilisation, which is demand over capacity.

        A check that could not be made, or in which nothing resists the demand, counts as the highest.
        """
        return max(self.checks, key=_severity)

    @property
    def structural(self) -> Check:
        """The check of strength or service with the highest demand over capacity; detailing is left out.

        A check that could not be made, or in which nothing resists the demand, counts as the highest.
        """
        return max((check for check in self.checks if not check.is_detailing), key=_severity)

    @property
    def detailing(self) -> Check | None:
        """The check of detailing with the highest demand over capacity, or None if there is no such check.

        Detailing is how the bars are arranged, such as their spacing and development length. A check that
        could not be made, or in which nothing resists the demand, counts as the highest.
        """
        return max((check for check in self.checks if check.is_detailing), key=_severity, default=None)

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        """The service and factored reactions of each support, from left to right, in N and mm."""
        return reactions_of(self._context.demands)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """Each span of the beam from left to right, with each code check at its worst place in that span."""
        spans = []
        for index, (start, end) in enumerate(pairwise(self._beam.nodes)):
            findings = _governing_findings(self._context, index)
            checks = tuple(SpanCheck(**_fields(finding, self._context.code)) for finding in findings)
            spans.append(Span(index + 1, start, end, checks))
        return tuple(spans)

    @cached_property
    def envelopes(self) -> Envelopes:
        """The envelopes of factored moment and shear along the beam, with the design strengths beside them.

        The service deflections that govern their checks are given too. Units are N and mm.
        """
        return envelopes_of(self._context)


@dataclass(frozen=True, eq=False)
class CodeComparison(Result):
    """The result of `compare_codes`: one beam's checks under every code, by the code's id.

    `refused` gives the reason for each code that does not cover the beam. `passed` is true only if every
    code applies and is met.
    """

    passed: bool
    codes: Mapping[str, CodeCheck]
    refused: Mapping[str, str]


def check_beam(beam: Beam, code: str | None = None) -> CodeCheck:
    """Check a beam to a design code, and return the verdict with every check.

    `code` is an id such as "aci-440.11-22", and is the file's own by default. The file's strengths are taken
    as specified or guaranteed values. An `InputError` is raised if the code does not cover the beam.
    """
    beam.refuse_axial_force("check")
    beam.require("bars", "beam")
    context = prepare_context(beam, code)
    _require_tension_bars(beam, context)
    opened = with_open_joints(beam, partial(_is_stretched, context))
    if opened is not beam:
        return replace(check_beam(opened, code), _beam=beam)
    traced = type(context.code)(beam, given, context.code.is_slab)
    checks = tuple(_check(finding, traced) for finding in _governing_findings(context))
    requirements = tuple(requirements_of(context))
    not_made = [
        Notice("check-not-made", f"{check.title} was not checked, so the beam does not pass: {check.note}.")
        for check in checks
        if check.passed is None
    ]
    return CodeCheck(
        name=beam.name,
        basis=FACTORED,
        code=traced.id,
        title=traced.title,
        passed=all(check.passed for check in checks),
        checks=checks,
        settings=settings_of(context),
        never_checked=(*traced.never_checked, *never_checked_in(beam.section)),
        status_note=traced.status_note,
        requirements=requirements,
        notices=(*not_made, *notices_of_check(context, requirements), *beam.notices_for_results),
        _beam=beam,
        _context=context,
    )


def compare_codes(beam: Beam) -> CodeComparison:
    """Check a beam to every code, and return all the results.

    A code that does not cover the beam is listed under `refused`, with the reason. If no code covers it,
    the first code's `InputError` is raised.
    """
    results, errors = {}, {}
    for id in sorted(CODES):
        try:
            results[id] = check_beam(beam, id)
        except InputError as error:
            errors[id] = error
    if not results:
        raise next(iter(errors.values()))
    passed = not errors and all(result.passed for result in results.values())
    reasons = {id: str(error) for id, error in errors.items()}
    return CodeComparison(passed, FrozenDict(results), FrozenDict(reasons))


def _require_tension_bars(beam: Beam, context: CheckContext) -> None:
    """Refuse a beam that has no FRP bars at all on a face that its loads stretch."""
    for bending in BENDINGS:
        if context.demands.bends(bending) and not beam.section.tension_layers(context.beam.layers, bending):
            moments, places = context.demands.factored[bending]
            face = FACE[bending]
            place = beam.place(places[moments.argmax()])
            raise refuse(
                "bars",
                f"the {face} face is in tension at {place} but has no FRP bars; "
                f'add some with face = "{face}"',
            )


def _is_stretched(context: CheckContext, x: float, bending: str) -> bool:
    """Say whether the factored loads bend the beam this way at a place."""
    return context.factored_moment(bending, x) > context.demands.negligible


def _severity(check: Check) -> float:
    """Return the utilisation, or infinity if the check was not made or nothing resists."""
    return math.inf if check.utilisation is None else check.utilisation


def _governing_findings(context: CheckContext, span: int | None = None) -> list[Finding]:
    """Return the worst finding of each check, in the order of a report: in one span, or in the whole beam."""
    order = list(context.code.kinds())
    findings = governing(context, all_checks(context, span))
    return sorted(findings, key=lambda finding: order.index(finding.outcome.id))


def _check(finding: Finding, traced: Code) -> Check:
    """Return a finding as a `Check`. `traced` is the code that will record its working."""
    clause = traced.clause_of_check(finding.outcome.id)
    return Check(**_fields(finding, traced), clause=clause.clause, note=finding.outcome.note, _code=traced)


class _SpanCheckFields(TypedDict):
    """The fields of a `SpanCheck`, which a `Check` has too."""

    id: str
    title: str
    bending: str | None
    at: float
    quantity: str
    demand: float | None
    capacity: float | None
    utilisation: float | None
    passed: bool | None
    _finding: Finding
    _kind: CheckKind


def _fields(finding: Finding, code: Code) -> _SpanCheckFields:
    """Return the fields of a `SpanCheck` for a finding."""
    outcome = finding.outcome
    kind = code.kinds()[outcome.id]
    demand = capacity = passed = None
    if outcome.demand is not None and outcome.capacity is not None:
        demand = float(outcome.demand)
        capacity = float(outcome.capacity)
        passed = passes(finding.utilisation)
    return _SpanCheckFields(
        id=outcome.id,
        title=kind.title,
        bending=finding.pending.bending,
        at=finding.pending.at,
        quantity=outcome.kind,
        demand=demand,
        capacity=capacity,
        utilisation=finding.utilisation if math.isfinite(finding.utilisation) else None,
        passed=passed,
        _finding=finding,
        _kind=kind,
    )
