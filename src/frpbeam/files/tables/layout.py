"""What on a sheet is not the table: a summary beside it, notes and totals, and another table below."""

import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from frpbeam.files.tables.cells import DITTOS, Cell, CellKind, FileLine, letter, listed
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
    """`foreign` rows stand under another header or other units, in row `second_header`."""

    data: list[FileLine]
    foreign: list[FileLine]
    second_header: int
    notes: list[FileLine]


def summary_columns(header: Header, columns: list[Column], lines: list[FileLine]) -> set[int]:
    """Blocks apart from the main one that have labels such as "max", or only repeat its fields."""
    lines = lines[:2000]
    width = max(len(header.texts), *(len(line.cells) for line in lines), 0)
    own = [
        [cell.text for line in lines if (cell := line.at(index)).kind is CellKind.VALUE]
        for index in range(width)
    ]
    labels = {
        index
        for index, texts in enumerate(own)
        if texts
        and 2 * sum(bool(_SUMMARY_LABEL.fullmatch(text)) for text in texts) > len(texts)
        and not any(map(states_a_load, texts))
    }
    blocks: list[list[int]] = []
    for is_filled, indices in groupby(range(width), lambda index: bool(header.full(index) or own[index])):
        for number, index in enumerate(indices if is_filled else ()):
            if number == 0 or index in labels:
                blocks.append([])
            blocks[-1].append(index)

    def fields(block: list[int]) -> set[str]:
        return {column.name for column in columns if column.index in block} - {"name", "study"}

    main = max(blocks, key=lambda block: len(fields(block)), default=[])
    aside: set[int] = set()
    for block in (block for block in blocks if block is not main):
        repeats = fields(block) - set(ACTIONS) and fields(block) <= fields(main)
        has_new_load = (fields(block) & set(ACTIONS)) - fields(main)
        if (block[0] in labels and block[0] > 0 and not has_new_load) or repeats:
            aside.update(block)
    return aside


def summary_notices(aside: set[int]) -> list[Notice]:
    letters = ", ".join(letter(index) for index in sorted(aside))
    if not aside:
        return []
    return [
        Notice("columns-not-read", f"Taken as a summary beside the table, and not read: columns {letters}.")
    ]


def sort_rows(
    header: Header, columns: list[Column], lines: list[FileLine], aside: set[int], left_out: set[int]
) -> SortedRows:
    """Beams, apart from notes, totals and repeats of the header. Beams `left_out` stay, for dittos."""
    repeats = [_texts(line) for line in header.lines]
    repeated = {text for texts in repeats for text in texts}
    numeric = [column for column in columns if not column.is_text]
    data: list[FileLine] = []
    foreign: list[FileLine] = []
    notes, second = [], 0
    for line in lines:
        own = [
            cell
            for index, cell in enumerate(line.cells)
            if index not in aside and cell.kind is not CellKind.MERGED and not cell.is_empty
        ]
        if not own or (own[0].text in repeated and _texts(line) in repeats):
            continue
        has_number = any(_is_numeric(line.at(column.index)) for column in numeric)
        if line.number in left_out:
            data += [line] if has_number and len(own) > 3 else []
        elif not has_number and is_a_header(line):
            second = second or line.number
        elif not has_number and (units := _units_under(numeric, line)):
            second = second or (0 if all(is_own_unit(*pair) for pair in units) else line.number)
            notes += [] if second else [line]
        elif _SUMMARY_ROW.fullmatch(own[0].text) and not _is_whole(line, columns):
            notes.append(line)
        elif has_number or len(own) > 3:
            (foreign if second else data).append(line)
        else:
            notes.append(line)
    return SortedRows(data, foreign, second, notes)


def _is_numeric(cell: Cell) -> bool:
    """A number that is merged down from above makes a beam of its row too."""
    return not cell.sideways and (cell.is_broken or bool(_NUMBER.match(cell.text)))


def _units_under(columns: list[Column], line: FileLine) -> list[tuple[Column, str]]:
    """Each column under which a row gives a unit."""
    units = {index: unit for index, unit in enumerate(units_in_row(line)) if unit not in DITTOS}
    pairs = ((column, units.get(column.index, "")) for column in columns)
    return [
        (column, unit)
        for column, unit in pairs
        if unit
        and (is_unit(unit, column.name) or (column.name in ACTIONS and len(unit) < 9 and has_load_unit(unit)))
    ]


def is_own_unit(column: Column, unit: str) -> bool:
    """Whether a unit is that of the column's header, however it is spelled."""
    return any(
        measures(unit, kind)
        and measures(column.unit or "-", kind)
        and math.isclose(unit_size(unit, kind), unit_size(column.unit, kind))
        for kind in (unit_kind(column.name), "pressure")
    )


def is_a_total(line: FileLine) -> bool:
    """Its loads are those of the rows above."""
    return bool(_TOTALS_ROW.match(line.text))


def studies_among(notes: list[FileLine], columns: list[Column]) -> dict[int, str]:
    """Each row that only names a study: in the column of studies, or anywhere as "Alder (2004)"."""
    places = {column.index for column in columns if column.name == "study"}
    studies = {}
    for line in (line for line in notes if not _SUMMARY_ROW.fullmatch(line.text)):
        filled = [
            index
            for index, cell in enumerate(line.cells)
            if cell.kind is CellKind.VALUE and not cell.is_empty
        ]
        if len(filled) == 1 and (filled[0] in places or _CITATION.fullmatch(line.at(filled[0]).text)):
            studies[line.number] = line.at(filled[0]).text
    return studies


def layout_notices(above: list[FileLine], notes: list[FileLine], data: list[FileLine]) -> Iterator[Notice]:
    """The rows that are not read, and those that are though they may not be meant to be."""
    tables = [line for line in above if sum(bool(_NUMBER.match(text)) for text in _texts(line)) > 3]
    if rows := [line.number for line in above if line in tables or states_a_load(line.text)]:
        yield Notice(
            "rows-not-read",
            f"Above the header, and not read, though it may hold loads or beams: {listed(rows)}.",
        )
    if notes:
        named = ", ".join(f"{line.number} ({quoted(line.text)})" for line in notes[:10])
        yield Notice(
            "rows-not-read",
            f"Taken as notes or totals, not as beams: row {named}{', and more' * (len(notes) > 10)}.",
        )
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


def _is_whole(line: FileLine, columns: list[Column]) -> bool:
    """A beam may be marked "SD"; a row of totals has no bar size."""
    return any(c.name.endswith("size") and c.callout(line.at(c.index).shown.value) for c in columns)
