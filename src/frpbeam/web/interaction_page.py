"""The private route of the page's Interaction tab."""

from functools import partial

from fastapi import APIRouter, Response

import frpbeam
from frpbeam.model.result import plain
from frpbeam.report.blocks import Text
from frpbeam.report.graphics.canvas import shortened
from frpbeam.report.interaction.points import design_line, nominal_lines, worst_first
from frpbeam.report.interaction.summary import diagram_tables, interaction_answer, pair_tables
from frpbeam.report.render.html import html_fragment
from frpbeam.web.api import PostedBeam
from frpbeam.web.guards import Answer, AsciiJson
from frpbeam.web.page import page_part

router = APIRouter(prefix="/page", include_in_schema=False)
_LONGEST_NAME = 28  # characters, of a pair of forces in the chart


def _view(result: frpbeam.Interaction) -> Answer:
    """Return the lines and the pairs of forces for the tab's chart, and its answer and its tables as HTML."""
    design = design_line(result)
    status = [Text(result._code.status_note, "note")] if design else []
    return {
        "result": {"passed": result.passed},
        "nominal": [plain(line._asdict()) for line in nominal_lines(result)],
        "design": design and plain(design._asdict()),
        "pairs": [
            pair.to_dict() | {"name": shortened(pair.name, _LONGEST_NAME)} for pair in worst_first(result)
        ],
        "lead": html_fragment([*interaction_answer(result), *pair_tables(result)]),
        "tables": html_fragment([*diagram_tables(result), *status]),
    }


@router.post("/interaction")
def interaction(document: PostedBeam, at: str | None = None) -> Response:
    """Return what the Interaction tab shows for the section `at` a place, or why there is no diagram."""
    return AsciiJson(page_part(frpbeam.load(document), partial(frpbeam.interaction, at=at), _view))
