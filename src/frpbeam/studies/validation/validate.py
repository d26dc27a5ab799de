"""`validate`: compare every method with the results of tests, the shipped ones or the user's own."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from frpbeam.files.tables.cells import listed
from frpbeam.files.tables.fields import CHECK_FIELDS, FIELDS
from frpbeam.files.tables.read import BeamsTable, ColumnReading, read_table
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_assumption
from frpbeam.files.text import PathLike
from frpbeam.model.beam import UNFACTORED
from frpbeam.model.errors import InputError, Problem, quoted, refuse
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.studies.row_errors import RowError, faults_of, merged_messages
from frpbeam.studies.specimens import DATA
from frpbeam.studies.validation.flags import RULES, TabulatedTest, with_repeats_flagged
from frpbeam.studies.validation.modes import is_shear_or_bond, mode_of
from frpbeam.studies.validation.predictions import member_tests, tests_of_row
from frpbeam.studies.validation.statistics import (
    Coverage,
    Statistic,
    Test,
    TransitionBound,
    coverages,
    statistics,
    transition_bounds,
)

_NOT_REPORTED = ("", "n", "nr", "not reported")  # in the column of failure modes
_MOST_LISTED = 10  # errors in one refusal, and unclear modes in one notice
_MOST_ROW_NOTICES = 20


@dataclass(frozen=True, eq=False)
class Validation(ResultWithNotices):
    """The result of `validate`: each test with its predictions, and how well each method predicts them."""

    basis: str  # in words, which strengths and factors were used
    rules: str  # in words, when a test is flagged as contradictory or as a repeat
    columns: tuple[ColumnReading, ...]  # how each column was understood; empty for the shipped tests
    statistics: tuple[Statistic, ...]  # of test/predicted, for each method and each group of tests
    intervals: tuple[Coverage, ...]  # how often the prediction intervals hold
    transition_bounds: tuple[TransitionBound, ...]  # Xue's bound on ρf/ρfb, worked out from these tests
    tests: tuple[Test, ...]  # every test, with what each method predicts for it
    errors: tuple[str, ...]  # a message for each row that could not be used
    notices: tuple[Notice, ...]  # how the table was read, and what was assumed
    _errors: tuple[RowError, ...] = field(repr=False)


def validate(
    table: PathLike | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
) -> Validation:
    """Compare every method of strength with measured results, and return the statistics of test/predicted.

    A method is applied wherever it gives a number. The tests outside its stated range are kept, and counted.
    Results are in N, mm and MPa, whatever the table's units.

    - `table` is the path of a CSV file or a workbook, with a row for each specimen and a column "M test",
      "V test" or both. Without it, the tests that ship with frpbeam are used.
    - `columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT", where a header is not understood.
    - `sheet` names the sheet of a workbook. `decimal` ("." or ",") and `encoding` are those of the file.
      Each is found from the file if it is left out.
    - `ignore` sets aside columns, or places such as "row 7".

    A bad row is left out, and named in `errors`. Raises `InputError` if no row can be used.
    """
    path = table or DATA / "xue-2016-flexure.csv"
    members = read_table(path, columns, sheet, decimal, encoding, ignore, FIELDS.keys() - CHECK_FIELDS)
    if not members.fields & {"test_moment", "test_shear"}:
        raise refuse(
            "column",
            'no test results were found; head them "M test" or "V test", '
            'or give --column "test_moment=HEADER"',
        )
    study_notices = _fill_in_studies(members)
    tabulated: list[TabulatedTest] = []
    used: list[TableRow] = []
    errors: list[RowError] = []
    assumed: dict[str, None] = {}
    for row in members.rows:
        try:
            row_tests, assumptions = tests_of_row(members, row)
        except InputError as error:
            message = members.describe(row, error.problems)
            errors.append(RowError(row.number, message, faults_of(members, row, error.problems)))
            continue
        strength = row.values.get("strength") or row.values["fc"]
        tabulated += [TabulatedTest(test, row.values["width"], strength) for test in row_tests]
        used.append(row)
        assumed |= dict.fromkeys(assumptions)
    if not tabulated:
        raise InputError(Problem("", message) for message in merged_messages(errors)[:_MOST_LISTED])

    tests = with_repeats_flagged(tabulated)
    notices = [*members.notices, *map(row_assumption, assumed), *study_notices]
    if table:
        notices += _notices_on_own_table(members, used)
    else:
        tests += member_tests()
    return Validation(
        basis=UNFACTORED,
        rules=RULES,
        columns=members.understood if table else (),
        statistics=tuple(statistics(tests)),
        intervals=tuple(coverages(tests)),
        transition_bounds=tuple(transition_bounds(tests)),
        tests=tuple(tests),
        errors=tuple(error.message for error in errors),
        notices=tuple(notices),
        _errors=tuple(errors),
    )


def _fill_in_studies(table: BeamsTable) -> list[Notice]:
    """Give each row that names no study the study above it, and return the notices that say so.

    Tables often name a study on its first row only, or on a row of its own.
    """
    headings = sorted(table.studies.items(), reverse=True)  # row number and study; the topmost is last
    study = None
    filled = []
    for row in table.rows:
        while headings and headings[-1][0] < row.number:
            _, study = headings.pop()
        if study and "study" not in row.values:
            row.values["study"] = study
            filled.append(row.number)
        study = row.values.get("study")
    notices = []
    if table.studies:
        text = f"Taken as naming the study of the tests below: {listed(list(table.studies))}."
        notices.append(Notice("study-interpreted", text, "study"))
    if filled:
        text = f"With no study of their own, these take the one above: {listed(filled)}."
        notices.append(Notice("study-interpreted", text, "study"))
    return notices


def _notices_on_own_table(table: BeamsTable, used: list[TableRow]) -> Iterator[Notice]:
    """Yield the notices on a user's own table, of which only the `used` rows gave tests."""
    if len(used) < len(table.rows):
        yield Notice(
            "rows-with-errors",
            f"The statistics rest on {len(used)} of {len(table.rows)} rows; the others have errors.",
        )
    if "test_shear" in table.fields and not any(name.startswith("stirrup") for name in table.fields):
        yield Notice(
            "stirrups-assumed-absent", "No column describes stirrups, so the members are taken to have none."
        )
    yield from _notices_on_modes(used)
    different: dict[Notice, None] = {}
    for row in table.rows:
        different |= dict.fromkeys(row.notices)
    yield from list(different)[:_MOST_ROW_NOTICES]


def _notices_on_modes(rows: list[TableRow]) -> Iterator[Notice]:
    """Yield the notices on flexural tests that failed in another way, or whose reported mode is unclear."""
    mode_of_row = {row.number: row.values.get("mode", "") for row in rows if "test_moment" in row.values}
    if early := [number for number, text in mode_of_row.items() if is_shear_or_bond(text)]:
        yield Notice(
            "tests-not-flexural",
            f"{len(early)} of the {len(mode_of_row)} flexural tests failed in shear or bond, so may fall "
            f"short of their flexural strength, and are kept in the statistics: {listed(early)}.",
            "mode",
        )
    different = dict.fromkeys(mode_of_row.values())
    unclear = [text for text in different if text.lower() not in _NOT_REPORTED and not mode_of(text)]
    if unclear:
        words = ", ".join(map(quoted, unclear[:_MOST_LISTED]))
        yield Notice(
            "failure-mode-unclear",
            f"These modes are not judged, as they are not plainly crushing or rupture: {words}.",
            "mode",
        )
