"""The summary, figure, table, report and routes of an interaction diagram."""

import math
import re

import numpy as np
import pytest
from fastapi.testclient import TestClient
from helpers import EXAMPLES, MARKUP, example, worked
from openpyxl import load_workbook
from picture_labels import figure_labels, overprinted
from pytest import approx
from report_reading import FUNCTIONS, AsPython, pdf_text
from shapes import Slices, only_section, parabola

import frpbeam
from frpbeam.report import calculation
from frpbeam.report.blocks import Calculation, Heading
from frpbeam.report.interaction.document import interaction_document
from frpbeam.report.interaction.points import key_points, nominal_lines
from frpbeam.web.server import create_app

PILE = EXAMPLES / "round-pile.toml"
PILE_CAP = 0.80 * 0.65 * 0.85 * 40 * math.pi * 300**2 / 1e3  # kN


def pair(axial, moment, name=""):
    return {"name": name, "axial": f"{axial} kN", "moment": f"{moment} kN·m"}


def interaction_of(document, *arguments, **options):
    return frpbeam.interaction(frpbeam.load(document), *arguments, **options)


def words(run):
    return " ".join(run.out.split())


def test_the_pile_passes_with_its_limits_beside_the_verdict(cli):
    run = cli("interaction", PILE)
    assert run.status == 0
    assert re.search(
        r"PASS: .*?utilisation 0\.\d\d\. This is a check .*? Slenderness is not covered", words(run)
    )
    assert f"Deck and crane 3600 180 {PILE_CAP:.0f} 249.9 axial-limit 0.72 pass" in words(run)
    # 12 bars of 510 mm² at 1000 MPa; and 0.55 × 0.85 of that.
    assert "Pure tension -6120 0 rupture -2861 0 rupture" in words(run)
    assert (
        cli("interaction", PILE, "--json", "--points", 9).json
        == interaction_of(example("round-pile"), 9).to_dict()
    )
    assert f"{PILE_CAP / 4.44822:.0f} 0 axial-limit" in words(cli("interaction", PILE, "--units", "US"))


def test_a_pair_outside_fails_the_command(cli):
    run = cli("interaction", example("round-pile", forces=[pair(100, 0), pair(1.2 * PILE_CAP, 0, "Heavy")]))
    assert run.status == 1 and "FAIL: 1 of 2 pairs" in run.out and "Heavy, utilisation 1.20" in run.out


@pytest.mark.parametrize("code", ["aci-440.11-22", "csa-s806-12"])
def test_with_no_pairs_nothing_passes(code, cli, tmp_path):
    run = cli("interaction", example("round-pile", forces=None), "--code", code, "--report", "r.html")
    report = re.findall(r">([^<]*)</(?:p|td)>", (tmp_path / "r.html").read_text("utf-8"))
    assert run.status == 0 and "Nothing was checked" in run.out and "Slenderness" in run.out
    assert "pass" not in f"{run.out} {report}".lower() and ("Design P" in run.out) == code.startswith("aci")


def test_bad_options_are_refused_by_name(cli):
    for arguments, key in (
        ((PILE, "--points", 2), "points"),
        ((PILE, "--code", "csa-s806-12"), "forces"),
        ((EXAMPLES / "continuous-tee.toml",), "at"),
    ):
        run = cli("interaction", *arguments)
        assert run.status == 2 and f"Error: {key}" in run.err
    assert "at 24 ft" in cli("interaction", EXAMPLES / "continuous-tee.toml", "--at", "24 ft").out


def test_key_points_are_those_of_slices_however_few_are_drawn():
    tension, bare, balanced, largest, _ = key_points(interaction_of(only_section("i"), 5))["sagging"].nominal
    plain = Slices("i")
    assert tension[:2] == approx(plain.forces(parabola, -0.014, 0.0))
    assert balanced[:2] == approx(plain.forces(parabola, 0.0035, 0.0175 / 540), rel=1e-4)
    assert bare.axial == 0 and largest.moment >= max(bare.moment, balanced.moment)


def test_design_key_points_by_hand():
    """300 × 500 with 2040 mm² at 440: ffu = 0.85 × 700, and β1 = 0.80."""
    _, bare, balanced, _, squashed = key_points(interaction_of(worked(), 5))["sagging"].design
    stress = math.sqrt(150**2 / 4 + 0.85 * 0.8 * 35 * 150 / (2040 / 300 / 440)) - 75
    assert bare.moment == approx(0.65 * 2040 * stress * (440 - 2040 * stress / (0.85 * 35 * 300) / 2))
    a = 0.8 * 440 * 0.003 / (0.003 + 595 / 50_000)
    C, T = 0.85 * 35 * 300 * a, 2040 * 595
    assert balanced[:2] == approx((0.55 * (C - T), 0.55 * (C * (250 - a / 2) + T * 190)))
    assert squashed.axial == approx(0.8 * 0.65 * 0.85 * 35 * 150_000)


def test_the_colour_changes_at_the_balanced_point():
    lines = list(nominal_lines(interaction_of(only_section("circle"), 9)))
    axial, moment = Slices("circle").forces(parabola, 0.0035, 0.0175 / 530)
    assert [line.name for line in lines] == ["rupture", "crushing"] * 2
    corners = [(line.axial[end], line.moment[end]) for line, end in zip(lines, (-1, 0, -1, 0))]
    assert np.array(corners) == approx(
        np.array([(axial, side * moment) for side in (1, 1, -1, -1)]), rel=1e-3
    )


def test_the_plot_has_compression_up_and_hogging_left():
    forces = [pair(444.822, -135.582, "In"), pair(0, -1355.82, "Out"), *(pair(n, 100) for n in range(1, 40))]
    figure = frpbeam.plot(interaction_of(only_section("i", units="US", forces=forces)))
    marks = {line.get_label(): line.get_xydata()[0] for line in figure.axes[0].lines}
    assert marks["pair, pass"] == approx([-100, 100], rel=1e-5) and marks["pair, FAIL"] == approx(
        [-1000, 0], rel=1e-5
    )
    labels = figure_labels(figure)
    assert {"In", "Out"} <= {text.strip() for text, _ in labels} and overprinted(labels) == []


def test_outputs_keep_a_pairs_name_as_typed(cli, tmp_path):
    beam = example("round-pile", forces=[pair(1000, -100, MARKUP), pair(0, 0, "=1+1")])
    assert MARKUP in cli("interaction", beam, "--report", "r.pdf", "--plot", "p.pdf", "--out", "t.xlsx").out
    report = " ".join(pdf_text(tmp_path / "r.pdf").split())
    for expected in (
        MARKUP,
        "12 × #8 in a ring",
        "Table 21.2.2 second-hand",
        "Rules to confirm",
        "Slenderness",
    ):
        assert expected in report
    assert "$a_b$" in pdf_text(tmp_path / "p.pdf")
    book = load_workbook(tmp_path / "t.xlsx")
    assert (
        list(book["forces"].values)[1][:3] == (MARKUP, 1000, -100) and book["forces"]["A3"].data_type == "s"
    )
    rows = list(book.worksheets[0].values)[1:]
    assert len(rows) == 200 and max(row[2] for row in rows if row[0] != "nominal") == approx(
        PILE_CAP, rel=1e-5
    )
    assert all(row[3] <= 1e-6 for row in rows if row[1] == "hogging")


@pytest.mark.parametrize("system", ["SI", "US"])
def test_the_worst_pairs_are_worked_and_add_up(system):
    forces = [
        pair(6000, 10),
        pair(1400, 450),
        pair(-2500, -60),
        pair(-1200, 250),
        pair(0, 400),
        pair(1, 1),
        pair(0, 0),
    ]
    blocks = interaction_document(interaction_of(example("round-pile", units=system, forces=forces))).blocks
    worked_pairs = {block.text for block in blocks if isinstance(block, Heading) and block.level == 2}
    assert worked_pairs == {f"Pair {n}" for n in range(1, 6)}
    steps = [step for block in blocks if isinstance(block, Calculation) for step in block.steps]
    lines = [line for step in steps if len((line := calculation.line(step, system, AsPython())).parts) == 4]
    assert len(lines) > 25 and all(step.source for step in steps)
    for line in lines:
        keyed, printed = (eval(text, dict(FUNCTIONS)) for text in line.parts[2:])
        assert keyed == approx(printed, rel=1e-2, abs=1e-6), line  # differences lose figures


def test_routes():
    client = TestClient(create_app(), base_url="http://127.0.0.1:8765")
    pile, tee = example("round-pile"), example("continuous-tee")
    answer = client.post("/api/interaction?points=7&code=kds-14-20-68", json=pile).json()
    assert answer == interaction_of(pile, 7, code="kds-14-20-68").to_dict()
    assert "moment at 24 ft" in client.post("/api/report?of=interaction&format=html&at=24 ft", json=tee).text
    for route in ("/api/interaction", "/api/report?at=24 ft"):
        assert client.post(route, json=tee).json()["problems"][0]["key"] == "at"
