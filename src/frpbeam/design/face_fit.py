"""Which bars fit at one face of the section: in each web, and across a flange inside its link."""

import math
from collections.abc import Iterator
from dataclasses import replace

from frpbeam.design.bar_options import BarOptions
from frpbeam.design.supply import Size
from frpbeam.design.task import DesignTask
from frpbeam.model.bars import Bars, Layer, Places, Stirrups
from frpbeam.model.conventions import SAGGING, SAME_PLACE
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.reinforcement.cage import enclosure_of, flange_spreads, placed_layers
from frpbeam.reinforcement.rounding import rounded_up
from frpbeam.reinforcement.rows import Row, rows_of, stands_in_line
from frpbeam.reinforcement.space import HALF_WAY_ROUND, Enclosure, Seating, Space
from frpbeam.reinforcement.spacing_out import places_between

_MOST_IN_A_ROW = 40  # bars; this bounds the search
_MOST_IN_A_SIMPLE_ROW = 8  # bars, unless the row is wide enough to give each the width below
_WIDTH_PER_BAR_IN_A_SIMPLE_ROW = 90.0  # mm
_WIDEST_SLAB_SPACING_STEPS = 12  # 300 mm or 12 in


class FaceFit:
    """The sets of bars that one face can hold inside one stirrup type, and where the cage would put them.

    Rows are counted from the face, so row 0 is the outer row. `clear_cover` is from the face to that row's
    bars, in mm. `link` is the flange's link that holds them, if there is one.
    """

    def __init__(self, task: DesignTask, bending: str, stirrups: Stirrups | None) -> None:
        self.task = task
        self.bending = bending
        self.section = task.beam.section
        self.stirrups = stirrups
        self.frames = task.frames(stirrups)
        self._bare_beam = replace(task.beam, layers=(), stirrups=(stirrups,) if stirrups else ())
        self.clear_cover = self._find_clear_cover()
        outer_depth = self._depth_from_top(self.clear_cover)
        self.link = next((link for link in self.frames.links if link.holds(outer_depth, 0)), None)
        self.most_in_a_row = self._find_most_in_a_row()
        longest_without_lap = task.beam.stock_length - 2 * task.supply.steps.length
        self.is_lapped = task.needs_room_for_laps and task.length > longest_without_lap
        self._depths: dict[tuple[float, int], float] = {}
        self._enclosures: dict[tuple[tuple[str, float], ...], Enclosure] = {}
        self._fits: dict[Bars, bool] = {}

    def _find_clear_cover(self) -> float:
        if self.bending == SAGGING:
            covers = [self.section.height - frame.bottom for frame in self.frames.webs]
        else:
            covers = [frame.top for frame in self.frames.webs]
        cover = max(covers, default=self.task.supply.cover)
        if self.stirrups:
            return cover + self.stirrups.diameter
        return cover

    def _find_most_in_a_row(self) -> int:
        width = self.section.width
        bends = self.stirrups.legs if self.stirrups else 2
        if self.link:
            width = self.link.width
            bends += 2
        most = max(_MOST_IN_A_SIMPLE_ROW, int(width / _WIDTH_PER_BAR_IN_A_SIMPLE_ROW), bends)
        if self.task.keeps_details_simple:
            return most
        return max(most, _MOST_IN_A_ROW)

    # The levels of the rows

    def depth(self, size: Size, row: int = 0) -> float:
        """Return the depth of a row's centre below the top face, in mm.

        Inner rows are whole millimetres, or quarter inches, from their own face. `size` is that of the row's
        bars. `row` is counted from the face that is being reinforced, so 0 is the outer row.
        """
        key = size.diameter, row
        if key not in self._depths:
            step = self.task.supply.steps.place if self.task.beam.file.units == "US" else 1.0
            from_face = self.clear_cover + size.diameter / 2
            if row and self.stirrups:  # the corner bars of a full outer row ride up the bends
                from_face += HALF_WAY_ROUND * max(self.stirrups.bend_radius - size.diameter / 2, 0.0)
            for _ in range(row):
                row_gap = max(size.diameter, self.task.code.layer_gap)
                from_face = rounded_up(from_face + size.diameter + row_gap, step)
                from_face = self._clear_of_links(from_face, size, step)
            self._depths[key] = self._depth_from_top(from_face)
        return self._depths[key]

    def _depth_from_top(self, from_face: float) -> float:
        """Return the depth below the top of a level that is so far from this face."""
        if self.bending == SAGGING:
            return self.section.height - from_face
        return from_face

    def _is_in_link(self, depth: float, diameter: float) -> bool:
        return bool(self.link and self.link.holds(depth, diameter, SAME_PLACE))

    def _clear_of_links(self, from_face: float, size: Size, step: float) -> float:
        """Return the first level, from this one inward, at which a row is clear of the legs of the links."""
        while from_face < self.section.height / 2:
            depth = self._depth_from_top(from_face)
            if not any(link.level_legs_met(depth, size.diameter) for link in self.frames.links):
                break
            from_face += step
        return from_face

    def _row_count(self, size: Size) -> int:
        """Return how many rows fit in this face's half of the section."""
        row_gap = max(size.diameter, self.task.code.layer_gap)
        count = 0
        for row in range(self.task.supply.settings.layers):
            from_mid_depth = self.depth(size, row) - self.section.height / 2
            if self.bending != SAGGING:
                from_mid_depth = -from_mid_depth
            least = (size.diameter + row_gap) / 2 if row else 0.0
            if from_mid_depth > least:
                count += 1
        return count

    def _spread(self, size: Size, row: int) -> float | None:
        """Return the width that a row is spread over, or None for the web of a rectangle or a tee."""
        depth = self.depth(size, row)
        if self.link and self._is_in_link(depth, size.diameter):
            wanted = self.link.width + 2 * self.task.supply.cover
        elif self.section.shape in (RECTANGLE, TEE):
            return None
        else:
            wanted = self.section.width
        radius = size.diameter / 2 - 1e-6
        widths = [self.section.width_at(level) for level in (depth - radius, depth, depth + radius)]
        return min(wanted, *widths)

    def layer(self, size: Size, count: int, row: int) -> Layer:
        """Return a layer of `count` bars of a size, at the depth and spread of a row.

        `row` is counted from the face that is being reinforced, so 0 is the outer row. The spread is the
        width across which the bars stand.
        """
        return size.layer(count, self.depth(size, row), None, self._spread(size, row))

    # The places of bars across their rows

    def placed(self, continuous: Bars, added: Bars = (), shorter: Bars = (), elsewhere: Bars = ()) -> Bars:
        """Return the continuous and added bars of one cross-section, with each bar's place across it.

        `continuous` bars run the whole length of the face, and `added` bars lie around a peak of the moment.
        They leave room for any `shorter` bars that start within the added ones, for the added bars of a
        fuller section `elsewhere`, and for a lap in the continuous bars. Those other bars are not returned.
        """
        if not continuous and not shorter:
            continuous, added, elsewhere = added, (), ()
        length = self.task.length

        def extending(bars: Bars, start_share: float, end_share: float) -> list[Layer]:
            return [layer._replace(start=start_share * length, end=end_share * length) for layer in bars]

        # A typical face is laid out in full, and then cut at mid-length.
        if self.is_lapped:
            layers = extending(continuous, 0.0, 0.2) + extending(continuous, 0.1, 1.0)
        else:
            layers = extending(continuous, 0.0, 1.0)
        layers += extending(added, 0.3, 0.6)
        layers += extending(shorter, 0.52, 0.58)
        layers += extending(elsewhere, 0.7, 0.8)
        at_mid_length = []
        for layer in placed_layers(self._bare_beam, tuple(layers)):
            if layer.start < length / 2 < layer.end:
                at_mid_length.append(layer._replace(start=0.0, end=math.inf))
        return tuple(at_mid_length)

    def placed_evenly(self, bars: Bars) -> Bars:
        """Return the bars placed across the section, evenly spaced as if no stirrup leg were in their way.

        Bars in a slab, in a flange or in a section with several webs get their real places instead.
        """
        if not bars or bars[0].spacing or self.link or self.section.webs > 1:
            return self.placed(bars)
        rows: dict[float, list[Layer]] = {}
        for layer in bars:
            level = next((known for known in rows if abs(known - layer.depth) < layer.diameter), layer.depth)
            rows.setdefault(level, []).append(layer)
        placed = []
        for level, layers in rows.items():
            bands = self._space(layers[0], Seating()).bands
            (band,) = bands
            count = round(sum(layer.count for layer in layers))
            spaces = max(count - 1, 1)
            across = (band.first + (band.last - band.first) * number / spaces for number in range(count))
            for run, layer in enumerate(layers):
                centres = tuple((next(across), layer.depth) for _ in range(round(layer.count)))
                places = Places(centres, layer.diameter, self.clear_cover, level, run, bands)
                placed.append(layer._replace(places=places))
        return tuple(placed)

    def fits(self, bars: Bars) -> bool:
        """Say whether bars, which have their places, keep the least clear spacing in every row.

        Where details are kept simple, the outer row must also be symmetrical, and the others in line with it.
        The bars are those of one face, and their places are across the section.
        """
        if bars not in self._fits:
            rows = rows_of(self.section, bars, self.bending)
            is_in_line = all(stands_in_line(row, rows[0]) for row in rows[1:])
            is_simple = is_in_line and all(map(self._is_symmetrical, rows[:1]))
            is_allowed = is_simple or not self.task.keeps_details_simple
            self._fits[bars] = all(map(self._has_clear_spacing, rows)) and is_allowed
        return self._fits[bars]

    def _has_clear_spacing(self, row: Row) -> bool:
        if row.has_a_bare_band:
            return False
        least_gap = self._least_gap(row.diameter) - 1e-9
        return all(fit.least_gap >= (least_gap if fit.places > 1 else 0) for fit in row.fits())

    def _is_symmetrical(self, row: Row) -> bool:
        """Say whether a row is as symmetrical as its section, but for the offset of lapped bars."""
        if row.is_strip or not self.section.is_symmetric:
            return True
        across = row.across
        offset = max(abs(left + right) for left, right in zip(across, reversed(across)))
        allowed = 0.01
        if self.is_lapped:
            allowed += row.diameter
        return offset <= allowed

    # The numbers of bars that a row can take

    def _is_outer_row_held(self, size: Size) -> bool:
        """Say whether the outer row lies inside the flange's link. It is true if there is no link."""
        return not self.link or self._is_in_link(self.depth(size), size.diameter)

    def _fewest_continuous(self, size: Size) -> int:
        """Return how many bars of the outer row must be continuous: one for each bend with room for one."""
        layer = self.layer(size, 1, 0)
        width = _width_of_bar(size.diameter, self.is_lapped)
        space = self._space(layer, Seating(rides_up=True))
        if places_between(space, width, width, width, self._least_gap(size.diameter)) is None:
            space = self._space(layer, Seating(one_bar=True))
        return max(len(space.seats), 2)

    def _least_gap(self, diameter: float) -> float:
        return float(self.task.code.least_gap(diameter, self.task.beam.file.check.aggregate_size))

    def _row_capacity(self, size: Size, row: int, beside: Bars = (), is_lapped: bool = False) -> int:
        """Return the most bars that a row could take: one in each bend, and more between at the least gap.

        The bars `beside` them take the bends first, and are not counted. `fits` has the last word.
        """
        corner_bars = beside[0] if beside else self.layer(size, 1, row)
        already_there = round(sum(layer.count for layer in beside))
        gap = self._least_gap(size.diameter)
        widest = _width_of_bar(corner_bars.diameter, is_lapped)
        most = 0
        for seating in (Seating(rides_up=True), Seating(rides_up=True, one_bar=True)):
            space = self._space(corner_bars, seating)
            if beside:  # a lap and the added bars are at different sections
                spare = (size.diameter - corner_bars.diameter) * max(already_there - len(space.seats), 0)
                between = places_between(space, widest, corner_bars.diameter, size.diameter, gap, spare)
            else:
                between = places_between(space, widest, widest, widest, gap)
            if between is not None:
                most = len(space.seats) + between
                break
        return max(min(most, self.most_in_a_row) - already_there, 0)

    def _space(self, layer: Layer, seating: Seating) -> Space:
        """Return the space inside the stirrups and links, at the depth of a layer."""
        spreads = flange_spreads(self.section, (layer,))
        if spreads not in self._enclosures:
            self._enclosures[spreads] = enclosure_of(
                self._bare_beam, self.task.supply.cover, spreads, (math.inf, -math.inf)
            )
        width = layer.spread or self.section.width
        return self._enclosures[spreads].space(layer.depth, layer.diameter, width, seating)

    # The sets of bars to choose from

    def continuous_sets(self, size: Size) -> Iterator[Bars]:
        """Yield each set of bars of a size that could be a face's continuous bars, lightest first.

        In a beam, each set has a bar in every bend of the stirrups. Continuous bars run the whole length of
        the member. A set has a layer for each row, the outer row first.
        """
        if not (self._row_count(size) and self._is_outer_row_held(size)):
            return
        if self.task.code.is_slab:
            for spacing in reversed(self.task.supply.spacings(_WIDEST_SLAB_SPACING_STEPS)):
                yield (size.layer(self.section.width / spacing, self.depth(size), spacing),)
            return
        rows = range(self._row_count(size))
        capacities = [self._row_capacity(size, row, is_lapped=self.is_lapped) for row in rows]
        fewest = self._fewest_continuous(size)
        if capacities[0] < fewest:
            return
        for total in _totals_to_try(fewest, sum(capacities)):
            counts = _share_among_rows(total, capacities)
            if counts and counts[0] >= fewest:
                yield tuple(self.layer(size, count, row) for row, count in enumerate(counts))

    def bar_options(self, continuous: Bars, size: Size) -> BarOptions:
        """Return every way to add bars of a size to the `continuous` bars, which are no thicker.

        With no continuous bars, the options are the sets that could stand alone. The continuous bars run the
        whole length of the face, and the added bars lie around the peaks of the moment.
        """
        if not continuous:
            added = self.continuous_sets(size)
        elif self.task.code.is_slab:
            added = self._added_in_slab(continuous[0], size)
        else:
            added = self._added_in_beam(continuous, size)
        return BarOptions(continuous, size, list(added))

    def _added_in_beam(self, continuous: Bars, size: Size) -> Iterator[Bars]:
        """Yield the sets of bars that may be added beside and above the continuous bars, lightest first."""
        if not self._is_outer_row_held(size):
            return
        capacities = []
        paired_rows = []  # a row with a bar at its centre takes more only in pairs
        for row in range(self._row_count(size)):
            beside = continuous[row : row + 1]
            capacity = self._row_capacity(size, row, beside, self.is_lapped and bool(beside))
            if beside and beside[0].count % 2:
                paired_rows.append(row)
                capacity -= capacity % 2
            capacities.append(capacity)
        for total in _totals_to_try(1, sum(capacities)):
            counts = _share_among_rows(total, capacities, len(continuous))
            if counts and not any(count % 2 for row, count in enumerate(counts) if row in paired_rows):
                yield tuple(self.layer(size, count, row) for row, count in enumerate(counts) if count)

    def _added_in_slab(self, continuous: Layer, size: Size) -> Iterator[Bars]:
        """Yield one bar, and then two, between each pair of continuous bars, if the spacing allows."""
        assert continuous.spacing is not None
        if not self._row_count(size):
            return
        supply = self.task.supply
        for bars_between in (1, 2):
            spacing = continuous.spacing / bars_between
            is_round = round(spacing / supply.steps.place, 6) % 1 == 0
            if is_round and continuous.spacing / (bars_between + 1) >= supply.closest_spacing - 1e-6:
                yield (size.layer(continuous.count * bars_between, self.depth(size), spacing),)


def _width_of_bar(diameter: float, is_lapped: bool) -> float:
    """Return the width that a bar takes in its row. The two bars of a lap stand side by side."""
    return 2 * diameter if is_lapped else diameter


def _totals_to_try(least: int, most: int) -> Iterator[int]:
    """Yield the numbers of bars from `least` to `most`. Large numbers go up in twos, and then in fours."""
    for total in range(least, most + 1):
        if total <= 12:
            step = 1
        elif total <= 28:
            step = 2
        else:
            step = 4
        if total % step == 0 or total in (least, most):
            yield total


def _share_among_rows(total: int, capacities: list[int], occupied_rows: int = 0) -> list[int] | None:
    """Return the number of bars in each row, filling from the face; None if a bar would stand alone in one.

    The first `occupied_rows` hold other bars already, so they may take any number.
    """
    counts: list[int] = []
    for capacity in capacities:
        counts.append(min(total - sum(counts), capacity))
        if sum(counts) == total:
            break
    last_row = len(counts) - 1
    if counts[last_row] == 1 and last_row >= max(occupied_rows, 1) and capacities[last_row] > 1:
        counts[last_row - 1] -= 1  # one bar moves in, to join the lone bar
        counts[last_row] = 2
    if any(count < 0 for count in counts) or any(count < 2 for count in counts[occupied_rows:]):
        return None
    return counts
