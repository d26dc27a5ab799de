"""Every shape's geometry, curve and methods, against closed forms and a plain program."""

import math
import random
from functools import partial

import numpy as np
import pytest
from helpers import analysis_of, bars, changed, check_of, example, problems, section_of, stirrups, worked
from pytest import approx
from scipy.optimize import brentq
from shapes import SHAPES, Slices, corners, mirrored, mm, only_section, parabola, ring, shaped

import frpbeam
from frpbeam.analysis.section.strengths import WEBLESS

every_shape = pytest.mark.parametrize("name", SHAPES)


@every_shape
def test_gross_properties(name):
    plain, gross = Slices(name), section_of(shaped(name)).sagging.properties.gross
    inertia = plain.area @ (plain.y - plain.centroid) ** 2
    assert (gross.area, gross.centroid, gross.inertia) == approx(
        (plain.area.sum(), plain.centroid, inertia), 1e-5
    )


def test_a_circle_is_exact():
    gross = section_of(shaped("circle")).sagging.properties.gross
    assert (gross.area, gross.inertia) == approx((math.pi * 300**2, math.pi * 600**4 / 64), rel=1e-14)


@every_shape
@pytest.mark.parametrize("axial", [0, 1500e3, -400e3])
def test_the_curve_is_that_of_thin_slices(name, axial):
    analysis = {"axial": f"{axial} N"}
    curve = frpbeam.moment_curvature(frpbeam.load(shaped(name, analysis=analysis)))
    plain, law = Slices(name), partial(parabola, softening=curve.softening)
    for i in (1, 5, 10, 30, 60, 99):
        force, moment = plain.forces(law, curve.curvature[i] * curve.neutral_axis[i], curve.curvature[i])
        assert (force, moment / 600) == approx((axial, curve.moment[i] / 600), abs=300)
    strains = curve.curvature[-1] * np.array(
        [curve.neutral_axis[-1], plain.depth.max() - curve.neutral_axis[-1]]
    )
    assert (strains / (0.0035, 0.014))[["crushing", "rupture"].index(curve.mode)] == approx(1)
    assert (strains / (0.0035, 0.014)).max() == approx(1)


@every_shape
@pytest.mark.parametrize("law", ["todeschini", "parabola-rectangle"])
def test_segments_agree_under_other_laws(name, law):
    beam = frpbeam.load(shaped(name, concrete={"fc": "70 MPa"}, analysis={"concrete_law": law}))
    exact, sliced = (frpbeam.moment_curvature(beam, segments=count) for count in (None, 600))
    assert exact.moment.max() == approx(sliced.moment.max(), rel=1e-3)


@every_shape
def test_the_stress_block_of_aci(name):
    # Strain compatibility under 0.85 fc over 0.8 c; at rupture, the forces and the lever arm of balance.
    plain, result = Slices(name), section_of(shaped(name)).capacities["aci-440.1r-15"]
    if name != "circle":
        plain.depth, plain.bars = plain.depth[1:], plain.bars[1:]

    def state(c):
        area = plain.area * np.clip((0.8 * c - plain.y) / 0.05 + 0.5, 0, 1)
        pull = plain.bars * 50_000 * 0.003 * np.maximum(plain.depth / c - 1, 0)
        return 0.85 * 35 * area.sum() - pull.sum(), pull @ (plain.depth - area @ plain.y / area.sum())

    c, balanced = brentq(lambda c: state(c)[0], 1, 500), plain.depth.max() * 3 / 17
    assert result.moment == approx(state(max(c, balanced))[1], rel=1e-4)
    assert result.mode == ("rupture" if c < balanced else "crushing")


@every_shape
def test_the_methods_cracked_section_is_that_of_mechanics(name):
    from frpbeam.mechanics.section.properties import cracked
    from frpbeam.methods.section_terms import Source, section_terms

    beam = frpbeam.load(shaped(name))
    for bending in ("sagging", "hogging"):
        layers = beam.section.tension_layers(beam.layers, bending)
        s = section_terms(Source(beam.concrete, beam.section, layers, bending))
        elastic = cracked(beam.concrete, beam.section, layers, bending, True)
        assert (s.k * s.d, s.Icr) == approx((elastic.centroid, elastic.inertia))


def as_polygon(document, *right):
    kept = {key: value for key, value in document["section"].items() if key == "cover"}
    return document | {"section": {"shape": "polygon", "outline": mirrored(*right), **kept}}


def test_a_rectangle_or_a_tee_typed_as_a_polygon_gives_the_same_numbers():
    tee = worked(section=mm(flange_width=900, flange_thickness=120) | {"shape": "tee"})
    pairs = [
        (worked(), as_polygon(worked(), (150, 0), (150, 200), (150, 500))),
        (tee, as_polygon(tee, (450, 0), (450, 120), (150, 120), (150, 500))),
    ]
    for named, typed in pairs:
        typed["section"]["outline"] = typed["section"]["outline"][::-1]
        for run in (section_of, analysis_of, check_of):
            assert run(typed).to_dict() == run(named).to_dict()


@pytest.mark.parametrize(
    ("name", "web", "webs", "flange"),
    [("girder", 150, 1, (400, 100 + 75 / 2)), ("box", 240, 2, (700, 110)), ("trapezoid", 330, 0, (330, 0))],
)
def test_the_web(name, web, webs, flange):
    section = frpbeam.load(shaped(name)).section
    assert (section.width, section.webs, *section.top) == approx((web, webs, *flange))


def test_a_box_typed_as_a_polygon_is_a_box():
    typed = {"shape": "polygon", "outline": mirrored((350, 0), (350, 600))}
    typed["holes"] = [mirrored((230, 110), (230, 490))]
    assert frpbeam.load(shaped("box") | {"section": typed}).section == frpbeam.load(shaped("box")).section


def test_methods_with_no_meaning_are_left_out_with_the_reason():
    result = section_of(shaped("trapezoid"))
    assert not result.shear
    (notice,) = [notice for notice in result.notices if notice._quantity == "shear"]
    assert notice.id == "method-left-out" and WEBLESS in notice.text
    assert not {"xue-2016", "balendran-2004", "fib-40"} & set(result.capacities)
    assert result.sagging.interval is None


def test_a_circles_shear_is_on_its_diameter_and_four_fifths_of_it():
    # Half the bars count, on 600 x 480, and two #4 legs work at 0.005 Ef.
    n_rho = 6 * 510 / (600 * 480) * 50_000 / (4700 * 35**0.5)
    k = math.sqrt(2 * n_rho + n_rho**2) - n_rho
    found = section_of(shaped("circle")).shear["aci-440.11-22"]
    assert (found.concrete, found.stirrups) == approx((0.42 * k * 35**0.5 * 600 * 480, 258 * 250 * 480 / 150))


def test_only_an_unsymmetrical_shape_is_warned_of():
    ell = {
        "shape": "polygon",
        "outline": corners((0, 0), (700, 0), (700, 120), (300, 120), (300, 600), (0, 600)),
    }
    assert frpbeam.load(shaped("box") | {"section": ell}).notices[0].id == "unsymmetrical-section"
    assert not frpbeam.load(shaped("girder")).warnings


SQUARE = corners((0, 0), (600, 0), (600, 600), (0, 600))
ROUND = corners(*((300 * math.sin(x), 300 - 300 * math.cos(x)) for x in np.arange(500) * np.pi / 250))


@pytest.mark.parametrize(
    ("section", "key", "words"),
    [
        ({"outline": corners((0, 0), (600, 600), (600, 0), (0, 600))}, "outline", "crosses"),
        ({"outline": corners((0, 0), (0, 300), (0, 600))}, "outline", "no area"),
        ({"outline": []}, "outline", "no area"),
        ({"outline": corners((0, 0), (600, 0), (0, -600))}, "outline", "depth of zero"),
        ({"outline": [*ROUND, SQUARE[1]]}, "outline", "limit is 500"),
        ({"outline": ROUND, "holes": [corners((0, 200), (9, 200), (0, 300))]}, "holes", "limit of 500"),
        ({"outline": [*SQUARE, ["1 mm"]]}, "outline[5]", "must be a corner"),
        (
            {"outline": SQUARE, "holes": [corners((500, 99), (700, 99), (500, 300))]},
            "holes[1]",
            "not wholly inside",
        ),
        ({"outline": SQUARE, "holes": [corners((99, 99), (300, 99), (99, 300))] * 2}, "holes[2]", "meets"),
        ({"outline": SQUARE, "height": "600 mm"}, "height", "follows from the outline"),
        ({"shape": "circle"}, "diameter", "a circle needs it"),
        ({"shape": "rectangle", **mm(width=300, height=600, diameter=600)}, "diameter", 'shape = "circle"'),
        (SHAPES["box"][0] | mm(web_thickness=350), "web_thickness", "half the width"),
        (SHAPES["i"][0] | mm(flange_thickness=450), "flange_thickness", "together"),
        (SHAPES["i"][0] | mm(bottom_flange_width=100), "bottom_flange_width", "widen"),
    ],
)
def test_faulty_sections_are_refused_by_key(section, key, words):
    found = problems(frpbeam.load, shaped("box") | {"section": {"shape": "polygon"} | section})
    assert words in found[f"section.{key}"]


@pytest.mark.parametrize(
    ("name", "entry", "key", "words"),
    [
        ("circle", bars(4, "#8", 585), "depth", "outside the concrete"),
        ("i", bars(7, "#8", 300), "depth", "outside the concrete"),
        ("i", bars(7, "#8", 455), "depth", "outside the concrete"),
        ("box", bars(4, "#8", 610), "depth", "outside the section"),
        ("box", bars(4, "#8", 300, spread="700 mm"), "spread", "wider than the section"),
        ("box", ring(ring_diameter="400 mm"), "face", "belongs to a circle"),
        ("circle", ring(ring_diameter="590 mm"), "ring_diameter", "outside"),
        ("circle", ring(70, ring_diameter="460 mm"), "count", "than fit"),
        ("circle", ring(2, ring_diameter="460 mm"), "count", "at least 3"),
        ("circle", ring(ring_diameter="460 mm", spread="1 m"), "spread", "not for a ring"),
        ("circle", ring(depth="460 mm"), "depth", "either"),
    ],
)
def test_bars_outside_the_concrete_are_refused_by_key(name, entry, key, words):
    assert words in problems(frpbeam.load, shaped(name, bars=[entry]))[f"bars[1].{key}"]


def test_a_ring_lies_inside_the_cover_and_the_hoops():
    beam = frpbeam.load(shaped("circle", section={"cover": "50 mm"}, bars=[ring(5)]))
    radius = 300 - 50 - 12.7 - 12.7
    expected = [(1, 300 + radius), (2, 300 + radius * 0.309017), (2, 300 - radius * 0.809017)]
    assert [(layer.count, layer.depth) for layer in beam.layers] == [approx(each) for each in expected]
    assert (
        "a circle" in problems(frpbeam.load, worked(stirrups=[stirrups(spiral=True)]))["stirrups[1].spiral"]
    )


def test_five_hundred_corners_come_close_to_the_circle():
    rows = [bars(4, "#8", 500)]
    polygon = shaped("girder", section={"outline": ROUND}, bars=rows)
    moments = [section_of(each).sagging.moment for each in (polygon, shaped("circle", bars=rows))]
    assert moments[0] == approx(moments[1], rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_a_shape_upside_down_in_inches_hogs_as_it_sagged(seed):
    draw = random.Random(seed)
    right = [(draw.uniform(80, 400), depth) for depth in (0, *sorted(draw.sample(range(80, 520), 4)), 600)]
    axial = {"axial": f"{draw.uniform(-300, 1500)} kN"}
    upright = only_section("girder", section={"outline": mirrored(*right)}, analysis=axial)
    inches = [
        [f"{float(x[:-3]) / 25.4} in", f"{(600 - float(y[:-3])) / 25.4} in"] for x, y in mirrored(*right)
    ]
    over = changed(upright, section={"outline": inches}, bars=[bars(2, "#5", 550), bars(4, "#8", 60)])
    assert section_of(over).hogging.curve.moment == approx(
        section_of(upright).sagging.curve.moment, 1e-4, 1e3
    )


@pytest.mark.parametrize(
    "run",
    ["analyse_beam", "analyse_service", "analyse_reliability", "check_beam", "design_beam", "detail_beam"],
)
@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"analysis": {"axial": "1 kN"}}, "analysis.axial"),
        ({"forces": [{"axial": "1 kN", "moment": "0 kN·m"}]}, "forces"),
    ],
)
def test_commands_that_cannot_take_an_axial_force_refuse_it(run, changes, key):
    beam = frpbeam.load(example("floor-beam", **changes))
    assert "cannot take an axial force" in problems(getattr(frpbeam, run), beam)[key]


def test_a_section_under_axial_force():
    # The gross section cracks at (fr + N/A) b h²/6; the bars add a little, and the parabola takes some away.
    result = section_of(worked(analysis={"axial": "600 kN"}))
    assert result.sagging.cracking_moment == approx((0.62 * 35**0.5 + 4) * 300 * 500**2 / 6, rel=0.03)
    assert section_of(worked(analysis={"axial": "5000 kN"})).sagging.cracking_moment is None
    assert (result.axial, result.capacities, result.shear) == (600e3, {}, {})
    straight = result.sagging.curve.state(curvature=0)
    assert 150_000 * parabola(-straight.strain[0]) - straight.bars[0].force == approx(600e3)
    assert straight.moment == approx(straight.bars[0].force * 190)
    middle = result.sagging.curve.state(moment=200e6)
    assert np.trapezoid(300 * middle.stress, middle.depth) + middle.bars[0].force == approx(-600e3, rel=1e-3)


@pytest.mark.parametrize(
    ("axial", "words"), [("-1500 kN", "tension at -1428 kN"), ("6000 kN", "compression")]
)
def test_too_large_an_axial_force_is_refused(axial, words):
    assert words in problems(section_of, worked(analysis={"axial": axial}))["analysis.axial"]


def test_a_ring_diameter_on_level_bars_does_not_stand_in_for_the_cover():
    level = {"material": "astm-d7957", "size": "#6", "count": 4, "face": "top", "ring_diameter": "460 mm"}
    document = {"concrete": {"fc": "30 MPa"}, "section": {"shape": "circle", "diameter": "600 mm"}}
    with pytest.raises(frpbeam.InputError, match="section.cover"):
        frpbeam.load(document | {"bars": [level]})
