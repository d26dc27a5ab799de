"""The raw cells of a table file, in each way that it could be meant to be read."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..model.errors import InputError, nearest, quoted, refuse
from .text import PathLike, decode, read_bytes

SIZE_LIMIT = 50_000_000
UNPACKED_LIMIT = 400_000_000
ROW_LIMIT = 100_000
COLUMN_LIMIT = 200
_MOST_LINES = ROW_LIMIT + 200  # titles and footers
_OVERSIZED = (
    f"is over the limit of {ROW_LIMIT:,} rows or {COLUMN_LIMIT} columns; split it, or delete stray cells"
)
# A filled cell far from the corner, which would make the reader lay out a vast sheet.
_FAR_CELL = re.compile(
    rb'<(?:\w+:)?c r="(?:(?:[A-Z]{3}|[H-Z][A-Z])\d+|[A-Z]+(?:\d{7}|[2-9]\d{5}|1[1-9]\d{4}))"[^>/]*>'
)
_LONG_REPEAT = re.compile(rb'number-rows-repeated="\d{6,}"')
Cells = list[Any]


class Reading(NamedTuple):
    """A sheet of a workbook, or a text file under one separator. Rows keep their numbers, from 1."""

    sheet: str
    separator: str
    rows: Iterator[tuple[int, Cells]]


def readings(path: PathLike, sheet: str | None, encoding: str | None) -> tuple[list[Reading], list[str]]:
    data, name = read_bytes(path, SIZE_LIMIT), Path(path).name
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _sheets(data, name, sheet), []
    text, warnings = decode(data, name, encoding)
    if text.count("\n") > 2 * _MOST_LINES:
        raise refuse(name, _OVERSIZED)
    separators = hint[1] if (hint := re.match(r'"?sep=(.)"?\n', text, re.I)) else ",;\t|"
    return [Reading("", separator, _text_rows(text, separator, name)) for separator in separators], warnings


def _text_rows(text: str, separator: str, name: str) -> Iterator[tuple[int, Cells]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    try:
        for number, cells in enumerate(reader, 1):
            if sum(cell.count("\n") for cell in cells) > 20 or any(
                "\n" in c and c.count(separator) > 4 for c in cells
            ):
                raise refuse(
                    f"{name}, row {number}", 'has a quote (") that is never closed; remove or double it'
                )
            yield number, _trimmed(cells, name)
    except csv.Error as error:
        raise refuse(
            f"{name}, line {reader.line_num}", f"cannot be read ({error}); look for a stray quote"
        ) from None


def _trimmed(cells: Cells, name: str) -> Cells:
    cells = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > COLUMN_LIMIT:
        raise refuse(name, _OVERSIZED)
    return cells


def _sheets(data: bytes, name: str, wanted: str | None) -> list[Reading]:
    from python_calamine import CalamineWorkbook

    def rows(sheet_name: str) -> Iterator[tuple[int, Cells]]:
        with _Unreadable(name):
            sheet = workbook.get_sheet_by_name(sheet_name)
            if sheet.total_height > _MOST_LINES:
                raise refuse(name, _OVERSIZED)
            table = sheet.to_python(skip_empty_area=False)
        for number, cells in enumerate(table, 1):
            yield number, _trimmed(cells, name)

    with _Unreadable(name):
        if data.startswith(b"PK"):
            _refuse_if_vast(data, name)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = [n for n in workbook.sheet_names if wanted is None or n.lower() == wanted.lower()]
    if not names:
        raise refuse(
            "sheet", f"{quoted(wanted)} is not in {name}; {nearest(wanted or '', workbook.sheet_names)}"
        )
    return [Reading(sheet_name, "", rows(sheet_name)) for sheet_name in names]


def _refuse_if_vast(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > UNPACKED_LIMIT:
            raise refuse(name, f"unpacks to over the limit of {UNPACKED_LIMIT // 10**6} MB; split it")
        for part in archive.namelist():
            if "worksheets/" in part and part.endswith(".xml") and _FAR_CELL.search(archive.read(part)):
                raise refuse(name, _OVERSIZED)
            for table in archive.read(part).split(b"</table:table>") if part == "content.xml" else ():
                if (gap := _LONG_REPEAT.search(table)) and b"office:value-type" in table[gap.end() :]:
                    raise refuse(name, _OVERSIZED)


class _Unreadable:
    """A damaged workbook can raise anything, even a panic of the Rust reader."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        if error is not None and not isinstance(error, InputError | KeyboardInterrupt | GeneratorExit):
            message = "is damaged, password-protected or not a workbook; save it again as .xlsx or .csv"
            raise refuse(self.name, message) from None


def within_limit(rows: Iterator[tuple[int, Cells]], name: str) -> list[tuple[int, Cells]]:
    filled = []
    for row in rows:
        if row[1]:
            filled.append(row)
            if len(filled) > ROW_LIMIT:
                raise refuse(name, _OVERSIZED)
    return filled
