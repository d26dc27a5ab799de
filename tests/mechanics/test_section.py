"""The moment-curvature analysis of a section, against reference values and working by hand."""

import numpy as np
import pytest
import references
from helpers import bars, changed, has_notice, problems, section_of, worked
from pytest import approx

import frpbeam

STEEL = {"steel": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}}
TEE = {"shape": "tee", "flange_width": "900 mm", "flange_thickness": "60 mm"}


def curve_of(document, **options):
    return frpbeam.moment_curvature(frpbeam.load(document), **options)


@pytest.mark.parametrize(
    ("document", "moment", "curvature", "axis", "mode"),
    [
        (references.section(603), 75.080e6, 6.2587e-5, 55.92, "crushing"),
        (references.section(100), 16.997e6, 6.7776e-5, 20.48, "rupture"),
        (references.section(603, tension="softening", softening=10), 74.21e6, 6.1827e-5, None, "crushing"),
    ],
)
def test_reference_sections(document, moment, curvature, axis, mode):
    found = section_of(document).sagging
    assert (found.moment, found.curvature) == approx((moment, curvature), rel=1e-4)
    assert found.mode == mode
    assert axis is None or found.neutral_axis == approx(axis, abs=0.005)


@pytest.mark.parametrize("points", [2, 3, 7, 60, 100, 1001])
@pytest.mark.parametrize("area", [100, 603])
def test_curve_ends_on_its_limit_whatever_the_points(points, area):
    curve = curve_of(references.section(area, tension="softening"), points=points)
    top, bar = curve.curvature[-1] * np.array([curve.neutral_axis[-1], 250 - curve.neutral_axis[-1]])
    assert (len(curve.moment), curve.moment[0], curve.curvature[0]) == (points, 0, 0)
    assert max(top / 0.0035, bar * 45e3 / 700) == approx(1, abs=1e-7)


def test_cracking_peak_is_resolved():
    coarse, fine = (
        curve_of(references.section(150, tension="softening"), points=n).moment for n in (8, 5000)
    )
    assert coarse[np.argmax(np.diff(coarse) < 0)] == approx(fine[np.argmax(np.diff(fine) < 0)], rel=1e-5)


@pytest.mark.parametrize(
    "law", ["parabola", "todeschini", "parabola-rectangle", [[0.001, "30 MPa"], [0.004, "70 MPa"]]]
)
@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_the_papers_segments_converge_to_the_exact_curve(law, bending):
    document = worked(
        concrete={"fc": "70 MPa"},
        materials=STEEL,
        section=TEE,
        bars=[bars(6), bars(2, "#5", 380, "steel"), bars(5, depth=50)],
        analysis={"concrete_law": law},
    )
    exact = curve_of(document, bending=bending)
    found = [curve_of(document, bending=bending, segments=n) for n in (20, 1500)]
    errors = [abs(curve.moment.max() / exact.moment.max() - 1) for curve in found]
    assert errors[1] < min(errors[0], 1e-4)
    assert (found[1].mode, found[1].curvature[-1]) == (exact.mode, approx(exact.curvature[-1], rel=5e-4))


def test_steel_section_by_hand():
    # Parabola-rectangle at 0.0035: mean stress 17/21 fc, centroid at 99/238 of c.
    document = worked(
        materials=STEEL,
        bars=[bars(material="steel")],
        analysis={"concrete_law": "parabola-rectangle", "tension": "none"},
    )
    c = 2040 * 500 / (17 / 21 * 35 * 300)
    assert curve_of(document).moment.max() == approx(2040 * 500 * (440 - 99 / 238 * c), rel=1e-7)


def test_an_inner_layer_may_rupture_first():
    carbon = {"cfrp": {"type": "carbon", "modulus": "150 GPa", "strength": "900 MPa"}}
    state = section_of(
        worked(materials=carbon, bars=[bars(2, "#4"), bars(2, "#4", 380, "cfrp")])
    ).sagging.failure
    assert state.bars[1].stress == approx(900) and state.bars[0].stress < 700


def test_smeared_tension_adds_no_strength():
    for area in (75, 100, 140):
        without = curve_of(references.section(area)).moment.max()
        assert (
            curve_of(references.section(area, tension="softening", softening=50)).moment.max()
            < 1.02 * without
        )


def test_failing_at_cracking_is_warned_of():
    result = section_of(references.section(30, tension="softening"))
    assert result.sagging.moment == approx(0.62 * 40**0.5 * 200 * 300**2 / 6, rel=0.02)
    assert has_notice(result, "fails-on-cracking")
    assert not has_notice(section_of(worked()), "fails-on-cracking")


def test_weak_concrete_holds_zero_stress_past_twice_the_peak_strain():
    result = section_of(changed(references.section(), concrete={"fc": "15 MPa"})).sagging
    assert result.failure.stress[0] == 0 and result.failure.stress.max() == 0
    assert result.moment > result.curve.moment[-1]


def test_properties_by_hand():
    properties = section_of(worked()).sagging.properties
    added = 2040 * 50_000 / (4700 * 35**0.5)
    assert properties.gross.inertia == approx(300 * 500**3 / 12)
    assert properties.transformed.inertia == approx(3.125e9 + 190**2 / (1 / 150_000 + 1 / added))
    assert (properties.cracked.inertia, properties.cracking_moment) == approx((522.1e6, 45.85e6), rel=2e-4)


def test_state_at_a_service_moment_is_nearly_elastic():
    curve = curve_of(worked(analysis={"tension": "none"}))
    assert curve.state(moment=11e6).bars[0].stress == approx(13.18, rel=2e-3)
    assert "moment" in problems(curve.state, moment=1e12)


def test_hogging_is_sagging_upside_down():
    upright, inverted = section_of(worked()), section_of(worked(bars=[bars(depth=60)]))
    assert upright.hogging is None and inverted.sagging is None
    assert inverted.hogging.moment == approx(upright.sagging.moment)


def test_at_chooses_the_bars_of_that_place():
    document = worked(bars=[bars(2), bars(2, **{"from": "1 m", "to": "5 m"})])
    assert section_of(document).sagging.moment == approx(section_of(worked()).sagging.moment)
    assert section_of(document, at="0.5 m").sagging.moment == approx(
        section_of(worked(bars=[bars(2)])).sagging.moment
    )
    assert "off the beam" in problems(section_of, document, at="7 m")["at"]


def test_results_are_immutable():
    result = section_of(worked())
    with pytest.raises(AttributeError):
        result.sagging.moment = 1
    with pytest.raises(ValueError, match="read-only"):
        result.sagging.curve.moment[0] = 1
    with pytest.raises(TypeError):
        result.capacities["mine"] = 1
