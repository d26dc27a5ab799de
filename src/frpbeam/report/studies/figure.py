"""The figures of a validation, a sweep and a reliability analysis."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from frpbeam.model.errors import nearest, quoted, refuse
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, MUTED, drawable, series_style, titled
from frpbeam.studies.reliability.analyse import Reliability, RuptureCurve
from frpbeam.studies.sweep import QUANTITIES, Sweep, varied_column
from frpbeam.studies.validation.statistics import FLEXURE, SHEAR, Test
from frpbeam.studies.validation.validate import Validation

_Coordinate = float | str  # a varied key may take words, which Matplotlib plots as categories

_TEST_UNITS = {FLEXURE: (1e6, "kN·m"), SHEAR: (1e3, "kN")}  # the size and the label of each kind's unit
_SWEEP_AXES = {  # the usual x and y of each analysis; None stands for the first varied key
    "section": (None, "moment"),
    "analyse": ("deflection", "load_factor"),
    "service": (None, "long_term_deflection"),
    "check": (None, "utilisation"),
}
_MOST_IN_LEGEND = 28  # lines; more would not fit beside the plot
_MOST_MARKERS = 14  # a line with more points is drawn without markers
_RUPTURE_BOUNDS = ((1.4, "ACI", "--"), (1.5, "Xue", ":"))  # the ρf/ρfb above which each expects crushing


def validation_figure(result: Validation, title: str = "") -> Figure:
    """Return a figure that compares each method's predicted strengths with laboratory tests.

    Each method has two plots: the tested against the predicted strength, and under it the ratio of the two.
    """
    tests = _tests_to_plot(result)
    methods: set[tuple[str, str]] = set()
    for test in tests:
        methods.update((test.kind, id) for id in test.predictions)
    most_columns = 4 if 5 < len(methods) <= 8 else 5  # so that a second row is well filled
    columns = min(len(methods), most_columns)
    rows = math.ceil(len(methods) / columns)
    figure = Figure(figsize=(2.6 * columns + 0.6, 4.7 * rows + 0.5))
    plots = figure.subplots(2 * rows, columns, squeeze=False)
    for plot in plots.ravel():
        plot.set_visible(False)
    for number, (kind, id) in enumerate(sorted(methods)):
        row, column = divmod(number, columns)
        predicted = [test for test in tests if test.kind == kind and id in test.predictions]
        _draw_method(plots[2 * row, column], plots[2 * row + 1, column], kind, id, predicted)
    if any(test.flags for test in tests):
        plots[0, 0].legend()
    titled(figure, title)
    return figure


def _tests_to_plot(result: Validation) -> list[Test]:
    """Return the flexural and the shear tests. A kind with under three is left out, if the other has more."""
    kinds = [kind for kind in (FLEXURE, SHEAR) if sum(test.kind == kind for test in result.tests) > 2]
    kinds = kinds or [FLEXURE, SHEAR]
    return [test for test in result.tests if test.kind in kinds]


def _draw_method(parity: Axes, residual: Axes, kind: str, id: str, tests: list[Test]) -> None:
    """Draw one method's tests against its predictions, and test/predicted.

    The ratio is drawn against ρf/ρfb in flexure, and against the prediction in shear.
    """
    size, unit = _TEST_UNITS[kind]
    for is_flagged, colour, label in ((True, MUTED, "flagged"), (False, MAIN, "not flagged")):
        chosen = [test for test in tests if bool(test.flags) == is_flagged]
        if not chosen:
            continue
        predicted = np.array([test.predictions[id].value for test in chosen]) / size
        measured = np.array([test.value for test in chosen]) / size
        x = predicted
        if kind == FLEXURE:
            x = np.array([test.over_balanced or 0.0 for test in chosen])
        parity.plot(predicted, measured, "o", color=colour, ms=2.6, alpha=0.75, label=label)
        residual.plot(x, measured / predicted, "o", color=colour, ms=2.6, alpha=0.75)
    parity.set(xscale="log", yscale="log")
    residual.set(xscale="log")
    for axis in (parity.xaxis, parity.yaxis, residual.xaxis):
        _set_plain_log_ticks(axis)
    limits = parity.get_xlim() + parity.get_ylim()
    ends = [min(limits), max(limits)]
    parity.plot(ends, ends, color=INK, linewidth=0.8)
    parity.set(
        xlim=ends, ylim=ends, title=id, xlabel=f"Predicted ({unit})", ylabel=f"Test ({unit})", visible=True
    )
    residual.axhline(1, color=INK, linewidth=0.8)
    residual.set(
        xlabel="ρf/ρfb" if kind == FLEXURE else f"Predicted ({unit})",
        ylabel="Test/predicted",
        ylim=(0, None),
        visible=True,
    )


def _set_plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis at 1, 3, 10, 30 and so on, in plain numbers."""
    axis.set_major_locator(LogLocator(subs=(1, 3)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def sweep_figure(result: Sweep, title: str = "") -> Figure:
    """Return the plot of a parametric sweep, in which a beam is run again with some of its inputs varied.

    There is a line for each method, and for each value of the varied inputs that are on neither axis. The
    file's [sweep] table may choose the axes; a name there that is not a column raises an `InputError`.
    """
    x_key, y_key = _sweep_axes(result)
    x_label, xs = _sweep_column(result, x_key)
    y_label, ys = _sweep_column(result, y_key)
    series: dict[str, list[tuple[_Coordinate, _Coordinate]]] = {}
    for label, x, y in zip(_line_labels(result, x_key), xs, ys):
        is_missing = isinstance(y, float) and math.isnan(y)
        if label and not is_missing:
            series.setdefault(label, []).append((x, y))
    figure = Figure(figsize=(8.5, 4.8))
    plot = figure.subplots()
    lines = []
    for number, points in enumerate(series.values()):
        marker = "o" if len(points) <= _MOST_MARKERS else ""
        lines += plot.plot(*zip(*points), marker=marker, ms=3, **series_style(number))
    if 0 < len(series) <= _MOST_IN_LEGEND:
        plot.legend(lines, list(map(drawable, series)), loc="upper left", bbox_to_anchor=(1.01, 1))
    if result.analysis == "check":
        plot.axhline(1, color=INK, linewidth=0.8)
    plot.set(xlabel=x_label, ylabel=y_label)
    titled(figure, title)
    return figure


def _sweep_axes(result: Sweep) -> tuple[str, str]:
    """Return the columns for x and y: those of the file's [sweep] table, or else the usual ones."""
    usual_x, usual_y = _SWEEP_AXES[result.analysis]
    usual_x = usual_x or result.varied[0]
    settings = result._beam.file.sweep
    if settings.analysis != result.analysis:  # the file's columns are those of another analysis
        return usual_x, usual_y
    return settings.x or usual_x, settings.y or usual_y


def _sweep_column(result: Sweep, key: str) -> tuple[str, Sequence[_Coordinate]]:
    """Return the axis label of a column, and its value in each row in the file's units; NaN for a blank."""
    if key in result.varied:
        header, cells = varied_column(result, key)
        return drawable(header), [drawable(cell) if isinstance(cell, str) else cell for cell in cells]
    quantities = [name for name in QUANTITIES if any(name in row for row in result.rows)]
    if key not in quantities:
        advice = nearest(key, [*result.varied, *quantities])
        raise refuse("sweep", f"{quoted(key)} is not a column to plot; {advice}")
    units, kind = result._beam.units, QUANTITIES[key]
    values = [np.nan if row.get(key) is None else units.value(row[key], kind) for row in result.rows]
    return units.heading(key.replace("_", " ").capitalize(), kind), values


def _line_labels(result: Sweep, x_key: str) -> list[str]:
    """Return the label of the line that each row lies on. It is empty for a case that could not be run."""
    keys = _keys_between_lines(result, x_key)
    has_several_methods = len({row["method"] for row in result.rows} - {None}) > 1
    labels = []
    for row in result.rows:
        if not row["method"]:
            labels.append("")
            continue
        parts = [f"{key} = {row[key]}" for key in keys]
        if has_several_methods or not parts:
            parts.insert(0, row["method"])
        labels.append(", ".join(parts))
    return labels


def _keys_between_lines(result: Sweep, x_key: str) -> Sequence[str]:
    """Return the varied keys whose values tell one line of the plot from another."""
    if result.analysis != "analyse":  # whose every case is a whole curve
        if result._paired:
            return []
        if x_key not in result.varied:  # a quantity such as the ratio stands for the first key, which sets it
            return result.varied[1:]
    return [key for key in result.varied if key != x_key]


def reliability_figure(result: Reliability, title: str = "") -> Figure:
    """Return the figure of a reliability analysis.

    It has a histogram of the strength and, where the result has them, the index of each section and the
    probability of rupture against ρf/ρfb.
    """
    curve = result.rupture_curve
    lower_panels: list[Hashable] = ["strength"]
    width = 5
    if curve:
        lower_panels.append("rupture")
        width = 9
    layout = [lower_panels]
    if result.reliability_index:
        layout.insert(0, ["indices"] * len(lower_panels))
    figure = Figure(figsize=(width, 0.6 + 3.3 * len(layout)))
    plots = figure.subplot_mosaic(layout)  # type: ignore[arg-type]
    if result.reliability_index:
        _draw_indices(plots["indices"], result, result.reliability_index.value)
    _draw_strengths(plots["strength"], result)
    if curve and result.over_balanced:
        _draw_rupture_curve(plots["rupture"], curve, result.over_balanced, result.rupture_probability.value)
    titled(figure, title)
    return figure


def _draw_indices(plot: Axes, result: Reliability, index_of_beam: float) -> None:
    """Draw the reliability index of each section along the beam, and that of the whole beam as a line."""
    units = result._beam.units
    for mode, marker, colour in (("flexure", "o", MAIN), ("shear", "s", ACCENT)):
        places, indices = [], []
        for section in result.sections:
            if section.mode == mode and section.reliability_index:
                places.append(units.value(section.at or 0.0, "position"))
                indices.append(section.reliability_index.value)
        if places:
            plot.plot(places, indices, marker, color=colour, clip_on=False, label=mode)
    scope = "whole beam" if result._beam.section.has_web else "flexure alone"
    plot.axhline(index_of_beam, color=INK, linewidth=1, label=f"{scope}: {index_of_beam:.2f}")
    plot.set(
        xlabel=units.heading("Place", "position"),
        ylabel="Reliability index",
        title="Each section on its own",
        xlim=(0, units.value(result._beam.length, "position")),
        ylim=(min(0.0, index_of_beam - 0.5), 1.1 * max(plot.get_ylim()[1], 1)),
    )
    plot.legend(ncols=3)


def _draw_strengths(plot: Axes, result: Reliability) -> None:
    """Draw the histogram of the flexural strength, with lines at its key values and at the service moment."""
    units, capacity = result._beam.units, result.capacity
    percentages = 100 * capacity.counts / result.samples
    plot.stairs(percentages, units.value(capacity.bin_edges, "moment"), fill=True, color=MAIN, alpha=0.45)
    marks = [
        (capacity.nominal, "the file's values", INK, "-"),
        (capacity.fifth_percentile.value, "5th percentile", INK, "--"),
        (result.dead_moment + result.live_moment, "service moment", ACCENT, "-"),
    ]
    for moment, label, colour, style in marks:
        if moment:
            plot.axvline(units.value(moment, "moment"), color=colour, linestyle=style, label=label)
    plot.set(
        xlabel=units.heading("Strength", "moment"),
        ylabel="Samples (%)",
        title=f"Strength in {result.bending}",
    )
    plot.legend()


def _draw_rupture_curve(plot: Axes, curve: RuptureCurve, over_balanced: float, probability: float) -> None:
    """Draw the probability of rupture against ρf/ρfb, with a point at the section's own two values."""
    ratios = curve.over_balanced
    low, high = 100 * curve.low, 100 * curve.high
    plot.fill_between(ratios, low, high, color=MAIN, alpha=0.2, linewidth=0, label="95% confidence")
    plot.plot(ratios, 100 * curve.probability, color=MAIN)
    for bound, source, style in _RUPTURE_BOUNDS:
        at_bound = np.interp(bound, ratios, curve.probability)
        label = f"{source}, {bound}: {100 * at_bound:.1f}%"
        plot.axvline(bound, color=INK, linestyle=style, linewidth=1, label=label)
    plot.plot(over_balanced, 100 * probability, "o", color=ACCENT, clip_on=False, label="this section")
    plot.set(
        xlabel="ρf/ρfb, with the file's values",
        ylabel="Probability of rupture (%)",
        title="Rupture against crushing",
        ylim=(0, 100),
    )
    plot.legend()
