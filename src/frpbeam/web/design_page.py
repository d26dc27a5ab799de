"""The private routes of the page's design panel, and of its drawing and schedule."""

import asyncio
import json
import logging
import threading
from base64 import b64encode
from collections.abc import AsyncIterator
from typing import TYPE_CHECKING, Any

from fastapi import APIRouter, Response
from fastapi.responses import StreamingResponse

import frpbeam
from frpbeam.report.blocks import Heading
from frpbeam.report.check.summary import design_options
from frpbeam.report.faults import describe_fault
from frpbeam.report.output import summary
from frpbeam.report.render.html import html_fragment
from frpbeam.web.api import PostedBeam
from frpbeam.web.guards import AsciiJson
from frpbeam.web.page import page_part

if TYPE_CHECKING:
    from frpbeam.design.choose import Design
    from frpbeam.detailing.detail import Detail

router = APIRouter(prefix="/page", include_in_schema=False)
_PAPER = 297.0, 210.0  # narrower than a sheet, so that the text can be read on a screen
_PULSE = 0.1  # seconds between two lines of progress


class _Abandoned(Exception):
    """Nobody waits for this design any more."""


class _Search(threading.Thread):
    """Designs `document`. `member` is that file without its old design, and gives the answer's units."""

    def __init__(self, document: dict[str, Any], member: frpbeam.Beam, least_depth: bool) -> None:
        super().__init__(daemon=True)
        self.document, self.member, self.least_depth = document, member, least_depth
        self.share, self.is_wanted = 0.0, True
        self.answer: dict[str, Any] = {}

    def run(self) -> None:
        try:
            self.answer = page_part(self.member, lambda _: self._design(), _design_view)
        except _Abandoned:
            pass
        except Exception as error:  # the status has been sent, so the usual guard cannot tell of it
            fault = describe_fault(error)
            logging.getLogger("frpbeam").error("Error: %s", fault)
            self.answer = {"problems": [{"key": "", "message": fault}]}

    def _design(self) -> "Design":
        return frpbeam.design_beam(self.document, least_depth=self.least_depth, progress=self._progress)

    def _progress(self, done: int, total: int) -> None:
        if not self.is_wanted:
            raise _Abandoned
        self.share = done / total

    async def lines(self) -> AsyncIterator[str]:
        self.start()
        try:
            while self.is_alive():
                yield json.dumps({"progress": self.share}) + "\n"
                await asyncio.sleep(_PULSE)
            yield json.dumps(self.answer) + "\n"
        finally:
            self.is_wanted = False


def _design_view(result: "Design") -> dict[str, Any]:
    options = (result.best, *result.alternatives) if result.best else ()
    return {
        "html": html_fragment(design_options(result)),
        "documents": [option.beam.to_dict() for option in options],
    }


@router.post("/design")
def design(document: PostedBeam, least_depth: bool = False) -> Response:
    """Lines of JSON: the progress, and then the answer. The search stops soon after its reader leaves."""
    from frpbeam.design.preparation import prepare_input

    member = frpbeam.load(
        prepare_input(document, None, least_depth).document
    )  # refuses a faulty file at once
    search = _Search(document, member, least_depth)
    return StreamingResponse(search.lines(), media_type="application/x-ndjson")


def _detail_view(result: "Detail") -> dict[str, Any]:
    from frpbeam.report.schedule.figure import drawing_bytes

    return {
        "result": {"weight": result.weight},
        "drawing": f"data:image/svg+xml;base64,{b64encode(drawing_bytes(result, 'svg', _PAPER)).decode()}",
        "tables": html_fragment(block for block in summary(result) if not isinstance(block, Heading)),
    }


@router.post("/detail")
def detail(document: PostedBeam) -> Response:
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.detail_beam, _detail_view))
