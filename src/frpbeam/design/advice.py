"""Advise what to change when a member has no design."""

from frpbeam.checks.run import ScopeFault
from frpbeam.design.blockers import LAPS, STIRRUP_FIT, Blocker, scope_faults_of
from frpbeam.design.supply import BarSupply
from frpbeam.design.task import DesignTask
from frpbeam.model.section import POLYGON
from frpbeam.reinforcement.stirrups import why_no_stirrup

_GENERAL_ADVICE = "Widen or deepen the section, or allow other sizes or more layers under [design]."
_ADVICE = {  # by the first word of the worst blocker's id
    "flexure": "A deeper section helps most; then a wider one, stronger concrete or stiffer bars.",
    "shear": "Widen or deepen the web, or allow larger stirrups under [design].",
    "stirrup": "Widen or deepen the web, or allow larger stirrups under [design].",
    "deflection": "Deepen the section, which helps far more than adding bars, or use stiffer bars.",
    "crack": "Widen or deepen the section, reduce the cover, or use bars with a tested, lower kb.",
    "sustained": "Deepen the section, or use stronger bars.",
    "development": "Allow smaller bars under [design], or lengthen the overhang.",
    "embedment": "Allow smaller bars under [design], or widen the support, or give it a longer embedment.",
    "concrete": "Use stronger concrete, or deepen the section.",
    "cover": "Increase the cover, or allow smaller bars under [design].",
    "fatigue": "Deepen the section, or use stronger bars.",
    "transverse": "Allow larger bars under [design], or give larger transverse bars.",
    "end": "Allow smaller bars under [design], or give a longer embedment.",
    LAPS: "Widen the section, allow more layers, or raise design.stock_length.",
}
_MATERIAL_ADVICE = {  # no section mends these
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


def advice_on(blockers: tuple[Blocker, ...], tried_depths: bool, task: DesignTask) -> list[str]:
    """Return a few sentences on what to change so that the member has a design.

    `blockers` are the reasons why it has none, worst first. The first sentence stands alone, as a table of
    beams prints only that. `tried_depths` says that the least-depth option has already looked for another
    height.
    """
    supply = task.supply
    if faults := scope_faults_of(task):
        return _advice_on_scope(faults, tried_depths, supply)
    if blockers[0].id == STIRRUP_FIT:
        reason = why_no_stirrup(supply.beam, supply.cover, supply.stirrups(supply.stirrup_sizes[0], 2))
        return [f"{reason[0].upper()}{reason[1:]}."]
    on_materials = [_MATERIAL_ADVICE[blocker.id] for blocker in blockers if blocker.id in _MATERIAL_ADVICE]
    if on_materials:
        return on_materials
    kind = blockers[0].id.split("-")[0]
    advice = _ADVICE.get(kind, _GENERAL_ADVICE)
    if supply.beam.is_slab and kind in ("shear", "stirrup"):
        advice = 'Thicken the slab, since it has no stirrups; or set check.member = "beam" to get some.'
    sentences = [advice]
    if kind == "development":
        sentences.append("If a free end takes a moment, give it an embedment.")
    if supply.beam.file.section.shape == POLYGON:
        return sentences
    if tried_depths:
        return [*sentences, "No height works at this width."]
    return [*sentences, "The least-depth option looks for a height that works."]


def _advice_on_scope(faults: list[ScopeFault], tried_depths: bool, supply: BarSupply) -> list[str]:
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
        height = supply.beam.units.text(supply.beam.deep_height, "length")
        sentences.append(f"On these spans, a beam is deep from a height of {height}.")
    return sentences
