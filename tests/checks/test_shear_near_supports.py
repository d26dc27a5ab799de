"""The relief within d of a support, and CSA's arch factor, follow the structure and the loads that act."""

import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import bars, check_of, has_notice, point, row, stirrups, uniform, worked
from pytest import approx
from random_members import beam_file, random_member
from verdict_cases import verdict_case

import frpbeam

CANTILEVER = {"spans": ["3 m"], "supports": ["fixed", "free"]}
OWN_WEIGHT = 24e-6 * 300 * 500


def shear_of(loads, code=None, **changes):
    return row(check_of(worked(loads=loads, bars=[bars(), bars(depth=60)], **changes), code), "shear")


def test_a_wall_is_judged_at_its_footing_whichever_way_up_it_is_typed():
    """G07. KDS 14 20 68, 4.8.3.7(6)."""
    wall, turned = verdict_case("G07"), verdict_case("G07")
    turned["bars"][0]["face"] = "bottom"
    for load in turned["loads"]:
        load["pressure"] = f"-{load['pressure']}"
    for document in (wall, turned):
        shear = row(check_of(document), "shear")
        assert (shear.at, shear.demand) == approx((0, 1.6 * (72e3 + 20e3)))
        assert shear.utilisation == approx(1.18, abs=0.005)


@pytest.mark.parametrize(
    ("case", "has_weight", "expected"),
    [
        ("live", True, (1.2 * OWN_WEIGHT + 1.6 * 20) * (3000 - 440)),
        ("live", False, 1.6 * 20 * 3000),
        ("earth", True, (1.4 * OWN_WEIGHT + 1.6 * 20) * 3000),
        ("water", True, 1.4 * (OWN_WEIGHT + 20) * 3000),
    ],
)
def test_which_cantilevers_are_walls(case, has_weight, expected):
    assert shear_of([uniform(20, case)], beam=CANTILEVER | {"self_weight": has_weight}).demand == approx(
        expected
    )


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("case", ["dead", "earth", "live"])
def test_a_span_with_no_self_weight_bears_on_its_supports_either_way(case, sign):
    factor = 1.4 if case == "dead" else 1.6
    assert shear_of([uniform(sign * 20, case)]).demand == approx(factor * 20 * (3000 - 440))


def test_uplift_against_the_weight_has_no_relief():
    shear = shear_of([uniform(-40, "wind")], beam={"self_weight": True})
    assert shear.demand == approx((40 - 0.9 * OWN_WEIGHT) * 3000)


def test_wind_from_either_side_has_no_relief():
    loads = [uniform(20, "wind", alternative="pressure"), uniform(-15, "wind", alternative="suction")]
    assert shear_of(loads).demand == approx(20 * 3000)


def test_a_negligible_point_load_does_not_take_the_relief_away():
    assert shear_of([uniform(20), point(0.01, 200)]).demand == approx(1.4 * 20 * (3000 - 440), rel=1e-4)
    assert shear_of([uniform(20), point(3, 200)]).demand == approx(1.4 * (20 * 3000 + 3000 * 5800 / 6000))


def test_a_patch_is_concentrated_if_the_load_beyond_it_may_be_absent():
    loads = [uniform(20, "live", to="0.3 m"), uniform(30, "live", **{"from": "0.3 m", "to": "3 m"})]
    reaction = 20 * 300 * 5850 / 6000 + 30 * 2700 * 4350 / 6000
    assert shear_of(loads).demand == approx(1.6 * reaction)


def test_a_point_load_that_may_be_absent_does_not_hide_the_critical_section():
    """Under CSA the web at a pin is stronger under its own small moment than under that at dv."""
    links = [stirrups(300, to="0.15 m"), stirrups(60, **{"from": "0.15 m", "to": "5.85 m"})]
    without, with_it = (
        shear_of([uniform(60), *more], "csa-s806-12", stirrups=[*links, stirrups(60, **{"from": "5.85 m"})])
        for more in ([], [point(1, 300, "live")])
    )
    assert with_it.utilisation >= without.utilisation * (1 - 1e-9)


def upside_down(member):
    loads = tuple(replace(load, first=-load.first, last=-load.last) for load in member.loads)
    supports = tuple(replace(support, settlement=-support.settlement) for support in member.supports)
    return replace(member, loads=loads, supports=supports, top=member.bottom, bottom=member.top)


@pytest.mark.parametrize("seed", range(20))
def test_a_member_with_no_self_weight_has_the_same_strength_checks_upside_down(seed):
    member = replace(random_member(seed), self_weight=False, flange=None, vehicles=(), combinations=())
    upright, turned = (check_of(beam_file(each)) for each in (member, upside_down(member)))
    for id in ("flexure", "shear"):
        worst = [max(c.utilisation for c in result.checks if c.id == id) for result in (upright, turned)]
        assert worst[1] == approx(worst[0], rel=1e-4)


def slab_utilisation(shear, moment):
    """Of G16's slab, by the formula sheet for CSA S806-12, whose text we have not seen. In N and mm."""
    depth = 500 - 40 - 25.4 / 2
    area = 1000 * 0.9 * depth
    ratio = shear * depth / moment
    km, ka = np.minimum(np.sqrt(ratio), 1), np.clip(2.5 * ratio, 1, 2.5)
    kr, ks = 1 + (60_000 * 510 / 75 / depth) ** (1 / 3), 750 / (450 + depth)
    basic = 0.05 * 0.65 * km * kr * 35 ** (1 / 3) * area
    bounds = 0.11 * 0.65 * 35**0.5 * area, 0.22 * 0.65 * 35**0.5 * area
    return shear / np.minimum(ka * ks * np.clip(basic, *bounds), np.clip(ka * ks * basic, *bounds))


def test_the_largest_shear_is_not_the_worst_with_the_arch_factor():
    """G16. With no 55 kN load the slab is at 1.04. With 11% of it V d/M is 0.4, and the slab is at 1.06."""
    document = verdict_case("G16")
    shear = row(check_of(document), "shear")
    exact = slab_utilisation(247.46e3 + 0.1127 * 82.5e3, 285.56e6 + 0.1127 * 13.81e6)
    assert exact == approx(1.061, abs=0.001)
    assert exact <= shear.utilisation <= 1.005 * exact
    assert shear.combination == "1.25D + 1.5L" and "% of it" in shear.pattern
    del document["loads"][1]
    assert row(check_of(document), "shear").utilisation == approx(247.5 / 238.3, abs=0.001)


def test_the_shear_diagram_shows_the_same_utilisation():
    result = check_of(verdict_case("G16"))
    envelopes, shear = result.envelopes, row(result, "shear")
    largest_shear = 330.0e3
    assert envelopes.shear_capacity[0] == approx(largest_shear / shear.utilisation, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_no_share_of_the_live_loads_is_worse_than_the_check(seed):
    """Three loads on G16's slab, each at 41 shares, judged at dv from the wall."""
    draw = random.Random(seed)
    places = np.array([1600, draw.randint(420, 700), draw.randint(420, 1000)])
    forces = np.array([draw.randint(80, 160), draw.randint(20, 120), draw.randint(20, 120)])
    loads = [point(force, at, "live") for force, at in zip(forces, places)]
    shares = np.stack(np.meshgrid(*[np.linspace(0, 1, 41)] * 3), axis=-1).reshape(-1, 3)
    arms, weight = places - 0.9 * 447.3, 1.25 * 12
    shears = shares @ (1500 * forces) + weight * arms[0]
    moments = shares @ (1500 * forces * arms) + weight * arms[0] ** 2 / 2
    found = row(check_of(verdict_case("G16", loads=loads)), "shear").utilisation
    assert found >= slab_utilisation(shears, moments).max() * (1 - 1e-6)


def uneven_span(sign):
    """Returns a span whose d is 440 mm at the left and 340 mm at the right. A sign of -1 turns it over."""
    depths = [250 + sign * offset for offset in (190, 90)]
    layers = [bars(depth=depths[0], to="4 m"), bars(depth=depths[1], **{"from": "2 m"})]
    loads = [uniform(sign * 20), uniform(sign * 10, "live")]
    return frpbeam.load(worked(bars=layers, stirrups=[], loads=loads))


@pytest.mark.parametrize("sign", [1, -1])
def test_every_analysis_judges_shear_at_the_depth_of_the_end_that_it_bears_on(sign):
    beam = uneven_span(sign)
    assert frpbeam.analyse_beam(beam).shear.at == approx(6000 - 340)
    assert has_notice(frpbeam.analyse_service(beam), "service-shear-failure", "5.66 m")
    likeliest, *_ = frpbeam.analyse_reliability(beam, samples=1000).sections
    assert likeliest.at == approx(6000 - 340)
