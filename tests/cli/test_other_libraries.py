"""Commands keep apart from the user's Matplotlib settings, and work without optional libraries."""

import io
import os
import subprocess
import sys

import pytest
from helpers import EXAMPLES

import frpbeam

PASSES = EXAMPLES / "floor-beam.toml"


def python(code, cwd=None, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=os.environ | environment)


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


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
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
