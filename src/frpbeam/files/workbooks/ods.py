"""The marks of an OpenDocument sheet."""

from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from ..table_cells import COLUMN_LIMIT, MOST_LINES, Cell, Kind, typed
from .marks import Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def marks_of(archive: ZipFile, title: str) -> Marks:
    marks, row, is_wanted = Marks(), 0, False
    with archive.open("content.xml") as part:
        for event, element in ElementTree.iterparse(part, ("start", "end")):
            if element.tag == f"{_TABLE}table":
                if is_wanted:
                    break
                is_wanted = element.get(f"{_TABLE}name") == title
            elif element.tag == f"{_TABLE}table-row" and event == "end":
                if is_wanted:
                    end = row + _count(element, "rows-repeated")
                    _mark_row(marks, range(row, min(end, MOST_LINES)), element)
                    row = end
                element.clear()
    return marks


def _count(element: ElementTree.Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _mark_row(marks: Marks, rows: range, element: ElementTree.Element) -> None:
    if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        marks.hidden_rows.update(rows)
    column = 0
    for cell in element:
        end = column + _count(cell, "columns-repeated")
        places = product(rows, range(column, min(end, COLUMN_LIMIT)))
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        broken, is_percentage = _broken(cell), cell.get(_TYPE) == "percentage"
        for place in places if broken or is_percentage or down or across else ():
            if broken:
                marks.broken[place] = broken
            if is_percentage:
                marks.percentages.add(place)
            if down or across:
                marks.merged.append((place, (place[0] + down, place[1] + across)))
        column = end


def _broken(cell: ElementTree.Element) -> Cell | None:
    """A formula that gives empty text has an empty paragraph; one that was never calculated has none."""
    formula = cell.get(f"{_TABLE}formula")
    if formula is None and cell.get(_CALC_TYPE) != "error":
        return None
    paragraphs = cell.findall("{*}p")
    text = "".join(piece for paragraph in paragraphs for piece in paragraph.itertext())
    if cell.get(_CALC_TYPE) == "error" or typed(text).kind is Kind.ERROR:
        return Cell(Kind.ERROR, text or "an error")
    has_result = paragraphs or any(name.endswith("value") for name in cell.attrib)
    return None if has_result else Cell(Kind.UNCALCULATED, (formula or "").removeprefix("of:"))
