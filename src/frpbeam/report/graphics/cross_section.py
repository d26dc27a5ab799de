"""The cross-section, to scale, as SVG."""

from collections.abc import Iterable, Iterator

from frpbeam.analysis.section.places import layers_through
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.section import BOX, I_SHAPE, POLYGON, RECTANGLE, Flange
from frpbeam.report.graphics.canvas import CONCRETE, LINE, LINK, Canvas, Point, text_width
from frpbeam.report.graphics.section_layout import bars_shown, entries, hoops, outline

FRP = "#0b7a75"
STEEL = "#6b5b95"
_CENTRE, _TOP = 116, 26  # of the section, on the canvas
_WIDEST, _TALLEST = 165, 170  # the largest size of the section, on the canvas
_MOST_LABELS = 12


def bar_colour(layer: Layer) -> str:
    """Return the colour in which a layer's bars are drawn: one for steel, and another for FRP."""
    return STEEL if layer.material.is_steel else FRP


def bar_label(beam: Beam, layer: Layer) -> str:
    """Return a short description of a layer's bars, such as "3 × #6" or "#5 at 150 mm"."""
    size = layer.size or f"Ø{beam.units.number(layer.diameter, 'length', 3)}"
    if layer.spacing:
        return f"{size} at {beam.units.text(layer.spacing, 'length')}"
    if layer.ring:
        return f"{layer.count:g} × {size} in a ring"
    return f"{layer.count:g} × {size}"


def flange_text(beam: Beam, flange: Flange) -> str:
    """Return a flange's width and thickness in the beam's units, such as "1200 × 150 mm"."""
    return f"{beam.units.number(flange.width, 'length')} × {beam.units.text(flange.thickness, 'length')}"


def web_text(beam: Beam) -> str:
    """Return a short description of a section's webs and their total width, such as "web 300 mm"."""
    width, webs = beam.units.text(beam.section.width, "length"), beam.section.webs
    if webs == 0:
        return "no definite web"
    if webs == 1:
        return f"web {width}"
    return f"{webs} webs, {width} in all"


def section_svg(beam: Beam, at: float | None = None) -> str:
    """Return an SVG picture of the cross-section, with its bars, stirrups, labels and dimensions.

    `at` is the section's place in mm along the beam; by default, the place with the most layers of bars.
    """
    if at is None:
        at = _place_with_most_layers(beam)
        layers = beam.layers_at(at)
    else:
        layers = layers_through(beam, at)
    section = beam.section
    scale = min(_WIDEST / section.overall_width, _TALLEST / section.height)
    bottom, right = _TOP + section.height * scale, _CENTRE + section.overall_width * scale / 2
    listed = sorted(entries(beam, layers), key=lambda layer: layer.depth)[:_MOST_LABELS]
    labels = [bar_label(beam, layer) for layer in listed]
    widest_label = max(map(text_width, labels), default=0.0)
    canvas = Canvas(max(290, right + 10 + widest_label))
    _draw_section(canvas, beam, layers, at, scale)
    _draw_dimensions(canvas, beam, scale)
    y = 0.0
    for layer, words in zip(listed, labels):
        x = right + 6 + text_width(words) / 2
        y = max(_TOP + layer.depth * scale + 4, y + LINE)  # level with the bars, or under the last label
        canvas.label(words, [(x, y + LINE * lower) for lower in range(4)], bar_colour(layer))
    for words in _captions(beam, at):
        below = [(_CENTRE, bottom + 38), (_CENTRE, bottom + 38 + LINE), (_CENTRE, y + 2 * LINE)]
        canvas.label(words, below, LINK)
    return canvas.svg(0, bottom + 30, "Cross-section")


def _place_with_most_layers(beam: Beam) -> float:
    middles = [(layer.start + min(layer.end, beam.length)) / 2 for layer in beam.layers]
    return max(middles, key=lambda x: len(beam.layers_at(x)), default=0.0)


def _draw_section(canvas: Canvas, beam: Beam, layers: tuple[Layer, ...], at: float, scale: float) -> None:
    """Draw the concrete, the stirrups at one place, and the bars of the `layers`."""

    def scaled(corners: Iterable[Point]) -> list[Point]:
        return [(_CENTRE + across * scale, _TOP + depth * scale) for across, depth in corners]

    canvas.shape(scaled(outline(beam)), CONCRETE)
    for hole in beam.section.holes:
        canvas.shape(scaled(hole), "white")
    if layers and (stirrups := beam.stirrups_at(at)):
        for hoop in hoops(beam, stirrups):
            canvas.shape(scaled(hoop), "none", LINK, max(stirrups.diameter * scale, 1))
    for bar, layer in bars_shown(beam, layers):
        radius = max(layer.diameter * scale / 2, 1.2)
        canvas.circle(_CENTRE + bar.across * scale, _TOP + bar.depth * scale, radius, bar_colour(layer))


def _draw_dimensions(canvas: Canvas, beam: Beam, scale: float) -> None:
    """Draw the section's height, and the size of the flange or the web at each face."""
    section, bottom = beam.section, _TOP + beam.section.height * scale

    def across(y: float, face: Flange, prefix: str = "") -> None:
        words = flange_text(beam, face) if face.thickness else prefix + beam.units.text(face.width, "length")
        canvas.dimension(_CENTRE - face.width * scale / 2, y, _CENTRE + face.width * scale / 2, y, words)

    if section.is_circle:
        across(bottom + 20, section.bottom, "Ø")
        return
    if section.shape == POLYGON:
        across(bottom + 20, Flange(section.overall_width))
    else:
        across(bottom + 20, section.bottom)
    left = _CENTRE - section.overall_width * scale / 2 - 12
    canvas.dimension(left, _TOP, left, bottom, beam.units.text(section.height, "length"))
    if section.shape not in (RECTANGLE, POLYGON):
        across(_TOP - 9, section.top)


def _captions(beam: Beam, at: float) -> Iterator[str]:
    """Yield the lines under the picture: its webs, a circle's hoops, and its place if the bars vary."""
    if beam.section.shape in (I_SHAPE, BOX, POLYGON) and beam.section.webs:
        yield web_text(beam)
    if (stirrups := beam.stirrups_at(at)) and beam.section.is_circle:
        kind = "spiral" if stirrups.is_spiral else "hoops"
        yield f"{kind} at {beam.units.text(stirrups.spacing, 'length')}"
    if len({(layer.start, layer.end) for layer in beam.layers}) > 1:
        yield f"Section at {beam.place(at)}"
