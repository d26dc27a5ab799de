"""Choose the added bars of each region of one face, and where they start and stop."""

import math
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

from frpbeam.checks.context import CheckContext
from frpbeam.design.bar_ends import BarExtender, Groups
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.estimates import AddedBars, CutOffEstimator
from frpbeam.design.face_fit import FaceFit
from frpbeam.design.face_sections import FaceSections
from frpbeam.design.regions import Region, regions_of_face
from frpbeam.design.task import DesignTask
from frpbeam.detailing.end_supports import is_anchored_at, with_anchored_ends
from frpbeam.model.bars import Bars, Stirrups
from frpbeam.reinforcement.bar import LEFT, RIGHT


class StiffnessTarget(NamedTuple):
    """What deflection asks of one region's bars, beyond the rules on its sections. By default, nothing.

    `stiffness` is the least sum of A·d² at the peak, in mm⁴. `extension` is as in `AddedBars`.
    """

    stiffness: float = 0.0
    extension: int = 0


Targets = tuple[StiffnessTarget, ...]  # one for each region of a face


class FaceCurtailment:
    """The chooser of how many bars are added in each region of one face, and where they start and stop.

    It works inside one stirrup type. `side_spacing` is as in `FaceSections`.
    """

    def __init__(
        self, task: DesignTask, bending: str, stirrups: Stirrups | None, side_spacing: float = 0.0
    ) -> None:
        self.task = task
        self.bending = bending
        self.stirrups = stirrups
        self.regions = regions_of_face(task, bending)
        self.fit = FaceFit(task, bending, stirrups)
        self.sections = FaceSections(self.fit, side_spacing)
        self.extender = BarExtender(task, bending, stirrups)
        self.estimator = CutOffEstimator(self.sections, self.extender, len(self.regions))
        self._with_ends: dict[Bars, CheckContext] = {}

    def regions_in_span(self, span: int) -> list[int]:
        """Return the indices of the regions that overlap a span, and whose bars therefore stiffen it.

        An overhang shares its region with the span behind it. A region is the length of a face around one
        peak of the moment. `span` is counted from 0.
        """
        cells = self.task.grid.cells_of(span)
        overlapping = []
        for index, region in enumerate(self.regions):
            if region.first < cells.stop and cells.start < region.stop:
                overlapping.append(index)
        return overlapping

    def lightest_added_bars(
        self, options: BarOptions, region: Region, target: StiffnessTarget, first_option: int = 0
    ) -> AddedBars | None:
        """Return the lightest bars to add around one peak of the moment, in `region`; None if none will do.

        `options` lists the sets of bars that may be added to the continuous bars, lightest first, and the
        search starts at the index `first_option`. The bars must fit, meet every rule on a section, be as
        stiff as the `target` for deflection, and be able to stop. Placing bars takes time, so the sets are
        first screened as if their rows were evenly spaced.
        """
        sections = self.sections

        def passes_screening(option: int) -> bool:
            bars = options.bars(option)
            is_stiff = sections.stiffness(bars) >= target.stiffness
            return is_stiff and bool(sections.adequate_cells_if_even(bars)[region.cells].all())

        count = len(options.added)
        if first_option >= count or not passes_screening(first_option):
            # Bisection takes it that more bars do no harm.
            first_option = bisect_left(range(count), True, min(first_option + 1, count), key=passes_screening)
        for option in range(first_option, count):
            if not self.estimator.has_enough_into_supports(options, region, option):
                break
            placed = sections.placed(options, option, option)
            if not passes_screening(option):
                continue
            if not (options.assumes_even_spacing or self._serves_as_placed(placed, region)):
                continue
            added = AddedBars(option, target.extension)
            if self.estimator.estimate(options, region, added).cost == math.inf:
                continue
            if options.assumes_even_spacing or self._is_anchored(options.bars(option), region):
                return added
            break  # no bars are added just to shorten the length that anchors them
        return None

    def _serves_as_placed(self, placed: Bars, region: Region) -> bool:
        """Say whether bars, in their real places, fit and meet every rule on the sections of a region."""
        return self.fit.fits(placed) and bool(self.sections.adequate_cells(placed)[region.cells].all())

    def _is_anchored(self, bars: Bars, region: Region) -> bool:
        """Say whether bars can be anchored at any built-in end of the member that lies in their region."""
        task = self.task
        edges = []
        if region.first == 0 and LEFT in self._limited_built_in_ends:
            edges.append(LEFT)
        if region.stop == len(task.grid.dx) and RIGHT in self._limited_built_in_ends:
            edges.append(RIGHT)
        if not (bars and edges):
            return True
        if bars not in self._with_ends:
            self._with_ends[bars] = with_anchored_ends(
                task.context_with(task.full_length(bars), [self.stirrups])
            )
        return all(is_anchored_at(self._with_ends[bars], self.bending, edge) for edge in edges)

    @cached_property
    def _limited_built_in_ends(self) -> list[int]:
        """The built-in ends at which this face is in tension, and the length for anchorage is limited."""
        beam, grid = self.task.beam, self.task.grid
        first_clear_cell = grid.faces[0][0]
        last_clear_cell = grid.faces[-1][1] - 1
        edges = []
        for edge, cell in ((LEFT, first_clear_cell), (RIGHT, last_clear_cell)):
            bearing = beam.bearings[edge]
            is_limited = bearing.width or beam.embedment(edge) is not None
            if bearing.clamps and is_limited and self.sections.is_in_tension[cell]:
                edges.append(edge)
        return edges

    def groups(self, options: BarOptions, region: Region, added: AddedBars) -> Groups | None:
        """Return a region's added bars as groups that meet the rules on bar ends; None if they cannot.

        A region is the length of a face around one peak of the moment. A group is a set of added bars that
        start and stop together. The longest comes first. `added` says which of the `options` is used there,
        and how far it is extended for stiffness.
        """
        estimate = self.estimator.estimate(options, region, added)
        if estimate.cost == math.inf:
            return None
        return self.extender.extended_to_meet_rules(options.continuous, estimate.groups)
