"""The web application, and the server that runs it for this computer alone."""

import json
import mimetypes
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

import frpbeam
from frpbeam.files.beam_file import example_files
from frpbeam.model.errors import refuse
from frpbeam.web import api, design_page, interaction_page, page, service_page
from frpbeam.web.guards import own_page_only, refusal

_USUAL_PORT = 8765  # the browser keeps work by port, so the same one is tried first
_ANY_FREE_PORT = 0


def create_app() -> FastAPI:
    """Return the web application: the public routes under /api, the page, and the page's own routes."""
    mimetypes.add_type("text/javascript", ".js")  # some Windows registries say otherwise
    # FastAPI's two pages of documentation are off, since they load their scripts from the internet.
    app = FastAPI(title="frpbeam", version=frpbeam.__version__, docs_url=None, redoc_url=None)
    app.middleware("http")(own_page_only)
    for kind in (frpbeam.InputError, frpbeam.ConvergenceError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _refuse)
    app.include_router(api.router)
    app.include_router(page.router)
    app.include_router(service_page.router)
    app.include_router(interaction_page.router)
    app.include_router(design_page.router)
    _describe_beam_file(app.openapi())
    app.mount("/", StaticFiles(directory=Path(__file__).parent / "static", html=True))
    return app


def _refuse(request: Request, error: Exception) -> Response:
    """Return the response for bad input, a bad request, or a solver that found no equilibrium."""
    if isinstance(error, frpbeam.InputError):
        return refusal(422, *error.problems)
    if isinstance(error, RequestValidationError):
        return refusal(422, *((str(entry["loc"][-1]), entry["msg"]) for entry in error.errors()))
    if isinstance(error, HTTPException):
        return refusal(error.status_code, ("request", error.detail))
    return refusal(422, ("", str(error)))


def _describe_beam_file(description: dict[str, Any]) -> None:
    """Add the schemas of the beam file and of a refusal to the application's OpenAPI description."""
    schema = json.loads(json.dumps(frpbeam.json_schema()).replace("#/$defs/", "#/components/schemas/"))
    problem = {"type": "object", "properties": {"key": {"type": "string"}, "message": {"type": "string"}}}
    refused = {"type": "object", "properties": {"problems": {"type": "array", "items": problem}}}
    description["components"] = {"schemas": {**schema.pop("$defs"), "BeamFile": schema, "Problems": refused}}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Problems"}}}
    for operations in description["paths"].values():
        if "post" in operations:
            operations["post"]["responses"]["422"] = {"description": "Bad input, by key", "content": content}


def _warm_up() -> None:
    """Analyse an example, so that the solvers are compiled before the page asks for them."""
    with suppress(Exception):  # the first request meets the same fault, and reports it
        frpbeam.analyse_beam(frpbeam.load(example_files()[0])).at(0)
        frpbeam.analyse_section(frpbeam.load(example_files()[0]))


def _listen(port: int | None) -> socket.socket:
    """Return a socket that listens on 127.0.0.1: at the given port, or else at the usual or any free one."""
    ports = [_USUAL_PORT, _ANY_FREE_PORT] if port is None else [port]
    for candidate in ports:
        try:
            return socket.create_server(("127.0.0.1", candidate))
        except (OSError, OverflowError):
            continue
    raise refuse("--port", f"{port} is in use or not allowed; choose another, from 1024 to 65535")


def run(port: int | None, open_browser: bool) -> None:
    """Serve the page on 127.0.0.1 until Ctrl-C, and print its address. With no `port`, a free one is used."""
    listener, app = _listen(port), create_app()
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
    threading.Thread(target=_warm_up, daemon=True).start()
    print(f"frpbeam is at {address} (Ctrl-C stops it)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run(sockets=[listener])
