"""The chain of dimensions under an elevation: zones of stirrups, and a slab's transverse bars."""

from collections.abc import Iterator

from frpbeam.detailing.placement import first_stirrup
from frpbeam.report.drafting.elevation_parts import ElevationPart
from frpbeam.report.drafting.marked_bars import MarkedBars, StirrupZone
from frpbeam.report.drafting.primitives import MARKS, TEXT, Item, Label, text_width
from frpbeam.report.drafting.stacking import DOWN, Stack


def zone_dimensions(marked: MarkedBars, part: ElevationPart, base: float) -> list[Item]:
    """The dimensions come first, so that a long callout cannot break their chain."""
    lines, found, links = Stack(base, DOWN), list[Item](), list(_links(marked, part))
    middle = (part.start + part.end) / 2
    for start, end, _ in links:
        if end - start > 1 and part.shows(start, end):
            ends = (start / part.scale, 2.5), (end / part.scale, 2.5)
            found += lines.add(
                [
                    marked.lettering.horizontal_dimension(
                        *ends, 0, part.scale, side=1 if start > middle else -1
                    )
                ]
            )
    callouts = Stack(lines.edge - 0.3, DOWN, beside=1.0)
    for start, end, texts in links:
        if texts:
            left, right = max(start, part.start) / part.scale, min(end, part.end) / part.scale
            found += callouts.add(_callout(texts, left, right))
    return found


def _links(marked: MarkedBars, part: ElevationPart) -> Iterator[tuple[float, float, list[str]]]:
    for left, right in marked.beam.clear_extents[part.first : part.last]:
        zones = [zone for zone in marked.zones if left <= zone[0].placed.start <= right]
        for start, end, zone in _chain(zones, left, right, first_stirrup(marked.beam)):
            yield start, end, [marked.lettering.callout(bar) for bar in zone]
    for bar in marked.transverse:
        start, end = bar.placed.start, bar.placed.end
        faces = ", half at each face" * (len(bar.placed.depths) > 1)
        whole = ", over the whole length" * (not part.shows(start, end))
        yield start, end, [f"{marked.lettering.callout(bar)} across{faces}{whole}"]


def _chain(
    zones: list[StirrupZone], left: float, right: float, offset: float
) -> Iterator[tuple[float, float, StirrupZone]]:
    """Zones that meet share the last stirrup of the closer one. A gap has a link of its own, with no bars."""
    reached = left + offset
    for number, zone in enumerate(zones):
        placed = zone[0].placed
        start, end, spacing = placed.start, placed.end, placed.spacing or 0.0
        if number and start - reached <= spacing + 1:
            start = reached
        elif start - reached > 1:
            yield (reached if number else left), start, ()
        if number + 1 < len(zones):
            following = zones[number + 1][0].placed
            if (following.spacing or 0.0) < spacing and following.start - end <= spacing + 1:
                end = following.start
        yield start, end, zone
        reached = end
    if zones and right - offset - reached > 1:
        yield reached, right, ()


def _callout(texts: list[str], left: float, right: float) -> list[Label]:
    """In a short zone, the spacing has a line of its own."""
    if any(text_width(text) + 1 > right - left for text in texts):
        texts = [*(text.partition(" @ ")[0] for text in texts), f"@ {texts[0].partition(' @ ')[2]}"]
    return [Label(MARKS, text, ((left + right) / 2, -1.65 * TEXT * line)) for line, text in enumerate(texts)]
