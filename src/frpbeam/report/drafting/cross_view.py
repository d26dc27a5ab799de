"""One section, with its bars named on leaders. The soffit is at y = 0, and the centre at x = 0."""

import math
from collections.abc import Iterator
from itertools import pairwise

from frpbeam.detailing.placement import BOTTOM, FLANGE, LINKS, SIDE, TOP
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.report.drafting.bar_positions import CutBar, Hoop, bars_cut_by, hoops_of
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import (
    BARS,
    CONCRETE,
    LEFT,
    MARKS,
    SECONDARY,
    STIRRUPS,
    Circle,
    Item,
    Label,
    Leader,
    Line,
    Point,
    View,
    box_of,
    with_bends,
)
from frpbeam.report.drafting.stacking import DOWN, UP, Stack

SECTION = "section"
_WIDEST, _TALLEST, _PITCH = 96.0, 52.0, 3.3  # on paper; the last is from one label to the next
Tag = tuple[Point, str, bool]  # where a leader leaves from, what it says, and whether it starts with an arrow


def section_scale(marked: MarkedBars) -> float:
    section = marked.beam.section
    return marked.lettering.usual_scale(max(section.overall_width / _WIDEST, section.height / _TALLEST))


def section_view(marked: MarkedBars, cut: Cut) -> View:
    scale, height = section_scale(marked), marked.beam.section.height
    hoops = hoops_of(cut.zone, height)
    cut_bars = list(bars_cut_by(cut, height))
    items: list[Item] = [
        Line(CONCRETE, tuple((x / scale, (height - depth) / scale) for x, depth in loop), is_closed=True)
        for loop in (marked.beam.section.outline, *marked.beam.section.holes)
    ]
    items += (hoop_line(hoop, scale, _furthest_tip(marked, hoop)) for hoop in hoops)
    half = marked.beam.section.width / 2 / scale
    for bar in marked.transverse:
        for y in ((height - depth) / scale for depth in bar.placed.depths):
            items.append(Line(SECONDARY, ((-half, y), (half, y)), thickness=bar.placed.diameter / scale))
    for bar, x, y, _ in cut_bars:
        layer = BARS if bar.placed.use in (TOP, BOTTOM) else SECONDARY
        items.append(Circle(layer, (x / scale, y / scale), bar.placed.diameter / 2 / scale))
    items += _callouts(marked, cut_bars, hoops, scale)
    if marked.beam.section.shape not in (RECTANGLE, TEE):  # only those two have room to dimension the cover
        items += _shaped_dimensions(marked, items, scale)
    else:
        items += _dimensions(marked, items, hoops, cut_bars, scale)
    at = box_of(items).left, box_of(items).bottom - 5
    return View.of(SECTION, scale, items + marked.lettering.caption(f"SECTION {cut.name}", scale, at))


def _furthest_tip(marked: MarkedBars, hoop: Hoop) -> float:
    """Return how far right a tie's hooks may reach. Longer ones are shown turned, to keep the cover."""
    inset = marked.cover + hoop.bar.placed.diameter / 2
    return min(web.right for web in marked.beam.section.stems if web.right > hoop.left) - inset


def hoop_line(hoop: Hoop, scale: float, furthest_tip: float) -> Line:
    """Along its centre. A stirrup's two ends overlap round its top left corner."""
    diameter, sizes = hoop.bar.placed.diameter, dict(hoop.bar.placed.shape.dimensions)
    left, right = hoop.left + diameter / 2, hoop.right - diameter / 2
    bottom, top = hoop.bottom + diameter / 2, hoop.top - diameter / 2
    if hoop.is_tie:
        tip = min(hoop.left + sizes["B"], furthest_tip)
        points = [(tip, top), (left, top), (left, bottom), (tip, bottom)]
    elif hoop.opens:
        level, tip = (bottom, hoop.top) if hoop.opens < 0 else (top, hoop.bottom)
        points = [(left, tip), (left, level), (right, level), (right, tip)]
    elif hoop.bar.placed.use == LINKS and right - left > top - bottom:
        points = [((left + right) / 2, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        points.append(points[0])
    else:
        points = [(left, (top + bottom) / 2), (left, top), (right, top), (right, bottom), (left, bottom)]
        points.append(points[0])
    bent = with_bends(points, hoop.radius + diameter / 2)
    return Line(STIRRUPS, tuple((x / scale, y / scale) for x, y in bent), thickness=diameter / scale)


def _callouts(marked: MarkedBars, cut_bars: list[CutBar], hoops: list[Hoop], scale: float) -> Iterator[Item]:
    """Like bars of a row hang from one line: outside the section, or inside it for an inner row."""
    top, callout = marked.beam.section.height / scale, marked.lettering.callout
    alike: dict[tuple[str, str, bool, float], list[CutBar]] = {}
    for cut_bar in cut_bars:
        placed = cut_bar.bar.placed
        alike.setdefault((cut_bar.bar.mark, placed.use, cut_bar.is_inner, placed.depths[0]), []).append(
            cut_bar
        )
    tags: list[Tag] = []
    levels: dict[tuple[int, bool], float] = {}
    for (_, use, is_inner, _), group in alike.items():
        entries = {id(cut_bar.bar): cut_bar.bar for cut_bar in group}.values()
        text = _text(marked, list(entries)) + _depth_text(marked, group[0].bar)
        last = max(group, key=lambda cut_bar: (cut_bar.x, -abs(cut_bar.y / scale - 0.55 * top)))
        radius = last.bar.placed.diameter / 2 / scale
        if use == SIDE:
            tags.append(((last.x / scale + radius, last.y / scale), text, True))
            continue
        direction = (1 if use == TOP or (use == FLANGE and last.y / scale > top / 2) else -1) * (
            -1 if is_inner else 1
        )
        first = (
            last.y / scale + direction * (radius + 1.8)
            if is_inner
            else (top if direction > 0 else 0) + direction * 2.4
        )
        if (direction, is_inner) in levels:
            first = direction * max(
                direction * first, direction * levels[direction, is_inner] + (1.5 if is_inner else _PITCH)
            )
        level = levels[direction, is_inner] = first
        for cut_bar in group:
            yield Line(
                MARKS,
                ((cut_bar.x / scale, cut_bar.y / scale + direction * radius), (cut_bar.x / scale, level)),
            )
            yield Circle(MARKS, (cut_bar.x / scale, level), 0.22)
        tags.append(((min(cut_bar.x for cut_bar in group) / scale, level), text, False))
    for hoop in {hoop.bar.mark: hoop for hoop in hoops}.values():
        levels_free = [top * share / 20 for share in (9, 8, 10, 7, 11, 6, 12, 5, 13)]
        if hoop.bar.placed.use == LINKS:
            levels_free = [(hoop.top + hoop.bottom) / 2 / scale]
        level = max(levels_free, key=lambda y: min([_PITCH, *(abs(y - tag[0][1]) for tag in tags)]))
        tags.append(((hoop.right / scale, level), callout(hoop.bar, 0), True))
    for bar in marked.transverse:
        for depth in bar.placed.depths:
            tags.append(((marked.beam.section.width / 2 / scale, top - depth / scale), callout(bar, 0), True))
    yield from _labelled(tags, marked.beam.section.overall_width / 2 / scale)


def _text(marked: MarkedBars, bars: list[MarkedBar]) -> str:
    """Entries of one mark in one row are named together."""
    placed, count = bars[0].placed, sum(math.ceil(bar.placed.count - 1e-6) for bar in bars)
    is_lapped = len({bar.placed.start for bar in bars}) > 1 and any(
        sum(bar in run for bar in bars) > 1 for run in marked.runs
    )
    if placed.spacing and not is_lapped:
        placed = placed._replace(
            spacing=placed.spacing * placed.count / sum(bar.placed.count for bar in bars)
        )
    if placed.spacing and placed.use in (TOP, BOTTOM):  # a strip is cut from a wider slab
        count = 0
    return marked.lettering.callout(MarkedBar(bars[0].mark, placed), count) + ", lapped" * is_lapped


def _depth_text(marked: MarkedBars, bar: MarkedBar) -> str:
    inset = marked.unusual_inset(bar)
    return f", {marked.lettering.length(inset)} {'down' if bar.placed.use == TOP else 'up'}" if inset else ""


def _labelled(tags: list[Tag], edge: float) -> Iterator[Item]:
    """In one column at the right, each as near its own level as the others allow."""
    tags = sorted(tags, key=lambda tag: tag[0][1])
    upward, downward = [tag[0][1] for tag in tags], [tag[0][1] for tag in tags]
    for n in range(1, len(tags)):
        upward[n] = max(upward[n], upward[n - 1] + _PITCH)
        downward[-1 - n] = min(downward[-1 - n], downward[-n] - _PITCH)
    for (start, text, has_arrow), high, low in zip(tags, upward, downward):
        y = (high + low) / 2
        points = start, (edge + 2.5, start[1]), (edge + 4.5, y), (edge + 5.5, y)
        yield Leader(points) if has_arrow else Line(MARKS, points)
        yield Label(MARKS, text, (edge + 6.2, y), LEFT)


def _dimensions(
    marked: MarkedBars, items: list[Item], hoops: list[Hoop], cut_bars: list[CutBar], scale: float
) -> Iterator[Item]:
    across, upright = marked.lettering.horizontal_dimension, marked.lettering.vertical_dimension
    section = marked.beam.section
    web, top, flange, thickness = (size / scale for size in (section.width, section.height, *section.top))
    lines = box_of(item for item in items if isinstance(item, Line))
    below, left = min(lines.bottom, 0) - 5.5, -flange / 2 - 3.5
    yield across((-web / 2, 0), (web / 2, 0), below, scale, side=-1)
    if thickness:
        yield across((-flange / 2, top), (flange / 2, top), lines.top + 3, scale)
        yield upright((-flange / 2, top - thickness), (-flange / 2, top), left, scale)
    edges = [
        (cut_bar.y + direction * cut_bar.bar.placed.diameter / 2)
        for cut_bar in cut_bars
        for direction in (-1, 1)
    ]
    low, high = (hoops[0].bottom, hoops[0].top) if hoops else (min(edges, default=0), max(edges, default=0))
    if 0 < low / scale < top / 2:
        cover = upright((-web / 2, 0), (-web / 2, low / scale), -web / 2 - 3.5, scale)
        yield cover._replace(
            label=cover.label._replace(at=(cover.label.at[0], -cover.label.box.height / 2 - 1))
        )
    if top / 2 < high / scale < top and not thickness:
        cover = upright((-web / 2, high / scale), (-web / 2, top), left, scale)
        yield cover._replace(
            label=cover.label._replace(at=(cover.label.at[0], top + cover.label.box.height / 2 + 1))
        )
    yield upright((-web / 2, 0), (-flange / 2, top), left - 5.5, scale)


def _shaped_dimensions(marked: MarkedBars, items: list[Item], scale: float) -> list[Item]:
    """The width of each face and web, the depth of each corner at the left, and the height."""
    section, lettering = marked.beam.section, marked.lettering
    top, edge = section.height / scale, -section.overall_width / 2 / scale
    lines = box_of(item for item in items if isinstance(item, Line))
    below, above = Stack(min(lines.bottom, 0) - 2, DOWN), Stack(lines.top + 2, UP)
    sizes = {(web.left, web.right): below for web in section.stems}
    for stack, is_upper in ((below, False), (above, True)):
        half = [x for x, depth in section.outline if (depth < section.height / 2) == is_upper]
        sizes.setdefault((min(half), max(half)), stack)
    found: list[Item] = []
    for (left, right), stack in sizes.items():
        foot = 2.0 if stack is below else -2.0
        found += stack.add(
            [lettering.horizontal_dimension((left / scale, foot), (right / scale, foot), 0, scale, side=-1)]
        )
    depths = sorted({depth for loop in (section.outline, *section.holes) for _, depth in loop})
    chain = [
        lettering.vertical_dimension(
            (edge, top - lower / scale), (edge, top - upper / scale), edge - 3.5, scale
        )
        for upper, lower in pairwise(depths)
    ]
    for link in chain if len(chain) > 1 else ():
        length = link.label.box.height
        if length + 0.6 < link.end[1] - link.start[1] or link is chain[0]:
            found.append(link)
        elif link is chain[-1]:
            found.append(link._replace(label=link.label._replace(at=(link.label.at[0], -length / 2 - 1.2))))
    return [*found, lettering.vertical_dimension((edge, 0), (edge, top), edge - 9, scale)]
