"""An embedment at a free end needs a moment there, and its refusal leads to the right beam."""

import re

import pytest
from helpers import problems, worked

import frpbeam

EMBEDDED_TIP = {"type": "free", "embedment": "900 mm"}
TIP_KEY = "beam.supports[3].embedment"


def balcony(*moment_places, spans=("12 m", "2.8 m"), **changes):
    """Return a span with an overhang on the right, whose bars run on past the tip."""
    loads = [{"uniform": "5 kN/m"}, *({"moment": "50 kN·m", "at": place} for place in moment_places)]
    beam = {"spans": list(spans), "supports": ["pin", "pin", EMBEDDED_TIP]}
    return worked(beam=beam, loads=loads, **changes)


def test_the_refusal_names_the_free_end_and_the_nearest_moment():
    message = problems(frpbeam.load, balcony("3 m", "14.3 m"))[TIP_KEY]
    assert "free end, which is at 14.8 m" in message and "moment is at 14.3 m" in message
    assert "move it" in message and "pin" not in message and "remove" not in message


def test_a_free_end_on_the_left_is_named_too():
    document = balcony("0.5 m", "14.3 m")
    document["beam"]["supports"].reverse()
    message = problems(frpbeam.load, document)["beam.supports[1].embedment"]
    assert "which is at 0 m" in message and "moment is at 0.5 m" in message


@pytest.mark.parametrize("units", ["SI", "US"])
def test_a_moment_that_is_moved_to_the_printed_place_is_at_the_tip(units):
    changes = {"spans": ("12 m", "9'-2 5/8\""), "units": units}
    message = problems(frpbeam.load, balcony("14.3 m", **changes))[TIP_KEY]
    tip = re.search(r"which is at (.+?),", message)[1]
    assert frpbeam.load(balcony(tip, **changes)).has_moment_at_end(-1)


def test_a_pin_is_advised_only_with_no_applied_moment():
    assert '"pin"' in problems(frpbeam.load, balcony())[TIP_KEY]


@pytest.mark.parametrize("place", ["14.8", None])
def test_a_moment_with_a_faulty_place_gets_only_its_own_message(place):
    assert list(problems(frpbeam.load, balcony(place))) == ["loads[2].at"]
