"""One strip of the elevation. The soffit is at y = 0, and the start of the first span at x = 0."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.detailing.placement import BOTTOM, TOP
from frpbeam.model.conventions import SAGGING
from frpbeam.model.loads import Bearing
from frpbeam.model.section import Section
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.elevation_parts import ElevationPart
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars, drawn_places
from frpbeam.report.drafting.primitives import (
    BARS,
    CONCRETE,
    CUTS,
    DIMENSIONS,
    GRID,
    HIDDEN,
    NOTES,
    SECONDARY,
    STIRRUPS,
    SUPPORTS,
    Circle,
    Item,
    Label,
    Line,
    View,
    box_of,
    labels_of,
    with_bends,
)
from frpbeam.report.drafting.pulled_bars import pulled_out
from frpbeam.report.drafting.stacking import DOWN, UP, Stack, broken_line
from frpbeam.report.drafting.zones import zone_dimensions

ELEVATION = "elevation"
_MOST_FACES = 6
_STUB, _BUBBLE = 4.0, 2.8  # on paper: how much of a support is shown, and the radius round a grid number


def elevation_view(marked: MarkedBars, part: ElevationPart, cuts: list[Cut]) -> View:
    height = marked.beam.section.height / part.scale
    items: list[Item] = [*_concrete(marked, part), *_bars_inside(marked, part), *_supports(marked, part)]
    items += _cut_lines(cuts, part, height)
    items += zone_dimensions(marked, part, box_of(items).bottom - 1)
    items += pulled_out(marked, part, box_of(items).bottom - 2, DOWN)
    items += pulled_out(marked, part, box_of(items).top + 1.5, UP)
    items += _grid(marked, part, items)
    name = _caption(marked, part)
    at = part.start / part.scale, box_of(items).bottom - 4.5
    return View.of(ELEVATION, part.scale, items + marked.lettering.caption(name, part.scale, at))


def _grid_number(marked: MarkedBars, node: int) -> int | None:
    """Return the number of a support's grid line, from 1 at the left. A free end has none."""
    place = marked.nodes[node]
    return marked.support_centres.index(place) + 1 if place in marked.support_centres else None


def _caption(marked: MarkedBars, part: ElevationPart) -> str:
    """Return the name of the view, with its extent if it shows only a part of the member."""
    if part.last - part.first == len(marked.beam.spans):
        return "ELEVATION"
    first, last = _grid_number(marked, part.first), _grid_number(marked, part.last)
    if first is None:
        return f"ELEVATION, LEFT END TO GRID {last}"
    if last is None:
        return f"ELEVATION, GRID {first} TO RIGHT END"
    return f"ELEVATION, GRIDS {first} TO {last}"


def _concrete(marked: MarkedBars, part: ElevationPart) -> Iterator[Line]:
    section, scale = marked.beam.section, part.scale
    left, right, top = part.start / scale, part.end / scale, section.height / scale
    ends = max(left, marked.solid_extent[0] / scale), min(right, marked.solid_extent[1] / scale)
    for y in (0.0, top):
        yield Line(CONCRETE, ((ends[0], y), (ends[1], y)))
    for x, solid, limit in zip((left, right), ends, marked.extent):
        if x != limit / scale:
            yield _break_line(x, top)
        elif x == solid:
            yield Line(CONCRETE, ((x, 0), (x, top)))
        else:
            yield Line(HIDDEN, ((solid, 0), (x, 0), (x, top), (solid, top)))
    for depth in _flange_faces(section):
        yield Line(HIDDEN, ((left, top - depth / scale), (right, top - depth / scale)))


def _flange_faces(section: Section) -> list[float]:
    """Their depths. A haunch shows by its edge and its root, but no curve by all its corners."""
    depths = [part.near for part in section.strips(SAGGING)[1:]]
    if len(depths) <= _MOST_FACES:
        return depths
    inner = section.top.thickness, section.height - section.bottom.thickness
    return [depth for depth in inner if 0 < depth < section.height]


def _break_line(x: float, top: float) -> Line:
    y = top / 2
    zigzag = (x, y - 0.8), (x + 1, y - 0.3), (x - 1, y + 0.3), (x, y + 0.8)
    return Line(SUPPORTS, ((x, -1.5), *zigzag, (x, top + 1.5)))


def _bars_inside(marked: MarkedBars, part: ElevationPart) -> Iterator[Item]:
    height, scale = marked.beam.section.height, part.scale
    for bar in marked.longitudinal:
        if bar.placed.start < part.end and part.start < bar.placed.end:
            yield from (_bar_line(marked, bar, depth, part) for depth in bar.placed.depths)
    for outer, *_ in marked.zones:
        frames = outer.placed.frames
        low, high = ((height - depth) / scale for depth in (frames[0].bottom, frames[0].top))
        for x in filter(part.shows, drawn_places(outer, outer.placed.count / len(frames), scale)):
            yield Line(STIRRUPS, ((x / scale, low), (x / scale, high)))
    for bar in marked.transverse:
        depths, radius = bar.placed.depths, bar.placed.diameter / 2 / scale
        for x in filter(part.shows, drawn_places(bar, bar.placed.count / len(depths), scale)):
            yield from (Circle(SECONDARY, (x / scale, (height - depth) / scale), radius) for depth in depths)


def _bar_line(marked: MarkedBars, bar: MarkedBar, depth: float, part: ElevationPart) -> Line:
    """Along its centre. A hook that is deeper than the member is shown turned, to keep its cover."""
    placed, y, half = bar.placed, marked.beam.section.height - depth, bar.placed.diameter / 2
    points = [(max(placed.start, part.start), y), (min(placed.end, part.end), y)]
    if any(placed.hooks):
        tail = min(dict(placed.shape.dimensions)["B"], marked.hook_clearance(bar)) - half
        tip = y + (tail if placed.use == BOTTOM else -tail)
        if placed.hooks[0] and part.shows(placed.start):
            points[:1] = (placed.start + half, tip), (placed.start + half, y)
        if placed.hooks[1] and part.shows(placed.end):
            points[-1:] = (placed.end - half, y), (placed.end - half, tip)
    bent = with_bends(points, (placed.shape.bend_radius or 0.0) + half)
    layer = BARS if placed.use in (TOP, BOTTOM) else SECONDARY
    return Line(layer, tuple((x / part.scale, y / part.scale) for x, y in bent))


def _supports(marked: MarkedBars, part: ElevationPart) -> Iterator[Item]:
    scale, top = part.scale, marked.beam.section.height / part.scale
    widths = Stack(-_STUB - 0.5, DOWN)
    for node in range(part.first, part.last + 1):
        if marked.nodes[node] in marked.support_centres:
            bearing, x = marked.beam.bearings[node], marked.nodes[node] / scale
            yield from _support(bearing, x, bearing.width / 2 / scale, top)
            if half := bearing.width / 2 / scale:
                yield from widths.add(
                    [marked.lettering.horizontal_dimension((x - half, 3), (x + half, 3), 0, scale)]
                )


def _support(bearing: Bearing, x: float, half: float, top: float) -> Iterator[Line]:
    """With no width, a pin is a triangle and a fixed end a hatched line."""
    stubs = [(0.0, -_STUB), *[(top, top + _STUB)] * (bearing.clamps and not bearing.is_spring)]
    if half:
        for near, far in stubs:
            yield Line(SUPPORTS, ((x - half, near), (x - half, far), (x + half, far), (x + half, near)))
    elif len(stubs) == 1:
        yield Line(SUPPORTS, ((x, 0), (x - 1.8, -3), (x + 1.8, -3)), is_closed=True)
    else:
        outward = 1.2 if x else -1.2
        for near, far in stubs:
            yield Line(SUPPORTS, ((x, near), (x, far)))
            for y in (near + (far - near) * share for share in (0.35, 0.65, 0.95)):
                yield Line(SUPPORTS, ((x, y), (x + outward, y - 1.2)))


def _cut_lines(cuts: list[Cut], part: ElevationPart, top: float) -> Iterator[Item]:
    """Each has its letter on the side away from the nearest support."""
    letters = Stack(top + 1.2, UP, gap=0.0)
    for cut in (cut for cut in cuts if part.first <= cut.span < part.last):
        x = cut.at / part.scale
        yield Line(CUTS, ((x, top + 0.6), (x, top + 4.2)))
        yield Line(CUTS, ((x, -0.6), (x, -3)))
        yield from letters.add([Label(CUTS, cut.name, (x + 0.8 * cut.side, 0), (1 - cut.side) / 2, 2.3)])


def _grid(marked: MarkedBars, part: ElevationPart, items: list[Item]) -> list[Item]:
    """Return the spans' dimensions, and a numbered grid line through each support, clear of the `items`."""
    box, found = box_of(items), list[Item]()
    places = [x / part.scale for x in marked.nodes[part.first : part.last + 1]]
    spans = Stack(box.top + 3, UP)
    for left, right in pairwise(places):
        found += spans.add([marked.lettering.horizontal_dimension((left, -2), (right, -2), 0, part.scale)])
    bubbles, texts = Stack(spans.edge, UP), [label.box for label in labels_of(items + found)]
    for node, x in enumerate(places, part.first):
        if (number := _grid_number(marked, node)) is None:
            top = marked.beam.section.height / part.scale
            found += broken_line(DIMENSIONS, x, top + 0.5, box.top + 3, texts)  # up to the span's dimension
            continue
        bubble = bubbles.add([Circle(NOTES, (x, 0), _BUBBLE, False), Label(NOTES, str(number), (x, 0))])
        found += [*bubble, *broken_line(GRID, x, box.bottom - 1, box_of(bubble).bottom, texts)]
        texts.append(box_of(bubble))
    return found
