"""The public JSON routes. Each is one call to the Python API, and answers as `--json` prints.

The docstring of a route is also its description in /openapi.json.
"""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Response

import frpbeam
from frpbeam.files.beam_file import example_files, parse_document, to_toml
from frpbeam.files.decoding import decode
from frpbeam.files.text import TABLE_SUFFIXES
from frpbeam.model.errors import refuse
from frpbeam.model.notice import texts_of
from frpbeam.model.result import Result
from frpbeam.web import guards
from frpbeam.web.guards import AsciiJson

router = APIRouter(prefix="/api", default_response_class=AsciiJson)
PostedBeam = Annotated[dict[str, Any], Depends(guards.document)]  # a request's body, parsed but not checked
_BEAM = {"$ref": "#/components/schemas/BeamFile"}
_SAVE_REQUEST = {
    "type": "object",
    "required": ["document"],
    "properties": {"document": _BEAM, "text": {"type": "string"}},
}
_MEDIA = {
    "pdf": "application/pdf",
    "html": "text/html",
    "dxf": "image/vnd.dxf",
    "svg": "image/svg+xml",
    "png": "image/png",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}


def _body_of(schema: Mapping[str, object], media: str = "application/json") -> dict[str, object]:
    """Return the OpenAPI description of a request's body, which has this JSON Schema."""
    return {"requestBody": {"required": True, "content": {media: {"schema": schema}}}}


@router.get("/schema")
def schema() -> Any:
    """Return the JSON Schema of the beam file."""
    return frpbeam.json_schema()


@router.get("/methods")
def methods() -> Any:
    """Return every published method, with its source and its range."""
    return {"methods": [method.to_dict() for method in frpbeam.list_methods()]}


@router.get("/examples")
def examples() -> Any:
    """Return the example beams by name, each in the form that /api/open gives."""
    return {"examples": {path.stem: _opened(path.read_bytes()) for path in example_files()}}


@router.post("/section", openapi_extra=_body_of(_BEAM))
def section(document: PostedBeam, at: str | None = None) -> Response:
    """Return the strengths and the moment-curvature curves of one section, as `analyse_section` does.

    `at` is the section's place along the beam, with its unit.
    """
    return AsciiJson(frpbeam.analyse_section(frpbeam.load(document), at=at).to_dict())


@router.post("/interaction", openapi_extra=_body_of(_BEAM))
def interaction(
    document: PostedBeam, code: str | None = None, at: str | None = None, points: int = 50
) -> Response:
    """Return as JSON a section's diagrams of axial force against moment, from `frpbeam.interaction`.

    The file's [[forces]] are checked against the factored diagram. `code` is a design code's id, and is the
    file's own by default. `at` is the section's place, such as "3 m", and is needed if the bars change along
    the beam. `points` is the number of points on each of the sagging and hogging sides.
    """
    return AsciiJson(frpbeam.interaction(frpbeam.load(document), points, code=code, at=at).to_dict())


@router.post("/analyse", openapi_extra=_body_of(_BEAM))
def analyse(document: PostedBeam) -> Response:
    """Return the response of the whole beam up to failure, as `analyse_beam` does."""
    return AsciiJson(frpbeam.analyse_beam(frpbeam.load(document)).to_dict())


@router.post("/diagrams", openapi_extra=_body_of(_BEAM))
def diagrams(document: PostedBeam, load_factor: float) -> Response:
    """Return the diagrams along the beam at one load factor, as `analyse_beam(beam).at(load_factor)`."""
    return AsciiJson(frpbeam.analyse_beam(frpbeam.load(document)).at(load_factor).to_dict())


@router.post("/service", openapi_extra=_body_of(_BEAM))
def service(document: PostedBeam) -> Response:
    """Return the deflections and the crack widths under service loads, as `analyse_service` does."""
    return AsciiJson(frpbeam.analyse_service(frpbeam.load(document)).to_dict())


@router.post("/check", openapi_extra=_body_of(_BEAM))
def check(document: PostedBeam, code: str | None = None) -> Response:
    """Return the check of the beam to a design code, as `check_beam` does."""
    return AsciiJson(frpbeam.check_beam(frpbeam.load(document), code).to_dict())


@router.post("/design", openapi_extra=_body_of(_BEAM))
def design(document: PostedBeam, code: str | None = None, least_depth: bool = False) -> Response:
    """Return the bars that `design_beam` chooses, with the designed beam file under `document`."""
    result = frpbeam.design_beam(document, code, least_depth=least_depth)
    return AsciiJson({**result.to_dict(), "document": result.beam and result.beam.to_dict()})


@router.post("/detail", openapi_extra=_body_of(_BEAM))
def detail(
    document: PostedBeam, format: Literal["json", "dxf", "pdf", "svg", "png", "xlsx", "csv"] = "json"
) -> Response:
    """Return the bar schedule, as `detail_beam` does.

    With the `format` xlsx or csv, the schedule is a download. With dxf, pdf, svg or png, the drawing is.
    """
    result = frpbeam.detail_beam(frpbeam.load(document))
    if format == "json":
        return AsciiJson(result.to_dict())
    if format in TABLE_SUFFIXES:
        with TemporaryDirectory() as folder:
            path = Path(folder, f"schedule.{format}")
            frpbeam.write_table(result, path)
            return _download(path.read_bytes(), "schedule", format)
    from frpbeam.report.schedule.figure import drawing_bytes

    return _download(drawing_bytes(result, format), "drawing", format)


@router.post("/report", response_class=Response, openapi_extra=_body_of(_BEAM))
def report(
    document: PostedBeam,
    of: Literal["check", "section", "analyse", "service", "detail", "interaction"] = "check",
    format: Literal["pdf", "html"] = "pdf",
    short: bool = False,
    at: str | None = None,
) -> Response:
    """Return the calculation report of the analysis that `of` names, as a download.

    Only a check has a `short` report. `at`, a place with its unit, is only for a section or an interaction.
    """
    from frpbeam.report.output import report_bytes

    if at is not None and of not in ("section", "interaction"):
        raise refuse("at", "is for the report of a section or an interaction; leave it out")
    analyses: dict[str, Callable[[frpbeam.Beam], Result]] = {
        "check": frpbeam.check_beam,
        "section": partial(frpbeam.analyse_section, at=at),
        "interaction": partial(frpbeam.interaction, at=at),
        "analyse": frpbeam.analyse_beam,
        "service": frpbeam.analyse_service,
        "detail": frpbeam.detail_beam,
    }
    result = analyses[of](frpbeam.load(document))
    return _download(report_bytes(result, format, short), of, format)


def _download(data: bytes, name: str, format: str) -> Response:
    """Return a response that a browser saves as the file "name.format"."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"'}
    return Response(data, media_type=_MEDIA[format], headers=headers)


@router.post(
    "/open", openapi_extra=_body_of({"type": "string", "format": "binary"}, "application/octet-stream")
)
def open_file(data: Annotated[bytes, Depends(guards.body)]) -> Response:
    """Return a beam file's parsed `document`, its `text`, and any `notices` and `warnings`, from its bytes.

    The keys and values of the file are not checked.
    """
    return AsciiJson(_opened(data))


def _opened(data: bytes) -> dict[str, object]:
    """Return the answer of /api/open for the bytes of a beam file."""
    text, notices = decode(data, "The file")
    return {
        "document": parse_document(text, "The file"),
        "text": text,
        "warnings": list(texts_of(notices)),
        "notices": [notice.to_dict() for notice in notices],
    }


@router.post("/save", response_class=Response, openapi_extra=_body_of(_SAVE_REQUEST))
def save(request: PostedBeam) -> Response:
    """Return the `document` as a TOML file, with the comments of the `text` that it was opened from."""
    document, text = request.get("document"), request.get("text", "")
    if not isinstance(document, dict) or not isinstance(text, str):
        raise refuse("document", "must be a beam file's keys, and text must be a string")
    return Response(to_toml(document, text).encode("utf-8", "replace"), media_type="application/toml")
