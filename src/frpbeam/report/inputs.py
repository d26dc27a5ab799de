"""The inputs of a report: the drawings, and everything that the file says of the beam and its loads."""

import math
from collections.abc import Iterator
from typing import Any

from frpbeam.model.bars import SpacedBars
from frpbeam.model.beam import Beam
from frpbeam.model.loads import PLAIN_BEARINGS
from frpbeam.model.section import BOX, I_SHAPE, INVERTED_TEE, POLYGON
from frpbeam.report.blocks import Block, Facts, Picture, Tabular
from frpbeam.report.graphics.cross_section import bar_label, flange_text, section_svg, web_text
from frpbeam.report.graphics.elevation import elevation_svg
from frpbeam.report.graphics.section_layout import entries
from frpbeam.report.load_wording import extent_text, loads_grid, vehicle_blocks

_SHAPE_LEADS = {INVERTED_TEE: "inverted tee, web ", I_SHAPE: "I, web ", BOX: "box, ", POLYGON: "polygon, "}


def input_blocks(beam: Beam, at: float | None = None) -> Iterator[Block]:
    """Drawings first, then the tables. `at` is where to draw the section."""
    yield Picture([(section_svg(beam, at), 0.32), *([(elevation_svg(beam), 0.68)] if beam.spans else [])])
    yield _member_facts(beam)
    yield _reinforcement_grid(beam)
    if beam.spans:
        if any(bearing not in PLAIN_BEARINGS.values() for bearing in beam.bearings):
            yield _supports_grid(beam)
        yield loads_grid(beam)
        yield from vehicle_blocks(beam)


def _member_facts(beam: Beam) -> Facts:
    units, given = beam.units, beam.file.concrete
    concrete = [f"fc = {units.text(given.fc, 'stress')}", units.text(given.unit_weight, "unit_weight")]
    if given.modulus:
        concrete.append(f"modulus {units.text(given.modulus, 'modulus')}")
    if given.tensile_strength:
        concrete.append(f"cracking stress {units.text(given.tensile_strength, 'stress')}")
    shape = list(_shape_texts(beam))
    if (cover := beam.file.section.cover) is not None:
        shape.append(f"cover {units.text(cover, 'length')}")
    facts = [("Concrete", "; ".join(concrete)), ("Section", "; ".join(shape)), *_corner_facts(beam)]
    if beam.spans:
        spans = ", ".join(map(beam.place, beam.spans))
        if any(bearing.width for bearing in beam.bearings):
            spans += f" (clear {', '.join(map(beam.place, beam.clear_spans))})"
        facts.append(("Spans", f"{spans}; supports {', '.join(beam.supports)}"))
    if beam.file.project.notes:
        facts.append(("Notes", beam.file.project.notes))
    return Facts(facts)


def _shape_texts(beam: Beam) -> Iterator[str]:
    section, units = beam.section, beam.units
    if section.is_circle:
        yield f"circle, diameter {units.text(section.height, 'length')}"
        return
    width = section.overall_width if section.shape == POLYGON else section.width
    if section.shape == BOX:
        webs = section.chords((section.top.thickness + section.height - section.bottom.thickness) / 2)
        width = webs[-1][1] - webs[0][0]
    size = f"{units.number(width, 'length')} × {units.text(section.height, 'length')}"
    yield _SHAPE_LEADS.get(section.shape, "") + size
    if section.shape in (BOX, POLYGON):
        yield web_text(beam)
    if section.shape == POLYGON:
        yield f"area {units.text(section.area, 'area')}"
        return
    flanges = {"top ": section.top, "bottom ": section.bottom}
    flanges = {name: flange for name, flange in flanges.items() if flange.thickness}
    for name, flange in flanges.items():
        yield f"{name if len(flanges) > 1 else ''}flange {flange_text(beam, flange)}"


def _corner_facts(beam: Beam) -> Iterator[tuple[str, str]]:
    """As the file gives them."""
    given, units = beam.file.section, beam.units
    loops = {"Outline": given.outline, **{f"Hole {n}": hole for n, hole in enumerate(given.holes or (), 1)}}
    for name, loop in loops.items():
        if loop:
            corners = " ".join(f"({units.number(x, 'length')}, {units.number(y, 'length')})" for x, y in loop)
            yield name, f"{corners}; {units.heading('across and depth', 'length')}"


def _reinforcement_grid(beam: Beam) -> Tabular:
    units = beam.units
    columns = {"E": "modulus", "Strength": "stress", "Area": "area", "Depth": "length"}

    def row(label: str, depth: float | None, part: Any) -> list[str]:
        name, kind, modulus, strength = part.material
        numbers = map(units.number, (modulus, strength, part.area, depth), columns.values())
        extent = (
            "" if isinstance(part, SpacedBars) or not beam.spans else extent_text(beam, part.start, part.end)
        )
        return [label, f"{name} ({kind})", *numbers, extent]

    hooked = {
        (True, False): ", hooked left",
        (False, True): ", hooked right",
        (True, True): ", both ends hooked",
    }
    rows = []
    for x in entries(beam, beam.layers):
        ring = f" of Ø{units.text(x.ring.diameter, 'length')}" if x.ring else ""
        rows.append(row(bar_label(beam, x) + ring + hooked.get(x.hooks, ""), None if x.ring else x.depth, x))
    for s in beam.stirrups:
        size = s.size or f"Ø{units.number(s.diameter, 'length', 3)}"
        what = f"Stirrups {size}, {s.legs} legs"
        if beam.section.is_circle:
            what = f"{'Spiral' if s.is_spiral else 'Hoops'} {size}"
        rows.append(row(f"{what} at {units.text(s.spacing, 'length')}", None, s))
    for title, bars in (
        ("Side bars", beam.side_bars),
        ("Flange bars", beam.flange_bars),
        ("Transverse bars", beam.transverse_bars),
    ):
        if bars:
            size = bars.size or f"Ø{units.number(bars.diameter, 'length', 3)}"
            label = f"{title} {size} at {units.text(bars.spacing, 'length')}, {bars.faces} face(s)"
            rows.append(row(label, None, bars))
    headers = map(units.heading, columns, columns.values())
    return Tabular(["Reinforcement", "Material", *headers, "Extent"], rows, "llrrrrl")


def _supports_grid(beam: Beam) -> Tabular:
    """A property that is the usual one at every support has no column."""
    units = beam.units
    titles = {
        "width": ("Width", "length"),
        "stiffness": ("Vertical spring", "stiffness"),
        "rotational_stiffness": ("Rotational spring", "rotational_stiffness"),
        "settlement": ("Settlement", "length"),
        "embedment": ("Embedment", "length"),
    }
    shown = {
        key: title
        for key, title in titles.items()
        if any(0 < abs(getattr(bearing, key) or 0) < math.inf for bearing in beam.bearings)
    }

    def cell(value: float, kind: str) -> str:
        return "rigid" if value == math.inf else units.number(value or None, kind)

    rows = [
        [str(number), kind, units.number(at, "position")]
        + [cell(getattr(bearing, key), unit) for key, (_, unit) in shown.items()]
        for number, (at, kind, bearing) in enumerate(zip(beam.nodes, beam.supports, beam.bearings), 1)
        if bearing.holds
    ]
    headers = [units.heading(*title) for title in (("At", "position"), *shown.values())]
    return Tabular(["Support", "Type", *headers], rows, "ll" + "r" * len(headers))
