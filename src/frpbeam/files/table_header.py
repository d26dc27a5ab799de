"""Find a table's header: under any titles, on one row or two, and with any row of units."""

import re
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from ..model.errors import InputError, quoted, refuse
from ..model.units import unit_size
from .table_cells import EMPTY, ROW_LIMIT, Kind, Line, letter, oversized
from .table_fields import FIELDS, is_unit, recognise, unit_kind
from .table_loads import may_name_a_load
from .table_sources import Source

_LEAST_FIELDS = 3
# Under these, "Size" or "Area" is not that of the main bars.
_QUALIFIER = re.compile(r"top|stirrup|link|shear|flange|compression|wind|snow|point|support", re.I)
_UNIT = re.compile(r"[(\[]?(mm|cm|m|in|ft|[kMG]Pa|[pk]s[if]|[pk]lf|kN|N|kips?|%)\b[^\s]*|[(\[].*[)\]]|%")


class Header(NamedTuple):
    """`texts` are as typed, and `units` those of the row below them. `lines` are the rows that it takes."""

    texts: list[str]
    units: list[str]
    lines: list[Line]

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


class Found(NamedTuple):
    source: Source
    header: Header
    above: list[Line]
    below: list[Line]
    warnings: list[str]


class _Candidate(NamedTuple):
    score: float
    source: Source
    header: Header
    above: list[Line]
    below: Iterator[Line]


def find_header(sources: list[Source], mapped: set[str], name: str) -> Found:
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
    warnings = []
    if best.source.sheet and len(candidates) > 1:
        others = ", ".join(
            quoted(other.source.sheet) + " (hidden)" * other.source.is_hidden
            for other in candidates
            if other is not best
        )
        warnings.append(f"Only the sheet {quoted(best.source.sheet)} was read; use --sheet for {others}.")
    below = list(islice((line for line in best.below if line.cells), ROW_LIMIT + 1))
    if len(below) > ROW_LIMIT:
        raise oversized(name)
    header = best.header
    if below and _is_units_row(header, below[0]):
        header = _with_units(header, below.pop(0))
    return Found(best.source, header, best.above, below, warnings)


def is_a_header(line: Line) -> bool:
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


def _best_in(source: Source, mapped: set[str]) -> _Candidate | None:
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


def _has_number(line: Line) -> bool:
    return any(re.match(r"[+-]?[.,]?\d", cell.text) for cell in line.cells)


def _may_be_two_rows(upper: Line, lower: Line) -> bool:
    labels = {cell.text for cell in upper.cells} - {""}
    words = [
        c.text for c in lower.cells if c.kind is Kind.VALUE and not c.is_empty and not _UNIT.fullmatch(c.text)
    ]
    return len(labels) > 1 and any(words) and not (_has_number(upper) or _has_number(lower))


def _joined(upper: Line, lower: Line) -> list[str]:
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
        texts.append(text)
    return texts


def _under(group: str, own: str) -> str:
    """ "Top size" from "Top bars" over "size"; "Dead (kN/m)" from "Loads (kN/m)" over "Dead"."""
    words, _, unit = group.partition("(")
    words, unit = words.strip(), "" if "(" in own else unit.strip(") ")
    options = [f"{words} {own}", f"{words.split(' ')[0]} {own}", *([] if _QUALIFIER.search(words) else [own])]
    for text in options:
        if heading := recognise(text.strip()):
            return f"{text} ({unit})" if unit and is_unit(unit, heading.name) else text.strip()
    return f"{words} {own}{f' ({unit})' if unit else ''}".strip()


def _units_of(line: Line) -> list[str]:
    """A header merged down into this row is no unit."""
    texts = ("" if c.kind is Kind.MERGED and not c.sideways else c.text.strip("()[] ") for c in line.cells)
    return ["" if text in EMPTY else text for text in texts]


def _is_units_row(header: Header, line: Line) -> bool:
    units = _units_of(line)
    if any(unit[:1].isdigit() for unit in units):
        return False
    headings = ((recognise(text), unit) for text, unit in zip(header.texts, units) if unit)
    return any(
        is_unit(unit, heading.name) if heading else _UNIT.fullmatch(unit) for heading, unit in headings
    )


def _with_units(header: Header, line: Line) -> Header:
    units = _units_of(line)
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
    return Header(header.texts, units, [*header.lines, line])
