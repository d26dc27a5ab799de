"""`design_beam`: the cheapest bars and stirrups that can be built and pass every check."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

from frpbeam.analysis.check import CodeCheck, check_beam
from frpbeam.checks.deflection import LIVE, LONG_TERM
from frpbeam.checks.run import demands_of, prepare_context, scope_checks, stiffness_factors
from frpbeam.codes.base import find_code
from frpbeam.design.assembly import Candidate
from frpbeam.design.blockers import Blocker, advice_on, blockers_of
from frpbeam.design.cautions import cautions_on, on_replaced_steel, on_thin_flanges
from frpbeam.design.memory import rare_collections
from frpbeam.design.preparation import BeamSource, prepare_input, without_bars
from frpbeam.design.search import DEAREST_ALTERNATIVE, Search
from frpbeam.design.supply import Stock
from frpbeam.design.task import Job, SearchOptions
from frpbeam.design.writing import FileKeys, face_text, stirrups_text, with_cage
from frpbeam.detailing.end_supports import has_hooks_in_flange
from frpbeam.methods.terms import untraced
from frpbeam.model.beam import FACTORED, Beam
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING
from frpbeam.model.input.build import build_beam
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Result
from frpbeam.model.unit_names import INCH

Progress = Callable[[int, int], None]  # done, and about how many in all
_TARGETS = (0.998, 0.97)  # of a deflection's limit, in the search: at first, and if the check then disagrees
_MOST_CHECKED = 8


@dataclass(frozen=True)
class DesignOption(Result):
    """`weight` is of all bars, laps included, in kg per metre of member. `cost` is for the whole member."""

    bottom: str
    top: str
    stirrups: str
    weight: float
    governs: str
    utilisation: float
    cost: float
    marks: int
    _beam: Beam = field(repr=False)

    @property
    def beam(self) -> Beam:
        return self._beam


@dataclass(frozen=True, eq=False)
class Design(ResultWithNotices):
    name: str
    basis: str
    code: str
    found: bool
    height: float
    best: DesignOption | None
    alternatives: tuple[DesignOption, ...]
    check: CodeCheck | None
    blocked_by: tuple[Blocker, ...]
    advice: str
    notices: tuple[Notice, ...]
    _beam: Beam = field(repr=False)

    @property
    def beam(self) -> Beam | None:
        """The designed beam, ready for `save`."""
        return self.best.beam if self.best else None


class _Checked(NamedTuple):
    cage: Candidate
    beam: Beam
    check: CodeCheck


class _Counter:
    """The length of a search is not known beforehand, so the total keeps ahead of the count."""

    def __init__(self, progress: Progress | None, expected: int) -> None:
        self.progress, self.done, self.expected = progress, 0, expected

    def __call__(self) -> None:
        self.done += 1
        if self.progress:
            self.progress(self.done, max(self.expected, self.done + 2))


def design_beam(
    beam: BeamSource, code: str | None = None, *, least_depth: bool = False, progress: Progress | None = None
) -> Design:
    """Return the cheapest bars and stirrups found to pass, curtailed, lapped and zoned; or why none do.

    `beam` is a loaded beam, the path of a beam file, or a dict of its keys. Any bars in the file only name
    the grade, so a path or a dict may hold an earlier design whose bars no longer fit the member.
    With `least_depth`, the height is chosen too, in steps of 25 mm or 1 in.
    """
    given = prepare_input(beam, code, least_depth)
    document = given.document
    tick = _Counter(progress, 24 if least_depth else 14)
    if least_depth:
        document = _shallowest(document, tick)
    task = _Task(document, tick)
    found = task.designs()
    bare = build_beam(without_bars(document))
    options = [_option(each, given.recorded(each.beam)) for each in found]
    notices = [*given.notices, *on_replaced_steel(task.stock), *on_thin_flanges(task.roomiest_job())]
    blockers: tuple[Blocker, ...] = ()
    advice = ""
    if found:
        notices += _notices_on(found[0], task.stock.beam)
    else:
        notices += bare.notices_for_results
        blockers = blockers_of(task.roomiest_job())
        advice = advice_on(blockers, least_depth, task.roomiest_job())
    if progress:
        progress(tick.done + 1, tick.done + 1)
    return Design(
        name=bare.name,
        basis=FACTORED,
        code=bare.file.code,
        found=bool(found),
        height=bare.section.height,
        best=options[0] if found else None,
        alternatives=tuple(options[1:]),
        check=found[0].check if found else None,
        blocked_by=blockers,
        advice=advice,
        notices=tuple(notices),
        _beam=options[0].beam if found else bare,
    )


class _Task:
    """The search takes short cuts, so each of its answers is written out, loaded and checked afresh."""

    def __init__(self, document: FileKeys, tick: Callable[[], None]) -> None:
        self.document, self.tick = document, tick
        beam = build_beam(document)
        self.stock = stock = Stock(beam, find_code(beam.file.code)(beam, untraced, beam.is_slab))
        size, height = stock.sizes[0], beam.section.height
        layers = tuple(size.layer(4, share * height)._replace(end=beam.length) for share in (0.1, 0.9))
        self._sample = replace(beam, layers=layers, stirrups=tuple(stock.stirrup_families()[:1]))
        case = prepare_context(self._sample, None)
        self.demands, self.in_scope = case.demands, not any(scope_checks(case))

    def job(self, way: SearchOptions) -> Job:
        return Job(self.stock, self.demands, way)

    @cached_property
    def _linked(self) -> list[tuple[str, ...]]:
        """The sets of flanges in which links can be bent; the most flanges first."""
        sets = BENDINGS, (SAGGING,), (HOGGING,)
        return [*(x for x in sets if self.job(SearchOptions(False, flanges=x)).stirrup_families()), ()]

    def roomiest_job(self) -> Job:
        return self.job(SearchOptions(False, laps=False, is_tidy=False, flanges=self._linked[0]))

    @rare_collections()
    def designs(self, is_quick: bool = False) -> list[_Checked]:
        """The cheapest, then those with other main bars.

        Bars are spread across a bottom flange, and across both slabs of a box. Over a single web, top bars
        leave it only if that is cheaper. Bars that will not work in a flange go back into the webs.
        """
        if not self.in_scope:
            return []
        most, *others = self._linked
        usual = most if self.stock.beam.section.webs > 1 else tuple(x for x in most if x == SAGGING)
        found = self._designs_in(usual, is_quick)
        if usual != most and (not found or (self.demands.bends(HOGGING) and not is_quick)):
            found = _cheaper(found, self._designs_in(most, is_quick))
        for flanges in (each for each in others if each != usual):
            if not found or (has_hooks_in_flange(found[0].beam) and not is_quick):
                found = self._designs_in(flanges, is_quick) or found
        return found

    def _designs_in(self, flanges: tuple[str, ...], is_quick: bool) -> list[_Checked]:
        curtails, way = self.stock.settings.curtail, partial(SearchOptions, flanges=flanges)
        found = self._designs(way(curtails), is_quick)
        if found and curtails and not is_quick and _saves_little(found[0].cage):
            return _cheaper(found, self._designs(way(False), is_quick))
        if found:
            return found
        found = self._designs(way(False, is_tidy=False), is_quick)  # the quickest way to learn of any
        if not curtails:
            return found or self._designs(way(False, laps=False, is_tidy=False), is_quick)
        if is_quick and found:
            return found
        return _cheaper(found, self._designs(way(True, is_tidy=False), is_quick))

    def _designs(self, way: SearchOptions, is_quick: bool) -> list[_Checked]:
        if self._sample.has_springs:
            self._follow_stiffness(Search(self.job(way), _TARGETS[0], self.tick).cages(is_quick=True))
        found: list[_Checked] = []
        for target in _TARGETS:
            search = Search(self.job(way), target, self.tick)
            if not (cages := search.cages(is_quick)):
                break
            passing, failed = self._passing(search, cages, 0 if is_quick else search.alternatives)
            found = _cheaper(found, passing)
            if found and (is_quick or found[0].cage.cost < 1.02 * cages[0].cost):
                break
            if not (self._sample.has_springs or failed & {LIVE, LONG_TERM}):
                break  # a lower target for deflection would only find the same cages again
            self._follow_stiffness(cages)
        return found

    def _follow_stiffness(self, cages: list[Candidate]) -> None:
        """Against springs the demands depend on the bars, so a search takes those of the one before."""
        if cages and len(factors := stiffness_factors(cages[0].beam, self.stock.code)) > 1:
            around = *factors, 0.8 * factors[1], 1.25 * factors[1]
            self.demands = demands_of(self._sample, self.stock.code, around)

    def _passing(
        self, search: Search, cages: list[Candidate], alternatives: int
    ) -> tuple[list[_Checked], set[str]]:
        """Return the cheapest cages that pass a fresh check, and the ids of the checks that others failed."""
        found: list[_Checked] = []
        failed, failed_checks = 0, set[str]()
        for cage in cages:
            if len(found) > alternatives or failed > _MOST_CHECKED:
                break
            is_unwanted = found and (
                cage.is_fussy > found[0].cage.is_fussy or cage.cost > DEAREST_ALTERNATIVE * found[0].cage.cost
            )
            if is_unwanted or any(search.main_size(cage) == search.main_size(each.cage) for each in found):
                continue
            self.tick()
            beam = build_beam(with_cage(self.document, self.stock, cage.beam))
            if (check := check_beam(beam)).passed:
                found.append(_Checked(cage, beam, check))
            else:
                failed += 1
                failed_checks |= {each.id for each in check.checks if not each.passed}
        return found, failed_checks


def _notices_on(checked: _Checked, given: Beam) -> tuple[Notice, ...]:
    is_lappable = checked.cage.plans[0].face.job.laps
    return (*cautions_on(checked.beam, given, is_lappable), *checked.check.notices)


def _saves_little(cage: Candidate) -> bool:
    """Then whole bars may be cheaper. So may they in any slab, whose added bars have few places."""
    job = cage.plans[0].face.job
    whole = sum(
        plan.face.running_cost(plan.ladder.bars(max(choice.rung for choice in plan.choices)))
        for plan in cage.plans
    )
    return job.code.is_slab or sum(plan.cost for plan in cage.plans) > 0.85 * whole


def _cheaper(*lists: list[_Checked]) -> list[_Checked]:
    return min(filter(None, lists), key=lambda found: found[0].cage.rank, default=[])


def _option(checked: _Checked, beam: Beam) -> DesignOption:
    """`beam` is the checked one, as it is to be saved."""
    cage, _, check = checked
    structural = [each for each in check.checks if not each.is_detailing or each.id.endswith("minimum")]
    worst = max(structural, key=lambda each: each.utilisation or 0)
    return DesignOption(
        bottom=face_text(cage.plans[0]),
        top=face_text(cage.plans[1]),
        stirrups=stirrups_text(beam),
        weight=cage.weight / beam.length * 1000,
        cost=cage.cost,
        marks=cage.marks,
        governs=worst.id,
        utilisation=worst.utilisation or 0,
        _beam=beam,
    )


def _with_height(document: FileKeys, beam: Beam, steps: int) -> FileKeys:
    """Return the file with a height of so many steps, of 25 mm or 1 in."""
    height = f"{steps} in" if beam.file.units == "US" else f"{25 * steps} mm"
    return document | {"section": document["section"] | {"height": height}}


def _shallowest(document: FileKeys, tick: Callable[[], None]) -> FileKeys:
    """Return the file with the least height that has a design, or unchanged if no height has one.

    The search is by bisection, which takes it that a section that works still works when a little deeper.
    """
    beam = build_beam(document)
    step = INCH if beam.file.units == "US" else 25.0

    def works(steps: int) -> bool:
        return bool(_Task(_with_height(document, beam, steps), tick).designs(is_quick=True))

    flanges = beam.section.top.thickness + beam.section.bottom.thickness
    fails = max(int(flanges / step + 1e-6), 2)
    deepest = max(math.ceil(min(beam.deep_height, 4000) / step - 1e-6) - 1, fails + 1)
    passes = min(max(round(beam.section.height / step), fails + 1), deepest)
    while not works(passes):
        if passes == deepest:
            return document
        fails, passes = passes, min(math.ceil(1.3 * passes), deepest)
    while passes - fails > 1:
        middle = (passes + fails) // 2
        fails, passes = (fails, middle) if works(middle) else (middle, passes)
    return _with_height(document, beam, passes)
