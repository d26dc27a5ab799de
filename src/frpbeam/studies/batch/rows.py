"""What checking a table and designing one share: the result, and what is said of how a row was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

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
    _notices: tuple[Notice, ...] = field(default=(), repr=False, compare=False)  # those in the message

    @property
    def _required(self) -> list[str]:
        """A sentence for each requirement that the message does not repeat."""
        repeated = {notice._requirement for notice in self._notices}
        return [f"Required: {each.text}" for each in self.requirements if each.id not in repeated]

    @property
    def _full_message(self) -> str:
        """The message with the requirements, as a written table gives it."""
        return " ".join(filter(None, (self.message, *self._required)))

    @property
    def _remarks(self) -> list[str]:
        """What a summary says of the row beside its verdict. It does not name the methods left out."""
        return [notice.text for notice in self._notices if notice.id != LEFT_OUT] + self._required


@dataclass(frozen=True, eq=False)
class Batch(ResultWithNotices):
    """`complete` is False if the run was interrupted; `rows` then holds those that were finished."""

    basis: str
    columns: tuple[ColumnReading, ...]
    rows: tuple[BatchRow, ...]
    complete: bool
    notices: tuple[Notice, ...]
    _table: BeamsTable = field(repr=False)

    def beam(self, index: int) -> Beam:
        """The beam of `rows[index]`, with the warnings on how its row was read."""
        table, row = self._table, self._table.rows[index]
        if row.problems:
            raise refuse("", table.describe(row, row.problems))
        values = values_of(row)
        beam, assumed = row_beam(values, table.units.system, partial(field_label, table, row))
        notes = (*table.objections(row), *remarks_on(table, row, values), *map(row_assumption, assumed))
        return replace(beam, notices=(*table.notices, *notes, *beam.notices))


def values_of(row: TableRow) -> dict[str, Any]:
    """A row with spans whose loads are all blank is still checked, under its own weight."""
    is_unloaded = row.blank_loads and "spans" in row.values and not row.values.keys() & LOAD_VALUES
    if is_unloaded:
        return {**row.values, "dead": 0.0}
    if "spans" not in row.values:  # a section, whatever zeros stand in the columns of loads
        return {name: value for name, value in row.values.items() if value or name not in LOAD_VALUES}
    return row.values


def field_label(table: BeamsTable, row: TableRow, name: str) -> str:
    return f"In {table.header.label(row.origins[name])}" if name in row.origins else name


def error_message(table: BeamsTable, row: TableRow, error: InputError | ConvergenceError) -> str:
    problems = list(error.problems) if isinstance(error, InputError) else [Problem("", str(error))]
    return " ".join([table.describe(row, problems), *texts_of(table.objections(row))])


def columns_used(table: BeamsTable) -> tuple[ColumnReading, ...]:
    """A column is shown as read only if some row has a use for it."""
    idle, busy = set(), set()
    for row in table.rows:
        idle |= (unused := not_used(values_of(row)))
        busy |= row.values.keys() - unused
    return tuple(
        ColumnReading(column.header, None, "", "") if column.field in idle - busy else column
        for column in table.understood
    )


def remarks_on(table: BeamsTable, row: TableRow, values: dict[str, Any]) -> Iterator[Notice]:
    """Whatever the row gave that was not used, and whatever it left out that counts as zero."""

    def labels(indices: Iterable[int]) -> str:
        return ", ".join(map(table.header.label, sorted(indices)))

    yield from row.notices
    is_checked = bool(values.keys() & LOAD_VALUES)
    if idle := [row.origins[name] for name in not_used(values)]:
        yield Notice(
            "input-not-used",
            f"Not used {'in a code check' if is_checked else 'with no loads'}: {labels(idle)}.",
        )
    if is_checked and row.blank_loads:
        yield Notice("blank-cell-assumed", f"Blank, so taken as zero: {labels(row.blank_loads)}.")
    for case in ("dead", "live") if is_checked else ():
        if not table.fields & _GIVEN_BY[case]:
            yield Notice(
                "load-column-missing",
                f"No column gives a {case} load{' besides self-weight' * (case == 'dead')}.",
                case,
            )
    if "spans" in values and row.unread_numbers:
        yield Notice("columns-not-read", f"Not used: {labels(row.unread_numbers)}.")


def utilisations_of(result: CodeCheck) -> Mapping[str, float | None]:
    """The highest of each check."""
    worst: dict[str, float | None] = {}
    for check in sorted(result.checks, key=lambda check: (check.utilisation is None, check.utilisation or 0)):
        worst[check.id] = check.utilisation
    return FrozenDict({check.id: worst[check.id] for check in result.checks})


def table_notices(table: BeamsTable, assumed: Iterable[str], done: int) -> list[Notice]:
    """`done` rows were finished."""
    notices = [*table.notices, *map(row_assumption, dict.fromkeys(assumed))]
    if done < len(table.rows):
        notices.append(Notice("interrupted", f"Interrupted after {done} of {len(table.rows)} rows."))
    return notices
