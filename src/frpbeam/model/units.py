"""Units, at the edges only. Inside frpbeam everything is in N, mm and MPa, and times are in days."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from frpbeam.model.errors import quoted
from frpbeam.model.numbers import parse_number, significant
from frpbeam.model.unit_names import DAYS_IN, FOOT, INCH, named_unit


class Kind(NamedTuple):
    force: int
    length: int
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
    """With plain quotes, dashes and fractions: 1½″ becomes 1 1/2"."""
    if not text.isascii():
        # Unicode's plain forms would run 1½ into 11/2, and 10³ into 103.
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞]|[¹²³⁴-⁹⁰]+[/⁄])", " ", text)
        text = re.sub(r"(?<=\d)(?=[¹²³⁴-⁹⁰])", "^", text)
        text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).replace("⁄", "/")
    return text.replace("''", '"').replace("**", "^").strip()


def system_of(unit: str) -> str:
    """ "US" for a unit of inches or pounds, and else "SI"."""
    return "US" if _US_UNIT.search(tidy(unit)) else "SI"


@lru_cache(maxsize=512)
def unit_size(unit: str, kind: str) -> float:
    """How many N, mm or MPa make one `unit`; a ValueError if it does not measure `kind`."""
    wanted = KINDS[kind]
    if kind in _TIMES:
        if (days := DAYS_IN.get(unit.strip().lower())) is None:
            raise ValueError(f"{quoted(unit)} does not measure a time; use days, months or years")
        return days
    if unit in ("", "°") and not (wanted.force or wanted.length):
        return 1.0
    text = {"'": "ft", '"': "in"}.get(tidy(unit), tidy(unit))
    text = re.sub(r"(?i)\bsq\.? ?(\w+)", r"\g<1>2", text).replace(" per ", "/")
    text = re.sub(r"\s*\^\s*", "^", text).replace("/m'", "/m")
    text = re.sub(r"(?i)(/\s*[a-z]+)[ .-]run$", r"\1", text)
    size, force, length = 1.0, 0, 0
    for index, part in enumerate(part.strip() for part in text.split("/")):
        position = 0
        while part != "1" and (position < len(part) or not part):
            if len(text) > 60 or not (match := _FACTOR.match(part, position)):
                raise ValueError(f"{quoted(unit)} is not a unit that frpbeam knows")
            factor = named_unit(match[1])
            power = int(match[2] or 1) * (-1 if index else 1)
            size *= factor.size**power
            force += factor.force * power
            length += factor.length * power
            position = match.end()
    if (force, length) != (wanted.force, wanted.length):
        raise ValueError(f"{quoted(unit)} does not measure {wanted.noun}")
    return size


@lru_cache(maxsize=512)
def measures(unit: str, kind: str) -> bool:
    """Whether `unit` is one of `kind`."""
    try:
        return unit_size(unit, kind) > 0
    except ValueError:
        return False


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit of "35 MPa"."""
    match = _NUMBER_THEN_UNIT.fullmatch(tidy(text)) if len(text) <= 80 else None
    return (match[1], match[2]) if match else None


def feet_and_inches(text: str) -> float | None:
    """18'-6", 10'-6, 19 1/2 ft or 1 1/2 in, in mm; None if the text is not of that form."""
    text = tidy(text) if len(text) < 40 else ""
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
    """Read "35 MPa" or 20'-6" into N, mm and MPa. The ValueError says how to mend it."""
    return _read(str(value)[:200], kind, mark)


@lru_cache(maxsize=1024)
def _read(text: str, kind: str, mark: str | None) -> float:
    wanted = KINDS[kind]
    if (wanted.force, wanted.length) == (0, 1) and (length := feet_and_inches(text)) is not None:
        return length
    parts = split_quantity(text)
    if parts is None:
        raise ValueError(f"{quoted(text)} is not a finite number with a unit, such as {wanted.si or '%'}")
    number, unit = parts
    if not unit and wanted.si:
        one, other = ("days", "years") if kind in _TIMES else (wanted.si, wanted.us)
        raise ValueError(f'{number} has no unit; write, for example, "{number} {one}" or "{number} {other}"')
    try:
        size = unit_size(unit, kind)
    except ValueError as error:
        has_advice = ";" in str(error) or not wanted.si
        hint = "" if has_advice else f"; use, for example, {wanted.si} or {wanted.us}"
        raise ValueError(f"{error}{hint}") from None
    return parse_number(number, mark) * size


class Units(NamedTuple):
    """Shows values in one system, "SI" or "US"."""

    system: str

    def label(self, kind: str) -> str:
        return KINDS[kind].si if self.system == "SI" else KINDS[kind].us

    def value(self, value: Any, kind: str) -> Any:
        return value / unit_size(self.label(kind), kind)

    def number(self, value: float | None, kind: str, digits: int = 4) -> str:
        return "-" if value is None else significant(self.value(value, kind), digits)

    def text(self, value: float | None, kind: str, digits: int = 4) -> str:
        return "-" if value is None else f"{self.number(value, kind, digits)} {self.label(kind)}".strip()

    def rounded(self, length: float, way: Callable[[float], int]) -> str:
        """As a drawing would give it: up or down to 5 mm, or to a quarter of an inch."""
        step = INCH / 4 if self.system == "US" else 5.0
        return self.text(way(round(length / step, 6)) * step, "length")

    def heading(self, name: str, kind: str) -> str:
        return f"{name} ({self.label(kind)})" if self.label(kind) else name
