"""The names of units. A symbol is known only if it is listed here: none is ever built from a prefix."""

import math
from functools import cache
from typing import Any, NamedTuple

from frpbeam.model.errors import quoted

INCH, POUND, KILOGRAM_FORCE = 25.4, 4.4482216152605, 9.80665
PSI = POUND / INCH**2
FOOT = 12 * INCH


class Unit(NamedTuple):
    """A unit of measure: its size in N and mm, and its powers of force and of length."""

    size: float
    force: int
    length: int


def _named(size: float, names: str) -> dict[str, float]:
    """Return the same size under each of some names, which spaces separate."""
    return dict.fromkeys(names.split(), size)


_LENGTHS = {
    **_named(1e-3, "μm um"),
    **_named(1.0, "mm"),
    **_named(10.0, "cm"),
    **_named(100.0, "dm"),
    **_named(1e3, "m ml lm rm rmt"),  # the last four are running metres, as in kN/ml
    **_named(INCH, "in inch inches"),
    **_named(FOOT, "ft foot feet lf rft"),
    **_named(3 * FOOT, "yd"),
}
_FORCES = {
    **_named(1.0, "n"),
    **_named(10.0, "dan"),
    **_named(1e3, "kn"),
    **_named(1e6, "mn"),
    **_named(POUND, "lb lbs lbf"),
    **_named(1e3 * POUND, "kip kips k klb klbf"),
    **_named(KILOGRAM_FORCE, "kg kgs kgf kp"),  # no key takes a mass, so a mass is its weight
    **_named(1e3 * KILOGRAM_FORCE, "t tf tonne tonnes"),
}
_STRESSES = {
    **{name: 1e-6 * scale for name, scale in (("pa", 1), ("hpa", 1e2), ("kpa", 1e3), ("bar", 1e5))},
    **_named(1.0, "mpa"),
    **_named(1e3, "gpa"),
    **_named(1e6, "tpa"),
    **_named(KILOGRAM_FORCE / 100, "ksc"),
    **_named(POUND / FOOT**2, "psf"),
    **_named(1e3 * POUND / FOOT**2, "ksf"),
    **_named(PSI, "psi"),
    **_named(1e3 * POUND / INCH**2, "ksi kpsi"),
    **_named(1e6 * POUND / INCH**2, "msi mpsi"),
}
SYMBOLS: dict[str, Unit] = {
    **{
        force + length: Unit(_FORCES[force] * _LENGTHS[length], 1, 1)
        for force in _FORCES
        for length in ("mm", "cm", "m", "in", "ft")
    },
    **{name: Unit(size, 0, 1) for name, size in _LENGTHS.items()},
    **{name: Unit(size, 1, 0) for name, size in _FORCES.items()},
    **{name: Unit(size, 1, -2) for name, size in _STRESSES.items()},
    "km": Unit(1e6, 0, 1),
    "sft": Unit(FOOT**2, 0, 2),
    "sf": Unit(FOOT**2, 0, 2),
    "plf": Unit(POUND / FOOT, 1, -1),
    "klf": Unit(1e3 * POUND / FOOT, 1, -1),
    "pcf": Unit(POUND / FOOT**3, 1, -3),
    "kcf": Unit(1e3 * POUND / FOOT**3, 1, -3),
    "rad": Unit(1.0, 0, 0),
    "radian": Unit(1.0, 0, 0),
    "mrad": Unit(1e-3, 0, 0),
    "deg": Unit(math.pi / 180, 0, 0),
    "%": Unit(0.01, 0, 0),
    "percent": Unit(0.01, 0, 0),
    "‰": Unit(0.001, 0, 0),
    **dict.fromkeys(("με", "ue", "microstrain", "microstrains"), Unit(1e-6, 0, 0)),
    "fraction": Unit(1.0, 0, 0),
}
YEAR = 365.25  # days
DAYS_IN = {
    **_named(1 / 24, "hr hrs hour hours"),
    **_named(1.0, "d day days"),
    **_named(7.0, "wk wks week weeks"),
    **_named(YEAR / 12, "mo month months"),
    **_named(YEAR, "y yr yrs year years"),
}
_TONS = {"ton", "tons", "tonf", "ton_force", "force_ton", "tn"}


@cache
def _pint() -> Any:
    """Return Pint's registry of units, which is loaded on first use."""
    import pint

    return pint.UnitRegistry()


def named_unit(name: str) -> Unit:
    """Return the unit that has this symbol, in any letter case, or this full name, such as "kilonewton".

    Raises ValueError if there is none.
    """
    if name.lower() in SYMBOLS:
        return SYMBOLS[name.lower()]
    if name.lower() in _TONS:
        raise ValueError(f"{quoted(name)} differs by country; use tf for 1000 kgf, or kN or kip")
    # Loading Pint takes longer than a whole code check, so it is asked only about whole words.
    if len(name) < 4 or (spelled := _spelled_out(name)) is None:
        raise ValueError(f"{quoted(name)} is not a unit that frpbeam knows")
    base = _pint().Quantity(1.0, spelled).to_base_units()
    powers = dict(base.dimensionality)
    force, length, time = (powers.pop(f"[{d}]", 0) for d in ("mass", "length", "time"))
    if powers or time != -2 * force or not (force or length):
        raise ValueError(f"{quoted(name)} is not a unit of force, length or stress")
    return Unit(base.magnitude * 1e3 ** (length - force), force, length - force)


def _spelled_out(word: str) -> str | None:
    """Return Pint's name for a word, or None if Pint could read it only by splitting it into symbols."""
    for typed in (word, word.lower()):
        for prefix, unit, _ in _pint().parse_unit_name(typed):
            if typed.startswith(prefix) and len(typed) - len(prefix) >= 3 and unit not in _TONS:
                return prefix + unit
    return None
