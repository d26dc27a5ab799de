"""How far bars must run into an end support. It is a check if the file shows it, and else a requirement."""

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
    """A length past the support's face or its centre. `known` is as much as the file shows there to be."""

    end: BarEnd
    at: float  # the centre of the support
    length: Callable[[Code], Value]
    past: str
    known: float
    is_shown: bool
    moment: float = 0.0


def embedment_needs(context: CheckContext, bending: str, span: int | None) -> Iterator[Need]:
    """Yield what the bars of one face need at the two end supports."""
    for end in bar_ends(context, bending):
        if (
            span is None
            or span == end.edge % len(context.beam.spans)
            or context.beam.is_overhang(end.edge % len(context.beam.spans))
        ):
            needs = [*_need_for_moment(context, end), *_needs_in_sagging(context, end)]
            nodes = context.beam.nodes
            yield from (x for x in needs if span is None or nodes[span] <= x.at <= nodes[span + 1])


def _need_for_moment(context: CheckContext, end: BarEnd) -> Iterator[Need]:
    """Yield the development length past the face of an end that takes a moment."""
    if moment := moment_to_anchor(context, end):
        bearing, given = context.beam.bearings[end.edge], context.beam.embedment(end.edge)
        known = end.length_past(end.at + end.inward * bearing.width / 2)
        length = partial(_for_moment, context, end, moment)
        yield Need(end, end.at, length, "face", known, given is not None, moment)


def _needs_in_sagging(context: CheckContext, end: BarEnd) -> Iterator[Need]:
    """Yield the lengths of KDS 14 20 52, 4.4.2(1) and (4), for bottom bars at an end support."""
    support = support_reached(context, end) if end.bending == SAGGING else None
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
    Mu = None
    if end.bending != SAGGING or code.detailing.shortens_bottom_bars_at_supports:
        Mu = code.name("M_u", moment, "moment", "Factored moment at the face of the support")
    return anchoring_length(context, end, section_beside(context, end, end.at, end.inward), Mu, code)


def in_full(context: CheckContext, need: Need) -> float:
    """Return the length that is needed if the ratio of areas shortens nothing."""
    if not need.moment:
        return float(need.length(context.code))
    section = section_beside(context, need.end, need.at, need.end.inward)
    return float(anchoring_length(context, need.end, section, None, context.code))


def _into_support(code: Code) -> Value:
    return code.name("l_e,min", code.length(*INTO_SUPPORT), "length", "Least length into a support")


def _for_shear(context: CheckContext, end: BarEnd, support: EndSupport, code: Code) -> Value:
    """Return la of KDS 14 20 52, Eq. 4.4-2, in which Mn/jd is the bars' force."""
    section = section_at_support(context, end, support)
    s = context.section(code, section.layers, end.bending)
    pull = code.name("V_u", support.shear, "force", "Factored shear at the support")
    if stirrups := context.beam.stirrups_at(support.face + end.inward * 1e-3):
        web = code.shear_section(s).but(stirrups=code.stirrups(stirrups))
        pull = maximum(pull - 0.5 * code.stirrup_share(web), 0)
    if context.beam.section.is_circle:  # few of its bars reach the stress of the lowest
        force = code.anchoring_moment(s) / code.shear_section(s).d
    else:
        force = s.Af * code.ultimate_stress(s)
    length = length_from(context, end, section, None, code) * pull / force
    return let("l_a,min", length, "length", "Least length past the centre of the support")


def embedment_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield a trial for each need that the file shows the length for."""
    for need in embedment_needs(context, bending, span):
        if need.is_shown and need.length(context.code) > 0:
            trial = PendingCheck(need.at, bending, partial(_embedment, need))
            if need.moment:
                face = need.at + need.end.inward * (context.beam.bearings[need.end.edge].width / 2 + 1e-6)
                trial = trial._replace(cause=partial(context.moment_cause, STRENGTH, bending, face))
            yield trial


def _embedment(need: Need, code: Code) -> list[Outcome]:
    given = code.name("l_e", need.known, "length", f"Length of bar past the {need.past} of the support")
    return [Outcome("embedment", need.length(code), given, "length")]


def embedment_cautions(context: CheckContext) -> Iterator[Notice]:
    """Where a shown embedment passes only as the bars have area to spare."""
    longest: dict[float, float] = {}
    for bending in filter(context.demands.bends, BENDINGS):
        for need in embedment_needs(context, bending, None):
            if (
                need.is_shown
                and need.moment
                and need.length(context.code) <= need.known < in_full(context, need)
            ):
                longest[need.at] = max(in_full(context, need), longest.get(need.at, 0.0))
    for at, length in longest.items():
        yield Notice(
            "embedment-relies-on-spare-area",
            f"The embedment at {context.beam.place(at)} passes only by credit for the bars' spare area. "
            "From general knowledge, ACI 318 forbids that at an end support, so confirm it; in full, it is "
            f"{context.beam.units.rounded(length, math.ceil)} past the face.",
            f"{context.beam.support_key(at)}.embedment",
        )


def embedment_requirements(context: CheckContext, bending: str) -> Iterator[str]:
    """One sentence for all the places that need the same."""
    beam, longest = context.beam, dict[tuple[float, str], tuple[float, Need]]()
    for need in embedment_needs(context, bending, None):
        key = need.at, need.past
        if (
            not need.is_shown
            and (length := float(need.length(context.code))) > longest.get(key, (need.known,))[0]
        ):
            longest[key] = length, need
    places: dict[tuple[str, str], list[str]] = {}
    for (at, past), (length, need) in longest.items():
        far = beam.units.rounded(length, math.ceil)
        lead = f"Embed the {FACE[bending]} bars {far} past the {past} of the support"
        places.setdefault((lead, _purpose(context, need, length)), []).append(beam.place(at))
    for (lead, purpose), names in places.items():
        yield f"{lead} at {' and at '.join(names)}{purpose}."


def _purpose(context: CheckContext, need: Need, length: float) -> str:
    if not need.moment:
        return ", or hook them there" if need.past == "centre" else ""
    end, units, code = need.end, context.beam.units, context.code
    words = f", to anchor a factored {units.text(need.moment, 'moment', 3)}"
    hooked = code.hook_length(
        context.section(code, context.layers_beside(end.at, end.inward), end.bending), end.layer
    )
    thinnest, thickest = code.detailing.hooked_sizes
    if hooked < length and thinnest <= end.layer.diameter <= thickest:
        words += f"; {units.rounded(hooked, math.ceil)} will do with a standard hook"
    return words
