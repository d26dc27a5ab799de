"""How to have a column read. Advice on loads is given for the whole table, so that it works as one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.files.tables.cells import Cell
from frpbeam.files.tables.columns import may_act_upward
from frpbeam.files.tables.fields import OTHER_CASES, field_named, is_unit, stems_and_units
from frpbeam.files.tables.header import Header
from frpbeam.files.tables.load_words import has_load_unit, is_a_demand
from frpbeam.files.tables.rows import TableRow
from frpbeam.files.tables.supports import names_a_movement, names_a_support, support_kinds
from frpbeam.files.tables.values import Column
from frpbeam.model.units import measures, split_quantity

_POINT = re.compile(
    r"point|concentrated|\btip\b|hoist|crane|wheel|axle|equipment|plant|rtu|reaction|^p[_ ]?[u\d]?$", re.I
)
# The fields that may stand for one that is missing, and words that their headers may have.
_STAND_INS = {
    "depth": ("depth", "height", "cover", "size"),
    "area": ("area", "size"),
    "count": ("count", "spacing"),
}
_LIKELY = {
    "spans": r"span|length|^l[_ ]?\w{0,3}\b",
    "width": r"width|breadth|wide|^[bw]\b",
    "height": r"height|depth|deep|thick|^h",
    "depth": r"eff.*depth|^d\b",
    "cover": r"cover|^c\b",
    "fc": r"concrete|grade|class|^f\W?c",
    "size": r"bar|reinf|bottom|btm|main|tension",
    "area": r"area|^a[_ ]?[fs]",
    "count": r"\bnos?\b|number|qty|quantity|^n\b",
    "spacing": r"spacing|pitch|centres|c/c|^s\b",
    "modulus": r"modulus|^e",
    "strength": r"tensile|rupture|ultimate|^f[_ ]?[fut]",
}


class _Mapping(NamedTuple):
    """A column of loads: its field, or "live" if it may be dead too; and how --column names it."""

    field: str
    address: str


def load_advice(header: Header, columns: list[Column], rows: list[TableRow]) -> dict[int, str]:
    """For each column that is not read but may hold loads."""
    cells: dict[int, set[Cell]] = {}
    for row in rows:
        for index in row.unread_loads:
            cells.setdefault(index, set()).add(row.cells[index].shown)
    found = {index: _mapping(header, index, cells[index]) for index in sorted(cells)}
    mappings = {index: each for index, each in found.items() if isinstance(each, _Mapping)}
    advice = {}
    for index, each in found.items():
        aside = f'set it aside with --ignore "{header.address(index)}"'
        way = each if isinstance(each, str) else _how_to_apply(list(mappings.values()), columns)
        advice[index] = f"{way}; if it is no load on this beam, or is counted already, {aside}"
    return advice


def _mapping(header: Header, index: int, cells: set[Cell]) -> _Mapping | str:
    """Words, where no mapping can work."""
    text = header.full(index)
    own, grouped = (_load_unit(each) for each in (text, header.group(index)))
    if is_a_demand(text) or measures(own or "-", "moment"):
        return "a table takes loads, not moments or shears, so give the loads or use a beam file"
    quantities = [split_quantity(cell.text) for cell in cells]
    units = {unit for _, unit in filter(None, quantities)}
    if not all(quantities) or not all(_is_known(unit) for unit in units - {""}):
        return "give it as a number in a column of loads, such as DL (kN/m) or PL (kN)"
    stem = text.partition("(")[0].strip()
    if may_act_upward(header, index) or re.search(r"wind\b", stem, re.I):
        return 'give it under a header such as "Wind (kN/m)", with upward loads negative'
    unit = own or grouped or min(units - {""}, default="")
    is_point = measures(unit, "force") if _is_known(unit) else "/" not in unit and _POINT.search(stem)
    field = "live_point" if is_point else case if (case := field_named(stem)) in OTHER_CASES else "live"
    needs_unit = not _is_known(own) and ("" in units or own)
    given = f":{grouped if _is_known(grouped) and not own else 'UNIT'}" if needs_unit else ""
    return _Mapping(field or "live", header.address(index) + given)


def _load_unit(header: str) -> str:
    units = (unit for _, unit in stems_and_units(header))
    return next(
        (unit for unit in units if has_load_unit(f"({unit})") and (_is_known(unit) or " " not in unit)), ""
    )


def _is_known(unit: str) -> bool:
    return bool(unit) and (is_unit(unit, "live") or is_unit(unit, "live_point"))


def _how_to_apply(mappings: list[_Mapping], columns: list[Column]) -> str:
    def options(case: str) -> Iterator[str]:
        for field in dict.fromkeys(each.field for each in mappings):
            name = field if field in OTHER_CASES else field.replace("live", case)
            already = [_with_given_unit(column) for column in columns if column.name == name]
            addresses = [*already, *(each.address for each in mappings if each.field == field)]
            yield f'--column "{name}={" + ".join(addresses)}"'

    live, dead = (" ".join(options(case)) for case in ("live", "dead"))
    text = f"apply {'it' if len(mappings) == 1 else 'all such columns'} with {live}"
    text += f" or, as dead load, {dead}" * (dead != live)
    text += ", with its unit for UNIT" * (":UNIT" in live)
    return text + " (a point load acts at each midspan, or at a free tip)" * ("_point=" in live)


def _with_given_unit(column: Column) -> str:
    return column.address + (f":{column.unit}" if column.evidence == "--column" else "")


def supports_advice(header: Header, row: TableRow, index: int, unread: list[int]) -> str:
    """For a cell that tells of other supports or spans than the row has."""
    aside = f'set it aside with --ignore "{header.address(index)}"'
    if names_a_movement(header.full(index)):
        return f"a table has no column for that, so use a beam file; or, if it changes nothing, {aside}"
    ends = [each for each in unread if each < len(row.cells) and names_a_support(header.full(each))]
    sources = ends if index in ends else [index]
    spans = len(row.values["spans"])
    if len(support_kinds(" ".join(row.cells[each].text for each in sources), spans)) == spans + 1:
        return f'give --column "supports={" + ".join(map(header.address, sources))}", or {aside}'
    example = 'as in "6 + 1.5" under spans and "pin pin free" under supports'
    return f"give every span and support, {example}; then, or if it changes nothing, {aside}"


def missing_advice(header: Header, field: str, fields: set[str], unread: list[int]) -> str:
    """For a field that no column gives: the unused column that is likely to."""
    for name in (name for name in _STAND_INS.get(field, (field,)) if name not in fields):
        for index in unread:
            if name in _LIKELY and re.search(_LIKELY[name], header.full(index), re.I):
                caution = " (a span is between the centres of its supports)" * (name == "spans")
                option = f'--column "{name}={header.address(index)}"'
                return f"if {header.label(index)} gives the {name}, add {option}{caution}"
    return f'if a column gives it, add --column "{field}=HEADER"' if unread else ""
