"""`run_sweep`: vary any inputs of a beam, and collect a tidy table."""

import copy
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from frpbeam.analysis.check import check_beam
from frpbeam.analysis.member.analyse import FAILURE_LOAD, analyse_beam
from frpbeam.analysis.section.analyse import analyse_section
from frpbeam.analysis.service.analyse import BASIS, EUROCODE, NONLINEAR, analyse_service
from frpbeam.codes.base import CODES
from frpbeam.methods import aci
from frpbeam.methods.flexure import xue
from frpbeam.methods.registry import (
    CAPACITY,
    CRACK_WIDTH,
    DEFLECTION,
    EXTRAPOLATED,
    LEFT_OUT,
    SHEAR,
    STOPPED,
    UNTESTED,
    methods_of,
)
from frpbeam.methods.section_terms import Source, section_terms
from frpbeam.model.beam import FACTORED, UNFACTORED, Beam
from frpbeam.model.errors import ConvergenceError, InputError, nearest, quoted, refuse
from frpbeam.model.input.build import build_beam
from frpbeam.model.input.fields import choose
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.numbers import parse_number
from frpbeam.model.result import FrozenDict
from frpbeam.model.units import split_quantity
from frpbeam.studies.chunks import Progress, run_each
from frpbeam.studies.unused_keys import CaseResult, unused_key_notices

MOST_CASES = {"section": 100_000, "check": 100_000, "analyse": 1_000, "service": 10_000}
_MOST_NOTICES = 20  # of the cases' own; those that quote a number differ in every case
_DEFLECTIONS = ("immediate", "long_term", "sustained")
QUANTITIES = {  # the kind of each numeric column
    "moment": "moment",
    "deflection": "length",
    "inertia": "inertia",
    **dict.fromkeys(("load_factor", "ratio", "over_balanced", "block_ratio", "utilisation"), "ratio"),
    **dict.fromkeys(("governing_load_factor", "shear_probability"), "ratio"),
    **{f"{when}_deflection": "length" for when in _DEFLECTIONS},
    "crack_width": "length",
}
_RANGE = re.compile(r"(.+?)\s+to\s+(.+?)\s+by\s+(.+)", re.I)
_KEY = re.compile(r"(?:[^.\[\]]+(?:\[[1-9]\d*\])*\.)*[^.\[\]]+(?:\[[1-9]\d*\])*")


@dataclass(frozen=True, eq=False)
class Sweep(ResultWithNotices):
    """Each row has the varied keys as typed, `method`, `message`, and that analysis's quantities."""

    name: str
    basis: str
    analysis: str
    varied: tuple[str, ...]
    rows: tuple[Mapping[str, Any], ...]
    complete: bool
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)
    _paired: bool = field(repr=False)


def run_sweep(
    beam: Beam,
    vary: Mapping[str, str | Sequence[Any]] | None = None,
    *,
    analysis: str | None = None,
    paired: bool | None = None,
    methods: Sequence[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Run "section", "analyse", "service" or "check" for every combination of values, or `paired` in step.

    `vary` maps keys such as "bars[1].count" to lists, or to text: "30, 40, 50 MPa", "2 to 8 by 1".
    Whatever is left out comes from the file's [sweep] table.
    """
    settings = beam.file.sweep
    try:
        analysis = choose(analysis or settings.analysis, tuple(MOST_CASES))
    except ValueError as error:
        raise refuse("analysis", str(error)) from None
    values = {key.strip(): _values(key, given) for key, given in (vary or settings.vary).items()}
    paired = settings.paired if paired is None else paired
    cases = _cases(values, paired, MOST_CASES[analysis])
    known = _methods_for(analysis)
    chosen = [
        id.lower() for id in methods or settings.methods or ([NONLINEAR] if analysis == "analyse" else known)
    ]
    if unknown := [id for id in chosen if id not in known]:
        raise refuse(
            "methods", f"{quoted(unknown[0])} is not a method of this analysis; {nearest(unknown[0], known)}"
        )
    document = beam.to_edit()
    _changed(document, dict(zip(values, cases[0])))
    run = partial(_run_case, document, tuple(values), analysis, chosen)
    done = run_each(run, cases, executor, progress)
    if done and all(isinstance(outcome, InputError) for _, outcome in done):
        raise done[0][1]
    notices = []
    if len(done) < len(cases):
        notices.append(Notice("interrupted", f"Interrupted after {len(done)} of {len(cases)} cases."))
    if bad := sum(isinstance(outcome, Exception) for _, outcome in done):
        text = f"{bad} of {len(cases)} cases could not be run; see their messages."
        notices.append(Notice("rows-with-errors", text))
    if len(done) == len(cases):
        notices += unused_key_notices(tuple(values), cases, done, run, analysis)
    notices += _notices_of_cases(done)
    rows = tuple(FrozenDict(row) for rows, _ in done for row in rows)
    basis = {"check": FACTORED, "service": BASIS}.get(analysis, UNFACTORED)
    return Sweep(
        beam.name, basis, analysis, tuple(values), rows, len(done) == len(cases), tuple(notices), beam, paired
    )


def _notices_of_cases(done: list[CaseResult]) -> list[Notice]:
    """Return the first few different notices of all the cases, and a count of any more."""
    different: dict[Notice, None] = {}
    for _, outcome in done:
        if not isinstance(outcome, Exception):
            different |= dict.fromkeys(outcome)
    notices = list(different)[:_MOST_NOTICES]
    if len(different) > _MOST_NOTICES:
        notices.append(Notice("more-notices", f"And {len(different) - _MOST_NOTICES} more."))
    return notices


def _methods_for(analysis: str) -> list[str]:
    if analysis == "service":
        return list(dict.fromkeys([NONLINEAR, EUROCODE, *sorted(CODES), *methods_of(CRACK_WIDTH)]))
    return [NONLINEAR, *methods_of(DEFLECTION if analysis == "analyse" else CAPACITY)]


def _values(key: str, given: str | Sequence[Any]) -> list[Any]:
    if not isinstance(given, str):
        return [value.item() if isinstance(value, np.generic) else value for value in given]
    span = _RANGE.fullmatch(given.strip()) if len(given) < 200 else None
    items = (
        span.groups()
        if span
        else [item.strip() for item in given.split(";" if ";" in given else ",") if item.strip()]
    )
    parts = [split_quantity(item) for item in items]
    if not span:  # a unit on the last value is the unit of all
        unit = parts[-1][1] if parts and parts[-1] else ""
        return [
            f"{item} {unit}".strip() if part and not part[1] else item for item, part in zip(items, parts)
        ]
    try:
        (unit,) = {part[1] for part in parts if part and part[1]} or {""}
        start, stop, step = (parse_number(part[0]) for part in parts if part)
        count = math.floor((stop - start) / step + 1e-9) + 1
    except (ValueError, ArithmeticError):
        count = 0
    if not 0 < count <= max(MOST_CASES.values()):
        raise refuse(
            key,
            f"{quoted(given)} is not a range in one unit, of at most 100,000 values, "
            'such as "30 to 60 by 10 MPa"',
        )
    return [f"{start + i * step:.10g} {unit}".strip() for i in range(count)]


def _cases(values: dict[str, list[Any]], paired: bool, most: int) -> list[tuple[Any, ...]]:
    counts = [len(each) for each in values.values()]
    if not counts or 0 in counts:
        raise refuse(
            "vary", 'is missing; give a key and its values, as in --vary "concrete.fc=30, 40, 50 MPa"'
        )
    if paired and len(set(counts)) > 1:
        raise refuse("vary", f"has lists of {counts} values; paired lists must be equally long")
    if (total := counts[0] if paired else math.prod(counts)) > most:
        raise refuse("vary", f"makes {total:,} cases, over the limit of {most:,}; use fewer values")
    return list(zip(*values.values()) if paired else product(*values.values()))


def _changed(document: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    document = copy.deepcopy(document)
    for key, value in changes.items():
        path = [
            int(index) - 1 if index else name for name, index in re.findall(r"([^.\[\]]+)|\[(\d+)\]", key)
        ]
        place: Any = document
        try:
            if not _KEY.fullmatch(key):
                raise TypeError
            for part in path[:-1]:
                place = (
                    place.setdefault(part, {})
                    if isinstance(place, dict) and isinstance(part, str)
                    else place[part]
                )
            if isinstance(place, dict) != isinstance(path[-1], str):
                raise TypeError
            place[path[-1]] = value
        except (TypeError, LookupError):
            raise refuse(
                key, "is not in the beam file; write keys like concrete.fc, bars[1].count or beam.spans[1]"
            ) from None
    return document


def _run_case(
    document: dict[str, Any], keys: tuple[str, ...], analysis: str, methods: list[str], case: tuple[Any, ...]
) -> Any:
    """The case's rows; and its notices, or its error."""
    varied = dict(zip(keys, case))
    try:
        beam = build_beam(_changed(document, varied))
        rows, notices = _ROWS[analysis](beam, methods)
        relevant = [notice for notice in notices if _bears_on_methods(notice, methods)]
        return [{**varied, **row, "message": ""} for row in rows], tuple(relevant)
    except (InputError, ConvergenceError) as error:
        return [{**varied, "method": None, "message": str(error)}], error


def _bears_on_methods(notice: Notice, methods: list[str]) -> bool:
    """Say whether a notice matters to a table of these methods, which has no intervals."""
    if notice.id in (LEFT_OUT, EXTRAPOLATED, STOPPED):
        return any(id in notice._methods for id in methods)
    return notice.id != "interval-left-out"


def _section_rows(beam: Beam, methods: list[str]) -> tuple[Iterator[dict[str, Any]], tuple[Notice, ...]]:
    result = analyse_section(beam)
    bent = result.sagging or result.hogging
    assert bent is not None
    s = section_terms(Source(beam.concrete, beam.section, bent._layers, bent.curve.bending))
    ratio = float((aci.block(s).s if s.is_shaped else s).rho)  # of a ring, all the bars below the axis
    found: dict[str, Any] = {
        NONLINEAR: bent,
        **(result.capacities if result.sagging else result.hogging_capacities),
    }
    rows = (
        {
            "method": id,
            "moment": found[id].moment,
            "mode": found[id].mode,
            "ratio": ratio,
            "over_balanced": bent.balance and bent.balance.over_balanced,
            "block_ratio": float(xue.implied_block_ratio(s, found[id].moment))
            if found[id].mode == "rupture" and not (s.is_shaped or result.axial)
            else None,
        }
        for id in methods
        if id in found
    )
    return rows, tuple(notice for notice in result.notices if notice._quantity != SHEAR)


def _curve_rows(beam: Beam, methods: list[str]) -> tuple[Iterator[dict[str, Any]], tuple[Notice, ...]]:
    """`moment` is the largest elastic one, and `inertia` the uniform one that gives the same deflection."""
    result = analyse_beam(beam)
    member, first = result._member, result.governing
    curves = {NONLINEAR: result.curve, **result.deflection_models}

    def rows() -> Iterator[dict[str, Any]]:
        for id in (id for id in methods if id in curves):
            elastic = member.elastic_fixed.plus(member.elastic_scaled, curves[id].load_factor)
            unit = np.abs(member.grid.elastic_deflection(elastic, 1 / beam.concrete.modulus)).max(axis=1)
            columns = (
                curves[id].load_factor,
                curves[id].deflection,
                np.abs(elastic.moments).max(axis=(1, 2)),
                unit,
            )
            for factor, deflection, moment, product_ in np.array(columns).T.tolist():
                inertia = product_ / abs(deflection) if deflection else None
                yield {
                    "method": id,
                    "load_factor": factor,
                    "deflection": deflection,
                    "moment": moment,
                    "inertia": inertia,
                    "governing_mode": first.mode,
                    "governing_load_factor": first.load_factor,
                    "shear_probability": first.shear_probability,
                }

    def bears_on_table(notice: Notice) -> bool:
        """The table has no published shear strengths or failure loads, but shear may be its mode."""
        return notice.id == UNTESTED or notice._quantity not in (SHEAR, FAILURE_LOAD)

    return rows(), tuple(filter(bears_on_table, result.notices))


def _service_rows(beam: Beam, methods: list[str]) -> tuple[Iterator[dict[str, Any]], tuple[Notice, ...]]:
    """A method gives deflections, a crack width, or both. The width is under the load that its rule takes."""
    result = analyse_service(beam)

    def row(id: str) -> dict[str, Any]:
        deflection, crack = result.deflections.get(id), result.crack_widths.get(id)
        return {
            "method": id,
            **{f"{when}_deflection": getattr(deflection, when, None) for when in _DEFLECTIONS},
            "crack_width": crack.width if crack else None,
            "crack_load": crack.load if crack else None,
        }

    return (
        row(id) for id in methods if id in result.deflections or id in result.crack_widths
    ), result.notices


def _check_rows(beam: Beam, methods: list[str]) -> tuple[Iterator[dict[str, Any]], tuple[Notice, ...]]:
    result = check_beam(beam)
    rows = (
        {
            "method": c.id + (f" ({c.bending})" if c.bending else ""),
            "utilisation": c.utilisation,
            "passed": c.passed,
        }
        for c in result.checks
    )
    return rows, result.notices


_ROWS = {"section": _section_rows, "analyse": _curve_rows, "service": _service_rows, "check": _check_rows}


def varied_column(sweep: Sweep, key: str) -> tuple[str, list[Any]]:
    """A header and plain numbers if every value has the same unit; else the values as typed."""
    typed = [str(row[key]) for row in sweep.rows]
    parts = {text: split_quantity(text) or ("", "") for text in set(typed)}
    try:
        (unit,) = {unit for _, unit in parts.values()}
        return f"{key} ({unit})" if unit else key, [parse_number(parts[text][0]) for text in typed]
    except ValueError:
        return key, typed
