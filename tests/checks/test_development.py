"""Bars are developed from each peak of the moment to their real ends. The working is by hand, in N and mm.

The bars of the case files have a modulus of 60 GPa.
"""

from math import sqrt

import by_hand as hand
import pytest
from by_hand import CSA, pair, row_spacing
from case_files import case_file
from helpers import bars, check_of, point, row, steps_of, uniform, worked
from pytest import approx
from stiff_beams import applied_moment, stiff_member

import frpbeam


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


def test_the_upper_bars_of_a_small_ring_are_top_bars():
    """A circle of 500 mm has under 300 mm below its centre, and 430 mm below its highest bar."""
    cage = {"material": "gfrp", "count": 8, "size": "#6", "ring_diameter": "380 mm"}
    document = worked(bars=[cage], beam={"spans": ["3 m"], "supports": ["fixed", "free"]})
    document["section"] = {"shape": "circle", "diameter": "500 mm"}
    assert steps_of(row(check_of(document), "development", "hogging"))["psi_t"] == 1.5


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


@pytest.mark.parametrize(
    ("span", "supports", "loads", "room"),
    [
        (6, None, [applied_moment(-150, 200), uniform(5)], 200),
        (3, ["fixed", "free"], [applied_moment(90, 2900, "live"), uniform(0.5)], 100 - 40),  # less the cover
        (3, ["fixed", "free"], [applied_moment(90, 2900, "live")], 100 - 40),
    ],
)
def test_bars_are_developed_from_an_applied_moment(span, supports, loads, room):
    found = row(check_of(stiff_member([span], loads, supports)), "development", "hogging")
    assert found.capacity == approx(room) and found.demand >= 20 * 22.2 and not found.passed


def test_a_moment_at_a_tip_needs_bars_that_run_past_it():
    bare = check_of(stiff_member([3], [applied_moment(50, 3000, "live")], ["fixed", "free"]))
    assert row(bare, "development").capacity == 0 and not bare.passed
    into_parapet = {"type": "free", "embedment": "900 mm"}
    found = row(
        check_of(stiff_member([3], [applied_moment(50, 3000, "live")], ["fixed", into_parapet])),
        "development",
    )
    assert found.capacity == approx(900, abs=0.01) and found.passed


def test_an_embedment_at_a_tip_with_no_moment_is_refused():
    with pytest.raises(frpbeam.InputError, match="free end with no applied moment"):
        check_of(stiff_member([3], [uniform(5)], ["fixed", {"type": "free", "embedment": "900 mm"}]))


@pytest.mark.slow
def test_a_balcony_is_designed_for_a_handrail_and_for_a_parapet():
    def balcony(applied, tip):
        document = stiff_member(
            [4, 1.5], [uniform(4), applied_moment(applied, 5500, "live")], ["pin", "pin", tip]
        )
        return frpbeam.design_beam(document)

    assert balcony(1.1, "free").best
    assert balcony(50, "free").best is None
    designed = balcony(50, {"type": "free", "embedment": "900 mm"}).beam
    assert designed.embedment(-1) == 900 and frpbeam.detail_beam(designed).check_passed


def test_a_peak_that_another_combination_hides_is_still_developed():
    # Under 1.4D the top face peaks at the upward load, 200 mm from the end of the short bars.
    short = bars(2, "#7", 64, **{"from": "1.8 m", "to": "5.5 m"})
    loads = [point(-60, 2000), point(-200, 4000, "wind")]
    document = stiff_member([6], loads, bars=[bars(3, "#7", 536), bars(3, "#7", 64), short])
    assert row(check_of(document), "development", "hogging").capacity == approx(200)


@pytest.mark.parametrize("hiding", [uniform(40, "water"), uniform(40, "live"), point(120, 3000, "live")])
def test_bars_are_developed_from_a_peak_that_another_load_hides(hiding):
    """Without that load the moment peaks under the point load, 300 + 150 mm from the bars' ends."""
    loads = [uniform(2), point(100, 300, "live")]
    alone, hidden = (row(check_of(worked(loads=each)), "development") for each in (loads, [*loads, hiding]))
    assert alone.demand == approx(20 * 25.4) and not alone.passed
    assert (alone.capacity, hidden.capacity) == approx((450, 450))
    assert not hidden.passed
