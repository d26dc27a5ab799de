"""`run_batch`: one beam for each row of a table."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

from frpbeam.analysis.check import check_beam
from frpbeam.analysis.section.strengths import method_strengths
from frpbeam.codes.base import find_code
from frpbeam.files.tables.fields import FIELDS, TEST_FIELDS
from frpbeam.files.tables.read import BeamsTable, read_table
from frpbeam.files.tables.row_rules import LOAD_VALUES
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_beam
from frpbeam.files.text import PathLike
from frpbeam.model.beam import FACTORED, UNFACTORED, Beam
from frpbeam.model.errors import ConvergenceError, InputError
from frpbeam.model.notice import Notice, texts_of
from frpbeam.model.result import FrozenDict
from frpbeam.studies.batch.rows import (
    Batch,
    BatchRow,
    RowCapacity,
    columns_used,
    error_message,
    field_label,
    remarks_on,
    table_notices,
    utilisations_of,
    values_of,
)
from frpbeam.studies.chunks import Progress, run_each


def run_batch(
    table: PathLike,
    *,
    code: str | None = None,
    design: bool = False,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Batch:
    """A code check for each row with spans and loads, and every method's strength for each other row.

    `code` is for rows that name none. `columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT".
    `ignore` sets aside a column, or a place such as "row 7": a load that is not read forbids a pass.
    With `design`, each row's bars are chosen instead, and the result has their quantities too.
    """
    read = read_table(table, columns, sheet, decimal, encoding, ignore, FIELDS.keys() - TEST_FIELDS, design)
    code = find_code(code).id if code else None
    if design:
        from frpbeam.studies.batch.design import design_rows

        return design_rows(read, code, executor, progress)
    run = partial(_run_row, read._replace(rows=[]), code)
    done = run_each(run, read.rows, executor, progress)
    rows = tuple(row for row, _ in done)
    notices = table_notices(read, (text for _, texts in done for text in texts), len(rows))
    bases = {
        f"Code checks: {FACTORED}" if row.code else f"Sections: {UNFACTORED}"
        for row in rows
        if row.status != "error"
    }
    return Batch(
        " ".join(sorted(bases)), columns_used(read), rows, len(rows) == len(read.rows), tuple(notices), read
    )


def _run_row(table: BeamsTable, code: str | None, row: TableRow) -> tuple[BatchRow, list[str]]:
    name, values = row.values.get("name", f"row {row.number}"), values_of(row)
    unread = list(table.objections(row))
    try:
        if problems := row.problems or table.undescribed_stirrups(values):
            raise InputError(problems)
        beam, assumed = row_beam(values, table.units.system, partial(field_label, table, row))
        if values.keys() & LOAD_VALUES:
            found, notices = _checked(beam, values.get("code", code))
        else:
            found, notices = _section(beam)
    except (InputError, ConvergenceError) as error:
        return BatchRow(row.number, name, "error", error_message(table, row, error)), []
    if unread and "spans" in values and found["status"] != "fail":
        message = " ".join([f"row {row.number} has no verdict.", *texts_of(unread)])
        return BatchRow(row.number, name, "error", message), []
    notices += [*unread, *remarks_on(table, row, values)]
    found["message"] = " ".join([found["message"], *texts_of(notices)]).strip()
    return BatchRow(row.number, name, **found, _notices=tuple(notices)), assumed


def _checked(beam: Beam, code: str | None) -> tuple[dict[str, Any], list[Notice]]:
    """Return the fields of a row that is checked to a code, and the notices to add to its message."""
    result = check_beam(beam, code)
    failed = list(dict.fromkeys(check.id for check in result.checks if not check.passed))
    fields = {
        "status": "pass" if result.passed else "fail",
        "message": f"Fails: {', '.join(failed)}." if failed else "",
        "requirements": result.requirements,
        "code": result.code,
        "governing": result.governing.id,
        "utilisation": result.governing.utilisation,
        "checks": utilisations_of(result),
    }
    return fields, list(result.notices)


def _section(beam: Beam) -> tuple[dict[str, Any], list[Notice]]:
    """Return the fields of a row that is only a section, and the notices to add to its message."""
    capacities, shear, ratio, screens = method_strengths(beam)
    fields = {
        "status": "ok",
        "message": "",
        "capacities": FrozenDict({id: RowCapacity(c.moment, c.mode) for id, c in capacities.items()}),
        "shear": FrozenDict({id: strength.total for id, strength in shear.items()}),
        "over_balanced": ratio,
    }
    return fields, [*beam.notices, *(notice for screen in screens for notice in screen.notices())]


TEMPLATE = (
    ("name", "b (mm)", "h (mm)", "cover (mm)", "fc (MPa)", "fibre", "Ef (GPa)", "ffu (MPa)", "count", "size")
    + (
        "top count",
        "top size",
        "stirrup size",
        "stirrup spacing (mm)",
        "spans (m)",
        "dead (kN/m)",
        "live (kN/m)",
        "code",
    ),
    ("B1", 300, 550, 40, 35, "glass", 60, 1000, 4, "#8", 2, "#4", "#3", 150, 6, 12, 9, "aci-440.11-22"),
    ("B2", 300, 550, 40, 35, "glass", 60, 1000, 3, "#7", 4, "#8", "#3", 150, "6 + 6", 12, 9, "aci-440.11-22"),
    ("Section only", 250, 400, 40, 40, "glass", 50, 750, 3, "#6"),
)
