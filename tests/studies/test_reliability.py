"""Reliability: sampled indices against closed forms, and importance against plain sampling."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import references
from helpers import changed, example, uniform
from pytest import approx
from scipy import integrate, stats

import frpbeam
from frpbeam.studies.reliability import sampling
from frpbeam.studies.reliability.analyse import _random_beam
from frpbeam.studies.reliability.random_variables import DEFAULTS

CERTAIN = {name: {"bias": 1, "cov": 0} for name in DEFAULTS} | {"shear_model_error": {"bias": 5, "cov": 0}}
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


def deviation_of(cov):
    return math.sqrt(math.log(1 + cov**2))


def web(*loads, spans=("2448 mm",), **variables):
    """Under a central load, that of the reference value without stirrups: 116,568 N at a = 1224 mm."""
    return {
        "concrete": {"fc": "39.7 MPa"},
        "materials": {"bar": {"type": "glass", "modulus": "64755 MPa", "strength": "900 MPa"}},
        "section": {"width": "457 mm", "height": "400 mm"},
        "bars": [{"material": "bar", "area": "1000 mm2", "depth": "360 mm"}],
        "beam": {"spans": list(spans), "self_weight": False},
        "loads": list(loads),
        "reliability": CERTAIN | variables,
    }


def central(force, case="dead"):
    return {"point": f"{force} N", "at": "1224 mm", "case": case}


def analysed(document, samples=10_000, **options):
    return frpbeam.analyse_reliability(frpbeam.load(document), samples=samples, **options)


@pytest.mark.parametrize(
    ("in_flexure", "in_shear", "sampling"), [(1.5, 1.3, "plain"), (4.2, 4, "importance"), (6, 1.3, "plain")]
)
def test_two_independent_modes_in_series(in_flexure, in_shear, sampling):
    """Their failure regions lie at right angles, so one centre would miss one of them."""
    moment = frpbeam.analyse_section(frpbeam.load(web())).sagging.moment

    def error(index, usage):
        deviation = deviation_of(0.2)
        return {"bias": usage * math.exp(index * deviation + deviation**2 / 2), "cov": 0.2}

    errors = {
        "model_error": error(in_flexure, 5e4 * 1224 / moment),
        "shear_model_error": error(in_shear, 5e4 / 116_568),
    }
    result = analysed(web(central(1e5), **errors))
    flexure, shear = stats.norm.sf([in_flexure, in_shear])
    assert_holds(result.reliability_index, stats.norm.isf(flexure + shear - flexure * shear), 0.04)
    assert_holds(result.modes["flexure"].reliability_index, in_flexure, 0.05)
    assert_holds(result.modes["shear"].reliability_index, in_shear, 0.05)
    assert result.modes["shear"].share == approx(shear / (flexure + shear), abs=0.04)
    assert sum(section.share for section in result.sections) == approx(1) and result.sampling == sampling
    webs = [(s.strength, s.dead) for s in result.sections if s.mode == "shear"]
    assert webs == [approx((116_568, 5e4), rel=1e-4)] * 2  # both ends fail together, and count once


def test_modes_that_share_their_load():
    moment = frpbeam.analyse_section(frpbeam.load(web())).sagging.moment
    bias = 116_568 * 1224 / moment  # so that both have the same mean strength
    errors = {"model_error": {"bias": bias, "cov": 0.1}, "shear_model_error": {"bias": 1, "cov": 0.1}}
    result = analysed(web(central(1.3e5), dead={"bias": 1, "cov": 0.15}, **errors))
    strength = stats.lognorm(deviation_of(0.1), scale=116_568 / math.sqrt(1.01))
    load = stats.norm(65e3, 0.15 * 65e3)
    exact = integrate.quad(lambda V: load.pdf(V) * (1 - strength.sf(V) ** 2), 4e4, 16e4)[0]
    assert_holds(result.failure_probability, exact, 0.1 * exact)


def test_a_second_span_that_is_weaker_under_another_load():
    """One span fails under dead load and the other under live, each at an index near 4."""
    loads = [uniform(100) | {"to": "4 m"}, uniform(100, "live") | {"from": "4 m"}]
    document = web(*loads, spans=("4 m", "4 m"), dead={"bias": 1, "cov": 0.25}, live={"bias": 1, "cov": 0.18})
    document["bars"].append({"material": "bar", "area": "4000 mm2", "depth": "40 mm"})
    result = analysed(document, 4000)
    left, right = sorted((s for s in result.sections if s.share > 0.01), key=lambda s: s.at)
    assert (left.bending, right.bending) == ("sagging", "sagging") and left.at < 4000 < right.at
    both = left.failure_probability.value + right.failure_probability.value
    assert result.failure_probability.value == approx(both, rel=0.01)
    by_hand = (left.strength / (49 / 512 * 100 * 4000**2) - 1) / 0.25
    assert left.reliability_index.value == approx(by_hand, abs=0.07)


def test_importance_sampling_agrees_with_plain_sampling_on_every_variable():
    document = web(central(5e4), central(8.5e4, "live")) | {"reliability": {"model_error": {"bias": 0.45}}}
    aimed, plain = analysed(document, 4000), analysed(document, 30_000, seed=1)
    assert (aimed.sampling, plain.sampling) == ("importance", "plain")
    assert 0.2 < plain.modes["shear"].share < 0.8
    assert_holds(plain.reliability_index, aimed.reliability_index.value, 0.05)


def test_arching_is_credited_only_under_point_loads():
    def error(load):
        result = analysed(web(load, spans=("1400 mm",)) | {"reliability": {}}, 200)
        return result.variables["shear_model_error"].bias

    assert error({"point": "200 kN", "at": "700 mm"}) == approx(2.35, abs=0.03)
    assert error(uniform(200)) == approx(1.02, abs=0.005)


def test_sections_that_are_not_solved_could_not_have_failed(monkeypatch):
    beam = _random_beam(frpbeam.load(example("continuous-tee")))[0]
    normals = 2.5 * np.random.default_rng(0).standard_normal((400, len(beam.variables)))
    screened = sampling._solve(beam, normals).utilisation
    monkeypatch.setattr(sampling, "_MARGIN", 1e-9)
    solved = sampling._solve(beam, normals).utilisation
    assert (solved[:, 2:9] > 1).any() and (screened > solved).any()
    assert np.array_equal(np.maximum(screened, 1), np.maximum(solved, 1))


def test_an_executor_gives_the_same_system():
    document = web(central(1e5)) | {"reliability": {}}
    with ThreadPoolExecutor(2) as executor:
        assert analysed(document, 2500, executor=executor).sections == analysed(document, 2500).sections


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


@pytest.mark.slow
def test_seeds_and_outputs(cli, tmp_path):
    runs = [
        cli("reliability", example("continuous-tee"), "--samples", 500, "--seed", seed, "--json").json
        for seed in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]
    run = cli("reliability", example("slab-strip"), "--samples", 500, "--plot", "p.png", "--out", "t.csv")
    assert "Reliability index" in run.out and "reliability index" in (tmp_path / "t.csv").read_text("utf-8")
    assert cli("reliability", example("slab-strip"), "--samples", 10**9).status == 2
