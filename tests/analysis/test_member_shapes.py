"""Whole beams of every shape: to failure, in service, for reliability and in sweeps."""

import math

import numpy as np
import pytest
from given_moments import ACI, steps, widths
from helpers import analysis_of, bars, changed, has_notice, point, uniform, worked
from shapes import SHAPES, Slices, mirrored, parabola, ring, shaped

import frpbeam
from frpbeam.analysis.member.joints import with_open_joints
from frpbeam.methods.shear.mcft import ID, NO_WEB
from frpbeam.report.analysis.first_failure import answer, headline

EC, PLAIN = 4700 * 35**0.5, {"tension_shift": False, "shear_deformation": False}
BOX_INERTIA, CIRCLE_INERTIA = (700 * 600**3 - 460 * 380**3) / 12, math.pi * 600**4 / 64


@pytest.mark.parametrize(
    ("name", "area", "inertia"),
    [("box", 700 * 600 - 460 * 380, BOX_INERTIA), ("circle", math.pi * 300**2, CIRCLE_INERTIA)],
)
def test_an_uncracked_span_under_its_weight_and_a_pressure(name, area, inertia):
    """5 w L⁴/384 EI. A pressure acts on the width in plan."""
    document = shaped(
        name,
        concrete={"unit_weight": "24 kN/m3"},
        beam={"self_weight": True},
        loads=[{"pressure": "3 kPa", "case": "live"}],
    )
    w = 24e-6 * area + 3e-3 * (700 if name == "box" else 600)
    found = frpbeam.deflection("branson", frpbeam.load(document), 1.0)
    assert found == pytest.approx(5 * w * 6000**4 / (384 * EC * inertia), rel=1e-4)


def test_the_nonlinear_analysis_starts_on_the_transformed_circle():
    inertia = CIRCLE_INERTIA + 50_000 / EC * 12 * 510 * 230**2 / 2
    found = analysis_of(shaped("circle", loads=[uniform(0.5)])).at(1.0).deflection.max()
    assert found == pytest.approx(5 * 0.5 * 6000**4 / (384 * EC * inertia), rel=3e-3)


@pytest.mark.parametrize("name", ["box", "circle", "girder", "trapezoid"])
def test_deflection_is_the_integral_of_a_sliced_sections_curvature(name):
    """By virtual work, the integral of curvature times x over half the span, at 100 kN at midspan."""
    slices, curvatures = Slices(name, 1500), np.linspace(0, 1e-5, 21)
    moments = [0.0, *(slices.moment(parabola, curvature) for curvature in curvatures[1:])]
    x = np.arange(0.5, 3000)
    expected = np.interp(50e3 * x, moments, curvatures, right=np.nan) @ x
    result = analysis_of(shaped(name, analysis={"tension": "none", **PLAIN}, loads=[point(100, 3000)]))
    assert result.at(1.0).deflection.max() == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("name", SHAPES)
def test_equilibrium_and_a_mirror_image(name):
    random = np.random.default_rng(list(SHAPES).index(name))
    spans, at = random.integers(5000, 8000, 2).tolist(), int(random.integers(1000, 4000))
    one, other = (
        analysis_of(
            shaped(name, beam={"spans": [f"{x} mm" for x in lengths]}, loads=[uniform(5), point(40, place)])
        )
        for lengths, place in ((spans, at), (spans[::-1], sum(spans) - at))
    )
    places, reactions = np.array([(each.at, each.reaction) for each in one.supports]).T
    factor, length = one.failure.load_factor, sum(spans)
    assert reactions.sum() == pytest.approx(factor * (5 * length + 40e3))
    assert reactions @ places == pytest.approx(factor * (5 * length**2 / 2 + 40e3 * at))
    assert [each.reaction for each in other.supports[::-1]] == pytest.approx(reactions, rel=1e-4)
    assert other.governing.load_factor == pytest.approx(one.governing.load_factor, rel=1e-4)


def test_an_inverted_tee_is_a_tee_upside_down():
    flange = {"flange_width": "600 mm", "flange_thickness": "100 mm"}
    tee, inverted = (
        worked(
            section={"shape": shape, **flange}, bars=[bars(depth=depth, **more)], loads=[point(load, 3000)]
        )
        for shape, depth, load, more in (
            ("tee", 60, -70, {"spread": "600 mm"}),
            ("inverted-tee", 440, 70, {}),
        )
    )
    up, down = analysis_of(tee), analysis_of(inverted)
    assert down.failure.deflection == pytest.approx(-up.failure.deflection)
    assert down.shear.load_factor == pytest.approx(up.shear.load_factor)
    assert has_notice(down, "method-untested", "hangers") and not has_notice(up, "method-untested", "hangers")
    tee, inverted = (changed(each, service={"kb_2023": 0.9}) for each in (tee, inverted))
    up, down = (frpbeam.analyse_service(frpbeam.load(each)).crack_widths for each in (tee, inverted))
    assert {id: each.width for id, each in down.items()} == pytest.approx({id: up[id].width for id in up})


@pytest.mark.parametrize(
    ("name", "width", "row", "caution"),
    [("box", 240, bars(4, "#8", 540), "one web"), ("circle", 600, bars(6, "#8", 480), "of a circle")],
)
def test_shear_is_that_of_the_equivalent_rectangle(name, width, row, caution):
    """Half of the ring's twelve bars count, and 0.8 D is 480."""
    loads = [point(100, 3000)]
    rectangle = worked(section={"width": f"{width} mm", "height": "600 mm"}, bars=[row], loads=loads)
    found, expected = analysis_of(shaped(name, loads=loads)), analysis_of(rectangle)
    assert found.shear.load_factor == pytest.approx(expected.shear.load_factor)
    assert has_notice(found, "method-untested", caution)
    risks = frpbeam.analyse_reliability(frpbeam.load(shaped(name, loads=loads)), samples=100).sections
    strength = next(each.strength for each in risks if each.mode == "shear")
    assert strength == pytest.approx(50e3 * expected.shear.load_factor)


def test_a_circle_in_service_is_warned_of_shear():
    document = shaped("circle", stirrups=None, beam={"spans": ["3.2 m"]}, loads=[point(330, 1600)])
    share = 1 / analysis_of(document).shear.load_factor
    result = frpbeam.analyse_service(frpbeam.load(document))
    assert has_notice(result, "service-shear-failure", f" {share:.0%} of", ID, "no circle")


def test_with_no_web_every_answer_says_that_shear_is_not_predicted():
    beam = frpbeam.load(shaped("trapezoid"))
    result = frpbeam.analyse_beam(beam)
    assert (result.shear.governs, dict(result.shear.methods), result.notices[0]) == (None, {}, NO_WEB)
    assert result.governing.load_factor == result.failure.load_factor
    assert [label for label, _ in answer(result).rows[1:3]] == ["Failure load", "Shear"]
    assert "Shear is not predicted, and may come first" in headline(result)
    assert frpbeam.analyse_service(beam).notices[0].id == NO_WEB.id
    risk = frpbeam.analyse_reliability(beam, samples=100)
    assert list(risk.modes) == ["flexure"] and NO_WEB in risk.notices and "leave out shear" in risk.basis
    assert NO_WEB in frpbeam.run_sweep(beam, {"concrete.fc": "30 MPa"}, analysis="analyse").notices


@pytest.mark.parametrize(("name", "is_tested"), [("box", True), ("girder", False), ("circle", False)])
def test_only_a_rectangular_zone_has_an_interval_and_a_ratio(name, is_tested):
    result = analysis_of(shaped(name))
    has = (result.failure.interval, result.governing.interval, result.deflection_models.get("ju-2016"))
    assert [each is not None for each in has] == [is_tested] * 3
    assert ("this shape" in dict(answer(result).rows)["Chance of shear first"]) is not is_tested


def test_a_ring_is_cut_whole_at_a_joint():
    rings = [ring(8, ring_diameter="460 mm", **{end: "3 m"}) for end in ("to", "from")]
    beam = frpbeam.load(shaped("circle", bars=[*rings, ring(6, ring_diameter="300 mm")]))
    opened = with_open_joints(beam, lambda x, bending: bending == "sagging")
    assert sum(layer.count for layer in opened.layers_at(2999.99)) == 6


def test_a_rupture_curve_scales_the_whole_ring():
    """It is the same, but for a few samples, whether the file's ring is light or heavy."""
    light, heavy = (
        frpbeam.analyse_reliability(
            frpbeam.load(
                shaped("circle", bars=[ring(size=size, ring_diameter="460 mm")], beam=None, loads=None)
            ),
            samples=200,
        )
        for size in ("#3", "#6")
    )
    assert light.rupture_curve.probability == pytest.approx(heavy.rupture_curve.probability, abs=0.02)
    assert has_notice(light, "model-error-assumed", "rectangular")


def test_a_box_dries_only_outside():
    basis = frpbeam.analyse_service(frpbeam.load(shaped("box")))._ageing.basis
    assert basis["notional_size"].text == f"{2 * (700 * 600 - 460 * 380) / 2600:.0f} mm"


def test_crack_width_of_a_box_by_hand():
    """EN 1992-1-1:2004, 7.3.4. The effective depth, 2.5 × 60, runs 40 up the two webs."""
    Ecm, fctm, area = 22_000 * 4.3**0.3, 0.3 * 35 ** (2 / 3), 4 * 510
    transformed = 50_000 / Ecm * area
    x = (math.sqrt(transformed**2 + 2 * 700 * transformed * 540) - transformed) / 700  # 64, in the flange
    stress, rho = 200e6 / (area * (540 - x / 3)), area / (700 * 110 + 240 * 40)
    strain = max(stress - 0.4 * fctm * (1 + 50_000 / Ecm * rho) / rho, 0.6 * stress) / 50_000
    spacing = 3.4 * (60 - 12.7) + 0.425 * 0.8 * 0.5 * 25.4 / rho
    assert widths(shaped("box"), 200).methods["ec2-2004"].width == pytest.approx(spacing * strain)


@pytest.mark.parametrize(
    ("more", "area"),
    [({}, 150 * (240 + 305) / 2), ({"spread": "253 mm"}, 30 * (240 + 253) / 2 + 120 * 253)],
)
def test_the_effective_area_follows_a_taper(more, area):
    """The width grows by 13 in each 30 from the bottom, for an effective depth of 150."""
    document = shaped("trapezoid", bars=[bars(3, "#8", 540, **more)])
    document["section"] = {"shape": "polygon", "outline": mirrored((250, 0), (120, 600))}
    assert steps(widths(document, 150).methods["ec2-2004"])["A_c,eff"] == pytest.approx(area)


def test_crack_width_of_a_circle_by_hand():
    """ACI 440.1R-06 Eq. 8-9, with the cracked section of the seven lower bars from slices."""
    slices = Slices("circle", 2400)
    depths = slices.depth[slices.depth > 299]
    bar, axes = 510 * 50_000 / EC, np.arange(50, 200, 0.5)
    moments = [slices.area @ np.maximum(c - slices.y, 0) - bar * (depths - c).sum() for c in axes]
    x = np.interp(0, moments, axes)
    inertia = slices.area @ np.maximum(x - slices.y, 0) ** 2 + bar * ((depths - x) ** 2).sum()
    at_the_face = 150e6 * (600 - x) / (EC * inertia)
    expected = 2 * at_the_face * 1.4 * math.hypot(70, math.pi * 460 / 12 / 2)
    found = widths(shaped("circle"), 150)
    assert {id: each.width for id, each in found.methods.items()} == pytest.approx({ACI: expected}, rel=2e-4)
    assert has_notice(found, "method-left-out", "crack width", "ec2-2004, ec2-2023")


def test_a_sweep_of_diameter_and_axial_force():
    document = shaped("circle", forces=[{"axial": "100 kN", "moment": "10 kN.m"}])
    vary = {"section.diameter": "600, 700 mm", "analysis.axial": "0, 900 kN", "forces[1].axial": "1, 2 kN"}
    sweep = frpbeam.run_sweep(frpbeam.load(document), vary, methods=["nonlinear"])
    moments = [row["moment"] for row in sweep.rows]
    for number, (diameter, axial) in enumerate([(600, 0), (600, 900), (700, 0), (700, 900)]):
        alone = shaped("circle", section={"diameter": f"{diameter} mm"}, analysis={"axial": f"{axial} kN"})
        assert moments[2 * number] == frpbeam.analyse_section(frpbeam.load(alone)).sagging.moment
    assert sweep.rows[0]["ratio"] == sweep.rows[2]["ratio"]
    idle_keys = [notice.key for notice in sweep.notices if notice.id == "varied-key-has-no-effect"]
    assert idle_keys == ["forces[1].axial"]
