"""Diagrams of axial force against moment, against hand calculations and a plain program."""

import math

import numpy as np
import pytest
from helpers import CARBON, bars, check_of, has_notice, problems, row, section_of, stirrups, worked
from pytest import approx
from scipy.optimize import brentq
from shapes import SHAPES, Slices, mm, only_section, parabola, parabola_rectangle, ring, shaped

import frpbeam

every_shape = pytest.mark.parametrize("name", SHAPES)
ACI, KDS = "aci-440.11-22", "kds-14-20-68"
STEEL = {"steel": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}}


def diagram(document, *pairs, points=50, **options):
    forces = [{"axial": f"{axial} N", "moment": f"{moment} N·mm"} for axial, moment in pairs]
    return frpbeam.interaction(frpbeam.load(document | {"forces": forces}), points, **options)


def column(**changes):
    """400 x 400, with three #8 at 60 mm from each face."""
    rows = [bars(3, "#8", 60), bars(3, "#8", 340)]
    return worked(
        **{"section": mm(width=400, height=400), "bars": rows, "beam": None, "loads": None} | changes
    )


@every_shape
def test_the_nominal_diagram_is_that_of_thin_slices(name):
    found = diagram(only_section(name, analysis={"concrete_law": "parabola-rectangle"}), points=15).sagging
    plain = Slices(name, 3000)
    for axial, moment, mode in list(zip(found.axial, found.moment, found.mode))[1:-1]:
        expected, failure = plain.ultimate(parabola_rectangle, axial)
        assert moment == approx(expected, abs=1e-4 * found.moment.max())
        assert mode == failure or axial == approx(
            plain.forces(parabola_rectangle, 0.0035, 0.0175 / plain.depth.max())[0], abs=500
        )
    assert (found.axial[0], found.axial[-1]) == approx(
        (-700 * plain.bars.sum(), 35 * plain.area.sum() + 175 * plain.bars.sum()), rel=1e-5
    )


@every_shape
def test_the_diagram_is_the_top_of_each_curve(name):
    found = diagram(only_section(name), points=12)
    for bending in ("sagging", "hogging"):
        branch = getattr(found, bending)
        for axial, moment in list(zip(branch.axial, branch.moment))[1:-1]:
            beam = frpbeam.load(only_section(name, analysis={"axial": f"{axial} N", "tension": "none"}))
            curve = frpbeam.moment_curvature(beam, bending=bending)
            assert moment == approx(curve.moment.max(), abs=5e-4 * branch.moment.max())
    assert found.sagging.moment[[0, -1]] == approx(-found.hogging.moment[[0, -1]], abs=1)


def test_a_falling_law_peaks_before_the_concrete_crushes():
    # With the bars, 35 (2x - x²) Ag + Ef Af x eps0 is largest at x = 1 + Ef Af eps0/(70 Ag).
    plain, eps0 = Slices("circle", 3000), 70 / (4700 * 35**0.5)
    area, stiffness = math.pi * 300**2, 50_000 * 12 * 510
    x, found = 1 + stiffness * eps0 / (70 * area), diagram(only_section("circle")).sagging
    assert found.axial[-1] == approx(35 * (2 * x - x * x) * area + stiffness * x * eps0)
    axial, tops = found.axial[44], np.linspace(0.0026, 0.0035, 46)

    def moment_at(top):
        curvature = brentq(lambda k: plain.forces(parabola, top, k)[0] - axial, 0.0012 / 600, 1e-4)
        return plain.forces(parabola, top, curvature)[1]

    assert found.moment[44] == approx(max(map(moment_at, tops)), rel=1e-3)
    assert found.moment[44] > 1.01 * moment_at(0.0035)


def test_steel_alone_yields_in_pure_tension_and_has_no_design_diagram():
    rows = [bars(3, "#8", 60, "steel"), bars(3, "#8", 340, "steel")]
    found = diagram(column(materials=STEEL, bars=rows))
    assert (found.sagging.axial[0], found.sagging.mode[0], found.design) == (-500 * 3060, "yield", None)
    assert np.isfinite(found.sagging.moment).all() and found.passed is None


@pytest.mark.parametrize("points", [5, 6, 50, 333])
def test_every_branch_has_its_points_and_one_with_no_force(points):
    found = diagram(only_section("i"), points=points)
    branches = found.sagging, found.hogging, found.design.sagging, found.design.hogging
    assert {len(values) for each in branches for values in (each.axial, each.moment, each.mode)} == {points}
    at_rest = found.sagging.moment[found.sagging.axial == 0]
    assert at_rest == approx(
        [section_of(only_section("i", analysis={"tension": "none"})).sagging.moment], 2e-4
    )


def by_hand(c, beta=0.8, eps_cu=0.003):
    """The column as its concrete crushes: Pn, Mn and the strain of the far bars. Ef Af is 76.5 MN a row."""
    a = min(beta * c, 400)
    C, strain = 0.85 * 35 * 400 * a, eps_cu * (340 - c) / c
    T, near = 76.5e6 * max(strain, 0), 76.5e6 * max(eps_cu * (60 - c) / c, 0)
    return C - T - near, C * (200 - a / 2) + 140 * (T - near), strain


@pytest.mark.parametrize(("code", "eps_cu"), [(ACI, 0.003), (KDS, 0.0033)])
@pytest.mark.parametrize("c", [75, 80, 120, 250, 360])
def test_a_pair_on_the_crushing_branch(code, eps_cu, c):
    Pn, Mn, strain = by_hand(c, eps_cu=eps_cu)
    phi = min(1.05 - 0.5 * strain / (0.85 * 0.014), 0.65)
    found = diagram(
        column(), (0.9 * phi * Pn, 0.9 * phi * Mn), (1.01 * phi * Pn, -1.01 * phi * Mn), code=code
    )
    assert [pair.utilisation for pair in found.forces] == approx([0.9, 1.01])
    assert [pair.passed for pair in found.forces] == [True, False] and found.passed is False
    assert (found.forces[0].axial_capacity, found.forces[0].moment_capacity) == approx((phi * Pn, phi * Mn))
    steps = {term.name: float(term) for term in found.forces[1]._steps}
    assert [steps[name] for name in ("c", "P_n", "M_n", "phi", "u")] == approx([c, Pn, Mn, phi, 1.01])


@pytest.mark.parametrize("code", [ACI, KDS])
def test_pure_compression_and_pure_tension(code):
    squashed, torn = 0.8 * 0.65 * 0.85 * 35 * 400**2, 0.55 * 0.85 * 700 * 3060
    found = diagram(column(), (2000e3, 0), (2000e3, 20e6), (-500e3, 0), (0, 0), code=code)
    assert [pair.utilisation for pair in found.forces] == approx([2e6 / squashed] * 2 + [500e3 / torn, 0])
    assert [pair.mode for pair in found.forces] == ["axial-limit", "axial-limit", "rupture", None]
    assert found.design.sagging.axial[[0, -1]] == approx([-torn, squashed])
    assert found.design.hogging.axial.max() == approx(squashed)


def test_tension_with_a_little_moment():
    # The lower bars are at 595 MPa and the upper at 300, with no concrete in compression.
    pair = -0.55 * 1530 * (595 + 300), 0.55 * 1530 * (595 - 300) * 140
    assert diagram(column(), pair).forces[0].utilisation == approx(1)


@pytest.mark.parametrize("code", [ACI, KDS])
@pytest.mark.parametrize("rows", [[bars(2, "#5")], [bars()], [bars(4, "#6"), bars(2, "#6", 390)]])
def test_with_no_axial_force_it_is_the_check_of_a_beam(code, rows):
    resistance = row(check_of(worked(bars=rows), code), "flexure").capacity
    assert diagram(worked(bars=rows), (0, resistance), code=code).forces[0].utilisation == approx(1)


def test_bar_strain_is_held_to_a_hundredth_under_a_large_force():
    # A flange 2 m wide carries over 0.1 fc Ag while its bars are past 0.01. They rupture at 0.017.
    tee = {"shape": "tee", **mm(width=200, height=500, flange_width=2000, flange_thickness=100)}
    document = worked(section=tee, materials={"gfrp": {"strength": "1000 MPa"}})
    area, centroid = 280_000, (200_000 * 50 + 80_000 * 300) / 280_000
    a, T = 0.8 * 440 * 3 / 13, 2040 * 500

    def held(share):
        C = share * 0.85 * 35 * 2000 * a
        return 0.65 * (C - T), 0.65 * (C * (centroid - a / 2) + T * (440 - centroid))

    assert held(0.8)[0] > 0.1 * 35 * area > held(0.4)[0]
    above, below = diagram(document, held(0.8), held(0.3)).forces
    assert (above.utilisation, above.mode) == (approx(1), "strain-limit")
    assert below.utilisation < 0.8 and below.mode == "rupture"
    assert "strain-limit" in diagram(document).design.sagging.mode


@pytest.mark.parametrize(("pitch", "size", "share"), [(40, "#4", 0.85), (60, "#4", 0.80), (105, "#8", 0.80)])
def test_a_spiral_must_earn_its_higher_limit(pitch, size, share):
    # With a core of 545.4 mm, 0.45 (Ag/Ach - 1) 35/200 = 0.01656; #4 gives 0.0231 at 40 and 0.0154 at 60.
    links = [stirrups(pitch, size, spiral=True)]
    found = diagram(only_section("circle", bars=[ring(ring_diameter="494.6 mm")], stirrups=links))
    assert found.design.largest_axial == approx(share * 0.65 * 0.85 * 35 * math.pi * 300**2)
    assert has_notice(found, "spiral-counted-as-ties") == (share == 0.8)


@pytest.mark.parametrize("count", [4, 5, 6, 12])
def test_a_ring_is_judged_at_its_weaker_turn(count):
    pairs = [(axial, 100e6) for axial in (-200e3, 0, 300e3, 2000e3)]

    def typed(turn):
        depths = 300 + 230 * np.cos((np.arange(count) + turn) * 2 * np.pi / count)
        found = diagram(only_section("circle", bars=[bars(1, "#8", depth) for depth in depths]), *pairs)
        return [pair.utilisation for pair in found.forces]

    found = diagram(only_section("circle", bars=[ring(count, ring_diameter="460 mm")]), *pairs)
    assert [pair.utilisation for pair in found.forces] == approx(np.maximum(typed(0), typed(0.5)))


@every_shape
def test_the_drawn_diagram_is_the_one_that_judges(name):
    document = only_section(name, materials={"gfrp": {"strength": "1000 MPa"}})
    design = diagram(document, points=40).design
    pairs = [
        *zip(design.sagging.axial, design.sagging.moment),
        *zip(design.hogging.axial, -design.hogging.moment),
    ]
    for pair in diagram(document, *pairs).forces:
        assert 0.98 < pair.utilisation < 1.005
        assert float(pair._steps[-1]) == approx(pair.utilisation, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({}, "csa-s806-12", "no rules of csa-s806-12"),
        ({"materials": CARBON}, ACI, "glass bars only"),
        ({"concrete": {"fc": "95 MPa"}}, KDS, "stops at 90 MPa"),
        ({"concrete": {"fc": "18 MPa"}}, ACI, "at least 21 MPa"),
        ({"concrete": {"unit_weight": "18 kN/m3"}}, ACI, "lightweight"),
    ],
)
def test_pairs_that_cannot_be_judged_are_refused(changes, code, words):
    assert words in problems(diagram, column(**changes), (1e3, 1e6), code=code)["forces"]
    assert has_notice(diagram(column(**changes), code=code), "no-design-diagram", words)


def test_it_says_what_it_does_not_cover():
    light = column(bars=[bars(2, "#4", 60), bars(2, "#4", 340)], stirrups=[stirrups(300)])
    result = diagram(light, (1e6, 0))
    assert has_notice(result, "section-only")
    assert has_notice(result, "column-rules-not-met", "0.32%", "within 150 mm")
    assert has_notice(diagram(shaped("i")), "input-not-used", "loads")


def test_bars_that_change_need_a_place():
    document = worked(bars=[bars(), bars(2, "#8", 60, to="2 m")])
    assert "is needed" in problems(diagram, document)["at"]
    assert [diagram(document, at=at).sagging.axial[0] for at in (1000, "3 m")] == approx(
        [-6 * 357e3, -4 * 357e3]
    )


def test_a_law_that_dips_and_rises_again():
    confined = [[0.002, "30 MPa"], [0.003, "25 MPa"], [0.008, "40 MPa"]]
    found = diagram(column(analysis={"concrete_law": confined, "frp_in_compression": False})).sagging
    assert found.axial[-1] == approx(40 * 400**2) and (found.moment[1:-1] > 0).all()
