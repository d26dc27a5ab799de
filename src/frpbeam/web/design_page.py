"""The private routes of the page's design panel, and of its drawing and schedule."""

import asyncio
import json
import threading
from base64 import b64encode
from collections.abc import AsyncIterator
from typing import TYPE_CHECKING, Any

from fastapi import APIRouter, Response
from fastapi.responses import StreamingResponse

import frpbeam
from frpbeam.report.blocks import Heading
from frpbeam.report.check.summary import design_options
from frpbeam.report.output import summary
from frpbeam.report.render.html import html_fragment
from frpbeam.web.api import PostedBeam
from frpbeam.web.guards import Answer, AsciiJson, logged_fault, problems_answer
from frpbeam.web.page import page_part

if TYPE_CHECKING:
    from frpbeam.design.choose import Design
    from frpbeam.detailing.detail import Detail

router = APIRouter(prefix="/page", include_in_schema=False)
_PAPER = 297.0, 210.0  # mm; narrower than a sheet, so that the text can be read on a screen
_PROGRESS_SECONDS = 0.1  # between two lines of progress


class _Abandoned(Exception):
    """The signal that stops a search, because nobody waits for its design any more."""


class _Search(threading.Thread):
    """The search for the design of a beam file, on a thread of its own so that it can report its progress.

    `member` is the beam of that `document` without its old design, and gives the units of the answer.
    """

    def __init__(self, document: dict[str, Any], member: frpbeam.Beam, least_depth: bool) -> None:
        super().__init__(daemon=True)
        self.document = document
        self.member = member
        self.least_depth = least_depth
        self.share_done = 0.0
        self.has_reader = True
        self.answer: Answer = {}

    def run(self) -> None:
        """Search for the beam's reinforcement on this thread, and store the web page's JSON in `answer`.

        If the input is refused or the search fails, `answer` lists the problems instead. It stays empty if
        the browser stops listening before the search ends.
        """
        try:
            self.answer = page_part(self.member, lambda _: self._design(), _design_view)
        except _Abandoned:
            pass
        except Exception as error:  # the HTTP status has been sent, so `own_page_only` cannot report it
            self.answer = problems_answer(("", logged_fault(error)))

    def _design(self) -> "Design":
        return frpbeam.design_beam(self.document, least_depth=self.least_depth, progress=self._progress)

    def _progress(self, done: int, total: int) -> None:
        """Note how far the search has come, or stop it if its reader has left."""
        if not self.has_reader:
            raise _Abandoned
        self.share_done = done / total

    async def lines(self) -> AsyncIterator[str]:
        """Start the search for a beam's design, and yield lines of JSON to stream to the web page.

        While the search runs, a line such as {"progress": 0.4} gives the fraction done, ten times a second.
        The last line is the design, or its problems. Closing the iterator stops the search.
        """
        self.start()
        try:
            while self.is_alive():
                yield json.dumps({"progress": self.share_done}) + "\n"
                await asyncio.sleep(_PROGRESS_SECONDS)
            yield json.dumps(self.answer) + "\n"
        finally:
            self.has_reader = False


def _design_view(result: "Design") -> Answer:
    """Return the table of the best design and its alternatives as HTML, and the beam file of each."""
    options = (result.best, *result.alternatives) if result.best else ()
    return {
        "html": html_fragment(design_options(result)),
        "documents": [option.beam.to_dict() for option in options],
    }


@router.post("/design")
def design(document: PostedBeam, least_depth: bool = False) -> Response:
    """Design the beam, and return a stream of lines of JSON: the progress, and then the answer.

    The search stops soon after the reader of the stream leaves.
    """
    from frpbeam.design.preparation import prepare_input

    prepared = prepare_input(document, None, least_depth)
    member = frpbeam.load(prepared.document)  # refuses a faulty file at once, before the stream begins
    search = _Search(document, member, least_depth)
    return StreamingResponse(search.lines(), media_type="application/x-ndjson")


def _detail_view(result: "Detail") -> Answer:
    """Return the weight of the bars, the drawing as an SVG data URL, and the schedule as HTML."""
    from frpbeam.report.schedule.figure import drawing_bytes

    drawing = b64encode(drawing_bytes(result, "svg", _PAPER)).decode()
    return {
        "result": {"weight": result.weight},
        "drawing": f"data:image/svg+xml;base64,{drawing}",
        "tables": html_fragment(block for block in summary(result) if not isinstance(block, Heading)),
    }


@router.post("/detail")
def detail(document: PostedBeam) -> Response:
    """Return the drawing and the bar schedule as the page shows them, or why there are none."""
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.detail_beam, _detail_view))
