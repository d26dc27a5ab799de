"""The models of deflection at cracking, and at the limits of their load patterns."""

from math import isnan

import by_hand as hand
import pytest
from by_hand import ACI_22
from helpers import analysis_of, has_notice, point, uniform, worked
from pytest import approx
from worked_section import BOTH, EC, IG, L, worked_cracked_inertia

import frpbeam
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.loaded_beam import span_pattern

SECTION = dict(width=300, depth=440, height=500, fc=35, area=2040, modulus=50e3, strength=700)  # noqa: C408


@pytest.mark.parametrize(("at", "pattern"), [(3002, "midspan"), (3004, "other")])
def test_a_load_within_a_two_thousandth_of_the_span_is_at_its_middle(at, pattern):
    grid = Grid(frpbeam.load(worked(loads=[point(10, at)])))
    assert span_pattern(grid, grid.released(grid.beam.loads), 0).name == pattern


def test_mousavis_exponent_where_it_matters():
    """Light bars just past cracking: r is 0.8, and ρf/ρfb is 0.75."""
    Ec, Ig, beta = 4700 * 35**0.5, 300 * 500**3 / 12, 0.85 - 0.05 * 7 / 7
    rho = 0.75 * 0.85 * beta * 35 / 700 * 150 / (150 + 700)
    rho_n = rho * 50e3 / Ec
    k = (2 * rho_n + rho_n**2) ** 0.5 - rho_n
    Icr = 300 * 440**3 * (k**3 / 3 + rho_n * (1 - k) ** 2)
    share = 0.8 ** (0.66 - 0.3 * 0.75 + 1.94 * 0.8 + 4.64 * 0.25)
    section = {"width": 300, "depth": 440, "height": 500, "fc": 35, "modulus": 50e3, "strength": 700}
    moment = 0.62 * 35**0.5 * Ig / 250 / 0.8
    found = frpbeam.effective_inertia("mousavi-esfahani-2012", moment=moment, area=rho * 300 * 440, **section)
    assert found == approx(0.15 * share * Ig + 0.89 * (1 - share) * Icr, rel=1e-3)


def test_faza_is_uncracked_at_the_cracking_moment_itself():
    found = frpbeam.effective_inertia("faza-gangarao-1992", moment=40e6, cracking_moment=40e6, **SECTION)
    assert found == approx(IG)


def test_a_support_with_no_top_bars_has_a_deflection_only_until_it_cracks():
    """Over the support wL²/8 reaches the cracking moment at 10.2 kN/m."""
    beam = frpbeam.load(worked(beam={"spans": ["6 m"] * 2}, loads=[uniform(10)]))
    uncracked = 10 * L**4 / (185 * hand.concrete_modulus(ACI_22) * IG)
    with pytest.warns(match="branson"):
        sound, cracked = frpbeam.deflection("branson", beam, [1, 1.1])
    assert sound == approx(uncracked, rel=3e-3) and isnan(cracked)


@pytest.mark.parametrize("method", ["habeeb-ashour-2008", "basa-2018"])
@pytest.mark.parametrize(
    ("beam", "is_continuous"),
    [({}, False), ({"supports": ["fixed", "pin"]}, True), ({"spans": ["6 m"] * 3}, True)],
    ids=["simple", "propped", "three spans"],
)
def test_a_model_for_continuous_beams_is_left_out_of_a_simple_span(method, beam, is_continuous):
    result = analysis_of(worked(bars=BOTH, beam=beam))
    assert (method in result.deflection_models) == is_continuous
    assert has_notice(result, "method-left-out", method, "continuous") != is_continuous


@pytest.mark.parametrize("w", [25, -25], ids=["downward", "upward"])
def test_a_spans_inertia_is_taken_at_its_peak_moment_whichever_way_it_is_loaded(w):
    """Two equal spans peak at 9 wL²/128, and have wL²/8 over the support, which counts for 15%."""

    def branson(moment):
        share = (hand.cracking_stress(ACI_22) * IG / 250 / moment) ** 3
        return share * IG + (1 - share) * worked_cracked_inertia(ACI_22)

    inertia = 0.85 * branson(9 * 25 * L**2 / 128) + 0.15 * branson(25 * L**2 / 8)
    beam = frpbeam.load(worked(bars=BOTH, beam={"spans": ["6 m"] * 2}, loads=[uniform(w)]))
    assert abs(frpbeam.deflection("branson", beam, 1)) == approx(25 * L**4 / (184.6 * EC * inertia), rel=3e-3)
