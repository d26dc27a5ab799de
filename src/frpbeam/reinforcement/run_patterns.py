"""The runs of bars in one row, reduced to the pattern that decides their places across the row.

A place along the beam is given as a rank: its number among all the ends of bars in the row, in order. Rows
that differ only in their lengths thus have the same pattern, and share one cached layout.
"""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from frpbeam.model.bars import Places
from frpbeam.reinforcement.cover import Stretch
from frpbeam.reinforcement.spacing_out import Batch

Layout = dict[int, list[float]]  # by the number of a run: the middle of each of its places, across the row
RowPlaces = tuple[tuple[Places, ...], ...]  # by run, and then by piece


class PiecePattern(NamedTuple):
    """One piece of a run: the ranks of its two ends, and the diameter and depth of its bars."""

    start: int
    end: int
    diameter: float
    depth: float


class RunPattern(NamedTuple):
    """A run of lapped pieces, reduced to what its layout depends on. A lower `order` is placed first."""

    order: int
    bars: float
    spread: float
    pieces: tuple[PiecePattern, ...]

    @property
    def start(self) -> int:
        """Where this chain of lapped bars starts along the beam, as a rank and not a distance.

        The rank is an index into the places at which any bar of the row starts or stops, in order.
        """
        return self.pieces[0].start

    @property
    def end(self) -> int:
        """Where this chain of lapped bars ends along the beam, as a rank and not a distance.

        The rank is an index into the places at which any bar of the row starts or stops, in order.
        """
        return self.pieces[-1].end

    @property
    def whole_bars(self) -> int:
        """The number of these bars side by side, rounded up, with a lapped pair counted as one."""
        return math.ceil(self.bars - 1e-6)

    @property
    def thickest(self) -> PiecePattern:
        """Of the lengths of bar that are lapped end to end in this chain, the one of largest diameter."""
        return max(self.pieces, key=lambda piece: piece.diameter)

    def width_at(self, rank: int) -> float:
        """Return the width in mm that one bar of this chain of lapped bars takes up in a cross-section.

        That is one diameter, the sum of two within a lap, or zero where the bars are absent. The section is
        just beyond `rank`, an index into the places at which any bar of the row starts or stops, in order.
        """
        return sum(piece.diameter for piece in self.pieces if piece.start <= rank < piece.end)

    def offsets(self) -> list[float]:
        """Return the sideways offset of each bar in a chain of lapped bars from the chain's middle, in mm.

        The bars are in order along the beam. They touch at each lap, and lie to the left (negative) and to
        the right in turn. A bar with no lap gives [0.0].
        """
        if len(self.pieces) == 1:
            return [0.0]
        contact = (self._width_of_side(0) - self._width_of_side(1)) / 2
        found = []
        for number, piece in enumerate(self.pieces):
            direction = 1 if number % 2 else -1
            found.append(contact + piece.diameter / 2 * direction)
        return found

    @property
    def widest(self) -> float:
        """The width in mm that one chain of lapped bars needs across the section.

        Its bars lie to the left and to the right in turn, so this is the sum of the largest diameter on each
        side. With no lap, it is the bar's diameter.
        """
        return self._width_of_side(0) + self._width_of_side(1)

    def _width_of_side(self, side: int) -> float:
        """Return the largest diameter among the pieces on the left (0) or on the right (1) of the laps."""
        return max((piece.diameter for piece in self.pieces[side::2]), default=0.0)


def batches_of(runs: tuple[RunPattern, ...]) -> Iterator[list[int]]:
    """Yield the batches of bars that are placed across a row together, in the order of placing.

    A run is a set of bars, or of chains of lapped bars, that start and stop together. A batch is a list of
    indices into `runs`. Like runs that overlap along the beam form one batch, and their bars are interleaved.
    """
    in_order = sorted(range(len(runs)), key=lambda number: (runs[number].order, runs[number].start))
    for _, alike in groupby(in_order, key=lambda number: runs[number].order):
        batch: list[int] = []
        for number in alike:
            if batch and runs[number].start >= runs[batch[-1]].end:
                yield batch
                batch = []
            batch.append(number)
        yield batch


def widths_taken(runs: tuple[RunPattern, ...], layout: Layout, start: int, end: int) -> list[Stretch]:
    """Return the left and right edge of each bar that is already placed in a row, over part of the beam.

    The edges are in mm from the section's centre line, unsorted, and may overlap. `runs` are the row's sets
    of like bars, each with any laps, and `layout` has the places across the row of those placed so far, by
    index. `start` and `end` bound the part of the beam. They are ranks: indices into the places at which any
    bar of the row starts or stops, in order.
    """
    found = []
    for number, middles in layout.items():
        run = runs[number]
        if run.start < end and start < run.end:
            for piece, offset in zip(run.pieces, run.offsets()):
                if piece.start < end and start < piece.end:
                    radius = piece.diameter / 2
                    found += [(x + offset - radius, x + offset + radius) for x in middles]
    return found


def runs_to_come(runs: tuple[RunPattern, ...], layout: Layout, batch: list[int]) -> list[RunPattern]:
    """Return the bars of a row that are not placed yet, and will stand among the bars now being placed.

    `runs` are the row's sets of like bars, each with any laps. `layout` has those placed so far, by index,
    and `batch` has the indices of those now being placed. A set is returned if it overlaps the batch along
    the beam, and is spread over the same width.
    """
    first, last = runs[batch[0]], runs[batch[-1]]
    found = []
    for number, run in enumerate(runs):
        is_waiting = number not in layout and number not in batch
        if is_waiting and run.spread == first.spread and run.start < last.end and first.start < run.end:
            found.append(run)
    return found


def interleaved(batch: list[int], middles: list[float]) -> Layout:
    """Deal out places across a row to several sets of bars in turn, and return the places of each set.

    `batch` has the indices of the sets, which become the keys of the result. `middles` are the places from
    left to right, in mm from the section's centre line.
    """
    return {number: middles[turn :: len(batch)] for turn, number in enumerate(batch)}


def fullest_batch(own: list[RunPattern], later: list[RunPattern], gap: float) -> Batch:
    """Return the numbers and widths of some bars at the cross-section where they need most of their row.

    `own` are the sets of bars that are being placed now, and `later` are those that will be placed among
    them. Only cross-sections along the `own` bars are compared. `gap` is the least clear gap between bars, in
    mm.
    """
    first, count = own[0], sum(run.whole_bars for run in own)
    starts = {piece.start for run in (*own, *later) for piece in run.pieces}
    options = []
    for rank in starts:
        if not first.start <= rank < own[-1].end:
            continue
        width = max(run.width_at(rank) for run in own)
        others = [(run.whole_bars, run.width_at(rank)) for run in later if run.start <= rank < run.end]
        other_count = sum(bars for bars, _ in others)
        other_width = sum(bars * each for bars, each in others)
        needed = count * (width + gap) + other_width + other_count * gap
        batch = Batch(count, width, first.widest, other_count, other_width / max(other_count, 1))
        options.append((round(needed, 6), batch))
    return max(options)[1]
