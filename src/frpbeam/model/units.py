"""Reads and shows quantities with units. Inside frpbeam all is in N, mm and MPa, and times are in days.

An argument named `kind` is a key of `KINDS`, such as "length" or "moment".
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from frpbeam.model.errors import quoted
from frpbeam.model.numbers import parse_number, significant
from frpbeam.model.unit_names import DAYS_IN, FOOT, INCH, Unit, named_unit


class Kind(NamedTuple):
    """A kind of quantity: its dimensions, its name in a message, and the units in which it is shown."""

    force: int  # the power of force
    length: int  # the power of length
    noun: str
    si: str
    us: str


KINDS = {
    "length": Kind(0, 1, "a length", "mm", "in"),
    "position": Kind(0, 1, "a length", "m", "ft"),
    "area": Kind(0, 2, "an area", "mm²", "in²"),
    "inertia": Kind(0, 4, "a second moment of area", "mm⁴", "in⁴"),
    "curvature": Kind(0, -1, "a curvature", "1/m", "1/in"),
    "force": Kind(1, 0, "a force", "kN", "kip"),
    "moment": Kind(1, 1, "a moment", "kN·m", "kip·ft"),
    "line_load": Kind(1, -1, "a force per length", "kN/m", "kip/ft"),
    "stiffness": Kind(1, -1, "a force per length", "kN/mm", "kip/in"),
    "rotational_stiffness": Kind(1, 1, "a moment per angle", "kN·m/rad", "kip·ft/rad"),
    "stress": Kind(1, -2, "a stress", "MPa", "ksi"),
    "modulus": Kind(1, -2, "a stress", "GPa", "ksi"),
    "pressure": Kind(1, -2, "a force per area", "kPa", "psf"),
    "unit_weight": Kind(1, -3, "a weight per volume", "kN/m³", "pcf"),
    "rigidity_deflection": Kind(1, 3, "a rigidity times a deflection", "kN·m³", "kip·in³"),
    "ratio": Kind(0, 0, "a pure number", "", ""),
    "angle": Kind(0, 0, "an angle", "°", "°"),
    "age": Kind(0, 0, "a time", "days", "days"),
    "duration": Kind(0, 0, "a time", "years", "years"),
}
_TIMES = ("age", "duration")

_FACTOR = re.compile(r"([^\W\d]+|[%‰])(?:\^?(-?\d))?(?:[\s.*·⋅•×-]+|$)")
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ ']\d{3}(?!\d))*(?:[eE][+-]?\d+)?)\s*(.*)")
_FEET_AND_INCHES = re.compile(
    r"""(?:(?P<feet>\d+)\s*(?:'|ft\.?|feet)[\s-]*)?
    (?:(?P<inches>\d+(?:\.\d+)?)(?![\d/])[\s-]*)?
    (?:(?P<over>\d+)/(?P<under>[1-9]\d*)\s*)?
    (?P<mark>"|in\.?|inch|inches)?""",
    re.I | re.X | re.A,
)
_FRACTION_OF_FEET = re.compile(r"(\d+)[\s-]+(\d+)/([1-9]\d*)\s*(?:'|ft\.?|feet)", re.I | re.A)
_TYPOGRAPHY = {0x2019: "'", 0x2032: "'", 0xB4: "'", 0x2033: '"', 0x201D: '"', 0x2212: "-", 0x2013: "-"}
_US_UNIT = re.compile(r"""['"]|\b(in|inch\w*|ft|feet|[pkm]si|[pk][slc]f|kips?|k|lb[fs]?)(\b|\d|²)""", re.I)


def tidy(text: str) -> str:
    """Return text with plain quotes, dashes, powers and fractions: 1½″ becomes 1 1/2" in plain marks."""
    if not text.isascii():
        # Unicode's plain forms would run 1½ into 11/2, and 10³ into 103.
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞]|[¹²³⁴-⁹⁰]+[/⁄])", " ", text)
        text = re.sub(r"(?<=\d)(?=[¹²³⁴-⁹⁰])", "^", text)
        text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).replace("⁄", "/")
    return text.replace("''", '"').replace("**", "^").strip()


def system_of(unit: str) -> str:
    """Return "US" if the text has a unit of inches, feet or pounds, and else "SI"."""
    return "US" if _US_UNIT.search(tidy(unit)) else "SI"


@lru_cache(maxsize=512)
def unit_size(unit: str, kind: str) -> float:
    """Return the size of one `unit` in N, mm and MPa, or in days: 1000 for "kN".

    `kind` is a key of `KINDS`, such as "force" or "moment". Raises ValueError if the unit is unknown, or does
    not measure that kind of quantity.
    """
    expected = KINDS[kind]
    if kind in _TIMES:
        days = DAYS_IN.get(unit.strip().lower())
        if days is None:
            raise ValueError(f"{quoted(unit)} does not measure a time; use days, months or years")
        return days
    if unit in ("", "°") and not (expected.force or expected.length):
        return 1.0
    size, force, length = 1.0, 0, 0
    for factor, power in _factors_of(unit):
        size *= factor.size**power
        force += factor.force * power
        length += factor.length * power
    if (force, length) != (expected.force, expected.length):
        raise ValueError(f"{quoted(unit)} does not measure {expected.noun}")
    return size


def _factors_of(unit: str) -> Iterator[tuple[Unit, int]]:
    """Yield each named unit in a compound unit, with its power: kN with 1 and m with -2, for "kN/m2"."""
    text = _plainly_spelled(unit)
    sign = 1
    for part in map(str.strip, text.split("/")):
        position = 0
        while part != "1" and (position < len(part) or not part):
            if len(text) > 60 or not (match := _FACTOR.match(part, position)):
                raise ValueError(f"{quoted(unit)} is not a unit that frpbeam knows")
            yield named_unit(match[1]), int(match[2] or 1) * sign
            position = match.end()
        sign = -1  # every part after a slash divides


def _plainly_spelled(unit: str) -> str:
    """Return a unit without foot and inch marks, "sq", "per", or the "run" of "kN/m run"."""
    text = tidy(unit)
    text = {"'": "ft", '"': "in"}.get(text, text)
    text = re.sub(r"(?i)\bsq\.? ?(\w+)", r"\g<1>2", text).replace(" per ", "/")
    text = re.sub(r"\s*\^\s*", "^", text).replace("/m'", "/m")
    return re.sub(r"(?i)(/\s*[a-z]+)[ .-]run$", r"\1", text)


@lru_cache(maxsize=512)
def measures(unit: str, kind: str) -> bool:
    """Say whether a unit is known and measures this kind of quantity, as "kN" measures "force"."""
    try:
        return unit_size(unit, kind) > 0
    except ValueError:
        return False


def split_quantity(text: str) -> tuple[str, str] | None:
    """Return the number and the unit of a typed quantity, both as text: ("35", "MPa") for "35 MPa".

    The unit is empty for a bare number. Returns None if the text opens with no number, or is longer than 80
    characters.
    """
    if len(text) > 80:
        return None
    if match := _NUMBER_THEN_UNIT.fullmatch(tidy(text)):
        return match[1], match[2]
    return None


def feet_and_inches(text: str) -> float | None:
    """Return the length in mm of text such as 18'-6", 10'-6, 19 1/2 ft or 1 1/2 in; else None."""
    if len(text) >= 40:
        return None
    text = tidy(text)
    if match := _FRACTION_OF_FEET.fullmatch(text):
        return (int(match[1]) + int(match[2]) / int(match[3])) * FOOT
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match or not (match["feet"] or match["over"]):
        return None
    feet, inches, over, under = (float(match[name] or 0) for name in ("feet", "inches", "over", "under"))
    is_few_inches = inches < 12 and len((match["inches"] or "").split(".")[0]) < 3  # 1'000 is a thousand
    if not (match["mark"] or (match["feet"] and is_few_inches)):
        return None
    return feet * FOOT + (inches + over / (under or 1)) * INCH


def parse_quantity(value: object, kind: str, mark: str | None = None) -> float:
    """Return a quantity such as "35 MPa" or 20'-6" as a number in N, mm and MPa.

    `kind` is a key of `KINDS`, such as "stress" or "length"; a time is returned in days. `mark` is the
    decimal mark, "." or ",", if that is known. A ValueError says how to mend text that cannot be read.
    """
    return _parse_text(str(value)[:200], kind, mark)


@lru_cache(maxsize=1024)
def _parse_text(text: str, kind: str, mark: str | None) -> float:
    expected = KINDS[kind]
    if (expected.force, expected.length) == (0, 1) and (length := feet_and_inches(text)) is not None:
        return length
    parts = split_quantity(text)
    if parts is None:
        raise ValueError(f"{quoted(text)} is not a finite number with a unit, such as {expected.si or '%'}")
    number, unit = parts
    if not unit and expected.si:
        one, other = expected.si, expected.us
        if kind in _TIMES:
            one, other = "days", "years"
        raise ValueError(f'{number} has no unit; write, for example, "{number} {one}" or "{number} {other}"')
    try:
        size = unit_size(unit, kind)
    except ValueError as error:
        message = str(error)
        has_advice = ";" in message
        if expected.si and not has_advice:
            message += f"; use, for example, {expected.si} or {expected.us}"
        raise ValueError(message) from None
    return parse_number(number, mark) * size


class Units(NamedTuple):
    """The system, "SI" or "US", in which values in N, mm and MPa are shown."""

    system: str

    def label(self, kind: str) -> str:
        """Return the name of the SI or US unit in which results of one kind are shown, such as "kN·m".

        `kind` is a key of `KINDS`, such as "moment". The name is empty for "ratio".
        """
        return KINDS[kind].si if self.system == "SI" else KINDS[kind].us

    def value(self, value: Any, kind: str) -> Any:
        """Convert a number or an array from N, mm and MPa to the SI or US unit in which results are shown.

        `kind` is a key of `KINDS`, such as "force": in SI units, a force of 12500 becomes 12.5 (kN).
        """
        return value / unit_size(self.label(kind), kind)

    def number(self, value: float | None, kind: str, digits: int = 4) -> str:
        """Return a value in N, mm and MPa as text in the user's units, without the unit's name.

        `kind` is a key of `KINDS`, and `digits` counts significant figures. In SI units, a "force" of 12500
        gives "12.5". None gives "-".
        """
        if value is None:
            return "-"
        return significant(self.value(value, kind), digits)

    def text(self, value: float | None, kind: str, digits: int = 4) -> str:
        """Return a value in N, mm and MPa as text in the user's units, with the unit's name.

        `kind` is a key of `KINDS`, and `digits` counts significant figures. In SI units, a "force" of 12500
        gives "12.5 kN". None gives "-".
        """
        if value is None:
            return "-"
        return f"{self.number(value, kind, digits)} {self.label(kind)}".strip()

    def rounded(self, length: float, to_whole: Callable[[float], int]) -> str:
        """Return a length in mm as text with its unit, in steps of 5 mm, or of a quarter inch in US units.

        `to_whole` is `math.ceil` to round up, or `math.floor` to round down.
        """
        step = INCH / 4 if self.system == "US" else 5.0
        return self.text(to_whole(round(length / step, 6)) * step, "length")

    def heading(self, name: str, kind: str) -> str:
        """Return the heading of a column or an axis, with any unit in brackets: "Moment (kN·m)".

        `name` is the text before the brackets. `kind` is a key of `KINDS`, such as "moment".
        """
        if label := self.label(kind):
            return f"{name} ({label})"
        return name
