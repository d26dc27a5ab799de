"""No load in a table is lost: it is applied, or the row says that it is not."""

import re

import pytest
import xlsxwriter
from helpers import INCH, INPUTS, KIP, row
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from workbooks import WORKBOOKS, WRITERS, Error, Formula, Labelled, Sheet, saved

import frpbeam
from frpbeam.files.tables.cells import letter

HEADER = ["Mark", "b (mm)", "h (mm)", "cover (mm)", "fc (MPa)", "Bottom", "Top", "Stirrups", "Span (m)"]
BEAM = [300, 550, 40, 35, "4-#8", "2-#4", "#3 @ 150", 5]
LOADS = ["DL (kN/m)", "LL (kN/m)"]
OWN_WEIGHT = 0.3 * 0.55 * 24


def table(*loads, headers=LOADS, **options):
    return Sheet([HEADER + headers, *([f"B{n}", *BEAM, *each] for n, each in enumerate(loads, 1))], **options)


def moment(batch, index=0):
    """The factored moment, in kN·m."""
    return row(frpbeam.check_beam(batch.beam(index)), "flexure").demand / 1e6


def by_hand(dead, live, point=0):
    return (1.2 * (dead + OWN_WEIGHT) + 1.6 * live) * 5**2 / 8 + 1.6 * point * 5 / 4


def advised(message, option="column"):
    """The first option of that kind in a message, as `run_batch` takes it."""
    text = re.search(rf'--{option} "([^"]*)"', message)[1]
    return {"columns": dict([text.split("=", 1)])} if option == "column" else {"ignore": [text]}


def test_error_cells(cli):
    run = cli("batch", INPUTS / "01-error-cell.xlsx", "--json")
    _, second, third = run.json["rows"]
    assert run.status == 2 and (second["status"], third["status"]) == ("error", "error")
    assert "#REF!" in second["message"] and "#N/A" in third["message"]


def test_a_merged_load():
    batch = frpbeam.run_batch(INPUTS / "02-merged-load.xlsx")
    assert [each.status for each in batch.rows] == ["fail", "fail"]
    assert moment(batch, 1) == approx(260, rel=0.005)
    # 1.10 is for bars at their nominal depth. The corner bars ride up the bends, which costs 1% of strength.
    assert 1.10 < batch.rows[1].checks["flexure"] < 1.10 * 1.015


def test_a_formula_with_no_value():
    found = frpbeam.run_batch(INPUTS / "03-formula-no-value.xlsx").rows[1]
    assert found.status == "error" and "formula with no value" in found.message


def test_a_column_of_point_loads_forbids_a_pass_until_it_is_mapped_or_set_aside(cli):
    path = INPUTS / "04-load-column.csv"
    (found,) = frpbeam.run_batch(path).rows
    assert found.status == "error" and '"P (kN)" (O)' in found.message
    assert moment(frpbeam.run_batch(path, **advised(found.message))) == approx(by_hand(12, 9, 150))
    assert frpbeam.run_batch(path, **advised(found.message, "ignore")).rows[0].status == "pass"


@pytest.mark.parametrize("kind", WRITERS)
def test_typed_cells_in_every_format(kind, tmp_path):
    sheet = table([12, 9], [12, Error("#DIV/0!")], [12, Formula()], [12, None], [12, "NaN"], [None, None])
    batch = frpbeam.run_batch(saved(tmp_path, kind, sheet))
    assert [each.status for each in batch.rows] == ["pass", "error", "error", "pass", "error", "pass"]
    words = ["", "#DIV/0!", "formula with no value", 'taken as zero: column "LL (kN/m)" (K)', "NaN", "(J)"]
    assert all(word in each.message for word, each in zip(words, batch.rows))
    assert (moment(batch), moment(batch, 5)) == approx((by_hand(12, 9), 1.4 * OWN_WEIGHT * 25 / 8))
    with pytest.raises(frpbeam.InputError, match="DIV"):
        batch.beam(1)


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_merged_cells(kind, tmp_path):
    sheet = table([12, 40], [12, None], [12, None], [21, None], merged=[(1, 3, 10, 10), (4, 4, 9, 10)])
    batch = frpbeam.run_batch(saved(tmp_path, kind, sheet))
    assert [moment(batch, index) for index in range(3)] == approx([by_hand(12, 40)] * 3)
    assert batch.rows[3].status == "error" and "unmerge" in batch.rows[3].message


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_hidden_sheets_and_rows(kind, tmp_path):
    path = saved(tmp_path, kind, table([1, 1], is_hidden=True), table([12, 9], [12, 40], hidden_rows=[2]))
    batch = frpbeam.run_batch(path)
    assert [moment(batch, index) for index in (0, 1)] == approx([by_hand(12, 9), by_hand(12, 40)])
    assert '"S1" (hidden)' in batch.warnings[0] and "Hidden in the sheet" in batch.warnings[1]
    assert moment(frpbeam.run_batch(path, sheet="S1")) == approx(by_hand(1, 1))


def test_a_zero_that_only_stands_for_a_result(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        page = book.add_worksheet()
        for number, cells in enumerate(table([12, "=4*10"], [12, None], [12, None], [12, None]).rows):
            page.write_row(number, 0, cells)
        page.write_formula("K3", "=4*10", None, 40)
        page.write_array_formula("K4:K5", "{=J4:J5*3}")
    batch = frpbeam.run_batch(tmp_path / "t.xlsx")
    assert [each.status for each in batch.rows] == ["error", "fail", "error", "error"]
    assert moment(batch, 1) == approx(by_hand(12, 40))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(
            (header, 30)
            for header in ("Q kN/m", "Wall_kN/m", "Snow", "W", "Extra [klf]", "M (kNm)", "H (kN/m)")
        ),
        *((header, 30) for header in ("Nutzlast", "Finishes (kPa)", "x (t/m)", "Pu", "")),
        *(
            (header, 3)
            for header in ("Muro (Tn/m)", "Parapet (#/ft)", "CM", "CV", "Muro", "MEP", "Equipment")
        ),
        *((header, 3) for header in ("Plant", "Hoist", "Parapet", "Masonry", "Services", "Mu", "Vu", "Lr")),
        *((header, 3) for header in ("Wind up (kN/m)", "Wind uplift (kN/m)", "Wind (m/s)", "Snow (kN)")),
        *(("Remarks", text) for text in ("+ 12k point load", "add 5 K @ midspan", "add 5 t hoist", "12k")),
        *(("Remarks", text) for text in ("RTU 4000# at midspan", "plus wall load", "LL = 20", "HL-93")),
        ("Hoist", "5 t"),
        ("Hoist", "yes"),
        ("Point load", "TBC"),
        ("Plant (kN)", "TBC"),
        ("Crane", Error()),
        ("Remarks", "plus 50 kN at midspan"),
    ],
)
def test_a_column_that_may_be_a_load_forbids_a_pass(header, cell, tmp_path):
    path = saved(tmp_path, "xlsx", table([12, 9, cell], [12, 9, 0], [12, 9, "-"], headers=[*LOADS, header]))
    first, *others = frpbeam.run_batch(path).rows
    assert first.status == "error" and header in first.message
    assert [each.status for each in others] == ["pass", "pass"]
    assert frpbeam.run_batch(path, **advised(first.message, "ignore")).rows[0].status == "pass"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Level", 2),
        *(("Remarks", text) for text in ("no additional load", "2T + 2B", "see detail 5", "add 2 #4 bars")),
        *(("Remarks", text) for text in ("top bars continuous", "plus self weight", "simply supported")),
        ("Grid", "2K"),
        ("Cost", "12k"),
        ("Soil", "clay"),
        ("Location", "Plant room"),
        ("Left support", "Pin"),
        ("Overhang (m)", 0),
        ("No. of spans", 1),
        ("Rebar (kg/m3)", 120),
        ("Load type", "office"),
        ("Wall thickness (mm)", 200),
        ("fy (N/mm2)", 500),
        ("Mn (kN·m)", 9),
    ],
)
def test_other_columns_do_not(header, cell, tmp_path):
    path = saved(tmp_path, "csv", table([12, 9, cell], headers=[*LOADS, header]))
    assert frpbeam.run_batch(path).rows[0].status == "pass"


@pytest.mark.parametrize("header", ["Wall_kN/m", "Live load (kN/m)", "LL (kN/m)"])
def test_the_advice_adds_a_load_and_loses_none(header, tmp_path):
    path = saved(tmp_path, "csv", table([12, 9, 4], headers=[*LOADS, header]))
    try:
        message = frpbeam.run_batch(path).rows[0].message
    except frpbeam.InputError as error:
        message = str(error)
    assert moment(frpbeam.run_batch(path, **advised(message))) == approx(by_hand(12, 13))


def test_a_load_that_a_mapping_displaces_is_not_lost(tmp_path):
    path = saved(tmp_path, "csv", table([12, 9, 4], headers=[*LOADS, "Snow (kN/m)"]))
    (found,) = frpbeam.run_batch(path, columns={"live": "Snow (kN/m)"}).rows
    assert found.status == "error" and "LL (kN/m)" in found.message


def test_superimposed_dead_load_adds(tmp_path):
    path = saved(tmp_path, "csv", table([12, 9, 4], headers=["D (kN/m)", "L (kN/m)", "SDL (kN/m)"]))
    with pytest.raises(frpbeam.InputError, match="not a unit"):
        frpbeam.run_batch(saved(tmp_path, "ods", table([12, 9], headers=["DL (kN)", "LL (kN/m)"])))
    assert moment(frpbeam.run_batch(path)) == approx(by_hand(16, 9))


def test_loads_per_area(tmp_path):
    plf = KIP / 1000 / (12 * INCH)
    slab = frpbeam.run_batch(INPUTS / "16-slab-psf.csv").beam(0)
    assert [(load.case, load.value) for load in slab.loads] == [
        ("dead", approx(20 * plf)),
        ("live", approx(50 * plf)),
    ]
    assert slab.is_slab and "pressure" in slab.to_dict()["loads"][0]
    headers = ["DL (kPa)", "LL (kN/m2)", "Tributary width (m)"]
    batch = frpbeam.run_batch(saved(tmp_path, "csv", table([4, 3, 3], [4, 3, None], headers=headers)))
    assert moment(batch) == approx(by_hand(12, 9))
    assert batch.rows[1].status == "error" and "tributary width" in batch.rows[1].message


def test_an_implausible_load_is_shown_in_the_terminal(cli, tmp_path):
    run = cli("batch", saved(tmp_path, "csv", table([12, 9], headers=["DL (N/m)", "LL (kN/m)"])))
    assert "outside the usual" in " ".join(run.out.split())


def test_results_read_back_give_the_same_verdicts(tmp_path):
    first = frpbeam.run_batch(
        saved(tmp_path, "xlsx", table([12, 9], [12, 40], [12, Formula()], [12, Error()]))
    )
    for name in ("r.csv", "r.xlsx"):
        frpbeam.write_table(first, tmp_path / name)
        assert [each.status for each in frpbeam.run_batch(tmp_path / name).rows] == [
            "pass",
            "fail",
            "error",
            "error",
        ]


def test_a_table_below_is_not_read_under_the_first_header(tmp_path):
    rows = table([12, 9]).rows + table([1, 1], headers=["DL (klf)", "LL (klf)"]).rows
    assert [each.status for each in frpbeam.run_batch(saved(tmp_path, "csv", Sheet(rows))).rows] == [
        "pass",
        "error",
    ]


def statuses(path, **options):
    return [each.status for each in frpbeam.run_batch(path, **options).rows]


def with_row(cells, at):
    rows = table([12, 9], [12, 9]).rows
    return Sheet([*rows[:at], cells, *rows[at:]])


@pytest.mark.parametrize(
    ("cells", "at", "expected"),
    [
        (["Note: add 50 kN at midspan of B1"], 3, ["error", "pass"]),
        (["B2", 90], 3, ["pass", "error", "error"]),
        (["B2", "plus 5 t hoist"], 3, ["pass", "error"]),
        (["Add 50 kN to all but B1"], 3, ["error", "error"]),
        (["Add 50 kN to B1 to B9"], 3, ["error", "error"]),
        (["B1: 50 kN; roof: 2 kPa"], 3, ["error", "error"]),
        (["SDL", 10, "kN/m"], 0, ["error", "error"]),
        (["SDL (kN/m)", 10], 0, ["error", "error"]),
        (["SDL", 10, "kN/m"], 3, ["error", "error", "error"]),
        (["Level 2 (LL = 20 kN/m)"], 1, ["error", "error"]),
        (["Loads below are in kip/ft"], 1, ["error", "error"]),
        (["B2 is a cantilever"], 3, ["pass", "error"]),
        ([None] * 9 + [10], 2, ["error", "error", "pass"]),
    ],
)
def test_a_load_in_a_note_forbids_a_pass_until_it_is_set_aside(cells, at, expected, tmp_path):
    batch = frpbeam.run_batch(path := saved(tmp_path, "csv", with_row(cells, at)))
    assert [each.status for each in batch.rows] == expected
    assert advised(batch.rows[expected.index("error")].message, "ignore") == {"ignore": [f"row {at + 1}"]}
    assert statuses(path, ignore=[f"row {at + 1}"]) == ["pass", "pass"]


@pytest.mark.parametrize(
    "cells",
    [
        ["All loads in kN/m, unfactored"],
        ["Level 2"],
        ["Concrete: 24 kN/m3, 35 N/mm2"],
        ["Combination: 1.2 DL + 1.6 LL"],
        ["Total load: 210 kN"],
        ["Project: Water tower", None, None, "Rev 2", None, "2024-05-01"],
    ],
)
def test_other_notes_do_not(cells, tmp_path):
    assert statuses(saved(tmp_path, "csv", with_row(cells, 0))) == ["pass", "pass"]


def test_a_note_beside_one_row_may_be_about_another(tmp_path):
    sheet = table([12, 9, "B2 takes 50 kN more"], [12, 9], [12, 9], headers=[*LOADS, "Notes"])
    assert statuses(saved(tmp_path, "csv", sheet)) == ["error", "error", "pass"]


def test_loads_by_mark_in_a_table_below(tmp_path):
    rows = [*table([12, 9], [12, 9]).rows, ["Mark", "PD (kN)", "PL (kN)"], ["B2", 40, 50]]
    assert statuses(path := saved(tmp_path, "csv", Sheet(rows))) == ["pass", "error", "error"]
    assert statuses(path, ignore=["row 5"]) == ["pass", "pass"]


def test_a_note_beside_the_table_is_no_summary(tmp_path):
    assert statuses(saved(tmp_path, "xlsx", table([12, 9, None, "Note: add 50 kN"]))) == ["error"]


@pytest.mark.parametrize("place", ["row 9", "row 1", "comment A1", "text box 1"])
def test_a_place_that_is_not_there_is_refused(place, tmp_path):
    with pytest.raises(frpbeam.InputError, match=place.lower()):
        frpbeam.run_batch(saved(tmp_path, "csv", table([12, 9])), ignore=[place])


@pytest.mark.parametrize(("unit", "status"), [("kip/ft", "error"), ("(kPa)", "error"), ("N/mm", "pass")])
def test_a_row_of_other_units(unit, status, tmp_path):
    assert statuses(saved(tmp_path, "csv", with_row([None] * 10 + [unit], 2))) == ["pass", status]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_load_in_a_comment(kind, tmp_path):
    comments = [(1, 10, "plus 50 kN hoist"), (3, 10, "checked")]
    sheet = table([12, 9], [12, None], [12, 9], merged=[(1, 2, 10, 10)], comments=comments)
    batch = frpbeam.run_batch(path := saved(tmp_path, kind, sheet))
    assert [each.status for each in batch.rows] == ["error", "error", "pass"]
    assert "comment K4" in batch.warnings[0]
    assert statuses(path, **advised(batch.rows[0].message, "ignore")) == ["pass"] * 3


def test_a_load_in_a_text_box(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        page = book.add_worksheet()
        for number, cells in enumerate(table([12, 9], [12, 9]).rows):
            page.write_row(number, 0, cells)
        page.insert_textbox("B6", "B2: plus 50 kN at midspan")
    assert statuses(path) == ["pass", "error"]
    assert statuses(path, **advised(frpbeam.run_batch(path).rows[1].message, "ignore")) == ["pass", "pass"]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_format_that_shows_a_unit(kind, tmp_path):
    sheet = table(*([12, Labelled(2, unit)] for unit in ("kip/ft", "kN/m", "kPa", "Tn/m")))
    batch = frpbeam.run_batch(saved(tmp_path, kind, sheet))
    assert [moment(batch, 0), moment(batch, 1)] == approx(
        [by_hand(12, 2 * KIP / (12 * INCH)), by_hand(12, 2)]
    )
    assert [each.status for each in batch.rows[2:]] == ["error", "error"]


@pytest.mark.parametrize("kind", WORKBOOKS)
@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([["Mark", "P (kN)"], ["B1", 90], ["B2", 0]], ["error", "pass"]),
        ([["Extra"], ["Beam", "Hoist"], [None, "kN"], ["b 2", 90]], ["pass", "error"]),
        ([["Beam", "B1", "B2"], ["P (kN)", 90, 40]], ["error", "error"]),
        ([["Add 50 kN to B2"]], ["pass", "error"]),
        ([["Mark", "Volume (m3)", "Rebar (kg)"], ["B1", 0.9, 40]], ["pass", "pass"]),
        (table([12, 40]).rows, ["pass", "pass"]),
    ],
)
def test_another_sheet_of_loads(kind, other, expected, tmp_path):
    batch = frpbeam.run_batch(path := saved(tmp_path, kind, table([12, 9], [12, 9]), Sheet(other)))
    assert [each.status for each in batch.rows] == expected
    assert all('"S2"' in each.message for each in batch.rows if each.status == "error")
    assert statuses(path, sheet="S1") == ["pass", "pass"]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_truths_and_struck_rows(kind, tmp_path):
    path = saved(tmp_path, kind, table([12, True], [12, False], [12, 40], struck_rows=[3]))
    assert statuses(path) == ["error", "error", "fail"]
    assert statuses(path, **advised(frpbeam.run_batch(path).warnings[0], "ignore")) == ["error", "error"]


@pytest.mark.parametrize("kind", WORKBOOKS)
@pytest.mark.parametrize(("second", "status"), [([10, None], "error"), ([12, 9], "pass")])
def test_one_mark_over_two_rows(kind, second, status, tmp_path):
    sheet = table([12, 9], second, [12, 8], merged=[(1, 2, j, j) for j in range(len(HEADER))])
    assert statuses(saved(tmp_path, kind, sheet)) == [status, status, "pass"]


@pytest.mark.parametrize("kind", WRITERS)
def test_loads_under_a_group_with_a_row_of_units(kind, tmp_path):
    header, cells = table([12, 9, 2, 1], headers=[*LOADS, "North", "South"]).rows
    rows = [[None] * 11 + ["Additional loads (kN/m)", None], header, [None, "mm", "mm"], cells]
    (found,) = frpbeam.run_batch(path := saved(tmp_path, kind, Sheet(rows, [(0, 0, 11, 12)]))).rows
    assert found.status == "error"
    batch = frpbeam.run_batch(path, **advised(found.message))
    assert (moment(batch), batch.rows[0].status) == (approx(by_hand(12, 12)), "pass")


@pytest.mark.parametrize(("group", "is_said"), [("Factored loads", True), ("Unfactored loads", False)])
def test_loads_headed_as_factored(group, is_said, tmp_path):
    rows = [[*HEADER, f"{group} (kN/m)"], [None] * 9 + ["DL", "LL"], ["B1", *BEAM, 12, 9]]
    batch = frpbeam.run_batch(saved(tmp_path, "csv", Sheet(rows)))
    assert any("factored again" in text for text in batch.warnings) == is_said


def beam_with(tmp_path, spans="5", **cells):
    sheet = table([12, 9, *cells.values()], headers=[*LOADS, *cells])
    sheet.rows[1][8] = spans
    return saved(tmp_path, "csv", sheet)


@pytest.mark.parametrize(
    ("spans", "supports", "places"),
    [("2.5", "cantilever", [2500]), ("2", "free fixed", [0]), ("5 + 1.5", "pin pin free", [2500, 6500])],
)
def test_a_point_load_goes_to_a_free_tip(spans, supports, places, tmp_path):
    path = beam_with(tmp_path, spans, supports=supports, **{"Tip load (kN)": 40})
    batch = frpbeam.run_batch(path, **advised(frpbeam.run_batch(path).rows[0].message))
    assert [load.start for load in batch.beam(0).loads if load.value == 40e3] == places
    assert "free tip" in batch.rows[0].message


@pytest.mark.parametrize(
    ("cells", "supports"),
    [
        ({"Beam type": "Cantilever"}, ("fixed", "free")),
        ({"Remarks": "Cantilever"}, ("fixed", "free")),
        ({"fibre": "glass", "Type": "Cantilever"}, ("fixed", "free")),
        ({"Left support": "Fixed", "Right support": "Pinned"}, ("fixed", "pin")),
        ({"Overhang (m)": 1.5}, None),
        ({"Span 3 (m)": 4}, None),
        ({"No. of spans": 2}, None),
        ({"Remarks": "continuous over grid C"}, None),
    ],
)
def test_supports_that_are_not_read_forbid_a_pass(cells, supports, tmp_path):
    (found,) = frpbeam.run_batch(path := beam_with(tmp_path, **cells)).rows
    assert found.status == "error" and statuses(path, **advised(found.message, "ignore")) == ["pass"]
    if supports:
        assert frpbeam.run_batch(path, **advised(found.message)).beam(0).supports == supports


def test_numbered_spans(tmp_path):
    sheet = table(
        [12, 9, 3, 4], [12, 9, None, 0], [12, 9, 3, None], headers=[*LOADS, "Span 3 (m)", "Span 2 (m)"]
    )
    sheet.rows[0][8] = "Span 1 (m)"
    batch = frpbeam.run_batch(saved(tmp_path, "csv", sheet))
    assert [batch.beam(index).spans for index in (0, 1)] == [(5000, 4000, 3000), (5000,)]
    assert "between two spans" in batch.rows[2].message


def test_one_piece_of_advice_serves_every_column(tmp_path):
    headers = [*LOADS, "Wall (kN/m)", "Parapet (kN/m)", "Point load", "Hoist"]
    path = saved(tmp_path, "csv", table([12, 9, 2, 1, 50, "1 t"], [12, 9, 2], headers=headers))
    advice = frpbeam.run_batch(path).rows[1].message.partition("as dead load")[0].replace(":UNIT", ":kN")
    batch = frpbeam.run_batch(path, columns=dict(re.findall(r'--column "(\w+)=([^"]*)"', advice)))
    assert [moment(batch, 0), moment(batch, 1)] == approx([by_hand(12, 12, 59.80665), by_hand(12, 11)])


@pytest.mark.parametrize("cells", [{"Remarks": "plus 50 kN"}, {"Vu (kN)": 90}, {"Wind uplift (kN/m)": 3}])
def test_no_mapping_is_advised_that_cannot_work(cells, tmp_path):
    assert "--column" not in frpbeam.run_batch(beam_with(tmp_path, **cells)).rows[0].message


@pytest.mark.parametrize(
    ("header", "case"),
    [
        ("DW", "surfacing"),
        ("Lr", "roof-live"),
        ("Snow load", "snow"),
        ("Wind", "wind"),
        ("Earth", "earth"),
        ("Water", "water"),
    ],
)
def test_the_other_load_cases(header, case, tmp_path):
    for cells in (
        {f"{header} (kN/m)": 6},
        {f"{header} (kPa)": 2, "Tributary width (m)": 3},
        {header: "6 kN/m"},
    ):
        loads = frpbeam.run_batch(beam_with(tmp_path, **cells)).beam(0).loads
        assert {load.case: load.value for load in loads} == approx({"dead": 12, "live": 9, case: 6})


def test_snow_takes_its_own_factor(tmp_path):
    batch = frpbeam.run_batch(beam_with(tmp_path, **{"Snow (kN/m)": 4}))
    assert moment(batch) == approx(by_hand(12, 9) + 0.5 * 4 * 5**2 / 8)


def test_a_row_says_what_the_check_requires(tmp_path):
    batch = frpbeam.run_batch(beam_with(tmp_path, **{"Wind (kN/m)": -20}))
    requirements = frpbeam.check_beam(batch.beam(0)).requirements
    assert requirements and batch.rows[0].requirements == requirements


def test_a_vehicle(tmp_path):
    sheet = table(
        [12, 0, "HL-93", 0.4],
        [12, 9, "none", 0.4],
        [12, 9, "HS20", 1],
        headers=[*LOADS, "Vehicle", "Vehicle share"],
    )
    batch = frpbeam.run_batch(saved(tmp_path, "csv", sheet))
    assert [(each.standard, each.share) for each in batch.beam(0).vehicles] == [("hl-93", 0.4)]
    assert "Not used" in batch.rows[1].message and not batch.beam(1).vehicles
    assert batch.rows[2].status == "error" and '"Vehicle" (L)' in batch.rows[2].message


@pytest.mark.parametrize(
    ("typed", "widths"), [(300, [300, 300, 0]), ("300 + 450", [300, 450, 0]), ("0 + 450 + 0", [0, 450, 0])]
)
def test_support_widths(typed, widths, tmp_path):
    path = beam_with(tmp_path, "5 + 1", supports="pin pin free", **{"Support width (mm)": typed})
    assert [bearing.width for bearing in frpbeam.run_batch(path).beam(0).bearings] == widths


def test_too_many_support_widths(tmp_path):
    path = beam_with(tmp_path, **{"Support width (mm)": "300 + 300 + 300"})
    assert "3 widths for 2" in frpbeam.run_batch(path).rows[0].message


SPOILED = st.one_of(
    st.sampled_from(
        [None, "-", "n/a", "NaN", "inf", " ", "?", True, Error(), Error("#N/A"), Formula(), "####"]
    ),
    st.text("abkN/ ,.-+%'", min_size=1, max_size=5)
    .map(lambda noise: f"4{noise}")
    .filter(
        lambda text: not re.fullmatch(r"4[,. ]*", text)  # that is another number, which nothing can tell
    ),
)
RENAMED = st.one_of(
    st.sampled_from(
        [None, "Q", "Other", "d", "L", "Count", "a", "Type", "name", "ref", "Mode", "V test", "Mn"]
    ),
    st.text("abdhlLPQ_ ()/kNm", max_size=8),
    st.sampled_from(
        [Error(), Formula(), 7, "b (mm)", "DL (kN/m)", "capacity (kN/m)", "Exposure", "Supports"]
    ),
)


@settings(max_examples=200)
@given(st.sampled_from(list(WRITERS)), st.integers(0, 3), st.data())
def test_no_harm_to_a_load_makes_a_silent_pass(tmp_path, kind, which, data):
    """Each table fails by one load alone."""
    loads = [[80, 1, 1, 1], [1, 60, 1, 1], [1, 1, 150, 1], [1, 1, 1, 60]][which]
    sheet, column = table(loads, loads, headers=[*LOADS, "PL (kN)", "Snow (kN/m)"]), len(HEADER) + which
    dead, live, point, snow = loads
    assert (
        max(by_hand(dead, live, point), by_hand(dead, snow)) > 272
    )  # the design strength is 271 kN·m or less
    harm = data.draw(st.sampled_from(["cell", "header", "merge"]))
    if harm == "merge":
        areas = [
            (1, 2, column, column),
            (0, 1, column, column),
            (2, 2, column - 1, column),
            (0, 0, column - 1, column),
        ]
        sheet = sheet._replace(merged=[data.draw(st.sampled_from(areas))])
    else:
        sheet.rows[2 if harm == "cell" else 0][column] = data.draw(SPOILED if harm == "cell" else RENAMED)
    try:
        batch = frpbeam.run_batch(saved(tmp_path, kind, sheet))
    except frpbeam.InputError:
        return
    for each in (each for each in batch.rows if each.status in ("pass", "ok")):
        assert re.search(rf"\({letter(column)}\)|column {letter(column)}\b", each.message), each


def test_the_command_line_sets_a_column_aside(cli):
    path = INPUTS / "04-load-column.csv"
    assert [cli("batch", path, *more).status for more in ([], ["--ignore", "column O"])] == [2, 0]
    assert cli("batch", path, "--column", "live_point=P (kN)").status == 1
