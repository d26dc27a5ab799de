"""The runs of bars in one row, reduced to what decides their places across it."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from frpbeam.model.bars import Places
from frpbeam.reinforcement.cover import Stretch
from frpbeam.reinforcement.spacing_out import Batch

Layout = dict[int, list[float]]  # by the number of a line: the middle of each of its places
RowPlaces = tuple[tuple[Places, ...], ...]  # by run, and then by piece


class Length(NamedTuple):
    """One piece of a run. Its ends are ranks among all the row's ends, so that like rows share a layout."""

    start: int
    end: int
    diameter: float
    depth: float


class Line(NamedTuple):
    """A run, as much as its layout depends on. Those of a lower `turn` are placed first."""

    turn: int
    bars: float
    spread: float
    lengths: tuple[Length, ...]

    @property
    def start(self) -> int:
        return self.lengths[0].start

    @property
    def end(self) -> int:
        return self.lengths[-1].end

    @property
    def whole_bars(self) -> int:
        return math.ceil(self.bars - 1e-6)

    @property
    def thickest(self) -> Length:
        return max(self.lengths, key=lambda length: length.diameter)

    def width_at(self, rank: int) -> float:
        """Return the width of each of its places, just beyond an end of this rank."""
        return sum(length.diameter for length in self.lengths if length.start <= rank < length.end)

    def offsets(self) -> list[float]:
        """Return how far each piece lies from the middle of its place. They take the two sides in turn."""
        if len(self.lengths) == 1:
            return [0.0]
        left, right = (max(length.diameter for length in self.lengths[side::2]) for side in (0, 1))
        contact = (left - right) / 2
        return [
            contact + length.diameter / 2 * (1 if number % 2 else -1)
            for number, length in enumerate(self.lengths)
        ]

    @property
    def widest(self) -> float:
        """The width that its pieces take up between them."""
        return sum(max((x.diameter for x in self.lengths[side::2]), default=0.0) for side in (0, 1))


def batches_of(lines: tuple[Line, ...]) -> Iterator[list[int]]:
    """Yield the lines in the order of placing. Like ones that overlap go together, and are interleaved."""
    in_order = sorted(range(len(lines)), key=lambda number: (lines[number].turn, lines[number].start))
    for _, alike in groupby(in_order, key=lambda number: lines[number].turn):
        batch: list[int] = []
        for number in alike:
            if batch and lines[number].start >= lines[batch[-1]].end:
                yield batch
                batch = []
            batch.append(number)
        yield batch


def widths_taken(lines: tuple[Line, ...], layout: Layout, start: int, end: int) -> list[Stretch]:
    """Return what the bars that are placed already take up, anywhere between two ranks."""
    found = []
    for number, middles in layout.items():
        line = lines[number]
        if line.start < end and start < line.end:
            for length, offset in zip(line.lengths, line.offsets()):
                if length.start < end and start < length.end:
                    radius = length.diameter / 2
                    found += [(x + offset - radius, x + offset + radius) for x in middles]
    return found


def lines_to_come(lines: tuple[Line, ...], layout: Layout, batch: list[int]) -> list[Line]:
    """Return the lines that are still to be placed among a batch."""
    first, last = lines[batch[0]], lines[batch[-1]]
    waiting = (line for number, line in enumerate(lines) if number not in layout and number not in batch)
    return [x for x in waiting if x.spread == first.spread and x.start < last.end and first.start < x.end]


def fullest_batch(own: list[Line], later: list[Line], gap: float) -> Batch:
    """Return the batch as it is at the section where it and the later bars need most width."""
    first, count = own[0], sum(line.whole_bars for line in own)
    starts = {length.start for line in (*own, *later) for length in line.lengths}
    options = []
    for rank in (rank for rank in starts if first.start <= rank < own[-1].end):
        width = max(line.width_at(rank) for line in own)
        others = [(line.whole_bars, line.width_at(rank)) for line in later if line.start <= rank < line.end]
        other_count = sum(bars for bars, _ in others)
        other_width = sum(bars * each for bars, each in others)
        needed = count * (width + gap) + other_width + other_count * gap
        batch = Batch(count, width, first.widest, other_count, other_width / max(other_count, 1))
        options.append((round(needed, 6), batch))
    return max(options)[1]
