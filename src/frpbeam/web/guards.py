"""What the server accepts, and how it refuses the rest: only local requests, and of a bounded size."""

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

Answer = dict[str, object]  # the body of a response, before it becomes JSON

_HOSTS = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "font-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def refusal(status: int, *problems: tuple[str, str]) -> JSONResponse:
    """Return an HTTP error response with this status code, whose JSON lists the `problems`.

    Each problem is the name of the input at fault, such as "concrete.fc", and a message.
    """
    return AsciiJson(problems_answer(*problems), status)


def problems_answer(*problems: tuple[str, str]) -> Answer:
    """Return the JSON that tells a client what is wrong: {"problems": [{"key": ..., "message": ...}]}.

    Each problem is the name of the input at fault, such as "concrete.fc", and a message.
    """
    return {"problems": [{"key": key, "message": message} for key, message in problems]}


def logged_fault(error: Exception) -> str:
    """Log an unexpected error, and return its description for the user."""
    fault = describe_fault(error)
    logging.getLogger("frpbeam").error("Error: %s", fault)
    return fault


class AsciiJson(JSONResponse):
    """A JSON response in ASCII, which can hold what UTF-8 cannot, such as half a surrogate pair in a name."""

    def render(self, content: object) -> bytes:
        """Return the content as compact JSON, with every character outside ASCII escaped."""
        return json.dumps(content, allow_nan=False, separators=(",", ":")).encode()


async def own_page_only(request: Request, respond: Callable[[Request], Awaitable[Response]]) -> Response:
    """Return the response to a request, with security headers; or a refusal if another site sent it.

    `respond` is the rest of the web application, which answers an accepted request. An unexpected error in it
    becomes a response with status 500.

    The Host header must name this computer, so that no site can reach the server under the site's own name.
    Any Origin header must be the server's own, so that no other tab of the browser can use it.
    """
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
        response = refusal(500, ("", logged_fault(error)))
    response.headers.update(_HEADERS)
    return response


async def body(request: Request) -> bytes:
    """Return the bytes of an HTTP request's body, or raise HTTP error 413 once it is over the size limit."""
    data = b""
    async for part in request.stream():
        data += part
        if len(data) > SIZE_LIMIT:
            raise HTTPException(413, f"is over the size limit of {SIZE_LIMIT // 10**6} MB")
    return data


async def document(request: Request) -> dict[str, Any]:
    """Return a request's body, parsed from JSON or TOML.

    The result is always a dict, so a request can never name a path for `load` to read.
    """
    text, _ = decode(await body(request), "body")
    return parse_document(text, "body")
