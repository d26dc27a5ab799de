"""Figures of one beam: its section, and its response to failure."""

import textwrap
from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Circle, Polygon

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING, SIGN
from frpbeam.model.numbers import significant
from frpbeam.model.result import Array
from frpbeam.report.analysis.first_failure import deflection_at_bond, deflection_at_shear, headline
from frpbeam.report.analysis.summary import bending_results, method_capacities
from frpbeam.report.graphics.canvas import CONCRETE
from frpbeam.report.graphics.cross_section import bar_colour
from frpbeam.report.graphics.diagrams import draw_axis, draw_curve, write_peaks
from frpbeam.report.graphics.figure_labels import BESIDE, Labels
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, MUTED, halves, series_style, titled
from frpbeam.report.graphics.peaks import peaks_of
from frpbeam.report.graphics.section_layout import bars_shown, outline
from frpbeam.report.wording import axial_text

if TYPE_CHECKING:
    from frpbeam.analysis.member.analyse import BeamAnalysis
    from frpbeam.analysis.section.analyse import BendingResult, SectionAnalysis
    from frpbeam.analysis.section.strengths import MethodCapacity

_Depth = TypeVar("_Depth", float, Array)
_SHEAR_IN_VIEW = 1.3  # times the flexural load; a higher line would flatten the curve
_MOST_SUPPORTS = 7  # in the plot of redistribution, as many as there are colours
_MARKER_STYLE: dict[str, Any] = {"color": INK, "mfc": "white", "ms": 7, "zorder": 6}
_DIAGRAM_KINDS = {"moment": "moment", "shear": "force", "curvature": "curvature", "deflection": "length"}


def section_figure(result: "SectionAnalysis", title: str = "") -> Figure:
    """Return the figure of a section's analysis: strain and stress at failure, and moment-curvature.

    The profiles and the published methods are for sagging, or for hogging if that alone was analysed.
    """
    figure = Figure(figsize=(8.5, 6.6))
    upper, lower = halves(figure, 1, 1.25)
    bending, first = next(iter(bending_results(result).items()))
    _draw_profiles(upper, result._beam, first)
    if capacities := method_capacities(result, bending):
        curves, bar_chart = lower.subplots(1, 2, width_ratios=(1.35, 1))
        _draw_method_moments(bar_chart, result._beam, capacities, first)
    else:
        curves = lower.subplots()
    _draw_moment_curvature(curves, result)
    titled(figure, title)
    return figure


def _draw_moment_curvature(plot: Axes, result: "SectionAnalysis") -> None:
    """Plot the curve of each direction of bending, with marks at cracking, first yield and failure."""
    units = result._beam.units
    for number, (bending, bent) in enumerate(bending_results(result).items()):
        x = units.value(SIGN[bending] * bent.curve.curvature, "curvature")
        y = units.value(SIGN[bending] * bent.curve.moment, "moment")
        strength = units.text(bent.moment, "moment")
        plot.plot(x, y, color=(MAIN, ACCENT)[number], label=f"{bending}: {strength}, {bent.mode}")
        marks = bent.curve._marks
        for index, marker, name in (
            (marks.cracking, "o", "cracking"),
            (marks.first_yield, "s", "first yield"),
            (-1, "X", "failure"),
        ):
            if index:
                label = name if number == 0 else None  # the legend lists each mark once
                plot.plot(x[index], y[index], marker, color=INK, mfc="white", ms=6, label=label)
    title = "Moment-curvature"
    if result.axial:
        title += f", under {axial_text(units, result.axial)}"
    plot.set(
        xlabel=units.heading("Curvature", "curvature"), ylabel=units.heading("Moment", "moment"), title=title
    )
    plot.legend(loc="upper left")


def _draw_method_moments(
    plot: Axes, beam: Beam, capacities: "Mapping[str, MethodCapacity]", bent: "BendingResult"
) -> None:
    """Draw a bar chart of each method's nominal moment, with a line at the nonlinear result."""
    units = beam.units
    moments = [capacity.moment for capacity in capacities.values()]
    bars = plot.barh(list(capacities), units.value(np.array(moments), "moment"), color=MUTED, height=0.6)
    texts = [units.number(moment, "moment", 3) for moment in moments]
    plot.bar_label(bars, texts, padding=-24, color="white", fontsize=7.5)
    plot.axvline(units.value(bent.moment, "moment"), color=MAIN)
    plot.invert_yaxis()
    plot.set(
        xlabel=units.heading("Moment", "moment") + "; the line is the nonlinear result",
        title=f"Methods, {bent.curve.bending}",
    )


def draw_section(plot: Axes, beam: Beam, layers: tuple[Layer, ...]) -> None:
    """Draw a cross-section and the bars of the `layers` on a plot, to scale unless it is very wide."""
    section, units = beam.section, beam.units
    for corners, colour in ((outline(beam), CONCRETE), *((hole, "white") for hole in section.holes)):
        plot.add_patch(Polygon(units.value(np.array(corners), "length"), facecolor=colour, edgecolor=INK))
    for bar, layer in bars_shown(beam, layers):
        x, y, radius = units.value(np.array([bar.across, bar.depth, layer.diameter / 2]), "length")
        plot.add_patch(Circle((x, y), radius, color=bar_colour(layer), linewidth=0))
    plot.set(
        ylabel=units.heading("Depth", "length"), xlabel=units.heading("Width", "length"), title="Section"
    )
    half = units.value(0.55 * section.overall_width, "length")
    plot.set(xlim=(-half, half), ylim=units.value(section.height * np.array([1.06, -0.06]), "length"))
    if section.overall_width < 1.3 * section.height:
        plot.set_aspect("equal", adjustable="box")
    else:
        plot.set_title("Section (not to scale)")
    plot.grid(False)


def _draw_profiles(figure: SubFigure, beam: Beam, bent: "BendingResult") -> None:
    """Draw the section, and beside it the strain and the stress through its depth at failure."""
    drawing, strain, stress = figure.subplots(1, 3, sharey=True)
    units = beam.units
    state = bent.failure

    def from_top(depth: _Depth) -> _Depth:
        """Convert a depth from the compression face to one from the top face, in the plot's unit."""
        if bent.curve.bending != SAGGING:
            depth = beam.section.height - depth
        return units.value(depth, "length")

    draw_section(drawing, beam, bent._layers)
    for plot, values in ((strain, 1e3 * state.strain), (stress, units.value(state.stress, "stress"))):
        plot.fill_betweenx(from_top(state.depth), values, color=MAIN, alpha=0.18, linewidth=0)
        plot.plot(values, from_top(state.depth), color=MAIN)
        plot.axvline(0, color=INK, linewidth=0.7)
        plot.axhline(from_top(state.neutral_axis), color=MUTED, linestyle="--", linewidth=0.8)
    labels = Labels(stress)
    one_at_each_depth = {round(bar.depth): bar for bar in state.bars}
    for depth, bar in sorted(one_at_each_depth.items(), reverse=True):
        strain.plot(1e3 * bar.strain, from_top(depth), "o", color=ACCENT, ms=4)
        labels.add(f"bars: {units.text(bar.stress, 'stress', 3)}", 0, from_top(depth), BESIDE, color=ACCENT)
    stress.set_xlim(right=0.9 * units.value(beam.concrete.fc, "stress"))
    strain.set(xlabel="Strain (‰), tension positive", title=f"Strain at failure, {bent.curve.bending}")
    stress.set(xlabel=units.heading("Concrete stress", "stress"), title="Stress at failure")


def beam_figure(result: "BeamAnalysis", title: str = "") -> Figure:
    """Return the figure of an analysis to failure: the load-deflection curve and the diagrams at failure.

    If any support's moment is redistributed, a further plot shows by how much as the load grows.
    """
    figure = Figure(figsize=(9, 8.4))
    upper, lower = halves(figure, 1.1, 1)
    _draw_load_deflection(upper.subplots(), result)
    if any(support.redistribution_curve.any() for support in result.supports):
        plots = lower.subplots(2, 3)
        _draw_diagrams(list(plots[:, :2].flat), result)
        _draw_elastic_moment(plots[0, 0], result)
        third_column = lower.add_subplot(plots[0, 2].get_gridspec()[:, 2])
        for replaced in plots[:, 2]:
            replaced.remove()
        _draw_redistribution(third_column, result)
    else:
        _draw_diagrams(list(lower.subplots(2, 2).flat), result)
    titled(figure, title)
    return figure


def _draw_diagrams(plots: list[Axes], result: "BeamAnalysis") -> None:
    """Draw the moment, shear, curvature and deflection at flexural failure, one on each of four plots."""
    beam, diagrams = result._beam, result.diagrams
    when = "flexural failure" if result.shear.governs or result.bond else "failure"
    for plot, (name, kind) in zip(plots, _DIAGRAM_KINDS.items()):
        values = getattr(diagrams, name)
        if name == "deflection":
            plot.invert_yaxis()
        draw_axis(plot, beam, f"{name.capitalize()} at {when}", kind)
        draw_curve(plot, beam, kind, diagrams.x, values)
        if name != "curvature":
            peaks = peaks_of(beam, kind, diagrams.x, values, extents=pairwise(beam.nodes))
            write_peaks(Labels(plot), beam, kind, peaks)


def _draw_elastic_moment(plot: Axes, result: "BeamAnalysis") -> None:
    units, diagrams = result._beam.units, result.diagrams
    x, moment = units.value(diagrams.x, "position"), units.value(diagrams.elastic_moment, "moment")
    plot.plot(x, moment, "--", color=INK, linewidth=0.9, label="elastic")
    plot.legend()


def _draw_redistribution(plot: Axes, result: "BeamAnalysis") -> None:
    """Plot how far each support's moment falls below its elastic value, against the load factor."""
    supports = [support for support in result.supports if support.redistribution_curve.any()]
    for number, support in enumerate(supports[:_MOST_SUPPORTS]):
        label = f"support at {result._beam.place(support.at)}"
        plot.plot(
            result.curve.load_factor, 100 * support.redistribution_curve, label=label, **series_style(number)
        )
    # Settlement can take an elastic moment through zero, where the fall from it has no bound.
    plot.set_ylim(*np.clip(plot.get_ylim(), -100, 100))
    plot.set(xlabel="Load factor", ylabel="Fall from the elastic moment (%)", title="Redistribution")
    plot.legend()


def _draw_load_deflection(plot: Axes, result: "BeamAnalysis") -> None:
    """Plot the load factor against the largest deflection, by the nonlinear analysis and by each model."""
    units = result._beam.units
    deflection = units.value(result.curve.deflection, "length")
    plot.plot(deflection, result.curve.load_factor, color=INK, linewidth=2.4, zorder=5, label="nonlinear")
    _mark_cracking_and_flexure(plot, result)
    _mark_test(plot, result)
    _mark_shear_and_bond(plot, result)
    for number, (id, curve) in enumerate(result.deflection_models.items()):
        deflection = units.value(curve.deflection, "length")
        plot.plot(deflection, curve.load_factor, linewidth=0.9, label=id, **series_style(number))
    plot.set(xlim=_deflection_range(plot, result), ylim=(0, None))
    title = "\n".join(textwrap.fill(line, 90) for line in headline(result).splitlines())
    plot.set(xlabel=units.heading("Largest deflection", "length"), ylabel="Load factor", title=title)
    plot.legend(loc="upper left", bbox_to_anchor=(1.01, 1.04), labelspacing=0.3)


def _mark_cracking_and_flexure(plot: Axes, result: "BeamAnalysis") -> None:
    units, cracking, failure = result._beam.units, result.cracking, result.failure
    if cracking:
        label = f"cracking, {significant(cracking.load_factor, 3)}"
        x = units.value(cracking.deflection, "length")
        plot.plot(x, cracking.load_factor, "o", label=label, **_MARKER_STYLE)
    label = f"{failure.mode}, {significant(failure.load_factor)}"
    x = units.value(failure.deflection, "length")
    plot.plot(x, failure.load_factor, "X", label=label, **_MARKER_STYLE)


def _mark_test(plot: Axes, result: "BeamAnalysis") -> None:
    """Mark a tested failure with a star, or with a line at its load if its deflection is not known."""
    test = result.test
    if not test:
        return
    label = f"test, {test.load_factor:g}"
    if test.deflection:
        x = result._beam.units.value(test.deflection, "length")
        plot.plot(x, test.load_factor, "*", color=ACCENT, ms=12, zorder=7, label=label)
    else:
        plot.axhline(test.load_factor, color=ACCENT, linewidth=1.6, label=label)


def _mark_shear_and_bond(plot: Axes, result: "BeamAnalysis") -> None:
    """Draw lines at the loads of shear and bond failure, and mark the curve where either comes first."""

    def mark(deflection: float | None, load_factor: float, marker: str, label: str) -> None:
        if deflection is not None:
            x = result._beam.units.value(deflection, "length")
            plot.plot(x, load_factor, marker, label=label, clip_on=False, **_MARKER_STYLE)

    shear_factor = result.shear.load_factor
    if shear_factor is not None:
        if shear_factor < _SHEAR_IN_VIEW * result.failure.load_factor:
            plot.axhline(shear_factor, color=INK, linestyle=":", label=f"shear, {significant(shear_factor)}")
        mark(deflection_at_shear(result), shear_factor, "^", "shear failure")
    if result.bond:
        bond_factor = result.bond.load_factor
        plot.axhline(bond_factor, color=INK, linestyle="-.", label=f"bond, {significant(bond_factor)}")
        mark(deflection_at_bond(result), bond_factor, "D", "bond failure")


def _deflection_range(plot: Axes, result: "BeamAnalysis") -> tuple[float, float]:
    """Return the limits of the deflection axis, cutting off any model that runs far past the failure."""
    units = result._beam.units
    at_failure = abs(result.failure.deflection)
    if result.test and result.test.deflection:
        at_failure = max(at_failure, result.test.deflection)
    plotted = max(abs(limit) for limit in plot.get_xlim())
    largest = min(plotted, 1.7 * units.value(at_failure, "length"))
    if result.failure.deflection < 0:
        return -largest, max(units.value(result.curve.deflection[0], "length"), 0)
    return 0, largest
