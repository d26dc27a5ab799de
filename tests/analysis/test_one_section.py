"""A section that is judged by itself counts only the bars, ties and webs that are really there."""

from math import pi, sqrt

import pytest
from by_hand import cover_left_by, row_spacing
from helpers import bars, check_of, has_notice, problems, row, section_of, steps_of, stirrups, worked
from pytest import approx
from scipy.optimize import brentq
from shapes import corners, mirrored, mm, ring, shaped

import frpbeam

ONE_CAGE = 0.55 * 0.85 * 700 * 12 * 510  # design strength in tension


def judged(document, axial=None, **options):
    forces = [] if axial is None else [{"axial": f"{axial} N", "moment": "0 kN·m"}]
    return frpbeam.interaction(frpbeam.load(document | {"forces": forces}), **options)


def pile(*cages, **changes):
    section = {"shape": "circle", **mm(diameter=600, cover=50)}
    return worked(**{"bars": list(cages), "beam": {"spans": ["10 m"]}, "loads": None} | changes) | {
        "section": section
    }


def test_no_bar_crosses_a_butt_joint():
    butted = pile(ring(to="5 m"), ring(**{"from": "5 m"}))
    assert "none run through" in problems(judged, butted, -1e5, at="5 m")["bars"]
    assert judged(butted, -1e5, at="1 m").forces[0].axial_capacity == approx(-ONE_CAGE)
    assert has_notice(section_of(butted, at="5 m"), "bond-failure", "at 5 m")
    assert not has_notice(section_of(butted, at="2 m"), "bond-failure")


def test_bars_that_stop_at_the_place_do_not_count():
    found = judged(pile(ring(), ring(6, ring_diameter="300 mm", to="5 m")), -1e5, at="5 m")
    assert found.forces[0].axial_capacity == approx(-ONE_CAGE)


def test_a_token_lap_carries_next_to_nothing():
    found = judged(pile(ring(to="5.01 m"), ring(**{"from": "5 m"})), -0.02 * ONE_CAGE, at="5.005 m")
    assert found.passed is False


def test_a_bar_near_its_end_counts_by_its_share_of_the_development_length():
    rows = [bars(3, "#8", depth, to="3 m") for depth in (60, 340)]
    column = worked(section=mm(width=400, height=400), bars=rows, loads=None)
    C = row_spacing(400, 3, cover_left_by(60)) / 2  # 57.3, which is less than the cover
    bottom = 25.4 * (595 / (0.083 * sqrt(35)) - 340) / (13.6 + C / 25.4)  # 1396; 1.5 times at the top
    found = judged(column, at="2.5 m")
    assert found.design.sagging.axial[0] == approx(-0.55 * 595 * 1530 * (500 / bottom) * (1 + 1 / 1.5))
    assert has_notice(found, "bars-partly-developed", "24% and 36%")
    assert judged(column, at="0.9 m").design.sagging.axial[0] == approx(-0.55 * 595 * 3060)


def test_one_short_cage_needs_a_place():
    assert "is needed" in problems(judged, pile(ring(to="3 m")))["at"]


@pytest.mark.parametrize(("end", "share"), [("2 m", 0.80), ("10 m", 0.85)])
def test_a_spiral_counts_only_if_it_runs_the_whole_length(end, share):
    spiral = stirrups(50, "#6", spiral=True, to=end)
    found = judged(pile(ring(), stirrups=[spiral]), 1e6)
    assert found.forces[0].axial_capacity == approx(share * 0.65 * 0.85 * 35 * pi * 300**2)


def test_the_largest_force_is_never_beyond_the_diagram():
    """The Korean block at 90 MPa has η = 0.84, which is under the spiral's 0.85."""
    spiral = stirrups(55, "#9", spiral=True, material="stiff")
    stiff = {"stiff": {"type": "glass", "modulus": "80 GPa", "strength": "700 MPa"}}
    strong = pile(ring(), stirrups=[spiral], materials=stiff, concrete={"fc": "90 MPa"})
    found = judged(strong, code="kds-14-20-68")
    assert found.design.largest_axial == approx(0.65 * 0.84 * 0.85 * 90 * pi * 300**2)


def test_bars_must_have_room():
    assert "508 mm of bar in one row of 300 mm" in problems(judged, worked(bars=[bars(20)]))["bars"]
    rings = pile(ring(22, ring_diameter="226 mm"), ring(22, ring_diameter="227 mm"))
    assert "1118 mm of bar round one ring" in problems(judged, rings)["bars"]
    for count, is_close in ((4, False), (8, True)):
        result = judged(worked(bars=[bars(count)]))
        assert has_notice(result, "bars-too-close") == is_close
    for diameter, is_outside in ((440, False), (570, True)):
        result = judged(pile(ring(ring_diameter=f"{diameter} mm")))
        assert has_notice(result, "ties-do-not-fit") == is_outside


def ribs(second):
    right = (2000, 0), (2000, 120), (1700, 120), (1700, second), (1300, second), (1300, 120)
    return corners((0, 0), *right, (750, 120), (750, 900), (350, 900), (350, 120), (0, 120))


def stepped_beam(across, slab):
    top, bottom = 450 - slab / 2, 450 + slab / 2
    right = (400, 0), (400, top), (across + 400, top), (across + 400, 900)
    return corners((0, 0), *right, (across, 900), (across, bottom), (0, bottom))


BLOCK = mirrored((200, 0), (200, 900))
WEBS = {  # outline, holes, and the width for shear
    "a rib that stops above the bars": (ribs(815), [], None),
    "a rib that holds the bars": (ribs(880), [], 800),
    "two blocks joined by a slab": (stepped_beam(600, 120), [], None),
    "two blocks that overlap by half": (stepped_beam(200, 0), [], None),
    "a slot near the face": (BLOCK, [mirrored((170, 45), (170, 88))], None),
    "a narrow upstand": (mirrored((50, 0), (50, 79), (300, 79), (300, 900)), [], None),
    "bars in a narrow rib": (mirrored((500, 0), (500, 815), (150, 815), (150, 900)), [], None),
    "a stem that rounding tapers": (mirrored((600, 0), (600, 150), (200.5, 150), (200, 900)), [], 400),
    "a tapered stem": (mirrored((600, 0), (600, 150), (220, 150), (200, 900)), [], None),
    "a chamfer": (mirrored((200, 0), (200, 850), (150, 900)), [], 400),
    "a seat along one edge": (
        corners((0, 0), (300, 0), (300, 60), (400, 60), (400, 900), (0, 900)),
        [],
        400,
    ),
    "a ledge at mid-height": (
        mirrored((200, 0), (200, 400), (350, 400), (350, 550), (200, 550), (200, 900)),
        [],
        400,
    ),
}


@pytest.mark.parametrize("name", WEBS)
def test_a_web_runs_straight_to_both_faces(name):
    outline, holes, width = WEBS[name]
    document = shaped("i", bars=[bars(4, "#8", 835)], stirrups=None)
    document["section"] = {"shape": "polygon", "outline": outline, "holes": holes}
    if width is None:
        assert "no definite web" in problems(check_of, document)["section.outline"]
    else:
        size_factor = (300 / 835) ** 0.25
        shear = row(check_of(document, "kds-14-20-68"), "shear")
        assert shear.capacity == approx(0.75 * size_factor * sqrt(35) * width * 835 / 12, rel=1e-3)


@pytest.mark.parametrize(("code", "factor"), [("aci-440.11-22", 0.42), ("aci-440.1r-15", 0.4)])
def test_only_the_concrete_that_is_in_compression_carries_shear(code, factor):
    """The top 80 mm is half as wide as the web, which pushes the neutral axis down."""
    outline = mirrored((150, 0), (150, 80), (300, 80), (300, 900))
    document = shaped("i", bars=[bars(8, "#10", 835)]) | {"section": {"shape": "polygon", "outline": outline}}
    stiffness = 50e3 / (4700 * sqrt(35)) * 8 * 819
    c = brentq(lambda c: 300 * c**2 - 300 * 80 * (c - 40) - stiffness * (835 - c), 80, 400)
    found = steps_of(row(check_of(document, code), "shear"))["V_c"]
    assert found == approx(factor * sqrt(35) * (600 * c - 300 * 80), rel=1e-3)


def test_a_corner_can_be_swept():
    beam = frpbeam.load(shaped("i") | {"section": {"shape": "polygon", "outline": BLOCK}})
    vary = {"section.outline[1][1]": "200, 400 mm", "section.outline[2][1]": "200, 400 mm"}
    rows = frpbeam.run_sweep(beam, vary, paired=True, methods=["nonlinear"]).rows
    plain = [shaped("i") | {"section": mm(width=width, height=900)} for width in (400, 600)]
    assert [each["moment"] for each in rows] == approx([section_of(x).sagging.moment for x in plain])


@pytest.mark.parametrize(("web", "is_required"), [(181, True), (182, False)])
def test_a_closed_stirrup_needs_room_for_its_bends(web, is_required):
    """2 × (40 + 4 × 12.7) is 181.6."""
    found = {x.id: x.text for x in check_of(shaped("i", section=mm(width=web, cover=40))).requirements}
    assert ("a web of 181.6 mm" in found.get("single-legs", "")) == is_required
