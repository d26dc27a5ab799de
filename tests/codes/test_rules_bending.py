"""Demand and capacity of each bending rule, against working done outside the package."""

from math import sqrt

import by_hand as hand
import pytest
from by_hand import ACI, ACI_15, ACI_22, ALL, BAR, CSA, GUIDES, pair
from helpers import bars, check_of, row, uniform, worked
from pytest import approx

LOADS = [uniform(10), uniform(8, "live")]


def beam(**changes):
    return worked(**{"loads": LOADS, **changes})


def tee(bf, hf):
    return {"shape": "tee", "flange_width": f"{bf} mm", "flange_thickness": f"{hf} mm"}


def moment(code):
    return hand.factored(code, 10, 8) * 6000**2 / 8


@pytest.mark.parametrize("code", ALL)
@pytest.mark.parametrize("fc", [25, 35, 70])  # beta1 of ACI at its cap, on its slope and at its floor
def test_flexure_by_crushing(code, fc):
    by_hand = hand.strength(code, Af=5 * 819, fc=fc)
    assert by_hand.design == approx(by_hand.nominal * (1 if code == CSA else 0.65))
    result = check_of(beam(concrete={"fc": f"{fc} MPa"}, bars=[bars(5, "#10")]), code)
    assert pair(result, "flexure") == approx((moment(code), by_hand.design))


@pytest.mark.parametrize(("code", "Af"), [(ACI_22, 1300), (ACI_15, 1800), (hand.ACI_06, 1800)])
def test_flexure_in_the_transition(code, Af):
    by_hand = hand.strength(code, Af)
    assert 0.57 < by_hand.design / by_hand.nominal < 0.63
    layer = {"material": "gfrp", "count": 4, "area": f"{Af / 4} mm²", "depth": "440 mm"}
    assert pair(check_of(beam(bars=[layer]), code), "flexure") == approx((moment(code), by_hand.design))


@pytest.mark.parametrize("code", ALL)
def test_flexure_by_rupture(code):
    ffu = hand.design_strength(code)
    factor, beta1, ecu = (0.75, 0.8825, 0.0035) if code == CSA else (0.55, 0.8, 0.003)
    cb = 440 * ecu / (ecu + ffu / 50_000)
    result = check_of(beam(bars=[bars(2, "#6")]), code)
    assert pair(result, "flexure") == approx((moment(code), factor * 568 * ffu * (440 - beta1 * cb / 2)))


@pytest.mark.parametrize("code", ALL)
def test_a_tee_with_its_block_in_the_flange_is_a_wide_rectangle(code):
    by_hand = hand.strength(code, Af=5 * 819, b=500)
    assert by_hand.c < 150
    result = check_of(beam(section=tee(500, 150), bars=[bars(5, "#10")]), code)
    assert pair(result, "flexure") == approx((moment(code), by_hand.design))


@pytest.mark.parametrize("code", ALL)
def test_a_tee_with_its_block_in_the_web(code):
    stress, beta1, ecu, phi_f = hand.block(code)
    wings, pull = stress * (500 - 300) * 60, phi_f * 5 * 819 * 50_000 * ecu
    c = hand.positive_root(stress * 300 * beta1, wings + pull, pull * 440)  # wings + web = pull (d - c)/c
    a = beta1 * c
    assert a > 60
    nominal = wings * (440 - 60 / 2) + stress * 300 * a * (440 - a / 2)
    result = check_of(beam(section=tee(500, 60), bars=[bars(5, "#10")]), code)
    assert pair(result, "flexure") == approx((moment(code), nominal * (1 if code == CSA else 0.65)))


@pytest.mark.parametrize("code", ALL)
def test_a_hogging_tee_has_only_its_web_and_its_top_bars(code):
    cantilever = {"spans": ["3 m"], "supports": ["fixed", "free"]}
    result = check_of(beam(section=tee(900, 100), bars=[bars(2), bars(depth=70)], beam=cantilever), code)
    Mr = hand.strength(code, d=430).design
    assert row(result, "flexure").bending == "hogging"
    assert pair(result, "flexure") == approx((hand.factored(code, 10, 8) * 3000**2 / 2, Mr))
    if code == CSA:
        y, Ig = hand.gross_tee(300, 500, 900, 100)
        assert pair(result, "minimum-reinforcement") == approx((1.5 * 0.6 * sqrt(35) * Ig / y, Mr))


@pytest.mark.parametrize("code", ALL)
def test_two_layers_each_take_their_own_strain_at_crushing(code):
    stress, beta1, ecu, phi_f = hand.block(code)
    pulls = {440: phi_f * 2040 * 50_000 * ecu, 380: phi_f * 1020 * 50_000 * ecu}
    c = hand.positive_root(stress * 300 * beta1, sum(pulls.values()), sum(p * d for d, p in pulls.items()))
    nominal = sum(p * (d - c) / c * (d - beta1 * c / 2) for d, p in pulls.items())
    result = check_of(beam(bars=[bars(4), bars(2, depth=380)]), code)
    assert pair(result, "flexure") == approx((moment(code), nominal * (1 if code == CSA else 0.65)))


@pytest.mark.parametrize("code", ALL)
def test_only_the_outer_of_two_layers_reaches_rupture(code):
    _, beta1, ecu, _ = hand.block(code)
    ffu = hand.design_strength(code)
    cb = 440 * ecu / (ecu + ffu / 50_000)
    nominal = sum(258 * ffu * (d - cb) / (440 - cb) * (d - beta1 * cb / 2) for d in (440, 380))
    result = check_of(beam(bars=[bars(2, "#4"), bars(2, "#4", 380)]), code)
    assert pair(result, "flexure") == approx((moment(code), nominal * (0.75 if code == CSA else 0.55)))


def test_csa_wants_the_concrete_to_crush_first():
    least_c = 440 * 7 / (7 + 2000 * 700 / 50_000)
    assert pair(check_of(beam(), CSA), "failure-mode") == approx((least_c, hand.strength(CSA).c))


def test_csa_allows_rupture_with_strength_to_spare():
    result = check_of(beam(bars=[bars(2, "#6")], loads=[uniform(8)]), CSA)
    assert pair(result, "failure-mode") == approx(
        (1.6 * 1.4 * 8 * 6000**2 / 8, hand.strength(CSA, 568).design)
    )


@pytest.mark.parametrize("code", ACI)
@pytest.mark.parametrize(("fc", "stress"), [(25, 2.3), (49, 0.41 * 7)])
def test_aci_minimum_area(code, fc, stress):
    result = check_of(beam(concrete={"fc": f"{fc} MPa"}, bars=[bars(2, "#6")]), code)
    assert pair(result, "minimum-reinforcement") == approx(
        (stress * 300 * 440 / hand.design_strength(code), 568)
    )


@pytest.mark.parametrize("code", ACI)
def test_only_440_11_waives_the_minimum_at_a_third_over_the_need(code):
    cb = 440 * 0.003 / (0.003 + 595 / 50_000)
    needed = 1.4 * 4 * 6000**2 / 8 / (0.55 * 595 * (440 - 0.8 * cb / 2))
    least = 4 / 3 * needed if code == ACI_22 else 0.41 * sqrt(35) * 300 * 440 / 490
    result = check_of(beam(bars=[bars(3, "#4")], loads=[uniform(4)]), code)
    assert pair(result, "minimum-reinforcement") == approx((least, 387))


@pytest.mark.parametrize("code", GUIDES)
def test_the_guides_have_no_minimum_where_the_concrete_crushes(code):
    assert pair(check_of(beam(), code), "minimum-reinforcement") == approx((0, 2040))


def test_csa_minimum_is_half_as_much_again_as_the_cracking_moment():
    Mcr = 0.6 * sqrt(35) * 300 * 500**2 / 6
    assert pair(check_of(beam(), CSA), "minimum-reinforcement") == approx(
        (1.5 * Mcr, hand.strength(CSA).design)
    )


@pytest.mark.parametrize(
    ("code", "fibre", "Ef", "guaranteed", "h", "ratio", "widest"),
    [
        (ACI_22, "glass", 50_000, 700, 90, 2.1 / 595, 270),
        (ACI_22, "glass", 50_000, 1000, 200, 140 / 50_000, 300),
        *[(code, "glass", 50_000, 700, 90, 0.0036, 270) for code in GUIDES],
        *[(code, "glass", 60_000, 1200, 200, 0.0018 * 414 / 840 * 200 / 60, 300) for code in GUIDES],
        *[(code, "carbon", 130_000, 1800, 200, 0.0014, 300) for code in GUIDES],
        (CSA, "glass", 50_000, 700, 90, 400 / 50_000, 270),
        (CSA, "carbon", 180_000, 1800, 200, 0.0025, 300),
    ],
)
def test_slab_minimum_and_spacing(code, fibre, Ef, guaranteed, h, ratio, widest):
    slab = worked(
        materials={"gfrp": {"type": fibre, "modulus": f"{Ef} MPa", "strength": f"{guaranteed} MPa"}},
        section={"width": "1000 mm", "height": f"{h} mm"},
        bars=[{"material": "gfrp", "size": "#4", "spacing": "160 mm", "depth": f"{h - 30} mm"}],
        stirrups=None,
        beam={"spans": ["2 m"]},
    )
    result = check_of(slab, code)
    assert pair(result, "slab-minimum") == approx((ratio * 1000 * h, BAR["#4"][1] * 1000 / 160))
    assert pair(result, "slab-spacing") == approx((160, widest))
