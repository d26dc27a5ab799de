"""Where along the beam a set of bars meets every rule on a section."""

from bisect import bisect_left
from functools import cached_property, partial

import numpy as np

from frpbeam.actions.combinations import SERVICE, STRENGTH
from frpbeam.checks.context import CheckContext, passes, utilisation
from frpbeam.checks.flexure import SectionRule, section_rules
from frpbeam.checks.secondary_bars import is_spread_in_flange, side_spacing_limit, within_flange
from frpbeam.checks.shear import Stations, Web, shear_ratios, shear_stations_of
from frpbeam.methods.terms import value_of
from frpbeam.model.bars import Bars, pooled
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Mask


class Sufficiency:
    """Finds the cells along the beam in which a set of bars at one face would meet every rule on a section.

    Those rules are strength, least area, cracking and stress; and shear too, if there are no stirrups.
    `context` gives the loads and the code. Its own bars are only samples, and its stirrups set the cover.
    `is_stretched` marks the cells in which that face can be in tension.
    """

    def __init__(self, context: CheckContext, bending: str) -> None:
        self.context, self.bending = context, bending
        self._known: dict[tuple[Bars, float], Mask] = {}
        self._at_any_spacing: dict[Bars, Mask] = {}
        self._side_spacings: dict[Bars, Array] = {}
        # Each rule with its moment by cell, which is -1 where the rule does not apply.
        self._rules: list[tuple[SectionRule, Array]] = []
        for rule in section_rules(context):
            demands = rule.context.demands
            peaks = [demands.peaks[state][bending].moment for state in rule.stretched_by]
            moments = np.maximum(demands.peaks[rule.limit_state][bending].moment, 0)
            self._rules.append((rule, np.where(np.max(peaks, axis=0) > demands.negligible, moments, -1.0)))
        self.is_stretched = np.max([moments for _, moments in self._rules], axis=0) >= 0

    def of(self, bars: Bars) -> Mask:
        """Return a mask of the cells along the beam in which these bars of one face would be enough.

        Enough bars meet the rules on strength, least area, cracking and stress; and on shear too, if there
        are no stirrups. The bars must already have their places across the section. An empty set is enough
        only where the face is never in tension.
        """
        if not bars:
            return ~self.is_stretched
        outer = self.context.rows(bars, self.bending)[0]
        without_places = pooled(bars)
        key = without_places, round(outer.spacing, 3)
        if key not in self._known:
            self._known[key] = self._find(bars, without_places)
        return self._known[key]

    def near_webs(self, bars: Bars) -> Mask | bool:
        """Return a mask of the cells in which enough of these bars lie near the webs of a flange in tension.

        KDS 14 20 68, 4.4.1.1(5). It is simply True unless the code has that rule, the section has several
        webs, and the bars are spread wider than they are. A cell is one short length of the grid along the
        beam. Enough means the area that the factored moment needs, within a band at each web that is a tenth
        of the shortest clear span wide.
        """
        context, bending = self.context, self.bending
        is_limited = context.beam.section.webs > 1 and context.code.detailing.limits_flange_spread
        if not (is_limited and is_spread_in_flange(context, bars, bending)):
            return True  # at a single web, the link is no wider than that
        moments = np.where(self.is_stretched, np.maximum(context.demands.factored[bending].moment, 0), -1.0)
        run = partial(within_flange, min(context.beam.clear_spans) / 10)
        rule = SectionRule(context=context, limit_state=STRENGTH, stretched_by=(STRENGTH,), run=run)
        return moments <= self._largest_passing(rule, bars, np.sort(moments[moments >= 0]).tolist())

    def side_spacings(self, bars: Bars) -> Array:
        """Return the widest spacing that side bars may have beside these bars, by cell, in mm.

        A cell is one short length of the grid along the beam. The limit is for crack control under its
        service moment, and is infinite where the face of these main bars is never in tension.
        """
        if bars not in self._side_spacings:
            context = self.context
            moments = np.maximum(context.demands.peaks[SERVICE][self.bending].moment, 1.0)
            widest = side_spacing_limit(context, bars, self.bending, moments, context.code)
            self._side_spacings[bars] = np.where(self.is_stretched, value_of(widest), np.inf)
        return self._side_spacings[bars]

    @np.errstate(all="ignore")  # a branch that is not taken may divide by zero
    def _find(self, bars: Bars, without_places: Bars) -> Mask:
        """Return the mask for bars at one spacing. Only the rules on spacing need be tried for each."""
        if without_places not in self._at_any_spacing:
            holds = self._meeting(bars, np.ones(len(self.is_stretched), dtype=bool), by_spacing=False)
            if not self.context.beam.stirrups and len(self._stations.own):
                for ratios in shear_ratios(self.context, Web(bars, self.bending, None), self._stations):
                    holds[self._stations.own[~passes(ratios)]] = False
            self._at_any_spacing[without_places] = holds
        return self._meeting(bars, self._at_any_spacing[without_places].copy(), by_spacing=True)

    def _meeting(self, bars: Bars, holds: Mask, by_spacing: bool) -> Mask:
        """Clear the cells of a mask in which bars break a rule: one on their spacing, or one of the rest."""
        for rule, moments in self._rules:
            is_cracking = rule.limit_state == SERVICE and rule.context is self.context
            limits_slab_spacing = rule.limit_state == STRENGTH and self.context.code.is_slab
            if (is_cracking or limits_slab_spacing) == by_spacing:
                ascending = np.sort(moments[holds & (moments >= 0)]).tolist()
                holds &= moments <= self._largest_passing(rule, bars, ascending)
        return holds

    @cached_property
    def _stations(self) -> Stations:
        """The shear stations where this face is in tension. With no stirrups, its bars set the strength."""
        stations = shear_stations_of(self.context)
        return stations.where(stations.hogs == BENDINGS.index(self.bending))

    def _largest_passing(self, rule: SectionRule, bars: Bars, moments: list[float]) -> float:
        """Return the largest of some ascending moments that passes, assuming that all smaller ones do too.

        It is infinity if all pass. If none does it is -0.5, which lets only a cell with no tension pass.
        """

        def used(moment: float) -> float:
            outcomes = rule.run(rule.context, bars, self.bending, moment, self.context.code)
            return max(map(utilisation, outcomes), default=0.0)

        def fails(moment: float) -> bool:
            return not passes(used(moment))

        if not moments:
            return np.inf
        worst = used(moments[-1])
        if passes(worst):
            return np.inf
        # Most rules are in proportion to the moment, so the limit is first looked for there.
        low, high = 0, len(moments) - 1
        guess = bisect_left(moments, moments[-1] / worst)
        for index in (guess - 1, guess):
            if low <= index < high:
                if fails(moments[index]):
                    high = index
                else:
                    low = index + 1
        count = bisect_left(moments, True, low, high, key=fails)
        return moments[count - 1] if count else -0.5
