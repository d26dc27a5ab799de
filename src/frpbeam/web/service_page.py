"""The private route of the page's Service tab."""

from typing import TYPE_CHECKING

from fastapi import APIRouter, Response

import frpbeam
from frpbeam.methods.deflection.ageing import time_text
from frpbeam.report.render.html import html_fragment
from frpbeam.report.service.summary import service_answer, service_details
from frpbeam.web.api import PostedBeam
from frpbeam.web.guards import Answer, AsciiJson
from frpbeam.web.page import page_part

if TYPE_CHECKING:
    from frpbeam.analysis.service.analyse import ServiceAnalysis

router = APIRouter(prefix="/page", include_in_schema=False)


def _view(result: "ServiceAnalysis") -> Answer:
    """Return the result for the tab's chart, and its answer and its tables as HTML."""
    return {
        "result": result.to_dict(),
        "duration": time_text(result.duration),
        "lead": html_fragment(service_answer(result)),
        "tables": html_fragment(service_details(result)),
    }


@router.post("/service")
def service(document: PostedBeam) -> Response:
    """Return what the Service tab shows: the deflections and crack widths, or why there are none."""
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.analyse_service, _view))
