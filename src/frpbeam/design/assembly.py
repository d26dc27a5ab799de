"""From the bars of the two faces to a whole cage: stirrups, ends, laps and secondary bars."""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import failures
from frpbeam.checks.cover import layout_checks
from frpbeam.checks.shear import shear_checks
from frpbeam.checks.spacing import fit_checks
from frpbeam.design.anchoring import anchored
from frpbeam.design.bar_ends import Group
from frpbeam.design.bar_options import Ladder
from frpbeam.design.curtailment import Plan
from frpbeam.design.secondary import with_secondary_bars
from frpbeam.design.stiffening import Pair
from frpbeam.design.stirrup_zones import allowed_spacings, spacing_by_cell, zones_within
from frpbeam.design.tension_cut_offs import CutOffs
from frpbeam.detailing.end_supports import edges_hold, ended
from frpbeam.detailing.laps import with_face_lapped
from frpbeam.detailing.marks import marks_of, total_cost, total_weight
from frpbeam.detailing.placement import placed_bars
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS

_MOST_MARKS, _MARKS_A_SPAN = 20, 5
_MARK_WEIGHTS = (1.0, 4.0, 8.0, 16.0)  # times the price of a mark, until there are few enough


class Candidate(NamedTuple):
    """`beam` is to be written to the file. The weight, in kg, and the cost count every lap."""

    plans: Pair
    beam: Beam
    weight: float
    cost: float
    marks: int

    @property
    def is_fussy(self) -> bool:
        """It has too many marks. The user's own price for a mark is left to decide that."""
        job = self.plans[0].face.job
        most = max(_MOST_MARKS, _MARKS_A_SPAN * len(job.beam.spans))
        return self.marks > most and job.stock.settings.mark_price is None

    @property
    def rank(self) -> tuple[bool, float]:
        return self.is_fussy, self.cost


def assemble(plans: Pair, unworkable: set[Ladder]) -> Candidate | None:
    """None if these bars cannot be made to work. A face that is plainly to blame joins the `unworkable`."""
    found: list[Candidate] = []
    for weight in _MARK_WEIGHTS:
        shared = _with_shared_marks(plans[0], weight), _with_shared_marks(plans[1], weight)
        if cage := _assembled(shared, set() if found else unworkable):
            found.append(cage)
        if not (cage and cage.is_fussy):
            break
        plans = cage.plans  # some have run on for shear
    return min(found, key=lambda cage: cage.rank, default=None)


def _assembled(plans: Pair, unworkable: set[Ladder]) -> Candidate | None:
    job, family = plans[0].face.job, plans[0].face.stirrups
    allowed = spacing = np.full(len(job.grid.dx), job.length)
    if family:
        allowed = allowed_spacings(job, plans[0].layers + plans[1].layers, family)
        if not allowed.all():
            return None
        spacing = spacing_by_cell(job, zones_within(job, family, allowed))
    bottom, top = (CutOffs(plan, spacing, allowed).met() for plan in plans)
    if bottom is None or top is None:
        unworkable.add(plans[bottom is not None].ladder)
        return None
    layers = bottom.layers + top.layers
    if family and (bottom, top) != plans:
        allowed = np.minimum(allowed, allowed_spacings(job, layers, family))
        if not allowed.all():
            return None
    case = job.sketch(layers, zones_within(job, family, allowed) if family else ())
    case = ended(case)
    if not edges_hold(case):
        held = [anchored(plan) for plan in (bottom, top)]
        if held[0] and held[1] and (held[0].plan, held[1].plan) != (bottom, top):
            return _assembled((held[0].plan, held[1].plan), unworkable)
        return None
    own = (trial for bending in BENDINGS for trial in layout_checks(case, bending))
    trials = chain(own, fit_checks(case), () if family else shear_checks(case))
    if failures(case, trials):
        return None
    beam = with_secondary_bars(case, job.stock)
    case = case.with_bars(beam)
    for plan in plans:
        if (cut := with_face_lapped(case, plan.face.bending, anyhow=not job.laps)) is None:
            unworkable.add(plan.ladder)
            return None
        case = cut
    lapped = case.whole
    marks = marks_of(placed_bars(lapped, [bending for bending in BENDINGS if job.demands.bends(bending)]))
    written = lapped if job.stock.settings.curtail else replace(lapped, layers=beam.layers)
    return Candidate(
        (bottom, top), written, total_weight(marks), total_cost(marks, job.stock.prices), len(marks)
    )


def _with_shared_marks(plan: Plan, weight: float) -> Plan:
    """Lengthen bars to the next longer mark, where that costs less than `weight` marks of their own."""
    job, settler, step = plan.face.job, plan.face.settler, plan.face.job.stock.steps.length

    def length_of(group: Group) -> int:
        return round(group.end - group.start)

    def is_inside(group: Group) -> bool:
        return group.start > 0 and group.end < job.length

    regions = list(plan.groups)
    lengths = sorted({length_of(group) for groups in regions for group in groups if is_inside(group)})
    for short, long in zip(lengths, lengths[1:]):
        own = [
            (r, n)
            for r, groups in enumerate(regions)
            for n, g in enumerate(groups)
            if is_inside(g) and length_of(g) == short
        ]
        trial = list(regions)
        for r, n in own:
            steps, group = round((long - short) / step), trial[r][n]
            # An odd step goes towards the middle of the beam, which keeps mirrored bars mirrored.
            left = (steps + (group.start + group.end > job.length)) // 2
            if steps % 2 and abs(group.start + group.end - job.length) < step:
                break
            trial[r] = settler.moved(
                settler.moved(trial[r], n, 1.0, left * step), n, -1.0, (steps - left) * step
            )
        else:
            longer = plan._replace(groups=tuple(trial))
            allowance = (weight - 1) * job.stock.prices.mark
            is_cheaper = longer.cost < plan._replace(groups=tuple(regions)).cost + allowance
            if is_cheaper and all(settler.settle(plan.ladder.through, trial[r]) == trial[r] for r, _ in own):
                regions = trial
    return plan._replace(groups=tuple(regions))
