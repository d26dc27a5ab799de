"""The notices of a code check, each tried on both sides of its limit."""

import pytest
from by_hand import ACI_22, CSA
from case_files import check_case
from helpers import check_of, row, worked
from light_beams import BRIDGES, BUILDINGS, factored_beam, light
from pytest import approx

UNMET = "so the bars as given do not meet the requirement for integrity of a beam that is cast in place."


def warnings_with(words, document, code):
    return [text for text in check_of(document, code).warnings if words in text]


@pytest.mark.parametrize(
    ("code", "least", "words"),
    [
        (ACI_22, 44.8, "44.8 GPa of ASTM D7957, which this code requires"),
        (BUILDINGS, 45, "45 GPa that this code requires"),
        (BRIDGES, 45, "45 GPa that this code requires"),
    ],
)
def test_soft_bars(code, least, words):
    for modulus, expected in ((least, []), (least - 0.1, [f"gfrp is softer than the {words}."])):
        document = worked(materials={"gfrp": {"modulus": f"{modulus:g} GPa"}})
        assert warnings_with("is softer", document, code) == expected


@pytest.mark.parametrize(("fc", "is_outside"), [(29.5, True), (30, False), (80, False), (80.5, True)])
def test_csas_range_of_concrete(fc, is_outside):
    words = "csa-s806-12 may cover only concrete of 30 to 80 MPa, by general knowledge; confirm its range."
    assert warnings_with("30 to 80", worked(concrete={"fc": f"{fc} MPa"}), CSA) == [words] * is_outside


def integrity_warnings(bottom):
    beam, section = {"spans": ["6 m"] * 3}, {"width": "600 mm"}
    document = factored_beam(5, [*bottom, light(depth=60)], beam=beam, section=section)
    return warnings_with("integrity", document, BUILDINGS)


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
    words = (
        "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
        f"{places}, {UNMET}"
    )
    assert integrity_warnings([light(count=through), *short]) == [words] * bool(places)


@pytest.mark.parametrize(("middle", "count"), [(7450, 0), (7550, 1), (10_450, 1), (10_550, 0)])
def test_bottom_bars_are_lapped_in_the_middle_half_of_a_span(middle, count):
    words = f"The bottom bars of span 2 are lapped in its middle half, {UNMET}"
    assert integrity_warnings([light(0, middle + 500), light(middle - 500, 18_000)]) == [words] * count


@pytest.mark.parametrize(("standard", "count"), [("kl-510", 0), ("hl-93", 1)])
def test_fatigue_without_the_korean_truck(standard, count):
    words = "There is no kl-510 vehicle, so fatigue takes 0.75 of the file's own live load."
    assert warnings_with("no kl-510", worked(vehicles=[{"standard": standard}]), BRIDGES) == [words] * count


@pytest.mark.parametrize(("fc", "is_outside"), [(29.5, True), (30, False), (80, False), (80.5, True)])
def test_csa_cautions_outside_30_to_80_mpa(fc, is_outside):
    result = check_of(worked(concrete={"fc": f"{fc} MPa"}), CSA)
    assert any("30 to 80 MPa" in text for text in result.warnings) == is_outside


def says(result, *words):
    return any(all(word in text for word in words) for text in result.warnings)


def test_keys_that_the_code_does_not_use():
    result = check_of(check_case("F12*"))
    assert says(result, "check.crack_width", "not used") and says(
        result, "stirrups[1].bend_radius", "not used"
    )
    guide = check_of(check_case("F12*"), "aci-440.1r-06")
    assert not says(guide, "not used") and row(guide, "stirrup-bend").utilisation == approx(28.5 / 5)
