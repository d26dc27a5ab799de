"""One section of the drawing, with its bars named on leaders.

The soffit is at y = 0, and the centre line at x = 0.
"""

from collections.abc import Iterator

from frpbeam.detailing.placement import BOTTOM, LINKS, TOP
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.report.drafting.bar_positions import CutBar, Hoop, bars_cut_by, hoops_of
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import (
    BARS,
    CONCRETE,
    SECONDARY,
    STIRRUPS,
    Circle,
    Item,
    Line,
    Point,
    View,
    box_of,
    with_bends,
)
from frpbeam.report.drafting.section_callouts import section_callouts
from frpbeam.report.drafting.section_dimensions import outline_dimensions, rectangle_or_tee_dimensions

SECTION = "section"
_WIDEST, _TALLEST = 96.0, 52.0  # the largest size of a section, in mm on paper


def section_scale(marked: MarkedBars) -> float:
    """Return N for the scale 1:N at which all the cross-sections of a beam are drawn.

    It is the largest usual scale at which the section fits in 96 by 52 mm of paper. `marked` is the beam with
    its scheduled bars.
    """
    section = marked.beam.section
    return marked.lettering.usual_scale(max(section.overall_width / _WIDEST, section.height / _TALLEST))


def section_view(marked: MarkedBars, cut: Cut) -> View:
    """Return the drawing of one cross-section: its concrete, stirrups, bars, labels, dimensions and caption.

    `marked` is the beam with its scheduled bars, and `cut` is the place along it where the section is taken.
    """
    section, scale = marked.beam.section, section_scale(marked)
    hoops = hoops_of(cut.zone, section.height)
    cut_bars = list(bars_cut_by(cut, section.height))
    items: list[Item] = list(_concrete_lines(marked, scale))
    items += [_hoop_line(hoop, scale, _furthest_tip(marked, hoop)) for hoop in hoops]
    items += _transverse_lines(marked, scale)
    items += [_bar_circle(cut_bar, scale) for cut_bar in cut_bars]
    items += section_callouts(marked, cut_bars, hoops, scale)
    drawn_lines = box_of(item for item in items if isinstance(item, Line))
    if section.shape in (RECTANGLE, TEE):  # only these two have space to dimension the cover
        items += rectangle_or_tee_dimensions(marked, drawn_lines, hoops, cut_bars, scale)
    else:
        items += outline_dimensions(marked, drawn_lines, scale)
    box = box_of(items)
    items += marked.lettering.caption(f"SECTION {cut.name}", scale, (box.left, box.bottom - 5))
    return View.of(SECTION, scale, items)


def _concrete_lines(marked: MarkedBars, scale: float) -> Iterator[Line]:
    """Yield the outline of the section, and that of each hole."""
    section = marked.beam.section
    for corners in (section.outline, *section.holes):
        points = tuple((x / scale, (section.height - depth) / scale) for x, depth in corners)
        yield Line(CONCRETE, points, is_closed=True)


def _transverse_lines(marked: MarkedBars, scale: float) -> Iterator[Line]:
    """Yield a line across the section for each layer of a slab's transverse bars."""
    section = marked.beam.section
    half_width = section.width / 2 / scale
    for bar in marked.transverse:
        for depth in bar.placed.depths:
            y = (section.height - depth) / scale
            yield Line(SECONDARY, ((-half_width, y), (half_width, y)), thickness=bar.placed.diameter / scale)


def _bar_circle(cut_bar: CutBar, scale: float) -> Circle:
    placed = cut_bar.bar.placed
    layer = BARS if placed.use in (TOP, BOTTOM) else SECONDARY
    return Circle(layer, (cut_bar.x / scale, cut_bar.y / scale), placed.diameter / 2 / scale)


def _furthest_tip(marked: MarkedBars, hoop: Hoop) -> float:
    """Return how far right a tie's hooks may reach. Longer hooks are shown turned, to keep the cover."""
    inset = marked.cover + hoop.bar.placed.diameter / 2
    return min(web.right for web in marked.beam.section.stems if web.right > hoop.left) - inset


def _hoop_line(hoop: Hoop, scale: float, furthest_tip: float) -> Line:
    """Return the centre line of a stirrup, link or tie, with its bends, as thick as its bar."""
    diameter = hoop.bar.placed.diameter
    path = with_bends(_hoop_corners(hoop, furthest_tip), hoop.radius + diameter / 2)
    return Line(STIRRUPS, tuple((x / scale, y / scale) for x, y in path), thickness=diameter / scale)


def _hoop_corners(hoop: Hoop, furthest_tip: float) -> list[Point]:
    """Return the corners of a hoop's centre line, in mm. A closed hoop starts half way along a side."""
    placed = hoop.bar.placed
    left, right = hoop.left + placed.diameter / 2, hoop.right - placed.diameter / 2
    bottom, top = hoop.bottom + placed.diameter / 2, hoop.top - placed.diameter / 2
    if hoop.is_tie:
        tip = min(hoop.left + dict(placed.shape.dimensions)["B"], furthest_tip)
        return [(tip, top), (left, top), (left, bottom), (tip, bottom)]
    if hoop.opens < 0:  # a cross tie with its hooks turned up
        return [(left, hoop.top), (left, bottom), (right, bottom), (right, hoop.top)]
    if hoop.opens > 0:
        return [(left, hoop.bottom), (left, top), (right, top), (right, hoop.bottom)]
    if placed.use == LINKS and right - left > top - bottom:
        start = (left + right) / 2, top
        return [start, (right, top), (right, bottom), (left, bottom), (left, top), start]
    start = left, (top + bottom) / 2
    return [start, (left, top), (right, top), (right, bottom), (left, bottom), start]
