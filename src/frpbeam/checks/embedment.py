"""How far bars must run into an end support: a check if the file shows that length, else a requirement."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from frpbeam.actions.combinations import STRENGTH
from frpbeam.checks.anchorage import (
    anchoring_length,
    is_hooked_past_centre,
    length_from,
    section_at_support,
    section_beside,
)
from frpbeam.checks.bar_ends import BarEnd, bar_ends
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.end_supports import (
    INTO_SUPPORT,
    EndSupport,
    moment_to_anchor,
    must_enter_support,
    support_reached,
)
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING
from frpbeam.model.notice import Notice


class Need(NamedTuple):
    """A length by which some bars must run past the face or the centre of an end support, in mm."""

    end: BarEnd
    at: float  # the centre of the support
    length: Callable[[Code], Value]  # works out the length that is needed
    past: str  # "face" or "centre"
    known: float  # as much of that length as the file shows there to be
    is_shown: bool  # the file shows all of it, so that it can be checked
    moment: float = 0.0  # the factored moment that the length anchors, if that is its purpose


def embedment_needs(context: CheckContext, bending: str, span: int | None) -> Iterator[Need]:
    """Yield each length by which the bars of one face must run past the face or centre of an end support.

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0,
    only that span's supports count; with None, both end supports do.
    """
    beam = context.beam
    for end in bar_ends(context, bending):
        end_span = end.edge % len(beam.spans)
        if span not in (None, end_span) and not beam.is_overhang(end_span):
            continue
        for need in [*_need_for_moment(context, end), *_needs_in_sagging(context, end)]:
            if span is None or beam.nodes[span] <= need.at <= beam.nodes[span + 1]:
                yield need


def _need_for_moment(context: CheckContext, end: BarEnd) -> Iterator[Need]:
    """Yield the development length past the face of an end that takes a moment."""
    moment = moment_to_anchor(context, end)
    if moment:
        bearing, given = context.beam.bearings[end.edge], context.beam.embedment(end.edge)
        known = end.length_past(end.at + end.inward * bearing.width / 2)
        length = partial(_for_moment, context, end, moment)
        yield Need(end, end.at, length, "face", known, given is not None, moment)


def _needs_in_sagging(context: CheckContext, end: BarEnd) -> Iterator[Need]:
    """Yield the lengths of KDS 14 20 52, 4.4.2(1) and (4), for bottom bars at an end support."""
    if end.bending != SAGGING:
        return
    support = support_reached(context, end)
    if not support or not (support.shear or support.is_stretched):
        return
    if must_enter_support(context, end):
        is_shown = support.shows_length and support.bearing.width > 0
        yield Need(end, support.at, _into_support, "face", end.length_past(support.face), is_shown)
    if (
        context.code.detailing.anchors_straight_ends
        and support.shear
        and not is_hooked_past_centre(end, support)
    ):
        length = partial(_for_shear, context, end, support)
        yield Need(end, support.at, length, "centre", end.length_past(support.at), support.shows_length)


def _for_moment(context: CheckContext, end: BarEnd, moment: float, code: Code) -> Value:
    """Return the length that anchors a moment. Some codes let no spare area shorten that of bottom bars."""
    Mu = None
    if end.bending != SAGGING or code.detailing.shortens_bottom_bars_at_supports:
        Mu = code.name("M_u", moment, "moment", "Factored moment at the face of the support")
    return anchoring_length(context, end, section_beside(context, end, end.at, end.inward), Mu, code)


def unshortened_length(context: CheckContext, need: Need) -> float:
    """Return the length of an embedment with no credit for spare bar area, in mm.

    `need` says which bars must run into which end support. The credit would shorten the length by the area
    that is needed over the area that is provided.
    """
    if not need.moment:
        return float(need.length(context.code))
    section = section_beside(context, need.end, need.at, need.end.inward)
    return float(anchoring_length(context, need.end, section, None, context.code))


def _into_support(code: Code) -> Value:
    return code.name("l_e,min", code.length(*INTO_SUPPORT), "length", "Least length into a support")


def _for_shear(context: CheckContext, end: BarEnd, support: EndSupport, code: Code) -> Value:
    """Return the length past a simple support's centre that anchors straight bars for the shear there.

    It is la of KDS 14 20 52, 4.4.2(4), Eq. 4.4-2, in which Mn/jd is the bars' force.
    """
    section = section_at_support(context, end, support)
    s = context.section(code, section.layers, end.bending)
    pull = code.name("V_u", support.shear, "force", "Factored shear at the support")
    stirrups = context.beam.stirrups_at(support.face + end.inward * 1e-3)
    if stirrups:
        web = code.shear_section(s).but(stirrups=code.stirrups(stirrups))
        pull = maximum(pull - 0.5 * code.stirrup_share(web), 0)
    if context.beam.section.is_circle:  # few of its bars reach the stress of the lowest
        force = code.anchoring_moment(s) / code.shear_section(s).d
    else:
        force = s.Af * code.ultimate_stress(s)
    length = length_from(context, end, section, None, code) * pull / force
    return let("l_a,min", length, "length", "Least length past the centre of the support")


def embedment_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks that the bars of one face run far enough into the end supports.

    Only embedments whose length the file shows are checked; `embedment_requirements` asks for the rest.
    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0,
    only that span is checked.
    """
    for need in embedment_needs(context, bending, span):
        if need.is_shown and need.length(context.code) > 0:
            check = PendingCheck(need.at, bending, partial(_embedment, need))
            if need.moment:
                face = need.at + need.end.inward * (context.beam.bearings[need.end.edge].width / 2 + 1e-6)
                check = check._replace(cause=partial(context.moment_cause, STRENGTH, bending, face))
            yield check


def _embedment(need: Need, code: Code) -> list[Outcome]:
    given = code.name("l_e", need.known, "length", f"Length of bar past the {need.past} of the support")
    return [Outcome("embedment", need.length(code), given, "length")]


def embedment_cautions(context: CheckContext) -> Iterator[Notice]:
    """Yield a warning for each support whose embedment passes only because the bars have area to spare."""
    longest: dict[float, float] = {}
    for bending in filter(context.demands.bends, BENDINGS):
        for need in embedment_needs(context, bending, None):
            if need.is_shown and need.moment:
                full_length = unshortened_length(context, need)
                if need.length(context.code) <= need.known < full_length:
                    longest[need.at] = max(full_length, longest.get(need.at, 0.0))
    for at, length in longest.items():
        yield Notice(
            "embedment-relies-on-spare-area",
            f"The embedment at {context.beam.place(at)} passes only by credit for the bars' spare area. "
            "From general knowledge, ACI 318 forbids that at an end support, so confirm it; in full, it is "
            f"{context.beam.units.rounded(length, math.ceil)} past the face.",
            f"{context.beam.support_key(at)}.embedment",
        )


def embedment_requirements(context: CheckContext, bending: str) -> Iterator[str]:
    """Yield sentences that ask for the embedments of one face's bars that the file does not show.

    Supports that need the same share one sentence. An embedment is the length that bars run into an end
    support. `bending` picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    beam = context.beam
    places: dict[tuple[str, str], list[str]] = {}  # by the words before them and after them
    for length, need in _longest_not_shown(context, bending):
        rounded = beam.units.rounded(length, math.ceil)
        lead = f"Embed the {FACE[bending]} bars {rounded} past the {need.past} of the support"
        places.setdefault((lead, _purpose(context, need, length)), []).append(beam.place(need.at))
    for (lead, purpose), names in places.items():
        yield f"{lead} at {' and at '.join(names)}{purpose}."


def _longest_not_shown(context: CheckContext, bending: str) -> list[tuple[float, Need]]:
    """Return the longest embedment that the file does not show, past each support's face and its centre."""
    longest: dict[tuple[float, str], tuple[float, Need]] = {}
    needs = list(embedment_needs(context, bending, None))
    for need in needs:
        if need.is_shown:
            continue
        key = need.at, need.past
        to_exceed = longest[key][0] if key in longest else need.known
        length = float(need.length(context.code))
        if length > to_exceed:
            longest[key] = length, need
    for need in needs:  # a check that asks for more would contradict the requirement
        key = need.at, need.past
        if need.is_shown and key in longest and float(need.length(context.code)) > longest[key][0]:
            del longest[key]
    return list(longest.values())


def _purpose(context: CheckContext, need: Need, length: float) -> str:
    """Return the end of a requirement's sentence: the moment to be anchored, and whether a hook would do."""
    if not need.moment:
        return ", or hook them there" if need.past == "centre" else ""
    end, units, code = need.end, context.beam.units, context.code
    words = f", to anchor a factored {units.text(need.moment, 'moment', 3)}"
    section = context.section(code, context.layers_beside(end.at, end.inward), end.bending)
    hooked = float(code.hook_length(section, end.layer))
    thinnest, thickest = code.detailing.hooked_sizes
    if hooked < length and thinnest <= end.layer.diameter <= thickest:
        words += f"; {units.rounded(hooked, math.ceil)} will do with a standard hook"
    return words
