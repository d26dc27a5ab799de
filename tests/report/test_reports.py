"""Every line of a report adds up by hand, and the user's text is kept as typed."""

import re

import pytest
from helpers import CODES, MARKUP, analysis_of, bars, check_of, example, section_of, worked
from pytest import approx
from report_reading import FUNCTIONS, AsPython, pdf_text

import frpbeam
from frpbeam.report import calculation, document
from frpbeam.report.blocks import Calculation

LAYERED_TEE = worked(
    section={"shape": "tee", "flange_width": "600 mm", "flange_thickness": "40 mm"},
    bars=[bars(), bars(depth=385), bars(2, "#5", 60)],
)


@pytest.mark.parametrize("system", ["SI", "US"])
def test_every_line_adds_up_by_hand(system):
    beams = [
        changed | {"units": system}
        for changed in (example("continuous-tee"), example("slab-strip"), example("floor-beam"), LAYERED_TEE)
    ]
    blocks = [
        block for beam in beams for code in CODES for block in document._check_steps(check_of(beam, code))
    ]
    blocks += [block for beam in beams for block in document._section_steps(section_of(beam))]
    lines = [
        calculation.line(step, system, AsPython())
        for block in blocks
        if isinstance(block, Calculation)
        for step in block.steps
    ]
    worked_lines = [line for line in lines if len(line.parts) == 4]
    assert len(worked_lines) > 800
    for line in worked_lines:
        keyed, printed = (eval(text, dict(FUNCTIONS)) for text in line.parts[2:])
        assert keyed == approx(printed, rel=5e-3), line


def test_an_empirical_line_in_us_units_shows_its_conversion():
    steps = [
        step
        for block in document._check_steps(check_of(example("slab-strip")))
        for step in getattr(block, "steps", ())
    ]
    lines = {step.term.name: calculation.line(step, "US", AsPython()) for step in steps}
    assert (
        lines["E_c"].parts[2:] == ["4700*sqrt(31.03)", "26180 #MPa=3797 #ksi"]
        and "31.03 #MPa" in lines["E_c"].asides[0]
    )
    assert "ksi" in lines["f_fs"].parts[-1] and not lines["f_fs"].asides


@pytest.mark.slow
@pytest.mark.parametrize("command", ["section", "analyse", "check", "design"])
def test_reports_and_plots_keep_a_name_as_typed(command, cli, tmp_path):
    beam = example("floor-beam", name=MARKUP, project={"engineer": '"Ö" #set', "notes": "<script>"})
    run = cli(command, beam, "--report", "r.pdf", "--plot", "p.pdf", "--out", "t.csv")
    assert run.status == 0 and MARKUP in run.out
    assert MARKUP in pdf_text(tmp_path / "r.pdf") and '"Ö" #set' in pdf_text(tmp_path / "r.pdf")
    assert "$a_b$" in pdf_text(tmp_path / "p.pdf")
    cli(command, beam, "--report", "r.html")
    html = (tmp_path / "r.html").read_text("utf-8")
    assert "&lt;b&gt;#x&lt;/b&gt; $a_b$" in html and "<script" not in html and "<mfrac>" in html
    assert not re.search(r'(src|href)="(?!#|data:)|url\((?!#|data:)', html)


def test_a_report_holds_the_numbers_and_the_statuses(tmp_path):
    frpbeam.write_report(check_of(worked()), tmp_path / "r.pdf")
    text = pdf_text(tmp_path / "r.pdf")
    for expected in (
        "329.8",
        "24.52",
        "FAIL",
        "9.6.3.1 safe reading",
        "Never checked: torsion",
        "We have not seen",
    ):
        assert expected in text


def test_a_letter_that_no_font_has_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    with pytest.warns(match="No installed font has 梁"):
        frpbeam.write_report(check_of(worked(name="梁")), tmp_path / "r.pdf")


def test_plots_show_the_results_in_the_files_units():
    result = analysis_of(example("continuous-tee"))
    lines = {line.get_label(): line for line in frpbeam.plot(result).axes[0].lines}
    assert lines["nonlinear"].get_xdata() == approx(result.curve.deflection / 25.4)
    assert set(result.deflection_models) <= set(lines)


def test_results_show_in_a_notebook():
    html = check_of(worked(name=MARKUP))._repr_html_()
    assert "flexure" in html and "<b>#x" not in html


def test_a_step_with_other_inputs_is_worked_again_though_its_value_repeats():
    result = check_of(worked(bars=[bars(), bars(5, "#8", 60)], beam={"spans": ["6 m"] * 2}))
    steps = [step.term for block in document._check_steps(result) for step in getattr(block, "steps", ())]
    assert [term.value for term in steps if term.name == "phi"] == [0.65, 0.65]
    assert [term.name for term in steps].count("beta_1") == 1
