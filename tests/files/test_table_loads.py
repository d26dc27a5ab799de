"""No load in a table is lost: it is applied, or the row says that it is not."""

import re

import pytest
from beam_tables import HEADER, LOADS, advised, beam_with, by_hand, ids, moment, statuses, table
from helpers import INCH, INPUTS, KIP
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from workbooks import WRITERS, Error, Formula, saved

import frpbeam
from frpbeam.files.tables.cells import letter


def test_a_column_of_point_loads_forbids_a_pass_until_it_is_mapped_or_set_aside(cli):
    path = INPUTS / "04-load-column.csv"
    (found,) = frpbeam.run_batch(path).rows
    assert found.status == "error" and '"P (kN)" (O)' in found.message
    assert moment(frpbeam.run_batch(path, **advised(found.message))) == approx(by_hand(12, 9, 150))
    assert frpbeam.run_batch(path, **advised(found.message, "ignore")).rows[0].status == "pass"


@pytest.mark.slow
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


@pytest.mark.parametrize(
    ("spans", "supports", "places"),
    [("2.5", "cantilever", [2500]), ("2", "free fixed", [0]), ("5 + 1.5", "pin pin free", [2500, 6500])],
)
def test_a_point_load_goes_to_a_free_tip(spans, supports, places, tmp_path):
    path = beam_with(tmp_path, spans, supports=supports, **{"Tip load (kN)": 40})
    batch = frpbeam.run_batch(path, **advised(frpbeam.run_batch(path).rows[0].message))
    assert [load.start for load in batch.beam(0).loads if load.value == 40e3] == places
    assert "point-load-placed" in ids(batch.rows[0]._notices)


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
    assert "input-not-used" in ids(batch.rows[1]._notices) and not batch.beam(1).vehicles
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


@pytest.mark.slow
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
