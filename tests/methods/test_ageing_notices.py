"""The conditions that creep and shrinkage rest on, and the notices about them."""

import pytest
from helpers import worked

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
    assert found.warnings == (
        "service.humidity, service.age_at_loading, service.age_at_drying, service.cement, "
        "service.notional_size: used only for the course in time, since creep and shrinkage are given.",
    )


@pytest.mark.parametrize(
    ("given", "computed"),
    [({}, "creep and shrinkage"), ({"creep": 2}, "shrinkage"), ({"shrinkage": 0.0004}, "creep")],
)
def test_assumed_conditions_are_listed(given, computed):
    """The notional size is 2 x 300 x 500 over a perimeter of 1600."""
    assert ageing(given).warnings == (
        f"Assumed for {computed}: duration 50 years, humidity 50%, age_at_loading 28 days, "
        "age_at_drying 7 days, cement N, notional_size 188 mm. Set them in [service].",
    )


def test_the_duration_and_the_start_of_drying_follow_what_is_given():
    found = texts(ageing({"age_at_loading": "3 days"}, check={"sustained_months": 18}))
    assert (found["duration"], found["age_at_drying"]) == (("1.5 years", "given"), ("3 days", "assumed"))
    assert ageing({"creep": 2, "shrinkage": 0.0004}).warnings == (
        "Assumed: the given creep and shrinkage are those after 50 years.",
    )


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
    warning = f"EN 1992-1-1's creep and shrinkage are extrapolated: they are for {limits}."
    assert ageing(service, concrete=concrete).warnings[1:] == ((warning,) if limits else ())
