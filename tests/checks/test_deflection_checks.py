"""The checks of deflection: the loads that act, the stiffness along the span, and the limits."""

import math
from itertools import product

import by_hand as hand
import numpy as np
import pytest
from by_hand import ACI_15, ACI_22, CSA
from case_files import check_case
from helpers import bars, check_of, point, row, steps_of, uniform, worked
from pytest import approx
from stiff_beams import applied_moment, stiff_member
from worked_section import BOTH, DEPTH, EC, FC, HEIGHT, IG, RHO_N, WIDTH, K, L, worked_cracked_inertia

EI = 4700 * 35**0.5 * 3125e6


def test_deflection_follows_curtailed_bars():
    result = check_of(check_case("F03*"))
    found = [row(result, id).demand for id in ("deflection-live", "deflection-long-term")]
    # The integral and the code's straight-line factor differ by about 1% on any beam.
    assert found == approx([11.0, 30.2], rel=0.015) and not result.passed


@pytest.mark.parametrize("code", ["aci-440.1r-15", "csa-s806-12"])
def test_under_every_code_deflection_follows_curtailed_bars(code):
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

    live = row(check_of(check_case("F03*"), code), "deflection-live").demand
    assert live == approx(deflection(29.96) - deflection(18.96), rel=0.03)


def test_a_short_projection_only_turns():
    assert check_of(check_case("O3*")).passed


def test_an_overhang_that_its_own_load_lifts_is_held_to_its_own_length():
    beam = {"spans": ["6 m", "2 m"], "supports": ["pin", "pin", "free"]}
    for load, length in ((point(-10, 8000, "live"), 2000), (uniform(10, "live", span=1), 6000)):
        result = check_of(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=[load]))
        assert row(result, "deflection-live").capacity == approx(length / 360)


def test_a_second_load_on_a_cantilever_is_not_taken_to_its_tip():
    """By virtual work, with the cracked inertia wherever the moment passes the cracking moment."""
    loads = [point(15, 0, "live"), point(15, 3000, "live")]
    result = check_of(worked(bars=BOTH, beam={"supports": ["free", "fixed"]}, loads=loads), CSA)
    x = np.arange(L) + 0.5
    moment = 15e3 * x + 15e3 * np.maximum(x - 3000, 0)
    inertia = np.where(moment > hand.cracking_stress(CSA) * IG / 250, worked_cracked_inertia(CSA), IG)
    expected = (x * moment / inertia).sum() / hand.concrete_modulus(CSA)
    assert row(result, "deflection-live").demand == approx(expected, rel=3e-3)


def test_an_aci_span_deflects_under_its_elastic_moments():
    """One of two spans is loaded at its middle: 13 PL/64 there, and 3 PL/32 over the support."""
    P = 80e3
    result = check_of(worked(bars=BOTH, beam={"spans": ["6 m"] * 2}, loads=[point(80, 3000, "live")]), ACI_22)
    r, Icr = 0.8 * hand.cracking_stress(ACI_22) * IG / 250 / (13 * P * L / 64), worked_cracked_inertia(ACI_22)
    Ie = Icr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - Icr / IG))
    z = np.linspace(0, 0.5, 501)
    shape = z * (3 - 4 * z**2) / 48 - 3 / 32 * z * (1 - z**2) / 6
    expected = shape.max() * P * L**3 / (hand.concrete_modulus(ACI_22) * Ie)
    assert row(result, "deflection-live").demand == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("months", "doubtful"), [(6, True), (12, True), (60, False)])
def test_only_csas_shorter_durations_are_in_doubt(months, doubtful):
    result = check_of(worked(check={"sustained_months": months}), CSA)
    assert (row(result, "deflection-long-term").status == "doubtful") == doubtful


@pytest.mark.parametrize("code", [ACI_22, CSA])
def test_a_beam_that_settlement_has_cracked_deflects_more_under_a_light_load(code):
    """On one of two spans, 0.00915 wL⁴/EI. The load alone would crack nothing."""
    beam = {"spans": ["6 m"] * 2, "supports": ["pin", {"settlement": "30 mm"}, "pin"]}
    result = check_of(worked(bars=BOTH, beam=beam, loads=[uniform(2, "live")]), code)
    times_inertia = 0.00915 * 2 * L**4 / hand.concrete_modulus(code)
    found = row(result, "deflection-live").demand
    assert 1.5 * times_inertia / IG < found < 1.01 * times_inertia / worked_cracked_inertia(code)


def test_two_axles_deflect_a_span_most_when_they_straddle_its_middle():
    """Their largest moment has them elsewhere. Nothing cracks."""
    result = check_of(worked(loads=[], vehicles=[{"axles": ["10 kN"] * 2, "gaps": ["3 m"]}]), ACI_22)
    expected = 10e3 * 1500 * (3 * L**2 - 4 * 1500**2) / (24 * hand.concrete_modulus(ACI_22) * IG)
    assert row(result, "deflection-live").demand == approx(expected, rel=1e-3)


def between(start, end):
    return {"from": f"{start} mm", "to": f"{end} mm"}


@pytest.mark.parametrize("w", [10.1, 10.3])
@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_deflection_is_not_checked_once_a_face_with_no_bars_would_crack(bending, w):
    """Midspan, which has no bars on the stretched face, cracks at 45.85 kN·m, or 10.19 kN/m."""
    sign, depth = (1, 440) if bending == "sagging" else (-1, 60)
    layers = [bars(depth=500 - depth), bars(depth=depth, **between(0, 1000))]
    result = check_of(worked(bars=layers, loads=[uniform(sign * w, "live")]), ACI_15)
    live, lasting = row(result, "deflection-live"), row(result, "deflection-long-term")
    if w < 10.19:
        assert (live.demand, abs(steps_of(live)["Delta_D+L"])) == approx([5 * w * 6000**4 / (384 * EI)] * 2)
    else:
        assert {(c.passed, c.note) for c in (live, lasting)} == {(None, "a face with no bars would crack")}
        assert result.envelopes.live_deflection is None and not result.passed


@pytest.mark.parametrize("id", ["deflection-live", "deflection-long-term"])
@pytest.mark.parametrize(
    ("code", "spans", "loads", "more"),
    [
        ("csa-s806-12", [7, 7, 7], [uniform(12.4), uniform(3.5, "snow")], uniform(-5, "wind")),
        ("csa-s806-12", [7, 7, 7], [uniform(12.4), uniform(3.5, "live")], uniform(-5, "live")),
        (
            None,
            [5],
            [uniform(5), applied_moment(64, 2800, "snow"), point(36, 1900, "live")],
            point(-41, 4100, "wind"),
        ),
    ],
)
def test_a_load_that_may_be_absent_lowers_no_deflection(id, code, spans, loads, more):
    without, beside = (row(check_of(stiff_member(spans, each), code), id) for each in (loads, [*loads, more]))
    assert beside.utilisation >= without.utilisation * (1 - 1e-3) > 0


def test_settlement_lowers_no_live_deflection():
    loads = [uniform(8), uniform(12, "live")]
    level, settled = (
        row(check_of(stiff_member([7, 7], loads, ["pin", middle, "pin"]), "csa-s806-12"), "deflection-live")
        for middle in ("pin", {"settlement": "15 mm"})
    )
    assert settled.demand >= level.demand * (1 - 1e-9) > 0


def simple_span_deflections(forces):
    """Returns those of a 6 m span under point loads by place, with the inertia of ACI 440.1R-15."""
    x = np.linspace(0, 6000, 601)
    moments, shape = np.zeros((2, len(x)))
    for at, force in forces.items():
        near, far = np.minimum(x, at), 6000 - np.maximum(x, at)
        moments += force * near * far / 6000
        shape += force * near * far * (6000**2 - near**2 - far**2) / (6 * 6000)
    cracked = WIDTH * DEPTH**3 * (K**3 / 3 + RHO_N * (1 - K) ** 2)
    ratio = min(0.62 * math.sqrt(FC) * IG / (HEIGHT / 2) / max(moments.max(), 1.0), 1.0)
    inertia = cracked / (1 - (1.72 - 0.72 * ratio) * ratio**2 * (1 - cracked / IG))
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


def live_deflection_of_an_overhang(length, side, load_on_span, load_on_tip):
    """Return the check of an overhang to the left or the right of a 6 m span. The loads are live, in kN."""
    spans, supports = ["6 m", f"{length} mm"], ["pin", "pin", "free"]
    middle, tip, overhang = 3000, 6000 + length, 1
    if side == "left":
        spans, supports = spans[::-1], supports[::-1]
        middle, tip, overhang = length + 3000, 0, 0
    loads = [point(force, at, "live") for force, at in ((load_on_span, middle), (load_on_tip, tip)) if force]
    beam = {"spans": spans, "supports": supports, "self_weight": True}
    return row(check_of(worked(bars=BOTH, beam=beam, loads=loads)).spans[overhang], "deflection-live")


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize(("length", "limiting"), [(600, 6000), (1000, 6000), (1010, 1010)])
def test_an_overhang_of_two_heights_or_less_takes_the_limit_of_the_span(length, limiting, side):
    assert live_deflection_of_an_overhang(length, side, 0, 5).capacity == approx(limiting / 360)


@pytest.mark.parametrize("side", ["left", "right"])
def test_an_overhang_that_only_turns_upward_takes_the_limit_of_the_span(side):
    """Nothing cracks, so the support turns by PL²/16EI."""
    found = live_deflection_of_an_overhang(2000, side, 10, 0)
    assert (found.demand, found.capacity) == approx(
        (10e3 * L**2 / (16 * EC * IG) * 2000, 6000 / 360), rel=1e-3
    )


@pytest.mark.parametrize("side", ["left", "right"])
def test_an_overhang_that_bends_upward_a_little_keeps_its_own_limit(side):
    """EI times the tip's rise is 4.5e13 from the span, 1.6e12 from turning, and 5.3e11 from its own bending.

    The last is 1.1% of the whole, and 1% is enough.
    """
    found = live_deflection_of_an_overhang(2000, side, 10, -0.2)
    rise = 10e3 * L**2 / 16 * 2000 + 200 * 2000**2 * (L + 2000) / 3
    assert (found.demand, found.capacity) == approx((rise / (EC * IG), 2000 / 360), rel=1e-3)
