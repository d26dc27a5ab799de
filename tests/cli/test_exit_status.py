"""Mishaps around a run give no traceback and no false verdict."""

import asyncio
import errno
import io
import os
import signal
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from fastapi.testclient import TestClient
from helpers import EXAMPLES, INPUTS, bars, example, problems, worked
from openpyxl import load_workbook
from pypdf import PdfReader

import frpbeam
from frpbeam.cli import main
from frpbeam.files.tables.write import Sheet, write_sheet
from frpbeam.report.graphics.cross_section import _Canvas
from frpbeam.web.server import create_app

PASSES = EXAMPLES / "floor-beam.toml"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture
def fails(tmp_path):
    frpbeam.save(frpbeam.load(example("floor-beam", section={"height": "300 mm"})), tmp_path / "fails.toml")
    return tmp_path / "fails.toml"


def python(code, cwd=None, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=os.environ | environment)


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


ILLEGAL = "\x00\x08\x0b\x1b\x7f\x85\ufffe\uffff"
NAME = f"B{ILLEGAL}1"


def test_characters_that_xml_forbids_reach_no_output(cli, tmp_path):
    beam = example("floor-beam", name=NAME, project={"title": NAME, "notes": NAME, "assumed": [NAME]})
    assert cli("check", beam, "--plot", "p.svg", "--report", "r.html").status == 0
    assert cli("check", beam, "--report", "r.pdf").status == 0
    varied = ["--vary", f"name={NAME}, b", "--vary", f"project.title={NAME}, b", "--analysis", "check"]
    assert cli("sweep", beam, *varied, "--plot", "s.svg", "--out", "s.xlsx").status == 0
    for name in ("p.svg", "s.svg"):
        assert ElementTree.parse(tmp_path / name).getroot().tag.endswith("svg")
    client = TestClient(create_app(), base_url="http://127.0.0.1:8765")
    canvas = _Canvas()
    canvas.text(0, 0, NAME)
    texts = [
        (tmp_path / "r.html").read_text("utf-8"),
        PdfReader(tmp_path / "r.pdf").pages[0].extract_text(),
        load_workbook(tmp_path / "s.xlsx").active["A2"].value,
        client.post("/page/check", json=beam).json()["check"]["notes"],
        ElementTree.fromstring(canvas.svg(9, 9, ""))[0].text,
    ]
    for text in texts:
        assert "B 1" in " ".join(text.split()) and not set(text) & set(ILLEGAL)


def test_a_workbook_is_sound_whatever_its_text(tmp_path):
    write_sheet(Sheet(["a\ud800"], [["<r>&</r>"], ["x" * 32_767]]), tmp_path / "t.xlsx")
    ElementTree.fromstring(zipfile.ZipFile(tmp_path / "t.xlsx").read("xl/worksheets/sheet1.xml"))
    cells = [cell.value.strip() for cell in load_workbook(tmp_path / "t.xlsx").active["A"]]
    assert cells == ["a", "<r>&</r>", "x" * 32_767]


def test_text_too_long_for_a_cell_is_cut_openly(tmp_path):
    with pytest.warns(UserWarning, match="cut in 1 cell.* B2 .*csv"):
        write_sheet(Sheet(["a", "b"], [[1, "x" * 32_768]]), tmp_path / "t.xlsx")
    text = load_workbook(tmp_path / "t.xlsx").active["B2"].value
    assert len(text) == 32_767 and text.endswith("x [cut: too long for a cell]")


SETTINGS = {
    "text.usetex": True,
    "font.family": "serif",
    "font.weight": "bold",
    "lines.marker": "x",
    "axes.facecolor": "black",
    "savefig.bbox": "tight",
    "svg.fonttype": "none",
    "figure.dpi": 30,
    "xtick.labelsize": 30,
}


def test_the_users_matplotlib_settings_and_ours_stay_apart(tmp_path):
    import matplotlib

    check = frpbeam.check_beam(frpbeam.load(PASSES))
    frpbeam.plot(check, tmp_path / "plain.svg")
    frpbeam.write_report(check, tmp_path / "plain.html")
    with matplotlib.rc_context(SETTINGS):
        before = dict.copy(matplotlib.rcParams.copy())
        frpbeam.plot(check, tmp_path / "theirs.svg")
        frpbeam.write_report(check, tmp_path / "theirs.html")
        figure = frpbeam.plot(check)
        figure.savefig(io.BytesIO(), format="png")  # as a notebook does, later
        assert dict.copy(matplotlib.rcParams.copy()) == before
    labels = [label for axes in figure.axes for label in axes.get_xticklabels()]
    assert {(label.get_usetex(), label.get_fontsize()) for label in labels} == {(False, 8.5)}
    for kind in ("svg", "html"):
        assert (tmp_path / f"theirs.{kind}").read_bytes() == (tmp_path / f"plain.{kind}").read_bytes()


@pytest.mark.parametrize("backend", ["module://matplotlib_inline.backend_inline", "pdf"])
def test_settings_that_matplotlib_reads_as_it_starts(backend, tmp_path):
    frpbeam.plot(frpbeam.check_beam(frpbeam.load(PASSES)), tmp_path / "plain.svg")
    (tmp_path / "matplotlibrc").write_text("".join(f"{key}: {value}\n" for key, value in SETTINGS.items()))
    done = python(
        f"import frpbeam, os; frpbeam.plot(frpbeam.check_beam(frpbeam.load({str(PASSES)!r})), 'theirs.svg')\n"
        "import matplotlib as m\n"
        "print(os.environ['MPLBACKEND'], m.rcParams['text.usetex'], m.get_backend(auto_select=False))",
        tmp_path,
        MPLBACKEND=backend,
    )
    variable, usetex, chosen = done.stdout.split()
    assert (done.stderr, variable, usetex) == ("", backend, "True")
    assert chosen == backend or (chosen == "None" and "inline" in backend)  # Jupyter's may not be installed
    assert (tmp_path / "theirs.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()


def test_a_matplotlibrc_that_is_not_utf_8(tmp_path):
    (tmp_path / "matplotlibrc").write_text("font.size: 9\n", "utf-16")
    done = python(
        f"from frpbeam.cli import main; main(['check', {str(PASSES)!r}, '--plot', 'p.svg'])", tmp_path
    )
    assert done.returncode == 2 and "matplotlibrc: stops Matplotlib" in done.stderr


def test_without_numba_or_typst_the_rest_works(tmp_path):
    done = python(
        f"""
import sys
sys.modules["numba"] = sys.modules["typst"] = None
from frpbeam.cli import main
for command, *options in (["design", "--out", "d.toml", "--report", "r.html"], ["check"],
                          ["check", "--report", "r.pdf"], ["section"], ["analyse"], ["reliability"]):
    try:
        main([command, {str(PASSES)!r}, *options])
    except SystemExit as stop:
        print("status", stop.code)
""",
        tmp_path,
    )
    assert [line[7:] for line in done.stdout.splitlines() if line.startswith("status ")] == list("002222")
    assert done.stderr.count("needs Numba") == 3 and "a PDF needs Typst" in done.stderr


def test_a_client_that_disconnects_is_no_fault(caplog):
    async def post_half():
        events = iter([{"type": "http.request", "body": b"{", "more_body": True}])
        scope = {"type": "http", "method": "POST", "path": "/api/check", "query_string": b""}

        async def receive():
            return next(events, {"type": "http.disconnect"})

        async def send(event):
            sent.append(event)

        await create_app()(scope | {"headers": [(b"host", b"127.0.0.1")]}, receive, send)

    sent = []
    with ThreadPoolExecutor(1) as pool:  # Playwright may own this thread's loop
        pool.submit(asyncio.run, post_half()).result()
    assert sent[0]["status"] == 400 and not caplog.records


def test_a_fault_in_the_server_is_one_line(monkeypatch, caplog):
    check_that(monkeypatch, lambda: 1 / 0)
    response = TestClient(create_app(), base_url="http://127.0.0.1:8765").post("/api/check", json=worked())
    assert response.status_code == 500 and "ZeroDivisionError" in response.json()["problems"][0]["message"]
    assert [record.exc_info for record in caplog.records if record.name == "frpbeam"] == [None]


@pytest.mark.parametrize("load", [{"point": "40 kN"}, {"moment": "40 kN·m"}])
def test_a_load_inside_a_cantilevers_support_does_not_bend_it(load):
    beam = {"spans": ["3 m"], "supports": [{"type": "fixed", "width": "400 mm"}, "free"]}
    document = worked(bars=[bars(depth=60)], beam=beam, loads=[load | {"at": "100 mm"}])
    assert "do not bend the beam" in problems(frpbeam.analyse_beam, frpbeam.load(document))["loads"]


def test_service_converges_where_an_open_crack_is_barely_bent():
    beam = frpbeam.load(INPUTS / "open-cracks.toml")
    found = frpbeam.analyse_service(beam).deflections
    assert found["nonlinear"].long_term == pytest.approx(found["ec2-2004"].long_term, rel=0.15)
