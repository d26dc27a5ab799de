"""Headers and values with two senses, engineers' notation in cells, and tables among other things."""

import math

import pytest
from helpers import INCH, INPUTS, problems
from pytest import approx
from test_table_loads import advised
from workbooks import WORKBOOKS, WRITERS, Percent, Sheet, saved

import frpbeam

GRADE = ("fc (MPa),Ef (GPa),ffu (MPa)", "30,50,900")
SCHEDULE = "Mark,b (mm),h (mm),cover (mm),fc (MPa),Bottom,Top,Stirrups,Span (m),DL (kN/m),LL (kN/m)"


@pytest.fixture
def run(tmp_path):
    def batch(text, **options):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return frpbeam.run_batch(tmp_path / "t.csv", **options)

    return batch


def section(headers, cells):
    return f"Mark,{headers},{GRADE[0]}\nB1,{cells},{GRADE[1]}"


def statistic(result, method="aci-440.1r-15", by="overall"):
    return [s for s in result.statistics if (s.method, s.by) == (method, by)]


@pytest.mark.parametrize(("name", "moment"), [("05-overall-depth", 184.6), ("11-bar-area", 182.4)])
def test_sections_that_were_misread(name, moment):
    batch = frpbeam.run_batch(INPUTS / f"{name}.csv")
    assert batch.rows[0].capacities["aci-440.1r-15"].moment == approx(moment * 1e6, rel=5e-4)
    assert ", since " in batch.warnings[0]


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


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("b (mm),d (mm),Af (mm2),rho (%)", "300,400,800,1.5", "2.25 times"),
        ("b (mm),d (mm),Bars,Af (mm2)", "300,400,4-#8,800", "0.39 times"),
        ("b (mm),d (mm),Bars,Size,Dia (mm)", "300,400,4,#8,16", "0.63 times"),
        ("b (mm),d (mm),Bars,Size", "300,400,3,4-#8", "another count"),
        ("b (mm),d (mm),Bars,Size", "300,400,3,8", '"#8" or "Ø8"'),
        ("b (mm),d (mm),Af (mm2),Ev (GPa)", "300,400,800,45", "no column gives their size"),
        ("b (mm),h (mm),d (mm),cover (mm),Af (mm2)", "300,450,440,40,800", "inside the cover"),
    ],
)
def test_a_column_that_is_read_is_used_or_the_row_is_an_error(headers, cells, words, run):
    (found,) = run(section(headers, cells)).rows
    assert found.status == "error" and words in found.message


def test_a_column_with_no_use_is_not_shown_as_read(run):
    batch = run(section("b (mm),d (mm),Af (mm2),Span (m),M test (kNm)", "300,400,800,5,90"))
    assert [column.field for column in batch.columns[3:6]] == ["area", None, None]


def test_a_type_is_used_or_refused():
    first, second = frpbeam.run_batch(path := INPUTS / "06-type-dropped.csv").rows
    assert (first.status, second.status) == ("error", "error")
    assert '"Cantilever" is no fibre' in first.message and "D7957" in second.message
    assert frpbeam.run_batch(path, **advised(first.message)).beam(0).supports == ("fixed", "free")


def test_a_comma_between_spans(run):
    batch = frpbeam.run_batch(INPUTS / "07-comma-spans.csv")
    assert batch.beam(0).spans == approx((216 * INCH, 240 * INCH)) and "two spans" in batch.warnings[0]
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


def test_a_cube_strength(run):
    text = "b (mm),d (mm),Af (mm2),fcu (MPa),Ef (GPa),ffu (MPa)\n300,400,800,40,50,900"
    assert "cube strength" in str(problems(run, text))
    assert "cube strength" in run(text, columns={"fc": "fcu (MPa)"}).warnings[0]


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


@pytest.mark.parametrize("kind", [*WORKBOOKS, "csv"])
def test_a_header_on_two_rows(kind, tmp_path):
    upper = ["Mark", "Section (mm)", None, None, "fc (MPa)", "Bottom bars", None, "Top bars", None]
    upper += ["Stirrups", None, "Span (m)", "Loads (kN/m)", None, None]
    lower = [
        None,
        "b",
        "h",
        "cover",
        None,
        "No.",
        "Size",
        "No.",
        "Size",
        "Size",
        "Spacing",
        None,
        "Dead",
        "Live",
        "Other",
    ]
    cells = ["B1", 300, 550, 40, 35, 4, "#8", 2, "#4", "#3", 150, 5, 12, 9, 3]
    merged = [(0, 1, j, j) for j in (0, 4, 11)] + [
        (0, 0, *j) for j in ((1, 3), (5, 6), (7, 8), (9, 10), (12, 14))
    ]
    batch = frpbeam.run_batch(saved(tmp_path, kind, Sheet([upper, lower, cells], merged)))
    beam = batch.beam(0)
    assert [layer.area for layer in beam.layers] == [2040, 258] and beam.stirrups[0].spacing == 150
    assert [load.value for load in beam.loads] == [12, 9]
    assert batch.rows[0].status == "error" and "Other" in batch.rows[0].message


def test_a_summary_beside_a_schedule(run):
    beam = "300,550,40,35,4-#8,2-#4,#3@150,5,12,9"
    batch = run(f"{SCHEDULE},,,LL (kN/m),Count\nB1,{beam},,min,9,2\nB2,{beam},,max,9\n{',' * 12}mean,9")
    assert [each.status for each in batch.rows] == ["pass", "pass"] and "summary" in batch.warnings[0]


def test_loads_past_an_empty_column_are_read(run):
    batch = run(f"{SCHEDULE.replace(',DL', ',,DL')}\nB1,300,550,40,35,4-#8,2-#4,#3@150,5,,12,9")
    assert [load.value for load in batch.beam(0).loads] == [12, 9]


def test_twin_headers_in_a_table_of_tests(run):
    result = frpbeam.validate(INPUTS / "13-twin-headers.csv")
    ratios = [test.value / test.predictions["aci-440.1r-15"].value for test in result.tests]
    assert ratios == approx([2.14, 2.27, 2.37], abs=0.005)
    assert run(section("b (mm),b (in),d (mm),Af (mm2)", "254,10,400,800")).beam(0).section.width == 254


def test_modes_in_words(cli):
    (found,) = statistic(frpbeam.validate(INPUTS / "10-modes.csv"))
    assert (found.modes_right, found.modes_judged) == (0.25, 4)
    assert "25% of 4" in cli("validate", INPUTS / "10-modes.csv").out


def test_a_mode_that_is_not_plain_is_named(tmp_path):
    text = (INPUTS / "10-modes.csv").read_text().replace("57,FRP", "57,CC").replace("63,FRP", "63,bond")
    (tmp_path / "t.csv").write_text(text.replace("Concrete", "Tension failure"))
    result = frpbeam.validate(tmp_path / "t.csv")
    assert [test.mode for test in result.tests] == ["crushing", None, "rupture", "rupture"]
    assert statistic(result)[0].modes_judged == 3 and '"bond"' in result.warnings[-1]


def test_a_stirrup_ratio():
    tests = frpbeam.validate(INPUTS / "12-stirrup-ratio.csv").tests
    assert [t.value / t.predictions["aci-440.1r-15"].value for t in tests] == approx([1.56, 2.04], abs=0.005)


def test_a_study_is_named_once():
    result = frpbeam.validate(INPUTS / "19-blank-reference.csv")
    assert [(s.group, s.n) for s in statistic(result, by="study")] == [("Alder 2004", 3), ("Birch 2010", 2)]


ROW = "B1,300,550,40,35,4-#8,2-#4,#3@150,5,12,9"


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
        assert batch.beam(0).layers[0].spacing == spacing and "taken in cm" in batch.warnings[0]
    assert '"8 in" or "8 cm"' in run(section("b (mm),d (mm),Size", "1000,150,#5 @ 8")).rows[0].message
    assert run(section("b (cm),d (cm),Size", "100,15,#5 @ 15")).beam(0).layers[0].spacing == 150


def test_a_cube_strength_in_the_upper_tier(run):
    text = f"{SCHEDULE.replace('fc (MPa)', 'Cube strength')}\n,,,,fck (MPa)\n{ROW}"
    message = " ".join(problems(run, text).values())
    assert "cube strength" in message and run(text, **advised(message)).beam(0).concrete.fc == 35


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (("Span", "Eff. span"), ("", "")),
        (("cover", "Nominal cover"), ("", "")),
        (("b (mm),h", "b x h"), ("300,550", "300x550")),
        (("b (mm),h (mm)", "B×H"), ("300,550", "30 × 55 cm")),
        (("Mark", "Mark,Type,fibre"), ("B1", "B1,Primary,glass")),
        (("LL (kN/m)", "LL (kN/m run)"), ("", "")),
        (("", ""), ("4-#8", "4-#8 B1")),
    ],
)
def test_ordinary_schedules(headers, cells, run):
    plain = run(f"{SCHEDULE}\n{ROW}").rows[0]
    found = run(f"{SCHEDULE.replace(*headers)}\n{ROW.replace(*cells)}").rows[0]
    assert (found.status, found.utilisation) == ("pass", plain.utilisation)


def test_a_fraction_of_a_foot(run):
    text = f"{SCHEDULE.replace('(m)', '(ft)')}\n{ROW.replace(',5,', ',19 1/2,')}"
    assert run(text).beam(0).spans == approx((234 * INCH,))


@pytest.mark.parametrize("bars", ["4-#8 T1", "4-#8 B2"])
def test_a_layer_that_is_not_the_columns(bars, run):
    assert "layer" in run(f"{SCHEDULE}\n{ROW.replace('4-#8', bars)}").rows[0].message


@pytest.mark.parametrize(
    "names",
    [
        ("Span", "Clear span"),
        ("Span", "Length"),
        ("cover", "Side cover"),
        ("fc", "Grade"),
        ("h (", "Total height ("),
    ],
)
def test_a_missing_field_names_the_likely_column(names, run):
    (found,) = run(text := f"{SCHEDULE.replace(*names)}\n{ROW}").rows
    assert found.status == "error" and run(text, **advised(found.message)).rows[0].status == "pass"


@pytest.mark.parametrize("ditto", ['""""', "〃", "Ditto", "-do-"])
def test_a_ditto_mark(ditto, run):
    batch = run(f"{SCHEDULE}\n{ROW.replace(',9', ',40')}\nB2{f',{ditto}' * 10}")
    assert batch.beam(1).loads == batch.beam(0).loads and "ditto" in batch.rows[1].message


TESTS = "Reference,Specimen,b (mm),d (mm),fc (MPa),Ef (GPa),ffu (MPa),Af (mm2),M test (kNm),mode"


@pytest.fixture
def validate(tmp_path):
    def validation(*lines, **options):
        (tmp_path / "t.csv").write_text("\n".join(lines), "utf-8")
        return frpbeam.validate(tmp_path / "t.csv", **options)

    return validation


@pytest.mark.parametrize(
    ("words", "mode", "is_early"),
    [
        ("Shear", "shear", True),
        ("Bond", None, True),
        ("Stirrup rupture", "shear", True),
        ("Rupture of the stirrups", "shear", True),
        ("Crushing of web", "shear", True),
        ("Diagonal tension", "shear", True),
        ("Anchorage failure, no crushing", None, True),
        ("no rupture", None, False),
        ("Rupture of concrete", None, False),
        ("Crushing, bars did not rupture", "crushing", False),
        ("Bar rupture without slip", "rupture", False),
    ],
)
def test_failures_that_are_not_flexural_are_kept_and_counted(words, mode, is_early, validate):
    result = validate(TESTS, "A,1,200,250,40,45,700,600,65,C", f'A,2,200,250,40,45,700,600,30,"{words}"')
    assert result.tests[1].mode == mode and statistic(result)[0].n == 2
    assert any(text.startswith("1 of the 2 flexural tests") for text in result.warnings) == is_early


def test_dittos_and_studies_on_rows_of_their_own(validate):
    test = "1,200,250,40,45,700,600,65,C"
    rows = [
        f"Alder,{test}",
        f'"""",{test}',
        f"ibid.,{test}",
        "Birch",
        f",{test}",
        ",Cedar (2010)",
        f"〃,{test}",
    ]
    assert [test.study for test in validate(TESTS, *rows).tests] == [*["Alder"] * 3, "Birch", "Cedar (2010)"]


@pytest.mark.parametrize("group", ["Stirrups", "Shear reinforcement", "Transverse reinforcement"])
def test_stirrups_under_a_group(group, validate):
    (test,) = validate(
        f"Reference,Specimen,b (mm),d (mm),fc (MPa),Longitudinal bars,,,{group},,,a/d,V test (kN)",
        ",,,,,rho (%),Ef (GPa),ffu (MPa),rho (%),Ef (GPa),ffu (MPa),,",
        "A,1,200,250,40,1.2,45,700,0.5,120,1500,3,80",
    ).tests
    assert test.value / test.predictions["aci-440.1r-15"].value == approx(0.56, abs=0.005)


def test_other_columns_of_stirrups(validate):
    def strength(header, cell):
        headers = f"b (mm),d (mm),fc (MPa),rho (%),Ef (GPa),ffu (MPa),a/d,V test (kN),{header}"
        return (
            validate(headers, f"200,250,40,1.2,45,700,3,80,{cell}")
            .tests[0]
            .predictions["aci-440.1r-15"]
            .value
        )

    stirrups_share = 0.004 * 45e3 * 250  # for Av/s of 1 mm
    columns = [("Av/s (mm2/mm)", 1), ("Asw/s (cm2/m)", 10), ("Shear reinforcement (%)", 0.5)]
    for header, cell in [*columns, ("Shear reinforcement", "#3 @ 142 mm")]:
        assert strength(header, cell) - strength(header, 0) == approx(stirrups_share)
    assert "may describe stirrups" in str(problems(strength, "Hoops", "yes"))
