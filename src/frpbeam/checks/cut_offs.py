"""Where bars may stop: KDS 14 20 52, 4.4.1 to 4.4.3, which every code here is held to."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from frpbeam.actions.causes import shear_cause
from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.demands import Demands
from frpbeam.checks.anchorage import BarEnd, bar_ends, bars_going_on, taken_over
from frpbeam.checks.context import Case, Trial
from frpbeam.checks.shear import Web, shear_outcomes
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum
from frpbeam.model.bars import Layer
from frpbeam.model.conventions import HOGGING, SAGGING, SIGN
from frpbeam.model.result import Array

INTO_SUPPORT = (150.0, 6.0)  # mm, and inches
_THICKEST_DOUBLED = 32.5  # the bar up to which twice the area excuses a cut-off


def _area(case: Case, layers: tuple[Layer, ...], bending: str) -> float:
    return sum(layer.area for layer in case.of_face(layers, bending))


def cut_off_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    """At each end of a bar within the beam."""
    for end in bar_ends(case, bending, span):
        if end.at != case.beam.nodes[end.edge]:
            yield extension_trial(case, end)
            yield from tension_cut_trials(case, end)


def extension_trial(case: Case, end: BarEnd) -> Trial:
    cause = partial(case.moment_cause, STRENGTH, end.bending, end.at)
    return Trial(end.at, end.bending, partial(_extension, case, end), cause)


def tension_cut_trials(case: Case, end: BarEnd) -> Iterator[Trial]:
    """None unless the bar stops in tension."""
    if not (share := share_cut_in_tension(case, end)):
        return
    shear, sign, cell, t = _largest_shear(case.demands, end.at)
    cause = partial(shear_cause, case.demands, sign, end.bending, cell, t, shear)
    yield Trial(end.at, end.bending, partial(_cut_off, case, end, max(shear, 0.0), share), cause)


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


def share_cut_in_tension(case: Case, end: BarEnd) -> float:
    """Of the face's bars, at this place. Bars that others take over in a lap are not cut off."""
    if (
        end.at == case.beam.nodes[end.edge]
        or case.factored_moment(end.bending, end.at) <= case.demands.negligible
    ):
        return 0.0
    going_on = bars_going_on(case, end)
    is_in_support = not any(start <= end.at <= stop for start, stop in case.beam.clear_extents)
    if not _area(case, going_on, end.bending) or is_in_support:
        return 0.0
    before = _area(case, case.layers_beside(end.at, end.inward), end.bending) - taken_over(case, end)
    return max(round(1 - _area(case, going_on, end.bending) / before, 12), 0.0)


def _cut_off(case: Case, end: BarEnd, shear: float, share: float, code: Code) -> Iterator[Outcome]:
    """4.4.1(6): the shear is held to the most that any of its three conditions allows."""
    going_on, moment = bars_going_on(case, end), case.factored_moment(end.bending, end.at)
    s, plain = (case.section(each, going_on, end.bending) for each in (code, case.code))
    s, d = code.shear_section(s), case.code.shear_section(plain).d
    along = [case.beam.stirrups_at(end.at + end.inward * x) for x in (0, 0.75 * d)]
    web = Web(going_on, end.bending, along[0])

    def strength(web: Web, code: Code) -> Outcome:
        return next(shear_outcomes(case, web, shear, moment, np.inf, code))

    _, Vu, Vr, *_ = strength(web, code)
    limits: list[Value] = [2 * Vr / 3]
    if case.code.required_share(plain, moment) <= 0.5 and end.layer.diameter <= _THICKEST_DOUBLED:
        limits.append(let("V_dbl", 0.75 * Vr, "force", "Shear allowed with twice the area that is needed"))
    by_stirrups = float(Vr) - float(strength(web._replace(stirrups=None), case.code).capacity)
    spare = 0.75 * 0.42 * s.bw * s.d
    is_close = all(v and v.spacing <= d / (8 * share) for v in along)
    if is_close and by_stirrups >= float(spare):
        least = min(float(strength(web._replace(stirrups=v), case.code).capacity) for v in along)
        lighter = code.name("V_r,l", least, "force", "Least shear strength within 0.75 d along the cut bar")
        limits.append(let("V_spare", lighter - spare, "force", "Shear allowed with stirrups to spare"))
    allowed = let("V_cut", maximum(*limits), "force", "Shear allowed where a bar stops in tension")
    yield Outcome("cut-off", Vu, allowed, "force")
    if code.detailing.limits_share_cut_off:
        cut = code.name("beta_b", share, "ratio", "Share of the bars that stops here")
        yield Outcome("cut-off-share", cut, code.name("beta_b,max", 0.5, "ratio", "Most that may"), "ratio")


def _needed_past_inflection(case: Case, end: BarEnd) -> float:
    """4.4.3(3): if under a third of a support's top bars go on, a sixteenth of the clear span; else zero."""
    if end.bending != HOGGING:
        return 0.0
    beam, grid = case.beam, case.demands.grid
    span = int(grid.span[grid.locate(end.at + end.inward * 1e-4)[0]])
    if beam.is_overhang(span):
        return 0.0
    support = beam.nodes[span + (end.inward > 0)]
    at_support = case.layers_beside(support, -end.inward)
    is_needed = _area(case, bars_going_on(case, end), HOGGING) < _area(case, at_support, HOGGING) / 3 * (
        1 - 1e-9
    )
    # A bar that is lapped has not stopped, and the one that takes over from it is bound in its place.
    top = beam.section.tension_layers(at_support, HOGGING)
    is_bound = any(bar == end.layer or bar.laps_with(end.layer) for bar in top)
    if not (is_needed and is_bound) or _is_wholly_lapped(case, end):
        return 0.0
    return beam.clear_spans[span] / 16


def _is_wholly_lapped(case: Case, end: BarEnd) -> bool:
    """With all the other bars that stop at the same place."""
    here, going_on = case.layers_beside(end.at, end.inward), bars_going_on(case, end)
    stopping = _area(case, here, end.bending) - _area(case, going_on, end.bending)
    return taken_over(case, end) >= stopping * (1 - 1e-9)


def _moments_at_nodes(case: Case, bending: str) -> Array:
    """The factored envelope; its larger side, where it jumps."""
    demands = case.demands
    if (key := ("moments at nodes", bending)) not in demands.memo:
        cells = np.arange(len(demands.grid.dx))[:, None]
        start, end = demands.moment(SIGN[bending], cells, np.array([0.0, 1.0])).T
        demands.memo[key] = np.maximum(np.r_[start, -np.inf], np.r_[-np.inf, end])
    return demands.memo[key]


def _extension(case: Case, end: BarEnd, code: Code) -> list[Outcome]:
    """4.4.1(2): a bar runs on past the last place where the bars that continue could not do without it."""
    layer, bending, grid = end.layer, end.bending, case.demands.grid
    s = case.section(code, case.layers_beside(end.at, end.inward), bending)
    going_on, sixteenth = bars_going_on(case, end), _needed_past_inflection(case, end)
    strength = case.demands.negligible
    if _area(case, going_on, bending) and not sixteenth:
        strength = case.code.resistance(case.section(case.code, going_on, bending))
    along = slice(grid.x.searchsorted(layer.start), grid.x.searchsorted(layer.end, "right"))
    distance = np.abs(grid.x[along] - end.at)[:: int(end.inward)]
    excess = _moments_at_nodes(case, bending)[along][:: int(end.inward)] - strength
    first = int((excess > 0).argmax())
    spare = 0.0 if excess[0] > 0 else distance[-1]
    if first:
        spare = np.interp(0, excess[first - 1 : first + 1], distance[first - 1 : first + 1])
    needed = maximum(code.shear_section(s).d, 12 * code.name("d_b", layer.diameter, "length", "Bar diameter"))
    if sixteenth:
        needed = maximum(needed, code.name("l_n", 16 * sixteenth, "length", "Clear span") / 16)
    spare = code.name("l_x", spare, "length", "Length past the place where the bar is last needed")
    return [Outcome("bar-extension", let("l_x,min", needed, "length", "Least extension"), spare, "length")]


def support_bar_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    """4.4.2(1), in each span that sags and has a bottom bar that stops."""
    beam = case.beam
    bottom = case.of_face(beam.layers, SAGGING)
    if all((layer.start, layer.end) == (0, beam.length) for layer in bottom):
        return
    moment, places = case.demands.factored[SAGGING]
    for number in range(len(beam.spans)) if span is None else [span]:
        cells = case.grid.cells_of(number)
        if beam.is_overhang(number) or moment[cells].max() <= case.demands.negligible:
            continue
        peak = float(places[cells][moment[cells].argmax()])
        most = min(_area(case, case.layers_beside(peak, side), SAGGING) for side in (-1, 1))
        for support, outward in ((number, -1), (number + 1, 1)):
            face = beam.clear_extents[number][outward > 0]
            # A support with no width is reached at its centre; past an end, it is a matter of embedment.
            into = (
                case.code.length(*INTO_SUPPORT)
                if beam.bearings[support].width and not case.code.is_slab
                else 0
            )
            inside = min(max(face + outward * into, 0), beam.length)
            reach = (min(face - outward * 1e-3, inside) + 1e-6, max(face - outward * 1e-3, inside) - 1e-6)
            area = sum(layer.area for layer in bottom if layer.start <= reach[0] and reach[1] <= layer.end)
            is_simple = support in (0, len(beam.spans)) and beam.supports[support] == "pin"
            is_simple |= (
                sum(bearing.holds for bearing in beam.bearings) == 2 and beam.supports[support] == "pin"
            )
            yield Trial(
                beam.nodes[support], SAGGING, partial(_support_bars, most, area, 3 if is_simple else 4)
            )


def _support_bars(most: float, area: float, divisor: int, code: Code) -> list[Outcome]:
    in_span = code.name("A_f,span", most, "area", "Bottom bars at the largest moment")
    needed = let("A_sup,min", in_span / divisor, "area", "Least that runs into the support")
    return [Outcome("support-bars", needed, code.name("A_sup", area, "area", "Bottom bars that do"), "area")]
