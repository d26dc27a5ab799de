import pytest
import references
from helpers import EXAMPLES, problems, worked
from pytest import approx

import frpbeam


def sweep(document, vary, **options):
    return frpbeam.run_sweep(frpbeam.load(document), vary, **options)


def test_a_grid_holds_the_reference_sections():
    rows = sweep(
        references.section(),
        {"bars[1].area": "100, 603 mm2", "concrete.fc": "30 to 40 by 10 MPa"},
        methods=["nonlinear"],
    ).rows
    assert [(row["bars[1].area"], row["concrete.fc"]) for row in rows[:2]] == [
        ("100 mm2", "30 MPa"),
        ("100 mm2", "40 MPa"),
    ]
    assert [row["moment"] for row in rows[1::2]] == approx([16.997e6, 75.080e6], rel=1e-4)


def test_paired_lists_and_checks():
    vary = {"beam.spans[1]": ["6 m", "3 m"], "check.live_deflection_limit": [360, 180]}
    rows = [
        row
        for row in sweep(worked(), vary, analysis="check", paired=True).rows
        if row["method"] == "deflection-live"
    ]
    assert [row["passed"] for row in rows] == [False, True] and rows[0]["utilisation"] == approx(
        24.52 * 360 / 6000, rel=1e-3
    )


def test_a_bad_case_leaves_the_others():
    result = sweep(references.section(), {"bars[1].depth": "250, 350 mm"}, methods=["nonlinear"])
    assert "outside the section" in result.rows[1]["message"] and "1 of 2" in result.warnings[0]


@pytest.mark.parametrize(
    ("vary", "key"),
    [
        ({"concrete.fc": "30, 40"}, "concrete.fc"),
        ({"concrete.fx": "30 MPa"}, "concrete.fx"),
        ({"bars[3].count": "1, 2"}, "bars[3].count"),
        ({"bars[0].count": "1, 2"}, "bars[0].count"),
        ({"concrete.fc": "30 to 40 by 0 MPa"}, "concrete.fc"),
        ({"concrete.fc": "1 to 999 by 1 MPa", "bars[1].count": "1 to 999 by 1"}, "vary"),
        ({}, "vary"),
    ],
)
def test_bad_sweeps(vary, key):
    assert key in problems(sweep, worked(), vary)


@pytest.mark.parametrize("path", sorted((EXAMPLES / "studies").iterdir()), ids=lambda path: path.stem)
def test_the_papers_studies_run(path, cli, tmp_path):
    run = cli("sweep", path, "--json", "--plot", "p.svg", "--out", "t.csv")
    assert run.status == 0 and not any(row["message"] for row in run.json["rows"])
    assert len((tmp_path / "t.csv").read_text("utf-8").splitlines()) == len(run.json["rows"]) + 1 > 20
