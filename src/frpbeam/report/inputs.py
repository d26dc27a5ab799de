"""The inputs of a report: the drawings, and everything that the file says of the beam and its loads."""

import math
from collections.abc import Iterator

from frpbeam.model.bars import Layer, SpacedBars, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.loads import PLAIN_BEARINGS
from frpbeam.model.section import BOX, I_SHAPE, INVERTED_TEE, POLYGON
from frpbeam.report.blocks import Block, Facts, Picture, Tabular
from frpbeam.report.graphics.cross_section import bar_label, flange_text, section_svg, web_text
from frpbeam.report.graphics.elevation import elevation_svg
from frpbeam.report.graphics.section_layout import entries
from frpbeam.report.load_wording import extent_text, loads_grid, vehicle_blocks
from frpbeam.report.wording import counted

_SHAPE_LEADS = {INVERTED_TEE: "inverted tee, web ", I_SHAPE: "I, web ", BOX: "box, ", POLYGON: "polygon, "}
_HOOKS = {(True, False): ", hooked left", (False, True): ", hooked right", (True, True): ", both ends hooked"}
_BAR_COLUMNS = {"E": "modulus", "Strength": "stress", "Area": "area", "Depth": "length"}  # with their kinds
_SUPPORT_COLUMNS = {  # for each property of a support, its header and its kind of unit
    "width": ("Width", "length"),
    "stiffness": ("Vertical spring", "stiffness"),
    "rotational_stiffness": ("Rotational spring", "rotational_stiffness"),
    "settlement": ("Settlement", "length"),
    "embedment": ("Embedment", "length"),
}


def input_blocks(beam: Beam, at: float | None = None) -> Iterator[Block]:
    """Yield the inputs for a report: drawings of the beam, and then tables of its materials, bars and loads.

    `at` is where to draw the cross-section, in mm along the beam; by default, where it has most layers of
    bars.
    """
    drawings = [(section_svg(beam, at), 0.32)]  # each with its share of the width
    if beam.spans:
        drawings.append((elevation_svg(beam), 0.68))
    yield Picture(drawings)
    yield _member_facts(beam)
    yield _reinforcement_grid(beam)
    if beam.spans:
        if any(bearing not in PLAIN_BEARINGS.values() for bearing in beam.bearings):
            yield _supports_grid(beam)
        yield loads_grid(beam)
        yield from vehicle_blocks(beam)


def _member_facts(beam: Beam) -> Facts:
    """Return the concrete, the section, the spans and the project's notes, in words."""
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
    """Yield the section's shape and size, and then its webs and flanges, in words."""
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
    has_both_flanges = section.top.thickness and section.bottom.thickness
    for name, flange in (("top flange", section.top), ("bottom flange", section.bottom)):
        if flange.thickness:
            yield f"{name if has_both_flanges else 'flange'} {flange_text(beam, flange)}"


def _corner_facts(beam: Beam) -> Iterator[tuple[str, str]]:
    """Yield the corners of a polygon's outline and of each hole, as the file gives them."""
    given, units = beam.file.section, beam.units
    loops = {"Outline": given.outline, **{f"Hole {n}": hole for n, hole in enumerate(given.holes or (), 1)}}
    for name, loop in loops.items():
        if loop:
            corners = " ".join(f"({units.number(x, 'length')}, {units.number(y, 'length')})" for x, y in loop)
            yield name, f"{corners}; {units.heading('across and depth', 'length')}"


def _reinforcement_grid(beam: Beam) -> Tabular:
    """Return the table of the main bars, the stirrups and the secondary bars, as the file gives them."""
    units = beam.units
    rows = []
    for layer in entries(beam, beam.layers):
        label, depth = bar_label(beam, layer), None
        if layer.ring:
            label += f" of Ø{units.text(layer.ring.diameter, 'length')}"
        else:
            depth = layer.depth
        rows.append(_reinforcement_row(beam, label + _HOOKS.get(layer.hooks, ""), layer, depth))
    for stirrups in beam.stirrups:
        rows.append(_reinforcement_row(beam, _stirrups_label(beam, stirrups), stirrups))
    secondary = {
        "Side bars": beam.side_bars,
        "Flange bars": beam.flange_bars,
        "Transverse bars": beam.transverse_bars,
    }
    for title, bars in secondary.items():
        if bars:
            spacing = units.text(bars.spacing, "length")
            label = f"{title} {_size_text(beam, bars)} at {spacing}, {counted(bars.faces, 'face')}"
            rows.append(_reinforcement_row(beam, label, bars))
    headers = [units.heading(name, kind) for name, kind in _BAR_COLUMNS.items()]
    return Tabular(["Reinforcement", "Material", *headers, "Extent"], rows, "llrrrrl")


def _reinforcement_row(
    beam: Beam, label: str, part: Layer | Stirrups | SpacedBars, depth: float | None = None
) -> list[str]:
    material = part.material
    values = (material.modulus, material.strength, part.area, depth)
    numbers = map(beam.units.number, values, _BAR_COLUMNS.values())
    extent = ""
    if beam.spans and not isinstance(part, SpacedBars):
        extent = extent_text(beam, part.start, part.end)
    return [label, f"{material.name} ({material.type})", *numbers, extent]


def _size_text(beam: Beam, bars: Stirrups | SpacedBars) -> str:
    return bars.size or f"Ø{beam.units.number(bars.diameter, 'length', 3)}"


def _stirrups_label(beam: Beam, stirrups: Stirrups) -> str:
    size, spacing = _size_text(beam, stirrups), beam.units.text(stirrups.spacing, "length")
    if not beam.section.is_circle:
        return f"Stirrups {size}, {stirrups.legs} legs at {spacing}"
    if stirrups.is_spiral:
        return f"Spiral {size} at {spacing}"
    return f"Hoops {size} at {spacing}"


def _supports_grid(beam: Beam) -> Tabular:
    """Return the table of supports. A property that is the usual one at every support has no column."""
    units = beam.units
    columns = {}
    for key, column in _SUPPORT_COLUMNS.items():
        if any(0 < abs(getattr(bearing, key) or 0) < math.inf for bearing in beam.bearings):
            columns[key] = column
    rows = []
    for number, (at, support, bearing) in enumerate(zip(beam.nodes, beam.supports, beam.bearings), 1):
        if not bearing.holds:
            continue
        row = [str(number), support, units.number(at, "position")]
        for key, (_, kind) in columns.items():
            value = getattr(bearing, key)
            row.append("rigid" if value == math.inf else units.number(value or None, kind))
        rows.append(row)
    headers = [units.heading("At", "position"), *(units.heading(*column) for column in columns.values())]
    return Tabular(["Support", "Type", *headers], rows, "ll" + "r" * len(headers))
