"""Loadings that the largest loads hide, and negligible loads that must decide nothing."""

import math
from itertools import product

import numpy as np
import pytest
from helpers import bars, check_of, point, row, uniform, worked
from pytest import approx

import frpbeam

# The section of `worked`, in N and mm.
WIDTH, HEIGHT, DEPTH, AREA, FC = 300, 500, 440, 2040, 35
EC = 4700 * math.sqrt(FC)
GROSS = WIDTH * HEIGHT**3 / 12
RHO_N = AREA / (WIDTH * DEPTH) * 50_000 / EC
K = math.sqrt(2 * RHO_N + RHO_N**2) - RHO_N


def simple_span_deflections(forces):
    """Returns those of a 6 m span under point loads by place, with the inertia of ACI 440.1R-15."""
    x = np.linspace(0, 6000, 601)
    moments, shape = np.zeros((2, len(x)))
    for at, force in forces.items():
        near, far = np.minimum(x, at), 6000 - np.maximum(x, at)
        moments += force * near * far / 6000
        shape += force * near * far * (6000**2 - near**2 - far**2) / (6 * 6000)
    cracked = WIDTH * DEPTH**3 * (K**3 / 3 + RHO_N * (1 - K) ** 2)
    ratio = min(0.62 * math.sqrt(FC) * GROSS / (HEIGHT / 2) / max(moments.max(), 1.0), 1.0)
    inertia = cracked / (1 - (1.72 - 0.72 * ratio) * ratio**2 * (1 - cracked / GROSS))
    return shape / (EC * inertia)


def test_live_load_may_deflect_most_with_only_some_of_the_water():
    """It adds most to a beam that the water has just cracked."""
    tanks = (2000, 2500, 3500, 4000)
    by_choice = []
    for is_full in product((False, True), repeat=4):
        water = {at: 20e3 for at, full in zip(tanks, is_full) if full}
        added = simple_span_deflections(water | {3000: 10e3}) - simple_span_deflections(water)
        by_choice.append(added.max())
    assert max(by_choice) > 1.1 * max(by_choice[0], by_choice[-1])
    loads = [*(point(20, at, "water") for at in tanks), point(10, 3000, "live")]
    result = check_of(worked(loads=loads), "aci-440.1r-15")
    assert row(result, "deflection-live").demand == approx(max(by_choice), rel=0.005)


@pytest.mark.parametrize(("own_bending", "length"), [(1e-6, 6000), (0.005, 4000), (0.012, 2000)])
def test_the_length_that_limits_a_lifted_overhang_has_no_jump(own_bending, length):
    """`own_bending` is the share of the tip's rise that comes from the overhang's own curvature."""
    by_span_load = 4 * 6000**3 / 24 * 2000  # each is EI times the rise of the uncracked beam
    by_own_curvature, by_turning = 2000**3 / 3, 2000**2 * 6000 / 3  # of a unit force at the tip
    force = own_bending * by_span_load / (by_own_curvature - own_bending * (by_own_curvature + by_turning))
    loads = [uniform(4, "live", span=1), point(-force / 1000, 8000, "live")]
    beam = {"spans": ["6 m", "2 m"], "supports": ["pin", "pin", "free"]}
    found = row(check_of(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=loads)), "deflection-live")
    assert found.at == 8000
    assert found.capacity == approx(length / 360, rel=0.02)  # the root's slope is read from its first cell


@pytest.mark.parametrize("hiding", [uniform(40, "water"), uniform(40, "live"), point(120, 3000, "live")])
def test_bars_are_developed_from_a_peak_that_another_load_hides(hiding):
    """Without that load the moment peaks under the point load, 300 + 150 mm from the bars' ends."""
    loads = [uniform(2), point(100, 300, "live")]
    alone, hidden = (row(check_of(worked(loads=each)), "development") for each in (loads, [*loads, hiding]))
    assert alone.demand == approx(20 * 25.4) and not alone.passed
    assert (alone.capacity, hidden.capacity) == approx((450, 450))
    assert not hidden.passed


def test_a_negligible_load_does_not_pair_the_shear_with_the_weaker_face():
    """The real load sags the cantilever up to 1 m, where the negligible one hogs it."""
    beam = {"spans": ["2 m"], "supports": ["fixed", "free"]}
    loads = [point(-20, 1000, "live"), uniform(1e-4, "live")]
    document = worked(bars=[bars(), bars(2, "#4", depth=60)], stirrups=[], beam=beam, loads=loads)
    shear = row(check_of(document, "aci-440.1r-15"), "shear")
    assert shear.capacity == approx(0.75 * 0.4 * math.sqrt(FC) * WIDTH * K * DEPTH, rel=1e-3)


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
    assert any("near 5.66 m" in warning for warning in frpbeam.analyse_service(beam).warnings)
    likeliest, *_ = frpbeam.analyse_reliability(beam, samples=1000).sections
    assert likeliest.at == approx(6000 - 340)
