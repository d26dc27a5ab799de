"""The place of every bar across one row, which it keeps along its whole length.

The longest bars are placed first, with one in each bend of the stirrups. Shorter ones stand between them.
The bars of a lap touch, and lie to either side of one place.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from frpbeam.model.bars import Layer, Places
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.reinforcement.cover import Stretch, centre_cover
from frpbeam.reinforcement.laps import Extent, Run
from frpbeam.reinforcement.run_patterns import (
    Layout,
    PiecePattern,
    RowPlaces,
    RunPattern,
    batches_of,
    fullest_batch,
    interleaved,
    runs_to_come,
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
    """Return the places across the section of the bars of one row.

    Each of the `runs` is a chain of layers that are lapped end to end. The result has a tuple for each run,
    with a `Places` for each of its layers. `enclosure` is the concrete, cover and stirrups round the bars.
    `real_extent` gives where a layer's bars really start and stop, and `level` is the row's depth in mm.
    `is_strip` says that the bars repeat across a slab. `outer` is this function's result for the row nearest
    the face, or empty; the bars stand in line with that row if they can.

    The places depend neither on the order of the file's entries, nor on which end of the beam is its left.
    """
    extents = []
    for run in runs:
        extents.append([(start, min(end, _FAR)) for start, end in map(real_extent, run)])
    first = min([of_run[0][0] for of_run in extents])
    last = max([of_run[-1][1] for of_run in extents])
    # The row is read from whichever end sorts first, so that its mirror image gets the same layout.
    direction = 1
    outlines = [_outline(enclosure, run, of_run, 1, first) for run, of_run in zip(runs, extents)]
    if len(runs) > 1 or len(runs[0]) > 1:
        mirrored = [_outline(enclosure, run, of_run, -1, last) for run, of_run in zip(runs, extents)]
        if sorted(mirrored) < sorted(outlines):
            direction, outlines = -1, mirrored
    order = sorted(range(len(runs)), key=outlines.__getitem__)
    patterns = _patterns_of([outlines[number] for number in order])
    if is_strip:
        places = strip_places(enclosure, patterns, level)
    else:
        places = _row_places(enclosure, patterns, level, outer)
    by_run = dict(zip(order, places))
    return tuple([by_run[number][::direction] for number in range(len(runs))])


class _Outline(NamedTuple):
    """A run as seen from one end of its row. Those with a lower `priority` are placed first."""

    priority: tuple[float, ...]
    pieces: tuple[tuple[float, float, float, float], ...]  # the start, end, diameter and depth of each
    bars: float
    spread: float


def _outline(
    enclosure: Enclosure, run: Run, extents: list[Extent], direction: int, origin: float
) -> _Outline:
    """Return a run with its ends measured from `origin`: rightward if `direction` is 1, leftward if -1."""
    pieces = []
    for layer, extent in zip(run[::direction], extents[::direction]):
        start, end = extent[::direction]
        pieces.append(
            (
                round(direction * (start - origin), 6),
                round(direction * (end - origin), 6),
                layer.diameter,
                layer.depth,
            )
        )
    spread = max([layer.spread or enclosure.section.width for layer in run])
    length, count = round(pieces[-1][1] - pieces[0][0], 2), run[0].count
    # The narrowest spread goes first; then the longest bars, the thickest, the most, and the fewest laps.
    priority = spread, -length, -max([layer.diameter for layer in run]), -round(count, 9), len(run)
    return _Outline(priority, tuple(pieces), count, spread)


def _patterns_of(outlines: list[_Outline]) -> tuple[RunPattern, ...]:
    """Return the runs with their ends and their priorities replaced by ranks."""
    ends = sorted({end for outline in outlines for piece in outline.pieces for end in piece[:2]})
    rank = {end: number for number, end in enumerate(ends)}
    priorities = sorted({outline.priority for outline in outlines})
    patterns = []
    for outline in outlines:
        pieces = [PiecePattern(rank[start], rank[end], *bar) for start, end, *bar in outline.pieces]
        order = priorities.index(outline.priority)
        patterns.append(RunPattern(order, outline.bars, outline.spread, tuple(pieces)))
    return tuple(patterns)


class _Arrangement(NamedTuple):
    """One layout of a row that has been tried, with the space of each run."""

    shortfall: float  # the most by which any gap is too small
    layout: Layout
    spaces: list[Space]


@lru_cache(maxsize=8192)
def _row_places(
    enclosure: Enclosure, patterns: tuple[RunPattern, ...], level: float, outer: RowPlaces
) -> RowPlaces:
    """Return the places of the first layout in which the bars fit; or, if none fits, of the nearest."""
    tried = []
    for seating, layout in _arrangements(enclosure, patterns, outer):
        spaces = [_space_of(enclosure, pattern, seating) for pattern in patterns]
        if seating.ignores_legs:
            spaces = [space._replace(legs=enclosure.legs) for space in spaces]
            for number, middles in layout.items():
                layout[number] = [_beside_legs(spaces[number], x, patterns[number].widest) for x in middles]
        shortfall = _gap_shortfall(patterns, layout, spaces, enclosure.least_gap)
        tried.append(_Arrangement(round(shortfall, 3), layout, spaces))
        if shortfall < SAME_PLACE:
            break
    best = min(tried, key=lambda arrangement: arrangement.shortfall)
    return tuple(
        tuple(_places(enclosure, pattern, best.layout[number], best.spaces[number], level, number))
        for number, pattern in enumerate(patterns)
    )


def _arrangements(
    enclosure: Enclosure, patterns: tuple[RunPattern, ...], outer: RowPlaces
) -> Iterator[tuple[Seating, Layout]]:
    """Yield the layouts of a row, each with its seating, in the order in which a detailer would try them."""
    if outer:
        in_line = _in_line(enclosure, patterns, outer)
        if in_line:
            yield SEATINGS[0], in_line
    has_narrow_stirrups = len(enclosure.frames.webs) > 1 or bool(enclosure.frames.inner)
    for seating in SEATINGS:
        if (seating.rides_up and not enclosure.legs) or (seating.one_bar and not has_narrow_stirrups):
            continue
        layout = _batch_by_batch(enclosure, patterns, seating)
        yield seating, layout
        spaces = [_space_of(enclosure, pattern, seating) for pattern in patterns]
        is_in_one_stirrup = all(len(space.seats) == 2 and len(space.stretches) == 1 for space in spaces)
        if _is_staggered(patterns) and is_in_one_stirrup:
            yield seating, _squeezed(patterns, layout, spaces)
    if enclosure.legs and not all(
        enclosure.holds_corner_bars(pattern.thickest.diameter) for pattern in patterns
    ):
        evenly = Seating(ignores_legs=True)
        yield evenly, _batch_by_batch(enclosure, patterns, evenly)


def _beside_legs(space: Space, middle: float, width: float) -> float:
    """Return the place nearest to `middle` at which a bar of this width is clear of the stirrups' legs."""
    beside = [x for left, right in space.legs for x in (left - width / 2, right + width / 2)]
    clear = [x for x in (middle, *beside) if not _clash(space, [x], width / 2)]
    return min(clear, key=lambda x: (round(abs(x - middle), 6), abs(x)), default=middle)


def _is_staggered(patterns: tuple[RunPattern, ...]) -> bool:
    """Say whether a row has laps beside other bars. Then more than one of its sections may be full."""
    return len(patterns) > 1 and any(len(pattern.pieces) > 1 for pattern in patterns)


def _squeezed(patterns: tuple[RunPattern, ...], layout: Layout, spaces: list[Space]) -> Layout:
    """Return a layout with its bars in the same order, moved so that the least gap is as wide as can be.

    Staggered laps need this, as each takes its extra width at a section of its own.
    """
    order = sorted((middle, number) for number, middles in layout.items() for middle in middles)
    numbers = [number for _, number in order]
    if len(numbers) > _MOST_SQUEEZED:
        return layout
    apart = {(i, j): _least_apart(patterns[i], patterns[j]) for i, j in product(set(numbers), repeat=2)}
    limits = []
    for number in numbers:
        left, right = spaces[number].stretches[0]
        half = patterns[number].widest / 2
        limits.append((left + half, right - half))
    steps = []
    for place, number in enumerate(numbers):
        steps.append([apart[before, number] for before in numbers[:place]])
    middles = widest_apart(limits, steps)
    return {number: [x for x, own in zip(middles, numbers) if own == number] for number in layout}


def _least_apart(left: RunPattern, right: RunPattern) -> float:
    """Return how far apart the middles of two places must be for no bars to meet; -inf if none ever could."""
    needed = -math.inf
    for one, one_offset in zip(left.pieces, left.offsets()):
        for other, other_offset in zip(right.pieces, right.offsets()):
            if one.start < other.end and other.start < one.end:
                needed = max(needed, one_offset - other_offset + (one.diameter + other.diameter) / 2)
    return needed


def _space_of(enclosure: Enclosure, pattern: RunPattern, seating: Seating) -> Space:
    """Return the space across the row for the bars of one run."""
    bar = min(pattern.pieces, key=lambda piece: piece.diameter)  # the thinnest stands furthest from a bend
    return enclosure.space(bar.depth, bar.diameter, pattern.spread, seating)


def _batch_by_batch(enclosure: Enclosure, patterns: tuple[RunPattern, ...], seating: Seating) -> Layout:
    """Return the layout in which each batch is spaced out among the batches that were placed before it."""
    layout: Layout = {}
    for numbers in batches_of(patterns):
        first, last = patterns[numbers[0]], patterns[numbers[-1]]
        later = runs_to_come(patterns, layout, numbers)
        gap = max(enclosure.least_gap, *(pattern.thickest.diameter for pattern in (first, *later)))
        batch = fullest_batch([patterns[number] for number in numbers], later, gap)
        standing = widths_taken(patterns, layout, first.start, last.end)
        middles = spaced_out(_space_of(enclosure, first, seating), standing, batch, gap)
        layout |= interleaved(numbers, middles)
    return layout


def _in_line(enclosure: Enclosure, patterns: tuple[RunPattern, ...], outer: RowPlaces) -> Layout | None:
    """Return a layout with each bar over a bar of the outer row, so that concrete can pass; or else None."""
    layout: Layout = {}
    for numbers in batches_of(patterns):
        first, last = patterns[numbers[0]], patterns[numbers[-1]]
        count = sum(patterns[number].whole_bars for number in numbers)
        standing = widths_taken(patterns, layout, first.start, last.end)
        free = _free_places_over(enclosure, first, outer, standing)
        is_off_centre = count == 1 and len(free) % 2 == 0
        if count > len(free) or is_off_centre:
            return None
        if count > 1 and not standing:  # the first bars of the row take both corners
            between = [number + 1 for number in evenly_among(count - 2, len(free) - 2)]
            chosen = [0, *between, len(free) - 1]
        else:
            chosen = evenly_among(count, len(free))
        middles = [free[number] for number in chosen]
        layout |= interleaved(numbers, middles)
    return layout


def _free_places_over(
    enclosure: Enclosure, pattern: RunPattern, outer: RowPlaces, standing: list[Stretch]
) -> list[float]:
    """Return the places of the outer row over which a bar of this run would fit, from left to right."""
    stretches = _space_of(enclosure, pattern, SEATINGS[0]).stretches
    half = pattern.widest / 2
    clearance = half + max(enclosure.least_gap, pattern.thickest.diameter) - SAME_PLACE
    taken, found = list(standing), []
    for outer_run in sorted(outer, key=lambda pieces: -len(pieces[0].centres)):
        for bars in zip(*(places.centres for places in outer_run[:2])):
            at = sum(across for across, _ in bars) / len(bars)  # the middle of a bar, or of a lapped pair
            is_inside = any(
                left - SAME_PLACE < at - half and at + half < right + SAME_PLACE for left, right in stretches
            )
            if is_inside and not any(left - clearance < at < right + clearance for left, right in taken):
                taken.append((at - half, at + half))
                found.append(at)
    return sorted(found)


def _clash(space: Space, centres: list[float], radius: float) -> float:
    """Return how far any of some bars, in order across, runs into a leg or out of the row's space."""
    if len(space.stretches) == 1:
        start, end = space.stretches[0]
        clash = max(start - centres[0], centres[-1] - end) + radius
    else:
        outside = [min(max(start - x, x - end) for start, end in space.stretches) for x in centres]
        clash = radius + max(outside)
    for start, end in space.legs:
        after = bisect_left(centres, (start + end) / 2)
        for x in centres[max(after - 1, 0) : after + 1]:
            clash = max(clash, min(x - start, end - x) + radius)
    return clash if clash > SAME_PLACE else 0.0


def _gap_shortfall(
    patterns: tuple[RunPattern, ...], layout: Layout, spaces: list[Space], least_gap: float
) -> float:
    """Return the most by which any gap of a layout is too small, in mm; zero if all the bars fit."""
    shortfall = 0.0
    pieces = []  # each with its bars: their left and right edges, and the place that a lapped pair shares
    for number, pattern in enumerate(patterns):
        for piece, offset in zip(pattern.pieces, pattern.offsets()):
            centres, radius = [middle + offset for middle in layout[number]], piece.diameter / 2
            pieces.append((piece, [(x - radius, x + radius, (number, n)) for n, x in enumerate(centres)]))
            clash = _clash(spaces[number], centres, radius)
            if clash:
                shortfall = max(shortfall, least_gap + clash)
    for rank in _fullest_ranks([piece for piece, _ in pieces]):
        needed, in_section = least_gap, []
        for piece, bars in pieces:
            if piece.start <= rank < piece.end:
                needed = max(needed, piece.diameter)
                in_section += bars
        for (_, end, place), (start, _, next_place) in pairwise(sorted(in_section)):
            if place != next_place:
                shortfall = max(shortfall, needed - (start - end))
    return shortfall


def _fullest_ranks(pieces: list[PiecePattern]) -> list[int]:
    """Return the sections that have more bars than those to either side: a start that an end follows."""
    ends = {piece.end for piece in pieces}
    return [rank for rank in {piece.start for piece in pieces} if rank + 1 in ends]


def _places(
    enclosure: Enclosure,
    pattern: RunPattern,
    middles: list[float],
    space: Space,
    level: float,
    run_number: int,
) -> Iterator[Places]:
    """Yield the `Places` of each piece of one run, given the middles of the run's places across the row."""
    for piece, offset in zip(pattern.pieces, pattern.offsets()):
        across = [middle + offset for middle in middles]
        centres = tuple((x, resting_depth(space.bends, x, piece.depth, piece.diameter)) for x in across)
        cover = centre_cover(enclosure.section, centres)
        clash = _clash(space, across, piece.diameter / 2)
        yield Places(centres, piece.diameter, cover, level, run_number, space.bands, clash)
