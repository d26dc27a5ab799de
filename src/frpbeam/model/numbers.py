"""Reads numbers as people type them, and prints them.

A decimal mark is "." or ",". A number such as 1,200 is ambiguous, as each mark gives it a different value.
"""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from frpbeam.model.errors import quoted

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GAP = re.compile(r"(?<=\d)[ '\u2019\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
_GROUPED = {  # a number with separators of thousands, by its decimal mark
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?", re.ASCII),
}


def with_decimal_mark(text: str, mark: str) -> float | None:
    """Return the number in some text, read with `mark` ("." or ",") as its decimal mark.

    The other mark may separate thousands. Returns None if the text is not a finite number when read so.
    """
    text = _GAP.sub("", text.strip().replace("\u2212", "-"))
    thousands_mark = _OTHER_MARK[mark]
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(thousands_mark, "")
    if thousands_mark in text:
        return None
    text = text.replace(",", ".")
    if _PLAIN.fullmatch(text) and math.isfinite(float(text)):
        return float(text)
    return None


class TwoReadings(ValueError):
    """The error for a number such as 1,200, when nothing shows whether it means 1200 or 1.2."""


class Settled(NamedTuple):
    """The value that was chosen for an ambiguous number, and why."""

    value: float
    reason: str = ""  # empty unless the user should be told how the number was read


def readings_of(text: str) -> dict[str, float]:
    """Return the values that a typed number may have, keyed by the decimal mark that gives each.

    "1,200" gives {".": 1200.0, ",": 1.2}. A mark with which the text is no number is left out.
    """
    readings = {}
    for mark in ".,":
        value = with_decimal_mark(text, mark)
        if value is not None:
            readings[mark] = value
    return readings


def mark_shown(text: str) -> str | None:
    """Return the only decimal mark with which a typed number can be read: "." for 0.75, or "," for 6,0.

    Returns None if both marks can read it, as with 12 or 1,200, or if neither can.
    """
    readings = readings_of(text)
    return next(iter(readings)) if len(readings) == 1 else None


def is_plainly_grouped(text: str, is_sensible: Callable[[float], bool]) -> bool:
    """Say whether a number such as 2.500 or 4,000 is plausible only if its separator marks thousands.

    `is_sensible` says whether a value is plausible. It must refuse 2.5 and accept 2500.
    """
    readings = sorted(set(readings_of(text).values()), key=abs)
    return list(map(is_sensible, readings)) == [False, True]


def separator_of(text: str) -> str:
    """Return the separator in an ambiguous number such as 1.200: "." if the text has one, and else ","."""
    return "." if "." in text else ","


def settle_number(
    text: str, is_sensible: Callable[[float], bool], mark: str | None, is_among_thousands: bool = False
) -> Settled:
    """Return the value to take for an ambiguous number such as 1,200 or 2.500, and any reason to report.

    That is the only value that `is_sensible` finds plausible, or else the value under `mark`. That is the
    decimal mark of the file's other numbers ("." or ","), or None if it is unknown. `is_among_thousands` says
    that other values in the same unit plainly have separators of thousands; the larger value is then taken if
    both are plausible. Raises `TwoReadings` if nothing decides.
    """
    readings = readings_of(text)
    sensible = [each for each, value in readings.items() if is_sensible(value)]  # decimal marks
    if is_among_thousands and len(sensible) == 2:
        return Settled(max(readings.values(), key=abs), "other values in that unit are written in thousands")
    if "." in text and mark == "." and sensible != [","]:
        return Settled(readings["."])
    if len(sensible) == 1:
        (chosen,) = sensible
        absurd = readings[_OTHER_MARK[chosen]]
        is_expected = chosen == (mark or ".") and (chosen == "." or "," in text)
        if is_expected:
            return Settled(readings[chosen])
        return Settled(readings[chosen], f"{absurd:g} is not plausible")
    if mark is None:
        raise TwoReadings(f"{quoted(text)} may mean {readings['.']:g} or {readings[',']:g}")
    return Settled(readings[mark], f"other values have a decimal {_MARK_NAMES[mark]}")


def parse_number(text: str, mark: str | None = None) -> float:
    """Return the number in some text, or raise ValueError. `mark` is the decimal mark, if that is known.

    With no known mark, "1.067" has a decimal point, and "1,067" is refused as ambiguous.
    """
    point = with_decimal_mark(text, ".")
    if point is not None and mark != "," and "," not in text:
        return point
    comma = with_decimal_mark(text, ",")
    if mark is None and point is not None and comma is not None and point != comma:
        raise TwoReadings(f"{quoted(text)} may mean {point:g} or {comma:g}; write one of those")
    value = point
    if mark == "," or (mark is None and point is None):
        value = comma
    if value is None:
        raise ValueError(f"{quoted(text)} is not a finite number")
    return value


def written_out(value: float, unit: str) -> str:
    """Return a number and its unit as text that can be read in only one way.

    Three decimals could be taken for thousands, so they get a fourth: 1.125 becomes "1.1250".
    """
    text = f"{value:.12g}"
    decimals = text.partition(".")[2]
    if len(decimals) == 3:
        text += "0"
    return f"{text} {unit}"


def significant(value: float, digits: int = 4) -> str:
    """Return a value as text to so many significant figures, with no trailing zeros after the point.

    A value from 0.0001 to under a million keeps all its whole digits. Any other gets an exponent.
    """
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    if not 1e-4 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    return text
