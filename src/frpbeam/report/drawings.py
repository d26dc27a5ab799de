"""The cross-section, to scale, as SVG."""

from collections.abc import Iterator

from ..codes.layout import rows_of
from ..model.beam import Beam, Layer
from .canvas import CONCRETE, LINE, LINK, text_width
from .canvas import Canvas as _Canvas

FRP = "#0b7a75"
STEEL = "#6b5b95"


def outline(beam: Beam) -> list[tuple[float, float]]:
    """Corners as (across from the centre, down from the top)."""
    b, h, (bf, hf) = beam.section.width, beam.section.height, beam.section.top
    right = [(bf / 2, 0), (bf / 2, hf), (b / 2, hf), (b / 2, h)]
    return [*right, *((-x, y) for x, y in reversed(right))]


def bar_centres(beam: Beam, layers: tuple[Layer, ...]) -> Iterator[tuple[float, Layer]]:
    """Each bar's place across the section. Entries that share a row are dealt out from its sides."""
    for row in rows_of(beam, layers):
        bars = [layer for layer in row.layers for _ in range(min(max(round(layer.count), 1), 100))]
        reach = (
            row.width * (1 - 1 / len(bars))
            if row.is_strip
            else max(row.width - 2 * row.side_cover - row.diameter, 0)
        )
        places = [reach * (i / (len(bars) - 1) - 0.5) if len(bars) > 1 else 0.0 for i in range(len(bars))]
        yield from zip(sorted(places, key=lambda x: -round(abs(x), 6)), bars)


def bar_colour(layer: Layer) -> str:
    return STEEL if layer.material.is_steel else FRP


def bar_label(beam: Beam, layer: Layer) -> str:
    size = layer.size or f"Ø{beam.units.number(layer.diameter, 'length', 3)}"
    return (
        f"{size} at {beam.units.text(layer.spacing, 'length')}"
        if layer.spacing
        else f"{layer.count:g} × {size}"
    )


def section_svg(beam: Beam, at: float | None = None) -> str:
    """At a place; by default, the one with the most bars."""
    if at is None:
        middles = [(layer.start + min(layer.end, beam.length)) / 2 for layer in beam.layers] or [0.0]
        at = max(middles, key=lambda x: len(beam.layers_at(x)))
    b, h, (bf, hf) = beam.section.width, beam.section.height, beam.section.top
    units = beam.units
    layers = beam.layers_at(at)
    scale = min(165 / bf, 170 / h)
    centre, top = 34 + 82, 26
    bottom, half = top + h * scale, bf * scale / 2
    rows = rows_of(beam, layers) if layers else []
    named = [(layer, bar_label(beam, layer)) for row in rows[::-1][:6] for layer in row.layers[:3]]
    canvas = _Canvas(max([290, *(centre + half + 10 + text_width(words) for _, words in named)]))
    canvas.shape([(centre + x * scale, top + y * scale) for x, y in outline(beam)], CONCRETE)
    if rows and (stirrups := beam.stirrups_at(at)):
        inset = max(rows[0].side_cover - stirrups.diameter / 2, 0) * scale
        side = b * scale / 2 - inset
        thickness = max(stirrups.diameter * scale, 1)
        canvas.box(centre - side, top + inset, centre + side, bottom - inset, "none", LINK, thickness)
    for x, layer in bar_centres(beam, layers) if layers else ():
        radius = max(layer.diameter * scale / 2, 1.2)
        canvas.circle(centre + x * scale, top + layer.depth * scale, radius, bar_colour(layer))
    canvas.dimension(
        centre - b * scale / 2, bottom + 20, centre + b * scale / 2, bottom + 20, units.text(b, "length")
    )
    canvas.dimension(centre - half - 12, top, centre - half - 12, bottom, units.text(h, "length"))
    if hf:
        flange = f"{units.number(bf, 'length')} × {units.text(hf, 'length')}"
        canvas.dimension(centre - half, top - 9, centre + half, top - 9, flange)
    y = 0.0
    for layer, words in named:
        x, y = centre + half + 6 + text_width(words) / 2, max(top + layer.depth * scale + 4, y + LINE)
        canvas.label(words, [(x, y + LINE * lower) for lower in range(4)], bar_colour(layer))
    if len({(layer.start, layer.end) for layer in beam.layers}) > 1:
        canvas.label(f"Section at {beam.place(at)}", [(centre, bottom + 38), (centre, y + 2 * LINE)], LINK)
    return canvas.svg(0, bottom + 30, "Cross-section")
