"""Where bars may stand in a section that is not a rectangle or a tee, and how near they come to a face."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.section import RECTANGLE, TEE, Section
from frpbeam.model.strips import Corner, edges_of

Chord = tuple[float, float]  # its two ends, across
Edge = tuple[Corner, Corner]


class Room(NamedTuple):
    """For one row. Each chord is as wide as a web with upright sides that gives its bars the same covers."""

    chords: tuple[Chord, ...]
    bridged: tuple[bool, ...]  # of each gap between chords: whether the nearer face runs across it
    least_cover: float  # to the bars' centres, from any face or void


def is_plain(section: Section) -> bool:
    """Its bars stand in the web, unless they have a `spread`."""
    return section.shape in (RECTANGLE, TEE)


@lru_cache(maxsize=4096)
def room_for(section: Section, depth: float, radius: float, side: float, spread: float) -> Room:
    """`side` is the clear cover at a side. A `spread` under all that there is narrows each chord in place."""
    inset = side + radius
    if section.is_circle:
        return _room_in_circle(section.height / 2, depth, inset, spread)
    edges = list(edges_of((section.outline, *section.holes)))
    sides = [edge for edge in edges if _is_a_side(edge, depth, radius)]
    levels = (section.chords(depth + way * (radius - 1e-6)) for way in (0, -1, 1))
    concrete = min(levels, key=lambda chords: round(sum(right - left for left, right in chords), 6))
    share = min(spread / (sum(right - left for left, right in concrete) or spread), 1)
    chords = []
    for left, right in concrete:
        middle, half = (left + right) / 2, share * (right - left) / 2
        to_left, to_right = (_reach(sides, (middle, depth), way, half - inset, inset) for way in (-1, 1))
        chords.append((middle - max(to_left + inset, radius), middle + max(to_right + inset, radius)))
    chords = chords or [(-spread / 2, spread / 2)]
    face = section.chords(SAME_PLACE if depth < section.height / 2 else section.height - SAME_PLACE)
    gaps = ((one[1] + other[0]) / 2 for one, other in pairwise(chords))
    return Room(
        tuple(chords),
        tuple(any(left < gap < right for left, right in face) for gap in gaps),
        min(_between(line_of_centres(chord, inset), depth, edge) for chord in chords for edge in edges),
    )


def _room_in_circle(outside: float, depth: float, inset: float, spread: float) -> Room:
    off = abs(depth - outside)
    half = math.sqrt(max(max(outside - inset, 0) ** 2 - off**2, 0))
    half = min(half, max(spread / 2 - inset, 0))
    return Room(((-half - inset, half + inset),), (), outside - math.hypot(half, off))


def line_of_centres(chord: Chord, inset: float) -> Chord:
    """From the first bar's centre to the last's; one point if the chord is too narrow."""
    middle = sum(chord) / 2
    return min(chord[0] + inset, middle), max(chord[1] - inset, middle)


def _is_a_side(edge: Edge, depth: float, radius: float) -> bool:
    """One that is steep, or that the row runs into. Any other is a face above or below it."""
    (x0, y0), (x1, y1) = edge
    is_met = y0 != y1 and min(y0, y1) < depth + radius and depth - radius < max(y0, y1)
    return is_met or abs(y1 - y0) >= abs(x1 - x0) - SAME_PLACE


def _reach(sides: list[Edge], middle: Corner, way: int, most: float, inset: float) -> float:
    """How far one way from the middle a bar keeps `inset` from every side; negative by any lack there."""

    def spare(reach: float) -> float:
        place = middle[0] + way * reach, middle[1]
        return min((_distance(place, edge) for edge in sides), default=math.inf) - inset + 1e-9

    if most > 0 and spare(most) > 0:
        return most
    if most <= 0 or spare(0) <= 0:
        return min(most, spare(0))
    near, far = 0.0, most
    for _ in range(45):
        half = (near + far) / 2
        near, far = (half, far) if spare(half) > 0 else (near, half)
    return near


def _distance(point: Corner, edge: Edge) -> float:
    (x, y), ((x0, y0), (x1, y1)) = point, edge
    along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / (math.dist(*edge) ** 2 or 1.0)
    share = min(max(along, 0), 1)
    return math.dist(point, (x0 + share * (x1 - x0), y0 + share * (y1 - y0)))


def _between(line: Chord, depth: float, edge: Edge) -> float:
    """Of two lines that do not cross, the nearest points include an end."""
    level = (line[0], depth), (line[1], depth)
    return min(*(_distance(end, edge) for end in level), *(_distance(end, level) for end in edge))
