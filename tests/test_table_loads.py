"""No load in a table is lost: it is applied, or the row says that it is not."""

import re

import pytest
import xlsxwriter
from helpers import INCH, INPUTS, KIP, row
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from workbooks import WORKBOOKS, WRITERS, Error, Formula, Sheet, saved

import frpbeam
from frpbeam.files.table_cells import letter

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
    assert (moment(batch, 1), batch.rows[1].checks["flexure"]) == approx((260, 1.10), rel=0.005)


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
@given(st.sampled_from(list(WRITERS)), st.integers(0, 2), st.data())
def test_no_harm_to_a_load_makes_a_silent_pass(tmp_path, kind, which, data):
    """Each table fails by one load alone."""
    loads = [[80, 1, 1], [1, 60, 1], [1, 1, 150]][which]
    sheet, column = table(loads, loads, headers=[*LOADS, "PL (kN)"]), len(HEADER) + which
    assert by_hand(*loads) > 272  # the design strength is 271 kN·m or less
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
