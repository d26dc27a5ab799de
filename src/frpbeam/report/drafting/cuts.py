"""Where the sections of a drawing are taken. Sections that show the same bars share a letter."""

from typing import NamedTuple

from frpbeam.detailing.sections import cut_places
from frpbeam.reinforcement.cage import cage_of
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars, StirrupZone

_ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would read as numbers


class Cut(NamedTuple):
    """One place where a section is drawn, with its letter and the bars and stirrups found there.

    `at` is in mm along the beam. `side` is 1 if the cut's span lies to the right of it, and -1 if to the
    left.
    """

    name: str
    at: float
    span: int
    side: int
    bars: tuple[MarkedBar, ...]
    zone: StirrupZone


def cuts_of(marked: MarkedBars) -> list[Cut]:
    """Return each place along a beam where its drawing takes a cross-section, from left to right.

    `marked` is the beam with its scheduled bars. Each place comes with the bars and stirrups found there, and
    with a letter. Places that show the same reinforcement share a letter.
    """
    names: dict[object, str] = {}
    cuts = []
    for at, span, side in cut_places(cage_of(marked.beam)):
        bars = tuple(bar for bar in marked.longitudinal if bar.placed.start <= at <= bar.placed.end)
        zone = _zone_at(marked, at, span)
        bars_shown = tuple(sorted((bar.mark, bar.placed.count, bar.placed.centres) for bar in bars))
        stirrups_shown = tuple((bar.mark, bar.placed.spacing) for bar in zone)
        name = names.setdefault((bars_shown, stirrups_shown), _section_name(len(names)))
        cuts.append(Cut(name, at, span, side, bars, zone))
    return cuts


def _section_name(number: int) -> str:
    """Return the name of a section that is counted from 0: A to Z, and then AA, AB and so on."""
    rounds, position = divmod(number, len(_ALPHABET))
    if not rounds:
        return _ALPHABET[position]
    return _section_name(rounds - 1) + _ALPHABET[position]


def _zone_at(marked: MarkedBars, x: float, span: int) -> StirrupZone:
    """Return the span's nearest zone of stirrups within one spacing of `x`, or an empty zone."""

    def distance(zone: StirrupZone) -> float:
        return max(zone[0].placed.start - x, x - zone[0].placed.end, 0.0)

    in_span = marked.zones_between(*marked.nodes[span : span + 2])
    near = [zone for zone in in_span if distance(zone) <= (zone[0].placed.spacing or 0)]
    return min(near, key=distance, default=())
