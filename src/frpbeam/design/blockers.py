"""Why there is no design: the checks that the strongest bars still fail, and what to change."""

import math
from dataclasses import dataclass

from frpbeam.analysis.check import TITLES
from frpbeam.checks.context import Finding, governing, passes
from frpbeam.checks.run import ScopeFault, all_checks, scope_faults
from frpbeam.design.face_fit import FaceRoom
from frpbeam.design.secondary import with_secondary_bars
from frpbeam.design.supply import Stock
from frpbeam.design.task import Job
from frpbeam.detailing.end_supports import ended
from frpbeam.model.bars import Bars, Stirrups
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Result
from frpbeam.model.section import POLYGON
from frpbeam.reinforcement.stirrups import why_no_stirrup

LAPS, MARGIN, STIRRUP_FIT = "laps", "margin", "stirrup-fit"
_SCOPE, _LEGS = "scope", "stirrup-legs"
_NO_MARGIN = "Only the most bars that fit come near to passing"
_ADVICE = {
    "flexure": "A deeper section helps most; then a wider one, stronger concrete or stiffer bars.",
    "shear": "Widen or deepen the web, or allow larger stirrups under [design].",
    "stirrup": "Widen or deepen the web, or allow larger stirrups under [design].",
    "deflection": "Deepen the section, which helps far more than adding bars, or use stiffer bars.",
    "crack": "Widen or deepen the section, reduce the cover, or use bars with a tested, lower kb.",
    "sustained": "Deepen the section, or use stronger bars.",
    "development": (
        "Allow smaller bars under [design], or lengthen the overhang. "
        "If a free end takes a moment, give it an embedment."
    ),
    "embedment": "Allow smaller bars under [design], or widen the support, or give it a longer embedment.",
    "concrete": "Use stronger concrete, or deepen the section.",
    "cover": "Increase the cover, or allow smaller bars under [design].",
    "fatigue": "Deepen the section, or use stronger bars.",
    "transverse": "Allow larger bars under [design], or give larger transverse bars.",
    "end": "Allow smaller bars under [design], or give a longer embedment.",
    LAPS: "Widen the section, allow more layers, or raise design.stock_length.",
}
_OF_THE_MATERIALS = {  # no section mends these
    "stirrup-bend": "Use stirrups with a better bend: see their bend_strength and bend_radius.",
    "concrete-strength": "Use stronger concrete.",
}
_SCOPE_ADVICE = {  # by the id of a `ScopeFault`; the reason for a wide support has its own advice
    "deep-beam": "Design it by strut and tie, or make the section shallower.",
    "deep-overhang": "Design it by strut and tie, or make the section shallower than half the overhang.",
    "lightweight": "Use normal-weight concrete, or another method of design.",
    "strong-concrete": "Design for a concrete strength within that limit.",
    "unfactored-load": "Give that load a factor in a combination.",
}


@dataclass(frozen=True)
class Blocker(Result):
    id: str
    title: str
    utilisation: float | None  # of the arrangement that comes closest


def _misses(job: Job, stirrups: Stirrups | None) -> list[list[Finding]]:
    """For each size and number of rows, the failed checks of the most bars, worst first."""
    faces: list[dict[tuple[float, int], Bars]] = []
    for bending in BENDINGS:
        sets = [
            bars for size in job.stock.sizes for bars in FaceRoom(job, bending, stirrups).whole_sets(size)
        ]
        if job.demands.bends(bending):
            faces.append({(bars[0].diameter, len(bars)): bars for bars in sets})
        elif stirrups and not sets:  # no bars fit to hold them
            return []
        else:
            faces.append({(0.0, 0): sets[0] if stirrups else ()})
    found = []
    for key in {key: None for face in faces for key in face if key[0]} if all(faces) else ():
        layers = job.whole_length(bar for face in faces for bar in face.get(key, [*face.values()][-1]))
        case = ended(job.sketch(layers, [stirrups]))
        case = case.with_bars(with_secondary_bars(case, job.stock))
        failed = [each for each in governing(case, all_checks(case)) if not passes(each.utilisation)]
        found.append(sorted(failed, key=lambda finding: -finding.utilisation))
    return found


def blockers_of(job: Job) -> tuple[Blocker, ...]:
    """Return the checks that the nearest arrangement fails, worst first.

    `job` keeps no room for laps, so if its strongest bars pass, it is the laps that do not fit.
    """
    if _scope_faults_of(job):
        return (Blocker(_SCOPE, TITLES[_SCOPE], None),)
    families = job.stirrup_families()
    if job.stock.stirrup_sizes and not families:
        return (Blocker(STIRRUP_FIT, TITLES[STIRRUP_FIT], None),)
    thickest_by_legs = {each.legs: each for each in families}
    to_try = dict.fromkeys([*families[:1], *thickest_by_legs.values()]) or [None]
    misses_by_stirrups = [misses for stirrups in to_try if (misses := _misses(job, stirrups))]
    if not misses_by_stirrups:
        return (Blocker("bar-fit", TITLES["bar-fit"], None),)
    if not all(map(all, misses_by_stirrups)):
        is_lapped = job.length > job.beam.stock_length - 10 * job.stock.steps.length  # with its ends
        return (Blocker(LAPS, "Room for the laps", None) if is_lapped else Blocker(MARGIN, _NO_MARGIN, None),)
    worst: dict[str, float] = {}
    for finding in _nearest_miss(misses_by_stirrups):
        worst.setdefault(finding.outcome.id, finding.utilisation)
    return tuple(
        Blocker(id, TITLES[id], ratio if math.isfinite(ratio) else None) for id, ratio in worst.items()
    )


def _nearest_miss(misses_by_stirrups: list[list[list[Finding]]]) -> list[Finding]:
    """Return the failed checks of the best bars, in the stirrups that leave the fewest checks failing.

    Thin stirrups with two legs give the bars the most depth. They are passed over if they fail a check
    that other stirrups meet, since the stirrups are the design's own choice.
    """

    def worst_then_fewest(failed: list[Finding]) -> tuple[float, int]:
        return failed[0].utilisation, len(failed)

    def blame_on_stirrups(failed: list[Finding]) -> tuple[bool, int, float]:
        ids = {finding.outcome.id for finding in failed}
        return _LEGS in ids, len(ids), failed[0].utilisation

    nearest_of_each = [min(misses, key=worst_then_fewest) for misses in misses_by_stirrups]
    return min(nearest_of_each, key=blame_on_stirrups)


def _scope_faults_of(job: Job) -> list[ScopeFault]:
    return list(scope_faults(job.sketch((), ())))


def advice_on(blockers: tuple[Blocker, ...], tried_depths: bool, job: Job) -> str:
    """Return what to change. The first sentence stands alone, as a table of beams prints only that."""
    stock = job.stock
    if faults := _scope_faults_of(job):
        return _advice_on_scope(faults, tried_depths, stock)
    if blockers[0].id == STIRRUP_FIT:
        reason = why_no_stirrup(stock.beam, stock.cover, stock.stirrups(stock.stirrup_sizes[0], 2))
        return f"{reason[0].upper()}{reason[1:]}."
    if on_materials := [_OF_THE_MATERIALS[each.id] for each in blockers if each.id in _OF_THE_MATERIALS]:
        return " ".join(on_materials)
    kind = blockers[0].id.split("-")[0]
    advice = _ADVICE.get(
        kind, "Widen or deepen the section, or allow other sizes or more layers under [design]."
    )
    if stock.beam.is_slab and kind in ("shear", "stirrup"):
        advice = 'Thicken the slab, since it has no stirrups; or set check.member = "beam" to get some.'
    if stock.beam.file.section.shape == POLYGON:
        return advice
    if tried_depths:
        return f"{advice} No height works at this width."
    return f"{advice} The least-depth option looks for a height that works."


def _advice_on_scope(faults: list[ScopeFault], tried_depths: bool, stock: Stock) -> str:
    """Return each reason why the code does not cover the member, and then what would remove it."""
    reasons = "; ".join(fault.reason for fault in faults)
    sentences = [f"No bars can make this member pass: {reasons}."]
    is_only_too_deep = all(fault.id in ("deep-beam", "deep-overhang") for fault in faults)
    if tried_depths and is_only_too_deep:
        sentences.append(
            "No shallower section works at this width, so widen it or design it by strut and tie."
        )
    else:
        sentences += [_SCOPE_ADVICE[fault.id] for fault in faults if fault.id in _SCOPE_ADVICE]
    if faults[0].id == "deep-beam":
        height = stock.beam.units.text(stock.beam.deep_height, "length")
        sentences.append(f"On these spans, a beam is deep from a height of {height}.")
    return " ".join(sentences)
