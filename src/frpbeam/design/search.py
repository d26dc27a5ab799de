"""Find cheap cages. Each face is ranked on its own, and only the pairs that could win are worked out."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import accumulate, chain, islice, product

import numpy as np

from frpbeam.checks.context import failures
from frpbeam.checks.secondary_bars import needs_side_bars
from frpbeam.checks.shear import shear_checks
from frpbeam.design.assembly import Candidate, assemble
from frpbeam.design.bar_options import Ladder
from frpbeam.design.curtailment import Face, Plan, Want
from frpbeam.design.ranking import IN_VIEW, Ranking
from frpbeam.design.secondary import side_spacings_by_cost
from frpbeam.design.stiffening import Pair, stiffened
from frpbeam.design.stirrup_zones import allowed_spacings, stirrup_cost, zones_within
from frpbeam.design.supply import Size
from frpbeam.design.task import Job
from frpbeam.model.bars import Stirrups
from frpbeam.model.conventions import BENDINGS, HOGGING
from frpbeam.reinforcement.bends import hook_depth

DEAREST_ALTERNATIVE = 1.3
_WORTH_A_TRY = 0.05  # of the whole cost, by which dearer bars may yet save on the rest
_HEAD_START = 0.9  # of the stiffness that other bars needed
_MOST_ROUNDS = 8
_SHALLOW = 254.0


class Family:
    """All the cages with stirrups of one size and number of legs, or with none."""

    def __init__(self, search: "Search", stirrups: Stirrups | None, side_spacing: float = 0.0) -> None:
        self.search, self.job, self.stirrups = search, search.job, stirrups
        self.rankings = [Ranking(Face(self.job, bending, stirrups, side_spacing)) for bending in BENDINGS]
        self.wants = [ranking.nothing for ranking in self.rankings]
        self.first_view = 1.0  # until it follows another, it only scouts
        self.is_soft = False  # deflection has asked for more than the sections do
        self.tried: set[tuple[Ladder, Ladder]] = set()
        self.unworkable: set[Ladder] = set()
        self.cages: list[Candidate] = []

    @property
    def best(self) -> Candidate:
        return min(self.cages, key=lambda cage: cage.rank)

    def first_pair(self) -> Pair | None:
        bottom, top = (
            next(chain(ranking.cheapest(wants, self.first_view), ranking.cheapest(wants)), None)
            for ranking, wants in zip(self.rankings, self.wants)
        )
        return (bottom, top) if bottom and top else None

    def follow(self, other: "Family") -> "Family":
        """Start a little short of the stiffness that another has needed."""
        self.is_soft, self.first_view = other.is_soft, IN_VIEW
        self.wants = [other._aims(side) for side in (0, 1)]
        return self

    @cached_property
    def stiff_pair(self) -> Pair | None:
        """Finding it teaches what deflection asks for. Bars that run out of room hand on to thicker ones."""
        for _ in range(_MOST_ROUNDS):
            self.search.tick()
            if (pair := self.first_pair() or self._stiffest_pair()) is None:
                return None
            plans, used, has_grown = stiffened(pair, self.search.target)
            if used <= self.search.target:
                self._learn(plans, has_grown, used / self.search.target)  # any excess is not needed
                return plans
            if self.first_pair() is None or not np.isfinite(used):
                return None
            self._learn(plans, True, 1.02)
        return None

    def explore(self, effort: int, must_find: bool) -> None:
        if self.stiff_pair:
            self._add(self.stiff_pair)
            if effort or not self.cages:
                self.improve(effort or self.search.effort)
            if must_find and not self.cages:
                self.persist()

    def _learn(self, plans: Pair, has_grown: bool, share: float) -> None:
        self.is_soft |= has_grown
        for side, plan in enumerate(plans):
            least = self.rankings[side].starting_from(plan.ladder, self.rankings[side].nothing)
            is_main = side == self.search.main_side
            wants = plan.wants(share if is_main else min(share, 1.0))
            self.wants[side] = tuple(
                want
                if not least or choice != needed or known.stiffness or (share > 1 and is_main)
                else Want()
                for want, known, choice, needed in zip(
                    wants, self.wants[side], plan.choices, (least or plan).choices
                )
            )

    def _stiffest_pair(self) -> Pair | None:
        """Those with the most to add."""
        found = []
        for ranking in self.rankings:
            stiffness, is_bent = ranking.face.stiffness, ranking.face.sufficiency.is_stretched.any()
            plans = islice(ranking.cheapest(ranking.nothing, np.inf), 60 if is_bent else 1)
            found.append(max(plans, key=lambda plan: stiffness(plan.ladder.bars(-1)), default=None))
        return (found[0], found[1]) if found[0] and found[1] else None

    def _add(self, plans: Pair) -> None:
        self.tried.add((plans[0].ladder, plans[1].ladder))
        self.search.tick()
        if cage := assemble(plans, self.unworkable):
            self.cages.append(cage)

    def try_pair(self, pair: Pair) -> None:
        if (pair[0].ladder, pair[1].ladder) in self.tried:
            return
        if self.is_soft:  # start a little short, as these bars may do with less
            bottom, top = (
                ranking.starting_from(
                    plan.ladder, tuple(Want(_HEAD_START * want.stiffness) for want in wants)
                )
                for ranking, plan, wants in zip(self.rankings, pair, self.wants)
            )
            pair = bottom or pair[0], top or pair[1]
        plans, used, _ = stiffened(pair, self.search.target)
        if used <= self.search.target:
            self._add(plans)
        self.tried.add((pair[0].ladder, pair[1].ladder))

    def _aims(self, side: int) -> tuple[Want, ...]:
        """A little short of what has been needed, as other bars may do with less."""
        return tuple(Want(0.95 * stiffness, min(reach, 1)) for stiffness, reach in self.wants[side])

    def _candidates(self, side: int, view: float = IN_VIEW) -> Iterator[Plan]:
        plans = self.rankings[side].cheapest(self._aims(side), view)
        return (plan for plan in plans if plan.ladder not in self.unworkable)

    def improve(self, effort: int) -> None:
        """Try the pairs whose bars alone cost little more than those of the best cage so far."""
        for attempt in range(2 * max(effort, 2) + 2):
            bottoms, tops = (list(islice(self._candidates(side), attempt + 2)) for side in (0, 1))
            pairs = [(b, t) for b, t in product(bottoms, tops) if (b.ladder, t.ladder) not in self.tried]
            if sum(not cage.is_fussy for cage in self.cages) > effort or not pairs:
                break
            bottom, top = min(pairs, key=lambda pair: pair[0].cost + pair[1].cost)
            if self.cages and not self.best.is_fussy:
                spare = bottom.cost + top.cost - sum(plan.cost for plan in self.best.plans)
                if spare > _WORTH_A_TRY * self.best.cost:
                    break
            self.try_pair((bottom, top))

    def persist(self) -> None:
        """When the cheap pairs all fail: each face's further choices in turn, most of them with more bars."""
        bottoms, tops = (list(islice(self._candidates(side, np.inf), 12)) for side in (0, 1))
        for step in range(max(len(bottoms), len(tops)) if bottoms and tops else 0):
            for i, j in ((step, 0), (0, step), (step, step)):
                if not self.cages:
                    self.try_pair((bottoms[min(i, len(bottoms) - 1)], tops[min(j, len(tops) - 1)]))

    def add_alternatives(self, best: Candidate) -> None:
        """With other sizes of main bar."""
        side, other = self.search.main_side, best.plans[1 - self.search.main_side]
        sizes = {self.search.main_size(cage) for cage in self.cages}
        for plan in self.rankings[side].cheapest(self._aims(side), other_than=sizes):
            is_dear = plan.cost - best.plans[side].cost > (DEAREST_ALTERNATIVE - 1) * best.cost
            if len(sizes) > self.search.alternatives or is_dear:
                break
            sizes.add(plan.ladder.size)
            mate = self.rankings[1 - side].plan(other.ladder, other.choices) or other
            self.try_pair((mate, plan) if side else (plan, mate))


class Search:
    """`target` is the share of its limit that a deflection may take on the job's coarse grid."""

    def __init__(self, job: Job, target: float, tick: Callable[[], None]) -> None:
        self.job, self.target, self.tick = job, target, tick
        self.main_side = 0 if job.demands.bends(BENDINGS[0]) else 1
        spans = len(job.beam.spans)
        self.effort = 16 if spans == 1 else 3 if spans <= 12 else 0  # further cages to build
        self.alternatives = 3 if spans == 1 else 2 if spans <= 12 else 1
        self.slack = 0.05 if spans == 1 else 0.005  # by which other stirrups may look dearer, and be tried

    def main_size(self, cage: Candidate) -> Size:
        return cage.plans[self.main_side].ladder.size

    def cages(self, is_quick: bool) -> list[Candidate]:
        """Cheapest first. If it `is_quick`, any one will do."""
        kinds = (*self._stirrup_kinds(), *[None] * self._may_omit_stirrups())
        # The thinnest stirrups leave the most room, so if no bars fit in them, none fit in others.
        scouts = (Family(self, stirrups) for stirrups in kinds if stirrups in (kinds[0], None))
        if (scout := next((each for each in scouts if each.stiff_pair), None)) is None:
            return []
        done = self._explored(scout, kinds if scout.stirrups else (None,), is_quick)
        if done and not is_quick:
            winner = min(done, key=lambda family: family.best.rank)
            winner.add_alternatives(winner.best)
        return sorted((cage for family in done for cage in family.cages), key=lambda cage: cage.rank)

    def _stirrup_kinds(self) -> list[Stirrups]:
        """Tidy ones have tails that fit inside the cover, if any do."""
        kinds, section = self.job.stirrup_families(), self.job.beam.section
        room = section.height - 2 * self.job.stock.cover  # a narrow stirrup has its tails along its legs
        fitting = [each for each in kinds if hook_depth(each.diameter, each.bend_radius) <= room + 1]
        return (fitting or kinds) if self.job.is_tidy else kinds

    def _may_omit_stirrups(self) -> bool:
        """Even where shear needs none, they hold the bars of all but a plain, shallow member."""
        job = self.job
        if job.beam.section.webs > 1 or job.beam.section.bottom.thickness or job.flanges:
            return False
        has_bars_to_hold = job.demands.bends(HOGGING) or needs_side_bars(job.sketch((), ()))
        return job.code.is_slab or job.beam.section.height <= _SHALLOW or not has_bars_to_hold

    def _explored(self, scout: Family, kinds: tuple[Stirrups | None, ...], is_quick: bool) -> list[Family]:
        """The families with cages, taken by what their stirrups would cost round the scout's bars."""
        pair = scout.stiff_pair
        assert pair is not None
        costs = {stirrups: self._stirrups_cost(stirrups, pair) for stirrups in kinds}
        # Closer side bars ask less of the main bars, so they are the ones to fall back on.
        side_spacings = [*list(dict.fromkeys(accumulate(side_spacings_by_cost(pair), min)))[:3], 0.0]
        hopeful = sorted((each for each in kinds if costs[each] < np.inf), key=costs.__getitem__)
        done: list[Family] = []
        for stirrups in dict.fromkeys([*hopeful, *kinds[-2:]]):  # more bars may save the last two
            best = min((each.best.cost for each in done), default=np.inf)
            others = [each.best.cost - costs[each.stirrups] for each in done if each.stirrups]
            expected = min(others, default=pair[0].cost + pair[1].cost) + costs[stirrups]
            if done and (is_quick or not expected < (1 + self.slack) * best):
                continue
            effort = 0 if is_quick else self.effort if not others else self.effort**2 // 16
            for spacing in side_spacings:
                is_scout = stirrups == scout.stirrups and not spacing
                family = scout if is_scout else Family(self, stirrups, spacing).follow(scout)
                family.explore(effort, must_find=not (done or spacing))
                if family.cages:
                    done.append(family)
                if done:
                    break
        return done

    def _stirrups_cost(self, family: Stirrups | None, pair: Pair) -> float:
        layers = pair[0].layers + pair[1].layers
        if family is None:
            case = self.job.sketch(layers, ())
            is_near = all(each.demand < 1.3 * each.capacity for each in failures(case, shear_checks(case)))
            return 0.0 if is_near else np.inf
        if not (allowed := allowed_spacings(self.job, layers, family)).all():
            return np.inf
        count = sum(
            (zone.end - zone.start) / zone.spacing for zone in zones_within(self.job, family, allowed)
        )
        return count * stirrup_cost(self.job, family)
