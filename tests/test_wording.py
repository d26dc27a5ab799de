"""A snapshot of sentences that users read. When one is reworded on purpose, update it here.

Other tests find a notice by its id, so that they need no change.
"""

import pytest
from by_hand import ACI_15, ACI_22, CSA
from helpers import bars, check_of, point, problems, row, stirrups, uniform, worked
from light_beams import BRIDGES, BUILDINGS, light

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
