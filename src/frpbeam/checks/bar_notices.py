"""Notices on the detailing of the bars: their cut-offs, laps, places in the section, cover and hooks."""

from collections.abc import Iterator
from itertools import combinations

from frpbeam.checks.anchorage import peak_places
from frpbeam.checks.bar_ends import bar_ends
from frpbeam.checks.context import CheckContext
from frpbeam.checks.cover import clear_cover
from frpbeam.checks.cut_offs import share_cut_in_tension
from frpbeam.checks.laps import LapKind, lap_kind
from frpbeam.checks.shape_scope import is_outside_the_webs
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.bar import LEFT, RIGHT
from frpbeam.reinforcement.rows import Row, stands_in_line

_HOOK_DEPTH = 16  # diameters: a tail of 12, an inside radius of 3, and the bar
_NEAR_THE_OUTER_ROW = 150  # mm; a row that is further in does not hinder the placing of concrete


def bar_notices(context: CheckContext) -> Iterator[Notice]:
    """Yield the warnings on the detailing of the main bars: cut-offs, laps, placing, cover and hooks.

    They include an embedment that passes the far face of its support. None of them fails the beam.
    """
    yield from _large_cut_offs(context)
    yield from _laps_at_peaks(context)
    yield from _loose_overlaps(context)
    yield from _uneven_strips(context)
    yield from _bars_in_bends(context)
    yield from _thin_cover(context)
    yield from _beyond_their_spread(context)
    yield from _rows_out_of_line(context)
    yield from _embedment_beyond_supports(context)
    yield from _hooks_too_deep_for_section(context)
    yield from _hooks_too_deep_for_flange(context)


def _large_cut_offs(context: CheckContext) -> Iterator[Notice]:
    """Warn where over half the bars of a face stop in tension, under a code that does not check that.

    KDS 14 20 52, 4.4.1(6), forbids it.
    """
    if context.code.detailing.limits_share_cut_off:
        return
    places = set()
    for bending in BENDINGS:
        for end in bar_ends(context, bending):
            if share_cut_in_tension(context, end) > 0.5 + 1e-9:
                places.add(end.at)
    if places:
        where = ", ".join(map(context.beam.place, sorted(places)))
        yield Notice(
            "large-cut-off",
            f"Over half the bars of a face stop in tension at {where}. "
            "The Korean standards forbid that, and we have not seen this code's rule; stagger them.",
        )


def _overlaps(context: CheckContext, bending: str, is_loose: bool) -> list[tuple[float, float]]:
    """Return the stretches over which bars of one face touch: those that are loose, or the true laps."""
    stretches = set()
    for piece in context.pieces(bending):
        for lap in piece.overlaps:
            if lap and (lap_kind(context, piece, lap, bending) is LapKind.LOOSE) == is_loose:
                stretches.add((lap.start, lap.end))
    return sorted(stretches)


def _stretches_text(context: CheckContext, stretches: list[tuple[float, float]]) -> str:
    return ", ".join(" to ".join(map(context.beam.place, stretch)) for stretch in stretches)


def _laps_at_peaks(context: CheckContext) -> Iterator[Notice]:
    """Warn of laps that lie over a peak of the moment."""
    for bending in filter(context.demands.bends, BENDINGS):
        at_peaks = []
        for start, end in _overlaps(context, bending, is_loose=False):
            if any(start <= x <= end for x in peak_places(context, bending)):
                at_peaks.append((start, end))
        if at_peaks:
            yield Notice(
                "lap-at-peak-moment",
                f"The {FACE[bending]} bars are lapped over a peak of the moment, "
                f"from {_stretches_text(context, at_peaks)}. "
                "A lapped pair counts as one bar. Move the lap to where the moment is low, if you can.",
            )


def _loose_overlaps(context: CheckContext) -> Iterator[Notice]:
    """Warn of bars that overlap by less than a lap, and so are checked as bars that stop."""
    for bending in BENDINGS:
        loose = _overlaps(context, bending, is_loose=True)
        if loose:
            yield Notice(
                "overlap-shorter-than-lap",
                f"The {FACE[bending]} bars overlap by less than a lap, "
                f"from {_stretches_text(context, loose)}. "
                "They are checked as bars that stop there, and do not count as continuous for integrity.",
            )


def _uneven_strips(context: CheckContext) -> Iterator[Notice]:
    """Warn where the bars of a slab cannot all keep their own spacing without running into each other."""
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
    """Warn where the effective depth is less than the file's own numbers suggest."""
    for bending in filter(context.demands.bends, BENDINGS):
        rise = 0.0
        for piece in context.pieces(bending):
            depths = [depth for _, depth in piece.layer.placed.centres]
            rise = max(rise, max(depths) - min(depths))
        if rise > 0.5:
            yield Notice(
                "bars-in-stirrup-bends",
                f"The {FACE[bending]} row is so full that its corner bars stand in the bends of the "
                f"stirrups, {context.beam.units.text(rise, 'length', 2)} further from the face. "
                "The effective depth allows for that.",
            )


def _rows_out_of_line(context: CheckContext) -> Iterator[Notice]:
    """Warn where an inner row cannot stand over the outer one, as KDS 14 20 50, 4.2.2(2), asks."""
    for bending in filter(context.demands.bends, BENDINGS):
        for layers, cells in context.zones.items():
            rows = [row for row in context.rows(layers, bending) if not (row.is_ring or row.is_strip)]
            if any(_is_out_of_line(inner, rows[0]) for inner in rows[1:]):
                yield Notice(
                    "bar-rows-out-of-line",
                    f"From {context.beam.place(context.grid.x[cells.argmax()])}, "
                    f"the inner {FACE[bending]} bars "
                    "cannot all stand in line with the outer ones, so concrete may not pass between them. "
                    "Put more bars in the outer row, or fewer in the inner one.",
                )
                break


def _is_out_of_line(inner: Row, outer: Row) -> bool:
    is_near = abs(inner.centre_cover - outer.centre_cover) < _NEAR_THE_OUTER_ROW
    return is_near and not stands_in_line(inner, outer)


def _beyond_their_spread(context: CheckContext) -> Iterator[Notice]:
    """Warn where a `spread` cannot be kept, because the bends of the stirrups lie outside it."""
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
    """Warn where the real cover is less than the file's, by more than the rounding of a typed depth."""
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


def _embedment_beyond_supports(context: CheckContext) -> Iterator[Notice]:
    """Warn where the embedment, which is measured from a support's centre, passes its far face."""
    beam = context.beam
    for edge in (LEFT, RIGHT):
        width = beam.bearings[edge].width
        if 0 < width < 2 * (beam.embedment(edge) or 0) - 1e-3:
            yield Notice(
                "embedment-beyond-support",
                f"The bars run past the far face of the {beam.units.text(width, 'length')} support at "
                f"{beam.place(beam.nodes[edge])}. Embedment is from its centre, and must be in concrete.",
                f"{beam.support_key(beam.nodes[edge])}.embedment",
            )


def _hooks_too_deep_for_section(context: CheckContext) -> Iterator[Notice]:
    beam = context.beam
    for diameter in {layer.diameter for layer in beam.layers if any(layer.hooks)}:
        depth = _HOOK_DEPTH * diameter
        if depth > beam.section.height - 2 * (beam.file.section.cover or 0):
            yield Notice(
                "hook-does-not-fit",
                f"A standard hook is {beam.units.text(depth, 'length', 3)} deep, which does not fit upright "
                "in this section; turn it sideways, or take it into the support.",
            )


def _hooks_too_deep_for_flange(context: CheckContext) -> Iterator[Notice]:
    section = context.beam.section
    faces = set()
    for layer in context.beam.layers:
        if any(layer.hooks) and is_outside_the_webs(section, layer):
            if layer.depth < section.height / 2:
                face, flange = "top", section.top
            else:
                face, flange = "bottom", section.bottom
            if _HOOK_DEPTH * layer.diameter > flange.thickness - context.cage.side_cover:
                faces.add(face)
    for face in sorted(faces):
        yield Notice(
            "hook-does-not-fit",
            f"A standard hook does not fit upright in the {face} flange; "
            "outside the web, turn it sideways, or take it into the support.",
        )
