"""The cross-section, to scale, as SVG."""

from collections.abc import Iterable, Iterator

from frpbeam.analysis.section.places import layers_through
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.section import BOX, I_SHAPE, POLYGON, RECTANGLE, Flange
from frpbeam.report.graphics.canvas import CONCRETE, LINE, LINK, Point, text_width
from frpbeam.report.graphics.canvas import Canvas as _Canvas
from frpbeam.report.graphics.section_layout import bars_shown, entries, hoops, outline

FRP = "#0b7a75"
STEEL = "#6b5b95"
_CENTRE, _TOP = 116, 26
_MOST_LABELS = 12


def bar_colour(layer: Layer) -> str:
    return STEEL if layer.material.is_steel else FRP


def bar_label(beam: Beam, layer: Layer) -> str:
    size = layer.size or f"Ø{beam.units.number(layer.diameter, 'length', 3)}"
    if layer.spacing:
        return f"{size} at {beam.units.text(layer.spacing, 'length')}"
    return f"{layer.count:g} × {size}" + (" in a ring" if layer.ring else "")


def flange_text(beam: Beam, flange: Flange) -> str:
    return f"{beam.units.number(flange.width, 'length')} × {beam.units.text(flange.thickness, 'length')}"


def web_text(beam: Beam) -> str:
    width, webs = beam.units.text(beam.section.width, "length"), beam.section.webs
    return f"web {width}" if webs == 1 else f"{webs} webs, {width} in all" if webs else "no definite web"


def section_svg(beam: Beam, at: float | None = None) -> str:
    """At a place; by default, the one with the most bars."""
    is_chosen = at is not None
    if at is None:
        middles = [(layer.start + min(layer.end, beam.length)) / 2 for layer in beam.layers] or [0.0]
        at = max(middles, key=lambda x: len(beam.layers_at(x)))
    section, layers = beam.section, layers_through(beam, at) if is_chosen else beam.layers_at(at)
    scale = min(165 / section.overall_width, 170 / section.height)
    bottom, right = _TOP + section.height * scale, _CENTRE + section.overall_width * scale / 2

    def scaled(corners: Iterable[Point]) -> list[Point]:
        return [(_CENTRE + across * scale, _TOP + depth * scale) for across, depth in corners]

    listed = sorted(entries(beam, layers), key=lambda layer: layer.depth)[:_MOST_LABELS]
    named = [(layer, bar_label(beam, layer)) for layer in listed]
    canvas = _Canvas(max([290, *(right + 10 + text_width(words) for _, words in named)]))
    canvas.shape(scaled(outline(beam)), CONCRETE)
    for hole in section.holes:
        canvas.shape(scaled(hole), "white")
    if layers and (stirrups := beam.stirrups_at(at)):
        for hoop in hoops(beam, stirrups):
            canvas.shape(scaled(hoop), "none", LINK, max(stirrups.diameter * scale, 1))
    for bar, layer in bars_shown(beam, layers):
        radius = max(layer.diameter * scale / 2, 1.2)
        canvas.circle(*scaled([(bar.across, bar.depth)])[0], radius, bar_colour(layer))
    _dimension(canvas, beam, scale)
    y = 0.0
    for layer, words in named:
        x, y = right + 6 + text_width(words) / 2, max(_TOP + layer.depth * scale + 4, y + LINE)
        canvas.label(words, [(x, y + LINE * lower) for lower in range(4)], bar_colour(layer))
    for words in _captions(beam, at):
        below = [(_CENTRE, bottom + 38), (_CENTRE, bottom + 38 + LINE), (_CENTRE, y + 2 * LINE)]
        canvas.label(words, below, LINK)
    return canvas.svg(0, bottom + 30, "Cross-section")


def _dimension(canvas: _Canvas, beam: Beam, scale: float) -> None:
    """The height, and what stands at each face: a flange, or else the web."""
    section, bottom = beam.section, _TOP + beam.section.height * scale

    def across(y: float, face: Flange, prefix: str = "") -> None:
        words = flange_text(beam, face) if face.thickness else prefix + beam.units.text(face.width, "length")
        canvas.dimension(_CENTRE - face.width * scale / 2, y, _CENTRE + face.width * scale / 2, y, words)

    if section.is_circle:
        across(bottom + 20, section.bottom, "Ø")
        return
    across(bottom + 20, Flange(section.overall_width) if section.shape == POLYGON else section.bottom)
    left = _CENTRE - section.overall_width * scale / 2 - 12
    canvas.dimension(left, _TOP, left, bottom, beam.units.text(section.height, "length"))
    if section.shape not in (RECTANGLE, POLYGON):
        across(_TOP - 9, section.top)


def _captions(beam: Beam, at: float) -> Iterator[str]:
    if beam.section.shape in (I_SHAPE, BOX, POLYGON) and beam.section.webs:
        yield web_text(beam)
    if (stirrups := beam.stirrups_at(at)) and beam.section.is_circle:
        kind = "spiral" if stirrups.is_spiral else "hoops"
        yield f"{kind} at {beam.units.text(stirrups.spacing, 'length')}"
    if len({(layer.start, layer.end) for layer in beam.layers}) > 1:
        yield f"Section at {beam.place(at)}"
