"""A shape as its width against depth: a stack of strips, each of which is integrated exactly."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

Corner = tuple[float, float]  # across, and depth
Loop = tuple[Corner, ...]


class Moments(NamedTuple):
    """Of an area, about zero depth. Each may be an array."""

    area: Any
    first: Any
    second: Any


class Strip(NamedTuple):
    """A trapezoid; or, if `is_round`, the ellipse that fits in that rectangle."""

    near: float
    far: float
    width: float
    far_width: float
    is_round: bool = False

    @property
    def is_prismatic(self) -> bool:
        return self.width == self.far_width and not self.is_round

    def width_at(self, depth: float) -> float:
        share = (depth - self.near) / (self.far - self.near)
        if self.is_round:
            return 2 * self.width * max(share * (1 - share), 0) ** 0.5
        return self.width + share * (self.far_width - self.width)

    def upside_down(self, height: float) -> "Strip":
        return Strip(height - self.far, height - self.near, self.far_width, self.width, self.is_round)

    def moments(self, depth: Any) -> Moments:
        """Of the part above a depth, which must lie within the strip."""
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
    """From moments about the depth `origin`."""
    return Moments(area, first + origin * area, second + origin * (2 * first + origin * area))


def moments_above(strips: Iterable[Strip], depth: Any) -> Moments:
    """Of all that lies above a depth, or above each of an array of depths."""
    is_many = isinstance(depth, np.ndarray)
    area = first = second = 0.0
    for strip in strips:
        if is_many:
            part = strip.moments(np.minimum(np.maximum(depth, strip.near), strip.far))
        elif depth > strip.near:
            part = strip.moments(min(depth, strip.far))
        else:
            break
        area, first, second = area + part.area, first + part.first, second + part.second
    return Moments(area, first, second)


def edges_of(loops: Iterable[Loop]) -> Iterator[tuple[Corner, Corner]]:
    for loop in loops:
        yield from pairwise((*loop, loop[0]))


def across_at(edge: tuple[Corner, Corner], depth: float) -> float:
    (x0, y0), (x1, y1) = edge
    return x0 + (x1 - x0) * (depth - y0) / (y1 - y0)


def strips_of(outline: Loop, holes: tuple[Loop, ...]) -> tuple[Strip, ...]:
    """From the top down. Between the depths of two corners, every edge is straight."""
    levels = sorted({depth for loop in (outline, *holes) for _, depth in loop})
    near, far = [0.0] * len(levels), [0.0] * len(levels)
    for loop, solid in ((outline, 1), *((hole, -1) for hole in holes)):
        is_clockwise = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges_of([loop])) > 0
        for edge in edges_of([loop]):
            first, last = (bisect_left(levels, depth) for _, depth in edge)
            side = solid if (first < last) == is_clockwise else -solid  # 1 with the concrete on its left
            for level in range(min(first, last), max(first, last)):
                near[level] += side * across_at(edge, levels[level])
                far[level] += side * across_at(edge, levels[level + 1])
    strips: list[Strip] = []
    for top, bottom, width, far_width in zip(levels, levels[1:], near, far):
        width, far_width = max(width, 0.0), max(far_width, 0.0)
        strip = Strip(top, bottom, width, width if abs(far_width - width) < 1e-6 else far_width)
        if strips and _goes_on(strips[-1], strip):
            above = strips.pop()
            strip = above._replace(far=bottom, far_width=above.width if above.is_prismatic else far_width)
        strips.append(strip)
    return tuple(strips)


def _goes_on(above: Strip, below: Strip) -> bool:
    return abs(above.far_width - below.width) + abs(above.width_at(below.far) - below.far_width) < 1e-6
