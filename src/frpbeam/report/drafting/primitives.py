"""The layers, lines, labels and dimensions of a drawing. Lengths are in mm on paper, and y runs up."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Point = tuple[float, float]
TEXT, HEADING = 1.9, 2.8  # the height of a capital letter, in ordinary text and in a heading
CAPITAL = 0.729  # the height of a capital letter in ems, in DejaVu Sans
TEXT_GAP = 0.8  # from a line to the text that stands on it
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0  # the alignments of a label
_STEPS_IN_A_BEND = 6  # straight pieces in a quarter of a circle


class Pen(NamedTuple):
    """The line style of one layer: its colour in a picture and in CAD, its thickness and its dashes."""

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
    """An upright rectangle on the paper, such as the area that an item covers."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        """Return the smallest box that contains all the points."""
        xs, ys = zip(*points)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Point, ...]:
        """The rectangle's four corners as (x, y) in mm on paper, anticlockwise from the bottom left."""
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    @property
    def width(self) -> float:
        """The width of this rectangle, in mm on paper."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """The height of this rectangle, in mm on paper."""
        return self.top - self.bottom


def _raised(point: Point, by: float) -> Point:
    return point[0], point[1] + by


class Line(NamedTuple):
    """A line through some points. A line with a `thickness` is a bar, drawn as thick as the bar is."""

    layer: str
    points: tuple[Point, ...]
    is_closed: bool = False
    thickness: float = 0.0

    @property
    def box(self) -> Box:
        """The bounding rectangle of the line's points, in mm on paper."""
        return Box.around(self.points)

    def raised(self, by: float) -> "Line":
        """Return a copy of the line, moved `by` mm up the paper, or down if that is negative."""
        return self._replace(points=tuple(_raised(point, by) for point in self.points))


class Circle(NamedTuple):
    """A disc or a ring, such as a bar seen end on or the bubble round a grid number."""

    layer: str
    centre: Point
    radius: float
    is_filled: bool = True

    @property
    def box(self) -> Box:
        """The bounding square of the circle, in mm on paper."""
        (x, y), radius = self.centre, self.radius
        return Box(x - radius, y - radius, x + radius, y + radius)

    def raised(self, by: float) -> "Circle":
        """Return a copy of the circle, moved `by` mm up the paper, or down if that is negative."""
        return self._replace(centre=_raised(self.centre, by))


class Label(NamedTuple):
    """One line of text, which reads upward if it `is_upright`.

    The point `at` is half way up a capital letter. `align` says how far along the text that point lies, from
    0 at its start to 1 at its end.
    """

    layer: str
    text: str
    at: Point
    align: float = CENTRE
    height: float = TEXT
    is_upright: bool = False

    @property
    def box(self) -> Box:
        """The bounding rectangle of the label's text, in mm on paper, with a little to spare."""
        (x, y), width, half = self.at, text_width(self.text, self.height), 0.8 * self.height
        before, after = width * self.align, width * (1 - self.align)
        if self.is_upright:
            return Box(x - half, y - before, x + half, y + after)
        return Box(x - before, y - half, x + after, y + half)

    def raised(self, by: float) -> "Label":
        """Return a copy of the label, moved `by` mm up the paper, or down if that is negative."""
        return self._replace(at=_raised(self.at, by))


class Leader(NamedTuple):
    """A line from a label to the thing that it names, with an arrowhead at the first point."""

    points: tuple[Point, ...]

    @property
    def box(self) -> Box:
        """The bounding rectangle of this leader (the arrow from a label to what it names), in mm on paper."""
        return Box.around(self.points)

    def raised(self, by: float) -> "Leader":
        """Return a copy of this leader (a label's arrow), moved `by` mm up the paper, or down if negative."""
        return Leader(tuple(_raised(point, by) for point in self.points))


class Dimension(NamedTuple):
    """A horizontal or vertical dimension between the points `start` and `end`.

    `level` is the y of a horizontal dimension line, or the x of a vertical one. The label is the measured
    length, followed by `suffix`.
    """

    start: Point
    end: Point
    level: float
    label: Label
    suffix: str = ""

    @property
    def feet(self) -> tuple[Point, Point]:
        """The ends of the dimension line, where the extension lines meet it, as (x, y) in mm on paper."""
        if self.label.is_upright:
            return (self.level, self.start[1]), (self.level, self.end[1])
        return (self.start[0], self.level), (self.end[0], self.level)

    @property
    def box(self) -> Box:
        """The bounding rectangle of the dimension line and its label, in mm on paper."""
        return Box.around((*self.feet, *self.label.box.corners))

    def raised(self, by: float) -> "Dimension":
        """Return a copy of the dimension, moved `by` mm up the paper, or down if that is negative."""
        level = self.level if self.label.is_upright else self.level + by
        return Dimension(
            _raised(self.start, by), _raised(self.end, by), level, self.label.raised(by), self.suffix
        )

    def with_label_at(self, y: float) -> "Dimension":
        """Return a copy of the dimension, with its label moved up or down to `y`, in mm on paper."""
        return self._replace(label=self.label._replace(at=(self.label.at[0], y)))


Item = Line | Circle | Label | Leader | Dimension


def box_of(items: Iterable[Item]) -> Box:
    """Return the bounding rectangle of one or more lines, labels or other drawn items, in mm on paper."""
    return Box.around(corner for item in items for corner in item.box.corners)


def labels_of(items: Iterable[Item]) -> list[Label]:
    """Return every label among the items, including the labels of dimensions."""
    labels = []
    for item in items:
        if isinstance(item, Dimension):
            labels.append(item.label)
        elif isinstance(item, Label):
            labels.append(item)
    return labels


class View(NamedTuple):
    """One part of a drawing: an elevation, a section, the sketch of a bent bar or a block of text.

    A length on paper times `scale` is the real length.
    """

    kind: str
    scale: float
    items: tuple[Item, ...]
    box: Box

    @classmethod
    def of(cls, kind: str, scale: float, items: Iterable[Item]) -> "View":
        """Return a view (one picture or block of text on a drawing) of the items, with a small margin.

        `kind` is "elevation", "section", "shape" (a bent bar) or "words". The items are in mm on paper, and a
        length on paper times `scale` is the real length.
        """
        items = tuple(items)
        left, bottom, right, top = box_of(items)
        return cls(kind, scale, items, Box(left - 1.5, bottom - 1, right + 1.5, top + 1))


def _advance(letter: str) -> float:
    """Return a letter's width in ems: at least that in DejaVu Sans, which is wider than CAD's usual fonts."""
    for letters, advance in ((" .,:;'/ijlIJ|", 0.34), ('-()"frt!', 0.47), ("#×+=<>^~&", 0.84)):
        if letter in letters:
            return advance
    if letter in "@%mwMW" or (not letter.isascii() and unicodedata.category(letter) != "Lo"):
        return 1.0
    if not letter.isascii():
        return 1.1
    return 0.79 if letter.isupper() else 0.64


def text_width(text: str, height: float = TEXT) -> float:
    """Return the width of a line of text whose capital letters are `height` high, both in mm on paper.

    It has a little to spare for letters that are rounded to whole pixels.
    """
    return 1.04 * sum(map(_advance, text)) * height / CAPITAL


def with_bends(points: Sequence[Point], radius: float) -> tuple[Point, ...]:
    """Return the points of a path of right angles, with each corner replaced by an arc of `radius`.

    A corner whose legs are too short gets a smaller radius. `radius` is in the same unit as the `points`.
    """
    path = [points[0]]
    for before, corner, after in zip(points, points[1:], points[2:]):
        path += _rounded_corner(before, corner, after, radius)
    path.append(points[-1])
    return tuple(path)


def _rounded_corner(before: Point, corner: Point, after: Point, radius: float) -> list[Point]:
    """Return the points of the arc that replaces a right angle, or none if one leg has no length."""
    leg_in, leg_out = math.dist(before, corner), math.dist(corner, after)
    shorter_leg = min(leg_in, leg_out)
    if shorter_leg < 1e-9:
        return []
    radius = min(radius, shorter_leg / 2)
    x, y = corner
    back_x, back_y = (before[0] - x) / leg_in * radius, (before[1] - y) / leg_in * radius
    ahead_x, ahead_y = (after[0] - x) / leg_out * radius, (after[1] - y) / leg_out * radius
    arc = []
    for step in range(_STEPS_IN_A_BEND + 1):
        angle = step * math.pi / (2 * _STEPS_IN_A_BEND)
        back, ahead = 1 - math.sin(angle), 1 - math.cos(angle)
        arc.append((x + back_x * back + ahead_x * ahead, y + back_y * back + ahead_y * ahead))
    return arc
