"""Read the errors, formats, merged ranges and comments of an Excel 97 sheet."""

import io

import xlrd

from frpbeam.files.tables.cells import Cell, CellKind, Remark
from frpbeam.files.workbooks.marks import Marks, shown_by


def marks_of(data: bytes, title: str) -> Marks:
    """Return what the sheet named `title` says of its cells besides their values.

    That is its errors, number formats, merged ranges, hidden and struck-out rows, and comments. `data` is the
    .xls file's contents. Empty text counts as a formula with no result: this format stores the two alike.
    """
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheet = book.sheet_by_name(title)
    formats = {key: shown_by(each.format_str or "") for key, each in book.format_map.items()}
    shown = [formats.get(style.format_key) for style in book.xf_list]
    struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    struck = {index for index, style in enumerate(book.xf_list) if style.font_index in struck_fonts}
    marks = Marks(
        merged=[((top, left), (below - 1, right - 1)) for top, below, left, right in sheet.merged_cells],
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
        remarks=[Remark(note.text, place) for place, note in sorted(sheet.cell_note_map.items())],
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code.get(cell.value, "an error")
                marks.broken[row, column] = Cell(CellKind.ERROR, text)
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                marks.broken[row, column] = Cell(CellKind.UNCALCULATED)
            elif cell.ctype == xlrd.XL_CELL_NUMBER and (number_format := shown[cell.xf_index]):
                marks.shown[row, column] = number_format
            if cell.xf_index in struck and cell.value != "":
                marks.struck_rows.add(row)
    return marks
