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
    length_to_moment,
    must_develop,
    piece_ends,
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
from frpbeam.checks.heavy_loads import places_of_heavy_loads
from frpbeam.codes.base import Code, Outcome
from frpbeam.mechanics.member.grid import highest
from frpbeam.methods.terms import Value, let, minimum
from frpbeam.model.bars import Bars
from frpbeam.model.beam import PROJECTION_HEIGHTS
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array
from frpbeam.reinforcement.bar import LEFT, RIGHT

SEARCH_REACH = 160  # diameters; few bars need more, and a design's final check finds those that do


_CLEARLY_MORE = 1.001  # a moment must be so many times another to count as the larger


class CriticalSection(NamedTuple):
    """A place from which a bar must be developed, with the factored moment there and the bars sharing it."""

    at: float
    layers: Bars
    moment: float


class _PeakPlaces(dict[str, list[float]]):
    """A cache of `peak_places`, by bending."""


class _LastNeeded(dict[tuple[str, float, float], CriticalSection | None]):
    """A cache of `_last_needed`, by the bending, the place and the direction of an end."""


def section_beside(context: CheckContext, end: BarEnd, x: float, side: float) -> CriticalSection:
    """Return the critical section just to the left (`side` is -1) or to the right (1) of `x`.

    It holds the bars on that side, and the factored moment at `x` that puts the face of the bar end `end` in
    tension. `x` is in mm from the left end of the beam.
    """
    return CriticalSection(
        x + side * HAIR, context.layers_beside(x, side), context.factored_moment(end.bending, x)
    )


def section_at_support(context: CheckContext, end: BarEnd, support: EndSupport) -> CriticalSection:
    """Return the critical section at the centre of an end support, with the bars that are anchored there.

    Its moment is zero. `end` is an end of bars that reach the support; it gives the face and the side on
    which the span lies.
    """
    return CriticalSection(support.at + end.inward * HAIR, bars_anchored(context, end, support), 0.0)


def length_from(
    context: CheckContext, end: BarEnd, section: CriticalSection, Mu: Value | None, code: Code
) -> Value:
    """Return the straight development length of the bars that stop at `end`, in mm.

    It takes their stress, cover and spacing at the critical `section`. If the factored moment `Mu` is given,
    the length is shortened by the area that is needed over the area that is provided.
    """
    s = context.section(code, section.layers, end.bending)
    return straight_length(s, end.piece.layer, context.cage.row_of(end.piece, section.at), Mu, code)


def anchoring_length(
    context: CheckContext, end: BarEnd, section: CriticalSection, Mu: Value | None, code: Code
) -> Value:
    """Return the length that bars need from a critical section to their end, allowing for any hook, in mm.

    A hooked bar takes the lesser of a hook's length and a straight bar's. If the factored moment `Mu` is
    given, the straight length is shortened by the area that is needed over the area that is provided.
    """
    straight = length_from(context, end, section, Mu, code)
    if not end.is_hooked:
        return straight
    hooked = code.hook_length(context.section(code, section.layers, end.bending), end.layer)
    return let("l_d,h", minimum(hooked, straight), "length", "Length needed, with the hook")


def anchorage_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the development checks of every bar end at one face, unless a lap takes over its force.

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0,
    only that span is checked.
    """
    for end in piece_ends(context, bending, span):
        if must_develop(context, end):
            yield from end_checks(context, end)


def end_checks(context: CheckContext, end: BarEnd, within: float = math.inf) -> Iterator[PendingCheck]:
    """Yield the checks that the bars which stop at an end are developed, from each critical section on them.

    It also yields the limit on the size of hooked bars, and the check of anchorage at a simple support. To
    save time, a design search takes only the critical sections `within` so many diameters of the end.
    """
    if end.is_hooked:
        sizes = context.code.detailing.hooked_sizes
        yield from size_checks(end.at, end.bending, [end.layer.diameter], sizes, "with a standard hook")
    embedment = _required_embedment(context, end)
    for section in _critical_sections(context, end, within * end.layer.diameter):
        available = end.length_past(section.at) + embedment
        cause = partial(context.moment_cause, STRENGTH, end.bending, section.at)
        yield PendingCheck(
            end.at, end.bending, partial(_development, context, end, section, available), cause
        )
    support = support_reached(context, end)
    if support and support.shear and not _is_anchored_past(context, end, support):
        sign = end.inward * SIGN[end.bending]
        cell_end = float(end.inward < 0)
        cause = partial(
            shear_cause, context.demands, sign, end.bending, support.cell, cell_end, support.shear
        )
        yield PendingCheck(support.at, end.bending, partial(_end_anchorage, context, end, support), cause)


def _required_embedment(context: CheckContext, end: BarEnd) -> float:
    """Return the length past an end's centre that a requirement asks for, where the file shows none."""
    beam = context.beam
    if beam.embedment(end.edge) is not None or not is_at_beam_end(context, end):
        return 0.0
    needed = 0.0
    moment = moment_to_anchor(context, end)
    if moment:
        section = section_beside(context, end, end.at, end.inward)
        needed = float(anchoring_length(context, end, section, moment, context.code))
    if beam.bearings[end.edge].holds and must_enter_support(context, end):
        needed = max(needed, context.code.length(*INTO_SUPPORT))
    return max(needed - beam.bearings[end.edge].width / 2, 0.0)


def is_hooked_past_centre(end: BarEnd, support: EndSupport) -> bool:
    """Say whether bars end in a hook beyond the centre of a support: KDS 14 20 52, 4.4.2(4).

    Such a hook meets the rules at a simple support. If the file does not say how far the bars run past the
    support, any hook is taken to lie beyond its centre.
    """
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
    """Return the check that ld ≤ M/Vu + la at a simple support, in mm: KDS 14 20 52, 4.4.2(3)."""
    section = section_at_support(context, end, support)
    Vu = code.name("V_u", max(support.shear, 1e-6), "force", "Factored shear at the support")
    available = code.anchoring_moment(context.section(code, section.layers, end.bending)) / Vu
    if code.detailing.counts_end_embedment:
        past = end.length_past(support.at)
        available = available + code.name("l_a", past, "length", "Length of bar past the support")
    needed = length_from(context, end, section, None, code)
    return [Outcome("end-anchorage", needed, let("l_max", available, "length", "Length available"), "length")]


def peak_places(context: CheckContext, bending: str) -> list[float]:
    """Return the places where the factored sagging or hogging moment has a peak, from left to right.

    They are the peaks of the envelope and of each combination, as one combination may hide another's. They
    are in mm from the left end of the beam. `bending` is "sagging" or "hogging". Negligible peaks are left
    out.
    """
    known = context.load_cache(_PeakPlaces)
    if bending not in known:
        known[bending] = _find_peaks(context, bending)
    return known[bending]


def _find_peaks(context: CheckContext, bending: str) -> list[float]:
    found: set[float] = set()
    for moments, places in _largest_by_cell(context, bending):
        padded = np.r_[-np.inf, moments, -np.inf]
        is_peak = (moments >= padded[:-2] * (1 - 1e-9)) & (moments >= padded[2:] * (1 - 1e-9))
        found.update(places[is_peak & (moments > context.demands.least_moment)].tolist())
    return sorted(x for x in found if not context.demands.is_idle(bending, x))


def _largest_by_cell(context: CheckContext, bending: str) -> Iterator[tuple[Array, Array]]:
    """Yield each cell's largest factored moment and its place: of the envelope, then of each combination."""
    demands, grid = context.demands, context.grid
    yield demands.factored[bending]
    cells = np.arange(len(grid.dx))[:, None]
    samples = SIGN[bending] * demands.moments(cells, np.array([0.0, 0.5, 1.0]))
    for start, middle, end in demands.factors(STRENGTH).totals(samples).transpose(0, 2, 1):
        largest, t = highest(start, end, 4 * middle - 2 * (start + end))  # of the parabola through the three
        yield np.where(grid.is_clear, largest, -1.0), grid.x[:-1] + t * grid.dx


def _jumps(context: CheckContext, end: BarEnd) -> Iterator[float]:
    """Yield the places where an applied moment makes the bars' force drop at once on the way to this end."""
    beam = context.beam
    is_at_free_end = is_at_beam_end(context, end) and not beam.bearings[end.edge].holds
    if is_at_free_end and beam.has_moment_at_end(end.edge):
        yield end.at + end.inward * 1e-3
    for x in beam.moment_places():
        if 0 < x < beam.length:
            inner = context.factored_moment(end.bending, x + 1e-3 * end.inward)
            outer = context.factored_moment(end.bending, x - 1e-3 * end.inward)
            if inner > _CLEARLY_MORE * max(outer, 0):
                yield x


def _critical_sections(context: CheckContext, end: BarEnd, reach: float) -> Iterator[CriticalSection]:
    """Yield each section within `reach` of an end at which the bars' stress has a peak.

    KDS 14 20 52, 4.4.1(1) and (3). The peak may come with all the loads, or when some are absent.
    """
    layer, negligible = end.layer, context.demands.negligible
    # A moment that is no larger than that at the end of the beam is a matter of embedment.
    least = max(_CLEARLY_MORE * moment_to_anchor(context, end), negligible)
    first, last = max(layer.start, end.at - reach), min(layer.end, end.at + reach)
    peaks = peak_places(context, end.bending)
    peaks = peaks[bisect_left(peaks, first) : bisect_right(peaks, last)]
    other_ends = [other for other in bar_ends(context, end.bending) if first < other.at < last]

    peaks = [*peaks, *places_of_heavy_loads(context, end.bending, end.inward)]
    places = [x for x in peaks if context.factored_moment(end.bending, x) > least]
    places += _jumps(context, end)
    places += [other.at for other in other_ends]
    places += _places_at_laps(end)
    checked = []
    for x in dict.fromkeys(places):
        if abs(x - end.at) > 1e-6 and first <= x <= last:
            section = _weaker_side(context, end, x)
            if section.moment > negligible and not _is_uncracked_near_tip(context, end, section):
                checked.append(section)
                yield section
    yield from _at_hidden_peaks(context, end, (first, last), least, checked)
    for other in other_ends:
        if other.inward == end.inward:
            needed = _last_needed(context, other)
            if needed and first <= needed.at <= last and layer in needed.layers:
                yield needed


def _places_at_laps(end: BarEnd) -> Iterator[float]:
    """Yield where the bars take over in a lap at their far end, and where a lap at this end begins."""
    if end.edge == LEFT:
        if end.piece.overlaps[RIGHT]:
            yield end.layer.end
        if end.overlap:
            yield end.overlap.end
    else:
        if end.piece.overlaps[LEFT]:
            yield end.layer.start
        if end.overlap:
            yield end.overlap.start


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
    peaks = every[first:stop][:: int(end.inward)]  # the nearest to the end comes first
    if not peaks:
        return
    embedment = _required_embedment(context, end)

    def outweighs(section: CriticalSection, peak: Peak) -> bool:
        near = end.length_past(section.at) + embedment
        far = end.length_past(peak.at) + embedment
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

    The rule is our own. Within two heights of the tip of any overhang, the moment must be at most a third of
    the cracking moment. In a short projection, up to its root, it may be a half, unless a moment is applied
    to the projection. Bars that the file embeds past the tip are relied on there, and are never excused.
    """
    beam = context.beam
    if not is_at_beam_end(context, end) or beam.bearings[end.edge].holds:
        return False
    if beam.embedment(end.edge) is not None:
        return False
    reach = PROJECTION_HEIGHTS * beam.section.height
    cracking = float(context.section(context.code, section.layers, end.bending).Mcr)
    from_tip = abs(section.at - end.at)
    if from_tip < min(reach, beam.clear_spans[end.edge] - 1.0) and section.moment <= cracking / 3:
        return True
    if len(beam.spans) == 1 or not beam.is_projection(end.edge % len(beam.spans)):
        return False
    adjacent_span = 1 if end.edge == LEFT else -2
    face = beam.clear_extents[adjacent_span][end.edge]
    is_in_projection = end.inward * (section.at - face) < 1.0
    has_applied_moment = any(end.inward * (place - face) < 0 for place in beam.moment_places())
    if has_applied_moment:
        return is_in_projection and section.moment <= cracking / 3
    return is_in_projection and section.moment <= cracking / 2


def _last_needed(context: CheckContext, end: BarEnd) -> CriticalSection | None:
    """Return the section at which the bars that pass an end would just do alone: KDS 14 20 52, 4.4.1(3)."""
    known = context.bar_cache(_LastNeeded)
    key = end.bending, end.at, end.inward
    if key not in known:
        known[key] = _find_last_needed(context, end)
    return known[key]


def _find_last_needed(context: CheckContext, end: BarEnd) -> CriticalSection | None:
    going_on = bars_going_on(context, end)
    if not face_area(context, going_on, end.bending):
        return None
    strength = float(context.code.resistance(context.section(context.code, going_on, end.bending)))
    spare = length_to_moment(context, end, strength)
    if not spare:
        return None
    return CriticalSection(end.at + end.inward * spare, going_on, strength)


def _development(
    context: CheckContext, end: BarEnd, section: CriticalSection, available: float, code: Code
) -> Iterator[Outcome]:
    """Yield the check that the `available` length, from a critical section to the end, develops the bars."""
    Mu = code.name("M_u", section.moment, "moment", "Factored moment at the critical section")
    length = code.name("l_b", max(available, 0.0), "length", "From there to the end of the bar")
    note = "" if available > 0 else "the bars stop short of the moment; give a free end an embedment"
    yield Outcome("development", anchoring_length(context, end, section, Mu, code), length, "length", note)
