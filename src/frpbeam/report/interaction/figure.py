"""The diagrams of axial force against moment, with the factored pairs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frpbeam.analysis.interaction import Interaction
from frpbeam.report.analysis.figure import draw_section
from frpbeam.report.graphics.canvas import shortened
from frpbeam.report.graphics.figure_labels import Labels
from frpbeam.report.graphics.figure_style import ACCENT, INK, MAIN, MUTED, titled
from frpbeam.report.interaction.points import design_line, nominal_lines, worst_first

_MODE_COLOURS = {"rupture": ACCENT, "crushing": MAIN}
_VERDICTS = {True: ("pass", "o", "#2458c5"), False: ("FAIL", "X", "#b3261e")}
# The places that a pair's name may take, best first; see `figure_labels.Offset`.
_AROUND = ((1, 0), (1, 1), (1, -1), (0, 1), (0, -1), (-1, 0), (-1, 1), (-1, -1))
_MOST_NAMED = 20


def interaction_figure(result: Interaction, title: str = "") -> Figure:
    """Return a figure of a section's nominal and design axial force-moment interaction diagrams.

    Each factored pair of axial force and moment is marked as passing or failing, and the section is drawn
    beside the plot.
    """
    units = result._beam.units
    figure = Figure(figsize=(8.5, 5.6))
    parts = figure.subplot_mosaic([["diagram", "section"], ["diagram", "key"]], width_ratios=(3, 1))
    plot = parts["diagram"]
    for line in (plot.axhline, plot.axvline):
        line(0, color=MUTED, linewidth=0.7)
    for mode, moment, axial in nominal_lines(result):
        x, y = units.value(moment, "moment"), units.value(axial, "force")
        plot.plot(x, y, color=_MODE_COLOURS.get(mode, MUTED), linewidth=1.8, label=f"nominal, {mode}")
    if design := design_line(result):
        x, y = units.value(design.moment, "moment"), units.value(design.axial, "force")
        plot.fill(x, y, facecolor=(INK, 0.06), edgecolor=INK, linewidth=1.4, label=f"design, {design.name}")
    _draw_pairs(plot, result)
    place = "" if result.at is None else f" at {result._beam.place(result.at)}"
    plot.set(
        xlabel=units.heading("Moment", "moment") + ": hogging to the left, sagging to the right",
        ylabel=units.heading("Axial force", "force") + ", compression up",
        title=f"Strength of the section{place}; slenderness is not covered",
    )
    draw_section(parts["section"], result._beam, result._layers)
    entries = {label: handle for handle, label in zip(*plot.get_legend_handles_labels())}
    parts["key"].legend(entries.values(), entries, loc="upper left", borderaxespad=0)
    parts["key"].set_axis_off()
    titled(figure, title)
    return figure


def _draw_pairs(plot: Axes, result: Interaction) -> None:
    """Mark each factored pair of axial force and moment as passing or failing, and name the worst."""
    units, labels = result._beam.units, Labels(plot)
    for passed, (word, marker, colour) in _VERDICTS.items():
        if pairs := [(pair.moment, pair.axial) for pair in result.forces if pair.passed == passed]:
            x, y = map(units.value, np.array(pairs).T, ("moment", "force"))
            plot.plot(x, y, marker, color=colour, ms=5 if passed else 7, zorder=9, label=f"pair, {word}")
    for pair in worst_first(result)[:_MOST_NAMED]:
        x, y = units.value(pair.moment, "moment"), units.value(pair.axial, "force")
        side = -1 if (pair.moment > 0) == pair.passed else 1  # away from the design diagram's edge
        offsets = [(side * across, up) for across, up in _AROUND]
        labels.add(f" {shortened(pair.name, 28)} ", x, y, offsets, color=_VERDICTS[pair.passed][2])
