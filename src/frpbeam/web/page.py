"""Routes for our own page only: results with the drawings and tables that the reports use. Not public."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, Response

import frpbeam
from frpbeam.codes.base import CODES
from frpbeam.codes.clause import SOURCES
from frpbeam.model.catalogue import GRADES
from frpbeam.model.input.build_section import SHAPE_KEYS
from frpbeam.model.input.notation import support_words
from frpbeam.model.input.schema import MOST
from frpbeam.model.result import plain
from frpbeam.model.units import KINDS, unit_size
from frpbeam.report.analysis.first_failure import deflection_at_bond, deflection_at_shear
from frpbeam.report.analysis.summary import beam_answer, beam_tables
from frpbeam.report.blocks import Block, Text
from frpbeam.report.calculation import Ledger
from frpbeam.report.check.demand_tables import loading, reaction_grids, span_details
from frpbeam.report.check.summary import check_notes, check_row, headline, requirement_texts
from frpbeam.report.document import check_calculation
from frpbeam.report.graphics.cross_section import section_svg
from frpbeam.report.graphics.elevation import elevation_svg
from frpbeam.report.graphics.peaks import Peak, deflected_shapes, moment_peaks, shear_peaks
from frpbeam.report.output import summary
from frpbeam.report.render.html import block_styles, html_fragment
from frpbeam.web.api import PostedBeam
from frpbeam.web.guards import AsciiJson

router = APIRouter(prefix="/page", include_in_schema=False)


@router.get("/choices")
def choices() -> Any:
    return {
        "codes": {id: CODES[id].title for id in sorted(CODES)},
        "grades": list(GRADES),
        "shapes": {shape: needed + optional for shape, (_, needed, optional) in SHAPE_KEYS.items()},
    }


@router.get("/blocks.css")
def styles() -> Response:
    return Response(block_styles(), media_type="text/css")


@router.post("/supports")
def supports(phrase: PostedBeam) -> Response:
    """The word for each support, from a phrase's `text` and the number of `spans`; null if it is in doubt."""
    spans = phrase.get("spans")
    if not isinstance(spans, int) or not 0 < spans <= MOST["spans"]:
        return AsciiJson({"words": None})
    try:
        words = support_words(str(phrase.get("text")), spans)
    except ValueError:
        words = []
    return AsciiJson({"words": words if len(words) == spans + 1 else None})


def page_part(
    beam: frpbeam.Beam, run: Callable[[frpbeam.Beam], Any], view: Callable[[Any], dict[str, Any]]
) -> dict[str, Any]:
    """One analysis may refuse a beam that the others accept."""
    try:
        result = run(beam)
        labels = {kind: beam.units.label(kind) for kind in KINDS}
        units = {kind: {"label": label, "size": unit_size(label, kind)} for kind, label in labels.items()}
        return {"units": units, **view(result)}
    except frpbeam.InputError as error:
        return {"problems": [problem._asdict() for problem in error.problems]}
    except frpbeam.ConvergenceError as error:
        return {"problems": [{"key": "", "message": str(error)}]}


def _check_view(result: frpbeam.CodeCheck) -> dict[str, Any]:
    """Without each rule's status, which would mean working every step; `steps` gives it."""
    keys = ("id", "bending", "utilisation", "passed")
    checks = [{key: getattr(c, key) for key in keys} | {"loading": loading(c)} for c in result.checks]
    shapes = [
        {"name": name, "values": values, "limit": limit._asdict(), "peaks": _marks(peaks)}
        for name, values, limit, peaks in deflected_shapes(result)
    ]
    return {
        "result": {"passed": result.passed, "checks": checks, "envelopes": result.envelopes.to_dict()},
        "peaks": {"moment": _marks(moment_peaks(result)), "shear": _marks(shear_peaks(result))},
        "shapes": plain(shapes),
        "headline": headline(result).text,
        "requirements": html_fragment(requirement_texts(result)),
        "rows": [check_row(check, result._beam) for check in result.checks],
        "reactions": html_fragment(reaction_grids(result)),
        "spans": len(result._beam.spans),
        "notes": html_fragment([Text(result.basis, "note"), *check_notes(result)]),
    }


def _marks(peaks: list[Peak]) -> list[dict[str, Any]]:
    return [plain(peak._asdict()) for peak in peaks]


def _section_view(result: Any) -> dict[str, Any]:
    _, basis, first, *rest = summary(result)
    return {"result": result.to_dict(), "lead": html_fragment([first, basis]), "tables": html_fragment(rest)}


def _analysis_view(result: Any) -> dict[str, Any]:
    return {
        "result": result.to_dict(),
        "lead": html_fragment(beam_answer(result)),
        "tables": html_fragment(beam_tables(result)),
        "deflection_at_shear": deflection_at_shear(result),
        "deflection_at_bond": deflection_at_bond(result),
    }


@router.post("/check")
def check(document: PostedBeam) -> Response:
    """Needs no compiled kernel, so it answers at once even on a first start."""
    beam = frpbeam.load(document)
    drawings = {"section": section_svg(beam), "elevation": elevation_svg(beam) if beam.spans else ""}
    return AsciiJson({"drawings": drawings, "check": page_part(beam, frpbeam.check_beam, _check_view)})


@router.post("/steps")
def steps(document: PostedBeam, id: str, bending: str | None = None) -> Response:
    beam = frpbeam.load(document)
    blocks: list[Block] = []
    for found in (c for c in frpbeam.check_beam(beam).checks if (c.id, c.bending) == (id, bending)):
        about = (
            f"At {beam.place(found.at)}. Clause: {found.clause}. Source of the rule: {SOURCES[found.status]}."
        )
        blocks += [Text(about, "note"), check_calculation(found, beam, Ledger(beam.units.system))]
    return AsciiJson({"html": html_fragment(blocks)})


@router.post("/spans")
def spans(document: PostedBeam) -> Response:
    """Apart from the check, since it costs more than an edit can wait for."""
    return AsciiJson({"html": html_fragment(span_details(frpbeam.check_beam(frpbeam.load(document))))})


@router.post("/section")
def section(document: PostedBeam) -> Response:
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.analyse_section, _section_view))


@router.post("/analyse")
def analyse(document: PostedBeam) -> Response:
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.analyse_beam, _analysis_view))
