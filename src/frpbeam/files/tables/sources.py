"""Open a table file, and offer its rows in each way that it could be meant to be read."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import tee
from pathlib import Path

from frpbeam.files.decoding import decode
from frpbeam.files.tables.cells import MOST_LINES, FileLine, TableSource, line_of, oversized, typed
from frpbeam.files.text import PathLike, read_bytes
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice

SIZE_LIMIT = 50_000_000  # bytes
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of xlsx and ods, and of xls


def sources(
    path: PathLike, sheet: str | None, encoding: str | None
) -> tuple[list[TableSource], list[Notice]]:
    """Open a table file. Return each candidate for its table, and any warning on its encoding.

    A workbook gives a candidate for each worksheet, or only for the one named `sheet`. A text file gives one
    for each possible separator: comma, semicolon, tab and vertical bar, unless a "sep=" line names it. With
    no `encoding`, a text file's is detected. No rows are read until they are asked for. Raise `InputError` if
    the file cannot be read.
    """
    data, name = read_bytes(path, SIZE_LIMIT), Path(path).name
    if data.startswith(_WORKBOOK_SIGNATURES):
        from frpbeam.files.workbooks import sheets

        return sheets(data, name, sheet), []
    text, notices = decode(data, name, encoding)
    if text.count("\n") > 2 * MOST_LINES:
        raise oversized(name)
    separators = ",;\t|"
    if hint := re.match(r'"?sep=(.)"?\n', text, re.I):  # Excel's way of naming the separator
        separators = hint[1]
    options = [TableSource("", separator, _text_lines(text, separator, name)) for separator in separators]
    return options, notices


def with_copies(options: list[TableSource]) -> tuple[list[TableSource], dict[str, Iterator[FileLine]]]:
    """Return the sheets or text in `options`, and a second iterator over each visible sheet's rows.

    The second iterators are keyed by sheet name, and let a sheet be read twice; a text file has none. Read
    from the returned list afterwards, and no longer from `options`.
    """
    kept, copies = [], {}
    for option in options:
        if option.sheet and not option.is_hidden:
            lines, copies[option.sheet] = tee(option.lines)
            option = option._replace(lines=lines)
        kept.append(option)
    return kept, copies


def _text_lines(text: str, separator: str, name: str) -> Iterator[FileLine]:
    """Yield the rows of a text file. A cell with many lines or separators shows an unclosed quote."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    try:
        for number, cells in enumerate(reader, 1):
            broken = [cell for cell in cells if "\n" in cell]
            if sum(c.count("\n") for c in broken) > 20 or any(c.count(separator) > 4 for c in broken):
                fault = 'has a quote (") that is never closed; remove or double it'
                raise refuse(f"{name}, row {number}", fault)
            yield line_of(number, map(typed, cells), name)
    except csv.Error as error:
        fault = f"cannot be read ({error}); look for a stray quote"
        raise refuse(f"{name}, line {reader.line_num}", fault) from None
