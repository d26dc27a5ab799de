"""The dimensions round a section. The soffit is at y = 0, and the centre line at x = 0."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.report.drafting.bar_positions import CutBar, Hoop
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import Box, Dimension, Item
from frpbeam.report.drafting.stacking import DOWN, UP, Stack


def rectangle_or_tee_dimensions(
    marked: MarkedBars, drawn: Box, hoops: list[Hoop], cut_bars: list[CutBar], scale: float
) -> Iterator[Dimension]:
    """Yield the dimensions of a rectangular or T section: its web, any flange, its covers and its height.

    `marked` is the beam with its scheduled bars. The covers are measured to the outer stirrup of `hoops`, or
    with no stirrups to the longitudinal `cut_bars`. `drawn` is the box round the lines that the view already
    has, which the dimensions keep clear of. The view's scale is 1 to `scale`.
    """
    horizontal, vertical = marked.lettering.horizontal_dimension, marked.lettering.vertical_dimension
    section = marked.beam.section
    top, flange_thickness = section.height / scale, section.top.thickness / scale
    half_web, half_flange = section.width / scale / 2, section.top.width / scale / 2
    below, left = min(drawn.bottom, 0) - 5.5, -half_flange - 3.5
    yield horizontal((-half_web, 0), (half_web, 0), below, scale, side=-1)
    if flange_thickness:
        yield horizontal((-half_flange, top), (half_flange, top), drawn.top + 3, scale)
        yield vertical((-half_flange, top - flange_thickness), (-half_flange, top), left, scale)
    lowest, highest = _reinforcement_limits(hoops, cut_bars)
    if 0 < lowest / scale < top / 2:
        cover = vertical((-half_web, 0), (-half_web, lowest / scale), -half_web - 3.5, scale)
        yield cover.with_label_at(-cover.label.box.height / 2 - 1)
    if top / 2 < highest / scale < top and not flange_thickness:
        cover = vertical((-half_web, highest / scale), (-half_web, top), left, scale)
        yield cover.with_label_at(top + cover.label.box.height / 2 + 1)
    yield vertical((-half_web, 0), (-half_flange, top), left - 5.5, scale)


def _reinforcement_limits(hoops: list[Hoop], cut_bars: list[CutBar]) -> tuple[float, float]:
    """Return the heights above the soffit of the bottom and top of the outer stirrup, or else of the bars."""
    if hoops:
        return hoops[0].bottom, hoops[0].top
    edges = []
    for cut_bar in cut_bars:
        radius = cut_bar.bar.placed.diameter / 2
        edges += [cut_bar.y - radius, cut_bar.y + radius]
    return min(edges, default=0), max(edges, default=0)


def outline_dimensions(marked: MarkedBars, drawn: Box, scale: float) -> Iterator[Item]:
    """Yield the dimensions of a section of any shape: its widths, its corners' depths and its height.

    `marked` is the beam with its scheduled bars. `drawn` is the box round the lines that the view already
    has, which the dimensions keep clear of. The view's scale is 1 to `scale`.
    """
    section = marked.beam.section
    top, left_edge = section.height / scale, -section.overall_width / 2 / scale
    yield from _widths(marked, drawn, scale)
    yield from _corner_depths(marked, left_edge, scale)
    yield marked.lettering.vertical_dimension((left_edge, 0), (left_edge, top), left_edge - 9, scale)


def _widths(marked: MarkedBars, drawn: Box, scale: float) -> Iterator[Item]:
    """Yield the widths of the webs and the lower half below the section, and of the upper half above it."""
    section = marked.beam.section
    below, above = Stack(min(drawn.bottom, 0) - 2, DOWN), Stack(drawn.top + 2, UP)
    lower_half = [x for x, depth in section.outline if depth >= section.height / 2]
    upper_half = [x for x, depth in section.outline if depth < section.height / 2]
    stacks = {(web.left, web.right): below for web in section.stems}  # equal widths are given only once
    stacks.setdefault((min(lower_half), max(lower_half)), below)
    stacks.setdefault((min(upper_half), max(upper_half)), above)
    for (left, right), stack in stacks.items():
        y = -2.0 * stack.direction  # the extension lines point back at the section
        ends = (left / scale, y), (right / scale, y)
        yield from stack.add([marked.lettering.horizontal_dimension(*ends, 0, scale, side=-1)])


def _corner_depths(marked: MarkedBars, left_edge: float, scale: float) -> Iterator[Dimension]:
    """Yield a chain of dimensions between the depths of the corners, down the left of the section.

    Text that does not fit goes above the first dimension or below the last. Any other such is left out.
    """
    section = marked.beam.section
    top = section.height / scale
    depths = sorted({depth for corners in (section.outline, *section.holes) for _, depth in corners})
    if len(depths) <= 2:  # the chain would only repeat the height
        return
    for upper, lower in pairwise(depths):
        ends = (left_edge, top - lower / scale), (left_edge, top - upper / scale)
        dimension = marked.lettering.vertical_dimension(*ends, left_edge - 3.5, scale)
        text_length = dimension.label.box.height
        if text_length + 0.6 < dimension.end[1] - dimension.start[1] or upper == depths[0]:
            yield dimension
        elif lower == depths[-1]:
            yield dimension.with_label_at(-text_length / 2 - 1.2)
