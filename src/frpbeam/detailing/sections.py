"""The sections of a schedule: where they are taken, and the bars that each one cuts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from frpbeam.detailing.marks import Mark
from frpbeam.detailing.placement import first_stirrup
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Result
from frpbeam.reinforcement.cage import Cage


@dataclass(frozen=True)
class SectionBar(Result):
    """One longitudinal bar in a cross-section of the drawing."""

    mark: str  # its mark in the schedule
    across: float  # from the section's centre line to the bar's centre, in mm
    depth: float  # from the top face to the bar's centre, in mm
    diameter: float  # in mm


@dataclass(frozen=True)
class DetailSection(Result):
    """The longitudinal bars at one place along the beam, just as the drawing shows them."""

    at: float  # in mm from the left end
    bars: tuple[SectionBar, ...]  # every bar that the section cuts


class CutPlace(NamedTuple):
    """Where a section is taken. `side` is 1 if its span lies to the right of it, and -1 if to the left."""

    at: float
    span: int
    side: int


def cut_places(cage: Cage) -> list[CutPlace]:
    """Return the places along the beam at which the drawing shows a cross-section, from left to right.

    There is one in the middle half of each span, where the area of bottom bars is largest, and one beside
    each support.
    """
    return sorted([*_in_spans(cage), *_beside_supports(cage)])


def _in_spans(cage: Cage) -> Iterator[CutPlace]:
    """Yield the place in the middle half of each span that has the most bottom bars, clear of any bar end."""
    tips = {x for piece in cage.pieces for x in (piece.start, piece.end)}
    for span, (left, right) in enumerate(cage.beam.clear_extents):
        stops = {x for x in tips if left < x < right}
        middle, quarter = (left + right) / 2, (right - left) / 4
        between_stops = [(a + b) / 2 for a, b in pairwise(sorted({left, right, *stops}))]
        candidates = [x for x in (middle, *between_stops) if abs(x - middle) <= quarter and x not in stops]
        at = max(
            candidates, key=lambda x: (_bar_area(cage.counted, x, SAGGING), -abs(x - middle)), default=middle
        )
        yield CutPlace(at, span, 1)


def _beside_supports(cage: Cage) -> Iterator[CutPlace]:
    """Yield a place beside each support: on the side with more top bars, or else nearer the beam's middle."""
    beam, extents = cage.counted, cage.beam.clear_extents
    middle = beam.length / 2

    def offset(span: int) -> float:
        """Return the distance in mm from a support's face to the section drawn in the span of this index."""
        return min(first_stirrup(beam), beam.clear_spans[span] / 4)

    for node, bearing in enumerate(beam.bearings):
        if not (bearing.holds or bearing.clamps):
            continue
        beside = []
        if node < len(extents):
            beside.append(CutPlace(extents[node][0] + offset(node), node, 1))
        if node > 0:
            beside.append(CutPlace(extents[node - 1][1] - offset(node - 1), node - 1, -1))
        yield max(beside, key=lambda cut: (_bar_area(beam, cut.at, HOGGING), -round(abs(cut.at - middle))))


def _bar_area(counted: Beam, x: float, bending: str) -> int:
    """Return the area of the tension bars just to the right of a place, in whole mm²."""
    layers = counted.section.tension_layers(counted.layers_at(x + 1e-4), bending)
    return round(sum(layer.area for layer in layers))


def sections_of(cage: Cage, marks: Sequence[Mark]) -> tuple[DetailSection, ...]:
    """Return the cross-sections that the drawing shows, from left to right along the beam.

    Each lists the longitudinal bars that it cuts, with their places and their bar marks from `marks`.
    """
    return tuple(DetailSection(cut.at, tuple(_bars_at(marks, cut.at))) for cut in cut_places(cage))


def _bars_at(marks: Sequence[Mark], x: float) -> Iterator[SectionBar]:
    """Yield each longitudinal bar that a section at this place cuts."""
    for mark in marks:
        for bar in mark.placed:
            if bar.start <= x <= bar.end:
                for across, depth in bar.centres:
                    yield SectionBar(mark.name, across, depth, bar.diameter)
