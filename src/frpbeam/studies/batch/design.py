"""`run_batch(design=True)`: choose the bars of each row of a table, and total their quantities."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

from frpbeam.analysis.check import check_beam
from frpbeam.design.choose import Design, design_beam
from frpbeam.detailing.detail import Quantity, ScheduledBar, detail_beam, totals_of
from frpbeam.files.tables.cells import listed
from frpbeam.files.tables.load_words import states_a_load
from frpbeam.files.tables.read import BeamsTable
from frpbeam.files.tables.row_rules import REINFORCEMENT
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.to_beam import row_beam_without_bars
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.errors import ConvergenceError, InputError, refuse
from frpbeam.model.notice import Notice, texts_of
from frpbeam.model.result import FrozenDict
from frpbeam.studies.batch.rows import (
    Batch,
    BatchRow,
    columns_used,
    field_label,
    name_of,
    row_notices,
    table_notices,
    utilisations_of,
    values_of,
)
from frpbeam.studies.chunks import Progress, in_order, until_stopped

_SECTION_KEYS = ("capacities", "shear", "over_balanced")  # of a `BatchRow` that is only a section


@dataclass(frozen=True)
class DesignedRow(BatchRow):
    """The design for one row of a table, or the reason why the row has none.

    `status` is "pass" with a design, "fail" if no bars pass, and "error" for a bad row. The fields from
    `bottom` on are filled only with a design.
    """

    quantity: int | None = None  # the number of like beams that the row stands for
    bottom: str | None = None  # the bottom bars, in words
    top: str | None = None  # the top bars, in words
    stirrups: str | None = None  # the stirrups, in words
    weight: float | None = None  # of all the bars of one beam, in kg
    cost: float | None = None  # of one beam, in kilograms of straight bar
    marks: int | None = None  # the number of bar marks in the schedule
    bars: tuple[ScheduledBar, ...] = ()  # the bar schedule of one beam
    # The design is kept without its check, so that a worker can send it back.
    _design: Design | None = field(default=None, repr=False, compare=False)
    _failure: str = field(default="", repr=False, compare=False)  # the sentence on why there is no design
    _advice: str = field(default="", repr=False, compare=False)  # the sentence on what to change

    @property
    def _remarks(self) -> list[str]:
        """The sentences that a summary prints: any advice on a failure, then the notices and requirements."""
        return [_with_full_stop(text) for text in (self._advice, *super()._remarks) if text]

    def _keys(self) -> tuple[str, ...]:
        """Return the JSON keys, without the keys of a row that is only a section."""
        return tuple(key for key in super()._keys() if key not in _SECTION_KEYS)


@dataclass(frozen=True, eq=False)
class BatchDesign(Batch):
    """The result of `run_batch(design=True)`: the bars of each row of a table, and the totals for the job.

    The totals count each row by its quantity, and leave out the `missing_rows`.
    """

    rows: tuple[DesignedRow, ...]  # in the order of the table
    totals: tuple[Quantity, ...]  # the bars to order, by grade and size
    weight: float  # of all the bars, in kg
    cost: float  # of all the bars, in kilograms of straight bar
    missing_rows: tuple[int, ...]  # the numbers in the file of the rows that have no design

    def design(self, index: int) -> Design:
        """Return the bar design for one row of a table of beams, with its alternatives and code check.

        `index` counts the rows from 0. If no bars pass, the `Design` gives the reasons instead. Raises
        `InputError` for a row whose status is "error".
        """
        row = self.rows[index]
        if row._design is None:
            raise refuse("", row.message)
        if not row._design.found:
            return row._design
        return replace(row._design, check=check_beam(row._design._beam))

    def beam(self, index: int) -> Beam:
        """Return the beam of one row of a table, with its designed bars, ready to save or detail.

        `index` counts the rows from 0. Raises `InputError` if the row has bad input, or if no bars pass.
        """
        row = self.rows[index]
        if row._design and row._design.beam:
            return row._design.beam
        if row.status == "error":  # its message names the row already
            raise refuse("", row.message)
        raise refuse("", f"row {row.row}: {row.message}")


def design_rows(
    table: BeamsTable, code: str | None, executor: Executor | None, progress: Progress | None
) -> BatchDesign:
    """Choose the bars for the beam in each row of a table, and return them with the totals to order.

    `code` is the id of the design code for the rows that name none. A design is slow, so each row is a task
    of its own on any `executor`. `progress` is called with the number of rows done, and the total. A bad row
    gets the status "error", and raises nothing. After Ctrl-C, the result holds the rows that were finished.
    """
    design_row = partial(_design_row, table._replace(rows=[]), code)
    rows: list[DesignedRow] = []
    assumed: list[str] = []
    with until_stopped():
        for row, assumptions in in_order(design_row, table.rows, executor):
            assumed += assumptions
            rows.append(row)
            if progress:
                progress(len(rows), len(table.rows))
    designed = {row.row for row in rows if row.status == "pass"}
    missing = [row.number for row in table.rows if row.number not in designed]
    notices = table_notices(table, assumed, len(rows))
    if missing:
        text = f"The totals are INCOMPLETE: there is no design for {listed(missing)}."
        notices.insert(0, Notice("totals-incomplete", text))
    if "quantity" not in table.fields:
        text = 'Each row counts as one beam in the totals; a column headed "quantity" counts more.'
        notices.append(Notice("quantity-column-missing", text, "quantity"))
    totals = totals_of(_bars_of_all_beams(rows))
    return BatchDesign(
        basis=FACTORED,
        columns=columns_used(table),
        rows=tuple(rows),
        complete=len(rows) == len(table.rows),
        notices=tuple(notices),
        _table=table,
        totals=totals,
        weight=sum((total.weight for total in totals), 0.0),
        cost=sum(((row.cost or 0.0) * (row.quantity or 0) for row in rows), 0.0),
        missing_rows=tuple(missing),
    )


def _bars_of_all_beams(rows: list[DesignedRow]) -> list[ScheduledBar]:
    """Return the scheduled bars of every row, with their counts and weights times the row's quantity."""
    bars = []
    for row in rows:
        if not row.quantity:
            continue
        for bar in row.bars:
            bars.append(replace(bar, count=bar.count * row.quantity, weight=bar.weight * row.quantity))
    return bars


def _design_row(table: BeamsTable, code: str | None, row: TableRow) -> tuple[DesignedRow, list[str]]:
    """Return the design of one row, and in words the inputs that had to be assumed."""
    values = values_of(row)
    if code:
        values = {"code": code, **values}
    unreadable = _unreadable_bar_columns(table, row)
    try:
        if problems := [problem for problem in row.problems if problem.key not in unreadable]:
            raise InputError(problems)
        beam, assumed = row_beam_without_bars(values, table.units.system, partial(field_label, table, row))
        if list(table.objections(row)):
            return DesignedRow._of_objections(table, row, "design"), []
        design = design_beam(beam)
        result = _row_with_bars(row, design) if design.found else _row_without_bars(row, design)
    except (InputError, ConvergenceError) as error:
        return DesignedRow._of_error(table, row, error), []
    of_row = (
        *beam.notices,
        *row_notices(table, row, values),
        *_design_column_notices(table, row, unreadable),
    )
    # The table lists the assumptions once, for all its rows.
    of_design = [notice for notice in result._notices if notice not in beam.notices_for_results]
    notices = tuple(dict.fromkeys([*of_design, *of_row]))
    sentences = (result._failure, result._advice, *texts_of(notices))
    result = replace(
        result,
        message=" ".join(_with_full_stop(text) for text in sentences if text),
        code=design.code,
        quantity=int(values.get("quantity", 1)),
        _notices=notices,
        _design=_design_to_keep(design, (*table.notices, *of_row)),
    )
    return result, assumed


def _unreadable_bar_columns(table: BeamsTable, row: TableRow) -> list[str]:
    """Return the labels of the columns of bars whose cell is no bar, such as "TBC".

    A design does not need those cells. A cell that states a load is not listed, so it stays an error.
    """
    faulty = {problem.key for problem in row.problems}
    labels = []
    for column in table.columns:
        is_faulty_bar = column.name in REINFORCEMENT and column.label in faulty
        if is_faulty_bar and not states_a_load(row.cells[column.index].text):
            labels.append(column.label)
    return labels


def _design_column_notices(table: BeamsTable, row: TableRow, unreadable: list[str]) -> list[Notice]:
    """Return the notices that a row's own bars are replaced, and that its blank quantity is taken as 1."""
    bar_columns = sorted({index for name, index in row.origins.items() if name in REINFORCEMENT})
    notices = []
    if labels := ", ".join([*map(table.header.label, bar_columns), *unreadable]):
        text = f"The bars are chosen afresh, so these are used only as the grade: {labels}."
        notices.append(Notice("input-not-used", text))
    if "quantity" in table.fields and "quantity" not in row.values:
        text = "The quantity is blank, so it is taken as 1."
        notices.append(Notice("blank-cell-assumed", text, "quantity"))
    return notices


def _with_full_stop(text: str) -> str:
    return text.removesuffix(".") + "."


def _row_with_bars(row: TableRow, design: Design) -> DesignedRow:
    """Return the result of a row that has a design, with the notices of the design and of its schedule."""
    best, check = design.best, design.check
    assert best and check
    detail = detail_beam(best.beam)
    return DesignedRow(
        row=row.number,
        name=name_of(row),
        status="pass",
        message="",
        governing=best.governs,
        utilisation=best.utilisation,
        checks=utilisations_of(check),
        requirements=check.requirements,
        bottom=best.bottom,
        top=best.top,
        stirrups=best.stirrups,
        weight=detail.weight,
        cost=best.cost,
        marks=len(detail.bars),
        bars=detail.bars,
        _notices=(*design.notices, *detail.notices),
    )


def _row_without_bars(row: TableRow, design: Design) -> DesignedRow:
    """Return the result of a row for which no bars pass, with the notices of the search."""
    worst = design.blocked_by[0]
    titles = ", ".join(blocker.title.lower() for blocker in design.blocked_by)
    return DesignedRow(
        row=row.number,
        name=name_of(row),
        status="fail",
        message="",
        governing=worst.id,
        utilisation=worst.utilisation,
        checks=FrozenDict({blocker.id: blocker.utilisation for blocker in design.blocked_by}),
        _notices=design.notices,
        _failure=f"No design: the nearest bars fail {titles}.",
        _advice=design._advice_sentences[0],  # the rest is about options that a table does not have
    )


def _design_to_keep(design: Design, of_row: tuple[Notice, ...]) -> Design:
    """Return the design without its check. It and its beam gain the notices on how their row was read."""
    beam = replace(design._beam, notices=tuple(dict.fromkeys((*of_row, *design._beam.notices))))
    best = design.best and replace(design.best, _beam=beam)
    notices = tuple(dict.fromkeys((*design.notices, *of_row)))
    return replace(design, best=best, check=None, notices=notices, _beam=beam)
