"""Where to draw the concrete, bars and stirrups of a section, as (across from the centre, depth).

The model gives a bar only its depth, so the places across are for the eye.
"""

import math
from collections.abc import Iterator

from ..codes.layout import Row, rows_of, side_cover
from ..model.beam import SAGGING, Beam, Layer, Stirrups
from ..model.section import POLYGON, RECTANGLE, TEE, Section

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


def entries(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[Layer]:
    """As in the file: a ring is one entry, with all its bars, at the depth of its centre."""
    centre = beam.section.height / 2
    for layer in layers:
        if not (ring := layer.ring):
            yield layer
        elif math.isclose(layer.depth, centre + ring.diameter / 2):  # its lowest bar
            yield layer._replace(count=ring.bars, area=layer.area * ring.bars / layer.count, depth=centre)


def bar_centres(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[tuple[float, Layer]]:
    """Each bar's place across the section. Entries that share a row are dealt out from its sides."""
    for layer in layers:
        if layer.ring:
            drop = layer.depth - beam.section.height / 2
            across = math.sqrt(max(layer.ring.diameter**2 / 4 - drop**2, 0))
            yield from ((side * across, layer) for side in (-1, 1)[: round(layer.count)])
    in_rows = tuple(layer for layer in layers if not layer.ring)
    for row in rows_of(beam, in_rows) if in_rows else ():
        bars = [layer for layer in row.layers for _ in range(min(max(round(layer.count), 1), _MOST_BARS))]
        places = _places(beam, row, len(bars))
        yield from zip(sorted(places, key=lambda x: -round(abs(x), 6)), bars)


def _places(beam: Beam, row: Row, count: int) -> Iterator[float]:
    """The chords share the bars by their widths."""
    chords = _chords_of(beam.section, row)
    total, reached, placed = sum(right - left for left, right in chords), 0.0, 0
    for left, right in chords:
        reached += right - left
        share = round(count * reached / total) - placed
        placed += share
        margin = (right - left) / max(share, 1) if row.is_strip else 2 * side_cover(beam) + row.diameter
        reach = max(right - left - margin, min((share - 1) * row.diameter, right - left - row.diameter), 0)
        for index in range(share):
            yield (left + right) / 2 + (reach * (index / (share - 1) - 0.5) if share > 1 else 0.0)


def _chords_of(section: Section, row: Row) -> list[tuple[float, float]]:
    """Where the concrete is narrowest over the bars' own height, each cut down to its part of any spread."""
    spread, depth = max(layer.spread or section.width for layer in row.layers), row.layers[0].depth
    if section.shape in (RECTANGLE, TEE):
        return [(-spread / 2, spread / 2)]
    levels = (depth + side * 0.499 * row.diameter for side in (-1, 0, 1))
    narrowest = min(filter(section.width_at, levels), key=section.width_at)
    cut = max(1 - spread / section.width_at(narrowest), 0) / 2
    return [(a + cut * (b - a), b - cut * (b - a)) for a, b in section.chords(narrowest)]


def hoops(beam: Beam, stirrups: Stirrups) -> list[Corners]:
    """Centre lines: one in each web if the legs are enough, else one round them all, else along the faces."""
    section, inset = beam.section, max(side_cover(beam) - stirrups.diameter / 2, 0)
    if section.is_circle:
        return [_round(section, inset)]
    webs = _webs(section)
    if webs and stirrups.legs < 2 * len(webs):
        webs = [(webs[0][0], webs[-1][1])]
    boxes, top, bottom = [], inset, section.height - inset
    for left, right in webs:
        side = min(inset, (right - left) / 2)
        boxes.append([(left + side, top), (right - side, top), (right - side, bottom), (left + side, bottom)])
    return _within_polygon(section, boxes, inset) if section.shape == POLYGON else boxes


def _webs(section: Section) -> list[tuple[float, float]]:
    if section.webs == 0:
        return []
    strips = (strip for strip in section.strips(SAGGING) if strip.is_prismatic)
    web = min(strips, key=lambda strip: (round(abs(strip.width - section.width), 3), strip.near - strip.far))
    return section.chords((web.near + web.far) / 2)


def _within_polygon(section: Section, boxes: list[Corners], inset: float) -> list[Corners]:
    from shapely import LinearRing, Polygon, get_parts

    if boxes and all(Polygon(section.outline, section.holes).covers(LinearRing(box)) for box in boxes):
        return boxes
    cores = get_parts(Polygon(section.outline).buffer(-inset, join_style="mitre"))
    return [list(core.exterior.coords) for core in cores if not core.is_empty]
