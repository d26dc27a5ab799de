"""The reinforcement drawing of a `Detail`, as DXF, PDF, SVG or PNG."""

import io
from typing import TYPE_CHECKING, Any

from .drafting.cage import Cage
from .drafting.primitives import Point
from .drafting.sheets import Drawing
from .plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DOTS_PER_INCH, _MOST_PIXELS = 170, 40e6


def drawing_of(detail: Any, title: str | None = None, paper: Point | None = None) -> Drawing:
    """`paper` is a width and a height in mm; A3 if left out, or 17 by 11 in for US units."""
    return Drawing(Cage(detail._beam, detail._marks), detail.name if title is None else title, detail.warnings, paper)


def drawing_figure(detail: Any, title: str, paper: Point | None = None) -> "Figure":
    """The whole drawing as one figure, as wide as the paper and as tall as it takes."""
    load_matplotlib()
    from .drafting.to_figure import sheet_figure
    from .figure_style import styled

    drawing = drawing_of(detail, title, paper)
    with styled(drawing.text):
        return sheet_figure(drawing.whole())


def drawing_bytes(detail: Any, kind: str) -> bytes:
    """As "dxf", "pdf", "svg" or "png". A PDF has as many sheets as it takes."""
    if kind == "dxf":
        from .drafting.to_dxf import dxf_bytes

        return dxf_bytes(drawing_of(detail))
    load_matplotlib()
    from .drafting.to_figure import sheet_figure
    from .figure_style import styled

    drawing, buffer = drawing_of(detail), io.BytesIO()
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
