"""Figures of one beam: its section, and its response to failure."""

import textwrap
from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.numbers import significant
from frpbeam.report.analysis.first_failure import deflection_at_bond, deflection_at_shear, headline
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

_SHEAR_IN_VIEW = 1.3  # times the flexural load; a higher line would flatten the curve


def section_figure(result: "SectionAnalysis", title: str = "") -> Figure:
    beam, units = result._beam, result._beam.units
    ways = {way: bent for way in BENDINGS if (bent := getattr(result, way))}
    figure = Figure(figsize=(8.5, 6.6))
    upper, lower = halves(figure, 1, 1.25)
    way, bent = next(iter(ways.items()))
    _profiles(upper.subplots(1, 3, sharey=True), beam, bent)
    if found := result.capacities if way == "sagging" else result.hogging_capacities:
        curves, bars = lower.subplots(1, 2, width_ratios=(1.35, 1))
        _method_bars(bars, beam, found, bent)
    else:
        curves = lower.subplots()
    for (name, each), colour in zip(ways.items(), (MAIN, ACCENT)):
        x, y = (units.value(SIGN[name] * getattr(each.curve, key), key) for key in ("curvature", "moment"))
        curves.plot(x, y, color=colour, label=f"{name}: {units.text(each.moment, 'moment')}, {each.mode}")
        marks = each.curve._marks
        for index, marker, label in (
            (marks.cracking, "o", "cracking"),
            (marks.first_yield, "s", "first yield"),
            (-1, "X", "failure"),
        ):
            if index:
                curves.plot(
                    x[index],
                    y[index],
                    marker,
                    color=INK,
                    mfc="white",
                    ms=6,
                    label=label if name == way else None,
                )
    curves.set(
        xlabel=units.heading("Curvature", "curvature"),
        ylabel=units.heading("Moment", "moment"),
        title="Moment-curvature" + (f", under {axial_text(units, result.axial)}" if result.axial else ""),
    )
    curves.legend(loc="upper left")
    titled(figure, title)
    return figure


def _method_bars(
    bars: Axes, beam: Beam, found: "Mapping[str, MethodCapacity]", bent: "BendingResult"
) -> None:
    units = beam.units
    drawn = bars.barh(
        list(found), [units.value(c.moment, "moment") for c in found.values()], color=MUTED, height=0.6
    )
    bars.bar_label(
        drawn,
        [units.number(c.moment, "moment", 3) for c in found.values()],
        padding=-24,
        color="white",
        fontsize=7.5,
    )
    bars.axvline(units.value(bent.moment, "moment"), color=MAIN)
    bars.invert_yaxis()
    bars.set(
        xlabel=units.heading("Moment", "moment") + "; the line is the nonlinear result",
        title=f"Methods, {bent.curve.bending}",
    )


def draw_section(plot: Axes, beam: Beam, layers: tuple[Layer, ...]) -> None:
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


def _profiles(axes: Any, beam: Beam, bent: "BendingResult") -> None:
    drawing, strain, stress = axes
    units = beam.units
    state = bent.failure

    def down(depth: Any) -> Any:
        return units.value(
            depth if bent.curve.bending == "sagging" else beam.section.height - depth, "length"
        )

    draw_section(drawing, beam, bent._layers)
    for plot, values in ((strain, 1e3 * state.strain), (stress, units.value(state.stress, "stress"))):
        plot.fill_betweenx(down(state.depth), values, color=MAIN, alpha=0.18, linewidth=0)
        plot.plot(values, down(state.depth), color=MAIN)
        plot.axvline(0, color=INK, linewidth=0.7)
        plot.axhline(down(state.neutral_axis), color=MUTED, linestyle="--", linewidth=0.8)
    labels = Labels(stress)
    for depth, bar in sorted({round(bar.depth): bar for bar in state.bars}.items(), reverse=True):
        strain.plot(1e3 * bar.strain, down(depth), "o", color=ACCENT, ms=4)
        labels.add(f"bars: {units.text(bar.stress, 'stress', 3)}", 0, down(depth), BESIDE, color=ACCENT)
    stress.set_xlim(right=0.9 * units.value(beam.concrete.fc, "stress"))
    strain.set(xlabel="Strain (‰), tension positive", title=f"Strain at failure, {bent.curve.bending}")
    stress.set(xlabel=units.heading("Concrete stress", "stress"), title="Stress at failure")


def beam_figure(result: "BeamAnalysis", title: str = "") -> Figure:
    moving = [support for support in result.supports if support.redistribution_curve.any()]
    figure = Figure(figsize=(9, 8.4))
    upper, lower = halves(figure, 1.1, 1)
    _load_deflection(upper.subplots(), result)
    axes = lower.subplots(2, 3 if moving else 2).ravel()
    beam = result._beam
    along = result.diagrams
    units = beam.units
    x = units.value(along.x, "position")
    plots = [axes[i] for i in ((0, 1, 3, 4) if moving else range(4))]
    plots[3].invert_yaxis()
    when = "flexural failure" if result.shear.governs or result.bond else "failure"
    kinds = {"moment": "moment", "shear": "force", "curvature": "curvature", "deflection": "length"}
    for plot, (key, kind) in zip(plots, kinds.items()):
        draw_axis(plot, beam, f"{key.capitalize()} at {when}", kind)
        draw_curve(plot, beam, kind, along.x, getattr(along, key))
        if key != "curvature":
            peaks = peaks_of(beam, kind, along.x, getattr(along, key), extents=pairwise(beam.nodes))
            write_peaks(Labels(plot), beam, kind, peaks)
    if moving:
        plots[0].plot(
            x, units.value(along.elastic_moment, "moment"), "--", color=INK, linewidth=0.9, label="elastic"
        )
        plots[0].legend()
        plot = lower.add_subplot(axes[2].get_gridspec()[:, 2])
        for unused in axes[2::3]:
            unused.remove()
        for number, support in enumerate(moving[:7]):
            plot.plot(
                result.curve.load_factor,
                100 * support.redistribution_curve,
                label=f"support at {beam.place(support.at)}",
                **series_style(number),
            )
        # Settlement can take an elastic moment through zero, where the fall from it has no bound.
        plot.set_ylim(np.clip(plot.get_ylim(), -100, 100))
        plot.set(xlabel="Load factor", ylabel="Fall from the elastic moment (%)", title="Redistribution")
        plot.legend()
    titled(figure, title)
    return figure


def _load_deflection(plot: Any, result: "BeamAnalysis") -> None:
    units = result._beam.units
    title = "\n".join(textwrap.fill(line, 90) for line in headline(result).splitlines())
    failure = result.failure
    test = result.test
    shear = result.shear

    def along(deflection: Any) -> Any:
        return units.value(deflection, "length")

    plot.plot(
        along(result.curve.deflection),
        result.curve.load_factor,
        color=INK,
        linewidth=2.4,
        zorder=5,
        label="nonlinear",
    )
    marks = {"color": INK, "mfc": "white", "ms": 7, "zorder": 6}
    if result.cracking:
        plot.plot(
            along(result.cracking.deflection),
            result.cracking.load_factor,
            "o",
            label=f"cracking, {significant(result.cracking.load_factor, 3)}",
            **marks,
        )
    plot.plot(
        along(failure.deflection),
        failure.load_factor,
        "X",
        label=f"{failure.mode}, {significant(failure.load_factor)}",
        **marks,
    )
    if test and test.deflection:
        plot.plot(
            along(test.deflection),
            test.load_factor,
            "*",
            color=ACCENT,
            ms=12,
            zorder=7,
            label=f"test, {test.load_factor:g}",
        )
    elif test:
        plot.axhline(test.load_factor, color=ACCENT, linewidth=1.6, label=f"test, {test.load_factor:g}")
    if shear.load_factor is not None and shear.load_factor < _SHEAR_IN_VIEW * failure.load_factor:
        plot.axhline(
            shear.load_factor, color=INK, linestyle=":", label=f"shear, {significant(shear.load_factor)}"
        )
    if (deflection := deflection_at_shear(result)) is not None:
        plot.plot(along(deflection), shear.load_factor, "^", label="shear failure", clip_on=False, **marks)
    if bond := result.bond:
        plot.axhline(
            bond.load_factor, color=INK, linestyle="-.", label=f"bond, {significant(bond.load_factor)}"
        )
        if (deflection := deflection_at_bond(result)) is not None:
            plot.plot(along(deflection), bond.load_factor, "D", label="bond failure", clip_on=False, **marks)
    for number, (id, curve) in enumerate(result.deflection_models.items()):
        plot.plot(along(curve.deflection), curve.load_factor, linewidth=0.9, label=id, **series_style(number))
    reach = max(abs(value) for value in plot.get_xlim())
    reach = min(reach, 1.7 * max(abs(along(failure.deflection)), along(test.deflection or 0) if test else 0))
    plot.set(
        xlim=(-reach, max(along(result.curve.deflection[0]), 0)) if failure.deflection < 0 else (0, reach),
        ylim=(0, None),
    )
    plot.set(xlabel=units.heading("Largest deflection", "length"), ylabel="Load factor", title=title)
    plot.legend(loc="upper left", bbox_to_anchor=(1.01, 1.04), labelspacing=0.3)
