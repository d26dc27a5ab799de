"""Find a table's header: under any titles, on one row or two, and with any row of units."""

import re
from collections.abc import Iterator, Sequence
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

_LEAST_FIELDS = 3  # that a row must name to count as a header
_SEARCHED_LINES = 50  # the header is among this many filled rows at the top
# Under these, "Size" or "Area" is not that of the main bars.
_QUALIFIER = re.compile(
    r"top|stirrup|link|shear|transverse|web re|flange|compression|wind|snow|point|support", re.I
)
_OF_THE_TEST = ("shear_ratio", "shear_span", "test_moment", "test_shear", "mode")  # under any group
_UNIT = re.compile(r"[(\[]?(mm|cm|m|in|ft|[kMG]Pa|[pk]s[if]|[pk]lf|kN|N|kips?|%)\b[^\s]*|[(\[].*[)\]]|%")


class Header(NamedTuple):
    """A table's header. Its lists run from left to right, and columns are counted from 0."""

    texts: list[str]  # as typed, with a header on two rows joined into one
    units: list[str]  # from the row of units below, if there is one
    lines: list[FileLine]  # the rows that the header takes
    groups: tuple[str, ...] = ()  # the names that stand over several headers, such as "Loads (kN/m)"

    def group(self, index: int) -> str:
        """Return the heading, such as "Loads (kN/m)", that stands over column `index` and its neighbours.

        Columns count from 0. Return "" if nothing stands over the column's own header.
        """
        return _text_at(self.groups, index)

    def full(self, index: int) -> str:
        """Return the header of column `index`, from 0, with any unit from the row below added in brackets.

        Return "" if the column has neither.
        """
        text, unit = _text_at(self.texts, index), _text_at(self.units, index)
        if unit and not re.search(rf"[\s_(\[]{re.escape(unit)}", text):
            return f"{text} ({unit})".strip()
        return text

    def label(self, index: int) -> str:
        """Return the words by which a message names column `index`, from 0: its header and its letter."""
        if text := self.full(index):
            return f"column {quoted(text)} ({letter(index)})"
        return f"column {letter(index)} (no header)"

    def address(self, index: int) -> str:
        """Return what to type in --column or --ignore to name a table's column `index`, from 0, and no other.

        That is its header; or its letter, as "column C", if the header is missing, repeated or hard to type.
        """
        text = self.full(index)
        is_easy_to_type = text and not re.search(r'["$`:+\\]', text)
        others = (self.full(other).lower() for other in range(len(self.texts)) if other != index)
        if is_easy_to_type and text.lower() not in others:
            return text
        return f"column {letter(index)}"


def _text_at(texts: Sequence[str], index: int) -> str:
    return texts[index] if index < len(texts) else ""


class LocatedTable(NamedTuple):
    """A table as found in its file: the header, and the filled rows above and below it."""

    source: TableSource
    header: Header
    above: list[FileLine]
    below: list[FileLine]
    notices: list[Notice]


class _Candidate(NamedTuple):
    """The best header of one sheet, or of a text file under one separator."""

    score: float
    source: TableSource
    header: Header
    above: list[FileLine]
    below: Iterator[FileLine]


def find_header(sources: list[TableSource], mapped: set[str], name: str) -> LocatedTable:
    """Find a table's header, and return it with the filled rows above and below it.

    `sources` are a workbook's sheets, of which the first visible one with a header is taken; or a text file
    split at each possible separator, of which the one that gives the best header is taken. `mapped` holds the
    headers that the user named with --column, in lower case. Raise `InputError`, naming the file `name`, if
    there is no header or there are too many rows.
    """
    candidates, errors = [], []
    for source in sources:
        try:
            if candidate := _best_in(source, mapped):
                candidates.append(candidate)
        except InputError as error:
            if not source.is_hidden:
                errors.append(error)
    visible = [candidate for candidate in candidates if not candidate.source.is_hidden]
    if not visible:
        raise errors[0] if errors else _no_header(name, candidates)
    best = visible[0]
    if not best.source.sheet:
        best = max(visible, key=lambda candidate: candidate.score)
    below = list(islice((line for line in best.below if line.cells), ROW_LIMIT + 1))
    if len(below) > ROW_LIMIT:
        raise oversized(name)
    header = _with_groups(best.header, best.above)
    if below and _is_units_row(header, below[0]):
        header = _with_units(header, below.pop(0))
    return LocatedTable(best.source, header, best.above, below, _other_sheet_notices(best, candidates))


def _other_sheet_notices(best: _Candidate, candidates: list[_Candidate]) -> list[Notice]:
    """Return a notice that names the other sheets that have a header, if there are any."""
    if not best.source.sheet or len(candidates) == 1:
        return []
    names = []
    for other in candidates:
        if other is not best:
            suffix = " (hidden)" if other.source.is_hidden else ""
            names.append(quoted(other.source.sheet) + suffix)
    text = f"Only the sheet {quoted(best.source.sheet)} was read; use --sheet for {', '.join(names)}."
    return [Notice("sheet-not-read", text)]


def is_a_header(line: FileLine) -> bool:
    """Say whether a row looks like a header: it has no number, and names three or more known quantities.

    Such quantities are the width, the depth and f'c, for example.
    """
    return not _has_number(line) and _score([cell.text for cell in line.cells], set()) >= _LEAST_FIELDS


def _no_header(name: str, hidden: list[_Candidate]) -> InputError:
    """Return the error for a file with no header on any visible sheet."""
    if hidden:
        sheet = quoted(hidden[0].source.sheet)
        return refuse(name, f"has a table only on the hidden sheet {sheet}; give --sheet {sheet} to read it")
    return refuse(
        name,
        "has no header row that names at least three columns, such as b, d and fc; "
        'rename them, or map them with --column "fc=My header"',
    )


def _best_in(source: TableSource, mapped: set[str]) -> _Candidate | None:
    """Return the row, or pair of rows, that names the most fields; or None if none names enough."""
    top = list(islice((line for line in source.lines if line.cells), _SEARCHED_LINES))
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
    """Return the number of fields that these headers name. Units and loads only break a tie."""
    headings = [heading for text in texts if (heading := recognise(text))]
    fields = {heading.name for heading in headings}
    fields |= {text for text in texts if text.lower() in mapped and not recognise(text)}
    extras = sum(bool(heading.unit) for heading in headings) + sum(map(may_name_a_load, texts))
    return len(fields) + extras / 1000


def _has_number(line: FileLine) -> bool:
    return any(re.match(r"[+-]?[.,]?\d", cell.text) for cell in line.cells)


def _may_be_two_rows(upper: FileLine, lower: FileLine) -> bool:
    """Say whether two rows may be one header, with names of groups over the columns' own names."""
    labels = {cell.text for cell in upper.cells} - {""}
    words = [
        cell.text
        for cell in lower.cells
        if cell.kind is CellKind.VALUE and not cell.is_empty and not _UNIT.fullmatch(cell.text)
    ]
    is_tier = len(labels) > 1 or (_QUALIFIER.match(upper.text) and not _is_a_title(upper, lower))
    return bool(is_tier) and any(words) and not (_has_number(upper) or _has_number(lower))


def _is_a_title(line: FileLine, header: FileLine) -> bool:
    """Say whether a row is a title: one label, which starts no later than the table's first column."""
    labels = [index for index, cell in enumerate(line.cells) if cell.kind is CellKind.VALUE]
    first = next((index for index, cell in enumerate(header.cells) if cell.text), 0)
    return len(labels) == 1 and labels[0] <= first


def _groups_in(tier: FileLine, below: FileLine) -> list[str]:
    """Return the group's name over each column of the row below.

    A merged name covers its cells. Any other name holds until the next name, or a gap below.
    """
    groups, group = [], ""
    for index in range(len(below.cells)):
        cell = tier.at(index)
        group = (cell.text or group) if below.at(index).text else ""
        groups.append(group)
        if cell.kind is CellKind.MERGED:
            group = ""
    return groups


def is_a_tier(line: FileLine, header: Header) -> bool:
    """Say whether the row `line` is an upper tier of a table's header, rather than a title or a note.

    Such a row stands directly above the header, has no number, and names groups of columns, as "Loads" over
    "Dead" and "Live" does.
    """
    labels = {cell.text for cell in line.cells} - {""}
    grouped = [index for index, group in enumerate(header.groups) if any(label in group for label in labels)]
    heads_several = any(line.at(index).sideways or not recognise(header.texts[index]) for index in grouped)
    has_number = re.search(r"(?<![^\W\d])\d", line.text)
    return line.number == header.lines[0].number - 1 and heads_several and not has_number


def _with_groups(header: Header, above: list[FileLine]) -> Header:
    """Return the header with its `groups`, from its own upper row and from the row just above it."""
    top = header.lines[0]
    tiers = []
    if len(header.lines) > 1:
        tiers.append(_groups_in(top, header.lines[1]))
    if above and above[-1].number == top.number - 1 and not _is_a_title(above[-1], top):
        tiers.append(_groups_in(above[-1], line_of(0, map(typed, header.texts), "")))
    return header._replace(
        groups=tuple(" ".join(names).strip() for names in zip_longest(*tiers, fillvalue=""))
    )


def _joined(upper: FileLine, lower: FileLine) -> list[str]:
    """Return one header for each column of a header on two rows.

    A group's name stands over its first column, and holds until the next name or a gap.
    """
    texts, group = [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        above, below = upper.at(index).text, lower.at(index).text
        if lower.at(index).is_empty or not below or below == above:
            text, group = above, ""
        elif _UNIT.fullmatch(below):
            text, group = f"{above or group} ({below.strip('()[]')})", ""
        else:
            group = above or group
            text = _header_under_group(group, below)
            if upper.at(index).sideways:
                group = ""
        texts.append(text)
    return texts


def _header_under_group(group: str, own: str) -> str:
    """Return the header that a group's name and a column's own name make together.

    "Top bars" over "size" gives "Top size", and "Loads (kN/m)" over "Dead" gives "Dead (kN/m)".
    """
    words, _, unit = group.partition("(")
    words = words.strip()
    unit = "" if "(" in own else unit.strip(") ")
    own_heading = recognise(own)
    name = own_heading.name if own_heading else ""
    options = [f"{words} {own}", f"{words.split(' ')[0]} {own}"]
    if not _QUALIFIER.search(words) or name in _OF_THE_TEST or name.startswith("stirrup"):
        options.append(own)
    for text in options:
        if heading := recognise(text.strip()):
            if unit and is_unit(unit, heading.name):
                return f"{text} ({unit})"
            return text.strip()
    if unit:
        return f"{words} {own} ({unit})".strip()
    return f"{words} {own}".strip()


def units_in_row(line: FileLine) -> list[str]:
    """Return the text of each cell in a row that may hold a table's units, stripped of brackets.

    An empty cell gives "", and so does a header that is merged down into the row. The texts are not checked
    to be units.
    """
    units = []
    for cell in line.cells:
        text = cell.text.strip("()[] ")
        is_merged_down = cell.kind is CellKind.MERGED and not cell.sideways
        units.append("" if is_merged_down or text in EMPTY else text)
    return units


def _is_units_row(header: Header, line: FileLine) -> bool:
    """Say whether a row holds no number, and has a fitting unit under some header."""
    units = units_in_row(line)
    if any(unit[:1].isdigit() for unit in units):
        return False
    for text, unit in zip(header.texts, units):
        if not unit:
            continue
        heading = recognise(text)
        fits = is_unit(unit, heading.name) if heading else _UNIT.fullmatch(unit)
        if fits:
            return True
    return False


def _with_units(header: Header, line: FileLine) -> Header:
    """Return the header with its row of units. Refuse a unit that contradicts the header's own."""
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
