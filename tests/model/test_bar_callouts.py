"""Bars and stirrups may be given as drawings call them, and an ambiguous callout is refused."""

import json
import math

import jsonschema
import pytest
from helpers import (
    INCH,
    INPUTS,
    check_of,
    example,
    problems,
    row,
    worked,
)
from pytest import approx

import frpbeam


def with_bars(*entries, **changes):
    return worked(bars=[{"material": "gfrp", "depth": "440 mm", **e} for e in entries], **changes)


@pytest.mark.parametrize(
    ("entry", "area", "diameter"),
    [
        ({"size": "4-#8"}, 4 * 510, 25.4),
        ({"count": "4 No. 8"}, 4 * 510, 25.4),
        ({"size": "(4) #8", "count": 4}, 4 * 510, 25.4),
        ({"size": "4Ø25"}, math.pi * 25**2, 25),
        ({"size": "4HA25"}, math.pi * 25**2, 25),
        ({"size": '4 Ø 3/4"'}, math.pi * 19.05**2, 19.05),
        ({"size": 'Ø3/8"', "count": 4}, math.pi * 9.525**2, 9.525),
        ({"size": '4Ø1"'}, math.pi * 25.4**2, 25.4),
        ({"size": 'Ø1/2" @ 150'}, math.pi * 12.7**2 / 2, 12.7),
        ({"size": "T16-150 B1"}, 2 * math.pi * 64, 16),
        ({"size": "3T12"}, 3 * math.pi * 36, 12),
        ({"size": "3-15M"}, 3 * 199, 15.9),
        ({"size": "#13", "count": 2}, 2 * 129, 12.7),
        ({"diameter": "Ø12 mm", "count": 2}, 2 * math.pi * 36, 12),
        ({"size": '#5 @ 12" o.c.'}, 199 * 300 / (12 * INCH), 15.9),
        ({"size": "T12-150"}, 2 * math.pi * 36, 12),
        ({"size": "Ø12 c/15"}, 2 * math.pi * 36, 12),
        ({"size": "#5", "spacing": "150 c/c"}, 2 * 199, 15.9),
    ],
)
def test_callouts(entry, area, diameter):
    is_spaced = "spacing" in entry or any(mark in entry.get("size", "") for mark in ("@", "-150", "c/"))
    document = with_bars(entry, stirrups=None, check={"member": "slab"} if is_spaced else {})
    beam = frpbeam.load(document)
    assert (beam.layers[0].area, beam.layers[0].diameter) == approx((area, diameter))
    assert beam.to_dict() == document
    jsonschema.validate(document, json.loads(json.dumps(frpbeam.json_schema())))


def test_a_callout_that_contradicts_a_key_is_refused():
    assert "keep one" in problems(frpbeam.load, with_bars({"size": "4-#8", "count": 3}))["bars[1].count"]
    assert "bars[1].size" in problems(frpbeam.load, with_bars({"size": "4-#8 + 2-#6"}))


def test_a_canadian_name_depends_on_the_material():
    steel = {"s": {"type": "steel", "modulus": "200 GPa", "strength": "400 MPa"}}
    beam = frpbeam.load(with_bars({"size": "20M"}, {"size": "20M", "material": "s"}, materials=steel))
    assert [layer.area for layer in beam.layers] == [284, 300]
    (notice,) = [notice for notice in beam.notices if notice.key == "bars[1].size"]
    assert notice.id == "bar-size-interpreted" and "284 mm²" in notice.text


@pytest.mark.parametrize(
    ("other", "diameter", "is_said"), [("#4", 32.3, False), ("#13", 9.5, True), ("M13", 32.3, True)]
)
def test_the_other_sizes_settle_number_ten(other, diameter, is_said):
    beam = frpbeam.load(with_bars({"size": "4-#10"}, {"size": other, "depth": "60 mm"}, stirrups=None))
    assert beam.layers[0].diameter == diameter
    if is_said:
        first = beam.notices[0]
        assert (first.id, first.key) == ("bar-size-interpreted", "bars[1].size")
        assert "9.5 mm" in first.text and "32.3 mm" in first.text
    else:
        assert not beam.notices


def test_number_ten_among_both_series_is_asked():
    assert "M32" in problems(frpbeam.load, with_bars({"size": "#10"}, {"size": "#13"}))["bars[1].size"]


def test_a_number_ten_stirrup_is_the_small_bar():
    result = frpbeam.check_beam(frpbeam.load(INPUTS / "08-no10-stirrup.toml"))
    assert row(result, "stirrup-minimum").utilisation == approx(2.43, abs=0.005)
    assert result.notices[0].id == "bar-size-interpreted" and "32.3 mm" in result.notices[0].text


def test_stirrup_legs_far_apart_fail_or_are_warned_of():
    wide = INPUTS / "17-leg-spacing.toml"
    (legs,) = (check for check in check_of(wide).checks if check.id == "stirrup-legs")
    assert (legs.demand, legs.passed) == (approx(1500 - 2 * 40 - 15.9), False)
    notices = check_of(wide, "kds-14-20-68").notices
    assert any(notice.id == "wide-stirrup-legs" and "1404 mm" in notice.text for notice in notices)
    assert not check_of(example("floor-beam", section={"width": "350 mm"})).warnings


def with_stirrups(size, **keys):
    return worked(stirrups=[{"material": "gfrp", "size": size, **keys}])


@pytest.mark.parametrize("size", ["15-#3@200", "12T10-150", '(6) #3 @ 6"'])
def test_a_count_of_stirrups_is_not_taken_for_legs(size):
    assert "along the beam" in problems(frpbeam.load, with_stirrups(size))["stirrups[1].size"]


@pytest.mark.parametrize(
    ("size", "keys", "legs"),
    [("4L-T8-150", {}, 4), ("4 legs #3 @ 150", {}, 4), ("2-#3@150", {}, 2), ("4-#3@150", {"legs": 4}, 4)],
)
def test_legs_that_are_plainly_meant(size, keys, legs):
    assert frpbeam.load(with_stirrups(size, **keys)).stirrups[0].legs == legs


def test_a_fraction_with_no_inch_sign_is_refused():
    assert "bars[1].size" in problems(frpbeam.load, with_bars({"size": "Ø3/8"}))
