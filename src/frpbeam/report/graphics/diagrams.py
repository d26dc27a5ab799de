"""A quantity along the beam, on one plot, with its values at the peaks."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from frpbeam.model.beam import Beam
from frpbeam.model.result import Array
from frpbeam.report.graphics.figure_labels import ABOVE, BELOW, Labels
from frpbeam.report.graphics.figure_style import INK, MAIN, MUTED
from frpbeam.report.graphics.peaks import Peak

_MOST_PEAKS = 60  # more than fit across a plot


def draw_axis(plot: Axes, beam: Beam, title: str, kind: str) -> None:
    """Prepare a plot of a quantity along the beam: draw its zero line and supports, and label its axes.

    `kind` is the kind of the quantity, such as "moment", which sets its unit.
    """
    units = beam.units
    plot.axhline(0, color=INK, linewidth=0.7)
    held = [(at, bearing.width) for at, bearing in zip(beam.nodes, beam.bearings) if bearing.holds]
    places = units.value(np.array([at for at, _ in held]), "position")
    plot.plot(places, 0 * places, "^", color=INK, ms=4, clip_on=False)
    for at, width in held:
        if width:
            faces = units.value(np.array([at - width / 2, at + width / 2]), "position")
            plot.axvspan(*faces, color=MUTED, alpha=0.22, linewidth=0)
    plot.set(title=title, xlabel=units.heading("Place", "position"), ylabel=units.label(kind))
    plot.margins(x=0.03, y=0.17)
    plot.use_sticky_edges = False


def draw_curve(
    plot: Axes, beam: Beam, kind: str, x: Array, values: Array, colour: str = MAIN, label: str | None = None
) -> None:
    """Plot `values` against places `x` along the beam, shaded to the zero line, in the beam's own units.

    Both are given in N and mm. `kind` is the kind of the values, such as "moment", which sets their unit.
    `label` is the curve's name in the legend.
    """
    points = beam.units.value(x, "position"), beam.units.value(values, kind)
    plot.fill_between(*points, color=colour, alpha=0.16, linewidth=0)
    plot.plot(*points, color=colour, label=label)


def write_peaks(labels: Labels, beam: Beam, kind: str, peaks: Iterable[Peak], colour: str = INK) -> None:
    """Write the value at each peak of a diagram, on the side away from the zero line if there is space.

    The text is added to `labels`, which belongs to the plot. `kind` is the kind of the values, such as
    "moment", which sets their unit. A value that is the demand of a code check is bold, and has a dot. Only
    the first 60 peaks are written.
    """
    for peak in list(peaks)[:_MOST_PEAKS]:
        point = beam.units.value(peak.x, "position"), beam.units.value(peak.value, kind)
        offsets = ABOVE if (peak.value > 0) != labels.plot.yaxis_inverted() else BELOW
        if peak.is_checked:
            labels.plot.plot(*point, "o", color=colour, ms=3.5, zorder=7, label="checked demand")
            labels.add(peak.words, *point, offsets, color=colour, fontweight="bold")
        else:  # with no dot, a label on the wrong side of its peak could be taken for another's
            labels.add(peak.words, *point, offsets[:3], color=colour)
