"""Numbers as people type them, and as we print them."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from frpbeam.model.errors import quoted

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GAP = re.compile(r"(?<=\d)[ '\u2019\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?", re.ASCII),
}


def with_decimal_mark(text: str, mark: str) -> float | None:
    """The number, if `text` is one where `mark` is the decimal mark."""
    text = _GAP.sub("", text.strip().replace("\u2212", "-"))
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    if other in text or not _PLAIN.fullmatch(text := text.replace(",", ".")):
        return None
    return value if math.isfinite(value := float(text)) else None


class TwoReadings(ValueError):
    """A number such as 1,200 that nothing settles."""


class Settled(NamedTuple):
    """`reason` is empty unless the user should be told how the number was read."""

    value: float
    reason: str = ""


def readings_of(text: str) -> dict[str, float]:
    """The number under each decimal mark that can read it."""
    return {mark: value for mark in ".," if (value := with_decimal_mark(text, mark)) is not None}


def mark_shown(text: str) -> str | None:
    """The decimal mark that a number such as 0.75 or 6,0 proves."""
    readings = readings_of(text)
    return next(iter(readings)) if len(readings) == 1 else None


def is_plainly_grouped(text: str, is_sensible: Callable[[float], bool]) -> bool:
    """Whether 2.500 or 4,000 makes sense only in thousands."""
    readings = sorted(set(readings_of(text).values()), key=abs)
    return list(map(is_sensible, readings)) == [False, True]


def separator_of(text: str) -> str:
    """The point or the comma of a number that has two readings."""
    return "." if "." in text else ","


def settle_number(
    text: str, is_sensible: Callable[[float], bool], mark: str | None, is_among_thousands: bool = False
) -> Settled:
    """Choose a reading of 1,200 or 2.500: the only sensible one, else as the file's other numbers are."""
    readings = readings_of(text)
    sensible = [each for each, value in readings.items() if is_sensible(value)]
    if is_among_thousands and len(sensible) == 2:
        return Settled(max(readings.values(), key=abs), "other values in that unit are written in thousands")
    if "." in text and mark == "." and sensible != [","]:
        return Settled(readings["."])
    if len(sensible) == 1:
        absurd = readings["," if sensible == ["."] else "."]
        is_expected = sensible[0] == (mark or ".") and (sensible[0] == "." or "," in text)
        return Settled(readings[sensible[0]], "" if is_expected else f"{absurd:g} is not plausible")
    if mark is None:
        raise TwoReadings(f"{quoted(text)} may mean {readings['.']:g} or {readings[',']:g}")
    return Settled(readings[mark], f"other values have a decimal {'point' if mark == '.' else 'comma'}")


def parse_number(text: str, mark: str | None = None) -> float:
    """Read a number. With no known decimal mark, "1.067" has a point and "1,067" is refused."""
    point = with_decimal_mark(text, ".")
    if point is not None and mark != "," and "," not in text:
        return point
    comma = with_decimal_mark(text, ",")
    if mark is None and point is not None and comma is not None and point != comma:
        raise TwoReadings(f"{quoted(text)} may mean {point:g} or {comma:g}; write one of those")
    value = comma if mark == "," or (mark is None and point is None) else point
    if value is None:
        raise ValueError(f"{quoted(text)} is not a finite number")
    return value


def written_out(value: float, unit: str) -> str:
    """A quantity that has one reading: never with three decimals, which could be taken for thousands."""
    text = f"{value:.12g}"
    return f"{text}{'0' * (len(text.partition('.')[2]) == 3)} {unit}"


def significant(value: float, digits: int = 4) -> str:
    """`value` to so many figures, with an exponent only if it is very large or very small."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    if not 1e-4 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
