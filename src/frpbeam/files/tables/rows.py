"""Turn a table's lines into rows: the values of each, and what its unread cells may hold."""

import math
from typing import NamedTuple

from frpbeam.files.tables.cells import BLANK, DITTOS, Cell, CellIdentity, CellKind, FileLine
from frpbeam.files.tables.fields import ACTIONS, JOINED, Values
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.load_words import is_a_number, may_hold_a_load
from frpbeam.files.tables.shapes import unread_cell_fault
from frpbeam.files.tables.supports import agrees_with_row, may_tell_of_supports
from frpbeam.files.tables.values import Column
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice


class _CellReading(NamedTuple):
    """What one cell gives. `values` is None if the cell is empty or has a fault."""

    values: Values | None
    notices: list[Notice]
    fault: str


class TableRow(NamedTuple):
    """One beam or test of a table: its values, its faults, and its cells that were not read.

    Columns are given by their index, from 0.
    `unread_loads`, `unread_supports` and `outside_notices` each forbid a pass.
    """

    number: int  # in the file, from 1
    cells: list[Cell]
    values: Values
    origins: dict[str, int]  # the column of each value
    problems: list[Problem]  # keyed by field, or by a column's label
    notices: list[Notice]
    blank_loads: list[int]  # the columns of loads that are blank in this row
    unread_loads: list[int]  # the unread columns that may hold a load in this row
    unread_supports: list[int]  # those that may tell of other supports or spans
    unread_numbers: list[int]  # those that hold any other number
    outside_notices: list[Notice]  # on loads or free ends that are stated outside the row's cells


class _Unread(NamedTuple):
    """What a cell that is not read may be."""

    is_load: bool
    is_support: bool
    is_number: bool
    fault: str  # a shape or an axial force


def empty_row(line: FileLine, fault: str = "") -> TableRow:
    """Return the record for one beam or test, with the number and cells of the row `line` but no values.

    `fault`, if given, is an error message, and becomes the record's only problem.
    """
    row = TableRow(line.number, line.cells, {}, {}, [], [], [], [], [], [], [])
    if fault:
        row.problems.append(Problem("", fault))
    return row


def is_shifted(line: FileLine, header: Header, separator: str) -> bool:
    """Say whether a row of a text file has more cells than its header, so its values may be misplaced.

    `separator` is the character between cells. It is "" for a workbook, whose rows always give False.
    """
    runs_on = bool(separator) and line.at(len(header.texts)).kind is not CellKind.BLANK
    return runs_on and len(line.cells) > max(each.width for each in header.lines)


def without_dittos(
    lines: list[FileLine], columns: list[Column]
) -> tuple[list[FileLine], dict[int, list[int]]]:
    """Return a table's rows with each ditto mark filled in, and the columns that had one, by row number.

    Those columns are given as indices from 0. A ditto mark becomes the cell above, as if merged with it. In
    the column that names the study (the publication that a test comes from) it becomes a blank and is not
    listed, since that name may stand on a row of its own. `lines` is not changed.
    """
    studies = {column.index for column in columns if column.name == "study"}
    plain, places = lines[:1], {}
    for line in lines[1:]:
        if found := [index for index, cell in enumerate(line.cells) if cell.value in DITTOS]:
            cells = list(line.cells)
            for index in found:
                above = plain[-1].at(index)
                if index in studies or above.shown.kind is CellKind.BLANK:
                    cells[index] = BLANK
                else:
                    cells[index] = Cell(CellKind.MERGED, above.shown, above.sideways)
            line = line._replace(cells=cells)
            places[line.number] = [index for index in found if index not in studies]
        plain.append(line)
    return plain, places


class RowReader:
    """The reader that turns each line of one table into a `TableRow`.

    Schedules repeat themselves, so each different cell is read only once. Spans in several columns are joined
    in the order of `columns`. `aside` holds the columns that need no notice though they are not read.
    """

    def __init__(self, header: Header, columns: list[Column], aside: set[int], separator: str) -> None:
        firsts = {column.name: column.index for column in reversed(columns)}
        self.columns = sorted(columns, key=lambda column: firsts[column.name])
        self.header, self.separator = header, separator
        self.accounted = aside | {column.index for column in columns}
        self.spans = [column for column in columns if column.name == "spans"]
        self.known: dict[tuple[str, int, CellIdentity], _CellReading] = {}
        self.unread: dict[tuple[int, CellIdentity, bool], _Unread] = {}
        self.first_headed = next((index for index, text in enumerate(header.texts) if text), 0)

    def read(self, line: FileLine, dittos: list[int] | None = None) -> TableRow:
        """Read one row of a table file, and return its beam's or test's values, in N, mm and MPa.

        Faults are not raised, but listed in the result's `problems`. The result also lists the unread cells
        that may hold loads or supports. `dittos` are the indices of the columns in which the row had a ditto
        mark, already filled in; they only give a notice.
        """
        if is_shifted(line, self.header, self.separator):
            counts = f"{len(line.cells)} cells under {len(self.header.texts)} headers"
            return empty_row(
                line, f"has {counts}; head each column, and quote any value that holds the separator"
            )
        row = empty_row(line)
        if dittos:
            labels = ", ".join(map(self.header.label, dittos))
            row.notices.append(
                Notice("ditto-interpreted", f"A ditto mark is taken as the cell above: {labels}.")
            )
        for column in self.columns:
            values, notices, fault = self._read_cell(column, line)
            try:
                self._add_values(row, column, values or {})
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

    def _read_cell(self, column: Column, line: FileLine) -> _CellReading:
        key = (column.name, column.index, line.at(column.index).identity)
        if key not in self.known:
            notices: list[Notice] = []
            try:
                content = column.content(line)
                values = None if content is None else column.read(content, notices)
                if len(self.spans) > 1 and values == {"spans": [0]}:
                    values = None
                self.known[key] = _CellReading(values, notices, "")
            except ValueError as error:
                self.known[key] = _CellReading(None, [], str(error))
        return self.known[key]

    def _add_values(self, row: TableRow, column: Column, values: Values) -> None:
        """Add a cell's values to a row. Loads, spans and supports are joined; any other repeat must agree."""
        for name, value in values.items():
            before = row.values.get(name)
            if before is not None:
                if column.name in JOINED:
                    value = f"{before} {value}" if name == "supports" else before + value
                elif before != value and not (isinstance(value, float) and math.isclose(before, value)):
                    other = self.header.label(row.origins[name])
                    raise ValueError(f"gives another {name.replace('_', ' ')} than {other}; make them agree")
            row.values[name], row.origins[name] = value, column.index

    def _check_spans(self, row: TableRow, line: FileLine) -> None:
        """Add a problem for an empty span between two others. An overhang may be left out at an end."""
        given = [number for number, column in enumerate(self.spans) if any(self._read_cell(column, line))]
        for before, after in zip(given, given[1:]):
            if after > before + 1:
                row.problems.append(
                    Problem(self.spans[before + 1].label, "is empty between two spans; give it")
                )

    def _note_unread(self, row: TableRow, index: int, cell: Cell) -> None:
        """Record on the row what an unread cell may hold: a fault, a load, a support or a number."""
        has_shape = "shape" in row.values
        if (key := (index, cell.identity, has_shape)) not in self.unread:
            self.unread[key] = self._classify(index, cell, has_shape)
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

    def _classify(self, index: int, cell: Cell, has_shape: bool) -> _Unread:
        """Return what an unread cell may be.

        A number with no header may be a load, unless it stands before the first header and so only numbers
        the rows.
        """
        header, is_number = self.header.full(index), is_a_number(cell)
        is_nameless = not header and index > self.first_headed and is_number
        return _Unread(
            is_load=is_nameless or may_hold_a_load(header, cell, self.header.group(index)),
            is_support=bool(self.spans) and may_tell_of_supports(header, cell),
            is_number=is_number and bool(header or index > 0),
            fault=unread_cell_fault(header, cell, has_shape).replace("{address}", self.header.address(index)),
        )
