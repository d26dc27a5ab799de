"""A sketch of each bent mark, with the letters of the schedule. These are not to scale."""

from typing import NamedTuple

from frpbeam.detailing.marks import Mark
from frpbeam.reinforcement.bends import HOOKED_TWICE, LOOP, STIRRUP, TIE
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import (
    CENTRE,
    HEADING,
    LEFT,
    MARKS,
    NOTES,
    RIGHT,
    SHAPES,
    Item,
    Label,
    Line,
    Point,
    View,
    box_of,
    with_bends,
)

SHAPE = "shape"


class Sketch(NamedTuple):
    """The path of a bent bar on paper, and the place and alignment of the label of each dimension."""

    path: list[Point]
    letters: dict[str, tuple[Point, float]]


_SKETCHES: dict[str, Sketch] = {
    STIRRUP: Sketch(
        [(7, 14.2), (0, 14.2), (0, 0), (12, 0), (12, 15), (-0.8, 15), (-0.8, 8)],
        {"A": ((6, -2.2), CENTRE), "B": ((13, 7.5), LEFT), "C": ((-1.8, 11.5), RIGHT)},
    ),
    LOOP: Sketch(
        [(6.2, 9), (6.2, 16.2), (0, 16.2), (0, 0), (7, 0), (7, 17), (-0.8, 17), (-0.8, 9)],
        {"A": ((3.5, -2.2), CENTRE), "B": ((8, 7.5), LEFT), "C": ((-1.8, 13), RIGHT)},
    ),
    TIE: Sketch([(6, 15), (0, 15), (0, 0), (6, 0)], {"A": ((1, 7.5), LEFT), "B": ((0, -2.2), LEFT)}),
    HOOKED_TWICE: Sketch(
        [(0, 7), (0, 0), (30, 0), (30, 7)], {"A": ((15, -2.2), CENTRE), "B": ((1.2, 4.5), LEFT)}
    ),
}
_FLAT_LOOP = Sketch(
    [(8, 6.2), (0.8, 6.2), (0.8, 0), (22, 0), (22, 7), (0, 7), (0, -0.8), (8, -0.8)],
    {"A": ((11, 9), CENTRE), "B": ((23, 3.5), LEFT), "C": ((0, -3), LEFT)},
)
_HOOKED = Sketch([(0, 7), (0, 0), (30, 0)], _SKETCHES[HOOKED_TWICE].letters)


def _sketch_of(mark: Mark) -> Sketch:
    """Return the sketch for a bent mark. A loop that is wider than it is high is drawn lying down."""
    placed = mark.placed[0]
    if placed.shape.name == LOOP and placed.frames[0].width > placed.frames[0].height:
        return _FLAT_LOOP
    return _SKETCHES.get(placed.shape.name, _HOOKED)


def bend_view(marked: MarkedBars, mark: Mark, scale: float) -> View:
    """Return the sketch of one bent bar, with its dimensions, count, cut length and bend radius.

    `mark` is the bar's entry in the schedule, such as S1, and `marked` is the beam with all its scheduled
    bars. The sketch is not to scale; `scale`, the N of 1:N, only sets its size beside the other views in CAD.
    """
    placed, length = mark.placed[0], marked.lettering.length
    sketch = _sketch_of(mark)
    items: list[Item] = [Line(SHAPES, with_bends(sketch.path, 1.6))]
    for letter, size in placed.shape.dimensions:
        at, align = sketch.letters[letter]
        items.append(Label(MARKS, f"{letter} = {length(size)}", at, align))
    left = box_of(items).left
    description = f"{mark.whole_pieces} × {placed.size}, {length(placed.shape.length)} long"
    items += [
        Label(NOTES, mark.name, (left, -7), LEFT, HEADING),
        Label(NOTES, description, (left, -11), LEFT),
        Label(NOTES, f"inside radius {length(placed.shape.bend_radius or 0)}", (left, -14.2), LEFT),
    ]
    return View.of(SHAPE, scale, items)
