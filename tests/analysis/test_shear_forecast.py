"""What the shear forecast may take credit for: stirrups, their bends, arching and settlement."""

import numpy as np
import pytest
from helpers import analysis_of, bars, changed, has_notice, point, stirrups, uniform, worked
from plain_shear import FC, B, D, shear_by_hand
from pytest import approx

import frpbeam
from frpbeam.report.analysis.first_failure import answer

ID = "mcft-calibrated"
LEGS = 2 * 129
SLENDER_BIAS, SHORT_BIAS = 1.02, 2.37


def centrally_loaded(links, **changes):
    """Each half has a shear of 50 kN, and a shear span of 3 m."""
    return worked(loads=[point(100, 3000, "live")], stirrups=links and [links], **changes)


def reliability_of(document):
    return frpbeam.analyse_reliability(frpbeam.load(document), samples=2000)


def webs_of(document):
    return [each for each in reliability_of(document).sections if each.mode == "shear"]


@pytest.mark.slow
@pytest.mark.parametrize(("spacing", "counted"), [(265, 0.985), (298.1, 0.5), (333, 0), (900, 0), (1200, 0)])
def test_wide_stirrups_count_only_as_a_crack_must_cross_them(spacing, counted):
    """From one at 0.6 d to none at 0.9 d cot 50°."""
    expected = shear_by_hand(3000, lambda _: counted * LEGS * 350)
    document = centrally_loaded(stirrups(spacing))
    analysis = analysis_of(document)
    assert analysis.shear.load_factor * 50e3 == approx(expected, rel=2e-3)
    assert webs_of(document)[0].strength == approx(expected, rel=2e-3)
    for result in (analysis, reliability_of(document)):
        assert has_notice(result, "method-untested", "0.6 d")


def test_stirrups_that_no_crack_need_cross_leave_the_index_as_with_none():
    wide, none = (reliability_of(centrally_loaded(each)) for each in (stirrups(1200), None))
    assert wide.reliability_index.value == approx(none.reliability_index.value, abs=0.01)


@pytest.mark.parametrize(("fibre", "modulus", "stress"), [("glass", 50_000, 350), ("steel", 200_000, 700)])
def test_an_array_may_mix_close_and_wide_stirrups(fibre, modulus, stress):
    web = {"width": B, "depth": D, "fc": FC, "area": 2040, "modulus": 50_000, "shear_span": 3000}
    links = {"stirrup_area": 100, "stirrup_modulus": modulus, "stirrup_strength": 700, "stirrup_fibre": fibre}
    with pytest.warns(match="steel stirrups|over 0.6 d apart"):
        found = frpbeam.shear_strength(ID, **web, **links, stirrup_spacing=np.array([200, 450]))
    close = shear_by_hand(3000, lambda length: 100 * stress * length / 200, 300)
    assert found.total == approx([close, shear_by_hand(3000)], rel=1e-6)


@pytest.mark.parametrize(("bend", "stress"), [(None, 350), (150, 150), (400, 350)])
def test_a_given_bend_strength_limits_the_stirrups(bend, stress):
    document = centrally_loaded(stirrups(150) | ({"bend_strength": f"{bend} MPa"} if bend else {}))
    expected = shear_by_hand(3000, lambda length: LEGS * stress * length / 150, 300)
    assert analysis_of(document).shear.load_factor * 50e3 == approx(expected, rel=1e-4)
    assert webs_of(document)[0].strength == approx(expected, rel=1e-4)
    assert frpbeam.analyse_section(frpbeam.load(document)).shear[ID].total == approx(expected, rel=1e-4)


@pytest.mark.parametrize(("weight", "warns"), [(16, True), (24, False)])
def test_lightweight_concrete_is_warned_of(weight, warns):
    document = centrally_loaded(None, concrete={"unit_weight": f"{weight} kN/m3"})
    for result in (analysis_of(document), reliability_of(document)):
        assert has_notice(result, "method-untested", "lightweight") == warns


@pytest.mark.slow
@pytest.mark.parametrize(
    ("supports", "span", "loads", "share"),
    [
        (["pin", "pin"], 6000, [point(100, 2 * D)], 1),
        (["pin", "pin"], 6000, [point(100, 6000 - 2 * D)], 1),
        (["pin", "pin"], 6000, [point(100, 2.25 * D)], 0.5),
        (["pin", "pin"], 6000, [point(100, 2.51 * D)], 0),
        (["pin", "pin"], 6000, [point(-100, 2 * D)], 0),
        (["fixed", "free"], 2 * D, [point(100, 2 * D)], 1),
        (["fixed", "fixed"], 9 * D, [point(100, 4.5 * D)], 0),  # M/V is 2.25 d
        (["fixed", "fixed"], 9 * D, [point(100, 4.5 * D), point(0.1, D)], 0),
    ],
)
def test_arching_needs_a_load_close_to_the_support_that_it_bears_on(supports, span, loads, share):
    beam = {"spans": [f"{span} mm"], "supports": supports}
    document = worked(bars=[bars(), bars(depth=60)], stirrups=None, beam=beam, loads=loads)
    expected = SLENDER_BIAS ** (1 - share) * SHORT_BIAS**share
    assert analysis_of(document)._shear_loads.failures[0].scatter.mean == approx(expected, rel=0.01)
    assert max(web.model_error.bias for web in webs_of(document)) == approx(expected, rel=0.01)


def test_the_answer_says_why_the_estimate_is_below_its_interval():
    short, slender = (analysis_of(worked(stirrups=None, loads=[point(100, at)])) for at in (700, 3000))
    assert short.governing.load_factor < short.governing.interval.low
    assert "not in the failure load" in dict(answer(short).rows)["Arching"]
    assert "Arching" not in dict(answer(slender).rows)


@pytest.mark.slow
def test_neither_settlement_nor_a_longer_span_raises_the_index():
    """M/V is L/5, which is 2.5 d at a span of 5.5 m."""

    def index(span, settlement=0):
        supports = ["pin", {"settlement": f"{settlement} mm"}, "pin"]
        document = worked(
            bars=[bars(), bars(depth=60)],
            stirrups=[stirrups(150, "#3")],
            beam={"spans": [f"{span} mm"] * 2, "supports": supports},
            loads=[uniform(16), uniform(9, "live")],
        )
        return reliability_of(document).modes["shear"].reliability_index.value

    level = index(5450)
    assert index(5450, 10) < level + 0.05
    assert index(5550) == approx(level - 0.08, abs=0.1)


def test_analyse_says_that_it_counts_on_settlement():
    supports = ["pin", {"settlement": "10 mm"}, "pin"]
    document = worked(bars=[bars(), bars(depth=60)], beam={"spans": ["6 m"] * 2})
    for beam, says in (({}, False), ({"supports": supports}, True)):
        assert has_notice(analysis_of(changed(document, beam=beam)), "settlement-assumed") == says


def test_a_slender_test_is_inside_the_range_of_the_model(tmp_path):
    table = tmp_path / "tests.csv"
    header = "width (mm),depth (mm),a/d,fc (MPa),ratio (%),modulus (GPa),test_shear (kN)"
    table.write_text(
        f"{header}\n300,440,3,35,1.5,50,110\n300,440,2,35,1.5,50,210\n300,1200,3,35,1.5,50,260\n"
    )
    assert [test.predictions[ID].in_range for test in frpbeam.validate(table).tests] == [True, False, False]
