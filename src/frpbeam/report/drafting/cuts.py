"""Where the sections are taken. Those that show the same bars share a letter."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, TOP, first_stirrup
from frpbeam.report.drafting.lettering import Bar
from frpbeam.report.drafting.marked_bars import MarkedBars, StirrupZone


class Cut(NamedTuple):
    """`side` is 1 if its span lies to the right of it, and -1 if to the left."""

    name: str
    at: float
    span: int
    side: int
    bars: tuple[Bar, ...]
    zone: StirrupZone


def cuts_of(cage: MarkedBars) -> list[Cut]:
    names: dict[object, str] = {}
    found = []
    for at, span, side in sorted(_places(cage)):
        bars = tuple(bar for bar in cage.along if bar.placed.start <= at <= bar.placed.end)
        zone = _zone_at(cage, at, span)
        shown = (
            tuple(sorted((bar.mark, bar.placed.count, bar.placed.depths) for bar in bars)),
            tuple((bar.mark, bar.placed.spacing) for bar in zone),
        )
        found.append(Cut(names.setdefault(shown, _letters(len(names))), at, span, side, bars, zone))
    return found


def _letters(number: int) -> str:
    alphabet = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would read as numbers
    return (_letters(number // len(alphabet) - 1) if number >= len(alphabet) else "") + alphabet[
        number % len(alphabet)
    ]


def _places(cage: MarkedBars) -> Iterator[tuple[float, int, int]]:
    """In each span where it has most bottom bars, and beside each support where that has most top bars."""
    beam, extents = cage.beam, cage.beam.clear_extents
    for span, (left, right) in enumerate(extents):
        stops = {x for _, bar in cage.main for x in (bar.start, bar.end) if left < x < right}
        middle, reach = (left + right) / 2, (right - left) / 4
        middles = [middle, *((a + b) / 2 for a, b in pairwise(sorted({left, right, *stops})))]
        near = [x for x in middles if abs(x - middle) <= reach and x not in stops] or [middle]
        yield max(near, key=lambda x: (_area(cage, x, BOTTOM), -abs(x - middle))), span, 1
    for node in (node for node, x in enumerate(cage.nodes) if x in cage.held):
        beside = []
        for span, side in ((node, 1), (node - 1, -1)):
            if 0 <= span < len(extents):
                offset = min(first_stirrup(beam), beam.clear_spans[span] / 4)
                beside.append((extents[span][side < 0] + side * offset, span, side))
        middle = cage.nodes[-1] / 2
        yield max(beside, key=lambda cut: (_area(cage, cut[0], TOP), -round(abs(cut[0] - middle))))


def _area(cage: MarkedBars, x: float, use: str) -> float:
    """A lap counts once."""
    runs = (run for run in cage.runs if run[0].placed.start <= x <= run[-1].placed.end)
    return round(sum(run[0].placed.count * run[0].placed.area for run in runs if run[0].placed.use == use))


def _zone_at(cage: MarkedBars, x: float, span: int) -> StirrupZone:
    def distance(zone: StirrupZone) -> float:
        return max(zone[0].placed.start - x, x - zone[0].placed.end, 0.0)

    left, right = cage.nodes[span : span + 2]
    zones = [zone for zone in cage.zones if left <= zone[0].placed.start <= right]
    return min(
        (zone for zone in zones if distance(zone) <= (zone[0].placed.spacing or 0)), key=distance, default=()
    )
