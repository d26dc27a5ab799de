"""Bars as drawings call them: 4-#8, #5 @ 12" o.c., 4Ø25, 3T12, 15M, Ø3/8"."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from frpbeam.model.catalogue import BAR_SIZES, INCH_SIZES, KOREAN_SIZES
from frpbeam.model.errors import quoted
from frpbeam.model.numbers import parse_number
from frpbeam.model.units import parse_quantity, tidy

# By the millimetre, as "M13" or "#13". Only 6 and 10 are numbers of both series.
_BY_MILLIMETRE = {round(BAR_SIZES[name].diameter): name for name in INCH_SIZES}
# Canadian names, from general knowledge: the FRP bar sold under each, and the steel bar's diameter and area.
_CANADIAN_FRP = {10: "#3", 12: "#4", 15: "#5", 20: "#6", 30: "#9"} | _BY_MILLIMETRE
CANADIAN_STEEL = {
    "10M": (11.3, 100),
    "15M": (16.0, 200),
    "20M": (19.5, 300),
    "25M": (25.2, 500),
    "30M": (29.9, 700),
    "35M": (35.7, 1000),
}
_CENTRES = re.compile(
    r"\s*(o\.?\s?c\.?|c\s?/\s?c|c\.?c\.?|ctrs?\.?|crs\.?|cts\.?|(on )?cent(re|er)s?)$", re.I
)
_COUNT = r"""\(?(?P<count>\d{1,4})
    (?P<joint>[\s-]*(?P<legs>leg(?:s|ged)?|l)\b[)\s-]* | \s*[-x×*] | [)\s]+ | (?=\D) | \s*nos?\b\.?)\s*"""
_DIAMETER_SIGN = r"(?:[øφϕ⌀∅]|ha|[tyhnrd]|dia\.?)"
_INCH_SIGN = r"""(?:"|in\b\.?|inch)"""
_INCH_FRACTION = r"(?:1/[248]|3/[48]|[57]/8|(?:[3579]|1[135])/16)(?!\d)"
_BAR = rf"""(?: (?P<size>(?:\#|no\.?)\s*\d{{1,2}} | [mg]\d{{1,2}} | \d\dm(?!m))
      | {_DIAMETER_SIGN}\s*(?P<fraction>(?:[12][\s-])?{_INCH_FRACTION})\s*(?:{_INCH_SIGN}|(?=@|c/|at\b))
      | {_DIAMETER_SIGN}\s*(?P<inches>[012](?:\.\d+)?)\s*{_INCH_SIGN}
      | {_DIAMETER_SIGN}\s*(?!(?:[12]-)?{_INCH_FRACTION}|[246]/8(?!\d))
        (?P<marked>\d{{1,2}}(?:[.,]\d)?)\s*(?:mm)?
      | (?P<plain>\d{{1,2}}(?:[.,]\d)?)\s*(?P<after>mm(?:\s*(?:dia\.?|[øφϕ⌀∅]))?|dia\.?|[øφϕ⌀∅])?
    )(?:\s*bars?)?
    (?:\s*(?:@|\bat\b|c?/|-)\s*(?P<spacing>[\d.].*))?"""
_CALLOUT = re.compile(f"(?:{_COUNT})?{_BAR}", re.I | re.X)
_LAYER = re.compile(r"(?<=\S)\s+\(?([BT][1-4])\)?$")
_WIDEST_IN_INCHES = 18  # of a spacing


class Callout(NamedTuple):
    """What one piece of text says. `size` is as typed, `spacing` may have no unit, and `layer` is as "B1"."""

    count: int | None = None  # type: ignore[assignment]
    size: str | None = None
    diameter: float | None = None
    spacing: str | None = None
    says_legs: bool = False
    layer: str = ""

    @property
    def legs(self) -> int | None:
        """Of a stirrup. Any other count is more often that of the stirrups along the beam."""
        return self.count if self.says_legs or self.count == 2 else None


class Named(NamedTuple):
    """A listed size, and what the user should be told of how it was chosen."""

    size: str
    note: str = ""


def without_centres(text: str) -> str:
    """A spacing without its "@" and its "o.c." or "c/c"."""
    return _CENTRES.sub("", tidy(text)).lstrip("@ ")


@lru_cache(maxsize=1024)
def read_callout(text: str) -> Callout | None:
    """None if the text names no bar, as a plain number or a length does not."""
    if len(text) > 60:
        return None
    layer = _LAYER.search(text)
    if layer and (callout := read_callout(text[: layer.start()])):
        return callout._replace(layer=layer[1])
    if not (match := _CALLOUT.fullmatch(without_centres(text))):
        return None
    if match["plain"] and not match["after"]:
        # 4x16 and 10@150 are bars, but 4-8, 1 1/2 and 3/4 could be anything.
        is_counted = (match["joint"] or "").strip().lower().startswith(("x", "×", "*", "no"))
        if not (is_counted or "@" in text) or parse_number(match["plain"]) < 6:
            return None
    diameter = None
    if inches := match["fraction"] or match["inches"]:
        diameter = parse_quantity(f"{inches} in", "length")
    elif millimetres := match["marked"] or match["plain"]:
        diameter = parse_number(millimetres)
    if diameter and diameter > 60:
        return None
    count = int(match["count"]) if match["count"] else None
    return Callout(count, match["size"], diameter, match["spacing"], bool(match["legs"]))


def legs_question(count: int) -> str:
    """What to ask about the leading count of a stirrup's callout."""
    return (
        f"the leading {count} may count the stirrups along the beam, or their legs; "
        'leave it out for two legs, or give the legs as in "4L-#3 @ 150 mm"'
    )


def outer_face(layer: str) -> str:
    """ "bottom" for "B1". The cover does not place an inner layer, so that is a ValueError."""
    if layer[1] != "1":
        raise ValueError(
            f"{quoted(layer)} is an inner layer, which the cover does not place; "
            f"give the depth of the bars, and leave {quoted(layer)} out"
        )
    return "bottom" if layer[0] == "B" else "top"


def is_in_eighths(size: str | None) -> bool:
    """Whether a bar is named as on drawings in inches."""
    return f"#{_number(size or '')}" in BAR_SIZES


def read_spacing(text: str, system: str, may_be_inches: bool = False) -> tuple[float, str]:
    """A spacing in mm, and the unit that it was taken to have if it names none, as in "T12 @ 150"."""
    text = without_centres(text)
    if not re.fullmatch(r"[\d.,]+", text):
        return parse_quantity(text, "length"), ""
    number = parse_number(text)
    unit = "mm" if number >= 50 else "m" if number < 1 else "in" if system == "US" else "cm"
    if 36 < number < 50:
        raise ValueError(f'the spacing {text} has no unit; write, for example, "{text} mm" or "{text} cm"')
    if unit == "cm" and may_be_inches and number <= _WIDEST_IN_INCHES:
        raise ValueError(f'the spacing {text} has no unit; write "{text} in" or "{text} cm"')
    return parse_quantity(f"{text} {unit}", "length"), unit


def _number(size: str) -> int | None:
    match = re.fullmatch(r"(?:#|no\.?)\s*(\d{1,2})", size.strip(), re.I)
    return int(match[1]) if match else None


def series_shown(sizes: Iterable[str]) -> frozenset[str]:
    """Whether these sizes are numbered in "eighths" of an inch, in "millimetres", or both ways."""
    numbers = {_number(size) for size in sizes} - {None, 6, 10}
    return frozenset("millimetres" if number in _BY_MILLIMETRE else "eighths" for number in numbers)


def size_name(value: object) -> str:
    """ "#8" for "#8", "No. 8", "#25", "M25" or "25M". A "#10" is taken in eighths of an inch."""
    text = str(value).strip().upper()
    name = text if text in KOREAN_SIZES else None
    if (number := _number(text)) is not None:
        name = f"#{number}" if f"#{number}" in BAR_SIZES else _BY_MILLIMETRE.get(number)
    elif re.fullmatch(r"M\d\d?|\d\dM", text, re.A):
        name = _CANADIAN_FRP.get(int(text.strip("M")))
    if name is None:
        raise ValueError(
            f'{quoted(value)} is not a bar size; use "#2" to "#10", "M13", "15M", "G13" or "Ø12", '
            "or give a diameter"
        )
    return name


def diameter_named(text: str) -> float | None:
    """Of one bar that is named by its diameter alone: "Ø16", "T16", "16 mm" or 16."""
    callout = read_callout(f"Ø{text}" if re.fullmatch(r"\s*\d{1,2}([.,]\d)?\s*", text) else text)
    return callout.diameter if callout and callout == Callout(diameter=callout.diameter) else None


def size_or_diameter(value: object) -> str:
    """As `size_name`, or "Ø16"."""
    if (diameter := diameter_named(str(value))) is None:
        return size_name(value)
    if diameter < 4 or (str(value).strip().isdigit() and diameter <= 10):
        raise ValueError(f'{quoted(value)} may be a number or a diameter; write it as "#5" or as "Ø16"')
    return f"Ø{diameter:g}"


def settle_size(size: str, series: frozenset[str], system: str, is_stirrup: bool) -> Named:
    """A "#10" is 9.5 mm or 32.3 mm: the file's other sizes, or its use as a stirrup, say which."""
    name, number = size_name(size), _number(size)
    if size.strip().upper().endswith("M"):
        return Named(name, f"{quoted(size)} is taken as the FRP bar sold under that name, {_described(name)}")
    if number not in (6, 10):
        return Named(name)
    small = _BY_MILLIMETRE[number]
    choices = f'write "M{number}" or "M{round(BAR_SIZES[name].diameter)}" to say which'
    as_small = f"{quoted(size)} is taken as {BAR_SIZES[small].diameter} mm, not {BAR_SIZES[name].diameter} mm"
    if is_stirrup and number == 10:
        return Named(small, f"{as_small}, which is too thick for a stirrup; {choices}")
    if len(series) == 2:
        raise ValueError(
            f"{quoted(size)} may be {BAR_SIZES[small].diameter} mm or {BAR_SIZES[name].diameter} mm, "
            f"as other sizes are numbered both ways; {choices}"
        )
    if "millimetres" in series:
        return Named(small, f"{as_small}, as the other sizes are numbered in millimetres")
    if not series and number == 10 and system == "SI":
        return Named(name, f"{quoted(size)} is taken as 32.3 mm, though a metric No. 10 is 9.5 mm; {choices}")
    return Named(name)


def beyond_doubt(name: str) -> str:
    """A name for an ASTM D7957 size that no other size in the file can change."""
    return f"M{round(BAR_SIZES[name].diameter)}" if name in ("#6", "#10") else name


def _described(name: str) -> str:
    return f"{name} of {BAR_SIZES[name].area} mm²"
