"""The elevation, to scale, as SVG: the beam and its supports, with its loads stacked above it."""

import math
from collections.abc import Iterator

from frpbeam.model.beam import Beam
from frpbeam.model.loads import CASES, Bearing, Load, Vehicle
from frpbeam.report.graphics.canvas import CONCRETE, INK, LINE, LINK, Canvas, shortened, text_width
from frpbeam.report.graphics.cross_section import bar_colour
from frpbeam.report.load_wording import bare_train, vehicle_name

LOAD_COLOURS = {
    "dead": "#44546a",
    "surfacing": "#6b5b95",
    "live": "#c2571a",
    "roof-live": "#aa3377",
    "snow": "#1f8aa8",
    "wind": "#228833",
    "earth": "#85621b",
    "water": "#2458c5",
}
_SOFT = "#5b6877"
_WIDTH, _BEAM_WIDTH = 620, 560  # of the canvas, and of the beam on it
_ROW, _MOST_ROWS = 27, 10  # the height of a row of spread loads, and the most rows
_ARROW, _MOST_TIERS = 22, 6  # the length of a point load's arrow, and the most lines of labels above it
_MOST_STIRRUPS = 400  # a zone with this many would be a solid block, and is not drawn
_MOST_VEHICLES = 3


def elevation_svg(beam: Beam) -> str:
    """Return an SVG picture of the beam from the side, with its bars, supports, loads and vehicles.

    If there are too many labels, those of the smallest loads are left out, and the picture says so.
    """
    drawing = _Elevation(beam)
    drawing.draw_member()
    drawing.draw_supports()
    drawing.draw_concentrated_loads()
    drawing.draw_spread_loads()
    for vehicle in beam.vehicles[:_MOST_VEHICLES]:
        drawing.draw_vehicle(vehicle)
    if left_out := drawing.unlabelled + len(beam.vehicles[_MOST_VEHICLES:]):
        note = f"{left_out} of the loads are unlabelled or not drawn, for lack of room"
        drawing.canvas.label(note, [(_WIDTH / 2, drawing.top - 6)], _SOFT)
    return drawing.canvas.svg(
        min(drawing.top - 4, -14), drawing.soffit + 46, "Elevation, with supports and loads"
    )


def _load_label(beam: Beam, load: Load) -> str:
    """Return a load's case and size, such as "live 12 kN/m"."""
    if load.is_moment:
        kind = "moment"
    elif load.is_point:
        kind = "force"
    else:
        kind = "line_load"
    value = beam.units.text(load.value + load.rise, kind)
    if load.rise:
        value = f"{beam.units.number(load.value, kind)} to {value}"
    if load.alternative:
        return f"{load.case} ({shortened(load.alternative)}) {value}"
    return f"{load.case} {value}"


def _total_size(load: Load) -> float:
    """Return the magnitude of the whole of a spread load, in N."""
    return abs(load.value + load.rise / 2) * (load.end - load.start)


def _lowest_free_row(rows: list[list[tuple[float, float]]], start: float, end: float) -> int | None:
    """Return the first row that has nothing between `start` and `end`, or None if every row has."""
    for number, row in enumerate(rows):
        if all(end <= left + 1e-6 or right <= start + 1e-6 for left, right in row):
            return number
    return None


def _support_labels(beam: Beam, bearing: Bearing) -> Iterator[str]:
    """Yield a line for each property that a support has: its width, its springs and its settlement."""
    units = beam.units
    if bearing.width:
        yield f"{units.text(bearing.width, 'length')} wide"
    for kind in ("stiffness", "rotational_stiffness"):
        if 0 < (stiffness := getattr(bearing, kind)) < math.inf:
            yield units.text(stiffness, kind)
    if bearing.settlement:
        yield f"settles {units.text(bearing.settlement, 'length')}"


class _Elevation:
    """An elevation while it is being drawn, from the beam upward.

    The beam's top face is at y = 0, and y runs downward. `top` is the top of everything drawn so far, and
    `unlabelled` counts the loads for whose labels there was no space.
    """

    def __init__(self, beam: Beam) -> None:
        self.beam, self.canvas = beam, Canvas(_WIDTH)
        self.scale = min(_BEAM_WIDTH / beam.length, 110 / beam.section.height)
        self.left = (_WIDTH - beam.length * self.scale) / 2
        self.soffit = beam.section.height * self.scale
        self.top = -1.0
        self.unlabelled = 0

    def x_of(self, place: float) -> float:
        """Return the x in the SVG picture, in pixels, of a `place` in mm along the beam."""
        return self.left + place * self.scale

    def draw_member(self) -> None:
        """Draw the beam's elevation: concrete, stirrups, bars (ticked at each cut-off) and span lengths."""
        beam, canvas, x_of = self.beam, self.canvas, self.x_of
        canvas.box(self.left, 0, x_of(beam.length), self.soffit, CONCRETE)
        for stirrups in beam.stirrups:
            count = int((stirrups.end - stirrups.start) / stirrups.spacing)
            if count >= _MOST_STIRRUPS:
                continue
            for i in range(count):
                x = x_of((stirrups.start + stirrups.end) / 2 + (i - (count - 1) / 2) * stirrups.spacing)
                canvas.line(x, 0.08 * self.soffit, x, 0.92 * self.soffit, LINK, 0.5)
        for layer in beam.layers:
            y, colour = layer.depth * self.scale, bar_colour(layer)
            stops = [x for x in (layer.start, layer.end) if 0 < x < beam.length]
            canvas.line(x_of(layer.start), y, x_of(layer.end), y, colour, 2.6 if stops else 1.4)
            for x in stops:
                canvas.line(x_of(x), y - 3, x_of(x), y + 3, colour, 1.4)
        for start, span in zip(beam.nodes, beam.spans):
            words, y = beam.place(span), self.soffit + 40
            fits = text_width(words) < span * self.scale
            canvas.dimension(x_of(start), y, x_of(start + span), y, words if fits else "")

    def draw_supports(self) -> None:
        """Draw each support on the elevation, labelled with its number and any width, springs or settlement.

        The numbers are those of the beam file and the results.
        """
        beam = self.beam
        for number, (place, bearing) in enumerate(zip(beam.nodes, beam.bearings), 1):
            if bearing.holds:
                outward = {1: -1, len(beam.nodes): 1}.get(number, 0)
                self._draw_support(self.x_of(place), bearing, outward)
                self.canvas.label(str(number), [(self.x_of(place), self.soffit + 55)])
        for place, bearing in zip(beam.nodes, beam.bearings):
            self._label_support(self.x_of(place), list(_support_labels(beam, bearing)))

    def _label_support(self, x: float, lines: list[str]) -> None:
        """Write all the lines under a support or none, so that they are never read as a neighbour's."""
        canvas = self.canvas
        parts, boxes = len(canvas.parts), len(canvas.label_boxes)
        places = ((x, self.soffit + 55 + LINE * row) for row in range(1, len(lines) + 1))
        if not all(canvas.label(words, [place], _SOFT) for words, place in zip(lines, places)):
            del canvas.parts[parts:], canvas.label_boxes[boxes:]

    def _draw_support(self, x: float, bearing: Bearing, outward: int) -> None:
        """Draw one support's symbol. `outward` is -1 at the left end, 1 at the right end, and else 0."""
        canvas, y = self.canvas, self.soffit
        half = bearing.width * self.scale / 2
        if bearing.rotational_stiffness == math.inf:
            if outward:  # a wall that the beam is built into
                sides = x - outward * half, x + outward * max(half, 9)
            else:
                sides = x - max(half, 4), x + max(half, 4)
            canvas.box(sides[0], -7, sides[1], y + 9, LINK)
            self.top = -8
            y += 9
        elif half:
            canvas.box(x - half, y, x + half, y + 5, LINK)
            y += 5
        if bearing.stiffness < math.inf:
            spring = "v2l5 1.5l-10 3l10 3l-10 3l5 1.5v2m-8 0h16"
            canvas.path(f"M{x:.1f} {y:.1f}{spring}", INK, 1)
        elif bearing.rotational_stiffness < math.inf:
            canvas.shape([(x, y), (x - 7, y + 12), (x + 7, y + 12)], "white")
        if 0 < bearing.rotational_stiffness < math.inf:
            coil = "a2 2 0 0 1 4 0a4 4 0 0 1-8 0a6 6 0 0 1 12 0a8 8 0 0 1-8 8"
            canvas.path(f"M{x:.1f} {self.soffit / 2:.1f}{coil}", INK, 1.2)
        if bearing.settlement > 0:
            canvas.arrow(x + 13, y + 2, y + 15, _SOFT, 2.5)
        elif bearing.settlement < 0:
            canvas.arrow(x + 13, y + 15, y + 2, _SOFT, 2.5)

    def draw_concentrated_loads(self) -> None:
        """Draw the point loads and applied moments on the elevation, each labelled if there is space.

        They stand directly on the beam, below the distributed loads, so that no arrow crosses text.
        """
        canvas, base = self.canvas, self.top
        loads = [load for load in self.beam.loads if not load.is_spread]
        largest_first = sorted(loads, key=lambda load: -abs(load.value))
        for load in reversed(largest_first):
            x, colour = self.x_of(load.start), LOAD_COLOURS[load.case]
            if load.is_moment:
                self._draw_moment(x, base - 9, -1 if load.is_reversed else 1, colour)
            elif load.is_reversed:
                canvas.arrow(x, base, base - _ARROW, colour, 3.5)
            else:
                canvas.arrow(x, base - _ARROW, base, colour, 3.5)
        for load in largest_first:
            tiers = [(self.x_of(load.start), base - _ARROW - 4 - LINE * tier) for tier in range(_MOST_TIERS)]
            if not canvas.label(_load_label(self.beam, load), tiers, LOAD_COLOURS[load.case]):
                self.unlabelled += 1
        self.top = min([base, *(box.top - 3 for box in canvas.label_boxes)])

    def _draw_moment(self, x: float, y: float, turn: int, colour: str) -> None:
        """Draw an applied moment as an arc with an arrowhead. `turn` is 1 if clockwise, and else -1."""
        self.canvas.path(
            f"M{x - 9 * turn:.1f} {y + 5:.1f}v-5a9 9 0 0 {int(turn > 0)} {18 * turn} 0", colour, 1.4
        )
        self.canvas.arrow(x + 9 * turn, y, y + 7, colour, 3.5)
        self.canvas.circle(x, y + 7, 1.8, colour)

    def draw_spread_loads(self) -> None:
        """Draw the distributed loads as bands of arrows above the elevation, one band over another.

        Each load goes in the lowest band that has space for it and its label. Loads left unlabelled or
        undrawn for lack of space are counted, for a note on the picture.
        """
        rows: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_ROWS)]
        loads = sorted((load for load in self.beam.loads if load.is_spread), key=_total_size, reverse=True)
        if len(loads) <= _MOST_ROWS:  # all will fit, so they may go in the order of their cases
            loads.sort(key=lambda load: CASES.index(load.case))
        for load in loads:
            if not self._place_spread_load(load, rows):
                self.unlabelled += 1
        self.top -= _ROW * sum(1 for row in rows if row)

    def _place_spread_load(self, load: Load, rows: list[list[tuple[float, float]]]) -> bool:
        """Draw a spread load in the lowest free row, if any, and say whether it has its label.

        `rows` has the stretches of each row that are taken, and gains this load's.
        """
        words, start, end = _load_label(self.beam, load), self.x_of(load.start), self.x_of(load.end)
        half = text_width(words) / 2 + 2
        middle = min(max((start + end) / 2, half), _WIDTH - half)
        taken = min(start, middle - half), max(end, middle + half)
        row = _lowest_free_row(rows, *taken)
        label_fits = row is not None
        if not label_fits:
            taken = start, end
            row = _lowest_free_row(rows, *taken)
        if row is None:
            return False
        rows[row].append(taken)
        base = self.top - 1 - _ROW * row
        self._draw_spread(load, base)
        return label_fits and self.canvas.label(words, [(middle, base - 15)], LOAD_COLOURS[load.case])

    def _draw_spread(self, load: Load, base: float) -> None:
        """Draw a spread load as a shaded block of arrows, which stands on y = `base`."""
        start, end, colour = self.x_of(load.start), self.x_of(load.end), LOAD_COLOURS[load.case]
        values = abs(load.value), abs(load.value + load.rise)
        first, last = (11 * value / (max(values) or 1) for value in values)
        outline = [(start, base), (start, base - first), (end, base - last), (end, base)]
        self.canvas.shape(outline, f"{colour}18", colour, 0.6)
        count = max(round((end - start) / 22), 1)
        for share in (i / count for i in range(count + 1)):
            if (height := first + (last - first) * share) >= 4:
                ends = (base, base - height) if load.is_reversed else (base - height, base)
                self.canvas.arrow(start + (end - start) * share, *ends, colour, 2)

    def draw_vehicle(self, vehicle: Vehicle) -> None:
        """Draw a vehicle's axles over the middle of the beam, to scale unless the vehicle is too long."""
        canvas, units, colour = self.canvas, self.beam.units, LOAD_COLOURS["live"]
        train = bare_train(self.beam, vehicle)
        length = train.offsets[-1]
        scale = min(self.scale, 0.85 * _BEAM_WIDTH / (length or 1))
        places = [_WIDTH / 2 + (x - length / 2) * scale for x in train.offsets]
        y = self.top - 9
        canvas.line(places[0] - 22, y - 7, places[-1] + 22, y - 7, colour, 1.4)
        for tip, inward in ((places[0] - 28, 1), (places[-1] + 28, -1)):  # it moves both ways
            back = tip + 7 * inward
            canvas.shape([(tip, y - 7), (back, y - 10.5), (back, y - 3.5)], colour, "none")
        for x, axle in zip(places, train.axles):
            canvas.circle(x, y, 5, "white", colour)
            canvas.label(units.text(axle, "force"), [(x, y - 13), (x, y - 13 - LINE)], colour)
        self.top = min(box.top for box in canvas.label_boxes)
        words = shortened(vehicle_name(vehicle), 36)
        if scale < self.scale:
            words += ", not to scale"
        if vehicle.share != 1:
            words += f", share {vehicle.share:.4g}"
        canvas.label(words, [(_WIDTH / 2, self.top - 4)], colour)
        self.top -= LINE + 4
