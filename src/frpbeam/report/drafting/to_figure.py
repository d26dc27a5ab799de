"""A sheet as a Matplotlib figure, at its true size. Call this inside `figure_style.styled`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal

from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle as CirclePatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform

from frpbeam.report.drafting.primitives import (
    CAPITAL,
    CENTRE,
    DIMENSIONS,
    LAYERS,
    LEFT,
    MARKS,
    RIGHT,
    Circle,
    Dimension,
    Item,
    Label,
    Leader,
    Line,
    Point,
)
from frpbeam.report.drafting.sheets import Sheet

_POINTS = 72 / 25.4  # printer's points in a millimetre
_ALIGNMENTS: dict[float, Literal["left", "center", "right"]] = {
    CENTRE: "center",
    LEFT: "left",
    RIGHT: "right",
}
_ORDER = {layer: number for number, layer in enumerate(LAYERS)}


def sheet_figure(sheet: Sheet) -> Figure:
    """Return a Matplotlib figure of one sheet of a drawing, at the sheet's true size."""
    width, height = sheet.size
    figure = Figure(figsize=(width / 25.4, height / 25.4))
    figure.set_layout_engine("none")
    on_paper = Affine2D().scale(1 / width, 1 / height) + figure.transFigure
    # Lines and circles of one style are gathered, as Matplotlib draws a collection much faster.
    lines: dict[tuple[str, float], list[list[Point]]] = defaultdict(list)
    circles: dict[tuple[str, bool], list[CirclePatch]] = defaultdict(list)
    for item, (dx, dy) in _items_with_origins(sheet):
        if isinstance(item, Line):
            path = [(x + dx, y + dy) for x, y in item.points]
            if item.is_closed:
                path.append(path[0])
            lines[item.layer, item.thickness].append(path)
        elif isinstance(item, Circle):
            centre = item.centre[0] + dx, item.centre[1] + dy
            circles[item.layer, item.is_filled].append(CirclePatch(centre, item.radius))
        else:
            text = _text(item._replace(at=(item.at[0] + dx, item.at[1] + dy)))
            text.set_transform(on_paper)
            figure.add_artist(text)
    for (layer, thickness), paths in lines.items():
        figure.add_artist(_line_collection(paths, layer, thickness, on_paper))
    for (layer, is_filled), patches in circles.items():
        figure.add_artist(_circle_collection(patches, layer, is_filled, on_paper))
    return figure


def _items_with_origins(sheet: Sheet) -> Iterator[tuple[Line | Circle | Label, Point]]:
    """Yield every line, circle and label of a sheet, with the origin of its view on the paper."""
    for item in _exploded(sheet.frame):
        yield item, (0.0, 0.0)
    for view, origin in sheet.views:
        for item in _exploded(view.items):
            yield item, origin


def _line_collection(
    paths: list[list[Point]], layer: str, thickness: float, on_paper: Transform
) -> LineCollection:
    pen = LAYERS[layer]
    weight = max(thickness, pen.weight)
    dashes = (0, [dash / weight for dash in pen.dashes]) if pen.dashes else "solid"
    collection = LineCollection(paths, colors=pen.colour, linewidths=weight * _POINTS, linestyles=[dashes])
    collection.set(transform=on_paper, zorder=_ORDER[layer], snap=False)
    return collection


def _circle_collection(
    patches: list[CirclePatch], layer: str, is_filled: bool, on_paper: Transform
) -> PatchCollection:
    pen = LAYERS[layer]
    fill, weight = "none", pen.weight
    if is_filled:
        fill, weight = pen.colour, 0.05  # a thicker edge would make a bar look larger than it is
    collection = PatchCollection(patches, facecolors=fill, edgecolors=pen.colour)
    collection.set(transform=on_paper, zorder=_ORDER[layer], linewidth=weight * _POINTS)
    return collection


def _text(label: Label) -> Text:
    x, y = label.at
    if label.is_upright:
        baseline, rotation = (x + label.height / 2, y), 90
    else:
        baseline, rotation = (x, y - label.height / 2), 0
    return Text(
        *baseline,
        label.text,
        color=LAYERS[label.layer].colour,
        fontsize=label.height / CAPITAL * _POINTS,
        horizontalalignment=_ALIGNMENTS[label.align],
        verticalalignment="baseline",
        rotation=rotation,
        rotation_mode="anchor",
        zorder=len(LAYERS),
    )


def _exploded(items: Iterable[Item]) -> Iterator[Line | Circle | Label]:
    """Yield the items, with each dimension and leader broken into its lines and text."""
    for item in items:
        if isinstance(item, Dimension):
            yield item.label
            yield from _dimension_lines(item)
        elif isinstance(item, Leader):
            yield Line(MARKS, item.points)
            yield _arrowhead(item)
        else:
            yield item


def _dimension_lines(dimension: Dimension) -> Iterator[Line]:
    """Yield the dimension line, and at each of its ends a slanting tick and an extension line."""
    yield Line(DIMENSIONS, dimension.feet)
    for point, foot in zip((dimension.start, dimension.end), dimension.feet):
        x, y = foot
        yield Line(DIMENSIONS, ((x - 0.6, y - 0.6), (x + 0.6, y + 0.6)), thickness=0.25)
        length = math.dist(point, foot)
        if length > 0.5:
            yield Line(DIMENSIONS, (_along(point, foot, 0.5), _along(point, foot, length + 0.8)))


def _arrowhead(leader: Leader) -> Line:
    x, y = leader.points[0]
    back_x, back_y = _along(leader.points[0], leader.points[1], 1.5)
    wide_x, wide_y = (y - back_y) / 5, (back_x - x) / 5
    corners = (x, y), (back_x + wide_x, back_y + wide_y), (back_x - wide_x, back_y - wide_y)
    return Line(MARKS, corners, is_closed=True, thickness=0.2)


def _along(start: Point, end: Point, distance: float) -> Point:
    """Return the point at a `distance` from `start`, in the direction of `end`."""
    share = distance / max(math.dist(start, end), 1e-9)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
