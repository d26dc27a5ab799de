"""Bars that overlap but are not lapped: each has a place of its own, and each end is a cut-off."""

from math import sqrt

import pytest
from by_hand import corner_bar_in_bend, pair
from case_files import case_file
from helpers import check_of, row, steps_of
from pytest import approx


def long_and_short():
    """Return the staggered beam with the same areas as four whole bars and four that stop at both ends."""
    document = case_file("G05")
    del document["bars"][0]["to"]
    document["bars"][1]["to"] = "5.4 m"
    return document


@pytest.mark.parametrize(
    "document", [case_file("G05"), long_and_short()], ids=["staggered", "long and short"]
)
def test_staggered_bars_are_cut_off_in_tension(document):
    """KDS 14 20 52, 4.4.1(6). The bars that go on have twice the area needed, so 3/4 of φVn is allowed."""
    d = 650 - 40 - 9.53 - 22.2 / 2
    Vu = 1.2 * (5 + 24e-6 * 500 * 650) * (3000 - 600) + 1.6 * 103e3
    Vr = 0.75 * (sqrt(35) / 12 * 500 * d + 2 * 71.33 * 0.005 * 60_000 * d / 200)
    result = check_of(document)
    assert pair(result, "cut-off") == approx((Vu, 0.75 * Vr))
    assert not result.passed


def test_staggered_bars_may_not_touch():
    """KDS 14 20 68, 4.1.6.6. Square corners would need 378 mm; the stirrup's bends take 9 mm more."""
    result = check_of(case_file("G06"))
    assert pair(result, "bar-fit") == approx((2 * corner_bar_in_bend(40, dv=9.53) + 5 * (25.4 + 25.4), 310))
    assert not result.passed


def test_the_same_bars_as_a_true_lap_count_once():
    document = case_file("G06")
    document["bars"][0]["to"], document["bars"][1]["from"] = "4.6 m", "2.4 m"
    result = check_of(document)
    assert steps_of(row(result, "flexure"))["A_f"] == approx(3 * 506.7)
    assert not row(result, "deflection-long-term").passed


@pytest.mark.parametrize("entries", [3, 2], ids=["with bars far up the web", "without"])
def test_bars_in_another_row_are_no_lap(entries):
    document = case_file("G20")
    del document["bars"][entries:]
    result = check_of(document)
    assert pair(result, "cut-off-share") == approx((4 / 7, 0.5))
    assert not result.passed
