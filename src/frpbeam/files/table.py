"""Read a table of beams or tests as people keep them: find the header, the columns and the rows."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..model.errors import InputError, Problem, quoted, refuse
from ..model.notation import CUBE_ADVICE, is_cube_strength
from ..model.result import Result
from ..model.units import Units
from .row_rules import STIRRUP_AMOUNTS, STIRRUP_GRADE
from .table_cells import Cell, Kind, Line
from .table_columns import Choices, choices_of, one_for_each_field, recognised, unit_problem, wanted_fields
from .table_fields import FIELDS, LOADS
from .table_header import Header, find_header
from .table_layout import above_the_header, sort_rows, summary_columns, summary_note
from .table_loads import is_a_number, may_hold_a_load
from .table_senses import settle_senses
from .table_sources import sources
from .table_units import settle_bar_names, settle_marks, settle_units, system_shown
from .table_values import Column
from .text import PathLike

_CellReading = tuple[dict[str, Any] | None, list[str], str]  # its values, notes and fault


@dataclass(frozen=True)
class ColumnReading(Result):
    """How one column was understood. `field` is None if it is not used."""

    header: str
    field: str | None
    unit: str
    evidence: str


class Row(NamedTuple):
    """Columns are given by index. Of those that are not read, `unread_loads` may hold a load in this row."""

    number: int
    cells: list[Cell]
    values: dict[str, Any]  # by field, in N, mm and MPa
    origins: dict[str, int]  # the column of each value
    problems: list[Problem]  # keyed by field, or by a column's label
    notes: list[str]
    blank_loads: list[int]
    unread_loads: list[int]
    unread_numbers: list[int]


class Table(NamedTuple):
    header: Header
    columns: list[Column]
    rows: list[Row]
    separator: str
    units: Units  # results are shown in the system of the section's own dimensions
    warnings: list[str]

    @property
    def headers(self) -> list[str]:
        return [self.header.full(index) for index in range(len(self.header.texts))]

    @property
    def fields(self) -> set[str]:
        return {column.name for column in self.columns}

    @property
    def understood(self) -> tuple[ColumnReading, ...]:
        found = [ColumnReading(header, None, "", "") for header in self.headers]
        for column in self.columns:
            found += [ColumnReading("", None, "", "")] * (column.index + 1 - len(found))
            found[column.index] = ColumnReading(column.header, column.name, column.unit, column.evidence)
        return tuple(found)

    @property
    def decimal_mark(self) -> str:
        return "," if {column.mark for column in self.columns} - {None} == {","} else "."

    def undescribed_stirrups(self, values: Mapping[str, Any]) -> list[Problem]:
        """A grade of stirrups in a table that never says how many there are."""
        if self.fields & STIRRUP_AMOUNTS:
            return []
        fault = "describes stirrups, but no column gives their size and spacing, or their ratio; add one"
        return [
            Problem(name, fault) for name in sorted(STIRRUP_GRADE | {"stirrup_legs"}) if values.get(name)
        ][:1]

    def describe(self, row: Row, problems: Iterable[Problem]) -> str:
        """A row's problems, by the user's own headers."""
        places = {column.name: column.index for column in self.columns} | row.origins
        texts = []
        for key, message in problems:
            if key in places or key.startswith("column "):
                label = self.header.label(places[key]) if key in places else key
                address = self.header.address(places[key]) if key in places else ""
                texts.append(f"row {row.number}, {label}: {message.replace('{address}', address)}")
            else:
                texts.append(f"row {row.number}: {Problem(key, message)}")
        return "; ".join(texts)


def read_table(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
    fields: Collection[str] = tuple(FIELDS),
) -> Table:
    """`columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT", or to "" to leave it out.

    `ignore` names columns to set aside, and `fields` are those that the caller has a use for.
    """
    if decimal not in (None, ".", ","):
        raise refuse("decimal", 'must be "." or ","')
    name, wanted = Path(path).name, wanted_fields(columns or {})
    if useless := [field for field, text in wanted.items() if text and field not in fields]:
        raise refuse("column", f"{quoted(useless[0])} has no use in this command; leave it out")
    options, warnings = sources(path, sheet, encoding)
    mapped = {part for text in wanted.values() for part in (text.lower(), text.lower().rpartition(":")[0])}
    source, header, above, below, about_sheets = find_header(options, mapped - {""}, name)
    choices = choices_of(header, wanted, [ignore] if isinstance(ignore, str) else ignore)
    named = recognised(header)
    summary = summary_columns(header, named, below) - {column.index for column in choices.mapped}
    named = [column for column in named if column.index not in summary]
    rows = sort_rows(header, [*choices.mapped, *named], below, summary)
    if not rows.data:
        raise refuse(name, "has a header but no rows of numbers under it")
    lines = [line for line in rows.data if not _is_shifted(line, header, source.separator)]
    found, notes = _columns(named, choices, header, lines, fields)
    notes += settle_marks(found, lines, source.separator, decimal)
    if problems := settle_units(found, lines):
        raise InputError(problems)
    system = system_shown(found, lines)
    notes += settle_bar_names(found, lines, system)
    aside = summary | choices.ignored | {c.index for c in named if c.name in choices.left_out}
    reader = _RowReader(header, found, aside, source.separator)
    elsewhere = f"stands under another header, in row {rows.second_header}; give that table its own sheet"
    parsed = [*map(reader.read, rows.data), *(_refused(line, elsewhere) for line in rows.foreign)]
    warnings += [*about_sheets, *above_the_header(above), *summary_note(summary), *rows.warnings, *notes]
    return Table(header, found, parsed, source.separator, Units(system), warnings)


def _columns(
    named: list[Column], choices: Choices, header: Header, lines: list[Line], fields: Collection[str]
) -> tuple[list[Column], list[str]]:
    """The columns to read, and notes on how they were chosen."""
    taken = choices.ignored | {column.index for column in choices.mapped}
    found = choices.mapped + [
        column
        for column in named
        if column.index not in taken and column.name in fields and column.name not in choices.left_out
    ]
    findings = list(settle_senses(found, header, lines))
    found, notes, problems = one_for_each_field(found, lines)
    notes += [finding for finding in findings if isinstance(finding, str)]
    problems += [finding for finding in findings if isinstance(finding, Problem)]
    for name, unit in choices.units.items():
        if not (mine := [column for column in found if column.name == name]):
            advice = f'name it, as in --column "{name}=HEADER:{unit}"'
            problems.append(Problem("column", f"no header means {name}; {advice}"))
        for column in mine:
            column.unit, column.evidence = unit, "--column"
    problems += filter(None, map(unit_problem, found))
    strength = next((column for column in found if column.name == "fc"), None)
    cubes = [index for index in range(len(header.texts)) if is_cube_strength(header.full(index))]
    if strength and strength.index in cubes:
        notes.append(f"The strength in {strength.label} is taken as it stands, but {CUBE_ADVICE}.")
    elif cubes and not strength:
        advice = f"is a cube strength, and {CUBE_ADVICE}; add a column headed fc"
        problems.append(Problem(header.label(cubes[0]), advice))
    if problems:
        raise InputError(problems)
    return sorted(found, key=lambda column: column.index), notes


def _is_shifted(line: Line, header: Header, separator: str) -> bool:
    """In a text file, a row that runs straight on past its header has values under the wrong columns."""
    is_longer = len(line.cells) > max(each.width for each in header.lines)
    return bool(separator) and is_longer and line.at(len(header.texts)).kind is not Kind.BLANK


def _refused(line: Line, fault: str) -> Row:
    return Row(line.number, line.cells, {}, {}, [Problem("", fault)], [], [], [], [])


class _RowReader:
    def __init__(self, header: Header, columns: list[Column], aside: set[int], separator: str) -> None:
        self.header, self.columns, self.separator = header, columns, separator
        self.accounted = aside | {column.index for column in columns}
        self.known: dict[tuple[Any, ...], _CellReading] = {}
        self.first = next((index for index, text in enumerate(header.texts) if text), 0)

    def read(self, line: Line) -> Row:
        if _is_shifted(line, self.header, self.separator):
            counts = f"{len(line.cells)} cells under {len(self.header.texts)} headers"
            return _refused(
                line, f"has {counts}; head each column, and quote any value that holds the separator"
            )
        row = Row(line.number, line.cells, {}, {}, [], [], [], [], [])
        for column in self.columns:
            values, notes, fault = self._cell(column, line)
            try:
                self._add(row, column, values or {})
            except ValueError as error:
                fault = str(error)
            if fault:
                row.problems.append(Problem(column.label, fault))
            elif values is None and column.name in LOADS:
                row.blank_loads.append(column.index)
            row.notes.extend(notes)
        for index, cell in enumerate(line.cells):
            if index not in self.accounted and cell.kind is not Kind.BLANK:
                self._note_unread(row, index, cell)
        return row

    def _cell(self, column: Column, line: Line) -> _CellReading:
        """Schedules repeat themselves, so each different cell is read once."""
        key = (column.name, column.index, line.at(column.index).identity)
        if key not in self.known:
            notes: list[str] = []
            try:
                content = column.content(line)
                values = None if content is None else column.read(content, notes)
                self.known[key] = values, [f"In {column.label}, {note}." for note in notes], ""
            except ValueError as error:
                self.known[key] = None, [], str(error)
        return self.known[key]

    def _add(self, row: Row, column: Column, values: dict[str, Any]) -> None:
        for name, value in values.items():
            before = row.values.get(name)
            if before is not None and column.name in LOADS:
                value += before
            elif before not in (None, value) and not (
                isinstance(value, float) and math.isclose(before, value)
            ):
                other = self.header.label(row.origins[name])
                raise ValueError(f"gives another {name.replace('_', ' ')} than {other}; make them agree")
            row.values[name], row.origins[name] = value, column.index

    def _note_unread(self, row: Row, index: int, cell: Cell) -> None:
        """Numbers with no header may be anything, unless they only number the rows."""
        header = self.header.full(index)
        is_nameless = not header and index > self.first and is_a_number(cell)
        if is_nameless or may_hold_a_load(header, cell):
            row.unread_loads.append(index)
        elif is_a_number(cell) and (header or index > 0):
            row.unread_numbers.append(index)
