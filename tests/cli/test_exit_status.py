"""A lost stream, an unexpected error, Ctrl-C or a bad file name gives no traceback and no false verdict."""

import errno
import io
import os
import signal
import subprocess
import sys
import time

import pytest
from helpers import EXAMPLES, example

import frpbeam
from frpbeam.cli import main

PASSES = EXAMPLES / "floor-beam.toml"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture
def fails(tmp_path):
    frpbeam.save(frpbeam.load(example("floor-beam", section={"height": "300 mm"})), tmp_path / "fails.toml")
    return tmp_path / "fails.toml"


class Broken(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize("loss", [errno.EPIPE, errno.ENOSPC, None], ids=["pipe", "full", "closed"])
@pytest.mark.parametrize("streams", [["stdout"], ["stderr"], ["stdout", "stderr"]], ids="+".join)
def test_losing_a_stream_leaves_the_verdict(streams, loss, fails, tmp_path, monkeypatch):
    expected = [
        (["check", PASSES, "--out", tmp_path / "t.csv"], 0),
        (["check", fails, "--out", tmp_path / "t.csv"], 1),
        (["check", PASSES, "--json"], 0),
        (["check", fails, "--json"], 1),
        (["sweep", fails, "--analysis", "check", "--vary", "name=a"], 0),
        (["methods"], 0),
        (["--help"], 0),
        (["check", "--help"], 0),
        (["--version"], 0),
        (["check", "absent.toml"], 2),
        (["check", "--no-such-flag"], 2),
    ]
    for arguments, status in expected:
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
            for name in streams:
                patch.setattr(sys, name, loss and Broken(loss))
            main(list(map(str, arguments)))
        assert stop.value.code == (2 if loss == errno.ENOSPC and "stdout" in streams else status), arguments


@posix_only
def test_a_real_closed_pipe_leaves_the_verdict(fails):
    reader, writer = os.pipe()
    os.close(reader)
    for arguments, status in ((["check", PASSES], 0), (["check", fails, "--json"], 1), (["--help"], 0)):
        command = [sys.executable, "-m", "frpbeam", *arguments]
        done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
        assert (done.returncode, done.stderr) == (status, b"")
    os.close(writer)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_behind_stdout_is_reported():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "frpbeam", "--version"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and done.stderr.startswith("Error: the printed output is cut short")
    assert done.stderr.count("\n") == 1


def check_that(monkeypatch, happens):
    monkeypatch.setattr(frpbeam, "check_beam", lambda *_: happens())


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (ZeroDivisionError("oops"), 5, "ZeroDivisionError at cli/beam_commands.py"),
        (EOFError(), 5, "EOFError"),
        (BrokenPipeError(errno.EPIPE, "some other pipe"), 5, "some other pipe"),
        (SystemExit(1), 5, "SystemExit"),
        (MemoryError(), 5, "out of memory"),
        (frpbeam.ConvergenceError("no equilibrium"), 3, "no equilibrium"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_no_error_reads_as_a_verdict(error, status, words, cli, monkeypatch):
    def happens():
        raise error

    check_that(monkeypatch, happens)
    run = cli("check", PASSES)
    assert run.status == status and words in run.err and run.err.count("\n") == bool(words)


def test_ctrl_c_that_a_library_turns_into_another_error(cli, monkeypatch):
    def happens():
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    check_that(monkeypatch, happens)
    assert cli("check", PASSES) == (130, "", "")


def test_ctrl_c_that_python_would_print_and_ignore(cli, monkeypatch):
    class Finalized:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    went_on = []

    def happens():
        Finalized()
        for _ in range(3000):
            time.sleep(0.01)
        went_on.append(True)

    check_that(monkeypatch, happens)
    assert cli("check", PASSES) == (130, "", "") and not went_on


LONG = "n" * 300


@pytest.mark.parametrize(
    "arguments",
    [
        ["check", f"{LONG}.toml"],
        ["check", f"{LONG}.toml", "--out", "t.csv"],
        ["batch", f"{LONG}.csv"],
        ["validate", f"{LONG}.xlsx"],
        ["new", f"{LONG}.toml"],
        ["design", PASSES, "--out", f"{LONG}.toml"],
        ["check", PASSES, "--out", f"{LONG}/t.csv"],
        ["check", PASSES, "--plot", f"{LONG}.svg", "--report", f"{LONG}.html"],
    ],
)
def test_a_file_name_that_is_too_long(arguments, cli):
    run = cli(*arguments)
    assert run.status == 2 and LONG in run.err and "cannot be" in run.err


@posix_only
def test_an_input_whose_design_would_get_too_long_a_name(cli, tmp_path):
    (path := tmp_path / f"{LONG[:250]}.toml").write_bytes(PASSES.read_bytes())
    run = cli("design", path)
    assert run.status == 2 and "shorter name" in run.err
