"""How far bars must run into an end support. It is a check if the file shows it, and else a requirement."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from frpbeam.actions.combinations import STRENGTH
from frpbeam.checks.anchorage import (
    BarEnd,
    anchoring_length,
    bar_ends,
    end_shear,
    is_hooked_past_centre,
    straight_length,
)
from frpbeam.checks.context import Case, Trial
from frpbeam.checks.cut_offs import INTO_SUPPORT
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import Value, let, maximum
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING


class Need(NamedTuple):
    """A length past the support's face or its centre. `known` is as much as the file shows there to be."""

    end: BarEnd
    length: Callable[[Code], Value]
    past: str
    known: float
    is_shown: bool
    moment: float = 0.0


def embedment_needs(case: Case, bending: str, span: int | None) -> Iterator[Need]:
    beam, code = case.beam, case.code
    for end in bar_ends(case, bending, span):
        bearing, given = beam.bearings[end.edge], beam.embedment(end.edge)
        if end.at != beam.nodes[end.edge]:
            continue
        from_face, is_shown = bearing.width / 2 + (given or 0.0), given is not None
        if bearing.clamps or any(load.is_moment and load.start == end.at for load in beam.loads):
            face = end.at + end.inward * bearing.width / 2
            moment = max(case.factored_moment(bending, face), 0.0)
            if moment > case.demands.negligible:
                yield Need(end, partial(_for_moment, case, end, moment), "face", from_face, is_shown, moment)
        if bending != SAGGING or not bearing.holds or not (shear := end_shear(case, end)):
            continue
        if not code.is_slab:
            yield Need(end, _into_support, "face", from_face, is_shown and bearing.width > 0)
        if code.detailing.anchors_straight_ends and not (is_hooked_past_centre(case, end) or bearing.clamps):
            yield Need(end, partial(_for_shear, case, end, shear), "centre", given or 0.0, is_shown)


def _for_moment(case: Case, end: BarEnd, moment: float, code: Code) -> Value:
    Mu = code.name("M_u", moment, "moment", "Factored moment at the face of the support")
    return anchoring_length(case, end, case.layers_beside(end.at, end.inward), Mu, code)


def in_full(case: Case, need: Need) -> float:
    """What is needed if the ratio of areas shortens nothing."""
    if not need.moment:
        return float(need.length(case.code))
    layers = case.layers_beside(need.end.at, need.end.inward)
    return float(anchoring_length(case, need.end, layers, None, case.code))


def _into_support(code: Code) -> Value:
    return code.name("l_e,min", code.length(*INTO_SUPPORT), "length", "Least length into a support")


def _for_shear(case: Case, end: BarEnd, shear: float, code: Code) -> Value:
    """KDS 14 20 52 Eq. 4.4-2, in which Mn/jd is the bars' force."""
    layers = case.layers_beside(end.at, end.inward)
    s, pull = (
        case.section(code, layers, end.bending),
        code.name("V_u", shear, "force", "Factored shear at the support"),
    )
    face = end.at + end.inward * (case.beam.bearings[end.edge].width / 2 + 1e-3)
    if stirrups := case.beam.stirrups_at(face):
        web = code.shear_section(s).but(stirrups=code.stirrups(stirrups))
        pull = maximum(pull - 0.5 * code.stirrup_share(web), 0)
    if case.beam.section.is_circle:  # few of its bars reach the stress of the lowest
        force = code.anchoring_moment(s) / code.shear_section(s).d
    else:
        force = s.Af * code.ultimate_stress(s)
    length = straight_length(case, end, layers, None, code) * pull / force
    return let("l_a,min", length, "length", "Least length past the centre of the support")


def embedment_trials(case: Case, bending: str, span: int | None = None) -> Iterator[Trial]:
    if case.beam.embedment(0) is None and case.beam.embedment(-1) is None:
        return
    for need in embedment_needs(case, bending, span):
        if need.is_shown and need.length(case.code) > 0:
            trial, bearing = (
                Trial(need.end.at, bending, partial(_embedment, need)),
                case.beam.bearings[need.end.edge],
            )
            face = need.end.at + need.end.inward * (bearing.width / 2 + 1e-6)
            yield (
                trial._replace(cause=partial(case.moment_cause, STRENGTH, bending, face))
                if need.moment
                else trial
            )


def _embedment(need: Need, code: Code) -> list[Outcome]:
    given = code.name("l_e", need.known, "length", f"Length of bar past the {need.past} of the support")
    return [Outcome("embedment", need.length(code), given, "length")]


def embedment_cautions(case: Case) -> Iterator[str]:
    """Where a shown embedment passes only as the bars have area to spare."""
    longest: dict[float, float] = {}
    for bending in filter(case.demands.bends, BENDINGS):
        for need in embedment_needs(case, bending, None):
            if need.is_shown and need.moment and need.length(case.code) <= need.known < in_full(case, need):
                longest[need.end.at] = max(in_full(case, need), longest.get(need.end.at, 0.0))
    for at, length in longest.items():
        yield (
            f"The embedment at {case.beam.place(at)} passes only by credit for the bars' spare area. "
            "From general knowledge, ACI 318 forbids that at an end support, so confirm it; in full, it is "
            f"{case.beam.units.rounded(length, math.ceil)} past the face."
        )


def embedment_requirements(case: Case, bending: str) -> Iterator[str]:
    """One sentence for all the places that need the same."""
    beam, longest = case.beam, dict[tuple[float, str], tuple[float, Need]]()
    for need in embedment_needs(case, bending, None):
        key = need.end.at, need.past
        if (
            not need.is_shown
            and (length := float(need.length(case.code))) > longest.get(key, (need.known,))[0]
        ):
            longest[key] = length, need
    places: dict[tuple[str, str], list[str]] = {}
    for (at, past), (length, need) in longest.items():
        far = beam.units.rounded(length, math.ceil)
        where = f"the {past} of the support" if beam.bearings[need.end.edge].holds else "the beam's end"
        lead = f"Embed the {FACE[bending]} bars {far} past {where}"
        places.setdefault((lead, _purpose(case, need, length)), []).append(beam.place(at))
    for (lead, purpose), names in places.items():
        yield f"{lead} at {' and at '.join(names)}{purpose}."


def _purpose(case: Case, need: Need, length: float) -> str:
    if not need.moment:
        return ", or hook them there" if need.past == "centre" else ""
    end, units, code = need.end, case.beam.units, case.code
    words = f", to anchor a factored {units.text(need.moment, 'moment', 3)}"
    hooked = code.hook_length(
        case.section(code, case.layers_beside(end.at, end.inward), end.bending), end.layer
    )
    thinnest, thickest = code.detailing.hooked_sizes
    if hooked < length and thinnest <= end.layer.diameter <= thickest:
        words += f"; {units.rounded(hooked, math.ceil)} will do with a standard hook"
    return words
