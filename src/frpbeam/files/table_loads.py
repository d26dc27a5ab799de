"""Columns that are not read but may hold a load. Each forbids a pass until it is mapped or set aside."""

import re
import unicodedata

from .table_cells import Cell

_FORCE = r"(?:kn|dan|kips?|lbs?|lbf|kgf?|tf|tonnes?|tonf|tons?|кн|кгс|тс)"
# A force, alone or per length or area, or times a length; but no stress and no weight per volume.
_LOAD_UNIT = re.compile(
    rf"""(?<![^\W\d_])(?: {_FORCE}(?:m|ft)?(?![^\W\d_])(?!\s*/\s*(?:[mc]m|in)\^?2|\s*/\s*\w+\^?3)
        | (?:[pk][ls]f|kpa|кпа)(?![^\W\d_]) | (?:m?n|t|k)\s?/\s?(?:m2?|mm|ft)(?![\w^]) )
      | [(\[]\s*(?:m?n|t|k|pa|k-ft|[tn].?m)\s*[)\]]""",
    re.I | re.X,
)
_LOAD_WORD = re.compile(
    r"""load|udl|imposed|snow|wind(?!ow)|seismic|surcharge|partition|finishes|screed|cladding|crane|wheel|axle
    |last(?!\s)|carga|charge|carico|belasting|obciążenie|нагрузк|荷载|荷重|하중
    |(?<![a-z])(?:dead|live|s?[dl]l|sidl|[dl]\.l|wall|weight|force|pressure|reaction|axial|torsion|traffic
    |earth|soil|water|uplift|permanent|variable|[gq]k|[wp][_ ]?(?:u|d|l|ed))(?![a-z])
    |^[pqgwf][_ ]?\d?$""",
    re.I | re.X,
)
# Results, ours among them, and measurements of a test.
_NO_LOAD = re.compile(
    r"utilisation|utilization|^message$|capacity|resistance|^[φϕ]?\s?[mv](?:n|_?rd)\b|test|measured|^[pvm]\w?_?exp",
    re.I,
)
_LENGTH_UNIT = re.compile(r"[(\[](mm|cm|m|in|ft)[)\]]$", re.I)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:300])


def has_load_unit(header: str) -> bool:
    return bool(_LOAD_UNIT.search(_plain(header)))


def may_name_a_load(header: str) -> bool:
    """By its unit or its name. A wall's thickness is no load, but a load's place may matter."""
    text = _plain(header)
    if _NO_LOAD.search(text):
        return False
    if _LENGTH_UNIT.search(text):
        return "load" in text.lower()
    return has_load_unit(text) or bool(_LOAD_WORD.search(text))


def is_a_number(cell: Cell) -> bool:
    """Any that is not zero, or a cell that should have held one."""
    return cell.is_broken or bool(re.fullmatch(r"[+-]?(?=.*[1-9])[\d., ]+([eE][+-]?\d+)?", cell.text))


def may_hold_a_load(header: str, cell: Cell) -> bool:
    """Text counts under a unit of load, as "TBC" does; and so does a load in a remark, as "plus 50 kN"."""
    text = _plain(cell.text)
    is_nothing = cell.is_empty and text.lower() not in ("nan", "null")
    if is_nothing or re.fullmatch(r"[+-]?0[.,]?0*(\s*[^\W\d]\S*)?", text) or _NO_LOAD.search(_plain(header)):
        return False
    if may_name_a_load(header):
        return has_load_unit(header) or cell.is_broken or bool(re.search(r"\d", text))
    return any(re.search(r"\d\s?$", text[: unit.start()]) for unit in _LOAD_UNIT.finditer(text))
