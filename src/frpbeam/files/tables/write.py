"""Write a table as CSV or xlsx. Text stays text: nothing that we write is ever a formula."""

import csv
import io
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from frpbeam.files.text import TABLE_SUFFIXES, PathLike, check_output, legible, replacing
from frpbeam.model.errors import refuse

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format

_FAILURES = ("FAIL", "ERROR")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1_048_576, 16_384, 32_767  # Excel's limits
_WORDY = ("message", "note", "combination", "pattern", "effect")  # the headers of wide columns
_CUT = " [cut: too long for a cell]"
_NUMBER = re.compile(r"[+-]?\d[\d.,]*([eE][+-]?\d+)?|-")


class Sheet(NamedTuple):
    """A table to be written: its headers and rows, and a CSV's separator and decimal mark.

    In a workbook, a row with a cell that reads FAIL or ERROR is coloured, and `further` tables have their own
    named sheets. A CSV holds only the first table.
    """

    headers: Sequence[str]
    rows: Iterable[Sequence[object]]
    separator: str = ","
    decimal_mark: str = "."
    further: Sequence[tuple[str, "Sheet"]] = ()


def write_sheet(sheet: Sheet, path: PathLike) -> None:
    """Write a table as .csv or .xlsx, by the path's suffix. An old file is replaced only on success."""
    write = _write_workbook if check_output(path, TABLE_SUFFIXES) == "xlsx" else _write_text
    with replacing(path) as scratch:
        write(sheet, scratch)


def _write_text(sheet: Sheet, path: Path) -> None:
    with open(path, "w", encoding="utf-8-sig", errors="replace", newline="") as file:  # Excel needs the mark
        writer = csv.writer(file, delimiter=sheet.separator)
        for row in chain([sheet.headers], sheet.rows):
            writer.writerow(_csv_text(cell, sheet.decimal_mark) for cell in row)


def _csv_text(cell: object, decimal_mark: str) -> str:
    """Return a cell as text. An apostrophe guards text that a spreadsheet would take for a formula."""
    if cell is None or (isinstance(cell, float) and not math.isfinite(cell)):
        return ""
    if isinstance(cell, float):
        return f"{cell + 0.0:.10g}".replace(".", decimal_mark)  # adding zero turns -0.0 into 0.0
    text = str(cell)
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text):
        return f"'{text}"
    return text


def _write_workbook(sheet: Sheet, path: Path) -> None:
    import xlsxwriter

    if len(sheet.headers) > _MOST_COLUMNS:
        raise refuse("out", "has more columns than a workbook holds; write a .csv instead")
    packed = io.BytesIO()  # XlsxWriter leaves its zip file half open if the disk fills
    try:
        with xlsxwriter.Workbook(packed, {"constant_memory": True}) as book:
            cut = []
            for name, table in (("frpbeam", sheet), *sheet.further):
                cut += _fill_page(book, name, table)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError of its own temporary files
    path.write_bytes(packed.getbuffer())
    if cut:
        warnings.warn(
            f"Text over {_LONGEST_CELL:,} characters was cut in {len(cut)} cell(s) of the workbook, "
            f"from {xlsxwriter.utility.xl_rowcol_to_cell(*cut[0])} on; a .csv holds it whole",
            stacklevel=2,
        )


def _fill_page(book: "Workbook", name: str, sheet: Sheet) -> list[tuple[int, int]]:
    """Write a table on a new sheet. Return the row and column of each cell whose text had to be cut."""
    page, cut = book.add_worksheet(name), []
    failed = book.add_format({"bg_color": "#FBE3E0", "font_color": "#9C1C0E"})
    heading = book.add_format(
        {"bold": True, "text_wrap": True, "bottom": 1, "valign": "top", "bg_color": "#EEF2F6"}
    )

    def write_text(number: int, column: int, text: str, style: "Format | None") -> None:
        """Write text to the worksheet at row `number` and `column`, both from 0, in the format `style`.

        Text that is too long for Excel is cut, and its place is recorded for a warning.
        """
        text, is_cut = _workbook_text(text)
        if is_cut:
            cut.append((number, column))
        page.write_string(number, column, text, style)

    page.freeze_panes(1, 1)
    for column, header in enumerate(sheet.headers):
        page.set_column(column, column, 40 if header in _WORDY else min(max(len(header) + 2, 10), 18))
        write_text(0, column, header, heading)
    for number, row in enumerate(sheet.rows, 1):
        if number >= _MOST_ROWS:
            raise refuse("out", "has more rows than a workbook holds; write a .csv instead")
        style = failed if any(cell in _FAILURES for cell in row if isinstance(cell, str)) else None
        for column, cell in enumerate(row):
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                if math.isfinite(cell):
                    page.write_number(number, column, float(f"{cell:.10g}"), style)
            elif cell not in (None, ""):
                write_text(number, column, str(cell), style)
    return cut


def _workbook_text(text: str) -> tuple[str, bool]:
    """Return text that a workbook's cell can hold, and whether it had to be cut."""
    text = legible(text)
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
        text += " "
    encoded = text.encode("utf-16-le")  # Excel counts in UTF-16
    if len(encoded) <= 2 * _LONGEST_CELL:
        return text, False
    return encoded[: 2 * (_LONGEST_CELL - len(_CUT))].decode("utf-16-le", "ignore") + _CUT, True
