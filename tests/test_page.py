"""The page, in a real browser."""

import re

import browser
import pytest
from helpers import EXAMPLES, example
from playwright.sync_api import expect
from pypdf import PdfReader

import frpbeam

pytestmark = pytest.mark.skipif(
    browser.CHROMIUM is None, reason="no Chromium on PATH; install it to test the page"
)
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
    field(page, "loads[2].uniform").fill("25")
    expect(page.locator("#badge")).to_have_text("FAIL")
    expect(page.locator(".check.failed", has_text="Live deflection")).to_be_visible()
    page.click("#design")
    expect(page.locator("#badge")).to_have_text("PASS")
    saved = downloaded(page, "#save", tmp_path / "b.toml")
    assert frpbeam.check_beam(beam := frpbeam.load(saved)).passed and beam.loads[1].value == 25
    assert "# guaranteed, for a code check" in saved.read_text()
    page.select_option("#examples", "slab-strip")
    expect(field(page, "name")).to_have_value("Slab strip S1")
    page.set_input_files("#file", saved)
    expect(field(page, "loads[2].uniform")).to_have_value("25")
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
    printed = " ".join(cli("check", path).out.split())
    expect(page.locator("#checks")).to_contain_text("kip·ft")
    for summary in page.locator(".check summary").all():
        sides, ratio = (summary.locator(part).text_content() for part in (".sides", ".ratio"))
        assert f"{sides.replace(' / ', ' ')} {ratio}" in printed
    for tab in ("analyse", "section"):
        page.click(f"#tab-{tab}")
        expect(page.locator(f"#{tab} .tables")).to_contain_text("kip·ft")
        printed = " ".join(cli(tab, path).out.split())
        rows = page.locator(f"#{tab} tr").all_inner_texts()
        assert len(rows) > 20 and all(" ".join(row.split()) in printed for row in rows)


def test_by_keyboard_steps_open_and_the_slider_moves(page):
    page.locator(".check summary").first.press("Enter")
    expect(page.locator(".check[open] .steps")).to_contain_text("Nominal moment")
    page.locator("#tab-check").press("ArrowRight")
    expect(page.locator("#at-load")).to_contain_text("60% of failure")
    page.locator("#load").press("Home")
    expect(page.locator("#at-load")).to_contain_text("Uncracked")
    page.get_by_label("branson").press("Space")
    assert "branson" in page.evaluate("Chart.getChart('load-deflection').data.datasets.map(set => set.label)")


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
