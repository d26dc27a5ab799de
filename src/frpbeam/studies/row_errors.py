"""The errors in the rows of a table, worded so that a fault which many rows share is told once."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from frpbeam.files.tables.cells import listed
from frpbeam.files.tables.read import BeamsTable
from frpbeam.files.tables.rows import TableRow
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice


class RowError(NamedTuple):
    """Why one row of a table has no result."""

    row: int  # the row's number in the file
    message: str  # all its faults as one text, which names the row
    faults: tuple[str, ...]  # each fault as the words that follow "row 3", so that rows can be compared


def faults_of(
    table: BeamsTable, row: TableRow, problems: Iterable[Problem], objections: Iterable[Notice] = ()
) -> tuple[str, ...]:
    """Return the text of each different fault in one row of a table of beams, without the row's number.

    Each text is the words that would follow "row 3", so that the faults of rows can be compared. `problems`
    are bad inputs. `objections` are the notices on possible loads and supports that were not read.
    """
    faults = [table.describe(row, [problem]).removeprefix(f"row {row.number}") for problem in problems]
    faults += [f": {objection.text}" for objection in objections]
    return tuple(dict.fromkeys(faults))


def rows_sharing_a_fault(errors: Sequence[RowError]) -> set[int]:
    """Return the numbers in the file of a table's bad rows that have a fault in common with another row."""
    sharing: set[int] = set()
    for rows in _rows_by_fault(errors).values():
        if len(rows) > 1:
            sharing.update(rows)
    return sharing


def merged_messages(errors: Sequence[RowError]) -> list[str]:
    """Return the messages on all the errors, with one message for each fault that several rows share.

    Such a message lists its rows, and the fault of the most rows comes first. A row that has no fault in
    common with another keeps its own message.
    """
    sharing = rows_sharing_a_fault(errors)
    rows_by_fault = _rows_by_fault([error for error in errors if error.row in sharing])
    commonest_first = sorted(rows_by_fault, key=lambda fault: -len(rows_by_fault[fault]))
    messages = [listed(rows_by_fault[fault]) + fault for fault in commonest_first]
    return messages + [error.message for error in errors if error.row not in sharing]


def _rows_by_fault(errors: Sequence[RowError]) -> dict[str, list[int]]:
    rows_by_fault: dict[str, list[int]] = {}
    for error in errors:
        for fault in error.faults:
            rows_by_fault.setdefault(fault, []).append(error.row)
    return rows_by_fault
