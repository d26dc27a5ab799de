"""What someone who orders bars from a schedule must be told."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from frpbeam.analysis.check import CodeCheck, check_beam
from frpbeam.detailing.flange_notes import on_missing_links, on_overlaps, on_rows, on_uneven_spacing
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
    hook_room,
    lies_in_flange,
    zones_in,
)
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, FACE
from frpbeam.model.errors import InputError
from frpbeam.model.numbers import significant
from frpbeam.model.openings import ASSUMED
from frpbeam.model.unit_names import FOOT
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.bends import TIE

POUND = 0.45359237  # kg
_SECONDARY = ("side_bars", "flange_bars", "transverse_bars")


class Verdict(NamedTuple):
    """`passed` is None if the code cannot check the beam."""

    code: str
    passed: bool | None
    warnings: tuple[str, ...]


def verdict_on(given: Beam, detailed: Beam) -> Verdict:
    is_shaped = not is_plain(detailed.section)
    unlinked = tuple(on_missing_links(detailed)) if is_shaped else ()
    overlaps = tuple(on_overlaps(detailed)) if is_shaped else ()
    try:
        check = check_beam(detailed)
    except InputError as error:
        reason = "; ".join(map(str, error.problems))
        unchecked = f"These bars are NOT CHECKED to any code ({reason})."
        return Verdict(given.file.code, None, (unchecked, *overlaps, *unlinked))
    lacking = {key.replace("_", "-") for key in _SECONDARY}
    open_points = (
        f"{'Not in this schedule' if each.id in lacking else 'The check also requires'}: {each.text}"
        for each in check.requirements
        if each.id != "flange-links"  # they are scheduled, or named as missing
    )
    failure = () if check.passed else (_failure(given, check),)
    faults = (*failure, *overlaps, *(on_uneven_spacing(detailed) if is_shaped else ()))
    return Verdict(check.code, not faults, (*faults, *unlinked, *open_points))


def _failure(given: Beam, check: CodeCheck) -> str:
    titles = dict.fromkeys(
        each.title.lower() + " (not checked)" * (each.passed is None)
        for each in check.checks
        if not each.passed
    )
    advice = "Run `frpbeam check` before any bars are ordered."
    if check_beam(given).passed:
        advice = "The file passes without the laps and embedments assumed here; give your own."
    return f"These bars DO NOT PASS {check.title}: {', '.join(titles)}. {advice}"


def sized_by_area(beam: Beam) -> dict[str, float]:
    """The entries that give an area and no size, with that area."""
    file = beam.file
    tables: dict[str, Any] = {f"bars[{n}]": table for n, table in enumerate(file.bars, 1)}
    tables |= {f"stirrups[{n}]": table for n, table in enumerate(file.stirrups, 1)}
    tables |= {key: getattr(file, key) for key in _SECONDARY}
    return {key: table.area for key, table in tables.items() if table and table.area and not table.diameter}


def cautions_of(beam: Beam, marks: Sequence[Mark], by_area: Mapping[str, float]) -> Iterator[str]:
    if by_area:
        yield (
            f"No size is given in {', '.join(by_area)}, so those bars are listed by area, and their bends "
            "are those of a round bar. Give a size or a diameter before ordering."
        )
    yield from _on_strip(beam, marks)
    yield from on_bends(beam, marks)
    yield from _on_stirrups(beam, [bar for mark in marks for bar in mark.placed])
    yield from () if is_plain(beam.section) else on_rows(beam)
    if any(_has_assumed_laps(beam, bar) for mark in marks for bar in mark.placed):
        yield f"{ASSUMED}: side, flange and transverse bars lap by at least {SECONDARY_LAP} diameters"


def _has_assumed_laps(beam: Beam, bar: Placed) -> bool:
    if bar.use == TRANSVERSE:
        return beam.section.width > beam.stock_length
    return bar.use in (SIDE, FLANGE) and bar.start > (beam.file.section.cover or 0.0) + 1


def _on_strip(beam: Beam, marks: Sequence[Mark]) -> Iterator[str]:
    if not beam.is_slab:
        return
    per_area = total_weight(marks) / (beam.section.width * beam.length)
    scale, unit = (FOOT**2 / POUND, "lb/ft²") if beam.file.units == "US" else (1e6, "kg/m²")
    across = " Transverse bars are listed as long as the strip is wide." if beam.transverse_bars else ""
    yield (
        f"The quantities are for one strip {beam.units.text(beam.section.width, 'length')} wide, rounded up "
        f"to whole bars; the slab has {significant(per_area * scale, 3)} {unit} before rounding.{across}"
    )


def on_bends(beam: Beam, marks: Sequence[Mark]) -> Iterator[str]:
    """Shapes that cannot be made, or that will not go into the concrete."""
    faults: dict[str, list[str]] = {}
    for mark in marks:
        for fault in dict.fromkeys(filter(None, (_bend_fault(beam, bar) for bar in mark.placed))):
            faults.setdefault(fault, []).append(mark.name)
    yield from (f"In {', '.join(names)}, {fault}." for fault, names in faults.items())


def _bend_fault(beam: Beam, bar: Placed) -> str:
    if (radius := bar.shape.bend_radius) is None:
        return ""
    sides, cover = dict(bar.shape.dimensions), beam.file.section.cover or 0.0
    width, height = beam.section.width - 2 * cover, beam.section.height - 2 * cover
    if not bar.frames:
        where = "its flange" if lies_in_flange(beam, bar) else "the section"
        advice = "tilt it, lay it flat or turn it into the support"
        is_deep = sides["B"] > hook_room(beam, bar) + 1
        return f"the hook is deeper than {where} inside its cover; {advice}" * is_deep
    is_closed = bar.shape.name != TIE
    if min(sides["A"], sides["B" if is_closed else "A"]) < 2 * (radius + bar.diameter) - 1:
        return "a side is shorter than its two bends, so the shape cannot be made; use thinner stirrups"
    if is_plain(beam.section):
        is_long = is_closed and sides["C"] > min(width, height) + 1
    elif bar.frames[0].opens:
        is_long = False
    else:
        is_long = sides["C"] > max(sides["A"], sides["B"]) + 1 if is_closed else sides["B"] > width / 2 + 1
    return (
        "the tails are longer than the section inside its cover; ask the maker for another closure" * is_long
    )


def _on_stirrups(beam: Beam, placed: Sequence[Placed]) -> Iterator[str]:
    kept = [zone for span in range(len(beam.spans)) for zone in zones_in(beam, span)]
    for number, given in enumerate(beam.stirrups, 1):
        if not any(given.start <= zone.start and zone.end <= given.end for zone in kept):
            yield f"Not in this schedule: stirrups[{number}], which lies in a support or at the very end."
    zones = [bar for bar in placed if bar.use == STIRRUPS]
    for bending in BENDINGS:
        face = beam.section.tension_layers(beam.layers, bending)
        places = (x for zone in zones for x in (zone.start, (zone.start + zone.end) / 2, zone.end))
        for x in places:
            if sum(layer.count for layer in face if layer.start <= x <= layer.end) < 2:
                yield (
                    f"At {beam.place(x)} the stirrups have under two {FACE[bending]} bars in their bends, "
                    "and no hanger bars are in this schedule."
                )
                break
    frames = [frame for zone in zones for frame in zone.frames]
    for bar in (bar for bar in placed if zones and bar.use in (BOTTOM, TOP)):
        if not any(frame.holds(bar.depths[0], bar.diameter) for frame in frames):
            yield (
                f"The {bar.use} bars do not lie inside the stirrups, which are sized by section.cover; "
                "correct the cover or the bars' depth."
            )
            break
