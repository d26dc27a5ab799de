"""A header with two meanings is settled from the other columns, or the user is asked."""

import math

import pytest
from beam_tables import (
    BEAM,
    HEADER,
    ROW,
    SCHEDULE,
    advised,
    ids,
    section,
)
from helpers import INPUTS, problems
from pytest import approx
from workbooks import Sheet, saved

import frpbeam


@pytest.mark.parametrize(("name", "moment"), [("05-overall-depth", 184.6), ("11-bar-area", 182.4)])
def test_an_overall_depth_and_the_area_of_one_bar(name, moment):
    batch = frpbeam.run_batch(INPUTS / f"{name}.csv")
    assert batch.rows[0].capacities["aci-440.1r-15"].moment == approx(moment * 1e6, rel=5e-4)
    assert batch.notices[0].id == "column-interpreted"


@pytest.mark.parametrize(
    ("headers", "cells", "height", "depth"),
    [
        ("b (mm),D (mm),d (mm),Af (mm2)", "300,450,400,800", 450, 400),
        ("b (mm),Depth (mm),Effective depth (mm),Af (mm2)", "300,450,400,800", 450, 400),
        ("b (mm),h (mm),Depth (mm),Af (mm2)", "300,450,400,800", 450, 400),
        ("b (mm),D (mm),cover (mm),Bars", "300,450,40,4Ø20", 450, 400),
        ("b (mm),D (mm),Af (mm2)", "300,450,800", 500, 450),
    ],
)
def test_depths(headers, cells, height, depth, run):
    beam = run(section(headers, cells)).beam(0)
    assert (beam.section.height, beam.layers[0].depth) == approx((height, depth))


@pytest.mark.parametrize(
    ("headers", "cells", "area"),
    [
        ("Count,b (mm),d (mm),No. of bars,Dia (mm)", "12,300,400,4,20", 400 * math.pi),
        ("Count,b (mm),d (mm),Bars", "12,300,400,4Ø20", 400 * math.pi),
        ("b (mm),d (mm),Qty,Dia (mm)", "300,400,4,20", 400 * math.pi),
        ("b (mm),d (mm),Bars,Bar area (mm2)", "300,400,4,796", 796),
        ("b (mm),d (mm),Bars,Dia (mm),Bar area (mm2)", "300,400,4,16,804", 804),
        ("b (mm),d (mm),Spacing (mm),Bar area (mm2)", "1000,150,200 c/c,199", 995),
        ("b (mm),d (mm),Bars,Size", "300,400,4,20", 400 * math.pi),
        ("b (mm),d (mm),Bars,Size (mm)", "300,400,4,8", 64 * math.pi),
        ("b (mm),d (mm),Bars,Af (mm2),rho (%),bf (mm),Av (mm2),sv (mm)", "300,400,4,1200,1.0,0,0,0", 1200),
    ],
)
def test_amounts_of_bar(headers, cells, area, run):
    assert run(section(headers, cells)).beam(0).layers[0].area == approx(area)


def test_a_spacing_after_the_stirrups_size_is_theirs(run):
    batch = run(section("b (mm),d (mm),Bars,Stirrup size,Spacing (mm)", "300,400,4Ø20,#3,150"))
    assert batch.beam(0).stirrups[0].spacing == 150
    assert (batch.notices[0].id, batch.notices[0].key) == ("column-interpreted", "stirrup_spacing")


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("b (mm),Depth (mm),Bars,Dia (mm)", "300,450,4,16", "overall depth or the effective one"),
        ("Count,b (mm),d (mm),Dia (mm)", "4,300,400,16", "bars or beams"),
        ("b (mm),d (mm),Bars,Bar area (mm2)", "300,400,4,804", "one bar or of all"),
        ("b (mm),d (mm),Af (mm2),fc (MPa)", "300,400,800,45", '"fc=column E"'),
    ],
)
def test_what_nothing_settles_is_asked(headers, cells, words, run):
    message = " ".join(problems(run, section(headers, cells)).values())
    assert words in message
    assert run(section(headers, cells), **advised(message)).columns


def test_a_cube_strength(run):
    text = "b (mm),d (mm),Af (mm2),fcu (MPa),Ef (GPa),ffu (MPa)\n300,400,800,40,50,900"
    assert "cube strength" in str(problems(run, text))
    assert run(text, columns={"fc": "fcu (MPa)"}).notices[0].id == "cube-strength-used"


def test_a_cube_strength_in_the_upper_tier(run):
    text = f"{SCHEDULE.replace('fc (MPa)', 'Cube strength')}\n,,,,fck (MPa)\n{ROW}"
    message = " ".join(problems(run, text).values())
    assert "cube strength" in message and run(text, **advised(message)).beam(0).concrete.fc == 35


@pytest.mark.parametrize(("group", "is_said"), [("Factored loads", True), ("Unfactored loads", False)])
def test_loads_headed_as_factored(group, is_said, tmp_path):
    rows = [[*HEADER, f"{group} (kN/m)"], [None] * 9 + ["DL", "LL"], ["B1", *BEAM, 12, 9]]
    batch = frpbeam.run_batch(saved(tmp_path, "csv", Sheet(rows)))
    assert ("loads-factored-twice" in ids(batch.notices)) == is_said
