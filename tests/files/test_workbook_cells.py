"""What a workbook says of a cell besides its value: errors, formulas, merges, formats and hidden rows."""

import pytest
import xlsxwriter
from beam_tables import OWN_WEIGHT, advised, by_hand, ids, moment, statuses, table
from helpers import INCH, INPUTS, KIP
from pytest import approx
from workbooks import WORKBOOKS, WRITERS, Error, Formula, Labelled, saved

import frpbeam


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
    assert ids(batch.notices)[:2] == ["sheet-not-read", "hidden-rows-read"]
    assert '"S1" (hidden)' in batch.notices[0].text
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


@pytest.mark.parametrize("kind", WRITERS)
def test_a_format_that_shows_a_unit(kind, tmp_path):
    sheet = table(*([12, Labelled(2, unit)] for unit in ("kip/ft", "kN/m", "kPa", "Tn/m")))
    batch = frpbeam.run_batch(saved(tmp_path, kind, sheet))
    assert [moment(batch, 0), moment(batch, 1)] == approx(
        [by_hand(12, 2 * KIP / (12 * INCH)), by_hand(12, 2)]
    )
    assert [each.status for each in batch.rows[2:]] == ["error", "error"]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_truths_and_struck_rows(kind, tmp_path):
    path = saved(tmp_path, kind, table([12, True], [12, False], [12, 40], struck_rows=[3]))
    assert statuses(path) == ["error", "error", "fail"]
    assert statuses(path, **advised(frpbeam.run_batch(path).warnings[0], "ignore")) == ["error", "error"]
