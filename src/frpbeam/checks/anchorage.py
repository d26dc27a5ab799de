"""Whether each bar is long enough to develop its force: straight, hooked or lapped."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.actions.causes import shear_cause
from frpbeam.actions.combinations import STRENGTH
from frpbeam.checks.bar_sizes import size_trials
from frpbeam.checks.context import Case, Trial
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import highest
from frpbeam.methods.terms import Value, let, minimum
from frpbeam.model.bars import Layer
from frpbeam.model.conventions import SIGN


class BarEnd(NamedTuple):
    """`inward` is 1 at a bar's left end, and -1 at its right."""

    layer: Layer
    bending: str
    at: float
    inward: float

    @property
    def edge(self) -> int:
        """The index of the beam's end that it points to."""
        return 0 if self.inward > 0 else -1

    @property
    def is_hooked(self) -> bool:
        return self.layer.hooks[self.edge]


def bar_ends(case: Case, bending: str, span: int | None) -> Iterator[BarEnd]:
    """Of the bars at one face; with `span`, only those in that span."""
    nodes = case.beam.nodes
    for layer in case.beam.section.tension_layers(case.beam.layers, bending):
        for at, inward in ((layer.start, 1.0), (layer.end, -1.0)):
            if span is None or nodes[span] <= at <= nodes[span + 1]:
                yield BarEnd(layer, bending, at, inward)


def bars_going_on(case: Case, end: BarEnd) -> tuple[Layer, ...]:
    """Those of both faces that pass this end."""
    beyond = case.layers_beside(end.at, -end.inward)
    return tuple(bar for bar in case.layers_beside(end.at, end.inward) if bar in beyond)


def taken_over(case: Case, end: BarEnd) -> float:
    """The face's area that starts along this bar and goes on, less what it replaces of others on the way."""

    def is_along(x: float) -> bool:
        return end.layer.start < x < end.layer.end

    of_face, rightward = case.of_face, end.inward < 0
    going_on = of_face(bars_going_on(case, end), end.bending)
    starting = [bar for bar in going_on if is_along(bar.start if rightward else bar.end)]
    replaced = (
        bar
        for bar in (of_face(case.beam.layers, end.bending) if starting else ())
        if is_along(bar.end if rightward else bar.start) and any(map(bar.laps_with, starting))
    )
    return max(sum(bar.area for bar in starting) - sum(bar.area for bar in replaced), 0.0)


def anchorage_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    for end in bar_ends(case, bending, span):
        yield from end_trials(case, end)


def end_trials(case: Case, end: BarEnd) -> Iterator[Trial]:
    beam, bending = case.beam, end.bending
    is_at_edge = end.at == beam.nodes[end.edge]
    if end.is_hooked:
        sizes = case.code.detailing.hooked_sizes
        yield from size_trials(end.at, bending, [end.layer.diameter], sizes, "with a standard hook")
    if not (is_at_edge and beam.bearings[end.edge].holds):
        yield from _development_trials(case, end, _critical_sections(case, end), is_at_edge)
    elif beam.supports[end.edge] == "pin":
        # The rule at a pin is for a moment that rises steadily from it.
        yield from _development_trials(case, end, _jumps(case, end), False, beam.embedment(end.edge) or 0.0)
        if not is_hooked_past_centre(case, end) and (shear := end_shear(case, end)):
            cell, t = (0, 0.0) if end.inward > 0 else (len(case.grid.dx) - 1, 1.0)
            cause = partial(shear_cause, case.demands, end.inward * SIGN[bending], bending, cell, t, shear)
            yield Trial(end.at, bending, partial(_end_anchorage, case, end, shear), cause)


def is_hooked_past_centre(case: Case, end: BarEnd) -> bool:
    """Which meets the rules at an end pin (KDS 14 20 52, 4.4.2(4)), unless the file stops the bars short."""
    return end.is_hooked and case.beam.embedment(end.edge) != 0


def end_shear(case: Case, end: BarEnd) -> float:
    """At an end support, the shear with which this face's moment rises from it; zero if it does not."""
    grid, demands = case.grid, case.demands
    if (key := ("end shear", end.bending, end.inward)) not in demands.memo:
        cell, t = (0, 0.0) if end.inward > 0 else (len(grid.dx) - 1, 1.0)
        at_face = grid.faces[0][0] if end.inward > 0 else grid.faces[-1][1] - 1
        is_stretched = demands.factored[end.bending].moment[at_face] > demands.negligible
        shear = float(demands.shear(end.inward * SIGN[end.bending], cell, t)) if is_stretched else 0.0
        demands.memo[key] = max(shear, 0.0)
    return demands.memo[key]


def straight_length(
    case: Case, end: BarEnd, layers: tuple[Layer, ...], Mu: Value | None, code: Code
) -> Value:
    """For the stress at the section's strength; with `Mu`, shortened by the ratio of areas."""
    s, layer = case.section(code, layers, end.bending), end.layer
    stress = code.ultimate_stress(s)
    if layer.material.modulus != float(s.Ef):
        stress = stress * code.layer_terms(s, layer)[1] / s.Ef
    stress = let("f_dev", stress, "stress", "Bar stress to be developed")
    row = next(row for row in case.rows(layers, end.bending) if layer in row.layers)
    share = None if Mu is None else code.required_share(s, Mu)
    return let("l_d", code.development_length(stress, layer, row, share), "length", "Development length")


def anchoring_length(
    case: Case, end: BarEnd, layers: tuple[Layer, ...], Mu: Value | None, code: Code
) -> Value:
    """A hooked bar is no worse than a straight one."""
    straight = straight_length(case, end, layers, Mu, code)
    if not end.is_hooked:
        return straight
    hooked = code.hook_length(case.section(code, layers, end.bending), end.layer)
    return let("l_d,h", minimum(hooked, straight), "length", "Length needed, with the hook")


def _end_anchorage(case: Case, end: BarEnd, shear: float, code: Code) -> list[Outcome]:
    """ld <= M/V + la, in mm."""
    layers = case.layers_beside(end.at, end.inward)
    Vu = code.name("V_u", max(shear, 1e-6), "force", "Factored shear at the support")
    room = code.anchoring_moment(case.section(code, layers, end.bending)) / Vu
    if code.detailing.counts_end_embedment:
        past = case.beam.embedment(end.edge) or 0.0
        room = room + code.name("l_a", past, "length", "Length of bar past the support")
    needed = straight_length(case, end, layers, None, code)
    return [Outcome("end-anchorage", needed, let("l_max", room, "length", "Length available"), "length")]


def peak_places(case: Case, bending: str) -> list[float]:
    if (key := ("peaks", bending)) not in case.demands.memo:
        case.demands.memo[key] = _find_peaks(case, bending)
    return case.demands.memo[key]


def _find_peaks(case: Case, bending: str) -> list[float]:
    """Of the envelope, and of each combination, as one may hide another's."""
    demands, grid = case.demands, case.grid
    moment, at = demands.factored[bending]
    rows = [(moment, at)]
    samples = SIGN[bending] * demands.moments(np.arange(len(grid.dx))[:, None], np.array([0.0, 0.5, 1.0]))
    for start, middle, end in demands.factors(STRENGTH).totals(samples).transpose(0, 2, 1):
        own, t = highest(start, end, 4 * middle - 2 * (start + end))
        rows.append((np.where(grid.is_clear, own, -1.0), grid.x[:-1] + t * grid.dx))
    found: set[float] = set()
    for values, places in rows:
        padded = np.r_[-np.inf, values, -np.inf]
        is_peak = (values >= padded[:-2] * (1 - 1e-9)) & (values >= padded[2:] * (1 - 1e-9))
        found.update(places[is_peak & (values > demands.negligible)].tolist())
    return sorted(found)


def _jumps(case: Case, end: BarEnd) -> Iterator[tuple[float, bool]]:
    """Where an applied moment makes the bars' force drop at once on the way to this end."""
    for x in sorted({load.start for load in case.beam.loads if load.is_moment} - {0.0, case.beam.length}):
        inner, outer = (case.factored_moment(end.bending, x + side * end.inward) for side in (1e-3, -1e-3))
        if inner > 1.001 * max(outer, 0):
            yield x, False


def _critical_sections(case: Case, end: BarEnd) -> Iterator[tuple[float, bool]]:
    """Each peak of the moment, and each place where another bar stops; and whether the two are lapped."""
    # A moment applied at the very end of a bar is a matter of embedment.
    is_turned = any(
        load.is_moment and load.start == end.at in (0, case.beam.length) for load in case.beam.loads
    )
    at_end = 1.001 * case.factored_moment(end.bending, end.at) if is_turned else -np.inf
    peaks = peak_places(case, end.bending)
    peaks = peaks[bisect_left(peaks, end.layer.start) : bisect_right(peaks, end.layer.end)]
    yield from ((x, False) for x in peaks if not is_turned or case.factored_moment(end.bending, x) > at_end)
    yield from _jumps(case, end)
    for other in case.beam.section.tension_layers(case.beam.layers, end.bending):
        if other.start <= end.layer.end and end.layer.start <= other.end:
            facing, following = (other.end, other.start) if end.inward > 0 else (other.start, other.end)
            overlaps = end.inward * (end.at - following) > 0 and 0 < facing < case.beam.length
            # A bar that merely runs past a lap of others hands nothing over, and is judged as a cut-off.
            yield facing, overlaps and taken_over(case, end) > 1e-6
            yield following, False


def _development_trials(
    case: Case, end: BarEnd, sections: Iterable[tuple[float, bool]], is_tip: bool, beyond: float = 0.0
) -> Iterator[Trial]:
    layer, bending = end.layer, end.bending
    for x, is_lap in dict.fromkeys(sections):
        if abs(x - end.at) > 1e-6 and layer.start <= x <= layer.end:
            sides = [layers for side in (-1, 1) if layer in (layers := case.layers_beside(x, side))]
            layers = min(sides, key=lambda side: sum(bar.area for bar in side))
            Mu = case.factored_moment(bending, x)
            # A short overhang that is far from cracking has no bar force to anchor.
            least = case.section(case.code, layers, bending).Mcr / 2 if is_tip else case.demands.negligible
            if Mu > least or (is_lap and case.code.detailing.laps_in_compression):
                run = partial(
                    _lap if is_lap else _development, case, end, layers, Mu, abs(x - end.at) + beyond
                )
                yield Trial(end.at, bending, run, partial(case.moment_cause, STRENGTH, bending, x))
                if is_lap:
                    sizes = 0.0, case.code.detailing.largest_lapped
                    yield from size_trials(end.at, bending, [layer.diameter], sizes, "that may be lapped")


def _development(
    case: Case, end: BarEnd, layers: tuple[Layer, ...], moment: float, room: float, code: Code
) -> Iterator[Outcome]:
    Mu = code.name("M_u", moment, "moment", "Factored moment at the critical section")
    available = code.name("l_b", room, "length", "From there to the end of the bar")
    yield Outcome("development", anchoring_length(case, end, layers, Mu, code), available, "length")


def _lap(
    case: Case, end: BarEnd, layers: tuple[Layer, ...], moment: float, room: float, code: Code
) -> Iterator[Outcome]:
    """Neither spare area nor a hook shortens it."""
    needed = code.detailing.lap_factor * straight_length(case, end, layers, None, code)
    available = code.name("l_b", room, "length", "Length of the lap")
    yield Outcome("development", let("l_lap", needed, "length", "Lap length"), available, "length")
