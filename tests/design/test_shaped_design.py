"""Design, schedule and drawing of shapes with a web, against hand take-offs and Shapely."""

import math
from itertools import pairwise

import pytest
from drawn import bars_in, overprinted_labels, sections_of
from helpers import bars, changed, check_of, has_notice, row, stirrups
from shaped_jobs import KINDS, faults_in, job, random_job, typed_job
from shapes import corners, mm, shaped

import frpbeam
from frpbeam.report.drafting.primitives import CONCRETE, HIDDEN, Line
from frpbeam.report.drafting.sheets import Drawing

I_SHAPE = {"shape": "i"} | mm(
    width=200,
    height=900,
    flange_width=700,
    flange_thickness=150,
    bottom_flange_width=500,
    bottom_flange_thickness=200,
    cover=40,
)
BOX = {"shape": "box"} | mm(
    width=1000, height=900, web_thickness=260, flange_thickness=130, bottom_flange_thickness=180, cover=40
)
K = 2 * 40 - math.pi / 2 * 35  # saved at a bend of a 10 mm bar, with an inside radius of 30
TAIL = 30 + 13 * 10


def by_diameter(diameter, **more):
    return {"material": "gfrp", "diameter": f"{diameter} mm", **more}


def typed(section, bottom, top, legs=2, **more):
    """8 m between pins 300 wide, so the stirrups run from 200 to 7800: 38 spaces of 200."""
    document = job(section, load=10, **more)
    document["beam"]["supports"] = [{"type": "pin", **mm(width=300, embedment=100)}] * 2
    return document | {
        "bars": [by_diameter(20, count=bottom, face="bottom"), by_diameter(12, face="top", **top)],
        "stirrups": [by_diameter(10, legs=legs, spacing="200 mm")],
        "side_bars": by_diameter(10, spacing="150 mm"),
    }


def detail_of(document):
    return frpbeam.detail_beam(frpbeam.load(document))


def rows_of(detail):
    return {
        bar.mark: (bar.shape, bar.count, *bar.dimensions.values(), pytest.approx(bar.length))
        for bar in detail.bars
    }


GIRDER = typed(I_SHAPE, 6, {"count": 2, "spread": "200 mm"})


def test_take_off_of_an_i_girder():
    detail = detail_of(GIRDER)
    web, link = 3 * 120 + 2 * 820 + 2 * TAIL - 6 * K, 2 * 420 + 3 * 120 + 2 * TAIL - 6 * K
    assert rows_of(detail) == {
        "B1": ("straight", 6, 8200, 8200),
        "T1": ("straight", 2, 8200, 8200),
        "S1": ("straight", 2 * 3, 8000, 8000),  # 390 from the bottom bars to mid-height, in three spaces
        "V1": ("loop", 39, 200 - 80, 900 - 80, TAIL, web),
        "L1": ("loop", 39, 500 - 80, 200 - 80, TAIL, link),
    }
    volume = math.pi * (100 * 6 * 8200 + 36 * 2 * 8200 + 25 * (6 * 8000 + 39 * (web + link)))
    assert detail.weight == pytest.approx(volume * 2100e-9)
    assert not has_notice(detail, "not-in-schedule", "outside the web")


def test_take_off_of_a_box():
    """The bottom slab takes a closed link. The top one leaves 50 mm inside its covers, and takes a tie."""
    assert rows_of(detail_of(typed(BOX, 8, {"count": 6}, legs=4))) == {
        "B1": ("straight", 8, 8200, 8200),
        "T1": ("straight", 6, 8200, 8200),
        "S1": ("straight", 4 * 3, 8000, 8000),
        "V1": ("stirrup", 2 * 39, 260 - 80, 820, TAIL, 2 * (180 + 820 + TAIL) - 5 * K),
        "L1": ("loop", 39, 1000 - 80, 180 - 80, TAIL, 2 * 920 + 3 * 100 + 2 * TAIL - 6 * K),
        "L2": ("tie", 39, 920, TAIL, 920 + 2 * TAIL - 2 * K),
    }


def test_the_views_show_the_void_and_both_flanges():
    drawing = Drawing(detail_of(typed(BOX, 8, {"count": 6}, legs=4)), "Box")

    def points_on(view, layer):
        lines = (item for item in view.items if isinstance(item, Line) and item.layer == layer)
        return [{(round(x * view.scale), round(y * view.scale)) for x, y in line.points} for line in lines]

    assert points_on(sections_of(drawing)[0], CONCRETE)[1] == {
        (x, y) for x in (-240, 240) for y in (180, 770)
    }
    elevation = next(view for view in drawing.views if view.kind == "elevation")
    assert {y for line in points_on(elevation, HIDDEN) for _, y in line} == {180, 770}


def test_each_bend_of_the_stirrup_and_the_link_has_a_bar():
    bottom = [x for x, y, _ in bars_in(sections_of(Drawing(detail_of(GIRDER), "I"))[0]) if y < 100]
    inset = 40 + 10 + 10 + 20 * (1 - math.sqrt(0.5))  # half way round a bend
    assert [bottom[n] for n in (0, 2, 3, 5)] == pytest.approx(
        [inset - 250, inset - 100, 100 - inset, 250 - inset]
    )


def test_a_gap_that_the_bends_force_is_held_to_crack_control():
    """Four even bars are 293 apart. In the bends they are 2 × (240 + 40 + 10 + 30) across the void."""
    light = changed(typed(BOX, 4, {"count": 6}, legs=4), beam={"self_weight": False})
    light["loads"] = [{"uniform": "10 kN/m", "case": "live"}]
    cracking = row(check_of(light), "crack-control")
    assert cracking.demand == pytest.approx(640) and not cracking.passed
    assert detail_of(light).check_passed is False


def test_bars_in_a_flange_too_thin_for_a_link_are_named():
    detail = detail_of(changed(GIRDER, section=mm(bottom_flange_thickness=150)))
    assert "L1" not in rows_of(detail)
    assert has_notice(detail, "not-in-schedule", "bottom bars outside the web")


@pytest.mark.parametrize("seed", range(36))
def test_typed_bars_are_drawn_in_the_concrete_and_clear_of_each_other(seed):
    document, concrete, cover = typed_job(seed)
    detail = detail_of(document)
    drawing = Drawing(detail, "Beam")
    assert overprinted_labels(drawing) == []
    if faults_in(drawing, concrete, cover):  # only laps that are forced into a beam that fails already
        assert not detail.check_passed
        assert has_notice(detail, "laps-too-close")


# The notices of a schedule whose cage cannot be built as it is listed.
UNBUILDABLE = (
    "not-in-schedule",
    "bars-do-not-fit",
    "bars-outside-stirrups",
    "hanger-bars-missing",
    "hook-meets-bars",
    "flange-link-meets-bars",
    "stirrup-too-small-to-bend",
    "stirrup-tails-too-long",
)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [36, 1, 8, 15, 4, 29], ids=KINDS)
def test_designs_pass_and_can_be_built(seed):
    document, concrete, cover = random_job(seed)
    beam = frpbeam.design_beam(frpbeam.load(document)).beam
    detail = frpbeam.detail_beam(frpbeam.load(beam.to_dict()))
    assert frpbeam.check_beam(beam).passed and detail.check_passed
    assert any(bar.use == "links" for bar in detail.bars)
    assert [id for id in UNBUILDABLE if has_notice(detail, id)] == []
    assert faults_in(Drawing(detail, "Beam"), concrete, cover) == []


def test_a_web_too_thin_for_a_closed_stirrup():
    thin = changed(GIRDER, section=mm(width=150), bars=GIRDER["bars"][:1])
    detail = detail_of(thin)
    assert has_notice(detail, "check-requirement", "160 mm")  # 2 × (40 + 30 + 10)
    assert has_notice(detail, "stirrup-too-small-to-bend")
    design = frpbeam.design_beam(frpbeam.load(thin))
    assert not design.found and design.blocked_by[0].id == "stirrup-fit"
    assert "needs a web of 156 mm" in design.advice  # of a #3


def test_least_depth_keeps_the_flanges():
    document = job(I_SHAPE, load=10, design={"sizes": ["#6"], "stirrup_sizes": ["#3"], "curtail": False})
    section = frpbeam.design_beam(frpbeam.load(document), least_depth=True).beam.section
    assert (section.top, section.bottom) == ((700, 150), (500, 200)) and 350 < section.height < 900


LEANING = {"shape": "polygon", "outline": corners((0, 0), (250, 0), (550, 600), (300, 600)), "cover": "30 mm"}


@pytest.mark.parametrize(
    ("run", "document", "words"),
    [
        (frpbeam.design_beam, shaped("circle"), "a circle has no web"),
        (frpbeam.detail_beam, shaped("circle"), "a circle has no web"),
        (frpbeam.design_beam, shaped("trapezoid"), "has no web"),
        (frpbeam.detail_beam, shaped("trapezoid"), "has no web"),
        (lambda beam: frpbeam.design_beam(beam, least_depth=True), shaped("girder"), "no one height"),
        (frpbeam.detail_beam, typed(BOX, 8, {"count": 6}), "give 4 or a multiple"),
        (frpbeam.detail_beam, job(LEANING, bars=[bars(2, "#5", 540)], stirrups=[stirrups()]), "a web leans"),
    ],
)
def test_what_is_refused(run, document, words):
    with pytest.raises(frpbeam.InputError, match=words):
        run(frpbeam.load(document))


WIDE_BOX = {"shape": "box"} | mm(width=2400, height=800, web_thickness=250, flange_thickness=200, cover=40)


def with_added(document, diameter, count, **more):
    added = by_diameter(diameter, count=count, face="bottom", **{"from": "2 m", "to": "6 m"}) | more
    return document | {
        "bars": [*document["bars"], {key: x for key, x in added.items() if x is not None}],
    }


def test_a_bar_keeps_its_place_where_others_stop():
    drawing = Drawing(detail_of(with_added(typed(WIDE_BOX, 15, {"count": 4}, legs=4), 16, 4)), "Box")
    through = [
        [x for x, y, diameter in bars_in(view) if y < 100 and round(diameter) == 20]
        for view in sections_of(drawing)
    ]
    assert [len(places) for places in through] == [15, 15] and through[0] == pytest.approx(through[1], abs=1)


def test_bars_that_run_on_leave_room_for_those_that_are_added():
    """Six bars of 20, evenly spaced, would leave gaps of 58 to 62, and a further bar needs 70."""
    document = typed(I_SHAPE | mm(bottom_flange_width=560), 6, {"count": 2, "spread": "200 mm"})
    detail = detail_of(with_added(document, 20, 2))
    at_support, in_span = ([x.across for x in each.bars if x.mark[0] == "B"] for each in detail.sections[:2])
    assert (len(at_support), len(in_span)) == (6, 8) and set(at_support) < set(in_span)
    assert min(b - a for a, b in pairwise(sorted(in_span))) - 20 >= 25 and detail.check_passed


def test_bars_that_overlap_in_a_stirrup_do_not_pass():
    """The stirrup is 100 wide inside, and five bars of 25 are kept to the web."""
    whole = {"from": None, "to": None}
    document = with_added(GIRDER, 25, 5, face=None, depth="745 mm", spread="200 mm", **whole)
    detail = detail_of(document)
    assert not row(check_of(document), "bar-fit").passed
    assert detail.check_passed is False and has_notice(detail, "bars-do-not-fit")


def test_a_spread_that_the_drawing_cannot_keep_is_named():
    document = typed(BOX, 8, {"count": 6}, legs=4)
    assert not has_notice(check_of(document), "bars-beyond-spread")
    document["bars"][0]["spread"] = "700 mm"
    assert has_notice(check_of(document), "bars-beyond-spread")


def test_bars_of_two_sizes_rest_on_the_link():
    document = with_added(typed(WIDE_BOX, 12, {"count": 4}, legs=4), 32, 2)
    detail = detail_of(document)
    assert not has_notice(detail, "hook-meets-bars") and not has_notice(detail, "flange-link-meets-bars")


def test_side_bars_start_from_the_row_that_runs_through():
    """From a depth of 840 to mid-height is 390, whatever stands at 760 for a part of the span."""
    document = with_added(GIRDER, 12, 2, face=None, depth="745 mm", spread="200 mm")
    assert rows_of(detail_of(document))["S1"] == ("straight", 2 * 3, 8000, 8000)


@pytest.mark.parametrize("spacing", [65, 100, 125])
def test_side_bars_keep_clear_of_a_row_that_stops(spacing):
    section = mm(width=400, height=900, cover=40)
    document = with_added(typed(section, 4, {"count": 2}), 20, 2, face=None, depth="770 mm")
    document["side_bars"]["spacing"] = f"{spacing} mm"
    views = sections_of(Drawing(detail_of(document), "Beam"))
    sides = [sorted({round(y, 1) for _, y, size in bars_in(view) if round(size) == 10}) for view in views]
    assert sides[0] == sides[1] and sides[0][-1] == 450
    assert sides[0][0] == pytest.approx(130 + 10 + 25.4 + 5)
    assert max(b - a for a, b in pairwise(sides[0])) <= spacing


def test_a_wide_box_gets_enough_bars_near_its_webs():
    """Only those within a tenth of the span at each web count for flexure."""
    document = job(WIDE_BOX, ["7 m"], design={"sizes": ["#6"], "stirrup_sizes": ["#4"], "curtail": False})
    document["loads"] = [{"uniform": "40 kN/m", "case": case} for case in ("dead", "live")]
    design = frpbeam.design_beam(frpbeam.load(document))
    assert design.found and next(x for x in design.check.checks if x.id == "flange-spread").utilisation > 0.8


def test_every_bend_of_a_designed_box_has_a_bar():
    """Two stirrups and a wider link have six top bends."""
    section = BOX | mm(flange_width=1800, flange_thickness=180)
    document = job(section, load=5, design={"sizes": ["#5"], "stirrup_sizes": ["#3"], "curtail": False})
    beam = frpbeam.design_beam(frpbeam.load(document)).beam
    assert sum(layer.count for layer in beam.layers if layer.depth < 450) == 6


def test_a_web_with_no_room_for_top_bars_says_so():
    design = frpbeam.design_beam(frpbeam.load(job(I_SHAPE | mm(width=157), load=5)))
    assert not design.found and design.blocked_by[0].id == "bar-fit"
