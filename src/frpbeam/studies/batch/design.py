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
from frpbeam.model.notice import Notice, texts_of
from frpbeam.model.result import FrozenDict
from frpbeam.studies.batch.rows import (
    Batch,
    BatchRow,
    columns_used,
    error_message,
    field_label,
    remarks_on,
    table_notices,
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
    _failure: str = field(default="", repr=False, compare=False)  # the sentence that says why there is none
    _advice: str = field(default="", repr=False, compare=False)  # and what to change

    @property
    def _remarks(self) -> list[str]:
        """What a summary says of the row, after any advice on a failure."""
        return [_sentence(text) for text in (self._advice, *super()._remarks) if text]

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
    notices = table_notices(table, (text for _, texts in done for text in texts), len(rows))
    if "quantity" not in table.fields:
        notices.append(
            Notice(
                "quantity-column-missing",
                'Each row counts as one beam in the totals; a column headed "quantity" counts more.',
                "quantity",
            )
        )
    if missing:
        notices.insert(
            0,
            Notice(
                "totals-incomplete",
                f"The totals are INCOMPLETE: there is no design for {listed([*missing])}.",
            ),
        )
    return BatchDesign(
        basis=FACTORED,
        columns=columns_used(table),
        rows=rows,
        complete=len(rows) == len(table.rows),
        notices=tuple(notices),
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
        if unread := " ".join(texts_of(table.objections(row))):
            return DesignedRow(row.number, name, "error", f"row {row.number} has no design. {unread}"), []
        design = design_beam(beam)
        found, of_design = _designed(design) if design.found else _not_designed(design)
    except (InputError, ConvergenceError) as error:
        return DesignedRow(row.number, name, "error", error_message(table, row, error)), []
    of_row = (*beam.notices, *remarks_on(table, row, values), *_on_design_columns(table, row, unreadable))
    # The table lists the assumptions once, for all its rows.
    of_design = [notice for notice in of_design if notice not in beam.notices_for_results]
    notices = tuple(dict.fromkeys([*of_design, *of_row]))
    sentences = (found.get("_failure"), found.get("_advice"), *texts_of(notices))
    found |= {"message": " ".join(_sentence(text) for text in sentences if text), "_notices": notices}
    kept = _with_notices(design, (*table.notices, *of_row))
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


def _on_design_columns(table: BeamsTable, row: TableRow, unreadable: list[str]) -> list[Notice]:
    indices = sorted({index for name, index in row.origins.items() if name in REINFORCEMENT})
    notices = []
    if labels := ", ".join([*map(table.header.label, indices), *unreadable]):
        notices.append(
            Notice(
                "input-not-used",
                f"The bars are chosen afresh, so these are used only as the grade: {labels}.",
            )
        )
    if "quantity" in table.fields and "quantity" not in row.values:
        notices.append(
            Notice("blank-cell-assumed", "The quantity is blank, so it is taken as 1.", "quantity")
        )
    return notices


def _sentence(text: str) -> str:
    return text if text.endswith(".") else f"{text}."


def _designed(design: Design) -> tuple[dict[str, Any], list[Notice]]:
    """Return the fields of a row that has a design, and the notices of the design and its schedule."""
    best, check = design.best, design.check
    assert best and check
    detail = detail_beam(best.beam)
    fields = {
        "status": "pass",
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
    return fields, [*design.notices, *detail.notices]


def _not_designed(design: Design) -> tuple[dict[str, Any], list[Notice]]:
    """Return the fields of a row for which no bars pass, and the notices of the search."""
    worst, titles = design.blocked_by[0], ", ".join(each.title.lower() for each in design.blocked_by)
    advice = design.advice.partition(". ")[0]  # the rest is about options that a table does not have
    fields = {
        "status": "fail",
        "_failure": f"No design: the nearest bars fail {titles}.",
        "_advice": advice,
        "governing": worst.id,
        "utilisation": worst.utilisation,
        "checks": FrozenDict({each.id: each.utilisation for each in design.blocked_by}),
    }
    return fields, list(design.notices)


def _with_notices(design: Design, of_row: tuple[Notice, ...]) -> Design:
    """Return the design, and its beam, with the notices on how their row was read."""
    beam = replace(design._beam, notices=tuple(dict.fromkeys((*of_row, *design._beam.notices))))
    best = design.best and replace(design.best, _beam=beam)
    notices = tuple(dict.fromkeys((*design.notices, *of_row)))
    return replace(design, best=best, check=None, notices=notices, _beam=beam)
