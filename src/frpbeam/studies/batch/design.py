"""`run_batch(design=True)`: choose the bars of each row of a table, and total their quantities."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from frpbeam.analysis.check import check_beam
from frpbeam.design.choose import Design, design_beam
from frpbeam.detailing.detail import Quantity, ScheduledBar, detail_beam, totals_of
from frpbeam.files.tables.cells import listed
from frpbeam.files.tables.load_words import states_a_load
from frpbeam.files.tables.read import BeamsTable
from frpbeam.files.tables.row_rules import REINFORCEMENT
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import bare_beam
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.errors import ConvergenceError, InputError, refuse
from frpbeam.model.openings import NO_DESIGN
from frpbeam.model.result import FrozenDict
from frpbeam.studies.batch.rows import (
    Batch,
    BatchRow,
    columns_used,
    error_message,
    field_label,
    remarks_on,
    table_warnings,
    utilisations_of,
    values_of,
)
from frpbeam.studies.chunks import Progress, in_order, until_stopped


@dataclass(frozen=True)
class DesignedRow(BatchRow):
    """`status` is "pass" with a design, "fail" if there is none, and "error" for a bad row.

    `weight`, in kg, `cost` and `bars` are those of one beam; the row stands for `quantity` of them.
    """

    quantity: int | None = None
    bottom: str | None = None
    top: str | None = None
    stirrups: str | None = None
    weight: float | None = None
    cost: float | None = None
    marks: int | None = None
    bars: tuple[ScheduledBar, ...] = ()
    _design: Design | None = field(default=None, repr=False, compare=False)  # without its check, to travel

    def _keys(self) -> tuple[str, ...]:
        """Without those of a row that is only a section."""
        return tuple(key for key in super()._keys() if key not in ("capacities", "shear", "over_balanced"))


@dataclass(frozen=True, eq=False)
class BatchDesign(Batch):
    """`totals`, `weight` and `cost` count each row by its quantity, and leave out the `missing_rows`."""

    rows: tuple[DesignedRow, ...]
    totals: tuple[Quantity, ...]
    weight: float
    cost: float
    missing_rows: tuple[int, ...]

    def design(self, index: int) -> Design:
        """The design of `rows[index]`, with its alternatives and its check; or the reasons for none."""
        if (design := self.rows[index]._design) is None:
            raise refuse("", self.rows[index].message)
        return replace(design, check=check_beam(design._beam)) if design.found else design

    def beam(self, index: int) -> Beam:
        """The designed beam of `rows[index]`, ready for `save` and `detail_beam`."""
        row = self.rows[index]
        if not (row._design and row._design.beam):
            raise refuse("", row.message if row.status == "error" else f"row {row.row}: {row.message}")
        return row._design.beam


def design_rows(
    table: BeamsTable, code: str | None, executor: Executor | None, progress: Progress | None
) -> BatchDesign:
    """A design takes long enough for each row to be a task of its own."""
    done: list[tuple[DesignedRow, list[str]]] = []
    with until_stopped():
        for each in in_order(partial(_design_row, table._replace(rows=[]), code), table.rows, executor):
            done.append(each)
            if progress:
                progress(len(done), len(table.rows))
    rows = tuple(row for row, _ in done)
    designed = {row.row for row in rows if row.status == "pass"}
    missing = tuple(row.number for row in table.rows if row.number not in designed)
    totals = totals_of(_times(bar, row.quantity) for row in rows if row.quantity for bar in row.bars)
    warnings = table_warnings(table, (text for _, texts in done for text in texts), len(rows))
    if "quantity" not in table.fields:
        warnings.append('Each row counts as one beam in the totals; a column headed "quantity" counts more.')
    if missing:
        warnings.insert(0, f"The totals are INCOMPLETE: there is no design for {listed([*missing])}.")
    return BatchDesign(
        basis=FACTORED,
        columns=columns_used(table),
        rows=rows,
        complete=len(rows) == len(table.rows),
        warnings=tuple(warnings),
        _table=table,
        totals=totals,
        weight=sum((each.weight for each in totals), 0.0),
        cost=sum(((row.cost or 0.0) * (row.quantity or 0) for row in rows), 0.0),
        missing_rows=missing,
    )


def _times(bar: ScheduledBar, quantity: int) -> ScheduledBar:
    return replace(bar, count=bar.count * quantity, weight=bar.weight * quantity)


def _design_row(table: BeamsTable, code: str | None, row: TableRow) -> tuple[DesignedRow, list[str]]:
    name, values = row.values.get("name", f"row {row.number}"), values_of(row)
    values = {"code": code, **values} if code else values
    unreadable = _unreadable_bars(table, row)
    try:
        if problems := [problem for problem in row.problems if problem.key not in unreadable]:
            raise InputError(problems)
        beam, assumed = bare_beam(values, table.units.system, partial(field_label, table, row))
        if unread := " ".join(table.objections(row)):
            return DesignedRow(row.number, name, "error", f"row {row.number} has no design. {unread}"), []
        design = design_beam(beam)
        found = _designed(design) if design.found else _not_designed(design)
    except (InputError, ConvergenceError) as error:
        return DesignedRow(row.number, name, "error", error_message(table, row, error)), []
    notes = (*beam.warnings, *remarks_on(table, row, values), *_on_design_columns(table, row, unreadable))
    own = [text for text in found["message"] if text not in beam.notes]  # the table has the assumptions once
    found["message"] = " ".join(map(_sentence, dict.fromkeys([*own, *notes])))
    kept = _with_notes(design, (*table.warnings, *notes))
    quantity = int(values.get("quantity", 1))
    return DesignedRow(row.number, name, code=design.code, quantity=quantity, _design=kept, **found), assumed


def _unreadable_bars(table: BeamsTable, row: TableRow) -> list[str]:
    """The columns of bars whose cell is no bar, such as "TBC". A design does not need them."""
    faulty = {problem.key for problem in row.problems}
    return [
        column.label
        for column in table.columns
        if column.name in REINFORCEMENT
        and column.label in faulty
        and not states_a_load(row.cells[column.index].text)
    ]


def _on_design_columns(table: BeamsTable, row: TableRow, unreadable: list[str]) -> list[str]:
    indices = sorted({index for name, index in row.origins.items() if name in REINFORCEMENT})
    notes = []
    if labels := ", ".join([*map(table.header.label, indices), *unreadable]):
        notes.append(f"The bars are chosen afresh, so these are used only as the grade: {labels}.")
    if "quantity" in table.fields and "quantity" not in row.values:
        notes.append("The quantity is blank, so it is taken as 1.")
    return notes


def _sentence(text: str) -> str:
    return text if text.endswith(".") else f"{text}."


def _designed(design: Design) -> dict[str, Any]:
    best, check = design.best, design.check
    assert best and check
    detail = detail_beam(best.beam)
    return {
        "status": "pass",
        "message": [*design.warnings, *detail.warnings],
        "governing": best.governs,
        "utilisation": best.utilisation,
        "checks": utilisations_of(check),
        "requirements": check.requirements,
        "bottom": best.bottom,
        "top": best.top,
        "stirrups": best.stirrups,
        "weight": detail.weight,
        "cost": best.cost,
        "marks": len(detail.bars),
        "bars": detail.bars,
    }


def _not_designed(design: Design) -> dict[str, Any]:
    worst, titles = design.blocked_by[0], ", ".join(each.title.lower() for each in design.blocked_by)
    advice = design.advice.partition(". ")[0]  # the rest is about options that a table does not have
    return {
        "status": "fail",
        "message": [f"{NO_DESIGN} the nearest bars fail {titles}.", advice, *design.warnings],
        "governing": worst.id,
        "utilisation": worst.utilisation,
        "checks": FrozenDict({each.id: each.utilisation for each in design.blocked_by}),
    }


def _with_notes(design: Design, notes: tuple[str, ...]) -> Design:
    """The notes on how a row was read stay with its design and its beam."""
    beam = replace(design._beam, warnings=tuple(dict.fromkeys((*notes, *design._beam.warnings))))
    best = design.best and replace(design.best, _beam=beam)
    warnings = tuple(dict.fromkeys((*design.warnings, *notes)))
    return replace(design, best=best, check=None, warnings=warnings, _beam=beam)
