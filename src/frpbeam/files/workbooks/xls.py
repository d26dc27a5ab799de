"""The marks of an Excel 97 sheet."""

import io

import xlrd

from ..table_cells import Cell, Kind
from .marks import Marks, is_percent_format


def marks_of(data: bytes, title: str) -> Marks:
    """Empty text counts as a formula with no result: this format stores the two alike."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheet = book.sheet_by_name(title)
    formats = {key for key, each in book.format_map.items() if is_percent_format(each.format_str or "")}
    marks = Marks(
        merged=[((top, left), (below - 1, right - 1)) for top, below, left, right in sheet.merged_cells],
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code.get(cell.value, "an error")
                marks.broken[row, column] = Cell(Kind.ERROR, text)
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                marks.broken[row, column] = Cell(Kind.UNCALCULATED)
            elif cell.ctype == xlrd.XL_CELL_NUMBER and book.xf_list[cell.xf_index].format_key in formats:
                marks.percentages.add((row, column))
    return marks
