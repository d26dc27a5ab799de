"""What the summary of any table of beams says about its columns and its rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from frpbeam.files.tables.cells import letter, listed
from frpbeam.files.tables.read import ColumnReading
from frpbeam.report.blocks import Block, Tabular, Text
from frpbeam.studies.batch.rows import Batch, BatchRow
from frpbeam.studies.row_errors import RowError, merged_messages

SomeRow = TypeVar("SomeRow", bound=BatchRow)
MOST_ROWS = 40  # of a table in the terminal, and of a list of messages


def columns_summary(columns: tuple[ColumnReading, ...]) -> Iterator[Block]:
    """Yield a table of how each column was read, and a warning that names the columns that were not."""
    read, unused = [], []
    for index, column in enumerate(columns):
        if column.field:
            read.append([letter(index), column.header, column.field, column.unit, column.evidence])
        elif column.header:
            unused.append(f"{column.header} ({letter(index)})")
    if columns:
        yield Tabular(["", "Column", "Read as", "Unit", "Unit from"], read, "lllll")
    if unused:
        yield Text(f"Columns not used: {', '.join(unused)}.", "warning")


def rows_left_out(count: int) -> Iterator[Block]:
    """Yield a note on how many of a table's `count` rows are not shown, if there are too many to show."""
    if count > MOST_ROWS:
        yield Text(f"And {count - MOST_ROWS} more rows; --out writes them all.", "note")


def _is_in_trouble(row: BatchRow) -> bool:
    return row.status not in ("ok", "pass")


def row_style(row: BatchRow) -> str:
    """Return the style of a row's text: "fail" for a failure or an error, and otherwise "plain"."""
    return "fail" if _is_in_trouble(row) else "plain"


def rows_to_show(rows: Iterable[SomeRow]) -> list[SomeRow]:
    """Return the rows that a summary shows, in order. Of too many rows, failures and errors are preferred."""
    shown = sorted(rows, key=lambda row: not _is_in_trouble(row))[:MOST_ROWS]
    return sorted(shown, key=lambda row: row.row)


def row_counts(result: Batch) -> Iterator[Block]:
    """Yield the number of rows with each status, after a note on any rows that are not shown."""
    yield from rows_left_out(len(result.rows))
    counts = Counter(row.status for row in result.rows)
    by_status = ", ".join(f"{count} {status}" for status, count in counts.items())
    yield Text(f"{len(result.rows)} rows: {by_status}.")


def row_errors(errors: Sequence[RowError]) -> Iterator[Block]:
    """Yield the messages on bad rows. A fault that several rows share is told once, and lists its rows."""
    messages = merged_messages(errors)
    for message in messages[:MOST_ROWS]:
        yield Text(message[0].upper() + message[1:], "fail")
    if len(messages) > MOST_ROWS:
        yield Text(f"And {len(messages) - MOST_ROWS} more errors in rows; --out writes them all.", "fail")


def row_remarks(result: Batch) -> Iterator[Block]:
    """Yield each notice or requirement of the rows once, with the numbers of the rows that it concerns."""
    rows_by_remark: dict[str, list[int]] = {}
    for row in result.rows:
        for remark in row._remarks:
            rows_by_remark.setdefault(remark, []).append(row.row)
    for remark, rows in list(rows_by_remark.items())[:MOST_ROWS]:
        yield Text(f"{listed(rows).capitalize()}: {remark}", "warning")
    if len(rows_by_remark) > MOST_ROWS:
        count = len(rows_by_remark) - MOST_ROWS
        yield Text(f"And {count} more remarks on rows; --out writes them all.", "warning")
