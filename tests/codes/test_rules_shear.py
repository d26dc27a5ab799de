"""Demand and capacity of each shear rule, against working done outside the package."""

from math import radians, sqrt, tan

import by_hand as hand
import pytest
from by_hand import ACI, ACI_22, CSA, GUIDES, pair
from helpers import CARBON, bars, check_of, point, stirrups, uniform, worked
from pytest import approx

DEEP = {"section": {"height": "1400 mm"}, "bars": [bars(depth=1340)], "beam": {"spans": ["12 m"]}}


def aci_demand(w, d=440, span=6000):
    """At d from the support, under a dead load."""
    return 1.4 * w * (span / 2 - d)


def aci_concrete(code, Af=2040, b=300, d=440, fc=35):
    """Without the size effect."""
    k = hand.depth_ratio(code, Af, b, d, fc)
    if code == ACI_22:
        return max(0.42 * k, 0.066) * min(sqrt(fc), 8.3) * b * d
    return 0.4 * sqrt(fc) * b * k * d


@pytest.mark.parametrize("code", ACI)
def test_aci_with_stirrups(code):
    Vu, Vc = aci_demand(30), aci_concrete(code)
    if code == ACI_22:
        stress, least, most = 0.005 * 50_000, 0.062 * sqrt(35), 0.2 * 35 * 300 * 440
    else:
        stress, least, most = 0.004 * 50_000, 0.35, Vc + 0.66 * sqrt(35) * 300 * 440
    result = check_of(worked(loads=[uniform(30)]), code)
    assert pair(result, "shear") == approx((Vu, 0.75 * (Vc + 258 * stress * 440 / 150)))
    assert pair(result, "shear-limit") == approx((Vu, 0.75 * most))
    assert pair(result, "stirrup-minimum") == approx((least * 300 * 150 / stress, 258))
    assert pair(result, "stirrup-spacing") == approx((150, 440 / 2))


@pytest.mark.parametrize("code", ACI)
@pytest.mark.parametrize(("count", "fc"), [(4, 35), (1, 35), (4, 80)])  # 440.11: plain, floor, cap on √fc
def test_aci_without_stirrups(code, count, fc):
    Vu, Vc = aci_demand(10), aci_concrete(code, 510 * count, fc=fc)
    size, threshold = 1, Vc / 2
    if code == ACI_22:
        size = sqrt(2 / (1 + 0.004 * 440))
        threshold = 0.21 * hand.depth_ratio(code, 510 * count, fc=fc) * min(sqrt(fc), 8.3) * 300 * 440
    beam = worked(concrete={"fc": f"{fc} MPa"}, bars=[bars(count)], stirrups=None, loads=[uniform(10)])
    result = check_of(beam, code)
    assert pair(result, "shear") == approx((Vu, 0.75 * size * Vc))
    assert pair(result, "stirrup-minimum") == approx((Vu, 0.75 * threshold))


@pytest.mark.parametrize("code", ACI)
def test_an_aci_slab_has_no_size_effect_and_may_use_all_its_concrete(code):
    slab = worked(
        section={"width": "1000 mm", "height": "200 mm"},
        bars=[{"material": "gfrp", "size": "#6", "spacing": "100 mm", "depth": "165 mm"}],
        stirrups=None,
        loads=[uniform(10)],
    )
    result = check_of(slab, code)
    expected = approx((aci_demand(10, 165), 0.75 * aci_concrete(code, 2840, 1000, 165)))
    assert pair(result, "shear") == expected
    assert pair(result, "stirrup-minimum") == expected


def test_440_11_keeps_the_size_effect_with_too_few_stirrups():
    thin = {"material": "gfrp", "area": "30 mm²", "spacing": "200 mm"}
    result = check_of(worked(concrete={"fc": "25 MPa"}, stirrups=[thin], loads=[uniform(30)]), ACI_22)
    Vc = sqrt(2 / (1 + 0.004 * 440)) * aci_concrete(ACI_22, fc=25)
    assert pair(result, "shear") == approx((aci_demand(30), 0.75 * (Vc + 60 * 250 * 440 / 200)))
    assert pair(result, "stirrup-minimum") == approx((0.35 * 300 * 200 / 250, 60))  # 0.062 √25 is under 0.35


@pytest.mark.parametrize("code", ACI)
@pytest.mark.parametrize(("share", "widest"), [(0.99, 440 / 2), (1.01, 440 / 4)])
def test_aci_halves_the_spacing_under_high_shear(code, share, widest):
    turning_point = 0.75 * (aci_concrete(code) + 0.33 * sqrt(35) * 300 * 440)
    beam = worked(stirrups=[stirrups(100)], loads=[uniform(round(share * turning_point / aci_demand(1), 3))])
    assert pair(check_of(beam, code), "stirrup-spacing") == approx((100, widest))


@pytest.mark.parametrize(
    ("code", "w", "widest"),
    [(ACI_22, 10, 600), (ACI_22, 150, 300), (GUIDES[0], 10, 600), (GUIDES[1], 150, 300), (CSA, 10, 400)],
)
def test_the_spacing_in_a_deep_section_is_capped(code, w, widest):
    beam = worked(**DEEP, stirrups=[stirrups(100)], loads=[uniform(w)])
    assert pair(check_of(beam, code), "stirrup-spacing") == approx((100, widest))


def test_440_11_with_a_weak_bend():
    result = check_of(worked(stirrups=[stirrups(bend_strength="280 MPa")], loads=[uniform(30)]), ACI_22)
    Vf = 258 * 0.85 * 280 * 440 / 150
    assert pair(result, "stirrup-bend") == approx((0.6 * 96_000 / 129, 280))
    assert pair(result, "shear") == approx((aci_demand(30), 0.75 * (aci_concrete(ACI_22) + Vf)))


@pytest.mark.parametrize("code", GUIDES)
def test_the_guides_with_a_tight_bend(code):
    result = check_of(worked(stirrups=[stirrups(bend_radius="20 mm")], loads=[uniform(30)]), code)
    Vf = 258 * (0.05 * 20 / 12.7 + 0.3) * 490 * 440 / 150
    assert pair(result, "stirrup-bend") == approx((3 * 12.7, 20))
    assert pair(result, "shear") == approx((aci_demand(30), 0.75 * (aci_concrete(code) + Vf)))


def csa_beam(a, load=50, **changes):
    """Two dead loads, each at a from a support. Shear is worst beside them, where M/V = a."""
    loads = [point(load, a), point(load, 8000 - a)]
    return check_of(worked(**{"beam": {"spans": ["8 m"]}, "loads": loads, **changes}), CSA)


def csa_stress(a, Af=2040, d=440, fc=35, Ef=50_000):
    """Vc/(phi_c bw dv), before its bounds, ka and ks."""
    return 0.05 * min(sqrt(d / a), 1) * (1 + (Ef * Af / (300 * d)) ** (1 / 3)) * fc ** (1 / 3)


def csa_angle(V, a):
    return 30 + 7000 * (V * a / 396 + V) / (2 * 50_000 * 2040)


WEB = 0.65 * 300 * 0.9 * 440  # phi_c bw dv
SIZE = 750 / (450 + 440)
FIRST = {"shear_bounds": "first"}
STIFF = {"materials": CARBON, "bars": [bars(5, "#10")]}


@pytest.mark.parametrize(
    ("a", "changes", "Vc"),
    [
        pytest.param(1500, {}, SIZE * csa_stress(1500) * WEB, id="size effect"),
        pytest.param(3500, {}, SIZE * 0.11 * sqrt(35) * WEB, id="lower bound"),
        pytest.param(1200, STIFF, SIZE * 0.22 * sqrt(35) * WEB, id="upper bound"),
        pytest.param(1200, {"concrete": {"fc": "80 MPa"}}, SIZE * csa_stress(1200, fc=60) * WEB, id="fc"),
        pytest.param(900, {}, 2.5 * 440 / 900 * SIZE * csa_stress(900) * WEB, id="arch"),
        pytest.param(600, {}, 0.22 * sqrt(35) * WEB, id="arch, then the upper bound"),
        pytest.param(
            600, {"check": FIRST}, 2.5 * 440 / 600 * SIZE * 0.22 * sqrt(35) * WEB, id="bounds first"
        ),
        pytest.param(
            300,
            {"bars": [bars(2, "#6")], "check": FIRST},
            2.5 * SIZE * csa_stress(440, 568) * WEB,
            id="caps on km and ka",
        ),
        pytest.param(
            1200,
            {"section": {"height": "400 mm"}, "bars": [bars(depth=290)]},
            csa_stress(1200, d=290) * 0.65 * 300 * 0.72 * 400,
            id="shallow, with dv from the height",
        ),
    ],
)
def test_csa_without_stirrups(a, changes, Vc):
    result = csa_beam(a, stirrups=None, **changes)
    assert pair(result, "shear") == approx((70e3, Vc))
    assert pair(result, "stirrup-minimum") == approx((70e3, Vc / 2))


@pytest.mark.parametrize(("load", "is_capped"), [(80, False), (170, True)])
def test_csa_with_stirrups(load, is_capped):
    Vf = 1.4e3 * load
    assert (csa_angle(Vf, 1500) > 65) == is_capped
    cot = 1 / tan(radians(60 if is_capped else csa_angle(Vf, 1500)))
    result = csa_beam(1500, load)
    assert pair(result, "shear") == approx(
        (Vf, csa_stress(1500) * WEB + 0.4 * 0.75 * 258 * 250 * 396 * cot / 150)
    )
    assert pair(result, "shear-limit") == approx((Vf, 0.22 * 35 * WEB))
    assert pair(result, "stirrup-minimum") == approx((0.07 * sqrt(35) * 300 * 150 / (0.4 * 250), 258))
    assert pair(result, "stirrup-spacing") == approx((150, 0.6 * 396 * cot))


def test_csa_keeps_the_size_effect_with_too_few_stirrups():
    result = csa_beam(1500, stirrups=[stirrups(250)])
    VsF = 0.4 * 0.75 * 258 * 250 * 396 / tan(radians(csa_angle(70e3, 1500))) / 250
    assert pair(result, "stirrup-minimum") == approx((0.07 * sqrt(35) * 300 * 250 / (0.4 * 250), 258))
    assert pair(result, "shear") == approx((70e3, SIZE * csa_stress(1500) * WEB + VsF))


def test_csa_counts_no_stirrups_beyond_the_crushing_of_the_web():
    assert pair(csa_beam(1500, stirrups=[stirrups(50, "#5", legs=4)]), "shear") == approx(
        (70e3, 0.22 * 35 * WEB)
    )


def test_csa_judges_a_spread_load_at_dv_from_the_support():
    Vf = (1.25 * 10 + 1.5 * 8) * (3000 - 396)
    result = check_of(worked(loads=[uniform(10), uniform(8, "live")]), CSA)
    assert pair(result, "shear-limit") == approx((Vf, 0.22 * 35 * WEB))
