"""Every bar of a beam, with its shape and its place."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.bars import Layer, Material, SpacedBars, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING, SAME_PLACE
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.bends import (
    BarShape,
    bar_extent,
    closed_stirrup,
    even_pieces,
    hook_depth,
    long_bar,
    narrow_loop,
    run_past,
    single_tie,
)
from frpbeam.reinforcement.layout import bar_sets, rows_of, side_cover, stirrup_cover
from frpbeam.reinforcement.rounding import Steps, rounded_up
from frpbeam.reinforcement.stirrups import Frame, Frames, Stretch, clear_stretches, without

BOTTOM, TOP, SIDE, FLANGE, TRANSVERSE, STIRRUPS = "bottom", "top", "side", "flange", "transverse", "stirrups"
LINKS = "links"
SECONDARY_LAP = 40  # diameters, in bars that no rule gives a force; assumed
_GAP = 25.4  # clear, from a side bar to a main one


class Placed(NamedTuple):
    """Like bars. Those along the beam run from `start` to `end`; those across it are spread over that.

    `depths` are from the top face, to each row's centre. `count` is of all of them.
    `frames` are where each of the stirrups or links at one place stands in the section.
    """

    use: str
    size: str | None
    diameter: float
    area: float  # of one
    material: Material
    shape: BarShape
    count: float  # type: ignore[assignment]
    start: float
    end: float
    depths: tuple[float, ...] = ()
    spacing: float | None = None
    hooks: tuple[bool, bool] = (False, False)
    frames: tuple[Frame, ...] = ()
    across: tuple[float, ...] = ()  # of each flange bar


def placed_bars(beam: Beam, stretched: Collection[str]) -> list[Placed]:
    """`stretched` are the ways that the beam bends, which decide where side bars go."""
    found = [*_main_bars(beam)]
    if beam.side_bars:
        even = _side_depths(beam, beam.side_bars, stretched)
        depths = tuple(_clear_of_links(beam, depth, beam.side_bars.diameter) for depth in even)
        found += _running(beam, SIDE, beam.side_bars, 2 * beam.section.webs * len(depths), depths)
    if beam.flange_bars:
        for bending in _bare_flanges(beam, stretched):
            depth, places = _flange_bar_places(beam, beam.flange_bars, bending)
            pieces = _running(beam, FLANGE, beam.flange_bars, len(places), (depth,))
            found += (piece._replace(across=places) for piece in pieces)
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
    top, bottom = (_row_all_along(beam, bending) for bending in (HOGGING, SAGGING))
    ends = [top or inset, bottom or 2 * half - inset]
    if len(stretched) == 1:
        ends[HOGGING in stretched] = half
    has_a_bar = [end == half for end in ends]
    for side, (bending, inward) in enumerate(((HOGGING, 1), (SAGGING, -1))):
        # A bar that would come too near a row that stops stands just clear of it.
        layers = () if has_a_bar[side] else beam.section.tension_layers(beam.layers, bending)
        clear = (inward * x.depth + (x.diameter + bars.diameter) / 2 + max(x.diameter, _GAP) for x in layers)
        nearest, pitch = max(clear, default=-math.inf), (ends[1] - ends[0]) / _parts(ends, bars.spacing)
        if inward * ends[side] + pitch < nearest < inward * half:
            ends[side], has_a_bar[side] = inward * nearest, True
    parts = max(_parts(ends, bars.spacing), 2 - sum(has_a_bar))
    steps = range(1 - has_a_bar[0], parts + has_a_bar[1])
    return tuple(ends[0] + (ends[1] - ends[0]) * n / parts for n in steps)


def _parts(ends: list[float], spacing: float) -> int:
    return max(math.ceil((ends[1] - ends[0]) / spacing - 1e-9), 1)


def _row_all_along(beam: Beam, bending: str) -> float | None:
    """The innermost that is there wherever the face has bars, as side bars run the whole length."""
    section = beam.section
    rows = ([bar.depth for bar in section.tension_layers(each, bending)] for each in bar_sets(beam))
    inward, outward = (min, max) if bending == SAGGING else (max, min)
    return outward((inward(depths) for depths in rows if depths), default=None)


def _clear_of_links(beam: Beam, depth: float, diameter: float) -> float:
    """A side bar that would run into a link lies against it."""
    for link in {link for zone in beam.stirrups for link in frames_at(beam, zone).links}:
        for leg in link.legs_met(depth, diameter):
            depth = leg + math.copysign(link.diameter + diameter, depth - leg) / 2
    return depth


def _bare_flanges(beam: Beam, stretched: Collection[str]) -> list[str]:
    """Those in tension that the main bars do not span, by their bending; failing that, the upper one."""
    section = beam.section
    flanges = [each for each in (HOGGING, SAGGING) if section.stretched_flange(each).thickness]
    bare = [each for each in flanges if each in stretched and _leaves_flange_bare(beam, each)]
    return bare or flanges[:1]


def _leaves_flange_bare(beam: Beam, bending: str) -> bool:
    section = beam.section
    sets = {section.tension_layers(beam.layers_at(x.start + 1e-4), bending) for x in beam.layers}
    rows = (rows_of(beam, layers, bending)[0] for layers in sets if layers)
    return any(row.width < section.stretched_flange(bending).width - 2 * row.side_cover for row in rows)


def _flange_bar_places(beam: Beam, bars: SpacedBars, bending: str) -> tuple[float, tuple[float, ...]]:
    """Their depth, and their places across: evenly over each part of a flange beside its link or the webs."""
    section, inset = beam.section, side_cover(beam) + bars.diameter / 2
    frames, flange = frames_at(beam, next(iter(beam.stirrups), None)), section.stretched_flange(bending)
    if is_plain(section):
        depth, parts = min(inset, flange.thickness / 2), [(-flange.width / 2, flange.width / 2)]
    else:
        depth, parts = _widest_level(beam, bending, inset, bars.diameter)
    for left, right, _ in section.stems:
        parts = without(parts, left, right)
    for link in (link for link in frames.links if link.top < depth < link.bottom):
        parts = without(parts, link.left - bars.diameter, link.right + bars.diameter) or parts
    counts = [math.ceil((right - left) / bars.spacing - 1e-9) for left, right in parts]
    places = (a + (b - a) * (n + 0.5) / count for (a, b), count in zip(parts, counts) for n in range(count))
    return depth, tuple(places)


def _widest_level(beam: Beam, bending: str, inset: float, diameter: float) -> tuple[float, list[Stretch]]:
    """The depth near a face at which bars have most room with their cover; `inset` from it, if it can be."""
    section, cover = beam.section, stirrup_cover(beam) + diameter / 2
    insets = inset, cover, *(inset + 10 * step for step in range(1, 6))
    depths = (section.height - each if bending == SAGGING else each for each in insets)
    levels = ((depth, clear_stretches(section, depth, depth, cover)) for depth in depths)
    return max(levels, key=lambda level: round(sum(right - left for left, right in level[1])))


def lies_in_flange(beam: Beam, bar: Placed) -> bool:
    return any(layer.depth == bar.depths[0] and is_in_flange(beam, layer) for layer in beam.layers)


def hook_room(beam: Beam, bar: Placed) -> float:
    """From the outside of a main bar to the cover of the far face: of its flange, if it lies in one."""
    section, depth = beam.section, bar.depths[0]
    far = section.height
    if lies_in_flange(beam, bar):
        far = section.stretched_flange(SAGGING if bar.use == BOTTOM else HOGGING).thickness
    return far - min(depth, section.height - depth) + bar.diameter / 2 - (beam.file.section.cover or 0.0)


def _pieces(beam: Beam, bars: SpacedBars, start: float, end: float) -> list[tuple[float, float]]:
    if end - start <= beam.stock_length + 1e-3:
        return [(start, end)]
    return even_pieces(start, end, SECONDARY_LAP * bars.diameter, beam.stock_length, Steps.of(beam).length)


def _running(
    beam: Beam, use: str, bars: SpacedBars, count: int, depths: tuple[float, ...]
) -> Iterator[Placed]:
    """Straight from end to end, in equal pieces of a round length if they must be lapped."""
    start, end = -min(run_past(beam, 0), 0.0), beam.length + min(run_past(beam, -1), 0.0)
    pieces = _pieces(beam, bars, start, end)
    shape = long_bar(pieces[0][1] - pieces[0][0], bars.diameter, 0)
    return (_spaced(use, bars, shape, count, left, right, depths) for left, right in pieces)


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
    pieces = _pieces(beam, bars, 0.0, beam.section.width - edges)
    count = (math.ceil((end - start) / bars.spacing - 1e-9) + 1) * bars.faces * len(pieces)
    shape = long_bar(pieces[0][1], bars.diameter, 0)
    return _spaced(TRANSVERSE, bars, shape, count, start, end, tuple(depths))


def _spaced(
    use: str,
    bars: SpacedBars,
    shape: BarShape,
    count: int,
    start: float,
    end: float,
    depths: tuple[float, ...],
) -> Placed:
    material, area, diameter, spacing, _, size = bars
    return Placed(use, size, diameter, area, material, shape, count, start, end, depths, spacing)


def first_stirrup(beam: Beam) -> float:
    """From the face of a support, or from a free end."""
    return 2 * Steps.of(beam).spacing


def is_in_flange(beam: Beam, layer: Layer) -> bool:
    """Of a shaped section, where such bars need links."""
    return not is_plain(beam.section) and (layer.spread or 0.0) > beam.section.width + SAME_PLACE


def frames_at(beam: Beam, zone: Stirrups | None) -> Frames:
    """With a link for each flange that has bars anywhere in the zone."""
    spreads: dict[str, float] = {}
    for layer in beam.layers:
        if zone and is_in_flange(beam, layer) and layer.start < zone.end and zone.start < layer.end:
            bending = SAGGING if layer.depth >= beam.section.height / 2 else HOGGING
            spreads[bending] = max(spreads.get(bending, 0.0), layer.spread or 0.0)
    return Frames.of(beam.section, stirrup_cover(beam), zone, spreads)


def frames_as_built(beam: Beam, zone: Stirrups | None) -> Frames:
    """A link runs on round any flange bars beside the main ones, if it then keeps its height."""
    frames, section = frames_at(beam, zone), beam.section
    if not (beam.flange_bars and frames.links):
        return frames
    whole = {each: section.overall_width for each in BENDINGS if _leaves_flange_bare(beam, each)}
    wider = {(x.top, x.bottom): x for x in Frames.of(section, stirrup_cover(beam), zone, whole).links}
    return frames._replace(links=tuple(wider.get((x.top, x.bottom), x) for x in frames.links))


def stirrup_shapes(beam: Beam, stirrups: Stirrups, frames: Frames) -> list[tuple[str, BarShape, list[Frame]]]:
    """By use, at one place: a stirrup round each web, one for each further pair of legs, ties, and links."""
    diameter, radius, step = stirrups.diameter, stirrups.bend_radius, Steps.of(beam).place
    found: dict[tuple[str, BarShape], list[Frame]] = {}

    def add(use: str, frame: Frame, width: float) -> None:
        sides = round(width, 6), round(frame.height, 6)
        is_narrow = not is_plain(beam.section) and min(sides) < hook_depth(diameter, radius)
        shape = (narrow_loop if is_narrow else closed_stirrup)(*sides, diameter, radius)
        if frame.opens or (frame.is_tie and frame in frames.inner):
            shape = single_tie(sides[0 if frame.opens else 1], diameter, radius)
        found.setdefault((use, shape), []).append(frame)

    for frame in frames.webs if stirrups.legs > 1 else ():
        add(STIRRUPS, frame, frame.width)
    for frame in sorted(frames.inner, key=lambda frame: frame.is_tie):
        add(STIRRUPS, frame, rounded_up(frame.width, step))
    for frame in frames.links:
        add(LINKS, frame, frame.width)
    return [(use, shape, at) for (use, shape), at in found.items()]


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
            for use, shape, frames in stirrup_shapes(beam, zone, frames_as_built(beam, zone)):
                yield Placed(
                    use,
                    zone.size,
                    zone.diameter,
                    zone.area / zone.legs,
                    zone.material,
                    shape,
                    count * len(frames),
                    zone.start + each * gives_first,
                    zone.end - each * gives_last,
                    spacing=zone.spacing,
                    frames=tuple(frames),
                )
