"""Every bar of a beam, with its shape and its place."""

import math
from collections.abc import Collection, Iterator
from itertools import cycle, pairwise
from typing import NamedTuple

from frpbeam.model.bars import Material, SpacedBars, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.strips import Corner
from frpbeam.reinforcement.bends import (
    BarShape,
    closed_stirrup,
    even_pieces,
    hook_depth,
    long_bar,
    narrow_loop,
    single_tie,
)
from frpbeam.reinforcement.cage import Cage, cage_of
from frpbeam.reinforcement.ends import run_past
from frpbeam.reinforcement.rounding import Steps, rounded_up
from frpbeam.reinforcement.secondary import (
    ONE_ABOVE_THE_OTHER,
    SIDE_BY_SIDE,
    Occupancy,
    bare_flanges,
    flange_bar_places,
    frames_as_built,
    side_bar_depths,
    side_bar_places,
    transverse_depths,
)
from frpbeam.reinforcement.stirrups import Frame, Frames

BOTTOM, TOP, SIDE, FLANGE, TRANSVERSE, STIRRUPS = "bottom", "top", "side", "flange", "transverse", "stirrups"
LINKS = "links"
SECONDARY_LAP = 40  # diameters, in bars that no rule gives a force; assumed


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
    centres: tuple[Corner, ...] = ()  # of each bar along the beam, as (across, depth)
    run: int = 0  # bars of one use that are lapped end to end share it


def placed_bars(beam: Beam, stretched: Collection[str]) -> list[Placed]:
    """Return every piece of a beam's cage. `stretched` are the ways that it bends, which place side bars."""
    cage = cage_of(beam)
    found = [*_main_bars(cage), *secondary_bars(cage, beam.side_bars, beam.flange_bars, stretched)]
    if beam.transverse_bars:
        found.append(_transverse(cage, beam.transverse_bars))
    return [each for each in (*found, *_stirrups(cage)) if each.count]


def secondary_bars(
    cage: Cage, side: SpacedBars | None, flange: SpacedBars | None, stretched: Collection[str]
) -> Iterator[Placed]:
    """Yield the side bars and the flange bars, at the places where they would like to be."""
    if side:
        depths = side_bar_depths(cage, side, stretched)
        yield from _running(cage, SIDE, side, side_bar_places(cage, side.diameter, depths), 0)
    for number, bending in enumerate(bare_flanges(cage, stretched)) if flange else ():
        assert flange is not None
        yield from _running(cage, FLANGE, flange, flange_bar_places(cage, flange, bending), number)


def with_room_found(cage: Cage, placed: list[Placed]) -> list[Placed]:
    """Return the pieces, with each side or flange bar moved clear of the main bars and the stirrups.

    The pieces of a lapped bar take two places in turn, which touch.
    """
    occupancy = Occupancy(cage)
    runs: dict[tuple[str, int], list[Placed]] = {}
    for bar in placed:
        if bar.use in (SIDE, FLANGE):
            runs.setdefault((bar.use, bar.run), []).append(bar)
    found = [bar for bar in placed if bar.use not in (SIDE, FLANGE)]
    for run in runs.values():
        first = run[0]
        lap_way = None if len(run) == 1 else ONE_ABOVE_THE_OTHER if first.use == SIDE else SIDE_BY_SIDE
        sides = list(zip(*occupancy.take(first.centres, first.diameter, lap_way)))
        found += [bar._replace(centres=centres) for bar, centres in zip(run, cycle(sides))]
    return found


def _main_bars(cage: Cage) -> Iterator[Placed]:
    for piece in cage.pieces:
        layer = piece.layer
        yield Placed(
            BOTTOM if layer.placed.level > cage.beam.section.height / 2 - 1e-6 else TOP,
            layer.size,
            layer.diameter,
            layer.area / layer.count,
            layer.material,
            long_bar(piece.end - piece.start, layer.diameter, sum(layer.hooks)),
            layer.count,
            piece.start,
            piece.end,
            (layer.depth,),
            layer.spacing,
            layer.hooks,
            centres=tuple((bar.across, bar.depth) for bar in cage.bars_of(piece)),
            run=piece.run,
        )


def lies_in_flange(beam: Beam, bar: Placed) -> bool:
    """Say whether some of these bars have no web above or below them."""
    webs = beam.section.stems
    return not all(any(web.left <= across <= web.right for web in webs) for across, _ in bar.centres)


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


def _whole_length(cage: Cage) -> tuple[float, float]:
    """Return where a secondary bar starts and stops: at an end support's centre, or short of a free end."""
    left, right = (min(run_past(cage.beam, edge, cage.cover), 0.0) for edge in (0, -1))
    return -left, cage.beam.length + right


def _running(cage: Cage, use: str, bars: SpacedBars, centres: list[Corner], run: int) -> Iterator[Placed]:
    """Yield bars that run from end to end, in equal pieces of a round length if they must be lapped."""
    pieces = _pieces(cage.beam, bars, *_whole_length(cage))
    shape = long_bar(pieces[0][1] - pieces[0][0], bars.diameter, 0)
    depths = tuple(dict.fromkeys(depth for _, depth in centres))
    for left, right in pieces:
        piece = _spaced(use, bars, shape, len(centres), left, right, depths)
        yield piece._replace(centres=tuple(centres), run=run)


def _transverse(cage: Cage, bars: SpacedBars) -> Placed:
    """Return the transverse bars, which are as long as the strip is wide."""
    beam, (start, end) = cage.beam, _whole_length(cage)
    edges = 0.0 if beam.is_slab else 2 * cage.cover
    pieces = _pieces(beam, bars, 0.0, beam.section.width - edges)
    count = (math.ceil((end - start) / bars.spacing - 1e-9) + 1) * bars.faces * len(pieces)
    shape = long_bar(pieces[0][1], bars.diameter, 0)
    return _spaced(TRANSVERSE, bars, shape, count, start, end, tuple(transverse_depths(cage, bars)))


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


def stirrup_shapes(beam: Beam, stirrups: Stirrups, frames: Frames) -> list[tuple[str, BarShape, list[Frame]]]:
    """By use, at one place: a stirrup round each web, one for each further pair of legs, ties, and links."""
    diameter, radius = stirrups.diameter, stirrups.bend_radius
    found: dict[tuple[str, BarShape], list[Frame]] = {}

    def add(use: str, frame: Frame) -> None:
        sides = round(frame.width, 6), round(frame.height, 6)
        is_narrow = min(sides) < hook_depth(diameter, radius)
        shape = (narrow_loop if is_narrow else closed_stirrup)(*sides, diameter, radius)
        if frame.opens or (frame.is_tie and frame in frames.inner):
            shape = single_tie(sides[0 if frame.opens else 1], diameter, radius)
        found.setdefault((use, shape), []).append(frame)

    for frame in frames.webs if stirrups.legs > 1 else ():
        add(STIRRUPS, frame)
    for frame in sorted(frames.inner, key=lambda frame: frame.is_tie):
        add(STIRRUPS, frame)
    for frame in sorted(frames.links, key=lambda link: -link.bottom):  # marks run from the bottom up
        add(LINKS, frame)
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


def _stirrups(cage: Cage) -> Iterator[Placed]:
    """Between the faces of each span. Where two zones meet, the stirrup there belongs to the closer one."""
    beam = cage.beam
    for span in range(len(beam.spans)):
        zones = zones_in(beam, span)
        meets = [abs(one.end - other.start) < 1 for one, other in pairwise(zones)]
        for number, zone in enumerate(zones):
            spaces = math.ceil((zone.end - zone.start) / zone.spacing - 1e-4)
            gives_first = number > 0 and meets[number - 1] and zones[number - 1].spacing <= zone.spacing
            gives_last = number < len(meets) and meets[number] and zones[number + 1].spacing < zone.spacing
            each = (zone.end - zone.start) / max(spaces, 1)
            count = max(spaces + 1 - gives_first - gives_last, 0)
            for use, shape, frames in stirrup_shapes(beam, zone, frames_as_built(cage, zone)):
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
