"""The notices of a code check: what its user should know, though no check fails for it."""

from collections.abc import Iterator

from frpbeam.checks.bar_notices import bar_notices
from frpbeam.checks.context import CheckContext, without_steel
from frpbeam.checks.embedment import embedment_cautions
from frpbeam.checks.flexure import stretched_zones
from frpbeam.checks.requirements import Requirement
from frpbeam.checks.shear import leg_spacing
from frpbeam.checks.unused_inputs import unused_inputs
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING
from frpbeam.model.notice import Notice

_WIDE_SUPPORT = 0.1 + 1e-9  # of a span; a support that is twice as wide is out of scope
_THICKEST_BAR = 45.0  # mm; a thicker one is likely to be several bars, given by their total area
_USUAL_LEG_SPACING = 600  # mm across a web, at most


def notices_of_check(context: CheckContext, requirements: tuple[Requirement, ...]) -> Iterator[Notice]:
    """Yield every warning and note that goes with a code check, in the order in which they are shown.

    `requirements` are the check's own. Those on hold-downs and deep regions are repeated as notices.
    """
    yield from _dropped_combinations(context)
    yield from _repeated_requirements(requirements)
    if context.code.detailing.doubts_shortened_embedment:
        yield from embedment_cautions(context)
    yield from _wide_support(context)
    yield from _uncounted_steel(context)
    yield from _unusual_inputs(context)
    yield from unused_inputs(context)
    yield from _wide_legs(context)
    yield from _weaker_than_cracking(context)
    yield from bar_notices(context)
    yield from context.code.cautions(without_steel(context.whole))


def _dropped_combinations(context: CheckContext) -> Iterator[Notice]:
    dropped = context.demands.plan.dropped
    if dropped:
        yield Notice(
            "combinations-dropped",
            f"check.combinations replaces the code's, so these were dropped: {'; '.join(dropped)}. "
            "To add to the code's, use extra_combinations.",
            "check.combinations",
        ).stated_as(f"The given load combinations replace these of the code's: {'; '.join(dropped)}.")


def _repeated_requirements(requirements: tuple[Requirement, ...]) -> Iterator[Notice]:
    for requirement in requirements:
        if requirement.id == "hold-down":
            yield _with_requirement("support-uplift", "A support lifts.", requirement)
    for requirement in requirements:
        if requirement.id == "deep-region":
            yield _with_requirement("deep-region", "No rule for deep regions is applied.", requirement)


def _wide_support(context: CheckContext) -> Iterator[Notice]:
    if context.beam.widest_support_share > _WIDE_SUPPORT:
        yield Notice(
            "wide-support",
            "A support is wider than a tenth of a span. The moment at its face is read from the diagram "
            'between centres; if the support is stiff, also check the clear span with a "fixed" end, '
            "which takes more.",
            "beam.supports",
        )


def _uncounted_steel(context: CheckContext) -> Iterator[Notice]:
    if any(layer.material.is_steel for layer in context.whole.layers):
        yield Notice(
            "steel-not-counted", "Steel bars are outside this code's scope, and are not counted.", "bars"
        )
    if len(context.whole.stirrups) > len(context.beam.stirrups):
        yield Notice(
            "steel-not-counted",
            "Steel stirrups are outside this code's scope, and are not counted.",
            "stirrups",
        )


def _unusual_inputs(context: CheckContext) -> Iterator[Notice]:
    """Warn of a beam with no loads, a standard vehicle under a building code, and a very thick bar."""
    beam = context.beam
    if not (beam.loads or beam.vehicles):
        yield Notice("no-loads", "There are no loads, so only self-weight is checked.", "loads")
    if any(vehicle.standard for vehicle in beam.vehicles) and not _has_bridge_factors(context):
        fact = f"{context.code.id} is a building code, so the vehicle takes its factor on live load"
        yield Notice(
            "vehicle-under-building-code",
            f"{fact}; add your bridge code's with check.extra_combinations.",
            "check.extra_combinations",
        ).stated_as(f"{fact}, and not that of a bridge code.")
    if any(layer.diameter > _THICKEST_BAR for layer in beam.layers):
        yield Notice(
            "very-thick-bar",
            "A bar is over 45 mm thick. If its area stands for several, give their count: "
            "spacing and bond depend on it.",
            "bars",
        ).stated_as(
            f"A bar is over {beam.units.text(_THICKEST_BAR, 'length', 3)} thick. If its area stands for "
            "several bars, the checks of spacing and bond do not hold."
        )


def _with_requirement(id: str, fact: str, requirement: Requirement) -> Notice:
    """Return a notice that states a fact, and then repeats the requirement that follows from it."""
    return Notice(id, f"{fact} {requirement.text}", _fact=fact, _requirement=requirement.id)


def _has_bridge_factors(context: CheckContext) -> bool:
    """Say whether the load factors may suit a bridge: the code is for bridges, or the file gives its own."""
    settings = context.code.settings
    return context.code.is_for_bridges or bool(settings.combinations or settings.extra_combinations)


def _wide_legs(context: CheckContext) -> Iterator[Notice]:
    """Warn of stirrup legs further apart than the usual d or 600 mm, under a code that sets no limit."""
    beam, height = context.beam, context.beam.section.height
    if context.code.detailing.limits_leg_spacing or not beam.stirrups:
        return
    effective_depth = max(max(layer.depth, height - layer.depth) for layer in beam.layers)
    limit = min(effective_depth, _USUAL_LEG_SPACING)
    apart = max(leg_spacing(context, stirrups) for stirrups in beam.stirrups)
    if apart > limit:
        yield Notice(
            "wide-stirrup-legs",
            f"The stirrup legs are {beam.units.text(apart, 'length')} apart across the web, "
            "which this code does not limit; they are usually kept within "
            f"{beam.units.text(limit, 'length')}, so add legs.",
            "stirrups",
        )


def _weaker_than_cracking(context: CheckContext) -> Iterator[Notice]:
    """Warn where the design strength, with a flange in tension, is under the cracking moment.

    Most codes take the least area on the web, which a wide flange in tension may outgrow.
    """
    section, units = context.beam.section, context.beam.units
    for bending in filter(context.demands.bends, BENDINGS):
        if not (bending == SAGGING or context.code.is_determinate[bending]):
            continue  # a continuous beam sheds that moment to its spans
        sections = []
        for layers, _ in stretched_zones(context, bending, None):
            if context.rows(layers, bending):
                sections.append(context.section(context.code, layers, bending))
        if section.tension_flange(bending).thickness and sections:
            strength, cracking = min((float(context.code.resistance(s)), float(s.Mcr)) for s in sections)
            if strength < cracking:
                yield Notice(
                    "strength-below-cracking",
                    f"With the {FACE[bending]} flange in tension, the design strength of "
                    f"{units.text(strength, 'moment', 3)} is under the cracking moment of "
                    f"{units.text(cracking, 'moment', 3)}, so the beam may break as it cracks; add bars.",
                )
