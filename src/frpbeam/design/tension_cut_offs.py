"""Where a bar stops in tension the shear is limited. So it runs on, or the stirrups close up."""

from bisect import bisect_left

import numpy as np

from frpbeam.design.bar_ends import Group
from frpbeam.design.curtailment import Plan
from frpbeam.design.stirrup_zones import spacings_of, stirrup_cost
from frpbeam.model.bars import Stirrups
from frpbeam.model.result import Array

Groups = tuple[Group, ...]


class CutOffs:
    """`spacing` is that of the stirrups so far, and `allowed` its limit; both by cell, and lowered here."""

    def __init__(self, plan: Plan, spacing: Array, allowed: Array) -> None:
        self.plan, self.spacing, self.allowed = plan, spacing, allowed
        self.job, self.settler, self.family = plan.face.job, plan.face.settler, plan.face.stirrups

    def met(self) -> Plan | None:
        regions: list[Groups] = []
        for groups in self.plan.groups:
            for number in reversed(range(len(groups))):
                for inward in (1.0, -1.0):
                    if (moved := self._meet(groups, number, inward)) is None:
                        return None
                    groups = moved
            regions.append(groups)
        return self.plan._replace(groups=tuple(regions))

    def _around(self, group: Group, inward: float) -> slice:
        """The cells whose stirrups the rule looks at."""
        places = group.at(inward) + inward * np.array([-1.0, 0.75 * self.job.beam.section.height])
        cells = self.job.grid.locate(places)[0]
        return slice(cells.min(), cells.max() + 1)

    def _holds(self, groups: Groups, number: int, inward: float, spacing: float | None = None) -> bool:
        if groups[number].at(inward) in (0.0, self.job.length):
            return True
        spacing = spacing or float(self.spacing[self._around(groups[number], inward)].max())
        return self.settler.may_stop(self.plan.ladder.through, groups, number, inward, spacing)

    def _meet(self, groups: Groups, number: int, inward: float) -> Groups | None:
        if not self._holds(groups, number, inward):
            longer = self._run_on(groups, number, inward)
            added = self._cost(longer) - self._cost(groups)
            if not (self.family and self._close_up(groups, number, inward, self.family, added)):
                if (settled := self.settler.settle(self.plan.ladder.through, longer)) is None:
                    return None
                groups = settled
        # Zones are drawn again afterwards, and must not open up here.
        cells = self._around(groups[number], inward)
        if self.family and not self._holds(groups, number, inward, float(self.allowed[cells].max())):
            self.allowed[cells] = np.minimum(self.allowed[cells], self.spacing[cells].max())
        return groups

    def _cost(self, groups: Groups) -> float:
        return self.job.cost_of(layer for group in groups for layer in group.layers)

    def _run_on(self, groups: Groups, number: int, inward: float) -> Groups:
        step = self.job.stock.steps.length

        def holds_after(steps: int) -> bool:
            return self._holds(self.settler.moved(groups, number, inward, steps * step), number, inward)

        far = 1
        while not holds_after(far):  # it does at the end of the beam
            far = 2 * far + 1
        steps = bisect_left(range(far), True, far // 2 + 1, key=holds_after)
        return self.settler.moved(groups, number, inward, steps * step)

    def _close_up(self, groups: Groups, number: int, inward: float, family: Stirrups, budget: float) -> bool:
        """The closer spacing is taken to run on to the nearer support."""
        grid, cells, spacings = self.job.grid, self._around(groups[number], inward), spacings_of(self.job)
        closer = spacings[spacings < self.spacing[cells].max()].tolist()
        count = bisect_left(closer, True, key=lambda each: not self._holds(groups, number, inward, each))
        if not count:
            return False
        span = grid.cells_of(grid.span[cells.start])
        is_left = cells.start + cells.stop < span.start + span.stop
        zone = slice(span.start, cells.stop) if is_left else slice(cells.start, max(span.stop, cells.stop))
        added = np.maximum(1 / closer[count - 1] - 1 / self.spacing[zone], 0) @ grid.dx[zone]
        if added * stirrup_cost(self.job, family) >= budget:
            return False
        self.spacing[zone] = np.minimum(self.spacing[zone], closer[count - 1])
        return True
