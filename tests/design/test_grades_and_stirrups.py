"""The grade, the bends and the stirrup legs that `design` chooses for real jobs, and its advice."""

import math

import pytest
from helpers import ROOT, changed, check_of, example, has_notice, problems, row, stirrups, uniform, worked
from pytest import approx

import frpbeam

JOBS = ROOT / "tests" / "fixtures" / "jobs"
STEEL = {"type": "steel", "modulus": "200 GPa", "strength": "420 MPa"}
QUICK = {"layers": 1, "curtail": False}


def job(name, **changes):
    return changed(frpbeam.load(JOBS / f"{name}.toml").to_dict(), **changes)


def test_a_strong_bar_with_a_sound_bend_gets_a_design():
    """A #3 must carry 59 kN on 71 mm², so its bend must carry 0.6 × 831 = 499 MPa."""
    result = frpbeam.design_beam(job("bend-strength", design={"stirrup_sizes": ["#3"]}))
    bend = row(result.check, "stirrup-bend")
    assert result.found and (bend.demand, bend.capacity) == approx((0.6 * 59_000 / 71, 560))


@pytest.mark.parametrize("bar_strength", [700, 1300])
@pytest.mark.parametrize(
    ("code", "size", "least"),
    [
        ("aci-440.11-22", {"size": "#4"}, 96_000 / 129),
        ("aci-440.11-22", {"diameter": "11.1 mm"}, (59_000 / 71 + 96_000 / 129) / 2),
        ("aci-440.11-22", {"diameter": "5 mm"}, 27_000 / 32),
        ("kds-14-20-68", {"size": "G10"}, 69_000 / 71.33),
        ("kds-14-20-68", {"size": "#4"}, 108_000 / 126.7),
    ],
)
def test_the_floor_of_a_bend_is_from_the_standards_table(code, size, least, bar_strength):
    """420 MPa is 60% of the weaker bar, which is also what would be assumed."""
    given = {"material": "gfrp", "spacing": "150 mm", "bend_strength": "420 MPa", **size}
    document = worked(materials={"gfrp": {"strength": f"{bar_strength} MPa"}}, stirrups=[given])
    bend = row(check_of(document, code), "stirrup-bend")
    assert (bend.demand, bend.capacity) == approx((0.6 * least, 420)) and not bend.passed


@pytest.mark.parametrize(("strength", "is_low"), [(700, True), (750, False)])
def test_a_low_assumed_bend_gets_a_warning(strength, is_low):
    """A #4 must carry 96 kN on 129 mm², which is 744 MPa, and 447 MPa at a bend."""
    result = check_of(worked(materials={"gfrp": {"strength": f"{strength} MPa"}}))
    assert "stirrup-bend" not in {each.id for each in result.checks}
    assert has_notice(result, "low-bend-strength", "420 MPa", "447 MPa") == is_low


def test_a_given_bend_is_kept_however_its_grade_is_spelled():
    given = stirrups(size="#3", material="gfrp", bend_strength="510 MPa")
    document = example("floor-beam", stirrups=[given], design=QUICK | {"stirrup_material": "GFRP"})
    assert {zone.bend_strength for zone in frpbeam.design_beam(document).beam.stirrups} == {510}


@pytest.mark.parametrize("old_bars", [None, [{"material": "m", "size": "3#8", "face": "bottom"}]])
def test_a_file_whose_only_material_is_steel_is_refused(old_bars):
    refusal = problems(frpbeam.design_beam, job("steel-becomes-gfrp", bars=old_bars))
    assert "only material is steel" in refusal["design.material"]


def test_steel_that_a_named_frp_replaces_is_mentioned():
    old_stirrups = [stirrups(material="steel")]
    document = example("floor-beam", materials={"steel": STEEL}, stirrups=old_stirrups, design=QUICK)
    assert has_notice(frpbeam.design_beam(document), "steel-replaced", "stirrups", "gfrp")


def test_a_deep_pier_cap_is_called_deep():
    """Its clear span is 16 ft less 36 in, and a quarter of that is 39 in."""
    result = frpbeam.design_beam(job("cap-scope"))
    assert [each.id for each in result.blocked_by] == ["scope"]
    assert "deep beam" in result.advice and "39 in" in result.advice and "concrete" not in result.advice


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"concrete": {"unit_weight": "18 kN/m3"}}, "normal-weight"),
        ({"code": "kds-14-20-68", "concrete": {"fc": "100 MPa"}}, "stops at 90 MPa"),
        ({"beam": {"supports": [{"type": "fixed", "width": "1.5 m"}, "pin"]}}, "fifth of a span"),
        ({"check": {"combinations": [{"dead": 1.4}]}}, "factor on the live"),
        ({"concrete": {"fc": "15 MPa"}, "section": {"height": "250 mm"}}, "stronger concrete"),
    ],
)
def test_the_advice_names_the_real_reason(changes, reason):
    advice = frpbeam.design_beam(example("floor-beam", design=QUICK, **changes)).advice
    assert reason in advice and "shallower" not in advice and "least-depth" not in advice


@pytest.mark.slow
def test_a_wide_pier_cap_is_not_blocked_by_the_designs_own_stirrups():
    result = frpbeam.design_beam(job("cap-legs"))
    assert {each.id for each in result.blocked_by} == {"deflection-long-term", "deflection-live"}


def test_a_wide_shallow_beam_gets_legs_no_further_apart_than_its_depth():
    document = example(
        "floor-beam",
        section={"width": "900 mm", "height": "250 mm"},
        beam={"spans": ["2 m"]},
        loads=[uniform(110)],
        check={"member": "beam"},
        design=QUICK,
    )
    beam = frpbeam.design_beam(document).beam
    (zone,) = beam.stirrups
    between_outer_legs = 900 - 2 * 40 - zone.diameter
    assert zone.legs >= 1 + math.ceil(between_outer_legs / max(layer.depth for layer in beam.layers))


def test_a_wide_web_under_high_shear_gets_more_than_four_legs():
    """Four legs of #3 at 75 mm carry 0.75 × 284 × 250 × 730/75 = 518 kN, and the concrete under 400."""
    document = example(
        "floor-beam",
        section={"width": "1200 mm", "height": "800 mm"},
        beam={"spans": ["4 m"]},
        loads=[uniform(620)],
        design={"stirrup_sizes": ["#3"], "curtail": False},
    )
    assert frpbeam.design_beam(document).beam.stirrups[0].legs > 4
