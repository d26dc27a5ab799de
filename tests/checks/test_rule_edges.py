"""Branches and boundaries that mutants of the rules slipped through, against working done by hand."""

from math import isnan, nan

import by_hand as hand
import numpy as np
import pytest
import references
from by_hand import ACI_22, CSA, pair
from helpers import bars, check_of, point, row, stirrups, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.methods.terms import maximum, minimum

L, IG = 6000, 300 * 500**3 / 12
BOTH = [bars(), bars(depth=60)]
SECTION = dict(width=300, depth=440, height=500, fc=35, area=2040, modulus=50e3, strength=700)  # noqa: C408


def cracked_inertia(code):
    k = hand.depth_ratio(code)
    return 300 * (k * 440) ** 3 / 3 + 50_000 / hand.concrete_modulus(code) * 2040 * (440 * (1 - k)) ** 2


def test_a_second_load_on_a_cantilever_is_not_taken_to_its_tip():
    """By virtual work, with the cracked inertia wherever the moment passes the cracking moment."""
    loads = [point(15, 0, "live"), point(15, 3000, "live")]
    result = check_of(worked(bars=BOTH, beam={"supports": ["free", "fixed"]}, loads=loads), CSA)
    x = np.arange(L) + 0.5
    moment = 15e3 * x + 15e3 * np.maximum(x - 3000, 0)
    inertia = np.where(moment > hand.cracking_stress(CSA) * IG / 250, cracked_inertia(CSA), IG)
    expected = (x * moment / inertia).sum() / hand.concrete_modulus(CSA)
    assert row(result, "deflection-live").demand == approx(expected, rel=3e-3)


def test_an_aci_span_deflects_under_its_elastic_moments():
    """One of two spans is loaded at its middle: 13 PL/64 there, and 3 PL/32 over the support."""
    P = 80e3
    result = check_of(worked(bars=BOTH, beam={"spans": ["6 m"] * 2}, loads=[point(80, 3000, "live")]), ACI_22)
    r, Icr = 0.8 * hand.cracking_stress(ACI_22) * IG / 250 / (13 * P * L / 64), cracked_inertia(ACI_22)
    Ie = Icr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - Icr / IG))
    z = np.linspace(0, 0.5, 501)
    shape = z * (3 - 4 * z**2) / 48 - 3 / 32 * z * (1 - z**2) / 6
    expected = shape.max() * P * L**3 / (hand.concrete_modulus(ACI_22) * Ie)
    assert row(result, "deflection-live").demand == approx(expected, rel=1e-3)


def test_faza_is_uncracked_at_the_cracking_moment_itself():
    found = frpbeam.effective_inertia("faza-gangarao-1992", moment=40e6, cracking_moment=40e6, **SECTION)
    assert found == approx(IG)


@pytest.mark.parametrize(("months", "doubtful"), [(6, True), (12, True), (60, False)])
def test_only_csas_shorter_durations_are_in_doubt(months, doubtful):
    result = check_of(worked(check={"sustained_months": months}), CSA)
    assert (row(result, "deflection-long-term").status == "doubtful") == doubtful


def test_lightly_stressed_side_bars_meet_the_cap_on_spacing():
    """CSA borrows KDS 14 20 68 Eq. 4.4-1, whose cap is 0.94 X."""
    side = {"material": "gfrp", "size": "#4", "spacing": "300 mm"}
    beam = worked(section={"height": "1400 mm"}, bars=[bars(depth=1340)], side_bars=side, loads=[uniform(26)])
    X = 0.7 * 50_000 / (1.2 * hand.bar_stress(CSA, 26 * L**2 / 8, d=1340))
    assert min(1.15 * X - 2.5 * 47.3, 700) > 0.94 * X
    assert pair(check_of(beam, CSA), "side-bars") == approx((300, 0.94 * X), rel=1e-3)


@pytest.mark.parametrize("bend", [419, 419.99, 420, 420.01])
def test_a_given_bend_strength_is_checked_even_if_it_is_the_assumed_one(bend):
    result = check_of(worked(stirrups=[stirrups(bend_strength=f"{bend} MPa")]), ACI_22)
    assert any(check.id == "stirrup-bend" for check in result.checks)


def test_the_block_behind_xues_moment_is_that_of_his_eq_9():
    beam = frpbeam.load(references.section())
    (found,) = frpbeam.run_sweep(beam, {"bars[1].area": ["200 mm2"]}, methods=["xue-2016"]).rows
    assert found["block_ratio"] == approx(200 / 50_000 * 700 / 40 + 0.14 / (1 + 400 * 700 / 45e3))


@pytest.mark.parametrize("extreme", [minimum, maximum])
def test_a_limit_does_not_hide_an_undefined_value(extreme):
    assert isnan(extreme(nan, 1.0)) and isnan(extreme(1.0, nan))


@pytest.mark.parametrize(("fc", "is_outside"), [(29.5, True), (30, False), (80, False), (80.5, True)])
def test_csa_cautions_outside_30_to_80_mpa(fc, is_outside):
    result = check_of(worked(concrete={"fc": f"{fc} MPa"}), CSA)
    assert any("30 to 80 MPa" in text for text in result.warnings) == is_outside


def test_two_hl_93_trucks_hog_a_support():
    """90% of the lane and of two trucks, 15 m or more apart, on the influence line of two 30 m spans."""
    unfactored = {"combinations": [{"dead": 1, "live": 1}]}
    beam = {"spans": ["30 m"] * 2}
    document = worked(bars=BOTH, beam=beam, loads=[], vehicles=[{"standard": "hl-93"}], check=unfactored)
    front = np.arange(0, 51.4, 0.01)
    a = 30 - np.abs(front[:, None] + [0, 4.3, 8.6] - 30)
    truck = a * (30**2 - a**2) / (4 * 30**2) @ [35, 145, 145]
    best_beyond = np.maximum.accumulate(truck[::-1])[::-1]
    both = (truck[:-2360] + best_beyond[2360:]).max()  # 8.6 + 15 m from front to front
    expected = 0.9 * (1.33 * both + 9.3 * 30**2 / 8)
    assert row(check_of(document), "flexure", "hogging").demand == approx(1e6 * expected, rel=1e-4)


def test_a_support_with_no_top_bars_has_a_deflection_only_until_it_cracks():
    """Over the support wL²/8 reaches the cracking moment at 10.2 kN/m."""
    beam = frpbeam.load(worked(beam={"spans": ["6 m"] * 2}, loads=[uniform(10)]))
    uncracked = 10 * L**4 / (185 * hand.concrete_modulus(ACI_22) * IG)
    with pytest.warns(match="branson"):
        sound, cracked = frpbeam.deflection("branson", beam, [1, 1.1])
    assert sound == approx(uncracked, rel=3e-3) and isnan(cracked)


@pytest.mark.parametrize("code", [ACI_22, CSA])
def test_a_beam_that_settlement_has_cracked_deflects_more_under_a_light_load(code):
    """On one of two spans, 0.00915 wL⁴/EI. The load alone would crack nothing."""
    beam = {"spans": ["6 m"] * 2, "supports": ["pin", {"settlement": "30 mm"}, "pin"]}
    result = check_of(worked(bars=BOTH, beam=beam, loads=[uniform(2, "live")]), code)
    times_inertia = 0.00915 * 2 * L**4 / hand.concrete_modulus(code)
    found = row(result, "deflection-live").demand
    assert 1.5 * times_inertia / IG < found < 1.01 * times_inertia / cracked_inertia(code)


@pytest.mark.parametrize(("depth", "k1"), [(85, 1.3), (90, 1.0)])
def test_a_top_bar_has_over_300_mm_cast_below_its_underside(depth, k1):
    """302.3 and 297.3 mm. With no stirrups to push the bars together, 2.5 diameters govern their bond."""
    top = [bars(2, depth=depth)]
    beam = worked(section={"height": "400 mm"}, bars=top, stirrups=None, loads=[uniform(-10)])
    stress = hand.strength(CSA, 1020, d=400 - depth).stress
    expected = 1.15 * k1 * 1.05 * stress * 510 / (2.5 * 25.4 * 5)
    assert row(check_of(beam, CSA), "end-anchorage").demand == approx(expected)


def test_the_stiffer_of_two_kinds_of_bar_has_more_stress_to_develop():
    stiff = {"stiff": {"type": "glass", "modulus": "60 GPa", "strength": "840 MPa"}}
    beam = worked(materials=stiff, bars=[bars(2), bars(2, material="stiff")], loads=[uniform(20)])
    stress = hand.strength(CSA, Ef=55_000).stress * 60 / 55
    expected = 1.15 * 1.05 * stress * 510 / (2 / 3 * 60 * 5)
    assert row(check_of(beam, CSA), "end-anchorage").demand == approx(expected)


@pytest.mark.parametrize(("peak", "is_deep"), [(170, False), (185, True)])
def test_a_triangular_patch_near_a_support_counts_by_its_resultant(peak, is_deep):
    """34 and 37 kN, against 0.04 √fc bw h = 35.5 kN."""
    patch = uniform(0, uniform_end=f"{peak} kN/m", **{"from": "300 mm", "to": "700 mm"})
    assert any(r.id == "deep-region" for r in check_of(worked(loads=[patch])).requirements) == is_deep


def test_a_combination_names_settlement_only_where_it_harms():
    """A middle support that sinks sags the beam."""
    beam = {"spans": ["6 m"] * 2, "supports": ["pin", {"settlement": "5 mm"}, "pin"]}
    result = check_of(worked(bars=BOTH, beam=beam, loads=[uniform(10)]), ACI_22)
    assert "T" in row(result, "flexure", "sagging").combination
    assert "T" not in row(result, "flexure", "hogging").combination


@pytest.mark.parametrize(("width", "is_wide"), [(370, False), (500, True), (900, True)])
def test_only_a_flange_that_the_row_leaves_bare_needs_further_bars(width, is_wide):
    """A flange that stands out from the 300 mm web by less than the side cover has no room for a bar."""
    tee = {"shape": "tee", "flange_width": f"{width} mm", "flange_thickness": "100 mm"}
    beam = worked(section=tee, bars=BOTH, beam={"spans": ["6 m"] * 2}, loads=[uniform(20)])
    assert any("flange" in r.id for r in check_of(beam, ACI_22).requirements) == is_wide


def test_two_axles_deflect_a_span_most_when_they_straddle_its_middle():
    """Their largest moment has them elsewhere. Nothing cracks."""
    result = check_of(worked(loads=[], vehicles=[{"axles": ["10 kN"] * 2, "gaps": ["3 m"]}]), ACI_22)
    expected = 10e3 * 1500 * (3 * L**2 - 4 * 1500**2) / (24 * hand.concrete_modulus(ACI_22) * IG)
    assert row(result, "deflection-live").demand == approx(expected, rel=1e-3)
