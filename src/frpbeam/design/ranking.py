"""The ladders of one face, cheapest first."""

from bisect import insort
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.cover import layout_checks
from frpbeam.design.anchoring import anchored
from frpbeam.design.bar_options import Ladder
from frpbeam.design.curtailment import Choice, Face, Plan, Want
from frpbeam.design.supply import Size
from frpbeam.detailing.end_supports import hooks_fit
from frpbeam.detailing.laps import has_room_for_laps
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import HOGGING

_MIXED_SIZES = 3  # of the cheapest, that are also tried with thinner bars running through
_THINNEST = 0.58  # of the added bars' diameter; a detailer would not put thinner ones in the same row
IN_VIEW = 1.35  # times the cheapest estimate
_FAR_BEHIND = 1.1
_SAMPLE = 6


class LadderCost(NamedTuple):
    """The estimated cost of a face with one ladder's bars."""

    cost: float
    ladder: Ladder
    adds_bars: bool
    is_real: bool  # its bars are placed as the cage would place them, and not just evenly


class Ranking:
    def __init__(self, face: Face) -> None:
        self.face, self.job, self.room = face, face.job, face.room
        self._ladders: dict[tuple[Bars, Size], Ladder] = {}
        self._plans: dict[tuple[Ladder, tuple[Choice, ...]], Plan | None] = {}
        self._ranked: dict[tuple[tuple[Want, ...], float], list[LadderCost]] = {}
        self.nothing = tuple(Want() for _ in face.regions)

    def _ladder(self, through: Bars, size: Size) -> Ladder:
        if (through, size) not in self._ladders:
            self._ladders[through, size] = (
                self.room.above(through, size) if through else self.room.alone(size)
            )
        return self._ladders[through, size]

    @cached_property
    def _bases(self) -> list[tuple[float, Bars, Size]]:
        """The bars that may run through, with their cost. With stirrups, some must."""
        sizes, face = self.job.stock.sizes, self.face
        is_idle = not face.sufficiency.is_stretched.any()
        if is_idle and not face.stirrups:
            return [(0.0, (), sizes[0])]
        if not (self.job.curtails or is_idle):
            return [(0.0, (), size) for size in sizes]
        most = 1 if is_idle else None
        found = [
            (face.running_cost(bars), bars, size)
            for size in sizes
            for bars in islice(self.room.whole_sets(size), most)
        ]
        if face.bending == HOGGING and not face.stirrups:
            found += [(0.0, (), size) for size in sizes]
        return sorted(found, key=lambda base: base[0])

    @cached_property
    def _sample(self) -> list[int]:
        """The regions by which ladders are compared: on a long beam, those bent most, and a few others."""
        regions = self.face.regions
        if len(regions) <= _SAMPLE + 2:
            return list(range(len(regions)))
        peaks = [self.face.factored.moment[region.cells].max() for region in regions]
        spread = np.linspace(1, len(regions) - 2, _SAMPLE).round().astype(int)
        return sorted({*np.argsort(peaks)[-2:].tolist(), *spread.tolist()})

    def _estimate(self, ladder: Ladder, wants: tuple[Want, ...], best: float) -> LadderCost:
        """Return a ladder's cost. Its bars are placed, which is slow, only if it could beat the `best`."""
        even = self._cost_of(ladder, wants, is_real=False)
        return self._cost_of(ladder, wants, is_real=True) if even.cost < best else even

    def _cost_of(self, ladder: Ladder, wants: tuple[Want, ...], is_real: bool) -> LadderCost:
        face, added, adds_bars = self.face, 0.0, False
        tried = ladder if is_real else ladder.as_if_even
        for number in self._sample:
            if (choice := face.choice(tried, face.regions[number], wants[number])) is None:
                return LadderCost(np.inf, ladder, False, is_real)
            added += face.estimate(tried, face.regions[number], choice)[0]
            adds_bars |= choice.rung > 0
        cost = face.running_cost(ladder.through) + added * len(face.regions) / len(self._sample)
        return LadderCost(cost, ladder, adds_bars, is_real)

    def _rank(self, wants: tuple[Want, ...], view: float) -> list[LadderCost]:
        found, best, complete, last = [], np.inf, set(), dict[Size, float]()
        for cost, through, size in self._bases:
            if cost > view * best:
                break
            if (
                size in complete
                or (each := self._estimate(self._ladder(through, size), wants, best)).cost == np.inf
            ):
                continue
            found.append(each)
            best = min(best, each.cost)
            is_rising = each.cost > max(last.get(size, np.inf), min(view, _FAR_BEHIND) * best)
            last[size] = each.cost
            if through and (is_rising or not each.adds_bars) and view < np.inf:
                complete.add(size)  # more bars running through would gain nothing
        found.sort(key=lambda each: each.cost)
        if self.job.curtails:
            sizes = list(dict.fromkeys(each.ladder.size for each in found))[: _MIXED_SIZES if view > 1 else 1]
            found += (each for size in sizes for each in self._mixed(size, wants, best) if each.adds_bars)
        return sorted(found, key=lambda each: each.cost)

    def _mixed(self, size: Size, wants: tuple[Want, ...], best: float) -> Iterator[LadderCost]:
        """With thinner bars running through."""
        least = 0.0 if self.job.code.is_slab else _THINNEST * size.diameter
        thinner: list[tuple[float, Bars]] = [
            (cost, bars)
            for cost, bars, own in self._bases
            if least <= own.diameter < size.diameter and len(bars) == 1
        ]
        if len(self.job.beam.spans) > 1:
            thinner = self._lightest_of_each_size(thinner)
        return (
            self._estimate(self._ladder(through, size), wants, best)
            for cost, through in thinner
            if cost < best
        )

    def _lightest_of_each_size(self, bases: list[tuple[float, Bars]]) -> list[tuple[float, Bars]]:
        """The fewest bars that do for most of the beam."""
        found: dict[float, tuple[float, Bars]] = {}
        tries: dict[float, int] = {}
        for cost, bars in bases:
            diameter = bars[0].diameter
            tries[diameter] = tries.get(diameter, 0) + 1
            if (
                diameter not in found
                and tries[diameter] <= 3
                and self.face.suffices_if_even(bars).mean() > 0.15
            ):
                found[diameter] = cost, bars
        return list(found.values())

    def cheapest(
        self, wants: tuple[Want, ...], view: float = IN_VIEW, other_than: Container[Size] = ()
    ) -> Iterator[Plan]:
        """By estimate; those whose bars cannot be anchored or lapped are left out."""
        if (wants, view) not in self._ranked:
            self._ranked[wants, view] = self._rank(wants, view)
        ranked, number = self._ranked[wants, view], 0
        while number < len(ranked):
            each = ranked[number]
            if each.ladder.size in other_than:
                number += 1
            elif not each.is_real:  # it may be dearer than it looked, and so move down the list
                real = self._cost_of(ranked.pop(number).ladder, wants, is_real=True)
                if real.cost < np.inf:
                    insort(ranked, real, lo=number, key=lambda each: each.cost)
            else:
                number += 1
                if plan := self.starting_from(each.ladder, wants):
                    yield plan

    def starting_from(self, ladder: Ladder, wants: tuple[Want, ...]) -> Plan | None:
        choices = []
        for region, want in zip(self.face.regions, wants):
            if (choice := self.face.choice(ladder, region, want)) is None:
                return None
            choices.append(choice)
        return self.plan(ladder, tuple(choices))

    def plan(self, ladder: Ladder, choices: tuple[Choice, ...]) -> Plan | None:
        if (ladder, choices) not in self._plans:
            plan = Plan.of(self.face, ladder, choices)
            held = plan and anchored(plan)
            self._plans[ladder, choices] = held.plan if held and self._can_be_built(held.context) else None
        return self._plans[ladder, choices]

    def _can_be_built(self, context: CheckContext) -> bool:
        job = self.job
        if failures(context, layout_checks(context, self.face.bending)):
            return False
        if job.is_tidy and not (job.code.is_slab or hooks_fit(context.whole)):
            return False
        return not job.laps or has_room_for_laps(context, self.face.bending)
