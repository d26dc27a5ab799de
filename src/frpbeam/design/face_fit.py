"""The room for bars at one face: in each web, and across a flange inside its link."""

import math
from collections.abc import Iterator
from dataclasses import replace

from frpbeam.design.bar_options import Ladder
from frpbeam.design.supply import Size
from frpbeam.design.task import Job
from frpbeam.model.bars import Bars, Layer, Places, Stirrups
from frpbeam.model.conventions import SAGGING, SAME_PLACE
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.reinforcement.cage import enclosure_of, flange_spreads, placed_layers
from frpbeam.reinforcement.rounding import rounded_up
from frpbeam.reinforcement.rows import Row, rows_of, stands_in_line
from frpbeam.reinforcement.space import HALF_WAY_ROUND, Enclosure, Seating, Space
from frpbeam.reinforcement.spacing_out import places_between

_MOST_IN_A_ROW = 40
_TIDY_ROW = 8
_TIDY_PITCH = 90.0  # of width for each bar, in a row with more than a few
_WIDEST_IN_A_SLAB = 12  # steps


class FaceRoom:
    """Says which sets of bars one face can hold, and where the cage would put them."""

    def __init__(self, job: Job, bending: str, stirrups: Stirrups | None) -> None:
        self.job, self.bending, self.section = job, bending, job.beam.section
        self.stirrups, self.frames = stirrups, job.frames(stirrups)
        self._beam = replace(job.beam, layers=(), stirrups=(stirrups,) if stirrups else ())
        faces = (self.section.height - x.bottom if bending == SAGGING else x.top for x in self.frames.webs)
        self.inset = max(faces, default=job.stock.cover) + (stirrups.diameter if stirrups else 0.0)
        self.link = next((x for x in self.frames.links if x.holds(self._from_top(self.inset), 0)), None)
        self.width = self.link.width if self.link else self.section.width
        legs = stirrups.legs if stirrups else 2
        tidy = max(_TIDY_ROW, int(self.width / _TIDY_PITCH), legs + 2 * bool(self.link))
        self.most = tidy if job.is_tidy else max(tidy, _MOST_IN_A_ROW)
        self.is_lapped = job.laps and job.length > job.beam.stock_length - 2 * job.stock.steps.length
        self._depths: dict[tuple[float, int], float] = {}
        self._enclosures: dict[tuple[tuple[str, float], ...], Enclosure] = {}
        self._standing: dict[Bars, bool] = {}

    def depth(self, size: Size, row: int = 0) -> float:
        """Return a row's depth. Inner rows are whole millimetres, or quarter inches, from the face."""
        if (key := (size.diameter, row)) not in self._depths:
            step = self.job.stock.steps.place if self.job.beam.file.units == "US" else 1.0
            inward = self.inset + size.diameter / 2
            if row and self.stirrups:  # the corner bars of a full outer row ride up the bends
                inward += HALF_WAY_ROUND * max(self.stirrups.bend_radius - size.diameter / 2, 0.0)
            for _ in range(row):
                clear = max(size.diameter, self.job.code.layer_gap)
                inward = self._past_links(rounded_up(inward + size.diameter + clear, step), size, step)
            self._depths[key] = self._from_top(inward)
        return self._depths[key]

    def _from_top(self, inward: float) -> float:
        """Return the depth of a level that is so far from this face, or the other way round."""
        return self.section.height - inward if self.bending == SAGGING else inward

    def _is_linked(self, depth: float, diameter: float) -> bool:
        return bool(self.link and self.link.holds(depth, diameter, SAME_PLACE))

    def _past_links(self, inward: float, size: Size, step: float) -> float:
        """Return the first level, from this one inward, at which a row is clear of the legs of the links."""
        while inward < self.section.height / 2:
            if not any(link.legs_met(self._from_top(inward), size.diameter) for link in self.frames.links):
                break
            inward += step
        return inward

    def _spread(self, size: Size, row: int) -> float | None:
        """Return the width that a row is spread over, or None for the web of a rectangle or a tee."""
        depth = self.depth(size, row)
        if self.link and self._is_linked(depth, size.diameter):
            wanted = self.link.width + 2 * self.job.stock.cover
        elif self.section.shape in (RECTANGLE, TEE):
            return None
        else:
            wanted = self.section.width
        reach = size.diameter / 2 - 1e-6
        return min(wanted, *(self.section.width_at(depth + side * reach) for side in (-1, 0, 1)))

    def layer(self, size: Size, count: int, row: int) -> Layer:
        """Return so many bars of a size, in the first row or a later one."""
        return size.layer(count, self.depth(size, row), None, self._spread(size, row))

    def as_laid(self, through: Bars, added: Bars = (), shorter: Bars = (), elsewhere: Bars = ()) -> Bars:
        """Return the bars of one section, with the places that the cage would give them in a typical face.

        They leave room for any `shorter` bars among the added ones, for a fuller section `elsewhere`, and
        for a lap in the bars that run through.
        """
        if not through and not shorter:
            through, added, elsewhere = added, (), ()
        length = self.job.length

        def between(bars: Bars, start: float, end: float) -> list[Layer]:
            return [bar._replace(start=start * length, end=end * length) for bar in bars]

        layers = between(through, 0.0, 1.0)
        if self.is_lapped:
            layers = between(through, 0.0, 0.2) + between(through, 0.1, 1.0)
        layers += between(added, 0.3, 0.6) + between(shorter, 0.52, 0.58) + between(elsewhere, 0.7, 0.8)
        placed = placed_layers(self._beam, tuple(layers))
        return tuple([x._replace(start=0.0, end=math.inf) for x in placed if x.start < length / 2 < x.end])

    def evenly(self, bars: Bars) -> Bars:
        """Return bars with the places that they would have if no leg of a stirrup were in their way."""
        if not bars or bars[0].spacing or self.link or self.section.webs > 1:
            return self.as_laid(bars)
        rows: dict[float, list[Layer]] = {}
        for bar in bars:
            level = next((x for x in rows if abs(x - bar.depth) < bar.diameter), bar.depth)
            rows.setdefault(level, []).append(bar)
        found = []
        for level, layers in rows.items():
            (band,) = bands = self._space(layers[0], Seating()).bands
            count = round(sum(bar.count for bar in layers))
            across = iter(band.first + (band.last - band.first) * n / max(count - 1, 1) for n in range(count))
            for run, bar in enumerate(layers):
                centres = tuple((next(across), bar.depth) for _ in range(round(bar.count)))
                found.append(
                    bar._replace(places=Places(centres, bar.diameter, self.inset, level, run, bands))
                )
        return tuple(found)

    def stands(self, bars: Bars) -> bool:
        """Say whether bars have room in each row.

        In a tidy design they must also be symmetrical, and stand in line with the row outside them.
        """
        if bars not in self._standing:
            rows = rows_of(self.section, bars, self.bending)
            is_in_line = all(stands_in_line(row, rows[0]) for row in rows[1:])
            is_tidy = is_in_line and all(map(self._is_symmetrical, rows[:1]))
            self._standing[bars] = all(map(self._has_room, rows)) and (is_tidy or not self.job.is_tidy)
        return self._standing[bars]

    def _has_room(self, row: Row) -> bool:
        gap = self._gap(row.diameter) - 1e-9
        return not row.has_a_bare_band and all(
            x.least_gap >= (gap if x.places > 1 else 0) for x in row.fits()
        )

    def _is_symmetrical(self, row: Row) -> bool:
        """Say whether a row is as symmetrical as its section, but for the offset of lapped bars."""
        if row.is_strip or not self.section.is_symmetric:
            return True
        across = row.across
        lopsided = max(abs(left + right) for left, right in zip(across, reversed(across)))
        return lopsided <= row.diameter * self.is_lapped + 0.01

    def _is_held(self, size: Size) -> bool:
        """Say whether the outer row lies inside the flange's link, if there is one."""
        return not self.link or self._is_linked(self.depth(size), size.diameter)

    def _bends(self, size: Size) -> int:
        """Return how many bars of the outer row must run through: one for each bend that has room for one."""
        layer, gap = self.layer(size, 1, 0), self._gap(size.diameter)
        width = size.diameter * (1 + self.is_lapped)
        space = self._space(layer, Seating(rides_up=True))
        if places_between(space, width, width, width, gap) is None:
            space = self._space(layer, Seating(one_bar=True))
        return max(len(space.seats), 2)

    def _gap(self, diameter: float) -> float:
        return float(self.job.code.least_gap(diameter, self.job.beam.file.check.aggregate_size))

    def _rows(self, size: Size) -> int:
        """Return how many rows fit in this face's half of the section."""
        half, gap = self.section.height / 2, max(size.diameter, self.job.code.layer_gap)
        sign = 1 if self.bending == SAGGING else -1
        clear = [sign * (self.depth(size, row) - half) for row in range(self.job.stock.settings.layers)]
        return sum(each > (size.diameter + gap) / 2 * (row > 0) for row, each in enumerate(clear))

    def _fitting(self, size: Size, row: int, beside: Bars = (), is_lapped: bool = False) -> int:
        """Return the most bars that a row could take: one in each bend, and more between at the least gap.

        The bars `beside` them take the bends first. Whether a number of bars really stands is tried later.
        """
        first = beside[0] if beside else self.layer(size, 1, row)
        standing, gap = round(sum(bar.count for bar in beside)), self._gap(size.diameter)
        lapped = first.diameter * (1 + is_lapped)
        most = 0
        for seating in (Seating(rides_up=True), Seating(rides_up=True, one_bar=True)):
            space = self._space(first, seating)
            if beside:  # a lap and the added bars are at different sections
                spare = (size.diameter - first.diameter) * max(standing - len(space.seats), 0)
                between = places_between(space, lapped, first.diameter, size.diameter, gap, spare)
            else:
                between = places_between(space, lapped, lapped, lapped, gap)
            if between is not None:
                most = len(space.seats) + between
                break
        return max(min(most, self.most) - standing, 0)

    def _space(self, layer: Layer, seating: Seating) -> Space:
        spreads = flange_spreads(self.section, (layer,))
        if spreads not in self._enclosures:
            self._enclosures[spreads] = enclosure_of(
                self._beam, self.job.stock.cover, spreads, (math.inf, -math.inf)
            )
        return self._enclosures[spreads].space(
            layer.depth, layer.diameter, layer.spread or self.section.width, seating
        )

    def whole_sets(self, size: Size) -> Iterator[Bars]:
        """Yield the bars that could run through, lightest first, with one in every bend of the stirrups."""
        if not (self._rows(size) and self._is_held(size)):
            return
        if self.job.code.is_slab:
            for spacing in reversed(self.job.stock.spacings(_WIDEST_IN_A_SLAB)):
                yield (size.layer(self.section.width / spacing, self.depth(size), spacing),)
            return
        places = [self._fitting(size, row, is_lapped=self.is_lapped) for row in range(self._rows(size))]
        least = self._bends(size)
        for total in _totals(least, sum(places) if places[0] >= least else 0):
            counts = _in_rows(total, places)
            if counts and counts[0] >= least:
                yield tuple(self.layer(size, count, row) for row, count in enumerate(counts))

    def alone(self, size: Size) -> Ladder:
        """Return the choices of a face in which no bars run through."""
        return Ladder((), size, list(self.whole_sets(size)))

    def above(self, through: Bars, size: Size) -> Ladder:
        """Return the choices of added bars, which are at least as thick as those that run through."""
        if self.job.code.is_slab:
            return Ladder(through, size, list(self._between_in_a_slab(through[0], size)))
        standing = [through[row : row + 1] for row in range(self._rows(size) * self._is_held(size))]
        is_lapped = [self.is_lapped and bool(beside) for beside in standing]
        places = [self._fitting(size, row, beside, is_lapped[row]) for row, beside in enumerate(standing)]
        # A row with a bar at its centre takes more only in pairs.
        is_odd = [bool(beside and beside[0].count % 2) for beside in standing]
        places = [max(count - (count % 2 if odd else 0), 0) for count, odd in zip(places, is_odd)]
        added = []
        for total in _totals(1, sum(places)):
            counts = _in_rows(total, places, len(through))
            if counts and not any(odd and count % 2 for count, odd in zip(counts, is_odd)):
                added.append(tuple(self.layer(size, n, row) for row, n in enumerate(counts) if n))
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
