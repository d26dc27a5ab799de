"""`plot`, `write_report`, `write_table` and `write_drawing`, and the summary of any result."""

from collections.abc import Callable, Iterator
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from frpbeam.files.tables.write import write_sheet
from frpbeam.files.text import (
    DRAWING_SUFFIXES,
    PLOT_SUFFIXES,
    REPORT_SUFFIXES,
    PathLike,
    check_output,
    write_bytes,
)
from frpbeam.model.errors import refuse
from frpbeam.model.result import Result
from frpbeam.report.blocks import Block
from frpbeam.report.graphics.plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Every renderer of each kind of result, as "module:function". They are named and not imported, so that no
# command loads what it does not use; a test imports them all.
RENDERERS = {
    "SectionAnalysis": {
        "summary": "analysis.summary:section_summary",
        "plot": "analysis.figure:section_figure",
        "table": "sheets:section_sheet",
        "report": "document:section_document",
    },
    "Interaction": {
        "summary": "interaction.summary:interaction_summary",
        "plot": "interaction.figure:interaction_figure",
        "table": "sheets:interaction_sheet",
        "report": "interaction.document:interaction_document",
    },
    "BeamAnalysis": {
        "summary": "analysis.summary:beam_summary",
        "plot": "analysis.figure:beam_figure",
        "table": "sheets:beam_sheet",
        "report": "document:beam_document",
    },
    "ServiceAnalysis": {
        "summary": "service.summary:service_summary",
        "plot": "service.figure:service_figure",
        "table": "service.table:service_sheet",
        "report": "service.document:service_document",
    },
    "CodeCheck": {
        "summary": "check.summary:check_summary",
        "overview": "check.overview:check_overview",
        "plot": "check.figure:check_figure",
        "table": "sheets:check_sheet",
        "report": "document:check_document",
    },
    "CodeComparison": {
        "summary": "check.comparison:comparison_summary",
        "overview": "check.overview:comparison_overview",
        "table": "sheets:comparison_sheet",
    },
    "Design": {
        "summary": "check.summary:design_summary",
        "overview": "check.overview:design_overview",
        "table": "sheets:design_sheet",
        "report": "document:design_document",
    },
    "Detail": {
        "summary": "schedule.summary:detail_summary",
        "plot": "schedule.figure:drawing_figure",
        "drawing": "schedule.figure:drawing_bytes",
        "table": "schedule.table:detail_sheet",
        "report": "document:detail_document",
    },
    "BatchDesign": {
        "summary": "studies.batch_design_summary:batch_design_summary",
        "table": "schedule.table:batch_design_sheet",
    },
    "Batch": {
        "summary": "studies.summary:batch_summary",
        "table": "sheets:batch_sheet",
    },
    "Sweep": {
        "summary": "studies.summary:sweep_summary",
        "plot": "studies.figure:sweep_figure",
        "table": "sheets:sweep_sheet",
    },
    "Reliability": {
        "summary": "studies.summary:reliability_summary",
        "plot": "studies.figure:reliability_figure",
        "table": "sheets:reliability_sheet",
    },
    "Validation": {
        "summary": "studies.summary:validation_summary",
        "plot": "studies.figure:validation_figure",
        "table": "sheets:validation_sheet",
    },
}
_WITH_SHORT_REPORTS = ("CodeCheck", "Design")


def _renderer(result: Result, output: str) -> Callable[..., Any]:
    """Return the function that makes one kind of output of a result, or refuse if there is none."""
    kind = type(result).__name__
    if (name := RENDERERS.get(kind, {}).get(output)) is None:
        raise refuse(output, f"there is none for a {kind}")
    return resolve_name(f"{__package__}.{name}")


def summary(result: Result, **options: bool) -> Iterator[Block]:
    """Return the headings, paragraphs and tables that the terminal shows of a result.

    A check or a design is given in full. `options` go to that result's own summary: `full` for an analysis to
    failure, and `by_study` for a validation.
    """
    return _renderer(result, "summary")(result, **options)


def overview(result: Result) -> Iterator[Block]:
    """Return the paragraphs and tables that sum up a check, a comparison of codes or a design in one screen.

    Any other kind of result raises an `InputError`.
    """
    return _renderer(result, "overview")(result)


def plot(result: Result, path: PathLike | None = None) -> "Figure":
    """Return a result's figure, and save it too if `path` is given (.png, .svg or .pdf)."""
    load_matplotlib()
    from frpbeam.report.graphics.figure_style import image, styled, words_shown

    kind = check_output(path, PLOT_SUFFIXES) if path else None
    title = getattr(result, "name", "")
    result = getattr(result, "check", None) or result  # a design is shown by its check
    with styled(title + words_shown(result)):
        figure = _renderer(result, "plot")(result, title)
        if path and kind:
            write_bytes(path, image(figure, kind))
        else:
            figure.draw_without_rendering()  # ticks take the settings in force when they are first drawn
    return figure


def report_bytes(result: Result, kind: str, short: bool = False) -> bytes:
    """Return the contents of a result's calculation report, as a file of `kind` "html" or "pdf".

    A `short` report leaves out the calculation, and is only for a check or a design. An `InputError` is
    raised if the result has no such report.
    """
    load_matplotlib()
    write = _renderer(result, "report")
    if short and type(result).__name__ not in _WITH_SHORT_REPORTS:
        raise refuse("short", "is for the report of a check or a design; leave it out")
    document = write(result, short=True) if short else write(result)
    if kind == "pdf":
        from frpbeam.report.render.pdf import pdf_report

        return pdf_report(document)
    from frpbeam.report.render.html import html_report

    return html_report(document)


def write_report(result: Result, path: PathLike, *, short: bool = False) -> None:
    """Save the calculation report of an analysis of one beam, a check or a design (.html or .pdf).

    A `short` report, of a check or a design, has the results without the calculation, in about two pages.
    """
    write_bytes(path, report_bytes(result, check_output(path, REPORT_SUFFIXES), short))


def write_drawing(detail: Result, path: PathLike) -> None:
    """Save the drawing of a bar schedule from `detail_beam` (.dxf, .pdf, .svg or .png)."""
    kind = check_output(path, DRAWING_SUFFIXES)
    if type(detail).__name__ != "Detail":
        raise refuse("drawing", f"there is none for a {type(detail).__name__}; draw detail_beam(beam)")
    write_bytes(path, _renderer(detail, "drawing")(detail, kind))


def write_table(result: Result, path: PathLike) -> None:
    """Save a result's table, in the beam's own units (.csv or .xlsx)."""
    write_sheet(_renderer(result, "table")(result), path)
