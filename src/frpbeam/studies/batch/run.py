"""`run_batch`: check one beam for each row of a table."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from frpbeam.analysis.check import check_beam
from frpbeam.analysis.section.strengths import method_strengths
from frpbeam.codes.base import find_code
from frpbeam.files.tables.fields import FIELDS, TEST_FIELDS
from frpbeam.files.tables.read import BeamsTable, read_table
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_beam
from frpbeam.files.text import PathLike
from frpbeam.model.beam import FACTORED, UNFACTORED, Beam
from frpbeam.model.errors import ConvergenceError, InputError
from frpbeam.model.notice import texts_of
from frpbeam.model.result import FrozenDict
from frpbeam.studies.batch.rows import (
    Batch,
    BatchRow,
    RowCapacity,
    columns_used,
    field_label,
    has_loads,
    name_of,
    row_notices,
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
    """Check or design one beam for each row of a table, and return the results of all the rows.

    A row with spans and loads is checked to a design code. Any other row is taken as a section, and gets
    its strength by every method. Results are in N, mm and MPa, whatever the table's units.

    - `table` is the path of a CSV file or a workbook.
    - `code` is the id of the design code for the rows that name none.
    - `design` chooses each row's bars instead. The result is then a `BatchDesign`, with their quantities.
    - `columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT", where a header is not understood.
    - `sheet` names the sheet of a workbook. `decimal` ("." or ",") and `encoding` are those of the file.
      Each is found from the file if it is left out.
    - `ignore` sets aside columns, or places such as "row 7". A load that is neither read nor set aside
      forbids its row to pass.
    - `executor` is any `concurrent.futures.Executor` to run the rows on. The results are the same.
    - `progress` is called with the number of rows done, and the total.

    A bad row gets the status "error", and the other rows still run. `InputError` is raised only if the
    table as a whole cannot be read, or an argument is wrong. After Ctrl-C, the result holds the rows that
    were finished.
    """
    fields = FIELDS.keys() - TEST_FIELDS
    beams = read_table(table, columns, sheet, decimal, encoding, ignore, fields, design)
    code = find_code(code).id if code else None
    if design:
        from frpbeam.studies.batch.design import design_rows

        return design_rows(beams, code, executor, progress)
    without_rows = beams._replace(rows=[])  # so that no task carries the whole table to its worker
    rows: list[BatchRow] = []
    assumed: list[str] = []
    for row, assumptions in run_each(partial(_run_row, without_rows, code), beams.rows, executor, progress):
        rows.append(row)
        assumed += assumptions
    return Batch(
        basis=_basis(rows),
        columns=columns_used(beams),
        rows=tuple(rows),
        complete=len(rows) == len(beams.rows),
        notices=tuple(table_notices(beams, assumed, len(rows))),
        _table=beams,
    )


def _basis(rows: list[BatchRow]) -> str:
    """Return which strengths and factors were used, for each kind of row that the table has."""
    bases = []
    if any(row.code for row in rows):
        bases.append(f"Code checks: {FACTORED}")
    if any(row.status == "ok" for row in rows):
        bases.append(f"Sections: {UNFACTORED}")
    return " ".join(bases)


def _run_row(table: BeamsTable, code: str | None, row: TableRow) -> tuple[BatchRow, list[str]]:
    """Return the result of one row, and in words the inputs that had to be assumed."""
    values = values_of(row)
    try:
        if problems := row.problems or table.undescribed_stirrups(values):
            raise InputError(problems)
        beam, assumed = row_beam(values, table.units.system, partial(field_label, table, row))
        if has_loads(values):
            result = _checked_row(row, beam, values.get("code", code))
        else:
            result = _section_row(row, beam)
    except (InputError, ConvergenceError) as error:
        return BatchRow._of_error(table, row, error), []
    objections = list(table.objections(row))
    if objections and "spans" in values and result.status != "fail":
        return BatchRow._of_objections(table, row, "verdict"), []
    notices = (*result._notices, *objections, *row_notices(table, row, values))
    message = " ".join([result.message, *texts_of(notices)]).strip()
    return replace(result, message=message, _notices=notices), assumed


def _checked_row(row: TableRow, beam: Beam, code: str | None) -> BatchRow:
    """Return the result of checking a row's beam to a code. Its message does not have its notices yet."""
    check = check_beam(beam, code)
    failed = dict.fromkeys(each.id for each in check.checks if not each.passed)
    return BatchRow(
        row=row.number,
        name=name_of(row),
        status="pass" if check.passed else "fail",
        message=f"Fails: {', '.join(failed)}." if failed else "",
        code=check.code,
        governing=check.governing.id,
        utilisation=check.governing.utilisation,
        checks=utilisations_of(check),
        requirements=check.requirements,
        _notices=check.notices,
    )


def _section_row(row: TableRow, beam: Beam) -> BatchRow:
    """Return the strengths of a row that is only a section. Its message does not have its notices yet."""
    strengths = method_strengths(beam)
    capacities = {id: RowCapacity(each.moment, each.mode) for id, each in strengths.capacities.items()}
    notices = list(beam.notices)
    for screen in strengths.screens:
        notices += screen.notices()
    return BatchRow(
        row=row.number,
        name=name_of(row),
        status="ok",
        message="",
        capacities=FrozenDict(capacities),
        shear=FrozenDict({id: strength.total for id, strength in strengths.shear.items()}),
        over_balanced=strengths.over_balanced,
        _notices=tuple(notices),
    )


TEMPLATE = (  # the table that `frpbeam new` writes: a header and three example rows
    (
        *("name", "b (mm)", "h (mm)", "cover (mm)", "fc (MPa)", "fibre", "Ef (GPa)", "ffu (MPa)"),
        *("count", "size", "top count", "top size", "stirrup size", "stirrup spacing (mm)"),
        *("spans (m)", "dead (kN/m)", "live (kN/m)", "code"),
    ),
    ("B1", 300, 550, 40, 35, "glass", 60, 1000, 4, "#8", 2, "#4", "#3", 150, 6, 12, 9, "aci-440.11-22"),
    ("B2", 300, 550, 40, 35, "glass", 60, 1000, 3, "#7", 4, "#8", "#3", 150, "6 + 6", 12, 9, "aci-440.11-22"),
    ("Section only", 250, 400, 40, 40, "glass", 50, 750, 3, "#6"),
)
