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
    """Return the corners of the cross-section in mm, as (across from the centre, depth from the top).

    A circle is given as a polygon of many sides.
    """
    if beam.section.is_circle:
        return _circle(beam.section, 0.0)
    return list(beam.section.outline)


def _circle(section: Section, inset: float) -> Corners:
    """Return points round a circle that lies `inset` mm inside the face of a circular section."""
    centre, radius = section.height / 2, section.height / 2 - inset
    angles = (2 * math.pi * side / _SIDES for side in range(_SIDES))
    return [(radius * math.sin(angle), centre - radius * math.cos(angle)) for angle in angles]


def entries(beam: Beam, layers: tuple[Layer, ...]) -> list[Layer]:
    """Return the layers of bars as the beam file lists them, with each ring of bars as one layer.

    The model holds a circular ring of bars as several layers at different depths. Here it is given once, at
    mid-depth. Rings come first, and then the other layers unchanged.
    """
    rings = [ring._replace(depth=beam.section.height / 2) for ring in whole_rings(layers)]
    return [*rings, *(layer for layer in layers if not layer.ring)]


def bars_shown(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[tuple[Bar, Layer]]:
    """Yield each longitudinal bar to draw in a cross-section, with the layer that it belongs to.

    `layers` are the layers of bars that the section cuts. A bar has its centre in mm, across from the centre
    line and down from the top. Of 100 bars or more in one group, only an even selection is yielded.
    """
    if not layers:
        return
    cage = cage_of(beam)
    start, end = max(layer.start for layer in layers), min(layer.end for layer in layers)
    for piece in cage.pieces:
        if piece.layer.start <= start and end <= piece.layer.end and piece.layer.start < piece.layer.end:
            bars = cage.bars_of(piece)
            step = 1 + len(bars) // _MOST_BARS
            for bar in bars[::step]:
                yield bar, piece.layer


def hoops(beam: Beam, stirrups: Stirrups) -> list[Corners]:
    """Return the centre line of each stirrup, tie and link in a cross-section, as a list of points.

    The points are in mm, as (across from the centre, depth from the top). In a section with no web, a hoop
    follows the faces.
    """
    cage, half = cage_of(beam), stirrups.diameter / 2
    if beam.section.is_circle:
        return [_circle(beam.section, cage.side_cover - half)]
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
    if frame.opens:
        return _cross_tie_line(frame, points)
    return points


def _cross_tie_line(frame: Frame, closed_line: Corners) -> Corners:
    """Return the centre line of a cross tie, from that of a closed frame which starts at its top right.

    A cross tie has two of the four bends. Its path goes there and back, as every path is drawn closed.
    """
    per_bend = _STEPS_IN_A_BEND + 1
    if frame.opens > 0:  # its hooks turn down, so it has the two top bends
        bends, tip = closed_line[-per_bend:] + closed_line[:per_bend], frame.bottom
    else:
        bends, tip = closed_line[per_bend:-per_bend], frame.top
    path = [(bends[0][0], tip), *bends, (bends[-1][0], tip)]
    return [*path, *reversed(path)]


def _along_the_faces(section: Section, inset: float) -> list[Corners]:
    """Return the closed paths that run `inset` mm inside the section's outline."""
    from shapely import Polygon, get_parts

    cores = get_parts(Polygon(section.outline).buffer(-inset, join_style="mitre"))
    return [list(core.exterior.coords) for core in cores if not core.is_empty]
