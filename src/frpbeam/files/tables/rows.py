"""From a table's lines to its rows: their values, and the cells that were not read."""

import math
from typing import Any, NamedTuple

from frpbeam.files.tables.cells import BLANK, DITTOS, Cell, CellKind, FileLine
from frpbeam.files.tables.fields import ACTIONS, JOINED
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.load_words import is_a_number, may_hold_a_load
from frpbeam.files.tables.shapes import unread_cell_fault
from frpbeam.files.tables.supports import agrees_with_row, may_tell_of_supports
from frpbeam.files.tables.values import Column
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice

_CellReading = tuple[dict[str, Any] | None, list[Notice], str]  # its values, notices and fault


class TableRow(NamedTuple):
    """Columns are given by index. Of those that are not read, `unread_loads` may hold a load in this row.

    `doubts` are about loads outside the row's cells. Like unread loads and supports, they forbid a pass.
    """

    number: int
    cells: list[Cell]
    values: dict[str, Any]  # by field, in N, mm and MPa
    origins: dict[str, int]  # the column of each value
    problems: list[Problem]  # keyed by field, or by a column's label
    notices: list[Notice]
    blank_loads: list[int]
    unread_loads: list[int]
    unread_supports: list[int]
    unread_numbers: list[int]
    doubts: list[Notice]


class _Unread(NamedTuple):
    """What a cell that is not read may be."""

    is_load: bool
    is_support: bool
    is_number: bool
    fault: str  # a shape or an axial force


def empty_row(line: FileLine, fault: str = "") -> TableRow:
    """With nothing read yet, or refused for a fault."""
    return TableRow(
        line.number, line.cells, {}, {}, [Problem("", fault)] if fault else [], [], [], [], [], [], []
    )


def is_shifted(line: FileLine, header: Header, separator: str) -> bool:
    """In a text file, a row that runs straight on past its header has values under the wrong columns."""
    runs_on = bool(separator) and line.at(len(header.texts)).kind is not CellKind.BLANK
    return runs_on and len(line.cells) > max(each.width for each in header.lines)


def without_dittos(
    lines: list[FileLine], columns: list[Column]
) -> tuple[list[FileLine], dict[int, list[int]]]:
    """A ditto mark is the cell above, as if merged with it. Also gives the columns that had one, by row.

    A study's becomes a blank, since the study above may stand on a row of its own.
    """
    studies = {column.index for column in columns if column.name == "study"}
    plain, places = lines[:1], {}
    for line in lines[1:]:
        if found := [index for index, cell in enumerate(line.cells) if cell.value in DITTOS]:
            cells = list(line.cells)
            for index in found:
                above = plain[-1].at(index)
                is_blank = index in studies or above.shown.kind is CellKind.BLANK
                cells[index] = BLANK if is_blank else Cell(CellKind.MERGED, above.shown, above.sideways)
            line = line._replace(cells=cells)
            places[line.number] = [index for index in found if index not in studies]
        plain.append(line)
    return plain, places


class RowReader:
    """Schedules repeat themselves, so each different cell is read once. Spans join in the order given."""

    def __init__(self, header: Header, columns: list[Column], aside: set[int], separator: str) -> None:
        firsts = {column.name: column.index for column in reversed(columns)}
        self.columns = sorted(columns, key=lambda column: firsts[column.name])
        self.header, self.separator = header, separator
        self.accounted = aside | {column.index for column in columns}
        self.spans = [column for column in columns if column.name == "spans"]
        self.known: dict[tuple[Any, ...], _CellReading] = {}
        self.unread: dict[tuple[Any, ...], _Unread] = {}
        self.first = next((index for index, text in enumerate(header.texts) if text), 0)

    def read(self, line: FileLine, dittos: list[int] | None = None) -> TableRow:
        """`dittos` are the columns in which the line had a ditto mark."""
        if is_shifted(line, self.header, self.separator):
            counts = f"{len(line.cells)} cells under {len(self.header.texts)} headers"
            return empty_row(
                line, f"has {counts}; head each column, and quote any value that holds the separator"
            )
        row = empty_row(line)
        if dittos:
            row.notices.append(
                Notice(
                    "ditto-interpreted",
                    f"A ditto mark is taken as the cell above: {', '.join(map(self.header.label, dittos))}.",
                )
            )
        for column in self.columns:
            values, notices, fault = self._cell(column, line)
            try:
                self._add(row, column, values or {})
            except ValueError as error:
                fault = str(error)
            if fault:
                row.problems.append(Problem(column.label, fault))
            elif values is None and column.name in ACTIONS:
                row.blank_loads.append(column.index)
            row.notices.extend(notices)
        if len(self.spans) > 1:
            self._check_spans(row, line)
        for index, cell in enumerate(line.cells):
            if index not in self.accounted and cell.kind is not CellKind.BLANK:
                self._note_unread(row, index, cell)
        return row

    def _cell(self, column: Column, line: FileLine) -> _CellReading:
        key = (column.name, column.index, line.at(column.index).identity)
        if key not in self.known:
            notices: list[Notice] = []
            try:
                content = column.content(line)
                values = None if content is None else column.read(content, notices)
                if len(self.spans) > 1 and values == {"spans": [0]}:
                    values = None
                self.known[key] = values, notices, ""
            except ValueError as error:
                self.known[key] = None, [], str(error)
        return self.known[key]

    def _add(self, row: TableRow, column: Column, values: dict[str, Any]) -> None:
        for name, value in values.items():
            before = row.values.get(name)
            if before is not None and column.name in JOINED:
                value = f"{before} {value}" if name == "supports" else before + value
            elif before not in (None, value) and not (
                isinstance(value, float) and math.isclose(before, value)
            ):
                other = self.header.label(row.origins[name])
                raise ValueError(f"gives another {name.replace('_', ' ')} than {other}; make them agree")
            row.values[name], row.origins[name] = value, column.index

    def _check_spans(self, row: TableRow, line: FileLine) -> None:
        """An overhang may be left out at either end, but no span between two others."""
        given = [number for number, column in enumerate(self.spans) if any(self._cell(column, line))]
        for before, after in zip(given, given[1:]):
            if after > before + 1:
                row.problems.append(
                    Problem(self.spans[before + 1].label, "is empty between two spans; give it")
                )

    def _note_unread(self, row: TableRow, index: int, cell: Cell) -> None:
        has_shape = "shape" in row.values
        if (key := (index, cell.identity, has_shape)) not in self.unread:
            self.unread[key] = self._judged(index, cell, has_shape)
        is_load, is_support, is_number, fault = self.unread[key]
        if fault:
            row.problems.append(Problem(self.header.label(index), fault))
        elif is_load:
            row.unread_loads.append(index)
        elif (
            is_support
            and "spans" in row.values
            and not agrees_with_row(self.header.full(index), cell, row.values)
        ):
            row.unread_supports.append(index)
        elif is_number:
            row.unread_numbers.append(index)

    def _judged(self, index: int, cell: Cell, has_shape: bool) -> _Unread:
        """Numbers with no header may be anything, unless they only number the rows."""
        header, is_number = self.header.full(index), is_a_number(cell)
        is_nameless = not header and index > self.first and is_number
        return _Unread(
            is_load=is_nameless or may_hold_a_load(header, cell, self.header.group(index)),
            is_support=bool(self.spans) and may_tell_of_supports(header, cell),
            is_number=is_number and bool(header or index > 0),
            fault=unread_cell_fault(header, cell, has_shape).replace("{address}", self.header.address(index)),
        )
