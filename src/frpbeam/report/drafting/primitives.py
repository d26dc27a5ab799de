"""What a drawing is made of. Lengths are in millimetres on paper, and y runs up."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Point = tuple[float, float]
TEXT, HEADING = 1.9, 2.8  # the height of a capital
CAPITAL = 0.729  # of an em, in DejaVu Sans
TEXT_GAP = 0.8  # from a line to the text that stands on it
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0


class Pen(NamedTuple):
    colour: str
    cad_colour: int
    weight: float
    dashes: tuple[float, ...] = ()


CONCRETE, HIDDEN, SUPPORTS, GRID, CUTS = "CONCRETE", "CONCRETE-HIDDEN", "SUPPORTS", "GRID", "SECTION-CUTS"
BARS, SECONDARY, STIRRUPS, DETAILS = "BARS", "BARS-SECONDARY", "STIRRUPS", "BARS-PULLED-OUT"
MARKS, DIMENSIONS, SHAPES, NOTES, WARNINGS = "MARKS", "DIMENSIONS", "SHAPES", "NOTES", "WARNINGS"
LAYERS = {  # drawn in this order
    GRID: Pen("#8a97a6", 8, 0.13, (5, 1, 0.8, 1)),
    SUPPORTS: Pen("#5c6877", 8, 0.25),
    HIDDEN: Pen("#5c6877", 8, 0.18, (1.6, 1)),
    CONCRETE: Pen("#1d2733", 7, 0.35),
    STIRRUPS: Pen("#b0702c", 30, 0.18),
    SECONDARY: Pen("#4477aa", 150, 0.18),
    BARS: Pen("#0b7a75", 134, 0.35),
    DETAILS: Pen("#0b7a75", 134, 0.5),
    SHAPES: Pen("#1d2733", 7, 0.5),
    CUTS: Pen("#7a3d8f", 202, 0.35),
    DIMENSIONS: Pen("#46525f", 7, 0.13),
    MARKS: Pen("#1d2733", 7, 0.13),
    NOTES: Pen("#1d2733", 7, 0.25),
    WARNINGS: Pen("#b3261e", 1, 0.25),
}


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Point, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


def _raised(point: Point, by: float) -> Point:
    return point[0], point[1] + by


class Line(NamedTuple):
    """With a `thickness` it is a bar, drawn as thick as it is."""

    layer: str
    points: tuple[Point, ...]
    is_closed: bool = False
    thickness: float = 0.0

    @property
    def box(self) -> Box:
        return Box.around(self.points)

    def raised(self, by: float) -> "Line":
        return self._replace(points=tuple(_raised(point, by) for point in self.points))


class Circle(NamedTuple):
    layer: str
    centre: Point
    radius: float
    is_filled: bool = True

    @property
    def box(self) -> Box:
        (x, y), radius = self.centre, self.radius
        return Box(x - radius, y - radius, x + radius, y + radius)

    def raised(self, by: float) -> "Circle":
        return self._replace(centre=_raised(self.centre, by))


class Label(NamedTuple):
    """One line of text. `at` is half way up a capital, and `align` of the way along."""

    layer: str
    text: str
    at: Point
    align: float = CENTRE
    height: float = TEXT
    is_upright: bool = False

    @property
    def box(self) -> Box:
        (x, y), width, half = self.at, text_width(self.text, self.height), 0.8 * self.height
        before, after = width * self.align, width * (1 - self.align)
        if self.is_upright:
            return Box(x - half, y - before, x + half, y + after)
        return Box(x - before, y - half, x + after, y + half)

    def raised(self, by: float) -> "Label":
        return self._replace(at=_raised(self.at, by))


class Leader(NamedTuple):
    """Its arrow is at the first point."""

    points: tuple[Point, ...]

    @property
    def box(self) -> Box:
        return Box.around(self.points)

    def raised(self, by: float) -> "Leader":
        return Leader(tuple(_raised(point, by) for point in self.points))


class Dimension(NamedTuple):
    """Between two points. `level` is the y of its line, or the x of an upright one.

    The label is the measured length, followed by `suffix`.
    """

    start: Point
    end: Point
    level: float
    label: Label
    suffix: str = ""

    @property
    def feet(self) -> tuple[Point, Point]:
        """The ends of its line."""
        if self.label.is_upright:
            return (self.level, self.start[1]), (self.level, self.end[1])
        return (self.start[0], self.level), (self.end[0], self.level)

    @property
    def box(self) -> Box:
        return Box.around((*self.feet, *self.label.box.corners))

    def raised(self, by: float) -> "Dimension":
        level = self.level if self.label.is_upright else self.level + by
        return Dimension(
            _raised(self.start, by), _raised(self.end, by), level, self.label.raised(by), self.suffix
        )


Item = Line | Circle | Label | Leader | Dimension


def box_of(items: Iterable[Item]) -> Box:
    return Box.around(corner for item in items for corner in item.box.corners)


def labels_of(items: Iterable[Item]) -> list[Label]:
    found = (item.label if isinstance(item, Dimension) else item for item in items)
    return [item for item in found if isinstance(item, Label)]


class View(NamedTuple):
    """An elevation, a section, a sketch or some text. `scale` times a length on paper is the real one."""

    kind: str
    scale: float
    items: tuple[Item, ...]
    box: Box

    @classmethod
    def of(cls, kind: str, scale: float, items: Iterable[Item]) -> "View":
        items = tuple(items)
        left, bottom, right, top = box_of(items)
        return cls(kind, scale, items, Box(left - 1.5, bottom - 1, right + 1.5, top + 1))


def _advance(letter: str) -> float:
    """In ems, and no less than in DejaVu Sans, which is wider than the usual fonts of CAD."""
    for letters, advance in ((" .,:;'/ijlIJ|", 0.34), ('-()"frt!', 0.47), ("#×+=<>^~&", 0.84)):
        if letter in letters:
            return advance
    if letter in "@%mwMW" or (not letter.isascii() and unicodedata.category(letter) != "Lo"):
        return 1.0
    if not letter.isascii():
        return 1.1
    return 0.79 if letter.isupper() else 0.64


def text_width(text: str, height: float = TEXT) -> float:
    """With a little to spare, as a small letter is rounded to whole pixels."""
    return 1.04 * sum(map(_advance, text)) * height / CAPITAL


def with_bends(points: Sequence[Point], radius: float) -> tuple[Point, ...]:
    """A path of right angles, each turned into an arc."""
    found = [points[0]]
    for before, corner, after in zip(points, points[1:], points[2:]):
        legs = math.dist(before, corner), math.dist(corner, after)
        if min(legs) < 1e-9:
            continue
        bend = min(radius, min(legs) / 2)
        back = [(before[i] - corner[i]) / legs[0] * bend for i in (0, 1)]
        on = [(after[i] - corner[i]) / legs[1] * bend for i in (0, 1)]
        for step in range(7):
            a, b = 1 - math.sin(step * math.pi / 12), 1 - math.cos(step * math.pi / 12)
            found.append((corner[0] + back[0] * a + on[0] * b, corner[1] + back[1] * a + on[1] * b))
    return (*found, points[-1])
