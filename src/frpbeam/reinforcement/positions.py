"""The place of every bar across one row, which it keeps along its whole length.

The longest bars are placed first, with one in each bend of the stirrups. Shorter ones stand between them.
The bars of a lap touch, and lie to either side of one place.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.bars import Layer, Places
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.reinforcement.cover import Stretch, centre_cover
from frpbeam.reinforcement.laps import Extent, Run
from frpbeam.reinforcement.lines import (
    Layout,
    Length,
    Line,
    RowPlaces,
    batches_of,
    fullest_batch,
    lines_to_come,
    widths_taken,
)
from frpbeam.reinforcement.slab_positions import strip_places
from frpbeam.reinforcement.space import SEATINGS, Enclosure, Seating, Space, resting_depth
from frpbeam.reinforcement.spacing_out import evenly_among, spaced_out, widest_apart

_FAR = 1e9  # mm; the end of a bar in a file that has no spans
_MOST_SQUEEZED = 60  # places in a row; the work grows as the square of their number


def places_of(
    enclosure: Enclosure,
    runs: Sequence[Run],
    real_extent: Callable[[Layer], Extent],
    level: float,
    is_strip: bool,
    outer: RowPlaces,
) -> RowPlaces:
    """Return the places of a row's bars. An inner row stands in line with the `outer` one, if it can.

    The places depend neither on the order of the file's entries, nor on which end of the beam is its left.
    """
    extents = [[(start, min(end, _FAR)) for start, end in map(real_extent, run)] for run in runs]
    first, last = min([each[0][0] for each in extents]), max([each[-1][1] for each in extents])
    outlines = forward = [_outline(enclosure, *each, 1, first) for each in zip(runs, extents)]
    if len(runs) > 1 or len(runs[0]) > 1:
        backward = [_outline(enclosure, *each, -1, last) for each in zip(runs, extents)]
        outlines = min(forward, backward, key=sorted)
    order = sorted(range(len(runs)), key=outlines.__getitem__)
    lines = _lines_of([outlines[number] for number in order])
    places = (
        strip_places(enclosure, lines, level) if is_strip else _row_places(enclosure, lines, level, outer)
    )
    found = dict(zip(order, places))
    way = 1 if outlines is forward else -1
    return tuple([found[number][::way] for number in range(len(runs))])


class _Outline(NamedTuple):
    """A run as seen from one end of its row. Those with a lower `priority` are placed first."""

    priority: tuple[float, ...]
    pieces: tuple[tuple[float, float, float, float], ...]  # the start, end, diameter and depth of each
    bars: float
    spread: float


def _outline(enclosure: Enclosure, run: Run, extents: list[Extent], way: int, origin: float) -> _Outline:
    """Return a run with its ends measured from `origin`, to the right if `way` is 1 and to the left if -1."""
    pieces = []
    for layer, extent in zip(run[::way], extents[::way]):
        start, end = extent[::way]
        pieces.append(
            (round(way * (start - origin), 6), round(way * (end - origin), 6), layer.diameter, layer.depth)
        )
    spread = max([layer.spread or enclosure.section.width for layer in run])
    length, count = round(pieces[-1][1] - pieces[0][0], 2), run[0].count
    priority = spread, -length, -max([layer.diameter for layer in run]), -round(count, 9), len(run)
    return _Outline(priority, tuple(pieces), count, spread)


def _lines_of(outlines: list[_Outline]) -> tuple[Line, ...]:
    ends = sorted({x for outline in outlines for piece in outline.pieces for x in piece[:2]})
    rank = {x: number for number, x in enumerate(ends)}
    turn = {key: number for number, key in enumerate(sorted({outline.priority for outline in outlines}))}
    lines = []
    for outline in outlines:
        lengths = [Length(rank[start], rank[end], *bar) for start, end, *bar in outline.pieces]
        lines.append(Line(turn[outline.priority], outline.bars, outline.spread, tuple(lengths)))
    return tuple(lines)


@lru_cache(maxsize=8192)
def _row_places(enclosure: Enclosure, lines: tuple[Line, ...], level: float, outer: RowPlaces) -> RowPlaces:
    """Return the first arrangement that has room; or, if none has, the one that lacks least."""
    tried: list[tuple[float, int, Layout, list[Space]]] = []
    for seating, layout in _arrangements(enclosure, lines, outer):
        spaces = [_space_of(enclosure, line, seating) for line in lines]
        if seating.ignores_legs:
            spaces = [space._replace(legs=enclosure.legs) for space in spaces]
            layout = {n: [_beside_legs(spaces[n], x, lines[n].widest) for x in layout[n]] for n in layout}
        lack = _lack_of_room(lines, layout, spaces, enclosure.least_gap)
        tried.append((round(lack, 3), len(tried), layout, spaces))
        if lack < SAME_PLACE:
            break
    *_, layout, spaces = min(tried)
    return tuple(
        tuple(_places(enclosure, line, layout[number], spaces[number], level, number))
        for number, line in enumerate(lines)
    )


def _arrangements(
    enclosure: Enclosure, lines: tuple[Line, ...], outer: RowPlaces
) -> Iterator[tuple[Seating, Layout]]:
    """Yield the ways to lay a row out, from the one that a detailer would try first."""
    if outer and (in_line := _in_line(enclosure, lines, outer)):
        yield SEATINGS[0], in_line
    has_narrow_stirrups = len(enclosure.frames.webs) > 1 or bool(enclosure.frames.inner)
    for seating in SEATINGS:
        if (enclosure.legs or not seating.rides_up) and (has_narrow_stirrups or not seating.one_bar):
            layout = _in_turn(enclosure, lines, seating)
            yield seating, layout
            spaces = [_space_of(enclosure, line, seating) for line in lines]
            if _is_staggered(lines) and all(
                len(space.seats) == 2 and len(space.stretches) == 1 for space in spaces
            ):
                yield seating, _squeezed(lines, layout, spaces)
    if enclosure.legs and not all(enclosure.holds_corner_bars(line.thickest.diameter) for line in lines):
        evenly = Seating(ignores_legs=True)
        yield evenly, _in_turn(enclosure, lines, evenly)


def _beside_legs(space: Space, middle: float, width: float) -> float:
    """Return the place nearest to `middle` at which a bar of this width is clear of the stirrups' legs."""
    beside = [x for left, right in space.legs for x in (left - width / 2, right + width / 2)]
    clear = [x for x in (middle, *beside) if not _clash(space, [x], width / 2)]
    return min(clear, key=lambda x: (round(abs(x - middle), 6), abs(x)), default=middle)


def _is_staggered(lines: tuple[Line, ...]) -> bool:
    """Say whether a row has laps beside other bars. Then more than one of its sections may be full."""
    return len(lines) > 1 and any(len(line.lengths) > 1 for line in lines)


def _squeezed(lines: tuple[Line, ...], layout: Layout, spaces: list[Space]) -> Layout:
    """Return a layout with its bars in the same order, moved so that the least gap is as wide as can be.

    Staggered laps need this, as each takes its extra width at a section of its own.
    """
    order = sorted((middle, number) for number, middles in layout.items() for middle in middles)
    numbers = [number for _, number in order]
    if len(numbers) > _MOST_SQUEEZED:
        return layout
    apart = {(i, j): _least_apart(lines[i], lines[j]) for i in set(numbers) for j in set(numbers)}
    limits = [
        (spaces[n].stretches[0][0] + lines[n].widest / 2, spaces[n].stretches[0][1] - lines[n].widest / 2)
        for n in numbers
    ]
    steps = [[apart[before, number] for before in numbers[:place]] for place, number in enumerate(numbers)]
    middles = widest_apart(limits, steps)
    return {number: [x for x, own in zip(middles, numbers) if own == number] for number in layout}


def _least_apart(left: Line, right: Line) -> float:
    """Return how far apart the middles of two places must be for no bars to meet; -inf if none ever could."""
    needed = -math.inf
    for one, one_offset in zip(left.lengths, left.offsets()):
        for other, other_offset in zip(right.lengths, right.offsets()):
            if one.start < other.end and other.start < one.end:
                needed = max(needed, one_offset - other_offset + (one.diameter + other.diameter) / 2)
    return needed


def _space_of(enclosure: Enclosure, line: Line, seating: Seating) -> Space:
    bar = min(line.lengths, key=lambda length: length.diameter)  # the thinnest stands furthest from a bend
    return enclosure.space(bar.depth, bar.diameter, line.spread, seating)


def _in_turn(enclosure: Enclosure, lines: tuple[Line, ...], seating: Seating) -> Layout:
    layout: Layout = {}
    for numbers in batches_of(lines):
        first, last = lines[numbers[0]], lines[numbers[-1]]
        later = lines_to_come(lines, layout, numbers)
        gap = max(enclosure.least_gap, *(line.thickest.diameter for line in (first, *later)))
        batch = fullest_batch([lines[number] for number in numbers], later, gap)
        standing = widths_taken(lines, layout, first.start, last.end)
        middles = spaced_out(_space_of(enclosure, first, seating), standing, batch, gap)
        layout |= {number: middles[turn :: len(numbers)] for turn, number in enumerate(numbers)}
    return layout


def _in_line(enclosure: Enclosure, lines: tuple[Line, ...], outer: RowPlaces) -> Layout | None:
    """Return a layout with each bar over one of the outer row, so that concrete can pass between them."""
    layout: Layout = {}
    for numbers in batches_of(lines):
        first, last = lines[numbers[0]], lines[numbers[-1]]
        count = sum(lines[number].whole_bars for number in numbers)
        standing = widths_taken(lines, layout, first.start, last.end)
        free = _free_guides(enclosure, first, outer, standing)
        if count > len(free) or (count == 1 and len(free) % 2 == 0):
            return None
        chosen = evenly_among(count, len(free))
        if count > 1 and not standing:
            chosen = [0, *(number + 1 for number in evenly_among(count - 2, len(free) - 2)), len(free) - 1]
        middles = [free[number] for number in chosen]
        layout |= {number: middles[turn :: len(numbers)] for turn, number in enumerate(numbers)}
    return layout


def _free_guides(enclosure: Enclosure, line: Line, outer: RowPlaces, standing: list[Stretch]) -> list[float]:
    """Return the places of the outer row over which a bar of this line has room, from left to right."""
    stretches = _space_of(enclosure, line, SEATINGS[0]).stretches
    half = line.widest / 2
    reach = half + max(enclosure.least_gap, line.thickest.diameter) - SAME_PLACE
    taken, found = list(standing), []
    for run in sorted(outer, key=lambda run: -len(run[0].centres)):
        for bars in zip(*(piece.centres for piece in run[:2])):
            at = sum(across for across, _ in bars) / len(bars)
            is_inside = any(
                left - SAME_PLACE < at - half and at + half < right + SAME_PLACE for left, right in stretches
            )
            if is_inside and not any(left - reach < at < right + reach for left, right in taken):
                taken.append((at - half, at + half))
                found.append(at)
    return sorted(found)


def _clash(space: Space, centres: list[float], radius: float) -> float:
    """Return how far any of some bars, in order across, runs into a leg or out of the row's room."""
    if len(space.stretches) == 1:
        start, end = space.stretches[0]
        clash = max(start - centres[0], centres[-1] - end) + radius
    else:
        clash = radius + max(min(max(start - x, x - end) for start, end in space.stretches) for x in centres)
    for start, end in space.legs:
        after = bisect_left(centres, (start + end) / 2)
        for x in centres[max(after - 1, 0) : after + 1]:
            clash = max(clash, min(x - start, end - x) + radius)
    return clash if clash > SAME_PLACE else 0.0


def _lack_of_room(lines: tuple[Line, ...], layout: Layout, spaces: list[Space], least_gap: float) -> float:
    """Return the most by which any gap of a layout is too small."""
    pieces, lack = [], 0.0
    for number, line in enumerate(lines):
        for length, offset in zip(line.lengths, line.offsets()):
            centres, radius = [middle + offset for middle in layout[number]], length.diameter / 2
            pieces.append((length, [(x - radius, x + radius, (number, n)) for n, x in enumerate(centres)]))
            if clash := _clash(spaces[number], centres, radius):
                lack = max(lack, least_gap + clash)
    for rank in _fullest_ranks([length for length, _ in pieces]):
        here = [(length, bars) for length, bars in pieces if length.start <= rank < length.end]
        gap = max(least_gap, *[length.diameter for length, _ in here])
        in_order = sorted([bar for _, bars in here for bar in bars])
        clear = [right[0] - left[1] for left, right in pairwise(in_order) if left[2] != right[2]]
        lack = max(lack, gap - min(clear, default=gap))
    return lack


def _fullest_ranks(lengths: list[Length]) -> list[int]:
    """Return the sections that have more bars than those to either side: a start that an end follows."""
    ends = {length.end for length in lengths}
    return [rank for rank in {length.start for length in lengths} if rank + 1 in ends]


def _places(
    enclosure: Enclosure, line: Line, middles: list[float], space: Space, level: float, run: int
) -> Iterator[Places]:
    for length, offset in zip(line.lengths, line.offsets()):
        across = [middle + offset for middle in middles]
        centres = tuple((x, resting_depth(space.bends, x, length.depth, length.diameter)) for x in across)
        cover = centre_cover(enclosure.section, centres)
        clash = _clash(space, across, length.diameter / 2)
        yield Places(centres, length.diameter, cover, level, run, space.bands, clash)
