"""Validation: the statistics of the methods on the shipped tests, and on a user's own."""

from functools import cache

import measured_curves
import numpy as np
import pytest
from helpers import XUE, analysis_of, specimen
from pytest import approx
from scipy import stats

import frpbeam
from frpbeam.methods import scatter
from frpbeam.methods.flexure import xue

shipped = measured = cache(frpbeam.validate)


def statistic(result, method, **wanted):
    wanted = {"by": "overall", "subset": "all", "method": method} | wanted
    return next(
        s for s in result.statistics if all(getattr(s, key) == value for key, value in wanted.items())
    )


@pytest.mark.parametrize(
    ("method", "consistent", "count", "mean", "deviation"),
    [
        ("xue-2016", False, 171, 1.04, 0.27),
        ("aci-440.1r-06", False, 171, 1.04, 0.27),
        ("xue-2016", True, 66, 0.96, 0.14),
        ("aci-440.1r-06", True, 66, 0.97, 0.14),
    ],
)
def test_xues_statistics_as_recomputed(method, consistent, count, mean, deviation):
    tests = [
        t for t in shipped().tests if t.kind == "flexure" and not (consistent and "contradictory" in t.flags)
    ]
    ratios = np.array([test.predictions[method].value / test.value for test in tests])
    assert (len(ratios), ratios.mean(), ratios.std(ddof=1)) == approx((count, mean, deviation), abs=0.005)
    found = statistic(shipped(), method, subset="consistent" if consistent else "all")
    assert (found.n, found.mean, found.unsafe) == approx((count, (1 / ratios).mean(), (ratios > 1).mean()))


def test_the_database_is_whole_and_repeats_are_flagged():
    assert sum(test.kind == "member" for test in shipped().tests) == 7 + 7 + 9
    repeats = {(test.study[:3], test.name) for test in shipped().tests if "repeat" in test.flags}
    assert {("Gao", "CB2B-1"), ("Ben", "ISO2")} <= repeats and len(repeats) < 15


def test_shipped_rows_are_as_printed(shared_data):
    assert XUE.read_text().splitlines() == (shared_data / XUE.name).read_text().splitlines()


def test_transition_bound():
    assert xue.transition_bound(0.109) == approx(1.5, abs=0.02)
    bound = shipped().transition_bounds[1]
    assert bound.bound == approx(1 / (1 - 3 * bound.deviation)) and 0.1 < bound.deviation < 0.15


def assert_is_fitted(fitted, tests, method):
    logs = np.log([test.value / test.predictions[method].value for test in tests])
    assert (fitted.log_mean, fitted.log_deviation, fitted.count) == approx(
        (logs.mean(), logs.std(ddof=1), len(logs)), abs=1e-4
    )
    half = stats.t.ppf(0.95, len(logs) - 1) * logs.std(ddof=1) * (1 + 1 / len(logs)) ** 0.5
    assert np.exp(logs.mean() + np.array([-half, half])) == approx(fitted.interval, rel=2e-4)


def test_flexural_scatter_is_that_of_the_pooled_tests_each_counted_once(shared_data):
    ours = [test for test in shipped().tests if test.kind == "flexure" and not test.flags]
    theirs = measured(shared_data / "rwth-flexure.csv")
    assert len(theirs.tests) == 86 and not theirs.errors
    others = [
        test
        for test in theirs.tests
        if not any(test.name == our.name and test.value == approx(our.value, rel=0.005) for our in ours)
    ]
    assert_is_fitted(scatter.FLEXURE, ours + others, "kara-ashour-2012")


@pytest.mark.parametrize(
    ("group", "has_stirrups", "ratio", "count", "expected"),
    [
        ("a/d ≥ 2.5, no stirrups", False, 2.5, 342, [(1.02, 0.23), (1.10, 0.24), (1.69, 0.25)]),
        ("a/d ≥ 2.5, stirrups", True, 4, 88, [(1.06, 0.24), (1.62, 0.23), (1.48, 0.27)]),
        ("a/d < 2.5, no stirrups", False, 2.49, 96, [(2.35, 0.34), (1.53, 0.35), (5.07, 0.37)]),
        ("a/d < 2.5, stirrups", True, 1, 39, [(0.97, 0.34), (1.47, 0.26), (1.08, 0.61)]),
    ],
)
def test_shear_statistics_and_scatter_by_group(shared_data, group, has_stirrups, ratio, count, expected):
    result = measured(shared_data / "shear-tests.csv")
    for method, (mean, cov) in zip(("mcft-calibrated", "csa-s806-12", "aci-440.11-22"), expected):
        found = statistic(result, method, by="region", group=group)
        assert (found.n, found.mean, found.cov) == approx((count, mean, cov), abs=0.005)
    tests = [test for test in result.tests if test.region == group]
    assert_is_fitted(scatter.shear_scatter(has_stirrups, ratio), tests, "mcft-calibrated")
    assert 0.89 < next(c.inside for c in result.intervals if c.group == group) < 0.96


def test_how_often_the_intervals_hold(cli, tmp_path):
    """The section's strength is a reference value, 116.57 kN."""
    rows = ["b (mm),d (mm),fc (MPa),Af (mm2),Ef (MPa),ffu (MPa),a/d,V test (kN)"]
    rows += [f"457,360,39.7,1000,64755,900,3.4,{116.57 * ratio}" for ratio in (0.6, 0.72, 1.4, 1.5, 1.6)]
    (tmp_path / "tests.csv").write_text("\n".join(rows))
    found = cli("validate", "tests.csv", "--json").json["intervals"][0]
    assert [found[key] for key in ("n", "inside", "below", "above")] == approx([5, 0.4, 0.2, 0.4])
    assert "0.69 to 1.44" in cli("validate", "tests.csv").out


def test_the_flexural_interval_on_the_shipped_tests():
    tests = [test for test in shipped().tests if test.kind == "flexure" and not test.flags]
    ratios = np.array([test.value / test.predictions["kara-ashour-2012"].value for test in tests])
    found = next(c for c in shipped().intervals if c.subset == "consistent")
    assert (found.low, found.high) == approx((0.74, 1.35), abs=0.005)
    assert (found.below, found.above) == approx(((ratios < found.low).mean(), (ratios > found.high).mean()))
    assert found.inside > 0.9
    section = frpbeam.analyse_section(frpbeam.load(specimen("G1-15"))).sagging
    assert (section.interval.low, section.interval.high) == approx(
        (found.low * section.moment, found.high * section.moment)
    )
    interval = analysis_of(specimen("G1-15")).failure.interval
    assert interval.low < 115.2 < interval.high


def test_basas_six_beams_with_default_settings():
    mean, cov, redistribution, deflection = measured_curves.basa()
    assert 0.95 <= mean <= 1.08 and redistribution <= 8.5 and 0.75 <= deflection <= 1.25
    assert cov < 0.075  # the aim is 0.07; see docs/validation.md


def test_measured_curves_beat_aci(shared_data):
    ours, aci = measured_curves.mean_errors(measured_curves.errors(shared_data))
    assert (ours < aci).all()


def test_karims_shear_statistics(shared_data):
    result = frpbeam.validate(shared_data / "karim-shear.csv")
    for method, mean, cov in (
        ("aci-440.1r-15", 1.85, 0.25),
        ("aci-440.11-22", 1.71, 0.22),
        ("csa-s806-12", 1.12, 0.22),
    ):
        found = statistic(result, method)
        assert (found.n, found.mean, found.cov) == approx((302, mean, cov), abs=0.01)


@pytest.mark.slow
def test_a_users_own_tests_with_a_bad_row(cli, tmp_path):
    rows = ["id,b (mm),d (mm),fc (MPa),Af (mm2),Ef (GPa),ffu (MPa),M test (kN.m),mode"]
    rows += [
        "BF10,200,200,29.1,157,130,1800,41.4,crushing",
        "BF5,200,200,29.1,47.5,130,1800,15,C",
        "bad,200,200,x,47.5,130,1800,15,T",
    ]
    (tmp_path / "t.csv").write_text("\n".join(rows))
    found = statistic(frpbeam.validate(tmp_path / "t.csv"), "aci-440.1r-15")
    assert (found.n, found.mean, found.unsafe, found.modes_right) == approx(
        (2, (41.4 / 35.52 + 15 / 15.82) / 2, 0.5, 0.5), rel=1e-3
    )
    run = cli("validate", "t.csv", "--out", "v.xlsx", "--plot", "v.png")
    assert run.status == 2 and 'row 4, column "fc (MPa)"' in run.out
