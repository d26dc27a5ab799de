"""What a code check reports beside its numbers: the settings that it used, and its requirements."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from frpbeam.actions.cases import LOAD_CASES, sustained_share
from frpbeam.actions.reactions import hold_downs
from frpbeam.checks.context import CheckContext, without_steel
from frpbeam.checks.deep_regions import deep_regions
from frpbeam.checks.embedment import embedment_requirements
from frpbeam.checks.run import gross_rigidity
from frpbeam.checks.secondary_bars import flange_requirement, side_bar_requirement, transverse_requirement
from frpbeam.checks.shape_scope import shape_requirements
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import FrozenDict, Result
from frpbeam.reinforcement.bar import LEFT, RIGHT


@dataclass(frozen=True)
class Requirement(Result):
    """Something that must be provided for a pass to hold, and that the beam file does not show."""

    id: str
    text: str


# The keys of [check] that are reported under every code.
_SHOWN_SETTINGS = (
    "exposure",
    "pattern_live_load",
    "sustained_live_share",
    "sustained_months",
    "live_deflection_limit",
    "long_term_deflection_limit",
    "end_embedment",
    "aggregate_size",
)


def settings_of(context: CheckContext) -> Mapping[str, Any]:
    """Return the settings that a check used, with every default filled in, as its JSON lists them.

    The keys are such as "member", "combinations", "exposure" and the limits on deflection.
    """
    code = context.code
    forms = context.demands.strength_forms
    return FrozenDict(
        member="slab" if code.is_slab else "beam",
        combinations=tuple(FrozenDict({"dead": 0.0, "live": 0.0} | form) for form in forms),
        **{key: getattr(code.settings, key) for key in _SHOWN_SETTINGS},
        **_occasional_settings(context),
        time_factor=code.time_factor(),
        kb=float(code.kb),
        **code.settings_shown(),
    )


def _occasional_settings(context: CheckContext) -> dict[str, object]:
    """Return the settings that matter only with springs, settlement, or variable loads other than live."""
    beam = context.beam
    settings: dict[str, object] = {}
    if beam.has_springs or beam.settles:
        rigidity = gross_rigidity(context.code)
        settings["stiffness_factor"] = tuple(
            round(1 / (flexibility * rigidity), 6) for flexibility in context.demands.flexibilities
        )
    shares = {}
    for load in beam.loads:
        if load.case != "live" and not LOAD_CASES[load.case].is_permanent:
            shares[load.case] = sustained_share(beam, load.case)
    if shares:
        settings["sustained_shares"] = FrozenDict(shares)
    return settings


def requirements_of(context: CheckContext) -> Iterator[Requirement]:
    """Yield what must be provided beyond what the file shows, such as hold-downs, embedment and side bars."""
    beam, demands = context.beam, context.demands
    for at, force in zip(beam.nodes, hold_downs(demands).tolist()):
        if force:
            force_text = beam.units.text(force, "force", 3)
            yield Requirement(
                "hold-down", f"Hold the beam down at {beam.place(at)} for a factored {force_text}."
            )
    for bending in filter(demands.bends, BENDINGS):
        for embedment in embedment_requirements(context, bending):
            yield Requirement("embedment", embedment)
    yield from _fixings_at_tips(beam)
    secondary = {
        "side-bars": side_bar_requirement(context),
        "flange-bars": flange_requirement(context),
        "transverse-bars": transverse_requirement(context),
    }
    for id, text in secondary.items():
        if text:
            yield Requirement(id, text)
    places = " and at ".join(map(beam.place, deep_regions(beam)))
    if places:
        yield Requirement(
            "deep-region",
            f"A concentrated load lies within two heights of the support at {places}, which makes "
            "a deep region there. It is checked as a slender beam; confirm it, and the anchorage of its "
            "bars, by strut and tie.",
        )
    for id, text in shape_requirements(context.cage):
        yield Requirement(id, text)
    for id, text in context.code.own_requirements(without_steel(context.whole)):
        yield Requirement(id, text)


def _fixings_at_tips(beam: Beam) -> Iterator[Requirement]:
    """Yield a requirement for each free end that takes a moment, but has no bars that run past it."""
    for edge in (LEFT, RIGHT):
        is_bare = not beam.bearings[edge].holds and beam.embedment(edge) is None
        if is_bare and beam.has_moment_at_end(edge):
            yield Requirement(
                "tip-fixing",
                f"Design a fixing for the moment at the free end at {beam.place(beam.nodes[edge])}. "
                "The bars stop short of it, so it must not be applied across a construction joint.",
            )
