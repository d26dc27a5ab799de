"""Where to draw the concrete, bars and stirrups of a section, as (across from the centre, depth)."""

import math
from collections.abc import Iterator

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.section import Section
from frpbeam.reinforcement.bar import Bar
from frpbeam.reinforcement.cage import cage_of
from frpbeam.reinforcement.rows import whole_rings
from frpbeam.reinforcement.stirrups import Frame

Corners = list[tuple[float, float]]
_SIDES = 96  # of a circle
_STEPS_IN_A_BEND = 4
_MOST_BARS = 100  # of one entry


def outline(beam: Beam) -> Corners:
    section = beam.section
    return _round(section, 0.0) if section.is_circle else list(section.outline)


def _round(section: Section, inset: float) -> Corners:
    centre, radius = section.height / 2, section.height / 2 - inset
    angles = (2 * math.pi * side / _SIDES for side in range(_SIDES))
    return [(radius * math.sin(angle), centre - radius * math.cos(angle)) for angle in angles]


def entries(beam: Beam, layers: tuple[Layer, ...]) -> list[Layer]:
    """As in the file: a ring is one entry, with all its bars, at the depth of its centre."""
    rings = [ring._replace(depth=beam.section.height / 2) for ring in whole_rings(layers)]
    return [*rings, *(layer for layer in layers if not layer.ring)]


def bars_shown(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[tuple[Bar, Layer]]:
    """Yield each bar of the cage that belongs to some of a beam's layers, which one section cuts."""
    if not layers:
        return
    cage = cage_of(beam)
    start, end = max(layer.start for layer in layers), min(layer.end for layer in layers)
    for piece in cage.pieces:
        if piece.layer.start <= start and end <= piece.layer.end and piece.layer.start < piece.layer.end:
            bars = cage.bars_of(piece)
            yield from ((bar, piece.layer) for bar in bars[:: 1 + len(bars) // _MOST_BARS])


def hoops(beam: Beam, stirrups: Stirrups) -> list[Corners]:
    """Return the centre line of each stirrup, tie and link. With no web, one hoop follows the faces."""
    cage, half = cage_of(beam), stirrups.diameter / 2
    if beam.section.is_circle:
        return [_round(beam.section, cage.side_cover - half)]
    frames = cage.frames(stirrups)
    if not frames.webs:
        return _along_the_faces(beam.section, cage.side_cover - half)
    outer = frames.webs if stirrups.legs > len(frames.webs) else ()
    return [_centre_line(frame) for frame in (*outer, *frames.inner, *frames.links)]


def _centre_line(frame: Frame) -> Corners:
    """Return points along the middle of a frame's bar, round its four bends."""
    half = frame.diameter / 2
    if frame.is_tie:
        return [(frame.centre, frame.top + half), (frame.centre, frame.bottom - half)]
    radius = frame.inside_radius + half
    left, right = frame.left + half + radius, frame.right - half - radius
    top, bottom = frame.top + half + radius, frame.bottom - half - radius
    points = []
    for quarter, (across, depth) in enumerate(((right, top), (right, bottom), (left, bottom), (left, top))):
        for step in range(_STEPS_IN_A_BEND + 1):
            angle = math.pi / 2 * (quarter + step / _STEPS_IN_A_BEND)
            points.append((across + radius * math.sin(angle), depth - radius * math.cos(angle)))
    if frame.opens:  # a cross tie has one level leg; its path goes there and back, as every path is closed
        bends = points[_STEPS_IN_A_BEND + 1 : -_STEPS_IN_A_BEND - 1]
        tip = frame.top
        if frame.opens > 0:
            bends, tip = points[-_STEPS_IN_A_BEND - 1 :] + points[: _STEPS_IN_A_BEND + 1], frame.bottom
        path = [(bends[0][0], tip), *bends, (bends[-1][0], tip)]
        return [*path, *reversed(path)]
    return points


def _along_the_faces(section: Section, inset: float) -> list[Corners]:
    from shapely import Polygon, get_parts

    cores = get_parts(Polygon(section.outline).buffer(-inset, join_style="mitre"))
    return [list(core.exterior.coords) for core in cores if not core.is_empty]
