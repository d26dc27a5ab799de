"""Designing every row of a table."""

import pickle
from concurrent.futures import Executor, Future

import openpyxl
import pytest
from helpers import problems
from pytest import approx

import frpbeam
from frpbeam.files.tables.read import read_table
from frpbeam.files.tables.to_beam import row_beam_without_bars

HEAD = "mark,qty,b (mm),h (mm),cover (mm),fc (MPa),spans (m),DL (kN/m),LL (kN/m)"
LIGHT, HOPELESS = "250,400,40,35,3,5,4", "150,200,40,35,8,60,40"


def table_of(folder, *lines):
    (path := folder / "t.csv").write_text("\n".join(lines), "utf-8")
    return path


def designed(folder, *lines, **options):
    return frpbeam.run_batch(table_of(folder, *lines), design=True, **options)


class Pickling(Executor):
    """Sends each task and its result through pickle, as another process would."""

    def submit(self, function, *arguments):
        future = Future()
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        future.set_result(pickle.loads(pickle.dumps(function(*arguments))))
        return future


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    rows = f"=B1,4,{LIGHT},", f"B2,,{LIGHT},", f"B3,2,{HOPELESS},", f"B4,1,{LIGHT},plus 50 kN"
    counts = []
    folder, progress = tmp_path_factory.mktemp("job"), lambda *count: counts.append(count)
    return designed(folder, f"{HEAD},remarks", *rows, executor=Pickling(), progress=progress), counts


def test_a_row_gets_the_design_of_the_same_beam_file(job):
    beam = {
        "concrete": {"fc": "35 MPa"},
        "section": {"width": "250 mm", "height": "400 mm", "cover": "40 mm"},
        "beam": {"spans": ["3 m"]},
        "loads": [{"uniform": "5 kN/m"}, {"case": "live", "uniform": "4 kN/m"}],
    }
    best, (batch, counts) = frpbeam.design_beam(frpbeam.load(beam)).best, job
    row = batch.rows[0]
    assert (row.status, row.bottom, row.top, row.stirrups) == ("pass", best.bottom, best.top, best.stirrups)
    assert (row.weight, row.cost, row.marks) == (approx(3 * best.weight), approx(best.cost), best.marks)
    assert frpbeam.check_beam(frpbeam.load(batch.beam(0).to_dict())).passed and batch.design(0).check.passed
    assert "ASTM D7957" in batch.beam(0).to_dict()["project"]["assumed"][0]
    assert counts == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_totals_count_quantities_and_name_the_missing_rows(job):
    batch, one = job[0], job[0].rows[0]
    assert [row.status for row in batch.rows] == ["pass", "pass", "fail", "error"]
    assert (batch.weight, batch.cost) == approx((5 * one.weight, 5 * one.cost))
    assert sum(each.count for each in batch.totals) == 5 * sum(bar.count for bar in one.bars)
    (on_quantity,) = (notice for notice in batch.rows[1]._notices if notice.key == "quantity")
    assert on_quantity.id == "blank-cell-assumed" and on_quantity.text in batch.rows[1].message
    assert batch.missing_rows == (4, 5)
    assert batch.notices[0].id == "totals-incomplete" and "rows 4, 5" in batch.notices[0].text


def test_a_row_with_no_design_has_a_reason_and_no_bars(job):
    batch = job[0]
    assert batch.rows[2].message.startswith("No design") and not batch.design(2).found
    assert "A load may stand" in batch.rows[3].message
    for index in (2, 3):
        assert (batch.rows[index].bottom, batch.rows[index].weight, batch.rows[index].bars) == (
            None,
            None,
            (),
        )
        assert "o design" in problems(batch.beam, index)[""]


def test_the_workbook_has_the_designs_the_totals_and_every_bar(job, tmp_path):
    batch = job[0]
    frpbeam.write_table(batch, tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    head, *rows = book.worksheets[0].values
    first = dict(zip(head, rows[0]))
    assert [row[head.index("result")] for row in rows] == ["pass", "pass", "FAIL", "ERROR"]
    assert first["bars in all (kg)"] == approx(4 * batch.rows[0].weight, abs=0.01)
    assert book.worksheets[0]["A2"].data_type == book["bars"]["B2"].data_type == "s"
    *_, total, warning = book["totals"].values
    assert (total[0], total[-1]) == ("Total, INCOMPLETE", approx(batch.weight, abs=0.01))
    assert "rows 4, 5" in warning[0]
    assert sum(row[-1] for row in list(book["bars"].values)[1:]) == total[2]


def test_a_rows_bars_give_only_the_grade_and_unlike_grades_are_totalled_apart(tmp_path):
    head = f"{HEAD},Ef (GPa),ffu (MPa),bottom,links"
    batch = designed(tmp_path, head, f"B1,1,{LIGHT},60,1000,9Ø32,TBC", f"B2,1,{LIGHT},50,800,,")
    first, second = batch.rows
    (on_bars,) = (notice for notice in first._notices if notice.id == "input-not-used")
    assert 'column "bottom" (L), column "links" (M)' in on_bars.text and on_bars.text in first.message
    assert "Ø" in first.bottom and "9 × Ø32" not in first.bottom and "#" in second.bottom
    assert "input-not-used" not in [notice.id for notice in second._notices]
    assert {each.material for each in batch.totals} == {"glass, 60 GPa, 1000 MPa", "glass, 50 GPa, 800 MPa"}


def test_an_interrupted_run_leaves_the_rest_out_of_the_totals(tmp_path):
    def interrupt(done, total):
        raise KeyboardInterrupt

    batch = designed(tmp_path, HEAD, f"B1,0,{LIGHT}", f"B2,1,{LIGHT}", progress=interrupt)
    assert (batch.complete, batch.missing_rows, batch.weight) == (False, (3,), 0)


@pytest.mark.parametrize(
    ("head", "row", "words"),
    [
        (HEAD, f"B1,1.5,{LIGHT}", 'column "qty" (B): must be a whole number'),
        (HEAD, "B1,1,250,400,40,35,,,", 'column "spans (m)" (G): is missing'),
        (HEAD.replace("h (mm)", "d (mm)"), f"B1,1,{LIGHT}", "height: is missing"),
        (f"{HEAD},Ef (GPa)", f"B1,1,{LIGHT},60", "strength: is missing"),
        (f"{HEAD},bottom", f"B1,1,{LIGHT},plus 50 kN", 'column "bottom" (J)'),
        (f"{HEAD},Wall (kN/m)", f"B1,1,{LIGHT},8", "has no design. A load may stand"),
    ],
)
def test_a_bad_row_is_an_error(head, row, words, tmp_path):
    (found,) = designed(tmp_path, head, row).rows
    assert found.status == "error" and words in found.message


REST, CELLS = "b (mm),h (mm),fc (MPa),span (m),DL (kN/m)", "250,400,35,3,5"


@pytest.mark.parametrize(
    ("head", "row", "quantity", "count"),
    [
        (f"mark,Count,{REST}", f"B1,7,{CELLS}", 7, None),
        (f"mark,No. off,{REST},size", f"B1,7,{CELLS},#5", 7, None),
        (f"mark,Quantity,{REST},bottom", f"B1,7,{CELLS},3-#5", 7, 3),
        (f"mark,{REST},Qty,size", f"B1,{CELLS},7,#5", None, 7),
        (f"mark,Qty,{REST},size,count", f"B1,7,{CELLS},#5,3", 7, 3),
    ],
)
def test_beams_are_told_from_bars(head, row, quantity, count, tmp_path):
    values = read_table(table_of(tmp_path, head, row), for_design=True).rows[0].values
    assert (values.get("quantity"), values.get("count")) == (quantity, count)


def test_a_quantity_in_doubt_is_asked_about_and_a_check_has_no_use_for_one(tmp_path):
    path = table_of(tmp_path, f"mark,Qty,{REST},size", f"B1,7,{CELLS},#5")
    assert "may count bars or beams" in problems(frpbeam.run_batch, path, design=True)['column "Qty" (B)']
    assert "no use" in problems(frpbeam.run_batch, path, columns={"quantity": "Qty"})["column"]


@pytest.mark.parametrize(
    ("more", "member"), [({"spacing": 150.0}, "slab"), ({"stirrup_spacing": 150.0}, "beam")]
)
def test_bars_by_spacing_make_a_slab_and_stirrups_a_beam(more, member):
    values = {"width": 1000.0, "height": 400.0, "fc": 35.0, "spans": [6000.0], "dead": 5.0, **more}
    assert row_beam_without_bars(values, "SI", str)[0].to_dict()["check"]["member"] == member


def test_the_command_saves_beams_and_reports_and_exits_as_a_check_does(cli, tmp_path):
    table_of(tmp_path, HEAD, f"B/1,2,{LIGHT}", f"B2,1,{HOPELESS}")
    folders = "--beams", "beams", "--reports", "reports", "--report-format", "html"
    run = cli("batch", "t.csv", "--design", "--code", "csa-s806-12", *folders)
    assert run.status == 1 and "Total, INCOMPLETE" in run.out and "Row 3: No design" in run.out
    assert sorted(path.name for path in (tmp_path / "beams").iterdir()) == ["row-2-B-1.dxf", "row-2-B-1.toml"]
    assert cli("check", "beams/row-2-B-1.toml", "--json").json["code"] == "csa-s806-12"
    assert "Bar schedule" in (tmp_path / "reports" / "row-2-B-1.html").read_text("utf-8")
    run = cli("batch", "t.csv", "--design", "--ignore", "row 3", "--json")
    assert run.status == 0 and run.json["weight"] == approx(2 * run.json["rows"][0]["weight"])
    assert cli("batch", "t.csv", "--beams", "beams").status == 2
    table_of(tmp_path, HEAD, f"B/1,-2,{LIGHT}")
    run = cli("batch", "t.csv", "--design", "--beams", "beams")
    assert run.status == 2 and "row-2-B-1.toml is left from an earlier run" in run.err
