"""Reads callouts, which name bars as drawings do: 4-#8, #5 @ 12" o.c., 4Ø25, 3T12, 15M or Ø3/8".

American bars are numbered in two series: in eighths of an inch (#4), and in millimetres (#13).
"""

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
_WIDEST_IN_INCHES = 18  # a larger spacing with no unit is not thought to be in inches


class Callout(NamedTuple):
    """What one callout says of some bars. A part that it leaves out is None."""

    count: int | None = None  # type: ignore[assignment]
    size: str | None = None  # as typed, such as "#8"
    diameter: float | None = None  # mm
    spacing: str | None = None  # as typed, and perhaps with no unit
    says_legs: bool = False  # whether the count is marked as legs, as in "4L"
    layer: str = ""  # such as "B1" or "T2"

    @property
    def legs(self) -> int | None:
        """The number of stirrup legs that a callout such as "4L-#3 @ 150" gives, or None if it is in doubt.

        The leading count is taken as legs if it is marked so, as in "4L", or is 2. Any other count is more
        often that of the stirrups along the beam. A callout with no count gives None too.
        """
        return self.count if self.says_legs or self.count == 2 else None


class SettledSize(NamedTuple):
    """A listed size, and what the user should be told of how it was chosen."""

    size: str
    note: str = ""


def without_centres(text: str) -> str:
    """Return a typed bar spacing without its "@" and its "o.c." or "c/c": "150 mm" for "@ 150 mm c/c"."""
    return _CENTRES.sub("", tidy(text)).lstrip("@ ")


@lru_cache(maxsize=1024)
def read_callout(text: str) -> Callout | None:
    """Return the count, size and spacing of bars in a drawing's callout, such as "4-#8" or "T12-150 B1".

    Whatever the callout leaves out is None in the result. Returns None if the text names no bar, as with a
    plain number.
    """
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
    diameter = _diameter_in(match)
    if diameter and diameter > 60:
        return None
    count = int(match["count"]) if match["count"] else None
    return Callout(count, match["size"], diameter, match["spacing"], bool(match["legs"]))


def _diameter_in(callout: re.Match[str]) -> float | None:
    """Return the diameter in mm that a matched callout gives, or None if it gives a size."""
    if inches := callout["fraction"] or callout["inches"]:
        return parse_quantity(f"{inches} in", "length")
    if millimetres := callout["marked"] or callout["plain"]:
        return parse_number(millimetres)
    return None


def legs_question(count: int) -> str:
    """Return the error message for a stirrup callout such as "10-#3", whose count may not be its legs.

    `count` is that leading number, which may instead count the stirrups along the beam.
    """
    return (
        f"the leading {count} may count the stirrups along the beam, or their legs; "
        'leave it out for two legs, or give the legs as in "4L-#3 @ 150 mm"'
    )


def outer_face(layer: str) -> str:
    """Return "bottom" for the layer "B1", and "top" for "T1".

    An inner layer, such as "B2", raises ValueError, as the cover does not give its depth.
    """
    if layer[1] != "1":
        raise ValueError(
            f"{quoted(layer)} is an inner layer, which the cover does not place; "
            f"give the depth of the bars, and leave {quoted(layer)} out"
        )
    return "bottom" if layer[0] == "B" else "top"


def is_in_eighths(size: str | None) -> bool:
    """Say whether a size is numbered in eighths of an inch, from #2 to #10."""
    return f"#{_size_number(size or '')}" in BAR_SIZES


def read_spacing(text: str, system: str, may_be_inches: bool = False) -> tuple[float, str]:
    """Return a typed bar spacing in mm, and the unit that was assumed for it, or "" if it names its own.

    A bare number, as in "T12 @ 150", is in mm from 50 up and in m below 1. Between those it is in inches if
    `system` is "US", and in cm if it is "SI". ValueError is raised for a bare number between 36 and 50. It is
    also raised for one of up to 18 that would be taken in cm, if `may_be_inches` says that inches are as
    likely.
    """
    text = without_centres(text)
    if not re.fullmatch(r"[\d.,]+", text):
        return parse_quantity(text, "length"), ""
    number = parse_number(text)
    if number >= 50:
        unit = "mm"
    elif number < 1:
        unit = "m"
    elif system == "US":
        unit = "in"
    else:
        unit = "cm"
    if 36 < number < 50:
        raise ValueError(f'the spacing {text} has no unit; write, for example, "{text} mm" or "{text} cm"')
    if unit == "cm" and may_be_inches and number <= _WIDEST_IN_INCHES:
        raise ValueError(f'the spacing {text} has no unit; write "{text} in" or "{text} cm"')
    return parse_quantity(f"{text} {unit}", "length"), unit


def _size_number(size: str) -> int | None:
    """Return the number of a size such as "#8" or "No. 8", or None if it is not written so."""
    if match := re.fullmatch(r"(?:#|no\.?)\s*(\d{1,2})", size.strip(), re.I):
        return int(match[1])
    return None


def series_shown(sizes: Iterable[str]) -> frozenset[str]:
    """Return the ways in which some American bar sizes are numbered: "eighths", "millimetres", both or none.

    "#4" is numbered in eighths of an inch, and "#13" in millimetres. #6 and #10 exist in both series, and so
    prove neither.
    """
    numbers = {_size_number(size) for size in sizes} - {None, 6, 10}
    return frozenset("millimetres" if number in _BY_MILLIMETRE else "eighths" for number in numbers)


def size_name(value: object) -> str:
    """Return the catalogue's name for a typed bar size: "#8" for "No. 8", "#25", "M25" or "25M".

    "#6" and "#10" are taken in eighths of an inch. An unknown size raises ValueError.
    """
    text = str(value).strip().upper()
    name = text if text in KOREAN_SIZES else None
    if (number := _size_number(text)) is not None:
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
    """Return the diameter in mm of text that gives only a diameter, as "Ø16", "T16", "16 mm" or "16" do.

    Returns None for any other text, such as a size ("#5") or a callout with a count or a spacing.
    """
    if re.fullmatch(r"\s*\d{1,2}([.,]\d)?\s*", text):
        text = f"Ø{text}"
    callout = read_callout(text)
    if callout and callout == Callout(diameter=callout.diameter):
        return callout.diameter
    return None


def size_or_diameter(value: object) -> str:
    """Return a typed bar size in standard form: a catalogue name such as "#5", or a diameter such as "Ø16".

    Raises ValueError for an unknown size, and for a small number such as 8 that may be either.
    """
    if (diameter := diameter_named(str(value))) is None:
        return size_name(value)
    if diameter < 4 or (str(value).strip().isdigit() and diameter <= 10):
        raise ValueError(f'{quoted(value)} may be a number or a diameter; write it as "#5" or as "Ø16"')
    return f"Ø{diameter:g}"


def settle_size(size: str, series: frozenset[str], system: str, is_stirrup: bool) -> SettledSize:
    """Return the catalogue's size for a typed bar size, with any note to the user on how it was read.

    A "#10" is 9.5 mm or 32.3 mm, and a "#6" is 6.4 mm or 19.1 mm. `series` says which, from how the file's
    other sizes are numbered: it holds "millimetres", "eighths" (of an inch), both or neither. Both raises
    ValueError, and neither means eighths. A #10 stirrup is always the small bar. `system` is "SI" or "US",
    and only decides whether a #10 gets a note.
    """
    name, number = size_name(size), _size_number(size)
    if size.strip().upper().endswith("M"):
        return SettledSize(
            name, f"{quoted(size)} is taken as the FRP bar sold under that name, {_described(name)}"
        )
    if number not in (6, 10):
        return SettledSize(name)
    small = _BY_MILLIMETRE[number]
    choices = f'write "M{number}" or "M{round(BAR_SIZES[name].diameter)}" to say which'
    as_small = f"{quoted(size)} is taken as {BAR_SIZES[small].diameter} mm, not {BAR_SIZES[name].diameter} mm"
    if is_stirrup and number == 10:
        return SettledSize(small, f"{as_small}, which is too thick for a stirrup; {choices}")
    if len(series) == 2:
        raise ValueError(
            f"{quoted(size)} may be {BAR_SIZES[small].diameter} mm or {BAR_SIZES[name].diameter} mm, "
            f"as other sizes are numbered both ways; {choices}"
        )
    if "millimetres" in series:
        return SettledSize(small, f"{as_small}, as the other sizes are numbered in millimetres")
    if not series and number == 10 and system == "SI":
        return SettledSize(
            name, f"{quoted(size)} is taken as 32.3 mm, though a metric No. 10 is 9.5 mm; {choices}"
        )
    return SettledSize(name)


def unambiguous_size(name: str) -> str:
    """Return a name for a catalogue bar size that has one meaning: "M19" for "#6", and "M32" for "#10".

    Those two numbers also name smaller bars, numbered in millimetres. Any other name is returned unchanged.
    """
    return f"M{round(BAR_SIZES[name].diameter)}" if name in ("#6", "#10") else name


def _described(name: str) -> str:
    """Return a listed size with its area, for a message."""
    return f"{name} of {BAR_SIZES[name].area} mm²"
