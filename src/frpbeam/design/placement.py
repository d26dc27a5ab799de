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
        overhang = (beam.section.flange_width - beam.section.width) / 2
        count = 2 * math.ceil(overhang / beam.flange_bars.spacing - 1e-9)
        depth = min(side_cover(beam) + beam.flange_bars.diameter / 2, beam.section.flange_thickness / 2)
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


def _running(
    beam: Beam, use: str, bars: SpacedBars, count: int, depths: tuple[float, ...]
) -> Iterator[Placed]:
    """Straight from end to end, in equal pieces of a round length if they must be lapped."""
    start, end = -min(run_past(beam, 0), 0.0), beam.length + min(run_past(beam, -1), 0.0)
    step, lap = Steps.of(beam).length, SECONDARY_LAP * bars.diameter
    pieces, length = 1, end - start
    if length > beam.stock_length:
        pieces = math.ceil((length - lap) / max(rounded_down(beam.stock_length, step) - lap, step) - 1e-9)
        length = rounded_up((length - lap) / pieces + lap, step)
    shape = long_bar(length, bars.diameter, 0)
    for piece in range(pieces):
        left = start + (end - length - start) * piece / max(pieces - 1, 1)
        yield Placed(
            use,
            bars.size,
            bars.diameter,
            bars.area,
            bars.material,
            shape,
            count,
            left,
            left + length,
            depths,
            bars.spacing,
        )


def _transverse(beam: Beam, bars: SpacedBars) -> Placed:
    """As long as the strip is wide, just inside the main bars; at the bottom first."""
    depths = []
    for bending, inward in ((SAGGING, -1), (HOGGING, 1)):
        if layers := beam.section.tension_layers(beam.layers, bending):
            inner = max(inward * layer.depth + layer.diameter / 2 for layer in layers)
            depths.append(inward * (inner + bars.diameter / 2))
    depths = [*depths, beam.section.height - depths[0]][: bars.faces]
    start, end = -min(run_past(beam, 0), 0.0), beam.length + min(run_past(beam, -1), 0.0)
    count = (math.ceil((end - start) / bars.spacing - 1e-9) + 1) * bars.faces
    shape = long_bar(beam.section.width, bars.diameter, 0)
    return Placed(
        TRANSVERSE,
        bars.size,
        bars.diameter,
        bars.area,
        bars.material,
        shape,
        count,
        start,
        end,
        tuple(depths),
        bars.spacing,
    )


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
        inner = round((width - diameter) / (legs - 1) + diameter)
        found.append((closed_stirrup(inner, height, diameter, radius), legs // 2 - 1))
    return found + [(single_tie(height, diameter, radius), 1)] * (legs % 2)


def _stirrups(beam: Beam) -> Iterator[Placed]:
    """Between the faces of each span. Where two zones meet, the stirrup there belongs to the closer one."""
    for left, right in beam.clear_extents:
        zones = sorted((s for s in beam.stirrups if s.start < right and left < s.end), key=lambda s: s.start)
        meets = [abs(one.end - other.start) < 1 for one, other in pairwise(zones)]
        for number, zone in enumerate(zones):
            offset = min(first_stirrup(beam), (right - left) / 2)
            start, end = max(zone.start, left + offset), min(zone.end, right - offset)
            spaces = max(math.ceil((end - start) / zone.spacing - 1e-4), 0)
            gives_first = number > 0 and meets[number - 1] and zones[number - 1].spacing <= zone.spacing
            gives_last = number < len(meets) and meets[number] and zones[number + 1].spacing < zone.spacing
            each, count = (end - start) / max(spaces, 1), max(spaces + 1 - gives_first - gives_last, 0)
            for shape, pieces in stirrup_shapes(beam, zone) if start <= end else ():
                yield Placed(
                    STIRRUPS,
                    zone.size,
                    zone.diameter,
                    zone.area / zone.legs,
                    zone.material,
                    shape,
                    count * pieces,
                    start + each * gives_first,
                    end - each * gives_last,
                    spacing=zone.spacing,
                )
