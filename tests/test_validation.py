from functools import cache

import measured_curves
import numpy as np
import pytest
from helpers import XUE, analysis_of, specimen
from pytest import approx
from scipy import stats

import frpbeam
from frpbeam.methods import scatter, xue

shipped = cache(frpbeam.validate)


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


def test_prediction_interval_is_the_measured_scatter():
    logs = np.log(
        [
            t.value / t.predictions["kara-ashour-2012"].value
            for t in shipped().tests
            if t.kind == "flexure" and not t.flags
        ]
    )
    half = stats.t.ppf(0.95, len(logs) - 1) * logs.std(ddof=1) * (1 + 1 / len(logs)) ** 0.5
    assert np.exp(logs.mean() + np.array([-half, half])) == approx(scatter.INTERVAL, rel=1e-3)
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
