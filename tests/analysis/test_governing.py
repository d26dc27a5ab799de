"""The first failure, flexure or shear: its load, its interval, its probability, and how it is told."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from helpers import (
    EXAMPLES,
    analysis_of,
    bars,
    example,
    has_notice,
    notice_texts,
    point,
    specimen,
    stirrups,
    uniform,
    worked,
)
from pytest import approx

import frpbeam
from frpbeam.analysis.member.governing import Resistance, lesser_of
from frpbeam.methods.scatter import FLEXURE, Scatter, shear_scatter
from frpbeam.report.analysis.first_failure import answer, load_measure

MCFT = "mcft-calibrated"
STEEL = {"gfrp": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}}


def told(document):
    return dict(answer(analysis_of(document)).rows)


def unreinforced_web_strength(shear_span, count=4):
    """Of the worked section, by the method on its own."""
    given = {"width": 300, "depth": 440, "fc": 35, "modulus": 50e3}
    area = frpbeam.load(worked(bars=[bars(count)])).layers[0].area
    return frpbeam.shear_strength(MCFT, **given, area=area, shear_span=shear_span).total


@pytest.mark.parametrize(
    ("name", "load"),
    [("G1-0", 125.4), ("G1-15", 134.8), ("G1-25", 135.1), ("G2-0", 122.8), ("G2-15", 134.0), ("G2-25", 134.2),
     ("BF10-0", 71.7)],
)  # fmt: skip
def test_shear_loads_of_whole_beams(name, load):
    """The references take the self-weight's shear at the support, so they are a little lower."""
    shear = analysis_of(specimen(name)).shear
    assert shear.method == MCFT and shear.load_factor == approx(load, rel=0.0065)


def test_self_weight_does_not_grow_past_flexural_failure():
    """The reference, 51.9 kN, scales the whole shear at flexural failure; 1.35 kN of it is self-weight."""
    result = analysis_of(specimen("BF5-0"))
    flexural = result.failure.load_factor
    strength = 51.9 / flexural * (flexural / 2 + 1.35)
    assert result.shear.load_factor == approx(2 * (strength - 1.2 * (1.125 - 0.2)), rel=0.004)


@pytest.mark.parametrize(
    ("name", "tested"),
    [("G1-0", 115.6), ("G1-15", 115.2), ("G1-25", 119.6),
     ("G2-0", 125.2), ("G2-15", 124.9), ("G2-25", 137.8)],
)  # fmt: skip
def test_basas_beams_failed_by_crushing_with_shear(name, tested):
    result = analysis_of(specimen(name))
    first = result.governing
    assert result.shear.load_factor >= 0.95 * tested
    assert (first.mode, first.load_factor, first.too_close_to_call) == (
        "crushing",
        result.failure.load_factor,
        True,
    )
    assert first.interval.low < tested < first.interval.high


def test_karayannis_bf10_fails_in_shear_and_bf5_by_rupture():
    thick, thin = analysis_of(specimen("BF10-0")), analysis_of(specimen("BF5-0"))
    assert (thick.governing.mode, thick.shear.governs, thick.failure.mode) == ("shear", True, "crushing")
    assert thick.governing.load_factor == approx(2 * (37.166 - 1.2 * (1.125 - 0.2)), rel=1e-3)
    assert thick.governing.at == approx(200)
    assert (thin.governing.mode, thin.shear.governs, thin.governing.too_close_to_call) == (
        "rupture",
        False,
        False,
    )


@pytest.mark.parametrize("shear_load", [0.4, 0.9, 1.0, 1.3, 3.0])
def test_probability_without_self_weight_has_a_closed_form(shear_load):
    flexure, shear = Scatter(-0.05, 0.15, 10**9), Scatter(0.03, 0.25, 10**9)
    _, found = lesser_of(Resistance(flexure, 0, 1), [Resistance(shear, 0, 1 / shear_load)])
    assert found == approx(
        NormalDist().cdf((-0.08 - math.log(shear_load)) / math.hypot(0.15, 0.25)), abs=1e-4
    )


def test_a_heavy_beam_against_monte_carlo():
    """Self-weight is 3.6 kN/m on 9 m. It stays, so the load scatters more than the strengths do."""
    result = analysis_of(worked(stirrups=None, bars=[bars(2)], beam={"spans": ["9 m"], "self_weight": True},
                                loads=[point(1, 2000)]))  # fmt: skip
    weight, draw = result._beam.self_weight, np.random.default_rng(0).standard_t

    def strengths(scatter):
        spread = scatter.log_deviation * math.sqrt(1 + 1 / scatter.count)
        return np.exp(scatter.log_mean + spread * draw(scatter.count - 1, 400_000))

    assert result.failure.at == approx(2000) and result.shear.at == approx(440)
    own_moment, own_shear, share = weight * 2000 * 7000 / 2, weight * (4500 - 440), 7 / 9
    flexure = (strengths(FLEXURE) * result.failure.moment - own_moment) / (share * 2000e3)
    estimate = unreinforced_web_strength(
        result.failure.moment / (share * 1e3 * result.failure.load_factor + weight * 4500), count=2
    )
    shear = (strengths(shear_scatter(False, 4)) * estimate - own_shear) / (share * 1e3)
    first = result.governing
    assert first.shear_probability == approx(np.mean(shear < flexure), abs=0.004)
    expected = np.quantile(np.minimum(shear, flexure), [0.05, 0.95])
    assert [first.interval.low, first.interval.high] == approx(expected, rel=0.005)


def test_the_interval_is_the_flexural_one_when_shear_is_remote():
    result = analysis_of(worked(bars=[bars(2, "#4")], stirrups=[stirrups(60)], beam={"self_weight": True}))
    first, flexural = result.governing, result.failure.interval
    assert first.shear_probability < 1e-4
    assert (first.interval.low, first.interval.high) == approx((flexural.low, flexural.high), rel=1e-3)


def test_a_stretch_without_stirrups_governs():
    result = analysis_of(worked(stirrups=[stirrups(to="4 m")], loads=[point(1, 3000)]))
    assert result.governing.mode == "shear" and 4000 < result.governing.at < 6000
    assert result.governing.load_factor == approx(2 * unreinforced_web_strength(3000) / 1e3)
    assert not has_notice(result, "method-untested")


def test_a_slender_web_counts_though_a_short_one_has_the_lower_estimate():
    """Short spans without stirrups carry over twice their estimate, so they alone would hide the risk."""
    short, slender = Resistance(shear_scatter(False, 1), 0, 1.2), Resistance(shear_scatter(False, 4), 0, 1.1)
    flexure = Resistance(FLEXURE, 0, 1)
    alone, both = lesser_of(flexure, [short])[1], lesser_of(flexure, [short, slender])[1]
    assert alone < 0.1 and both == approx(lesser_of(flexure, [slender])[1], abs=1e-3)


def test_failure_in_shear_under_self_weight():
    section = {"shape": "tee", "width": "100 mm", "flange_width": "4000 mm", "flange_thickness": "200 mm"}
    document = worked(
        stirrups=None, section=section, bars=[bars(2)], beam={"self_weight": True}, test={"load_factor": 1}
    )
    result = analysis_of(document)
    first = result.governing
    assert (first.mode, first.load_factor, first.interval.low) == ("shear", 0, 0)
    assert first.shear_probability > 0.99
    assert has_notice(result, "shear-fails-under-self-weight")
    assert told(document)["Test"] == "24.44 kN/m (load factor 1)"


def test_steel_bars_have_no_measured_scatter():
    document = worked(materials=STEEL)
    first = analysis_of(document).governing
    assert (first.interval, first.shear_probability, first.too_close_to_call) == (None, None, None)
    assert told(document)["Chance of shear first"].startswith("not known")


def test_shear_may_come_first_under_another_alternative():
    loads = [point(1, 3000) | {"alternative": "middle"}, point(1, 1200) | {"alternative": "end"}]
    document = worked(stirrups=None, loads=loads)
    result = analysis_of(document)
    assert "middle" in result.arrangement and "end" in result.governing.arrangement
    assert result.governing.load_factor == approx(unreinforced_web_strength(1200) / 800)
    assert "middle" in told(document)["Otherwise by"] and "Deflection at failure" not in told(document)


def test_a_vehicle_is_moved_for_shear():
    result = analysis_of(worked(stirrups=None, loads=None, vehicles=[{"axles": ["1 kN"]}]))
    assert result.governing.mode == "shear" and result.governing.arrangement != result.arrangement
    assert min(result.governing.at, 6000 - result.governing.at) < 440


def test_warnings_are_of_the_section_that_governs():
    def untested(document):
        return " ".join(notice_texts(analysis_of(document), "method-untested"))

    assert untested(worked(loads=[point(1, 3000)])) == ""
    assert "no distributed or moving loads" in untested(worked())
    assert "a/d is under 2.5" in untested(worked(loads=[point(1, 800)]))
    assert "d from 170 to 500" in untested(worked(section={"height": "700 mm"}, bars=[bars(depth=640)]))


@pytest.mark.parametrize(
    ("loading", "low", "high"),
    [
        ({"loads": [point(1, 750)]}, 1.12, 4.29),
        ({"loads": [uniform(1)]}, 0.69, 1.44),
        ({"loads": None, "vehicles": [{"axles": ["1 kN"]}]}, 0.69, 1.44),
    ],
)
def test_arching_is_credited_only_under_point_loads_that_stay(loading, low, high):
    """The intervals are the measured ones of short and of slender tests."""
    result = analysis_of(worked(stirrups=None, beam={"spans": ["1500 mm"]}, **loading))
    assert result._shear_loads.failures[0].scatter.interval == approx((low, high), abs=0.006)
    assert has_notice(result, "shear-arching-untested") == (low < 1)
    assert (result.governing.interval.low < result.governing.load_factor) == (low < 1)


def test_uplift_is_judged_at_the_first_failure():
    """The far support lifts at P/32 = 2.44 m × 6 kN/m: under 470 kN, if elastic."""

    def lifts(links):
        document = worked(
            concrete={"unit_weight": "40 kN/m3"},
            beam={"spans": ["3 m", "6 m"], "self_weight": True},
            bars=[bars(6), bars(6, depth=60)],
            stirrups=links,
            loads=[point(1, 1500)],
        )
        result = analysis_of(document)
        assert result.supports[-1].reaction < 0
        return has_notice(result, "support-uplift")

    assert not lifts(None) and lifts([stirrups(40)])


def test_large_deflection_is_judged_at_the_first_failure():
    def warns(links):
        changes = {"bars": [bars(8)], "beam": {"spans": ["36 m"]}, "concrete": {"fc": "80 MPa"}}
        result = analysis_of(worked(stirrups=links, loads=[uniform(1), point(50, 1200)], **changes))
        assert result.failure.deflection > 3600 and result.shear.governs == (links is None)
        return has_notice(result, "large-deflection")

    assert not warns(None) and warns([stirrups()])


def test_a_given_aggregate_is_used():
    plain = worked(stirrups=None)
    fine, usual = (analysis_of(plain | {"check": {"aggregate_size": f"{size} mm"}}) for size in (10, 20))
    assert fine.shear.load_factor < usual.shear.load_factor == analysis_of(plain).shear.load_factor


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([uniform(12), uniform(9, "live")], "42 kN/m"),
        ([uniform(-5)], "10 kN/m upward"),
        ([point(10, 2000), point(5, 2000, "live")], "30 kN"),
        ([point(10, 2000), point(10, 4000)], "20 kN at each of 2 points"),
        ([point(10, 2000), uniform(5)], "80 kN in all"),
        ([uniform(0, uniform_end="10 kN/m")], "60 kN in all"),
        ([point(10, 2000), point(-4, 4000)], "20 kN of downward load"),
        ([{"moment": "7 kN·m", "at": "1 m"}], "14 kN·m"),
        ([{"moment": "7 kN·m", "at": "1 m"}, point(1, 3000)], "2 kN with the moments"),
    ],
)
def test_loads_are_told_in_their_own_units(loads, words):
    measure = load_measure(frpbeam.load(worked(loads=loads)))
    assert measure.text(2, in_full=True) == f"{words} (load factor 2)"


def test_the_test_is_printed_against_the_first_failure():
    document = example("karayannis-bf10-0")
    result = analysis_of(document)
    assert told(document)["Test"] == "41.4 kN (load factor 82.8), 1.15 of the prediction"  # 82.8/72.1
    assert result.test.over_predicted == approx(82.8 / result.failure.load_factor)


def test_the_answer_comes_first_and_the_tables_on_request(cli):
    file = EXAMPLES / "basa-g1-15.toml"
    brief, full = cli("analyse", file).out, cli("analyse", file, "--full").out
    assert brief.splitlines()[2].startswith("Fails by") and len(brief.splitlines()) <= 20
    assert "too close to call" in brief and full.splitlines()[:12] == brief.splitlines()[:12]
    for table in ("Left out", "csa-s806-12", "Redistribution"):
        assert table in full and table not in brief
    assert "29.21 kip at each of 2 points" in cli("analyse", file, "--units", "US").out  # 129.94 kN
