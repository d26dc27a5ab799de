"""Write a table as CSV or xlsx. Text stays text: nothing that we write is ever a formula."""

import csv
import io
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from frpbeam.files.text import TABLE_SUFFIXES, PathLike, check_output, legible, replacing
from frpbeam.model.errors import refuse

_FAILURES = ("FAIL", "ERROR")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1_048_576, 16_384, 32_767  # Excel's limits
_WORDY = ("message", "note", "combination", "pattern", "effect")
_CUT = " [cut: too long for a cell]"
_NUMBER = re.compile(r"[+-]?\d[\d.,]*([eE][+-]?\d+)?|-")


class Sheet(NamedTuple):
    """A row with a cell that reads FAIL or ERROR is coloured, in a workbook.

    `further` tables have their own named sheets in a workbook. A CSV holds only the first.
    """

    headers: Sequence[str]
    rows: Iterable[Sequence[Any]]
    separator: str = ","
    decimal_mark: str = "."
    further: Sequence[tuple[str, "Sheet"]] = ()


def write_sheet(sheet: Sheet, path: PathLike) -> None:
    write = _write_workbook if check_output(path, TABLE_SUFFIXES) == "xlsx" else _write_text
    with replacing(path) as scratch:
        write(sheet, scratch)


def _write_text(sheet: Sheet, path: Path) -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell + 0.0:.10g}".replace(".", sheet.decimal_mark) if math.isfinite(cell) else ""
        cell = "" if cell is None else str(cell)
        return (
            f"'{cell}"
            if cell.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell)
            else cell
        )

    with open(path, "w", encoding="utf-8-sig", errors="replace", newline="") as file:  # Excel needs the mark
        writer = csv.writer(file, delimiter=sheet.separator)
        writer.writerow(map(text, sheet.headers))
        writer.writerows(map(text, row) for row in sheet.rows)


def _write_workbook(sheet: Sheet, path: Path) -> None:
    import xlsxwriter

    if len(sheet.headers) > _MOST_COLUMNS:
        raise refuse("out", "has more columns than a workbook holds; write a .csv instead")
    packed = io.BytesIO()  # XlsxWriter leaves its zip file half open if the disk fills
    try:
        with xlsxwriter.Workbook(packed, {"constant_memory": True}) as book:
            pages = (("frpbeam", sheet), *sheet.further)
            cut = [cell for name, table in pages for cell in _fill_page(book, name, table)]
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError of its own temporary files
    path.write_bytes(packed.getbuffer())
    if cut:
        warnings.warn(
            f"Text over {_LONGEST_CELL:,} characters was cut in {len(cut)} cell(s) of the workbook, "
            f"from {xlsxwriter.utility.xl_rowcol_to_cell(*cut[0])} on; a .csv holds it whole",
            stacklevel=2,
        )


def _fill_page(book: Any, name: str, sheet: Sheet) -> list[tuple[int, int]]:
    """Gives the row and column of each cell whose text had to be cut."""
    page, cut = book.add_worksheet(name), []
    failed = book.add_format({"bg_color": "#FBE3E0", "font_color": "#9C1C0E"})
    heading = book.add_format(
        {"bold": True, "text_wrap": True, "bottom": 1, "valign": "top", "bg_color": "#EEF2F6"}
    )

    def write_text(number: int, column: int, text: str, style: Any) -> None:
        text = legible(text)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
            text += " "
        if len(units := text.encode("utf-16-le")) > 2 * _LONGEST_CELL:  # Excel counts in UTF-16
            text = units[: 2 * (_LONGEST_CELL - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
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
