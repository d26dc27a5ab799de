"""Tell whether a header, a cell or a remark may hold a load, from its words and units.

Whatever may hold a load forbids a pass, until it is read or set aside.
"""

import re
import unicodedata
from functools import lru_cache

from frpbeam.files.tables.cells import Cell

_FORCE = r"(?:kn|dan|kips?|lbs?|lbf|kgf?|tf|tn|tonnes?|tonf|tons?|кн|кгс|тс)"
# A force, alone or per length or area, or times a length; but no stress and no weight per volume.
_LOAD_UNIT = re.compile(
    rf"""(?<![^\W\d_])(?: {_FORCE}(?:m|ft)?(?![^\W\d_])(?!\s*/\s*(?:[mc]m|in)\^?2|\s*/\s*\w+\^?3)
        | (?:[pk][ls]f|kpa|кпа)(?![^\W\d_]) | (?:m?n|t|k|\#)\s?/\s?(?:m[2l]?|mm|ft2?|[ls]f)(?![\w^]) )
      | [(\[]\s*(?:m?n|t|k|pa|k-ft|[tn].?m)\s*[)\]]""",
    re.I | re.X,
)
_LOAD_WORDS = r"""load|udl|imposed|snow|wind(?!ow)|seismic|surcharge|partition|finishes|screed|cladding|crane
    |wheel|axle|surfacing|hydrostatic|equipment|hoist|parapet|masonry|brickwork|blockwork|machinery|fa[cç]ade
    |last(?!\s)|carga|charge|carico|belasting|obciążenie|нагрузк|荷载|荷重|하중
    |(?<![a-z])(?:dead|live|s?[dl]l|sidl|[dl]\.l|walls?|weight|force|pressure|reaction|axial|torsion|traffic
    |earth|soil|water|fluid|uplift|permanent|variable|[gq]k|[wp][_ ]?(?:u|d|l|ed)|vehicle|truck
    |muros?|tabique\w*|peso|mep|m&e|plant|services|hvac|rtu|ahu|tank|ceiling|glazing)(?![a-z])"""
_DEMAND = r"^(?:[mv][_ ]?(?:u|f|ed|sd|max|\*)(?![a-z])|(?:design |factored )?(?:moment|shear)$)"
_LOAD_HEADER = re.compile(rf"{_LOAD_WORDS}|{_DEMAND}|^(?:[pqgwf][_ ]?\d?|c[mv]|dw|lr)$", re.I | re.X)
# Results, ours among them, measurements of a test, and quantities.
_NO_LOAD = re.compile(
    r"""utilisation|utilization|^message$|capacity|resistance|^[φϕ]?\s?[mv](?:n|_?rd)\b|test|measured
    |^[pvm]\w?_?exp
    |^(?:rebars?|reinf\w*|bars?|[gcb]?frp)(?:\ (?:weight|mass|qty))?\s*[(\[](?:kg|t|lbs?)[)\]]""",
    re.I | re.X,
)
_LENGTH_UNIT = re.compile(r"[(\[](mm|cm|m|in|ft)[)\]]$", re.I)
_NOTHING = re.compile(r"[+-]?0[.,]?0*(\s*[^\W\d]\S*)?|no|n|false", re.I)
_UNDECIDED = re.compile(
    r"t\.?b\.?[acd]\b|\?|(yes|y|x|true)$|see |pending|hold|unknown|by others|to (be|follow)", re.I
)
_NUMBER_AFTER_UNIT = re.compile(r"[/\w^]*+[)\]]?\s*[=:]?\s*\d+(?![\d/-]|\.\d+\.)")  # but no date
_MONEY = re.compile(r"cost|price|budget|[$£€]", re.I)

# In a remark: "12k", "5 t" and "4000#", but not the grid line "2K" or the bars "2T" and "2 T&B".
_SHORT_FORCE = re.compile(
    r"""(?<![\w.,$£€\#/])(?<!grid\ )(?<!rev\ )\d[\d.,]*
    (?: \s?(?:k|t|te) | \ K | (?<=\d\d)K | \ T(?=\ [a-z]{3}) | (?<=\d\d)\ ?(?:\#|N(?=\ [a-z])) )
    (?![\w&/]|[\ -]?\d)""",
    re.X,
)
_ADDED = r"(?:\b(?:plus|add(?:ed|itional)?|extra|also|excl\w*|allow\w*\sfor)\b|(?:^|[a-z]\s)\+)"
_LOAD_IN_WORDS = re.compile(
    rf"""{_ADDED}(?:\W+(?!(?:at|near|bars?|links|stirrups|notes?)\b)\w+){{0,3}}?\W*
      (?:{_LOAD_WORDS}|\d[\d.,]*\ ?[ktn]\b)
    |(?:{_LOAD_WORDS})\W+(?:\w+\W+)?(?:to\ be\ added|not\ included|tb[acd]\b)|\d{{3}}\#(?!\d)|\d\ ?mt\b
    |(?:point|concentrated)\ load|\b(?:hl-?93|cl-?625|kl-?510|hs-?20)\b|\d\ ?k\ ?(?:@|at\b|point)
    |(?<![\w.])(?:(?:s?[dl]l|sidl|udl|[gq]k|(?:dead|live|snow|imposed)(?:\ load)?)\s*[=:]?|load\s*=)\s*\d""",
    re.I | re.X,
)
_HARMLESS_WORDS = re.compile(
    r"\b(no|without)\b[^,;.+]*|self[- ]?weight|own weight|.*(factors?\b|combination).*", re.I
)


def _plain(text: str) -> str:
    """Return the start of a text, with such characters as ² and full-width letters in their plain forms."""
    return unicodedata.normalize("NFKC", text[:2000])


def has_load_unit(header: str) -> bool:
    """Say whether a text has a unit of force, load or moment in it, known to frpbeam or not."""
    return bool(_LOAD_UNIT.search(_plain(header)))


@lru_cache(maxsize=1024)
def is_a_result(header: str) -> bool:
    """Say whether a column's header names a result, a test measurement or a weight of bars.

    Such a column, as "Capacity (kN)", holds no load, whatever its unit.
    """
    return bool(_NO_LOAD.search(_plain(header)))


def is_a_demand(header: str) -> bool:
    """Say whether a header names a design moment or shear, as "Mu" does."""
    return bool(re.search(_DEMAND, header.partition(" (")[0], re.I))


@lru_cache(maxsize=1024)
def may_name_a_load(header: str) -> bool:
    """Say whether a column's header may be that of a load, by its unit or its words.

    Results, such as a capacity, do not count. A header with a unit of length counts only if it has the word
    "load": a wall's thickness is no load, but a load's position may matter.
    """
    text = _plain(header)
    if is_a_result(header):
        return False
    if _LENGTH_UNIT.search(text):
        return "load" in text.lower()
    return has_load_unit(text) or bool(_LOAD_HEADER.search(text))


def is_a_group_of_loads(group: str) -> bool:
    """Say whether `group`, a heading over several columns, marks them as loads, as "Loads (kN/m)" does."""
    is_named = has_load_unit(group) or re.search(r"\b(load(s|ings?)?|actions|cargas|lasten)\b", group, re.I)
    return bool(is_named) and not is_a_result(group)


def is_a_number(cell: Cell) -> bool:
    """Say whether a cell holds a plain number other than zero, or an error or a formula in its place."""
    return cell.is_broken or bool(re.fullmatch(r"[+-]?(?=.*[1-9])[\d., ]+([eE][+-]?\d+)?", cell.text))


def is_nothing(cell: Cell) -> bool:
    """Say whether a cell is empty, zero or "no". "NaN" and "null" may be lost values, so are not nothing."""
    return cell.text.lower() not in ("nan", "null") and (cell.is_empty or bool(_NOTHING.fullmatch(cell.text)))


def states_a_load(text: str) -> bool:
    """Say whether a free text states a load.

    "plus 50 kN", "LL (kPa): 5" and "plus wall load" do, but "All loads in kN/m" does not.
    """
    text = _plain(text)
    for unit in _LOAD_UNIT.finditer(text):
        is_after_number = re.search(r"\d[\s-]?$", text[: unit.start()])
        if is_after_number or _NUMBER_AFTER_UNIT.match(text, unit.end()):
            return True
    is_short_force = _SHORT_FORCE.search(text) and not _MONEY.search(text)
    return bool(is_short_force or _LOAD_IN_WORDS.search(_HARMLESS_WORDS.sub("", text)))


def may_hold_a_load(header: str, cell: Cell, group: str = "") -> bool:
    """Say whether a cell of a column that is not read may hold a load, which would then be missed.

    `header` is the column's own header, and `group` is any heading that stands over several columns. Under a
    unit of load, any text counts. Under the name of a load, a number or a word such as "TBC" counts. Under
    any other header but one of results or money, a remark that states a load counts. An empty cell, a zero
    and "no" never count.
    """
    if is_nothing(cell) or is_a_result(header) or _MONEY.search(header):
        return False
    text = _plain(cell.text)
    if may_name_a_load(header):
        if has_load_unit(header) or header.lower().endswith(("load", "loads")) or re.search(r"\d", text):
            return True
    elif not is_a_group_of_loads(group) or _LENGTH_UNIT.search(header):
        return states_a_load(text)
    return is_a_number(cell) or bool(_UNDECIDED.match(text)) or states_a_load(text)
