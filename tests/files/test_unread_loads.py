"""A load outside a beam's own cells, as in a note or on another sheet, forbids a pass."""

import pytest
import xlsxwriter
from beam_tables import HEADER, LOADS, advised, statuses, table
from workbooks import WORKBOOKS, Sheet, saved

import frpbeam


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
    assert batch.notices[0].id == "comments-not-read" and "comment K4" in batch.notices[0].text
    assert statuses(path, **advised(batch.rows[0].message, "ignore")) == ["pass"] * 3


def test_a_load_in_a_text_box(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        page = book.add_worksheet()
        for number, cells in enumerate(table([12, 9], [12, 9]).rows):
            page.write_row(number, 0, cells)
        page.insert_textbox("B6", "B2: plus 50 kN at midspan")
    assert statuses(path) == ["pass", "error"]
    assert statuses(path, **advised(frpbeam.run_batch(path).rows[1].message, "ignore")) == ["pass", "pass"]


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
@pytest.mark.parametrize(("second", "status"), [([10, None], "error"), ([12, 9], "pass")])
def test_one_mark_over_two_rows(kind, second, status, tmp_path):
    sheet = table([12, 9], second, [12, 8], merged=[(1, 2, j, j) for j in range(len(HEADER))])
    assert statuses(saved(tmp_path, kind, sheet)) == [status, status, "pass"]
