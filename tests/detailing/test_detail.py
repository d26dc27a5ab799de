"""Bar schedules, against take-offs made by hand."""

import csv
import math

import openpyxl
import pytest
from by_hand import ACI_22
from helpers import INCH, MARKUP, changed, example, has_notice, problems, uniform
from light_beams import area, cantilever, light, rupture_strength, straight
from pypdf import PdfReader
from pytest import approx

import frpbeam

QUARTER = math.pi / 2


def bar(count, diameter, face, start=None, end=None, **more):
    places = {key: f"{x} mm" for key, x in (("from", start), ("to", end)) if x is not None}
    return {"material": "g", "count": count, "diameter": f"{diameter} mm", "face": face, **places, **more}


def zone(spacing, start, end, **more):
    extent = {"from": f"{start} mm", "to": f"{end} mm"}
    return {"material": "g", "diameter": "10 mm", "spacing": f"{spacing} mm", **extent, **more}


END = {"width": "400 mm", "embedment": "150 mm"}
TWO_SPANS = {
    "name": "G1",
    "concrete": {"fc": "40 MPa"},
    "materials": {"g": {"type": "glass", "modulus": "60 GPa", "strength": "900 MPa"}},
    "section": {"width": "300 mm", "height": "600 mm", "cover": "40 mm"},
    "bars": [
        bar(3, 20, "bottom", end=7900, hooks="left"),
        bar(3, 20, "bottom", start=6100, hooks="right"),
        bar(2, 16, "top", end=4000),
        bar(2, 16, "top", 2500, 11500),
        bar(2, 16, "top", start=10000),
        bar(2, 20, "top", 4500, 9500),
    ],
    "stirrups": [
        zone(150, 0, 1750),
        zone(250, 1750, 4750),
        zone(100, 4750, 9250),
        zone(250, 9250, 12250),
        zone(150, 12250, 14000),
    ],
    "side_bars": {"material": "g", "diameter": "10 mm", "spacing": "200 mm"},
    "beam": {"spans": ["7 m", "7 m"], "supports": [END, {"width": "400 mm"}, END]},
    "loads": [uniform(6), uniform(5, "live")],
}
PLAIN = changed(
    TWO_SPANS,
    bars=[bar(3, 20, "bottom"), bar(2, 12, "top")],
    stirrups=[zone(200, 0, 4000)],
    side_bars=None,
    beam={"spans": ["4 m"], "supports": [END, END]},
)


def detail_of(document):
    return frpbeam.detail_beam(frpbeam.load(document))


def kg(count, length, diameter, density=2100):
    return count * length * math.pi * diameter**2 / 4 * density / 1e9


def test_a_two_span_beam_against_a_hand_take_off():
    # Bottom: 7900 + 150 into the support is 8050 overall. The bend takes 60 + 20 of that, turns on a
    # centre-line radius of 70, and has a tail of 12 x 20.
    hooked = (8050 - 80) + QUARTER * 70 + 240
    # Stirrup: 220 x 520 outside, and each bend takes 30 + 10 from each side that it joins. It has five
    # bends on a radius of 35, as the closing corner is turned twice, and two tails of 12 x 10.
    stirrup = 2 * (220 - 80) + 2 * (520 - 80) + 5 * QUARTER * 35 + 2 * 120
    # In one span: 250 to 1750 at 150 is 11, then 11 between 1750 and 4750, and 4750 to 6750 at 100 is 21.
    stirrups = 2 * (11 + 11 + 21)
    # Side bars: 480 between the main bars makes three spaces, so two rows of two. Each line is
    # 14000 long, in two pieces with a lap of 40 x 10.
    by_hand = {
        "B1": ("Ø20", "hook", 6, hooked, kg(6, hooked, 20)),
        "T1": ("Ø16", "straight", 4, 4150, kg(4, 4150, 16)),
        "T2": ("Ø16", "straight", 2, 9000, kg(2, 9000, 16)),
        "T3": ("Ø20", "straight", 2, 5000, kg(2, 5000, 20)),
        "S1": ("Ø10", "straight", 8, 7200, kg(8, 7200, 10)),
        "V1": ("Ø10", "stirrup", stirrups, stirrup, kg(stirrups, stirrup, 10)),
    }
    detail = detail_of(TWO_SPANS)
    assert [each.mark for each in detail.bars] == list(by_hand)
    for each in detail.bars:
        size, shape, *numbers = by_hand[each.mark]
        assert (each.size, each.shape) == (size, shape)
        assert [each.count, each.length, each.weight] == approx(numbers)
    assert (detail.bars[0].dimensions, detail.bars[0].bend_radius) == ({"A": 8050, "B": 320}, 60)
    assert (detail.bars[-1].dimensions, detail.bars[-1].bend_radius) == ({"A": 220, "B": 520, "C": 160}, 30)
    assert detail.weight == approx(32.934 + 7.009 + 7.600 + 6.597 + 9.500 + 23.757, abs=0.003)
    assert [(each.size, each.count) for each in detail.totals] == [("Ø10", 94), ("Ø16", 6), ("Ø20", 8)]
    assert [each.weight for each in detail.totals] == approx([33.257, 14.609, 39.531], abs=0.002)
    assert [each.bent_weight for each in detail.totals] == approx([23.757, 0, 32.934], abs=0.002)
    assert detail.totals[1].length == approx(4 * 4150 + 2 * 9000)


def test_a_slab_strip_in_us_units_is_ordered_in_whole_bars(cli):
    slab = example("slab-strip", transverse_bars={"material": "astm-d7957", "size": "#4", "spacing": "5 in"})
    main, across = (detail := detail_of(slab)).bars
    # 28 ft and 6 in at each end. 12/6 bars below and 12/5 above make 2 + 3. 336/5 is 68 spaces.
    assert (main.use, main.count, main.length / INCH) == ("bottom, top", 5, approx(348))
    assert (across.mark, across.count, across.length / INCH) == ("X1", 69, approx(12))
    assert detail.weight == approx((5 * 348 * 199 + 69 * 12 * 129) * INCH * 2100e-9)
    # Unrounded: (4.4 x 348 x 199 + 828 x 129) x 25.4 x 2100e-9 = 21.95 kg, or 48.4 lb on 28 ft².
    assert has_notice(detail, "quantities-per-strip", "12 in wide")
    assert has_notice(detail, "quantities-per-strip", "1.73 lb/ft²")
    out = cli("detail", slab).out
    assert "29'-0\"" in out and " 40.7" in out and "Weight (lb)" in out  # 18.47 kg


def test_transverse_bars_of_a_wide_slab_are_lapped():
    across = {"material": "astm-d7957", "size": "#4", "spacing": "12 in"}
    wide = detail_of(example("slab-strip", section={"width": "50 ft"}, transverse_bars=across))
    # 29 lines, each of two pieces: (600 + 20)/2 in, up to a multiple of 6.
    assert (wide.bars[-1].count, wide.bars[-1].length / INCH) == (58, approx(312))
    assert has_notice(wide, "secondary-laps-assumed", "40 diam")


def test_a_cantilever_keeps_its_bars_and_stirrups_out_of_the_cover_at_its_tip():
    beam = changed(
        PLAIN,
        section={"cover": "60 mm"},
        bars=[bar(2, 12, "bottom"), bar(3, 16, "top", hooks="both")],
        stirrups=[zone(80, 0, 3000)],
        beam={"spans": ["3 m"], "supports": [{"type": "fixed", "embedment": "500 mm"}, "free"]},
    )
    bottom, top, links = (detail := detail_of(beam)).bars
    assert bottom.length == 3000 + 500 - 60
    assert (top.shape, top.length) == ("two hooks", approx(3440 - 2 * 64 + 2 * QUARTER * 56 + 2 * 192))
    # From half a spacing to a round 75 from the tip: 2885/80 is 37 spaces.
    assert (detail._marks[2].placed[0].start, detail._marks[2].placed[0].end, links.count) == (40, 2925, 38)


def test_five_legs_are_two_stirrups_and_a_tie():
    beam = changed(PLAIN, section={"width": "890 mm"}, stirrups=[zone(200, 0, 4000, legs=5)])
    outer, inner, tie = detail_of(beam).bars[2:]
    # The outer legs are 800 apart, so the others are at 200. 250 to 3750 is 18 spaces.
    assert [(each.count, each.dimensions["A"]) for each in (outer, inner, tie)] == [
        (19, 810),
        (19, 210),
        (19, 520),
    ]
    assert (tie.shape, tie.length) == ("tie", approx(440 + 2 * QUARTER * 35 + 240))


def test_a_zone_inside_a_support_is_named_and_takes_no_stirrup_from_the_next():
    detail = detail_of(changed(PLAIN, stirrups=[zone(50, 0, 220), zone(200, 220, 4000)]))
    assert detail.bars[-1].count == 19
    assert has_notice(detail, "not-in-schedule", "from 0 m to 0.22 m", "stirrups[1]")


def test_long_typed_bars_are_lapped_by_the_code_and_it_is_said():
    """The web is widened, as six #8 fill the top row of the example and leave no room to lap any of them."""
    detail = detail_of(example("continuous-tee", section={"width": "18 in"}))
    assert detail.check_passed and max(each.length for each in detail.bars) <= 480 * INCH + 1e-6
    # Four lines of 76 ft with 6 in at each end, in three pieces each; the rest of their length is in laps.
    bottom = [each for each in detail.bars if each.use == "bottom"]
    laps = sum(each.count * each.length for each in bottom) / 4 - 77 * 12 * INCH
    assert sum(each.count for each in bottom) == 12 and laps / 2 > 1.3 * 20 * INCH  # ACI's least: 1.3 x 20 db
    assert has_notice(detail, "laps-added", "40 ft", "by the code")
    assert has_notice(detail, "embedment-assumed", " 6 in")
    assert has_notice(detail, "not-in-schedule", "side bars")


def test_steel_bars_with_no_loads_get_plain_laps_and_no_verdict():
    steel = {"g": {"type": "steel", "modulus": "200 GPa", "strength": "500 MPa"}}
    spans = {"spans": ["10 m", "10 m"], "supports": None}
    beam = changed(PLAIN, materials=steel, bars=[bar(3, 20, "bottom")], stirrups=None, loads=None, beam=spans)
    (only,) = (detail := detail_of(beam)).bars
    # 20000 + 2 x 150 + a lap of 800 is 21100, so two pieces of 10550, rounded up.
    assert (only.count, only.length, only.weight) == (6, 10600, approx(kg(6, 10600, 20, 7850)))
    assert detail.check_passed is None and detail.notices[0].id == "schedule-not-checked"
    assert has_notice(detail, "laps-added", "40 for steel")
    assert has_notice(detail, "embedment-assumed", "no code")


def test_a_beam_that_fails_is_scheduled_and_every_output_says_so(cli, tmp_path):
    weak = changed(PLAIN, loads=[uniform(300)])
    run = cli("detail", weak, "--out", "t.csv", "--report", "r.html")
    assert run.status == 0 and "DO NOT PASS" in run.out and "flexure" in run.out.lower()
    assert "DO NOT PASS" in (tmp_path / "r.html").read_text("utf-8")
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert [row["code check"] for row in rows] == ["FAIL"] * 3 and detail_of(weak).check_passed is False


def test_bars_with_no_room_for_laps_are_listed_in_one_piece_and_the_other_face_is_lapped():
    detail = detail_of(changed(example("pier-cap"), design={"stock_length": "12 m"}))
    (top,) = (each for each in detail.bars if each.use == "top")
    bottom = [each for each in detail.bars if each.use == "bottom"]
    assert detail.check_passed and (top.count, top.length) == (10, 12_600 - 2 * 50)
    assert sum(each.count for each in bottom) == 2 * 8 and max(each.length for each in bottom) <= 12_000
    assert has_notice(detail, "longer-than-stock", "Some top bars")
    assert has_notice(detail, "longer-than-stock", "IN ONE PIECE")
    assert has_notice(detail, "laps-added", "bottom bars", "12 m")


def test_a_stirrup_too_narrow_for_a_tail_is_a_loop():
    detail = detail_of(changed(PLAIN, section={"width": "200 mm"}))
    loop = detail.bars[-1]
    # 120 x 520 outside, and a tail needs 30 + 10 + 120. One short side is run twice, so there are six bends.
    assert (loop.shape, loop.dimensions) == ("loop", {"A": 120, "B": 520, "C": 160})
    assert loop.length == approx(3 * (120 - 80) + 2 * (520 - 80) + 6 * QUARTER * 35 + 2 * 120)
    assert not has_notice(detail, "stirrup-tails-too-long")


def test_stirrups_grow_to_hold_bars_typed_outside_them_and_the_lost_cover_is_named():
    detail = detail_of(changed(PLAIN, bars=[{**bar(3, 20, None), "depth": "570 mm"}, bar(2, 12, "top")]))
    # The stirrup runs from the top cover of 40 down to 570 + 10 + 10.
    assert detail.bars[-1].dimensions["B"] == 550
    assert has_notice(detail, "cover-less-than-given", "10 mm of cover, not 40 mm")
    assert detail.check_passed is False


def test_an_inner_stirrup_is_scheduled_as_wide_as_it_is_drawn():
    detail = detail_of(changed(PLAIN, section={"width": "800 mm"}, stirrups=[zone(200, 0, 4000, legs=4)]))
    assert detail.bars[-1].dimensions["A"] == approx((720 - 10) / 3 + 10)


def test_sections_list_each_bar_by_its_mark():
    first, middle, last = detail_of(PLAIN).sections
    # The faces of the supports are 200 from their centres. Corner bars stand 40 + 10 + 30 from a side.
    assert [each.at for each in (first, middle, last)] == [250, 2000, 3750]
    assert [(x.mark, round(x.across, 6), x.depth, x.diameter) for x in middle.bars] == [
        *(("B1", across, 540, 20) for across in (-70, 0, 70)),
        *(("T1", across, 56, 12) for across in (-70, 70)),
    ]


@pytest.mark.parametrize(
    ("changes", "id", "names"),
    [
        ({"bars": [bar(3, 20, "bottom")]}, "hanger-bars-missing", ["top bars"]),
        (
            {"section": {"height": "250 mm"}, "bars": [bar(3, 20, "bottom", hooks="both")]},
            "hook-does-not-fit",
            [],
        ),
        (
            {"section": {"width": "200 mm", "height": "220 mm"}},
            "stirrup-tails-too-long",
            [],
        ),  # 160, in 120 x 140
        (  # 320 deep from 50 up, where the top bars' undersides are 420 - 62 up
            {
                "section": {"height": "420 mm"},
                "bars": [bar(3, 20, "bottom", hooks="both"), bar(2, 12, "top")],
            },
            "hook-meets-bars",
            ["In B1,"],
        ),
        ({"stirrups": [zone(200, 0, 4000, bend_radius="120 mm")]}, "stirrup-too-small-to-bend", []),
        (
            {"bars": [{**bar(3, 20, None), "depth": "580 mm"}]},
            "cover-less-than-given",
            [" 0 mm of cover, not 40 mm"],
        ),
    ],
)
def test_what_cannot_be_built_is_named(changes, id, names):
    assert has_notice(detail_of(changed(PLAIN, **changes)), id, *names)


def test_a_sound_beam_has_no_cautions_of_ours():
    assert {notice.id for notice in detail_of(PLAIN).notices} <= {"not-in-schedule"}


def test_bars_known_only_by_area_get_no_invented_size():
    detail = detail_of(example("basa-g1-15"))
    assert [each.size for each in detail.bars] == ["116.1 mm²", "152.8 mm²", "70.6 mm²", "39.9 mm²"]
    assert detail.bars[0].weight == approx(2 * 4000 * 116.1 * 2100e-9)
    assert has_notice(detail, "bar-size-missing", "bars[1]") and has_notice(detail, "cover-assumed")


def test_a_section_alone_or_a_beam_without_bars_is_refused():
    assert set(problems(detail_of, changed(PLAIN, bars=None))) == {"bars"}
    assert set(problems(detail_of, changed(PLAIN, beam=None, loads=None, stirrups=None))) == {"beam"}


def test_a_design_weighs_what_its_schedule_does_and_its_report_has_it(tmp_path):
    design = frpbeam.design_beam(frpbeam.load(example("floor-beam")))
    detail = frpbeam.detail_beam(design.beam)
    assert detail.weight == approx(design.best.weight * 6) and len(detail.bars) == design.best.marks
    assert detail.check_passed and detail.warnings == ()
    frpbeam.write_report(design, tmp_path / "r.html")
    assert f">{detail.weight:.1f}<" in (tmp_path / "r.html").read_text("utf-8")


def test_other_units_show_the_same_bars(cli):
    beam = example("continuous-tee")
    own, shown = (cli("detail", beam, "--json", *more).json for more in ((), ("--units", "SI")))
    assert own == detail_of(beam).to_dict() and shown["bars"] == own["bars"]
    assert list(own) == [
        "name",
        "code",
        "check_passed",
        "bars",
        "totals",
        "weight",
        "warnings",
        "notices",
        "sections",
    ]


@pytest.mark.parametrize(
    ("units", "headers", "numbers"),
    [
        ("SI", ("A (mm)", "cut length (mm)", "weight (kg)"), [8050, 8320, 32.93]),
        ("US", ("A (in)", "cut length (in)", "weight (lb)"), [316.875, 327.5, 72.61]),
    ],
)
def test_a_workbook_has_numbers_as_numbers_and_names_as_text(units, headers, numbers, cli, tmp_path):
    formula = "=SUM(A1:A9)"
    beam = changed(TWO_SPANS, name=formula, materials={"=g": TWO_SPANS["materials"]["g"]})
    beam["bars"][0]["material"] = beam["bars"][1]["material"] = "=g"
    assert cli("detail", beam, "--units", units, "--out", "t.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    head, first, *_ = book.worksheets[0].iter_rows()
    cells = {header.value: cell for header, cell in zip(head, first)}
    assert [cells[header].value for header in headers] == numbers and cells["count"].value == 6
    assert [(cells[key].value, cells[key].data_type) for key in ("beam", "grade")] == [
        (formula, "s"),
        ("=g", "s"),
    ]
    total = [cell.value for cell in list(book["totals"].iter_rows())[-1]]
    assert total[-1] == approx(87.40 if units == "SI" else 192.68, abs=0.011) and "notes" in book.sheetnames
    cli("detail", beam, "--out", "t.csv")
    assert f",'{formula}," in (tmp_path / "t.csv").read_text("utf-8-sig")


def test_the_command_writes_a_drawing_and_a_report(cli, tmp_path):
    run = cli("detail", changed(PLAIN, name=MARKUP), "--drawing", "b.dxf", "--report", "r.pdf")
    assert run.status == 0 and MARKUP in run.out and "Wrote b.dxf" in run.err
    assert "ENTITIES" in (tmp_path / "b.dxf").read_text("utf-8")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages)
    assert MARKUP in text and "4300" in text and "Drawing" in text


def test_plot_gives_the_drawing_and_only_a_schedule_has_one(tmp_path):
    from matplotlib.text import Text

    assert any("B1" in each.get_text() for each in frpbeam.plot(detail_of(PLAIN)).findobj(Text))
    check = frpbeam.check_beam(frpbeam.load(PLAIN))
    assert "detail_beam" in problems(frpbeam.write_drawing, check, tmp_path / "b.dxf")["drawing"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--drawing", "b.dwg"], ".dxf"),
        (["--drawing", "beam.json"], "is an input"),
        (["--drawing", "r.pdf", "--report", "r.pdf"], "both the drawing and the report"),
        (["--out", "t.csv", "--drawing", "nowhere/b.dxf"], "folder that exists"),
    ],
)
def test_a_bad_path_is_refused_before_anything_is_written(options, words, cli, tmp_path):
    run = cli("detail", PLAIN, *options)
    assert (
        run.status == 2 and words in run.err and [path.name for path in tmp_path.iterdir()] == ["beam.json"]
    )


def test_a_typed_cantilever_is_embedded_only_as_far_as_the_code_needs():
    """The length that develops the bars, times the share of their strength in use, up to a step of 50 mm."""
    cover = 60 - 12.7 / 2 - 12.7
    spacing = 150 - cover - 12.7 - 3 * 12.7  # from the middle bar to where a bend begins; half of it governs
    needed = straight(ACI_22, top=True, dc=spacing / 2) * 30e6 / rupture_strength(ACI_22, 3 * area())
    (bar,) = (
        x for x in frpbeam.detail_beam(frpbeam.load(cantilever(light(depth=60)))).bars if x.use == "top"
    )
    assert bar.length == pytest.approx(2000 - cover + 50 * math.ceil(needed / 50), abs=0.1)


def test_an_embedment_that_would_put_a_lap_in_the_support_is_refused():
    with pytest.raises(frpbeam.InputError, match="a lap would lie in a support"):
        frpbeam.detail_beam(
            frpbeam.load(cantilever(light(depth=60), embedment="9 m") | {"design": {"stock_length": "6 m"}})
        )
