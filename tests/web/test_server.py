"""The routes of the web server, without a browser."""

import asyncio
import io
import json
import threading
import tomllib

import pytest
from fastapi.testclient import TestClient
from helpers import EXAMPLES, analysis_of, check_of, example, section_of, worked
from pypdf import PdfReader

import frpbeam
from frpbeam.web import design_page
from frpbeam.web.server import create_app

client = TestClient(create_app(), base_url="http://127.0.0.1:8765")


@pytest.mark.parametrize(
    ("route", "run"), [("section", section_of), ("analyse", analysis_of), ("check", check_of)]
)
def test_routes_answer_as_the_python_api(route, run):
    assert client.post(f"/api/{route}", json=worked()).json() == run(worked()).to_dict()


def test_design_diagrams_and_report():
    assert check_of(client.post("/api/design", json=worked()).json()["document"]).passed
    assert (
        client.post("/api/diagrams?load_factor=1", json=worked()).json()
        == analysis_of(worked()).at(1).to_dict()
    )
    assert (
        "Flexure"
        in PdfReader(io.BytesIO(client.post("/api/report", json=worked()).content)).pages[0].extract_text()
    )


@pytest.mark.parametrize(
    ("path", "request_", "status", "key"),
    [
        ("check", {"json": worked(concrete={"fc": 35})}, 422, "concrete.fc"),
        ("check?code=none", {"json": worked()}, 422, "code"),
        ("diagrams?load_factor=nan", {"json": worked()}, 422, "load_factor"),
        ("report?format=doc", {"json": worked()}, 422, "format"),
        ("detail?format=dwg", {"json": worked()}, 422, "format"),
        ("detail?format=dxf", {"json": worked(bars=None)}, 422, "bars"),
        ("check", {"json": str(EXAMPLES / "floor-beam.toml")}, 422, "body"),
        ("check", {"content": b'{"a":' * 9000}, 422, "body"),
        ("check", {"content": bytes(1_000_001)}, 413, "request"),
        ("save", {"json": {"document": 1}}, 422, "document"),
        ("check", {"json": worked(), "headers": {"Host": "frpbeam.test"}}, 400, "Host"),
        ("check", {"json": worked(), "headers": {"Origin": "http://frpbeam.test"}}, 403, "Origin"),
    ],
)
def test_bad_requests_name_their_field(path, request_, status, key):
    response = client.post(f"/api/{path}", **request_)
    assert (response.status_code, response.json()["problems"][0]["key"]) == (status, key)


def test_detail_answers_as_the_python_api():
    expected = frpbeam.detail_beam(frpbeam.load(worked())).to_dict()
    assert client.post("/api/detail", json=worked()).json() == expected


@pytest.mark.parametrize(
    ("format", "start"), [("dxf", b"  0\nSECTION"), ("png", b"\x89PNG"), ("xlsx", b"PK")]
)
def test_detail_downloads(format, start):
    response = client.post(f"/api/detail?format={format}", json=worked())
    assert response.content.startswith(start) and f'.{format}"' in response.headers["content-disposition"]


def test_the_page_is_told_why_a_design_is_refused():
    lines = client.post("/page/design", json=worked(design={"material": "none"})).text.splitlines()
    assert json.loads(lines[-1])["problems"][0]["key"] == "design.material"


def test_a_search_tells_its_progress_and_stops_when_its_reader_leaves(monkeypatch):
    reader_left, steps = threading.Event(), []

    def search(beam, least_depth, progress):
        for step in (1, 2):
            progress(step, 4)
            steps.append(step)
            reader_left.wait(30)

    async def read(lines):
        while json.loads(await anext(lines)) != {"progress": 0.25}:
            pass
        await lines.aclose()

    monkeypatch.setattr(frpbeam, "design_beam", search)
    running = design_page._Search(worked(), frpbeam.load(worked()), False)
    asyncio.run(read(running.lines()))
    reader_left.set()
    running.join()
    assert (steps, running.answer) == ([1], {})


def test_open_then_save_loses_nothing():
    text = (
        (EXAMPLES / "floor-beam.toml")
        .read_text("utf-8")
        .replace("[concrete]", "date = 2026-01-31\nmine = [1.0]\n\n[concrete]")
    )
    opened = client.post("/api/open", content=text.encode("utf-16")).json()
    assert client.post("/api/save", json=opened).text == text
    assert tomllib.loads(client.post("/api/save", json={"document": example("slab-strip")}).text) == example(
        "slab-strip"
    )


def test_openapi_describes_the_beam():
    description = client.get("/openapi.json").json()
    assert (
        "BeamFile" in str(description["paths"]["/api/check"])
        and "fc" in description["components"]["schemas"]["ConcreteTable"]["properties"]
    )


def test_a_key_that_is_not_valid_unicode_opens():
    assert client.post("/api/open", content=rb'{"\ud800": 1}').status_code == 200


def test_only_a_check_has_a_short_report():
    assert "<mfrac>" not in client.post("/api/report?format=html&short=true", json=worked()).text
    refused = client.post("/api/report?of=section&short=true", json=worked())
    assert (refused.status_code, refused.json()["problems"][0]["key"]) == (422, "short")
