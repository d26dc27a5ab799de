"""The look of every figure, and saving one. No pyplot, so no window and no global figure."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from frpbeam.files.text import legible
from frpbeam.report.graphics.fonts import fallback_for

INK, MAIN, ACCENT, MUTED = "#1d2733", "#0b7a75", "#c2571a", "#8a97a6"
_COLOURS = ["#4477aa", "#ee6677", "#228833", "#b8a020", "#33aacc", "#aa3377", "#777777"]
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
    """The solver's last digits vary from run to run, and would change the names inside an SVG."""

    def execute(self, fig: Any) -> None:
        super().execute(fig)
        for part in fig.subfigs:
            part.bbox_relative.set_points(part.bbox_relative.get_points().round(6))
        for plot in fig.axes:
            plot.set_position([round(side, 6) for side in plot.get_position(original=True).bounds])
            plot.set_in_layout(True)  # which setting a position turns off


def series_style(number: int) -> dict[str, Any]:
    return {"color": _COLOURS[number % 7], "linestyle": ("-", "--", ":", "-.")[number // 7 % 4]}


@contextmanager
def styled(text: str = "") -> Iterator[None]:
    """Our settings alone, and the user's again afterwards. `text` is what the figure shows of theirs."""
    defaults: Any = matplotlib.rcParamsDefault
    ours = {key: defaults[key] for key in defaults if key != "backend"} | _STYLE
    with _LOCK, matplotlib.rc_context(ours):
        families, files = ([], []) if text.isascii() else fallback_for(text)
        for file in files:
            font_manager.fontManager.addfont(file)
        matplotlib.rcParams["font.family"] = ["DejaVu Sans", *families]
        yield


def words_shown(result: Any) -> str:
    """The user's own, in the figure of a result, apart from its title."""
    varied = getattr(result, "varied", ())
    typed = [str(row[key]) for key in varied for row in getattr(result, "rows", ())]
    return "".join([*varied, *typed, *(pair.name for pair in getattr(result, "forces", ()))])


def drawable(text: str) -> str:
    """A user's words on one line. An SVG repeats them in a comment, where a control code is illegal."""
    return " ".join(legible(text).split())


def halves(figure: Figure, upper: float, lower: float) -> Any:
    return figure.subfigures(2, 1, height_ratios=(upper, lower))


def titled(figure: Figure, title: str) -> None:
    if title:
        figure.suptitle(drawable(title)[:120], x=0.01, ha="left", fontsize=11, fontweight="bold")


def image(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with styled():
        figure.savefig(buffer, format=kind, dpi=170, metadata={"svg": {"Date": None}}.get(kind))
    return buffer.getvalue()
