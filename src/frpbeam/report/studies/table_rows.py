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
    """Yield a table of how each column of the user's spreadsheet was read, and a warning on any not used."""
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
    """Yield a note on how many of a table's `count` rows are not shown, if there are more than 40."""
    if count > MOST_ROWS:
        yield Text(f"And {count - MOST_ROWS} more rows; --out writes them all.", "note")


def _is_in_trouble(row: BatchRow) -> bool:
    return row.status not in ("ok", "pass")


def row_style(row: BatchRow) -> str:
    """Return the style for one beam's row in a table of results: "fail" if it fails or errs, else "plain"."""
    return "fail" if _is_in_trouble(row) else "plain"


def rows_to_show(rows: Iterable[SomeRow]) -> list[SomeRow]:
    """Return the rows of a table of beams that its summary shows, in the table's order.

    At most 40 are returned. If there are more, those with failures and errors are chosen first.
    """
    shown = sorted(rows, key=lambda row: not _is_in_trouble(row))[:MOST_ROWS]
    return sorted(shown, key=lambda row: row.row)


def row_counts(result: Batch) -> Iterator[Block]:
    """Yield a line that counts a table's beams by status, such as "12 rows: 10 pass, 2 fail."

    If the summary leaves some rows out, a note that says so comes first.
    """
    yield from rows_left_out(len(result.rows))
    counts = Counter(row.status for row in result.rows)
    by_status = ", ".join(f"{count} {status}" for status, count in counts.items())
    yield Text(f"{len(result.rows)} rows: {by_status}.")


def row_errors(errors: Sequence[RowError]) -> Iterator[Block]:
    """Yield a paragraph for each input error in the rows of a table of beams.

    A fault that several rows share is told once, and lists its rows. Messages after the first 40 are only
    counted.
    """
    messages = merged_messages(errors)
    for message in messages[:MOST_ROWS]:
        yield Text(message[0].upper() + message[1:], "fail")
    if len(messages) > MOST_ROWS:
        yield Text(f"And {len(messages) - MOST_ROWS} more errors in rows; --out writes them all.", "fail")


def row_remarks(result: Batch) -> Iterator[Block]:
    """Yield each warning, note or requirement on a table's beams once, with the row numbers that it concerns.

    Remarks after the first 40 are only counted.
    """
    rows_by_remark: dict[str, list[int]] = {}
    for row in result.rows:
        for remark in row._remarks:
            rows_by_remark.setdefault(remark, []).append(row.row)
    for remark, rows in list(rows_by_remark.items())[:MOST_ROWS]:
        yield Text(f"{listed(rows).capitalize()}: {remark}", "warning")
    if len(rows_by_remark) > MOST_ROWS:
        count = len(rows_by_remark) - MOST_ROWS
        yield Text(f"And {count} more remarks on rows; --out writes them all.", "warning")
