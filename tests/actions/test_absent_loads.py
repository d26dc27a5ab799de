"""Every combination counts unless another outweighs it, and water may be absent."""

import pytest
from helpers import bars, check_of, point, row, uniform, worked
from pytest import approx
from verdict_cases import verdict_case

import frpbeam

CODES = ("aci-440.11-22", "aci-440.1r-15", "aci-440.1r-06", "csa-s806-12", "kds-14-20-68", "kds-24-50-05")
BOTH_FACES = [bars(), bars(depth=60)]
OVERHANG = {"spans": ["6 m", "3 m"], "supports": ["pin", "pin", "free"]}


def checked(loads, code="aci-440.11-22", **changes):
    return check_of(worked(loads=loads, bars=BOTH_FACES, **changes), code)


def test_groundwater_does_not_relieve_a_slab():
    """G01. Eq. 4.2-3 of KDS 14 20 10 has no water, and gives 1.32. Eq. 4.2-2 with none is worse still."""
    shear = row(check_of(verdict_case("G01")), "shear")
    dead, depth = 37 + 24 * 0.38, 380 - 50 - 19.1 / 2
    assert shear.demand == approx((1.2 * dead + 1.6 * 10) * (2500 - depth))
    assert shear.utilisation == approx(155.5 / 107.9, abs=0.002)
    assert (shear.combination, shear.pattern) == ("1.2D + 1.6L", "no water")


def test_a_combination_stays_though_its_leading_load_is_absent():
    """G02. Eq. 4.2-2 with no live load."""
    shear = row(check_of(verdict_case("G02")), "shear")
    assert (shear.demand, shear.capacity) == approx((168.0e3, 159.5e3), abs=50)
    assert shear.combination == "1.2D + 1.2F + 0.5S" and not shear.passed


def test_a_tank_may_be_emptied():
    """G18."""
    result = check_of(verdict_case("G18"))
    flexure = row(result, "flexure", "hogging")
    assert flexure.demand == approx(1.6 * 32 * 4000**2 / 6)
    assert flexure.utilisation == approx(1.65, abs=0.005)
    assert row(result, "sustained-stress", "hogging").utilisation == approx(1.84, abs=0.005)
    assert row(result, "shear").demand == approx(1.6 * 32 * 4000 / 2)
    assert not result.passed


@pytest.mark.parametrize("code", CODES)
def test_relieving_water_changes_no_demand(code):
    loads = [uniform(15), uniform(8, "live")]
    dry, wet = checked(loads, code), checked([*loads, uniform(-6, "water")], code)
    for id in ("flexure", "shear", "sustained-stress"):
        assert row(wet, id).demand == approx(row(dry, id).demand)
    # With the water, it may be the live load that cracks the beam, which then deflects more under it.
    for id in {check.id for check in dry.checks if check.id.startswith("deflection")}:
        assert row(wet, id).demand >= row(dry, id).demand * (1 - 1e-9)


def test_water_is_sustained_and_is_no_live_load():
    as_water, as_dead = (checked([uniform(15, case), uniform(8, "live")]) for case in ("water", "dead"))
    for id in ("sustained-stress", "deflection-long-term"):
        assert row(as_water, id).demand == approx(row(as_dead, id).demand)


def test_one_of_two_tanks_may_be_empty():
    loads = [uniform(20, "water", span=1), uniform(10, "water", span=2)]
    result = checked(loads, beam={"spans": ["6 m", "6 m"]})
    assert row(result, "flexure", "sagging").demand == approx(1.4 * 49 / 512 * 20 * 6000**2, rel=1e-4)


def test_water_may_be_absent_from_the_files_own_combination():
    own = {"combinations": [{"dead": 1.35, "water": 1.35}]}
    result = checked([uniform(20), uniform(-10, "water")], check=own)
    assert row(result, "flexure", "sagging").demand == approx(1.35 * 20 * 6000**2 / 8)


@pytest.mark.slow
def test_the_service_analysis_leaves_relieving_water_out():
    dry, wet = (
        frpbeam.analyse_service(frpbeam.load(worked(loads=loads, bars=BOTH_FACES)))
        for loads in ([uniform(20)], [uniform(20), uniform(-10, "water")])
    )
    for method, deflection in dry.deflections.items():
        assert wet.deflections[method].long_term == approx(deflection.long_term)


@pytest.mark.parametrize("code", ["aci-440.11-22", "kds-14-20-68"])
def test_a_negligible_upward_load_leaves_the_dead_load_at_its_usual_factor(code):
    """Dead load on the overhang relieves the span. The moment is that of 1.2D + 1.6L at its peak."""
    loads = [point(40, 9000), uniform(30, "live", span=1)]
    reaction = 1.6 * 30 * 3000 - 1.2 * 40e3 * 3000 / 6000
    for more in ([], [point(-1e-4, 1000, "live")], [point(-1e-4, 1000)]):
        result = checked(loads + more, code, beam=OVERHANG)
        assert row(result, "flexure", "sagging").demand == approx(reaction**2 / (2 * 1.6 * 30), rel=1e-4)


@pytest.mark.parametrize(("sign", "bending"), [(1, "hogging"), (-1, "sagging")])
def test_dead_load_is_lightened_against_a_load_that_opposes_it(sign, bending):
    result = checked([uniform(sign * 10), uniform(sign * -20, "live")])
    assert row(result, "flexure", bending).demand == approx((1.6 * 20 - 0.9 * 10) * 6000**2 / 8)
    assert row(result, "flexure", bending).combination == "0.9D + 1.6L"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("aci-440.11-22", [(1.4, 0), (1.2, 1.6)]),
        ("kds-14-20-68", [(1.4, 0), (1.2, 1.6)]),
        ("csa-s806-12", [(1.4, 0), (1.25, 1.5), (0.9, 1.5)]),
        ("kds-24-50-05", [(1.25, 1.8), (0.9, 1.8), (1.5, 0)]),
    ],
)
def test_outweighed_combinations_are_not_listed(code, expected):
    listed = checked([uniform(10), uniform(10, "live")], code).settings["combinations"]
    assert [(each["dead"], each["live"]) for each in listed] == expected


def test_the_first_three_axles_of_cl_625_take_30_percent():
    """O1. The allowance is from memory. The truck gives 956 kN·m for a whole lane."""
    flexure = row(check_of(verdict_case("O1")), "flexure")
    assert flexure.demand == approx(1073e6, abs=0.5e6)
    assert "axles 1 to 3" in flexure.pattern
