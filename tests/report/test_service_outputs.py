"""The service analysis through the command line, its files and the server."""

import csv
import io

import openpyxl
import pytest
from fastapi.testclient import TestClient
from helpers import INCH, MARKUP, bars, example, point, uniform, worked
from pypdf import PdfReader
from report_reading import FUNCTIONS, AsPython, pdf_text

import frpbeam
from frpbeam.report import calculation
from frpbeam.report.blocks import Calculation
from frpbeam.report.service.document import service_document
from frpbeam.web.server import create_app

CAVEAT = "not validated against FRP beams"
# Plain elastic concrete that stays whole: 5 w L⁴/384 E I = 0.540 mm, and three times that with creep.
SOUND = worked(
    concrete={"modulus": "30 GPa"},
    materials={"gfrp": {"modulus": "30 GPa"}},
    bars=[bars(1, "#2", 250)],
    loads=[uniform(3)],
    analysis={"concrete_law": [[0.0035, "105 MPa"]]},
    service={"creep": 2, "shrinkage": 0, "duration": "10 years"},
)


def service_of(document):
    return frpbeam.analyse_service(frpbeam.load(document))


def words(text):
    return " ".join(text.split())


def test_the_summary_leads_with_the_answer(cli):
    lead = words("\n".join(cli("service", SOUND).out.splitlines()[:10]))
    assert "first loading 0.54 mm (span/11111)" in lead and "after 10 years 1.62 mm (span/3703)" in lead
    assert "none: these loads do not crack" in lead and "2 (given)" in lead and CAVEAT in lead
    assert "0.0213 in (span/11111)" in cli("service", SOUND, "--units", "US").out


def test_the_widest_crack_is_named(cli):
    """0.580 mm is worked by hand in test_crack_widths."""
    printed = words(cli("service", worked()).out)
    assert "Widest crack 0.58 mm in the bottom face at 3 m, by aci-440.1r-06 under the full load" in printed


def test_a_short_span_with_the_worst_ratio_is_named_too(cli):
    overhang = {"spans": ["6 m", "1 m"], "supports": ["pin", "pin", "free"]}
    document = SOUND | {"beam": SOUND["beam"] | overhang, "loads": [point(10, 3000)]}
    printed = words(cli("service", document).out)  # P L³/48 E I, and P L² a/16 E I at the tip
    assert "0.48 mm (span/12500) in span 1, and 0.24 mm upward (span/4166) in span 2" in printed


def test_json_is_to_dict_and_bad_input_is_refused(cli):
    run = cli("service", worked(), "--json")
    assert run.status == 0 and run.json == service_of(worked()).to_dict() and CAVEAT in run.json["validation"]
    refused = cli("service", worked(service={"shrinkage": 400}))
    assert refused.status == 2 and "service.shrinkage" in refused.err


@pytest.mark.slow
def test_every_file_says_that_it_is_not_validated(cli, tmp_path):
    document = worked(name=MARKUP)
    for plot, report, table in (("p.svg", "r.html", "t.csv"), ("p.pdf", "r.pdf", "t.xlsx")):
        assert cli("service", document, "--plot", plot, "--report", report, "--out", table).status == 0
    for name in ("p.svg", "r.html", "t.csv"):
        assert CAVEAT in (tmp_path / name).read_text("utf-8")
    assert "<b>#x" not in (tmp_path / "r.html").read_text("utf-8")
    report = words(pdf_text(tmp_path / "r.pdf"))
    assert all(text in report for text in (CAVEAT, "Eq. B.1", "Eq. 3.8", "Crack width by ec2-2023, at 3 m"))
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert CAVEAT in book["notes"]["A2"].value
    assert max(cell.value for cell in book["cracks"]["D"][1:]) == pytest.approx(0.5803, rel=2e-3)


def test_the_table_is_in_the_beams_units(tmp_path):
    frpbeam.write_table(service_of(SOUND | {"units": "US"}), tmp_path / "t.csv")
    first, later, *_ = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["value (in)"]) * INCH for row in (first, later)] == pytest.approx(
        [0.54, 1.62], rel=1e-3
    )


def test_the_plot_draws_the_results():
    shapes, cracks, history, _ = frpbeam.plot(service_of(SOUND)).axes
    assert [line.get_ydata().max() for line in shapes.lines[-3:]] == pytest.approx(
        [0.54, 1.62, 1.62], rel=1e-3
    )
    assert history.get_xscale() == "log" and history.lines[0].get_xdata()[-1] == pytest.approx(3652.5)
    assert cracks.get_xlim() == shapes.get_xlim()
    cracks = frpbeam.plot(service_of(worked())).axes[1]
    assert min(y for y in cracks.lines[-1].get_ydata() if y < 0) == pytest.approx(-0.5803, rel=2e-3)


@pytest.mark.parametrize("system", ["SI", "US"])
def test_every_line_of_the_report_adds_up_by_hand(system):
    tee = example("continuous-tee", concrete={"tensile_strength": "1 MPa"})
    layered = worked(bars=[bars(), bars(2, "#5", 390)], service={"cement": "R", "age_at_loading": "3 days"})
    lines = [
        calculation.line(step, system, AsPython())
        for document in (tee, layered)
        for block in service_document(service_of(document | {"units": system})).blocks
        if isinstance(block, Calculation)
        for step in block.steps
    ]
    worked_lines = [line for line in lines if len(line.parts) == 4]
    assert len(worked_lines) > 90
    for line in worked_lines:
        keyed, printed = (eval(text, dict(FUNCTIONS)) for text in line.parts[2:])
        assert keyed == pytest.approx(printed, rel=5e-3), line


def test_the_routes():
    client = TestClient(create_app(), base_url="http://127.0.0.1:8765")
    assert client.post("/api/service", json=worked()).json() == service_of(worked()).to_dict()
    report = client.post("/api/report?of=service", json=SOUND).content
    assert CAVEAT in words(PdfReader(io.BytesIO(report)).pages[0].extract_text())
    refused = client.post("/api/service", json=worked(service={"creep": -1}))
    assert (refused.status_code, refused.json()["problems"][0]["key"]) == (422, "service.creep")
    assert (
        client.post("/page/service", json=worked(loads=[uniform(500)])).json()["problems"][0]["key"]
        == "loads"
    )
