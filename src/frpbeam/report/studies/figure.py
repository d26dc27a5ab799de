"""Figures of many beams: validation, sweeps and reliability."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from frpbeam.model.errors import nearest, quoted, refuse
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, MUTED, drawable, series_style, titled
from frpbeam.studies.reliability.analyse import Reliability
from frpbeam.studies.sweep import QUANTITIES, Sweep, varied_column
from frpbeam.studies.validation.validate import Validation

_PLOTTED = {
    "section": (None, "moment"),
    "analyse": ("deflection", "load_factor"),
    "service": (None, "long_term_deflection"),
    "check": (None, "utilisation"),
}
_MOST_SERIES = 28


def _logarithmic(plot: Axes, axes: str) -> None:
    for name in axes:
        plot.set(**{f"{name}scale": "log"})
        axis = getattr(plot, f"{name}axis")
        axis.set_major_locator(LogLocator(subs=(1, 3)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def validation_figure(result: Validation, title: str = "") -> Figure:
    """A parity plot and a residual plot for each method."""
    kinds = [kind for kind in ("flexure", "shear") if sum(test.kind == kind for test in result.tests) > 2]
    tests = [test for test in result.tests if test.kind in (kinds or ("flexure", "shear"))]
    methods = sorted({(test.kind, id) for test in tests for id in test.predictions})
    columns = min(len(methods), 4 if 5 < len(methods) <= 8 else 5)
    figure = Figure(figsize=(2.6 * columns + 0.6, 4.7 * math.ceil(len(methods) / columns) + 0.5))
    axes = figure.subplots(2 * math.ceil(len(methods) / columns), columns, squeeze=False)
    for plot in axes.ravel():
        plot.set_visible(False)
    for number, (kind, id) in enumerate(methods):
        parity, residual = (axes[2 * (number // columns) + row, number % columns] for row in (0, 1))
        scale, unit = (1e6, "kN·m") if kind == "flexure" else (1e3, "kN")
        mine = [test for test in tests if test.kind == kind and id in test.predictions]
        for flagged, colour, label in ((True, MUTED, "flagged"), (False, MAIN, "not flagged")):
            if rows := [
                (t.predictions[id].value / scale, t.value / scale, t.over_balanced or 0)
                for t in mine
                if bool(t.flags) == flagged
            ]:
                predicted, test, balance = np.array(rows).T
                parity.plot(predicted, test, "o", color=colour, ms=2.6, alpha=0.75, label=label)
                residual.plot(
                    balance if kind == "flexure" else predicted,
                    test / predicted,
                    "o",
                    color=colour,
                    ms=2.6,
                    alpha=0.75,
                )
        _logarithmic(parity, "xy")
        _logarithmic(residual, "x")
        ends = [min(parity.get_xlim() + parity.get_ylim()), max(parity.get_xlim() + parity.get_ylim())]
        parity.plot(ends, ends, color=INK, linewidth=0.8)
        parity.set(
            xlim=ends,
            ylim=ends,
            title=id,
            xlabel=f"Predicted ({unit})",
            ylabel=f"Test ({unit})",
            visible=True,
        )
        residual.axhline(1, color=INK, linewidth=0.8)
        residual.set(
            xlabel="ρf/ρfb" if kind == "flexure" else f"Predicted ({unit})",
            ylabel="Test/predicted",
            ylim=(0, None),
            visible=True,
        )
    if any(test.flags for test in tests):
        axes[0, 0].legend()
    titled(figure, title)
    return figure


def sweep_figure(result: Sweep, title: str = "") -> Figure:
    """One line for each method and each value of the keys that are not on an axis."""
    settings, units = result._beam.file.sweep, result._beam.units
    own = (settings.x, settings.y) if settings.analysis == result.analysis else (None, None)
    x_key, y_key = (
        given or usual or result.varied[0] for given, usual in zip(own, _PLOTTED[result.analysis])
    )
    known = [*result.varied, *(key for key in QUANTITIES if any(key in row for row in result.rows))]

    def column(key: str) -> tuple[str, list[Any]]:
        if key not in known:
            raise refuse("sweep", f"{quoted(key)} is not a column to plot; {nearest(key, known)}")
        if key in result.varied:
            header, typed = varied_column(result, key)
            return drawable(header), [drawable(value) if isinstance(value, str) else value for value in typed]
        values = [
            np.nan if row.get(key) is None else units.value(row[key], QUANTITIES[key]) for row in result.rows
        ]
        return units.heading(key.replace("_", " ").capitalize(), QUANTITIES[key]), values

    (x_label, xs), (y_label, ys) = column(x_key), column(y_key)
    # A quantity such as the ratio stands in for the first key, which sets it.
    others = [
        key
        for key in result.varied[result.analysis != "analyse" and x_key not in result.varied :]
        if key != x_key
    ]
    others = [] if result._paired and result.analysis != "analyse" else others
    several = len({row["method"] for row in result.rows} - {None}) > 1
    series: dict[str, list[tuple[Any, Any]]] = {}
    for row, x, y in zip(result.rows, xs, ys):
        if row["method"] and y == y:
            label = ", ".join([row["method"]] * several + [f"{key} = {row[key]}" for key in others])
            series.setdefault(label or row["method"], []).append((x, y))
    figure = Figure(figsize=(8.5, 4.8))
    plot = figure.subplots()
    lines = [
        plot.plot(*zip(*points), marker="o" if len(points) < 15 else "", ms=3, **series_style(n))[0]
        for n, points in enumerate(series.values())
    ]
    if 0 < len(series) <= _MOST_SERIES:
        plot.legend(lines, list(map(drawable, series)), loc="upper left", bbox_to_anchor=(1.01, 1))
    if result.analysis == "check":
        plot.axhline(1, color=INK, linewidth=0.8)
    plot.set(xlabel=x_label, ylabel=y_label)
    titled(figure, title)
    return figure


def _indices_along(plot: Axes, result: Reliability, of_beam: float) -> None:
    units = result._beam.units
    for mode, marker, colour in (("flexure", "o", MAIN), ("shear", "s", ACCENT)):
        points = [
            (units.value(section.at or 0.0, "position"), section.reliability_index.value)
            for section in result.sections
            if section.mode == mode and section.reliability_index
        ]
        if points:
            plot.plot(*zip(*points), marker, color=colour, clip_on=False, label=mode)
    scope = "whole beam" if result._beam.section.has_web else "flexure alone"
    plot.axhline(of_beam, color=INK, linewidth=1, label=f"{scope}: {of_beam:.2f}")
    plot.set(
        xlabel=units.heading("Place", "position"),
        ylabel="Reliability index",
        title="Each section on its own",
        xlim=(0, units.value(result._beam.length, "position")),
        ylim=(min(0.0, of_beam - 0.5), 1.1 * max(plot.get_ylim()[1], 1)),
    )
    plot.legend(ncols=3)


def reliability_figure(result: Reliability, title: str = "") -> Figure:
    units = result._beam.units
    capacity = result.capacity
    curve = result.rupture_curve
    panels = ["strength", "rupture"] if curve else ["strength"]
    layout = [["indices"] * len(panels), panels] if result.reliability_index else [panels]
    figure = Figure(figsize=(9 if curve else 5, 0.6 + 3.3 * len(layout)))
    plots = figure.subplot_mosaic(layout)  # type: ignore[arg-type]
    if result.reliability_index:
        _indices_along(plots["indices"], result, result.reliability_index.value)
    spread = plots["strength"]
    spread.stairs(
        100 * capacity.counts / result.samples,
        units.value(capacity.bin_edges, "moment"),
        fill=True,
        color=MAIN,
        alpha=0.45,
    )
    marks = [
        (capacity.nominal, "the file's values", INK, "-"),
        (capacity.fifth_percentile.value, "5th percentile", INK, "--"),
    ]
    for value, label, colour, style in [
        *marks,
        (result.dead_moment + result.live_moment, "service moment", ACCENT, "-"),
    ]:
        if value:
            spread.axvline(units.value(value, "moment"), color=colour, linestyle=style, label=label)
    spread.set(
        xlabel=units.heading("Strength", "moment"),
        ylabel="Samples (%)",
        title=f"Strength in {result.bending}",
    )
    spread.legend()
    if curve and result.over_balanced:
        plot = plots["rupture"]
        plot.fill_between(
            curve.over_balanced,
            100 * curve.low,
            100 * curve.high,
            color=MAIN,
            alpha=0.2,
            linewidth=0,
            label="95% confidence",
        )
        plot.plot(curve.over_balanced, 100 * curve.probability, color=MAIN)
        for x, label, style in ((1.4, "ACI", "--"), (1.5, "Xue", ":")):
            share = np.interp(x, curve.over_balanced, curve.probability)
            plot.axvline(
                x, color=INK, linestyle=style, linewidth=1, label=f"{label}, {x}: {100 * share:.1f}%"
            )
        plot.plot(
            result.over_balanced,
            100 * result.rupture_probability.value,
            "o",
            color=ACCENT,
            clip_on=False,
            label="this section",
        )
        plot.set(
            xlabel="ρf/ρfb, with the file's values",
            ylabel="Probability of rupture (%)",
            title="Rupture against crushing",
            ylim=(0, 100),
        )
        plot.legend()
    titled(figure, title)
    return figure
