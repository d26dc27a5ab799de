"""Predict the result of each test by every method: for a row of a table, and for the shipped members."""

import re
from collections.abc import Iterator

from frpbeam.analysis.member.analyse import BeamAnalysis, analyse_beam
from frpbeam.analysis.section.analyse import Interval
from frpbeam.analysis.section.strengths import Strengths, method_strengths
from frpbeam.files.tables.load_words import is_nothing
from frpbeam.files.tables.read import BeamsTable
from frpbeam.files.tables.row_rules import STIRRUP_AMOUNTS
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_beam
from frpbeam.methods import scatter
from frpbeam.methods.flexure import xue
from frpbeam.methods.section_terms import Source, section_terms
from frpbeam.methods.shear import mcft
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.errors import InputError, Problem
from frpbeam.model.input.build import build_beam
from frpbeam.model.result import FrozenDict
from frpbeam.studies.specimens import specimens
from frpbeam.studies.validation.flags import is_contradictory
from frpbeam.studies.validation.modes import mode_of
from frpbeam.studies.validation.statistics import CONTRADICTORY, FLEXURE, MEMBER, SHEAR, Prediction, Test

_STIRRUP_HEADER = re.compile(
    r"stirrup|\blinks?\b|hoop|transverse|(shear|web)[ _](re|steel|bar)|^(a|rho|ρ)[ _]?[fs]?[vw](?![a-z])",
    re.I,
)
_BEST_IN_FLEXURE = "kara-ashour-2012"  # the method that has a prediction interval
_ANY_BAR_STRENGTH = 1000.0  # MPa, for a shear test that gives none; no shear method uses it
_SHEAR_PER_LOAD_FACTOR = 500  # N, in a shipped member: V = P/2, and its load factor is P in kN


def tests_of_row(table: BeamsTable, row: TableRow) -> tuple[list[Test], list[str]]:
    """Return the measured strengths in one row of a table of specimens, and the inputs that were assumed.

    There is a `Test` for the row's moment, for its shear, or for each. It has the predictions of every method
    that gives a number. The assumptions are in words. Raises `InputError` for a bad row.
    """
    if problems := _problems_of(table, row):
        raise InputError(problems)
    values = dict(row.values)
    has_moment, has_shear = "test_moment" in values, "test_shear" in values
    if not has_moment:
        values.setdefault("strength", _ANY_BAR_STRENGTH)
    beam, assumed = row_beam(values)
    strengths = method_strengths(beam, extrapolate=True, flexure=has_moment, shear=has_shear)
    tests = []
    if has_moment:
        tests.append(_flexural_test(row, strengths))
    if has_shear:
        tests.append(_shear_test(row, beam, strengths))
    return tests, assumed


def _problems_of(table: BeamsTable, row: TableRow) -> list[Problem]:
    """Return every reason why a row cannot be used as a test."""
    result_fields = [name for name in ("test_moment", "test_shear") if name in row.values]
    problems = list(row.problems)
    problems += _unread_stirrups(table, row) or table.undescribed_stirrups(row.values)
    problems += [
        Problem(name, "must be greater than zero") for name in result_fields if row.values[name] <= 0
    ]
    if not problems and not result_fields:
        return [Problem("", "has no test result")]
    return problems


def _unread_stirrups(table: BeamsTable, row: TableRow) -> list[Problem]:
    """Return a problem if a shear test may have stirrups in a column that is not read.

    A member with stirrups must not be judged as a member with none.
    """
    if "test_shear" not in row.values or row.values.keys() & STIRRUP_AMOUNTS:
        return []
    header = table.header
    for index in table.unread:
        if not _STIRRUP_HEADER.search(header.full(index)):
            continue
        if index < len(row.cells) and not is_nothing(row.cells[index]):
            message = (
                "may describe stirrups, and is not read; map it, as in "
                f'--column "stirrup_ratio={header.address(index)}", '
                f'or set it aside with --ignore "{header.address(index)}"'
            )
            return [Problem(header.label(index), message)]
    return []


def _flexural_test(row: TableRow, strengths: Strengths) -> Test:
    """Return a row's test moment, with every capacity method's prediction of it."""
    screen, _ = strengths.screens
    over_balanced = strengths.over_balanced  # None for steel bars, which have no region and no interval
    predictions = {}
    for id, capacity in strengths.capacities.items():
        interval = None
        if over_balanced and id == _BEST_IN_FLEXURE:
            interval = _interval(capacity.moment, scatter.FLEXURE)
        predictions[id] = Prediction(
            capacity.moment, capacity.mode, not screen.has_reason_against(id), interval
        )
    region = None
    flags: tuple[str, ...] = ()
    if over_balanced:
        region = xue.REGIONS[xue.region(over_balanced)]
        if is_contradictory(row.values, over_balanced, strengths.capacities):
            flags = (CONTRADICTORY,)
    return Test(
        kind=FLEXURE,
        study=row.values.get("study", ""),
        name=row.values.get("name", f"row {row.number}"),
        value=row.values["test_moment"],
        mode=mode_of(row.values.get("mode", "")),
        over_balanced=over_balanced,
        region=region,
        flags=flags,
        predictions=FrozenDict(predictions),
    )


def _shear_test(row: TableRow, beam: Beam, strengths: Strengths) -> Test:
    """Return a row's test shear, with every shear method's prediction of it."""
    _, screen = strengths.screens
    group = None
    predictions = {}
    for id, strength in strengths.shear.items():
        interval = None
        if id == mcft.ID:
            group, measured = _shear_group(beam)
            interval = _interval(strength.total, measured)
        predictions[id] = Prediction(strength.total, None, not screen.has_reason_against(id), interval)
    return Test(
        kind=SHEAR,
        study=row.values.get("study", ""),
        name=row.values.get("name", f"row {row.number}"),
        value=row.values["test_shear"],
        mode=None,
        over_balanced=None,
        region=group,
        flags=(),
        predictions=FrozenDict(predictions),
    )


def _shear_group(beam: Beam) -> tuple[str, scatter.Scatter]:
    """Return the name and the scatter of the group of shear tests that are most like this member."""
    depth = float(section_terms(Source(beam.concrete, beam.section, beam.layers, SAGGING)).d)
    shear_span = beam.file.analysis.shear_span
    assert shear_span is not None  # the method gives no strength without it
    a_over_d = shear_span / depth
    comparison = "≥" if scatter.is_slender(a_over_d) else "<"
    stirrups = "stirrups" if beam.stirrups else "no stirrups"
    name = f"a/d {comparison} {scatter.SLENDER:g}, {stirrups}"
    return name, scatter.shear_scatter(bool(beam.stirrups), a_over_d)


def _interval(predicted: float, measured: scatter.Scatter) -> Interval:
    """Return the prediction interval about a predicted strength, from the scatter of its method's tests."""
    low, high = measured.interval
    return Interval(low * predicted, high * predicted, scatter.CONFIDENCE)


def member_tests() -> Iterator[Test]:
    """Yield the measured and predicted failure loads of each whole-beam test that ships with frpbeam.

    The loads are the paper's P, in kN, and every prediction is of flexural failure. So a beam that failed in
    shear also yields a second test, with shears in N, by which the shear methods are judged.
    """
    for study, printed, document in specimens():
        beam = build_beam(document)
        result = analyse_beam(beam)
        if printed.get("bars") == "steel":
            study += ", steel"
        name, load, mode = (
            printed["specimen"],
            float(printed["P test (kN)"]),
            mode_of(printed["failure mode"]),
        )
        predictions = {id: Prediction(each.load_factor, None, True) for id, each in result.code_loads.items()}
        predictions["nonlinear"] = Prediction(result.failure.load_factor, result.failure.mode, True)
        yield Test(MEMBER, study, name, load, mode, None, None, (), FrozenDict(predictions))
        if mode == "shear":
            shear = load * _SHEAR_PER_LOAD_FACTOR
            yield Test(SHEAR, study, name, shear, None, None, None, (), _member_shears(beam, result))


def _member_shears(beam: Beam, result: BeamAnalysis) -> FrozenDict[Prediction]:
    """Return the shear at which a shipped member fails, in N, by each shear method."""
    has_steel_stirrups = any(stirrups.material.type == "steel" for stirrups in beam.stirrups)
    predictions = {}
    for id, failure in result.shear.methods.items():
        in_range = not (id == mcft.ID and has_steel_stirrups)
        predictions[id] = Prediction(failure.load_factor * _SHEAR_PER_LOAD_FACTOR, None, in_range)
    return FrozenDict(predictions)
