"""The notices of a schedule: what someone who orders bars from it must be told."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from frpbeam.analysis.check import CodeCheck
from frpbeam.checks.shape_scope import is_outside_the_webs
from frpbeam.detailing.marks import Mark, total_weight
from frpbeam.detailing.placement import (
    BOTTOM,
    FLANGE,
    SECONDARY_LAP,
    SIDE,
    STIRRUPS,
    TOP,
    TRANSVERSE,
    Placed,
    hook_clear_height,
    lies_in_flange,
    zones_in,
)
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE, SAME_PLACE
from frpbeam.model.errors import InputError
from frpbeam.model.notice import Notice
from frpbeam.model.numbers import significant
from frpbeam.model.unit_names import FOOT
from frpbeam.reinforcement.bends import TIE
from frpbeam.reinforcement.cage import Cage, cage_of

POUND = 0.45359237  # kg
_COVER_ROUNDING = 2.0  # mm; by which a typed depth may miss the cover, as it is rounded
_ROUNDING = 1.0  # mm; by which a bent bar may seem too large or too small, as its sizes are rounded
_SECONDARY = ("side_bars", "flange_bars", "transverse_bars")


class Verdict(NamedTuple):
    """What a schedule says of its code check. `passed` is None if the code cannot check the beam."""

    code: str
    passed: bool | None
    notices: tuple[Notice, ...]


def verdict_on(check: CodeCheck | InputError, detailed: Beam) -> Verdict:
    """Return what a bar schedule says of its code check: the code, whether the bars pass, and the warnings.

    `check` is the code check, or the error that says why none could be made; `passed` is then None.
    `detailed` is the beam as it is scheduled, with its cover, embedments and laps.
    """
    unlinked = tuple(_on_missing_links(cage_of(detailed)))
    if isinstance(check, InputError):
        reason = "; ".join(map(str, check.problems))
        unchecked = Notice.with_advice(
            "schedule-not-checked",
            "These bars are NOT CHECKED to any code.",
            f"The check was refused ({reason}).",
        )
        return Verdict(detailed.file.code, None, (unchecked, *_on_overlaps(cage_of(detailed)), *unlinked))
    failure = []
    if not check.passed:
        failure = [_on_failed_check(check), *_on_overlaps(cage_of(detailed))]
    return Verdict(check.code, check.passed, (*failure, *unlinked, *_on_requirements(check)))


def _on_requirements(check: CodeCheck) -> Iterator[Notice]:
    """Yield a notice for each requirement of the check that the schedule does not meet by itself."""
    secondary_keys = {key.replace("_", "-"): key for key in _SECONDARY}
    for each in check.requirements:
        if each.id in secondary_keys:
            text = f"Not in this schedule: {each.text}"
            yield Notice("not-in-schedule", text, secondary_keys[each.id], _requirement=each.id)
        elif each.id != "flange-links":  # they are scheduled, or named as missing
            yield Notice("check-requirement", f"The check also requires: {each.text}", _requirement=each.id)


def _on_failed_check(check: CodeCheck) -> Notice:
    """Return the warning that the bars do not pass, which names each check that fails or was not made."""
    titles = []
    for each in check.checks:
        if each.passed is None:
            titles.append(f"{each.title.lower()} (not checked)")
        elif not each.passed:
            titles.append(each.title.lower())
    return Notice(
        "schedule-fails-check",
        f"These bars DO NOT PASS {check.title}: {', '.join(dict.fromkeys(titles))}. Do not order them.",
    )


def _bars_words(beam: Beam, layer: Layer) -> str:
    """Return a phrase such as "the bars 540 mm from the top"."""
    return f"the bars {beam.units.text(layer.placed.level, 'length')} from the top"


def _on_overlaps(cage: Cage) -> Iterator[Notice]:
    """Yield a warning on the first place where bars overlap each other, or a leg of a stirrup."""
    beam = cage.beam
    for at in sorted({piece.layer.start for piece in cage.pieces}):
        for row in cage.rows_at(at + 1e-4):
            if any(fit.least_gap < -SAME_PLACE for fit in row.fits()):
                yield Notice.with_advice(
                    "bars-do-not-fit",
                    f"At {beam.place(at)}, {_bars_words(beam, row.layers[0])} DO NOT FIT across the section.",
                    "Use fewer in the row, or move the row or its laps.",
                )
                return


def _on_missing_links(cage: Cage) -> Iterator[Notice]:
    """Yield a warning if bars outside the webs have no link round them, somewhere in a clear span."""
    section = cage.beam.section
    faces = set()
    for layer in cage.physical.layers:
        if is_outside_the_webs(section, layer) and _lacks_a_link(cage, layer):
            faces.add("top" if layer.depth < section.height / 2 else "bottom")
    if faces:
        yield Notice.with_advice(
            "not-in-schedule",
            f"Not in this schedule: links or transverse bars round some {' and '.join(sorted(faces))} bars "
            "outside the web, where there is no stirrup, or no room to bend a closed link.",
            "Add them, thicken the flange, or give those bars the web's width as their spread.",
        )


def _lacks_a_link(cage: Cage, layer: Layer) -> bool:
    """Say whether no link holds a layer's bars along some part of a clear span."""
    beam = cage.beam
    zone_ends = {x for zone in beam.stirrups for x in (zone.start, zone.end) if layer.start < x < layer.end}
    for start, end in pairwise(sorted({layer.start, layer.end, *zone_ends})):
        middle = (start + end) / 2
        links = cage.frames(beam.stirrups_at(middle)).links
        is_in_span = any(left < middle < right for left, right in beam.clear_extents)
        if is_in_span and not any(link.holds(layer.depth, layer.diameter) for link in links):
            return True
    return False


def _on_links(cage: Cage) -> Iterator[Notice]:
    """Yield a notice if flange links were added, after a warning if one would run into some bars."""
    links = {link for zone in cage.beam.stirrups for link in cage.frames(zone).links}
    for layer in cage.physical.layers:
        if any(link.level_legs_met(layer.depth, layer.diameter - 4) for link in links):
            yield Notice.with_advice(
                "flange-link-meets-bars",
                f"A flange link would run into {_bars_words(cage.beam, layer)}.",
                "Move the bars into the link, or clear of it.",
            )
            break
    if links:
        yield Notice(
            "flange-links-added",
            "Each stirrup has a link beside it, round the bars in a flange. The links take the stirrups' "
            "size and spacing, and are not checked; no carrier bars are listed for their inner bends.",
        )


def sized_by_area(beam: Beam) -> dict[str, float]:
    """Return the bar areas that the beam's file gives with no bar size or diameter, in mm².

    Each is under the name of its table in the file, such as "bars[1]", "stirrups[2]" or "side_bars".
    """
    file = beam.file
    entries = [
        *((f"bars[{number}]", table) for number, table in enumerate(file.bars, 1)),
        *((f"stirrups[{number}]", table) for number, table in enumerate(file.stirrups, 1)),
        *((key, getattr(file, key)) for key in _SECONDARY),
    ]
    return {key: table.area for key, table in entries if table and table.area and not table.diameter}


def schedule_notices(beam: Beam, marks: Sequence[Mark], by_area: Mapping[str, float]) -> Iterator[Notice]:
    """Yield a bar schedule's own notices: missing sizes, bars that cannot be made or placed, and assumptions.

    The notices of the code check are not among them. `marks` are the schedule's bar marks. `by_area` has the
    bars that the file gives by area with no size, as `sized_by_area` returns them.
    """
    if by_area:
        yield Notice.with_advice(
            "bar-size-missing",
            "Some bars have no size, so they are listed by area, and their bends are those of a round bar. "
            "They cannot be ordered yet.",
            f"No size is given in {', '.join(by_area)}; give a size or a diameter.",
            f"{next(iter(by_area))}.size",
        )
    yield from _on_strip(beam, marks)
    yield from on_bends(beam, marks)
    yield from _on_hooks_meeting_bars(beam, marks)
    yield from _on_stirrup_cover(cage_of(beam))
    placed = [bar for mark in marks for bar in mark.placed]
    stirrups = [bar for bar in placed if bar.use == STIRRUPS]
    yield from _on_stirrups_left_out(beam)
    yield from _on_hanger_bars(beam, stirrups)
    yield from _on_bars_outside_stirrups(placed, stirrups)
    yield from _on_links(cage_of(beam))
    if any(_has_assumed_laps(beam, bar) for bar in placed):
        yield Notice(
            "secondary-laps-assumed",
            f"Assumed: side, flange and transverse bars lap by at least {SECONDARY_LAP} diameters",
        )


def _has_assumed_laps(beam: Beam, bar: Placed) -> bool:
    """Say whether these are secondary bars that had to be lapped, which is done by an assumed length."""
    if bar.use == TRANSVERSE:
        return beam.section.width > beam.stock_length
    return bar.use in (SIDE, FLANGE) and bar.start > (beam.file.section.cover or 0.0) + 1


def _on_strip(beam: Beam, marks: Sequence[Mark]) -> Iterator[Notice]:
    """For a slab, yield a note that the quantities are for one strip, with the weight per unit area."""
    if not beam.is_slab:
        return
    per_area = total_weight(marks) / (beam.section.width * beam.length)
    if beam.file.units == "US":
        scale, unit = FOOT**2 / POUND, "lb/ft²"
    else:
        scale, unit = 1e6, "kg/m²"
    across = " Transverse bars are listed as long as the strip is wide." if beam.transverse_bars else ""
    yield Notice(
        "quantities-per-strip",
        f"The quantities are for one strip {beam.units.text(beam.section.width, 'length')} wide, rounded up "
        f"to whole bars; the slab has {significant(per_area * scale, 3)} {unit} before rounding.{across}",
    )


class _BendFault(NamedTuple):
    """What is wrong with a bent bar: the id of its notice, and the words that follow the bar's mark."""

    notice_id: str
    words: str


def on_bends(beam: Beam, marks: Sequence[Mark]) -> Iterator[Notice]:
    """Yield warnings on the hooks and stirrups that cannot be bent, or that will not fit in the concrete.

    `marks` are the bar marks of the schedule. There is one warning for each kind of fault, which names the
    marks that have it.
    """
    faults: dict[_BendFault, list[str]] = {}
    for mark in marks:
        for fault in dict.fromkeys(_bend_fault(beam, bar) for bar in mark.placed):
            if fault:
                faults.setdefault(fault, []).append(mark.name)
    for fault, names in faults.items():
        yield Notice(fault.notice_id, f"In {', '.join(names)}, {fault.words}.")


def _bend_fault(beam: Beam, bar: Placed) -> _BendFault | None:
    """Return why a bent bar cannot be made or will not fit, or None if it is sound or straight."""
    if bar.shape.bend_radius is None:
        return None
    if bar.frames:
        return _stirrup_fault(beam, bar, bar.shape.bend_radius)
    if dict(bar.shape.dimensions)["B"] <= hook_clear_height(beam, bar) + _ROUNDING:
        return None
    where = "its flange" if lies_in_flange(beam, bar) else "the section"
    advice = "tilt it, lay it flat or turn it into the support"
    return _BendFault("hook-does-not-fit", f"the hook is deeper than {where} inside its cover; {advice}")


def _stirrup_fault(beam: Beam, bar: Placed, bend_radius: float) -> _BendFault | None:
    """Return why a stirrup, tie or link cannot be made or will not fit, or None if it is sound."""
    sides = dict(bar.shape.dimensions)
    is_closed = bar.shape.name != TIE
    shortest_side = min(sides["A"], sides["B"]) if is_closed else sides["A"]
    if shortest_side < 2 * (bend_radius + bar.diameter) - _ROUNDING:
        return _BendFault(
            "stirrup-too-small-to-bend",
            "a side is shorter than its two bends, so the shape cannot be made; use thinner stirrups",
        )
    if bar.frames[0].opens:
        return None
    if is_closed:
        tail, longest_tail = sides["C"], max(sides["A"], sides["B"])
    else:
        width_inside_cover = beam.section.width - 2 * (beam.file.section.cover or 0.0)
        tail, longest_tail = sides["B"], width_inside_cover / 2
    if tail > longest_tail + _ROUNDING:
        return _BendFault(
            "stirrup-tails-too-long",
            "the tails are longer than the section inside its cover; ask the maker for another closure",
        )
    return None


def _on_hooks_meeting_bars(beam: Beam, marks: Sequence[Mark]) -> Iterator[Notice]:
    """Yield a warning on hooks that fit within the cover, but would meet the far face's bars if upright."""
    main = [(mark.name, bar) for mark in marks for bar in mark.placed if bar.use in (BOTTOM, TOP)]
    hooked = [(name, bar) for name, bar in main if any(bar.hooks) and not _bend_fault(beam, bar)]
    names = (name for name, bar in hooked if any(_hook_meets(bar, other) for _, other in main))
    if listed := ", ".join(dict.fromkeys(names)):
        yield Notice(
            "hook-meets-bars",
            f"In {listed}, the hook reaches the bars of the far face; tilt it to pass them.",
        )


def _hook_meets(hooked: Placed, other: Placed) -> bool:
    """Say whether an upright hook would run into some bar of the far face."""
    radius = hooked.diameter / 2
    apart = (hooked.diameter + other.diameter) / 2  # between the centres of two bars that touch
    ends = (hooked.start + radius, hooked.end - radius)
    tails = [x for x, is_hooked in zip(ends, hooked.hooks) if is_hooked]
    if other.use == hooked.use or not any(other.start - apart < x < other.end + apart for x in tails):
        return False
    reach = dict(hooked.shape.dimensions)["B"] + other.diameter / 2
    return any(
        abs(across - other_across) < apart - SAME_PLACE and abs(depth - other_depth) < reach
        for across, depth in hooked.centres
        for other_across, other_depth in other.centres
    )


def _on_stirrup_cover(cage: Cage) -> Iterator[Notice]:
    """Yield a warning if the stirrups were made taller than the cover allows, to hold the main bars."""
    if cage.beam.stirrups and cage.stirrup_cover < cage.cover - _COVER_ROUNDING:
        left = cage.beam.units.text(max(cage.stirrup_cover, 0), "length", 3)
        asked = cage.beam.units.text(cage.cover, "length", 3)
        yield Notice.with_advice(
            "cover-less-than-given",
            f"The stirrups are made taller to hold the main bars, "
            f"which leaves them {left} of cover, not {asked}.",
            "Correct section.cover or the bars' depth.",
            "section.cover",
        )


def _on_stirrups_left_out(beam: Beam) -> Iterator[Notice]:
    """Yield a notice for each of the file's stirrup zones that lies outside every clear span."""
    kept = [zone for span in range(len(beam.spans)) for zone in zones_in(beam, span)]
    for number, given in enumerate(beam.stirrups, 1):
        if not any(given.start <= zone.start and zone.end <= given.end for zone in kept):
            yield Notice.with_advice(
                "not-in-schedule",
                f"Not in this schedule: the stirrups from {beam.place(given.start)} to "
                f"{beam.place(min(given.end, beam.length))}, which lie in a support or at the very end.",
                f"They are stirrups[{number}].",
                f"stirrups[{number}]",
            )


def _on_hanger_bars(beam: Beam, stirrups: Sequence[Placed]) -> Iterator[Notice]:
    """Yield a warning for each face at which some stirrups have fewer than two bars to be tied to."""
    places = [x for zone in stirrups for x in (zone.start, (zone.start + zone.end) / 2, zone.end)]
    for bending in BENDINGS:
        face = beam.section.tension_layers(beam.layers, bending)
        for x in places:
            if sum(layer.count for layer in face if layer.start <= x <= layer.end) < 2:
                yield Notice(
                    "hanger-bars-missing",
                    f"At {beam.place(x)} the stirrups have under two {FACE[bending]} bars in their bends, "
                    "and no hanger bars are in this schedule.",
                )
                break


def _on_bars_outside_stirrups(placed: Sequence[Placed], stirrups: Sequence[Placed]) -> Iterator[Notice]:
    """Yield a warning on the first main bars that no stirrup encloses, if the beam has stirrups."""
    if not stirrups:
        return
    frames = [frame for zone in stirrups for frame in zone.frames]
    main_bars = [bar for bar in placed if bar.use in (BOTTOM, TOP)]
    for bar in main_bars:
        if not any(frame.holds(bar.depths[0], bar.diameter) for frame in frames):
            yield Notice.with_advice(
                "bars-outside-stirrups",
                f"The {bar.use} bars do not lie inside the stirrups.",
                "Correct section.cover or the bars' depth.",
                "section.cover",
            )
            break
