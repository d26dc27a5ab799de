"""The published models of effective inertia and deflection, against working by hand."""

import numpy as np
import pytest
import references
from helpers import analysis_of, bars, changed, point, uniform, worked
from pytest import approx
from scipy.integrate import quad

import frpbeam

L, EC, IG, ICR, MCR = 6000, 4700 * 35**0.5, 3125e6, 522.1e6, 45.85e6
RATIO, RHO = 2040 / 132_000 / (0.85 * 0.8 * 35 / 700 * 150 / 850), 100 * 2040 / 132_000
SECTION = {
    "width": 300,
    "depth": 440,
    "height": 500,
    "fc": 35,
    "area": 2040,
    "modulus": 50e3,
    "strength": 700,
}
PATTERNS = {  # supports, loads, and the moment's magnitude
    "midspan": ("pin pin", [point(80, 3000)], lambda x: 40e3 * min(x, L - x)),
    "two-point": ("pin pin", [point(70, 1500), point(70, 4500)], lambda x: 70e3 * min(x, 1500, L - x)),
    "uniform": ("pin pin", [uniform(25)], lambda x: 12.5 * x * (L - x)),
    "tip": ("free fixed", [point(20, 0)], lambda x: 20e3 * x),
    "cantilever-uniform": ("free fixed", [uniform(6)], lambda x: 3 * x**2),
    "three loads": (
        "pin pin",
        [point(40, x) for x in (1500, 3000, 4500)],
        lambda x: 20e3 * min(x, L - x) + 40e3 * min(x, 1500, L - x),
    ),
}


def blend(r, m=3, gross=1, cracked=1, lost=0):
    return gross * r**m * IG + cracked * (1 - r**m - lost) * ICR


def bischoff(r, gamma, cracked=ICR):
    return cracked / (1 - gamma * r**2 * (1 - cracked / IG))


R, K, ALPHA = 45.85 / 110, (110 / 45.85 / 11) ** 4, 0.65 * (0.7 + 0.36 * 0.25 * RATIO)
BY_HAND = {
    "branson": blend(R),
    "aci-440.1r-06": blend(R, gross=0.2 * RATIO),
    "aci-440.1r-15": 657.1e6,
    "aci-440.11-22": 605.0e6,
    "bischoff-2005": bischoff(R, 1),
    "faza-gangarao-1992": 23 * ICR * blend(R) / (8 * ICR + 15 * blend(R)),
    "putzolu-2017": blend(R, gross=0.2 * RATIO, cracked=0.75),
    "habeeb-ashour-2008": blend(R, gross=0.2 * RATIO, cracked=0.6),
    "basa-2018": blend(R, gross=0.2 * RATIO, cracked=0.7, lost=K),
    "ju-2016": blend(R, 6 - 13 * RHO / 4, lost=K),
    "toutanji-saafi-2000": blend(R),
    "yost-2003": blend(R, gross=(0.064 * RATIO + 0.13) * 1.25),
    "mousavi-esfahani-2012": blend(R, 0.66 - 0.3 * RATIO + 1.94 * R + 1.16, 0.15, 0.89),
    "benmokrane-1996": blend(R, gross=1 / 7, cracked=0.84),
    "kara-ashour-continuous": ICR * ALPHA / (1 - 0.5 * (1 - ALPHA) * R),
}


def beam_of(supports, loads, **changes):
    layers = [bars(), bars(depth=60)]
    return frpbeam.load(worked(bars=layers, beam={"supports": supports.split()}, loads=loads, **changes))


def integrated(pattern, factor, inertia):
    supports, _, moment = PATTERNS[pattern]

    def integrand(x):
        return (
            (x if "free" in supports else min(x, L - x) / 2)
            * factor
            * moment(x)
            / (EC * inertia(factor * moment(x)))
        )

    return quad(integrand, 0, L, points=np.linspace(0, L, 41), limit=2000, epsrel=1e-6)[0]


@pytest.mark.parametrize("method", BY_HAND)
def test_effective_inertia_by_hand(method):
    assert frpbeam.effective_inertia(method, moment=[0, 30e6, 110e6], **SECTION) == approx(
        [IG, IG, BY_HAND[method]], rel=3e-4
    )


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("factor", [0.2, 0.6, 1, 2])
def test_gamma_and_csa_against_numerical_integration(pattern, factor):
    beam = beam_of(*PATTERNS[pattern][:2])
    smooth = integrated(pattern, factor, lambda M: IG if M <= MCR else bischoff(MCR / M, 1))
    stepped = integrated(pattern, factor, lambda M: IG if M <= MCR else ICR)
    # ACI's gamma for a uniform load is a straight-line fit, up to 7% off just after cracking.
    assert frpbeam.deflection("aci-440.1r-15", beam, factor) == approx(
        smooth, rel=0.07 if pattern == "uniform" else 1e-3
    )
    assert frpbeam.deflection("csa-s806-12", beam, factor) == approx(
        stepped, rel=3e-3 if pattern == "three loads" else 1e-3
    )


def test_faza_is_cracked_between_third_points_and_branson_outside():
    beam, outside = beam_of("pin pin", [point(55, 2000), point(55, 4000)]), blend(R)
    expected = 55e3 / EC * (2000**3 / (3 * outside) + 2000 * (3000**2 - 2000**2) / (2 * ICR))
    assert frpbeam.deflection("faza-gangarao-1992", beam, 1) == approx(expected, rel=3e-4)
    with pytest.warns(match="third points"):
        assert np.isnan(frpbeam.deflection("faza-gangarao-1992", beam_of("pin pin", [uniform(25)]), 1))


def test_kara_takes_the_secant_rigidity_at_the_largest_moment():
    beam = beam_of("pin pin", [point(70, 1500), point(70, 4500)])
    curvature = frpbeam.moment_curvature(beam).state(moment=105e6).curvature
    assert frpbeam.deflection("kara-ashour-2012", beam, 1) == approx(
        curvature * (3 * L**2 - 4 * 1500**2) / 24, rel=1e-3
    )


def test_two_spans_weight_their_sections():
    layers, loads = [bars(), bars(depth=60)], [point(100, 3000), point(100, 9000)]
    beam = frpbeam.load(worked(bars=layers, beam={"spans": ["6 m"] * 2}, loads=loads))
    span, support = MCR / (5 / 32 * 6e8), MCR / (3 / 16 * 6e8)
    inertia = 0.85 * blend(span) + 0.15 * blend(support)
    assert frpbeam.deflection("branson", beam, 1) == approx(
        1e5 * L**3 / (48 * 5**0.5 * EC * inertia), rel=1e-3
    )
    printed = 1e5 * L**3 / (48 * EC * ICR) * (5 / 16 - 15 / 8 * (1 - ICR / IG) * (span / 2) ** 3)
    assert frpbeam.deflection("csa-s806-two-span", beam, 1) == approx(printed, rel=1e-3)


def test_cracking_over_a_support_softens_a_csa_beam():
    beam = frpbeam.load(
        worked(bars=[bars(), bars(depth=60)], beam={"spans": ["6 m"] * 2}, loads=[uniform(12)])
    )
    uncracked = 12 * L**4 / (185 * EC * IG)
    assert uncracked * 1.1 < frpbeam.deflection("csa-s806-12", beam, 1) < 5 * 12 * L**4 / (384 * EC * IG)


def test_measured_cracking_moment_and_putzolus_choice():
    settings = {"cracking_moment": "22 kN.m", "putzolu_equation": "bischoff-2005"}
    beam = beam_of("pin pin", [uniform(110 * 8 / 36)], analysis=settings)
    assert frpbeam.deflection("putzolu-2017", beam, 1) == approx(
        5 * 110e6 * L**2 / (48 * EC * bischoff(0.2, 1, 0.75 * ICR)), rel=3e-4
    )


def test_ju_is_guarded():
    with pytest.warns(match="ju-2016"):
        assert np.isnan(
            frpbeam.effective_inertia(
                "ju-2016", **SECTION | {"moment": [11 * MCR, 110e6], "area": [2040, 3000]}
            )
        ).all()


def test_every_model_is_shown_or_explained():
    for document in (
        references.equal_spans(),
        changed(references.equal_spans(1), materials={"gfrp": {"type": "carbon"}}),
    ):
        result = analysis_of(document)
        for method in (m.id for m in frpbeam.list_methods() if m.kind == "deflection"):
            assert method in result.deflection_models or any(method in text for text in result.warnings)
