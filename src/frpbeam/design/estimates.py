"""Estimate where the added bars of one region stop, and what they cost.

An estimate is quick, and is no longer than the code's rules on bar ends will make the bars.
`bar_ends.BarExtender` applies those rules in full, to the few estimates that are worth it.
"""

import math
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.checks.cut_off_shares import (
    LEAST_SHARE_INTO_CONTINUOUS_SUPPORT,
    LEAST_SHARE_INTO_SIMPLE_SUPPORT,
    LEAST_SHARE_PAST_INFLECTION,
    MOST_SHARE_CUT_IN_TENSION,
)
from frpbeam.design.bar_ends import AT_END, AT_START, BarExtender, BarGroup, Groups
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.face_sections import FaceSections
from frpbeam.design.regions import Region
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

# To stiffen a span, a group runs on until the service moment, as a share of its peak, falls to this many
# times the share of the stiffness that the remaining bars have. The first factor asks for no extra length.
EXTENSION_FACTORS = (math.inf, 1.25, 0.9, 0.6, 0.3)
_MOST_GROUPS = 3  # different lengths of added bars in one region
_MOST_STEPS = 6  # with more options than this below the peak's, only every sixth part is tried as a step
_EXTENSION_OVER_HEIGHT = 0.7  # a bar runs d past where it is needed, and this much of the height is less
_ROUND_OFF = 1 - 1e-9  # lets an area that is exactly at a limit meet it


class AddedBars(NamedTuple):
    """The bars added around one peak of the moment: which option is used, and how far they extend.

    `option` is an index into `BarOptions.added`, and `extension` an index into `EXTENSION_FACTORS`.
    """

    option: int
    extension: int


class Estimate(NamedTuple):
    """The groups of one region's added bars, longest first, and their cost: infinite if none will work."""

    cost: float
    groups: Groups


_IMPOSSIBLE = Estimate(math.inf, ())


class CutOffEstimator:
    """A quick estimate of the cheapest way to stop the added bars, in any region of one face."""

    def __init__(self, sections: FaceSections, extender: BarExtender, region_count: int) -> None:
        self.sections = sections
        self.extender = extender
        self.task = sections.task
        self.bending = sections.bending
        self._factored = self.task.demands.factored[self.bending]
        self._service_moments = self.task.demands.peaks[SERVICE][self.bending].moment
        self._mark_cost = self.task.supply.prices.mark / min(region_count, 2)  # like regions share marks
        self._least_extension = _EXTENSION_OVER_HEIGHT * self.task.beam.section.height
        self._estimates: dict[tuple[BarOptions, Region, AddedBars], Estimate] = {}
        self._needed_extents: dict[tuple[Bars, Region, float], tuple[float, float]] = {}

    def estimate(self, options: BarOptions, region: Region, added: AddedBars) -> Estimate:
        """Return the cheapest way to divide a region's added bars into groups of different lengths.

        A region is the length of a face around one peak of the moment. A group is a set of added bars that
        start and stop together. `added` says which of the `options` is used there. The result has the groups,
        longest first, and their cost, which is infinite if no division works. The lengths are low estimates,
        made before the rules on bar ends are applied in full.
        """
        key = options, region, added
        if key not in self._estimates:
            self._estimates[key] = self._find_estimate(options, region, added)
        return self._estimates[key]

    def has_enough_into_supports(self, options: BarOptions, region: Region, option: int) -> bool:
        """Say whether the continuous bars are a large enough share of a span's bottom bars.

        They are the bars that run into the supports. Each end of the member is taken as a simple support. The
        share is a third at a simple support, and a quarter at any other. `option` is the index, in `options`,
        of the bars that are added in that span, which is `region`. The answer is True for top bars, and if no
        bars are cut off.
        """
        if self.bending != SAGGING or not self.task.curtails:
            return True
        share = LEAST_SHARE_INTO_CONTINUOUS_SUPPORT
        if region.first == 0 or region.stop == len(self.task.grid.dx):
            share = LEAST_SHARE_INTO_SIMPLE_SUPPORT
        return options.areas[0] >= share * options.areas[option] * _ROUND_OFF

    def _find_estimate(self, options: BarOptions, region: Region, added: AddedBars) -> Estimate:
        if not self.has_enough_into_supports(options, region, added.option):
            return _IMPOSSIBLE
        if added.option == 0:
            return Estimate(0.0, ())
        if not self.task.curtails:
            group = BarGroup(options.added[added.option], 0.0, self.task.length)
            return Estimate(self.task.full_length_cost(group.bars), (group,))
        return self._cheapest_steps(options, region, added)

    def _cheapest_steps(self, options: BarOptions, region: Region, added: AddedBars) -> Estimate:
        """Return the cheapest series of steps from no added bars up to the peak's. Each step is one group."""
        peak_option = added.option
        intermediate = _intermediate_options(peak_option)
        costs: dict[tuple[int, int], float] = {}
        groups: dict[tuple[int, int], BarGroup] = {}
        for lower, upper in combinations([0, *intermediate, peak_option], 2):
            if bars := options.difference(lower, upper):
                start, end = self._extent(options, region, added, lower, upper)
                bars_cost = sum(self.task.supply.cost_of(layer, end - start) for layer in bars)
                costs[lower, upper] = bars_cost + self._mark_cost
                groups[lower, upper] = BarGroup(bars, start, end)
        cheapest = _IMPOSSIBLE
        for count in range(_MOST_GROUPS):
            for chosen in combinations(intermediate, count):
                steps = list(pairwise([0, *chosen, peak_option]))
                if all(step in costs for step in steps):
                    cost = sum(costs[step] for step in steps)
                    if cost < cheapest.cost:
                        cheapest = Estimate(cost, tuple(groups[step] for step in steps))
        return cheapest

    def _extent(
        self, options: BarOptions, region: Region, added: AddedBars, lower: int, upper: int
    ) -> tuple[float, float]:
        """Return the start and end, in mm, of the group that option `upper` has beyond option `lower`."""
        areas = options.areas
        remaining = self.sections.placed(options, lower, added.option)
        stopping_moment = self._moment_share_to_stop_at(options, region, added, remaining)
        stops_too_many = 0 < areas[lower] < (1 - MOST_SHARE_CUT_IN_TENSION) * areas[upper] * _ROUND_OFF
        if stops_too_many or not remaining:
            stopping_moment = 0.0  # the group must run on until the face is no longer in tension
        start, end = self._needed_extent(remaining, region, stopping_moment)
        least_past_inflection = LEAST_SHARE_PAST_INFLECTION * areas[added.option]
        if self.bending == HOGGING and areas[lower] < least_past_inflection * _ROUND_OFF:
            start, end = self._past_inflection(remaining, region, start, end)

        # The group must also be developed on each side of the peak.
        peak_cell = region.first + int(self._factored.moment[region.cells].argmax())
        peak_at = self._factored.at[peak_cell]
        bars_at_peak = self.sections.placed(options, added.option, added.option)
        development = self.extender.rough_development_length(bars_at_peak, self._factored.moment[peak_cell])
        step, origin = self.task.supply.steps.length, region.origin
        start = origin + rounded_down(min(start, peak_at - development) - origin, step)
        end = origin + rounded_up(max(end, peak_at + development) - origin, step)
        return self.extender.snapped_to_end(start, AT_START), self.extender.snapped_to_end(end, AT_END)

    def _moment_share_to_stop_at(
        self, options: BarOptions, region: Region, added: AddedBars, remaining: Bars
    ) -> float:
        """Return the share of the peak service moment above which a group is wanted for its stiffness."""
        sections = self.sections
        stiffness_share = sections.stiffness(remaining) / sections.stiffness(options.bars(added.option))
        if sections.adequate_cells(remaining)[region.cells].all():
            # The group is there for stiffness alone, so nothing else would give it any length.
            return min(stiffness_share * EXTENSION_FACTORS[max(added.extension, 1)], 0.95)
        return min(stiffness_share * EXTENSION_FACTORS[added.extension], 1.0)

    def _past_inflection(
        self, remaining: Bars, region: Region, start: float, end: float
    ) -> tuple[float, float]:
        """Return a group's start and end, moved past the points of inflection that are not in an overhang."""
        beam = self.task.beam
        hogging_start, hogging_end = self._needed_extent(remaining, region, 0.0)
        for span, (left, right) in enumerate(pairwise(beam.nodes)):
            if beam.is_overhang(span):
                continue
            if left < hogging_start < right:
                start = min(start, hogging_start - self._least_extension)
            if left < hogging_end < right:
                end = max(end, hogging_end + self._least_extension)
        return start, end

    def _needed_extent(self, remaining: Bars, region: Region, moment_share: float) -> tuple[float, float]:
        """Return the start and end of the length in which more than the `remaining` bars are needed.

        That is where they break a rule, or where the service moment is over `moment_share` of its peak.
        A share of zero means wherever the face is in tension. If there is no such length, start > end.
        """
        key = remaining, region, moment_share
        if key in self._needed_extents:
            return self._needed_extents[key]
        nodes = self.task.grid.x[region.first : region.stop + 1]
        factored = self._factored.moment[region.cells]
        if moment_share:
            service = self._service_moments[region.cells]
            is_moment_high = service > moment_share * max(service.max(), 0)
        else:
            is_moment_high = factored > self.task.demands.negligible
        start, end = math.inf, -math.inf
        needy_cells = np.flatnonzero(~self.sections.adequate_cells(remaining)[region.cells] | is_moment_high)
        if len(needy_cells):
            start, end = nodes[needy_cells[0]], nodes[needy_cells[-1] + 1]
        weak_cells = np.flatnonzero(factored > self.extender.resistance(remaining))
        if len(weak_cells):
            start = min(start, nodes[weak_cells[0] + 1] - self._least_extension)
            end = max(end, nodes[weak_cells[-1]] + self._least_extension)
        extent = self._needed_extents[key] = float(start), float(end)
        return extent


def _intermediate_options(peak_option: int) -> list[int]:
    """Return the options at which the bars may step down, between the peak's option and no added bars."""
    if peak_option <= _MOST_STEPS:
        return list(range(1, peak_option))
    return sorted({peak_option * part // _MOST_STEPS for part in range(1, _MOST_STEPS)})
