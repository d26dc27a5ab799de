"""The chain of dimensions under an elevation: zones of stirrups, and a slab's transverse bars."""

from collections.abc import Iterator

from ...design.placement import first_stirrup
from .cage import Cage, Zone
from .lettering import ABOVE
from .primitives import MARKS, TEXT, Item, Label, text_width
from .stacking import DOWN, Stack
from .strips import Strip


def zone_dimensions(cage: Cage, strip: Strip, base: float) -> list[Item]:
    stack, found = Stack(base, DOWN), []
    for left, right in cage.beam.clear_extents[strip.first : strip.last]:
        zones = [zone for zone in cage.zones if left <= zone[0].placed.start <= right]
        for start, end, zone in _chain(zones, left, right, first_stirrup(cage.beam)):
            texts = [cage.lettering.callout(bar) for bar in zone]
            found += stack.add(_labelled(cage, start, end, texts, strip.scale))
    for bar in cage.transverse:
        start, end = max(bar.placed.start, strip.start), min(bar.placed.end, strip.end)
        faces = ", half at each face" * (len(bar.placed.depths) > 1)
        text = f"{cage.lettering.callout(bar)} across{faces}"
        if strip.shows(bar.placed.start, bar.placed.end):
            found += stack.add(_labelled(cage, start, end, [text], strip.scale))
        else:
            found += stack.add(
                [Label(MARKS, f"{text}, over the whole length", ((start + end) / 2 / strip.scale, 0))]
            )
    return found


def _chain(
    zones: list[Zone], left: float, right: float, offset: float
) -> Iterator[tuple[float, float, Zone]]:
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


def _labelled(cage: Cage, start: float, end: float, texts: list[str], scale: float) -> list[Item]:
    """A dimension with its bars named beneath it, on more lines if the zone is short."""
    left, right = start / scale, end / scale
    dimension = cage.lettering.across((left, 2.5), (right, 2.5), 0, scale)
    lines = texts
    if any(text_width(text) + 1 > right - left for text in texts):
        lines = [*(text.partition(" @ ")[0] for text in texts), f"@ {texts[0].partition(' @ ')[2]}"]
    labels = [
        Label(MARKS, line, ((left + right) / 2, -ABOVE - 1.65 * TEXT * number))
        for number, line in enumerate(lines)
    ]
    return [*[dimension] * (end - start > 1), *labels]
