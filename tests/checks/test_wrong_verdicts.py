"""Beams that are easy to get wrong. The right values are from a separate program, or by hand."""

import numpy as np
import pytest
from by_hand import rise_in_bend
from helpers import (
    ROOT,
    analysis_of,
    bars,
    changed,
    check_of,
    point,
    problems,
    row,
    stirrups,
    uniform,
    worked,
)
from pytest import approx

import frpbeam

CASES = ROOT / "tests" / "fixtures" / "checks"


def case(name, **changes):
    (path,) = CASES.glob(f"{name}.toml")
    return changed(frpbeam.load(path).to_dict(), **changes)


def says(result, *words):
    return any(all(word in text for word in words) for text in result.warnings)


@pytest.mark.parametrize("name", ["F01-patch-near-support", "F01-*-as-point"])
def test_a_patch_near_a_support(name):
    shear = row(check_of(case(name)), "shear")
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
    assert row(check_of(case("F01-*-as-point", loads=[load])), "shear").demand == approx(1e3 * expected)


def test_shear_meets_the_weaker_face():
    shear = row(check_of(case("F02*")), "shear")
    # With span 2 alone loaded V is 94.6 kN; a third of span 1's load can join before the moment turns.
    assert shear.capacity == approx(71.9e3, rel=1e-3) and 94.6e3 < shear.demand < 96.5e3 and shear.at == 4500


def test_deflection_follows_curtailed_bars():
    result = check_of(case("F03*"))
    found = [row(result, id).demand for id in ("deflection-live", "deflection-long-term")]
    # The integral and the code's straight-line factor differ by about 1% on any beam.
    assert found == approx([11.0, 30.2], rel=0.015) and not result.passed


@pytest.mark.parametrize("code", ["aci-440.1r-15", "csa-s806-12"])
def test_it_does_so_under_every_code(code):
    modulus, cracking = (4500, 0.6) if code.startswith("csa") else (4700, 0.62)
    Ec, Mcr, Ig = modulus * 35**0.5, cracking * 35**0.5 * 300 * 550**2 / 6, 300 * 550**3 / 12
    x = np.arange(0.5, 6000)

    def cracked(*layers):
        area, first = (60e3 / Ec * sum(A * d**power for A, d in layers) for power in (0, 1))
        c = (np.sqrt(area**2 + 600 * first) - area) / 300
        return 100 * c**3 + 60e3 / Ec * sum(A * (d - c) ** 2 for A, d in layers)

    def deflection(w):
        M = w * x * (6000 - x) / 2
        Icr = np.where(np.abs(x - 3000) < 550, cracked((1530, 487.8), (2040, 435)), cracked((1530, 487.8)))
        inertia = Icr if code.startswith("csa") else Icr / (1 - np.minimum(Mcr / M, 1) ** 2 * (1 - Icr / Ig))
        return (M / (Ec * np.where(Mcr < M, inertia, Ig))) @ np.minimum(x, 6000 - x) / 2

    live = row(check_of(case("F03*"), code), "deflection-live").demand
    assert live == approx(deflection(29.96) - deflection(18.96), rel=0.03)


def test_combinations_that_are_dropped_are_named():
    result = check_of(case("F04-*-replaces"))
    assert says(result, "dropped: 1.4D; 1.2D + 1.6L")
    added = case(
        "F04-*-replaces", check={"combinations": None, "extra_combinations": [{"dead": 0.9, "live": 1.6}]}
    )
    d = 600 - 40 - 9.5 - 12.7 - rise_in_bend(dv=9.5) / 2  # two of the four bars stand in the bends
    assert row(check_of(added), "shear").demand == approx((1.2 * 52.32 + 1.6 * 8) * (2500 - d))
    assert not says(check_of(added), "dropped")


def test_opposing_loads_do_not_cancel():
    live, dead = check_of(case("F05a*")), check_of(case("F05b*"))
    assert row(live, "flexure").demand == approx((1.2 * 5.8 + 1.6 * 5) * 4500**2 / 8)
    assert row(live, "deflection-long-term").demand > 33.4 and not live.passed
    assert (row(dead, "flexure").demand, row(dead, "shear").demand) == approx((143.6e6, 114.9e3), rel=1e-3)


def test_uplift_is_a_requirement():
    result = check_of(case("F06*"))
    first = result.reactions[0]
    assert (first.service.min, first.factored.min, first.hold_down) == approx((-2.2e3, -5.6e3, 5.6e3), abs=50)
    assert [each.id for each in result.requirements] == ["hold-down", "embedment", "side-bars"]
    assert says(result, "lifts", "5.61 kN")


@pytest.mark.parametrize("name", ["F07-deep-overhang", "F07-*-alone"])
def test_a_deep_overhang_is_out_of_scope(name):
    assert row(check_of(case(name)), "scope").passed is None


def test_mats_that_overlap():
    gap = row(check_of(case("F08-mats-overlap")), "layer-gap")
    assert (gap.capacity, gap.passed) == (approx(-0.8), False)
    beam = frpbeam.design_beam(frpbeam.load(case("F08-*-design")), least_depth=True).beam
    top = max(beam.section.tension_layers(beam.layers, "hogging"), key=lambda layer: layer.depth)
    bottom = min(beam.section.tension_layers(beam.layers, "sagging"), key=lambda layer: layer.depth)
    assert bottom.depth - top.depth - (top.diameter + bottom.diameter) / 2 >= 25


def test_bars_by_spacing_in_a_beam_are_whole():
    result = check_of(case("F09*"))
    assert row(result, "minimum-reinforcement").capacity == 2040
    assert row(result, "deflection-long-term").demand == approx(26.5, rel=0.01) and says(result, "4 bar(s)")


def test_reliability_finds_the_section_that_load_reverses():
    error = {"model_error": {"bias": 0.941, "cov": 0.146}}  # that with which the bound below was worked out
    result = frpbeam.analyse_reliability(frpbeam.load(case("F10*") | {"reliability": error}), samples=4000)
    assert (result.bending, result.dead_moment, result.live_moment) == (
        "hogging",
        approx(-188.8e6),
        approx(208e6),
    )
    assert result.reliability_index.value <= 1.2


def test_bars_that_only_meet():
    document = case("F11*")
    assert "crosses 3 m" in problems(analysis_of, document)["bars"]
    assert "crosses 3 m" in problems(frpbeam.analyse_reliability, frpbeam.load(document))["bars"]
    for lap, is_short in ((3100, True), (5500, False)):
        document["bars"][0]["to"] = f"{lap} mm"
        assert (analysis_of(document).governing.mode == "bond") == is_short


def test_keys_that_the_code_does_not_use():
    result = check_of(case("F12*"))
    assert says(result, "check.crack_width", "not used") and says(
        result, "stirrups[1].bend_radius", "not used"
    )
    guide = check_of(case("F12*"), "aci-440.1r-06")
    assert not says(guide, "not used") and row(guide, "stirrup-bend").utilisation == approx(28.5 / 5)


def test_the_first_stirrup_may_stand_half_a_spacing_in():
    result = check_of(case("F13*"))
    assert result.passed and row(result, "shear").utilisation == approx(0.52, abs=0.005)
    far = case("F13*")
    far["stirrups"][0]["from"] = "0.8 m"
    assert not row(check_of(far), "shear").passed


def test_stirrup_zones_one_spacing_apart_leave_no_gap():
    zones = [stirrups(100, to="1 m"), stirrups(200, **{"from": "1.2 m"})]
    whole = row(check_of(worked(stirrups=[stirrups(200)])), "shear").capacity
    assert row(check_of(worked(stirrups=zones)), "shear").capacity == approx(whole)


def test_csa_lightens_the_dead_load():
    extension = row(check_of(case("O2*")), "bar-extension", "hogging")
    assert (extension.capacity, extension.passed) == (approx(125, abs=1), False)


def test_a_short_projection_only_turns():
    assert check_of(case("O3*")).passed


def test_an_overhang_that_its_own_load_lifts_is_held_to_its_own_length():
    beam = {"spans": ["6 m", "2 m"], "supports": ["pin", "pin", "free"]}
    for load, length in ((point(-10, 8000, "live"), 2000), (uniform(10, "live", span=1), 6000)):
        result = check_of(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=[load]))
        assert row(result, "deflection-live").capacity == approx(length / 360)


def test_a_narrow_member_is_a_beam():
    result = check_of(case("O6*"))
    assert result.settings["member"] == "beam" and not row(result, "stirrup-minimum").passed


def test_reliability_counts_the_shear_that_governs():
    result = frpbeam.analyse_reliability(frpbeam.load(case("O7*")), samples=1000)
    assert result.reliability_index.value < 3 < 5 < result.modes["flexure"].reliability_index.value
    assert result.modes["shear"].share > 0.99 and not says(result, "flexure only")
