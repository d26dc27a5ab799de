"""A table among other things on its sheet: headers on two rows, summaries, and a second table."""

import pytest
from beam_tables import LOADS, SCHEDULE, advised, by_hand, moment, statuses, table
from pytest import approx
from workbooks import WORKBOOKS, WRITERS, Sheet, saved

import frpbeam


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
    assert [each.status for each in batch.rows] == ["pass", "pass"]
    assert batch.notices[0].id == "columns-not-read"


def test_loads_past_an_empty_column_are_read(run):
    batch = run(f"{SCHEDULE.replace(',DL', ',,DL')}\nB1,300,550,40,35,4-#8,2-#4,#3@150,5,,12,9")
    assert [load.value for load in batch.beam(0).loads] == [12, 9]


def test_a_table_below_is_not_read_under_the_first_header(tmp_path):
    rows = table([12, 9]).rows + table([1, 1], headers=["DL (klf)", "LL (klf)"]).rows
    assert [each.status for each in frpbeam.run_batch(saved(tmp_path, "csv", Sheet(rows))).rows] == [
        "pass",
        "error",
    ]


def test_a_note_beside_the_table_is_no_summary(tmp_path):
    assert statuses(saved(tmp_path, "xlsx", table([12, 9, None, "Note: add 50 kN"]))) == ["error"]


@pytest.mark.parametrize("kind", WRITERS)
def test_loads_under_a_group_with_a_row_of_units(kind, tmp_path):
    header, cells = table([12, 9, 2, 1], headers=[*LOADS, "North", "South"]).rows
    rows = [[None] * 11 + ["Additional loads (kN/m)", None], header, [None, "mm", "mm"], cells]
    (found,) = frpbeam.run_batch(path := saved(tmp_path, kind, Sheet(rows, [(0, 0, 11, 12)]))).rows
    assert found.status == "error"
    batch = frpbeam.run_batch(path, **advised(found.message))
    assert (moment(batch), batch.rows[0].status) == (approx(by_hand(12, 12)), "pass")
