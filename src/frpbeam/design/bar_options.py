"""How the bars of one face may stand in a section: some run through, and ever more may be added to them."""

import math
from collections.abc import Iterator
from functools import cached_property

from frpbeam.design.job import Job
from frpbeam.design.stock import Size
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.model.conventions import SAGGING
from frpbeam.reinforcement.rounding import rounded_up

_MOST_IN_A_ROW = 40
_TIDY_ROW = 8
_WIDEST_IN_A_SLAB = 12  # steps


class Ladder:
    """`rungs` are the choices of added bars, of one `size`, lightest first. The first is none."""

    def __init__(self, through: Bars, size: Size, added: list[Bars]) -> None:
        self.through, self.size, self.rungs = through, size, [(), *added]

    def bars(self, rung: int) -> Bars:
        """All that a section holds, with like bars of one row as one entry."""
        return self._bars[rung]

    @cached_property
    def _bars(self) -> list[Bars]:
        return [_merged(self.through + added) for added in self.rungs]

    @cached_property
    def areas(self) -> list[float]:
        return [sum(layer.area for layer in bars) for bars in self._bars]

    def between(self, lower: int, upper: int) -> Bars | None:
        """What the upper rung has beyond the lower; None if that could not be stopped as one even group."""
        below = {layer.depth: layer for layer in self.rungs[lower]}
        if below.keys() - {layer.depth for layer in self.rungs[upper]}:
            return None
        found = []
        for layer in self.rungs[upper]:
            rest = below.get(layer.depth)
            count = layer.count - (rest.count if rest else 0)
            if count < 0 or (rest and not self._stands_evenly(layer, rest)):
                return None
            if count:
                spacing = layer.spacing and layer.spacing * layer.count / count
                found.append(self.size.layer(count, layer.depth, spacing, layer.spread))
        return tuple(found) or None

    def _stands_evenly(self, row: Layer, rest: Layer) -> bool:
        """Only one group of a row can have a bar at the centre; in a slab, every other bar stops."""
        if row.spread:  # in a shaped section
            return (row.count - rest.count) % 2 == 0
        if row.spacing:
            return bool(self.through) and math.isclose(row.count, 2 * rest.count)
        has_odd_through = any(
            bar.count % 2 and abs(bar.depth - row.depth) < row.diameter for bar in self.through
        )
        return has_odd_through + rest.count % 2 + (row.count - rest.count) % 2 <= 1


def _merged(layers: Bars) -> Bars:
    rows: dict[tuple[float, float], Layer] = {}
    for layer in layers:
        if other := rows.get(key := (layer.depth, layer.diameter)):
            count = layer.count + other.count
            spacing = layer.spacing and layer.spacing * layer.count / count
            layer = layer._replace(count=count, area=layer.area + other.area, spacing=spacing)
        rows[key] = layer
    return tuple(rows.values())


class FaceRoom:
    """One face of a rectangle or a tee, inside its stirrups."""

    TIDY_PITCH = 90.0  # of width for each bar, in a row with more than a few

    def __init__(self, job: Job, bending: str, stirrups: Stirrups | None) -> None:
        self.job, self.bending, self.section = job, bending, job.beam.section
        self.legs = stirrups.legs if stirrups else 2
        self.inset = job.stock.cover + (stirrups.diameter if stirrups else 0.0)
        self.width = self.section.width - 2 * self.inset
        tidy = max(_TIDY_ROW, int(self.section.width / self.TIDY_PITCH), self.legs)
        self.most = tidy if job.is_tidy else max(tidy, _MOST_IN_A_ROW)
        self.is_lapped = job.laps and job.length > job.beam.stock_length - 2 * job.stock.steps.length

    def depth(self, size: Size, row: int = 0) -> float:
        """From the top. Inner rows are a whole number of millimetres, or of quarter inches, from the face."""
        inward = self.inset + size.diameter / 2
        if row:
            step = self.job.stock.steps.place if self.job.beam.file.units == "US" else 1.0
            for _ in range(row):
                inward = rounded_up(
                    inward + size.diameter + max(size.diameter, self.job.code.layer_gap), step
                )
                inward = self._past_links(inward, size, step)
        return self._from_top(inward)

    def _from_top(self, inward: float) -> float:
        """And back again."""
        return self.section.height - inward if self.bending == SAGGING else inward

    def _past_links(self, inward: float, size: Size, step: float) -> float:
        return inward

    def _spread(self, size: Size, row: int) -> float | None:
        return None

    def layer(self, size: Size, count: int, row: int) -> Layer:
        return size.layer(count, self.depth(size, row), None, self._spread(size, row))

    def _stands(self, layer: Layer, beside: Bars = (), is_lapped: bool = False) -> bool:
        """Whether a number of bars that is not too many can also be arranged."""
        return True

    def as_laid(self, bars: Bars, through: Bars) -> Bars:
        """Spread so that the checks, which take even spacing, see the widest gap that they will have."""
        return bars

    def _gap(self, diameter: float) -> float:
        return float(self.job.code.least_gap(diameter, self.job.beam.file.check.aggregate_size))

    def _rows(self, size: Size) -> int:
        """How many fit in this face's half of the section."""
        half, gap = self.section.height / 2, max(size.diameter, self.job.code.layer_gap)
        sign = 1 if self.bending == SAGGING else -1
        clear = [sign * (self.depth(size, row) - half) for row in range(self.job.stock.settings.layers)]
        return sum(each > (size.diameter + gap) / 2 * (row > 0) for row, each in enumerate(clear))

    def _fitting(self, size: Size, row: int, beside: Bars = (), is_lapped: bool = False) -> int:
        gap = self._gap(size.diameter)
        left = self.width + gap - sum(bar.count * (bar.diameter + gap) for bar in beside)
        fitting = int(left / (size.diameter * (1 + is_lapped) + gap) + 1e-9)
        return min(fitting, self.most - int(sum(bar.count for bar in beside)))

    def whole_sets(self, size: Size) -> Iterator[Bars]:
        """Bars that could run through, lightest first, with one in every bend of the stirrups."""
        if not self._rows(size):
            return
        if self.job.code.is_slab:
            for spacing in reversed(self.job.stock.spacings(_WIDEST_IN_A_SLAB)):
                yield (size.layer(self.section.width / spacing, self.depth(size), spacing),)
            return
        places = [self._fitting(size, row, is_lapped=self.is_lapped) for row in range(self._rows(size))]
        for total in _totals(self.legs, sum(places) if places[0] >= self.legs else 0):
            counts = _in_rows(total, places)
            if counts and counts[0] >= self.legs:
                bars = tuple(self.layer(size, count, row) for row, count in enumerate(counts))
                if all(self._stands(layer, is_lapped=self.is_lapped) for layer in bars):
                    yield bars

    def alone(self, size: Size) -> Ladder:
        """With no bars that run through."""
        return Ladder((), size, list(self.whole_sets(size)))

    def above(self, through: Bars, size: Size) -> Ladder:
        """The added bars are at least as thick as those that run through."""
        if self.job.code.is_slab:
            return Ladder(through, size, list(self._between_in_a_slab(through[0], size)))
        standing = [through[row : row + 1] for row in range(self._rows(size))]
        places = [self._fitting(size, row, beside) for row, beside in enumerate(standing)]
        # A row with a bar at its centre takes more only in pairs.
        is_odd = [bool(beside and beside[0].count % 2) for beside in standing]
        places = [max(count - (count % 2 if odd else 0), 0) for count, odd in zip(places, is_odd)]
        added = []
        for total in _totals(1, sum(places)):
            counts = _in_rows(total, places, len(through))
            if counts and not any(odd and count % 2 for count, odd in zip(counts, is_odd)):
                rows = {row: self.layer(size, count, row) for row, count in enumerate(counts) if count}
                if all(self._stands(layer, standing[row]) for row, layer in rows.items()):
                    added.append(tuple(rows.values()))
        return Ladder(through, size, added)

    def _between_in_a_slab(self, through: Layer, size: Size) -> Iterator[Bars]:
        assert through.spacing is not None
        for between in (1, 2) if self._rows(size) else ():
            spacing = through.spacing / between
            is_round = round(spacing / self.job.stock.steps.place, 6) % 1 == 0
            if is_round and through.spacing / (between + 1) >= self.job.stock.spacings(3)[0] - 1e-6:
                yield (size.layer(through.count * between, self.depth(size), spacing),)


def _totals(least: int, most: int) -> list[int]:
    """Large numbers of bars go up in twos, and then in fours."""
    steps = {total: 1 if total <= 12 else 2 if total <= 28 else 4 for total in range(least, most + 1)}
    return [total for total, step in steps.items() if total % step == 0 or total in (least, most)]


def _in_rows(total: int, places: list[int], begun: int = 0) -> list[int] | None:
    """Rows fill from the face, and no bar stands alone in one; the first `begun` rows hold others already."""
    counts: list[int] = []
    for most in places:
        counts.append(min(total - sum(counts), most))
        if sum(counts) == total:
            break
    if counts[-1] == 1 and len(counts) > max(begun, 1) and places[len(counts) - 1] > 1:
        counts[-2:] = counts[-2] - 1, 2
    return counts if all(count >= (0 if row < begun else 2) for row, count in enumerate(counts)) else None
