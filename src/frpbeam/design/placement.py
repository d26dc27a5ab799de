"""Every bar of a beam, with its shape and its place."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..codes.layout import side_cover
from ..model.beam import HOGGING, SAGGING, Beam, Material, SpacedBars, Stirrups
from .shapes import Shape, bar_extent, closed_stirrup, long_bar, run_past, single_tie
from .stock import Steps, rounded_down, rounded_up

BOTTOM, TOP, SIDE, FLANGE, TRANSVERSE, STIRRUPS = "bottom", "top", "side", "flange", "transverse", "stirrups"
SECONDARY_LAP = 40  # diameters, in bars that no rule gives a force; assumed


class Placed(NamedTuple):
    """Like bars. Those along the beam run from `start` to `end`; those across it are spread over that.

    `depths` are from the top face, to each row's centre. `count` is of all of them.
    """

    use: str
    size: str | None
    diameter: float
    area: float  # of one
    material: Material
    shape: Shape
    count: float  # type: ignore[assignment]
    start: float
    end: float
    depths: tuple[float, ...] = ()
    spacing: float | None = None
    hooks: tuple[bool, bool] = (False, False)


def placed_bars(beam: Beam, stretched: Collection[str]) -> list[Placed]:
    """`stretched` are the ways that the beam bends, which decide where side bars go."""
    found = [*_main_bars(beam)]
    if beam.side_bars:
        depths = _side_depths(beam, beam.side_bars, stretched)
        found += _running(beam, SIDE, beam.side_bars, 2 * len(depths), depths)
    if beam.flange_bars:
        overhang = (beam.section.top.width - beam.section.width) / 2
        count = 2 * math.ceil(overhang / beam.flange_bars.spacing - 1e-9)
        depth = min(side_cover(beam) + beam.flange_bars.diameter / 2, beam.section.top.thickness / 2)
        found += _running(beam, FLANGE, beam.flange_bars, count, (depth,))
    if beam.transverse_bars:
        found.append(_transverse(beam, beam.transverse_bars))
    return [each for each in (*found, *_stirrups(beam)) if each.count]


def _main_bars(beam: Beam) -> Iterator[Placed]:
    for layer in beam.layers:
        start, end = bar_extent(beam, layer)
        yield Placed(
            BOTTOM if layer.depth >= beam.section.height / 2 else TOP,
            layer.size,
            layer.diameter,
            layer.area / layer.count,
            layer.material,
            long_bar(end - start, layer.diameter, sum(layer.hooks)),
            layer.count,
            start,
            end,
            (layer.depth,),
            layer.spacing,
            layer.hooks,
        )


def _side_depths(beam: Beam, bars: SpacedBars, stretched: Collection[str]) -> tuple[float, ...]:
    """Evenly from the main bars of each stretched face: to mid-height, or from one face to the other."""
    half, inset = beam.section.height / 2, side_cover(beam) + bars.diameter / 2
    top, bottom = (_innermost(beam, bending) for bending in (HOGGING, SAGGING))
    top, bottom = top or inset, bottom or 2 * half - inset
    if len(stretched) != 1:
        parts = max(math.ceil((bottom - top) / bars.spacing - 1e-9), 2)
        return tuple(top + (bottom - top) * n / parts for n in range(1, parts))
    face = bottom if SAGGING in stretched else top
    parts = max(math.ceil(abs(face - half) / bars.spacing - 1e-9), 1)
    return tuple(sorted(half + (face - half) * n / parts for n in range(parts)))


def _innermost(beam: Beam, bending: str) -> float | None:
    depths = (layer.depth for layer in beam.section.tension_layers(beam.layers, bending))
    return min(depths, key=lambda depth: abs(depth - beam.section.height / 2), default=None)


def _lapped(beam: Beam, bars: SpacedBars, length: float) -> tuple[int, float]:
    """How many pieces make up a length, and how long each is."""
    if length <= beam.stock_length + 1e-3:
        return 1, length
    step, lap = Steps.of(beam).length, SECONDARY_LAP * bars.diameter
    pieces = math.ceil((length - lap) / max(rounded_down(beam.stock_length, step) - lap, step) - 1e-9)
    return pieces, rounded_up((length - lap) / pieces + lap, step)


def _running(
    beam: Beam, use: str, bars: SpacedBars, count: int, depths: tuple[float, ...]
) -> Iterator[Placed]:
    """Straight from end to end, in equal pieces of a round length if they must be lapped."""
    start, end = -min(run_past(beam, 0), 0.0), beam.length + min(run_past(beam, -1), 0.0)
    pieces, length = _lapped(beam, bars, end - start)
    shape = long_bar(length, bars.diameter, 0)
    for piece in range(pieces):
        left = start + (end - length - start) * piece / max(pieces - 1, 1)
        yield _spaced(use, bars, shape, count, left, left + length, depths)


def _transverse(beam: Beam, bars: SpacedBars) -> Placed:
    """As long as the strip is wide, just inside the main bars; at the bottom first."""
    depths = []
    for bending, inward in ((SAGGING, -1), (HOGGING, 1)):
        if layers := beam.section.tension_layers(beam.layers, bending):
            inner = max(inward * layer.depth + layer.diameter / 2 for layer in layers)
            depths.append(inward * (inner + bars.diameter / 2))
    depths = [*depths, beam.section.height - depths[0]][: bars.faces]
    start, end = -min(run_past(beam, 0), 0.0), beam.length + min(run_past(beam, -1), 0.0)
    edges = 0.0 if beam.is_slab else 2 * (beam.file.section.cover or 0.0)
    pieces, length = _lapped(beam, bars, beam.section.width - edges)
    count = (math.ceil((end - start) / bars.spacing - 1e-9) + 1) * bars.faces * pieces
    shape = long_bar(length, bars.diameter, 0)
    return _spaced(TRANSVERSE, bars, shape, count, start, end, tuple(depths))


def _spaced(
    use: str, bars: SpacedBars, shape: Shape, count: int, start: float, end: float, depths: tuple[float, ...]
) -> Placed:
    material, area, diameter, spacing, _, size = bars
    return Placed(use, size, diameter, area, material, shape, count, start, end, depths, spacing)


def first_stirrup(beam: Beam) -> float:
    """From the face of a support, or from a free end."""
    return 2 * Steps.of(beam).spacing


def stirrup_shapes(beam: Beam, stirrups: Stirrups) -> list[tuple[Shape, int]]:
    """At one place: a stirrup round the web, one inside it for each further pair of legs, and a tie."""
    _, _, diameter, legs, _, radius, *_ = stirrups
    cover = (
        max(side_cover(beam) - diameter, 0.0) if beam.file.section.cover is None else beam.file.section.cover
    )
    width, height = beam.section.width - 2 * cover, beam.section.height - 2 * cover
    found = [(closed_stirrup(width, height, diameter, radius), 1)] * (legs > 1)
    if legs > 3:
        inner = rounded_up((width - diameter) / (legs - 1) + diameter, Steps.of(beam).place)
        found.append((closed_stirrup(inner, height, diameter, radius), legs // 2 - 1))
    return found + [(single_tie(height, diameter, radius), 1)] * (legs % 2)


def _inset(beam: Beam, node: int, zone: Stirrups) -> float:
    """Of the stirrup nearest a face: within half a spacing of a support, and clear of the cover at a tip."""
    if beam.bearings[node].holds:
        return min(first_stirrup(beam), zone.spacing / 2)
    clear = rounded_up((beam.file.section.cover or 0.0) + zone.diameter, Steps.of(beam).spacing)
    return max(first_stirrup(beam), clear)


def zones_in(beam: Beam, span: int) -> list[Stirrups]:
    """From left to right, each cut back to its first and last stirrup between the faces of a span."""
    left, right = beam.clear_extents[span]
    middle, found = (left + right) / 2, []
    for zone in sorted(beam.stirrups, key=lambda zone: zone.start):
        first = min(left + _inset(beam, span, zone), middle)
        last = max(right - _inset(beam, span + 1, zone), middle)
        if zone.start <= last and first <= zone.end:
            found.append(zone._replace(start=max(zone.start, first), end=min(zone.end, last)))
    return found


def _stirrups(beam: Beam) -> Iterator[Placed]:
    """Between the faces of each span. Where two zones meet, the stirrup there belongs to the closer one."""
    for span in range(len(beam.spans)):
        zones = zones_in(beam, span)
        meets = [abs(one.end - other.start) < 1 for one, other in pairwise(zones)]
        for number, zone in enumerate(zones):
            spaces = math.ceil((zone.end - zone.start) / zone.spacing - 1e-4)
            gives_first = number > 0 and meets[number - 1] and zones[number - 1].spacing <= zone.spacing
            gives_last = number < len(meets) and meets[number] and zones[number + 1].spacing < zone.spacing
            each = (zone.end - zone.start) / max(spaces, 1)
            count = max(spaces + 1 - gives_first - gives_last, 0)
            for shape, pieces in stirrup_shapes(beam, zone):
                yield Placed(
                    STIRRUPS,
                    zone.size,
                    zone.diameter,
                    zone.area / zone.legs,
                    zone.material,
                    shape,
                    count * pieces,
                    zone.start + each * gives_first,
                    zone.end - each * gives_last,
                    spacing=zone.spacing,
                )
