"""The reinforcement drawing of a `Detail`, as DXF, PDF, SVG or PNG."""

import io
from typing import TYPE_CHECKING

from frpbeam.report.drafting.primitives import Point
from frpbeam.report.drafting.sheets import Drawing
from frpbeam.report.graphics.plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from frpbeam.detailing.detail import Detail

_DOTS_PER_INCH = 170
_MOST_PIXELS, _MOST_PIXELS_HIGH = 40e6, 60_000  # a larger picture has fewer dots to the inch


def drawing_figure(detail: "Detail", title: str, paper: Point | None = None) -> "Figure":
    """Return the whole reinforcement drawing as one figure, within the paper's width and of any height.

    `paper` is a width and a height in mm; A3 if left out, or 17 by 11 in for US units.
    """
    load_matplotlib()
    from frpbeam.report.drafting.to_figure import sheet_figure
    from frpbeam.report.graphics.figure_style import styled

    drawing = Drawing(detail, title, paper)
    with styled(drawing.text):
        return sheet_figure(drawing.whole())


def drawing_bytes(detail: "Detail", kind: str, paper: Point | None = None) -> bytes:
    """Return the contents of a file of the reinforcement drawing. `kind` is "dxf", "pdf", "svg" or "png".

    A PDF or a DXF has as many sheets as the drawing needs; an SVG or a PNG shows it all in one picture.

    `paper` is a width and a height in mm; A3 if left out, or 17 by 11 in for US units.
    """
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
            dots = min(_DOTS_PER_INCH, (_MOST_PIXELS / width / height) ** 0.5, _MOST_PIXELS_HIGH / height)
            figure.savefig(buffer, format=kind, dpi=dots, metadata={"svg": {"Date": None}}.get(kind))
    return buffer.getvalue()
