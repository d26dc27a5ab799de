"""Any text that a user gives is written soundly to figures, reports and workbooks."""

import zipfile
from xml.etree import ElementTree

import pytest
from fastapi.testclient import TestClient
from helpers import example
from openpyxl import load_workbook
from pypdf import PdfReader

from frpbeam.files.tables.write import Sheet, write_sheet
from frpbeam.report.graphics.canvas import Canvas
from frpbeam.web.server import create_app

ILLEGAL = "\x00\x08\x0b\x1b\x7f\x85\ufffe\uffff"
NAME = f"B{ILLEGAL}1"


@pytest.mark.slow
def test_characters_that_xml_forbids_reach_no_output(cli, tmp_path):
    beam = example("floor-beam", name=NAME, project={"title": NAME, "notes": NAME, "assumed": [NAME]})
    assert cli("check", beam, "--plot", "p.svg", "--report", "r.html").status == 0
    assert cli("check", beam, "--report", "r.pdf").status == 0
    varied = ["--vary", f"name={NAME}, b", "--vary", f"project.title={NAME}, b", "--analysis", "check"]
    assert cli("sweep", beam, *varied, "--plot", "s.svg", "--out", "s.xlsx").status == 0
    for name in ("p.svg", "s.svg"):
        assert ElementTree.parse(tmp_path / name).getroot().tag.endswith("svg")
    client = TestClient(create_app(), base_url="http://127.0.0.1:8765")
    canvas = Canvas()
    canvas.text(0, 0, NAME)
    texts = [
        (tmp_path / "r.html").read_text("utf-8"),
        PdfReader(tmp_path / "r.pdf").pages[0].extract_text(),
        load_workbook(tmp_path / "s.xlsx").active["A2"].value,
        client.post("/page/check", json=beam).json()["check"]["notes"],
        ElementTree.fromstring(canvas.svg(9, 9, ""))[0].text,
    ]
    for text in texts:
        assert "B 1" in " ".join(text.split()) and not set(text) & set(ILLEGAL)


def test_a_workbook_is_sound_whatever_its_text(tmp_path):
    write_sheet(Sheet(["a\ud800"], [["<r>&</r>"], ["x" * 32_767]]), tmp_path / "t.xlsx")
    ElementTree.fromstring(zipfile.ZipFile(tmp_path / "t.xlsx").read("xl/worksheets/sheet1.xml"))
    cells = [cell.value.strip() for cell in load_workbook(tmp_path / "t.xlsx").active["A"]]
    assert cells == ["a", "<r>&</r>", "x" * 32_767]


def test_text_too_long_for_a_cell_is_cut_openly(tmp_path):
    with pytest.warns(UserWarning, match="cut in 1 cell.* B2 .*csv"):
        write_sheet(Sheet(["a", "b"], [[1, "x" * 32_768]]), tmp_path / "t.xlsx")
    text = load_workbook(tmp_path / "t.xlsx").active["B2"].value
    assert len(text) == 32_767 and text.endswith("x [cut: too long for a cell]")
