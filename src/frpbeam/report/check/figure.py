"""Figures of a code check: its envelopes, its deflected shapes and its utilisations."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from frpbeam.analysis.check import Check, CodeCheck
from frpbeam.model.result import Array
from frpbeam.report.graphics.diagrams import draw_axis, draw_curve, write_peaks
from frpbeam.report.graphics.figure_labels import ABOVE, BELOW, Labels
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, SteadyLayout, halves, titled
from frpbeam.report.graphics.peaks import DeflectedShape, deflected_shapes, moment_peaks, shear_peaks
from frpbeam.report.wording import check_title, ratio

_SHAPE_COLOURS = {"long-term": MAIN, "live": "#2458c5"}
_WIDTH = 8.5  # inches
_LONGEST_BAR = 2  # a utilisation; a higher one, or a check that was not made, is drawn this long


def envelope_figure(result: CodeCheck, height: float = 6.0) -> Figure:
    """Return a figure of a code check's moment and shear envelopes and deflected shapes, one over another.

    `height` is that of the figure, in inches.
    """
    figure = Figure(figsize=(_WIDTH, height), layout=SteadyLayout())
    _draw_diagrams(figure, result)
    return figure


def _draw_diagrams(figure: Figure | SubFigure, result: CodeCheck) -> None:
    """Draw the envelopes of moment and shear, and the governing deflected shapes if there are any."""
    beam, along, shapes = result._beam, result.envelopes, deflected_shapes(result)
    plots = figure.subplots(3 if shapes else 2, 1, sharex=True)
    draw_axis(plots[0], beam, "Factored moment, sagging positive", "moment")
    sides = (along.moment_max, along.sagging_capacity), (along.moment_min, along.hogging_capacity)
    _envelope(plots[0], result, "moment", *sides)
    write_peaks(Labels(plots[0]), beam, "moment", moment_peaks(result))
    draw_axis(plots[1], beam, "Factored shear", "force")
    sides = (along.shear_max, along.shear_capacity), (along.shear_min, -along.shear_capacity)
    _envelope(plots[1], result, "force", *sides)
    write_peaks(Labels(plots[1]), beam, "force", shear_peaks(result))
    if shapes:
        _deflections(plots[2], result, shapes)
    for plot in plots:
        handles, names = plot.get_legend_handles_labels()
        named = dict(zip(names, handles))
        place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0, "borderpad": 0.2}
        plot.legend(named.values(), named, ncols=len(named), **place).set_in_layout(False)
        plot.label_outer()


def _envelope(
    plot: Axes, result: CodeCheck, kind: str, upper: tuple[Array, Array], lower: tuple[Array, Array]
) -> None:
    """Draw the upper and the lower envelope, each a demand and a strength, unless it has no demand."""
    beam, x = result._beam, result.envelopes.x
    largest = np.abs([upper[0], lower[0]]).max()
    for values, strength in ((np.maximum(upper[0], 0), upper[1]), (np.minimum(lower[0], 0), lower[1])):
        if np.abs(values).max() > 1e-6 * largest:
            draw_curve(plot, beam, kind, x, values, label="envelope")
            points = beam.units.value(x, "position"), beam.units.value(strength, kind)
            plot.plot(*points, "--", color=ACCENT, linewidth=1.1, label="design strength")


def _deflections(plot: Axes, result: CodeCheck, shapes: list[DeflectedShape]) -> None:
    """Draw each governing deflected shape with its limit. The largest deflections are labelled first."""
    beam, labels = result._beam, Labels(plot)
    units = beam.units
    draw_axis(plot, beam, "Governing deflected shapes", "length")
    plot.invert_yaxis()
    for name, values, _, _ in shapes:
        draw_curve(plot, beam, "length", result.envelopes.x, values, _SHAPE_COLOURS[name], name)
    for name, _, _, peaks in shapes:
        write_peaks(labels, beam, "length", peaks[:1], _SHAPE_COLOURS[name])
    for name, _, limit, _ in shapes:
        ends, level = units.value(np.array(limit[:2]), "position"), units.value(limit.value, "length")
        plot.plot(ends, [level, level], "--", color=_SHAPE_COLOURS[name], linewidth=1.1)
        words = f"{name} limit {units.number(abs(limit.value), 'length')}"
        offsets = [(1, 0), (-1, 0), *(BELOW if level > 0 else ABOVE)]
        is_left = ends.mean() <= units.value(beam.length / 2, "position")
        if not is_left:
            offsets = [(-across, up) for across, up in offsets]
        labels.add(words, ends[int(is_left)], level, offsets, color=_SHAPE_COLOURS[name])
    for name, _, _, peaks in shapes:
        write_peaks(labels, beam, "length", peaks[1:], _SHAPE_COLOURS[name])


def _bar_length(check: Check) -> float:
    if check.utilisation is None:
        return _LONGEST_BAR
    return min(check.utilisation, _LONGEST_BAR)


def check_figure(result: CodeCheck, title: str = "") -> Figure:
    """Return a figure of a check's diagrams, over a bar chart of its utilisations."""
    height = 0.8 + 0.2 * len(result.checks)
    figure = Figure(figsize=(_WIDTH, 6.2 + height), layout=SteadyLayout())
    upper, lower = halves(figure, 5.8, height)
    _draw_diagrams(upper, result)
    plot, checks = lower.subplots(), result.checks
    values = [_bar_length(check) for check in checks]
    colours = [MAIN if check.passed else ACCENT for check in checks]
    bars = plot.barh([check_title(check) for check in checks], values, color=colours, height=0.65)
    plot.bar_label(
        bars,
        ["not made" if check.passed is None else ratio(check.utilisation) for check in checks],
        padding=3,
        bbox={"boxstyle": "square,pad=0.05", "facecolor": "white", "linewidth": 0},
    )
    plot.axvline(1, color=INK)
    plot.set(
        xlabel="Demand over capacity",
        title=f"Utilisation, {result.title}",
        xlim=(0, max(*values, 1) + 0.15),
        ylim=(len(checks) - 0.5, -0.5),
    )
    titled(figure, title)
    return figure
