"""Checking every row of a table."""

import csv
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from helpers import EXAMPLES, XUE, check_of, example
from pytest import approx

import frpbeam

HEADER = "name,b (mm),d (mm),fc (MPa),Af (mm2),Ef (GPa),ffu (MPa),job\n"


def records(path, separator=","):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))


def test_the_template_runs_and_equals_the_beam_file(cli, tmp_path):
    assert cli("new", "t.xlsx").status == 0
    run = cli("batch", "t.xlsx", "--out", "r.csv", "--reports", "reports", "--report-format", "html")
    assert run.status == 0 and "top_count" in run.out
    rows = records(tmp_path / "r.csv")
    assert [row["result"] for row in rows] == ["pass", "pass", "ok"]
    assert float(rows[0]["utilisation"]) == approx(check_of(example("floor-beam")).governing.utilisation)
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == [
        "row-2-B1.html",
        "row-3-B2.html",
        "row-4-Section-only.html",
    ]


def test_a_failed_check_is_marked(cli, tmp_path):
    cli("new", "t.csv")
    (tmp_path / "t.csv").write_text(
        (tmp_path / "t.csv").read_text("utf-8-sig").replace(",6,12,9,", ",6,40,9,")
    )
    assert cli("batch", "t.csv", "--out", "r.xlsx").status == 1
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").active
    assert sheet["S2"].value == "FAIL" and sheet["A2"].fill != sheet["A3"].fill


def test_bad_rows_get_their_own_messages(cli, tmp_path):
    rows = "BF10,200,200,29.1,157,130,1800,007\nx,200,200,abc,157,130,1800,\n"
    rows += "y,-200,200,30,157,130,1800,\nz,200,,30,157,130,1800,"
    (tmp_path / "t.csv").write_text(HEADER + rows)
    assert cli("batch", "t.csv", "--out", "r.csv").status == 2
    good, *bad = records(tmp_path / "r.csv")
    assert (float(good["Mn aci-440.1r-15 (kN·m)"]), good["job"]) == (approx(35.52, rel=1e-3), "007")
    assert [row["message"].split(":")[0] for row in bad] == [
        'row 3, column "fc (MPa)" (D)',
        'row 4, column "b (mm)" (B)',
        'row 5, column "d (mm)" (C)',
    ]


def test_text_never_becomes_a_formula(cli, tmp_path):
    (tmp_path / "t.csv").write_text(HEADER + "=1+1,200,200,30,157,130,1800,@SUM(A1)")
    for name in ("r.csv", "r.xlsx"):
        cli("batch", "t.csv", "--out", name)
    cell = openpyxl.load_workbook(tmp_path / "r.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert [records(tmp_path / "r.csv")[0][key] for key in ("name", "job")] == ["'=1+1", "'@SUM(A1)"]


def test_output_speaks_the_inputs_dialect(cli, tmp_path):
    (tmp_path / "t.csv").write_text(
        (HEADER + "BF10,200,200,29.1,157,130,1800,").replace(",", ";").replace(".", ",")
    )
    cli("batch", "t.csv", "--out", "r.csv")
    (row,) = records(tmp_path / "r.csv", ";")
    assert row["fc (MPa)"] == "29,1" and row["Mn aci-440.1r-15 (kN·m)"].startswith("35,5")
    assert cli("batch", "t.csv", "--out", "t.csv").status == 2


def test_xues_table_runs_unedited():
    rows = frpbeam.run_batch(XUE).rows
    assert len(rows) == 171 and {row.status for row in rows} == {"ok"}
    assert rows[0].capacities["aci-440.1r-06"].moment / 5.32e6 == approx(0.92, abs=0.005)  # as printed


def test_ctrl_c_keeps_the_finished_rows(cli, tmp_path, monkeypatch):
    from frpbeam.studies.batch import run as batch

    def interrupted(table, code, row, run=batch._run_row):
        if row.number == 12:
            raise KeyboardInterrupt
        return run(table, code, row)

    monkeypatch.setattr(batch, "_run_row", interrupted)
    run = cli("batch", XUE, "--out", "r.csv")
    assert run.status == 130 and "10 of 171" in run.out and len(records(tmp_path / "r.csv")) == 10


def test_an_executor_gives_the_same_results():
    seen = []
    with ThreadPoolExecutor(2) as pool:
        assert (
            frpbeam.run_batch(XUE, executor=pool, progress=lambda *counts: seen.append(counts)).rows
            == frpbeam.run_batch(XUE).rows
        )
    assert seen == sorted(seen) and seen[-1] == (171, 171)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_results(cli):
    distributed = pytest.importorskip("distributed")
    beam = EXAMPLES / "floor-beam.toml"
    commands = [
        ("batch", XUE),
        ("sweep", beam, "--vary", "bars[1].count=2 to 4 by 1"),
        ("reliability", beam, "--samples", 4000),
    ]
    alone = [cli(*command, "--json").json for command in commands]
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert [
            cli(*command, "--json", "--scheduler", cluster.scheduler_address).json for command in commands
        ] == alone


def test_a_load_column_that_is_not_understood_is_never_dropped_silently(cli, tmp_path):
    cli("new", "t.csv")
    (tmp_path / "t.csv").write_text(
        (tmp_path / "t.csv").read_text("utf-8-sig").replace("live (", "Nutzlast (")
    )
    assert "Nutzlast" in frpbeam.run_batch("t.csv").rows[0].message
    mapped = frpbeam.run_batch("t.csv", columns={"live": "Nutzlast (kN/m)"}).rows[0]
    assert "Nutzlast" not in mapped.message and mapped.status == "pass"
