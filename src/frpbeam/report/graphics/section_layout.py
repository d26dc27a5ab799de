"""Where to draw the concrete, bars and stirrups of a section, as (across from the centre, depth)."""

import math
from collections.abc import Iterator

from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.section import POLYGON, Section
from frpbeam.reinforcement.layout import rows_of, side_cover, whole_rings

Corners = list[tuple[float, float]]
_SIDES = 96  # of a circle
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


def bar_centres(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[tuple[float, Layer]]:
    """Each bar's place across the section. Entries that share a row are dealt out from its sides."""
    for layer in layers:
        if layer.ring:
            drop = layer.depth - beam.section.height / 2
            across = math.sqrt(max(layer.ring.diameter**2 / 4 - drop**2, 0))
            yield from ((side * across, layer) for side in (-1, 1)[: round(layer.count)])
    in_rows = tuple(layer for layer in layers if not layer.ring)
    for row in rows_of(beam, in_rows) if in_rows else ():
        drawn = tuple(
            layer._replace(count=min(max(round(layer.count), 1), _MOST_BARS)) for layer in row.layers
        )
        bars = [layer for layer, shown in zip(row.layers, drawn) for _ in range(int(shown.count))]
        places = row._replace(layers=drawn, pairs=0.0).places
        yield from zip(sorted(places, key=lambda x: -round(abs(x), 6)), bars)


def hoops(beam: Beam, stirrups: Stirrups) -> list[Corners]:
    """Centre lines: one in each web if the legs are enough, else one round them all, else along the faces."""
    section, inset = beam.section, max(side_cover(beam) - stirrups.diameter / 2, 0)
    if section.is_circle:
        return [_round(section, inset)]
    webs = [(stem.left, stem.right) for stem in section.stems]
    if webs and stirrups.legs < 2 * len(webs):
        webs = [(webs[0][0], webs[-1][1])]
    boxes, top, bottom = [], inset, section.height - inset
    for left, right in webs:
        side = min(inset, (right - left) / 2)
        boxes.append([(left + side, top), (right - side, top), (right - side, bottom), (left + side, bottom)])
    return _within_polygon(section, boxes, inset) if section.shape == POLYGON else boxes


def _within_polygon(section: Section, boxes: list[Corners], inset: float) -> list[Corners]:
    from shapely import LinearRing, Polygon, get_parts

    if boxes and all(Polygon(section.outline, section.holes).covers(LinearRing(box)) for box in boxes):
        return boxes
    cores = get_parts(Polygon(section.outline).buffer(-inset, join_style="mitre"))
    return [list(core.exterior.coords) for core in cores if not core.is_empty]
