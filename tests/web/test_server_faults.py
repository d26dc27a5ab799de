"""A client that leaves, or an unexpected fault, puts no traceback in the server's log."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from fastapi.testclient import TestClient
from helpers import worked

import frpbeam
from frpbeam.web.server import create_app


def test_a_client_that_disconnects_is_no_fault(caplog):
    async def post_half():
        events = iter([{"type": "http.request", "body": b"{", "more_body": True}])
        scope = {"type": "http", "method": "POST", "path": "/api/check", "query_string": b""}

        async def receive():
            return next(events, {"type": "http.disconnect"})

        async def send(event):
            sent.append(event)

        await create_app()(scope | {"headers": [(b"host", b"127.0.0.1")]}, receive, send)

    sent = []
    with ThreadPoolExecutor(1) as pool:  # Playwright may own this thread's loop
        pool.submit(asyncio.run, post_half()).result()
    assert sent[0]["status"] == 400 and not caplog.records


def test_a_fault_in_the_server_is_one_line(monkeypatch, caplog):
    monkeypatch.setattr(frpbeam, "check_beam", lambda *_: 1 / 0)
    response = TestClient(create_app(), base_url="http://127.0.0.1:8765").post("/api/check", json=worked())
    assert response.status_code == 500 and "ZeroDivisionError" in response.json()["problems"][0]["message"]
    assert [record.exc_info for record in caplog.records if record.name == "frpbeam"] == [None]
