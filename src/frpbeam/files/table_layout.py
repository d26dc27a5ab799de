"""What on a sheet is not the table: a summary beside it, notes and totals, and another table below."""

import re
from itertools import groupby
from typing import NamedTuple

from ..model.errors import quoted
from .table_cells import Kind, Line, letter, listed
from .table_fields import LOADS
from .table_header import Header, is_a_header
from .table_loads import has_load_unit
from .table_values import Column

_TOTAL = r"(grand |sub)?(totals?|sum|mean|average|avg|median|sd|std\.? ?dev|cov|count|notes?|source)\s*(:.*)?"
_SUMMARY_ROW = re.compile(_TOTAL, re.I)
_SUMMARY_LABEL = re.compile(rf"{_TOTAL}|(min|max)(imum|\.)?|range|std|n", re.I)
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*\s*\S{0,6}$")


class Rows(NamedTuple):
    """`foreign` rows stand under another header, in row `second_header`."""

    data: list[Line]
    foreign: list[Line]
    second_header: int
    warnings: list[str]


def summary_columns(header: Header, columns: list[Column], lines: list[Line]) -> set[int]:
    """Blocks apart from the main one that have labels such as "max", or only repeat its fields."""
    lines = lines[:2000]
    width = max(len(header.texts), *(len(line.cells) for line in lines), 0)
    own = [
        [cell.text for line in lines if (cell := line.at(index)).kind is Kind.VALUE] for index in range(width)
    ]
    labels = {
        index
        for index, texts in enumerate(own)
        if texts and 2 * sum(bool(_SUMMARY_LABEL.fullmatch(text)) for text in texts) > len(texts)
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
        repeats = fields(block) - set(LOADS) and fields(block) <= fields(main)
        has_new_load = (fields(block) & set(LOADS)) - fields(main)
        if (block[0] in labels and block[0] > 0 and not has_new_load) or repeats:
            aside.update(block)
    return aside


def summary_note(aside: set[int]) -> list[str]:
    letters = ", ".join(letter(index) for index in sorted(aside))
    return [f"Taken as a summary beside the table, and not read: columns {letters}."] if aside else []


def sort_rows(header: Header, columns: list[Column], lines: list[Line], aside: set[int]) -> Rows:
    """Beams, apart from notes, totals and repeats of the header."""
    repeats = [[cell.text for cell in line.cells] for line in header.lines]
    data: list[Line] = []
    foreign: list[Line] = []
    skipped, second = [], 0
    for line in lines:
        own = [
            cell
            for index, cell in enumerate(line.cells)
            if index not in aside and cell.kind is not Kind.MERGED and not cell.is_empty
        ]
        if not own:
            continue
        if own[0].text in {text for texts in repeats for text in texts} and _texts(line) in repeats:
            continue
        numbers = [line.at(column.index) for column in columns if not column.is_text]
        has_number = any(
            not cell.sideways and (cell.is_broken or _NUMBER.match(cell.text)) for cell in numbers
        )
        if not has_number and is_a_header(line):
            second = second or line.number
        elif _SUMMARY_ROW.fullmatch(own[0].text) and not _is_whole(line, columns):
            skipped.append((line.number, own[0].text))
        elif has_number or len(own) > 3:
            (foreign if second else data).append(line)
        else:
            skipped.append((line.number, own[0].text))
    warnings = []
    if skipped:
        named = ", ".join(f"{number} ({quoted(text)})" for number, text in skipped[:10])
        warnings.append(
            f"Taken as notes or totals, not as beams: row {named}{', and more' * (len(skipped) > 10)}."
        )
    if hidden := [line.number for line in data if line.is_hidden]:
        warnings.append(f"Hidden in the sheet, but read like the others: {listed(hidden)}.")
    return Rows(data, foreign, second, warnings)


def _texts(line: Line) -> list[str]:
    return [cell.text for cell in line.cells]


def _is_whole(line: Line, columns: list[Column]) -> bool:
    """A beam may be marked "SD"; a row of totals has no bar size."""
    return any(c.name.endswith("size") and c.callout(line.at(c.index).shown.value) for c in columns)


def above_the_header(lines: list[Line]) -> list[str]:
    """A title is harmless, but a load or another table up there would be lost."""
    loads = [line.number for line in lines if has_load_unit(" ".join(_texts(line))) and _has_digit(line)]
    tables = [line.number for line in lines if sum(bool(_NUMBER.match(text)) for text in _texts(line)) > 3]
    if rows := sorted({*loads, *tables}):
        return [f"Above the header, and not read, though it may hold loads or beams: {listed(rows)}."]
    return []


def _has_digit(line: Line) -> bool:
    return any(re.search(r"(?<![^\W\d])\d", text) for text in _texts(line))
