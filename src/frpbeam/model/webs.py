"""Find the webs of a polygon: the straight, narrowest parts that carry its shear from face to face."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.strips import Strip

Chords = Callable[[float], list[tuple[float, float]]]  # where there is concrete at a depth

_LEAST_WEB = 0.2  # the least share of the height over which a web keeps its width
_CHAMFER_ZONE = 0.1  # of the height: so near a face, a chamfer may be narrower than the web
_SHORT_OF_A_FACE = 25.0  # mm; less than any cover, so the bars at that face still lie in the web
_ROUNDING = 2.0  # mm by which a web may vary, as the corners of a leaning one are typed to whole millimetres
_OFF_A_CORNER = 1e-4  # mm above and below a corner's depth, at which the shape is sampled


class Stem(NamedTuple):
    """One web of a section: the places of its two faces at the middle of its height, and its thickness."""

    left: float
    right: float
    thickness: float  # square to its faces, so less than its width if it leans


def web_of(strips: tuple[Strip, ...], chords: Chords, corner_depths: Iterable[float]) -> Strip | None:
    """Return the horizontal slice of a polygonal section that holds its webs, or None if it has no clear web.

    That is the narrowest slice, if it keeps its width over a fifth of the height, and each web, carried
    straight on, stays in concrete until it is near the top and bottom faces.

    `strips` are the section's slices from the top down. `chords(depth)` gives the left and right ends of each
    solid length across the section. `corner_depths` are those of the outline and its holes, in mm.
    """
    height = strips[-1].far
    start, stop = _CHAMFER_ZONE * height, (1 - _CHAMFER_ZONE) * height
    least = _least_width(strips, start, stop)
    web = longest_of_width(strips, least)
    if not web or web.far - web.near < _LEAST_WEB * height - 1e-6:
        return None
    margin = min(_SHORT_OF_A_FACE, start)
    levels = sorted({*corner_depths, start, stop, margin, 2 * margin, height - 2 * margin, height - margin})
    concrete = {}
    for top, bottom in pairwise(levels):
        for depth in (top + _OFF_A_CORNER, bottom - _OFF_A_CORNER):
            concrete[depth] = chords(depth)
    middle = (web.near + web.far) / 2
    for band in _bands(chords, middle):
        solid = {depth: band.solid_share(depth - middle, found) for depth, found in concrete.items()}
        if not _runs_to_both_faces(solid, height, margin):
            return None
    return web._replace(width=least, far_width=least)


def _least_width(strips: tuple[Strip, ...], start: float, stop: float) -> float:
    """Return the least width of the section between two depths."""
    widths = []
    for strip in strips:
        if strip.near < stop and start < strip.far:
            widths += [strip.width_at(max(strip.near, start)), strip.width_at(min(strip.far, stop))]
    return min(widths)


def _runs_to_both_faces(solid: dict[float, float], height: float, margin: float) -> bool:
    """Say whether a web, carried straight on, stays in concrete until it is near the top and bottom faces.

    `solid` is the share of the web's width that is concrete, by depth from the top down. The web must be
    whole between the two chamfer zones, half solid two margins from a face, and partly solid one margin
    from it. Within a chamfer zone it may taper towards the face, but may have no neck.
    """
    start, stop = _CHAMFER_ZONE * height, (1 - _CHAMFER_ZONE) * height
    rules = ((start, stop, 0.99), (2 * margin, height - 2 * margin, 0.499), (margin, height - margin, 0.0))
    for top, bottom, least_share in rules:
        if any(share <= least_share for depth, share in solid.items() if top < depth < bottom):
            return False
    from_top = [share for depth, share in solid.items() if depth < start]
    from_bottom = [share for depth, share in reversed(solid.items()) if depth > stop]
    inward_steps = [*pairwise(from_top), *pairwise(from_bottom)]
    return not any(inner < outer - 0.01 for outer, inner in inward_steps)


def longest_of_width(strips: tuple[Strip, ...], width: float) -> Strip | None:
    """Return the tallest horizontal slice of a section that is `width` wide at both its top and its bottom.

    The widths may differ by up to 2 mm. Returns None if none of the `strips` has that width.
    """
    alike = (x for x in strips if max(abs(x.width - width), abs(x.far_width - width)) <= _ROUNDING)
    return max(alike, key=lambda strip: strip.far - strip.near, default=None)


def stems_at(chords: Chords, depth: float) -> tuple[Stem, ...]:
    """Return the webs of a section at a depth, from left to right, each with its faces and its thickness.

    `chords(depth)` gives the left and right ends of each solid length across the section, and each such
    length is taken as a web. `depth` is in mm from the top face.
    """
    return tuple(
        Stem(left, right, (right - left) / math.hypot(1, (left_lean + right_lean) / 2))
        for left, right, left_lean, right_lean in _bands(chords, depth)
    )


class _Band(NamedTuple):
    """The band between the two faces of a web, carried straight on. A lean is a shift across per depth."""

    left: float
    right: float
    left_lean: float
    right_lean: float

    def solid_share(self, distance: float, concrete: list[tuple[float, float]]) -> float:
        """Return the fraction of a web's width that is in concrete, if the web is carried straight on.

        `distance` is how far below the depth at which the web was measured, in mm; it is negative above.
        `concrete` holds the left and right ends of each solid length across the section there.
        """
        left, right = self.left + distance * self.left_lean, self.right + distance * self.right_lean
        solid = sum(max(min(end, right) - max(start, left), 0) for start, end in concrete)
        return solid / (right - left) if right > left else 0.0


def _bands(chords: Chords, depth: float, step: float = 0.01) -> list[_Band]:
    """Return a band for each stretch of concrete at a depth. Its leans are measured over `step` mm."""
    return [
        _Band(left, right, (next_left - left) / step, (next_right - right) / step)
        for (left, right), (next_left, next_right) in zip(chords(depth), chords(depth + step))
    ]
