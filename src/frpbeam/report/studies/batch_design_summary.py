"""The designs of a table's rows, as blocks for the terminal."""

from collections.abc import Iterator

from frpbeam.model.units import Units
from frpbeam.report.blocks import Block, Heading, Tabular, Text
from frpbeam.report.schedule.summary import totals_grid, weight_text, weight_unit
from frpbeam.report.studies.summary import columns_summary, row_counts, row_messages, rows_to_show
from frpbeam.report.wording import notes
from frpbeam.studies.batch.design import BatchDesign, DesignedRow


def batch_design_summary(result: BatchDesign) -> Iterator[Block]:
    units, shown = result._table.units, rows_to_show(result.rows)
    yield Heading("Batch design")
    yield from columns_summary(result.columns)
    yield Text(result.basis, "note")
    yield Tabular(
        [
            "Row",
            "Name",
            "Result",
            "Bottom",
            "Top",
            "Stirrups",
            "Marks",
            f"{weight_unit(units)} each",
            "Cost",
            "Qty",
        ],
        [[str(row.row), row.name, row.status, *_design_cells(units, row)] for row in shown],
        "rlllllrrrr",
        ["plain" if row.status == "pass" else "fail" for row in shown],
    )
    yield from row_counts(result)
    for row in shown:
        if row.status == "error":
            yield Text(row.message[0].upper() + row.message[1:], "fail")
        elif row.status == "fail":
            yield Text(f"Row {row.row}: {row._failure}", "fail")
    yield from row_messages(result)
    yield totals_grid(units, result.totals, "Total, INCOMPLETE" if result.missing_rows else "Total")
    yield Text(f"Cost in all: {result.cost:.0f}, in kilograms of straight bar, by assumed prices.")
    yield from notes(result.notices)


def _design_cells(units: Units, row: DesignedRow) -> list[str]:
    if row.weight is None:
        return [""] * 7
    cells = row.bottom, row.top, row.stirrups, row.marks, weight_text(units, row.weight), f"{row.cost:.0f}"
    return [*map(str, cells), str(row.quantity)]
