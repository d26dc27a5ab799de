"""`run_batch`: one beam for each row of a table."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..analysis.check import check_beam
from ..analysis.strengths import method_strengths
from ..codes.standard import find_code
from ..files.row_beams import LOADS, row_beam
from ..files.table import ColumnReading, Row, Table, read_table
from ..files.table_fields import looks_like_a_load
from ..files.text import PathLike
from ..model.beam import FACTORED, UNFACTORED, Beam
from ..model.errors import ConvergenceError, InputError, Problem, quoted
from ..model.result import FrozenDict, Result
from .chunks import Progress, run_each


@dataclass(frozen=True)
class RowCapacity(Result):
    moment: float
    mode: str


@dataclass(frozen=True)
class BatchRow(Result):
    """`status` is "ok" for a section, "pass" or "fail" for a code check, and "error" for a bad row."""

    row: int
    name: str
    status: str
    message: str
    capacities: Mapping[str, RowCapacity] = field(default_factory=FrozenDict)
    shear: Mapping[str, float] = field(default_factory=FrozenDict)
    over_balanced: float | None = None
    code: str | None = None
    governing: str | None = None
    utilisation: float | None = None
    checks: Mapping[str, float | None] = field(default_factory=FrozenDict)  # the highest utilisation of each


@dataclass(frozen=True, eq=False)
class Batch(Result):
    """`complete` is False if the run was interrupted; `rows` then holds those that were finished."""

    basis: str
    columns: tuple[ColumnReading, ...]
    rows: tuple[BatchRow, ...]
    complete: bool
    warnings: tuple[str, ...]
    _table: Table = field(repr=False)

    def beam(self, index: int) -> Beam:
        """The beam of `rows[index]`."""
        return row_beam(self._table.rows[index].values, self._table.units.system)[0]


def run_batch(
    table: PathLike,
    *,
    code: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Batch:
    """A code check for each row with spans and loads, and every method's strength for each other row.

    `code` is for rows that name none. `columns` maps a field to "HEADER", "HEADER:UNIT" or ":UNIT".
    """
    read = read_table(table, columns, sheet, decimal, encoding)
    run = partial(_run_row, read._replace(rows=[]), find_code(code).id if code else None)
    done = run_each(run, read.rows, executor, progress)
    rows = tuple(row for row, _ in done)
    assumed = dict.fromkeys(text for _, texts in done for text in texts)
    warnings = [*read.warnings, *(f"Assumed where the row does not say: {text}." for text in assumed)]
    if len(rows) < len(read.rows):
        warnings.append(f"Interrupted after {len(rows)} of {len(read.rows)} rows.")
    bases = {
        f"Code checks: {FACTORED}" if row.code else f"Sections: {UNFACTORED}"
        for row in rows
        if row.status != "error"
    }
    return Batch(
        " ".join(sorted(bases)), read.understood, rows, len(rows) == len(read.rows), tuple(warnings), read
    )


def _run_row(table: Table, code: str | None, row: Row) -> tuple[BatchRow, list[str]]:
    name = row.values.get("name", f"row {row.number}")
    try:
        if row.problems:
            raise InputError(row.problems)
        beam, assumed = row_beam(row.values, table.units.system)
        found = _checked(beam, row.values.get("code", code)) if row.values.keys() & LOADS else _section(beam)
        if "spans" in row.values and (unread := _unread_loads(table, row)):
            found["message"] = (
                f"Not applied, though it may be a load: column {unread}. {found['message']}".strip()
            )
        return BatchRow(row.number, name, **found), assumed
    except (InputError, ConvergenceError) as error:
        problems = list(error.problems) if isinstance(error, InputError) else [Problem("", str(error))]
        return BatchRow(row.number, name, "error", table.describe(row.number, problems)), []


def _unread_loads(table: Table, row: Row) -> str:
    filled = (column for column, cell in zip(table.understood, row.cells) if cell not in ("", "-", 0, "0"))
    return ", ".join(quoted(c.header) for c in filled if not c.field and looks_like_a_load(c.header))


def _checked(beam: Beam, code: str | None) -> dict[str, Any]:
    result = check_beam(beam, code)
    worst: dict[str, float | None] = {}
    for check in sorted(result.checks, key=lambda check: (check.utilisation is None, check.utilisation or 0)):
        worst[check.id] = check.utilisation
    failed = list(dict.fromkeys(check.id for check in result.checks if not check.passed))
    return {
        "status": "pass" if result.passed else "fail",
        "message": " ".join([*([f"Fails: {', '.join(failed)}."] if failed else []), *result.warnings]),
        "code": result.code,
        "governing": result.governing.id,
        "utilisation": result.governing.utilisation,
        "checks": FrozenDict({check.id: worst[check.id] for check in result.checks}),
    }


def _section(beam: Beam) -> dict[str, Any]:
    capacities, shear, ratio, screens = method_strengths(beam)
    return {
        "status": "ok",
        "message": " ".join([*beam.warnings, *(text for screen in screens for text in screen.warnings())]),
        "capacities": FrozenDict({id: RowCapacity(c.moment, c.mode) for id, c in capacities.items()}),
        "shear": FrozenDict({id: strength.total for id, strength in shear.items()}),
        "over_balanced": ratio,
    }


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
