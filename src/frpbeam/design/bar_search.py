"""Search for the main bars inside one stirrup type.

Each face is ranked on its own, and only the pairs of faces that could win are worked out in full.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from frpbeam.design.assembly import Candidate, assemble
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.curtailment import FaceCurtailment, StiffnessTarget, Targets
from frpbeam.design.face_layout import BOTTOM, SIDES, TOP, FaceLayout, FacePair, pair_if_both
from frpbeam.design.ranking import NARROW_WINDOW, NO_WINDOW, USUAL_WINDOW, FaceRanking
from frpbeam.design.stiffening import stiffened
from frpbeam.design.supply import Size
from frpbeam.design.task import DesignTask
from frpbeam.model.bars import Stirrups
from frpbeam.model.conventions import BENDINGS, SAGGING

DEAREST_ALTERNATIVE = 1.3  # times the cost of the best design
_WORTH_A_TRY = 0.05  # of the whole cost, by which dearer main bars may yet save on the rest
# Other bars may do with less stiffness than has been needed so far. So they are ranked at the first of
# these shares of it, and their stiffening starts from the second.
_RANKING_SHARE = 0.95
_STARTING_SHARE = 0.9
_STIFFER_NEXT_TIME = 1.02  # times the stiffness of bars that could not be made stiff enough
_MOST_ROUNDS = 8  # of trying stiffer bars
_MOST_LAYOUTS_FOR_STIFFEST = 60  # of one face, among which the stiffest is looked for
_MOST_FALLBACK_LAYOUTS = 12  # of one face, that are tried when the cheap pairs all fail


class SearchPlan(NamedTuple):
    """What a search aims for, and how hard it tries. A member with more spans gets less effort.

    `deflection_target` is the share of its limit that a deflection may take on the task's coarse grid.
    """

    task: DesignTask
    deflection_target: float
    count_step: Callable[[], None]  # reports progress
    main_side: int  # the bottom, unless the member never sags
    effort: int  # further candidates to build, after the first
    alternatives: int  # designs with other sizes of main bar
    stirrup_slack: float  # the share by which another stirrup type may look dearer, and still be tried

    @classmethod
    def of(cls, task: DesignTask, deflection_target: float, count_step: Callable[[], None]) -> "SearchPlan":
        """Return the plan of a search for bars, with the effort that suits the member's number of spans.

        `deflection_target` is the share of its limit that a deflection may take. `count_step` is called at
        each step of the search, to report progress.
        """
        main_side = BOTTOM if task.demands.bends(SAGGING) else TOP
        spans = len(task.beam.spans)
        if spans == 1:
            effort, alternatives, stirrup_slack = 16, 3, 0.05
        elif spans <= 12:
            effort, alternatives, stirrup_slack = 3, 2, 0.005
        else:
            effort, alternatives, stirrup_slack = 0, 1, 0.005
        return cls(task, deflection_target, count_step, main_side, effort, alternatives, stirrup_slack)

    def main_size(self, candidate: Candidate) -> Size:
        """Return the size of the bars that a design adds at its main face, by which alternatives differ.

        The main face is the bottom, unless the member never sags.
        """
        return candidate.pair[self.main_side].options.size


class BarSearch:
    """The search for main bars inside one stirrup type, or with no stirrups. It fills `candidates`.

    As it goes, it learns how stiff each region must be, and keeps that in `targets`, by side.
    `side_spacing` is as in `FaceSections`.
    """

    def __init__(self, plan: SearchPlan, stirrups: Stirrups | None, side_spacing: float = 0.0) -> None:
        self.plan = plan
        self.stirrups = stirrups
        faces = [FaceCurtailment(plan.task, bending, stirrups, side_spacing) for bending in BENDINGS]
        self.rankings = [FaceRanking(face) for face in faces]
        self.targets = [ranking.no_targets for ranking in self.rankings]
        self.deflection_governs = False
        self.candidates: list[Candidate] = []
        self._first_window = NARROW_WINDOW  # a search that follows no other only needs a quick first answer
        self._tried: set[tuple[BarOptions, BarOptions]] = set()
        self._unworkable: set[BarOptions] = set()

    @property
    def best(self) -> Candidate:
        """The cheapest design that this search has found, preferring any whose bar schedule is short enough.

        There must be at least one.
        """
        return min(self.candidates, key=lambda candidate: candidate.rank)

    def learn_from(self, other: "BarSearch") -> None:
        """Start this search a little short of the stiffness that another search has needed.

        The stiffness is that which the bars must give to meet the limits on deflection. Only this search is
        changed.
        """
        self.deflection_governs = other.deflection_governs
        self.targets = [other._relaxed_targets(side) for side in SIDES]
        self._first_window = USUAL_WINDOW

    def run(self, effort: int, must_find: bool) -> None:
        """Search for complete designs, and add them to the list `candidates`.

        It builds the first that is stiff enough for deflection, and up to `effort` more that may be cheaper.
        If none works and the search `must_find` one, dearer bars are tried too.
        """
        if self.first_stiff_pair is None:
            return
        self._add_candidate(self.first_stiff_pair)
        if effort or not self.candidates:
            self._try_cheap_pairs(effort or self.plan.effort)
        if must_find and not self.candidates:
            self._try_fallback_pairs()

    def add_alternatives(self) -> None:
        """Add to `candidates` designs that have other sizes of main bar, and cost little more than the best.

        The search must already have found a design.
        """
        best, side = self.best, self.plan.main_side
        other_side = 1 - side
        other = best.pair[other_side]
        sizes = {self.plan.main_size(candidate) for candidate in self.candidates}
        for layout in self.rankings[side].cheapest_layouts(self._relaxed_targets(side), skipped_sizes=sizes):
            is_dear = layout.cost - best.pair[side].cost > (DEAREST_ALTERNATIVE - 1) * best.cost
            if len(sizes) > self.plan.alternatives or is_dear:
                break
            sizes.add(layout.options.size)  # the ranking skips this size from now on
            opposite = self.rankings[other_side].buildable_layout(other.options, other.added) or other
            if side == BOTTOM:
                self._try_pair(FacePair(layout, opposite))
            else:
                self._try_pair(FacePair(opposite, layout))

    # Learning how stiff the bars must be

    @cached_property
    def first_stiff_pair(self) -> FacePair | None:
        """The first bottom and top bars found that keep deflection within its target; None if none do.

        Finding them sets `targets`, the stiffness that later bars must have around each peak of the moment.
        If a face has no room for enough bars of one size, the next round asks for stiffer bars than those.
        """
        deflection_target = self.plan.deflection_target
        for _ in range(_MOST_ROUNDS):
            self.plan.count_step()
            pair = self._cheapest_pair() or self._stiffest_pair()
            if pair is None:
                return None
            pair, utilisation, has_grown = stiffened(pair, deflection_target)
            if utilisation <= deflection_target:
                self.deflection_governs |= has_grown
                self._set_targets(pair, utilisation / deflection_target)  # any excess is not needed
                return pair
            if self._cheapest_pair() is None or not math.isfinite(utilisation):
                return None
            self.deflection_governs = True
            self._set_targets(pair, _STIFFER_NEXT_TIME)
        return None

    def _cheapest_pair(self) -> FacePair | None:
        """Return the cheapest layout of each face that meets the present targets."""
        layouts = []
        for ranking, targets in zip(self.rankings, self.targets):
            layout = next(ranking.cheapest_layouts(targets, self._first_window), None)
            layouts.append(layout or next(ranking.cheapest_layouts(targets, USUAL_WINDOW), None))
        return pair_if_both(*layouts)

    def _stiffest_pair(self) -> FacePair | None:
        """Return the layout of each face that would be stiffest if it had all the added bars that fit."""
        layouts = []
        for ranking in self.rankings:
            count = 1
            if ranking.face.sections.is_in_tension.any():
                count = _MOST_LAYOUTS_FOR_STIFFEST
            cheapest = islice(ranking.cheapest_layouts(ranking.no_targets, NO_WINDOW), count)
            layouts.append(max(cheapest, key=_greatest_stiffness, default=None))
        return pair_if_both(*layouts)

    def _set_targets(self, pair: FacePair, share: float) -> None:
        """Aim at a `share` of this pair's stiffness, in each region whose bars deflection has decided.

        A share over 1 applies only to the main side, and there to every region.
        """
        for side, layout in enumerate(pair):
            ranking = self.rankings[side]
            for_sections_alone = ranking.lightest_layout(layout.options, ranking.no_targets)
            side_share = share if side == self.plan.main_side else min(share, 1.0)
            targets = list(layout.stiffness_targets(side_share))
            if for_sections_alone and side_share <= 1:
                for index, earlier in enumerate(self.targets[side]):
                    if layout.added[index] == for_sections_alone.added[index] and not earlier.stiffness:
                        targets[index] = StiffnessTarget()
            self.targets[side] = tuple(targets)

    def _relaxed_targets(self, side: int) -> Targets:
        """Return targets a little short of what has been needed, as other bars may do with less."""
        return tuple(
            StiffnessTarget(_RANKING_SHARE * target.stiffness, min(target.extension, 1))
            for target in self.targets[side]
        )

    # Building candidates

    def _try_cheap_pairs(self, effort: int) -> None:
        """Try the pairs whose main bars alone cost little more than those of the best candidate so far."""
        for attempt in range(2 * max(effort, 2) + 2):
            bottoms = list(islice(self._workable_layouts(BOTTOM, USUAL_WINDOW), attempt + 2))
            tops = list(islice(self._workable_layouts(TOP, USUAL_WINDOW), attempt + 2))
            pairs = map(FacePair._make, product(bottoms, tops))
            untried = [pair for pair in pairs if _options_of(pair) not in self._tried]
            good_count = sum(not candidate.has_too_many_marks for candidate in self.candidates)
            if good_count > effort or not untried:
                break
            cheapest = min(untried, key=lambda pair: pair.cost)
            if good_count and cheapest.cost - self.best.pair.cost > _WORTH_A_TRY * self.best.cost:
                break
            self._try_pair(cheapest)

    def _try_fallback_pairs(self) -> None:
        """Try each face's dearer layouts in turn, most of them with more bars, until one pair works."""
        bottoms = list(islice(self._workable_layouts(BOTTOM, NO_WINDOW), _MOST_FALLBACK_LAYOUTS))
        tops = list(islice(self._workable_layouts(TOP, NO_WINDOW), _MOST_FALLBACK_LAYOUTS))
        if not (bottoms and tops):
            return
        for position in range(max(len(bottoms), len(tops))):
            bottom = bottoms[min(position, len(bottoms) - 1)]
            top = tops[min(position, len(tops) - 1)]
            for pair in (FacePair(bottom, tops[0]), FacePair(bottoms[0], top), FacePair(bottom, top)):
                self._try_pair(pair)
                if self.candidates:
                    return

    def _workable_layouts(self, side: int, window: float) -> Iterator[FaceLayout]:
        """Yield one face's layouts, cheapest first, but for those that have already proved unworkable."""
        for layout in self.rankings[side].cheapest_layouts(self._relaxed_targets(side), window):
            if layout.options not in self._unworkable:
                yield layout

    def _try_pair(self, pair: FacePair) -> None:
        """Stiffen a pair that has not been tried, and add it to the candidates if it can be completed."""
        if _options_of(pair) in self._tried:
            return
        self._tried.add(_options_of(pair))
        if self.deflection_governs:
            pair = FacePair(self._lighter(pair, BOTTOM), self._lighter(pair, TOP))
        result = stiffened(pair, self.plan.deflection_target)
        if result.utilisation <= self.plan.deflection_target:
            self._add_candidate(result.pair)

    def _lighter(self, pair: FacePair, side: int) -> FaceLayout:
        """Return one face's layout with fewer added bars, from which stiffening can find what it needs."""
        targets = tuple(StiffnessTarget(_STARTING_SHARE * target.stiffness) for target in self.targets[side])
        return self.rankings[side].lightest_layout(pair[side].options, targets) or pair[side]

    def _add_candidate(self, pair: FacePair) -> None:
        self._tried.add(_options_of(pair))
        self.plan.count_step()
        if candidate := assemble(pair, self._unworkable):
            self.candidates.append(candidate)


def _options_of(pair: FacePair) -> tuple[BarOptions, BarOptions]:
    return pair.bottom.options, pair.top.options


def _greatest_stiffness(layout: FaceLayout) -> float:
    """Return the stiffness that a layout would have with its heaviest option of added bars."""
    return layout.face.sections.stiffness(layout.options.bars(-1))
