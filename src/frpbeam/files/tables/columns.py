"""Choose which column gives which field: as the user says, or else by its header."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from frpbeam.files.tables.cells import FileLine, index_of
from frpbeam.files.tables.fields import (
    FIELDS,
    JOINED,
    LOADS,
    OTHER_CASES,
    Heading,
    field_named,
    gives_width_and_height,
    is_unit,
    recognise,
    stems_and_units,
)
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.load_words import has_load_unit
from frpbeam.files.tables.units import contents
from frpbeam.files.tables.values import Column
from frpbeam.model.errors import Problem, nearest, quoted, refuse
from frpbeam.model.input.notation import CUBE_ADVICE, is_cube_strength
from frpbeam.model.notice import Notice
from frpbeam.model.units import measures

_UPWARD = re.compile(r"\bup(lift|wards?)?\b|suction|[-−]$", re.I)


class ColumnChoices(NamedTuple):
    """What the user said about a table's columns, with --column and --ignore."""

    mapped: list[Column]  # the columns named for a field
    units: dict[str, str]  # by field, where only a unit was given
    left_out: set[str]  # the fields that are not to be read
    ignored: set[int]  # the columns that are set aside


def wanted_fields(columns: Mapping[str, str]) -> dict[str, str]:
    """Return the user's --column options with each key, such as "Ef", as a field name, such as "modulus".

    A field is a quantity that a table's column may give. The values, which say where each field is found, are
    only stripped of outer spaces. Raise `InputError` for a key that names no field.
    """
    wanted = {}
    for key, text in columns.items():
        if (name := field_named(key)) is None:
            advice = CUBE_ADVICE if is_cube_strength(key) else nearest(key, FIELDS)
            raise refuse("column", f"{quoted(key)} is not a field; {advice}")
        wanted[name] = text.strip()
    return wanted


def choices_of(header: Header, wanted: Mapping[str, str], ignore: Iterable[str]) -> ColumnChoices:
    """Find the table columns that the user's --column and --ignore options name, and return those choices.

    `wanted` maps a field name, such as "fc", to "HEADER", "HEADER:UNIT", ":UNIT" (to give only its unit) or
    "" (to leave it out). Loads, spans and supports may take several columns, as "HEADER + HEADER". `ignore`
    has the headers or letters of columns not to read. Raise `InputError` if a column is unknown, ambiguous or
    named twice.
    """
    ignored = {_index(header, text.strip(), "ignore") for text in ignore}
    choices = ColumnChoices(mapped=[], units={}, left_out=set(), ignored=ignored)
    for name, text in wanted.items():
        if not text:
            choices.left_out.add(name)
        elif text.startswith(":"):
            choices.units[name] = text[1:].strip()
        elif name in JOINED and not _matches(header, text):
            choices.mapped.extend(_mapped(header, name, each) for each in text.split(" + "))
        else:
            choices.mapped.append(_mapped(header, name, text))
    used = [column.index for column in choices.mapped]
    for column in choices.mapped:
        if column.index in ignored or (column.name in LOADS and used.count(column.index) > 1):
            raise refuse(column.label, "is named twice among --column and --ignore; name it once")
    sides = [column for column in choices.mapped if column.name in ("width", "height")]
    for column in sides:
        column.is_paired = len(sides) == 2 and sides[0].index == sides[1].index
    return choices


def is_a_header_of(header: Header, text: str) -> bool:
    """Say whether `text`, as typed in --column or --ignore, names a table's column by header or by letter."""
    return bool(_matches(header, text))


def _matches(header: Header, text: str) -> list[int]:
    """Return the columns that a text names: by header in the same case, else in any case, else by letter."""
    names = [(header.full(index), typed) for index, typed in enumerate(header.texts)]
    exact = [index for index, pair in enumerate(names) if text in pair]
    alike = [index for index, pair in enumerate(names) if text.lower() in map(str.lower, pair)]
    if exact or alike:
        return exact or alike
    if lettered := re.fullmatch(r"(?i:column )([A-Za-z]{1,2})|([A-Z]{1,2})", text):
        return [index_of(lettered[1] or lettered[2])]
    return []


def _index(header: Header, text: str, option: str) -> int:
    """Return the one column that an option's text names, and refuse a text that names none or several."""
    found = _matches(header, text)
    if not found:
        raise refuse(option, f"{quoted(text)} is not a header of the table; {nearest(text, header.texts)}")
    if len(found) > 1:
        letters = " or ".join(quoted(header.address(index)) for index in found)
        raise refuse(option, f"{quoted(text)} heads {len(found)} columns; put {letters} in its place")
    return found[0]


def _mapped(header: Header, name: str, text: str) -> Column:
    """Return the column that "HEADER" or "HEADER:UNIT" names, to be read as the field `name`."""
    address, given_unit = text.strip(), ""
    if ":" in text and not _matches(header, address):
        address, _, given_unit = map(str.strip, text.rpartition(":"))
    index = _index(header, address, "column")
    if given_unit:
        return column_at(header, index, name, given_unit, "--column")
    for _, unit in stems_and_units(header.full(index)):
        if unit and is_unit(unit, name):
            return column_at(header, index, name, unit)
    return column_at(header, index, name, "")


def column_at(header: Header, index: int, name: str, unit: str, evidence: str = "") -> Column:
    """Return a `Column` that reads the table's column `index`, from 0, as the quantity `name`, such as "fc".

    `unit` is that of its numbers, or "" if not yet known. `evidence` says where the unit came from: by
    default "header", or "units row" for a row of units below the header.
    """
    if unit and not evidence:
        is_below = index < len(header.units) and header.units[index]
        evidence = "units row" if is_below else "header"
    return Column(index, header.full(index), header.label(index), header.address(index), name, unit, evidence)


def recognised_columns(header: Header) -> list[Column]:
    """Return a `Column` for each header that names a known quantity, such as the width or f'c.

    Several may name the same quantity. A header such as "b x h" gives two columns with the same index, one
    for the width and one for the height.
    """
    columns = []
    for index, typed in enumerate(header.texts):
        heading = recognise(header.full(index)) or recognise(typed)
        if not heading:
            continue
        name = _bar_field(heading.name, heading.unit) if heading.name.endswith("size") else heading.name
        if not name or _means_something_else(header, index, heading, name):
            continue
        unit = "" if FIELDS[name].kind == "text" else heading.unit
        column = column_at(header, index, name, unit)
        column.stem, column.is_fallback = heading.stem, heading.is_fallback
        column.is_paired = gives_width_and_height(heading.stem)
        columns.append(column)
        if column.is_paired:
            columns.append(replace(column, name="height"))
    return columns


def _means_something_else(header: Header, index: int, heading: Heading, name: str) -> bool:
    """Say whether a header's unit, or a word such as "uplift", shows that it is not the field `name`."""
    has_wrong_unit = bool(heading.unit) and not is_unit(heading.unit, name)
    if name in OTHER_CASES and (has_wrong_unit or may_act_upward(header, index)):
        return True  # such as Wind (m/s)
    if name not in LOADS and has_load_unit(header.full(index)) and not is_unit(heading.unit, name):
        return True  # such as H (kN/m), which is no height
    return heading.is_fallback and has_wrong_unit and FIELDS[name].kind != "text"


def _bar_field(name: str, unit: str) -> str | None:
    """Return the field that a header such as "Stirrups" or "Rebar" gives, judged by its unit.

    Return None for a quantity of bars, as in kg/m3.
    """
    if not unit:
        return name
    if measures(unit, "length"):
        if "/" in unit and name == "stirrup_size":
            return "stirrup_area_per_length"
        return name.replace("size", "diameter")
    if measures(unit, "ratio"):
        return "stirrup_ratio" if name == "stirrup_size" else None
    if re.match(r"(kg|lb|t|pcy)\b", unit, re.I):
        return None
    return name


def may_act_upward(header: Header, index: int) -> bool:
    """Say whether column `index`, from 0, is headed as an upward load, as "Wind uplift" is.

    A positive number in such a column could act either upward or downward.
    """
    texts = [header.group(index)]
    if index < len(header.texts):
        texts += [header.texts[index].partition("(")[0].strip(), header.full(index)]
    return any(map(_UPWARD.search, texts))


def _span_number(column: Column) -> int:
    """Return the number in a header such as "Span 2", or 1 if it has none."""
    return int(re.sub(r"\D", "", column.stem) or 1)


def one_for_each_field(
    columns: list[Column], lines: list[FileLine]
) -> tuple[list[Column], list[Notice], list[Problem]]:
    """Choose among a table's columns that give the same quantity, such as two that both mean the width.

    `lines` are the rows of data. Return the columns to read, notices on those that were combined, and a
    problem for each conflict.

    The user's own --column option comes first. Unasked, only numbered spans are joined, and only superimposed
    dead load is added. Any other pair conflicts, unless one column is empty, has a less usual header, or
    repeats the other.
    """
    kept, notices, problems = [], [], []
    for name in dict.fromkeys(column.name for column in columns):
        rivals = [column for column in columns if column.name == name]
        if not rivals[0].stem:  # the user mapped this field
            kept += [column for column in rivals if not column.stem]
        elif name == "spans" and (spans := _numbered_spans(rivals)):
            labels = ", ".join(column.label for column in spans)
            text = f"The spans of one continuous beam are taken from {labels}."
            notices.append(Notice("columns-combined", text, "spans"))
            kept += spans
        elif name == "dead" and _are_dead_and_superimposed(rivals):
            text = f"The dead loads of {rivals[0].label} and {rivals[1].label} are added."
            notices.append(Notice("columns-combined", text, "dead"))
            kept += rivals
        elif best := _best_of(rivals, lines):
            kept.append(best[0])
            problems += _conflicts(best, lines)
    return kept, notices, problems


def _numbered_spans(rivals: list[Column]) -> list[Column]:
    """Return the columns "Span 1", "Span 2" and so on, in order; or none, unless several run on from 1."""
    spans = sorted((column for column in rivals if not column.is_fallback), key=_span_number)
    numbers = [_span_number(column) for column in spans]
    if len(spans) > 1 and numbers == list(range(1, len(spans) + 1)):
        return spans
    return []


def _are_dead_and_superimposed(rivals: list[Column]) -> bool:
    superimposed = [column for column in rivals if re.match("sdl|super", column.stem, re.I)]
    return len(rivals) == 2 and len(superimposed) == 1


def _best_of(rivals: list[Column], lines: list[FileLine]) -> list[Column]:
    """Return the columns left once later spans, fallback spellings and empty columns have given way."""
    rivals = [column for column in rivals if column.name != "spans" or _span_number(column) == 1]
    rivals = [column for column in rivals if not column.is_fallback] or rivals
    filled = [column for column in rivals if next(contents(column, lines), None) is not None]
    return filled or rivals[:1]


def _conflicts(rivals: list[Column], lines: list[FileLine]) -> list[Problem]:
    """Return a problem for each later column that does not just repeat the first. Names never conflict."""
    first, *others = rivals
    if first.name in ("name", "study"):
        return []
    problems = []
    for other in others:
        is_twin = first.stem.lower() == other.stem.lower() and first.name not in LOADS
        if not (is_twin and _agree(first, other, lines)):
            problems.append(_rivalry(first, other, rivals))
    return problems


def _agree(first: Column, other: Column, lines: list[FileLine]) -> bool:
    """Say whether the other column only repeats the first, to within 1%, perhaps in another unit."""
    for line in lines:
        if line.at(other.index).is_empty:
            continue
        if line.at(first.index).text == line.at(other.index).text and first.unit == other.unit:
            continue
        try:
            a, b = (column.read(column.content(line), [])[first.name] for column in (first, other))
            if abs(a - b) > 0.01 * abs(a):
                return False
        except (ValueError, TypeError, KeyError):
            return False
    return True


def _rivalry(first: Column, other: Column, rivals: list[Column]) -> Problem:
    """Return the problem that two columns mean the same field, with the options that resolve it."""
    name = first.name
    advice = f'choose one with --column "{name}={first.address}" or --column "{name}={other.address}"'
    if name in LOADS:
        together = " + ".join(column.address for column in rivals)
        advice = (
            f'add them with --column "{name}={together}", '
            f'or, if one repeats the other, set it aside with --ignore "{other.address}"'
        )
    return Problem(f"{first.label} and {other.label}", f"both mean {name}; {advice}")


def unit_problem(column: Column) -> Problem | None:
    """Return a problem if a column's unit does not suit its quantity, as kN for a width; else None.

    A column with no unit gives None.
    """
    if not column.unit or is_unit(column.unit, column.name):
        return None
    fix = f'correct it, or give --column "{column.name}={column.address}:UNIT"'
    if column.name in ("dead", "live") and measures(column.unit, "force"):
        fix += f'; if it is a point load at midspan, give --column "{column.name}_point={column.address}"'
    elif column.name not in LOADS:
        fix += f', or set the column aside with --ignore "{column.address}"'
    return Problem(column.label, f"{quoted(column.unit)} is not a unit of {column.name}; {fix}")
