"""Demand and capacity of each service rule, against working done outside the package."""

from math import hypot, sqrt

import by_hand as hand
import pytest
from by_hand import ACI_06, ACI_15, ACI_22, ALL, CSA, GUIDES, pair
from helpers import bars, check_of, uniform, worked
from pytest import approx

SPAN = 6000
TEE = {"shape": "tee", "flange_width": "900 mm", "flange_thickness": "100 mm"}


def loaded(code, dead, live, **changes):
    return check_of(worked(loads=[uniform(dead), uniform(live, "live")], **changes), code)


def moment(w):
    return w * SPAN**2 / 8


def tee_deflection(code, w, hf=100):
    """At midspan of the tee, under w alone."""
    Ec = hand.concrete_modulus(code)
    y, Ig = hand.gross_tee(300, 500, 900, hf)
    nA = 50_000 / Ec * 2040
    x, wings = hand.positive_root(900 / 2, nA, nA * 440), 0
    if x > hf:
        x = hand.positive_root(300 / 2, 600 * hf + nA, 600 * hf**2 / 2 + nA * 440)
        wings = 600 * (x - hf) ** 3 / 3  # cracked or absent beside the web
    Icr = 900 * x**3 / 3 - wings + nA * (440 - x) ** 2
    eta = 1 - Icr / Ig
    r = hand.cracking_stress(code) * Ig / (500 - y) / moment(w) * (0.8 if code == ACI_22 else 1)
    if r >= 1:
        Ie = Ig
    elif code == CSA:
        g = (1 - sqrt(1 - r)) / 2
        Ie = Icr / (1 - 192 / 5 * eta * (g**3 / 3 - g**4 / 4))
    elif code == ACI_06:
        beta_d = 0.2 * 2040 / (900 * 440) / hand.balanced_ratio(code)
        Ie = r**3 * beta_d * Ig + (1 - r**3) * Icr
    else:
        Ie = Icr / (1 - (1.72 - 0.72 * r) * r**2 * eta)
    return 5 * w * SPAN**4 / (384 * Ec * Ie)


def assert_deflections(result, code, dead, live, factor, hf=100):
    total = tee_deflection(code, dead + live, hf)
    from_live = total - tee_deflection(code, dead, hf)
    sustained = total * (dead + 0.3 * live) / (dead + live)
    long_term = total + factor * sustained if code == CSA else 0.6 * factor * sustained + from_live
    assert pair(result, "deflection-live") == approx((from_live, SPAN / 360), rel=1e-3)
    assert pair(result, "deflection-long-term") == approx((long_term, SPAN / 240), rel=1e-3)


@pytest.mark.parametrize("code", ALL)
@pytest.mark.parametrize(
    ("dead", "months", "aci", "csa"), [(6, 3, 1.0, 1.1), (6, 6, 1.2, 1.3), (16, 12, 1.4, 1.5), (16, 60, 2, 2)]
)
def test_deflection_of_a_tee(code, dead, months, aci, csa):
    """A dead load of 16 kN/m cracks it; one of 6 does not."""
    result = loaded(code, dead, 14, section=TEE, check={"sustained_months": months})
    assert_deflections(result, code, dead, 14, csa if code == CSA else aci)


@pytest.mark.parametrize("code", [ACI_22, ACI_15, CSA])
def test_deflection_of_a_tee_that_cracks_up_to_its_web(code):
    result = loaded(code, 16, 14, section={**TEE, "flange_thickness": "40 mm"})
    assert_deflections(result, code, 16, 14, 2, hf=40)


# Four #8 bars, 60 mm from the bottom and from the sides, stand 60 mm apart under 47.3 mm of cover.
def strain_gradient(code):
    kd = hand.depth_ratio(code) * 440
    return (500 - kd) / (440 - kd)


@pytest.mark.parametrize(("live", "cover_governs"), [(14, True), (1, False)])
def test_440_11_cracking(live, cover_governs):
    ffs = hand.bar_stress(ACI_22, moment(6 + live))
    reach = 50_000 / (ffs * 1.2)
    widest = 0.81 * reach - 2.5 * 47.3 if cover_governs else 0.66 * reach
    result = loaded(ACI_22, 6, live)
    assert pair(result, "crack-control") == approx((60, widest))
    assert pair(result, "service-stress") == approx(
        (ffs, 0.36 * 50_000 / (60 * strain_gradient(ACI_22) * 1.2))
    )


@pytest.mark.parametrize(
    ("exposure", "w", "live", "cover_governs"),
    [("exterior", 0.5, 14, True), ("interior", 0.7, 14, True), ("interior", 0.7, 1, False)],
)
def test_440_1r_15_cracking(exposure, w, live, cover_governs):
    X = 50_000 * w / (hand.bar_stress(ACI_15, moment(6 + live)) * 1.4)
    result = loaded(ACI_15, 6, live, check={"exposure": exposure})
    assert pair(result, "crack-control") == approx((60, 1.15 * X - 2.5 * 47.3 if cover_governs else 0.92 * X))
    assert pair(result, "crack-cover") == approx((60, X / (2 * strain_gradient(ACI_15))))


@pytest.mark.parametrize(("exposure", "limit"), [("exterior", 0.5), ("interior", 0.7)])
def test_440_1r_06_crack_width(exposure, limit):
    strain = hand.bar_stress(ACI_06, moment(20)) / 50_000
    width = 2 * strain * strain_gradient(ACI_06) * 1.4 * hypot(60, 60 / 2)
    assert pair(loaded(ACI_06, 6, 14, check={"exposure": exposure}), "crack-control") == approx(
        (width, limit)
    )


@pytest.mark.parametrize(
    ("exposure", "d", "dc", "limit"),
    [("exterior", 440, 60, 38_000), ("interior", 440, 60, 45_000), ("exterior", 420, 50 + 12.7, 38_000)],
)
def test_csa_crack_parameter(exposure, d, dc, limit):
    """Clear cover counts up to 50 mm."""
    z = 1.2 * 200_000 / 50_000 * hand.bar_stress(CSA, moment(20), d=d) * (dc * 2 * dc * 300 / 4) ** (1 / 3)
    result = loaded(CSA, 6, 14, bars=[bars(depth=d)], check={"exposure": exposure})
    assert pair(result, "crack-control") == approx((z, limit))


def test_csa_needs_no_crack_parameter_at_a_low_strain():
    strain = hand.bar_stress(CSA, moment(3), 510) / 50_000
    assert pair(loaded(CSA, 2, 1, bars=[bars(1)]), "crack-control") == approx((strain, 0.0015))


FIBRES = {"glass": (50_000, 700), "aramid": (70_000, 1400), "carbon": (130_000, 1800)}


def of_fibre(code, fibre, **check):
    """The result, and the bar stress under the whole load and under its sustained part."""
    Ef, guaranteed = FIBRES[fibre]
    grade = {"type": fibre, "modulus": f"{Ef} MPa", "strength": f"{guaranteed} MPa"}
    stresses = (hand.bar_stress(code, moment(w), Ef=Ef) for w in (6 + 14, 6 + 0.3 * 14))
    return loaded(code, 6, 14, materials={"gfrp": grade}, check=check), *stresses


def test_440_11_sustained_stress():
    result, _, sustained = of_fibre(ACI_22, "glass")
    assert pair(result, "sustained-stress") == approx((sustained, 0.3 * 0.85 * 700))


@pytest.mark.parametrize("code", GUIDES)
@pytest.mark.parametrize(
    ("fibre", "exposure", "limit"),
    [
        ("glass", "exterior", 0.2 * 0.7 * 700),
        ("glass", "interior", 0.2 * 0.8 * 700),
        ("aramid", "exterior", 0.3 * 0.8 * 1400),
        ("aramid", "interior", 0.3 * 0.9 * 1400),
        ("carbon", "exterior", 0.55 * 0.9 * 1800),
        ("carbon", "interior", 0.55 * 1.0 * 1800),
    ],
)
def test_creep_rupture_in_the_guides(code, fibre, exposure, limit):
    result, _, sustained = of_fibre(code, fibre, exposure=exposure)
    assert pair(result, "sustained-stress") == approx((sustained, limit))


@pytest.mark.parametrize(
    ("fibre", "service_limit", "sustained_limit"),
    [
        ("glass", 0.25 * 700, 0.002 * 50_000),
        ("aramid", 0.35 * 1400, 0.35 * 1400),
        ("carbon", 0.65 * 1800, 0.65 * 1800),
    ],
)
def test_csa_stress_limits(fibre, service_limit, sustained_limit):
    result, service, sustained = of_fibre(CSA, fibre)
    assert pair(result, "service-stress") == approx((service, service_limit))
    assert pair(result, "sustained-stress") == approx((sustained, sustained_limit))


def test_the_outer_of_two_layers_has_the_stress_that_counts():
    n = 50_000 / hand.concrete_modulus(ACI_22)
    x = hand.positive_root(300 / 2, n * 3060, n * (2040 * 440 + 1020 * 380))
    Icr = 300 * x**3 / 3 + n * (2040 * (440 - x) ** 2 + 1020 * (380 - x) ** 2)
    result = loaded(ACI_22, 6, 14, bars=[bars(4), bars(2, depth=380)])
    assert pair(result, "sustained-stress") == approx((n * moment(6 + 0.3 * 14) * (440 - x) / Icr, 0.3 * 595))
