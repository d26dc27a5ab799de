"""Which column gives which field: by the user's word, else by its header."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..model.errors import Problem, nearest, quoted, refuse
from ..model.notation import CUBE_ADVICE, is_cube_strength
from ..model.units import measures
from .table_cells import Line, index_of
from .table_fields import FIELDS, LOADS, field_named, is_unit, recognise, stems_and_units
from .table_header import Header
from .table_loads import has_load_unit
from .table_units import contents
from .table_values import Column


class Choices(NamedTuple):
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


def choices_of(header: Header, wanted: Mapping[str, str], ignore: Iterable[str]) -> Choices:
    choices = Choices([], {}, set(), {_index(header, text.strip(), "ignore") for text in ignore})
    for name, text in wanted.items():
        if not text:
            choices.left_out.add(name)
        elif text.startswith(":"):
            choices.units[name] = text[1:].strip()
        else:
            is_sum = name in LOADS and not _matches(header, text)
            choices.mapped.extend(
                _mapped(header, name, each) for each in (text.split(" + ") if is_sum else [text])
            )
    used = [column.index for column in choices.mapped]
    for column in choices.mapped:
        if column.index in choices.ignored or (column.name in LOADS and used.count(column.index) > 1):
            raise refuse(column.label, "is named twice among --column and --ignore; name it once")
    return choices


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


def recognised(header: Header) -> list[Column]:
    """Every column whose header names a field; some may name the same one."""
    columns = []
    for index, typed in enumerate(header.texts):
        if not (heading := recognise(header.full(index)) or recognise(typed)):
            continue
        name, unit = heading.name, heading.unit
        if name.endswith("size") and measures(unit or "-", "length"):
            name = name.replace("size", "diameter")
        if name not in LOADS and has_load_unit(header.full(index)) and not is_unit(unit, name):
            continue  # such as H (kN/m), which is no height
        if heading.is_loose and unit and FIELDS[name].kind != "text" and not is_unit(unit, name):
            continue
        column = column_at(header, index, name, "" if FIELDS[name].kind == "text" else unit)
        column.stem, column.is_loose = heading.stem, heading.is_loose
        columns.append(column)
    return columns


def one_for_each_field(
    columns: list[Column], lines: list[Line]
) -> tuple[list[Column], list[str], list[Problem]]:
    """The columns to read, with notes and problems. Only superimposed dead load is added unasked."""
    kept, notes, problems = [], [], []
    for name in dict.fromkeys(column.name for column in columns):
        rivals = [column for column in columns if column.name == name]
        if not rivals[0].stem:
            kept += [column for column in rivals if not column.stem]
            continue
        superimposed = [column for column in rivals if re.match("sdl|super", column.stem, re.I)]
        if len(rivals) == 2 and len(superimposed) == 1:
            notes.append(f"The dead loads of {rivals[0].label} and {rivals[1].label} are added.")
            kept += rivals
            continue
        rivals = [column for column in rivals if not column.is_loose] or rivals
        rivals = [column for column in rivals if any(True for _ in contents(column, lines))] or rivals[:1]
        first, *others = rivals
        kept.append(first)
        for other in others if name not in ("name", "study") else ():
            is_twin = first.stem.lower() == other.stem.lower() and name not in LOADS
            if not (is_twin and _agree(first, other, lines)):
                problems.append(_rivalry(first, other))
    return kept, notes, problems


def _agree(first: Column, other: Column, lines: list[Line]) -> bool:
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


def _rivalry(first: Column, other: Column) -> Problem:
    name = first.name
    advice = f'choose one with --column "{name}={first.address}" or --column "{name}={other.address}"'
    if name in LOADS:
        advice = (
            f'add them with --column "{name}={first.address} + {other.address}", '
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


def load_advice(header: Header, index: int, columns: list[Column]) -> str:
    """How to have a column of loads read, without losing those that are read already."""
    units = [unit for _, unit in stems_and_units(header.full(index)) if has_load_unit(f"({unit})")]
    names = [name for name in LOADS if any(is_unit(unit, name) for unit in units)]
    address = header.address(index)
    aside = f'if it is no load on this beam, set it aside with --ignore "{address}"'
    if not names and any(measures(unit, "moment") for unit in units):
        return f"a table takes no moments, so use a beam file; {aside}"
    options = []
    for name in reversed(names or ["dead", "live"]):
        already = [_with_given_unit(column) for column in columns if column.name == name]
        options.append(f'--column "{name}={" + ".join([*already, address + ("" if names else ":UNIT")])}"')
    where = " (at each midspan)" if "live_point" in names else ""
    return f"apply it{where} with {' or '.join(options)}; {aside}"


def _with_given_unit(column: Column) -> str:
    return column.address + (f":{column.unit}" if column.evidence == "--column" else "")
