"""Tell a table from the rest of its sheet: a summary beside it, notes and totals, and a table below."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.files.tables.cells import DITTOS, SAMPLE_LINES, Cell, CellKind, FileLine, letter, listed
from frpbeam.files.tables.fields import ACTIONS, is_unit, unit_kind
from frpbeam.files.tables.header import Header, is_a_header, units_in_row
from frpbeam.files.tables.load_words import has_load_unit, states_a_load
from frpbeam.files.tables.values import Column
from frpbeam.model.errors import quoted
from frpbeam.model.notice import Notice
from frpbeam.model.units import measures, unit_size

_TOTAL = r"(grand |sub)?(totals?|sum|mean|average|avg|median|sd|std\.? ?dev|cov|count|notes?|source)\s*(:.*)?"
_SUMMARY_ROW = re.compile(_TOTAL, re.I)
_TOTALS_ROW = re.compile(r"(grand |sub)?(totals?|sum|mean|average)\b", re.I)
_CITATION = re.compile(r"[^\W\d_].*\b((19|20)\d\d[a-z]?\)?|et al\.?)( ?\[\d+\])?")
_SUMMARY_LABEL = re.compile(rf"{_TOTAL}|(min|max)(imum|\.)?|range|std|n", re.I)
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*\s*\S{0,6}$")


class SortedRows(NamedTuple):
    """The rows below a header, sorted by what they hold."""

    data: list[FileLine]  # beams or tests
    foreign: list[FileLine]  # rows of data under another header or other units
    second_header: int  # the number of the row that has that header or those units; 0 if there is none
    notes: list[FileLine]  # notes and totals


def summary_columns(header: Header, columns: list[Column], lines: list[FileLine]) -> set[int]:
    """Return the indices, from 0, of the columns of any summary that stands beside a table of beams.

    `columns` are those whose headers were recognised, and `lines` are the rows below the header. A summary is
    a block of columns apart from the main block, which either has labels such as "max" or only repeats the
    main block's quantities.
    """
    lines = lines[:SAMPLE_LINES]
    width = max(len(header.texts), *(len(line.cells) for line in lines), 0)
    texts = [_texts_in_column(lines, index) for index in range(width)]
    labels = {index for index in range(width) if _are_summary_labels(texts[index])}
    filled = [index for index in range(width) if header.full(index) or texts[index]]
    blocks = _blocks(filled, labels)

    def fields(block: list[int]) -> set[str]:
        return {column.name for column in columns if column.index in block} - {"name", "study"}

    main = max(blocks, key=lambda block: len(fields(block)), default=[])
    summary: set[int] = set()
    for block in blocks:
        repeats = fields(block) - set(ACTIONS) and fields(block) <= fields(main)
        has_new_load = (fields(block) & set(ACTIONS)) - fields(main)
        is_labelled = block[0] in labels and block[0] > 0
        if block is not main and (repeats or (is_labelled and not has_new_load)):
            summary.update(block)
    return summary


def _texts_in_column(lines: list[FileLine], index: int) -> list[str]:
    cells = [line.at(index) for line in lines]
    return [cell.text for cell in cells if cell.kind is CellKind.VALUE]


def _are_summary_labels(texts: list[str]) -> bool:
    """Say whether most of a column's texts are such as "max" or "Total", and none states a load."""
    labels = list(filter(_SUMMARY_LABEL.fullmatch, texts))
    return 2 * len(labels) > len(texts) and not any(map(states_a_load, texts))


def _blocks(filled: list[int], labels: set[int]) -> list[list[int]]:
    """Group the filled columns into blocks. A block starts after a gap, and at each column of labels."""
    blocks: list[list[int]] = []
    for index in filled:
        if index - 1 not in filled or index in labels:
            blocks.append([])
        blocks[-1].append(index)
    return blocks


def summary_notices(aside: set[int]) -> list[Notice]:
    """Return a notice that some columns are not read, being a summary beside the table.

    `aside` has their indices, from 0. If it is empty, so is the list.
    """
    letters = ", ".join(letter(index) for index in sorted(aside))
    if not aside:
        return []
    return [
        Notice("columns-not-read", f"Taken as a summary beside the table, and not read: columns {letters}.")
    ]


def sort_rows(
    header: Header, columns: list[Column], lines: list[FileLine], aside: set[int], left_out: set[int]
) -> SortedRows:
    """Sort the rows below a table's header into beams or tests, notes and totals, and a second table's rows.

    Repeats of the header are dropped. `aside` has the indices, from 0, of columns to disregard. `left_out`
    has the numbers, from 1, of the rows that the user chose to ignore. Beams among those stay with the data,
    since a ditto mark below may stand for their cells.
    """
    header_rows = [_texts(line) for line in header.lines]
    header_texts = set().union(*header_rows)
    numeric = [column for column in columns if not column.is_text]
    data: list[FileLine] = []
    foreign: list[FileLine] = []
    notes: list[FileLine] = []
    second_header = 0
    for line in lines:
        filled = _filled_cells(line, aside)
        if not filled or (filled[0].text in header_texts and _texts(line) in header_rows):
            continue
        has_number = any(_is_numeric(line.at(column.index)) for column in numeric)
        is_long = len(filled) > 3
        is_summary = _SUMMARY_ROW.fullmatch(filled[0].text) and not _has_bar_size(line, columns)
        units = [] if has_number else _units_under(numeric, line)
        if line.number in left_out:
            if has_number and is_long:
                data.append(line)
        elif not has_number and (is_a_header(line) or not all(is_own_unit(*pair) for pair in units)):
            second_header = second_header or line.number
        elif units:  # the header's own units, given again
            if not second_header:
                notes.append(line)
        elif is_summary or not (has_number or is_long):
            notes.append(line)
        elif second_header:
            foreign.append(line)
        else:
            data.append(line)
    return SortedRows(data, foreign, second_header, notes)


def _filled_cells(line: FileLine, aside: set[int]) -> list[Cell]:
    """Return the cells that hold something of their own, outside the columns `aside`."""
    return [
        cell
        for index, cell in enumerate(line.cells)
        if index not in aside and cell.kind is not CellKind.MERGED and not cell.is_empty
    ]


def _is_numeric(cell: Cell) -> bool:
    """Say whether a cell holds a number, or should. One merged down from above counts too."""
    return not cell.sideways and (cell.is_broken or bool(_NUMBER.match(cell.text)))


def _units_under(columns: list[Column], line: FileLine) -> list[tuple[Column, str]]:
    """Return each column under which a row gives a unit, with that unit."""
    texts = dict(enumerate(units_in_row(line)))
    found = []
    for column in columns:
        text = texts.get(column.index, "")
        if not text or text in DITTOS:
            continue
        if is_unit(text, column.name) or (column.name in ACTIONS and len(text) < 9 and has_load_unit(text)):
            found.append((column, text))
    return found


def is_own_unit(column: Column, unit: str) -> bool:
    """Say whether a unit equals that of the column, however it is spelled."""
    return any(
        measures(unit, kind)
        and measures(column.unit or "-", kind)
        and math.isclose(unit_size(unit, kind), unit_size(column.unit, kind))
        for kind in (unit_kind(column.name), "pressure")
    )


def is_a_total(line: FileLine) -> bool:
    """Say whether a row opens with a word such as "Total" or "Mean", and so only sums up other rows."""
    return bool(_TOTALS_ROW.match(line.text))


def studies_among(notes: list[FileLine], columns: list[Column]) -> dict[int, str]:
    """Return the name of the study (the publication that tests come from) in each row with nothing else.

    `notes` are the table's rows that hold no test, and the result is keyed by row number. The name must stand
    in the column of studies, or else read as a citation, such as "Alder (2004)".
    """
    study_columns = {column.index for column in columns if column.name == "study"}
    studies = {}
    for line in notes:
        filled = [
            index
            for index, cell in enumerate(line.cells)
            if cell.kind is CellKind.VALUE and not cell.is_empty
        ]
        if len(filled) != 1 or _SUMMARY_ROW.fullmatch(line.text):
            continue
        text = line.at(filled[0]).text
        if filled[0] in study_columns or _CITATION.fullmatch(text):
            studies[line.number] = text
    return studies


def layout_notices(above: list[FileLine], notes: list[FileLine], data: list[FileLine]) -> Iterator[Notice]:
    """Yield notices on a table file's rows that are not read, and on hidden or struck-out rows that are.

    `above` are the rows over the header, which get a notice only if they may hold loads or beams. `notes` are
    the rows skipped as notes or totals, and `data` are the rows read as beams or tests.
    """
    if rows := [line.number for line in above if _has_many_numbers(line) or states_a_load(line.text)]:
        yield Notice(
            "rows-not-read",
            f"Above the header, and not read, though it may hold loads or beams: {listed(rows)}.",
        )
    if notes:
        named = ", ".join(f"{line.number} ({quoted(line.text)})" for line in notes[:10])
        if len(notes) > 10:
            named += ", and more"
        yield Notice("rows-not-read", f"Taken as notes or totals, not as beams: row {named}.")
    if hidden := [line.number for line in data if line.is_hidden]:
        yield Notice("hidden-rows-read", f"Hidden in the sheet, but read like the others: {listed(hidden)}.")
    if struck := [line.number for line in data if line.is_struck]:
        advice = f'leave one out with --ignore "row {struck[0]}"'
        yield Notice(
            "struck-rows-read",
            f"Struck out, wholly or in part, but read like the others: {listed(struck)}; {advice}.",
        )


def _texts(line: FileLine) -> list[str]:
    return [cell.text for cell in line.cells]


def _has_many_numbers(line: FileLine) -> bool:
    """Say whether a row has over three numbers, as a row of some table would."""
    return len(list(filter(_NUMBER.match, _texts(line)))) > 3


def _has_bar_size(line: FileLine, columns: list[Column]) -> bool:
    """Say whether a row has a bar callout. A beam may be marked "SD", but a row of totals has no bars."""
    return any(
        column.name.endswith("size") and column.callout(line.at(column.index).shown.value)
        for column in columns
    )
