"""Find a table's header: under any titles, on one row or two, and with any row of units."""

import re
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from frpbeam.files.tables.cells import (
    EMPTY,
    ROW_LIMIT,
    CellKind,
    FileLine,
    TableSource,
    letter,
    line_of,
    oversized,
    typed,
)
from frpbeam.files.tables.fields import FIELDS, is_unit, recognise, unit_kind
from frpbeam.files.tables.load_words import may_name_a_load
from frpbeam.model.errors import InputError, quoted, refuse
from frpbeam.model.notice import Notice
from frpbeam.model.units import unit_size

_LEAST_FIELDS = 3
# Under these, "Size" or "Area" is not that of the main bars.
_QUALIFIER = re.compile(
    r"top|stirrup|link|shear|transverse|web re|flange|compression|wind|snow|point|support", re.I
)
_OF_THE_TEST = ("shear_ratio", "shear_span", "test_moment", "test_shear", "mode")  # under any group
_UNIT = re.compile(r"[(\[]?(mm|cm|m|in|ft|[kMG]Pa|[pk]s[if]|[pk]lf|kN|N|kips?|%)\b[^\s]*|[(\[].*[)\]]|%")


class Header(NamedTuple):
    """`texts` are as typed, `units` those of the row below them, and `groups` the names over them.

    `lines` are the rows that it takes.
    """

    texts: list[str]
    units: list[str]
    lines: list[FileLine]
    groups: tuple[str, ...] = ()

    def group(self, index: int) -> str:
        """What the upper tiers say of a column."""
        return self.groups[index] if index < len(self.groups) else ""

    def full(self, index: int) -> str:
        """With the unit from the row below."""
        text, unit = (each[index] if index < len(each) else "" for each in (self.texts, self.units))
        return (
            f"{text} ({unit})".strip()
            if unit and not re.search(rf"[\s_(\[]{re.escape(unit)}", text)
            else text
        )

    def label(self, index: int) -> str:
        """How a message names a column."""
        text = self.full(index)
        return f"column {quoted(text)} ({letter(index)})" if text else f"column {letter(index)} (no header)"

    def address(self, index: int) -> str:
        """What to type in an option to get this column and no other."""
        text = self.full(index)
        is_plain = text and not re.search(r'["$`:+\\]', text)
        others = (self.full(other).lower() for other in range(len(self.texts)) if other != index)
        return text if is_plain and text.lower() not in others else f"column {letter(index)}"


class LocatedTable(NamedTuple):
    source: TableSource
    header: Header
    above: list[FileLine]
    below: list[FileLine]
    notices: list[Notice]


class _Candidate(NamedTuple):
    score: float
    source: TableSource
    header: Header
    above: list[FileLine]
    below: Iterator[FileLine]


def find_header(sources: list[TableSource], mapped: set[str], name: str) -> LocatedTable:
    """In the first visible sheet that has one. `mapped` holds the headers that the user named."""
    candidates, errors = [], []
    for source in sources:
        try:
            if candidate := _best_in(source, mapped):
                candidates.append(candidate)
        except InputError as error:
            errors += [] if source.is_hidden else [error]
    visible = [candidate for candidate in candidates if not candidate.source.is_hidden]
    if not visible:
        raise errors[0] if errors else _no_header(name, candidates)
    best = visible[0] if visible[0].source.sheet else max(visible, key=lambda candidate: candidate.score)
    notices = []
    if best.source.sheet and len(candidates) > 1:
        others = ", ".join(
            quoted(other.source.sheet) + " (hidden)" * other.source.is_hidden
            for other in candidates
            if other is not best
        )
        notices.append(
            Notice(
                "sheet-not-read",
                f"Only the sheet {quoted(best.source.sheet)} was read; use --sheet for {others}.",
            )
        )
    below = list(islice((line for line in best.below if line.cells), ROW_LIMIT + 1))
    if len(below) > ROW_LIMIT:
        raise oversized(name)
    header = _with_groups(best.header, best.above)
    if below and _is_units_row(header, below[0]):
        header = _with_units(header, below.pop(0))
    return LocatedTable(best.source, header, best.above, below, notices)


def is_a_header(line: FileLine) -> bool:
    """Whether a row names fields and holds no number."""
    return not _has_number(line) and _score([cell.text for cell in line.cells], set()) >= _LEAST_FIELDS


def _no_header(name: str, hidden: list[_Candidate]) -> InputError:
    if hidden:
        sheet = quoted(hidden[0].source.sheet)
        return refuse(name, f"has a table only on the hidden sheet {sheet}; give --sheet {sheet} to read it")
    return refuse(
        name,
        "has no header row that names at least three columns, such as b, d and fc; "
        'rename them, or map them with --column "fc=My header"',
    )


def _best_in(source: TableSource, mapped: set[str]) -> _Candidate | None:
    top = list(islice((line for line in source.lines if line.cells), 50))
    headers = [Header([cell.text for cell in line.cells], [], [line]) for line in top]
    headers += [
        Header(_joined(upper, lower), [], [upper, lower])
        for upper, lower in zip(top, top[1:])
        if lower.number == upper.number + 1 and _may_be_two_rows(upper, lower)
    ]
    scores = [_score(header.texts, mapped) for header in headers]
    if max(scores, default=0) < _LEAST_FIELDS:
        return None
    header = headers[scores.index(max(scores))]
    above = [line for line in top if line.number < header.lines[0].number]
    below = [line for line in top if line.number > header.lines[-1].number]
    return _Candidate(max(scores), source, header, above, chain(below, source.lines))


def _score(texts: list[str], mapped: set[str]) -> float:
    """The number of fields named; units and loads only break a tie."""
    headings = [heading for text in texts if (heading := recognise(text))]
    fields = {heading.name for heading in headings}
    fields |= {text for text in texts if text.lower() in mapped and not recognise(text)}
    extras = sum(bool(heading.unit) for heading in headings) + sum(map(may_name_a_load, texts))
    return len(fields) + extras / 1000


def _has_number(line: FileLine) -> bool:
    return any(re.match(r"[+-]?[.,]?\d", cell.text) for cell in line.cells)


def _may_be_two_rows(upper: FileLine, lower: FileLine) -> bool:
    labels = {cell.text for cell in upper.cells} - {""}
    words = [
        c.text
        for c in lower.cells
        if c.kind is CellKind.VALUE and not c.is_empty and not _UNIT.fullmatch(c.text)
    ]
    is_tier = len(labels) > 1 or (_QUALIFIER.match(upper.text) and not _is_a_title(upper, lower))
    return bool(is_tier) and any(words) and not (_has_number(upper) or _has_number(lower))


def _is_a_title(line: FileLine, header: FileLine) -> bool:
    """One label, from the table's first column on."""
    labels = [index for index, cell in enumerate(line.cells) if cell.kind is CellKind.VALUE]
    first = next((index for index, cell in enumerate(header.cells) if cell.text), 0)
    return len(labels) == 1 and labels[0] <= first


def _groups_in(tier: FileLine, below: FileLine) -> list[str]:
    """A merged name covers its cells. Any other holds until the next name, or a gap below."""
    groups, group = [], ""
    for index in range(len(below.cells)):
        cell = tier.at(index)
        group = (cell.text or group) if below.at(index).text else ""
        groups.append(group)
        group = "" if cell.kind is CellKind.MERGED else group
    return groups


def is_a_tier(line: FileLine, header: Header) -> bool:
    """Whether a row above the header only names groups of its columns, and is no note."""
    labels = {cell.text for cell in line.cells} - {""}
    grouped = [index for index, group in enumerate(header.groups) if any(label in group for label in labels)]
    heads_several = any(line.at(index).sideways or not recognise(header.texts[index]) for index in grouped)
    has_number = re.search(r"(?<![^\W\d])\d", line.text)
    return line.number == header.lines[0].number - 1 and heads_several and not has_number


def _with_groups(header: Header, above: list[FileLine]) -> Header:
    top = header.lines[0]
    tiers = [_groups_in(top, header.lines[1])] if len(header.lines) > 1 else []
    if above and above[-1].number == top.number - 1 and not _is_a_title(above[-1], top):
        tiers.append(_groups_in(above[-1], line_of(0, map(typed, header.texts), "")))
    return header._replace(
        groups=tuple(" ".join(names).strip() for names in zip_longest(*tiers, fillvalue=""))
    )


def _joined(upper: FileLine, lower: FileLine) -> list[str]:
    """A group's name stands over its first column, and holds until the next name or a gap."""
    texts, group = [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        above, below = upper.at(index).text, "" if lower.at(index).is_empty else lower.at(index).text
        if not below or below == above:
            text, group = above, ""
        elif _UNIT.fullmatch(below):
            text, group = f"{above or group} ({below.strip('()[]')})", ""
        else:
            group = above or group
            text = _under(group, below)
            group = "" if upper.at(index).sideways else group
        texts.append(text)
    return texts


def _under(group: str, own: str) -> str:
    """ "Top size" from "Top bars" over "size"; "Dead (kN/m)" from "Loads (kN/m)" over "Dead"."""
    words, _, unit = group.partition("(")
    words, unit = words.strip(), "" if "(" in own else unit.strip(") ")
    name = heading.name if (heading := recognise(own)) else ""
    stands_alone = not _QUALIFIER.search(words) or name in _OF_THE_TEST or name.startswith("stirrup")
    options = [f"{words} {own}", f"{words.split(' ')[0]} {own}", *([own] if stands_alone else [])]
    for text in options:
        if heading := recognise(text.strip()):
            return f"{text} ({unit})" if unit and is_unit(unit, heading.name) else text.strip()
    return f"{words} {own}{f' ({unit})' if unit else ''}".strip()


def units_in_row(line: FileLine) -> list[str]:
    """A header merged down into this row is no unit."""
    texts = (
        "" if c.kind is CellKind.MERGED and not c.sideways else c.text.strip("()[] ") for c in line.cells
    )
    return ["" if text in EMPTY else text for text in texts]


def _is_units_row(header: Header, line: FileLine) -> bool:
    units = units_in_row(line)
    if any(unit[:1].isdigit() for unit in units):
        return False
    headings = ((recognise(text), unit) for text, unit in zip(header.texts, units) if unit)
    return any(
        is_unit(unit, heading.name) if heading else _UNIT.fullmatch(unit) for heading, unit in headings
    )


def _with_units(header: Header, line: FileLine) -> Header:
    units = units_in_row(line)
    for index, (text, unit) in enumerate(zip_longest(header.texts, units, fillvalue="")):
        heading = recognise(text)
        if not (heading and unit and heading.unit and FIELDS[heading.name].kind != "text"):
            continue
        try:
            sizes = [unit_size(each, unit_kind(heading.name)) for each in (unit, heading.unit)]
            is_same = abs(sizes[0] / sizes[1] - 1) < 1e-9
        except ValueError:
            is_same = unit == heading.unit or not is_unit(unit, heading.name)
            if not is_unit(heading.unit, heading.name):
                continue
        if not is_same:
            raise refuse(header.label(index), f"has another unit, {unit}, in the row below; keep one")
        units[index] = ""
    return header._replace(units=units, lines=[*header.lines, line])
