"""Development from concentrated loads and from moments at a free end, worked by hand in N and mm."""

from math import sqrt

import numpy as np
import pytest
from helpers import check_of, point, row, uniform
from pytest import approx

import frpbeam


def member(spans, supports, loads, *more_bars, self_weight=True):
    """A beam of 400 x 600 with five #6 bars at each face."""
    bars = [{"material": "astm-d7957", "size": "#6", "count": 5, "face": face} for face in ("bottom", "top")]
    return {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "400 mm", "height": "600 mm", "cover": "40 mm"},
        "beam": {"spans": spans, "supports": supports, "self_weight": self_weight},
        "bars": [*bars, *more_bars],
        "stirrups": [{"material": "astm-d7957", "size": "#4", "spacing": "60 mm"}],
        "loads": loads,
    }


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


def test_csa_keeps_the_cracks_of_the_dead_load_where_the_live_load_relieves():
    """By plain integration of M/(Ec I). The sustained load meets the cracks of either loading."""
    x, nA = np.arange(0.5, 6000), 1500 * 50 / 28
    c = (sqrt(nA**2 + 600 * nA * 440) - nA) / 300
    Icr, Mcr = 100 * c**3 + nA * (440 - c) ** 2, 3.5 * 12.5e6
    dead, live = 60e6 * (1 - x / 6000), 70e6 * ((x > 2000) - x / 6000)

    def shape(moment, cracked_by):
        curvature = moment / (28e3 * np.where(cracked_by > Mcr, Icr, 3125e6))
        places = np.arange(0, 6000, 25)[:, None]
        return np.minimum(x * (6000 - places), places * (6000 - x)) / 6000 @ curvature

    sustained = shape(dead + 0.3 * live, np.maximum(dead, dead + live))
    expected = (shape(dead + live, dead + live) + 2 * sustained).max()
    layers = [{"material": "g", "count": 3, "area": "500 mm2", "depth": f"{d} mm"} for d in (60, 440)]
    document = {
        "concrete": {"fc": "35 MPa", "modulus": "28 GPa", "tensile_strength": "3.5 MPa"},
        "materials": {"g": {"type": "glass", "modulus": "50 GPa", "strength": "900 MPa"}},
        "section": {"width": "300 mm", "height": "500 mm"},
        "bars": layers,
        "beam": {"spans": ["6 m"], "self_weight": False},
        "loads": [{"moment": "60 kN·m", "at": "0 m"}, {"case": "live", "moment": "70 kN·m", "at": "2 m"}],
    }
    assert row(check_of(document, "csa-s806-12"), "deflection-long-term").demand == approx(expected, rel=0.01)


def test_the_reaction_of_each_case_is_unfactored_under_a_code_with_service_factors():
    check = check_of(member(["6 m"], PINS, [uniform(10), uniform(10, "wind")]), "kds-24-50-05")
    assert check.reactions[0].cases["wind"].max == approx(30e3)


def test_the_least_depth_is_not_misled_by_heights_at_which_an_overhang_is_deep():
    """The code covers this overhang below 825 mm, and again at 1000 mm, where its shear counts as light."""
    pin = {"type": "pin", "width": "300 mm"}
    loads = [
        uniform(14),
        uniform(9, "live"),
        point(12, 14300),
        {"case": "live", "moment": "25 kN·m", "at": "14.3 m"},
    ]
    document = {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "350 mm", "height": "550 mm", "cover": "40 mm"},
        "design": {"material": "astm-d7957"},
        "beam": {"spans": ["6 m", "6.5 m", "1.8 m"], "supports": [pin, pin, pin, "free"]},
        "loads": loads,
    }
    # The factored 40 kN·m at the tip is a third of the cracking moment at a height of 749 mm.
    assert frpbeam.design_beam(document, least_depth=True).height == 750


@pytest.mark.parametrize("half", [1.5, 1.75, 2, 2.25, 2.5, 3])
def test_a_lap_centred_on_a_support_leaves_the_shear_there_as_it_was(half):
    """In feet, the middle of the lap may miss the support by the last digit. The shear is 0.6 w L."""
    document = member(["24 ft"] * 3, ["pin"] * 4, [uniform(20)], self_weight=False)
    bottom, top = document["bars"]
    extents = (0, 24 + half), (24 - half, 48 + half), (48 - half, 72)
    document["bars"] = [top, *(bottom | {"from": f"{start} ft", "to": f"{end} ft"} for start, end in extents)]
    check = check_of(document)
    assert check._context.grid.dx.min() > 1
    assert [each.face_shear for each in check.reactions[1:3]] == approx([0.6 * 1.4 * 20 * 7315.2] * 2)
