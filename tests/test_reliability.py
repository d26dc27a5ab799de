import math

import numpy as np
import pytest
import references
from helpers import changed, example, uniform
from pytest import approx
from scipy import stats

import frpbeam
from frpbeam.studies.random_variables import DEFAULTS

CERTAIN = {name: {"bias": 1, "cov": 0} for name in DEFAULTS}
STRENGTH = 75.080e6


def reliability(moment=None, case="dead", area=603, samples=20_000, **variables):
    document = changed(references.section(area), reliability=changed(CERTAIN, **variables))
    if moment:
        document |= {"beam": {"spans": ["4 m"], "self_weight": False}, "loads": [uniform(moment / 2e6, case)]}
    return frpbeam.analyse_reliability(frpbeam.load(document), samples=samples)


def assert_holds(estimate, exact, tolerance):
    assert estimate.value == approx(exact, abs=tolerance)
    assert abs(estimate.value - exact) < estimate.high - estimate.low  # four standard errors


@pytest.mark.parametrize(
    ("moment", "sampling"), [(60e6, "plain"), (40e6, "importance"), (25e6, "importance")]
)
def test_index_of_a_lognormal_strength(moment, sampling):
    deviation = math.sqrt(math.log(1 + 0.15**2))
    result = reliability(moment, model_error={"cov": 0.15})
    assert_holds(result.reliability_index, math.log(STRENGTH / moment) / deviation - deviation / 2, 0.03)
    assert_holds(
        result.capacity.fifth_percentile, STRENGTH * math.exp(-1.6449 * deviation - deviation**2 / 2), 0.5e6
    )
    assert result.sampling == sampling and result.capacity.cov == approx(0.15, rel=0.02)


def test_index_under_a_normal_and_a_gumbel_load():
    assert_holds(reliability(50e6, dead={"cov": 0.1}).reliability_index, (STRENGTH - 50e6) / 5e6, 0.02)
    scale = 0.25 * 20e6 * 6**0.5 / math.pi
    exact = stats.gumbel_r.sf(STRENGTH, 20e6 - 0.5772 * scale, scale)
    assert_holds(reliability(20e6, "live", live={"cov": 0.25}).failure_probability, exact, 0.06 * exact)


def test_rupture_probability_of_a_known_bar_stress():
    stress = 45e3 * 6.2587e-5 * (250 - 55.92)  # in the reference section as it crushes
    deviation = math.sqrt(math.log(1 + 0.2**2))
    result = reliability(strength={"cov": 0.2})
    assert_holds(
        result.rupture_probability, stats.norm.cdf(math.log(stress / 700) / deviation + deviation / 2), 0.01
    )
    assert result.reliability_index is None
    assert (
        np.all(np.diff(result.rupture_curve.probability) <= 0) and result.rupture_curve.probability[0] > 0.9
    )


def test_seeds_and_outputs(cli, tmp_path):
    runs = [
        cli("reliability", example("continuous-tee"), "--samples", 500, "--seed", seed, "--json").json
        for seed in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]
    run = cli("reliability", example("slab-strip"), "--samples", 500, "--plot", "p.png", "--out", "t.csv")
    assert "Reliability index" in run.out and "reliability index" in (tmp_path / "t.csv").read_text("utf-8")
    assert cli("reliability", example("slab-strip"), "--samples", 10**9).status == 2
