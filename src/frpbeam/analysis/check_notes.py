"""What a code check says beside its numbers: settings, warnings and requirements."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..actions.cases import LOAD_CASES, sustained_share
from ..actions.reactions import hold_downs
from ..codes.anchorage_checks import bar_ends
from ..codes.case import Case
from ..codes.cut_off_checks import share_cut_in_tension
from ..codes.deep_regions import deep_regions
from ..codes.embedment import embedment_requirements
from ..codes.prepare import gross_rigidity
from ..codes.secondary_bars import (
    flange_requirement,
    needs_side_bars,
    side_bar_requirement,
    transverse_requirement,
)
from ..codes.shear_checks import leg_spacing
from ..codes.standard import CODES
from ..model.beam import BENDINGS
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
    for bending in filter(demands.bends, BENDINGS):
        yield from (Requirement("embedment", text) for text in embedment_requirements(case, bending))
    secondary = {
        "side-bars": side_bar_requirement(case),
        "flange-bars": flange_requirement(case),
        "transverse-bars": transverse_requirement(case),
    }
    yield from (Requirement(id, text) for id, text in secondary.items() if text)
    if places := " and at ".join(map(beam.place, deep_regions(beam))):
        yield Requirement(
            "deep-region",
            f"A concentrated load lies within two heights of the support at {places}, which makes "
            "a deep region there. It is checked as a slender beam; confirm it, and the anchorage of its "
            "bars, by strut and tie.",
        )
    yield from (Requirement(*each) for each in case.code.own_requirements(beam))


def cautions_of(case: Case, requirements: tuple[Requirement, ...]) -> Iterator[str]:
    beam, whole = case.beam, case.whole
    if dropped := case.demands.plan.dropped:
        yield (
            f"check.combinations replaces the code's, so these were dropped: {'; '.join(dropped)}. "
            "To add to the code's, use extra_combinations."
        )
    yield from (f"A support lifts. {each.text}" for each in requirements if each.id == "hold-down")
    yield from (
        f"No rule for deep regions is applied. {each.text}"
        for each in requirements
        if each.id == "deep-region"
    )
    if beam.widest_support_share > 0.1 + 1e-9:
        yield (
            "A support is wider than a tenth of a span. The moment at its face is read from the diagram "
            'between centres; if the support is stiff, also check the clear span with a "fixed" end, '
            "which takes more."
        )
    if len(whole.layers) > len(beam.layers):
        yield "Steel bars are outside this code's scope, and are not counted."
    if len(whole.stirrups) > len(beam.stirrups):
        yield "Steel stirrups are outside this code's scope, and are not counted."
    if not (beam.loads or beam.vehicles):
        yield "There are no loads, so only self-weight is checked."
    if any(vehicle.standard for vehicle in beam.vehicles) and not _has_bridge_factors(case):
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
    yield from _large_cut_offs(case)
    yield from case.code.cautions(beam)


def _has_bridge_factors(case: Case) -> bool:
    settings = case.code.settings
    return case.code.is_for_bridges or bool(settings.combinations or settings.extra_combinations)


def _unused_keys(case: Case) -> Iterator[str]:
    """A key that only restates its default loses nothing."""
    beam, code, settings = case.whole, case.code, case.code.settings

    def is_changed(key: str) -> bool:
        return getattr(settings, key) != type(settings).model_fields[key].default

    def takes_end_embedment(edge: int) -> bool:
        return beam.bearings[edge].embedment is None and beam.embedment(edge) is not None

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
        "end_embedment": ""
        if any(map(takes_end_embedment, (0, -1)))
        else "no end support is left to take it",
    }
    yield from (f"{given[key]} is not used, as {why}." for key, why in idle.items() if why and key in given)
    if beam.side_bars and not needs_side_bars(case):
        yield f"side_bars is not used, as {code.id} asks for none in this member."
    if beam.transverse_bars and not code.is_slab:
        yield "transverse_bars is not used, as this is a beam."
    if beam.file.analysis.redistribution:
        yield "analysis.redistribution is not used by a code check, whose moments are elastic."


def _wide_legs(case: Case) -> Iterator[str]:
    """Where the code has no limit across a web, the usual one is d or 600 mm."""
    beam, height = case.beam, case.beam.section.height
    if case.code.detailing.limits_leg_spacing or not beam.stirrups:
        return
    limit = min(max(max(layer.depth, height - layer.depth) for layer in beam.layers), 600)
    if (apart := max(leg_spacing(case, stirrups) for stirrups in beam.stirrups)) > limit:
        yield (
            f"The stirrup legs are {beam.units.text(apart, 'length')} apart across the web, "
            "which this code does not limit; they are usually kept within "
            f"{beam.units.text(limit, 'length')}, so add legs."
        )


def _large_cut_offs(case: Case) -> Iterator[str]:
    if case.code.detailing.limits_share_cut_off:
        return
    ends = (end for bending in BENDINGS for end in bar_ends(case, bending, None))
    if places := sorted({end.at for end in ends if share_cut_in_tension(case, end) > 0.5 + 1e-9}):
        yield (
            f"Over half the bars of a face stop in tension at {', '.join(map(case.beam.place, places))}. "
            "The Korean standards forbid that, and we have not seen this code's rule; stagger them."
        )
