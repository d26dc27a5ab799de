"""The reinforcement drawing. Expected places and lengths are worked by hand from each beam's file."""

import io
import math
from functools import cache
from xml.etree import ElementTree

import ezdxf
import pytest
from drawn import bars_in, clashes, overprinted, overprinted_labels, sections_of
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import plain_mtext
from helpers import EXAMPLES, changed, example, stirrups, uniform, worked
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from pypdf import PdfReader

import frpbeam
from frpbeam.report.drafting.lettering import Lettering
from frpbeam.report.drafting.primitives import Circle, Dimension, labels_of
from frpbeam.report.drafting.sheets import Drawing
from frpbeam.report.schedule.figure import drawing_bytes, drawing_figure


def bars(count, diameter, face, start=None, end=None, **more):
    ends = {key: f"{x} mm" for key, x in (("from", start), ("to", end)) if x}
    return {"material": "gfrp", "count": count, "diameter": f"{diameter} mm", "face": face, **ends, **more}


def zone(spacing, start, end, **more):
    kind = {"material": "gfrp", "diameter": "10 mm", "spacing": f"{spacing} mm"}
    return {**kind, "from": f"{start} mm", "to": f"{end} mm", **more}


END = {"width": "400 mm", "embedment": "150 mm"}
TWO_SPANS = worked(
    name="G7",
    section={"width": "400 mm", "cover": "40 mm"},
    beam={"spans": ["6 m", "5 m"], "supports": [END, {"width": "300 mm"}, END]},
    bars=[
        bars(2, 20, "bottom", end=6600, hooks="left"),
        bars(2, 20, "bottom", start=5400),
        bars(1, 16, "bottom", 900, 4300),
        bars(2, 12, "top"),
        bars(2, 20, "top", 4200, 7700),
    ],
    stirrups=[zone(200, 0, 4800), zone(100, 4800, 6000), zone(150, 6000, 11000)],
    loads=[uniform(8)],
)


def detail_of(document):
    return frpbeam.detail_beam(frpbeam.load(document))


def drawing_of(document):
    return Drawing(detail_of(document), "Beam")


def dxf_of(document):
    return ezdxf.read(io.StringIO(drawing_bytes(detail_of(document), "dxf").decode(), newline=None))


@cache
def two_spans():
    return dxf_of(TWO_SPANS)


def texts_in(dxf):
    return [plain_mtext(decode_dxf_unicode(text.text)) for text in dxf.modelspace().query("MTEXT")]


def level_dimensions(dxf):
    """As (left, right, text)."""
    level = (each.dxf for each in dxf.modelspace().query("DIMENSION") if not each.dxf.angle)
    return {(*sorted(round(end.x, 3) for end in (dxf.defpoint2, dxf.defpoint3)), dxf.text) for dxf in level}


def paths_on(dxf, layer):
    lines = dxf.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')
    return [[(round(x, 3), round(y, 3)) for x, y in line.get_points("xy")] for line in lines]


def test_the_dxf_is_sound_and_on_named_layers():
    dxf = two_spans()
    audit = dxf.audit()
    assert (audit.errors, audit.fixes, dxf.header["$INSUNITS"]) == ([], [], 4)
    used = {entity.dxf.layer for entity in dxf.modelspace()}
    assert {"CONCRETE", "SUPPORTS", "GRID", "BARS", "STIRRUPS", "MARKS", "DIMENSIONS", "NOTES"} <= used
    assert used <= {layer.dxf.name for layer in dxf.layers} - {"0"}


def test_bars_are_at_full_size_in_their_places():
    ends = {(path[0], path[-1]) for path in paths_on(two_spans(), "BARS")}
    # Centres are 40 + 10 + half a bar from a face. The hook is 16 diameters deep from the bar's underside.
    assert ends >= {
        ((-140, 50 + 320), (6600, 60)),
        ((5400, 60), (11150, 60)),
        ((900, 58), (4300, 58)),
        ((-150, 444), (11150, 444)),
        ((4200, 440), (7700, 440)),
    }
    assert [(-200, 0), (11200, 0)] in paths_on(two_spans(), "CONCRETE")
    assert (5850, 6150) in {(path[0][0], path[-1][0]) for path in paths_on(two_spans(), "SUPPORTS")}


def test_stirrups_stand_where_their_zones_say():
    places = sorted(path[0][0] for path in paths_on(two_spans(), "STIRRUPS") if len(path) == 2)
    # 4550 / 200 needs 23 spaces, 1000 / 100 takes 10 and 4550 / 150 needs 31. Two zones share one stirrup.
    assert len(places) == 23 + 11 + 32
    assert places[0] == 250 and places[23:35] == [*range(4800, 5801, 100), 6200] and places[-1] == 10750
    assert {"23 × Ø10 V1 @ 200", "11 × Ø10 V1", "@ 100", "32 × Ø10 V1 @ 150"} <= set(texts_in(two_spans()))


def test_spans_cut_offs_laps_and_zones_are_dimensioned():
    measured = level_dimensions(two_spans())
    spans, supports = [(0, 6000), (6000, 11000)], [(-200, 200), (5850, 6150)]
    cut_offs = [(0, 900), (4300, 6000), (4200, 6000), (6000, 7700), (5400, 6000)]
    embedments, zones = [(-150, 0), (11000, 11150)], [(250, 4800), (4800, 5800), (6200, 10750)]
    assert {(*ends, "<>") for ends in spans + supports + cut_offs + embedments + zones} <= measured
    assert (5400, 6600, "<> lap") in measured


def test_a_lap_is_between_the_bars_that_overlap_least():
    added = bars(2, 20, "bottom", 900, 7300)  # like the lapped bars, and overlapping both
    document = TWO_SPANS | {"bars": [*TWO_SPANS["bars"][:2], added, *TWO_SPANS["bars"][3:]]}
    laps = {each for each in level_dimensions(dxf_of(document)) if "lap" in each[2]}
    assert laps == {(5400, 6600, "<> lap")}


def test_each_dimension_shows_what_it_measures():
    dimensions = two_spans().modelspace().query("DIMENSION")
    for dimension in dimensions:
        (text,) = (part.text for part in dimension.virtual_entities() if part.dxftype() == "MTEXT")
        assert float(text.split()[0]) == pytest.approx(dimension.get_measurement(), abs=0.5)
    assert {500, 40} == {round(each.get_measurement()) for each in dimensions if each.dxf.angle}


def test_a_sheet_shows_the_model_at_the_scales_of_its_captions():
    ports = [port.dxf for port in two_spans().layout("Sheet 1").query("VIEWPORT[status>1]")]
    captions = {int(text[2:]) for text in texts_in(two_spans()) if text.startswith("1:")}
    assert {round(port.view_height / port.height, 6) for port in ports} == captions == {40, 10}


def test_us_drawings_are_in_inches():
    dxf = dxf_of(example("continuous-tee"))
    assert dxf.header["$INSUNITS"] == 1 and not dxf.audit().fixes
    assert {(0, 288, "<>"), (288, 624, "<>"), (624, 912, "<>")} <= level_dimensions(dxf)
    assert {dxf.dimstyles.get(each.dxf.dimstyle).dxf.dimlunit for each in dxf.query("DIMENSION")} == {4}


@pytest.mark.parametrize(
    ("inches", "text"),
    [(288, "24'-0\""), (59.4, "4'-11 3/8\""), (60.5, "5'-0 1/2\""), (23.97, "2'-0\""), (0.75, '3/4"')],
)
def test_feet_and_inches(inches, text):
    assert Lettering(is_us=True).length(inches * 25.4) == text


def test_a_section_has_a_bar_in_each_bend_and_lapped_bars_touch():
    _, in_span, at_support, *_ = map(bars_in, sections_of(drawing_of(TWO_SPANS)))
    # The bends begin 40 + 10 + 30 from the sides, at ±120. A lapped pair of Ø20 ends there, so its bars are
    # at 120 and 100. The first pieces are the right bars of both pairs, and the Ø16 is midway between them.
    bottom = [size for bar in in_span if bar[1] < 250 for size in bar]
    assert bottom == pytest.approx([-100, 60, 20, 10, 58, 16, 120, 60, 20])
    assert [bar[0] for bar in at_support if bar[1] < 250] == pytest.approx([-120, -100, 100, 120])
    assert [round(bar[2]) for bar in at_support if bar[1] > 250] == [12, 20, 20, 12]


def test_the_corner_bars_of_a_full_row_ride_up_the_bends_and_need_no_note():
    document = changed(TWO_SPANS, section={"width": "360 mm"}, bars=[bars(6, 20, "bottom", end=6000)])
    # Six bars need 5 x 45.3 between the outer centres, and the bends begin 200 apart. They have a radius
    # of 30 about (±100, 80), so a bar of radius 10 rests 20 from there, at 45°.
    x, y = 100 + 20 / math.sqrt(2), 80 - 20 / math.sqrt(2)
    drawing = drawing_of(document)
    first, second, *_, last = bars_in(sections_of(drawing)[0])
    assert [*first, *second, *last] == pytest.approx([-x, y, 20, -0.6 * x, 60, 20, x, y, 20])
    assert " up" not in drawing.text


def test_a_short_bar_does_not_take_the_bend_beside_a_bar_that_is_lapped():
    layers = [bars(2, 25, "bottom", end=6600), bars(2, 25, "bottom", 5400), bars(1, 25, "bottom", 900, 4300)]
    in_span = sections_of(drawing_of(changed(TWO_SPANS, bars=layers)))[1]
    # The pairs are at ±120 and ±95, and the short bar is midway between the right bars of the two.
    assert [x for x, *_ in bars_in(in_span)] == pytest.approx([-95, 12.5, 120])


def test_the_two_pieces_of_a_lapped_side_bar_touch():
    side = {"material": "gfrp", "diameter": "10 mm", "spacing": "250 mm"}
    document = changed(TWO_SPANS, side_bars=side, design={"stock_length": "8 m"})
    document = changed(document, beam={"spans": ["5.5 m", "5.5 m"]})
    sections = detail_of(document).sections
    at_lap = next(each for each in sections if abs(each.at - 5500) <= 200)
    # One row, midway between main bars at 56 and 440, against the stirrups at 200 - 40 - 10 - 5.
    found = sorted((x.across, x.depth) for x in at_lap.bars if x.mark == "S1")
    assert found == [(across, depth) for across in (-145, 145) for depth in (248 - 5, 248 + 5)]


@pytest.mark.parametrize("legs", [3, 4, 5, 6])
def test_every_leg_has_a_bar(legs):
    document = changed(
        worked(section={"width": "900 mm", "cover": "40 mm"}, stirrups=[zone(150, 0, 6000, legs=legs)]),
        bars=[bars(legs + 4, 20, "bottom"), bars(legs, 20, "top")],
    )
    (section,) = sections_of(drawing := drawing_of(document))
    assert not clashes(drawing, frpbeam.load(document).section)
    for is_top in (False, True):
        places = [x for x, y, _ in bars_in(section) if (y > 250) == is_top]
        for leg in (-405 + 810 * n / (legs - 1) for n in range(legs)):
            assert min(abs(x - leg) for x in places) == pytest.approx(5 + 30)  # where its bend begins


def test_the_hooks_of_a_tie_are_drawn_within_the_cover():
    ties = [zone(150, 0, 6000, legs=3)]
    document = worked(
        section={"width": "250 mm", "cover": "40 mm"}, bars=[bars(2, 16, "bottom")], stirrups=ties
    )
    drawing = drawing_of(document)
    (view,) = sections_of(drawing)
    _, tie = (item for item in view.items if getattr(item, "layer", "") == "STIRRUPS")
    # Its hooks of 160 would reach 155 from the centre line, and the stirrup's leg is at 125 - 40 - 5.
    assert tie.box.right * view.scale == pytest.approx(80) and "tails are longer" in drawing.text


def test_added_bars_stand_between_the_long_ones_and_like_entries_are_drawn_once():
    added = [bars(1, 16, "bottom", 1000, 5000), bars(2, 16, "bottom", 1000, 5000)]
    document = worked(
        section={"width": "400 mm", "cover": "40 mm"}, bars=[bars(4, 20, "bottom"), *added[::-1]]
    )
    drawing = drawing_of(document)
    assert [round(bar[2]) for bar in bars_in(sections_of(drawing)[1])] == [20, 16, 20, 16, 20, 16, 20]
    assert "3 × Ø16 B2 (4000)" in drawing.text


def test_a_slab_shows_its_bars_at_their_spacing():
    mat = {"material": "gfrp", "size": "#5", "spacing": "300 mm", "face": "bottom"}
    document = example("wall-stem", bars=[mat, {**mat, "to": "3 m"}])
    assert [x for x, *_ in bars_in(sections_of(drawing_of(document))[0])] == pytest.approx(
        range(-450, 451, 150)
    )


@pytest.mark.parametrize(
    "path", sorted(set(EXAMPLES.glob("*.toml")) - {EXAMPLES / "round-pile.toml"}), ids=lambda path: path.stem
)
def test_examples_are_legible(path):
    detail = frpbeam.detail_beam(beam := frpbeam.load(path))
    drawing = Drawing(detail, detail.name)
    assert overprinted_labels(drawing) == clashes(drawing, beam.section) == []
    assert {sheet.size for sheet in drawing.sheets()} == {drawing.paper}
    elevations = [view for view in drawing.views if view.kind == "elevation"]
    words = {word for view in elevations for label in labels_of(view.items) for word in label.text.split()}
    assert {bar.mark for bar in detail.bars} <= words


def test_the_rendered_text_does_not_overlap_or_leave_the_figure():
    figure = drawing_figure(detail_of(TWO_SPANS), "W" * 300)
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [(text.get_text(), *text.get_window_extent(renderer).extents) for text in figure.findobj(Text)]
    assert len(boxes) > 60 and overprinted(boxes) == []
    assert all(figure.bbox.contains(*box[1:3]) and figure.bbox.contains(*box[3:]) for box in boxes)


def test_fifty_spans_are_broken_into_strips_that_leave_nothing_out():
    document = worked(
        section={"cover": "40 mm"},
        beam={"spans": ["6 m"] * 50},
        bars=[
            *(
                bars(2, 20, "bottom", max(6000 * n - 600, 0), min(6000 * n + 6600, 300_000))
                for n in range(50)
            ),
            *(bars(2, 20, "top", 6000 * n - 1700, 6000 * n + 1900) for n in range(1, 50)),
        ],
        stirrups=[stirrups()],
        loads=None,
    )
    drawing = drawing_of(document)
    strips = [view for view in drawing.views if view.kind == "elevation"]
    texts = [item.label.text for view in strips for item in view.items if isinstance(item, Dimension)]
    assert {view.scale for view in strips} == {50} and overprinted_labels(drawing) == []
    assert [texts.count(text) for text in ("6000", "1700", "1900")] == [50, 49, 49]
    assert texts.count("1200 lap") == 49 + len(strips) - 1  # one at a break is in both strips
    assert len(sections_of(drawing)) < 8 and {sheet.size for sheet in drawing.sheets()} == {(420, 297)}


def test_a_failed_check_shows_on_every_sheet_and_in_the_dxf():
    document = worked(loads=[uniform(200)])
    pages = PdfReader(io.BytesIO(drawing_bytes(detail_of(document), "pdf", (297, 150)))).pages
    assert len(pages) > 1 and all("DOES NOT PASS" in page.extract_text() for page in pages)
    assert float(pages[0].mediabox.width) == pytest.approx(297 / 25.4 * 72)
    assert "DO NOT PASS" in dxf_of(document).modelspace().query('MTEXT[layer=="WARNINGS"]')[0].text


def test_users_text_stays_text_in_the_dxf():
    words = r"%%c %%%d %<\AcVar Date>% \P {\H9x;big} a^Jb ^ \U+00D8 \M+1ABCD \\ 보 B1 end" + "\\"
    document = worked(name="one\n0\nEOF\r\x00two", project={"title": words})
    dxf = dxf_of(document)
    assert {"one 0 EOF two", f"Project: {words}"} <= set(texts_in(dxf)) and not dxf.audit().errors


def test_users_text_stays_text_in_a_picture():
    detail = detail_of(worked(name="$a_b$ <b>--></b>\x07"))
    svg = drawing_bytes(detail, "svg")
    assert ElementTree.fromstring(svg).tag.endswith("svg") and b"<b>" not in svg
    titles = [text for text in drawing_figure(detail, detail.name).findobj(Text) if "$" in text.get_text()]
    assert [(text.get_text(), text.get_parse_math()) for text in titles] == [("$a_b$ <b>--></b>", False)]


@pytest.mark.parametrize(("through", "corner"), [(2, 70), (3, 70 + (30 - 8) / math.sqrt(2))])
def test_long_bars_keep_their_places_where_others_join_them(through, corner):
    """The bends begin 40 + 10 + 30 from the sides. Five bars need 4 x 41.3, so two must ride up the bends."""
    places = [-corner, *[0] * (through - 2), corner]
    layers = [bars(through, 16, "bottom"), bars(2, 16, "bottom", 1000, 5000)]
    detail = detail_of(worked(section={"cover": "40 mm"}, bars=layers, stirrups=[zone(150, 0, 6000)]))
    for section in detail.sections:
        assert [x.across for x in section.bars if x.mark == "B1"] == pytest.approx(places)
    assert "ease the others across" not in Drawing(detail, "Beam").text


def grid_numbers(view):
    centres = [item.centre for item in view.items if isinstance(item, Circle) and item.layer == "NOTES"]
    return {
        label.text: round(label.at[0] * view.scale) for label in labels_of(view.items) if label.at in centres
    }


def elevations_of(spans):
    supports = ["free", *["pin"] * (len(spans) - 1), "free"]
    drawing = drawing_of(worked(beam={"spans": spans, "supports": supports}))
    return [view for view in drawing.views if view.kind == "elevation"]


def test_only_supports_have_grid_numbers():
    (whole,) = elevations_of(["2 m", "6 m", "1.5 m"])
    assert grid_numbers(whole) == {"1": 2000, "2": 8000}
    strips = elevations_of(["2 m", *["8 m"] * 5, "2 m"])
    captions = [label.text for view in strips for label in labels_of(view.items) if "ELEVATION" in label.text]
    assert captions == [
        "ELEVATION, LEFT END TO GRID 3",
        "ELEVATION, GRIDS 3 TO 5",
        "ELEVATION, GRID 5 TO RIGHT END",
    ]
    assert grid_numbers(strips[-1]) == {"5": 34_000, "6": 42_000}


@pytest.mark.parametrize("paper", [None, (297, 150)])
def test_only_later_sheets_refer_to_the_first(paper):
    sheets = Drawing(detail_of(worked(loads=[uniform(200)])), "Beam", paper).sheets()
    verdicts = [
        label.text for sheet in sheets for label in labels_of(sheet.frame) if label.layer == "WARNINGS"
    ]
    assert verdicts == ["DOES NOT PASS", *["DOES NOT PASS: see sheet 1"] * (len(sheets) - 1)]


def test_warnings_on_keys_of_the_file_are_left_to_the_schedule():
    detail = detail_of(changed(TWO_SPANS, concrete={"unit_weight": "35 kN/m3"}))
    assert "concrete.unit_weight" in [notice.key for notice in detail.notices]
    text = Drawing(detail, "Beam").text
    assert "unit_weight" not in text and "Some input values were unusual" in text


BY_AREA = {"material": "gfrp", "count": 2, "area": "200 mm²", "depth": "440 mm"}


@pytest.mark.parametrize(
    ("changes", "key", "on_site"),
    [
        ({"design": {"stock_length": "8 m"}}, "design.stock_length", "stock length of 8 m are lapped"),
        ({"section": {"cover": None}, "bars": [BY_AREA]}, "section.cover", "The cover is assumed"),
        ({"bars": [BY_AREA]}, "bars[1]", "listed by area"),
        ({"bars": [BY_AREA | {"depth": "470 mm"}]}, "section.cover", "stirrups are made taller"),
        ({"stirrups": [zone(50, 0, 200), zone(200, 200, 11000)]}, "stirrups[1]", "from 0 m to 0.2 m"),
        ({"bars": [bars(2, 20, "bottom")]}, 'face = "top"', "NOT CHECKED to any code."),
    ],
)
def test_the_schedule_names_a_key_and_the_drawing_gives_only_the_fact(changes, key, on_site):
    detail = detail_of(changed(TWO_SPANS, **changes))
    text = Drawing(detail, "Beam").text
    assert any(key in warning for warning in detail.warnings) and key not in text and on_site in text


@pytest.mark.parametrize(
    ("root", "tip", "beyond_the_support", "past_the_tip"),
    [
        ({"width": "1200 mm"}, {"embedment": "300 mm"}, False, True),
        ({"width": "200 mm"}, {"embedment": "300 mm"}, True, True),
        ({"width": "200 mm"}, {}, True, False),
        ({"width": "1200 mm"}, {}, False, False),
    ],
)
def test_the_note_on_a_dashed_end_says_whether_it_is_at_a_support_or_a_free_end(
    root, tip, beyond_the_support, past_the_tip
):
    supports = [{"type": "fixed", "embedment": "500 mm", **root}, {"type": "free", **tip}]
    cantilever = worked(
        beam={"spans": ["3 m"], "supports": supports},
        bars=[bars(3, 16, "top"), bars(2, 12, "bottom")],
        section={"cover": "40 mm"},
        loads=[uniform(2), {"case": "dead", "moment": "5 kN·m", "at": "3 m"}],
    )
    text = drawing_of(cantilever).text
    assert ("beyond the support" in text) == beyond_the_support
    assert ("past a free end" in text) == past_the_tip
