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
        """The rank at which the run starts."""
        return self.pieces[0].start

    @property
    def end(self) -> int:
        """The rank at which the run ends."""
        return self.pieces[-1].end

    @property
    def whole_bars(self) -> int:
        """The number of its bars, rounded up."""
        return math.ceil(self.bars - 1e-6)

    @property
    def thickest(self) -> PiecePattern:
        """The piece with the thickest bars."""
        return max(self.pieces, key=lambda piece: piece.diameter)

    def width_at(self, rank: int) -> float:
        """Return the width of one of the run's bars, or lapped pairs, just beyond this rank."""
        return sum(piece.diameter for piece in self.pieces if piece.start <= rank < piece.end)

    def offsets(self) -> list[float]:
        """Return how far across each piece lies from the middle of the run's place.

        Lapped pieces touch, and lie to the left and to the right in turn.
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
        """The width that one of the run's places needs: its thickest bar on each side of the laps."""
        return self._width_of_side(0) + self._width_of_side(1)

    def _width_of_side(self, side: int) -> float:
        """Return the largest diameter among the pieces on the left (0) or on the right (1) of the laps."""
        return max((piece.diameter for piece in self.pieces[side::2]), default=0.0)


def batches_of(runs: tuple[RunPattern, ...]) -> Iterator[list[int]]:
    """Yield the numbers of the runs, batch by batch, in the order of placing.

    Like runs that overlap along the beam form one batch, and their bars are interleaved.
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
    """Return the widths across the row that placed bars take up, anywhere between two ranks."""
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
    """Return the runs that are not placed yet, and whose bars will stand among those of this batch."""
    first, last = runs[batch[0]], runs[batch[-1]]
    found = []
    for number, run in enumerate(runs):
        is_waiting = number not in layout and number not in batch
        if is_waiting and run.spread == first.spread and run.start < last.end and first.start < run.end:
            found.append(run)
    return found


def interleaved(batch: list[int], middles: list[float]) -> Layout:
    """Return the layout in which the runs of a batch take these places in turn."""
    return {number: middles[turn :: len(batch)] for turn, number in enumerate(batch)}


def fullest_batch(own: list[RunPattern], later: list[RunPattern], gap: float) -> Batch:
    """Return the `Batch` of some runs, at the section where they and `later` runs need most width."""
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
