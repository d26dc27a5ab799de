"""The conditions that creep and shrinkage rest on, and the notices about them."""

import pytest
from helpers import has_notice, notice_texts, worked

import frpbeam
from frpbeam.methods.deflection.ageing import ageing_of, time_text


def ageing(service, **changes):
    return ageing_of(frpbeam.load(worked(service=service, **changes)))


def texts(found):
    return {key: (basis.text, basis.origin) for key, basis in found.basis.items()}


def test_given_conditions_are_shown_with_their_units():
    given = {
        "creep": 2.346,
        "shrinkage": 0.0004567,
        "duration": "900 days",
        "humidity": "62.46%",
        "age_at_loading": "14 days",
        "age_at_drying": "1 day",
        "cement": "R",
        "notional_size": "212.6 mm",
    }
    shown = ["2.35", "457 microstrain", "2.46 years", "62.5%", "14 days", "1 day", "R", "213 mm"]
    found = ageing(given)
    assert texts(found) == {key: (text, "given") for key, text in zip(given, shown)}
    unused = ("humidity", "age_at_loading", "age_at_drying", "cement", "notional_size")
    assert len(found.notices) == 1 and has_notice(found, "input-not-used", *unused)


@pytest.mark.parametrize(
    ("given", "computed"),
    [({}, "creep and shrinkage"), ({"creep": 2}, "shrinkage"), ({"shrinkage": 0.0004}, "creep")],
)
def test_assumed_conditions_are_listed(given, computed):
    """The notional size is 2 x 300 x 500 over a perimeter of 1600."""
    found = ageing(given)
    figures = ("50 years", "50%", "28 days", "7 days", "cement N", "188 mm")
    assert len(found.notices) == 1 and has_notice(
        found, "creep-conditions-assumed", f"for {computed}:", *figures
    )


def test_the_duration_and_the_start_of_drying_follow_what_is_given():
    found = texts(ageing({"age_at_loading": "3 days"}, check={"sustained_months": 18}))
    assert (found["duration"], found["age_at_drying"]) == (("1.5 years", "given"), ("3 days", "assumed"))
    given = ageing({"creep": 2, "shrinkage": 0.0004})
    assert len(given.notices) == 1 and has_notice(given, "creep-conditions-assumed", "50 years")


@pytest.mark.parametrize(
    ("days", "text"), [(0.5, "0.5 days"), (1.001, "1 day"), (364, "364 days"), (365.25, "1 year")]
)
def test_times(days, text):
    assert time_text(days) == text


@pytest.mark.parametrize(
    ("service", "concrete", "limits"),
    [
        ({"humidity": "40%", "age_at_loading": "1 day"}, {"fc": "12 MPa", "unit_weight": "20.1 kN/m3"}, ""),
        ({}, {"fc": "90 MPa"}, ""),
        ({"humidity": "39.5%"}, {}, "a humidity of at least 40%"),
        ({}, {"fc": "11.5 MPa"}, "fc from 12 to 90 MPa"),
        (
            {"age_at_loading": "0.9 days"},
            {"fc": "90.5 MPa"},
            "fc from 12 to 90 MPa; loading at 1 day or later",
        ),
        ({}, {"unit_weight": "19.9 kN/m3"}, "concrete of normal weight"),
    ],
)
def test_the_range_of_creep_and_shrinkage(service, concrete, limits):
    found = notice_texts(ageing(service, concrete=concrete), "creep-extrapolated")
    assert len(found) == bool(limits) and all(f"for {limits}." in text for text in found)
