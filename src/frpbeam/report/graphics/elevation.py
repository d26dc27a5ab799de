"""The elevation, to scale, as SVG: the beam and its supports, with its loads stacked above it."""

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
_WIDTH, _BEAM_WIDTH = 620, 560
_ROW, _MOST_ROWS = 27, 10  # of spread loads
_ARROW, _MOST_TIERS = 22, 6  # a point load's arrow, and the lines of labels above it
_MOST_VEHICLES = 3


def elevation_svg(beam: Beam) -> str:
    """Where labels are too many, those of the smallest loads are left out, and the drawing says so."""
    drawing = _Elevation(beam)
    drawing.draw_member()
    drawing.draw_supports()
    drawing.draw_concentrated_loads()
    drawing.draw_spread_loads()
    for vehicle in beam.vehicles[:_MOST_VEHICLES]:
        drawing.draw_vehicle(vehicle)
    if left_out := drawing.unlabelled + len(beam.vehicles[_MOST_VEHICLES:]):
        note = f"{left_out} of the loads are unlabelled or not drawn, for lack of room"
        drawing.canvas.label(note, [(_WIDTH / 2, drawing.roof - 6)], _SOFT)
    return drawing.canvas.svg(
        min(drawing.roof - 4, -14), drawing.soffit + 46, "Elevation, with supports and loads"
    )


def _load_label(beam: Beam, load: Load) -> str:
    kind = "moment" if load.is_moment else "force" if load.is_point else "line_load"
    value = beam.units.text(load.value + load.rise, kind)
    if load.rise:
        value = f"{beam.units.number(load.value, kind)} to {value}"
    alternative = f" ({shortened(load.alternative)})" if load.alternative else ""
    return f"{load.case}{alternative} {value}"


def _support_labels(beam: Beam, bearing: Bearing) -> Iterator[str]:
    units = beam.units
    if bearing.width:
        yield f"{units.text(bearing.width, 'length')} wide"
    for kind in ("stiffness", "rotational_stiffness"):
        if 0 < (stiffness := getattr(bearing, kind)) < float("inf"):
            yield units.text(stiffness, kind)
    if bearing.settlement:
        yield f"settles {units.text(bearing.settlement, 'length')}"


class _Elevation:
    """The beam's top face is at y = 0. `roof` is the top of what has been drawn above it."""

    def __init__(self, beam: Beam) -> None:
        self.beam, self.canvas = beam, Canvas(_WIDTH)
        self.scale = min(_BEAM_WIDTH / beam.length, 110 / beam.section.height)
        self.left = (_WIDTH - beam.length * self.scale) / 2
        self.soffit = beam.section.height * self.scale
        self.roof = -1.0
        self.unlabelled = 0

    def x_of(self, place: float) -> float:
        return self.left + place * self.scale

    def draw_member(self) -> None:
        beam, canvas, x_of = self.beam, self.canvas, self.x_of
        canvas.box(self.left, 0, x_of(beam.length), self.soffit, CONCRETE)
        for stirrups in beam.stirrups:
            count = int((stirrups.end - stirrups.start) / stirrups.spacing)
            for i in range(count) if count < 400 else ():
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
        """Each has its number, as in the file and the results, and under that its properties."""
        beam = self.beam
        for number, (place, bearing) in enumerate(zip(beam.nodes, beam.bearings), 1):
            if bearing.holds:
                outward = -1 if number == 1 else 1 if number == len(beam.nodes) else 0
                self._draw_support(self.x_of(place), bearing, outward)
                self.canvas.label(str(number), [(self.x_of(place), self.soffit + 55)])
        for place, bearing in zip(beam.nodes, beam.bearings):
            self._label_support(self.x_of(place), list(_support_labels(beam, bearing)))

    def _label_support(self, x: float, lines: list[str]) -> None:
        """All the lines or none, so that they are never read as a neighbour's."""
        canvas = self.canvas
        parts, boxes = len(canvas.parts), len(canvas.label_boxes)
        places = ((x, self.soffit + 55 + LINE * row) for row in range(1, len(lines) + 1))
        if not all(canvas.label(words, [place], _SOFT) for words, place in zip(lines, places)):
            del canvas.parts[parts:], canvas.label_boxes[boxes:]

    def _draw_support(self, x: float, bearing: Bearing, outward: int) -> None:
        canvas, y = self.canvas, self.soffit
        half = bearing.width * self.scale / 2
        if bearing.rotational_stiffness == float("inf"):
            reach = max(half, 0 if outward else 4)
            sides = (x - outward * reach, x + outward * max(reach, 9)) if outward else (x - reach, x + reach)
            canvas.box(sides[0], -7, sides[1], y + 9, LINK)
            self.roof = -8
            y += 9
        elif half:
            canvas.box(x - half, y, x + half, y + 5, LINK)
            y += 5
        if bearing.stiffness < float("inf"):
            canvas.path(f"M{x:.1f} {y:.1f}v2l5 1.5l-10 3l10 3l-10 3l5 1.5v2m-8 0h16", INK, 1)
        elif bearing.rotational_stiffness < float("inf"):
            canvas.shape([(x, y), (x - 7, y + 12), (x + 7, y + 12)], "white")
        if 0 < bearing.rotational_stiffness < float("inf"):
            coil = "a2 2 0 0 1 4 0a4 4 0 0 1-8 0a6 6 0 0 1 12 0a8 8 0 0 1-8 8"
            canvas.path(f"M{x:.1f} {self.soffit / 2:.1f}{coil}", INK, 1.2)
        if bearing.settlement:
            ends = (y + 2, y + 15) if bearing.settlement > 0 else (y + 15, y + 2)
            canvas.arrow(x + 13, *ends, _SOFT, 2.5)

    def draw_concentrated_loads(self) -> None:
        """They stand on the beam, under the spread loads, so that no arrow crosses a label."""
        canvas, base = self.canvas, self.roof
        loads = [load for load in self.beam.loads if not load.is_spread]
        largest_first = sorted(loads, key=lambda load: -abs(load.value))
        for load in reversed(largest_first):
            x, colour = self.x_of(load.start), LOAD_COLOURS[load.case]
            if load.is_moment:
                self._draw_moment(x, base - 9, -1 if load.is_reversed else 1, colour)
            else:
                ends = (base - _ARROW, base)
                canvas.arrow(x, *(ends[::-1] if load.is_reversed else ends), colour, 3.5)
        for load in largest_first:
            tiers = [(self.x_of(load.start), base - _ARROW - 4 - LINE * tier) for tier in range(_MOST_TIERS)]
            self.unlabelled += not canvas.label(_load_label(self.beam, load), tiers, LOAD_COLOURS[load.case])
        self.roof = min([base, *(top - 3 for _, top, _, _ in canvas.label_boxes)])

    def _draw_moment(self, x: float, y: float, turn: int, colour: str) -> None:
        """An arc over the place, with its head on the right if it is clockwise."""
        self.canvas.path(
            f"M{x - 9 * turn:.1f} {y + 5:.1f}v-5a9 9 0 0 {int(turn > 0)} {18 * turn} 0", colour, 1.4
        )
        self.canvas.arrow(x + 9 * turn, y, y + 7, colour, 3.5)
        self.canvas.circle(x, y + 7, 1.8, colour)

    def draw_spread_loads(self) -> None:
        """Each takes the lowest row that has room for it and its label."""
        rows: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_ROWS)]

        def lowest_with_room(start: float, end: float) -> int | None:
            free = (
                n for n, row in enumerate(rows) if all(end <= a + 1e-6 or b <= start + 1e-6 for a, b in row)
            )
            return next(free, None)

        def size(load: Load) -> float:
            return abs(load.value + load.rise / 2) * (load.end - load.start)

        loads = sorted((load for load in self.beam.loads if load.is_spread), key=size, reverse=True)
        if len(loads) <= _MOST_ROWS:  # all will have room, so they may go in the order of their cases
            loads.sort(key=lambda load: CASES.index(load.case))
        for load in loads:
            words, start, end = _load_label(self.beam, load), self.x_of(load.start), self.x_of(load.end)
            half = text_width(words) / 2 + 2
            middle = min(max((start + end) / 2, half), _WIDTH - half)
            reach = min(start, middle - half), max(end, middle + half)
            if (level := lowest_with_room(*reach)) is None:
                words, reach, level = "", (start, end), lowest_with_room(start, end)
            is_labelled = False
            if level is not None:
                rows[level].append(reach)
                base = self.roof - 1 - _ROW * level
                self._draw_spread(load, base)
                is_labelled = bool(words) and self.canvas.label(
                    words, [(middle, base - 15)], LOAD_COLOURS[load.case]
                )
            self.unlabelled += not is_labelled
        self.roof -= _ROW * sum(map(bool, rows))

    def _draw_spread(self, load: Load, base: float) -> None:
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
        """Over the middle of the beam, to its scale unless the vehicle is too long for the sheet."""
        canvas, units, colour = self.canvas, self.beam.units, LOAD_COLOURS["live"]
        train = bare_train(self.beam, vehicle)
        length = train.offsets[-1]
        scale = min(self.scale, 0.85 * _BEAM_WIDTH / (length or 1))
        places = [_WIDTH / 2 + (x - length / 2) * scale for x in train.offsets]
        y = self.roof - 9
        canvas.line(places[0] - 22, y - 7, places[-1] + 22, y - 7, colour, 1.4)
        for x, way in ((places[0] - 28, 1), (places[-1] + 28, -1)):
            canvas.shape([(x, y - 7), (x + 7 * way, y - 10.5), (x + 7 * way, y - 3.5)], colour, "none")
        for x, axle in zip(places, train.axles):
            canvas.circle(x, y, 5, "white", colour)
            canvas.label(units.text(axle, "force"), [(x, y - 13), (x, y - 13 - LINE)], colour)
        self.roof = min(top for _, top, _, _ in canvas.label_boxes)
        words = shortened(vehicle_name(vehicle), 36) + (", not to scale" if scale < self.scale else "")
        words += f", share {vehicle.share:.4g}" if vehicle.share != 1 else ""
        canvas.label(words, [(_WIDTH / 2, self.roof - 4)], colour)
        self.roof -= LINE + 4
