"""Read the errors, formats, merged ranges and comments of an xlsx sheet."""

import posixpath
import re
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from frpbeam.files.tables.cells import COLUMN_LIMIT, MOST_LINES, Cell, CellKind, Remark, index_of
from frpbeam.files.workbooks.marks import PERCENTAGE, Marks, Place, Shown, local_name, shown_by

_BUILT_IN_PERCENT = {"9", "10"}
_TRUE = ("1", "true")


def marks_of(archive: ZipFile, title: str) -> Marks:
    """Return what the sheet named `title` says of its cells besides their values.

    That is its errors, formulas with no result, number formats, merged ranges, hidden and struck-out rows,
    comments and text boxes. `archive` is the .xlsx file, opened as a zip.
    """
    book = list(ElementTree.fromstring(_part(archive, "xl/workbook.xml")).iter())
    is_stale = any(element.get("fullCalcOnLoad") in _TRUE for element in book)
    shown, struck = _styles(archive)
    path = _sheet_path(archive, book, title)
    marks, row = Marks(remarks=list(_remarks(archive, path))), -1
    with archive.open(path) as part:
        for _, element in ElementTree.iterparse(part):
            tag = local_name(element.tag)
            if tag == "mergeCell":
                marks.merged.append(_range(element.attrib["ref"]))
            elif tag == "row":
                row = int(element.get("r", row + 2)) - 1
                if element.get("hidden") in _TRUE and len(element):
                    marks.hidden_rows.add(row)
                for column, cell in _cells_in(element):
                    if (style := cell.get("s", "0")) in shown:
                        marks.shown[row, column] = shown[style]
                    if style in struck and len(cell):
                        marks.struck_rows.add(row)
                    _mark_if_broken(marks, (row, column), cell, is_stale)
                element.clear()
    return marks


def _cells_in(row: ElementTree.Element) -> Iterator[tuple[int, ElementTree.Element]]:
    """Yield each cell of a row with its column. A cell with no reference follows the one before."""
    column = -1
    for cell in row:
        if local_name(cell.tag) == "c":
            column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            yield column, cell


def _mark_if_broken(marks: Marks, place: Place, cell: ElementTree.Element, is_stale: bool) -> None:
    """Mark a cell that holds an error, or a formula with no result.

    A program that cannot calculate stores no result or a zero, and asks for a recalculation (`is_stale`).
    """
    parts = {local_name(child.tag): child for child in cell}
    stored = (parts["v"].text or "") if "v" in parts else None
    if cell.get("t") == "e":
        marks.broken[place] = Cell(CellKind.ERROR, stored or "an error")
    elif "f" in parts and "is" not in parts:
        is_empty_text = stored == "" and cell.get("t") == "str" and not is_stale
        if (not stored and not is_empty_text) or (is_stale and stored in ("0", "0.0")):
            formula = parts["f"]
            first, last = _range(formula.attrib["ref"]) if formula.get("t") == "array" else (place, place)
            rows = range(first[0], min(last[0] + 1, MOST_LINES))
            for covered in product(rows, range(first[1], min(last[1] + 1, COLUMN_LIMIT))):
                marks.broken[covered] = Cell(CellKind.UNCALCULATED, f"={formula.text or ''}")


def _part(archive: ZipFile, path: str) -> bytes:
    return archive.read(_named(archive, path))


def _named(archive: ZipFile, path: str) -> str:
    """Return the archive's own name for a path, whatever its letter case and its slashes."""
    return next(name for name in archive.namelist() if name.replace("\\", "/").lower() == path.lower())


def _sheet_path(archive: ZipFile, book: list[ElementTree.Element], title: str) -> str:
    sheet = next(e for e in book if local_name(e.tag) == "sheet" and e.get("name") == title)
    id = next(value for name, value in sheet.attrib.items() if local_name(name) == "id")
    links = ElementTree.fromstring(_part(archive, "xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == id)
    return _named(archive, posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))


def _styles(archive: ZipFile) -> tuple[dict[str, Shown], set[str]]:
    """Return the styles that change what a number means, and those that strike it out, by their ids."""
    if "xl/styles.xml" not in archive.namelist():
        return {}, set()
    parts = {local_name(part.tag): part for part in ElementTree.fromstring(archive.read("xl/styles.xml"))}
    formats: dict[str | None, Shown | None] = dict.fromkeys(_BUILT_IN_PERCENT, PERCENTAGE)
    formats |= {own.get("numFmtId"): shown_by(own.get("formatCode", "")) for own in parts.get("numFmts", ())}
    struck_fonts = {
        str(index)
        for index, font in enumerate(parts.get("fonts", ()))
        if any(strike.get("val", "1") in _TRUE for strike in font.findall("{*}strike"))
    }
    styles = {str(index): style for index, style in enumerate(parts.get("cellXfs", ()))}
    return (
        {id: shown for id, style in styles.items() if (shown := formats.get(style.get("numFmtId")))},
        {id for id, style in styles.items() if style.get("fontId") in struck_fonts},
    )


def _remarks(archive: ZipFile, sheet_path: str) -> Iterator[Remark]:
    """Yield a sheet's comments and text boxes, which are parts of their own in the archive.

    Excel keeps a plain copy of a threaded comment.
    """
    folder, name = posixpath.split(sheet_path.replace("\\", "/"))
    names = {each.replace("\\", "/").lower() for each in archive.namelist()}
    if (links := f"{folder}/_rels/{name}.rels").lower() not in names:
        return
    for link in ElementTree.fromstring(_part(archive, links)):
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith(("/comments", "/drawing")) and target.lower() in names:
            root = ElementTree.fromstring(_part(archive, target))
            for comment in root.iterfind(".//{*}comment"):
                yield Remark(_text_in(comment), _place(comment.attrib["ref"]))
            for box in root.iterfind(".//{*}txBody"):
                yield Remark("\n".join(map(_text_in, box.iterfind("{*}p"))))


def _text_in(element: ElementTree.Element) -> str:
    pieces = (each for each in element.iter() if local_name(each.tag) in ("t", "br"))
    return "".join(piece.text or "\n" for piece in pieces)


def _place(reference: str) -> Place:
    """Return the row and the column, from 0, of a reference such as "K4"."""
    letters, digits = re.findall(r"[A-Za-z]+|\d+", reference)
    return int(digits) - 1, index_of(letters)


def _range(reference: str) -> tuple[Place, Place]:
    """Return the first and the last place of a reference such as "K4:K5"."""
    ends = reference.split(":")
    return _place(ends[0]), _place(ends[-1])
