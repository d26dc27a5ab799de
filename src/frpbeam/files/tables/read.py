"""Read a table of beams or tests as people keep them: find the header, the columns and the rows."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from frpbeam.files.tables.advice import load_advice, missing_advice, supports_advice
from frpbeam.files.tables.ambiguous_headers import (
    cube_strength_findings,
    factored_load_notices,
    has_no_unit_of_load,
    settle_ambiguous_headers,
    settle_for_design,
)
from frpbeam.files.tables.cells import FileLine, listed
from frpbeam.files.tables.columns import (
    ColumnChoices,
    choices_of,
    is_a_header_of,
    one_for_each_field,
    recognised_columns,
    unit_problem,
    wanted_fields,
)
from frpbeam.files.tables.fields import FIELDS, Values
from frpbeam.files.tables.header import Header, LocatedTable, find_header, is_a_tier
from frpbeam.files.tables.layout import (
    SortedRows,
    layout_notices,
    sort_rows,
    studies_among,
    summary_columns,
    summary_notices,
)
from frpbeam.files.tables.row_rules import STIRRUP_AMOUNTS, STIRRUP_GRADE
from frpbeam.files.tables.rows import RowReader, TableRow, empty_row, is_shifted, without_dittos
from frpbeam.files.tables.sources import sources, with_copies
from frpbeam.files.tables.units import (
    guessed_length_notices,
    settle_bar_names,
    settle_decimal_marks,
    settle_units,
    unit_system_of,
)
from frpbeam.files.tables.unread_loads import PLACE, UnreadLoads
from frpbeam.files.tables.values import Column
from frpbeam.files.text import PathLike
from frpbeam.model.errors import InputError, Problem, quoted, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.result import Result
from frpbeam.model.units import Units


@dataclass(frozen=True)
class ColumnReading(Result):
    """The record of how one column of a table was understood.

    `field` is None if the column is not used. `evidence` says where its `unit` came from.
    """

    header: str
    field: str | None
    unit: str
    evidence: str


class BeamsTable(NamedTuple):
    """A table of beams or tests as read: its header, the columns that are used, and each row's values."""

    header: Header
    columns: list[Column]
    rows: list[TableRow]
    separator: str  # of a text file; empty for a workbook
    units: Units  # results are shown in the system of the section's own dimensions
    notices: list[Notice]
    unread: list[int]  # the columns that are neither read nor set aside
    load_advice: dict[int, str]  # how to have a column read, for each unread one that may hold loads
    outside_notices: list[Notice]  # on loads outside the table that may act on every row
    studies: dict[int, str]  # the name of a study, by the number of the row that holds only that name

    @property
    def headers(self) -> list[str]:
        """The header of each column, with its unit."""
        return [self.header.full(index) for index in range(len(self.header.texts))]

    @property
    def fields(self) -> set[str]:
        """The names of the quantities that are read from the table's columns, such as "width" and "fc"."""
        return {column.name for column in self.columns}

    @property
    def understood(self) -> tuple[ColumnReading, ...]:
        """A record for each of the table's columns, from left to right, of how it was understood.

        Each has the header, the quantity read (None if the column is unused), its unit, and where that unit
        came from.
        """
        readings = [ColumnReading(header, None, "", "") for header in self.headers]
        for column in self.columns:
            while len(readings) <= column.index:  # the user may map a column that has no header
                readings.append(ColumnReading("", None, "", ""))
            field = "width, height" if column.is_paired else column.name
            readings[column.index] = ColumnReading(column.header, field, column.unit, column.evidence)
        return tuple(readings)

    @property
    def decimal_mark(self) -> str:
        """The table's decimal mark: a comma if every column with a known mark uses one, else a point."""
        known_marks = {column.mark for column in self.columns} - {None}
        return "," if known_marks == {","} else "."

    def undescribed_stirrups(self, values: Values) -> list[Problem]:
        """Return a problem if a row gives its stirrups' material or legs, but no column gives their amount.

        `values` are the row's values by field name. The amount is a size, an area, a spacing or a ratio. The
        list has one problem, or is empty.
        """
        if self.fields & STIRRUP_AMOUNTS:
            return []
        fault = "describes stirrups, but no column gives their size and spacing, or their ratio; add one"
        for name in sorted(STIRRUP_GRADE | {"stirrup_legs"}):
            if values.get(name):
                return [Problem(name, fault)]
        return []

    def objections(self, row: TableRow) -> Iterator[Notice]:
        """Yield a warning on each load or support that the file may state for this row, but that is not read.

        These stand in unused columns, notes, comments or other sheets. A beam with any such warning must not
        be reported as passing.
        """
        label = self.header.label
        for index in row.unread_loads:
            yield Notice(
                "possible-unread-load",
                f"A load may stand in {label(index)}, which is not read: {self.load_advice[index]}.",
            )
        for index in row.unread_supports:
            advice = supports_advice(self.header, row, index, self.unread)
            yield Notice(
                "possible-unread-support",
                f"Other supports or spans may stand in {label(index)}, which is not read: {advice}.",
            )
        if "spans" in row.values:
            yield from row.outside_notices
            yield from self.outside_notices

    def describe(self, row: TableRow, problems: Iterable[Problem]) -> str:
        """Return a row's problems as one message, which names columns by the user's own headers."""
        column_of = {column.name: column.index for column in self.columns} | row.origins
        return "; ".join(self._describe_one(row, problem, column_of) for problem in problems)

    def _describe_one(self, row: TableRow, problem: Problem, column_of: dict[str, int]) -> str:
        """Return the text of one problem. `column_of` has the index of the column that gives each field."""
        key, message = problem
        if key in column_of:
            label, address = self.header.label(column_of[key]), self.header.address(column_of[key])
        elif key.startswith("column "):
            label, address = key, ""
        else:
            if key in FIELDS:  # no column gives this field
                advice = missing_advice(self.header, key, self.fields, self.unread)
                message = "; ".join(filter(None, [message, advice]))
            return f"row {row.number}: {Problem(key, message)}"
        return f"row {row.number}, {label}: {message.replace('{address}', address)}"


class _Body(NamedTuple):
    """The rows and columns around a header, sorted into those that hold beams and those that do not."""

    titles: list[FileLine]  # the rows above the header, but for those that name groups of columns
    recognised: list[Column]  # the columns whose headers name a field, outside any summary
    summary: set[int]  # the columns of a summary beside the table
    rows: SortedRows
    beams: list[FileLine]  # the rows to read, with their ditto marks filled in
    dittos: dict[int, list[int]]  # the columns that had a ditto mark, by row number
    ignored_rows: set[int]  # the numbers of the rows that the user set aside


def read_table(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
    fields: Collection[str] = tuple(FIELDS),
    for_design: bool = False,
) -> BeamsTable:
    """Read a table of beams or tests from a text file or a workbook, with its values in N, mm and MPa.

    A field is a quantity that a column may give, such as "width" or "fc". `columns` maps a field to "HEADER",
    "HEADER:UNIT" or ":UNIT", or to "" to leave it out; other fields are recognised by their headers. `sheet`
    names the worksheet, `decimal` is the decimal mark, "." or ",", and `encoding` is a text file's; each is
    detected if None. `ignore` names columns, rows, comments and text boxes not to read, and `fields` are
    those that the caller has a use for. A table `for_design` need have no bars, and may count its beams.

    A fault of the whole table raises `InputError`. A fault of one row goes into that row's `problems`.
    """
    fields = [field for field in fields if for_design or field != "quantity"]
    if decimal not in (None, ".", ","):
        raise refuse("decimal", 'must be "." or ","')
    file_name = Path(path).name
    wanted = _usable_mapping(columns or {}, fields)

    candidates, encoding_notices = sources(path, sheet, encoding)
    candidates, visible_sheets = with_copies(candidates)
    table = find_header(candidates, _headers_named_in(wanted), file_name)
    header, separator = table.header, table.source.separator

    ignored_columns, ignored_places = _split_ignored(header, ignore)
    choices = choices_of(header, wanted, ignored_columns)
    body = _find_body(table, choices, ignored_places, for_design)
    if not body.beams:
        raise refuse(file_name, "has a header but no rows of numbers under it")

    aligned = [line for line in body.beams if not is_shifted(line, header, separator)]
    used, column_notices = _choose_columns(body.recognised, choices, header, aligned, fields, for_design)
    system, notation_notices = _settle_notation(used, aligned, separator, decimal)

    left_out = {column.index for column in body.recognised if column.name in choices.left_out}
    reader = RowReader(header, used, body.summary | choices.ignored | left_out, separator)
    rows = [reader.read(line, body.dittos.get(line.number)) for line in body.beams]

    unread_loads = UnreadLoads(header, used, rows, set(ignored_places))
    unread_loads.search_remarks(table.source.remarks, choices.ignored, body.ignored_rows)
    if any(column.name == "spans" for column in used):  # without spans, no load is applied
        _search_other_cells(unread_loads, table, body, visible_sheets)

    studies = studies_among(body.rows.notes, used) if "study" in fields else {}
    skipped = [line for line in body.rows.notes if line.number not in studies]
    return BeamsTable(
        header=header,
        columns=sorted(used, key=lambda column: column.index),
        rows=[*rows, *_refused_rows(body.rows)],
        separator=separator,
        units=Units(system),
        notices=[
            *encoding_notices,
            *table.notices,
            *layout_notices(body.titles, skipped, body.beams),
            *summary_notices(body.summary),
            *unread_loads.notices,
            *_ignored_row_notices(body.ignored_rows),
            *column_notices,
            *notation_notices,
            *factored_load_notices(header, used, body.titles),
        ],
        unread=[index for index in range(len(header.texts)) if index not in reader.accounted],
        load_advice=load_advice(header, used, rows),
        outside_notices=unread_loads.about_every_row,
        studies=studies,
    )


def _usable_mapping(columns: Mapping[str, str], fields: Collection[str]) -> dict[str, str]:
    """Return the user's mapping by field name, and refuse a field that the caller has no use for."""
    wanted = wanted_fields(columns)
    for field, text in wanted.items():
        if text and field not in fields:
            raise refuse("column", f"{quoted(field)} has no use in this command; leave it out")
    return wanted


def _headers_named_in(wanted: Mapping[str, str]) -> set[str]:
    """Return the headers that the user's mapping may name, in lower case, with and without any ":UNIT"."""
    headers = set()
    for text in map(str.lower, wanted.values()):
        headers |= {text, text.rpartition(":")[0]}
    return headers - {""}


def _split_ignored(header: Header, ignore: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the columns to set aside, and the other places, as "row 3", "comment k4" or "text box 1"."""
    if isinstance(ignore, str):
        ignore = [ignore]
    columns, places = [], []
    for text in ignore:
        place = " ".join(text.lower().split())
        if PLACE.fullmatch(place) and not is_a_header_of(header, text):
            places.append(place)
        else:
            columns.append(text)
    return columns, places


def _find_body(
    table: LocatedTable, choices: ColumnChoices, ignored_places: list[str], for_design: bool
) -> _Body:
    """Tell the beams apart from titles, notes, totals, a summary, and the rows that are set aside."""
    header = table.header
    ignored_rows = _rows_set_aside(ignored_places, [*table.above, *table.below])
    titles = [line for line in table.above if line.number not in ignored_rows and not is_a_tier(line, header)]

    recognised = [column for column in recognised_columns(header) if for_design or column.name != "quantity"]
    summary = summary_columns(header, recognised, table.below) - {column.index for column in choices.mapped}
    recognised = [column for column in recognised if column.index not in summary]

    columns = [*choices.mapped, *recognised]
    rows = sort_rows(header, columns, table.below, summary, ignored_rows)
    beams, dittos = without_dittos(rows.data, columns)
    beams = [line for line in beams if line.number not in ignored_rows]
    return _Body(titles, recognised, summary, rows, beams, dittos, ignored_rows)


def _rows_set_aside(places: Iterable[str], lines: list[FileLine]) -> set[int]:
    """Return the numbers of the rows among `places`, and refuse any that is not in `lines`."""
    numbers = {int(place.removeprefix("row ")) for place in places if place.startswith("row ")}
    if numbers and (unknown := numbers - {line.number for line in lines}):
        raise refuse(
            "ignore", f"row {min(unknown)} is empty or is the header; give the number that a message gives"
        )
    return numbers


def _choose_columns(
    recognised: list[Column],
    choices: ColumnChoices,
    header: Header,
    lines: list[FileLine],
    fields: Collection[str],
    for_design: bool,
) -> tuple[list[Column], list[Notice]]:
    """Return the columns to read, and notices on how they were chosen. Raise `InputError` if unclear."""
    taken = choices.ignored | {column.index for column in choices.mapped}
    columns = list(choices.mapped)
    for column in recognised:
        if column.index in taken or column.name not in fields or column.name in choices.left_out:
            continue
        if column.name in choices.units or not has_no_unit_of_load(column, lines):
            columns.append(column)

    findings: list[Notice | Problem] = []
    if for_design:
        findings += settle_for_design(columns, lines)
    findings += settle_ambiguous_headers(columns, header, lines)
    columns, notices, problems = one_for_each_field(columns, lines)
    findings += cube_strength_findings(header, columns)
    notices += [finding for finding in findings if isinstance(finding, Notice)]
    problems += [finding for finding in findings if isinstance(finding, Problem)]

    problems += _apply_given_units(columns, choices.units)
    problems += filter(None, map(unit_problem, columns))
    if problems:
        raise InputError(problems)
    return columns, notices


def _apply_given_units(columns: list[Column], units: Mapping[str, str]) -> list[Problem]:
    """Set the unit that the user gave for each field. Return a problem for a field that has no column."""
    problems = []
    for name, unit in units.items():
        of_field = [column for column in columns if column.name == name]
        if not of_field:
            advice = f'name it, as in --column "{name}=HEADER:{unit}"'
            problems.append(Problem("column", f"no header means {name}; {advice}"))
        for column in of_field:
            column.unit, column.evidence = unit, "--column"
    return problems


def _settle_notation(
    columns: list[Column], lines: list[FileLine], separator: str, decimal: str | None
) -> tuple[str, list[Notice]]:
    """Give each column its decimal mark, unit and bar names. Return "SI" or "US", and the notices."""
    notices = settle_decimal_marks(columns, lines, separator, decimal)
    if problems := settle_units(columns, lines):
        raise InputError(problems)
    system = unit_system_of(columns, lines)
    notices += guessed_length_notices(columns)
    notices += settle_bar_names(columns, lines, system)
    return system, notices


def _search_other_cells(
    unread_loads: UnreadLoads, table: LocatedTable, body: _Body, sheets: dict[str, Iterator[FileLine]]
) -> None:
    """Look for loads in the titles and notes, in other rows, in a table below, and on the other sheets."""
    unread_loads.search_notes([*body.titles, *body.rows.notes])
    unread_loads.search_rows()
    if body.rows.second_header:
        second_table = [line for line in table.below if line.number >= body.rows.second_header]
        unread_loads.search_table_below(second_table, body.ignored_rows)
    for title, lines in sheets.items():
        if title != table.source.sheet:
            unread_loads.search_sheet(title, list(lines), table.source.sheet)


def _refused_rows(rows: SortedRows) -> list[TableRow]:
    """Return a row with a fault for each line of a second table on the sheet."""
    fault = (
        f"stands under another header or other units, in row {rows.second_header}; "
        "give that table its own sheet"
    )
    return [empty_row(line, fault) for line in rows.foreign]


def _ignored_row_notices(numbers: set[int]) -> Iterator[Notice]:
    if numbers:
        yield Notice("rows-set-aside", f"Set aside: {listed(sorted(numbers))}.")
