"""A sketch of each bent mark, with the letters of the schedule. These are not to scale."""

from frpbeam.detailing.marks import Mark
from frpbeam.reinforcement.bends import HOOKED_TWICE, LOOP, STIRRUP, TIE
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import (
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
Sketch = tuple[list[Point], dict[str, tuple[Point, float]]]  # its path, and where each letter stands
_SKETCHES: dict[str, Sketch] = {
    STIRRUP: (
        [(7, 14.2), (0, 14.2), (0, 0), (12, 0), (12, 15), (-0.8, 15), (-0.8, 8)],
        {"A": ((6, -2.2), 0.5), "B": ((13, 7.5), LEFT), "C": ((-1.8, 11.5), RIGHT)},
    ),
    LOOP: (
        [(6.2, 9), (6.2, 16.2), (0, 16.2), (0, 0), (7, 0), (7, 17), (-0.8, 17), (-0.8, 9)],
        {"A": ((3.5, -2.2), 0.5), "B": ((8, 7.5), LEFT), "C": ((-1.8, 13), RIGHT)},
    ),
    TIE: ([(6, 15), (0, 15), (0, 0), (6, 0)], {"A": ((1, 7.5), LEFT), "B": ((0, -2.2), LEFT)}),
    HOOKED_TWICE: ([(0, 7), (0, 0), (30, 0), (30, 7)], {"A": ((15, -2.2), 0.5), "B": ((1.2, 4.5), LEFT)}),
}
_FLAT_LOOP: Sketch = (
    [(8, 6.2), (0.8, 6.2), (0.8, 0), (22, 0), (22, 7), (0, 7), (0, -0.8), (8, -0.8)],
    {"A": ((11, 9), 0.5), "B": ((23, 3.5), LEFT), "C": ((0, -3), LEFT)},
)
_HOOKED: Sketch = ([(0, 7), (0, 0), (30, 0)], _SKETCHES[HOOKED_TWICE][1])


def bend_view(marked: MarkedBars, mark: Mark, scale: float) -> View:
    placed, length = mark.placed[0], marked.lettering.length
    points, letters = _SKETCHES.get(placed.shape.name, _HOOKED)
    if placed.shape.name == LOOP and placed.frames[0].width > placed.frames[0].height:
        points, letters = _FLAT_LOOP
    items: list[Item] = [Line(SHAPES, with_bends(points, 1.6))]
    for letter, size in placed.shape.dimensions:
        items.append(Label(MARKS, f"{letter} = {length(size)}", *letters[letter]))
    left = box_of(items).left
    about = f"{mark.whole_pieces} × {placed.size}, {length(placed.shape.length)} long"
    items += [
        Label(NOTES, mark.name, (left, -7), LEFT, HEADING),
        Label(NOTES, about, (left, -11), LEFT),
        Label(NOTES, f"inside radius {length(placed.shape.bend_radius or 0)}", (left, -14.2), LEFT),
    ]
    return View.of(SHAPE, scale, items)
