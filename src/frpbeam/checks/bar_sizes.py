"""Limits on the diameter of bars. A check is shown only where one is broken."""

from collections.abc import Iterator, Sequence
from functools import partial

from frpbeam.checks.context import PendingCheck
from frpbeam.codes.base import Code, Outcome


def size_checks(
    at: float, bending: str | None, diameters: Sequence[float], sizes: tuple[float, float], words: str
) -> Iterator[PendingCheck]:
    """Yield a failing check if some diameter is under `sizes[0]`, and another if one is over `sizes[1]`.

    All are in mm. `words` say which bars the limits are for, such as "that may be lapped". `at` is the place
    along the beam at which a failure is reported. `bending` names its face: "sagging" for the bottom,
    "hogging" for the top, or None for neither.
    """
    if diameters and min(diameters) < sizes[0]:
        yield PendingCheck(at, bending, partial(_too_thin, min(diameters), sizes[0], words))
    if diameters and max(diameters) > sizes[1]:
        yield PendingCheck(at, bending, partial(_too_thick, max(diameters), sizes[1], words))


def _too_thin(diameter: float, least: float, words: str, code: Code) -> list[Outcome]:
    limit = code.name("d_b,min", least, "length", f"Thinnest bar {words}")
    db = code.name("d_b", diameter, "length", "Bar diameter")
    return [Outcome("bar-size", limit, db, "length", f"it is thinner than any bar {words}")]


def _too_thick(diameter: float, most: float, words: str, code: Code) -> list[Outcome]:
    limit = code.name("d_b,max", most, "length", f"Thickest bar {words}")
    db = code.name("d_b", diameter, "length", "Bar diameter")
    return [Outcome("bar-size", db, limit, "length", f"it is thicker than any bar {words}")]
