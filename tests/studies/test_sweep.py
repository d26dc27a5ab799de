"""Sweeps: varying the inputs of one beam."""

import pytest
import references
from helpers import EXAMPLES, bars, problems, specimen, uniform, worked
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
    assert "outside the section" in result.rows[1]["message"]
    assert result.notices[0].id == "rows-with-errors" and "1 of 2" in result.notices[0].text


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


def unused_keys(result):
    return [notice.key for notice in result.notices if notice.id == "varied-key-has-no-effect"]


def test_a_service_sweep_follows_the_closed_form_of_uncracked_creep():
    document = worked(concrete={"modulus": "30 GPa"}, bars=[bars(depth=250.1)], loads=[uniform(5)])
    document["service"] = {"shrinkage": 0}
    result = sweep(document, {"service.creep": "1, 3"}, analysis="service", methods=["ec2-2004"])
    elastic = 5 * 5 * 6000**4 / (384 * 30e3 * 300 * 500**3 / 12)  # bars at the centroid add nothing
    assert [row["immediate_deflection"] for row in result.rows] == approx([elastic] * 2, rel=1e-3)
    assert [row["long_term_deflection"] for row in result.rows] == approx(
        [2 * elastic, 4 * elastic], rel=1e-3
    )
    assert not unused_keys(result) and "service-not-validated" in [notice.id for notice in result.notices]


def test_a_service_sweep_gives_crack_widths(cli, tmp_path):
    options = "--analysis", "service", "--vary", "service.kb=0.7, 1.4", "--plot", "p.svg", "--out", "t.csv"
    rows = cli("sweep", worked(), *options, "--json").json["rows"]
    good, poor = (row["crack_width"] for row in rows if row["method"] == "aci-440.1r-06")
    assert poor == approx(2 * good) and good > 0.1
    assert "(mm)" in (tmp_path / "t.csv").read_text("utf-8").splitlines()[0]


def test_an_analyse_sweep_gives_the_first_failure():
    rows = sweep(specimen("BF10-0"), {"analysis.softening": [2]}, analysis="analyse").rows
    assert {row["governing_mode"] for row in rows} == {"shear"} and rows[0]["shear_probability"] > 0.5
    assert rows[0]["governing_load_factor"] == approx(71.7, rel=0.0065)


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize(
    ("analysis", "key", "values"),
    [
        ("section", "service.creep", "1, 2"),
        ("section", "check.kb", "1, 1.2"),
        ("check", "design.layers", "1, 2"),
        ("analyse", "test.load_factor", "1, 2"),
        ("service", "reliability.fc.cov", "0.1, 0.2"),
    ],
)
def test_a_key_that_changes_nothing_is_named(analysis, key, values, paired):
    vary = {"concrete.fc": "30, 40 MPa", key: values}
    assert unused_keys(sweep(worked(), vary, analysis=analysis, paired=paired)) == [key]


@pytest.mark.parametrize("path", sorted((EXAMPLES / "studies").iterdir()), ids=lambda path: path.stem)
def test_the_papers_studies_run(path, cli, tmp_path):
    run = cli("sweep", path, "--json", "--plot", "p.svg", "--out", "t.csv")
    assert run.status == 0 and not any(row["message"] for row in run.json["rows"])
    assert "varied-key-has-no-effect" not in [notice["id"] for notice in run.json["notices"]]
    assert len((tmp_path / "t.csv").read_text("utf-8").splitlines()) == len(run.json["rows"]) + 1 > 20
