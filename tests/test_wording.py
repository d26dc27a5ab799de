"""A snapshot of sentences that users read. When one is reworded on purpose, update it here.

Other tests find a notice by its id, so that they need no change.
"""

import pytest
from by_hand import ACI_15, ACI_22, CSA
from helpers import (
    CARBON,
    analysis_of,
    bars,
    check_of,
    notice_texts,
    point,
    problems,
    row,
    section_of,
    stirrups,
    uniform,
    worked,
)
from light_beams import BRIDGES, BUILDINGS, light

import frpbeam

STEEL = {"gfrp": {"type": "steel", "modulus": "200 GPa", "strength": "420 MPa"}}


@pytest.mark.parametrize(
    ("changes", "code", "key", "words"),
    [
        (
            {"loads": [uniform(1, "live"), uniform(1, "snow")], "check": {"combinations": [{"dead": 1}]}},
            ACI_22,
            "check.combinations",
            "give no factor on live or snow; add one",
        ),
        (
            {"loads": [point(10, 0)]},
            ACI_22,
            "loads",
            "do not bend the beam, so there is nothing to check; add a load in a span",
        ),
        (
            {"materials": STEEL},
            CSA,
            "bars",
            "are all steel, and csa-s806-12 is for FRP; use `frpbeam analyse` instead",
        ),
        (
            {"materials": {"gfrp": {"type": "carbon"}}},
            ACI_22,
            "code",
            'aci-440.11-22 covers glass bars only, not carbon; use code = "aci-440.1r-15" or "csa-s806-12"',
        ),
        (
            {"materials": {"gfrp": {"type": "basalt"}}},
            ACI_15,
            "check.environmental_factor",
            "is missing; aci-440.1r-15 has no value for basalt, so give one",
        ),
    ],
)
def test_what_is_refused(changes, code, key, words):
    assert problems(check_of, worked(**changes), code) == {key: words}


@pytest.mark.parametrize(
    ("changes", "code", "id", "note"),
    [
        ({"stirrups": []}, ACI_22, "stirrup-minimum", "there are no stirrups here"),
        ({"bars": [light()]}, CSA, "failure-mode", "the concrete must crush first"),
        ({"bars": [light(1000, 5000)]}, ACI_22, "flexure", "the bottom face is in tension here with no bars"),
        ({"bars": [light(1000, 5000)]}, ACI_22, "shear", "no bars run through this place"),
        ({"bars": [light()]}, ACI_22, "crack-control", "no spacing would do"),
        ({"bars": [bars(2, depth=470)]}, BUILDINGS, "cover", "it is too thin over the stirrups"),
        ({"bars": [bars(depth=480)]}, BUILDINGS, "cover", "the stirrups stand out of the concrete"),
        (
            {"bars": [bars(4, "#6", 430)], "check": {"exposure": "interior"}},
            BUILDINGS,
            "cover",
            "it is too thin over the stirrups, which are taken large enough for their bends to hold the "
            "bars; give the section's cover",
        ),
        ({"bars": [bars(depth=475)], "stirrups": []}, BUILDINGS, "cover", "it is too thin over the bars"),
        ({"bars": [light(db=40)]}, BRIDGES, "bar-size", "it is thicker than any bar that the code covers"),
        ({"bars": [light(db=4)]}, BRIDGES, "bar-size", "it is thinner than any bar that the code covers"),
        (
            {"stirrups": [stirrups(size="#9")]},
            BUILDINGS,
            "bar-size",
            "it is thicker than any bar that may be a stirrup",
        ),
    ],
)
def test_the_note_on_a_failure(changes, code, id, note):
    found = row(check_of(worked(**changes), code), id)
    assert (found.note, found.passed) == (note, False)


SOFT = {"materials": {"gfrp": {"modulus": "44 GPa"}}}
THREE_SPANS = {"beam": {"spans": ["6 m"] * 3}, "section": {"width": "600 mm"}}
UNMET = "so the bars as given do not meet the requirement for integrity of a beam that is cast in place."


@pytest.mark.parametrize(
    ("changes", "code", "id", "text"),
    [
        (
            SOFT,
            ACI_22,
            "low-bar-modulus",
            "gfrp is softer than the 44.8 GPa of ASTM D7957, which this code requires.",
        ),
        (SOFT, BUILDINGS, "low-bar-modulus", "gfrp is softer than the 45 GPa that this code requires."),
        (
            {"concrete": {"fc": "29.5 MPa"}},
            CSA,
            "concrete-strength-range",
            "csa-s806-12 may cover only concrete of 30 to 80 MPa, by general knowledge; confirm its range.",
        ),
        (
            THREE_SPANS | {"bars": [light(count=1), light(depth=60)]},
            BUILDINGS,
            "integrity-not-met",
            "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
            f"6 m, 12 m, {UNMET}",
        ),
        (
            THREE_SPANS | {"bars": [light(0, 9500), light(8500, 18_000), light(depth=60)]},
            BUILDINGS,
            "integrity-not-met",
            f"The bottom bars of span 2 are lapped in its middle half, {UNMET}",
        ),
        (
            {"vehicles": [{"standard": "hl-93"}]},
            BRIDGES,
            "fatigue-load-assumed",
            "There is no kl-510 vehicle, so fatigue takes 0.75 of the file's own live load.",
        ),
    ],
)
def test_the_notices_of_a_check(changes, code, id, text):
    assert notice_texts(check_of(worked(**changes), code), id) == [text]


def test_the_notices_of_methods():
    assert notice_texts(analysis_of(worked()), "method-untested") == [
        "Outside the tested range (shear): mcft-calibrated: the tests had no distributed or moving loads."
    ]
    assert "Left out (shear): aci-440.11-22: for glass bars." in section_of(worked(materials=CARBON)).warnings
    assert notice_texts(frpbeam.analyse_service(frpbeam.load(worked())), "creep-conditions-assumed") == [
        "Assumed for creep and shrinkage: duration 50 years, humidity 50%, age_at_loading 28 days, "
        "age_at_drying 7 days, cement N, notional_size 188 mm. Set them in [service]."
    ]


def test_the_reasons_that_a_member_is_out_of_scope():
    result = check_of(worked(beam={"spans": ["2 m"]}, concrete={"unit_weight": "18 kN/m3"}))
    assert row(result, "scope").note == (
        "a clear span of four heights or less is a deep beam, which needs a strut-and-tie model; "
        "lightweight concrete needs factors that are not applied here"
    )
