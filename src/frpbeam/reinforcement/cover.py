"""How near bars come to the faces of a section, and how wide a row may be if it keeps its side cover."""

import math
from collections.abc import Sequence
from functools import lru_cache

from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.section import Section
from frpbeam.model.strips import Corner, edges_of

Edge = tuple[Corner, Corner]
Stretch = tuple[float, float]  # a width across the section: its left and its right edge
_BISECTIONS = 45


def nominal_cover(beam: Beam) -> float:
    """Return the clear cover in mm to the outermost bars, which are the stirrups if there are any.

    Where the beam's file gives none, it is the clear cover of the main bars that are nearest the top or the
    bottom, less the diameter of the thickest stirrup.
    """
    if beam.file.section.cover is not None:
        return beam.file.section.cover
    height = beam.section.height
    to_bars = min((min(bar.depth, height - bar.depth) - bar.diameter / 2 for bar in beam.layers), default=0.0)
    return max(to_bars - thickest_stirrup(beam), 0.0)


def thickest_stirrup(beam: Beam) -> float:
    """Return the diameter of the thickest stirrup, or zero if there are none."""
    return max((zone.diameter for zone in beam.stirrups), default=0.0)


@lru_cache(maxsize=64)
def _edges(section: Section) -> list[Edge]:
    """Return every edge of the section's outline and voids."""
    return list(edges_of((section.outline, *section.holes)))


def centre_cover(section: Section, centres: Sequence[Corner]) -> float:
    """Return the least distance from the centres of some bars to any face or void, in mm.

    `centres` are pairs of (distance from the centre line, depth from the top), in order from left to right.
    The result is negative if a centre is outside the concrete.
    """
    if section.is_circle:
        radius = section.height / 2
        return min(radius - math.hypot(across, depth - radius) for across, depth in centres)
    depths = {depth for _, depth in centres}
    left, right, top, bottom = centres[0][0], centres[-1][0], min(depths), max(depths)
    least = math.inf
    for edge, (x0, x1, y0, y1) in _edges_with_bounds(section):
        # No bar is nearer to an edge than the box round all of them is to the box round the edge.
        bound = math.hypot(max(x0 - right, left - x1, 0.0), max(y0 - bottom, top - y1, 0.0))
        is_upright = x0 == x1 and y0 <= top and bottom <= y1 and not left < x0 < right
        is_level = y0 == y1 and x0 <= left and right <= x1 and not top < y0 < bottom
        if is_upright or is_level:
            least = min(least, bound)
        elif bound < least:
            least = min(least, *(_distance(centre, edge) for centre in centres))
    for level in depths:
        for centre in _outside_concrete(section, centres, level):
            least = min(least, -min(_distance(centre, edge) for edge in _edges(section)))
    return least


def _outside_concrete(section: Section, centres: Sequence[Corner], level: float) -> list[Corner]:
    """Return those centres at one depth that lie outside the concrete. They are in order across."""
    chords = _chords(section, level)
    if any(start <= centres[0][0] and centres[-1][0] <= end for start, end in chords):
        return []
    outside = []
    for across, depth in centres:
        if depth == level and not any(start <= across <= end for start, end in chords):
            outside.append((across, depth))
    return outside


@lru_cache(maxsize=64)
def _edges_with_bounds(section: Section) -> list[tuple[Edge, tuple[float, ...]]]:
    """Return every edge with the box round it: its left, right, top and bottom."""
    found: list[tuple[Edge, tuple[float, ...]]] = []
    for edge in _edges(section):
        (x0, y0), (x1, y1) = edge
        found.append((edge, (min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1))))
    return found


_chords = lru_cache(maxsize=1024)(Section.chords)


def strip_cover(section: Section, depth: float, width: float) -> float:
    """Return the least distance from the centres of a slab's bars to a face above or below them, in mm.

    The bars lie `depth` below the top, over a `width` that is centred on the section. The section's sides are
    ignored, as the slab runs on beyond them.
    """
    level = [edge for edge in _edges(section) if not _is_steep(edge)]
    ends = (-width / 2, depth), (0.0, depth), (width / 2, depth)
    to_faces = (_distance(end, edge) for end in ends for edge in level)
    return min([depth, section.height - depth, *to_faces])


@lru_cache(maxsize=1024)
def clear_width(section: Section, depth: float, radius: float, side: float, spread: float) -> list[Stretch]:
    """Return how far left and right the centres of a row of bars may lie, if they keep their side cover.

    The result has a (left, right) pair for each separate width of concrete at the bars' `depth`, such as each
    web, in mm from the centre line. It is [(0, 0)] if there is no concrete there.

    `radius` is half the bars' diameter, and `side` is their clear cover, square to any sloping side. `spread`
    is the total width of concrete that the row may use. If that is less than all the concrete, each pair is
    narrowed about its middle.
    """
    inset = side + radius
    if section.is_circle:
        outside = section.height / 2
        half = math.sqrt(max(max(outside - inset, 0) ** 2 - (depth - outside) ** 2, 0))
        half = min(half, max(spread / 2 - inset, 0))
        return [(-half, half)]
    sides = [edge for edge in _edges(section) if _is_steep(edge) or _is_in_the_way(edge, depth, radius)]
    concrete = _concrete_for(section, depth, radius, spread)
    share = min(spread / (_total_width(concrete) or spread), 1)
    found = []
    for left, right in concrete:
        middle, furthest = (left + right) / 2, share * (right - left) / 2 - inset
        to_left = _distance_with_cover(sides, (middle, depth), -1, furthest, inset)
        to_right = _distance_with_cover(sides, (middle, depth), 1, furthest, inset)
        found.append((middle - to_left, middle + to_right))
    return found or [(0.0, 0.0)]


def _total_width(stretches: list[Stretch]) -> float:
    return sum(right - left for left, right in stretches)


def _concrete_for(section: Section, depth: float, radius: float, spread: float) -> list[Stretch]:
    """Return the concrete at a bar's top, centre or bottom: the narrowest that is as wide as the spread."""
    levels = [section.chords(depth + direction * (radius - 1e-6)) for direction in (0, -1, 1)]
    levels.sort(key=lambda chords: round(_total_width(chords), 6))
    return next((chords for chords in levels if _total_width(chords) > spread - SAME_PLACE), levels[-1])


def _is_steep(edge: Edge) -> bool:
    """Say whether an edge is at least 45° from level, and so counts as a side of the section."""
    (x0, y0), (x1, y1) = edge
    return abs(y1 - y0) >= abs(x1 - x0) - SAME_PLACE


def _is_in_the_way(edge: Edge, depth: float, radius: float) -> bool:
    """Say whether a row of bars would run into this sloping edge."""
    (_, y0), (_, y1) = edge
    return y0 != y1 and min(y0, y1) < depth + radius and depth - radius < max(y0, y1)


def _distance_with_cover(
    sides: list[Edge], middle: Corner, direction: int, furthest: float, inset: float
) -> float:
    """Return how far a bar can move from `middle` and stay `inset` from every side, up to `furthest`.

    `direction` is -1 for left, and 1 for right.
    """

    def has_cover(distance: float) -> bool:
        """Say whether a bar moved sideways by `distance` mm from the row's middle keeps its side cover."""
        place = middle[0] + direction * distance, middle[1]
        return all(_distance(place, edge) > inset - 1e-9 for edge in sides)

    if furthest <= 0 or has_cover(furthest):
        return max(furthest, 0.0)
    near, far = 0.0, furthest
    for _ in range(_BISECTIONS):
        half = (near + far) / 2
        if has_cover(half):
            near = half
        else:
            far = half
    return near


def _distance(point: Corner, edge: Edge) -> float:
    """Return the distance from a point to the nearest point of an edge."""
    (x, y), ((x0, y0), (x1, y1)) = point, edge
    dx, dy = x1 - x0, y1 - y0
    along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy or 1.0)
    share = min(max(along, 0.0), 1.0)
    return math.hypot(x - x0 - share * dx, y - y0 - share * dy)
