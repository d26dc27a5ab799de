"""The figure of a service analysis: deflected shapes, deflection over the years, and crack widths."""

from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frpbeam.methods.deflection.ageing import time_text
from frpbeam.model.unit_names import YEAR
from frpbeam.report.graphics.diagrams import draw_axis
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, MUTED, halves, series_style, titled
from frpbeam.report.service.summary import NO_CRACKS, size_text, widest_crack

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis

_TIME_TICKS = {0.1: "0.1 day", 1: "1 day", 7: "1 week", YEAR / 12: "1 month", YEAR: "1 year"}
_TIME_TICKS |= {10 * YEAR: "10 years", 100 * YEAR: "100 years"}
_BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.0, 1.0)}


def service_figure(result: "ServiceAnalysis", title: str = "") -> Figure:
    """Return the figure of a service analysis: deflected shapes, cracks, and deflection over time."""
    figure = Figure(figsize=(8.8, 7.6))
    along, over_time = halves(figure, 2, 1.15)
    shapes, cracks = along.subplots(2, 1)
    history, methods = over_time.subplots(1, 2, width_ratios=(1.7, 1))
    _draw_shapes(shapes, result)
    _draw_cracks(cracks, result)
    cracks.set_xlim(shapes.get_xlim())
    _draw_history(history, result)
    _draw_methods(methods, result)
    remarks = [result.validation]
    if result._shear_caution:
        remarks.insert(0, result._shear_caution.text)
    footnote = "\n".join(fill(text, 150) for text in remarks)
    figure.supxlabel(footnote, x=0.01, ha="left", fontsize=7.5, color=ACCENT)
    titled(figure, title)
    return figure


def _draw_shapes(plot: Axes, result: "ServiceAnalysis") -> None:
    """Plot the deflected shape at first loading, and in the long term under sustained and full load."""
    units, shapes, after = result._beam.units, result.shapes, time_text(result.duration)
    draw_axis(plot, result._beam, "Deflected shape, nonlinear, each at its worst", "length")
    for name, values, colour in (
        ("first loading", shapes.immediate, MUTED),
        (f"{after}, sustained load", shapes.sustained, MAIN),
        (f"{after}, full load", shapes.long_term, INK),
    ):
        label = f"{name}: {size_text(result, float(max(values, key=abs)))}"
        plot.plot(units.value(shapes.x, "position"), units.value(values, "length"), color=colour, label=label)
    plot.invert_yaxis()
    plot.legend(**_BESIDE)


def _draw_history(plot: Axes, result: "ServiceAnalysis") -> None:
    """Plot the largest deflection against the time under load, on a logarithmic scale."""
    beam, history = result._beam, result.history
    units = beam.units
    for label, values, colour in (
        ("sustained load", history.sustained, MAIN),
        ("full load", history.full, INK),
    ):
        plot.plot(history.days, units.value(values, "length"), color=colour, label=label)
    plot.axhline(0, color=INK, linewidth=0.7)
    plot.set_xscale("log")
    ticks = {
        days: text for days, text in _TIME_TICKS.items() if history.days[0] <= days < result.duration / 2.5
    }
    ticks[result.duration] = time_text(result.duration)
    plot.set_xticks(list(ticks), list(ticks.values()))
    plot.minorticks_off()
    plot.margins(y=0.08)
    plot.invert_yaxis()
    plot.set(
        title=f"Deflection at {beam.place(result.deflections['nonlinear'].at)}, as time passes",
        xlabel="Time under load",
        ylabel=units.label("length"),
    )
    plot.legend(loc="upper center", bbox_to_anchor=(0.5, -0.25), ncols=2)


def _draw_methods(plot: Axes, result: "ServiceAnalysis") -> None:
    """Draw a bar chart of each method's largest long-term deflection."""
    units, found = result._beam.units, result.deflections
    values = [each.long_term for each in found.values()]
    colours = [INK if id == "nonlinear" else MUTED for id in found]
    bars = plot.barh(list(found), units.value(np.array(values), "length"), color=colours, height=0.6)
    plot.bar_label(bars, [units.number(value, "length", 3) for value in values], padding=2, fontsize=7.5)
    plot.invert_yaxis()
    plot.margins(x=0.25)
    plot.grid(False, axis="y")
    plot.set(
        title=f"After {time_text(result.duration)}, full load", xlabel=units.heading("Largest", "length")
    )


def _draw_cracks(plot: Axes, result: "ServiceAnalysis") -> None:
    """Plot each method's crack width along the beam, with the top face above the zero line."""
    units = result._beam.units
    draw_axis(plot, result._beam, "Crack width: top face above the line, bottom face below", "length")
    if widest_crack(result) is None:
        plot.text(0.5, 0.7, NO_CRACKS.capitalize(), ha="center", transform=plot.transAxes)
        plot.set_yticks([])
        return
    for number, (id, crack) in enumerate(result.crack_widths.items()):
        label = f"{id}, {crack.load}: {units.text(crack.width, 'length', 2)}"
        for widths, name in ((crack.top, label), (-crack.bottom, None)):
            # One uncracked point on each side of a cracked length brings its curve down to the zero line.
            is_near_a_crack = np.convolve(widths != 0, np.ones(3), "same") > 0
            shown = np.where(is_near_a_crack, units.value(widths, "length"), np.nan)
            plot.plot(units.value(crack.x, "position"), shown, label=name, **series_style(number))
    plot.yaxis.set_major_formatter(lambda value, _: f"{abs(round(value, 9)):g}")
    plot.legend(**_BESIDE)
