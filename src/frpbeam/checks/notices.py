"""The warnings of a code check."""

from collections.abc import Iterator

from frpbeam.checks.anchorage import bar_ends, peak_places
from frpbeam.checks.context import Case
from frpbeam.checks.cut_offs import share_cut_in_tension
from frpbeam.checks.embedment import embedment_cautions
from frpbeam.checks.flexure import stretched_zones
from frpbeam.checks.requirements import Requirement
from frpbeam.checks.secondary_bars import needs_flange_bars, needs_side_bars
from frpbeam.checks.shape_scope import is_outside_the_webs
from frpbeam.checks.shear import leg_spacing
from frpbeam.codes.base import CODES
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.layout import laps_of, rows_of, whole_rings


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
    if case.code.detailing.doubts_shortened_embedment:
        yield from embedment_cautions(case)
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
    yield from _weaker_than_cracking(case)
    yield from _large_cut_offs(case)
    yield from _laps_at_peaks(case)
    yield from _unlikely_ends(case)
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
    if beam.flange_bars and not needs_flange_bars(case):
        yield f"flange_bars is not used, as {code.id} asks for none in this member."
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


def _weaker_than_cracking(case: Case) -> Iterator[str]:
    """Most codes take the least area on the web, which a wide flange in tension may outgrow."""
    section, units = case.beam.section, case.beam.units
    for bending in () if is_plain(section) else filter(case.demands.bends, BENDINGS):
        stretched = (
            layers for layers, _ in stretched_zones(case, bending, None) if case.rows(layers, bending)
        )
        sections = [case.section(case.code, layers, bending) for layers in stretched]
        if section.stretched_flange(bending).thickness and sections:
            strength, cracking = min((float(case.code.resistance(s)), float(s.Mcr)) for s in sections)
            if strength < cracking:
                yield (
                    f"With the {FACE[bending]} flange in tension, the design strength of "
                    f"{units.text(strength, 'moment', 3)} is under the cracking moment of "
                    f"{units.text(cracking, 'moment', 3)}, so the beam may break as it cracks; add bars."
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


def _laps_at_peaks(case: Case) -> Iterator[str]:
    for bending in BENDINGS if len(case.zones) > 1 else ():
        laps = {
            (lap.right.start, lap.left.end)
            for x in peak_places(case, bending)
            for row in case.rows(case.beam.layers_at(x), bending)
            for lap in laps_of(
                row.entries, whole_rings(case.beam.layers) if row.is_ring else case.beam.layers
            )
        }
        if laps:
            where = ", ".join(" to ".join(map(case.beam.place, lap)) for lap in sorted(laps))
            yield (
                f"The {FACE[bending]} bars overlap at a peak of the moment, from {where}. Both sets count "
                "there for strength and stress, and `development` holds each to its length past the peak; "
                "for spacing, a pair counts once. If this is only a lap, move it to where the moment is low."
            )


def _unlikely_ends(case: Case) -> Iterator[str]:
    beam, units = case.beam, case.beam.units
    for edge in (0, -1):
        if 0 < (width := beam.bearings[edge].width) < 2 * (beam.embedment(edge) or 0) - 1e-3:
            yield (
                f"The bars run past the far face of the {units.text(width, 'length')} support at "
                f"{beam.place(beam.nodes[edge])}. Embedment is from its centre, and must be in concrete."
            )
    for diameter in {layer.diameter for layer in beam.layers if any(layer.hooks)}:
        depth = 16 * diameter  # a tail of 12 diameters, an inside radius of 3, and the bar
        if depth > beam.section.height - 2 * (beam.file.section.cover or 0):
            yield (
                f"A standard hook is {units.text(depth, 'length', 3)} deep, which does not fit upright "
                "in this section; turn it sideways, or take it into the support."
            )
    hooked = rows_of(beam, tuple(layer for layer in beam.layers if any(layer.hooks)))
    for row in (row for row in hooked if is_outside_the_webs(beam.section, row)):
        is_top = row.layers[0].depth < beam.section.height / 2
        if (
            16 * row.diameter
            > (beam.section.top if is_top else beam.section.bottom).thickness - row.side_cover
        ):
            yield (
                f"A standard hook does not fit upright in the {'top' if is_top else 'bottom'} flange; "
                "outside the web, turn it sideways, or take it into the support."
            )
            break
