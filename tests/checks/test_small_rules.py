"""Conditions that only one side of a beam, or one odd input, reaches."""

import numpy as np
import pytest
from helpers import bars, check_of, point, row, steps_of, stirrups, uniform, worked
from pytest import approx

import frpbeam
from frpbeam.actions.cases import _pieces
from frpbeam.actions.service_states import _patterns
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.loaded_beam import span_pattern
from frpbeam.methods.shear.arching import arching_share
from frpbeam.methods.terms import every
from frpbeam.model.loads import Load
from frpbeam.reinforcement.cage import cage_of


@pytest.mark.parametrize("span", [0, 1, 2])
def test_a_load_arches_to_the_support_beside_it_in_any_span(span):
    # 1.5 d from the right support, and far from the left.
    left = 4000 * span
    beam = frpbeam.load(worked(beam={"spans": ["4 m"] * 3}, loads=[point(50, left + 3400)]))
    assert arching_share(beam, left + 3400, left + 4000, -1, 400) == 1
    assert arching_share(beam, left, left + 3400, 1, 400) == 0


def test_probes_share_a_pattern_only_if_none_opposes_it():
    wanted = np.array([[1, -1, 0, 0], [-1, 1, 0, 0], [0, 1, 1, -1], [1, 0, -1, 1]])
    assert (_patterns(wanted) * 1).tolist() == [[1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 1, 0], [1, 0, 0, 1]]


def test_two_spread_loads_are_summed_where_they_overlap():
    pieces = _pieces([Load("dead", 5.0, 0.0, 4000.0), Load("dead", -8.0, 3000.0, 6000.0)], [])
    assert [(x.start, x.end, x.value) for x in pieces] == [(0, 3000, 5), (3000, 4000, -3), (4000, 6000, -8)]


def test_mats_to_each_side_of_mid_height_are_two_rows_however_close():
    beam = frpbeam.load(worked(bars=[bars(2, "#8", 255), bars(2, "#8", 245), bars(2, "#8", 240)]))
    assert [each.bar_count for each in cage_of(beam).rows_at(1000)] == [2, 4]
    beam = frpbeam.load(worked(bars=[bars(2, "#8", 170), bars(2, "#8", 160)]))
    assert len(cage_of(beam).rows_at(1000)) == 1


def test_a_layer_gap_is_shown_up_to_four_times_its_limit():
    def ids(depth):
        return {each.id for each in check_of(worked(bars=[bars(), bars(2, "#8", depth)])).checks}

    assert "layer-gap" in ids(440 - 25.4 - 99) and "layer-gap" not in ids(440 - 25.4 - 101)


@pytest.mark.parametrize(("at", "pattern"), [(3002, "midspan"), (3004, "other")])
def test_a_load_within_a_two_thousandth_of_the_span_is_at_its_middle(at, pattern):
    grid = Grid(frpbeam.load(worked(loads=[point(10, at)])))
    assert span_pattern(grid, grid.released(grid.beam.loads), 0).name == pattern


def test_every_needs_all_of_an_array():
    assert every(np.array([True, True])) and not every(np.array([True, False]))


def test_a_face_that_only_factored_loads_stretch_has_no_service_checks():
    # 0.9 x 10 - 1.6 x 7 lifts the span, and 10 - 7 does not.
    loads = [uniform(10), uniform(-7, "live")]
    result = check_of(worked(bars=[bars(), bars(2, "#8", 60)], loads=loads))
    assert {"flexure"} == {c.id for c in result.checks if c.bending == "hogging"} & {
        "flexure",
        "crack-control",
    }


def test_the_stirrups_at_a_supports_face_relieve_a_straight_end():
    def needed(*zones):
        supports = [{"width": "400 mm", "embedment": "200 mm"}] * 2
        document = worked(beam={"supports": supports}, stirrups=list(zones), loads=[uniform(60)])
        return row(check_of(document, "kds-14-20-68"), "embedment").demand

    inner = stirrups(60, **{"from": "300 mm", "to": "5700 mm"})
    ends = stirrups(900, to="300 mm"), stirrups(900, **{"from": "5700 mm"})
    assert needed(inner, *ends) == approx(needed(stirrups(900))) and needed(inner, *ends) > 150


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


def test_mousavis_exponent_where_it_matters():
    """Light bars just past cracking: r is 0.8, and ρf/ρfb is 0.75."""
    Ec, Ig, beta = 4700 * 35**0.5, 300 * 500**3 / 12, 0.85 - 0.05 * 7 / 7
    rho = 0.75 * 0.85 * beta * 35 / 700 * 150 / (150 + 700)
    rho_n = rho * 50e3 / Ec
    k = (2 * rho_n + rho_n**2) ** 0.5 - rho_n
    Icr = 300 * 440**3 * (k**3 / 3 + rho_n * (1 - k) ** 2)
    share = 0.8 ** (0.66 - 0.3 * 0.75 + 1.94 * 0.8 + 4.64 * 0.25)
    section = {"width": 300, "depth": 440, "height": 500, "fc": 35, "modulus": 50e3, "strength": 700}
    moment = 0.62 * 35**0.5 * Ig / 250 / 0.8
    found = frpbeam.effective_inertia("mousavi-esfahani-2012", moment=moment, area=rho * 300 * 440, **section)
    assert found == approx(0.15 * share * Ig + 0.89 * (1 - share) * Icr, rel=1e-3)


def test_the_scatter_with_stirrups_passes_from_short_to_slender_tests():
    """Half way from M/V = 2.5 d to 3 d, between the two groups' lognormal means of 0.964 and 1.065."""
    document = worked(beam={"spans": [f"{5.5 * 440} mm"]}, loads=[point(100, 2.75 * 440)])
    scatter = frpbeam.analyse_beam(frpbeam.load(document))._shear_loads.failures[0].scatter
    assert scatter.mean == approx((0.964 * 1.065) ** 0.5, rel=5e-3)


def test_the_upper_bars_of_a_small_ring_are_top_bars():
    """A circle of 500 mm has under 300 mm below its centre, and 430 mm below its highest bar."""
    cage = {"material": "gfrp", "count": 8, "size": "#6", "ring_diameter": "380 mm"}
    document = worked(bars=[cage], beam={"spans": ["3 m"], "supports": ["fixed", "free"]})
    document["section"] = {"shape": "circle", "diameter": "500 mm"}
    assert steps_of(row(check_of(document), "development", "hogging"))["psi_t"] == 1.5


def test_embedment_names_the_vehicle_that_bends_the_face_most():
    wall = {"type": "fixed", "width": "600 mm", "embedment": "900 mm"}
    document = worked(
        bars=[bars(), bars(depth=60)],
        beam={"supports": [wall, "pin"]},
        loads=None,
        vehicles=[{"axles": ["60 kN"], "gaps": []}],
    )
    found = check_of(document)
    assert row(found, "flexure", "hogging").at == 300
    assert row(found, "embedment", "hogging").pattern == row(found, "flexure", "hogging").pattern
