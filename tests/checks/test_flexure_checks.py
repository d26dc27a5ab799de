"""The checks of flexure and of service stress, and the faces that they apply to."""

from math import sqrt

import pytest
from helpers import bars, check_of, has_notice, row, steps_of, uniform, worked
from pytest import approx
from stiff_beams import stiff_member


def test_a_face_that_only_factored_loads_stretch_has_no_service_checks():
    # 0.9 x 10 - 1.6 x 7 lifts the span, and 10 - 7 does not.
    loads = [uniform(10), uniform(-7, "live")]
    result = check_of(worked(bars=[bars(), bars(2, "#8", 60)], loads=loads))
    assert {"flexure"} == {c.id for c in result.checks if c.bending == "hogging"} & {
        "flexure",
        "crack-control",
    }


@pytest.mark.parametrize(("code", "depth"), [("csa-s806-12", 550), ("aci-440.1r-15", 452.5)])
def test_the_codes_own_crushing_strain_decides_which_layer_ruptures_first(code, depth):
    """d/(εcu + εfu): glass 25,581 and carbon 25,493 at 0.0035; but 26,190 and 26,232 at 0.003."""
    grades = {"gfrp": ("glass", 50, 900), "cfrp": ("carbon", 140, 1995)}
    document = worked(
        materials={
            name: {"type": fibre, "modulus": f"{modulus} GPa", "strength": f"{strength} MPa"}
            for name, (fibre, modulus, strength) in grades.items()
        },
        section={"width": "400 mm", "height": "600 mm"},
        bars=[bars(2, "#4", 550), bars(2, "#3", 452.5, "cfrp")],
        check={"environmental_factor": 1.0},
    )
    assert steps_of(row(check_of(document, code), "flexure"))["d_t"] == depth


def test_a_face_in_tension_only_in_service_is_checked_for_cracking():
    own = {"combinations": [{"dead": 1.35, "live": 0.5}]}
    found = row(check_of(stiff_member([9], [uniform(-8, "live")], check=own)), "service-stress", "hogging")
    rho_n = 5 * 387 / (400 * 536) * 60_000 / (4700 * sqrt(35))
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    assert found.demand == approx((8 - 0.24 * 24) * 9000**2 / 8 / (5 * 387 * 536 * (1 - k / 3)))


def test_tension_past_the_end_of_the_top_bars_fails():
    layers = [bars(), bars(depth=60, **{"from": "5 m", "to": "7 m"})]
    flexure = row(check_of(worked(bars=layers, beam={"spans": ["6 m"] * 2})), "flexure", "hogging")
    assert (flexure.passed, flexure.capacity) == (False, 0) and "no bars" in flexure.note


def test_steel_is_flagged_and_not_counted():
    steel = {"steel": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}}
    result = check_of(worked(materials=steel, bars=[bars(), bars(depth=380, material="steel")]))
    assert row(result, "flexure").capacity == row(check_of(worked()), "flexure").capacity
    assert has_notice(result, "steel-not-counted")
