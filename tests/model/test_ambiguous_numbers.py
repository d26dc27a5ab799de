"""A number such as 1,200 is settled by what is plausible, and by the file's other numbers."""

import pytest
from helpers import (
    INCH,
    INPUTS,
    KIP,
    example,
    point,
    row,
    worked,
)
from pytest import approx

import frpbeam

G = 9.80665
PLF = KIP / 1000 / (12 * INCH)


def test_points_as_thousands():
    result = frpbeam.check_beam(frpbeam.load(INPUTS / "09-point-thousands.toml"))
    load = 1.2 * (2.5 * G + 0.3 * 0.55 * 24) + 1.6 * 1.8 * G
    assert row(result, "flexure").demand == approx(load * 6000**2 / 8) and not result.passed
    assert any(notice.id == "number-interpreted" and "2500 kgf/m" in notice.text for notice in result.notices)


@pytest.mark.parametrize(
    ("typed", "span", "force", "is_said"),
    [
        ("1.200", "6 m", 1.2, False),
        ("1.200", "6,5 m", 1200, True),
        ("1,200", "6,5 m", 1.2, True),
        ("1,200", "6.5 m", 1200, True),
        ("12,500", "6.5 m", 12.5, True),
    ],
)
def test_the_files_decimal_mark_settles_a_load(typed, span, force, is_said):
    beam = frpbeam.load(worked(beam={"spans": [span]}, loads=[point(typed, 3000)]))
    assert beam.loads[0].value == approx(1000 * force)
    ids = [notice.id for notice in beam.notices if notice.key == "loads[1].point"]
    assert ids == (["number-interpreted"] if is_said else [])


def test_an_absurd_reading_gives_way():
    loads = [{"uniform": "1,200 plf"}]
    beam = frpbeam.load(worked(section={"width": "1,200 mm"}, beam={"spans": ["6,125 m"]}, loads=loads))
    assert (beam.section.width, beam.length, beam.loads[0].value) == approx((1200, 6125, 1200 * PLF))


def test_a_design_keeps_the_value_of_an_ambiguous_number():
    document = example("floor-beam", beam={"spans": ["6,0 m"]}, loads=[{"uniform": "1.800 kgf/m"}])
    assert frpbeam.design_beam(frpbeam.load(document)).beam.loads[0].value == approx(1.8 * G)


def test_thousands_beside_a_decimal_point():
    loads = [{"uniform": "2.500 kg/m"}, {"uniform": "12.500 kg/m"}]
    beam = frpbeam.load(worked(beam={"spans": ["6.0 m"]}, loads=loads))
    assert [load.value for load in beam.loads] == approx([2.5 * G, 12.5 * G])
    assert [notice.id for notice in beam.notices] == ["number-interpreted"] * 2
