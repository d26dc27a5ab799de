"""The commands run, refuse bad usage, and load only what they need."""

import os
import subprocess
import sys

import pytest
from helpers import EXAMPLES, MARKUP, example, worked

import frpbeam


def process(*arguments, **environment):
    command = [sys.executable, "-X", "importtime", "-m", "frpbeam", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=120)


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("section", "analyse_section"),
        ("analyse", "analyse_beam"),
        ("check", "check_beam"),
        ("design", "design_beam"),
    ],
)
def test_the_starter_file_runs_and_json_is_to_dict(command, function, cli, tmp_path):
    assert cli("new", "b.toml").status == 0
    run = cli(command, "b.toml", "--json")
    assert (
        run.status == 0
        and run.json == getattr(frpbeam, function)(frpbeam.load(tmp_path / "b.toml")).to_dict()
    )
    assert ("no safety factor" in run.json["basis"]) == (command in ("section", "analyse"))


def test_new_never_overwrites(cli, tmp_path):
    (tmp_path / "b.toml").write_text("mine")
    assert cli("new", "b.toml").status == 2 and (tmp_path / "b.toml").read_text() == "mine"
    assert (
        cli("new", "s.json", "--example", "slab-strip").status == 0
        and frpbeam.load(tmp_path / "s.json").name == "Slab strip S1"
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["section", "absent.toml"], "cannot be read"),
        (["section", worked(), "--at", "3"], '"3 m"'),
        (["section", worked(), "--plot", "p.gif"], ".png"),
        (["analyse", worked(), "--out", "nowhere/t.csv"], "folder that exists"),
        (["check", worked(), "--code", "aci-440.11"], "aci-440.11-22"),
        (["check", worked(), "--units", "metric"], "SI, US"),
        (["sweep", worked(), "--vary", "concrete.fc"], "KEY=VALUE"),
    ],
)
def test_bad_usage(arguments, words, cli):
    run = cli(*arguments)
    assert (run.status, run.out) == (2, "") and words in run.err


def test_units_can_be_switched(cli):
    assert "243.3" in cli("section", worked(), "--units", "us").out  # 329.8 kN·m


def test_methods_are_listed_with_source_and_range(cli):
    listed = cli("methods", "--json").json["methods"]
    assert len(listed) == 9 + 5 + 18 + 3 and all(
        m["source"] and m["equations"] and m["validity"] for m in listed
    )
    assert [m["id"] for m in listed if m["kind"] == "crack-width"] == [
        "aci-440.1r-06",
        "ec2-2004",
        "ec2-2023",
    ]
    assert "basa-2018" in cli("methods").out


def test_a_name_cannot_drive_the_terminal(cli):
    out = cli("check", example("floor-beam", name="\x1b[2J" + MARKUP)).out
    assert "\x1b" not in out and MARKUP in out


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "ascii"])
def test_output_survives_a_windows_console_and_a_pipe(encoding):
    done = process("section", EXAMPLES / "basa-g1-15.toml", PYTHONIOENCODING=encoding)
    assert done.returncode == 0 and b"rho_f/rho_fb" in done.stdout and b"?" not in done.stdout


@pytest.mark.slow
def test_commands_load_only_what_they_need(tmp_path):
    assert b" numpy" not in process("--help").stderr
    checked = process("check", EXAMPLES / "continuous-tee.toml", "--report", tmp_path / "r.pdf")
    assert checked.returncode == 0 and b" numba" not in checked.stderr and b" pint" not in checked.stderr
