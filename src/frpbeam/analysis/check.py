"""`check_beam` and `compare_codes`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from frpbeam.actions.causes import Cause
from frpbeam.actions.reactions import Reaction, reactions_of
from frpbeam.analysis.member.joints import with_open_joints
from frpbeam.checks.context import CheckContext, Finding, governing, passes
from frpbeam.checks.envelopes import Envelopes, envelopes_of
from frpbeam.checks.notices import cautions_of
from frpbeam.checks.requirements import Requirement, requirements_of, settings_of
from frpbeam.checks.run import all_checks, prepare_context
from frpbeam.checks.shape_scope import never_checked_in
from frpbeam.codes.base import CODES, Code
from frpbeam.codes.clause import STATUSES, Rule
from frpbeam.codes.kinds import CheckKind
from frpbeam.methods.terms import Term, given, steps
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import InputError, refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import FrozenDict, Result

TITLES = {id: kind.title for code in CODES.values() for id, kind in code.kinds().items()}


@dataclass(frozen=True)
class SpanCheck(Result):
    """At its governing place. If it could not be made, `passed` and the numbers are None.

    `utilisation` is None too where nothing resists. `combination` is None if no load bears on the check.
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
        return Cause() if self._kind.needs_no_load else self._finding.trial.cause()

    @property
    def combination(self) -> str | None:
        return self._cause.combination

    @property
    def pattern(self) -> str:
        """Where the variable loads and the vehicles stand, and which alternatives act."""
        return self._cause.pattern

    @property
    def is_detailing(self) -> bool:
        return self._kind.is_detailing


@dataclass(frozen=True)
class Span(Result):
    """The worst of each check in one span; the first is 1."""

    span: int
    start: float
    end: float
    checks: tuple[SpanCheck, ...]


@dataclass(frozen=True)
class Check(SpanCheck):
    """For the whole beam. `status` is that of its least verified rule."""

    clause: str
    note: str
    _code: Code = field(repr=False, compare=False)  # one that records its arithmetic
    _computed = ("status", "combination", "pattern")

    @cached_property
    def _sides(self) -> tuple[Term, Term] | tuple[()]:
        """Demand and capacity again, this time with their working."""
        with np.errstate(all="ignore"):
            outcome = list(self._finding.trial.run(self._code))[self._finding.position]
        return () if self.passed is None else (outcome.demand, outcome.capacity)

    @cached_property
    def _steps(self) -> tuple[tuple[Term, Rule | None], ...]:
        own = self._code.rule(self.id)
        return tuple(
            (term, self._code.rule_of(term.name) or (None if term.op == "given" else own))
            for term in steps(*self._sides)
        )

    @property
    def status(self) -> str:
        rules = (self._code.rule(self.id), *(rule for _, rule in self._steps if rule))
        return max((rule.status for rule in rules), key=STATUSES.index)


@dataclass(frozen=True, eq=False)
class CodeCheck(ResultWithNotices):
    name: str
    basis: str
    code: str
    title: str
    passed: bool
    checks: tuple[Check, ...]
    settings: Mapping[str, Any]
    never_checked: tuple[str, ...]
    status_note: str
    requirements: tuple[Requirement, ...]
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _context: CheckContext = field(repr=False)
    _computed = ("reactions", "spans", "envelopes")

    @property
    def governing(self) -> Check:
        """The check that is furthest from passing."""
        return max(self.checks, key=_severity)

    @property
    def structural(self) -> Check:
        """The same, leaving out the checks of detailing."""
        return max((check for check in self.checks if not check.is_detailing), key=_severity)

    @property
    def detailing(self) -> Check | None:
        return max((check for check in self.checks if check.is_detailing), key=_severity, default=None)

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        return reactions_of(self._context.demands)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        nodes, code = self._beam.nodes, self._context.code
        return tuple(
            Span(
                span + 1,
                start,
                end,
                tuple(SpanCheck(**_fields(each, code)) for each in self._findings_in(span)),
            )
            for span, (start, end) in enumerate(zip(nodes, nodes[1:]))
        )

    def _findings_in(self, span: int) -> list[Finding]:
        return _in_order(self._context, span)

    @cached_property
    def envelopes(self) -> Envelopes:
        return envelopes_of(self._context)


@dataclass(frozen=True, eq=False)
class CodeComparison(Result):
    """`passed` only if every code applies and is met."""

    passed: bool
    codes: Mapping[str, CodeCheck]
    refused: Mapping[str, str]


def check_beam(beam: Beam, code: str | None = None) -> CodeCheck:
    """Check to a design code; the file's own by default. Strengths are specified or guaranteed values."""
    beam.refuse_axial_force("check")
    beam.require("bars", "beam")
    context = prepare_context(beam, code)
    for bending in BENDINGS:
        if context.demands.bends(bending) and not beam.section.tension_layers(context.beam.layers, bending):
            moment, at = context.demands.factored[bending]
            face, place = FACE[bending], beam.place(at[moment.argmax()])
            raise refuse(
                "bars",
                f"the {face} face is in tension at {place} but has no FRP bars; "
                f'add some with face = "{face}"',
            )
    if (opened := with_open_joints(beam, partial(_is_stretched, context))) is not beam:
        return replace(check_beam(opened, code), _beam=beam)
    traced = type(context.code)(beam, given, context.code.is_slab)
    checks = tuple(
        Check(
            **_fields(each, traced),
            clause=traced.rule(each.outcome.id).clause,
            note=each.outcome.note,
            _code=traced,
        )
        for each in _in_order(context)
    )
    requirements = tuple(requirements_of(context))
    not_made = [
        Notice("check-not-made", f"{c.title} was not checked, so the beam does not pass: {c.note}.")
        for c in checks
        if c.passed is None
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
        notices=(*not_made, *cautions_of(context, requirements), *beam.notices_for_results),
        _beam=beam,
        _context=context,
    )


def compare_codes(beam: Beam) -> CodeComparison:
    """Check to every code. One that does not cover the beam is listed under `refused`, with the reason."""
    results, errors = {}, {}
    for id in sorted(CODES):
        try:
            results[id] = check_beam(beam, id)
        except InputError as error:
            errors[id] = error
    if not results:
        raise next(iter(errors.values()))
    passed = not errors and all(result.passed for result in results.values())
    return CodeComparison(
        passed, FrozenDict(results), FrozenDict({id: str(error) for id, error in errors.items()})
    )


def _is_stretched(context: CheckContext, x: float, bending: str) -> bool:
    return context.factored_moment(bending, x) > context.demands.negligible


def _severity(check: Check) -> float:
    return math.inf if check.utilisation is None else check.utilisation


def _in_order(context: CheckContext, span: int | None = None) -> list[Finding]:
    order = list(context.code.kinds())
    return sorted(
        governing(context, all_checks(context, span)), key=lambda found: order.index(found.outcome.id)
    )


def _fields(finding: Finding, code: Code) -> dict[str, Any]:
    """Those of a `SpanCheck`."""
    id, demand, capacity, kind, *_ = finding.outcome
    ratio, made = finding.utilisation, demand is not None
    return {
        "id": id,
        "title": code.kinds()[id].title,
        "bending": finding.trial.bending,
        "at": finding.trial.at,
        "quantity": kind,
        "demand": float(demand) if made else None,
        "capacity": float(capacity) if made else None,
        "utilisation": ratio if math.isfinite(ratio) else None,
        "passed": passes(ratio) if made else None,
        "_finding": finding,
        "_kind": code.kinds()[id],
    }
