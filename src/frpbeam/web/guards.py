"""What the server accepts: its own page's requests, of a bounded size."""

import json
import logging
from collections.abc import Awaitable, Callable
from typing import Any

from fastapi import HTTPException, Request, Response
from fastapi.responses import JSONResponse
from starlette.requests import ClientDisconnect

from frpbeam.files.beam_file import SIZE_LIMIT, parse_document
from frpbeam.files.decoding import decode
from frpbeam.report.faults import describe_fault

_HOSTS = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "font-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def refusal(status: int, *problems: tuple[str, str]) -> JSONResponse:
    listed = [{"key": key, "message": message} for key, message in problems]
    return AsciiJson({"problems": listed}, status)


class AsciiJson(JSONResponse):
    """Escapes what UTF-8 cannot hold, such as half a surrogate pair in a name."""

    def render(self, content: Any) -> bytes:
        return json.dumps(content, allow_nan=False, separators=(",", ":")).encode()


async def own_page_only(request: Request, respond: Callable[[Request], Awaitable[Response]]) -> Response:
    """Another site cannot reach us, whether under its own name or from a browser tab."""
    host = request.headers.get("host", "").lower()
    name, _, port = host.partition(":")
    if name not in _HOSTS or not (port or "0").isdigit():
        return refusal(400, ("Host", "must be 127.0.0.1 or localhost"))
    if request.headers.get("origin", f"http://{host}") != f"http://{host}":
        return refusal(403, ("Origin", "is another site"))
    try:
        response = await respond(request)
    except ClientDisconnect:
        response = refusal(400, ("request", "ended before its body was whole"))
    except Exception as error:
        fault = describe_fault(error)
        logging.getLogger("frpbeam").error("Error: %s", fault)
        response = refusal(500, ("", fault))
    response.headers.update(_HEADERS)
    return response


async def body(request: Request) -> bytes:
    data = b""
    async for part in request.stream():
        if len(data := data + part) > SIZE_LIMIT:
            raise HTTPException(413, f"is over the size limit of {SIZE_LIMIT // 10**6} MB")
    return data


async def document(request: Request) -> dict[str, Any]:
    """Always a dict, so a request can never name a path for `load` to read."""
    return parse_document(decode(await body(request), "body")[0], "body")
