"""The designs of a table's rows, as blocks for the terminal."""

from collections.abc import Iterator

from frpbeam.files.tables.cells import listed
from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Heading, Tabular, Text
from frpbeam.report.schedule.summary import totals_grid, weight_text, weight_unit
from frpbeam.report.studies.table_rows import (
    MOST_ROWS,
    columns_summary,
    row_counts,
    row_errors,
    row_remarks,
    row_style,
    rows_to_show,
)
from frpbeam.report.wording import notes
from frpbeam.studies.batch.design import BatchDesign, DesignedRow


def batch_design_summary(result: BatchDesign) -> Iterator[Block]:
    """Yield the summary of designing a table of beams: each beam's bars or why none pass, and the totals."""
    units, shown = result._table.units, rows_to_show(result.rows)
    yield Heading("Batch design")
    yield from columns_summary(result.columns)
    yield Text(result.basis, "note")
    design_headers = ["Bottom", "Top", "Stirrups", "Marks", f"{weight_unit(units)} each", "Cost", "Qty"]
    yield Tabular(
        ["Row", "Name", "Result", *design_headers],
        [[str(row.row), row.name, row.status, *_design_cells(units, row)] for row in shown],
        "rlllllrrrr",
        [row_style(row) for row in shown],
    )
    yield from row_counts(result)
    yield from _failures(result)
    yield from row_errors(result._errors)
    yield from row_remarks(result)
    yield totals_grid(units, result.totals, "Total, INCOMPLETE" if result.missing_rows else "Total")
    yield Text(f"Cost in all: {result.cost:.0f}, in kilograms of straight bar, by assumed prices.")
    yield from notes(result.notices)


def _design_cells(units: Units, row: DesignedRow) -> list[str]:
    """Return the seven cells that describe a row's design. They are blank if it has none."""
    if row.weight is None:
        return [""] * 7
    cells = row.bottom, row.top, row.stirrups, row.marks, weight_text(units, row.weight), f"{row.cost:.0f}"
    return [*map(str, cells), str(row.quantity)]


def _failures(result: BatchDesign) -> Iterator[Block]:
    """Yield each reason why no bars pass once, with the rows that it concerns."""
    rows_by_reason: dict[str, list[int]] = {}
    for row in result.rows:
        if row.status == "fail":
            rows_by_reason.setdefault(row._failure, []).append(row.row)
    for reason, rows in list(rows_by_reason.items())[:MOST_ROWS]:
        yield Text(f"{listed(rows).capitalize()}: {reason}", "fail")
