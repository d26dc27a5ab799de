"""`tension = "interpolation"`, through each command that reads it."""

import pytest
from helpers import analysis_of, bars, has_notice, section_of, uniform, worked
from pytest import approx

import frpbeam

CRACKING = 0.62 * 35**0.5 * 300 * 500**2 / 6  # of the gross section


def beam(tension="interpolation", **changes):
    return worked(analysis={"tension": tension}, loads=[uniform(8 / 36)], **changes)  # 1 kN·m


def test_it_stiffens_a_beam_and_adds_no_strength():
    ours, bare = analysis_of(beam()), analysis_of(beam("none"))
    assert ours.failure.load_factor == approx(bare.failure.load_factor, rel=1e-4)
    assert ours.cracking.load_factor * 1e6 == approx(CRACKING, rel=0.07)  # the bars add a little
    assert ours.at(60).deflection.max() < 0.8 * bare.at(60).deflection.max()
    assert not has_notice(ours, "fails-on-cracking")


def test_a_beam_that_fails_as_it_cracks_says_so():
    result = analysis_of(beam(bars=[bars(1, "#3")]))  # Af ffu d is 22 kN·m
    assert result.governing.load_factor * 1e6 == approx(CRACKING, rel=0.005)
    assert has_notice(result, "fails-on-cracking")


def test_the_report_names_it(cli, tmp_path):
    assert cli("analyse", beam(), "--report", "r.html").status == 0
    assert "curvature is interpolated" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("layer", [bars(), bars(1, "#3")])
def test_section_and_reliability_take_the_section_at_a_crack(layer):
    document, bare = beam(bars=[layer]), section_of(beam("none", bars=[layer])).sagging.moment
    section = section_of(document)
    assert section.sagging.moment == approx(bare) and has_notice(section, "section-at-crack")
    assert frpbeam.analyse_reliability(frpbeam.load(document), samples=100).capacity.nominal == approx(bare)
