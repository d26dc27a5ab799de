"""The shear check: the critical section, the face in tension, and the stirrups that count."""

import math
from math import sqrt

import pytest
from by_hand import ACI_22, pair
from case_files import check_case
from helpers import bars, check_of, point, row, stirrups, uniform, worked
from light_beams import AS_FACTORED
from pytest import approx
from stiff_beams import stiff_member
from worked_section import DEPTH, FC, WIDTH, K


@pytest.mark.parametrize("name", ["F01-patch-near-support", "F01-*-as-point"])
def test_a_patch_near_a_support(name):
    shear = row(check_of(check_case(name)), "shear")
    assert (shear.demand, shear.capacity, shear.at) == approx((238.6e3, 170.5e3, 0), rel=1e-3)


@pytest.mark.parametrize(
    ("load", "force", "centroid"),
    [
        (uniform(500, "live", **{"from": "0 m", "to": "0.3 m"}), 150, 0.15),
        (uniform(200, "live", **{"from": "0 m", "to": "0.75 m"}), 150, 0.375),
        (uniform(500, "live", **{"from": "4.5 m", "to": "4.8 m"}), 150, 0.35),
        (uniform(1000, "live", uniform_end="0 kN/m", to="0.3 m"), 150, 0.1),
    ],
)
def test_other_concentrated_loads_near_a_support(load, force, centroid):
    expected = 1.2 * 6.72 * 2.5 + 1.6 * force * (5 - centroid) / 5
    assert row(check_of(check_case("F01-*-as-point", loads=[load])), "shear").demand == approx(1e3 * expected)


def test_shear_meets_the_weaker_face():
    shear = row(check_of(check_case("F02*")), "shear")
    # With span 2 alone loaded V is 94.6 kN; a third of span 1's load can join before the moment turns.
    assert shear.capacity == approx(71.9e3, rel=1e-3) and 94.6e3 < shear.demand < 96.5e3 and shear.at == 4500


def test_the_first_stirrup_may_stand_half_a_spacing_in():
    result = check_of(check_case("F13*"))
    assert result.passed and row(result, "shear").utilisation == approx(0.52, abs=0.005)
    far = check_case("F13*")
    far["stirrups"][0]["from"] = "0.8 m"
    assert not row(check_of(far), "shear").passed


def test_stirrup_zones_one_spacing_apart_leave_no_gap():
    zones = [stirrups(100, to="1 m"), stirrups(200, **{"from": "1.2 m"})]
    whole = row(check_of(worked(stirrups=[stirrups(200)])), "shear").capacity
    assert row(check_of(worked(stirrups=zones)), "shear").capacity == approx(whole)


def test_a_narrow_member_is_a_beam():
    result = check_of(check_case("O6*"))
    assert result.settings["member"] == "beam" and not row(result, "stirrup-minimum").passed


@pytest.mark.parametrize("bend", [419, 419.99, 420, 420.01])
def test_a_given_bend_strength_is_checked_even_if_it_is_the_assumed_one(bend):
    result = check_of(worked(stirrups=[stirrups(bend_strength=f"{bend} MPa")]), ACI_22)
    assert any(check.id == "stirrup-bend" for check in result.checks)


@pytest.mark.parametrize("legs", [2, 4])
def test_the_legs_in_a_slab_strip_share_its_whole_width(legs):
    spaced = {"material": "gfrp", "size": "#8", "spacing": "100 mm", "depth": "440 mm"}
    links, section = [stirrups(legs=legs)], {"width": "1000 mm"}
    slab = worked(
        bars=[spaced], section=section, stirrups=links, loads=[uniform(150)], check={"member": "slab"}
    )
    result = check_of(slab)
    assert pair(result, "stirrup-legs") == approx((1000 / legs, 440))


def test_a_member_that_carries_a_wider_floor_is_a_beam():
    spaced = {"material": "gfrp", "size": "#8", "spacing": "80 mm", "face": "bottom"}
    floor = {"case": "live", "pressure": "2 kPa", "tributary_width": "3 m"}
    result = check_of(stiff_member([7], [floor], section={"height": "400 mm"}, bars=[spaced], stirrups=None))
    rho_n = 4 * 510 / (400 * 347.3) * 60_000 / (4700 * sqrt(35))
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    assert result.settings["member"] == "beam"
    assert row(result, "stirrup-minimum").capacity == approx(0.75 * 0.21 * k * sqrt(35) * 400 * 347.3)


def test_a_negligible_load_does_not_pair_the_shear_with_the_weaker_face():
    """The real load sags the cantilever up to 1 m, where the negligible one hogs it."""
    beam = {"spans": ["2 m"], "supports": ["fixed", "free"]}
    loads = [point(-20, 1000, "live"), uniform(1e-4, "live")]
    document = worked(bars=[bars(), bars(2, "#4", depth=60)], stirrups=[], beam=beam, loads=loads)
    shear = row(check_of(document, "aci-440.1r-15"), "shear")
    assert shear.capacity == approx(0.75 * 0.4 * math.sqrt(FC) * WIDTH * K * DEPTH, rel=1e-3)


def test_light_bottom_bars_carry_the_shear_at_a_point_of_contraflexure():
    """In a clamped span that point is L/√12 from the middle. Beyond it, the heavy top bars are in tension."""
    document = worked(
        bars=[bars(2, "#4"), bars(depth=60)],
        stirrups=[],
        beam={"supports": ["fixed", "fixed"]},
        loads=[uniform(10)],
        check=AS_FACTORED,
    )
    shear = row(check_of(document, "aci-440.1r-15"), "shear")
    from_middle = 6000 / 12**0.5
    assert (shear.demand, abs(shear.at - 3000)) == approx((10 * from_middle, from_middle), rel=1e-3)
