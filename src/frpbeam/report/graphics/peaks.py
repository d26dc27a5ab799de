"""Which values are written on a diagram, in the figures and on the page."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array

_NEGLIGIBLE = 0.06  # of the largest value on a diagram


class Peak(NamedTuple):
    """`is_checked` if it is the demand of a check, at that check's place."""

    x: float
    value: float
    words: str
    is_checked: bool = False


class DeflectionLimit(NamedTuple):
    """The deflection allowed in the span that governs, on the side to which it deflects."""

    start: float
    end: float
    value: float


def peaks_of(
    beam: Beam,
    kind: str,
    x: Array,
    most: Array,
    least: Array | None = None,
    extents: Iterable[tuple[float, float]] | None = None,
) -> list[Peak]:
    """The peaks of a diagram in each of `extents`, or else in each clear span; largest first."""
    least = most if least is None else least
    floor = _NEGLIGIBLE * np.abs([most, least]).max()
    found = []
    for start, end in extents or beam.clear_extents:
        inside = _between(x, start, end)
        for sign, values in ((1, most), (-1, least)) if len(inside) else ():
            for index in inside[list(_tops(sign * values[inside]))]:
                if sign * (value := float(values[index])) > floor:
                    found.append(Peak(float(x[index]), value, beam.units.number(value, kind, 3)))
    return _one_for_each_support(beam, sorted(found, key=lambda peak: -abs(peak.value)))


def _one_for_each_support(beam: Beam, peaks: list[Peak]) -> list[Peak]:
    """Of the peaks of one sign at the two faces of a support, only the first is kept."""
    centres: dict[float, float] = {}
    for at, bearing in zip(beam.nodes, beam.bearings):
        centres |= {round(at + side * bearing.width / 2, 2): at for side in (-1, 1)}
    kept: dict[tuple[float, bool], Peak] = {}
    for peak in peaks:
        kept.setdefault((centres.get(round(peak.x, 2), peak.x), peak.value > 0), peak)
    return list(kept.values())


def _between(x: Array, start: float, end: float) -> np.ndarray:
    """The indices of a stretch. Where a place at its end repeats, the value inside the stretch is kept."""
    first = max(int(np.searchsorted(x, start + 1e-6, "right")) - 1, 0)
    first += x[first] < start - 1e-6
    last = min(int(np.searchsorted(x, end - 1e-6, "left")), len(x) - 1)
    last -= x[last] > end + 1e-6
    return np.arange(first, last + 1)


def _tops(values: Array) -> Iterator[int]:
    """The highest value, and each end that a real dip parts from it."""
    highest = int(values.argmax())
    yield highest
    for end, way in ((0, values[: highest + 1]), (len(values) - 1, values[highest:])):
        if way.min() < 0.5 * values[end]:
            yield end


def _with_checked(beam: Beam, peaks: list[Peak], checked: Iterable[tuple[Check, float]]) -> list[Peak]:
    """Each check's own demand comes first, in place of a peak that says the same."""
    marks = [
        Peak(check.at, sign * check.demand, beam.units.number(sign * check.demand, check.quantity), True)
        for check, sign in checked
        if check.demand
    ]

    def repeats(peak: Peak) -> bool:
        return any(
            abs(peak.x - mark.x) < 0.03 * beam.length and abs(peak.value / mark.value - 1) < 2e-3
            for mark in marks
        )

    return [*marks, *(peak for peak in peaks if not repeats(peak))]


def moment_peaks(result: CodeCheck) -> list[Peak]:
    """Of the factored envelope."""
    beam, along = result._beam, result.envelopes
    checked = [(c, SIGN[c.bending]) for c in result.checks if c.id == "flexure" and c.bending]
    return _with_checked(beam, peaks_of(beam, "moment", along.x, along.moment_max, along.moment_min), checked)


def shear_peaks(result: CodeCheck) -> list[Peak]:
    """Of the factored envelope."""
    beam, along = result._beam, result.envelopes

    def side(check: Check) -> float:
        distance = np.abs(along.x - check.at)
        near = distance <= distance.min() + 1e-6
        misses = [
            np.abs(np.abs(values[near]) - (check.demand or 0)).min()
            for values in (np.maximum(along.shear_max, 0), np.minimum(along.shear_min, 0))
        ]
        return 1.0 if misses[0] <= misses[1] else -1.0

    checked = [(c, side(c)) for c in result.checks if c.id == "shear"]
    return _with_checked(beam, peaks_of(beam, "force", along.x, along.shear_max, along.shear_min), checked)


class DeflectedShape(NamedTuple):
    """A governing deflected shape, downward positive, at the places of the envelopes."""

    name: str
    values: Array
    limit: DeflectionLimit
    peaks: list[Peak]


def deflected_shapes(result: CodeCheck) -> list[DeflectedShape]:
    """Long-term and live; none where deflection could not be checked."""
    beam, along = result._beam, result.envelopes
    shapes = []
    for id, name, values in (
        ("deflection-long-term", "long-term", along.long_term_deflection),
        ("deflection-live", "live", along.live_deflection),
    ):
        check = next((c for c in result.checks if c.id == id), None)
        if values is None or check is None or not check.demand or check.capacity is None:
            continue
        sign = 1.0 if np.interp(check.at, along.x, values) >= 0 else -1.0
        span = min(max(int(np.searchsorted(beam.nodes, check.at)) - 1, 0), len(beam.spans) - 1)
        peaks = _with_checked(beam, peaks_of(beam, "length", along.x, values), [(check, sign)])
        shapes.append(
            DeflectedShape(
                name, values, DeflectionLimit(*beam.clear_extents[span], sign * check.capacity), peaks
            )
        )
    return shapes
