"""Which values are written on a diagram, in the figures and on the page."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array

_NEGLIGIBLE = 0.06  # a peak below this share of a diagram's largest value is not written
_SAME_PLACE = 0.03  # of the beam's length; a peak this near to a checked demand,
_SAME_VALUE = 2e-3  # and within this share of its value, would only repeat it


class Peak(NamedTuple):
    """A value to write on a diagram: its place, its size in N and mm, and its text in the user's units.

    It `is_checked` if it is the demand of a check, at that check's place.
    """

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
    """Return the peak values to label on a diagram along the beam, largest in size first.

    `x` holds places in mm, in ascending order. An envelope gives its greatest and least value at each place
    as `most` and `least`, in N and mm; a single curve gives only `most`. `kind`, such as "moment", sets the
    unit of the labels. Peaks are sought within each (start, end) of `extents`, or else in each clear span. A
    peak under 6% of the largest value is left out.
    """
    if least is None:
        least = most
    negligible = _NEGLIGIBLE * np.abs([most, least]).max()
    peaks = []
    for start, end in extents or beam.clear_extents:
        inside = _indices_between(x, start, end)
        if not len(inside):
            continue
        for sign, values in ((1, most), (-1, least)):
            for position in _high_points(sign * values[inside]):
                index = inside[position]
                value = float(values[index])
                if sign * value > negligible:
                    peaks.append(Peak(float(x[index]), value, beam.units.number(value, kind, 3)))
    peaks.sort(key=lambda peak: -abs(peak.value))
    return _one_for_each_support(beam, peaks)


def _one_for_each_support(beam: Beam, peaks: list[Peak]) -> list[Peak]:
    """Return the peaks, keeping only the first of two with one sign at the two faces of a support."""
    centres: dict[float, float] = {}
    for at, bearing in zip(beam.nodes, beam.bearings):
        centres |= {round(at + side * bearing.width / 2, 2): at for side in (-1, 1)}
    kept: dict[tuple[float, bool], Peak] = {}
    for peak in peaks:
        kept.setdefault((centres.get(round(peak.x, 2), peak.x), peak.value > 0), peak)
    return list(kept.values())


def _indices_between(x: Array, start: float, end: float) -> np.ndarray:
    """Return the indices of the places from `start` to `end`.

    Where a place at either end is listed twice, for a jump in the diagram, only the inner one is kept.
    """
    first = max(int(np.searchsorted(x, start + 1e-6, "right")) - 1, 0)
    if x[first] < start - 1e-6:
        first += 1
    last = min(int(np.searchsorted(x, end - 1e-6, "left")), len(x) - 1)
    if x[last] > end + 1e-6:
        last -= 1
    return np.arange(first, last + 1)


def _high_points(values: Array) -> Iterator[int]:
    """Yield the index of the highest value, and of each end where the curve rises again to a second peak.

    An end counts if the curve falls below half of that end's value on the way to the highest.
    """
    highest = int(values.argmax())
    yield highest
    for end, on_the_way in ((0, values[: highest + 1]), (len(values) - 1, values[highest:])):
        if on_the_way.min() < 0.5 * values[end]:
            yield end


def _with_checked(beam: Beam, peaks: list[Peak], checked: Iterable[tuple[Check, float]]) -> list[Peak]:
    """Return the demands of some checks, each with its sign, and then the peaks that do not repeat one."""
    demands = []
    for check, sign in checked:
        if check.demand:
            value = sign * check.demand
            demands.append(Peak(check.at, value, beam.units.number(value, check.quantity), is_checked=True))

    def repeats(peak: Peak, demand: Peak) -> bool:
        is_near = abs(peak.x - demand.x) < _SAME_PLACE * beam.length
        return is_near and abs(peak.value / demand.value - 1) < _SAME_VALUE

    others = [peak for peak in peaks if not any(repeats(peak, demand) for demand in demands)]
    return demands + others


def moment_peaks(result: CodeCheck) -> list[Peak]:
    """Return the values to label on the factored moment envelope, with their places and their text.

    The demands of the flexure checks come first, and then the envelope's other peaks. Values are in N·mm,
    sagging positive.
    """
    beam, along = result._beam, result.envelopes
    checked = [(c, SIGN[c.bending]) for c in result.checks if c.id == "flexure" and c.bending]
    return _with_checked(beam, peaks_of(beam, "moment", along.x, along.moment_max, along.moment_min), checked)


def shear_peaks(result: CodeCheck) -> list[Peak]:
    """Return the values to label on the factored shear envelope, with their places and their text.

    The demands of the shear checks come first, and then the envelope's other peaks. Values are in N.
    """
    beam, along = result._beam, result.envelopes

    def sign_of(check: Check) -> float:
        """Return 1 or -1 for a check's unsigned shear: the sign of the envelope nearer to it in size."""
        distance = np.abs(along.x - check.at)
        near = distance <= distance.min() + 1e-6
        misses = [
            np.abs(np.abs(values[near]) - (check.demand or 0)).min()
            for values in (np.maximum(along.shear_max, 0), np.minimum(along.shear_min, 0))
        ]
        return 1.0 if misses[0] <= misses[1] else -1.0

    checked = [(c, sign_of(c)) for c in result.checks if c.id == "shear"]
    return _with_checked(beam, peaks_of(beam, "force", along.x, along.shear_max, along.shear_min), checked)


class DeflectedShape(NamedTuple):
    """A governing deflected shape, downward positive, at the places of the envelopes."""

    name: str
    values: Array
    limit: DeflectionLimit
    peaks: list[Peak]


def deflected_shapes(result: CodeCheck) -> list[DeflectedShape]:
    """Return the governing long-term and live deflected shapes, leaving out any that was not checked.

    Each has its deflections along the beam in mm, downward positive, its limit, and the values to label.
    """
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
        limit = DeflectionLimit(*beam.clear_extents[span], sign * check.capacity)
        shapes.append(DeflectedShape(name, values, limit, peaks))
    return shapes
