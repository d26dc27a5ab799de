"""Units, at the edges only. Inside frpbeam everything is in N, mm and MPa.

Loading Pint takes longer than a whole code check, so the units of everyday practice are in a
table (which also makes them blind to letter case), and Pint reads any other name.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .errors import quoted
from .numbers import parse_number, significant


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
    "stress": Kind(1, -2, "a stress", "MPa", "ksi"),
    "modulus": Kind(1, -2, "a stress", "GPa", "ksi"),
    "pressure": Kind(1, -2, "a force per area", "kPa", "psf"),
    "unit_weight": Kind(1, -3, "a weight per volume", "kN/m³", "pcf"),
    "rigidity_deflection": Kind(1, 3, "a rigidity times a deflection", "kN·m³", "kip·in³"),
    "ratio": Kind(0, 0, "a pure number", "", ""),
    "angle": Kind(0, 0, "an angle", "°", "°"),
}

INCH, POUND = 25.4, 4.4482216152605
FOOT = 12 * INCH
_LENGTHS = {
    "mm": 1.0,
    "cm": 10.0,
    "m": 1e3,
    "in": INCH,
    "inch": INCH,
    "inches": INCH,
    "ft": FOOT,
    "feet": FOOT,
}
_FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lb": POUND, "lbs": POUND, "lbf": POUND}
_FORCES |= dict.fromkeys(("kip", "kips", "k"), 1e3 * POUND)
_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "psf": POUND / FOOT**2}
_STRESSES |= {"ksf": 1e3 * POUND / FOOT**2} | {
    name: scale * POUND / INCH**2 for name, scale in (("psi", 1), ("ksi", 1e3), ("msi", 1e6))
}
_COMMON: dict[str, tuple[float, int, int]] = {
    **{f + n: (_FORCES[f] * _LENGTHS[n], 1, 1) for f in _FORCES for n in ("mm", "cm", "m", "in", "ft")},
    **{name: (size, 0, 1) for name, size in _LENGTHS.items()},
    **{name: (size, 1, 0) for name, size in _FORCES.items()},
    **{name: (size, 1, -2) for name, size in _STRESSES.items()},
    "plf": (POUND / FOOT, 1, -1),
    "klf": (1e3 * POUND / FOOT, 1, -1),
    "pcf": (POUND / FOOT**3, 1, -3),
    "%": (0.01, 0, 0),
    "percent": (0.01, 0, 0),
    "‰": (0.001, 0, 0),
    "fraction": (1.0, 0, 0),
    "1": (1.0, 0, 0),
}
_FACTOR = re.compile(r"([^\W\d]+|[%‰1])(?:\^?(-?\d))?(?:[\s.*·⋅•×-]+|$)")
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ ']\d{3}(?!\d))*(?:[eE][+-]?\d+)?)\s*(.*)")
_FEET_AND_INCHES = re.compile(
    r"(?:(\d+)\s*(?:'|ft)[\s-]*)?(?:(\d+(?:\.\d+)?)(?![\d/])[\s-]*)?(?:(\d+)/([1-9]\d*)\s*)?(?:\"|in)", re.I
)


@cache
def _pint() -> Any:
    import pint

    return pint.UnitRegistry()


def _named_unit(name: str) -> tuple[float, int, int]:
    if name.lower() in _COMMON:
        return _COMMON[name.lower()]
    if name.lower().rstrip("s") in ("t", "ton", "tonne", "kg", "tf"):
        raise ValueError(f"{quoted(name)} is a mass, or differs by country; use kN, kgf, lbf or kip")
    try:
        base = _pint().Quantity(1.0, name).to_base_units()
    except Exception:  # Pint raises many kinds for a name it cannot read
        raise ValueError(f"{quoted(name)} is not a unit that frpbeam knows") from None
    powers = dict(base.dimensionality)
    force, length, time = (powers.pop(f"[{d}]", 0) for d in ("mass", "length", "time"))
    if powers or time != -2 * force or not (force or length):
        raise ValueError(f"{quoted(name)} is not a unit of force, length or stress")
    return base.magnitude * 1e3 ** (length - force), force, length - force


def _tidy(text: str) -> str:
    text = text.translate({0x2019: "'", 0x2032: "'", 0x2033: '"', 0x201D: '"'})
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("**", "^").strip()


@lru_cache(maxsize=512)
def unit_size(unit: str, kind: str) -> float:
    """How many N, mm or MPa make one `unit`; a ValueError if it does not measure `kind`."""
    wanted = KINDS[kind]
    if unit in ("", "°") and not (wanted.force or wanted.length):
        return 1.0
    text = {"'": "ft", '"': "in"}.get(_tidy(unit), _tidy(unit))
    size, force, length = 1.0, 0, 0
    for index, part in enumerate(re.sub(r"(?i)\bsq\.? ?(\w+)", r"\g<1>2", text).split("/")):
        part, position = part.strip(), 0
        while position < len(part) or not part:
            if len(text) > 40 or not (match := _FACTOR.match(part, position)):
                raise ValueError(f"{quoted(unit)} is not a unit that frpbeam knows")
            factor, f, n = _named_unit(match[1])
            power = int(match[2] or 1) * (-1 if index else 1)
            size = size * factor**power
            force = force + f * power
            length = length + n * power
            position = match.end()
    if (force, length) != (wanted.force, wanted.length):
        raise ValueError(f"{quoted(unit)} does not measure {wanted.noun}")
    return size


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit of "35 MPa"."""
    match = _NUMBER_THEN_UNIT.fullmatch(_tidy(text)) if len(text) <= 80 else None
    return (match[1], match[2]) if match else None


def parse_quantity(value: object, kind: str, mark: str | None = None) -> float:
    """Read "35 MPa" or 20'-6" into N, mm and MPa. The ValueError says how to mend it."""
    wanted = KINDS[kind]
    text = _tidy(str(value))
    if (wanted.force, wanted.length) == (0, 1) and len(text) < 40:
        mixed = _FEET_AND_INCHES.fullmatch(text)
        if mixed and (mixed[1] or mixed[3]):
            feet, inches, over, under = (float(group or 0) for group in mixed.groups())
            return feet * FOOT + (inches + over / (under or 1)) * INCH
    parts = split_quantity(text)
    if parts is None:
        raise ValueError(f"{quoted(value)} is not a finite number with a unit, such as {wanted.si or '%'}")
    number, unit = parts
    if not unit and wanted.si:
        raise ValueError(
            f'{number} has no unit; write, for example, "{number} {wanted.si}" or "{number} {wanted.us}"'
        )
    try:
        size = unit_size(unit, kind)
    except ValueError as error:
        hint = f"; use, for example, {wanted.si} or {wanted.us}" if wanted.si else ""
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

    def heading(self, name: str, kind: str) -> str:
        return f"{name} ({self.label(kind)})" if self.label(kind) else name
