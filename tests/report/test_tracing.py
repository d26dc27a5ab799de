"""A checker can trace every demand: in the terminal, the reports and the sheets."""

import csv

import pytest
from crowded_beams import EVERY_KIND
from helpers import EXAMPLES, MARKUP, bars, check_of, example, point, problems, section_of, uniform, worked
from openpyxl import load_workbook
from pypdf import PdfReader
from pytest import approx

import frpbeam

JOBS = ("parking-slab", "pier-cap", "slab-bridge", "wall-stem")
# Reactions are 3/8 and 10/8 of wL; with one span loaded, 7/16 and -1/16 at the ends.
TWO_SPANS = worked(
    bars=[bars(), bars(depth=60)], beam={"spans": ["6 m"] * 2}, loads=[uniform(8), uniform(4, "live")]
)
# The tip load lifts the far support by 1.6 × 30 × 2/4 = 24 kN.
LIFTING = worked(
    bars=[bars(), bars(depth=60)],
    beam={"spans": ["4 m", "2 m"], "supports": ["pin", "pin", "free"]},
    loads=[point(30, 6000, "live")],
)


def flat(text):
    return " ".join(text.split())


def pages(result, path, **options):
    frpbeam.write_report(result, path, **options)
    return [flat(page.extract_text()) for page in PdfReader(path).pages]


def test_the_terminal_gives_reactions_spans_and_each_pattern_once(cli):
    out = flat(cli("check", TWO_SPANS, "--full").out)
    assert "dead, unfactored 18 60 18" in out and "live, unfactored -1.5 to 10.5 0 to 30 -1.5 to 10.5" in out
    assert "Factored face moment (kN·m) 0 -72 0" in out  # (1.2 × 8 + 1.6 × 4) × 6² / 8
    assert "in span 1 2" in out and "Flexure, hogging (kN·m) 72 (" in out
    assert "Strength combinations: 1.4D; 1.2D + 1.6L." in out
    for check in check_of(TWO_SPANS).checks:
        assert not check.pattern or f") {check.combination} {check.pattern} " in out
    assert "in span" not in flat(cli("check", worked(), "--full").out).replace("live load in span", "")


@pytest.mark.parametrize("arguments", [["check"], ["check", "--code", "all"], ["design"]], ids=" ".join)
def test_requirements_follow_the_verdict_in_the_full_result(arguments, cli):
    beam = LIFTING | {
        "bars": [bars(depth=640), bars(depth=60)],
        "section": {"width": "300 mm", "height": "700 mm", "cover": "40 mm"},
    }
    after = flat(cli(arguments[0], beam, *arguments[1:], "--full").out).rpartition(
        "Governing structural check: "
    )[2]
    verdict, _, required = after.partition("Required")
    assert "Detailing: " in verdict and len(verdict) < 160 and "24 kN" in required


@pytest.mark.slow
def test_a_report_opens_with_the_verdict_and_shows_every_input(tmp_path):
    result = check_of(EVERY_KIND)
    first, *rest = pages(result, tmp_path / "r.pdf")
    assert first.index("Governing structural check") < first.index("Inputs")
    text = " ".join([first, *rest])
    inputs = (
        "1.2 kPa × 2.5 m wide = 3 kN/m",
        "20 to -5 kPa × 0.3 m wide = 6 to -1.5 kN/m",
        "9 kN·m anticlockwise at 2.5 m",
        "fork-lift 36, 14.4 1.5",
        "2 pin 5 400 800 50000 5",
        MARKUP,
    )
    assert [words for words in inputs if words not in text] == []
    assert text.count("Governing loads: ") == sum(bool(check.combination) for check in result.checks)


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_each_job_passes_and_its_short_report_has_two_pages(job, tmp_path):
    beam = frpbeam.load(EXAMPLES / f"{job}.toml")
    found = pages(frpbeam.check_beam(beam), tmp_path / "r.pdf", short=True)
    assert len(found) <= 2 and "PASS" in found[0] and "Assumed: " in found[0]
    assert "Upward reaction" in " ".join(found) and "Governing loads" not in " ".join(found)


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_each_job_runs_in_the_other_commands(job, cli):
    for command in (["design", "--out", "d.toml"], ["analyse"], ["reliability", "--samples", "1000"]):
        assert cli(command[0], EXAMPLES / f"{job}.toml", *command[1:]).status == 0


def test_analyse_says_where_the_vehicle_stands_and_what_is_scaled(cli):
    out = flat(cli("analyse", EXAMPLES / "slab-bridge.toml").out)
    assert "Arrangement hl-93" in out and "self-weight and settlement stay" in out


def test_short_is_for_the_report_of_a_check_or_a_design(cli, tmp_path):
    assert "short" in problems(frpbeam.write_report, section_of(worked()), tmp_path / "r.pdf", short=True)
    run = cli("check", worked(), "--short")
    assert run.status == 2 and "--report" in run.err
    assert cli("design", example("floor-beam"), "--short", "--report", "r.html").status == 0
    html = (tmp_path / "r.html").read_text("utf-8")
    assert "Chosen" in html and "<mfrac>" not in html


def test_sheets_keep_their_columns_and_add_reactions_and_requirements(cli, tmp_path):
    for name in ("t.csv", "t.xlsx"):
        cli("check", LIFTING, "--out", name)
    old = "code,check,bending,at (m),demand,capacity,unit,utilisation,result,clause,rule status,note"
    text = (tmp_path / "t.csv").read_text("utf-8-sig")
    assert text.startswith(f"{old},combination,pattern")
    rows = list(csv.DictReader(text.splitlines()))
    assert "1.6L" in rows[0]["combination"] and all(r["check"] for r in rows)
    book = load_workbook(tmp_path / "t.xlsx")
    assert book.sheetnames == ["frpbeam", "reactions", "requirements"]
    assert [row[5] for row in book["reactions"].values if row[3] == "hold-down force"] == approx([24, 0])
    assert [row[5] for row in book["reactions"].values if row[3] == "factored reaction"] == approx([0, 72])
    assert any("24 kN" in str(cell) for row in book["requirements"].values for cell in row)
