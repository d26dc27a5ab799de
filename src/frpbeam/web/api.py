"""The public JSON routes. Each is one call to the Python API, and answers as `--json` prints."""

from collections.abc import Callable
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
PostedBeam = Annotated[dict[str, Any], Depends(guards.document)]
_BEAM = {"$ref": "#/components/schemas/BeamFile"}
_MEDIA = {
    "pdf": "application/pdf",
    "html": "text/html",
    "dxf": "image/vnd.dxf",
    "svg": "image/svg+xml",
    "png": "image/png",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}


def _takes(schema: dict[str, Any], media: str = "application/json") -> dict[str, Any]:
    return {"openapi_extra": {"requestBody": {"required": True, "content": {media: {"schema": schema}}}}}


@router.get("/schema")
def schema() -> Any:
    """The JSON Schema of the beam file."""
    return frpbeam.json_schema()


@router.get("/methods")
def methods() -> Any:
    """Every method, with its source and range."""
    return {"methods": [method.to_dict() for method in frpbeam.list_methods()]}


@router.get("/examples")
def examples() -> Any:
    """The example beams, each as `open` gives it."""
    return {"examples": {path.stem: _opened(path.read_bytes()) for path in example_files()}}


@router.post("/section", **_takes(_BEAM))
def section(document: PostedBeam, at: str | None = None) -> Response:
    """`analyse_section`. `at` carries its unit."""
    return AsciiJson(frpbeam.analyse_section(frpbeam.load(document), at=at).to_dict())


@router.post("/interaction", **_takes(_BEAM))
def interaction(
    document: PostedBeam, code: str | None = None, at: str | None = None, points: int = 50
) -> Response:
    """`interaction`. `at` carries its unit."""
    return AsciiJson(frpbeam.interaction(frpbeam.load(document), points, code=code, at=at).to_dict())


@router.post("/analyse", **_takes(_BEAM))
def analyse(document: PostedBeam) -> Response:
    """`analyse_beam`."""
    return AsciiJson(frpbeam.analyse_beam(frpbeam.load(document)).to_dict())


@router.post("/diagrams", **_takes(_BEAM))
def diagrams(document: PostedBeam, load_factor: float) -> Response:
    """`analyse_beam(beam).at(load_factor)`."""
    return AsciiJson(frpbeam.analyse_beam(frpbeam.load(document)).at(load_factor).to_dict())


@router.post("/service", **_takes(_BEAM))
def service(document: PostedBeam) -> Response:
    """`analyse_service`."""
    return AsciiJson(frpbeam.analyse_service(frpbeam.load(document)).to_dict())


@router.post("/check", **_takes(_BEAM))
def check(document: PostedBeam, code: str | None = None) -> Response:
    """`check_beam`."""
    return AsciiJson(frpbeam.check_beam(frpbeam.load(document), code).to_dict())


@router.post("/design", **_takes(_BEAM))
def design(document: PostedBeam, code: str | None = None, least_depth: bool = False) -> Response:
    """`design_beam`, with the designed beam file under `document`."""
    result = frpbeam.design_beam(document, code, least_depth=least_depth)
    return AsciiJson({**result.to_dict(), "document": result.beam and result.beam.to_dict()})


@router.post("/detail", **_takes(_BEAM))
def detail(
    document: PostedBeam, format: Literal["json", "dxf", "pdf", "svg", "png", "xlsx", "csv"] = "json"
) -> Response:
    """`detail_beam`. Another `format` downloads its drawing, or with xlsx or csv its schedule."""
    result = frpbeam.detail_beam(frpbeam.load(document))
    if format == "json":
        return AsciiJson(result.to_dict())
    if format in TABLE_SUFFIXES:
        with TemporaryDirectory() as folder:
            frpbeam.write_table(result, path := Path(folder, f"schedule.{format}"))
            return _download(path.read_bytes(), "schedule", format)
    from frpbeam.report.schedule.figure import drawing_bytes

    return _download(drawing_bytes(result, format), "drawing", format)


@router.post("/report", response_class=Response, **_takes(_BEAM))
def report(
    document: PostedBeam,
    of: Literal["check", "section", "analyse", "service", "detail", "interaction"] = "check",
    format: Literal["pdf", "html"] = "pdf",
    short: bool = False,
    at: str | None = None,
) -> Response:
    """`write_report`, as a download. Only a check has a `short` one, and only one section an `at`."""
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
    return _download(report_bytes(analyses[of](frpbeam.load(document)), format, short), of, format)


def _download(data: bytes, name: str, format: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"'}
    return Response(data, media_type=_MEDIA[format], headers=headers)


@router.post("/open", **_takes({"type": "string", "format": "binary"}, "application/octet-stream"))
def open_file(data: Annotated[bytes, Depends(guards.body)]) -> Response:
    """A beam file's bytes, as its `document`, its `text`, `notices` and `warnings`. It is not checked."""
    return AsciiJson(_opened(data))


def _opened(data: bytes) -> dict[str, Any]:
    text, notices = decode(data, "The file")
    return {
        "document": parse_document(text, "The file"),
        "text": text,
        "warnings": list(texts_of(notices)),
        "notices": [notice.to_dict() for notice in notices],
    }


@router.post(
    "/save",
    response_class=Response,
    **_takes(
        {
            "type": "object",
            "required": ["document"],
            "properties": {"document": _BEAM, "text": {"type": "string"}},
        }
    ),
)
def save(request: PostedBeam) -> Response:
    """A `document` as TOML, keeping the comments of the `text` that it was opened from."""
    if not isinstance(request.get("document"), dict) or not isinstance(request.get("text", ""), str):
        raise refuse("document", "must be a beam file's keys, and text must be a string")
    return Response(
        to_toml(request["document"], request.get("text", "")).encode("utf-8", "replace"),
        media_type="application/toml",
    )
