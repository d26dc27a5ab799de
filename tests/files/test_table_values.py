"""Engineers' notation in a table's cells: bar callouts, feet and inches, decimal marks and ditto marks."""

import math

import pytest
from beam_tables import (
    ROW,
    SCHEDULE,
    ids,
    section,
)
from helpers import INCH, INPUTS, problems
from pytest import approx
from workbooks import WRITERS, Percent, Sheet, saved

import frpbeam


def test_a_comma_between_spans(run):
    batch = frpbeam.run_batch(INPUTS / "07-comma-spans.csv")
    assert batch.beam(0).spans == approx((216 * INCH, 240 * INCH))
    assert (batch.notices[0].id, batch.notices[0].key) == ("number-interpreted", "spans")
    # 2.36 was worked with 24 kN/m³, and a US table takes 150 pcf.
    assert (batch.rows[0].status, batch.rows[0].checks["flexure"]) == ("fail", approx(2.36, rel=0.005))
    text = f'{SCHEDULE}\nB1,300,550,40,35,4-#8,4-#8,#3@150,"6,5",12,9'
    assert "two spans or one" in run(text).rows[0].message
    assert run(text, decimal=",").beam(0).spans == (6500,)
    assert run(text.replace(",9", ',"9,5"')).beam(0).spans == (6500,)
    assert run(text.replace("6,5", "6,5,6")).beam(0).spans == (6000, 5000, 6000)


def test_us_notation_in_cells():
    batch = frpbeam.run_batch(INPUTS / "14-us-cells.csv")
    for index, feet in enumerate([18.5, 18, 18, 18, 18]):
        beam = batch.beam(index)
        assert (beam.length, beam.stirrups[0].spacing) == approx((feet * 12 * INCH, 8 * INCH))
        assert [layer.area for layer in beam.layers] + [beam.stirrups[0].area] == [4 * 510, 2 * 199, 2 * 129]
        assert beam.layers[0].depth == approx(22.5 * INCH - 12.7 - 12.7)


def test_metric_notation_in_cells(run):
    headers = "Mark,b (mm),h (mm),cover (mm),Concrete,Type,Ef (GPa),ffu (MPa),Bottom,Top,Links,"
    headers += "Span (m),Supports,DL,LL"
    cells = (
        'B1,300,550,40,C30/37,CFRP bars,130,"1,800",4Ø25,3T12,Ø10/150,5.5,simply supported,1.2 tf/m,9 kN/ml'
    )
    batch = run(f"{headers}\n{cells}", code="csa-s806-12")
    beam = batch.beam(0)
    assert (beam.concrete.fc, *beam.layers[0].material[1:]) == (30, "carbon", 130e3, 1800)
    assert [layer.area for layer in beam.layers] == approx([625 * math.pi, 108 * math.pi])
    assert (beam.stirrups[0].area, beam.stirrups[0].spacing) == approx((50 * math.pi, 150))
    assert [load.value for load in beam.loads] == approx([1.2 * 9.80665, 9])
    assert "cylinder strength, 30 MPa" in batch.rows[0].message


def test_other_rows_settle_number_ten(run):
    rows = ("B1,300,550,40,35,4-#25,2-#13,#13@150,5,12,9", "B2,300,550,40,35,4-#10,0,none,2,1,1")
    assert run("\n".join([SCHEDULE, *rows])).beam(1).layers[0].area == 4 * 71


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("header", ["rho (%)", "rho"])
def test_percent_formats(kind, header, tmp_path):
    rows = [
        ["b (mm)", "d (mm)", header, "fc (MPa)", "Ef (GPa)", "ffu (MPa)"],
        [200, 300, Percent(0.025), 30, 50, 900],
    ]
    batch = frpbeam.run_batch(saved(tmp_path, kind, Sheet(rows)))
    frpbeam.write_table(batch, tmp_path / "r.xlsx")
    again = frpbeam.run_batch(tmp_path / "r.xlsx")
    assert [each.beam(0).layers[0].area for each in (batch, again)] == approx([1500, 1500])


@pytest.mark.parametrize(
    ("callout", "legs"),
    [("15-#3@200", None), ("12T10-150", None), ("4-#3@200", None), ("2-#3@200", 2), ("4L-#3@200", 4)],
)
def test_a_stirrups_leading_count(callout, legs, run):
    batch = run(f"{SCHEDULE}\n{ROW.replace('#3@150', callout)}")
    assert batch.beam(0).stirrups[0].legs == legs if legs else "along the beam" in batch.rows[0].message


def test_a_column_of_legs_bears_out_a_leading_count(run):
    assert run(f"{SCHEDULE},Legs\n{ROW.replace('#3', '4-#3')},4").beam(0).stirrups[0].legs == 4


def test_thousands_beside_a_decimal_point(run):
    text = f"{SCHEDULE.replace('kN/m', 'kg/m')}\n{ROW.replace('5,12,9', '6.0,2.500,12.500')}"
    batch = run(text)
    assert [load.value for load in batch.beam(0).loads] == approx([24.5166, 122.583], rel=1e-5)
    assert "taken as 2500" in batch.rows[0].message and "taken as 12500" in batch.rows[0].message
    assert run(text, decimal=".").beam(0).loads[0].value == approx(0.0245166, rel=1e-5)


def test_our_own_numbers_never_turn_into_thousands(run):
    batch = run(f"{SCHEDULE},PL (N)\n{ROW},1.1250")
    assert batch.beam(0).loads[-1].value == 1.125


def test_a_spacing_with_no_unit(run):
    headers = "b (mm),d (mm),Size,Spacing"
    assert "cm or in" in str(problems(run, section(headers, "1000,150,#5,8")))
    for cells, spacing in (("1000,150,#5,20", 200), ("1000,150,Ø12,15", 150)):
        batch = run(section(headers, cells))
        assert batch.beam(0).layers[0].spacing == spacing
        assert (batch.notices[0].id, batch.notices[0].key) == ("unit-assumed", "spacing")
        assert "in cm" in batch.notices[0].text
    assert '"8 in" or "8 cm"' in run(section("b (mm),d (mm),Size", "1000,150,#5 @ 8")).rows[0].message
    assert run(section("b (cm),d (cm),Size", "100,15,#5 @ 15")).beam(0).layers[0].spacing == 150


def test_a_fraction_of_a_foot(run):
    text = f"{SCHEDULE.replace('(m)', '(ft)')}\n{ROW.replace(',5,', ',19 1/2,')}"
    assert run(text).beam(0).spans == approx((234 * INCH,))


@pytest.mark.parametrize("bars", ["4-#8 T1", "4-#8 B2"])
def test_a_layer_that_is_not_the_columns(bars, run):
    assert "layer" in run(f"{SCHEDULE}\n{ROW.replace('4-#8', bars)}").rows[0].message


@pytest.mark.parametrize("ditto", ['""""', "〃", "Ditto", "-do-"])
def test_a_ditto_mark(ditto, run):
    batch = run(f"{SCHEDULE}\n{ROW.replace(',9', ',40')}\nB2{f',{ditto}' * 10}")
    assert batch.beam(1).loads == batch.beam(0).loads and "ditto-interpreted" in ids(batch.rows[1]._notices)
