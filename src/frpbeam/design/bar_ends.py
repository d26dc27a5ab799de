"""Run each bar on until the code's rules on its ends are met."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.anchorage import SEARCH_REACH, end_checks
from frpbeam.checks.bar_ends import BarEnd, bar_ends
from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.cut_offs import extension_check, share_cut_in_tension, tension_cut_checks
from frpbeam.checks.development_length import straight_length
from frpbeam.design.task import Job
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.reinforcement.rounding import rounded_up

_MOST_MOVES = 40
_CASES_KEPT = 200
_BOND_IN_HAND = 1.01  # as laps and the bars of other regions may set these a little closer together
_IN_HAND = 5.0  # mm, as the final check has a finer grid


class Group(NamedTuple):
    """Bars that start and stop together."""

    bars: Bars
    start: float
    end: float

    @property
    def layers(self) -> tuple[Layer, ...]:
        return tuple(bar._replace(start=self.start, end=self.end) for bar in self.bars)

    def at(self, inward: float) -> float:
        return self.start if inward > 0 else self.end

    def to(self, inward: float, x: float) -> "Group":
        return self._replace(start=x) if inward > 0 else self._replace(end=x)

    def ends(self, context: CheckContext, bending: str, inward: float) -> list[BarEnd]:
        """Return the ends that the group has in a case's cage, at its left or its right."""
        return [
            end for end in bar_ends(context, bending) if (end.at, end.inward) == (self.at(inward), inward)
        ]


class Settler:
    """For one face. Only the bars of one region are in view, which keeps a long beam quick."""

    def __init__(self, job: Job, bending: str, stirrups: Stirrups | None) -> None:
        self.job, self.bending, self.stirrups = job, bending, stirrups
        self._bare = job.sketch((), [stirrups])
        near, clear = 3 * job.stock.steps.length, job.beam.clear_extents
        self._first_stop, self._last_stop = clear[0][0] + near, clear[-1][1] - near
        self._resistances: dict[Bars, float] = {(): job.demands.negligible}
        self._lengths: dict[Bars, float] = {}
        self._settled: dict[tuple[Bars, tuple[Group, ...]], tuple[Group, ...] | None] = {}
        self._cases: dict[tuple[Bars, tuple[Group, ...], Stirrups | None], CheckContext] = {}
        self._may_stop: dict[tuple[object, ...], bool] = {}

    def case(
        self, through: Bars, groups: tuple[Group, ...], stirrups: Stirrups | None = None
    ) -> CheckContext:
        """Return a case with the bars that run through and the groups of one region."""
        if (key := (through, groups, stirrups or self.stirrups)) not in self._cases:
            layers = (*self.job.whole_length(through), *(layer for group in groups for layer in group.layers))
            if len(self._cases) > _CASES_KEPT:
                self._cases.clear()
            self._cases[key] = self.job.sketch(layers, [key[2]])
        return self._cases[key]

    @np.errstate(all="ignore")
    def resistance(self, bars: Bars) -> float:
        if bars not in self._resistances:
            code = self.job.code
            self._resistances[bars] = float(code.resistance(self._bare.section(code, bars, self.bending)))
        return self._resistances[bars]

    @np.errstate(all="ignore")
    def development(self, bars: Bars, moment: float) -> float:
        """Return about the development length of the thickest of some bars, which have places, at a peak."""
        if bars not in self._lengths:
            code, layer = self.job.code, max(reversed(bars), key=lambda bar: bar.diameter)
            row = next(row for row in self._bare.rows(bars, self.bending) if layer in row.layers)
            s = self._bare.section(code, bars, self.bending)
            self._lengths[bars] = float(straight_length(s, layer, row, None, code))
        share = min(moment / self.resistance(bars), 1)
        return max(0.95 * self._lengths[bars] * share, self.job.stock.steps.length)

    def within_beam(self, x: float, inward: float) -> float:
        """A bar that would stop close to the end that it points to, or in the support there, runs to it."""
        if inward > 0:
            return 0.0 if x < self._first_stop else x
        return self.job.length if x > self._last_stop else x

    def moved(self, groups: tuple[Group, ...], number: int, inward: float, by: float) -> tuple[Group, ...]:
        """One end further out by whole steps. The longer groups keep up with it."""
        by = rounded_up(by, self.job.stock.steps.length)
        x = self.within_beam(groups[number].at(inward) - inward * by, inward)
        return tuple(
            group.to(inward, x) if n <= number and inward * (group.at(inward) - x) > 0 else group
            for n, group in enumerate(groups)
        )

    def may_stop(
        self, through: Bars, groups: tuple[Group, ...], number: int, inward: float, spacing: float
    ) -> bool:
        """Whether the shear allows this end in tension, with stirrups at that spacing."""
        if (key := (through, groups, number, inward, spacing)) not in self._may_stop:
            context = self.case(through, groups, self.stirrups and self.stirrups._replace(spacing=spacing))
            end = groups[number].ends(context, self.bending, inward)[0]
            self._may_stop[key] = not failures(context, tension_cut_checks(context, end))
        return self._may_stop[key]

    def settle(self, through: Bars, groups: tuple[Group, ...]) -> tuple[Group, ...] | None:
        if (through, groups) not in self._settled:
            self._settled[through, groups] = settled = self._settle(through, groups)
            if settled:
                self._settled[through, settled] = settled
        return self._settled[through, groups]

    def _settle(self, through: Bars, groups: tuple[Group, ...]) -> tuple[Group, ...] | None:
        for number in reversed(range(len(groups))):
            for inward in (1.0, -1.0):
                groups = self.moved(groups, number, inward, 0.0)
                for _ in range(_MOST_MOVES):
                    if not (shortfall := self._shortfall(through, groups, number, inward)):
                        break
                    groups = self.moved(groups, number, inward, shortfall)
                else:
                    return None
        return groups

    @np.errstate(all="ignore")
    def _shortfall(self, through: Bars, groups: tuple[Group, ...], number: int, inward: float) -> float:
        if groups[number].at(inward) in (0.0, self.job.length):
            return 0.0
        context = self.case(through, groups)
        ends = groups[number].ends(context, self.bending, inward)
        if share_cut_in_tension(context, ends[0]) > 0.5 + 1e-9:
            return self._to_no_tension(ends[0])
        (extension,) = extension_check(context, ends[0]).run(context.code)
        trials = (trial for end in ends for trial in end_checks(context, end, SEARCH_REACH))
        outcomes = (each for trial in trials for each in trial.run(context.code))
        shortfalls = (float(_BOND_IN_HAND * each.demand - each.capacity) for each in outcomes)
        return max(float(extension.demand - extension.capacity) + _IN_HAND, *shortfalls, 0.0)

    def _to_no_tension(self, end: BarEnd) -> float:
        """The distance to the first cell that is not in tension, or lies in a support."""
        demands, grid = self.job.demands, self.job.grid
        is_free = demands.factored[self.bending].moment <= demands.negligible
        inner = grid.x[1:] if end.inward > 0 else grid.x[:-1]
        distances = end.inward * (end.at - inner[is_free])
        # The moment passes zero somewhere in the cell before that one.
        nearest = distances[distances > 0].min(initial=self.job.length) - grid.dx.max()
        return max(float(nearest), self.job.stock.steps.length)
