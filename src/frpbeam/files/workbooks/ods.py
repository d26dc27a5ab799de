"""Read the errors, formats, merged ranges and comments of an OpenDocument sheet."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from frpbeam.files.tables.cells import COLUMN_LIMIT, EMPTY, MOST_LINES, Cell, CellKind, Remark, typed
from frpbeam.files.workbooks.marks import PERCENTAGE, TRUTH, Marks, Place, Shown, local_name, unit_in
from frpbeam.model.numbers import readings_of

_TABLE, _OFFICE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style", "text")
)
_TYPE, _PARAGRAPH, _STYLE_NAME = f"{_OFFICE}value-type", f"{_TEXT}p", f"{_TABLE}style-name"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_WATCHED = {f"{_TABLE}table", f"{_TABLE}table-row", f"{_TABLE}shapes", f"{_STYLE}style"}
_NUMBER_AND_LABEL = re.compile(r"-?(\d[\d.,\s]*)(.+)")


def marks_of(archive: ZipFile, title: str) -> Marks:
    """Return what the sheet named `title` says of its cells besides their values.

    That is its errors, formulas with no result, number formats, merged ranges, hidden and struck-out rows,
    comments and text boxes. `archive` is the .ods file, opened as a zip.
    """
    marks, row, is_wanted = Marks(), 0, False
    struck: set[str | None] = set()
    with archive.open("content.xml") as part:
        for event, element in ElementTree.iterparse(part, ("start", "end")):
            if element.tag not in _WATCHED:
                continue
            if element.tag == f"{_TABLE}table":
                if is_wanted:
                    break
                is_wanted = element.get(f"{_TABLE}name") == title
            elif event == "end":
                if element.tag == f"{_STYLE}style":
                    if _strikes_out(element):
                        struck.add(element.get(f"{_STYLE}name", ""))
                elif is_wanted and element.tag == f"{_TABLE}shapes":
                    marks.remarks += _remarks(element, None)
                elif is_wanted:
                    end = row + _count(element, "rows-repeated")
                    _mark_row(marks, range(row, min(end, MOST_LINES)), element, struck)
                    row = end
                element.clear()
    return marks


def _strikes_out(style: ElementTree.Element) -> bool:
    return any(each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in style)


def _count(element: ElementTree.Element, name: str) -> int:
    """Return how many rows or columns an element is repeated over, or spans."""
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _mark_row(marks: Marks, rows: range, element: ElementTree.Element, struck: set[str | None]) -> None:
    """Add the marks of a row element, which stands for all these `rows`. `struck` names styles."""
    if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        marks.hidden_rows.update(rows)
    if struck and any(cell.get(_STYLE_NAME) in struck and len(cell) for cell in element):
        marks.struck_rows.update(rows)
    column = 0
    for cell in element:
        end = column + _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        broken, shown = _broken(cell), _shown(cell)
        if len(cell) > 1 or (len(cell) and cell[0].tag != _PARAGRAPH):
            marks.remarks += _remarks(cell, (rows.start, column))
        if broken or shown or down or across:
            for place in product(rows, range(column, min(end, COLUMN_LIMIT))):
                if broken:
                    marks.broken[place] = broken
                if shown:
                    marks.shown[place] = shown
                if down or across:
                    marks.merged.append((place, (place[0] + down, place[1] + across)))
        column = end


def _remarks(holder: ElementTree.Element, place: Place | None) -> Iterator[Remark]:
    """Yield the text of the comments and the shapes that a cell or a sheet holds."""
    for child in (child for child in holder if child.tag != _PARAGRAPH):
        text = "\n".join(" ".join(paragraph.itertext()) for paragraph in child.iter(_PARAGRAPH))
        yield Remark(text, place if local_name(child.tag) == "annotation" else None)


def _shown(cell: ElementTree.Element) -> Shown | None:
    """Return how a cell's format changes its number's meaning, from the text that the file keeps for it."""
    kind = cell.get(_TYPE)
    if kind == "percentage":
        return PERCENTAGE
    paragraph = cell.find(_PARAGRAPH)
    if kind not in ("float", "currency") or paragraph is None:
        return None
    text = "".join(paragraph.itertext())
    if not text or text.replace(".", "").isdecimal():
        return None
    value = abs(float(cell.get(f"{_OFFICE}value", 0)))
    if text.isalpha():
        return TRUTH if value in (0, 1) and text.lower() not in EMPTY else None
    match = _NUMBER_AND_LABEL.fullmatch(text.strip())
    if not match or not (unit := unit_in(match[2])):
        return None
    is_in_thousands = value > 100 * max(readings_of(match[1]).values(), default=value) > 0
    return Shown(unit, 1e-3 if is_in_thousands else 1.0)


def _broken(cell: ElementTree.Element) -> Cell | None:
    """Return the `Cell` for an error or a formula with no result, or None if the cell is sound.

    A formula that gives empty text has an empty paragraph; one that was never calculated has none.
    """
    formula = cell.get(f"{_TABLE}formula")
    if formula is None and cell.get(_CALC_TYPE) != "error":
        return None
    paragraphs = cell.findall("{*}p")
    text = "".join(piece for paragraph in paragraphs for piece in paragraph.itertext())
    if cell.get(_CALC_TYPE) == "error" or typed(text).kind is CellKind.ERROR:
        return Cell(CellKind.ERROR, text or "an error")
    has_result = paragraphs or any(name.endswith("value") for name in cell.attrib)
    return None if has_result else Cell(CellKind.UNCALCULATED, (formula or "").removeprefix("of:"))
