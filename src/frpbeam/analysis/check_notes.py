"""What a code check says beside its numbers: settings, warnings and requirements."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..actions.cases import LOAD_CASES, sustained_share
from ..actions.reactions import hold_downs
from ..codes.case import Case
from ..codes.layout import rows_of
from ..codes.prepare import gross_rigidity
from ..codes.standard import CODES
from ..model.beam import FACE, SIGN
from ..model.result import FrozenDict, Result


@dataclass(frozen=True)
class Requirement(Result):
    """What a pass depends on, and the file does not show."""

    id: str
    text: str


def settings_of(case: Case) -> Mapping[str, Any]:
    code, file, beam, demands = case.code, case.code.settings, case.beam, case.demands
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


def requirements_of(case: Case) -> Iterator[Requirement]:
    beam, demands = case.beam, case.demands
    for at, force in zip(beam.nodes, hold_downs(demands).tolist()):
        if force:
            force_text = beam.units.text(force, "force", 3)
            yield Requirement(
                "hold-down", f"Hold the beam down at {beam.place(at)} for a factored {force_text}."
            )
    moment_ends = {load.start for load in beam.loads if load.is_moment}
    for edge, cell, t in ((0, 0, 0.0), (-1, len(case.grid.dx) - 1, 1.0)):
        if not (beam.bearings[edge].clamps or beam.nodes[edge] in moment_ends):
            continue
        for bending, sign in SIGN.items():
            if (moment := float(demands.moment(sign, cell, t))) > demands.negligible:
                yield Requirement(
                    "end-moment",
                    f"Anchor the {FACE[bending]} bars beyond the end at {beam.place(beam.nodes[edge])} "
                    f"for a factored {beam.units.text(moment, 'moment', 3)}.",
                )


def cautions_of(case: Case, requirements: tuple[Requirement, ...]) -> Iterator[str]:
    beam, whole = case.beam, case.whole
    if dropped := case.demands.plan.dropped:
        yield (
            f"check.combinations replaces the code's, so these were dropped: {'; '.join(dropped)}. "
            "To add to the code's, use extra_combinations."
        )
    yield from (f"A support lifts. {each.text}" for each in requirements if each.id == "hold-down")
    if len(whole.layers) > len(beam.layers):
        yield "Steel bars are outside this code's scope, and are not counted."
    if len(whole.stirrups) > len(beam.stirrups):
        yield "Steel stirrups are outside this code's scope, and are not counted."
    if not (beam.loads or beam.vehicles):
        yield "There are no loads, so only self-weight is checked."
    if any(vehicle.standard for vehicle in beam.vehicles) and not _has_own_combinations(case):
        yield (
            f"{case.code.id} is a building code, so the vehicle takes its factor on live load; "
            "add your bridge code's with check.extra_combinations."
        )
    if any(layer.diameter > 45 for layer in beam.layers):
        yield (
            "A bar is over 45 mm thick. If its area stands for several, give their count: "
            "spacing and bond depend on it."
        )
    yield from _unused_keys(case)
    yield from _wide_legs(case)
    yield from case.code.cautions(beam)


def _has_own_combinations(case: Case) -> bool:
    return bool(case.code.settings.combinations or case.code.settings.extra_combinations)


def _unused_keys(case: Case) -> Iterator[str]:
    """A key that only restates its default loses nothing."""
    beam, code, settings = case.whole, case.code, case.code.settings

    def is_changed(key: str) -> bool:
        return getattr(settings, key) != type(settings).model_fields[key].default

    given = {key: f"check.{key}" for key in sorted(settings.model_fields_set) if is_changed(key)}
    for number, table in enumerate(beam.file.stirrups, 1):
        for key in sorted(table.model_fields_set):
            given.setdefault(key, f"stirrups[{number}].{key}")
    for key, name in given.items():
        users = sorted(id for id, other in CODES.items() if key in other.own_keys)
        if users and code.id not in users:
            yield f"{name} is not used by {code.id}, only by {', '.join(users)}."
    idle = {
        "slab_minimum_ratio": "" if code.is_slab else "this is a beam",
        "stiffness_factor": "" if beam.has_springs or beam.settles else "no support has a spring or settles",
        "end_embedment": "" if "pin" in (beam.supports[0], beam.supports[-1]) else "no end is a pin",
    }
    yield from (f"{given[key]} is not used, as {why}." for key, why in idle.items() if why and key in given)
    if beam.file.analysis.redistribution:
        yield "analysis.redistribution is not used by a code check, whose moments are elastic."


def _wide_legs(case: Case) -> Iterator[str]:
    """The usual limit across a web is d or 600 mm, from general knowledge of the steel codes."""
    beam, section = case.beam, case.beam.section
    limit = min(max(max(layer.depth, section.height - layer.depth) for layer in beam.layers), 600)
    if not beam.stirrups or section.width < limit:
        return
    side = rows_of(case.whole, beam.layers)[0].side_cover
    apart = np.max([(section.width - 2 * side + s.diameter) / max(s.legs - 1, 1) for s in beam.stirrups])
    if apart > limit:
        yield (
            f"The stirrup legs are {beam.units.text(apart, 'length')} apart across the web, "
            "which is not checked; they are usually kept within "
            f"{beam.units.text(limit, 'length')}, so add legs."
        )
