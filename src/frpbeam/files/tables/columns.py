"""Which column gives which field: by the user's word, else by its header."""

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
    """What the user said: columns for some fields, only a unit for others, and columns to set aside."""

    mapped: list[Column]
    units: dict[str, str]
    left_out: set[str]
    ignored: set[int]


def wanted_fields(columns: Mapping[str, str]) -> dict[str, str]:
    """The keys of `columns` as fields."""
    wanted = {}
    for key, text in columns.items():
        if (name := field_named(key)) is None:
            advice = CUBE_ADVICE if is_cube_strength(key) else nearest(key, FIELDS)
            raise refuse("column", f"{quoted(key)} is not a field; {advice}")
        wanted[name] = text.strip()
    return wanted


def choices_of(header: Header, wanted: Mapping[str, str], ignore: Iterable[str]) -> ColumnChoices:
    choices = ColumnChoices([], {}, set(), {_index(header, text.strip(), "ignore") for text in ignore})
    for name, text in wanted.items():
        if not text:
            choices.left_out.add(name)
        elif text.startswith(":"):
            choices.units[name] = text[1:].strip()
        else:
            is_sum = name in JOINED and not _matches(header, text)
            choices.mapped.extend(
                _mapped(header, name, each) for each in (text.split(" + ") if is_sum else [text])
            )
    used = [column.index for column in choices.mapped]
    for column in choices.mapped:
        if column.index in choices.ignored or (column.name in LOADS and used.count(column.index) > 1):
            raise refuse(column.label, "is named twice among --column and --ignore; name it once")
    sides = [column for column in choices.mapped if column.name in ("width", "height")]
    for column in sides:
        column.is_paired = len(sides) == 2 and sides[0].index == sides[1].index
    return choices


def is_a_header_of(header: Header, text: str) -> bool:
    """Whether an option's text names a column."""
    return bool(_matches(header, text))


def _matches(header: Header, text: str) -> list[int]:
    """By the header in its own letter case, then in any, then by the column's letter."""
    names = [(header.full(index), typed) for index, typed in enumerate(header.texts)]
    exact = [index for index, pair in enumerate(names) if text in pair]
    alike = [index for index, pair in enumerate(names) if text.lower() in map(str.lower, pair)]
    lettered = re.fullmatch(r"(?i:column )([A-Za-z]{1,2})|([A-Z]{1,2})", text)
    return exact or alike or ([index_of(lettered[1] or lettered[2])] if lettered else [])


def _index(header: Header, text: str, option: str) -> int:
    found = _matches(header, text)
    if not found:
        raise refuse(option, f"{quoted(text)} is not a header of the table; {nearest(text, header.texts)}")
    if len(found) > 1:
        letters = " or ".join(quoted(header.address(index)) for index in found)
        raise refuse(option, f"{quoted(text)} heads {len(found)} columns; put {letters} in its place")
    return found[0]


def _mapped(header: Header, name: str, text: str) -> Column:
    address, unit = text.strip(), ""
    if ":" in text and not _matches(header, address):
        address, _, unit = (part.strip() for part in text.rpartition(":"))
    index = _index(header, address, "column")
    own = next((u for _, u in stems_and_units(header.full(index)) if u and is_unit(u, name)), "")
    return column_at(header, index, name, unit or own, "--column" if unit else "")


def column_at(header: Header, index: int, name: str, unit: str, evidence: str = "") -> Column:
    is_below = index < len(header.units) and header.units[index]
    evidence = evidence or ("" if not unit else "units row" if is_below else "header")
    return Column(index, header.full(index), header.label(index), header.address(index), name, unit, evidence)


def recognised_columns(header: Header) -> list[Column]:
    """Every column whose header names a field; some may name the same one."""
    columns = []
    for index, typed in enumerate(header.texts):
        if not (heading := recognise(header.full(index)) or recognise(typed)):
            continue
        unit = heading.unit
        if not (name := _bar_field(heading.name, unit) if heading.name.endswith("size") else heading.name):
            continue
        if name in OTHER_CASES and ((unit and not is_unit(unit, name)) or may_act_upward(header, index)):
            continue  # such as Wind (m/s)
        if name not in LOADS and has_load_unit(header.full(index)) and not is_unit(unit, name):
            continue  # such as H (kN/m), which is no height
        if heading.is_fallback and unit and FIELDS[name].kind != "text" and not is_unit(unit, name):
            continue
        column = column_at(header, index, name, "" if FIELDS[name].kind == "text" else unit)
        column.stem, column.is_fallback = heading.stem, heading.is_fallback
        column.is_paired = gives_width_and_height(heading.stem)
        columns += [column, replace(column, name="height")] if column.is_paired else [column]
    return columns


def _bar_field(name: str, unit: str) -> str | None:
    """What a header such as "Stirrups" or "Rebar" gives, by its unit. None for a quantity, as in kg/m3."""
    if not unit:
        return name
    if measures(unit, "length"):
        return (
            "stirrup_area_per_length"
            if "/" in unit and name == "stirrup_size"
            else name.replace("size", "diameter")
        )
    if measures(unit, "ratio"):
        return "stirrup_ratio" if name == "stirrup_size" else None
    return None if re.match(r"(kg|lb|t|pcy)\b", unit, re.I) else name


def may_act_upward(header: Header, index: int) -> bool:
    """Under such a header as "Wind uplift", a number's sign may mean either way."""
    stems = (
        [header.texts[index].partition("(")[0].strip(), header.full(index)]
        if index < len(header.texts)
        else []
    )
    return any(_UPWARD.search(text) for text in (*stems, header.group(index)))


def _span_number(column: Column) -> int:
    return int(re.sub(r"\D", "", column.stem) or 1)


def one_for_each_field(
    columns: list[Column], lines: list[FileLine]
) -> tuple[list[Column], list[Notice], list[Problem]]:
    """The columns to read, with notes and problems. Only superimposed dead load is added unasked."""
    kept, notes, problems = [], [], []
    for name in dict.fromkeys(column.name for column in columns):
        rivals = [column for column in columns if column.name == name]
        if not rivals[0].stem:
            kept += [column for column in rivals if not column.stem]
            continue
        numbered = sorted((column for column in rivals if not column.is_fallback), key=_span_number)
        if (
            name == "spans"
            and len(numbered) > 1
            and list(map(_span_number, numbered)) == [*range(1, len(numbered) + 1)]
        ):
            labels = ", ".join(column.label for column in numbered)
            notes.append(
                Notice(
                    "columns-combined", f"The spans of one continuous beam are taken from {labels}.", "spans"
                )
            )
            kept += numbered
            continue
        if name == "spans" and not (rivals := [column for column in rivals if _span_number(column) == 1]):
            continue
        superimposed = [column for column in rivals if re.match("sdl|super", column.stem, re.I)]
        if len(rivals) == 2 and len(superimposed) == 1 and name == "dead":
            notes.append(
                Notice(
                    "columns-combined",
                    f"The dead loads of {rivals[0].label} and {rivals[1].label} are added.",
                    "dead",
                )
            )
            kept += rivals
            continue
        rivals = [column for column in rivals if not column.is_fallback] or rivals
        rivals = [column for column in rivals if any(True for _ in contents(column, lines))] or rivals[:1]
        first, *others = rivals
        kept.append(first)
        for other in others if name not in ("name", "study") else ():
            is_twin = first.stem.lower() == other.stem.lower() and name not in LOADS
            if not (is_twin and _agree(first, other, lines)):
                problems.append(_rivalry(first, other, rivals))
    return kept, notes, problems


def _agree(first: Column, other: Column, lines: list[FileLine]) -> bool:
    """Whether the other column only repeats the first, perhaps in another unit."""
    for line in (line for line in lines if not line.at(other.index).is_empty):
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
    if not column.unit or is_unit(column.unit, column.name):
        return None
    fix = f'correct it, or give --column "{column.name}={column.address}:UNIT"'
    if column.name in ("dead", "live") and measures(column.unit, "force"):
        fix += f'; if it is a point load at midspan, give --column "{column.name}_point={column.address}"'
    elif column.name not in LOADS:
        fix += f', or set the column aside with --ignore "{column.address}"'
    return Problem(column.label, f"{quoted(column.unit)} is not a unit of {column.name}; {fix}")
