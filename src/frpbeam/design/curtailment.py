"""Where the added bars of one face start and stop: first by estimate, then by the rules on each end."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.checks.context import CheckContext
from frpbeam.checks.sufficiency import Sufficiency
from frpbeam.design.bar_ends import Group, Settler
from frpbeam.design.bar_options import Ladder
from frpbeam.design.face_fit import FaceRoom
from frpbeam.design.joining import joined
from frpbeam.design.task import Job
from frpbeam.detailing.end_supports import edge_holds, ended
from frpbeam.mechanics.member.grid import middle_of_largest
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Mask
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

# For stiffness, a group runs on while the moment, as a share of the peak, is above this many times
# the share of the bars that goes on.
REACHES = (np.inf, 1.25, 0.9, 0.6, 0.3)
_MOST_GROUPS = 3


class Region(NamedTuple):
    """The cells around one peak of the moment. Bars stop at whole steps from the `anchor`."""

    first: int
    stop: int
    anchor: float

    @property
    def cells(self) -> slice:
        return slice(self.first, self.stop)


class Want(NamedTuple):
    """What deflection asks of a region, beyond the rules on its sections."""

    stiffness: float = 0.0
    reach: int = 0  # an index into REACHES


class Choice(NamedTuple):
    """A region's rung and reach."""

    rung: int
    reach: int


class Face:
    """The bars' stress is kept so low that side bars, or flange bars, may stand at `side_spacing`."""

    def __init__(self, job: Job, bending: str, stirrups: Stirrups | None, side_spacing: float = 0.0) -> None:
        self.job, self.bending, self.stirrups, self.side_spacing = job, bending, stirrups, side_spacing
        self.room = FaceRoom(job, bending, stirrups)
        self.settler = Settler(job, bending, stirrups)
        self._ended: dict[Bars, CheckContext] = {}
        self._laid: dict[tuple[Bars, ...], Bars] = {}
        self._even: dict[Bars, Bars] = {}
        self._suffices: dict[Bars, Mask] = {}
        self.factored = job.demands.factored[bending]
        self._service = job.demands.peaks[SERVICE][bending].moment
        self._extents: dict[tuple[Bars, Region, float], tuple[float, float]] = {}
        self._groups: dict[tuple[Ladder, Region, Choice], tuple[float, tuple[Group, ...]]] = {}

    @cached_property
    def sufficiency(self) -> Sufficiency:
        """Stirrups count only by the cover that they add, so faces share it."""
        job, size = self.job, self.job.stock.sizes[-1]
        if (key := (self.bending, self.room.inset)) not in job.sufficiencies:
            inset = min(self.room.inset + size.diameter / 2, 0.49 * job.beam.section.height)
            sample = [size.layer(2, depth) for depth in (inset, job.beam.section.height - inset)]
            context = job.sketch(job.whole_length(sample), [self.stirrups])
            job.sufficiencies[key] = Sufficiency(context, self.bending)
        return job.sufficiencies[key]

    def laid(self, ladder: Ladder, rung: int, peak_rung: int) -> Bars:
        """Return the bars of a rung with their places, in a region whose peak has `peak_rung`."""
        if ladder.is_even:
            return self._evenly(ladder.bars(rung))
        fullest = max(peak_rung, ladder.fullest)
        if (
            key := (ladder.through, ladder.rungs[rung], ladder.rungs[peak_rung], ladder.rungs[fullest])
        ) not in self._laid:
            shorter = ladder.between(rung, peak_rung) if 0 < rung < peak_rung else None
            elsewhere = ladder.rungs[fullest] if fullest > (peak_rung if shorter else rung) else ()
            self._laid[key] = self.room.as_laid(ladder.through, ladder.rungs[rung], shorter or (), elsewhere)
        return self._laid[key]

    def suffices(self, bars: Bars) -> Mask:
        """Return a mask of the cells in which these bars, with their places, meet every rule on a section."""
        if bars not in self._suffices:
            sufficiency = self.sufficiency
            holds = sufficiency.of(bars) & sufficiency.near_webs(bars)
            if bars and self.side_spacing:
                holds = holds & (sufficiency.side_spacings(bars) >= 1.002 * self.side_spacing)
            self._suffices[bars] = holds
        return self._suffices[bars]

    @cached_property
    def regions(self) -> list[Region]:
        """One for each span at the bottom, and for each support at the top."""
        grid, beam = self.job.grid, self.job.beam
        inner = [span for span in range(len(beam.spans)) if not beam.is_overhang(span)]
        if not (self.job.curtails and inner):
            return [Region(0, len(grid.dx), 0.0 if grid.holds[0] else beam.length)]
        if self.bending == SAGGING:
            cuts = [grid.ends[span] for span in inner[1:]]
            anchors = [beam.nodes[span] + beam.spans[span] / 2 for span in inner]
        else:
            cuts = [self._lowest_cell(span) for span in inner]
            anchors = beam.nodes[inner[0] : inner[-1] + 2]
        step = self.job.stock.steps.place
        return [
            Region(int(first), int(stop), round(anchor / step) * step)
            for (first, stop), anchor in zip(pairwise([0, *cuts, len(grid.dx)]), anchors)
        ]

    def _lowest_cell(self, span: int) -> int:
        cells = np.arange(*self.job.grid.faces[span])
        middle = middle_of_largest(-np.maximum(self.factored.moment[cells], 0) - 1, cells + 0.5)
        return min(max(round(middle), cells[0] + 1), cells[-1])

    def regions_of(self, span: int) -> list[int]:
        """Those whose bars stiffen a span; for an overhang, that means the span behind it too."""
        cells = self.job.grid.cells_of(span)
        return [
            n for n, each in enumerate(self.regions) if each.first < cells.stop and cells.start < each.stop
        ]

    def stiffness(self, bars: Bars) -> float:
        depth_of = self.job.beam.section.depth_of
        return sum(bar.area * depth_of(bar, self.bending) ** 2 for bar in bars)

    def choice(self, ladder: Ladder, region: Region, want: Want, least: int = 0) -> Choice | None:
        """Return the lowest rung, from `least` up, that will do.

        Placing bars takes time, so it is first found as if each rung were evenly spaced.
        """

        def may_do(rung: int) -> bool:
            bars = ladder.bars(rung)
            is_stiff = self.stiffness(bars) >= want.stiffness
            return is_stiff and bool(self.suffices_if_even(bars)[region.cells].all())

        count = len(ladder.rungs)
        if least >= count or not may_do(least):  # more bars are taken to do no harm
            least = bisect_left(range(count), True, min(least + 1, count), key=may_do)
        for rung in range(least, count):
            if not self._reaches_supports(ladder, region, choice := Choice(rung, want.reach)):
                break
            laid = self.laid(ladder, rung, rung)
            will_do = may_do(rung) and (
                ladder.is_even or (self.room.stands(laid) and self.suffices(laid)[region.cells].all())
            )
            if will_do and self.estimate(ladder, region, choice)[0] < np.inf:
                return choice if ladder.is_even or self._is_anchored(ladder.bars(rung), region) else None
        return None

    def suffices_if_even(self, bars: Bars) -> Mask:
        """Return a mask of the cells in which these bars would do, if their rows were evenly spaced."""
        return self.suffices(self._evenly(bars))

    def _evenly(self, bars: Bars) -> Bars:
        if (found := self._even.get(bars)) is None:
            found = self._even[bars] = self.room.evenly(bars)
        return found

    def _is_anchored(self, bars: Bars, region: Region) -> bool:
        """Say whether bars are anchored at a built-in end. None are added just to shorten their length."""
        job, ends = self.job, ((0, region.first == 0), (-1, region.stop == len(self.job.grid.dx)))
        edges = [edge for edge, is_here in ends if is_here and edge in self._tight_edges]
        if not (bars and edges):
            return True
        if bars not in self._ended:
            self._ended[bars] = ended(job.sketch(job.whole_length(bars), [self.stirrups]))
        return all(edge_holds(self._ended[bars], self.bending, edge) for edge in edges)

    @cached_property
    def _tight_edges(self) -> list[int]:
        beam, grid = self.job.beam, self.job.grid
        return [
            edge
            for edge, cell in ((0, grid.faces[0][0]), (-1, grid.faces[-1][1] - 1))
            if beam.bearings[edge].clamps
            and (beam.bearings[edge].width or beam.embedment(edge) is not None)
            and self.sufficiency.is_stretched[cell]
        ]

    def estimate(self, ladder: Ladder, region: Region, choice: Choice) -> tuple[float, tuple[Group, ...]]:
        """The cheapest way to step up to a rung, with its groups from the longest to the shortest."""
        if (key := (ladder, region, choice)) not in self._groups:
            options = (
                self._stepped(ladder, region, choice)
                if self._reaches_supports(ladder, region, choice)
                else ()
            )
            self._groups[key] = min(options, key=lambda option: option[0], default=(np.inf, ()))
        return self._groups[key]

    def _reaches_supports(self, ladder: Ladder, region: Region, choice: Choice) -> bool:
        """A third of the bottom bars run into an end support, and a quarter into the others."""
        if self.bending != SAGGING or not self.job.curtails:
            return True
        share = 1 / 3 if region.first == 0 or region.stop == len(self.job.grid.dx) else 1 / 4
        return ladder.areas[0] >= share * ladder.areas[choice.rung] * (1 - 1e-9)

    def _stepped(
        self, ladder: Ladder, region: Region, choice: Choice
    ) -> Iterator[tuple[float, tuple[Group, ...]]]:
        top, stock = choice.rung, self.job.stock
        if not top:
            yield 0.0, ()
            return
        if not self.job.curtails:
            group = Group(ladder.rungs[top], 0.0, self.job.length)
            yield self.running_cost(group.bars), (group,)
            return
        mark = stock.prices.mark / min(len(self.regions), 2)  # like regions share their marks
        # Halves and quarters are the only stages worth a look, in a face with many bars.
        stages = range(1, top) if top < 7 else sorted({top * n // 6 for n in range(1, 6)})
        steps = {}
        for lower, upper in combinations([0, *stages, top], 2):
            if bars := ladder.between(lower, upper):
                group = Group(bars, *self._extent(ladder, region, choice, lower, upper))
                length = group.end - group.start
                steps[lower, upper] = sum(stock.cost_of(bar, length) for bar in bars) + mark, group
        for count in range(_MOST_GROUPS):
            for chain in combinations(stages, count):
                if all(step in steps for step in pairwise([0, *chain, top])):
                    costs, groups = zip(*(steps[step] for step in pairwise([0, *chain, top])))
                    yield sum(costs), groups

    def running_cost(self, bars: Bars) -> float:
        """Of bars from end to end, with a guess at their laps."""
        job = self.job
        laps = job.length // job.beam.stock_length
        return sum(
            job.stock.cost_of(bar, job.length + laps * 90 * bar.diameter)
            + laps * bar.count * job.stock.prices.piece
            for bar in bars
        )

    def _extent(
        self, ladder: Ladder, region: Region, choice: Choice, lower: int, upper: int
    ) -> tuple[float, float]:
        """No longer than the rules on its ends will make it."""
        rest, areas = self.laid(ladder, lower, choice.rung), ladder.areas
        share = self.stiffness(rest) / self.stiffness(ladder.bars(choice.rung))
        is_enough = bool(self.suffices(rest)[region.cells].all())
        reach = REACHES[max(choice.reach, is_enough)]
        # Over half the bars may not stop together in tension.
        must_clear = 0 < areas[lower] < areas[upper] / 2 * (1 - 1e-9)
        level = 0.0 if must_clear or not rest else min(share * reach, 0.95 if is_enough else 1.0)
        start, end = self._needed(rest, region, level)
        if self.bending == HOGGING and areas[lower] < areas[choice.rung] / 3 * (1 - 1e-9):
            start, end = self._past_inflection(rest, region, start, end)
        cell = region.first + int(self.factored.moment[region.cells].argmax())
        peak, length = (
            self.factored.at[cell],
            self.settler.development(self.laid(ladder, choice.rung, choice.rung), self.factored.moment[cell]),
        )
        step, anchor = self.job.stock.steps.length, region.anchor
        start = anchor + rounded_down(min(start, peak - length) - anchor, step)
        end = anchor + rounded_up(max(end, peak + length) - anchor, step)
        return self.settler.within_beam(start, 1.0), self.settler.within_beam(end, -1.0)

    def _past_inflection(self, rest: Bars, region: Region, start: float, end: float) -> tuple[float, float]:
        """A third of the top bars must pass it, except in an overhang."""
        beam, (first, last) = self.job.beam, self._needed(rest, region, 0.0)
        inner = [x for span, x in enumerate(pairwise(beam.nodes)) if not beam.is_overhang(span)]
        beyond = 0.7 * beam.section.height  # less than d
        if any(left < first < right for left, right in inner):
            start = min(start, first - beyond)
        if any(left < last < right for left, right in inner):
            end = max(end, last + beyond)
        return start, end

    def _needed(self, rest: Bars, region: Region, level: float) -> tuple[float, float]:
        """Where these bars are too few, or the moment is above a `level` of its peak."""
        if (key := (rest, region, level)) not in self._extents:
            x, service = self.job.grid.x[region.first : region.stop + 1], self._service[region.cells]
            factored, negligible = self.factored.moment[region.cells], self.job.demands.negligible
            is_high = service > level * max(service.max(), 0) if level else factored > negligible
            short = np.flatnonzero(~self.suffices(rest)[region.cells] | is_high)
            start, end = (x[short[0]], x[short[-1] + 1]) if len(short) else (np.inf, -np.inf)
            if len(weak := np.flatnonzero(factored > self.settler.resistance(rest))):
                beyond = 0.7 * self.job.beam.section.height  # less than d
                start, end = min(start, x[weak[0] + 1] - beyond), max(end, x[weak[-1]] + beyond)
            self._extents[key] = float(start), float(end)
        return self._extents[key]

    def settled(self, ladder: Ladder, region: Region, choice: Choice) -> tuple[Group, ...] | None:
        cost, groups = self.estimate(ladder, region, choice)
        return self.settler.settle(ladder.through, groups) if cost < np.inf else None


class Plan(NamedTuple):
    """The bars of one face: a choice for each region, and the groups that come of them."""

    face: Face
    ladder: Ladder
    choices: tuple[Choice, ...]
    groups: tuple[tuple[Group, ...], ...]  # of each region that has any

    @classmethod
    def of(cls, face: Face, ladder: Ladder, choices: tuple[Choice, ...]) -> "Plan | None":
        """Return the plan for these choices; None if the bars cannot be stopped.

        The fullest region decides where the bars that run through stand, so another may need a higher rung.
        """
        spaced = ladder
        while ladder.through and len({choice.rung for choice in choices}) > 1:
            if (fullest := max(choice.rung for choice in choices)) == spaced.fullest:
                break
            spaced = ladder.spaced_for(fullest)
            again = [
                face.choice(spaced, region, Want(0.0, x.reach), x.rung)
                for region, x in zip(face.regions, choices)
            ]
            if not all(again):
                return None
            choices = tuple(filter(None, again))
        laid = []
        for region, choice in zip(face.regions, choices):
            if (groups := face.settled(spaced, region, choice)) is None:
                return None
            laid.append(groups)
        return cls(face, ladder, choices, tuple(filter(None, laid)))

    @property
    def added(self) -> list[Layer]:
        job = self.face.job
        by_region = ([layer for group in groups for layer in group.layers] for groups in self.groups)
        near = 3 * job.stock.steps.length
        return joined(by_region, near)

    @property
    def layers(self) -> tuple[Layer, ...]:
        return (*self.face.job.whole_length(self.ladder.through), *self.added)

    @property
    def cost(self) -> float:
        face, added = self.face, self.added
        if not face.job.curtails:
            return face.running_cost(tuple(added))
        marks = len({round(layer.end - layer.start) for layer in added})
        own = face.running_cost(self.ladder.through) + face.job.cost_of(added)
        return own + marks * face.job.stock.prices.mark

    def wants(self, share: float = 1.0) -> tuple[Want, ...]:
        """What other bars would need, to be as stiff."""
        face, ladder = self.face, self.ladder
        return tuple(Want(share * face.stiffness(ladder.bars(rung)), reach) for rung, reach in self.choices)
