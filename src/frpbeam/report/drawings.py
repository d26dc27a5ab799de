"""The section and the elevation, to scale, as SVG. They hold only numbers and our own words."""

import html
from collections.abc import Iterator

from ..codes.layout import rows_of
from ..files.text import legible
from ..model.beam import Beam, Layer, Load

INK = "#1d2733"
CONCRETE = "#e9edf1"
FRP = "#0b7a75"
STEEL = "#6b5b95"
LINK = "#8a97a6"
LOAD_COLOURS = {"dead": "#44546a", "live": "#c2571a"}


def outline(beam: Beam) -> list[tuple[float, float]]:
    """Corners as (across from the centre, down from the top)."""
    b, h, bf, hf = beam.section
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


class _Canvas:
    def __init__(self) -> None:
        self.parts: list[str] = []

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str = INK, width: float = 0.7) -> None:
        self.parts.append(
            f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{width}"/>'
        )

    def shape(
        self, points: list[tuple[float, float]], fill: str, stroke: str = INK, width: float = 1.0
    ) -> None:
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.parts.append(
            f'<polygon points="{listed}" fill="{fill}" stroke="{stroke}" stroke-width="{width:.1f}" '
            'stroke-linejoin="round"/>'
        )

    def box(
        self, x1: float, y1: float, x2: float, y2: float, fill: str, stroke: str = INK, width: float = 1.0
    ) -> None:
        self.shape([(x1, y1), (x2, y1), (x2, y2), (x1, y2)], fill, stroke, width)

    def text(
        self, x: float, y: float, words: str, anchor: str = "middle", colour: str = INK, turned: bool = False
    ) -> None:
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if turned else ""
        self.parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" '
            f'fill="{colour}"{turn}>{html.escape(legible(words))}</text>'
        )

    def arrow(self, x: float, tail: float, tip: float, colour: str, size: float) -> None:
        back = tip + (2 * size if tail > tip else -2 * size)
        self.line(x, tail, x, back, colour, size / 2.5)
        self.shape([(x, tip), (x - size, back), (x + size, back)], colour, "none")

    def dimension(self, x1: float, y1: float, x2: float, y2: float, words: str) -> None:
        self.line(x1, y1, x2, y2, LINK)
        for x, y in ((x1, y1), (x2, y2)):
            self.line(x - 3, y + 3, x + 3, y - 3)
        self.text((x1 + x2) / 2 - 4 * (x1 == x2), (y1 + y2) / 2 - 4 * (x1 != x2), words, turned=x1 == x2)

    def svg(self, width: float, height: float, title: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" role="img" '
            f'aria-label="{title}" '
            'font-family="DejaVu Sans, Segoe UI, Helvetica, '
            f'sans-serif" font-size="11">{"".join(self.parts)}</svg>'
        )


def section_svg(beam: Beam, at: float | None = None) -> str:
    """At a place; by default, the one with the most bars."""
    if at is None:
        middles = [(layer.start + min(layer.end, beam.length)) / 2 for layer in beam.layers] or [0.0]
        at = max(middles, key=lambda x: len(beam.layers_at(x)))
    b, h, bf, hf = beam.section
    units = beam.units
    canvas = _Canvas()
    layers = beam.layers_at(at)
    scale = min(165 / bf, 170 / h)
    centre, top = 34 + 82, 26
    bottom, half = top + h * scale, bf * scale / 2
    canvas.shape([(centre + x * scale, top + y * scale) for x, y in outline(beam)], CONCRETE)
    rows = rows_of(beam, layers) if layers else []
    if rows and (stirrups := beam.stirrups_at(at)):
        inset = max(rows[0].side_cover - stirrups.diameter / 2, 0) * scale
        side = b * scale / 2 - inset
        canvas.box(
            centre - side,
            top + inset,
            centre + side,
            bottom - inset,
            "none",
            LINK,
            max(stirrups.diameter * scale, 1),
        )
    for x, layer in bar_centres(beam, layers) if layers else ():
        place = f'cx="{centre + x * scale:.1f}" cy="{top + layer.depth * scale:.1f}"'
        canvas.parts.append(
            f'<circle {place} r="{max(layer.diameter * scale / 2, 1.2):.1f}" fill="{bar_colour(layer)}"/>'
        )
    y = 0.0
    for row in rows[::-1][:6]:
        for layer in row.layers[:3]:
            y = max(top + layer.depth * scale + 4, y + 12)
            canvas.text(centre + half + 6, y, bar_label(beam, layer), "start", bar_colour(layer))
    canvas.dimension(
        centre - b * scale / 2, bottom + 20, centre + b * scale / 2, bottom + 20, units.text(b, "length")
    )
    canvas.dimension(centre - half - 12, top, centre - half - 12, bottom, units.text(h, "length"))
    if hf:
        canvas.dimension(
            centre - half,
            top - 9,
            centre + half,
            top - 9,
            f"{units.number(bf, 'length')} × {units.text(hf, 'length')}",
        )
    if len({(layer.start, layer.end) for layer in beam.layers}) > 1:
        canvas.text(centre, bottom + 38, f"Section at {beam.place(at)}", colour=LINK)
    return canvas.svg(
        320 if any(layer.spacing for layer in layers) else 290, max(bottom + 44, y + 6), "Cross-section"
    )


def elevation_svg(beam: Beam) -> str:
    canvas, units, h = _Canvas(), beam.units, beam.section.height
    scale = min(560 / beam.length, 110 / h)
    left = (620 - beam.length * scale) / 2
    spread = [load for load in beam.loads if not load.is_point]
    levels = _levels(spread)
    top = 26 + max(24 * (max(levels, default=-1) + 1) + 26 * any(load.is_point for load in beam.loads), 20)
    bottom = top + h * scale

    def x_of(place: float) -> float:
        return left + place * scale

    canvas.box(left, top, x_of(beam.length), bottom, CONCRETE)
    for stirrups in beam.stirrups:
        count = int((stirrups.end - stirrups.start) / stirrups.spacing)
        for i in range(count) if count < 400 else ():
            x = x_of((stirrups.start + stirrups.end) / 2 + (i - (count - 1) / 2) * stirrups.spacing)
            canvas.line(x, top + 0.08 * h * scale, x, bottom - 0.08 * h * scale, LINK, 0.5)
    for layer in beam.layers:
        y = top + layer.depth * scale
        stops = [x for x in (layer.start, layer.end) if 0 < x < beam.length]
        canvas.line(x_of(layer.start), y, x_of(layer.end), y, bar_colour(layer), 2.6 if stops else 1.4)
        for x in stops:
            canvas.line(x_of(x), y - 3, x_of(x), y + 3, bar_colour(layer), 1.4)
    for place, kind in zip(beam.nodes, beam.supports):
        x = x_of(place)
        if kind == "pin":
            canvas.shape([(x, bottom), (x - 7, bottom + 12), (x + 7, bottom + 12)], "white")
        elif kind == "fixed":
            canvas.box(x, top - 9, x + (9 if place else -9), bottom + 9, LINK)
    for start, span in zip(beam.nodes, beam.spans):
        canvas.dimension(
            x_of(start),
            bottom + 32,
            x_of(start + span),
            bottom + 32,
            beam.place(span) if span * scale > 34 else "",
        )
    for load, level in zip(spread, levels):
        colour = LOAD_COLOURS[load.case]
        x1 = x_of(load.start)
        x2 = x_of(load.end)
        base = top - 2 - 24 * level
        count = max(round((x2 - x1) / 22), 1)
        canvas.line(x1, base - 10, x2, base - 10, colour)
        for i in range(count + 1):
            canvas.arrow(
                x1 + (x2 - x1) * i / count,
                *((base - 10, base) if load.value >= 0 else (base, base - 10)),
                colour,
                2,
            )
        canvas.text(x1, base - 13, f"{load.case} {units.text(load.value, 'line_load')}", "start", colour)
    points = [load for load in beam.loads if load.is_point]
    for number, load in enumerate(points):
        colour, x = LOAD_COLOURS[load.case], x_of(load.start)
        canvas.arrow(x, *((30, top - 1) if load.value >= 0 else (top - 1, 30)), colour, 3.5)
        is_crowded = any(abs(x_of(other.start) - x) < 80 for other in points[:number])
        if len(points) <= 12:
            canvas.text(
                min(max(x, 45), 575),
                12 if is_crowded else 25,
                f"{load.case} {units.text(load.value, 'force')}",
                colour=colour,
            )
    return canvas.svg(620, bottom + 40, "Elevation, with supports and loads")


def _levels(loads: list[Load]) -> list[int]:
    """Stack loads that overlap, up to six high."""
    levels: list[int] = []
    for load in loads:
        taken = {
            level
            for other, level in zip(loads, levels)
            if max(other.start, load.start) < min(other.end, load.end)
        }
        levels.append(next((level for level in range(6) if level not in taken), 5))
    return levels
