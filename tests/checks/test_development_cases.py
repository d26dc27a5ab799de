"""Beams whose bars are too short, though a rule that misses their real ends or places would pass them.

The working is by hand, in N and mm. All the bars have a modulus of 60 GPa.
"""

from math import sqrt

import pytest
from by_hand import pair, row_spacing
from case_files import case_file
from helpers import check_of, row
from pytest import approx


def development_length(stress, fc, db, C):
    """Of a bottom bar: KDS 14 20 68, 4.7.1.2, and KDS 24 50 05, Eq. 8.1-2."""
    return db * (stress / (0.083 * sqrt(fc)) - 340) / (13.6 + min(C / db, 3.5))


def stress_at_crushing(Af, b, d, fc):
    """KDS 24 50 05, 5.3. Ef εcu is 180 MPa."""
    beta1 = min(0.85 - 0.05 * (fc - 28) / 7, 0.85)
    return sqrt(180**2 / 4 + 0.85 * beta1 * fc * 180 * b * d / Af) - 90


def test_a_bar_is_developed_from_a_peak_towards_an_end_pin():
    """KDS 14 20 52, 4.4.1(1).

    With bars in square corners, 90 mm apart, 1513 mm would do. The stirrup's bends leave them 73 mm apart.
    """
    d, Af, ffu = 400 - 40 - 12.7 - 12.7, 4 * 506.7, 0.85 * 700
    balanced_depth = d * 0.0033 / (0.0033 + ffu / 60_000)
    Mr = 0.55 * Af * ffu * (d - 0.8 * balanced_depth / 2)
    weight = 24e-6 * (400 * 400 + 600 * 120)
    Mu = (1.6 * 166e3 / 2800 + 1.2 * weight / 2) * 850 * 1950
    needed = development_length(ffu, 24, 25.4, row_spacing(400, 4, 40) / 2) * Mu / Mr
    result = check_of(case_file("G03"))
    assert pair(result, "development") == approx((needed, 850 + 130))
    assert not result.passed
    assert not row(check_of(case_file("G03"), "aci-440.11-22"), "development").passed


def test_a_hooked_bar_is_developed_from_a_peak_too():
    document = case_file("G03")
    document["bars"][0]["hooks"] = "both"
    assert pair(check_of(document), "development") == approx((595 / 3.1 * 25.4 / sqrt(24), 850 + 130))


def on_one_span(**support):
    """Return the cross-beam with its projections given as an embedment."""
    document = case_file(
        "G04", beam={"spans": ["3.2 m"], "supports": [{"embedment": "160 mm", **support}] * 2}
    )
    for load in document["loads"]:
        del load["span"]
    return document


@pytest.mark.parametrize(
    "document",
    [
        case_file("G04"),
        on_one_span(type="pin"),
        on_one_span(type="fixed", rotational_stiffness="0.001 kN·m/rad"),
    ],
    ids=["projections", "embedment", "soft restraint"],
)
def test_the_rule_at_a_simple_support_holds_however_the_end_is_typed(document):
    """KDS 24 50 05, 8.1.2(2).

    With bars in square corners, 119 mm apart, 1822 mm would do. The stirrup's bends leave them 98 mm apart.
    """
    d, Af = 750 - 40 - 15.9 - 31.8 / 2, 4 * 794.2
    stress = stress_at_crushing(Af, 500, d, 27)
    Mr = 0.75 * Af * stress * (d - Af * stress / (0.85 * 27 * 500) / 2)
    Vu = (1.25 * (60 + 24e-6 * 500 * 750) + 1.8 * 175) * 1600
    needed = development_length(stress, 27, 31.8, row_spacing(500, 4, 40, 31.8, 15.9) / 2)
    result = check_of(document)
    assert pair(result, "end-anchorage") == approx((needed, Mr / Vu + 200 - 40))
    assert not result.passed


def test_bond_takes_the_side_cover_where_that_is_least():
    """KDS 14 20 68, 4.7.1.2(1). The bars are 98 mm from the bottom, and lie against the stirrup's legs."""
    lap = 1.3 * development_length(0.85 * 700, 35, 25.4, 40 + 9.53 + 25.4 / 2)
    result = check_of(case_file("G08"))
    assert pair(result, "development") == approx((lap, 2190 - 500))
    assert not result.passed


def test_a_bar_stops_at_the_cover_of_a_free_tip():
    result = check_of(case_file("G11"))
    assert pair(result, "development") == approx((20 * 25.4, 540 - 75))
    assert not result.passed


def test_spare_area_cannot_shorten_csas_length_below_its_floor():
    result = check_of(case_file("G15-csa-no-least-length"))
    assert pair(result, "embedment") == approx((max(20 * 12.7, 300), 70))
    assert not result.passed


def test_spare_area_does_not_shorten_bottom_bars_at_a_bridges_support():
    """KDS 24 50 05, 8.1.4.4.

    With bars in square corners, 74 mm apart, 1553 mm would do. The stirrup's bends leave them 64 mm apart.
    """
    stress = stress_at_crushing(6 * 387.1, 500, 700 - 40 - 12.7 - 22.2 / 2, 30)
    needed = development_length(stress, 30, 22.2, row_spacing(500, 6, 40, 22.2) / 2)
    found = row(check_of(case_file("G17")), "embedment", "sagging")
    assert (found.demand, found.capacity) == approx((needed, 950))
    assert not found.passed
