"""Every piece of bar in a beam, with its shape and its place, for the schedule, the price and the drawing."""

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

# The uses of a bar.
BOTTOM = "bottom"
TOP = "top"
SIDE = "side"
FLANGE = "flange"
TRANSVERSE = "transverse"
STIRRUPS = "stirrups"
LINKS = "links"

SECONDARY_LAP = 40  # diameters; assumed, for bars to which no rule gives a force
_LAP_DIRECTIONS = {SIDE: ONE_ABOVE_THE_OTHER, FLANGE: SIDE_BY_SIDE}  # how the two bars of a lap lie


class Placed(NamedTuple):
    """A set of like pieces at one place in the beam. Lengths are in mm.

    Longitudinal bars run from `start` to `end`. Stirrups and transverse bars are spread over that length.
    """

    use: str  # BOTTOM, TOP, SIDE, FLANGE, TRANSVERSE, STIRRUPS or LINKS
    size: str | None  # the name of the bar size, if it has one
    diameter: float
    area: float  # of one bar, in mm²
    material: Material
    shape: BarShape
    count: float  # type: ignore[assignment]  # the number of pieces in the whole set
    start: float
    end: float
    depths: tuple[float, ...] = ()  # from the top face to the centre of each row
    spacing: float | None = None
    hooks: tuple[bool, bool] = (False, False)  # at the left and the right end
    frames: tuple[Frame, ...] = ()  # where each of the stirrups or links at one place stands in the section
    centres: tuple[Corner, ...] = ()  # of each longitudinal bar, as (across, depth)
    run: int = 0  # pieces of one use that are lapped end to end share this number


class StirrupSet(NamedTuple):
    """The stirrups or links of one shape in a cross-section, and where each stands."""

    use: str
    shape: BarShape
    frames: list[Frame]


def placed_bars(beam: Beam, stretched: Collection[str]) -> list[Placed]:
    """Return all the reinforcement of a beam, as sets of like bars with their shape, number and place.

    It has the main, side, flange and transverse bars, the stirrups and the flange links. `stretched` holds
    "sagging", "hogging" or both, as the beam bends. It decides where side and flange bars go; they are not
    yet moved clear of other bars.
    """
    cage = cage_of(beam)
    found = [*_main_bars(cage), *secondary_bars(cage, beam.side_bars, beam.flange_bars, stretched)]
    if beam.transverse_bars:
        found.append(_transverse_bars(cage, beam.transverse_bars))
    found += _stirrups(cage)
    return [each for each in found if each.count]


def secondary_bars(
    cage: Cage, side: SpacedBars | None, flange: SpacedBars | None, stretched: Collection[str]
) -> Iterator[Placed]:
    """Yield the side-face (skin) bars and then the extra flange bars, as sets of like straight bars.

    `side` and `flange` give the size and spacing of each kind, or are None if the beam has none. `stretched`
    holds "sagging", "hogging" or both, as the beam bends. It decides which half of the web, and which flange,
    is in tension and takes the bars.

    The bars run the whole length of the beam. If that is over the stock length, each lapped length is a set
    of its own. Their places in the section may still clash with the main bars and stirrups of `cage`;
    `with_secondary_bars_clear` moves them.
    """
    if side:
        depths = side_bar_depths(cage, side, stretched)
        yield from _full_length_bars(cage, SIDE, side, side_bar_places(cage, side.diameter, depths), 0)
    if flange:
        for run, bending in enumerate(bare_flanges(cage, stretched)):
            yield from _full_length_bars(cage, FLANGE, flange, flange_bar_places(cage, flange, bending), run)


def with_secondary_bars_clear(cage: Cage, placed: list[Placed]) -> list[Placed]:
    """Return the sets of bars in `placed`, with each side or flange bar moved clear of other reinforcement.

    The bars are moved within the cross-section, and one with no free place nearby stays where it is. The
    successive lengths of a lapped bar take two touching places in turn. The result is a new list, with the
    side and flange bars last.
    """
    occupancy = Occupancy(cage)
    runs: dict[tuple[str, int], list[Placed]] = {}
    for bar in placed:
        if bar.use in (SIDE, FLANGE):
            runs.setdefault((bar.use, bar.run), []).append(bar)
    found = [bar for bar in placed if bar.use not in (SIDE, FLANGE)]
    for run in runs.values():
        first = run[0]
        lap_direction = _LAP_DIRECTIONS[first.use] if len(run) > 1 else None
        places_by_bar = list(occupancy.take(first.centres, first.diameter, lap_direction))
        for bar, centres in zip(run, cycle(zip(*places_by_bar))):
            found.append(bar._replace(centres=centres))
    return found


def _main_bars(cage: Cage) -> Iterator[Placed]:
    """Yield the top and bottom bars, one set for each piece of the cage."""
    for piece in cage.pieces:
        layer = piece.layer
        is_in_lower_half = layer.placed.level > cage.beam.section.height / 2 - 1e-6
        yield Placed(
            use=BOTTOM if is_in_lower_half else TOP,
            size=layer.size,
            diameter=layer.diameter,
            area=layer.area / layer.count,
            material=layer.material,
            shape=long_bar(piece.end - piece.start, layer.diameter, sum(layer.hooks)),
            count=layer.count,
            start=piece.start,
            end=piece.end,
            depths=(layer.depth,),
            spacing=layer.spacing,
            hooks=layer.hooks,
            centres=tuple((bar.across, bar.depth) for bar in cage.bars_of(piece)),
            run=piece.run,
        )


def lies_in_flange(beam: Beam, bar: Placed) -> bool:
    """Say whether any longitudinal bar of the set `bar` lies to one side of the webs, and so in a flange."""
    webs = beam.section.stems
    return not all(any(web.left <= across <= web.right for web in webs) for across, _ in bar.centres)


def hook_clear_height(beam: Beam, bar: Placed) -> float:
    """Return the height that is free for a main bar's hook, in mm.

    It runs from the outside of the bar to the cover of the far face, or of the flange if the bar lies in one.
    """
    section, depth = beam.section, bar.depths[0]
    thickness = section.height
    if lies_in_flange(beam, bar):
        bending = SAGGING if bar.use == BOTTOM else HOGGING
        thickness = section.tension_flange(bending).thickness
    from_near_face = min(depth, section.height - depth)
    return thickness - from_near_face + bar.diameter / 2 - (beam.file.section.cover or 0.0)


def _stock_pieces(beam: Beam, bars: SpacedBars, start: float, end: float) -> list[tuple[float, float]]:
    """Return where each piece of a secondary bar starts and ends, lapped if it is over the stock length."""
    if end - start <= beam.stock_length + 1e-3:
        return [(start, end)]
    return even_pieces(start, end, SECONDARY_LAP * bars.diameter, beam.stock_length, Steps.of(beam).length)


def _whole_length(cage: Cage) -> tuple[float, float]:
    """Return where a secondary bar starts and stops: at an end support's centre, or short of a free end."""
    left, right = (min(run_past(cage.beam, edge, cage.cover), 0.0) for edge in (0, -1))
    return -left, cage.beam.length + right


def _full_length_bars(
    cage: Cage, use: str, bars: SpacedBars, centres: list[Corner], run: int
) -> Iterator[Placed]:
    """Yield bars that run from end to end, in equal pieces of a round length if they must be lapped."""
    pieces = _stock_pieces(cage.beam, bars, *_whole_length(cage))
    shape = long_bar(pieces[0][1] - pieces[0][0], bars.diameter, 0)
    depths = tuple(dict.fromkeys(depth for _, depth in centres))
    for left, right in pieces:
        piece = _spaced(use, bars, shape, len(centres), left, right, depths)
        yield piece._replace(centres=tuple(centres), run=run)


def _transverse_bars(cage: Cage, bars: SpacedBars) -> Placed:
    """Return the transverse bars, which are as long as the strip is wide."""
    beam, (start, end) = cage.beam, _whole_length(cage)
    edges = 0.0 if beam.is_slab else 2 * cage.cover
    pieces = _stock_pieces(beam, bars, 0.0, beam.section.width - edges)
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
    """Return a set of `count` secondary bars, with the size, material and spacing of `bars`."""
    material, area, diameter, spacing, _, size = bars
    return Placed(use, size, diameter, area, material, shape, count, start, end, depths, spacing)


def first_stirrup(beam: Beam) -> float:
    """Return the usual distance from a support's face, or a free end, to the first stirrup, in mm."""
    return 2 * Steps.of(beam).spacing


def stirrup_shapes(beam: Beam, stirrups: Stirrups, frames: Frames) -> list[StirrupSet]:
    """Return the stirrups, ties and flange links in one cross-section, grouped by use and bent shape.

    `stirrups` gives the bar size, bend radius and number of legs, and `frames` has their outlines in the
    section. They come in this order: a stirrup round each web, one for each further pair of legs, single-leg
    ties, and the links round the bars of a flange.
    """
    in_order: list[tuple[str, Frame]] = []
    if stirrups.legs > 1:
        in_order += [(STIRRUPS, frame) for frame in frames.webs]
    for frame in sorted(frames.inner, key=lambda frame: frame.is_tie):
        in_order.append((STIRRUPS, frame))
    for frame in sorted(frames.links, key=lambda link: -link.bottom):  # marks run from the bottom up
        in_order.append((LINKS, frame))
    alike: dict[tuple[str, BarShape], list[Frame]] = {}
    for use, frame in in_order:
        alike.setdefault((use, _bent_shape(stirrups, frames, frame)), []).append(frame)
    return [StirrupSet(use, shape, own_frames) for (use, shape), own_frames in alike.items()]


def _bent_shape(stirrups: Stirrups, frames: Frames, frame: Frame) -> BarShape:
    """Return the shape of the bar that makes one of a section's frames."""
    diameter, radius = stirrups.diameter, stirrups.bend_radius
    width, height = round(frame.width, 6), round(frame.height, 6)
    if frame.opens:
        return single_tie(width, diameter, radius)
    if frame.is_tie and frame in frames.inner:
        return single_tie(height, diameter, radius)
    if min(width, height) < hook_depth(diameter, radius):
        return narrow_loop(width, height, diameter, radius)
    return closed_stirrup(width, height, diameter, radius)


def _stirrup_inset(beam: Beam, node: int, zone: Stirrups) -> float:
    """Return the distance from a support's face, or from a free end, to the nearest stirrup of a zone.

    At a support it is at most half a spacing. At a free end it is enough to keep the cover.
    """
    if beam.bearings[node].holds:
        return min(first_stirrup(beam), zone.spacing / 2)
    clear = rounded_up((beam.file.section.cover or 0.0) + zone.diameter, Steps.of(beam).spacing)
    return max(first_stirrup(beam), clear)


def zones_in(beam: Beam, span: int) -> list[Stirrups]:
    """Return the stirrup zones (lengths with like stirrups at one spacing) of one span, from left to right.

    `span` counts from 0. Each zone is cut back so that it lies between the span's first and last stirrup,
    which stand just inside the faces of the supports, or a free end. Its `start` and `end` are in mm from the
    left end of the beam.
    """
    left, right = beam.clear_extents[span]
    middle, found = (left + right) / 2, []
    for zone in sorted(beam.stirrups, key=lambda zone: zone.start):
        first = min(left + _stirrup_inset(beam, span, zone), middle)
        last = max(right - _stirrup_inset(beam, span + 1, zone), middle)
        if zone.start <= last and first <= zone.end:
            found.append(zone._replace(start=max(zone.start, first), end=min(zone.end, last)))
    return found


def _stirrups(cage: Cage) -> Iterator[Placed]:
    """Yield the stirrups and links between the support faces of each span.

    Where two zones meet, the stirrup there belongs to the zone with the closer spacing.
    """
    for span in range(len(cage.beam.spans)):
        zones = zones_in(cage.beam, span)
        meets = [abs(one.end - other.start) < 1 for one, other in pairwise(zones)]
        for number, zone in enumerate(zones):
            omits_first = number > 0 and meets[number - 1] and zones[number - 1].spacing <= zone.spacing
            omits_last = number < len(meets) and meets[number] and zones[number + 1].spacing < zone.spacing
            yield from _stirrups_of_zone(cage, zone, omits_first, omits_last)


def _stirrups_of_zone(cage: Cage, zone: Stirrups, omits_first: bool, omits_last: bool) -> Iterator[Placed]:
    """Yield the stirrups and links of one zone, evenly spaced, without those that its neighbours own."""
    spaces = math.ceil((zone.end - zone.start) / zone.spacing - 1e-4)
    real_spacing = (zone.end - zone.start) / max(spaces, 1)
    start, end, count = zone.start, zone.end, spaces + 1
    if omits_first:
        start += real_spacing
        count -= 1
    if omits_last:
        end -= real_spacing
        count -= 1
    for use, shape, frames in stirrup_shapes(cage.beam, zone, frames_as_built(cage, zone)):
        yield Placed(
            use=use,
            size=zone.size,
            diameter=zone.diameter,
            area=zone.area / zone.legs,
            material=zone.material,
            shape=shape,
            count=max(count, 0) * len(frames),
            start=start,
            end=end,
            spacing=zone.spacing,
            frames=tuple(frames),
        )
