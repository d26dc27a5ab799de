"""Warn of what a design assumes, and of what a detailer would query in it."""

from collections.abc import Iterator

from frpbeam.design.supply import BarSupply
from frpbeam.design.task import DesignTask
from frpbeam.design.writing import length_text
from frpbeam.detailing.end_supports import has_hooks_in_flange
from frpbeam.detailing.laps import is_too_long
from frpbeam.detailing.marks import marks_of
from frpbeam.detailing.notices import on_bends
from frpbeam.detailing.placement import placed_bars
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SAGGING
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.bar import LEFT, RIGHT

_CLOSE_SIDE_BARS = 100.0  # mm; a detailer would query side or flange bars that are closer


def cautions_on(beam: Beam, given: Beam, has_room_for_laps: bool) -> Iterator[Notice]:
    """Yield the warnings on a designed `beam`: what was assumed, and what will be awkward to build.

    `given` is the member before its design. `has_room_for_laps` is false if the design left no room to lap
    its bars. The check itself warns of hooks that do not fit.
    """
    yield from _on_assumptions(beam, given)
    yield from _on_main_bars_and_stirrups(beam, has_room_for_laps)
    yield from _on_secondary_bars(beam)


def _on_assumptions(beam: Beam, given: Beam) -> Iterator[Notice]:
    if not _names_a_grade(given):
        grade = beam.layers[0].material.name
        yield Notice(
            "grade-assumed",
            f"The file names no grade of FRP, so the bars are assumed to be {grade}; set design.material.",
            "design.material",
        ).stated_as(f"No grade of FRP was given, so the bars are assumed to be {grade}.")
    for edge in (LEFT, RIGHT):
        bearing, length = beam.bearings[edge], beam.embedment(edge)
        if given.embedment(edge) is None and length and not bearing.width:
            yield Notice(
                "embedment-assumed",
                f"The support at {beam.place(beam.nodes[edge])} has no width, so it is assumed that the bars "
                f"can run {length_text(beam, length)} past it, with cover beyond.",
                f"{beam.support_key(beam.nodes[edge])}.embedment",
            )


def _on_main_bars_and_stirrups(beam: Beam, has_room_for_laps: bool) -> Iterator[Notice]:
    if not has_room_for_laps and any(is_too_long(beam, layer) for layer in beam.layers):
        yield Notice.with_advice(
            "longer-than-stock",
            "These bars are longer than the stock length, and there is no room to lap them, so they pass "
            "only in one piece.",
            "Raise design.stock_length if they can be had so long, or widen the section.",
            "design.stock_length",
        )
    yield from on_bends(beam, marks_of(bar for bar in placed_bars(beam, BENDINGS) if bar.frames))
    if has_hooks_in_flange(beam):
        yield Notice(
            "hook-does-not-fit",
            "Bars in a flange have hooks, which must lie flat or tilt to keep their cover.",
        )


def _on_secondary_bars(beam: Beam) -> Iterator[Notice]:
    closest = min((bars.spacing for bars in (beam.side_bars, beam.flange_bars) if bars), default=None)
    if closest is not None and closest < _CLOSE_SIDE_BARS:
        yield Notice(
            "close-secondary-bars",
            f"Side or flange bars stand only {length_text(beam, closest)} apart, as the main bars' stress "
            "is high. A larger section, less cover or stiffer bars would open them up.",
        )
    has_one_mat = beam.transverse_bars and beam.transverse_bars.faces == 1
    if has_one_mat and all(beam.section.tension_layers(beam.layers, bending) for bending in BENDINGS):
        yield Notice(
            "transverse-bars-at-one-face",
            "The transverse bars are at one face only. Add tie bars across the main bars of the other.",
            "transverse_bars",
        )


def _names_a_grade(beam: Beam) -> bool:
    """Say whether the file names any grade of FRP: under [design], under [materials], or in its bars."""
    fibres = {grade.type for grade in beam.file.materials.values()}
    fibres |= {layer.material.type for layer in beam.layers}
    return bool(beam.file.design.material or fibres - {"steel"})


def on_replaced_steel(supply: BarSupply) -> Iterator[Notice]:
    """Yield a warning if the file has steel bars or stirrups, since the design has only FRP.

    `supply` holds the member as the file gives it, and the FRP sizes that the design may use.
    """
    parts = (
        ("bars", supply.beam.layers, supply.sizes),
        ("stirrups", supply.beam.stirrups, supply.stirrup_sizes),
    )
    for noun, old_entries, new_sizes in parts:
        if new_sizes and any(entry.material.is_steel for entry in old_entries):
            grade = new_sizes[0].material.name
            yield Notice(
                "steel-replaced",
                f"The file's steel {noun} are replaced by {grade}, as the code does not count steel.",
                noun,
            )


def on_thin_flanges(task: DesignTask) -> Iterator[Notice]:
    """Yield a warning for each flange in tension that would have main bars, but has no room for a link.

    A link is a closed stirrup round the bars in a flange. `task.flanges` must name every flange that can take
    one.
    """
    section, supply = task.beam.section, task.supply
    for bending in BENDINGS:
        if bending in task.flanges or not task.demands.bends(bending):
            continue
        is_expected = bending == SAGGING or section.webs > 1  # over one web, top bars usually stay in it
        if section.tension_flange(bending).thickness and is_expected and supply.stirrup_sizes:
            link = supply.stirrups(supply.stirrup_sizes[0], 2)
            needed = task.beam.units.text(link.least_side(supply.cover), "length")
            yield Notice(
                "flange-too-thin-for-links",
                f"No link can be bent in the {FACE[bending]} flange, so its main bars stay in the web. A "
                f"link needs a flange {needed} thick, and wider than the web by two of its bends.",
            )
