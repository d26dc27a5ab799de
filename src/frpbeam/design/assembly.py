"""Complete the main bars of both faces with stirrups, hooks, laps and secondary bars, and price them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext, PendingCheck, failures
from frpbeam.checks.cover import layout_checks
from frpbeam.checks.shear import shear_checks
from frpbeam.checks.spacing import fit_checks
from frpbeam.design.anchoring import anchored
from frpbeam.design.bar_options import BarOptions
from frpbeam.design.face_layout import FacePair
from frpbeam.design.secondary import with_secondary_bars
from frpbeam.design.shared_marks import with_shared_marks
from frpbeam.design.stirrup_zones import allowed_spacings, spacing_by_cell, stirrup_zones
from frpbeam.design.tension_cut_offs import with_shear_met_at_cut_offs
from frpbeam.detailing.end_supports import are_ends_anchored, with_anchored_ends
from frpbeam.detailing.laps import with_face_lapped
from frpbeam.detailing.marks import marks_of, total_cost, total_weight
from frpbeam.detailing.placement import placed_bars
from frpbeam.model.bars import Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS

# A schedule is short enough with up to this many marks in all, or this many for each span.
_MOST_MARKS = 20
_MOST_MARKS_PER_SPAN = 5
_MARK_WEIGHTS = (1.0, 4.0, 8.0, 16.0)  # times the price of a mark, tried until there are few enough marks


class Candidate(NamedTuple):
    """A complete design that the search has found, and that has yet to pass a full check.

    `beam` is the member to be written to the file. The weight, in kg, and the cost count every lap.
    """

    pair: FacePair
    beam: Beam
    weight: float
    cost: float
    marks: int

    @property
    def has_too_many_marks(self) -> bool:
        """Whether this design's bar schedule has over 20 lines (marks), and also over 5 for each span.

        It is never so if the user has priced a mark: cost then decides.
        """
        task = self.pair.task
        most = max(_MOST_MARKS, _MOST_MARKS_PER_SPAN * len(task.beam.spans))
        return self.marks > most and task.supply.settings.mark_price is None

    @property
    def rank(self) -> tuple[bool, float]:
        """A key that sorts the best design first: those with a short enough bar schedule, then by cost."""
        return self.has_too_many_marks, self.cost


def assemble(pair: FacePair, unworkable: set[BarOptions]) -> Candidate | None:
    """Return the complete design that has these main bars; None if they cannot be made to work.

    `pair` is the main bars of the bottom and the top face. Stirrups, hooks, laps and secondary bars are
    added, and the whole is priced, but not yet checked in full. If one face is plainly to blame for a
    failure, its choice of bars is added to the set `unworkable`, in place.
    """
    candidates: list[Candidate] = []
    for mark_weight in _MARK_WEIGHTS:
        pair = FacePair(with_shared_marks(pair.bottom, mark_weight), with_shared_marks(pair.top, mark_weight))
        candidate = _completed(pair, unworkable)
        if candidate is None:
            break
        candidates.append(candidate)
        if not candidate.has_too_many_marks:
            break
        pair = candidate.pair  # some of its bars have run on for shear
        unworkable = set()  # these options do work, so a later failure is not held against them
    return min(candidates, key=lambda candidate: candidate.rank, default=None)


def _completed(pair: FacePair, unworkable: set[BarOptions]) -> Candidate | None:
    """Return the main bars with stirrups, anchorage, secondary bars and laps; None if any step fails."""
    with_stirrups = _with_stirrup_zones(pair, unworkable)
    if with_stirrups is None:
        return None
    pair, zones = with_stirrups
    context = with_anchored_ends(pair.task.context_with(pair.layers, zones))
    if not are_ends_anchored(context):
        bottom, top = anchored(pair.bottom), anchored(pair.top)
        if bottom and top and (bottom.layout, top.layout) != pair:
            return _completed(FacePair(bottom.layout, top.layout), unworkable)
        return None
    if _fails_as_a_whole(context, has_stirrups=bool(zones)):
        return None
    return _lapped_and_priced(pair, context, unworkable)


def _with_stirrup_zones(
    pair: FacePair, unworkable: set[BarOptions]
) -> tuple[FacePair, tuple[Stirrups, ...]] | None:
    """Return the main bars and the zones of stirrups that meet the rules on shear; None if none do.

    The two are chosen together, since a bar that stops in tension must run on or have closer stirrups.
    """
    task, stirrups = pair.task, pair.bottom.face.stirrups
    allowed = spacing = np.full(len(task.grid.dx), task.length)
    if stirrups:
        allowed = allowed_spacings(task, pair.layers, stirrups)
        if not allowed.all():
            return None
        spacing = spacing_by_cell(task, stirrup_zones(task, stirrups, allowed))
    bottom = with_shear_met_at_cut_offs(pair.bottom, spacing, allowed)
    top = with_shear_met_at_cut_offs(pair.top, spacing, allowed)
    if bottom is None:
        unworkable.add(pair.bottom.options)
        return None
    if top is None:
        unworkable.add(pair.top.options)
        return None
    extended = FacePair(bottom, top)
    if not stirrups:
        return extended, ()
    if extended != pair:
        allowed = np.minimum(allowed, allowed_spacings(task, extended.layers, stirrups))
        if not allowed.all():
            return None
    return extended, stirrup_zones(task, stirrups, allowed)


def _fails_as_a_whole(context: CheckContext, has_stirrups: bool) -> bool:
    """Say whether both faces together fail on their layout or fit, or on shear if there are no stirrups."""
    checks: list[PendingCheck] = []
    for bending in BENDINGS:
        checks.extend(layout_checks(context, bending))
    checks.extend(fit_checks(context))
    if not has_stirrups:
        checks.extend(shear_checks(context))
    return bool(failures(context, checks))


def _lapped_and_priced(
    pair: FacePair, context: CheckContext, unworkable: set[BarOptions]
) -> Candidate | None:
    """Return the candidate once it has its secondary bars and laps; None if a face cannot be lapped."""
    task = pair.task
    unlapped = with_secondary_bars(context, task.supply)
    context = context.with_bars(unlapped)
    for layout in pair:
        lapped = with_face_lapped(context, layout.face.bending, anyhow=not task.needs_room_for_laps)
        if lapped is None:
            unworkable.add(layout.options)
            return None
        context = lapped
    beam = context.whole
    bendings = [bending for bending in BENDINGS if task.demands.bends(bending)]
    marks = marks_of(placed_bars(beam, bendings))
    if not task.supply.settings.curtail:  # the file then shows no laps, and the schedule adds them
        beam = replace(beam, layers=unlapped.layers)
    return Candidate(pair, beam, total_weight(marks), total_cost(marks, task.supply.prices), len(marks))
