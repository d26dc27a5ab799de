"""Choose the elevation's scale, and break a long beam into strips of whole spans."""

import math
from itertools import pairwise
from typing import NamedTuple

from frpbeam.report.drafting.marked_bars import MarkedBars

_SMALLEST_SCALE, _USUAL_SCALE = 75, 48  # for a beam in one piece, and in strips
_TALLEST, _FOR_LABELS, _OVERLAP = 40.0, 26.0, 8.0  # on paper


class ElevationPart(NamedTuple):
    """From span end `first` to span end `last`, counted from 0. It shows the beam from `start` to `end`."""

    first: int
    last: int
    start: float
    end: float
    scale: float

    def shows(self, *places: float) -> bool:
        return all(self.start - 1e-6 <= x <= self.end + 1e-6 for x in places)


def elevation_parts(marked: MarkedBars, width: float) -> list[ElevationPart]:
    """Each fits that `width` of paper."""
    room, spans, usual_scale = width - _FOR_LABELS, len(marked.beam.spans), marked.lettering.usual_scale
    least = marked.beam.section.height / _TALLEST
    whole = usual_scale(max((marked.extent[1] - marked.extent[0]) / room, least))
    laps = [(b.placed.start, a.placed.end) for run in marked.runs for a, b in pairwise(run)]

    def part(first: int, last: int, scale: float) -> ElevationPart:
        """It runs a little past its supports, and past any lap that lies over one."""
        left, right = marked.nodes[first], marked.nodes[last]
        start = min([left, *(a for a, b in laps if a < left < b)]) - _OVERLAP * scale
        end = max([right, *(b for a, b in laps if a < right < b)]) + _OVERLAP * scale
        start = max(start, marked.extent[0]) if first else marked.extent[0]
        return ElevationPart(
            first, last, start, min(end, marked.extent[1]) if last < spans else marked.extent[1], scale
        )

    def fits(each: ElevationPart) -> bool:
        return each.end - each.start <= room * each.scale

    scale = usual_scale(max(_USUAL_SCALE, least))
    while scale < whole and not all(fits(part(n, n + 1, scale)) for n in range(spans)):
        scale = usual_scale(scale + 1)
    if whole <= max(_SMALLEST_SCALE, scale):
        return [part(0, spans, whole)]

    def broken(most: int) -> list[ElevationPart]:
        found, first = [], 0
        while first < spans:
            ends = range(first + 1, min(first + most, spans) + 1)
            last = max(last for last in ends if fits(part(first, last, scale)))
            found.append(part(first, last, scale))
            first = last
        return found

    fullest = broken(spans)
    even = broken(math.ceil(spans / len(fullest)))
    return even if len(even) == len(fullest) else fullest
