"""`validate`: every method against test results, the shipped ones or the user's own."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frpbeam.analysis.member.analyse import analyse_beam
from frpbeam.analysis.section.analyse import Interval
from frpbeam.analysis.section.strengths import method_strengths
from frpbeam.files.tables.cells import listed
from frpbeam.files.tables.fields import CHECK_FIELDS, FIELDS
from frpbeam.files.tables.load_words import is_nothing
from frpbeam.files.tables.read import BeamsTable, ColumnReading, read_table
from frpbeam.files.tables.row_rules import STIRRUP_AMOUNTS
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_assumption, row_beam
from frpbeam.files.text import PathLike
from frpbeam.methods import scatter
from frpbeam.methods.flexure import xue
from frpbeam.methods.section_terms import Source, section_terms
from frpbeam.methods.shear import mcft
from frpbeam.model.beam import UNFACTORED, Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.errors import InputError, Problem, quoted, refuse
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import FrozenDict
from frpbeam.studies.specimens import DATA, specimens
from frpbeam.studies.validation.modes import is_shear_or_bond, mode_of
from frpbeam.studies.validation.statistics import (
    CONTRADICTORY,
    FLEXURE,
    MEMBER,
    REPEAT,
    SHEAR,
    Coverage,
    Prediction,
    Statistic,
    Test,
    TransitionBound,
    coverages,
    statistics,
    transition_bounds,
)

RULES = (
    "A row is contradictory unless its printed inputs give its printed ρf/ρfb within 5% and its printed "
    "Xue/test "
    "within 0.03. It is a repeat if another study has the same width, the same test result within 0.5%, "
    "and the same bar "
    "strength (or, lacking that, fc) within 1%; of such rows the first consistent one counts as distinct."
)
_STIRRUP_HEADER = re.compile(
    r"stirrup|\blinks?\b|hoop|transverse|(shear|web)[ _](re|steel|bar)|^(a|rho|ρ)[ _]?[fs]?[vw](?![a-z])",
    re.I,
)
_NOT_REPORTED = ("", "n", "nr", "not reported")


@dataclass(frozen=True, eq=False)
class Validation(ResultWithNotices):
    basis: str
    rules: str
    columns: tuple[ColumnReading, ...]
    statistics: tuple[Statistic, ...]
    intervals: tuple[Coverage, ...]
    transition_bounds: tuple[TransitionBound, ...]
    tests: tuple[Test, ...]
    errors: tuple[str, ...]
    notices: tuple[Notice, ...]


def validate(
    table: PathLike | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
) -> Validation:
    """A method is applied wherever it gives a number; rows outside its stated range are counted."""
    path = table or DATA / "xue-2016-flexure.csv"
    read = read_table(path, columns, sheet, decimal, encoding, ignore, FIELDS.keys() - CHECK_FIELDS)
    if not read.fields & {"test_moment", "test_shear"}:
        raise refuse(
            "column",
            'no test results were found; head them "M test" or "V test", '
            'or give --column "test_moment=HEADER"',
        )
    found, errors, used = [], [], []
    assumed: dict[str, None] = {}
    carried = _carry_studies_down(read)
    for row in read.rows:
        try:
            tests, assumptions = _row_tests(read, row)
            found += [(test, row.values) for test in tests]
            used.append(row)
            assumed |= dict.fromkeys(assumptions)
        except InputError as error:
            errors.append(read.describe(row, error.problems))
    if not found:
        raise InputError(Problem("", error) for error in errors[:10])
    tests = _with_repeats_flagged(found) + ([] if table else list(_member_tests()))
    return Validation(
        basis=UNFACTORED,
        rules=RULES,
        columns=read.understood if table else (),
        statistics=tuple(statistics(tests)),
        intervals=tuple(coverages(tests)),
        transition_bounds=tuple(transition_bounds(tests)),
        tests=tuple(tests),
        errors=tuple(errors),
        notices=(
            *read.notices,
            *map(row_assumption, assumed),
            *carried,
            *(_cautions(read, used) if table else ()),
        ),
    )


def _carry_studies_down(table: BeamsTable) -> list[Notice]:
    """Tables name a study on its first row only, or on a row of its own."""
    study, carried, headings = None, [], sorted(table.studies.items(), reverse=True)
    for row in table.rows:
        while headings and headings[-1][0] < row.number:
            study = headings.pop()[1]
        if study and "study" not in row.values:
            row.values["study"] = study
            carried.append(row.number)
        study = row.values.get("study")
    notices = []
    if table.studies:
        notices.append(
            Notice(
                "study-interpreted",
                f"Taken as naming the study of the tests below: {listed(list(table.studies))}.",
                "study",
            )
        )
    if carried:
        notices.append(
            Notice(
                "study-interpreted",
                f"With no study of their own, these take the one above: {listed(carried)}.",
                "study",
            )
        )
    return notices


def _cautions(table: BeamsTable, used: list[TableRow]) -> Iterator[Notice]:
    if len(used) < len(table.rows):
        yield Notice(
            "rows-with-errors",
            f"The statistics rest on {len(used)} of {len(table.rows)} rows; the others have errors.",
        )
    if "test_shear" in table.fields and not any(name.startswith("stirrup") for name in table.fields):
        yield Notice(
            "stirrups-assumed-absent", "No column describes stirrups, so the members are taken to have none."
        )
    flexural = {row.number: row.values.get("mode", "") for row in used if "test_moment" in row.values}
    if early := [number for number, text in flexural.items() if is_shear_or_bond(text)]:
        yield Notice(
            "tests-not-flexural",
            f"{len(early)} of the {len(flexural)} flexural tests failed in shear or bond, so may fall "
            f"short of their flexural strength, and are kept in the statistics: {listed(early)}.",
            "mode",
        )
    if unclear := [
        text
        for text in dict.fromkeys(flexural.values())
        if text.lower() not in _NOT_REPORTED and not mode_of(text)
    ]:
        words = ", ".join(map(quoted, unclear[:10]))
        yield Notice(
            "failure-mode-unclear",
            f"These modes are not judged, as they are not plainly crushing or rupture: {words}.",
            "mode",
        )
    yield from list(dict.fromkeys(notice for row in table.rows for notice in row.notices))[:20]


def _unread_stirrups(table: BeamsTable, row: TableRow) -> list[Problem]:
    """A member with stirrups must not be judged as one with none."""
    if "test_shear" not in row.values or row.values.keys() & STIRRUP_AMOUNTS:
        return []
    header = table.header
    return [
        Problem(
            header.label(index),
            f"may describe stirrups, and is not read; map it, as in "
            f'--column "stirrup_ratio={header.address(index)}", '
            f'or set it aside with --ignore "{header.address(index)}"',
        )
        for index in table.unread
        if _STIRRUP_HEADER.search(header.full(index))
        and index < len(row.cells)
        and not is_nothing(row.cells[index])
    ][:1]


def _row_tests(table: BeamsTable, row: TableRow) -> tuple[list[Test], list[str]]:
    values = dict(row.values)
    results = {kind: key for kind, key in ((FLEXURE, "test_moment"), (SHEAR, "test_shear")) if key in values}
    problems = (
        row.problems
        + (_unread_stirrups(table, row) or table.undescribed_stirrups(values))
        + [Problem(key, "must be greater than zero") for key in results.values() if values[key] <= 0]
    )
    if problems or not results:
        raise InputError(problems or [Problem("", "has no test result")])
    if FLEXURE not in results and "strength" not in values:
        values["strength"] = 1000.0  # no shear method uses it
    beam, assumed = row_beam(values)
    capacities, shear, ratio, screens = method_strengths(
        beam, extrapolate=True, flexure=FLEXURE in results, shear=SHEAR in results
    )
    predictions: dict[str, dict[str, tuple[float, str | None]]] = {
        FLEXURE: {id: (capacity.moment, capacity.mode) for id, capacity in capacities.items()},
        SHEAR: {id: (strength.total, None) for id, strength in shear.items()},
    }
    regions = {FLEXURE: xue.REGIONS[xue.region(ratio)] if ratio else None, SHEAR: None}
    scatters = {"kara-ashour-2012": scatter.FLEXURE} if ratio else {}  # steel bars have no interval
    if mcft.ID in shear:
        regions[SHEAR], scatters[mcft.ID] = _shear_group(beam)
    tests = []
    for kind, key in results.items():
        balance = ratio if kind == FLEXURE else None
        tests.append(
            Test(
                kind=kind,
                study=values.get("study", ""),
                name=values.get("name", f"row {row.number}"),
                value=values[key],
                mode=mode_of(values.get("mode", "")) if kind == FLEXURE else None,
                over_balanced=balance,
                region=regions[kind],
                flags=(CONTRADICTORY,) if balance and _contradicts(values, balance, capacities) else (),
                predictions=FrozenDict(
                    {
                        id: Prediction(
                            value,
                            mode,
                            not screens[kind == SHEAR].has_doubt(id),
                            _interval(value, scatters.get(id)),
                        )
                        for id, (value, mode) in predictions[kind].items()
                    }
                ),
            )
        )
    return tests, assumed


def _shear_group(beam: Beam) -> tuple[str, scatter.Scatter]:
    """The name and the scatter of the tests that are most like this one."""
    depth = section_terms(Source(beam.concrete, beam.section, beam.layers, SAGGING)).d
    ratio, has_stirrups = beam.file.analysis.shear_span / depth, bool(beam.stirrups)
    span = f"a/d {'≥' if scatter.is_slender(ratio) else '<'} {scatter.SLENDER:g}"
    return f"{span}, {'stirrups' if has_stirrups else 'no stirrups'}", scatter.shear_scatter(
        has_stirrups, ratio
    )


def _interval(value: float, measured: scatter.Scatter | None) -> Interval | None:
    if measured is None:
        return None
    low, high = measured.interval
    return Interval(low * value, high * value, scatter.CONFIDENCE)


def _contradicts(values: dict[str, Any], over_balanced: float, capacities: Mapping[str, Any]) -> bool:
    if values.get("printed_balance") and abs(over_balanced / values["printed_balance"] - 1) > 0.05:
        return True
    if "printed_xue" in values and "xue-2016" in capacities:
        return abs(capacities["xue-2016"].moment / values["test_moment"] - values["printed_xue"]) > 0.03
    return False


def _with_repeats_flagged(found: list[tuple[Test, dict[str, Any]]]) -> list[Test]:
    tests = [test for test, _ in found]
    kept: dict[tuple[str, int, int], dict[Any, tuple[Test, float]]] = {}
    for index in sorted(range(len(found)), key=lambda index: bool(tests[index].flags)):
        test, values = found[index]
        strength = values.get("strength") or values["fc"]
        step = round(np.log(test.value) / 0.005)  # only neighbours in value need comparing
        others = (
            other
            for near in (-1, 0, 1)
            for other in kept.get((test.kind, round(values["width"]), step + near), {}).values()
        )
        if any(
            t.study != test.study
            and abs(t.value / test.value - 1) <= 0.005
            and abs(ffu / strength - 1) <= 0.01
            for t, ffu in others
        ):
            tests[index] = replace(test, flags=(*test.flags, REPEAT))
        else:
            kept.setdefault((test.kind, round(values["width"]), step), {})[
                test.study, test.value, strength
            ] = (test, strength)
    return tests


def _member_tests() -> Iterator[Test]:
    """Every load is a flexural one, so the beams that failed in shear are judged by the shear methods too."""
    for study, printed, document in specimens():
        beam = build_beam(document)
        result = analyse_beam(beam)
        mode = mode_of(printed["failure mode"])
        predictions = {id: Prediction(load.load_factor, None, True) for id, load in result.code_loads.items()}
        predictions["nonlinear"] = Prediction(result.failure.load_factor, result.failure.mode, True)
        study += ", steel" if printed.get("bars") == "steel" else ""
        load = float(printed["P test (kN)"])
        yield Test(MEMBER, study, printed["specimen"], load, mode, None, None, (), FrozenDict(predictions))
        if mode == "shear":
            has_steel = any(stirrups.material.type == "steel" for stirrups in beam.stirrups)
            by_shear = {
                id: Prediction(found.load_factor * 500, None, not (id == mcft.ID and has_steel))
                for id, found in result.shear.methods.items()
            }
            yield Test(
                SHEAR, study, printed["specimen"], load * 500, None, None, None, (), FrozenDict(by_shear)
            )  # V = P/2
