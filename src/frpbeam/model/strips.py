"""A shape as its width against depth: a stack of strips, each of which is integrated exactly."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

Corner = tuple[float, float]  # across, and depth
Loop = tuple[Corner, ...]  # the corners of an outline or a hole, in order


class Moments(NamedTuple):
    """An area, with its first and second moments about zero depth. Each is a float or an array."""

    area: Any
    first: Any
    second: Any


class Strip(NamedTuple):
    """A horizontal slice of a section: a trapezoid or, if `is_round`, the ellipse inside that rectangle."""

    near: float  # the depth of the edge that is nearer the face from which depths are measured
    far: float  # the depth of the other edge
    width: float  # at the near edge
    far_width: float
    is_round: bool = False

    @property
    def is_prismatic(self) -> bool:
        """Whether this horizontal slice of a section is a rectangle, and so neither tapered nor round."""
        return self.width == self.far_width and not self.is_round

    def width_at(self, depth: float) -> float:
        """Return the width of this horizontal slice of a section at `depth`, in mm.

        `depth` is from the same face of the section as the slice's own depths, and not from the slice's edge.
        """
        share = (depth - self.near) / (self.far - self.near)
        if self.is_round:
            return 2 * self.width * max(share * (1 - share), 0) ** 0.5
        return self.width + share * (self.far_width - self.width)

    def upside_down(self, height: float) -> "Strip":
        """Return this horizontal slice with its depths measured from the opposite face of the section.

        `height` is the section's overall height, in mm.
        """
        return Strip(height - self.far, height - self.near, self.far_width, self.width, self.is_round)

    def moments(self, depth: Any) -> Moments:
        """Return the area, and its first and second moments, of this slice of a section down to `depth`.

        `depth` must lie within the slice, and may be an array. The moments are about the face of the section
        from which depths are measured. The results are in mm², mm³ and mm⁴.
        """
        near, far, width, far_width, is_round = self
        if is_round:
            centre, radius = (near + far) / 2, (far - near) / 2
            u = np.clip((depth - centre) / radius, -1, 1)
            side = np.sqrt(1 - u * u)
            unit_area = (u * side + np.arcsin(u) + np.pi / 2) / 2
            area, first = width * radius * unit_area, -width * radius**2 * side**3 / 3
            return _moved(area, first, width * radius**3 * (unit_area - u * side**3) / 4, centre)
        y = depth - near
        gain = (far_width - width) * y / (far - near)
        area, first = y * (width + gain / 2), y * y * (width / 2 + gain / 3)
        return _moved(area, first, y * y * y * (width / 3 + gain / 4), near)


def _moved(area: Any, first: Any, second: Any, origin: float) -> Moments:
    """Return the moments about zero depth, given those about the depth `origin`."""
    return Moments(area, first + origin * area, second + origin * (2 * first + origin * area))


def moments_above(strips: Iterable[Strip], depth: Any) -> Moments:
    """Return the area, and its first and second moments, of a section from one face down to `depth`.

    `strips` are the section's horizontal slices, in order from that face, and the moments are about that
    face. The results are in mm², mm³ and mm⁴, and are arrays if `depth` is an array.
    """
    is_array = isinstance(depth, np.ndarray)
    area = first = second = 0.0
    for strip in strips:
        if is_array:
            part = strip.moments(np.minimum(np.maximum(depth, strip.near), strip.far))
        elif depth > strip.near:
            part = strip.moments(min(depth, strip.far))
        else:
            break
        area, first, second = area + part.area, first + part.first, second + part.second
    return Moments(area, first, second)


def edges_of(loops: Iterable[Loop]) -> Iterator[tuple[Corner, Corner]]:
    """Yield each side of some polygons as its two corners, including the side that closes each polygon.

    Each of the `loops` lists the corners of a section's outline, or of a hole, in order.
    """
    for loop in loops:
        yield from pairwise((*loop, loop[0]))


def across_at(edge: tuple[Corner, Corner], depth: float) -> float:
    """Return the horizontal coordinate at which one side of a polygon reaches a depth.

    `edge` is the side's two corners, each as (horizontal coordinate, depth). It must not be horizontal.
    """
    (x0, y0), (x1, y1) = edge
    return x0 + (x1 - x0) * (depth - y0) / (y1 - y0)


def corner_depths(loops: Iterable[Loop]) -> list[float]:
    """Return the depths at which some polygons have corners, from the top down and each once.

    Each of the `loops` is a section's outline or a hole, with corners as (horizontal coordinate, depth).
    """
    return sorted({depth for loop in loops for _, depth in loop})


def strips_of(outline: Loop, holes: tuple[Loop, ...]) -> tuple[Strip, ...]:
    """Return a polygonal section as the fewest horizontal trapezoidal slices, from the top down.

    `outline` and each of the `holes` list their corners as (horizontal coordinate, depth). The width of a
    slice is the total width of concrete, without the holes.
    """
    levels = corner_depths((outline, *holes))
    strips: list[Strip] = []
    for top, bottom, width, far_width in zip(levels, levels[1:], *_widths_between(levels, outline, holes)):
        width, far_width = max(width, 0.0), max(far_width, 0.0)
        strip = Strip(top, bottom, width, far_width)
        if abs(far_width - width) < 1e-6:
            strip = strip._replace(far_width=width)
        if strips and _is_continued_by(strips[-1], strip):
            above = strips.pop()
            if above.is_prismatic:
                far_width = above.width
            strip = above._replace(far=bottom, far_width=far_width)
        strips.append(strip)
    return tuple(strips)


def _widths_between(
    levels: list[float], outline: Loop, holes: tuple[Loop, ...]
) -> tuple[list[float], list[float]]:
    """Return the width of concrete at the top, and at the bottom, of the band below each level.

    Every edge is straight within a band. Its place adds to the width if the concrete is on its left, and
    is taken from the width if the concrete is on its right.
    """
    top_widths, bottom_widths = [0.0] * len(levels), [0.0] * len(levels)
    for loop, solid in ((outline, 1), *((hole, -1) for hole in holes)):
        is_clockwise = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges_of([loop])) > 0
        for edge in edges_of([loop]):
            first, last = (bisect_left(levels, depth) for _, depth in edge)
            sign = solid if (first < last) == is_clockwise else -solid
            for level in range(min(first, last), max(first, last)):
                top_widths[level] += sign * across_at(edge, levels[level])
                bottom_widths[level] += sign * across_at(edge, levels[level + 1])
    return top_widths, bottom_widths


def _is_continued_by(above: Strip, below: Strip) -> bool:
    """Say whether two strips, one above the other, make a single trapezoid."""
    return abs(above.far_width - below.width) + abs(above.width_at(below.far) - below.far_width) < 1e-6
