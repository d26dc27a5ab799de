"""Rules on the bars of a face that need no load: cover, bar sizes, and the spacing of a deck's mats."""

import math
from collections.abc import Iterator
from functools import partial

from frpbeam.checks.bar_sizes import size_checks
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.codes.base import Code, Outcome
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.cage import Cage
from frpbeam.reinforcement.cover import nominal_cover
from frpbeam.reinforcement.rows import Row
from frpbeam.reinforcement.stirrups import Frame

_LEAST_OF_ALL = 20.0  # mm; the least cover that KDS 14 20 68, 4.6.3, allows in any member
_ROUNDING = 4.0  # mm of a diameter; a typed depth may put a bar half of this into a link


def layout_checks(context: CheckContext, bending: str) -> Iterator[PendingCheck]:
    """Yield the checks that need no load: cover, bar sizes, and the spacing of a deck's mat.

    They apply to a face even if it is never in tension. The mat is the outer layer of a bridge deck's bars.
    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    beam, detailing = context.beam, context.code.detailing
    yield from _cover_checks(context, bending)
    stirrups = [each.diameter for each in beam.stirrups]
    yield from size_checks(0.0, None, stirrups, detailing.stirrup_sizes, "that may be a stirrup")
    others = [each.diameter for each in beam.layers] + [each.diameter for each in beam.secondary_bars]
    yield from size_checks(0.0, None, stirrups + others, detailing.covered_sizes, "that the code covers")
    if context.code.is_slab and detailing.limits_spacing_in_compression:
        for layers, cells in context.zones.items():
            for row in context.rows(layers, bending)[:1]:
                yield PendingCheck(float(context.grid.x[cells.argmax()]), bending, partial(_mat_spacing, row))


def clear_cover(layer: Layer) -> float:
    """Return the least clear cover from a layer's bars to any face of the section, in mm.

    The bars must already have their places across the section, as the layers of a `Cage` do.
    """
    return layer.placed.cover - layer.diameter / 2


def _flange_links(cage: Cage) -> set[Frame]:
    """Return the links that hold bars in a flange, in any zone of stirrups."""
    if not cage.enclosure.frames.links:
        return set()
    return {link for zone in cage.beam.stirrups for link in cage.frames(zone).links}


def _cover_checks(context: CheckContext, bending: str) -> Iterator[PendingCheck]:
    """Yield the checks of cover to the bars of one face, to the stirrups, and to the links of a flange.

    If the code sets no cover, our own rule applies: a check is shown only where the cover is under both
    20 mm and the section's own.
    """
    cage, code = context.cage, context.code
    own_limit = math.floor(min(_LEAST_OF_ALL, cage.cover))
    places: dict[tuple[str, float, float], float] = {}  # by what is covered, its diameter and its cover
    links = _flange_links(cage)
    for layer in context.beam.section.tension_layers(cage.counted.layers, bending):
        places["bars", layer.diameter, clear_cover(layer)] = layer.start
        for diameter in {zone.diameter for zone in context.beam.stirrups}:
            places["stirrups", diameter, cage.stirrup_cover] = 0.0
        for link in links:  # a link that a bar would run into must go round it, nearer to the face
            if link.level_legs_met(layer.depth, layer.diameter - _ROUNDING):
                places["links", link.diameter, clear_cover(layer) - link.diameter] = layer.start
    for (what, diameter, cover), at in places.items():
        least = code.least_cover(diameter)
        if least or _in_whole_millimetres(cover) < own_limit:
            is_assumed = what == "stirrups" and cage.cover < nominal_cover(cage.beam)
            yield PendingCheck(at, bending, partial(_cover, what, least or own_limit, cover, is_assumed))


def _in_whole_millimetres(cover: float) -> float:
    """Return a cover rounded, as covers are specified in whole millimetres and a G10 stirrup is 9.53 mm."""
    return float(math.floor(cover + 0.5001))


def _cover(what: str, least: float, cover: float, is_assumed: bool, code: Code) -> list[Outcome]:
    """Return the check of one clear cover, in mm. `what` is "bars", "stirrups" or "links".

    `is_assumed` says that the stirrups were taken larger, to hold a full row at its given depth.
    """
    needed = code.name("c_min", least, "length", f"Least cover to the {what}")
    given = code.name("c_n", _in_whole_millimetres(cover), "length", f"Clear cover to the {what}")
    note = ""
    if given < needed:
        note = f"the {what} stand out of the concrete" if cover < 0 else f"it is too thin over the {what}"
        if is_assumed:
            note += (
                ", which are taken large enough for their bends to hold the bars; give the section's cover"
            )
    return [Outcome("cover", needed, given, "length", note)]


def _mat_spacing(row: Row, code: Code) -> list[Outcome]:
    """Return the check of the spacing in a deck's mat, in compression too: KDS 24 50 05, 10.2.4."""
    widest = code.name("s_max", code.detailing.widest_slab_spacing, "length", "Widest spacing in a deck")
    return [Outcome("slab-spacing", row.terms(code.name).s, widest, "length")]
