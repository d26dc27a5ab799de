"""Find the webs of a polygon: the straight, narrowest parts that carry its shear from face to face."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.strips import Strip

Chords = Callable[[float], list[tuple[float, float]]]  # where there is concrete at a depth

_LEAST_WEB = 0.2  # of the height
_CORNERS = 0.1  # of the height: so near a face, a chamfer may be narrower than the web
_SHORT_OF_A_FACE = 25.0  # mm; less than any cover, so the bars at that face still lie in the web
_ROUNDING = 2.0  # mm by which a web may vary, as the corners of a leaning one are typed to whole millimetres
_HAIR = 1e-4


class Stem(NamedTuple):
    """One web, at the middle of its height."""

    left: float
    right: float
    thickness: float  # square to its faces, so less than its width if it leans


def web_of(strips: tuple[Strip, ...], chords: Chords, corner_depths: Iterable[float]) -> Strip | None:
    """The narrowest part, if it keeps its width over a fifth of the height and runs on to both faces."""
    height = strips[-1].far
    start, stop = _CORNERS * height, (1 - _CORNERS) * height
    least = min(
        strip.width_at(depth)
        for strip in strips
        if strip.near < stop and start < strip.far
        for depth in (max(strip.near, start), min(strip.far, stop))
    )
    web = longest_of_width(strips, least)
    if not web or web.far - web.near < _LEAST_WEB * height - 1e-6:
        return None
    margin = min(_SHORT_OF_A_FACE, start)
    levels = sorted({*corner_depths, start, stop, margin, 2 * margin, height - 2 * margin, height - margin})
    depths = [x for top, bottom in pairwise(levels) for x in (top + _HAIR, bottom - _HAIR)]
    concrete = {depth: chords(depth) for depth in depths}
    middle = (web.near + web.far) / 2
    for band in _bands(chords, middle):
        solid = {depth: band.solid_share(depth - middle, concrete[depth]) for depth in depths}
        is_whole = all(solid[x] > 0.99 for x in depths if start < x < stop)
        reaches = all(
            solid[x] > least_share
            for inset, least_share in ((margin, 0.0), (2 * margin, 0.499))
            for x in depths
            if inset < x < height - inset
        )
        ends = [solid[x] for x in depths if x < start], [solid[x] for x in reversed(depths) if x > stop]
        has_a_neck = any(inner < outer - 0.01 for end in ends for outer, inner in pairwise(end))
        if has_a_neck or not (is_whole and reaches):
            return None
    return web._replace(width=least, far_width=least)


def longest_of_width(strips: tuple[Strip, ...], width: float) -> Strip | None:
    alike = (x for x in strips if max(abs(x.width - width), abs(x.far_width - width)) <= _ROUNDING)
    return max(alike, key=lambda strip: strip.far - strip.near, default=None)


def stems_at(chords: Chords, depth: float) -> tuple[Stem, ...]:
    return tuple(
        Stem(left, right, (right - left) / math.hypot(1, (left_lean + right_lean) / 2))
        for left, right, left_lean, right_lean in _bands(chords, depth)
    )


class _Band(NamedTuple):
    """Between the two faces of a web, carried straight on."""

    left: float
    right: float
    left_lean: float
    right_lean: float

    def solid_share(self, lower: float, concrete: list[tuple[float, float]]) -> float:
        left, right = self.left + lower * self.left_lean, self.right + lower * self.right_lean
        solid = sum(max(min(end, right) - max(start, left), 0) for start, end in concrete)
        return solid / (right - left) if right > left else 0.0


def _bands(chords: Chords, depth: float, step: float = 0.01) -> list[_Band]:
    return [
        _Band(left, right, (next_left - left) / step, (next_right - right) / step)
        for (left, right), (next_left, next_right) in zip(chords(depth), chords(depth + step))
    ]
