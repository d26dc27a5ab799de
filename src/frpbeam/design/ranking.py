"""Rank the possible bars of one face by their estimated cost, and lay them out from the cheapest up."""

import math
from bisect import insort
from collections import Counter
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.cover import layout_checks
from frpbeam.design.anchoring import anchored
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.curtailment import FaceCurtailment, StiffnessTarget, Targets
from frpbeam.design.estimates import AddedBars
from frpbeam.design.face_layout import FaceLayout
from frpbeam.design.supply import Size
from frpbeam.detailing.end_supports import hooks_fit
from frpbeam.detailing.laps import has_room_for_laps
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import HOGGING

# A ranking leaves out continuous bars that alone cost over its *cost window* times the cheapest estimate.
NARROW_WINDOW = 1.0
USUAL_WINDOW = 1.35
NO_WINDOW = math.inf

_FAR_BEHIND = 1.1  # times the cheapest estimate; a size whose cost is rising past this is dropped
_MIXED_SIZES = 3  # the cheapest sizes, which are also tried with thinner continuous bars
_THINNEST_CONTINUOUS = 0.58  # of the added bars' diameter; a detailer would not put thinner bars in that row
_MOST_SETS_OF_A_THINNER_SIZE = 3  # that are looked at, in a beam of several spans
_LEAST_SHARE_SERVED = 0.15  # of the cells, in which thinner continuous bars must be enough by themselves
_SAMPLED_REGIONS = 6  # spread along a long beam, to stand for all its regions
_SAMPLED_PEAKS = 2  # the regions with the largest moments, which are sampled too

_by_cost = attrgetter("cost")


class _ContinuousSet(NamedTuple):
    """Bars that could be a face's continuous bars, and their cost. They may be no bars at all."""

    cost: float
    bars: Bars
    size: Size


class _FaceEstimate(NamedTuple):
    """The estimated cost of a whole face whose bars come from one `BarOptions`."""

    cost: float
    options: BarOptions
    adds_bars: bool
    is_placed: bool  # the bars are placed as the cage would place them, and not just evenly


class FaceRanking:
    """The layouts of one face in order of estimated cost. Each is worked out only when it is asked for.

    `no_targets` are the stiffness targets that ask for nothing.
    """

    def __init__(self, face: FaceCurtailment) -> None:
        self.face = face
        self.task = face.task
        self.no_targets: Targets = (StiffnessTarget(),) * len(face.regions)
        self._options: dict[tuple[Bars, Size], BarOptions] = {}
        self._layouts: dict[tuple[BarOptions, tuple[AddedBars, ...]], FaceLayout | None] = {}
        self._ranked: dict[tuple[Targets, float], list[_FaceEstimate]] = {}

    def cheapest_layouts(
        self, targets: Targets, window: float = USUAL_WINDOW, skipped_sizes: Container[Size] = ()
    ) -> Iterator[FaceLayout]:
        """Yield the layouts that meet the stiffness targets and can be built, cheapest estimate first.

        A layout is all the main bars of the top or the bottom face, with where each starts and stops.
        `targets` give the stiffness that deflection needs around each peak of the moment. Continuous bars
        that alone cost over `window` times the cheapest estimate are left out, as are layouts whose added
        bars have one of the `skipped_sizes`.
        """
        if (targets, window) not in self._ranked:
            self._ranked[targets, window] = self._rank(targets, window)
        ranked = self._ranked[targets, window]
        position = 0
        while position < len(ranked):
            estimate = ranked[position]
            if estimate.options.size in skipped_sizes:
                position += 1
            elif not estimate.is_placed:  # it may be dearer than it looked, and so move down the list
                del ranked[position]
                placed = self._estimate(estimate.options, targets, is_placed=True)
                if placed.cost < math.inf:
                    insort(ranked, placed, lo=position, key=_by_cost)
            else:
                position += 1
                if layout := self.lightest_layout(estimate.options, targets):
                    yield layout

    def lightest_layout(self, options: BarOptions, targets: Targets) -> FaceLayout | None:
        """Return the layout with the fewest added bars that meet the targets; None if it cannot be built.

        A layout is all the main bars of the top or the bottom face, with where each starts and stops.
        `options` holds the continuous bars and the sets that may be added to them. `targets` give the
        stiffness that deflection needs around each peak of the moment.
        """
        added_by_region = []
        for region, target in zip(self.face.regions, targets):
            added = self.face.lightest_added_bars(options, region, target)
            if added is None:
                return None
            added_by_region.append(added)
        return self.buildable_layout(options, tuple(added_by_region))

    def buildable_layout(self, options: BarOptions, added: tuple[AddedBars, ...]) -> FaceLayout | None:
        """Return the layout with these added bars; None if they cannot be stopped, anchored or lapped.

        A layout is all the main bars of the top or the bottom face, with where each starts and stops.
        `options` holds the continuous bars and the sets that may be added to them, and `added` picks a set
        for each peak of the moment.
        """
        key = options, added
        if key not in self._layouts:
            self._layouts[key] = None
            layout = FaceLayout.of(self.face, options, added)
            with_ends = layout and anchored(layout)
            if with_ends and self._can_be_built(with_ends.context):
                self._layouts[key] = with_ends.layout
        return self._layouts[key]

    def _can_be_built(self, context: CheckContext) -> bool:
        """Say whether the face's bars pass the checks on their layout, with room for their hooks and laps."""
        task, bending = self.task, self.face.bending
        if failures(context, layout_checks(context, bending)):
            return False
        if task.keeps_details_simple and not (task.code.is_slab or hooks_fit(context.whole)):
            return False
        return not task.needs_room_for_laps or has_room_for_laps(context, bending)

    def _rank(self, targets: Targets, window: float) -> list[_FaceEstimate]:
        """Return the estimates within a cost window, cheapest first: of one size of bar, and of two."""
        estimates = self._estimates_of_one_size(targets, window)
        if self.task.curtails and estimates:
            least_cost = estimates[0].cost
            sizes = list(dict.fromkeys(estimate.options.size for estimate in estimates))
            size_count = _MIXED_SIZES if window > NARROW_WINDOW else 1
            for size in sizes[:size_count]:
                estimates += self._estimates_with_thinner_continuous_bars(size, targets, least_cost)
        return sorted(estimates, key=_by_cost)

    def _estimates_of_one_size(self, targets: Targets, window: float) -> list[_FaceEstimate]:
        """Return the estimates whose continuous and added bars are of the same size, cheapest first."""
        estimates = []
        least_cost = math.inf
        finished_sizes: set[Size] = set()
        previous_costs: dict[Size, float] = {}
        for continuous in self._continuous_sets:
            size = continuous.size
            if continuous.cost > window * least_cost:
                break
            if size in finished_sizes:
                continue
            estimate = self._estimate_lazily(continuous.bars, size, targets, least_cost)
            if estimate.cost == math.inf:
                continue
            estimates.append(estimate)
            least_cost = min(least_cost, estimate.cost)
            far_behind = min(window, _FAR_BEHIND) * least_cost
            is_rising = estimate.cost > max(previous_costs.get(size, math.inf), far_behind)
            previous_costs[size] = estimate.cost
            if continuous.bars and (is_rising or not estimate.adds_bars) and window < NO_WINDOW:
                finished_sizes.add(size)  # more continuous bars would gain nothing
        return sorted(estimates, key=_by_cost)

    def _estimates_with_thinner_continuous_bars(
        self, size: Size, targets: Targets, least_cost: float
    ) -> Iterator[_FaceEstimate]:
        """Yield the estimates that add bars of this size to one row of thinner continuous bars."""
        thinnest = 0.0 if self.task.code.is_slab else _THINNEST_CONTINUOUS * size.diameter
        thinner = []
        for continuous in self._continuous_sets:
            if thinnest <= continuous.size.diameter < size.diameter and len(continuous.bars) == 1:
                thinner.append(continuous)
        if len(self.task.beam.spans) > 1:
            thinner = self._lightest_of_each_size(thinner)
        for continuous in thinner:
            if continuous.cost < least_cost:
                estimate = self._estimate_lazily(continuous.bars, size, targets, least_cost)
                if estimate.adds_bars:
                    yield estimate

    def _lightest_of_each_size(self, sets: list[_ContinuousSet]) -> list[_ContinuousSet]:
        """Return, for each size, the lightest set that is enough by itself along a fair part of the beam."""
        lightest: dict[float, _ContinuousSet] = {}
        seen: Counter[float] = Counter()
        for continuous in sets:
            diameter = continuous.size.diameter
            seen[diameter] += 1
            if diameter in lightest or seen[diameter] > _MOST_SETS_OF_A_THINNER_SIZE:
                continue
            if self.face.sections.adequate_cells_if_even(continuous.bars).mean() > _LEAST_SHARE_SERVED:
                lightest[diameter] = continuous
        return list(lightest.values())

    @cached_property
    def _continuous_sets(self) -> list[_ContinuousSet]:
        """Every set of continuous bars that the face may have, cheapest first.

        Stirrups need continuous bars to hold them. Where no bar may stop, the bars of a face in tension
        all count as added bars, of full length.
        """
        face, sizes = self.face, self.task.supply.sizes
        without_bars = [_ContinuousSet(0.0, (), size) for size in sizes]
        is_in_tension = face.sections.is_in_tension.any()
        if not is_in_tension and not face.stirrups:
            return without_bars[:1]
        if is_in_tension and not self.task.curtails:
            return without_bars
        most_of_a_size = None if is_in_tension else 1
        sets = []
        for size in sizes:
            for bars in islice(face.fit.continuous_sets(size), most_of_a_size):
                sets.append(_ContinuousSet(self.task.full_length_cost(bars), bars, size))
        if face.bending == HOGGING and not face.stirrups:
            sets += without_bars
        return sorted(sets, key=_by_cost)

    def _estimate_lazily(
        self, continuous: Bars, size: Size, targets: Targets, least_cost: float
    ) -> _FaceEstimate:
        """Return an estimate whose bars are placed, which is slow, only if it could beat the `least_cost`."""
        if (continuous, size) not in self._options:
            self._options[continuous, size] = self.face.fit.bar_options(continuous, size)
        options = self._options[continuous, size]
        optimistic = self._estimate(options, targets, is_placed=False)
        if optimistic.cost < least_cost:
            return self._estimate(options, targets, is_placed=True)
        return optimistic

    def _estimate(self, options: BarOptions, targets: Targets, is_placed: bool) -> _FaceEstimate:
        """Return the cost of the face, scaled up from the sampled regions; infinite if one has no bars."""
        face = self.face
        tried = options if is_placed else options.evenly_spaced
        added_cost = 0.0
        adds_bars = False
        for index in self._sampled_regions:
            region = face.regions[index]
            added = face.lightest_added_bars(tried, region, targets[index])
            if added is None:
                return _FaceEstimate(math.inf, options, False, is_placed)
            added_cost += face.estimator.estimate(tried, region, added).cost
            adds_bars |= added.option > 0
        added_cost = added_cost * len(face.regions) / len(self._sampled_regions)
        cost = self.task.full_length_cost(options.continuous) + added_cost
        return _FaceEstimate(cost, options, adds_bars, is_placed)

    @cached_property
    def _sampled_regions(self) -> list[int]:
        """The indices of the regions by which costs are compared. Only a long beam leaves any out."""
        regions = self.face.regions
        if len(regions) <= _SAMPLED_REGIONS + _SAMPLED_PEAKS:
            return list(range(len(regions)))
        moments = self.task.demands.factored[self.face.bending].moment
        peaks = [moments[region.cells].max() for region in regions]
        bent_most = np.argsort(peaks)[-_SAMPLED_PEAKS:]
        spread_out = np.linspace(1, len(regions) - 2, _SAMPLED_REGIONS).round().astype(int)
        return sorted({*bent_most.tolist(), *spread_out.tolist()})
