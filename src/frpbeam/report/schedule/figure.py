"""The reinforcement drawing of a `Detail`, as DXF, PDF, SVG or PNG."""

import io
from typing import TYPE_CHECKING

from frpbeam.report.drafting.primitives import Point
from frpbeam.report.drafting.sheets import Drawing
from frpbeam.report.graphics.plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from frpbeam.detailing.detail import Detail

_DOTS_PER_INCH, _MOST_PIXELS = 170, 40e6


def drawing_figure(detail: "Detail", title: str, paper: Point | None = None) -> "Figure":
    """The whole drawing as one figure, as wide as the paper and as tall as it takes.

    `paper` is a width and a height in mm; A3 if left out, or 17 by 11 in for US units.
    """
    load_matplotlib()
    from frpbeam.report.drafting.to_figure import sheet_figure
    from frpbeam.report.graphics.figure_style import styled

    drawing = Drawing(detail, title, paper)
    with styled(drawing.text):
        return sheet_figure(drawing.whole())


def drawing_bytes(detail: "Detail", kind: str, paper: Point | None = None) -> bytes:
    """As "dxf", "pdf", "svg" or "png". A PDF has as many sheets as it takes."""
    if kind == "dxf":
        from frpbeam.report.drafting.to_dxf import dxf_bytes

        return dxf_bytes(Drawing(detail, detail.name, paper))
    load_matplotlib()
    from frpbeam.report.drafting.to_figure import sheet_figure
    from frpbeam.report.graphics.figure_style import styled

    drawing, buffer = Drawing(detail, detail.name, paper), io.BytesIO()
    with styled(drawing.text):
        if kind == "pdf":
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(buffer, metadata={"Title": drawing.title}) as pages:
                for sheet in drawing.sheets():
                    pages.savefig(sheet_figure(sheet))
        else:
            figure = sheet_figure(drawing.whole())
            width, height = figure.get_size_inches()
            dots = min(_DOTS_PER_INCH, (_MOST_PIXELS / width / height) ** 0.5, 60_000 / height)
            figure.savefig(buffer, format=kind, dpi=dots, metadata={"svg": {"Date": None}}.get(kind))
    return buffer.getvalue()
