"""The chain of dimensions under an elevation: zones of stirrups, and a slab's transverse bars."""

from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.detailing.placement import first_stirrup
from frpbeam.report.drafting.elevation_parts import ElevationPart
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import MARKS, TEXT, Item, Label, text_width
from frpbeam.report.drafting.stacking import DOWN, Stack


class _Stretch(NamedTuple):
    """One length in the chain of dimensions, in mm along the beam, with the callouts of its bars."""

    start: float
    end: float
    callouts: list[str]


def zone_dimensions(marked: MarkedBars, part: ElevationPart, base: float) -> list[Item]:
    """Return the dimensions and labels under an elevation for its stirrups and a slab's transverse bars.

    Each length of beam with one arrangement of these bars is dimensioned and labelled. `marked` is the beam
    with its scheduled bars, and `part` gives the spans in view. Everything goes below y = `base`, in mm on
    paper. The dimensions are placed first, so that a long label cannot break their chain.
    """
    stretches, scale = list(_stretches(marked, part)), part.scale
    middle = (part.start + part.end) / 2
    items: list[Item] = []
    dimensions = Stack(base, DOWN)
    for start, end, _ in stretches:
        if end - start > 1 and part.shows(start, end):
            side = 1 if start > middle else -1
            ends = (start / scale, 2.5), (end / scale, 2.5)
            items += dimensions.add([marked.lettering.horizontal_dimension(*ends, 0, scale, side=side)])
    labels = Stack(dimensions.edge - 0.3, DOWN, beside=1.0)
    for start, end, callouts in stretches:
        if callouts:
            left, right = max(start, part.start) / scale, min(end, part.end) / scale
            items += labels.add(_callout_labels(callouts, left, right))
    return items


def _stretches(marked: MarkedBars, part: ElevationPart) -> Iterator[_Stretch]:
    """Yield the stirrup zones of each span in a view, and then the lengths that have transverse bars."""
    for left, right in marked.beam.clear_extents[part.first : part.last]:
        yield from _stirrup_stretches(marked, left, right)
    for bar in marked.transverse:
        start, end = bar.placed.start, bar.placed.end
        text = f"{marked.lettering.callout(bar)} across"
        if len(bar.placed.depths) > 1:
            text += ", half at each face"
        if not part.shows(start, end):
            text += ", over the whole length"
        yield _Stretch(start, end, [text])


def _stirrup_stretches(marked: MarkedBars, left: float, right: float) -> Iterator[_Stretch]:
    """Yield the zones of stirrups in the clear span from `left` to `right`, and any gaps between them.

    Two zones that meet share the last stirrup of the zone with the closer spacing. A gap has no callout.
    """
    zones, end_distance = marked.zones_between(left, right), first_stirrup(marked.beam)
    reached = left + end_distance
    for number, zone in enumerate(zones):
        placed = zone[0].placed
        start, end, spacing = placed.start, placed.end, placed.spacing or 0.0
        if number == 0:
            if start - reached > 1:
                yield _Stretch(left, start, [])
        elif start - reached <= spacing + 1:
            start = reached
        else:
            yield _Stretch(reached, start, [])
        if number + 1 < len(zones):
            following = zones[number + 1][0].placed
            if (following.spacing or 0.0) < spacing and following.start - end <= spacing + 1:
                end = following.start
        yield _Stretch(start, end, [marked.lettering.callout(bar) for bar in zone])
        reached = end
    if zones and right - end_distance - reached > 1:
        yield _Stretch(reached, right, [])


def _callout_labels(texts: list[str], left: float, right: float) -> list[Label]:
    """Return a zone's callouts, one under another. In a short zone, the spacing has a line of its own."""
    if any(text_width(text) + 1 > right - left for text in texts):
        spacing = texts[0].partition(" @ ")[2]
        texts = [text.partition(" @ ")[0] for text in texts]
        texts.append(f"@ {spacing}")
    return [Label(MARKS, text, ((left + right) / 2, -1.65 * TEXT * line)) for line, text in enumerate(texts)]
