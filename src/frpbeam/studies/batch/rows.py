"""What checking a table and designing a table share: the results, and the notices on how a row was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from frpbeam.analysis.check import CodeCheck
from frpbeam.checks.requirements import Requirement
from frpbeam.files.tables.read import BeamsTable, ColumnReading
from frpbeam.files.tables.row_rules import LOAD_VALUES, not_used
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_assumption, row_beam
from frpbeam.methods.registry import LEFT_OUT
from frpbeam.model.beam import Beam
from frpbeam.model.errors import ConvergenceError, InputError, Problem, refuse
from frpbeam.model.notice import Notice, ResultWithNotices, texts_of
from frpbeam.model.result import FrozenDict, Result
from frpbeam.studies.row_errors import RowError, faults_of

# For each load case that a table is expected to have: its name in a notice, and the fields that can give it.
_EXPECTED_LOADS = {
    "dead": ("dead load besides self-weight", {"dead", "dead_point"}),
    "live": ("live load", {"live", "live_point", "roof_live", "vehicle"}),
}


@dataclass(frozen=True)
class RowCapacity(Result):
    """The flexural strength of one row's section, by one method."""

    moment: float  # the nominal strength in sagging, in N·mm
    mode: str  # "crushing" or "rupture"


@dataclass(frozen=True)
class BatchRow(Result):
    """The result for one row of a table.

    A row with spans and loads is checked to a code, and fills the fields from `code` on. Any other row is
    only a section, and fills `capacities`, `shear` and `over_balanced`. A bad row fills neither.
    """

    row: int  # the row's number in the file, counted from 1 and with the header
    name: str  # from the table, or else such as "row 3"
    status: str  # "pass" or "fail" for a code check, "ok" for a section, and "error" for a bad row
    message: str  # what fails or what is wrong, and then the notices on this row
    capacities: Mapping[str, RowCapacity] = field(default_factory=FrozenDict)  # by the method's id
    shear: Mapping[str, float] = field(default_factory=FrozenDict)  # shear strengths in N, by the method's id
    over_balanced: float | None = None  # ρf/ρfb; None for steel bars
    code: str | None = None  # the id of the design code
    governing: str | None = None  # the id of the check that governs
    utilisation: float | None = None  # of the check that governs: its demand over its capacity
    checks: Mapping[str, float | None] = field(default_factory=FrozenDict)  # each one's highest utilisation
    requirements: tuple[Requirement, ...] = ()  # what the verdict relies on, and the row does not show
    _notices: tuple[Notice, ...] = field(default=(), repr=False, compare=False)  # those in the message
    _faults: tuple[str, ...] = field(default=(), repr=False, compare=False)  # as `RowError.faults`

    @classmethod
    def _of_error(cls, table: BeamsTable, row: TableRow, error: InputError | ConvergenceError) -> Self:
        """Return the result for a row that has bad input, or on which a solver failed."""
        problems = error.problems if isinstance(error, InputError) else (Problem("", str(error)),)
        objections = list(table.objections(row))
        message = " ".join([table.describe(row, problems), *texts_of(objections)])
        faults = faults_of(table, row, problems, objections)
        return cls(row.number, name_of(row), "error", message, _faults=faults)

    @classmethod
    def _of_objections(cls, table: BeamsTable, row: TableRow, withheld: str) -> Self:
        """Return the result for a row that may have loads or supports which were not read.

        `withheld` is what the row therefore does not get: "verdict" or "design".
        """
        objections = list(table.objections(row))
        message = " ".join([f"row {row.number} has no {withheld}.", *texts_of(objections)])
        return cls(row.number, name_of(row), "error", message, _faults=faults_of(table, row, (), objections))

    @property
    def _required(self) -> list[str]:
        """A sentence for each requirement that the message does not repeat."""
        repeated = {notice._requirement for notice in self._notices}
        return [f"Required: {each.text}" for each in self.requirements if each.id not in repeated]

    @property
    def _full_message(self) -> str:
        """The message followed by the requirements, as a written table gives it."""
        return " ".join(filter(None, (self.message, *self._required)))

    @property
    def _remarks(self) -> list[str]:
        """The notices and requirements that a summary prints, which omit the methods that were left out."""
        return [notice.text for notice in self._notices if notice.id != LEFT_OUT] + self._required


@dataclass(frozen=True, eq=False)
class Batch(ResultWithNotices):
    """The result of `run_batch`: a verdict, or the strengths of a section, for each row of a table."""

    basis: str  # in words, which strengths and factors were used
    columns: tuple[ColumnReading, ...]  # how each column of the table was understood
    rows: tuple[BatchRow, ...]  # in the order of the table
    complete: bool  # False if the run was interrupted; `rows` then holds the rows that were finished
    notices: tuple[Notice, ...]  # on the table as a whole; those on one row are in its `message`
    _table: BeamsTable = field(repr=False)

    def beam(self, index: int) -> Beam:
        """Return the `Beam` that one row of the table of beams describes, with notices on how it was read.

        `index` counts the rows from 0, unlike the row's number in the file. Raises `InputError` for a row
        with bad input.
        """
        table, row = self._table, self._table.rows[index]
        if row.problems:
            raise refuse("", table.describe(row, row.problems))
        values = values_of(row)
        beam, assumed = row_beam(values, table.units.system, partial(field_label, table, row))
        of_row = (*table.objections(row), *row_notices(table, row, values), *map(row_assumption, assumed))
        return replace(beam, notices=(*table.notices, *of_row, *beam.notices))

    @property
    def _errors(self) -> list[RowError]:
        """The error of each row whose status is "error"."""
        return [RowError(row.row, row.message, row._faults) for row in self.rows if row.status == "error"]


def name_of(row: TableRow) -> str:
    """Return the name that the table gives a row's beam, or else a name such as "row 3"."""
    return row.values.get("name", f"row {row.number}")


def values_of(row: TableRow) -> dict[str, Any]:
    """Return the inputs in one row of a table of beams, by field name, with blank and zero loads settled.

    A row with a load is checked to a code. So a row with spans whose loads are all blank gets a dead load of
    zero, and is checked under its own weight. A row with no spans is only a cross-section, so any loads of
    zero are dropped. `row` is not changed.
    """
    if "spans" not in row.values:
        return {name: value for name, value in row.values.items() if value or name not in LOAD_VALUES}
    if row.blank_loads and not has_loads(row.values):
        return {**row.values, "dead": 0.0}
    return row.values


def has_loads(values: Mapping[str, object]) -> bool:
    """Say whether a row of a table of beams gives any load, even of zero, and so is checked to a code.

    `values` are the row's inputs, by field name.
    """
    return bool(values.keys() & LOAD_VALUES)


def field_label(table: BeamsTable, row: TableRow, name: str) -> str:
    """Return the words by which a notice points to the input `name`, such as "fc", in a row of a table.

    They are "In" and the label of the column that gave the value, or just `name` if no column gave it.
    """
    if name in row.origins:
        return f"In {table.header.label(row.origins[name])}"
    return name


def columns_used(table: BeamsTable) -> tuple[ColumnReading, ...]:
    """Return how each column of a table of beams was understood: its header, the input it gives, its unit.

    A column that no row has a use for is shown as not read, with `field` None.
    """
    unused_somewhere: set[str] = set()
    used_somewhere: set[str] = set()
    for row in table.rows:
        unused = not_used(values_of(row))
        unused_somewhere |= unused
        used_somewhere |= row.values.keys() - unused
    never_used = unused_somewhere - used_somewhere
    readings = []
    for column in table.understood:
        if column.field in never_used:
            column = ColumnReading(column.header, None, "", "")
        readings.append(column)
    return tuple(readings)


def row_notices(table: BeamsTable, row: TableRow, values: dict[str, Any]) -> Iterator[Notice]:
    """Yield the notices on one row of a table of beams: how it was read, unused cells, and missing loads.

    `values` are the row's inputs by field name, as `values_of(row)` returns them.
    """
    yield from row.notices
    is_checked = has_loads(values)
    if unused := [row.origins[name] for name in not_used(values)]:
        where = "in a code check" if is_checked else "with no loads"
        yield Notice("input-not-used", f"Not used {where}: {_labels(table, unused)}.")
    if is_checked:
        if row.blank_loads:
            yield Notice("blank-cell-assumed", f"Blank, so taken as zero: {_labels(table, row.blank_loads)}.")
        for case, (load, fields) in _EXPECTED_LOADS.items():
            if not table.fields & fields:
                yield Notice("load-column-missing", f"No column gives a {load}.", case)
    if "spans" in values and row.unread_numbers:
        yield Notice("columns-not-read", f"Not used: {_labels(table, row.unread_numbers)}.")


def _labels(table: BeamsTable, indices: Iterable[int]) -> str:
    """Return the labels of some columns as one text, from left to right."""
    return ", ".join(map(table.header.label, sorted(indices)))


def utilisations_of(result: CodeCheck) -> Mapping[str, float | None]:
    """Return the highest utilisation (demand over capacity) of each kind of code check, by the check's id.

    A check may be made more than once, as in sagging and in hogging. Its value is None if any of those could
    not be made, or had nothing to resist the demand.
    """
    highest: dict[str, float | None] = {}
    for check in result.checks:
        so_far = highest.get(check.id, check.utilisation)
        if so_far is None or check.utilisation is None:
            highest[check.id] = None
        else:
            highest[check.id] = max(so_far, check.utilisation)
    return FrozenDict(highest)


def table_notices(table: BeamsTable, assumed: Iterable[str], rows_done: int) -> list[Notice]:
    """Return the notices on a whole table of beams: how it was read, what was assumed, any interruption.

    `assumed` are the inputs that the rows left out, in words; each is listed once. `rows_done` is the number
    of rows that were finished. If the table has more, the run is reported as interrupted.
    """
    notices = [*table.notices, *map(row_assumption, dict.fromkeys(assumed))]
    if rows_done < len(table.rows):
        notices.append(Notice("interrupted", f"Interrupted after {rows_done} of {len(table.rows)} rows."))
    return notices
