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
    """One bar in a section. Its centre is `across` from the centre line, and `depth` below the top."""

    mark: str
    across: float
    depth: float
    diameter: float


@dataclass(frozen=True)
class DetailSection(Result):
    """The longitudinal bars at one place along the beam, just as the drawing shows them."""

    at: float
    bars: tuple[SectionBar, ...]


class CutPlace(NamedTuple):
    """Where a section is taken. `side` is 1 if its span lies to the right of it, and -1 if to the left."""

    at: float
    span: int
    side: int


def cut_places(cage: Cage) -> list[CutPlace]:
    """Return a place in each span where it has most bottom bars, and one beside each support."""
    return sorted([*_in_spans(cage), *_beside_supports(cage)])


def _in_spans(cage: Cage) -> Iterator[CutPlace]:
    for span, (left, right) in enumerate(cage.beam.clear_extents):
        stops = {x for piece in cage.pieces for x in (piece.start, piece.end) if left < x < right}
        middle, reach = (left + right) / 2, (right - left) / 4
        middles = [middle, *((a + b) / 2 for a, b in pairwise(sorted({left, right, *stops})))]
        near = [x for x in middles if abs(x - middle) <= reach and x not in stops] or [middle]
        at = max(near, key=lambda x: (_area(cage.counted, x, SAGGING), -abs(x - middle)))
        yield CutPlace(at, span, 1)


def _beside_supports(cage: Cage) -> Iterator[CutPlace]:
    """Yield a place at each support, on the side that has more top bars."""
    beam, extents = cage.counted, cage.beam.clear_extents
    for node, bearing in enumerate(beam.bearings):
        beside = []
        for span, side in ((node, 1), (node - 1, -1)):
            if 0 <= span < len(extents):
                offset = min(first_stirrup(beam), beam.clear_spans[span] / 4)
                beside.append(CutPlace(extents[span][side < 0] + side * offset, span, side))
        if bearing.holds or bearing.clamps:
            middle = beam.length / 2
            yield max(beside, key=lambda cut: (_area(beam, cut.at, HOGGING), -round(abs(cut.at - middle))))


def _area(counted: Beam, x: float, bending: str) -> int:
    layers = counted.section.tension_layers(counted.layers_at(x + 1e-4), bending)
    return round(sum(layer.area for layer in layers))


def sections_of(cage: Cage, marks: Sequence[Mark]) -> tuple[DetailSection, ...]:
    """Return the sections that the drawing shows, from left to right."""
    return tuple(DetailSection(cut.at, tuple(_bars_at(marks, cut.at))) for cut in cut_places(cage))


def _bars_at(marks: Sequence[Mark], x: float) -> Iterator[SectionBar]:
    for mark in marks:
        for bar in (bar for bar in mark.placed if bar.start <= x <= bar.end):
            yield from (SectionBar(mark.name, across, depth, bar.diameter) for across, depth in bar.centres)
