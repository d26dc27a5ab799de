"""Labels on a plot that never overprint. They find their places each time that the figure is drawn."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from frpbeam.report.graphics.figure_style import INK

Offset = tuple[float, float]  # of a label's centre from its point, in halves of its own width and height
ABOVE: Sequence[Offset] = ((0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (1, -1), (-1, -1))
BELOW: Sequence[Offset] = tuple((across, -up) for across, up in ABOVE)
BESIDE: Sequence[Offset] = ((1, 0), (1, 1), (1, -1))
_GAP = 3.0  # points


class Labels(Artist):
    """The labels of one plot, placed so that none overlaps another or the legend.

    Add the most important first: a label that finds no free place inside the plot is left out.
    """

    zorder = -1  # so that it places the labels before they are drawn

    def __init__(self, plot: Axes) -> None:
        super().__init__()
        self.plot = plot
        self.entries: list[tuple[Annotation, Sequence[Offset]]] = []
        self.set_in_layout(False)
        plot.add_artist(self)

    def add(self, words: str, x: float, y: float, offsets: Sequence[Offset], **style: Any) -> None:
        """Add a text label for the data point (x, y) of a plot, to stand at the first free one of `offsets`.

        An offset is (right, up) from the point, in halves of the label's own width and height. A label with
        no free place is hidden when the plot is drawn. `style` holds Matplotlib's text settings.
        """
        backing = {"boxstyle": "square,pad=0.08", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
        style = {"color": INK, "fontsize": 7.5, "bbox": backing, "zorder": 8, **style}
        label = self.plot.annotate(
            words, (x, y), (0, 0), textcoords="offset points", ha="center", va="center", **style
        )
        label.set_in_layout(False)
        self.entries.append((label, offsets))

    def draw(self, renderer: RendererBase) -> None:
        """Move each label of the plot to its first place that overlaps no other label or the legend.

        A label with no such place inside the plot is hidden. Matplotlib calls this each time it draws the
        figure.
        """
        point = np.asarray(renderer.points_to_pixels(1.0)).item()  # in pixels
        frame = self.plot.bbox.padded(point)
        taken: list[Bbox] = []
        if legend := self.plot.get_legend():
            taken.append(legend.get_window_extent(renderer))
        for label, offsets in self.entries:
            label.set_visible(True)
            label.xyann = (0, 0)
            centred = label.get_window_extent(renderer)
            for across, up in offsets:
                shift = across * (centred.width / 2 + _GAP * point), up * (centred.height / 2 + _GAP * point)
                box = centred.translated(*shift)
                is_inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
                if is_inside and not box.count_overlaps(taken):
                    label.xyann = (shift[0] / point, shift[1] / point)
                    taken.append(box.padded(1.5 * point))
                    break
            else:
                label.set_visible(False)
