"""The warnings of a code check."""

from collections.abc import Iterator
from itertools import combinations

from frpbeam.checks.anchorage import peak_places
from frpbeam.checks.bar_ends import bar_ends
from frpbeam.checks.context import CheckContext, without_steel
from frpbeam.checks.cover import clear_cover
from frpbeam.checks.cut_offs import share_cut_in_tension
from frpbeam.checks.embedment import embedment_cautions
from frpbeam.checks.flexure import stretched_zones
from frpbeam.checks.laps import LapKind, lap_kind
from frpbeam.checks.requirements import Requirement
from frpbeam.checks.secondary_bars import needs_flange_bars, needs_side_bars
from frpbeam.checks.shape_scope import is_outside_the_webs
from frpbeam.checks.shear import leg_spacing
from frpbeam.codes.base import CODES
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.rows import stands_in_line


def cautions_of(context: CheckContext, requirements: tuple[Requirement, ...]) -> Iterator[Notice]:
    beam, whole = context.beam, context.whole
    if dropped := context.demands.plan.dropped:
        yield Notice(
            "combinations-dropped",
            f"check.combinations replaces the code's, so these were dropped: {'; '.join(dropped)}. "
            "To add to the code's, use extra_combinations.",
            "check.combinations",
        )
    for requirement in requirements:
        if requirement.id == "hold-down":
            yield _with_requirement("support-uplift", "A support lifts.", requirement)
    for requirement in requirements:
        if requirement.id == "deep-region":
            yield _with_requirement("deep-region", "No rule for deep regions is applied.", requirement)
    if context.code.detailing.doubts_shortened_embedment:
        yield from embedment_cautions(context)
    if beam.widest_support_share > 0.1 + 1e-9:
        yield Notice(
            "wide-support",
            "A support is wider than a tenth of a span. The moment at its face is read from the diagram "
            'between centres; if the support is stiff, also check the clear span with a "fixed" end, '
            "which takes more.",
            "beam.supports",
        )
    if any(layer.material.is_steel for layer in whole.layers):
        yield Notice(
            "steel-not-counted", "Steel bars are outside this code's scope, and are not counted.", "bars"
        )
    if len(whole.stirrups) > len(beam.stirrups):
        yield Notice(
            "steel-not-counted",
            "Steel stirrups are outside this code's scope, and are not counted.",
            "stirrups",
        )
    if not (beam.loads or beam.vehicles):
        yield Notice("no-loads", "There are no loads, so only self-weight is checked.", "loads")
    if any(vehicle.standard for vehicle in beam.vehicles) and not _has_bridge_factors(context):
        yield Notice(
            "vehicle-under-building-code",
            f"{context.code.id} is a building code, so the vehicle takes its factor on live load; "
            "add your bridge code's with check.extra_combinations.",
            "check.extra_combinations",
        )
    if any(layer.diameter > 45 for layer in beam.layers):
        yield Notice(
            "very-thick-bar",
            "A bar is over 45 mm thick. If its area stands for several, give their count: "
            "spacing and bond depend on it.",
            "bars",
        )
    yield from _unused_keys(context)
    yield from _wide_legs(context)
    yield from _weaker_than_cracking(context)
    yield from _large_cut_offs(context)
    yield from _laps_at_peaks(context)
    yield from _loose_overlaps(context)
    yield from _uneven_strips(context)
    yield from _moments_at_tips(context)
    yield from _bars_in_bends(context)
    yield from _thin_cover(context)
    yield from _beyond_their_spread(context)
    yield from _rows_out_of_line(context)
    yield from _unlikely_ends(context)
    yield from context.code.cautions(without_steel(whole))


def _with_requirement(id: str, fact: str, requirement: Requirement) -> Notice:
    """Return a notice that states a fact, and then repeats the requirement that follows from it."""
    return Notice(id, f"{fact} {requirement.text}", _fact=fact, _requirement=requirement.id)


def _has_bridge_factors(context: CheckContext) -> bool:
    settings = context.code.settings
    return context.code.is_for_bridges or bool(settings.combinations or settings.extra_combinations)


def _unused_keys(context: CheckContext) -> Iterator[Notice]:
    """A key that only restates its default loses nothing."""
    beam, code, settings = context.whole, context.code, context.code.settings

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
            yield Notice(
                "input-not-used", f"{name} is not used by {code.id}, only by {', '.join(users)}.", name
            )
    idle = {
        "slab_minimum_ratio": "" if code.is_slab else "this is a beam",
        "stiffness_factor": "" if beam.has_springs or beam.settles else "no support has a spring or settles",
        "end_embedment": ""
        if any(map(takes_end_embedment, (0, -1)))
        else "no end support is left to take it",
    }
    for key, why in idle.items():
        if why and key in given:
            yield Notice("input-not-used", f"{given[key]} is not used, as {why}.", given[key])
    if beam.side_bars and not needs_side_bars(context):
        yield Notice(
            "input-not-used",
            f"side_bars is not used, as {code.id} asks for none in this member.",
            "side_bars",
        )
    if beam.flange_bars and not needs_flange_bars(context):
        yield Notice(
            "input-not-used",
            f"flange_bars is not used, as {code.id} asks for none in this member.",
            "flange_bars",
        )
    if beam.transverse_bars and not code.is_slab:
        yield Notice("input-not-used", "transverse_bars is not used, as this is a beam.", "transverse_bars")
    if beam.file.analysis.redistribution:
        yield Notice(
            "input-not-used",
            "analysis.redistribution is not used by a code check, whose moments are elastic.",
            "analysis.redistribution",
        )


def _wide_legs(context: CheckContext) -> Iterator[Notice]:
    """Where the code has no limit across a web, the usual one is d or 600 mm."""
    beam, height = context.beam, context.beam.section.height
    if context.code.detailing.limits_leg_spacing or not beam.stirrups:
        return
    limit = min(max(max(layer.depth, height - layer.depth) for layer in beam.layers), 600)
    if (apart := max(leg_spacing(context, stirrups) for stirrups in beam.stirrups)) > limit:
        yield Notice(
            "wide-stirrup-legs",
            f"The stirrup legs are {beam.units.text(apart, 'length')} apart across the web, "
            "which this code does not limit; they are usually kept within "
            f"{beam.units.text(limit, 'length')}, so add legs.",
            "stirrups",
        )


def _weaker_than_cracking(context: CheckContext) -> Iterator[Notice]:
    """Most codes take the least area on the web, which a wide flange in tension may outgrow."""
    section, units = context.beam.section, context.beam.units
    for bending in filter(context.demands.bends, BENDINGS):
        if not (bending == SAGGING or context.code.is_determinate[bending]):
            continue  # a continuous beam sheds that moment to its spans
        stretched = (
            layers for layers, _ in stretched_zones(context, bending, None) if context.rows(layers, bending)
        )
        sections = [context.section(context.code, layers, bending) for layers in stretched]
        if section.stretched_flange(bending).thickness and sections:
            strength, cracking = min((float(context.code.resistance(s)), float(s.Mcr)) for s in sections)
            if strength < cracking:
                yield Notice(
                    "strength-below-cracking",
                    f"With the {FACE[bending]} flange in tension, the design strength of "
                    f"{units.text(strength, 'moment', 3)} is under the cracking moment of "
                    f"{units.text(cracking, 'moment', 3)}, so the beam may break as it cracks; add bars.",
                )


def _large_cut_offs(context: CheckContext) -> Iterator[Notice]:
    if context.code.detailing.limits_share_cut_off:
        return
    ends = (end for bending in BENDINGS for end in bar_ends(context, bending, None))
    if places := sorted({end.at for end in ends if share_cut_in_tension(context, end) > 0.5 + 1e-9}):
        yield Notice(
            "large-cut-off",
            f"Over half the bars of a face stop in tension at {', '.join(map(context.beam.place, places))}. "
            "The Korean standards forbid that, and we have not seen this code's rule; stagger them.",
        )


def _overlaps(context: CheckContext, bending: str, is_loose: bool) -> list[tuple[float, float]]:
    """Return the stretches over which bars of one face touch: those that are loose, or the true laps."""
    laps = ((piece, lap) for piece in context.pieces(bending) for lap in piece.overlaps if lap)
    chosen = (
        lap for piece, lap in laps if (lap_kind(context, piece, lap, bending) is LapKind.LOOSE) == is_loose
    )
    return sorted({(lap.start, lap.end) for lap in chosen})


def _stretches_text(context: CheckContext, stretches: list[tuple[float, float]]) -> str:
    return ", ".join(" to ".join(map(context.beam.place, stretch)) for stretch in stretches)


def _laps_at_peaks(context: CheckContext) -> Iterator[Notice]:
    for bending in filter(context.demands.bends, BENDINGS):
        laps = _overlaps(context, bending, is_loose=False)
        at_peaks = [(a, b) for a, b in laps if any(a <= x <= b for x in peak_places(context, bending))]
        if at_peaks:
            yield Notice(
                "lap-at-peak-moment",
                f"The {FACE[bending]} bars are lapped over a peak of the moment, "
                f"from {_stretches_text(context, at_peaks)}. "
                "A lapped pair counts as one bar. Move the lap to where the moment is low, if you can.",
            )


def _loose_overlaps(context: CheckContext) -> Iterator[Notice]:
    for bending in BENDINGS:
        if loose := _overlaps(context, bending, is_loose=True):
            yield Notice(
                "overlap-shorter-than-lap",
                f"The {FACE[bending]} bars overlap by less than a lap, "
                f"from {_stretches_text(context, loose)}. "
                "They are checked as bars that stop there, and do not count as continuous for integrity.",
            )


def _moments_at_tips(context: CheckContext) -> Iterator[Notice]:
    beam = context.beam
    for edge in (0, -1):
        tip = beam.nodes[edge]
        is_bare = not beam.bearings[edge].holds and beam.embedment(edge) is None
        if is_bare and beam.has_moment_at_end(edge):
            yield Notice(
                "moment-at-free-end",
                f"A moment is applied at the free end at {beam.place(tip)}, and the bars stop short of it. "
                "The fixing that brings it into the concrete is not checked.",
                f"{beam.support_key(tip)}.embedment",
            )


def _uneven_strips(context: CheckContext) -> Iterator[Notice]:
    """Say where the bars of a slab cannot all keep their own spacing without running into each other."""
    for bending in BENDINGS:
        rows = (row for layers in context.zones for row in context.rows(layers, bending) if row.is_strip)
        for row in rows:
            spacings = sorted({layer.spacing for layer in row.layers if layer.spacing})
            ratios = [wide / close for close, wide in combinations(spacings, 2)]
            if any(abs(ratio - round(ratio)) > 0.01 for ratio in ratios):
                given = " and ".join(context.beam.units.text(spacing, "length") for spacing in spacings)
                yield Notice(
                    "uneven-bar-spacing",
                    f"The {FACE[bending]} bars at {given} cannot all keep those spacings in one row. They "
                    "are checked and drawn with the longest at their own spacing, and the rest between "
                    "them. Make one spacing a multiple of the other.",
                )
                break


def _bars_in_bends(context: CheckContext) -> Iterator[Notice]:
    """Say where the effective depth is less than the file's own numbers suggest."""
    for bending in filter(context.demands.bends, BENDINGS):
        depths = [[depth for _, depth in piece.layer.placed.centres] for piece in context.pieces(bending)]
        rise = max((max(each) - min(each) for each in depths), default=0.0)
        if rise > 0.5:
            yield Notice(
                "bars-in-stirrup-bends",
                f"The {FACE[bending]} row is so full that its corner bars stand in the bends of the "
                f"stirrups, {context.beam.units.text(rise, 'length', 2)} further from the face. "
                "The effective depth allows for that.",
            )


def _rows_out_of_line(context: CheckContext) -> Iterator[Notice]:
    """Say where an inner row cannot stand over the outer one, as KDS 14 20 50, 4.2.2(2), asks."""
    for bending in filter(context.demands.bends, BENDINGS):
        for layers, cells in context.zones.items():
            rows = [row for row in context.rows(layers, bending) if not (row.is_ring or row.is_strip)]
            is_close = (abs(row.centre_cover - rows[0].centre_cover) < 150 for row in rows[1:])
            if any(near and not stands_in_line(row, rows[0]) for row, near in zip(rows[1:], is_close)):
                yield Notice(
                    "bar-rows-out-of-line",
                    f"From {context.beam.place(context.grid.x[cells.argmax()])}, "
                    f"the inner {FACE[bending]} bars "
                    "cannot all stand in line with the outer ones, so concrete may not pass between them. "
                    "Put more bars in the outer row, or fewer in the inner one.",
                )
                break


def _beyond_their_spread(context: CheckContext) -> Iterator[Notice]:
    """Say where a `spread` cannot be kept, because the bends of the stirrups lie outside it."""
    section = context.beam.section
    for layer in context.beam.layers:
        centres = layer.placed.centres
        is_one_band = len(layer.placed.bands) == 1 and not layer.placed.is_strip
        if layer.spread and is_one_band and section.width < layer.spread < centres[-1][0] - centres[0][0]:
            depth = context.beam.units.text(layer.placed.level, "length")
            yield Notice(
                "bars-beyond-spread",
                f"The bars {depth} from the top are placed beyond their spread, as each bend needs a bar.",
            )
            return


def _thin_cover(context: CheckContext) -> Iterator[Notice]:
    """Say where the real cover is less than the file's, by more than the rounding of a typed depth."""
    cage, given = context.cage, context.beam.file.section.cover
    least = min(map(clear_cover, cage.counted.layers))
    what = "bars"
    if context.whole.stirrups and cage.stirrup_cover < least:
        least, what = cage.stirrup_cover, "stirrups, which must reach round the bars,"
    if given is not None and 0 <= least < given - 2:
        real, asked = (context.beam.units.text(cover, "length", 3) for cover in (least, given))
        yield Notice(
            "cover-less-than-given",
            f"Some {what} have only {real} of cover, and not the section's {asked}; move the bars in.",
            "section.cover",
        )


def _unlikely_ends(context: CheckContext) -> Iterator[Notice]:
    beam, units = context.beam, context.beam.units
    for edge in (0, -1):
        if 0 < (width := beam.bearings[edge].width) < 2 * (beam.embedment(edge) or 0) - 1e-3:
            yield Notice(
                "embedment-beyond-support",
                f"The bars run past the far face of the {units.text(width, 'length')} support at "
                f"{beam.place(beam.nodes[edge])}. Embedment is from its centre, and must be in concrete.",
                f"{beam.support_key(beam.nodes[edge])}.embedment",
            )
    for diameter in {layer.diameter for layer in beam.layers if any(layer.hooks)}:
        depth = 16 * diameter  # a tail of 12 diameters, an inside radius of 3, and the bar
        if depth > beam.section.height - 2 * (beam.file.section.cover or 0):
            yield Notice(
                "hook-does-not-fit",
                f"A standard hook is {units.text(depth, 'length', 3)} deep, which does not fit upright "
                "in this section; turn it sideways, or take it into the support.",
            )
    faces = set()
    for layer in beam.layers:
        if any(layer.hooks) and is_outside_the_webs(beam.section, layer):
            is_top = layer.depth < beam.section.height / 2
            flange = beam.section.top if is_top else beam.section.bottom
            if 16 * layer.diameter > flange.thickness - context.cage.side_cover:
                faces.add("top" if is_top else "bottom")
    for face in sorted(faces):
        yield Notice(
            "hook-does-not-fit",
            f"A standard hook does not fit upright in the {face} flange; "
            "outside the web, turn it sideways, or take it into the support.",
        )
