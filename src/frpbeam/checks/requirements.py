"""What a code check says beside its numbers: its settings and its requirements."""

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
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import FrozenDict, Result


@dataclass(frozen=True)
class Requirement(Result):
    """What a pass depends on, and the file does not show."""

    id: str
    text: str


def settings_of(context: CheckContext) -> Mapping[str, Any]:
    code, file, beam, demands = context.code, context.code.settings, context.beam, context.demands
    shown = ["exposure", "pattern_live_load", "sustained_live_share", "sustained_months"]
    shown += ["live_deflection_limit", "long_term_deflection_limit", "end_embedment", "aggregate_size"]
    more: dict[str, Any] = {}
    if beam.has_springs or beam.settles:
        more["stiffness_factor"] = tuple(
            round(1 / (f * gross_rigidity(code)), 6) for f in demands.flexibilities
        )
    if others := [x.case for x in beam.loads if x.case != "live" and not LOAD_CASES[x.case].is_permanent]:
        more["sustained_shares"] = FrozenDict({name: sustained_share(beam, name) for name in others})
    return FrozenDict(
        member="slab" if code.is_slab else "beam",
        combinations=tuple(FrozenDict({"dead": 0.0, "live": 0.0} | form) for form in demands.strength_forms),
        **{key: getattr(file, key) for key in shown},
        **more,
        time_factor=code.time_factor(),
        kb=float(code.kb),
        **code.settings_shown(),
    )


def requirements_of(context: CheckContext) -> Iterator[Requirement]:
    beam, demands = context.beam, context.demands
    for at, force in zip(beam.nodes, hold_downs(demands).tolist()):
        if force:
            force_text = beam.units.text(force, "force", 3)
            yield Requirement(
                "hold-down", f"Hold the beam down at {beam.place(at)} for a factored {force_text}."
            )
    for bending in filter(demands.bends, BENDINGS):
        yield from (Requirement("embedment", text) for text in embedment_requirements(context, bending))
    secondary = {
        "side-bars": side_bar_requirement(context),
        "flange-bars": flange_requirement(context),
        "transverse-bars": transverse_requirement(context),
    }
    yield from (Requirement(id, text) for id, text in secondary.items() if text)
    if places := " and at ".join(map(beam.place, deep_regions(beam))):
        yield Requirement(
            "deep-region",
            f"A concentrated load lies within two heights of the support at {places}, which makes "
            "a deep region there. It is checked as a slender beam; confirm it, and the anchorage of its "
            "bars, by strut and tie.",
        )
    yield from (Requirement(*each) for each in shape_requirements(context.cage))
    yield from (Requirement(*each) for each in context.code.own_requirements(without_steel(context.whole)))
