"""The private routes of the page: results, with the same drawings and tables as the reports have.

Unlike the routes under /api, these may change in any release.
"""

from collections.abc import Callable
from typing import TypeVar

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
from frpbeam.web.guards import Answer, AsciiJson, problems_answer

router = APIRouter(prefix="/page", include_in_schema=False)
SomeResult = TypeVar("SomeResult")


@router.get("/choices")
def choices() -> Response:
    """Return the options of the page's form: the codes, the grades of bar, and the keys of each shape."""
    codes = {id: CODES[id].title for id in sorted(CODES)}
    shapes = {shape: needed + optional for shape, (_, needed, optional) in SHAPE_KEYS.items()}
    return AsciiJson({"codes": codes, "grades": list(GRADES), "shapes": shapes})


@router.get("/blocks.css")
def styles() -> Response:
    """Return the style sheet for the tables and calculations that the page shares with the HTML reports."""
    return Response(block_styles(), media_type="text/css")


@router.post("/supports")
def supports(phrase: PostedBeam) -> Response:
    """Return a word for each support, from a phrase such as "fixed-pinned"; or null if that is in doubt.

    The request gives the phrase as `text`, and the number of `spans`.
    """
    spans = phrase.get("spans")
    if not isinstance(spans, int) or not 0 < spans <= MOST["spans"]:
        return AsciiJson({"words": None})
    try:
        words = support_words(str(phrase.get("text")), spans)
    except ValueError:
        words = []
    return AsciiJson({"words": words if len(words) == spans + 1 else None})


def page_part(
    beam: frpbeam.Beam, run: Callable[[frpbeam.Beam], SomeResult], view: Callable[[SomeResult], Answer]
) -> Answer:
    """Run one analysis of a beam, and return the JSON that the web page shows for it.

    `run` is the analysis, and `view` turns its result into JSON. The beam's display `units` are added.

    If the analysis refuses the beam or does not converge, the JSON has its `problems` instead. That is no
    HTTP error, because the other analyses may accept the same beam.
    """
    try:
        result = run(beam)
        return {"units": _display_units(beam), **view(result)}
    except frpbeam.InputError as error:
        return problems_answer(*error.problems)
    except frpbeam.ConvergenceError as error:
        return problems_answer(("", str(error)))


def _display_units(beam: frpbeam.Beam) -> Answer:
    """Return the label of the unit for each kind of quantity, and its size in N, mm and MPa."""
    units: Answer = {}
    for kind in KINDS:
        label = beam.units.label(kind)
        units[kind] = {"label": label, "size": unit_size(label, kind)}
    return units


def _check_view(result: frpbeam.CodeCheck) -> Answer:
    """Return the verdict, the table of checks and the diagrams of a code check, as the page shows them.

    The source status of each rule is left to the route `steps`, because it means working out every step.
    """
    checks = []
    for check in result.checks:
        checks.append(
            {
                "id": check.id,
                "bending": check.bending,
                "utilisation": check.utilisation,
                "passed": check.passed,
                "loading": loading(check),
            }
        )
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


def _marks(peaks: list[Peak]) -> list[Answer]:
    """Return the peaks that a chart labels, as JSON."""
    return [plain(peak._asdict()) for peak in peaks]


def _section_view(result: "frpbeam.SectionAnalysis") -> Answer:
    """Return the result for the tab's chart, and its summary as HTML in two parts."""
    _heading, basis, first, *rest = summary(result)
    return {"result": result.to_dict(), "lead": html_fragment([first, basis]), "tables": html_fragment(rest)}


def _analysis_view(result: "frpbeam.BeamAnalysis") -> Answer:
    """Return the result and its first failures for the tab's charts, and its answer and tables as HTML."""
    return {
        "result": result.to_dict(),
        "lead": html_fragment(beam_answer(result)),
        "tables": html_fragment(beam_tables(result)),
        "deflection_at_shear": deflection_at_shear(result),
        "deflection_at_bond": deflection_at_bond(result),
    }


@router.post("/check")
def check(document: PostedBeam) -> Response:
    """Return the drawings of the section and the elevation, and the code check or why there is none.

    It needs no compiled kernel, so it answers at once even on a first start.
    """
    beam = frpbeam.load(document)
    drawings = {"section": section_svg(beam), "elevation": elevation_svg(beam) if beam.spans else ""}
    return AsciiJson({"drawings": drawings, "check": page_part(beam, frpbeam.check_beam, _check_view)})


@router.post("/steps")
def steps(document: PostedBeam, id: str, bending: str | None = None) -> Response:
    """Return the worked calculation of the check with this `id` and `bending`, as HTML."""
    beam = frpbeam.load(document)
    blocks: list[Block] = []
    for found in frpbeam.check_beam(beam).checks:
        if (found.id, found.bending) != (id, bending):
            continue
        about = (
            f"At {beam.place(found.at)}. Clause: {found.clause}. Source of the rule: {SOURCES[found.status]}."
        )
        blocks += [Text(about, "note"), check_calculation(found, beam, Ledger(beam.units.system))]
    return AsciiJson({"html": html_fragment(blocks)})


@router.post("/spans")
def spans(document: PostedBeam) -> Response:
    """Return the code check's results for each span, as HTML.

    They have a route of their own because they are too slow to work out after every edit.
    """
    return AsciiJson({"html": html_fragment(span_details(frpbeam.check_beam(frpbeam.load(document))))})


@router.post("/section")
def section(document: PostedBeam) -> Response:
    """Return what the page shows of the analysis of a section, or why there is none."""
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.analyse_section, _section_view))


@router.post("/analyse")
def analyse(document: PostedBeam) -> Response:
    """Return what the page shows of the analysis of the beam up to failure, or why there is none."""
    return AsciiJson(page_part(frpbeam.load(document), frpbeam.analyse_beam, _analysis_view))
