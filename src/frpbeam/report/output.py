"""`plot`, `write_report` and `write_table`, and the summary of any result."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..files.table_output import write_sheet
from ..files.text import PLOT_SUFFIXES, REPORT_SUFFIXES, PathLike, check_output, write_bytes
from ..model.errors import refuse
from ..model.result import Result
from .blocks import Block
from .plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# For each kind of result, the prefix of its renderers, and the modules of its summary and figure.
# They are named, not imported, so that no command loads what it does not use.
_RENDERERS = {
    "SectionAnalysis": ("section", "analysis_summary", "figures"),
    "BeamAnalysis": ("beam", "analysis_summary", "figures"),
    "CodeCheck": ("check", "check_summary", "check_figures"),
    "CodeComparison": ("comparison", "check_summary", "check_figures"),
    "Design": ("design", "check_summary", "check_figures"),
    "Batch": ("batch", "study_summary", "study_figures"),
    "Sweep": ("sweep", "study_summary", "study_figures"),
    "Reliability": ("reliability", "study_summary", "study_figures"),
    "Validation": ("validation", "study_summary", "study_figures"),
}


def _renderer(result: Result, what: str, noun: str) -> Any:
    prefix, summaries, figures = _RENDERERS.get(type(result).__name__, ("", "blocks", "blocks"))
    module = {"summary": summaries, "figure": figures, "sheet": "sheets", "document": "document"}[what]
    if not (found := getattr(import_module(f"{__package__}.{module}"), f"{prefix}_{what}", None)):
        raise refuse(noun, f"there is none for a {type(result).__name__}")
    return found


def summary(result: Result, **options: Any) -> Iterator[Block]:
    return _renderer(result, "summary", "summary")(result, **options)


def plot(result: Result, path: PathLike | None = None) -> "Figure":
    """A result's figure, also saved if `path` is given (.png, .svg or .pdf)."""
    load_matplotlib()
    from .figure_style import image, styled

    kind = check_output(path, PLOT_SUFFIXES) if path else None
    title = getattr(result, "name", "")
    result = getattr(result, "check", None) or result  # a design is shown by its check
    varied = getattr(result, "varied", ())
    typed = [str(row[key]) for key in varied for row in getattr(result, "rows", ())]
    with styled("".join([title, *varied, *typed])):
        figure = _renderer(result, "figure", "plot")(result, title)
        if path and kind:
            write_bytes(path, image(figure, kind))
        else:
            figure.draw_without_rendering()  # ticks take the settings in force when they are first drawn
    return figure


def report_bytes(result: Result, kind: str, short: bool = False) -> bytes:
    """A report as "html" or "pdf"."""
    load_matplotlib()
    write = _renderer(result, "document", "report")
    if short and type(result).__name__ not in ("CodeCheck", "Design"):
        raise refuse("short", "is for the report of a check or a design; leave it out")
    document = write(result, short=True) if short else write(result)
    return getattr(import_module(f"{__package__}.{kind}"), f"{kind}_report")(document)


def write_report(result: Result, path: PathLike, *, short: bool = False) -> None:
    """A calculation report of a section, an analysis, a check or a design (.html or .pdf).

    A `short` one, of a check or a design, has the results without the calculation, in about two pages.
    """
    write_bytes(path, report_bytes(result, check_output(path, REPORT_SUFFIXES), short))


def write_table(result: Result, path: PathLike) -> None:
    """A result's table, in the beam's own units (.csv or .xlsx)."""
    write_sheet(_renderer(result, "sheet", "table")(result), path)
