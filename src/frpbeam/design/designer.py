"""Run the searches for one beam file, and keep only the answers that pass a full check.

A search takes short cuts, so each of its answers is written out as a file, loaded and checked afresh.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from frpbeam.analysis.check import CodeCheck, check_beam
from frpbeam.checks.deflection import LIVE, LONG_TERM
from frpbeam.checks.run import demands_of, prepare_context, scope_checks, stiffness_factors
from frpbeam.codes.base import find_code
from frpbeam.design.assembly import Candidate
from frpbeam.design.bar_search import DEAREST_ALTERNATIVE, SearchPlan
from frpbeam.design.memory import rare_collections
from frpbeam.design.old_bars import FileKeys
from frpbeam.design.search import find_candidates
from frpbeam.design.supply import BarSupply
from frpbeam.design.task import DesignTask, SearchOptions
from frpbeam.design.writing import with_reinforcement
from frpbeam.detailing.end_supports import has_hooks_in_flange
from frpbeam.methods.terms import untraced
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING
from frpbeam.model.input.build import build_beam

# The share of its limit that a deflection may take in a search: at first, and if the check then disagrees.
_DEFLECTION_TARGETS = (0.998, 0.97)
_MOST_FAILED_CHECKS = 8  # after more candidates than this have failed, the rest are not checked
_NEAR_CHEAPEST = 1.02  # times the cheapest candidate's cost; a design within this ends the searching
_LITTLE_SAVED = 0.85  # curtailed bars that cost over this share of full-length ones may not be worth it


class CheckedDesign(NamedTuple):
    """A candidate, the member that was loaded from its file, and the full check that the member passed."""

    candidate: Candidate
    beam: Beam
    check: CodeCheck


class Designer:
    """The designer of one member, from a file that `preparation` has made ready.

    It decides which kinds of reinforcement to search for, and in what order. `count_step` is called at each
    step of the work. In its methods, `is_quick` means that any one design will do.
    """

    def __init__(self, document: FileKeys, count_step: Callable[[], None]) -> None:
        self.document = document
        self.count_step = count_step
        beam = build_beam(document)
        code = find_code(beam.file.code)(beam, untraced, beam.is_slab)
        self.supply = BarSupply(beam, code)
        self._sample_beam = _with_sample_bars(self.supply)
        context = prepare_context(self._sample_beam, None)
        self._demands = context.demands
        self.is_in_scope = not any(scope_checks(context))

    def least_restricted_task(self) -> DesignTask:
        """Return the search settings that let the most bars fit, which show why a member has no design.

        Rows may be crowded, no room is kept for laps, and every flange that can take a link (a closed
        stirrup) holds bars. All bars run the full length.
        """
        flanges = self._flanges_with_links[0]
        return self._task(
            SearchOptions(False, needs_room_for_laps=False, keeps_details_simple=False, flanges=flanges)
        )

    @rare_collections()
    def designs(self, is_quick: bool = False) -> list[CheckedDesign]:
        """Return the cheapest design that passes, then any with other sizes of main bar; or none at all.

        Bars are spread across a bottom flange, and across both slabs of a box. Over a single web, top bars
        leave the web only if that is cheaper. Bars that will not work in a flange go back into the webs. With
        `is_quick`, any one design that passes will do, and it may not be the cheapest.
        """
        if not self.is_in_scope:
            return []
        most_flanges, *fewer_flanges = self._flanges_with_links
        usual_flanges = most_flanges
        if self.supply.beam.section.webs <= 1:
            usual_flanges = tuple(bending for bending in most_flanges if bending == SAGGING)
        designs = self._designs_with_flanges(usual_flanges, is_quick)
        top_flange_may_save = self._demands.bends(HOGGING) and not is_quick
        if usual_flanges != most_flanges and (not designs or top_flange_may_save):
            designs = _better(designs, self._designs_with_flanges(most_flanges, is_quick))
        for flanges in fewer_flanges:
            if flanges == usual_flanges:
                continue
            if not designs or (has_hooks_in_flange(designs[0].beam) and not is_quick):
                designs = self._designs_with_flanges(flanges, is_quick) or designs
        return designs

    def _task(self, options: SearchOptions) -> DesignTask:
        return DesignTask(self.supply, self._demands, options)

    @cached_property
    def _flanges_with_links(self) -> list[tuple[str, ...]]:
        """Each set of flanges in which links can be bent, as in `SearchOptions`; from the most to none."""
        possible: list[tuple[str, ...]] = []
        for flanges in (BENDINGS, (SAGGING,), (HOGGING,)):
            if self._task(SearchOptions(curtails=False, flanges=flanges)).stirrup_types():
                possible.append(flanges)
        return [*possible, ()]

    def _designs_with_flanges(self, flanges: tuple[str, ...], is_quick: bool) -> list[CheckedDesign]:
        """Return the designs with bars across these flanges: with simple details, or else with any."""
        simple = partial(SearchOptions, flanges=flanges)
        crowded = partial(SearchOptions, flanges=flanges, keeps_details_simple=False)
        curtails = self.supply.settings.curtail
        designs = self._search_and_check(simple(curtails), is_quick)
        if designs:
            if curtails and not is_quick and _may_be_cheaper_at_full_length(designs[0].candidate):
                return _better(designs, self._search_and_check(simple(curtails=False), is_quick))
            return designs
        # Full-length bars are the quickest way to learn whether there is any design.
        designs = self._search_and_check(crowded(curtails=False), is_quick)
        if designs and (is_quick or not curtails):
            return designs
        if curtails:
            return _better(designs, self._search_and_check(crowded(curtails=True), is_quick))
        return self._search_and_check(crowded(curtails=False, needs_room_for_laps=False), is_quick)

    def _search_and_check(self, options: SearchOptions, is_quick: bool) -> list[CheckedDesign]:
        """Return the designs of one search that pass. It is run again if the check finds more deflection."""
        has_springs = self._sample_beam.has_springs
        if has_springs:
            plan = SearchPlan.of(self._task(options), _DEFLECTION_TARGETS[0], self.count_step)
            self._update_demands(find_candidates(plan, is_quick=True))
        designs: list[CheckedDesign] = []
        for deflection_target in _DEFLECTION_TARGETS:
            plan = SearchPlan.of(self._task(options), deflection_target, self.count_step)
            candidates = find_candidates(plan, is_quick)
            if not candidates:
                break
            passing, failed_checks = self._check_afresh(plan, candidates, is_quick)
            designs = _better(designs, passing)
            if designs and (is_quick or designs[0].candidate.cost < _NEAR_CHEAPEST * candidates[0].cost):
                break
            if not (has_springs or failed_checks & {LIVE, LONG_TERM}):
                break  # a lower target for deflection would only find the same candidates again
            self._update_demands(candidates)
        return designs

    def _update_demands(self, candidates: list[Candidate]) -> None:
        """Take the demands that suit the best candidate. On springs, they depend on the bars' stiffness."""
        if not candidates:
            return
        factors = stiffness_factors(candidates[0].beam, self.supply.code)
        if len(factors) > 1:
            # The next search's bars will differ a little, so a softer and a stiffer member are covered too.
            widened = *factors, 0.8 * factors[1], 1.25 * factors[1]
            self._demands = demands_of(self._sample_beam, self.supply.code, widened)

    def _check_afresh(
        self, plan: SearchPlan, candidates: list[Candidate], is_quick: bool
    ) -> tuple[list[CheckedDesign], set[str]]:
        """Return the best candidates that pass a full check, and the ids of the checks that others failed."""
        alternatives = 0 if is_quick else plan.alternatives
        passing: list[CheckedDesign] = []
        failed_count = 0
        failed_checks: set[str] = set()
        for candidate in candidates:
            if len(passing) > alternatives or failed_count > _MOST_FAILED_CHECKS:
                break
            if passing and not _is_worth_offering(plan, candidate, passing):
                continue
            self.count_step()
            beam = build_beam(with_reinforcement(self.document, self.supply, candidate.beam))
            result = check_beam(beam)
            if result.passed:
                passing.append(CheckedDesign(candidate, beam, result))
            else:
                failed_count += 1
                failed_checks |= {check.id for check in result.checks if not check.passed}
        return passing, failed_checks


def _with_sample_bars(supply: BarSupply) -> Beam:
    """Return the member with some bars at each face, so that its demands can be found before its design."""
    beam, size = supply.beam, supply.sizes[0]
    depths = 0.1 * beam.section.height, 0.9 * beam.section.height
    layers = tuple(size.layer(4, depth)._replace(end=beam.length) for depth in depths)
    return replace(beam, layers=layers, stirrups=tuple(supply.stirrup_types()[:1]))


def _is_worth_offering(plan: SearchPlan, candidate: Candidate, passing: list[CheckedDesign]) -> bool:
    """Say whether a candidate is a real alternative: a new size of main bar, and not much worse."""
    best = passing[0].candidate
    if candidate.has_too_many_marks and not best.has_too_many_marks:
        return False
    if candidate.cost > DEAREST_ALTERNATIVE * best.cost:
        return False
    return all(plan.main_size(candidate) != plan.main_size(design.candidate) for design in passing)


def _may_be_cheaper_at_full_length(candidate: Candidate) -> bool:
    """Say whether stopping bars saves little, or the member is a slab, whose added bars have few places."""
    task = candidate.pair.task
    full_length_cost = 0.0
    for layout in candidate.pair:
        heaviest_option = max(added.option for added in layout.added)
        full_length_cost += task.full_length_cost(layout.options.bars(heaviest_option))
    return task.code.is_slab or candidate.pair.cost > _LITTLE_SAVED * full_length_cost


def _better(first: list[CheckedDesign], second: list[CheckedDesign]) -> list[CheckedDesign]:
    """Return the list that starts with the better design. An empty list loses, and `first` wins a tie."""
    if not first or (second and second[0].candidate.rank < first[0].candidate.rank):
        return second
    return first
