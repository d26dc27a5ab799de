"""Write a table as CSV or xlsx. Text stays text: nothing that we write is ever a formula."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..model.errors import refuse
from .text import TABLE_SUFFIXES, PathLike, check_output, replacing

_FAILURES = ("FAIL", "ERROR")
_NUMBER = re.compile(r"[+-]?\d[\d.,]*([eE][+-]?\d+)?|-")


class Sheet(NamedTuple):
    """A row with a cell that reads FAIL or ERROR is coloured, in a workbook."""

    headers: Sequence[str]
    rows: Iterable[Sequence[Any]]
    separator: str = ","
    decimal_mark: str = "."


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

    with open(path, "wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        page = book.add_worksheet("frpbeam")
        failed = book.add_format({"bg_color": "#FBE3E0", "font_color": "#9C1C0E"})
        heading = book.add_format(
            {"bold": True, "text_wrap": True, "bottom": 1, "valign": "top", "bg_color": "#EEF2F6"}
        )
        page.freeze_panes(1, 1)
        for column, header in enumerate(sheet.headers):
            page.set_column(column, column, 40 if header == "message" else min(max(len(header) + 2, 10), 18))
            page.write_string(0, column, header, heading)
        for number, row in enumerate(sheet.rows, 1):
            if number >= 1_048_576:
                raise refuse("out", "has more rows than a workbook holds; write a .csv instead")
            style = failed if any(cell in _FAILURES for cell in row if isinstance(cell, str)) else None
            for column, cell in enumerate(row):
                if isinstance(cell, int | float) and not isinstance(cell, bool):
                    if math.isfinite(cell):
                        page.write_number(number, column, float(f"{cell:.10g}"), style)
                elif cell not in (None, ""):
                    page.write_string(number, column, str(cell), style)
