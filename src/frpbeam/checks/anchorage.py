"""Whether each bar is long enough to develop its force, on both sides of every peak of its stress.

KDS 14 20 52, 4.4.1(1) and (3), names the critical sections: the peaks of the moment, and the places where
other bars stop or are no longer needed.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.actions.causes import shear_cause
from frpbeam.actions.combinations import STRENGTH
from frpbeam.actions.hidden_peaks import Peak, hidden_peaks
from frpbeam.checks.bar_ends import (
    HAIR,
    BarEnd,
    bar_ends,
    bars_going_on,
    face_area,
    is_at_beam_end,
    must_develop,
    piece_ends,
    spare_length,
)
from frpbeam.checks.bar_sizes import size_checks
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.development_length import straight_length
from frpbeam.checks.end_supports import (
    INTO_SUPPORT,
    EndSupport,
    bars_anchored,
    moment_to_anchor,
    must_enter_support,
    support_reached,
)
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import highest
from frpbeam.methods.terms import Value, let, minimum
from frpbeam.model.bars import Bars
from frpbeam.model.beam import PROJECTION_HEIGHTS
from frpbeam.model.conventions import SIGN
from frpbeam.reinforcement.bar import LEFT, RIGHT

SEARCH_REACH = 160  # diameters; few bars need more, and a design's final check finds those that do


class CriticalSection(NamedTuple):
    """A place from which a bar must be developed, with the bars that share the moment there."""

    at: float
    layers: Bars
    moment: float


def section_beside(context: CheckContext, end: BarEnd, x: float, side: float) -> CriticalSection:
    """Return the section just to one side of a place."""
    return CriticalSection(
        x + side * HAIR, context.layers_beside(x, side), context.factored_moment(end.bending, x)
    )


def section_at_support(context: CheckContext, end: BarEnd, support: EndSupport) -> CriticalSection:
    """Return the section at the centre of an end support, with the bars that are anchored there."""
    return CriticalSection(support.at + end.inward * HAIR, bars_anchored(context, end, support), 0.0)


def length_from(
    context: CheckContext, end: BarEnd, section: CriticalSection, Mu: Value | None, code: Code
) -> Value:
    """Return the straight length of a piece from a section, with its cover and spacing there."""
    s = context.section(code, section.layers, end.bending)
    return straight_length(s, end.piece.layer, context.cage.row_of(end.piece, section.at), Mu, code)


def anchoring_length(
    context: CheckContext, end: BarEnd, section: CriticalSection, Mu: Value | None, code: Code
) -> Value:
    """Return the length that an end needs, with any hook. A hooked bar is no worse than a straight one."""
    straight = length_from(context, end, section, Mu, code)
    if not end.is_hooked:
        return straight
    hooked = code.hook_length(context.section(code, section.layers, end.bending), end.layer)
    return let("l_d,h", minimum(hooked, straight), "length", "Length needed, with the hook")


def anchorage_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the trials of every end at one face, but for those that hand their force on through a lap."""
    for end in piece_ends(context, bending, span):
        if must_develop(context, end):
            yield from end_checks(context, end)


def end_checks(context: CheckContext, end: BarEnd, within: float = math.inf) -> Iterator[PendingCheck]:
    """Yield the trials of an end at which bars stop. A search looks only `within` so many diameters of it."""
    if end.is_hooked:
        sizes = context.code.detailing.hooked_sizes
        yield from size_checks(end.at, end.bending, [end.layer.diameter], sizes, "with a standard hook")
    unshown = _required_embedment(context, end)
    for section in _critical_sections(context, end, within * end.layer.diameter):
        run = partial(_development, context, end, section, end.length_past(section.at) + unshown)
        yield PendingCheck(
            end.at, end.bending, run, partial(context.moment_cause, STRENGTH, end.bending, section.at)
        )
    support = support_reached(context, end)
    if support and support.shear and not _is_anchored_past(context, end, support):
        sign, t = end.inward * SIGN[end.bending], float(end.inward < 0)
        cause = partial(shear_cause, context.demands, sign, end.bending, support.cell, t, support.shear)
        yield PendingCheck(support.at, end.bending, partial(_end_anchorage, context, end, support), cause)


def _required_embedment(context: CheckContext, end: BarEnd) -> float:
    """Return the length past an end's centre that a requirement asks for, where the file shows none."""
    beam = context.beam
    if beam.embedment(end.edge) is not None or not is_at_beam_end(context, end):
        return 0.0
    needed = 0.0
    if moment := moment_to_anchor(context, end):
        needed = float(
            anchoring_length(
                context, end, section_beside(context, end, end.at, end.inward), moment, context.code
            )
        )
    if beam.bearings[end.edge].holds and must_enter_support(context, end):
        needed = max(needed, context.code.length(*INTO_SUPPORT))
    return max(needed - beam.bearings[end.edge].width / 2, 0.0)


def is_hooked_past_centre(end: BarEnd, support: EndSupport) -> bool:
    """Say whether a hook meets the rules at a simple support: KDS 14 20 52, 4.4.2(4)."""
    return end.is_hooked and (not support.shows_length or end.length_past(support.at) > 0)


def _is_anchored_past(context: CheckContext, end: BarEnd, support: EndSupport) -> bool:
    """Say whether bars have a hook past a support's centre, or their whole development length past it."""
    if is_hooked_past_centre(end, support):
        return True
    if context.code.detailing.counts_end_embedment:
        return False
    section = section_at_support(context, end, support)
    return end.length_past(support.at) >= float(length_from(context, end, section, None, context.code))


def _end_anchorage(context: CheckContext, end: BarEnd, support: EndSupport, code: Code) -> list[Outcome]:
    """Hold the development length to M/V + la at a simple support, in mm."""
    section = section_at_support(context, end, support)
    Vu = code.name("V_u", max(support.shear, 1e-6), "force", "Factored shear at the support")
    available = code.anchoring_moment(context.section(code, section.layers, end.bending)) / Vu
    if code.detailing.counts_end_embedment:
        past = end.length_past(support.at)
        available = available + code.name("l_a", past, "length", "Length of bar past the support")
    needed = length_from(context, end, section, None, code)
    return [Outcome("end-anchorage", needed, let("l_max", available, "length", "Length available"), "length")]


def peak_places(context: CheckContext, bending: str) -> list[float]:
    if (key := ("peaks", bending)) not in context.demands.memo:
        context.demands.memo[key] = _find_peaks(context, bending)
    return context.demands.memo[key]


def _find_peaks(context: CheckContext, bending: str) -> list[float]:
    """Of the envelope, and of each combination, as one may hide another's."""
    demands, grid = context.demands, context.grid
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
        found.update(places[is_peak & (values > demands.least_moment)].tolist())
    return sorted(x for x in found if not demands.is_idle(bending, x))


def _jumps(context: CheckContext, end: BarEnd) -> Iterator[float]:
    """Yield the places where an applied moment makes the bars' force drop at once on the way to this end."""
    beam = context.beam
    is_at_free_end = is_at_beam_end(context, end) and not beam.bearings[end.edge].holds
    if is_at_free_end and beam.has_moment_at_end(end.edge):
        yield end.at + end.inward * 1e-3
    for x in (place for place in beam.moment_places() if 0 < place < beam.length):
        inner, outer = (context.factored_moment(end.bending, x + side * end.inward) for side in (1e-3, -1e-3))
        if inner > 1.001 * max(outer, 0):
            yield x


def _critical_sections(context: CheckContext, end: BarEnd, reach: float) -> Iterator[CriticalSection]:
    """Yield each section along a piece at which its stress has a peak, with all the loads or without some."""
    layer = end.layer
    # A moment that is no larger than that at the end of the beam is a matter of embedment.
    least = max(1.001 * moment_to_anchor(context, end), context.demands.negligible)
    peaks = peak_places(context, end.bending)
    first, last = max(layer.start, end.at - reach), min(layer.end, end.at + reach)
    peaks = peaks[bisect_left(peaks, first) : bisect_right(peaks, last)]
    places = [x for x in peaks if context.factored_moment(end.bending, x) > least]
    places += _jumps(context, end)
    others = [x for x in bar_ends(context, end.bending) if first < x.at < last]
    places += [other.at for other in others]
    if end.piece.overlaps[RIGHT if end.edge == LEFT else LEFT]:
        places.append(layer.end if end.edge == LEFT else layer.start)
    if end.overlap:
        places.append(end.overlap.end if end.edge == LEFT else end.overlap.start)
    checked = []
    for x in dict.fromkeys(places):
        if abs(x - end.at) > 1e-6 and first <= x <= last:
            section = _weaker_side(context, end, x)
            if section.moment > context.demands.negligible and not _is_uncracked_near_tip(
                context, end, section
            ):
                checked.append(section)
                yield section
    yield from _at_hidden_peaks(context, end, (first, last), least, checked)
    for needed in (_last_needed(context, other) for other in others if other.inward == end.inward):
        if needed and first <= needed.at <= last and layer in needed.layers:
            yield needed


def _at_hidden_peaks(
    context: CheckContext,
    end: BarEnd,
    stretch: tuple[float, float],
    least: float,
    checked: list[CriticalSection],
) -> Iterator[CriticalSection]:
    """Yield the sections at which the moment has a peak over `least` when some loads are absent.

    The length needed grows no faster than the moment. So a peak cannot govern if a section that is nearer
    the end, with the same bars, has as much moment for each millimetre of its length.
    """
    every = hidden_peaks(context.demands, end.bending)
    first, stop = bisect_left(every, (stretch[0],)), bisect_right(every, (stretch[1], math.inf))
    peaks = every[first:stop][:: int(end.inward)]
    unshown = _required_embedment(context, end) if peaks else 0.0

    def outweighs(section: CriticalSection, peak: Peak) -> bool:
        near, far = (end.length_past(x) + unshown for x in (section.at, peak.at))
        is_worse = near <= far + HAIR and section.moment * (far + HAIR) >= peak.envelope * near
        return is_worse and context.whole.layers_at(section.at) == context.whole.layers_at(peak.at)

    for peak in peaks:
        is_on_bars = abs(peak.at - end.at) > 1e-6
        if is_on_bars and peak.moment > least and not any(outweighs(each, peak) for each in checked):
            section = _weaker_side(context, end, peak.at)
            if not _is_uncracked_near_tip(context, end, section):
                checked = [section, *checked]
                yield section


def _weaker_side(context: CheckContext, end: BarEnd, x: float) -> CriticalSection:
    """Return the section on that side of a place which has these bars and the fewest others."""
    both = -end.inward, end.inward  # in a tie, the side towards the end comes first
    sides = [side for side in both if end.layer.start <= x + side * HAIR <= end.layer.end] or [0.0]
    side = min(sides, key=lambda side: sum([bar.area for bar in context.layers_beside(x, side)]))
    return section_beside(context, end, x, side)._replace(at=x + side * 1e-9)


def _is_uncracked_near_tip(context: CheckContext, end: BarEnd, section: CriticalSection) -> bool:
    """Say whether a section near the bars' free end is so far from cracking that they have no force there.

    That is allowed at the root of a short projection, and with a wider margin within any overhang.
    """
    beam = context.beam
    if not is_at_beam_end(context, end) or beam.bearings[end.edge].holds:
        return False
    reach = PROJECTION_HEIGHTS * beam.section.height
    cracking = context.section(context.code, section.layers, end.bending).Mcr
    from_tip = abs(section.at - end.at)
    if from_tip < min(reach, beam.clear_spans[end.edge] - 1.0) and section.moment <= cracking / 3:
        return True
    if len(beam.spans) == 1 or not beam.is_projection(end.edge % len(beam.spans)):
        return False
    face = beam.clear_extents[1 if end.edge == LEFT else -2][end.edge]
    if any(end.inward * (place - face) < 0 for place in beam.moment_places()):
        return section.moment <= cracking / 3 and end.inward * (section.at - face) < 1.0
    return section.moment <= cracking / 2 and end.inward * (section.at - face) < 1.0


def _last_needed(context: CheckContext, end: BarEnd) -> CriticalSection | None:
    """Return the section at which the bars that pass an end would just do alone: 4.4.1(3)."""
    if (key := ("last needed", end.bending, end.at, end.inward)) not in context.memo:
        context.memo[key], going_on = None, bars_going_on(context, end)
        if face_area(context, going_on, end.bending):
            strength = float(context.code.resistance(context.section(context.code, going_on, end.bending)))
            if spare := spare_length(context, end, strength):
                context.memo[key] = CriticalSection(end.at + end.inward * spare, going_on, strength)
    return context.memo[key]


def _development(
    context: CheckContext, end: BarEnd, section: CriticalSection, available: float, code: Code
) -> Iterator[Outcome]:
    Mu = code.name("M_u", section.moment, "moment", "Factored moment at the critical section")
    length = code.name("l_b", max(available, 0.0), "length", "From there to the end of the bar")
    note = "" if available > 0 else "the bars stop short of the moment; give a free end an embedment"
    yield Outcome("development", anchoring_length(context, end, section, Mu, code), length, "length", note)
