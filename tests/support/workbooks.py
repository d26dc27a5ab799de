"""One table, saved in each format, with errors, formulas, merges, percentages and hidden parts."""

import csv
from typing import NamedTuple

import openpyxl
import xlwt
from odf import office, opendocument, style, table, text


class Error(NamedTuple):
    text: str = "#REF!"


class Formula(NamedTuple):
    """Never calculated."""

    text: str = "3*4"


class Percent(NamedTuple):
    fraction: float


class Labelled(NamedTuple):
    """A number whose format shows a unit."""

    value: float
    unit: str


class Sheet(NamedTuple):
    """`merged` holds (top, bottom, left, right), from 0 and inclusive. xls gets no `comments`."""

    rows: list
    merged: tuple = ()
    hidden_rows: tuple = ()
    is_hidden: bool = False
    struck_rows: tuple = ()
    comments: tuple = ()  # of (row, column, text)


def _format(cell):
    if isinstance(cell, Labelled):
        return f'0.0" {cell.unit}"'
    return "0.00%" if isinstance(cell, Percent) else "General"


def _covered(sheet):
    spans = ((range(t, b + 1), range(left, r + 1)) for t, b, left, r in sheet.merged)
    return {
        (i, j) for rows, columns in spans for i in rows for j in columns if (i, j) != (rows[0], columns[0])
    }


def write_xlsx(path, *sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, sheet in enumerate(sheets, 1):
        page = book.create_sheet(f"S{number}")
        page.sheet_state = "hidden" if sheet.is_hidden else "visible"
        for i, cells in enumerate(sheet.rows, 1):
            for j, cell in enumerate(cells, 1):
                value = (
                    f"={cell.text}"
                    if isinstance(cell, Formula)
                    else cell[0]
                    if isinstance(cell, tuple)
                    else cell
                )
                page.cell(i, j, value).number_format = _format(cell)
                if i - 1 in sheet.struck_rows:
                    page.cell(i, j).font = openpyxl.styles.Font(strike=True)
        for i, j, words in sheet.comments:
            page.cell(i + 1, j + 1).comment = openpyxl.comments.Comment(words, "")
        for top, bottom, left, right in sheet.merged:
            page.merge_cells(
                start_row=top + 1, end_row=bottom + 1, start_column=left + 1, end_column=right + 1
            )
        for row in sheet.hidden_rows:
            page.row_dimensions[row + 1].hidden = True
    book.active = next((i for i, sheet in enumerate(sheets) if not sheet.is_hidden), 0)
    book.save(path)


def write_xls(path, *sheets):
    book = xlwt.Workbook()
    for number, sheet in enumerate(sheets, 1):
        page, covered = book.add_sheet(f"S{number}", cell_overwrite_ok=True), _covered(sheet)
        page.visibility = int(sheet.is_hidden)
        for area in sheet.merged:
            page.merge(*area)
        for i, cells in enumerate(sheet.rows):
            page.row(i).hidden = i in sheet.hidden_rows
            for j, cell in enumerate(cells):
                if cell is None or (i, j) in covered:
                    continue
                if isinstance(cell, Error):
                    page.row(i).set_cell_error(j, "#N/A!" if cell.text == "#N/A" else cell.text)
                elif isinstance(cell, Percent | Labelled):
                    page.write(i, j, cell[0], xlwt.easyxf(num_format_str=_format(cell)))
                elif i in sheet.struck_rows:
                    page.write(i, j, cell, xlwt.easyxf("font: struck_out on"))
                else:
                    page.write(i, j, xlwt.Formula(cell.text) if isinstance(cell, Formula) else cell)
    book.save(path)


def _ods_cell(cell, **spans):
    if cell is None or isinstance(cell, Formula):
        return table.TableCell(**spans, **({"formula": f"of:={cell.text}"} if cell else {}))
    if isinstance(cell, Error):
        kind = {"formula": "of:=1/0", "valuetype": "string", "stringvalue": ""}
    elif isinstance(cell, str):
        kind = {"valuetype": "string"}
    elif isinstance(cell, Labelled):
        kind, cell = {"valuetype": "float", "value": cell.value}, f"{cell.value:.1f} {cell.unit}"
    elif isinstance(cell, bool):  # as LibreOffice saves the result of a formula
        kind, cell = {"valuetype": "float", "value": int(cell)}, str(cell).upper()
    elif isinstance(cell, Percent):
        kind = {"valuetype": "percentage", "value": cell.fraction}
    else:
        kind = {"valuetype": "float", "value": cell}
    box = table.TableCell(**kind, **spans)
    box.addElement(text.P(text=str(cell[0] if isinstance(cell, tuple) else cell)))
    return box


def write_ods(path, *sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(hidden := style.Style(name="hidden", family="table"))
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(struck := style.Style(name="struck", family="table-cell"))
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    for number, sheet in enumerate(sheets, 1):
        page = table.Table(name=f"S{number}", **({"stylename": hidden} if sheet.is_hidden else {}))
        spans = {
            (t, left): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": r - left + 1}
            for t, b, left, r in sheet.merged
        }
        for i, cells in enumerate(sheet.rows):
            page.addElement(
                line := table.TableRow(visibility="collapse" if i in sheet.hidden_rows else "visible")
            )
            for j, cell in enumerate(cells):
                is_covered = (i, j) in _covered(sheet)
                box = table.CoveredTableCell() if is_covered else _ods_cell(cell, **spans.get((i, j), {}))
                if i in sheet.struck_rows:
                    box.setAttribute("stylename", struck)
                for words in (words for *place, words in sheet.comments if place == [i, j]):
                    box.insertBefore(note := office.Annotation(), box.firstChild)
                    note.addElement(text.P(text=words))
                line.addElement(box)
        book.spreadsheet.addElement(page)
    book.save(str(path))


def write_csv(path, sheet):
    """As a spreadsheet exports it: a merged value stands in its first cell only."""

    def shown(cell):
        if isinstance(cell, Labelled):
            return f"{cell.value} {cell.unit}"
        if isinstance(cell, Percent):
            return f"{cell.fraction:.2%}"
        return (
            f"={cell.text}" if isinstance(cell, Formula) else cell.text if isinstance(cell, Error) else cell
        )

    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [None if (i, j) in _covered(sheet) else shown(cell) for j, cell in enumerate(cells)]
            for i, cells in enumerate(sheet.rows)
        )


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods, "csv": write_csv}
WORKBOOKS = ("xlsx", "xls", "ods")


def saved(folder, kind, *sheets):
    WRITERS[kind](path := folder / f"t.{kind}", *sheets)
    return path
