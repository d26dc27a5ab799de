"""Bar schedules as tables: of one beam, and of every row of a batch."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from frpbeam.detailing.detail import Detail, Quantity, ScheduledBar
from frpbeam.files.tables.write import Sheet
from frpbeam.model.unit_names import INCH
from frpbeam.model.units import Units
from frpbeam.report.schedule.summary import (
    LETTERS,
    SHAPES,
    check_sentence,
    cut_text,
    measuring_note,
    total_headers,
    total_rows,
    weight_unit,
    weight_value,
)
from frpbeam.report.sheets import beside_the_table

if TYPE_CHECKING:
    from frpbeam.studies.batch.design import BatchDesign, DesignedRow

_CHECKS = {True: "pass", False: "FAIL", None: "not checked"}


def detail_sheet(result: Detail) -> Sheet:
    """Return a beam's bar schedule as a table, with the totals and notes on further sheets.

    Every row has the beam's verdict, since a CSV has no place for the notes.
    """
    units = result._beam.units
    rows = [[*_bar_cells(units, bar), result.name, _CHECKS[result.check_passed]] for bar in result.bars]
    remarks = dict.fromkeys((check_sentence(result), *result.warnings))
    further = (
        ("totals", _totals_sheet(units, result.totals, "Total")),
        ("notes", _notes_sheet(units, remarks, result.bars)),
    )
    return Sheet([*_bar_headers(units), "beam", "code check"], rows, further=further)


def _bar_headers(units: Units) -> list[str]:
    """Return the headers of the columns of `_bar_cells`."""
    headers = ["mark", "use", "size", "grade", "shape"]
    headers += [units.heading(letter, "length") for letter in (*LETTERS, "R")]
    headers += ["count", units.heading("cut length", "length")]
    if units.system == "US":
        headers.append("cut length (ft-in)")
    headers.append(f"weight ({weight_unit(units)})")
    return headers


def _bar_cells(units: Units, bar: ScheduledBar) -> list[str | float | None]:
    """Return the row of one mark, in the units shown."""
    cells: list[str | float | None] = [bar.mark, bar.use, bar.size, bar.material, bar.shape]
    cells += [_rounded(units, bar.dimensions.get(letter)) for letter in LETTERS]
    cells += [_rounded(units, bar.bend_radius), bar.count, _rounded(units, bar.length)]
    if units.system == "US":
        cells.append(cut_text(units, bar.length))
    cells.append(round(weight_value(units, bar.weight), 2))
    return cells


def _rounded(units: Units, length: float | None) -> float | None:
    """Return a length in whole millimetres, or in inches to an eighth."""
    if length is None:
        return None
    return round(8 * length / INCH) / 8 if units.system == "US" else round(length)


def _totals_sheet(units: Units, totals: Iterable[Quantity], label: str) -> Sheet:
    rows = [[*row[:3], *(round(value, 2) for value in row[3:])] for row in total_rows(units, totals, label)]
    return Sheet(total_headers(units), rows)


def _notes_sheet(units: Units, remarks: Iterable[str], bars: Sequence[ScheduledBar]) -> Sheet:
    """Return the sheet of some remarks, the key to the bars' shapes, and how the bars are measured."""
    used = {bar.shape for bar in bars}
    key = [f"Shape {shape}: {words}." for shape, words in SHAPES.items() if shape in used]
    texts = [*remarks, *key]
    if bars:
        texts.append(measuring_note(units, bars))
    return Sheet(["note"], [[text] for text in texts])


def batch_design_sheet(result: "BatchDesign") -> Sheet:
    """Return the user's table of beams with each row's design beside it.

    A workbook has the totals, every beam's bars and the notes on further sheets.
    """
    units, unit = result._table.units, weight_unit(result._table.units)
    headers = ["result", "code used", "designed bottom", "designed top", "designed stirrups", "bar marks"]
    headers += [f"bars each ({unit})", "cost each", "beams counted", f"bars in all ({unit})"]
    headers += ["governing check", "utilisation", "message"]
    designs = beside_the_table(
        result._table, Sheet(headers, [_design_cells(units, row) for row in result.rows])
    )
    if not result.missing_rows:
        totals = _totals_sheet(units, result.totals, "Total")
    else:
        totals = _totals_sheet(units, result.totals, "Total, INCOMPLETE")
        incomplete = [notice.text for notice in result.notices if notice.id == "totals-incomplete"]
        totals = totals._replace(rows=[*totals.rows, incomplete])
    bars = Sheet(
        ["row", "beam", *_bar_headers(units), "beams", "count in all"],
        [
            [row.row, row.name, *_bar_cells(units, bar), row.quantity, bar.count * (row.quantity or 0)]
            for row in result.rows
            for bar in row.bars
        ],
    )
    notes = _notes_sheet(units, result.warnings, [bar for row in result.rows for bar in row.bars])
    return designs._replace(further=(("totals", totals), ("bars", bars), ("notes", notes)))


def _design_cells(units: Units, row: "DesignedRow") -> list[str | float | None]:
    """Return the cells that one designed beam adds to its row of the table."""
    amounts: list[str | float | None] = [None] * 4
    if row.weight is not None and row.cost is not None and row.quantity is not None:
        each = weight_value(units, row.weight)
        amounts = [round(each, 2), round(row.cost, 2), row.quantity, round(each * row.quantity, 2)]
    status = row.status if row.status == "pass" else row.status.upper()
    cells = [status, row.code, row.bottom, row.top, row.stirrups, row.marks, *amounts]
    return [*cells, row.governing, row.utilisation, row._full_message]
