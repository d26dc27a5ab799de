"""Choose the elevation's scale, and break a long beam into parts of whole spans."""

import math
from itertools import pairwise
from typing import NamedTuple

from frpbeam.detailing.placement import Placed
from frpbeam.report.drafting.marked_bars import MarkedBars

_SMALLEST_SCALE = 75  # a beam is drawn in one piece down to 1:75
_USUAL_SCALE = 48  # and otherwise in parts, at 1:48 or the next usual scale
# In mm on paper:
_TALLEST = 40.0  # the greatest height of the beam
_WIDTH_FOR_LABELS = 26.0  # kept free beside the beam
_OVERLAP = 8.0  # how far a part runs on into the next span


class ElevationPart(NamedTuple):
    """The whole spans that one view of the elevation shows, at a scale of 1 to `scale`.

    `first` and `last` are span ends, counted from 0. The view runs a little past them, from `start` to `end`
    in mm along the beam.
    """

    first: int
    last: int
    start: float
    end: float
    scale: float

    def shows(self, *places: float) -> bool:
        """Say whether all the `places`, in mm along the beam, lie within this view of the elevation."""
        return all(self.start - 1e-6 <= x <= self.end + 1e-6 for x in places)

    def shows_some_of(self, bars: Placed) -> bool:
        """Say whether any length of these longitudinal bars lies within this view of the elevation."""
        return bars.start < self.end and self.start < bars.end


def elevation_parts(marked: MarkedBars, width: float) -> list[ElevationPart]:
    """Return the lengths of beam into which the elevation is split, from left to right, with their scale.

    `marked` is the beam with its scheduled bars. Each length holds whole spans, and is drawn as one view
    within `width` mm of paper. A beam that fits at a readable scale gives only one.
    """
    splitter = _Splitter(marked, width - _WIDTH_FOR_LABELS)
    usual_scale, spans = marked.lettering.usual_scale, splitter.spans
    scale_for_height = marked.beam.section.height / _TALLEST
    scale_for_length = (marked.extent[1] - marked.extent[0]) / splitter.width
    scale_in_one_piece = usual_scale(max(scale_for_length, scale_for_height))

    scale = usual_scale(max(_USUAL_SCALE, scale_for_height))
    while scale < scale_in_one_piece and not splitter.every_span_fits(scale):
        scale = usual_scale(scale + 1)
    if scale_in_one_piece <= max(_SMALLEST_SCALE, scale):
        return [splitter.part(0, spans, scale_in_one_piece)]

    # Share the spans out evenly, if that takes no more parts than filling each part does.
    filled = splitter.split(spans, scale)
    even = splitter.split(math.ceil(spans / len(filled)), scale)
    return even if len(even) == len(filled) else filled


class _Splitter:
    """Cuts an elevation into parts that each fit a `width` of paper, in mm."""

    def __init__(self, marked: MarkedBars, width: float) -> None:
        self.marked, self.width = marked, width
        self.spans = len(marked.beam.spans)
        self.laps: list[tuple[float, float]] = []
        for run in marked.runs:
            self.laps += [(second.placed.start, first.placed.end) for first, second in pairwise(run)]

    def part(self, first: int, last: int, scale: float) -> ElevationPart:
        """Return the length of beam that one view of the elevation shows, at a scale of 1 to `scale`.

        The view runs from span end `first` to span end `last`, counted from 0 at the left. It runs a little
        past each, and past any lap splice over them.
        """
        left, right = self.marked.nodes[first], self.marked.nodes[last]
        start, end = left, right
        for lap_start, lap_end in self.laps:
            if lap_start < left < lap_end:
                start = min(start, lap_start)
            if lap_start < right < lap_end:
                end = max(end, lap_end)
        beam_start, beam_end = self.marked.extent
        start = max(start - _OVERLAP * scale, beam_start)
        end = min(end + _OVERLAP * scale, beam_end)
        if first == 0:
            start = beam_start
        if last == self.spans:
            end = beam_end
        return ElevationPart(first, last, start, end, scale)

    def fits(self, first: int, last: int, scale: float) -> bool:
        """Say whether a view of the elevation fits the paper's width at a scale of 1 to `scale`.

        The view runs from span end `first` to span end `last`, counted from 0 at the left.
        """
        part = self.part(first, last, scale)
        return part.end - part.start <= self.width * scale

    def every_span_fits(self, scale: float) -> bool:
        """Say whether each span's elevation alone fits the paper's width at a scale of 1 to `scale`."""
        return all(self.fits(span, span + 1, scale) for span in range(self.spans))

    def split(self, most_spans: int, scale: float) -> list[ElevationPart]:
        """Return the lengths of beam into which the elevation is split at 1 to `scale`, from left to right.

        Each has as many whole spans as fit the paper's width, up to `most_spans`. Every span must fit on its
        own.
        """
        parts, first = [], 0
        while first < self.spans:
            candidates = range(first + 1, min(first + most_spans, self.spans) + 1)
            last = max(last for last in candidates if self.fits(first, last, scale))
            parts.append(self.part(first, last, scale))
            first = last
        return parts
