"""The page, in a real browser."""

import json
import re
import tomllib

import browser
import ezdxf
import openpyxl
import pytest
from crowded_beams import EVERY_KIND
from helpers import EXAMPLES, changed, example
from playwright.sync_api import expect
from pypdf import PdfReader

import frpbeam

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(browser.CHROMIUM is None, reason="no Chromium on PATH; install it to test the page"),
]
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def site():
    with browser.served() as address, browser.chromium() as chromium:
        yield chromium, address


@pytest.fixture
def page(site):
    chromium, address = site
    page, faults = chromium.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request",
        lambda request: request.url.startswith((address, "blob:", "data:")) or faults.append(request.url),
    )
    page.goto(address)
    expect(page.locator("#badge")).to_have_text("PASS")
    yield page
    page.close()
    assert faults == []


def field(page, key):
    return page.locator(f'[data-key="{key}"]')


def downloaded(page, button, path):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path)
    return path


def test_edit_fail_design_pass_save_reopen_report(page, tmp_path):
    field(page, "loads[2].uniform").fill("22")
    expect(page.locator("#badge")).to_have_text("FAIL")
    expect(page.locator(".check.failed", has_text="Live deflection")).to_be_visible()
    page.click("#design")
    expect(page.locator("#badge")).to_have_text("PASS")
    saved = downloaded(page, "#save", tmp_path / "b.toml")
    assert frpbeam.check_beam(beam := frpbeam.load(saved)).passed and beam.loads[1].value == 22
    assert "# guaranteed, for a code check" in saved.read_text()
    page.select_option("#examples", "slab-strip")
    expect(field(page, "name")).to_have_value("Slab strip S1")
    page.set_input_files("#file", saved)
    expect(field(page, "loads[2].uniform")).to_have_value("22")
    assert "PASS" in PdfReader(downloaded(page, "#report", tmp_path / "r.pdf")).pages[0].extract_text()


def test_a_bad_value_shows_at_its_field_over_the_last_good_result(page):
    field(page, "section.width").fill("300 MPa")
    expect(page.locator('[data-owns="section.width"] .error')).to_contain_text("does not measure a length")
    expect(page.locator("#check .problems")).to_contain_text("Out of date")
    expect(page.locator("#check .stale .check").first).to_be_visible()
    field(page, "section.width").fill("12 in")
    expect(page.locator("#section-drawing")).to_contain_text("304.8 mm")
    expect(page.locator(".error, #check .stale")).to_have_count(0)


def test_markup_stays_text_and_a_reload_keeps_the_work(page, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    frpbeam.save(
        frpbeam.load(example("floor-beam", name=markup, project={"assumed": [markup]})), tmp_path / "b.toml"
    )
    page.set_input_files("#file", tmp_path / "b.toml")
    expect(page.locator("#check .tables")).to_contain_text(markup)
    page.reload()
    expect(field(page, "name")).to_have_value(markup)
    expect(page.locator("#check .tables")).to_contain_text(markup)
    assert page.locator("img").count() == 0


def test_open_then_save_keeps_what_the_form_does_not_show(page, tmp_path):
    source = EXAMPLES / "studies" / "kara-fig8.toml"
    page.set_input_files("#file", source)
    expect(field(page, "name")).to_have_value("Kara and Ashour, Fig. 8")
    assert downloaded(page, "#save", tmp_path / "b.toml").read_text() == source.read_text()


def test_numbers_equal_the_command_lines(page, cli):
    path = EXAMPLES / "continuous-tee.toml"
    page.select_option("#examples", path.stem)
    printed = " ".join(cli("check", path, "--full").out.split())
    expect(page.locator("#checks")).to_contain_text("kip·ft")
    for summary in page.locator(".check summary").all():
        sides, ratio = (summary.locator(part).text_content() for part in (".sides", ".ratio"))
        assert f"{sides.replace(' / ', ' ')} {ratio}" in printed
    for tab in ("analyse", "section"):
        page.click(f"#tab-{tab}")
        expect(page.locator(f"#{tab} .tables")).to_contain_text("kip·ft")
        printed = " ".join(cli(tab, path, *(["--full"] if tab == "analyse" else [])).out.split())
        rows = page.locator(f"#{tab} tr").all_inner_texts()
        assert len(rows) > 20 and all(" ".join(row.split()) in printed for row in rows)


def test_by_keyboard_steps_open_and_the_slider_moves(page):
    page.locator(".check summary").first.press("Enter")
    expect(page.locator(".check[open] .steps")).to_contain_text("Nominal moment")
    page.locator("#tab-detail").press("ArrowRight")
    expect(page.locator("#at-load")).to_contain_text("60% of flexural failure")
    page.locator("#load").press("Home")
    expect(page.locator("#at-load")).to_contain_text("Uncracked")
    page.get_by_label("branson").press("Space")
    assert "branson" in page.evaluate("Chart.getChart('load-deflection').data.datasets.map(set => set.label)")


def test_the_service_tab_follows_its_fields_and_the_command_line(page, cli, tmp_path):
    page.click("#tab-service")
    expect(page.locator("#service .lead")).to_contain_text("not validated against FRP beams")
    page.click('[data-owns="service"] summary')
    field(page, "service.creep").fill("-1")
    expect(page.locator('[data-owns="service.creep"] .error')).to_contain_text("outside 0 to 10")
    field(page, "service.creep").fill("3")
    field(page, "service.duration").fill("20")
    expect(page.locator("#service .lead")).to_contain_text("after 20 years")
    saved = downloaded(page, "#save", tmp_path / "b.toml")
    assert tomllib.loads(saved.read_text("utf-8"))["service"] == {"creep": 3, "duration": "20 years"}
    printed = " ".join(cli("service", saved).out.split())
    rows = page.locator("#service tr").all_inner_texts()
    assert len(rows) > 15 and all(" ".join(row.split()) in printed for row in rows)
    assert page.evaluate("Chart.getChart('service-history').data.datasets[0].data.at(-1).x") == 20 * 365.25
    assert "in service" in PdfReader(downloaded(page, "#report", tmp_path / "r.pdf")).pages[0].extract_text()


def test_the_form_builds_a_continuous_tee(page, tmp_path):
    field(page, "section.shape").select_option("tee")
    field(page, "add span").click()
    field(page, "add loads").click()
    field(page, "loads[3] kind").select_option("point")
    field(page, "more bars[1]").click()
    field(page, "bars[1].depth").fill("480")
    field(page, "name of gfrp").fill("mine")
    field(page, "name of gfrp").press("Tab")
    expect(field(page, "bars[1].material")).to_have_value("mine")
    expect(page.locator("#checks")).to_contain_text("Flexure, hogging")
    beam = frpbeam.load(downloaded(page, "#save", tmp_path / "b.toml"))
    assert (beam.spans, beam.section.flange_width, beam.layers[0].depth, beam.loads[2].is_point) == (
        (6000, 6000),
        1200,
        480,
        True,
    )


def test_the_drawing_and_schedule_follow_the_form_and_download(page, tmp_path):
    page.click("#tab-detail")
    field(page, "beam.spans[1]").fill("5.5")
    expect(page.locator("#detail .tables")).to_contain_text("5800")  # with 150 mm past each support
    assert page.locator("#bar-drawing img").evaluate("image => image.decode().then(() => image.width)") > 500
    dxf = ezdxf.readfile(downloaded(page, "#detail-dxf", tmp_path / "b.dxf"))
    assert 5500 in [round(each.get_measurement()) for each in dxf.modelspace().query("DIMENSION")]
    assert PdfReader(downloaded(page, "#detail-pdf", tmp_path / "b.pdf")).metadata.title == "Floor beam B1"
    sheet = openpyxl.load_workbook(downloaded(page, "#detail-xlsx", tmp_path / "b.xlsx")).active
    assert any("B1" in row and 5800 in row for row in sheet.values)


def test_an_alternative_design_can_be_taken_and_undone(page, tmp_path):
    page.click("[data-owns=design] summary")
    field(page, "design.sizes").fill("Ø25, Ø28")
    page.click("#design")
    expect(page.locator("#designs thead")).to_contain_text(re.compile("Marks.*Cost"))
    diameters = set()
    for choice in page.locator("#designs input").all()[:2]:
        choice.check()
        beam = frpbeam.load(downloaded(page, "#save", tmp_path / "b.toml"))
        diameters.add(max(layer.diameter for layer in beam.layers))
    assert diameters == {25, 28} and beam.to_dict()["design"].keys() == {"sizes", "chosen"}
    assert beam.file.design.sizes == ("Ø25", "Ø28")
    page.click("#undo")
    expect(field(page, "bars[1].size")).to_have_value(example("floor-beam")["bars"][0]["size"])
    expect(page.locator("#designs")).to_be_hidden()


def test_a_design_is_made_again_after_its_span_is_shortened(page, tmp_path):
    page.click("#design")
    expect(page.locator("#designs")).to_be_visible()
    expect(field(page, "design.chosen")).to_have_count(0)
    field(page, "beam.spans[1]").fill("4 m")
    expect(page.locator("#designs")).to_be_hidden()
    page.click("#design")
    expect(page.locator("#designs")).to_be_visible()
    saved = frpbeam.load(downloaded(page, "#save", tmp_path / "b.toml"))
    expected = frpbeam.design_beam(example("floor-beam", beam={"spans": ["4 m"]})).beam
    assert saved.to_dict() == expected.to_dict()


def test_an_edit_during_a_design_is_checked_and_kept(page):
    held = []
    page.route("**/page/design*", lambda route: held.append(route))
    with page.expect_request("**/page/design*"):
        page.click("#design")
    expect(page.locator("#designing")).to_be_visible()
    with page.expect_event("requestfailed"):
        field(page, "section.height").fill("600")
    expect(page.locator("#section-drawing")).to_contain_text("600 mm")
    expect(page.locator("#message")).to_contain_text("design was stopped")
    expect(page.locator("#designing")).to_be_hidden()
    expect(page.locator("#undo")).to_be_disabled()


def test_the_form_edits_all_that_a_design_writes(page, tmp_path):
    spaced = {"material": "astm-d7957", "size": "#3", "spacing": "4 in"}
    frpbeam.save(frpbeam.load(example("continuous-tee", flange_bars=spaced)), tmp_path / "b.toml")
    page.set_input_files("#file", tmp_path / "b.toml")
    for group in ("flange_bars", "design"):
        page.click(f"details[data-owns={group}] > summary")
    for entry in ("bars[1]", "beam.supports[1]"):
        field(page, f"more {entry}").click()
    field(page, "bars[1].hooks").select_option("left")
    field(page, "design.curtail").select_option("false")
    typed = {"flange_bars.spacing": "3", "beam.supports[1].embedment": "9", "design.stock_length": "30"}
    for key, text in typed.items():
        field(page, key).fill(text)
    beam = frpbeam.load(downloaded(page, "#save", tmp_path / "saved.toml"))
    assert (beam.layers[0].hooks, beam.file.design.curtail) == ((True, False), False)
    lengths = beam.flange_bars.spacing, beam.embedment(0), beam.stock_length
    assert lengths == pytest.approx((76.2, 228.6, 9144))


def test_a_late_answer_never_replaces_a_newer_one(page):
    held = []
    page.route(
        "**/page/check",
        lambda route: held.append(route) if "250 mm" in route.request.post_data else route.continue_(),
    )
    with page.expect_request("**/page/check"):
        field(page, "section.height").fill("250")
    field(page, "section.height").fill("600")
    expect(page.locator("#section-drawing")).to_contain_text("600 mm")
    with page.expect_response("**/page/check"):
        held[0].continue_()
    page.wait_for_timeout(300)
    assert (
        re.search("600 mm", page.locator("#section-drawing").text_content())
        and page.locator("#badge").text_content() == "PASS"
    )


def open_beam(page, document, tmp_path):
    (tmp_path / "opened.json").write_text(json.dumps(document))
    page.set_input_files("#file", tmp_path / "opened.json")
    expect(field(page, "name")).to_have_value(document["name"])


def saved(page, tmp_path):
    return tomllib.loads(downloaded(page, "#save", tmp_path / "saved.toml").read_text("utf-8"))


def test_the_form_sets_every_key_of_loads_vehicles_and_combinations(page, tmp_path):
    def fill(prefix, **values):
        for key, value in values.items():
            field(page, f"{prefix}.{key}").fill(value)

    field(page, "loads[1].case").select_option("earth")
    field(page, "more loads[1]").click()
    fill("loads[1]", uniform_end="2", alternative="wet")
    field(page, "loads[2] kind").select_option("pressure")
    field(page, "more loads[2]").click()
    fill("loads[2]", pressure_end="1", tributary_width="3")
    field(page, "add loads").click()
    field(page, "loads[3] kind").select_option("moment")
    for _ in range(2):
        field(page, "add vehicles").click()
    field(page, "vehicles[2].standard").select_option("own axles")
    field(page, "add vehicles[2].axles").click()
    field(page, "more vehicles[2]").click()
    fill(
        "vehicles[2]", lane="3", dynamic_allowance="20%", share="0.5", **{"axles[3]": "40", "gaps[2]": "1.2"}
    )
    field(page, "remove vehicles[2].axles[2]").click()
    for group in ("combinations", "check"):
        page.click(f'.group[data-owns="{group}"] > summary')
    field(page, "add check.extra_combinations").click()
    fill("check.extra_combinations[1]", earth="1.35")
    field(page, "add check.combinations").click()
    field(page, "remove check.combinations[1]").click()
    fill("check.sustained_shares", snow="0.5")
    beam = saved(page, tmp_path)
    assert beam["loads"] == [
        {"case": "earth", "uniform": "12 kN/m", "uniform_end": "2 kN/m", "alternative": "wet"},
        {"case": "live", "pressure": "2.5 kPa", "pressure_end": "1 kPa", "tributary_width": "3 m"},
        {"case": "live", "moment": "10 kN·m", "at": "1 m"},
    ]
    own = {"axles": ["100 kN", "40 kN"], "gaps": ["1.2 m"], "lane": "3 kN/m", "dynamic_allowance": "20%"}
    assert beam["vehicles"] == [{"standard": "hl-93"}, own | {"share": 0.5}]
    assert beam["check"] == example("floor-beam")["check"] | {
        "extra_combinations": [{"dead": 1.2, "live": 1.6, "earth": 1.35}],
        "sustained_shares": {"snow": 0.5},
    }
    expect(page.locator("#checks")).to_contain_text("hl-93")


def test_a_phrase_for_the_supports_survives_editing(page, tmp_path):
    beam = example("floor-beam", name="Phrase", beam={"supports": "propped cantilever"})
    open_beam(page, beam, tmp_path)
    expect(field(page, "beam.supports[1]")).to_have_value("fixed")
    field(page, "beam.spans[1]").fill("5")
    assert saved(page, tmp_path)["beam"]["supports"] == "propped cantilever"
    field(page, "add span").click()
    field(page, "beam.supports[2]").select_option("fixed")
    field(page, "more beam.supports[3]").click()
    for key, value in {
        "width": "9 m",
        "settlement": "5",
        "stiffness": "80",
        "rotational_stiffness": "900",
    }.items():
        field(page, f"beam.supports[3].{key}").fill(value)
    expect(page.locator('[data-owns="beam.supports[3].width"] .error')).to_contain_text("too wide")
    field(page, "beam.supports[3].width").fill("")
    expect(page.locator("#elevation")).to_contain_text("settles 5 mm")
    sprung = {
        "type": "pin",
        "settlement": "5 mm",
        "stiffness": "80 kN/mm",
        "rotational_stiffness": "900 kN·m/rad",
    }
    assert saved(page, tmp_path)["beam"]["supports"] == ["fixed", "fixed", sprung]


def test_an_edit_changes_only_its_own_key(page, tmp_path):
    open_beam(page, EVERY_KIND, tmp_path)
    field(page, "section.height").fill("520")
    expect(page.locator("#section-drawing")).to_contain_text("520 mm")
    assert saved(page, tmp_path) == changed(EVERY_KIND, section={"height": "520 mm"})
    expect(page.locator("#checks")).to_contain_text("fork-lift")
    assert page.locator("#results b").count() == 0
    for chart in ("moment-envelope", "shear-envelope", "deflected-shapes"):
        assert len(page.evaluate(f"Chart.getChart('{chart}').labelBoxes")) >= 2


def test_results_by_span_are_fetched_only_while_open(page, tmp_path):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.select_option("#examples", "pier-cap")
    expect(page.locator("#reactions")).to_contain_text(
        "surfacing, unfactored7070"
    )  # two girders of 35 kN each
    expect(page.locator("#checks")).to_contain_text("1.25D + 1.5DW + 1.75L")
    assert not any("page/spans" in url for url in asked)
    page.click("#by-span summary")
    expect(page.locator("#by-span")).to_contain_text("Flexure, hogging (kN·m)")
    field(page, "units").select_option("US")
    expect(page.locator("#by-span")).to_contain_text("Flexure, hogging (kip·ft)")
    assert len(PdfReader(downloaded(page, "#short-report", tmp_path / "r.pdf")).pages) <= 3


def test_side_bars_turn_a_requirement_into_a_check(page):
    expect(page.locator("#check")).to_contain_text("Provide side bars")
    page.get_by_text("Side-face bars", exact=True).first.click()
    field(page, "add side_bars").click()
    expect(page.locator(".check", has_text="Side-face bars")).to_be_visible()
    expect(page.locator("#check")).not_to_contain_text("Provide side bars")
    field(page, "side_bars.spacing").fill("300")
    expect(page.locator(".check.failed", has_text="Side-face bars")).to_be_visible()


def test_a_pile_opens_on_its_diagram_and_follows_its_pairs(page, cli, tmp_path):
    page.select_option("#examples", "round-pile")
    expect(page.locator("#interaction .lead .pass")).to_be_visible()
    expect(page.locator("#badge")).to_be_empty()
    printed = " ".join(cli("interaction", EXAMPLES / "round-pile.toml").out.split())
    rows = page.locator("#interaction tr").all_inner_texts()
    assert len(rows) == 11 and all(" ".join(row.split()) in printed for row in rows)
    assert saved(page, tmp_path) == example("round-pile")
    field(page, "add forces").click()
    field(page, "forces[5].name").fill("<b>Ship</b>")
    field(page, "forces[5].moment").fill("-900")
    expect(page.locator("#interaction .lead p.fail")).to_contain_text("Governing: <b>Ship</b>")
    failed = page.evaluate("Chart.getChart('interaction-diagram').data.datasets.at(-1).data")
    assert failed == [{"x": -900, "y": 1000}]
    widest = frpbeam.interaction(frpbeam.load(example("round-pile"))).sagging.moment.max() / 1e6
    assert page.evaluate("Chart.getChart('interaction-diagram').scales.x.max") >= widest
    assert "FAIL" in PdfReader(downloaded(page, "#report", tmp_path / "r.pdf")).pages[0].extract_text()
    field(page, "analysis.axial").fill("2000")
    page.click("#tab-section")
    expect(page.locator("#section .lead")).to_contain_text("Axial compression (kN)2000")
    page.select_option("#examples", "continuous-tee")
    expect(page.locator("#headline")).to_be_visible()
    page.click("#tab-interaction")
    expect(page.locator("#interaction .problems")).to_contain_text("give the place")
    field(page, "at").fill("24")
    expect(page.locator("#interaction .lead")).to_contain_text("Nothing was checked")


def test_each_shape_starts_sound_and_a_return_loses_nothing(page, tmp_path):
    drawn = {
        "inverted-tee": "700 × 200 mm",
        "i": "web 200 mm",
        "box": "2 webs",
        "circle": "12 × #6 in a ring",
        "polygon": "web 300 mm",
        "rectangle": "550 mm",
    }
    for shape, words in drawn.items():
        field(page, "section.shape").select_option(shape)
        expect(page.locator("#section-drawing")).to_contain_text(words)
        expect(field(page, "section.height")).to_have_count(int(shape not in ("circle", "polygon")))
        expect(field(page, "stirrups[1].spiral")).to_have_count(int(shape == "circle"))
    assert saved(page, tmp_path) == example("floor-beam")


def test_corners_are_typed_one_to_a_line(page, tmp_path):
    field(page, "section.shape").select_option("polygon")
    field(page, "section.outline").fill("0, 0\n400,0\n400")
    expect(page.locator('[data-owns="section.outline"] .error')).to_contain_text(
        "outline[3] must be a corner"
    )
    field(page, "section.outline").fill("-200, 0\n200,0\n\n150,5; 600\n-6 in 0.6 m")
    field(page, "add section.holes").click()
    field(page, "section.holes[1]").fill("0 100\n900\t100\n0 300")
    expect(page.locator('[data-owns="section.holes[1]"] .error')).to_contain_text("not wholly inside")
    assert saved(page, tmp_path)["section"] == {
        "shape": "polygon",
        "cover": "40 mm",
        "outline": [["-200 mm", "0 mm"], ["200 mm", "0 mm"], ["150,5 mm", "600 mm"], ["-6 in", "0.6 m"]],
        "holes": [[["0 mm", "100 mm"], ["900 mm", "100 mm"], ["0 mm", "300 mm"]]],
    }
