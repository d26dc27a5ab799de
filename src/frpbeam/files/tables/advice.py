"""Advice on the options that get an unread column read.

Advice on loads is made for the whole table, so that one set of options serves every column.
"""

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
# The fields that may stand in for one that is missing.
_STAND_INS = {
    "depth": ("depth", "height", "cover", "size"),
    "area": ("area", "size"),
    "count": ("count", "spacing"),
}
# Words that an unrecognised header of each field is likely to have.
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
    """The way to read a column of loads: its field, and how --column names it.

    The field is "live" or "live_point" for a load that may be dead too.
    """

    field: str
    address: str


def load_advice(header: Header, columns: list[Column], rows: list[TableRow]) -> dict[int, str]:
    """Return advice for each table column that is not read but may hold loads, by its index from 0.

    The advice says how to have the loads applied, or the column ignored. `columns` are those that are read,
    and `rows` are the beams as read.
    """
    cells: dict[int, set[Cell]] = {}
    for row in rows:
        for index in row.unread_loads:
            cells.setdefault(index, set()).add(row.cells[index].shown)
    remedies = {index: _remedy(header, index, cells[index]) for index in sorted(cells)}
    mappings = [remedy for remedy in remedies.values() if isinstance(remedy, _Mapping)]
    advice = {}
    for index, remedy in remedies.items():
        if isinstance(remedy, _Mapping):
            remedy = _how_to_apply(mappings, columns)
        aside = f'set it aside with --ignore "{header.address(index)}"'
        advice[index] = f"{remedy}; if it is no load on this beam, or is counted already, {aside}"
    return advice


def _remedy(header: Header, index: int, cells: set[Cell]) -> _Mapping | str:
    """Return the mapping that would read a column's cells as loads; or advice in words, if none would."""
    text = header.full(index)
    header_unit, group_unit = _load_unit(text), _load_unit(header.group(index))
    if is_a_demand(text) or measures(header_unit or "-", "moment"):
        return "a table takes loads, not moments or shears, so give the loads or use a beam file"
    quantities = [split_quantity(cell.text) for cell in cells]
    cell_units = {unit for _, unit in filter(None, quantities)}
    if not all(quantities) or not all(map(_is_known, cell_units - {""})):
        return "give it as a number in a column of loads, such as DL (kN/m) or PL (kN)"
    stem = text.partition("(")[0].strip()
    if may_act_upward(header, index) or re.search(r"wind\b", stem, re.I):
        return 'give it under a header such as "Wind (kN/m)", with upward loads negative'
    unit = header_unit or group_unit or min(cell_units - {""}, default="")
    address = header.address(index)
    needs_unit = not _is_known(header_unit) and ("" in cell_units or header_unit)
    if needs_unit and _is_known(group_unit) and not header_unit:
        address += f":{group_unit}"
    elif needs_unit:
        address += ":UNIT"
    return _Mapping(_load_field(stem, unit), address)


def _load_field(stem: str, unit: str) -> str:
    """Return the field that best fits a column of loads, from its header's words and its unit."""
    is_point = measures(unit, "force") if _is_known(unit) else "/" not in unit and _POINT.search(stem)
    if is_point:
        return "live_point"
    case = field_named(stem)
    if case and case in OTHER_CASES:
        return case
    return "live"


def _load_unit(header: str) -> str:
    """Return the unit of load at the end of a header, whether frpbeam knows it or not; or ""."""
    for _, unit in stems_and_units(header):
        if has_load_unit(f"({unit})") and (_is_known(unit) or " " not in unit):
            return unit
    return ""


def _is_known(unit: str) -> bool:
    """Say whether frpbeam knows this unit as one of a spread load or a point load."""
    return bool(unit) and (is_unit(unit, "live") or is_unit(unit, "live_point"))


def _how_to_apply(mappings: list[_Mapping], columns: list[Column]) -> str:
    """Return the advice to apply all these columns at once, as live load or as dead load."""
    live = " ".join(_column_options(mappings, columns, "live"))
    dead = " ".join(_column_options(mappings, columns, "dead"))
    what = "it" if len(mappings) == 1 else "all such columns"
    text = f"apply {what} with {live}"
    if dead != live:
        text += f" or, as dead load, {dead}"
    if ":UNIT" in live:
        text += ", with its unit for UNIT"
    if "_point=" in live:
        text += " (a point load acts at each midspan, or at a free tip)"
    return text


def _column_options(mappings: list[_Mapping], columns: list[Column], case: str) -> Iterator[str]:
    """Yield one --column option for each field. It keeps the columns that already give that field."""
    for field in dict.fromkeys(mapping.field for mapping in mappings):
        name = field if field in OTHER_CASES else field.replace("live", case)
        addresses = [_with_given_unit(column) for column in columns if column.name == name]
        addresses += [mapping.address for mapping in mappings if mapping.field == field]
        yield f'--column "{name}={" + ".join(addresses)}"'


def _with_given_unit(column: Column) -> str:
    """Return a column's address, with the unit if the user gave it one."""
    if column.evidence == "--column":
        return f"{column.address}:{column.unit}"
    return column.address


def supports_advice(header: Header, row: TableRow, index: int, unread: list[int]) -> str:
    """Return advice on a cell that is not read, but tells of other supports or spans than its beam has.

    The advice says how to give the supports, or have the column ignored. `index` is the cell's column in the
    table's `row`, and `unread` lists all the columns that are not read. Columns count from 0.
    """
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
    """Return advice on the --column option to add when no column gives the quantity `field`, such as "fc".

    `fields` are the quantities that the table does give, and `unread` has the indices of the columns that are
    not read. The advice names one of those if its header looks likely, and is "" if there are none.
    """
    if not unread:
        return ""
    for name in _STAND_INS.get(field, (field,)):
        if name in fields or name not in _LIKELY:
            continue
        for index in unread:
            if re.search(_LIKELY[name], header.full(index), re.I):
                option = f'--column "{name}={header.address(index)}"'
                advice = f"if {header.label(index)} gives the {name}, add {option}"
                if name == "spans":
                    advice += " (a span is between the centres of its supports)"
                return advice
    return f'if a column gives it, add --column "{field}=HEADER"'
