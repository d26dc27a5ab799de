"""One strip of the elevation. The soffit is at y = 0, and the start of the first span at x = 0."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.detailing.placement import BOTTOM, TOP
from frpbeam.model.conventions import SAGGING
from frpbeam.model.loads import Bearing
from frpbeam.model.section import Section
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.lettering import Bar
from frpbeam.report.drafting.marked_bars import MarkedBars, places_of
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
from frpbeam.report.drafting.strips import ElevationPart
from frpbeam.report.drafting.zones import zone_dimensions

ELEVATION = "elevation"
_MOST_FACES = 6
_STUB, _BUBBLE = 4.0, 2.8  # on paper: how much of a support is shown, and the radius round a grid number


def elevation_view(cage: MarkedBars, strip: ElevationPart, cuts: list[Cut]) -> View:
    height = cage.beam.section.height / strip.scale
    items: list[Item] = [*_concrete(cage, strip), *_bars_inside(cage, strip), *_supports(cage, strip)]
    items += _cut_lines(cuts, strip, height)
    items += zone_dimensions(cage, strip, box_of(items).bottom - 1)
    items += pulled_out(cage, strip, box_of(items).bottom - 2, DOWN)
    items += pulled_out(cage, strip, box_of(items).top + 1.5, UP)
    items += _grid(cage, strip, items)
    name = _caption(cage, strip)
    at = strip.start / strip.scale, box_of(items).bottom - 4.5
    return View.of(ELEVATION, strip.scale, items + cage.lettering.caption(name, strip.scale, at))


def _grid_number(cage: MarkedBars, node: int) -> int | None:
    """Return the number of a support's grid line, from 1 at the left. A free end has none."""
    place = cage.nodes[node]
    return cage.held.index(place) + 1 if place in cage.held else None


def _caption(cage: MarkedBars, strip: ElevationPart) -> str:
    """Return the name of the view, with its extent if it shows only a part of the member."""
    if strip.last - strip.first == len(cage.beam.spans):
        return "ELEVATION"
    first, last = _grid_number(cage, strip.first), _grid_number(cage, strip.last)
    if first is None:
        return f"ELEVATION, LEFT END TO GRID {last}"
    if last is None:
        return f"ELEVATION, GRID {first} TO RIGHT END"
    return f"ELEVATION, GRIDS {first} TO {last}"


def _concrete(cage: MarkedBars, strip: ElevationPart) -> Iterator[Line]:
    section, scale = cage.beam.section, strip.scale
    left, right, top = strip.start / scale, strip.end / scale, section.height / scale
    ends = max(left, cage.solid_extent[0] / scale), min(right, cage.solid_extent[1] / scale)
    for y in (0.0, top):
        yield Line(CONCRETE, ((ends[0], y), (ends[1], y)))
    for x, solid, limit in zip((left, right), ends, cage.extent):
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
    depths = [strip.near for strip in section.strips(SAGGING)[1:]]
    if len(depths) <= _MOST_FACES:
        return depths
    inner = section.top.thickness, section.height - section.bottom.thickness
    return [depth for depth in inner if 0 < depth < section.height]


def _break_line(x: float, top: float) -> Line:
    y = top / 2
    zigzag = (x, y - 0.8), (x + 1, y - 0.3), (x - 1, y + 0.3), (x, y + 0.8)
    return Line(SUPPORTS, ((x, -1.5), *zigzag, (x, top + 1.5)))


def _bars_inside(cage: MarkedBars, strip: ElevationPart) -> Iterator[Item]:
    height, scale = cage.beam.section.height, strip.scale
    for bar in cage.along:
        if bar.placed.start < strip.end and strip.start < bar.placed.end:
            yield from (_bar_line(cage, bar, depth, strip) for depth in bar.placed.depths)
    for outer, *_ in cage.zones:
        frames = outer.placed.frames
        low, high = ((height - depth) / scale for depth in (frames[0].bottom, frames[0].top))
        for x in filter(strip.shows, places_of(outer, outer.placed.count / len(frames), scale)):
            yield Line(STIRRUPS, ((x / scale, low), (x / scale, high)))
    for bar in cage.transverse:
        depths, radius = bar.placed.depths, bar.placed.diameter / 2 / scale
        for x in filter(strip.shows, places_of(bar, bar.placed.count / len(depths), scale)):
            yield from (Circle(SECONDARY, (x / scale, (height - depth) / scale), radius) for depth in depths)


def _bar_line(cage: MarkedBars, bar: Bar, depth: float, strip: ElevationPart) -> Line:
    """Along its centre. A hook that is deeper than the member is shown turned, to keep its cover."""
    placed, y, half = bar.placed, cage.beam.section.height - depth, bar.placed.diameter / 2
    points = [(max(placed.start, strip.start), y), (min(placed.end, strip.end), y)]
    if any(placed.hooks):
        tail = min(dict(placed.shape.dimensions)["B"], cage.hook_room(bar)) - half
        tip = y + (tail if placed.use == BOTTOM else -tail)
        if placed.hooks[0] and strip.shows(placed.start):
            points[:1] = (placed.start + half, tip), (placed.start + half, y)
        if placed.hooks[1] and strip.shows(placed.end):
            points[-1:] = (placed.end - half, y), (placed.end - half, tip)
    bent = with_bends(points, (placed.shape.bend_radius or 0.0) + half)
    layer = BARS if placed.use in (TOP, BOTTOM) else SECONDARY
    return Line(layer, tuple((x / strip.scale, y / strip.scale) for x, y in bent))


def _supports(cage: MarkedBars, strip: ElevationPart) -> Iterator[Item]:
    scale, top = strip.scale, cage.beam.section.height / strip.scale
    widths = Stack(-_STUB - 0.5, DOWN)
    for node in range(strip.first, strip.last + 1):
        if cage.nodes[node] in cage.held:
            bearing, x = cage.beam.bearings[node], cage.nodes[node] / scale
            yield from _support(bearing, x, bearing.width / 2 / scale, top)
            if half := bearing.width / 2 / scale:
                yield from widths.add([cage.lettering.across((x - half, 3), (x + half, 3), 0, scale)])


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


def _cut_lines(cuts: list[Cut], strip: ElevationPart, top: float) -> Iterator[Item]:
    """Each has its letter on the side away from the nearest support."""
    letters = Stack(top + 1.2, UP, gap=0.0)
    for cut in (cut for cut in cuts if strip.first <= cut.span < strip.last):
        x = cut.at / strip.scale
        yield Line(CUTS, ((x, top + 0.6), (x, top + 4.2)))
        yield Line(CUTS, ((x, -0.6), (x, -3)))
        yield from letters.add([Label(CUTS, cut.name, (x + 0.8 * cut.side, 0), (1 - cut.side) / 2, 2.3)])


def _grid(cage: MarkedBars, strip: ElevationPart, items: list[Item]) -> list[Item]:
    """Return the spans' dimensions, and a numbered grid line through each support, clear of the `items`."""
    box, found = box_of(items), list[Item]()
    places = [x / strip.scale for x in cage.nodes[strip.first : strip.last + 1]]
    spans = Stack(box.top + 3, UP)
    for left, right in pairwise(places):
        found += spans.add([cage.lettering.across((left, -2), (right, -2), 0, strip.scale)])
    bubbles, texts = Stack(spans.edge, UP), [label.box for label in labels_of(items + found)]
    for node, x in enumerate(places, strip.first):
        if (number := _grid_number(cage, node)) is None:
            top = cage.beam.section.height / strip.scale
            found += broken_line(DIMENSIONS, x, top + 0.5, box.top + 3, texts)  # up to the span's dimension
            continue
        bubble = bubbles.add([Circle(NOTES, (x, 0), _BUBBLE, False), Label(NOTES, str(number), (x, 0))])
        found += [*bubble, *broken_line(GRID, x, box.bottom - 1, box_of(bubble).bottom, texts)]
        texts.append(box_of(bubble))
    return found
