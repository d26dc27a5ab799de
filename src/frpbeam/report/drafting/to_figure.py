"""A sheet as a Matplotlib figure, at its true size. Call this inside `figure_style.styled`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle as CirclePatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from frpbeam.report.drafting.primitives import (
    CAPITAL,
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

_POINTS = 72 / 25.4  # in a millimetre
_ORDER = {layer: number for number, layer in enumerate(LAYERS)}


def sheet_figure(sheet: Sheet) -> Figure:
    figure = Figure(figsize=(sheet.size[0] / 25.4, sheet.size[1] / 25.4))
    figure.set_layout_engine("none")
    on_paper = Affine2D().scale(1 / sheet.size[0], 1 / sheet.size[1]) + figure.transFigure
    lines: dict[tuple[str, float], list[list[Point]]] = defaultdict(list)
    circles: dict[tuple[str, bool], list[CirclePatch]] = defaultdict(list)
    parts = [(sheet.frame, (0.0, 0.0)), *((list(view.items), origin) for view, origin in sheet.views)]
    for items, (dx, dy) in parts:
        for item in _plain(items):
            if isinstance(item, Line):
                points = item.points + item.points[:1] * item.is_closed
                lines[item.layer, item.thickness].append([(x + dx, y + dy) for x, y in points])
            elif isinstance(item, Circle):
                centre = item.centre[0] + dx, item.centre[1] + dy
                circles[item.layer, item.is_filled].append(CirclePatch(centre, item.radius))
            else:
                text = _text(item._replace(at=(item.at[0] + dx, item.at[1] + dy)))
                text.set_transform(on_paper)
                figure.add_artist(text)
    for (layer, thickness), paths in lines.items():
        pen = LAYERS[layer]
        weight = max(thickness, pen.weight)
        dashes = (0, [dash / weight for dash in pen.dashes]) if pen.dashes else "solid"
        drawn = LineCollection(paths, colors=pen.colour, linewidths=weight * _POINTS, linestyles=[dashes])
        drawn.set(transform=on_paper, zorder=_ORDER[layer], snap=False)
        figure.add_artist(drawn)
    for (layer, is_filled), patches in circles.items():
        colour, weight = LAYERS[layer].colour, 0.05 if is_filled else LAYERS[layer].weight
        discs = PatchCollection(patches, facecolors=colour if is_filled else "none", edgecolors=colour)
        discs.set(transform=on_paper, zorder=_ORDER[layer], linewidth=weight * _POINTS)
        figure.add_artist(discs)
    return figure


def _text(label: Label) -> Text:
    x, y = label.at
    baseline = (x + label.height / 2, y) if label.is_upright else (x, y - label.height / 2)
    return Text(
        *baseline,
        label.text,
        color=LAYERS[label.layer].colour,
        fontsize=label.height / CAPITAL * _POINTS,
        horizontalalignment="left" if label.align == LEFT else "right" if label.align == RIGHT else "center",
        verticalalignment="baseline",
        rotation=90 * label.is_upright,
        rotation_mode="anchor",
        zorder=len(LAYERS),
    )


def _plain(items: Iterable[Item]) -> Iterator[Line | Circle | Label]:
    for item in items:
        if isinstance(item, Dimension):
            yield from (item.label, Line(DIMENSIONS, item.feet))
            for point, (x, y) in zip((item.start, item.end), item.feet):
                yield Line(DIMENSIONS, ((x - 0.6, y - 0.6), (x + 0.6, y + 0.6)), thickness=0.25)
                if (length := math.dist(point, (x, y))) > 0.5:
                    yield Line(DIMENSIONS, (_along(point, (x, y), 0.5), _along(point, (x, y), length + 0.8)))
        elif isinstance(item, Leader):
            (x, y), (back_x, back_y) = item.points[0], _along(item.points[0], item.points[1], 1.5)
            wide_x, wide_y = (y - back_y) / 5, (back_x - x) / 5
            head = (x, y), (back_x + wide_x, back_y + wide_y), (back_x - wide_x, back_y - wide_y)
            yield from (Line(MARKS, item.points), Line(MARKS, head, is_closed=True, thickness=0.2))
        else:
            yield item


def _along(start: Point, end: Point, distance: float) -> Point:
    share = distance / max(math.dist(start, end), 1e-9)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
