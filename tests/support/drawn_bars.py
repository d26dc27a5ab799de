"""What can be measured in a drawing, from its own lines, circles and words. Lengths are real millimetres.

Nothing here reads the cage. In a section, x is from the centre line; in the elevation, from the start of the
first span. In both, y is up from the soffit.
"""

import math
import re
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from shapely import LineString, Polygon

from frpbeam.report.drafting import primitives
from frpbeam.report.drafting.primitives import Circle, Dimension, Label, Line, labels_of
from frpbeam.report.drafting.sheets import Drawing

EXACT = 0.01
_LONG_PAPER = (20_000.0, 297.0)  # on which no elevation is broken into strips
_SAME_ROW = 12.0  # of clear height; half of the least gap between two rows
_CALLOUT = re.compile(r"(?P<count>\d+) × .+? (?P<mark>[A-Z]\d+)(?: @ (?P<spacing>.+))? \((?P<length>.+)\)")


class Dot(NamedTuple):
    """A bar in a section."""

    x: float
    y: float
    diameter: float
    is_main: bool

    def clear_of(self, other):
        return math.dist(self[:2], other[:2]) - (self.diameter + other.diameter) / 2

    def clear_across(self, other):
        return abs(self.x - other.x) - (self.diameter + other.diameter) / 2


class Outline(NamedTuple):
    """A stirrup, a tie or a link in a section."""

    centre_line: LineString
    diameter: float

    @property
    def outside(self):
        """Its width and its height."""
        left, bottom, right, top = self.centre_line.bounds
        return right - left + self.diameter, top - bottom + self.diameter


class DrawnSection(NamedTuple):
    name: str
    at: float
    concrete: Polygon
    dots: list[Dot]
    outlines: list[Outline]

    @property
    def rows(self):
        """The main bars, row by row from the bottom, each from left to right."""
        rows = []
        for dot in sorted((dot for dot in self.dots if dot.is_main), key=lambda dot: dot.y):
            if rows and clear_height(rows[-1], [dot]) < _SAME_ROW:
                rows[-1].append(dot)
            else:
                rows.append([dot])
        return [sorted(row) for row in rows]

    def neighbours(self, row):
        """Return each two bars of a row that are next to each other, with concrete between them."""
        pairs = pairwise(row)
        return [
            (one, other) for one, other in pairs if self.concrete.covers(LineString([one[:2], other[:2]]))
        ]

    def gaps(self, row):
        """Return the clear gaps across a row. Bars that touch have none."""
        gaps = (one.clear_across(other) for one, other in self.neighbours(row))
        return [gap for gap in gaps if abs(gap) > EXACT]

    def widest_spacing(self, row):
        return max((other.x - one.x for one, other in self.neighbours(row)), default=0.0)


def clear_height(lower, upper):
    """Return the clear height between two rows."""
    return min(dot.y - dot.diameter / 2 for dot in upper) - max(dot.y + dot.diameter / 2 for dot in lower)


class PulledBar(NamedTuple):
    """Like bars that are drawn beside the elevation. `length` is the cut length that their callout gives."""

    mark: str
    bars: int
    length: float
    start: float
    end: float
    hooks: tuple[bool, bool]
    callout: str

    @property
    def is_main(self):
        return "face" not in self.callout and "flange" not in self.callout


class Measured:
    """The drawing of a schedule, as one who has only the sheet would measure it."""

    def __init__(self, detail):
        self.drawing = Drawing(detail, "Beam", _LONG_PAPER)
        (self._elevation,) = (view for view in self.drawing.views if view.kind == "elevation")
        self.rounding = 25.4 / 16 if self.drawing.is_us else 0.5  # of a length that is written
        self.sections = sorted(self._sections(), key=lambda section: section.at)
        self.pulled = list(self._pulled())
        self.bar_lines = [_path(line, self._elevation) for line in _lines(self._elevation, primitives.BARS)]
        stirrups = _lines(self._elevation, primitives.STIRRUPS)
        self.stirrups = sorted(line.points[0][0] * self._elevation.scale for line in stirrups)

    @property
    def dimensions(self):
        """Those of the elevation, as their left end, their right end and their text."""
        found = (item for item in self._elevation.items if isinstance(item, Dimension))
        scale = self._elevation.scale
        return [(*sorted((x.start[0] * scale, x.end[0] * scale)), x.label.text) for x in found]

    @property
    def laps(self):
        return [(left, right) for left, right, text in self.dimensions if text.endswith("lap")]

    def _sections(self):
        views = {}
        for view in self.drawing.views:
            captions = (label.text for label in labels_of(view.items) if label.text.startswith("SECTION "))
            views |= {caption.split()[1]: view for caption in captions}
        marks = [item for item in self._elevation.items if getattr(item, "layer", "") == primitives.CUTS]
        for line, letter in pairwise(marks):
            if isinstance(letter, Label):
                yield _section(letter.text, line.points[0][0] * self._elevation.scale, views[letter.text])

    def _pulled(self):
        for line, label in pairwise(self._elevation.items):
            if isinstance(line, Line) and line.layer == primitives.DETAILS:
                words, points = _CALLOUT.match(label.text), _path(line, self._elevation)
                hooks = tuple(abs(a[0] - b[0]) < EXACT for a, b in (points[:2], points[-2:]))
                length, ends = length_in(words["length"]), (points[0][0], points[-1][0])
                yield PulledBar(words["mark"], int(words["count"]), length, *ends, hooks, label.text)


def length_in(text):
    """Return the length that a dimension or a callout gives, as 1200 or as 3'-11 1/4"."""
    text = text.removesuffix(" lap")
    if not text.endswith('"'):
        return float(text)
    feet, _, inches = text[:-1].rpartition("'-")
    return 25.4 * float(12 * int(feet or 0) + sum(map(Fraction, inches.split())))


def _lines(view, layer):
    return [item for item in view.items if isinstance(item, Line) and item.layer == layer]


def _path(line, view):
    return [(x * view.scale, y * view.scale) for x, y in line.points]


def _section(name, at, view):
    shell, *voids = (_path(line, view) for line in _lines(view, primitives.CONCRETE))
    dots = [
        Dot(*(size * view.scale for size in (*item.centre, 2 * item.radius)), item.layer == primitives.BARS)
        for item in view.items
        if isinstance(item, Circle) and item.layer in (primitives.BARS, primitives.SECONDARY)
    ]
    outlines = [
        Outline(LineString(_path(line, view)), line.thickness * view.scale)
        for line in _lines(view, primitives.STIRRUPS)
    ]
    return DrawnSection(name, at, Polygon(shell, voids), dots, outlines)
