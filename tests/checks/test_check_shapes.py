"""The code checks on other shapes than a rectangle or a tee, against working by hand.

fc is 35 MPa; the bars have Ef = 50 GPa and 700 MPa, which is 595 MPa by design. A #8 is 25.4 mm and 510 mm²,
a #5 15.9 mm, and a #4 12.7 mm and 129 mm². With 40 mm of cover over #4 stirrups, a #8 has 52.7 mm at its
side. The least gap is 25.4 mm between #8 bars, and 4/3 of the 19 mm aggregate between thinner ones.
"""

import math

import numpy as np
import pytest
from by_hand import corner_bar
from helpers import CODES, bars, check_of, has_notice, problems, row, steps_of, stirrups, uniform
from pytest import approx
from scipy.optimize import brentq
from shapes import SHAPES, Slices, corners, mirrored, mm, ring, shaped

import frpbeam
from frpbeam.reinforcement.cage import cage_of

ACI, KDS, CSA = "aci-440.11-22", "kds-14-20-68", "csa-s806-12"
ROOT_FC, MODULAR = 35**0.5, 50_000 / (4700 * 35**0.5)
CENTRE = 52.7 + 12.7  # from a side to the centre of a #8
WU = 1.6 * 110 * 8 / 36  # N/mm, factored
TWO_SPANS = {"spans": ["6 m", "6 m"]}
DOUBLE_TEE = mirrored((600, 0), (600, 100), (400, 100), (400, 600), (200, 600), (200, 100), (0, 100))


def covered(name, *rows, **changes):
    changes["section"] = {"cover": "40 mm"} | changes.get("section", {})
    return shaped(name, **({"bars": list(rows)} if rows else {}) | changes)


def polygon(outline, *rows, **changes):
    return covered("girder", *rows, section={"outline": outline} | changes.pop("section", {}), **changes)


def sides(result, id, bending=None):
    found = row(result, id, bending)
    return found.demand, found.capacity


def required(result):
    return {each.id: each.text for each in result.requirements}


def ids(result):
    return {check.id for check in result.checks}


def circle(*rings, **changes):
    """At the cover, a ring of #8 is 600 - 2 x 65.4 = 469.2 mm across."""
    return covered("circle", *(rings or [ring()]), **changes)


@pytest.mark.parametrize(
    ("document", "code", "key", "words"),
    [
        (shaped("trapezoid"), ACI, "section.outline", "no definite web"),
        (circle(), CSA, "code", 'use code = "aci-440.11-22" or "kds-14-20-68"'),
        (circle(ring(), bars(2, depth=400)), ACI, "bars", "in rings"),
        (shaped("i", check={"member": "slab"}), ACI, "check.member", "a rectangle or a tee"),
        (shaped("box", stirrups=[stirrups(legs=3)]), ACI, "stirrups[1].legs", "a multiple of 2"),
    ],
)
def test_what_has_no_rule_is_refused(document, code, key, words):
    assert words in problems(check_of, document, code)[key]


@pytest.mark.parametrize("code", [*CODES, KDS, "kds-24-50-05"])
def test_an_i_with_no_overhangs_has_the_strength_of_its_rectangle(code):
    flat = mm(width=300, flange_width=300, bottom_flange_width=300)
    document = covered("i", bars(3, depth=534.6), section=flat)
    found, plain = (
        check_of(x, code) for x in (document, document | {"section": mm(width=300, height=600, cover=40)})
    )
    for check in plain.checks:
        assert sides(found, check.id, check.bending) == approx((check.demand, check.capacity)), check.id


@pytest.mark.parametrize("name", SHAPES)
def test_every_bar_of_a_row_is_placed_in_the_concrete(name):
    beam = frpbeam.load(shaped(name, bars=[bars(2, "#5", depth) for depth in (50, 300, 470, 540)]))
    rows = cage_of(beam).rows_at(1000)
    assert [len(each.across) for each in rows] == [2] * 4
    for each in rows:
        chords = beam.section.chords(each.layers[0].depth)
        assert all(any(left + 7.9 < x < right - 7.9 for left, right in chords) for x in each.across)


@pytest.mark.parametrize(
    ("name", "width", "outer", "inner"),
    [
        # In the bends of the web's stirrup.
        ("inverted-tee", 600, 300 - CENTRE, 125 - corner_bar(40)),
        # A web of 150 mm has no room for two corner bars. An even row would run into its legs, at 75 - 40.
        ("i", 400, 200 - CENTRE, 75 - 40 + 12.7),
        # The outer bars stand beside the single leg in the middle of each web.
        ("box", 700, 350 - 60 - 6.35 - 12.7, (350 - CENTRE) / 3),
        ("girder", 450, 225 - CENTRE, (225 - CENTRE) / 3),
    ],
)
def test_a_row_spans_its_flange(name, width, outer, inner):
    """The bars stand `outer` and `inner` to each side of the centre line."""
    found, spacings = check_of(covered(name, bars(4, depth=540))), (outer - inner, 2 * inner)
    assert row(found, "crack-control").demand == approx(max(spacings))
    solid = 4 * 25.4 + width - 2 * outer - 25.4
    assert sides(found, "bar-fit") == approx((solid + 3 * 25.4, solid + 3 * (min(spacings) - 25.4)))


def test_a_row_in_a_haunch_keeps_its_cover_square_to_the_slope():
    """The haunch runs 150 across in 100 down, so it is 180 from the centre at a depth of 470."""
    reach = 180 - CENTRE * math.hypot(150, 100) / 100
    found = check_of(covered("girder", bars(3, depth=470)), KDS)
    assert steps_of(row(found, "crack-control"))["s_b"] == approx(reach)
    assert row(found, "bar-fit").capacity == approx(2 * (reach + CENTRE))
    assert sides(found, "cover") == (40, 40)


def test_a_row_in_two_webs():
    """Each web of 200 has its bars 350 - 65.4 and 150 + 65.4 from the centre."""
    webs = {"section": mm(web_thickness=200)}
    found = check_of(covered("box", bars(4, depth=450), **webs))
    assert steps_of(row(found, "crack-control"))["s_b"] == approx(2 * (150 + CENTRE))
    assert steps_of(row(found, "end-anchorage"))["s_b"] == approx(200 - 2 * CENTRE)
    assert "Where the bottom flange is in tension" in required(found)["flange-bars"]
    crowded = check_of(covered("box", bars(5, depth=450), **webs))  # three in one web
    assert row(crowded, "bar-fit").demand == approx(3 * 25.4 + 2 * 25.4 + 2 * 52.7)
    assert row(crowded, "bar-fit").capacity <= 200 and not crowded.passed


def test_stems_with_no_face_between_them_are_spaced_alone():
    assert row(check_of(polygon(DOUBLE_TEE, bars(4, depth=530))), "crack-control").demand == approx(69.2)
    bare = check_of(polygon(DOUBLE_TEE, bars(1, depth=530)))
    assert "give each web a bar" in row(bare, "scope").note and not bare.passed


@pytest.mark.parametrize(
    ("name", "depth", "to_centre"), [("i", 490, 40), ("box", 530, 40), ("inverted-tee", 445, 45)]
)
def test_cover_is_to_the_top_of_a_flange_or_to_a_void(name, depth, to_centre):
    found = check_of(covered(name, bars(4, depth=depth)), KDS)
    # Only the inverted tee's flange is thick enough for a closed link, which must go round the bars.
    to_link, to_bars = (40, round(to_centre - 12.7 - 12.7)), (50, round(to_centre - 12.7))
    assert sides(found, "cover") == (to_link if name == "inverted-tee" else to_bars)
    assert steps_of(row(found, "end-anchorage"))["d_c"] == approx(to_centre)


def test_csa_counts_the_concrete_round_bars_that_keep_to_the_web():
    """Twice 60 mm of the web, among two bars, as the rest of the flange must have bars of its own."""
    found = check_of(covered("inverted-tee", bars(2, depth=540, spread="250 mm"), loads=[uniform(40)]), CSA)
    assert steps_of(row(found, "crack-control"))["A"] == approx(120 * 250 / 2)
    assert "flange-bars" in required(found)


@pytest.mark.parametrize(
    ("name", "web", "at"),
    [("i", 150, 540), ("box", 240, 540), ("girder", 150, 540), ("inverted-tee", 250, 0)],
)
def test_shear_is_on_the_webs_and_at_the_face_if_the_load_may_hang(name, web, at):
    found = check_of(covered(name), KDS)
    strength = 0.75 * (ROOT_FC * web * 540 / 12 + 258 * 250 * 540 / 150)
    assert sides(found, "shear") == approx((WU * (3000 - at), strength))
    assert {"hangers", "load-on-top"} & set(required(found)) == {"load-on-top" if at else "hangers"}


def test_leaning_webs_count_by_their_thickness():
    """Each is 150 across, and leans 3 in 4, so it is 120 thick."""
    void = corners((475, 100), (175, 500), (-175, 500), (-475, 100))
    found = check_of(
        polygon(mirrored((700, 0), (250, 600)), bars(4, depth=550), section={"holes": [void]}), KDS
    )
    assert steps_of(row(found, "shear"))["V_c"] == approx(ROOT_FC * 240 * 550 / 12)
    assert row(found, "stirrup-fit").capacity == approx(120)


@pytest.mark.parametrize(
    ("name", "legs", "needed", "web"),
    [("box", 2, 92.7, 120), ("box", 4, 105.4 + 76 / 3, 120), ("i", 2, 105.4 + 76 / 3, 150)],
)
def test_the_legs_of_each_web_must_fit_it(name, legs, needed, web):
    assert sides(check_of(covered(name, stirrups=[stirrups(legs=legs)])), "stirrup-fit") == approx(
        (needed, web)
    )


def test_legs_are_spaced_in_each_web():
    def box(web):
        wide = mm(width=2000, web_thickness=web)
        return check_of(covered("box", section=wide, stirrups=[stirrups(legs=4)], loads=[uniform(200)]))

    assert sides(box(700), "stirrup-legs") == approx((700 - 80 - 12.7, 540))
    assert "stirrup-legs" not in ids(box(400))


@pytest.mark.parametrize(("name", "share"), [("i", 1.0), ("box", 0.5), ("inverted-tee", 0.5)])
def test_only_an_i_or_a_tee_is_shallow_by_its_flange(name, share):
    document = covered(name, section=mm(flange_thickness=240), stirrups=[])
    assert steps_of(row(check_of(document, KDS), "stirrup-minimum"))["k_v"] == share


@pytest.mark.parametrize(
    ("name", "code", "spans", "width"),
    [
        ("inverted-tee", ACI, {}, 500),
        ("i", ACI, {}, 300),
        ("box", ACI, {}, 480),
        ("girder", ACI, {}, 300),
        ("i", ACI, TWO_SPANS, 150),
        ("i", KDS, {}, 150),
    ],
)
def test_least_area_with_the_bottom_flange_in_tension(name, code, spans, width):
    rows = [bars(2, "#5", 50), bars(4, depth=540)] if code == ACI else [bars(2, depth=540)]
    found = check_of(covered(name, *rows, beam=spans), code)
    assert row(found, "minimum-reinforcement", "sagging").demand == approx(0.41 * ROOT_FC * width * 540 / 595)


@pytest.mark.parametrize(
    ("name", "section", "share"),
    [
        ("inverted-tee", mm(flange_width=1500), 2 / 4),  # two in the web, and two at the edges
        ("i", {}, 1),
        ("box", mm(width=2000), 2 / 4),  # the inner two are 311 from the centre, and the webs 940
    ],
)
def test_bottom_bars_count_within_a_tenth_of_the_span_at_each_web(name, section, share):
    found = check_of(covered(name, section=section))
    assert row(found, "flange-spread", "sagging").capacity == approx(2040 * share)


def test_flange_bars_are_for_a_flange_that_the_row_leaves_bare():
    in_web, further = (
        bars(2, depth=540, spread="250 mm"),
        {"material": "gfrp", "size": "#4", "spacing": "900 mm"},
    )
    spread, bare = check_of(covered("inverted-tee")), check_of(covered("inverted-tee", in_web))
    assert {"flange-bars", "flange-links"} & set(required(spread)) == {"flange-links"}
    assert {"flange-bars", "flange-links"} & set(required(bare)) == {"flange-bars"}
    given = row(check_of(covered("inverted-tee", in_web, flange_bars=further)), "flange-bars", "sagging")
    assert (given.demand, given.passed) == (900, False)


def test_the_words_for_a_box():
    found = check_of(covered("box", bars(2, "#5", 50), bars(4, depth=540, hooks="both")), KDS)
    assert "closed ties at 120 mm" in required(found)["ties"]
    assert "on the exposed faces of the webs" in required(found)["side-bars"]
    assert "Some bottom bars lie outside the webs" in required(found)["flange-links"]
    assert "distortion, diaphragms and unequal shear in the webs" in found.never_checked
    assert has_notice(found, "hook-does-not-fit", "bottom flange")


def test_a_wide_flange_may_be_stronger_uncracked():
    """Moments of area are about the soffit."""
    area, first = 250 * 400 + 600 * 200, 250 * 400 * 400 + 600 * 200 * 100
    inertia = 250 * (600**3 - 200**3) / 3 + 600 * 200**3 / 3 - first**2 / area
    cracking = 0.62 * ROOT_FC * inertia / (first / area) / 1e6
    light, heavy = (check_of(covered("inverted-tee", bars(count, "#5", 540))) for count in (2, 6))
    assert has_notice(light, "strength-below-cracking", f"{cracking:.0f} kN·m")
    assert not has_notice(heavy, "strength-below-cracking")


def ring_depths(count, turn=0.0, radius=234.6):
    return 300 + radius * np.cos(2 * np.pi * (np.arange(count) + turn) / count)


def test_flexure_of_a_circle_by_hand():
    """The block is a segment 0.8 c deep; bars in compression carry nothing; φ follows the lowest bar."""

    def strength(depths):
        def forces(c):
            angle = math.acos(1 - 0.8 * c / 300)
            area = 300**2 * (angle - math.sin(angle) * math.cos(angle))
            centroid = 300 - 2 * (300 * math.sin(angle)) ** 3 / (3 * area)
            return 0.85 * 35 * area, centroid, 510 * 50_000 * 0.003 * np.maximum(depths - c, 0) / c

        _, centroid, pulls = forces(brentq(lambda c: forces(c)[0] - forces(c)[2].sum(), 1, 500))
        assert pulls.max() / 510 < 595
        return min(1.05 - 0.5 * pulls.max() / 510 / 595, 0.65) * pulls @ (depths - centroid)

    weaker = min(strength(ring_depths(12, turn)) for turn in (0, 0.5))
    assert row(check_of(circle()), "flexure").capacity == approx(weaker)


@pytest.mark.parametrize("code", [ACI, KDS])
@pytest.mark.parametrize("count", [9, 12, 20])
def test_a_circle_that_crushes_agrees_with_its_interaction_diagram(code, count):
    found = check_of(circle(ring(count), beam=TWO_SPANS), code)
    for bending, sign in (("sagging", 1), ("hogging", -1)):
        pair = {"axial": "0 N", "moment": f"{sign * row(found, 'flexure', bending).capacity} N·mm"}
        diagram = frpbeam.interaction(frpbeam.load(circle(ring(count), forces=[pair])), code=code)
        assert diagram.forces[0].utilisation == approx(1)


@pytest.mark.parametrize("count", [3, 5, 7, 12, 20])
def test_a_ring_is_stressed_no_less_and_is_no_stiffer_than_at_any_turn(count):
    plain = Slices("circle")

    def cracked(depths):
        def moments(c, power):
            concrete = plain.area @ np.maximum(c - plain.y, 0) ** power
            return concrete, MODULAR * 510 * (np.maximum(depths - c, 0) ** power).sum()

        c = brentq(lambda c: np.subtract(*moments(c, 1)), 1, 500)
        return MODULAR * (depths.max() - c) / sum(moments(c, 2)), sum(moments(c, 2))

    stresses, inertias = zip(*(cracked(ring_depths(count, turn, 230)) for turn in (0, 0.25, 0.5)))
    found = check_of(circle(ring(count, ring_diameter="460 mm"), beam=TWO_SPANS))
    for bending in ("sagging", "hogging"):
        steps = steps_of(row(found, "sustained-stress", bending))
        per_moment = MODULAR * (530 - steps["c_cr"]) / steps["I_cr"]
        assert steps["f_fs"] == approx(per_moment * steps["M_sus"])
        assert 0.999 < per_moment / max(stresses) < 1.145 and 0.895 < steps["I_cr"] / min(inertias) < 1.001


@pytest.mark.parametrize(("diameter", "d"), [(469.2, 480), (300, 450)])
def test_shear_of_a_circle(diameter, d):
    document = circle(ring(ring_diameter=f"{diameter} mm"))
    by_hoops, ratio = 258 * 250 * d / 150, MODULAR * 6 * 510 / (600 * d)
    k = math.sqrt(2 * ratio + ratio**2) - ratio
    for code, stress in ((ACI, max(0.42 * k, 0.066) * ROOT_FC), (KDS, ROOT_FC / 12)):
        found = check_of(document, code)
        assert sides(found, "shear") == approx((WU * (3000 - d), 0.75 * (stress * 600 * d + by_hoops)))
        assert sides(found, "stirrup-spacing") == approx((150, d / 2))
        assert not {"stirrup-legs", "side-bars"} & (ids(found) | set(required(found)))


def test_a_korean_spiral_needs_its_volume():
    """Its outside is 520 across. Two legs of area A give a ratio of 2 A/(520 s)."""
    ratio = 0.45 * ((600 / 520) ** 2 - 1) * 35 / 200
    hoops, spiral = 0.0625 * ROOT_FC * 600 * 150 / 250, circle(stirrups=[stirrups(spiral=True)])
    assert sides(check_of(spiral, KDS), "stirrup-minimum") == approx((ratio * 520 * 150 / 2, 258))
    assert sides(check_of(circle(), KDS), "stirrup-minimum") == approx((hoops, 258))
    assert sides(check_of(spiral, ACI), "stirrup-minimum") == approx((hoops * 0.062 / 0.0625, 258))


def test_least_area_of_a_circle():
    found = row(check_of(circle()), "minimum-reinforcement")
    assert (found.demand, found.capacity) == approx((0.41 * ROOT_FC * 600 * 480 / 595, 6 * 510))
    assert found.status == "unchecked"


def test_a_ring_is_a_row():
    found, straight = check_of(circle(), KDS), 469.2 * math.sin(math.pi / 12)
    assert row(found, "crack-control").demand == approx(math.pi * 469.2 / 12)
    assert sides(found, "bar-fit") == approx((12 * (25.4 + 25.4), 12 * straight))
    assert sides(found, "cover") == (40, 40) and sides(found, "stirrup-fit") == approx((600, 600))
    steps = steps_of(row(found, "end-anchorage"))
    assert (steps["s_b"], steps["d_c"], steps["psi_t"]) == approx((straight, CENTRE, 1))


def test_rings_inside_one_another_and_side_by_side():
    inner = check_of(circle(ring(), ring(6, ring_diameter="380 mm")))
    assert sides(inner, "layer-gap") == approx((25, (469.2 - 380) / 2 - 25.4))
    twice = check_of(circle(ring(), ring()))
    assert row(twice, "crack-control").demand == approx(math.pi * 469.2 / 24)
    assert row(check_of(circle(ring(ring_diameter="500 mm"))), "stirrup-fit").demand == approx(630.8)


def test_lapped_rings_stand_in_pairs():
    found = check_of(circle(ring(to="4 m"), ring(**{"from": "2 m"})))
    assert row(found, "crack-control").demand == approx(math.pi * 469.2 / 12)
    assert row(found, "bar-fit").demand == approx(24 * 25.4 + 12 * 25.4)
    assert row(found, "flexure").capacity == approx(row(check_of(circle()), "flexure").capacity)


def test_a_ring_is_cut_off_as_a_whole():
    found = check_of(circle(ring(), ring(6, **{"from": "1 m", "to": "5 m"})), KDS)
    assert row(found, "cut-off-share").demand == approx(6 / 18)
    assert row(found, "bar-extension").demand == approx(480)
    assert sides(found, "support-bars") == approx((18 * 510 / 3, 12 * 510))
    strength = 0.75 * (ROOT_FC * 600 * 480 / 12 + 258 * 250 * 480 / 150)
    spare = strength - 0.75 * 0.42 * 600 * 480  # the hoops are within 480/(8/3) = 180 mm
    assert sides(found, "cut-off") == approx((WU * 2000, max(0.75 * strength, spare)))


def test_rings_that_meet_end_to_end_are_parted_all_round():
    found = check_of(circle(ring(), ring(6, to="3 m"), ring(6, **{"from": "3 m"})))
    assert row(found, "flexure").capacity == approx(row(check_of(circle()), "flexure").capacity)
    assert row(found, "bar-fit").demand == approx(18 * (25.4 + 25.4))
