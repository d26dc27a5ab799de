"""Each side of each condition of KDS 14 20 52, 4.4.1(6), as plain arithmetic in N and mm."""

from math import sqrt

import pytest
from by_hand import ACI_15, ACI_22, depth_ratio, pair, strength
from curtailed_beams import TWO_BARS, curtailed, shear_strength
from helpers import CARBON, check_of, stirrups
from light_beams import area, factored_beam, light, rupture_strength
from pytest import approx

SPARE = 0.75 * 0.42 * 300 * 440
MOMENT_PER_LOAD = 1200 * 4800 / 2  # at the cut-off


def load_using(share):
    """Of the strength of the two bars that go on."""
    return share * rupture_strength(ACI_22, TWO_BARS) / MOMENT_PER_LOAD


def allowed(document, code=ACI_22):
    return pair(check_of(document, code), "cut-off")[1]


def strength_at(spacing):
    return shear_strength(ACI_22, spacing, None, None)


@pytest.mark.parametrize(
    ("cut", "spacing", "is_close"),
    [(2, 110, True), (2, 111, False), (3, 91, True), (3, 92, False), (1, 164, True), (1, 166, False)],
)
def test_spare_stirrups_are_no_further_apart_than_d_over_eight_times_the_share_cut(cut, spacing, is_close):
    Vr = strength_at(spacing)
    found = allowed(curtailed(load_using(0.8), 1200, cut, stirrups=[stirrups(spacing)]))
    assert found == approx(Vr - SPARE if is_close else 2 / 3 * Vr, rel=1e-3)


@pytest.mark.parametrize(
    ("outer", "inner", "change", "expected"),
    [
        (50, 100, 320, strength_at(100) - SPARE),
        (90, 50, 320, strength_at(90) - SPARE),
        (60, 100, 340, strength_at(60) - SPARE),
        (90, 111, 320, 2 / 3 * strength_at(90)),
        (90, 111, 340, strength_at(90) - SPARE),
        (111, 90, 320, 2 / 3 * strength_at(111)),
        (90, None, 320, 2 / 3 * strength_at(90)),
    ],
)
def test_they_run_three_quarters_of_d_along_the_cut_bar(outer, inner, change, expected):
    """That is 330 mm. The spacing changes at `change` from each end of the bar."""
    edges = (0, 1200 + change, 4800 - change, 6000)
    zones = [
        stirrups(spacing, **{"from": f"{start} mm", "to": f"{end} mm"})
        for spacing, start, end in zip((outer, inner, outer), edges, edges[1:])
        if spacing
    ]
    floor = 2 / 3 * strength_at(outer)
    assert allowed(curtailed(load_using(0.8), 1200, stirrups=zones)) == approx(max(expected, floor), rel=1e-3)


@pytest.mark.parametrize(("diameter", "is_enough"), [(6.6, False), (6.7, True), (9, True)])
def test_the_stirrups_themselves_must_carry_what_is_spare(diameter, is_enough):
    """Heavy carbon bars make the concrete so strong that it would have the shear to spare by itself."""
    Af, materials = 5 * area(32), {"cfrp": CARBON["gfrp"]}
    layers = [light(db=32, count=5, material="cfrp"), light(1200, 4800, 32, 1, material="cfrp")]
    links = {"material": "gfrp", "diameter": f"{diameter} mm", "spacing": "110 mm"}
    w = 0.95 * strength(ACI_15, Af, Ef=130e3, ffu=0.9 * 1800).design / MOMENT_PER_LOAD
    by_stirrups = 0.75 * 2 * area(diameter) * 200 * 440 / 110
    Vr = 0.75 * 0.4 * depth_ratio(ACI_15, Af, Ef=130e3) * sqrt(35) * 300 * 440 + by_stirrups
    assert (by_stirrups > SPARE) == is_enough and Vr - SPARE > 2 / 3 * Vr
    found = allowed(factored_beam(w, layers, materials=materials, stirrups=[links]), ACI_15)
    assert found == approx(Vr - SPARE if is_enough else 2 / 3 * Vr, rel=1e-3)


@pytest.mark.parametrize(
    ("used", "diameter", "share"),
    [(0.49, 19, 3 / 4), (0.51, 19, 2 / 3), (0.4, 32.5, 3 / 4), (0.4, 33, 2 / 3)],
)
def test_twice_the_area_excuses_only_bars_up_to_32_mm(used, diameter, share):
    layers = [light(db=19, count=2), light(1200, 4800, diameter, 1)]
    found = allowed(factored_beam(load_using(used), layers, stirrups=[stirrups(200)]))
    assert found == approx(share * strength_at(200), rel=1e-3)


def test_the_shear_is_the_larger_of_those_on_either_side_of_a_load_at_the_cut_off():
    loads = [{"point": "30 kN", "at": "1200 mm"}]
    assert pair(check_of(curtailed(0, 1200, loads=loads)), "cut-off")[0] == approx(0.8 * 30e3)
