"""Find arrangements that pass every check, lightest first.

Only deflection and the gap between the faces depend on both faces at once. So each face is screened
on its own, and pairs are then taken from a heap in order of weight.
"""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from ..actions.demands import Demands
from ..codes.case import Case, Finding, Trial, governing, passes, utilisation
from ..codes.deflection_checks import deflection_trials
from ..codes.fit_checks import fit_trials
from ..codes.prepare import all_trials, demands_of, face_trials, prepare_case, scope_trials, stiffness_factors
from ..codes.secondary_bars import transverse_trials
from ..codes.shear_checks import shear_ratios, shear_webs
from ..codes.standard import find_code
from ..methods.terms import untraced
from ..model.beam import BENDINGS, FACE, Beam
from .reinforcement import NO_BARS, NO_LINKS, Bars, Catalogue, Links

_STIFFNESS_STEP = 1.5


class Arrangement(NamedTuple):
    bottom: Bars
    top: Bars
    links: Links

    @property
    def weight(self) -> float:
        return self.bottom.weight + self.top.weight + self.links.weight


class Search:
    def __init__(self, beam: Beam, code: str | None, is_slab: bool) -> None:
        self.beam = beam
        self.catalogue = Catalogue(beam, find_code(code or beam.file.code)(beam, untraced, is_slab))
        self.families = [f for f in self.catalogue.link_families() if self.catalogue.bars("bottom", f[0])]
        self.demands: dict[tuple[float, ...], Demands] = {}  # by stiffness factors
        if self.families:
            sample = Arrangement(self.catalogue.bars("bottom", NO_LINKS)[0], NO_BARS, self.families[-1][0])
            case = prepare_case(self.reinforced(sample), code)
            self.code = case.code
            self.demands[stiffness_factors(case.whole, case.code)] = case.demands
            self.in_scope = not any(scope_trials(case)) and all_pass(case, transverse_trials(case))
            self.needed = {bending: case.demands.bends(bending) for bending in BENDINGS}

    def reinforced(self, arrangement: Arrangement) -> Beam:
        bottom, top, links = arrangement
        return replace(self.beam, layers=bottom.layers + top.layers, stirrups=links.stirrups)

    def case(self, arrangement: Arrangement, is_exact: bool = False) -> Case:
        """Against springs the demands depend on the bars; screening uses a few rounded stiffnesses."""
        beam = self.reinforced(arrangement)
        factors = stiffness_factors(beam, self.code)
        if len(factors) > 1 and not is_exact:
            factors = factors[0], _STIFFNESS_STEP ** math.floor(math.log(factors[1], _STIFFNESS_STEP))
        if factors not in self.demands:
            self.demands[factors] = demands_of(beam, self.code, factors)
        return Case(beam, self.code, self.demands[factors])

    def choices(self, bending: str, links: Links) -> list[Bars]:
        """A face that is never in tension gets only what holds the stirrups up."""
        bars = self.catalogue.bars(FACE[bending], links)
        return bars if self.needed[bending] else bars[:1] if links.stirrups else [NO_BARS]

    def lightest_first(
        self, is_wanted: Callable[[Arrangement], bool], is_too_heavy: Callable[[float], bool]
    ) -> Iterator[Arrangement]:
        if not (self.families and self.in_scope):
            return
        heap: list[tuple[float, int, _Family, int, int, Arrangement | None]] = []
        order = count()

        def offer(family: _Family, i: int, j: int) -> None:
            if (bottom := family.faces[0].get(i)) and (top := family.faces[1].get(j)):
                bars = bottom.bars.weight + top.bars.weight
                exact = Arrangement(bottom.bars, top.bars, family.links[min(bottom.widest, top.widest)])
                heapq.heappush(heap, (bars + family.links[-1].weight, next(order), family, i, j, None))
                heapq.heappush(heap, (exact.weight, next(order), family, i, j, exact))

        for links in self.families:
            offer(_Family(self, links), 0, 0)
        while heap and not is_too_heavy(heap[0][0]):
            _, _, family, i, j, exact = heapq.heappop(heap)
            if exact is None:  # a lower bound: move on to the next heavier pairs
                offer(family, i, j + 1)
                if j == 0:
                    offer(family, i + 1, 0)
            elif is_wanted(exact):
                case = self.case(exact)
                if all_pass(case, chain(fit_trials(case), deflection_trials(case))) and self._passes(exact):
                    yield exact

    def _passes(self, arrangement: Arrangement) -> bool:
        """Screening takes the faces one at a time, so it can miss what depends on both."""
        case = self.case(arrangement, is_exact=True)
        return all_pass(case, all_trials(case))

    def nearest_miss(self) -> list[Finding]:
        """The failed checks of the strongest arrangement that comes closest to passing."""
        misses = []
        for family in self.families[-1:] + self.families[1:2]:
            faces = [self.choices(bending, family[0]) for bending in BENDINGS]
            for key in dict.fromkeys((bars.size, len(bars.layers)) for face in faces for bars in face):
                bottom, top = (
                    ([b for b in face if (b.size, len(b.layers)) == key] or face)[-1] for face in faces
                )
                case = self.case(Arrangement(bottom, top, family[0]))
                failed = [f for f in governing(case, all_trials(case)) if not passes(f.utilisation)]
                misses.append(sorted(failed, key=lambda finding: -finding.utilisation))
        return min(filter(None, misses), key=lambda failed: (failed[0].utilisation, len(failed)), default=[])


@np.errstate(all="ignore")
def all_pass(case: Case, trials: Iterable[Trial]) -> bool:
    return all(passes(utilisation(outcome)) for trial in trials for outcome in trial.run(case.code))


class _Screened(NamedTuple):
    bars: Bars
    widest: int  # the widest stirrup spacing that this face allows, as an index into the family


class _Family:
    def __init__(self, search: Search, links: list[Links]) -> None:
        self.search, self.links = search, links
        self.choices = [search.choices(bending, links[0]) for bending in BENDINGS]
        self.faces = [_Face(self, side) for side in (0, 1)]

    def case(self, side: int, bars: Bars) -> Case:
        """With the stiffest bars at the other face."""
        other = self.faces[1 - side].stiffest
        return self.search.case(Arrangement(*((other, bars) if side else (bars, other)), self.links[0]))


class _Face:
    """One face's choices that pass its own checks, found as they are asked for."""

    def __init__(self, family: _Family, side: int) -> None:
        self.family, self.side, self.bending = family, side, BENDINGS[side]
        self.found: list[_Screened] = []
        self.remaining = self._screen()

    def get(self, index: int) -> _Screened | None:
        if index == len(self.found) and (screened := next(self.remaining, None)):
            self.found.append(screened)
        return self.found[index] if index < len(self.found) else None

    def stiffness(self, bars: Bars) -> float:
        section = self.family.search.beam.section
        return sum(bar.area * section.depth_of(bar, self.bending) ** 2 for bar in bars.layers)

    @cached_property
    def stiffest(self) -> Bars:
        return max(self.family.choices[self.side], key=self.stiffness)

    def _stiff_enough(self, bars: Bars) -> bool:
        case = self.family.case(self.side, bars)
        return all_pass(case, deflection_trials(case))

    def _screen(self) -> Iterator[_Screened]:
        choices = self.family.choices[self.side]
        last = len(self.family.links) - 1
        if not self.family.search.needed[self.bending]:
            yield from (_Screened(bars, last) for bars in choices)
            return
        ranked = sorted(choices, key=self.stiffness)
        first = 0 if self._stiff_enough(ranked[0]) else bisect_left(ranked, True, key=self._stiff_enough)
        # Deflection follows this measure closely but not exactly, so those just short of it are tried too.
        enough = self.stiffness(ranked[first]) if first < len(ranked) else 1.1 * self.stiffness(ranked[-1])
        for bars in choices:
            if (stiffness := self.stiffness(bars)) >= 0.88 * enough:
                case = self.family.case(self.side, bars)
                sound = all_pass(case, face_trials(case, self.bending)) and (
                    stiffness >= enough or self._stiff_enough(bars)
                )
                if sound and (widest := self._widest_spacing(case)) >= 0:
                    yield _Screened(bars, widest)

    def _widest_spacing(self, case: Case) -> int:
        mine = [(web, stations) for web, stations in shear_webs(case) if web.bending == self.bending]

        def fails(links: Links) -> bool:
            stirrups = next(iter(links.stirrups), None)
            ratios = (r for web, at in mine for r in shear_ratios(case, web._replace(stirrups=stirrups), at))
            return not all(passes(ratio.max()) for ratio in ratios)

        return bisect_left(self.family.links, True, key=fails) - 1
