"""The factors on each load, the loads that oppose each other, and the names of the combinations."""

from by_hand import ACI_22, rise_in_bend
from case_files import check_case
from helpers import check_of, has_notice, row, uniform, worked
from pytest import approx
from worked_section import BOTH

from frpbeam.actions.cases import _pieces
from frpbeam.model.loads import Load


def test_combinations_that_are_dropped_are_named():
    result = check_of(check_case("F04-*-replaces"))
    assert has_notice(result, "combinations-dropped", "1.4D; 1.2D + 1.6L")
    added = check_case(
        "F04-*-replaces", check={"combinations": None, "extra_combinations": [{"dead": 0.9, "live": 1.6}]}
    )
    d = 600 - 40 - 9.5 - 12.7 - rise_in_bend(dv=9.5) / 2  # two of the four bars stand in the bends
    assert row(check_of(added), "shear").demand == approx((1.2 * 52.32 + 1.6 * 8) * (2500 - d))
    assert not has_notice(check_of(added), "combinations-dropped")


def test_opposing_loads_do_not_cancel():
    live, dead = check_of(check_case("F05a*")), check_of(check_case("F05b*"))
    assert row(live, "flexure").demand == approx((1.2 * 5.8 + 1.6 * 5) * 4500**2 / 8)
    assert row(live, "deflection-long-term").demand > 33.4 and not live.passed
    assert (row(dead, "flexure").demand, row(dead, "shear").demand) == approx((143.6e6, 114.9e3), rel=1e-3)


def test_uplift_is_a_requirement():
    result = check_of(check_case("F06*"))
    first = result.reactions[0]
    assert (first.service.min, first.factored.min, first.hold_down) == approx((-2.2e3, -5.6e3, 5.6e3), abs=50)
    assert [each.id for each in result.requirements] == ["hold-down", "embedment", "side-bars"]
    assert has_notice(result, "support-uplift", "5.61 kN")


def test_csa_lightens_the_dead_load():
    extension = row(check_of(check_case("O2*")), "bar-extension", "hogging")
    assert (extension.capacity, extension.passed) == (approx(125, abs=1), False)


def test_a_combination_names_settlement_only_where_it_harms():
    """A middle support that sinks sags the beam."""
    beam = {"spans": ["6 m"] * 2, "supports": ["pin", {"settlement": "5 mm"}, "pin"]}
    result = check_of(worked(bars=BOTH, beam=beam, loads=[uniform(10)]), ACI_22)
    assert "T" in row(result, "flexure", "sagging").combination
    assert "T" not in row(result, "flexure", "hogging").combination


def test_two_spread_loads_are_summed_where_they_overlap():
    pieces = _pieces([Load("dead", 5.0, 0.0, 4000.0), Load("dead", -8.0, 3000.0, 6000.0)], [])
    assert [(x.start, x.end, x.value) for x in pieces] == [(0, 3000, 5), (3000, 4000, -3), (4000, 6000, -8)]
