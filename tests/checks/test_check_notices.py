"""The notices of a code check, each tried on both sides of its limit."""

import re

import pytest
from by_hand import ACI_22, CSA
from case_files import check_case
from helpers import check_of, has_notice, notice_texts, row, unused_keys, worked
from light_beams import BRIDGES, BUILDINGS, factored_beam, light
from pytest import approx


def integrity_warnings(bottom):
    beam, section = {"spans": ["6 m"] * 3}, {"width": "600 mm"}
    document = factored_beam(5, [*bottom, light(depth=60)], beam=beam, section=section)
    return notice_texts(check_of(document, BUILDINGS), "integrity-not-met")


@pytest.mark.parametrize(
    ("through", "by_span", "places"),
    [
        (1, (1, 1, 1), "6 m, 12 m"),
        (2, (6, 6, 6), ""),
        (2, (7, 6, 6), "6 m"),
        (2, (6, 7, 6), "6 m, 12 m"),
        (2, (6, 6, 7), "12 m"),
    ],
)
def test_too_few_bottom_bars_run_through_a_support(through, by_span, places):
    short = [light(6000 * span + 2000, 6000 * span + 4000, count=count) for span, count in enumerate(by_span)]
    found = integrity_warnings([light(count=through), *short])
    assert len(found) == bool(places)
    assert all(re.findall("[0-9]+ m", text) == places.split(", ") for text in found)


@pytest.mark.parametrize(("middle", "count"), [(7450, 0), (7550, 1), (10_450, 1), (10_550, 0)])
def test_bottom_bars_are_lapped_in_the_middle_half_of_a_span(middle, count):
    found = integrity_warnings([light(0, middle + 500), light(middle - 500, 18_000)])
    assert len(found) == count and all("span 2" in text for text in found)


@pytest.mark.parametrize(("fc", "is_outside"), [(29.5, True), (30, False), (80, False), (80.5, True)])
def test_csa_cautions_outside_30_to_80_mpa(fc, is_outside):
    result = check_of(worked(concrete={"fc": f"{fc} MPa"}), CSA)
    assert has_notice(result, "concrete-strength-range") == is_outside


def test_keys_that_the_code_does_not_use():
    result = check_of(check_case("F12*"))
    assert {"check.crack_width", "stirrups[1].bend_radius"} <= set(unused_keys(result))
    guide = check_of(check_case("F12*"), "aci-440.1r-06")
    assert not unused_keys(guide) and row(guide, "stirrup-bend").utilisation == approx(28.5 / 5)


@pytest.mark.parametrize(("code", "least"), [(ACI_22, 44.8), (BUILDINGS, 45), (BRIDGES, 45)])
def test_soft_bars(code, least):
    def checked(modulus):
        return check_of(worked(materials={"gfrp": {"modulus": f"{modulus:g} GPa"}}), code)

    assert not has_notice(checked(least), "low-bar-modulus")
    assert has_notice(checked(least - 0.1), "low-bar-modulus", "gfrp", f"{least} GPa")


@pytest.mark.parametrize(("standard", "count"), [("kl-510", 0), ("hl-93", 1)])
def test_fatigue_without_the_korean_truck(standard, count):
    found = notice_texts(check_of(worked(vehicles=[{"standard": standard}]), BRIDGES), "fatigue-load-assumed")
    assert len(found) == count and all("0.75" in text for text in found)
