"""One view of the elevation. The soffit is at y = 0, and the start of the first span at x = 0."""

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
_MOST_FACES = 6  # an outline that changes at more depths than this is taken for a curve
_STUB = 4.0  # how much of a support is shown, in mm on paper
_BUBBLE = 2.8  # the radius of the circle round a grid number


def elevation_view(marked: MarkedBars, part: ElevationPart, cuts: list[Cut]) -> View:
    """Return one view of the elevation, with its bars, supports, section marks, dimensions and grid.

    `marked` is the beam with its scheduled bars. `part` gives the spans to show and their scale, and `cuts`
    are the places where cross-sections are taken.
    """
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
    if place not in marked.support_centres:
        return None
    return marked.support_centres.index(place) + 1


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
    """Yield the faces and ends of the concrete, with the inner faces of any flanges as hidden lines."""
    section, scale = marked.beam.section, part.scale
    left, right, top = part.start / scale, part.end / scale, section.height / scale
    solid_left = max(left, marked.solid_extent[0] / scale)
    solid_right = min(right, marked.solid_extent[1] / scale)
    for y in (0.0, top):
        yield Line(CONCRETE, ((solid_left, y), (solid_right, y)))
    for x, solid_end, beam_end in zip((left, right), (solid_left, solid_right), marked.extent):
        if x != beam_end / scale:  # the beam goes on in another view
            yield _break_line(x, top)
        elif x == solid_end:
            yield Line(CONCRETE, ((x, 0), (x, top)))
        else:  # a dashed end, which only the bars and their cover need
            yield Line(HIDDEN, ((solid_end, 0), (x, 0), (x, top), (solid_end, top)))
    for depth in _flange_faces(section):
        yield Line(HIDDEN, ((left, top - depth / scale), (right, top - depth / scale)))


def _flange_faces(section: Section) -> list[float]:
    """Return the depths at which the outline changes, such as the edge and the root of a haunch.

    A curved outline has too many corners to show, so it gives only the inner faces of its flanges.
    """
    depths = [strip.near for strip in section.strips(SAGGING)[1:]]
    if len(depths) <= _MOST_FACES:
        return depths
    inner = section.top.thickness, section.height - section.bottom.thickness
    return [depth for depth in inner if 0 < depth < section.height]


def _break_line(x: float, top: float) -> Line:
    """Return the line with a zigzag that shows where a view cuts the beam short."""
    y = top / 2
    zigzag = (x, y - 0.8), (x + 1, y - 0.3), (x - 1, y + 0.3), (x, y + 0.8)
    return Line(SUPPORTS, ((x, -1.5), *zigzag, (x, top + 1.5)))


def _bars_inside(marked: MarkedBars, part: ElevationPart) -> Iterator[Item]:
    """Yield the longitudinal bars, stirrups and transverse bars in their true places in the concrete."""
    height, scale = marked.beam.section.height, part.scale
    for bar in marked.longitudinal:
        if part.shows_some_of(bar.placed):
            for depth in bar.placed.depths:
                yield _bar_line(marked, bar, depth, part)
    for outer, *_ in marked.zones:
        frames = outer.placed.frames
        low, high = (height - frames[0].bottom) / scale, (height - frames[0].top) / scale
        for x in filter(part.shows, drawn_places(outer, outer.placed.count / len(frames), scale)):
            yield Line(STIRRUPS, ((x / scale, low), (x / scale, high)))
    for bar in marked.transverse:
        depths, radius = bar.placed.depths, bar.placed.diameter / 2 / scale
        for x in filter(part.shows, drawn_places(bar, bar.placed.count / len(depths), scale)):
            for depth in depths:
                yield Circle(SECONDARY, (x / scale, (height - depth) / scale), radius)


def _bar_line(marked: MarkedBars, bar: MarkedBar, depth: float, part: ElevationPart) -> Line:
    """Return a bar's centre line. A hook that is deeper than the member is shown turned, within the cover."""
    placed, y, half = bar.placed, marked.beam.section.height - depth, bar.placed.diameter / 2
    points = [(max(placed.start, part.start), y), (min(placed.end, part.end), y)]
    if any(placed.hooks):
        tail = min(dict(placed.shape.dimensions)["B"], marked.hook_clearance(bar)) - half
        tip = y + tail if placed.use == BOTTOM else y - tail
        if placed.hooks[0] and part.shows(placed.start):
            points[:1] = (placed.start + half, tip), (placed.start + half, y)
        if placed.hooks[1] and part.shows(placed.end):
            points[-1:] = (placed.end - half, y), (placed.end - half, tip)
    bent = with_bends(points, (placed.shape.bend_radius or 0.0) + half)
    layer = BARS if placed.use in (TOP, BOTTOM) else SECONDARY
    return Line(layer, tuple((x / part.scale, y / part.scale) for x, y in bent))


def _supports(marked: MarkedBars, part: ElevationPart) -> Iterator[Item]:
    """Yield each support in a view, with the dimension of its width if it has one."""
    scale, top = part.scale, marked.beam.section.height / part.scale
    widths = Stack(-_STUB - 0.5, DOWN)
    for node in range(part.first, part.last + 1):
        if marked.nodes[node] not in marked.support_centres:
            continue
        bearing, x = marked.beam.bearings[node], marked.nodes[node] / scale
        half_width = bearing.width / 2 / scale
        yield from _support(bearing, x, half_width, top)
        if half_width:
            faces = (x - half_width, 3), (x + half_width, 3)
            yield from widths.add([marked.lettering.horizontal_dimension(*faces, 0, scale)])


def _support(bearing: Bearing, x: float, half_width: float, top: float) -> Iterator[Line]:
    """Yield the stub of a support below the beam, and above it too if the support is fixed.

    With no width, a pin is a triangle and a fixed end is a hatched line.
    """
    is_fixed = bearing.clamps and not bearing.is_spring
    stubs = [(0.0, -_STUB)]
    if is_fixed:
        stubs.append((top, top + _STUB))
    if half_width:
        left, right = x - half_width, x + half_width
        for near, far in stubs:
            yield Line(SUPPORTS, ((left, near), (left, far), (right, far), (right, near)))
    elif is_fixed:
        outward = 1.2 if x else -1.2
        for near, far in stubs:
            yield Line(SUPPORTS, ((x, near), (x, far)))
            for share in (0.35, 0.65, 0.95):
                y = near + (far - near) * share
                yield Line(SUPPORTS, ((x, y), (x + outward, y - 1.2)))
    else:
        yield Line(SUPPORTS, ((x, 0), (x - 1.8, -3), (x + 1.8, -3)), is_closed=True)


def _cut_lines(cuts: list[Cut], part: ElevationPart, top: float) -> Iterator[Item]:
    """Yield the marks where sections are taken, each with its letter on the side away from the support."""
    letters = Stack(top + 1.2, UP, gap=0.0)
    for cut in cuts:
        if not part.first <= cut.span < part.last:
            continue
        x = cut.at / part.scale
        yield Line(CUTS, ((x, top + 0.6), (x, top + 4.2)))
        yield Line(CUTS, ((x, -0.6), (x, -3)))
        align = (1 - cut.side) / 2  # the letter starts at the mark on its right, and ends there on its left
        yield from letters.add([Label(CUTS, cut.name, (x + 0.8 * cut.side, 0), align, height=2.3)])


def _grid(marked: MarkedBars, part: ElevationPart, items: list[Item]) -> list[Item]:
    """Return the spans' dimensions, and a numbered grid line through each support, clear of the `items`."""
    box, found = box_of(items), list[Item]()
    places = [x / part.scale for x in marked.nodes[part.first : part.last + 1]]
    spans = Stack(box.top + 3, UP)
    for left, right in pairwise(places):
        found += spans.add([marked.lettering.horizontal_dimension((left, -2), (right, -2), 0, part.scale)])
    bubbles = Stack(spans.edge, UP)
    texts = [label.box for label in labels_of(items + found)]
    for node, x in enumerate(places, part.first):
        if (number := _grid_number(marked, node)) is None:
            top = marked.beam.section.height / part.scale
            found += broken_line(DIMENSIONS, x, top + 0.5, box.top + 3, texts)  # up to the span's dimension
            continue
        bubble = bubbles.add([Circle(NOTES, (x, 0), _BUBBLE, False), Label(NOTES, str(number), (x, 0))])
        found += [*bubble, *broken_line(GRID, x, box.bottom - 1, box_of(bubble).bottom, texts)]
        texts.append(box_of(bubble))
    return found
