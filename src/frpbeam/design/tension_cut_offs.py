"""Meet the limit on shear where bars stop in tension, by longer bars or by closer stirrups."""

from bisect import bisect_left

import numpy as np

from frpbeam.checks.cut_off_shares import CLOSE_STIRRUPS_LENGTH
from frpbeam.design.bar_ends import BOTH_ENDS, BarGroup, Groups, layers_of
from frpbeam.design.face_layout import FaceLayout
from frpbeam.design.stirrup_zones import stirrup_cost, stirrup_spacings
from frpbeam.model.bars import Stirrups
from frpbeam.model.result import Array


def with_shear_met_at_cut_offs(layout: FaceLayout, spacing: Array, allowed: Array) -> FaceLayout | None:
    """Return one face's bars with every cut-off in tension within the limit on shear; None if one cannot be.

    At each cut-off that fails, the bars run on or the stirrups close up, whichever is cheaper. `spacing` is
    that of the stirrups so far, and `allowed` is its limit. Both are in mm, for each cell of the grid along
    the beam, and both are lowered in place.
    """
    cut_offs = _CutOffs(layout, spacing, allowed)
    groups_by_region = []
    for groups in layout.groups:
        for index in reversed(range(len(groups))):
            for inward in BOTH_ENDS:
                mended = cut_offs.meet_limit(groups, index, inward)
                if mended is None:
                    return None
                groups = mended
        groups_by_region.append(groups)
    return layout._replace(groups=tuple(groups_by_region))


class _CutOffs:
    """The cut-offs of one face, and the stirrups around them. `index` and `inward` pick a group's end."""

    def __init__(self, layout: FaceLayout, spacing: Array, allowed: Array) -> None:
        self.spacing = spacing
        self.allowed = allowed
        self.task = layout.task
        self.continuous = layout.options.continuous
        self.extender = layout.face.extender
        self.stirrups = layout.face.stirrups

    def meet_limit(self, groups: Groups, index: int, inward: float) -> Groups | None:
        """Return added bars once one end meets the limit on shear at a cut-off in tension; None if it cannot.

        `groups` are the sets of added bars around one peak of the moment, longest first. `index` picks one,
        and `inward` its left end (1) or its right end (-1). The bars run on or the stirrups close up,
        whichever is cheaper. The arrays of present and allowed stirrup spacings that this object holds are
        lowered in place.
        """
        if not self._passes(groups, index, inward):
            longer = self._extended_until_passing(groups, index, inward)
            extra_cost = self.task.cost_of(layers_of(longer)) - self.task.cost_of(layers_of(groups))
            if not (self.stirrups and self._close_up(groups, index, inward, self.stirrups, extra_cost)):
                extended = self.extender.extended_to_meet_rules(self.continuous, longer)
                if extended is None:
                    return None
                groups = extended
        # The zones of stirrups are drawn again afterwards, and must not open up here.
        cells = self._cells_at_end(groups[index], inward)
        if self.stirrups and not self._passes(groups, index, inward, float(self.allowed[cells].max())):
            self.allowed[cells] = np.minimum(self.allowed[cells], self.spacing[cells].max())
        return groups

    def _cells_at_end(self, group: BarGroup, inward: float) -> slice:
        """Return the cells whose stirrups the rule looks at. The height stands in for d, to be safe."""
        along_bar = np.array([-1.0, CLOSE_STIRRUPS_LENGTH * self.task.beam.section.height])
        cells = self.task.grid.locate(group.cut_off_point(inward) + inward * along_bar)[0]
        return slice(cells.min(), cells.max() + 1)

    def _passes(self, groups: Groups, index: int, inward: float, spacing: float | None = None) -> bool:
        """Say whether one end meets the limit, with stirrups at a spacing: by default, the present one."""
        if groups[index].cut_off_point(inward) in (0.0, self.task.length):
            return True
        spacing = spacing or float(self.spacing[self._cells_at_end(groups[index], inward)].max())
        return self.extender.shear_allows_cut_off(self.continuous, groups, index, inward, spacing)

    def _extended_until_passing(self, groups: Groups, index: int, inward: float) -> Groups:
        """Return the groups with one end moved out until it meets the limit, as found by bisection."""
        step = self.task.supply.steps.length

        def passes_after(steps: int) -> bool:
            return self._passes(self.extender.extended_by(groups, index, inward, steps * step), index, inward)

        enough = 1
        while not passes_after(enough):  # it does at the end of the member
            enough = 2 * enough + 1
        steps = bisect_left(range(enough), True, enough // 2 + 1, key=passes_after)
        return self.extender.extended_by(groups, index, inward, steps * step)

    def _close_up(self, groups: Groups, index: int, inward: float, stirrups: Stirrups, budget: float) -> bool:
        """Close up the stirrups so that one end passes, if that costs under `budget`; say whether it did."""
        cells = self._cells_at_end(groups[index], inward)
        spacings = stirrup_spacings(self.task)
        closer = spacings[spacings < self.spacing[cells].max()].tolist()
        passing = bisect_left(closer, True, key=lambda each: not self._passes(groups, index, inward, each))
        if not passing:
            return False
        new_spacing = closer[passing - 1]
        zone = self._to_nearer_support(cells)
        extra_stirrups = np.maximum(1 / new_spacing - 1 / self.spacing[zone], 0) @ self.task.grid.dx[zone]
        if extra_stirrups * stirrup_cost(self.task, stirrups) >= budget:
            return False
        self.spacing[zone] = np.minimum(self.spacing[zone], new_spacing)
        return True

    def _to_nearer_support(self, cells: slice) -> slice:
        """Return some cells, together with those between them and the nearer end of their span."""
        grid = self.task.grid
        span = grid.cells_of(grid.span[cells.start])
        if cells.start + cells.stop < span.start + span.stop:
            return slice(span.start, cells.stop)
        return slice(cells.start, max(span.stop, cells.stop))
