"""A report for signing names no key, command or flag, keeps to the user's units, and lists sources once."""

import re

import pytest
from helpers import EXAMPLES, check_of, example, worked
from pypdf import PdfReader

import frpbeam
from frpbeam.model.notice import Notice
from frpbeam.report import document, output
from frpbeam.report.blocks import Calculation, Facts, Heading, Tabular, Text
from frpbeam.report.statements import key_in_words, statement_of

NAMES_A_KEY = re.compile(
    r"`|--[a-z]|\[\[?[a-z_]+\]|\w\[\d+\]|\bfrpbeam\b|\bcommand\b"  # a command, a flag or a table
    r"|\b[a-z]{4,}_[a-z]{2,}|\b[a-z]{4,}\.[a-z]{2,}| = (\"|true|false)"  # a key, or a key's value
)
METRIC_UNIT = re.compile(r"\b(kilograms|kg|kN|[MG]Pa|mm)\b")
BEAMS = sorted({path.stem for path in EXAMPLES.glob("*.toml")} - {"round-pile", "karayannis-bf10-0"})
UNDESIGNED = {
    "concrete": {"fc": "35 MPa"},
    "beam": {"spans": ["4 m"]},
    "loads": [{"case": "live", "uniform": "5 kN/m"}],
}
DESIGNS = {
    "slab": UNDESIGNED | {"section": {"width": "1000 mm", "height": "220 mm"}},
    "beam": UNDESIGNED | {"section": {"width": "300 mm", "height": "450 mm"}},
    "too shallow": UNDESIGNED | {"section": {"width": "150 mm", "height": "160 mm", "cover": "25 mm"}},
    "deep beam": UNDESIGNED | {"section": {"width": "300 mm", "height": "1200 mm"}},
}
ODD_INPUTS = {
    "own combinations": example("floor-beam", check={"combinations": [{"dead": 1.3, "live": 1.5}]}),
    "unfactored load": example("floor-beam", check={"combinations": [{"dead": 1.4}]}),
    "unused keys": example("floor-beam", check={"slab_minimum_ratio": 0.003, "shear_bounds": "first"}),
    "vehicle": example("floor-beam", vehicles=[{"standard": "hl-93", "share": 0.1}]),
    "unusual value": example("floor-beam", concrete={"fc": "9 MPa"}),
    "bars by spacing": example("floor-beam")
    | {"bars": [{"material": "astm-d7957", "size": "#8", "spacing": "70 mm", "face": "bottom"}]},
}


@pytest.fixture(autouse=True)
def without_figures(monkeypatch, request):
    """Figures and drawings are slow, and have tests of their own."""
    if "tmp_path" not in request.fixturenames:
        monkeypatch.setattr(document, "_drawing_blocks", lambda detail: ())
        for module in ("document", "service.document", "interaction.document"):
            monkeypatch.setattr(f"frpbeam.report.{module}.diagram_blocks", lambda *_, **__: ())


def words_of(result, **options):
    """Return every heading, paragraph and cell of a result's report, and the labels of its calculations."""
    words = []
    for block in output._renderer(result, "report")(result, **options).blocks:
        if isinstance(block, Heading):
            words += [block.text, block.aside]
        elif isinstance(block, Text):
            words.append(block.text)
        elif isinstance(block, Facts | Tabular):
            words += [*getattr(block, "headers", ()), *(cell for row in block.rows for cell in row)]
        elif isinstance(block, Calculation):
            words += [step.source for step in block.steps]
            words += [block.verdict.text] if block.verdict else []
    return words


def keys_named_by(result, **options):
    return [text for text in words_of(result, **options) if NAMES_A_KEY.search(text)]


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("name", BEAMS)
def test_the_check_and_the_schedule_of_an_example_name_no_key(name, units):
    beam = frpbeam.load(example(name, units=units, project={"assumed": []}))
    result = frpbeam.check_beam(beam)
    assert keys_named_by(result) == keys_named_by(result, short=True) == []
    assert keys_named_by(frpbeam.detail_beam(beam)) == []


@pytest.mark.parametrize("analyse", [frpbeam.analyse_section, frpbeam.analyse_beam, frpbeam.analyse_service])
@pytest.mark.parametrize("name", ["floor-beam", "slab-strip"])
def test_the_analyses_of_an_example_name_no_key(name, analyse):
    named = keys_named_by(analyse(frpbeam.load(example(name))))
    assert not named


def test_the_interaction_diagram_of_an_example_names_no_key():
    beam = frpbeam.load(example("round-pile", analysis={"axial": "100 kN"}))
    assert keys_named_by(frpbeam.interaction(beam)) == keys_named_by(frpbeam.analyse_section(beam)) == []


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_names_no_key(name, units):
    assert keys_named_by(frpbeam.design_beam(DESIGNS[name] | {"units": units})) == []


@pytest.mark.parametrize("name", ODD_INPUTS)
def test_a_warning_on_an_input_is_stated_without_its_key(name):
    result = check_of(ODD_INPUTS[name])
    warnings = [notice for notice in result.notices if notice.severity == "warning"]
    assert keys_named_by(result) == []
    assert warnings and {statement_of(notice) for notice in warnings} <= set(words_of(result)) | {
        notice.text for notice in warnings if notice._requirement
    }


def test_the_terminal_keeps_the_advice_that_a_report_leaves_out(cli):
    assert 'check.member = "beam"' in " ".join(cli("design", DESIGNS["slab"]).out.split())


def test_a_key_that_opens_a_notice_is_put_in_words():
    notice = Notice.on_key("unusual-value", "beam.supports[2].width", "9 m is outside the usual range.")
    assert statement_of(notice) == "The input “support 2, width”: 9 m is outside the usual range."
    assert key_in_words("stirrups[1].bend_radius") == "stirrups 1, bend radius"


def test_assumed_costs_are_in_the_users_unit_of_weight():
    designed = frpbeam.design_beam(DESIGNS["beam"] | {"units": "US"})
    words = words_of(designed, short=True)
    assert [text for text in words if METRIC_UNIT.search(text)] == []
    assert f"{designed.best.cost / 0.45359237:.3g}" in words


def test_a_borrowed_rule_is_cited_once_and_every_reference_is_listed():
    result = check_of(example("continuous-tee"))
    *_, sources = document.check_document(result).blocks
    listed = {number: clause for number, clause, _, _ in sources.rows}
    words = words_of(result)
    assert [text for text in words if "KDS" in text] == [text for text in listed.values() if "KDS" in text]
    references = [found for text in words if (found := re.fullmatch(r"(.+) (\[\d+\])", text))]
    assert len(references) > 100 and all(listed[found[2]] == found[1] for found in references)


def heights_of_text(page):
    """Return the height above the foot of the page, in points, of each piece of text."""
    heights = []

    def note_height(text, page_matrix, text_matrix, *_):
        if text.strip():
            heights.append(text_matrix[5] * page_matrix[3] + page_matrix[5])

    page.extract_text(visitor_text=note_height)
    return heights


@pytest.mark.parametrize("analyse", [frpbeam.check_beam, frpbeam.analyse_section])
def test_a_report_does_not_end_on_a_nearly_empty_page(analyse, tmp_path):
    frpbeam.write_report(analyse(frpbeam.load(worked())), tmp_path / "r.pdf")
    heights = [height for height in heights_of_text(PdfReader(tmp_path / "r.pdf").pages[-1]) if height > 45]
    assert max(heights) - min(heights) > 170  # a quarter of the page
