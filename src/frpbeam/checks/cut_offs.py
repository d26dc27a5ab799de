"""Where bars may be cut off: KDS 14 20 52, 4.4.1 and 4.4.3, which every code here is held to."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.actions.causes import shear_cause
from frpbeam.actions.combinations import STRENGTH
from frpbeam.checks.bar_ends import (
    HAIR,
    BarEnd,
    bar_ends,
    bars_going_on,
    face_area,
    is_at_beam_end,
    length_to_moment,
    reaches_going_on,
)
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.cut_off_shares import (
    CLOSE_STIRRUPS_LENGTH,
    LEAST_SHARE_PAST_INFLECTION,
    MOST_SHARE_CUT_IN_TENSION,
)
from frpbeam.checks.end_supports import support_reached
from frpbeam.checks.laps import joined_pieces
from frpbeam.checks.shear import Web, shear_outcomes
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.model.conventions import HOGGING

_LEAST_DEVELOPMENT = 20  # diameters; no code here develops a bar in less
# From KDS 14 20 52, 4.4.1(6).
_THICKEST_DOUBLED = 32.5  # mm; the thickest bar whose cut-off is excused by twice the area going on
_SPARE_SHEAR_STRESS = 0.42  # MPa over bw d, that the stirrups at a cut-off must have to spare
_STRENGTH_FACTOR = 0.75  # φ for shear, on that stress


class _ShearAtPlace(NamedTuple):
    """A factored shear, with its sign, its cell, and the share of the way along that cell."""

    shear: float
    sign: float
    cell: int
    t: float


class _LargestShears(dict[float, _ShearAtPlace]):
    """A cache of `_largest_shear`, by place."""


def cut_off_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of extension and of shear at each place where bars of one face are cut off.

    KDS 14 20 52, 4.4.1(2), exempts the bars that end at a simple support or at the end of the beam. `bending`
    picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0, only that
    span is checked.
    """
    for end in bar_ends(context, bending, span):
        if is_cut_off(context, end):
            yield extension_check(context, end)
            yield from tension_cut_checks(context, end)


def is_cut_off(context: CheckContext, end: BarEnd) -> bool:
    """Say whether a bar end is a cut-off: short of the end of the beam, and not anchored in a simple support.

    Only the first and the last support can excuse it, and only if the moment there is negligible.
    """
    if is_at_beam_end(context, end):
        return False
    support = support_reached(context, end)
    if not (support and support.shear):
        return True
    return context.factored_moment(end.bending, support.at) > context.demands.negligible


def extension_check(context: CheckContext, end: BarEnd) -> PendingCheck:
    """Return the check that cut-off bars run far enough past the place where they are last needed.

    That is the larger of d and 12 diameters: KDS 14 20 52, 4.4.1(2). For top bars, 4.4.3(3) may ask for more.
    """
    cause = partial(context.moment_cause, STRENGTH, end.bending, end.at)
    return PendingCheck(end.at, end.bending, partial(_extension, context, end), cause)


def tension_cut_checks(context: CheckContext, end: BarEnd) -> Iterator[PendingCheck]:
    """Yield the check of the shear where bars are cut off in tension: KDS 14 20 52, 4.4.1(6).

    Nothing is yielded unless the bars stop in tension.
    """
    share = share_cut_in_tension(context, end)
    if not share:
        return
    shear, sign, cell, t = _largest_shear(context, end.at)
    cause = partial(shear_cause, context.demands, sign, end.bending, cell, t, shear)
    yield PendingCheck(end.at, end.bending, partial(_cut_off, context, end, max(shear, 0.0), share), cause)


def _largest_shear(context: CheckContext, x: float) -> _ShearAtPlace:
    """Return the largest factored shear of either sign, on either side of a place."""
    known = context.load_cache(_LargestShears)
    if x not in known:
        cells, shares = context.demands.grid.locate(np.array([x - 1e-7, x + 1e-7]))
        candidates = []
        for sign in (1.0, -1.0):
            shears = context.demands.shear(sign, cells, shares)
            for shear, cell, t in zip(shears.tolist(), cells.tolist(), shares.tolist()):
                candidates.append(_ShearAtPlace(shear, sign, cell, t))
        known[x] = max(candidates)
    return known[x]


def share_cut_in_tension(context: CheckContext, end: BarEnd) -> float:
    """Return the share of the face's bar area that is cut off in tension at an end's place, from 0 to 1.

    It is 0 at the end of the beam, within a support, and where no bars go on. By our own rule, bars that lie
    a quarter of the height further into the web are left out, as they cannot take the force of those that
    stop near the face.

    It is also 0 where the factored moment does not put that face in tension.
    """
    if is_at_beam_end(context, end):
        return 0.0
    if context.factored_moment(end.bending, end.at) <= context.demands.negligible:
        return 0.0
    is_in_support = not any(start <= end.at <= stop for start, stop in context.beam.clear_extents)
    if is_in_support or not face_area(context, bars_going_on(context, end), end.bending):
        return 0.0
    area_going_on = _area_near(context, end, bars_going_on(context, end))
    area_before = _area_near(context, end, context.layers_beside(end.at, end.inward))
    return max(round(1 - area_going_on / area_before, 12), 0.0)


def _area_near(context: CheckContext, end: BarEnd, layers: Bars) -> float:
    """Return the area of the layers that lie under a quarter of the height further in than an end's bars."""
    section = context.beam.section
    innermost = section.depth_of(end.layer, end.bending) - section.height / 4
    return sum(
        layer.area
        for layer in context.of_face(layers, end.bending)
        if layer.ring or section.depth_of(layer, end.bending) > innermost
    )


def _cut_off(context: CheckContext, end: BarEnd, shear: float, share: float, code: Code) -> Iterator[Outcome]:
    """Yield the check of the shear at a cut-off in tension, and any limit on the share that is cut off.

    KDS 14 20 52, 4.4.1(6), has three conditions, and the shear is held to the most that any of them allows.
    """
    going_on = bars_going_on(context, end)
    moment = context.factored_moment(end.bending, end.at)
    s = code.shear_section(context.section(code, going_on, end.bending))
    unrecorded = context.section(context.code, going_on, end.bending)
    d = float(context.code.shear_section(unrecorded).d)
    at_end = context.beam.stirrups_at(end.at)
    along_cut_bar = [at_end, context.beam.stirrups_at(end.at + end.inward * (CLOSE_STIRRUPS_LENGTH * d))]

    def shear_check(stirrups: Stirrups | None, code: Code) -> Outcome:
        return next(
            shear_outcomes(context, Web(going_on, end.bending, stirrups), shear, moment, np.inf, code)
        )

    def strength_with(stirrups: Stirrups | None) -> float:
        return float(shear_check(stirrups, context.code).capacity)

    # The shear is at most two thirds of the strength.
    _, Vu, Vr, *_ = shear_check(at_end, code)
    limits: list[Value] = [2 * Vr / 3]

    # Or twice the area that is needed goes on, and the shear is at most three quarters of the strength.
    if context.code.required_share(unrecorded, moment) <= 0.5 and end.layer.diameter <= _THICKEST_DOUBLED:
        limits.append(let("V_dbl", 0.75 * Vr, "force", "Shear allowed with twice the area that is needed"))

    # Or there are stirrups to spare, closely spaced, over 0.75 d along the cut bar.
    by_stirrups = float(Vr) - strength_with(None)
    spare = _STRENGTH_FACTOR * _SPARE_SHEAR_STRESS * s.bw * s.d
    is_close = all(stirrups and stirrups.spacing <= d / (8 * share) for stirrups in along_cut_bar)
    if is_close and by_stirrups >= float(spare):
        least = min(map(strength_with, along_cut_bar))
        lighter = code.name("V_r,l", least, "force", "Least shear strength within 0.75 d along the cut bar")
        limits.append(let("V_spare", lighter - spare, "force", "Shear allowed with stirrups to spare"))

    allowed = let("V_cut", maximum(*limits), "force", "Shear allowed where a bar stops in tension")
    yield Outcome("cut-off", Vu, allowed, "force")
    if code.detailing.limits_share_cut_off:
        cut = code.name("beta_b", share, "ratio", "Share of the bars that stops here")
        most = code.name("beta_b,max", MOST_SHARE_CUT_IN_TENSION, "ratio", "Most that may")
        yield Outcome("cut-off-share", cut, most, "ratio")


def _needed_past_inflection(context: CheckContext, end: BarEnd) -> float:
    """Return how far top bars must run past the point of inflection: KDS 14 20 52, 4.4.3(3).

    It is a sixteenth of the clear span if under a third of the support's top bars go on, and otherwise zero.
    """
    if end.bending != HOGGING:
        return 0.0
    beam, grid = context.beam, context.demands.grid
    span = int(grid.span[grid.locate(end.at + end.inward * 1e-4)[0]])
    if beam.is_overhang(span):
        return 0.0
    support = beam.nodes[span + (end.inward > 0)] - end.inward * 1e-4
    # Bars that are lapped have not stopped, so the last piece of their run is bound in their place.
    run = [piece.counted for piece in joined_pieces(context, end.piece, HOGGING)]
    if not any(layer.start <= support <= layer.end for layer in run):
        return 0.0
    third = LEAST_SHARE_PAST_INFLECTION * face_area(context, beam.layers_at(support), HOGGING)
    to_support = abs(support - end.at)
    area_going_on = sum(layer.area for layer, reach in reaches_going_on(context, end) if reach >= to_support)
    if area_going_on >= third * (1 - 1e-9):
        return 0.0
    return beam.clear_spans[span] / 16


def _developed_reach(layer: Layer, reach: float) -> float:
    """Return how much of a bar's reach it can work over: all but the least development length at its end."""
    least = _LEAST_DEVELOPMENT * layer.diameter
    if layer.end - layer.start < 2 * least:
        return 0.0
    return max(reach - least, 0.0)


def _length_not_needed(context: CheckContext, end: BarEnd) -> float | None:
    """Return how far back from an end the bars that go on could do alone; None if they could all along.

    Bars that go on help only as far back as they are developed.
    """
    going_on = bars_going_on(context, end)
    own_length = end.layer.end - end.layer.start
    reaches = [
        (layer, reach if reach >= own_length else _developed_reach(layer, reach))
        for layer, reach in reaches_going_on(context, end)
    ]
    shorter_reaches = {reach for _, reach in reaches if reach < own_length}
    passed = 0.0
    for reach in [*sorted(shorter_reaches), math.inf]:
        ended = [layer for layer, its_reach in reaches if its_reach < min(reach, own_length)]
        helping = tuple([layer for layer in going_on if layer not in ended])
        strength = context.demands.negligible
        if face_area(context, helping, end.bending):
            strength = float(context.code.resistance(context.section(context.code, helping, end.bending)))
        spare = length_to_moment(context, end, strength)
        if spare is not None and spare <= reach:
            return max(spare, passed)
        passed = reach
    return None


def _extension(context: CheckContext, end: BarEnd, code: Code) -> list[Outcome]:
    """Return the check of how far bars run past the place where they are last needed.

    KDS 14 20 52, 4.4.1(2). Where 4.4.3(3) applies, that place is the point of inflection.
    """
    layer, bending = end.layer, end.bending
    s = context.section(code, context.layers_beside(end.at, end.inward), bending)
    sixteenth = _needed_past_inflection(context, end)
    if sixteenth:
        spare = length_to_moment(context, end, context.demands.negligible)
    else:
        spare = _length_not_needed(context, end)
    if spare is None:
        spare = end.piece.end - end.piece.start
    elif spare < HAIR:  # only rounding is left of it
        spare = 0.0
    needed = maximum(code.shear_section(s).d, 12 * code.name("d_b", layer.diameter, "length", "Bar diameter"))
    if sixteenth:
        needed = maximum(needed, code.name("l_n", 16 * sixteenth, "length", "Clear span") / 16)
    length = code.name("l_x", spare, "length", "Length past the place where the bar is last needed")
    return [Outcome("bar-extension", let("l_x,min", needed, "length", "Least extension"), length, "length")]
