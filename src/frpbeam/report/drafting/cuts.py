"""Where the sections are taken. Those that show the same bars share a letter."""

from typing import NamedTuple

from frpbeam.detailing.sections import cut_places
from frpbeam.reinforcement.cage import cage_of
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars, StirrupZone


class Cut(NamedTuple):
    """`side` is 1 if its span lies to the right of it, and -1 if to the left."""

    name: str
    at: float
    span: int
    side: int
    bars: tuple[MarkedBar, ...]
    zone: StirrupZone


def cuts_of(marked: MarkedBars) -> list[Cut]:
    names: dict[object, str] = {}
    found = []
    for at, span, side in cut_places(cage_of(marked.beam)):
        bars = tuple(bar for bar in marked.longitudinal if bar.placed.start <= at <= bar.placed.end)
        zone = _zone_at(marked, at, span)
        shown = (
            tuple(sorted((bar.mark, bar.placed.count, bar.placed.centres) for bar in bars)),
            tuple((bar.mark, bar.placed.spacing) for bar in zone),
        )
        found.append(Cut(names.setdefault(shown, _letters(len(names))), at, span, side, bars, zone))
    return found


def _letters(number: int) -> str:
    alphabet = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would read as numbers
    return (_letters(number // len(alphabet) - 1) if number >= len(alphabet) else "") + alphabet[
        number % len(alphabet)
    ]


def _zone_at(marked: MarkedBars, x: float, span: int) -> StirrupZone:
    def distance(zone: StirrupZone) -> float:
        return max(zone[0].placed.start - x, x - zone[0].placed.end, 0.0)

    left, right = marked.nodes[span : span + 2]
    zones = [zone for zone in marked.zones if left <= zone[0].placed.start <= right]
    return min(
        (zone for zone in zones if distance(zone) <= (zone[0].placed.spacing or 0)), key=distance, default=()
    )
