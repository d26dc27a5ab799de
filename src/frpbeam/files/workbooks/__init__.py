"""The sheets of a workbook, as typed cells.

Calamine reads the values. It gives an error or a formula with no result as a blank, and knows nothing of
formats, comments or hidden rows, so one module for each kind of file reads those marks.
"""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from frpbeam.files.tables.cells import (
    BLANK,
    COLUMN_LIMIT,
    MOST_LINES,
    Cell,
    CellKind,
    FileLine,
    Percentage,
    Remark,
    TableSource,
    line_of,
    oversized,
    typed,
)
from frpbeam.files.workbooks import ods, xlsx
from frpbeam.files.workbooks.marks import Marks, Shown
from frpbeam.model.errors import InputError, nearest, quoted, refuse
from frpbeam.model.numbers import written_out

UNPACKED_LIMIT = 400_000_000  # bytes
# A filled cell far from the corner, which would make the reader lay out a vast sheet.
_FAR_CELL = re.compile(
    rb'<(?:\w+:)?c r="(?:(?:[A-Z]{3}|[H-Z][A-Z])\d+|[A-Z]+(?:\d{7}|[2-9]\d{5}|1[1-9]\d{4}))"[^>/]*>'
)
_LONG_REPEAT = re.compile(rb'number-rows-repeated="\d{6,}"')


def sheets(data: bytes, name: str, wanted: str | None) -> list[TableSource]:
    """Return a workbook's worksheets, each with an iterator that reads its rows when they are asked for.

    `data` is the file's contents, and `name` its name, for messages. `wanted` names the only sheet to return,
    in any letter case; None gives them all. A hidden sheet that is asked for counts as visible. Raise
    `InputError` if the workbook is damaged or too large, or lacks that sheet.
    """
    with _refused_if_unreadable(name):
        if data.startswith(b"PK"):
            _refuse_if_vast(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = []
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and (wanted is None or sheet.name.lower() == wanted.lower()):
            remarks: list[Remark] = []
            is_hidden = not wanted and sheet.visible != SheetVisibleEnum.Visible
            found.append(
                TableSource(sheet.name, "", _lines(book, data, name, sheet.name, remarks), is_hidden, remarks)
            )
    if not found:
        raise refuse("sheet", f"{quoted(wanted)} is not in {name}; {nearest(wanted or '', book.sheet_names)}")
    return found


def _lines(
    book: CalamineWorkbook, data: bytes, name: str, title: str, remarks: list[Remark]
) -> Iterator[FileLine]:
    """Yield a sheet's rows. Its comments and text boxes are added to `remarks` before the first row."""
    with _refused_if_unreadable(name):
        sheet = book.get_sheet_by_name(title)
        if sheet.total_height > MOST_LINES:
            raise oversized(name)
        values = sheet.to_python(skip_empty_area=False)
        marks = _marks(data, name, title)
    remarks += marks.remarks
    for row, cells in enumerate(_cells(values, marks, name)):
        yield line_of(row + 1, cells, name, row in marks.hidden_rows, row in marks.struck_rows)


def _marks(data: bytes, name: str, title: str) -> Marks:
    """Return a sheet's marks, from the reader for its kind of file."""
    if not data.startswith(b"PK"):
        from frpbeam.files.workbooks import xls

        return xls.marks_of(data, title)
    with ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.bin" in archive.namelist():
            raise refuse(name, "is a binary workbook, whose errors cannot be seen; save it as .xlsx")
        if "content.xml" in archive.namelist():
            return ods.marks_of(archive, title)
        return xlsx.marks_of(archive, title)


def _cells(values: Sequence[Sequence[object]], marks: Marks, name: str) -> list[list[Cell]]:
    """Return a sheet's values as rows of cells, with its formats, errors and merged ranges applied."""
    grid = [list(map(typed, row)) for row in values]

    def put(row: int, column: int, cell: Cell) -> None:
        """Put a cell into the sheet's grid, which grows as needed. Rows and columns count from 0.

        Raise `InputError` if the place is beyond the limits on a table's size.
        """
        if row >= MOST_LINES or column >= COLUMN_LIMIT:
            raise oversized(name)
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row] += [BLANK] * (column + 1 - len(grid[row]))
        grid[row][column] = cell

    def at(row: int, column: int) -> Cell:
        """Return the sheet's cell at a row and a column, counted from 0; or a blank if there is none."""
        return grid[row][column] if row < len(grid) and column < len(grid[row]) else BLANK

    for place, shown in marks.shown.items():
        if type(value := at(*place).value) in (int, float):
            put(*place, Cell(CellKind.VALUE, _as_shown(value, shown)))
    for place, cell in marks.broken.items():
        put(*place, cell)
    height, width = len(grid), min(max(map(len, grid), default=0), COLUMN_LIMIT)
    for (top, left), (bottom, right) in marks.merged:
        first = at(top, left).shown
        for row, column in product(range(top, min(bottom + 1, height)), range(left, min(right + 1, width))):
            if (row, column) != (top, left):
                put(row, column, Cell(CellKind.MERGED, _covering(first, at(row, column)), column > left))
    return grid


def _as_shown(value: float, shown: Shown) -> str | bool | Percentage:
    """Return a number as its format shows it: as text with a unit, as a truth value or as a percentage."""
    if shown.unit:
        return written_out(value * shown.scale, shown.unit)
    return bool(value) if shown.is_truth else Percentage(value)


def _covering(first: Cell, own: Cell) -> Cell:
    """Return what is seen in a merged cell: the range's first cell, or an error if that hides a value.

    A blank that hides a value may not be what was meant, and neither may the value.
    """
    if first.kind is CellKind.BLANK and own.kind is not CellKind.BLANK:
        return Cell(CellKind.ERROR, f"{own.text}, hidden under a merged blank")
    return first


def _refuse_if_vast(data: bytes, name: str) -> None:
    """Refuse a zipped workbook that would take too much memory, before it is read."""
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > UNPACKED_LIMIT:
            raise refuse(name, f"unpacks to over the limit of {UNPACKED_LIMIT // 10**6} MB; split it")
        for part in archive.namelist():
            if "worksheets/" in part and part.endswith(".xml") and _FAR_CELL.search(archive.read(part)):
                raise oversized(name)
            if part == "content.xml" and _has_far_row(archive.read(part)):
                raise oversized(name)


def _has_far_row(content: bytes) -> bool:
    """Say whether any OpenDocument sheet has a value below a very long run of repeated rows."""
    for table in content.split(b"</table:table>"):
        gap = _LONG_REPEAT.search(table)
        if gap and b"office:value-type" in table[gap.end() :]:
            return True
    return False


@contextmanager
def _refused_if_unreadable(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException:  # a damaged workbook can raise anything, even a panic of the Rust reader
        message = "is damaged, password-protected or not a workbook; save it again as .xlsx or .csv"
        raise refuse(name, message) from None
