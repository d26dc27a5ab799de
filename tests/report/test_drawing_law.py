"""Law 3: measured in the drawing, every gap, cover, spacing, lap and length is the one that was checked."""

import math

import pytest
from drawing_law import design_of, drawing_faults, law_3_faults
from drawn_bars import Measured, clear_height
from helpers import ROOT, changed, row, steps_of
from pytest import approx
from shapely import Point

import frpbeam
from frpbeam.report.drafting import cross_view

FIXTURES = ROOT / "tests" / "fixtures"
G12, G13, G19 = "G12-gaps-at-the-bends", "G13-hooks-in-two-rows", "G19-drawn-spacing"


def case(name, folder="verdicts"):
    return frpbeam.load(FIXTURES / folder / f"{name}.toml").to_dict()


def typed(name, bars, stirrups, **changes):
    """Return a case with bars that are typed, so that its numbers do not depend on what `design` chooses."""
    document = case(name)
    grade = {"material": next(iter(document.get("materials") or ["astm-d7957"]))}
    entries = {"bars": [grade | each for each in bars], "stirrups": [grade | stirrups]}
    return frpbeam.load(changed(document, **entries, **changes))


def entry(count, size, **more):
    return {"count": count, "size": size, **more}


def measured(beam):
    return Measured(frpbeam.detail_beam(beam))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 4, 5, 14, 28])
def test_random_designs_are_drawn_as_they_are_checked(seed):
    assert design_of(seed) and law_3_faults(seed) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", [G12, G13, G19])
def test_the_cases_are_designed_and_drawn_as_they_are_checked(name):
    beam = frpbeam.design_beam(frpbeam.load(case(name))).beam
    assert frpbeam.detail_beam(beam).check_passed and drawing_faults(beam) == []


def two_rows(inner_depth):
    rows = [
        entry(4, "#5", face="bottom"),
        entry(4, "#5", depth=f"{inner_depth} mm"),
        entry(2, "#5", face="top"),
    ]
    return typed(G12, rows, {"size": "#4", "spacing": "200 mm"})


@pytest.mark.parametrize(("inner_depth", "passes"), [(448, False), (439, True)])
def test_g12_the_gap_above_bars_in_the_bends_is_checked_as_drawn(inner_depth, passes):
    """Four bars need 3 x (15.9 + 25.3) = 123.7 between the outer centres, and the bends begin 118.4 apart.

    So the corner bars ride half way round bends of 38.1. In a square corner both cases would have 25.
    """
    rise = (38.1 - 15.9 / 2) * (1 - math.sqrt(0.5))
    gap = (550 - 40 - 12.7 - 15.9 / 2 - rise) - inner_depth - 15.9  # 16.6 or 25.6
    beam = two_rows(inner_depth)
    lower, upper, _ = measured(beam).sections[1].rows
    layer_gap = row(frpbeam.check_beam(beam), "layer-gap")
    assert clear_height(lower, upper) == approx(gap) and layer_gap.capacity == approx(gap)
    assert layer_gap.passed is passes and drawing_faults(beam) == []


def test_g13_the_inner_hooks_are_set_back_and_checked_so():
    rows = [entry(4, "#4", depth=f"{depth} mm", hooks="left") for depth in (66, 112)]
    supports = [{"type": "fixed", "embedment": "600 mm"}, "free"]
    beam = typed(G13, rows, {"size": "#3", "spacing": "250 mm"}, beam={"supports": supports})
    inner = 600 - 12.7 - 4 / 3 * 19  # a bar and the least gap behind the outer tails
    assert sorted(bar.start for bar in measured(beam).pulled) == approx([-600, -inner])
    assert row(frpbeam.check_beam(beam), "embedment").capacity == approx(inner)
    assert drawing_faults(beam) == []


def test_g19_crack_control_takes_the_spacing_that_the_bends_leave():
    """Spread evenly, six bars would be 135 apart. The four legs are 710.5 / 3 apart, with a bar in each bend.

    The outer bends' bars are then one pitch apart, and the two others halve those gaps. The bars of the inner
    stirrup are a pitch apart less 2 x (9.5 / 2 + 28.5), and that is the widest gap.
    """
    rows = [entry(6, "#8", face="bottom"), entry(4, "#4", face="top")]
    beam = typed(G19, rows, {"size": "#3", "legs": 4, "spacing": "200 mm"})
    section, widest = measured(beam).sections[1], 710.5 / 3 - 2 * (9.5 / 2 + 28.5)
    crack_control = row(frpbeam.check_beam(beam), "crack-control")
    assert section.widest_spacing(section.rows[0]) == approx(widest)
    assert steps_of(crack_control)["s_b"] == approx(widest) and drawing_faults(beam) == []


def test_a_lapped_pair_in_a_narrow_stirrup_does_not_cut_into_its_bends():
    """The inner stirrup is 307.3 / 3 + 12.7 = 115.1 wide, so its bends leave 13.5 of it straight."""
    rows = [entry(3, "#6", face="bottom", to="3500 mm"), entry(3, "#6", face="bottom", **{"from": "1500 mm"})]
    rows.append(entry(2, "#5", face="top"))
    beam = typed(G12, rows, {"size": "#4", "legs": 4, "spacing": "150 mm"}, section={"width": "400 mm"})
    section = measured(beam).sections[1]
    gaps = [
        line.distance(Point(dot[:2])) - (dot.diameter + diameter) / 2
        for dot in section.rows[0]
        for line, diameter in section.outlines
    ]
    assert len(section.rows[0]) == 6 and min(gaps) > -0.4  # arcs are drawn as chords


def test_a_cap_whose_laps_are_added_fails_nothing_that_its_check_passes():
    """Its clear spans of 13 ft are under four heights, so it is a deep beam; that is its only fault."""
    beam = frpbeam.load(case("cap-detail-vs-check", "jobs"))
    check, detail = frpbeam.check_beam(beam), frpbeam.detail_beam(beam)
    assert [each.id for each in check.checks if not each.passed] == ["scope"]
    assert detail.check_passed is False and drawing_faults(beam) == []
    assert detail.notices[0].id == "schedule-fails-check"
    assert ": scope of the code (not checked)." in detail.notices[0].text  # and no other check is listed
    # 44 ft less two covers is over the stock length of 40 ft, so each of the 12 top bars is in two pieces.
    assert sum(each.count for each in detail.bars if each.use == "top") == 24
    assert "laps-too-close" in [notice.id for notice in detail.notices]


@pytest.mark.parametrize(
    ("move", "words"),
    [
        (lambda spot: spot._replace(x=spot.x * 0.9), "bar-fit took a gap"),
        (lambda spot: spot._replace(x=spot.x * 1.05), "crack control in sagging took a spacing"),
        (lambda spot: spot._replace(y=spot.y - 3), "into a stirrup"),
        (lambda spot: spot._replace(y=spot.y - 3 * spot.is_inner), "layer-gap took a gap"),
    ],
)
def test_the_law_finds_a_bar_that_is_drawn_out_of_place(move, words, monkeypatch):
    in_place = cross_view.bars_cut_by
    monkeypatch.setattr(cross_view, "bars_cut_by", lambda *given: map(move, in_place(*given)))
    assert any(words in fault for fault in drawing_faults(two_rows(439)))
