"""The look of every figure, and saving one. No pyplot, so no window and no global figure."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure, SubFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from frpbeam.files.text import legible
from frpbeam.report.graphics.fonts import fallback_for

INK, MAIN, ACCENT, MUTED = "#1d2733", "#0b7a75", "#c2571a", "#8a97a6"
_COLOURS = ["#4477aa", "#ee6677", "#228833", "#b8a020", "#33aacc", "#aa3377", "#777777"]
_LINE_STYLES = ("-", "--", ":", "-.")
_STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e4e8ec",
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "lines.linewidth": 1.4,
    "figure.constrained_layout.use": True,
    "text.parse_math": False,  # a dollar in a name is a dollar
    "svg.hashsalt": "frpbeam",
    "pdf.fonttype": 42,
}
_LOCK = threading.RLock()  # Matplotlib's settings are global


class SteadyLayout(ConstrainedLayoutEngine):
    """Matplotlib's constrained layout, rounded so that a figure comes out the same in every run.

    The solver's last digits vary from run to run, and would change the names inside an SVG.
    """

    def execute(self, fig: Figure) -> None:
        """Apply Matplotlib's constrained layout, and round each plot's position so that every run agrees."""
        super().execute(fig)
        for part in fig.subfigs:
            part.bbox_relative.set_points(part.bbox_relative.get_points().round(6))
        for plot in fig.axes:
            left, bottom, width, height = plot.get_position(original=True).bounds
            plot.set_position((round(left, 6), round(bottom, 6), round(width, 6), round(height, 6)))
            plot.set_in_layout(True)  # which setting a position turns off


def series_style(number: int) -> dict[str, Any]:
    """Return the colour and line style of a plot's curve `number` (from 0), as `Axes.plot` arguments."""
    rounds, colour = divmod(number, len(_COLOURS))
    return {"color": _COLOURS[colour], "linestyle": _LINE_STYLES[rounds % len(_LINE_STYLES)]}


@contextmanager
def styled(text: str = "") -> Iterator[None]:
    """Apply our Matplotlib settings within a `with` block, and restore the user's own afterwards.

    `text` is the user's text that the figure will show, so that fonts can be found for its letters.
    """
    defaults: Any = matplotlib.rcParamsDefault
    ours = {key: defaults[key] for key in defaults if key != "backend"} | _STYLE
    with _LOCK, matplotlib.rc_context(ours):
        families = ["DejaVu Sans"]
        if not text.isascii():
            fallback = fallback_for(text)
            families += fallback.families
            for file in fallback.files:
                font_manager.fontManager.addfont(file)
        matplotlib.rcParams["font.family"] = families
        yield


def words_shown(result: object) -> str:
    """Return the user's own text in a result's figure, as one string from which to choose the fonts.

    That is the input keys and values that a parametric sweep varies, and the names of the forces on an
    interaction diagram. The title is not included. Any other result gives an empty string.
    """
    varied_keys = getattr(result, "varied", ())
    words = list(varied_keys)
    for key in varied_keys:
        words += [str(row[key]) for row in getattr(result, "rows", ())]
    words += [pair.name for pair in getattr(result, "forces", ())]
    return "".join(words)


def drawable(text: str) -> str:
    """Return a user's text on one line and without control characters, fit to show in a figure.

    An SVG repeats the text in a comment, where a control character is illegal.
    """
    return " ".join(legible(text).split())


def halves(figure: Figure, upper: float, lower: float) -> tuple[SubFigure, SubFigure]:
    """Split a figure into an upper and a lower part, with heights in the ratio of `upper` to `lower`."""
    upper_part, lower_part = figure.subfigures(2, 1, height_ratios=(upper, lower), squeeze=False).flat
    return upper_part, lower_part


def titled(figure: Figure, title: str) -> None:
    """Write a title at the top left of a figure, unless the title is empty."""
    if title:
        figure.suptitle(drawable(title)[:120], x=0.01, ha="left", fontsize=11, fontweight="bold")


def image(figure: Figure, kind: str) -> bytes:
    """Return the contents of an image file of a figure. `kind` is "png", "svg" or "pdf"."""
    buffer = io.BytesIO()
    with styled():
        figure.savefig(buffer, format=kind, dpi=170, metadata={"svg": {"Date": None}}.get(kind))
    return buffer.getvalue()
