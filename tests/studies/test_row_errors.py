"""A fault that many rows of a table share is told once, and lists its rows."""

import pytest
from helpers import problems

import frpbeam

HEAD = "mark,b (mm),h (mm),cover (mm),fc (MPa),spans (m),DL (kN/m),bottom,Ef (GPa),ffu (MPa),Vu (kN)"
TEST_HEAD = "id,b (mm),d (mm),fc (MPa),Af (mm2),Ef (GPa),ffu (MPa),M test (kN.m)"
BAD_FC = 'column "fc (MPa)"'


def beam_row(fc=35, shear=""):
    return f"B,250,400,40,{fc},3,5,3-#6,60,1000,{shear}"


def specimen_row(fc):
    return f"S,200,200,{fc},157,130,1800,41.4"


def write_table(folder, *lines):
    (folder / "t.csv").write_text("\n".join(lines), "utf-8")
    return folder / "t.csv"


def unwrapped(run):
    return " ".join(run.out.split())


@pytest.mark.parametrize("options", [(), ("--design",)])
def test_an_unread_load_in_every_row_is_one_message(options, cli, tmp_path):
    write_table(tmp_path, HEAD, *(beam_row(shear=10 + number) for number in range(12)))
    run = cli("batch", "t.csv", *options)
    assert run.status == 2 and unwrapped(run).count('column "Vu (kN)" (K)') == 1
    assert "Rows 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 and 2 more: " in unwrapped(run)
    for row in cli("batch", "t.csv", *options, "--json").json["rows"]:
        assert row["message"].startswith(f"row {row['row']} ") and "Vu (kN)" in row["message"]


@pytest.mark.parametrize("options", [(), ("--design",)])
def test_a_rows_own_fault_is_not_lost_among_the_shared_ones(options, cli, tmp_path):
    write_table(tmp_path, HEAD, beam_row(shear=10), beam_row(fc="abc", shear=10), beam_row(fc="xyz"))
    printed = unwrapped(cli("batch", "t.csv", *options))
    assert "Rows 2, 3: " in printed and f"Row 3, {BAD_FC}" in printed
    assert f"ow 4, {BAD_FC}" in printed and "abc" in printed and "xyz" in printed


def test_rows_with_no_design_for_one_reason_share_a_message(cli, tmp_path):
    hopeless = "B,150,200,40,35,8,100,,60,1000,"
    write_table(tmp_path, HEAD, hopeless, hopeless)
    assert "Rows 2, 3: No design" in unwrapped(cli("batch", "t.csv", "--design"))


def test_validate_tells_a_shared_fault_once(cli, tmp_path):
    path = write_table(tmp_path, TEST_HEAD, specimen_row(30), specimen_row(-30), specimen_row(-30))
    printed = unwrapped(cli("validate", "t.csv"))
    assert printed.count(BAD_FC) == 1 and f"rows 3, 4, {BAD_FC}" in printed
    assert len(frpbeam.validate(path).errors) == 2


def test_validate_refuses_a_table_of_bad_rows_in_one_message(tmp_path):
    path = write_table(tmp_path, TEST_HEAD, *[specimen_row(30).replace("41.4", "0")] * 3)
    assert problems(frpbeam.validate, path)[""].startswith('rows 2, 3, 4, column "M test (kN.m)"')
