"""`run_batch`: one beam for each row of a table."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..analysis.check import check_beam
from ..analysis.check_notes import Requirement
from ..analysis.strengths import method_strengths
from ..codes.standard import find_code
from ..files.row_beams import row_beam
from ..files.row_rules import LOAD_VALUES, not_used
from ..files.table import ColumnReading, Table, read_table
from ..files.table_fields import FIELDS, TEST_FIELDS
from ..files.table_rows import Row
from ..files.text import PathLike
from ..model.beam import FACTORED, UNFACTORED, Beam
from ..model.errors import ConvergenceError, InputError, Problem, refuse
from ..model.result import FrozenDict, Result
from .chunks import Progress, run_each

_GIVEN_BY = {"dead": {"dead", "dead_point"}, "live": {"live", "live_point", "roof_live", "vehicle"}}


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
    requirements: tuple[Requirement, ...] = ()

    @property
    def _remarks(self) -> str:
        """The message, with the requirements that it does not repeat."""
        more = (f"Required: {each.text}" for each in self.requirements if each.text not in self.message)
        return " ".join(filter(None, (self.message, *more)))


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
        """The beam of `rows[index]`, with the warnings on how its row was read."""
        table, row = self._table, self._table.rows[index]
        if row.problems:
            raise refuse("", table.describe(row, row.problems))
        values = _values(row)
        beam, assumed = _beam_of(table, row, values)
        notes = (*table.objections(row), *_remarks(table, row, values), *map(_assumption, assumed))
        return replace(beam, warnings=(*table.warnings, *notes, *beam.warnings))


def run_batch(
    table: PathLike,
    *,
    code: str | None = None,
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
    """
    read = read_table(table, columns, sheet, decimal, encoding, ignore, FIELDS.keys() - TEST_FIELDS)
    run = partial(_run_row, read._replace(rows=[]), find_code(code).id if code else None)
    done = run_each(run, read.rows, executor, progress)
    rows = tuple(row for row, _ in done)
    assumed = dict.fromkeys(text for _, texts in done for text in texts)
    warnings = [*read.warnings, *map(_assumption, assumed)]
    if len(rows) < len(read.rows):
        warnings.append(f"Interrupted after {len(rows)} of {len(read.rows)} rows.")
    bases = {
        f"Code checks: {FACTORED}" if row.code else f"Sections: {UNFACTORED}"
        for row in rows
        if row.status != "error"
    }
    return Batch(
        " ".join(sorted(bases)), _columns_used(read), rows, len(rows) == len(read.rows), tuple(warnings), read
    )


def _assumption(text: str) -> str:
    return f"Assumed where the row does not say: {text}."


def _values(row: Row) -> dict[str, Any]:
    """A row with spans whose loads are all blank is still checked, under its own weight."""
    is_unloaded = row.blank_loads and "spans" in row.values and not row.values.keys() & LOAD_VALUES
    if is_unloaded:
        return {**row.values, "dead": 0.0}
    if "spans" not in row.values:  # a section, whatever zeros stand in the columns of loads
        return {name: value for name, value in row.values.items() if value or name not in LOAD_VALUES}
    return row.values


def _beam_of(table: Table, row: Row, values: dict[str, Any]) -> tuple[Beam, list[str]]:
    def label(name: str) -> str:
        return f"In {table.header.label(row.origins[name])}" if name in row.origins else name

    return row_beam(values, table.units.system, label)


def _columns_used(table: Table) -> tuple[ColumnReading, ...]:
    """A column is shown as read only if some row has a use for it."""
    idle, busy = set(), set()
    for row in table.rows:
        idle |= (unused := not_used(_values(row)))
        busy |= row.values.keys() - unused
    return tuple(
        ColumnReading(column.header, None, "", "") if column.field in idle - busy else column
        for column in table.understood
    )


def _run_row(table: Table, code: str | None, row: Row) -> tuple[BatchRow, list[str]]:
    name, values = row.values.get("name", f"row {row.number}"), _values(row)
    unread = list(table.objections(row))
    try:
        if problems := row.problems or table.undescribed_stirrups(values):
            raise InputError(problems)
        beam, assumed = _beam_of(table, row, values)
        found = _checked(beam, values.get("code", code)) if values.keys() & LOAD_VALUES else _section(beam)
    except (InputError, ConvergenceError) as error:
        problems = list(error.problems) if isinstance(error, InputError) else [Problem("", str(error))]
        return BatchRow(row.number, name, "error", " ".join([table.describe(row, problems), *unread])), []
    if unread and "spans" in values and found["status"] != "fail":
        return BatchRow(row.number, name, "error", f"row {row.number} has no verdict. {' '.join(unread)}"), []
    found["message"] = " ".join([found["message"], *unread, *_remarks(table, row, values)]).strip()
    return BatchRow(row.number, name, **found), assumed


def _remarks(table: Table, row: Row, values: dict[str, Any]) -> Iterator[str]:
    """Whatever the row gave that was not used, and whatever it left out that counts as zero."""

    def labels(indices: Iterable[int]) -> str:
        return ", ".join(map(table.header.label, sorted(indices)))

    yield from row.notes
    is_checked = bool(values.keys() & LOAD_VALUES)
    if idle := [row.origins[name] for name in not_used(values)]:
        yield f"Not used {'in a code check' if is_checked else 'with no loads'}: {labels(idle)}."
    if is_checked and row.blank_loads:
        yield f"Blank, so taken as zero: {labels(row.blank_loads)}."
    for case in ("dead", "live") if is_checked else ():
        if not table.fields & _GIVEN_BY[case]:
            yield f"No column gives a {case} load{' besides self-weight' * (case == 'dead')}."
    if "spans" in values and row.unread_numbers:
        yield f"Not used: {labels(row.unread_numbers)}."


def _checked(beam: Beam, code: str | None) -> dict[str, Any]:
    result = check_beam(beam, code)
    worst: dict[str, float | None] = {}
    for check in sorted(result.checks, key=lambda check: (check.utilisation is None, check.utilisation or 0)):
        worst[check.id] = check.utilisation
    failed = list(dict.fromkeys(check.id for check in result.checks if not check.passed))
    return {
        "status": "pass" if result.passed else "fail",
        "message": " ".join([*([f"Fails: {', '.join(failed)}."] if failed else []), *result.warnings]),
        "requirements": result.requirements,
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
