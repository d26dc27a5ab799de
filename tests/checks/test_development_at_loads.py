"""Development from concentrated loads and from moments at a free end, worked by hand in N and mm."""

from math import sqrt

import pytest
from even_bars import member
from helpers import check_of, point, row, uniform
from pytest import approx

import frpbeam

PINS = [{"type": "pin", "embedment": "150 mm"}] * 2
# ACI 440.11's length for a stress of 544.7 MPa and C = 1.43 db, and the design strength of the section.
FULL_LENGTH = (544.7 / (0.083 * sqrt(35)) - 340) * 19.1 / (13.6 + 1.43)
STRENGTH = 210.7e6


@pytest.mark.parametrize("spread_load", [0.01, 4, 8])
@pytest.mark.parametrize("at", [300, 4700])
def test_a_spread_load_does_not_hide_a_heavy_load_near_a_support(spread_load, at):
    """With 4 kN/m the peak is 0.78 m from the support, but 99% of its moment is reached under the load."""
    w = spread_load + 5.76
    moment = 1.4 * ((280e3 * 4700 / 5000 + w * 2500) * 300 - w * 300**2 / 2)
    found = row(check_of(member(["5 m"], PINS, [point(280, at), uniform(spread_load)])), "development")
    assert found.capacity == approx(300 + 150)
    assert found.demand == approx(FULL_LENGTH * moment / STRENGTH, rel=0.01)


def test_a_short_patch_is_developed_from_its_inner_edge():
    patch = uniform(2800, **{"from": "200 mm", "to": "300 mm"})
    assert row(check_of(member(["5 m"], PINS, [patch, uniform(8)])), "development").capacity == approx(450)


def test_a_light_load_near_a_support_is_no_critical_section():
    found = row(check_of(member(["5 m"], PINS, [point(5, 100), uniform(30)])), "development")
    assert found.capacity == approx(2500 + 150, abs=5)


def cantilever(tip):
    moment = {"moment": "20 kN·m", "at": "2 m"}
    return member(["2 m"], [{"type": "fixed", "embedment": "1500 mm"}, tip], [moment])


def test_a_small_moment_at_a_bare_tip_needs_a_fixing_and_the_schedule_says_so():
    check = check_of(cantilever("free"))
    (fixing,) = [each for each in check.requirements if each.id == "tip-fixing"]
    assert check.passed
    assert any(fixing.text in text for text in frpbeam.detail_beam(frpbeam.load(cantilever("free"))).warnings)


@pytest.mark.parametrize("embedment", [1, 100, 400])
def test_an_embedment_at_a_tip_must_develop_the_bars(embedment):
    """The least length is 20 diameters."""
    found = row(check_of(cantilever({"type": "free", "embedment": f"{embedment} mm"})), "development")
    assert (found.demand, found.capacity) == approx((20 * 19.1, embedment), abs=0.01)


def test_no_requirement_asks_for_less_embedment_than_a_check_does():
    pins = [{"type": "pin", "embedment": "0 mm"}] * 2
    check = check_of(member(["6 m"], pins, [{"moment": "70 kN·m", "at": "0 m"}]))
    asked = [each.text for each in check.requirements if each.id == "embedment"]
    assert row(check, "embedment").demand > 400
    assert asked == ["Embed the bottom bars 150 mm past the face of the support at 6 m."]
