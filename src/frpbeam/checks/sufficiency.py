"""Where along the beam a set of bars meets every rule on a section."""

from bisect import bisect_left
from functools import cached_property, partial

import numpy as np

from frpbeam.actions.combinations import SERVICE, STRENGTH
from frpbeam.checks.context import CheckContext, passes, utilisation
from frpbeam.checks.flexure import SectionRule, section_rules
from frpbeam.checks.secondary_bars import is_spread_in_flange, side_spacing_limit, within_flange
from frpbeam.checks.shear import Stations, Web, shear_ratios, shear_stations_of
from frpbeam.model.bars import Bars, pooled
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Mask


class Sufficiency:
    """For one face. `context` has sample bars, and the stirrups that set the cover."""

    def __init__(self, context: CheckContext, bending: str) -> None:
        self.context, self.bending = context, bending
        self._known: dict[tuple[Bars, float], Mask] = {}
        self._at_any_spacing: dict[Bars, Mask] = {}
        self._side_spacings: dict[Bars, Array] = {}
        self._rules = []
        for rule in section_rules(context):
            demands = rule.context.demands
            peaks = [demands.peaks[state][bending].moment for state in rule.stretched_by]
            moments = np.maximum(demands.peaks[rule.limit_state][bending].moment, 0)
            self._rules.append((rule, np.where(np.max(peaks, axis=0) > demands.negligible, moments, -1.0)))
        self.is_stretched = np.max([moments for _, moments in self._rules], axis=0) >= 0

    def of(self, bars: Bars) -> Mask:
        """Return a mask of the cells in which some bars, which have their places, meet every rule."""
        if not bars:
            return ~self.is_stretched
        outer = self.context.rows(bars, self.bending)[0]
        if (key := (pooled(bars), round(outer.spacing, 3))) not in self._known:
            self._known[key] = self._find(bars, key[0])
        return self._known[key]

    def near_webs(self, bars: Bars) -> Mask | bool:
        """Where enough of them lie within a tenth of the span at a web, if the code asks for that."""
        context, bending = self.context, self.bending
        is_limited = context.beam.section.webs > 1 and context.code.detailing.limits_flange_spread
        if not (is_limited and is_spread_in_flange(context, bars, bending)):
            return True  # at a single web, the link is no wider than that
        moments = np.where(self.is_stretched, np.maximum(context.demands.factored[bending].moment, 0), -1.0)
        run = partial(within_flange, min(context.beam.clear_spans) / 10)
        rule = SectionRule(context=context, limit_state=STRENGTH, stretched_by=(STRENGTH,), run=run)
        return moments <= self._most(rule, bars, np.sort(moments[moments >= 0]).tolist())

    def side_spacings(self, bars: Bars) -> Array:
        """The widest that side bars may have beside these bars, by cell."""
        if bars not in self._side_spacings:
            context = self.context
            moments = np.maximum(context.demands.peaks[SERVICE][self.bending].moment, 1.0)
            widest = side_spacing_limit(context, bars, self.bending, moments, context.code)
            self._side_spacings[bars] = np.where(self.is_stretched, widest, np.inf)
        return self._side_spacings[bars]

    @np.errstate(all="ignore")  # a branch that is not taken may divide by zero
    def _find(self, bars: Bars, anywhere: Bars) -> Mask:
        """Return the mask for bars at one spacing. Only the rules on cracking need be tried for each."""
        if anywhere not in self._at_any_spacing:
            holds = self._meeting(bars, np.ones(len(self.is_stretched), dtype=bool), by_spacing=False)
            if not self.context.beam.stirrups and len((stations := self._stations).own):
                for ratios in shear_ratios(self.context, Web(bars, self.bending, None), stations):
                    holds[stations.own[~passes(ratios)]] = False
            self._at_any_spacing[anywhere] = holds
        return self._meeting(bars, self._at_any_spacing[anywhere].copy(), by_spacing=True)

    def _meeting(self, bars: Bars, holds: Mask, by_spacing: bool) -> Mask:
        """Clear the cells of a mask in which bars break a rule: one on their spacing, or one of the rest."""
        for rule, moments in self._rules:
            is_cracking = rule.limit_state == SERVICE and rule.context is self.context
            if (is_cracking or (rule.limit_state == STRENGTH and self.context.code.is_slab)) == by_spacing:
                holds &= moments <= self._most(rule, bars, np.sort(moments[holds & (moments >= 0)]).tolist())
        return holds

    @cached_property
    def _stations(self) -> Stations:
        """With no stirrups, it is the bars that must give the shear strength."""
        stations = shear_stations_of(self.context)
        return stations.where(stations.hogs == BENDINGS.index(self.bending))

    def _most(self, rule: SectionRule, bars: Bars, moments: list[float]) -> float:
        """The largest of these moments that passes; it is taken that every smaller one does too."""

        def used(moment: float) -> float:
            outcomes = rule.run(rule.context, bars, self.bending, moment, self.context.code)
            return max(map(utilisation, outcomes), default=0.0)

        def fails(moment: float) -> bool:
            return not passes(used(moment))

        if not moments or passes(worst := used(moments[-1])):
            return np.inf
        # Most rules are in proportion to the moment, so the limit is first looked for there.
        low, high = 0, len(moments) - 1
        guess = bisect_left(moments, moments[-1] / worst)
        for index in (guess - 1, guess):
            if low <= index < high:
                low, high = (low, index) if fails(moments[index]) else (index + 1, high)
        count = bisect_left(moments, True, low, high, key=fails)
        return moments[count - 1] if count else -0.5
