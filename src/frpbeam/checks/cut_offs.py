"""Where bars may stop: KDS 14 20 52, 4.4.1 to 4.4.3, which every code here is held to."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from frpbeam.actions.causes import shear_cause
from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands
from frpbeam.checks.bar_ends import (
    BarEnd,
    bar_ends,
    bars_going_on,
    face_area,
    is_at_beam_end,
    reaches_going_on,
    spare_length,
)
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.end_supports import INTO_SUPPORT, end_support, support_reached
from frpbeam.checks.laps import joined_pieces, places_of_largest_moment, without_stubs
from frpbeam.checks.shear import Web, shear_outcomes
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.reinforcement.bar import LEFT, RIGHT

_THICKEST_DOUBLED = 32.5  # the bar up to which twice the area excuses a cut-off


def cut_off_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the trials of each end within the beam, but for those past a simple support: 4.4.1(2)."""
    for end in bar_ends(context, bending, span):
        if is_cut_off(context, end):
            yield extension_check(context, end)
            yield from tension_cut_checks(context, end)


def is_cut_off(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars stop short of the end of the beam, and of any simple support there."""
    if is_at_beam_end(context, end):
        return False
    support = support_reached(context, end)
    if not (support and support.shear):
        return True
    return context.factored_moment(end.bending, support.at) > context.demands.negligible


def extension_check(context: CheckContext, end: BarEnd) -> PendingCheck:
    cause = partial(context.moment_cause, STRENGTH, end.bending, end.at)
    return PendingCheck(end.at, end.bending, partial(_extension, context, end), cause)


def tension_cut_checks(context: CheckContext, end: BarEnd) -> Iterator[PendingCheck]:
    """None unless the bar stops in tension."""
    if not (share := share_cut_in_tension(context, end)):
        return
    shear, sign, cell, t = _largest_shear(context.demands, end.at)
    cause = partial(shear_cause, context.demands, sign, end.bending, cell, t, shear)
    yield PendingCheck(end.at, end.bending, partial(_cut_off, context, end, max(shear, 0.0), share), cause)


def _largest_shear(demands: Demands, x: float) -> tuple[float, float, int, float]:
    """On either side of a place: its size, its sign, the cell, and how far along that."""
    if (key := ("largest shear", x)) not in demands.memo:
        cells, places = demands.grid.locate(np.array([x - 1e-7, x + 1e-7]))
        demands.memo[key] = max(
            (shear, sign, cell, t)
            for sign in (1.0, -1.0)
            for shear, cell, t in zip(
                demands.shear(sign, cells, places).tolist(), cells.tolist(), places.tolist()
            )
        )
    return demands.memo[key]


def share_cut_in_tension(context: CheckContext, end: BarEnd) -> float:
    """Return the share of the face's area that stops in tension at this end's place.

    Bars that lie far up the web cannot take the force of those that stop near the face, so they are left out.
    """
    if (
        is_at_beam_end(context, end)
        or context.factored_moment(end.bending, end.at) <= context.demands.negligible
    ):
        return 0.0
    is_in_support = not any(start <= end.at <= stop for start, stop in context.beam.clear_extents)
    if is_in_support or not face_area(context, bars_going_on(context, end), end.bending):
        return 0.0
    section = context.beam.section
    innermost = section.depth_of(end.layer, end.bending) - section.height / 4

    def area_near(layers: Bars) -> float:
        near = (
            x
            for x in context.of_face(layers, end.bending)
            if x.ring or section.depth_of(x, end.bending) > innermost
        )
        return sum(layer.area for layer in near)

    going_on = area_near(bars_going_on(context, end))
    return max(round(1 - going_on / area_near(context.layers_beside(end.at, end.inward)), 12), 0.0)


def _cut_off(context: CheckContext, end: BarEnd, shear: float, share: float, code: Code) -> Iterator[Outcome]:
    """4.4.1(6): the shear is held to the most that any of its three conditions allows."""
    going_on, moment = bars_going_on(context, end), context.factored_moment(end.bending, end.at)
    s, plain = (context.section(each, going_on, end.bending) for each in (code, context.code))
    s, d = code.shear_section(s), context.code.shear_section(plain).d
    along = [context.beam.stirrups_at(end.at + end.inward * x) for x in (0, 0.75 * d)]
    web = Web(going_on, end.bending, along[0])

    def strength(web: Web, code: Code) -> Outcome:
        return next(shear_outcomes(context, web, shear, moment, np.inf, code))

    _, Vu, Vr, *_ = strength(web, code)
    limits: list[Value] = [2 * Vr / 3]
    if context.code.required_share(plain, moment) <= 0.5 and end.layer.diameter <= _THICKEST_DOUBLED:
        limits.append(let("V_dbl", 0.75 * Vr, "force", "Shear allowed with twice the area that is needed"))
    by_stirrups = float(Vr) - float(strength(web._replace(stirrups=None), context.code).capacity)
    spare = 0.75 * 0.42 * s.bw * s.d
    is_close = all(v and v.spacing <= d / (8 * share) for v in along)
    if is_close and by_stirrups >= float(spare):
        least = min(float(strength(web._replace(stirrups=v), context.code).capacity) for v in along)
        lighter = code.name("V_r,l", least, "force", "Least shear strength within 0.75 d along the cut bar")
        limits.append(let("V_spare", lighter - spare, "force", "Shear allowed with stirrups to spare"))
    allowed = let("V_cut", maximum(*limits), "force", "Shear allowed where a bar stops in tension")
    yield Outcome("cut-off", Vu, allowed, "force")
    if code.detailing.limits_share_cut_off:
        cut = code.name("beta_b", share, "ratio", "Share of the bars that stops here")
        yield Outcome("cut-off-share", cut, code.name("beta_b,max", 0.5, "ratio", "Most that may"), "ratio")


def _needed_past_inflection(context: CheckContext, end: BarEnd) -> float:
    """Return a sixteenth of the clear span if under a third of a support's top bars go on: 4.4.3(3)."""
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
    third = face_area(context, beam.layers_at(support), HOGGING) / 3
    from_support = (x for x, reach in reaches_going_on(context, end) if reach >= abs(support - end.at))
    if sum(layer.area for layer in from_support) >= third * (1 - 1e-9):
        return 0.0
    return beam.clear_spans[span] / 16


def _length_not_needed(context: CheckContext, end: BarEnd) -> float | None:
    """Return how far back from an end the bars that go on could do alone; None if they could all along.

    Bars that go on help only as far back as they reach.
    """
    going_on, reaches = bars_going_on(context, end), reaches_going_on(context, end)
    own_length, passed = end.layer.end - end.layer.start, 0.0
    for reach in sorted({reach for _, reach in reaches if reach < own_length} | {math.inf}):
        ended = [layer for layer, own in reaches if own < min(reach, own_length)]
        helping = tuple([layer for layer in going_on if layer not in ended])
        strength = context.demands.negligible
        if face_area(context, helping, end.bending):
            strength = context.code.resistance(context.section(context.code, helping, end.bending))
        spare = spare_length(context, end, strength)
        if spare is not None and spare <= reach:
            return max(spare, passed)
        passed = reach
    return None


def _extension(context: CheckContext, end: BarEnd, code: Code) -> list[Outcome]:
    """4.4.1(2): a bar runs on past the last place where the bars that continue could not do without it."""
    layer, bending = end.layer, end.bending
    s = context.section(code, context.layers_beside(end.at, end.inward), bending)
    sixteenth = _needed_past_inflection(context, end)
    spare = (
        spare_length(context, end, context.demands.negligible)
        if sixteenth
        else _length_not_needed(context, end)
    )
    if spare is None:
        spare = end.piece.end - end.piece.start
    needed = maximum(code.shear_section(s).d, 12 * code.name("d_b", layer.diameter, "length", "Bar diameter"))
    if sixteenth:
        needed = maximum(needed, code.name("l_n", 16 * sixteenth, "length", "Clear span") / 16)
    length = code.name("l_x", spare, "length", "Length past the place where the bar is last needed")
    return [Outcome("bar-extension", let("l_x,min", needed, "length", "Least extension"), length, "length")]


def support_bar_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the trials of 4.4.2(1), in each span that sags, if any bottom bar stops or is lapped."""
    beam = context.beam
    if all((layer.start, layer.end) == (0, beam.length) for layer in context.of_face(beam.layers, SAGGING)):
        return
    moment = context.demands.factored[SAGGING].moment
    for number in range(len(beam.spans)) if span is None else [span]:
        cells = context.grid.cells_of(number)
        if beam.is_overhang(number) or moment[cells].max() <= context.demands.negligible:
            continue
        most = max(
            _area_at(context, float(peak)) for peak in places_of_largest_moment(context, SAGGING, number)
        )
        for node, outward in ((number, -1), (number + 1, 1)):
            area = _area_into_support(context, node, beam.clear_extents[number][outward > 0], outward)
            divisor = 3 if _is_simple_support(context, node) else 4
            yield PendingCheck(beam.nodes[node], SAGGING, partial(_support_bars, most, area, divisor))


def _area_at(context: CheckContext, x: float) -> float:
    return min(face_area(context, context.layers_beside(x, side), SAGGING) for side in (-1, 1))


def _area_into_support(context: CheckContext, node: int, face: float, outward: int) -> float:
    """Return the area of the bottom bars that run from a span far enough into a support.

    A support with no width is reached at its centre. Past an end of the beam, it is a matter of embedment.
    """
    beam = context.beam
    into = (
        context.code.length(*INTO_SUPPORT) if beam.bearings[node].width and not context.code.is_slab else 0.0
    )
    inside = min(max(face + outward * into, 0), beam.length)
    start, end = sorted((face - outward * 1e-3, inside))
    entering = [
        piece
        for piece in (context.cage.pieces if beam.section.is_circle else context.pieces(SAGGING))
        if piece.layer.start <= start + 1e-6
        and end - 1e-6 <= piece.layer.end
        and not piece.layer.material.is_steel
    ]
    by_run: dict[tuple[int, float], float] = {}
    for piece in without_stubs(context, entering, SAGGING, span=node - (outward > 0)):
        key = piece.run, piece.layer.depth if piece.layer.ring else 0.0
        by_run[key] = max(piece.layer.area, by_run.get(key, 0.0))
    return sum(by_run.values())


def _is_simple_support(context: CheckContext, node: int) -> bool:
    """Say whether a support is the last of the beam and takes no real moment, or is one of only two pins."""
    beam = context.beam
    if sum(bearing.holds for bearing in beam.bearings) == 2 and not beam.bearings[node].clamps:
        return True
    ends = (end_support(context, edge, SAGGING) for edge in (LEFT, RIGHT))
    is_end_pin = node in (0, len(beam.spans)) and not beam.bearings[node].clamps
    return is_end_pin or any(each and each.at == beam.nodes[node] and each.shear for each in ends)


def _support_bars(most: float, area: float, divisor: int, code: Code) -> list[Outcome]:
    in_span = code.name("A_f,span", most, "area", "Bottom bars at the largest moment")
    needed = let("A_sup,min", in_span / divisor, "area", "Least that runs into the support")
    return [Outcome("support-bars", needed, code.name("A_sup", area, "area", "Bottom bars that do"), "area")]
