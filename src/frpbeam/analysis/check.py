"""`check_beam` and `compare_codes`."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..codes.bending_checks import bending_trials
from ..codes.case import Case, Finding, Trial, governing, not_made, passes, without_steel
from ..codes.deflection_checks import deflection_trials
from ..codes.demands import Demands
from ..codes.detailing_checks import GENERAL_RULES, anchorage_trials, fit_trials
from ..codes.envelopes import Envelopes, envelopes_of
from ..codes.layout import rows_of
from ..codes.shear_checks import shear_trials
from ..codes.standard import CODES, STATUS_NOTE, STATUSES, Code, Rule, find_code
from ..methods.terms import Term, given, steps, untraced
from ..model.beam import BENDINGS, FACE, FACTORED, Beam
from ..model.errors import InputError, Problem, refuse
from ..model.result import FrozenDict, Result

TITLES = {
    "scope": "Scope of the code",
    "flexure": "Flexure",
    "failure-mode": "Failure mode",
    "minimum-reinforcement": "Minimum reinforcement",
    "slab-minimum": "Slab minimum",
    "slab-spacing": "Slab bar spacing",
    "shear": "Shear",
    "shear-limit": "Shear upper limit",
    "stirrup-minimum": "Minimum stirrups",
    "stirrup-spacing": "Stirrup spacing",
    "stirrup-bend": "Stirrup bend",
    "deflection-live": "Live deflection",
    "deflection-long-term": "Long-term deflection",
    "crack-control": "Crack control",
    "crack-cover": "Cover for crack control",
    "service-stress": "Service stress",
    "sustained-stress": "Sustained stress",
    "development": "Development length",
    "bar-extension": "Bar extension",
    "end-anchorage": "End anchorage",
    "bar-fit": "Bars fit",
    "layer-gap": "Gap between layers",
}
NEVER_CHECKED = (
    "torsion",
    "fire",
    "fatigue",
    "seismic design",
    "vibration",
    "lateral stability",
    "bearing and anchorage within supports",
    "cover for durability",
    "transverse bars of slabs and flanges",
)
_LIGHTWEIGHT = 21e-6


@dataclass(frozen=True)
class Check(Result):
    """At its governing place. If it could not be made, `passed` and the numbers are None.

    `utilisation` is None too where nothing resists. `status` is that of its least verified rule.
    """

    id: str
    title: str
    bending: str | None
    clause: str
    at: float
    quantity: str
    demand: float | None
    capacity: float | None
    utilisation: float | None
    passed: bool | None
    note: str
    _finding: Finding = field(repr=False, compare=False)
    _code: Code = field(repr=False, compare=False)  # one that records its arithmetic
    _computed = ("status",)

    @cached_property
    def _sides(self) -> tuple[Term, Term] | tuple[()]:
        """Demand and capacity again, this time with their working."""
        with np.errstate(all="ignore"):
            outcome = list(self._finding.trial.run(self._code))[self._finding.position]
        return () if self.passed is None else (outcome.demand, outcome.capacity)

    @cached_property
    def _steps(self) -> tuple[tuple[Term, Rule | None], ...]:
        own = _rule(self._code, self.id)
        return tuple(
            (term, self._code.rule_of(term.name) or (None if term.op == "given" else own))
            for term in steps(*self._sides)
        )

    @property
    def status(self) -> str:
        rules = (_rule(self._code, self.id), *(rule for _, rule in self._steps if rule))
        return max((rule.status for rule in rules), key=STATUSES.index)


@dataclass(frozen=True, eq=False)
class CodeCheck(Result):
    name: str
    basis: str
    code: str
    title: str
    passed: bool
    checks: tuple[Check, ...]
    settings: Mapping[str, Any]
    never_checked: tuple[str, ...]
    status_note: str
    warnings: tuple[str, ...]
    _beam: Beam = field(repr=False)
    _case: Case = field(repr=False)
    _computed = ("envelopes",)

    @property
    def governing(self) -> Check:
        """The check that is furthest from passing."""
        return max(
            self.checks, key=lambda check: math.inf if check.utilisation is None else check.utilisation
        )

    @cached_property
    def envelopes(self) -> Envelopes:
        return envelopes_of(self._case)


@dataclass(frozen=True, eq=False)
class CodeComparison(Result):
    """`passed` only if every code applies and is met."""

    passed: bool
    codes: Mapping[str, CodeCheck]
    refused: Mapping[str, str]


def check_beam(beam: Beam, code: str | None = None) -> CodeCheck:
    """Check to a design code; the file's own by default. Strengths are specified or guaranteed values."""
    beam.require("bars", "beam")
    case = prepare_case(beam, code)
    for bending in BENDINGS:
        if case.demands.bends(bending) and not beam.section.tension_layers(case.beam.layers, bending):
            moment, at = case.demands.factored[bending]
            face, place = FACE[bending], beam.place(at[moment.argmax()])
            raise refuse(
                "bars",
                f"the {face} face is in tension at {place} but has no FRP bars; "
                f'add some with face = "{face}"',
            )
    traced = type(case.code)(beam, given, case.code.is_slab)
    findings = sorted(governing(case, all_trials(case)), key=lambda f: list(TITLES).index(f.outcome.id))
    checks = tuple(_check(finding, traced) for finding in findings)
    return CodeCheck(
        name=beam.name,
        basis=FACTORED,
        code=traced.id,
        title=traced.title,
        passed=all(check.passed for check in checks),
        checks=checks,
        settings=_settings(case),
        never_checked=NEVER_CHECKED,
        status_note=STATUS_NOTE,
        warnings=(*_cautions(case, checks), *beam.notes),
        _beam=beam,
        _case=case,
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


def is_slab(beam: Beam) -> bool:
    by_spacing = bool(beam.layers) and all(layer.spacing for layer in beam.layers) and not beam.stirrups
    return beam.file.check.member == "slab" if beam.file.check.member else by_spacing


def prepare_case(beam: Beam, code_id: str | None) -> Case:
    """Refuses a beam that the code does not cover."""
    code = find_code(code_id or beam.file.code)(beam, untraced, is_slab(beam))
    counted = without_steel(beam)
    problems = code.out_of_scope(counted.fibres)
    if not counted.layers:
        problems.append(
            Problem("bars", f"are all steel, and {code.id} is for FRP; use `frpbeam analyse` instead")
        )
    if problems:
        raise InputError(problems)
    own = beam.file.check.combinations
    demands = Demands(beam, tuple((c.dead, c.live) for c in own) if own else code.combinations)
    if not any(map(demands.bends, BENDINGS)):
        raise refuse("loads", "do not bend the beam, so there is nothing to check; add a load in a span")
    return Case(beam, code, demands)


def scope_trials(case: Case) -> Iterator[Trial]:
    reasons = {
        "a span of four heights or less is a deep beam, which needs a strut-and-tie model": case.beam.is_deep,
        "lightweight concrete needs factors that are not applied here": case.beam.file.concrete.unit_weight
        < _LIGHTWEIGHT,
    }
    if note := "; ".join(reason for reason, applies in reasons.items() if applies):
        yield not_made("scope", note)


def all_trials(case: Case) -> Iterator[Trial]:
    yield from scope_trials(case)
    for bending in BENDINGS:
        yield from bending_trials(case, bending)
        yield from anchorage_trials(case, bending)
    yield from shear_trials(case)
    yield from deflection_trials(case)
    yield from fit_trials(case)


def _rule(code: Code, id: str) -> Rule:
    return code.rules.get(id) or GENERAL_RULES[id]


def _check(finding: Finding, traced: Code) -> Check:
    id, demand, capacity, kind, note = finding.outcome
    ratio = finding.utilisation
    made = demand is not None
    return Check(
        id=id,
        title=TITLES[id],
        bending=finding.trial.bending,
        clause=_rule(traced, id).clause,
        at=finding.trial.at,
        quantity=kind,
        demand=float(demand) if made else None,
        capacity=float(capacity) if made else None,
        utilisation=ratio if math.isfinite(ratio) else None,
        passed=passes(ratio) if made else None,
        note=note,
        _finding=finding,
        _code=traced,
    )


def _settings(case: Case) -> Mapping[str, Any]:
    code, file = case.code, case.code.settings
    shown = ["exposure", "pattern_live_load", "sustained_live_share", "sustained_months"]
    shown += ["live_deflection_limit", "long_term_deflection_limit", "end_embedment", "aggregate_size"]
    return FrozenDict(
        member="slab" if code.is_slab else "beam",
        combinations=tuple(FrozenDict(dead=dead, live=live) for dead, live in case.demands.combinations),
        **{key: getattr(file, key) for key in shown},
        time_factor=code.time_factor(),
        kb=float(code.kb),
        **code.settings_shown(),
    )


def _cautions(case: Case, checks: tuple[Check, ...]) -> Iterator[str]:
    beam, whole = case.beam, case.whole
    for check in checks:
        if check.passed is None:
            yield f"{check.title} was not checked, so the beam does not pass: {check.note}."
    if len(whole.layers) > len(beam.layers):
        yield "Steel bars are outside this code's scope, and are not counted."
    if len(whole.stirrups) > len(beam.stirrups):
        yield "Steel stirrups are outside this code's scope, and are not counted."
    if any(load.value < 0 for load in beam.loads) and not beam.file.check.combinations:
        yield (
            "A load acts upward, but no combination lightens the dead load; add one under [check], "
            "such as 0.9 D."
        )
    if not beam.loads:
        yield "There are no loads, so only self-weight is checked."
    if any(layer.diameter > 45 for layer in beam.layers):
        yield (
            "A bar is over 45 mm thick. If its area stands for several, give their count: "
            "spacing and bond depend on it."
        )
    yield from _wide_legs(case)
    yield from case.code.cautions(beam)


def _wide_legs(case: Case) -> Iterator[str]:
    """The usual limit across a web is d or 600 mm, from general knowledge of the steel codes."""
    beam, section = case.beam, case.beam.section
    depth = max(max(layer.depth, section.height - layer.depth) for layer in beam.layers)
    side = rows_of(case.whole, beam.layers)[0].side_cover
    gaps = [(section.width - 2 * side + s.diameter) / max(s.legs - 1, 1) for s in beam.stirrups]
    if gaps and max(gaps) > min(depth, 600):
        apart, limit = (beam.units.text(length, "length") for length in (max(gaps), min(depth, 600)))
        yield (
            f"The stirrup legs are {apart} apart across the web, which is not checked; "
            f"they are usually kept within {limit}, so add legs."
        )
