"""No process runs a stale or damaged compiled solver."""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import frpbeam
from frpbeam.mechanics.kernels import jit

# A kernel in another file than the solver that it calls, as `capacity_kernel` is, but quick to compile.
PROBE_KERNEL = """
from .jit import kernel
from .plane_kernel import Scales, concrete_stress

@kernel
def stress(pieces, strain):
    return concrete_stress(pieces, Scales(1.0, 1.0, 1.0, 1.0, 3.0, 2.0), strain)[0]
"""
IN_A_WORKER = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

def probe():
    import numpy as np
    from frpbeam.mechanics.kernels.probe_kernel import stress
    return stress(np.zeros((1, 7)), -0.5), len(stress.stats.cache_hits)

if __name__ == "__main__":
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        print(*pool.submit(probe).result())
"""


def rewrite(path, old, new):
    """Change a file and leave its times as they were."""
    before, text = path.stat(), path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.slow
def test_a_spawned_worker_runs_the_upgraded_solver(tmp_path):
    package = tmp_path / "frpbeam"
    shutil.copytree(Path(frpbeam.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "mechanics" / "kernels" / "probe_kernel.py").write_text(PROBE_KERNEL)
    (tmp_path / "run.py").write_text(IN_A_WORKER)
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}

    def stress_and_cache_hits():
        done = subprocess.run([sys.executable, tmp_path / "run.py"], env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return [float(word) for word in done.stdout.split()]

    assert stress_and_cache_hits() == [-1.5, 0]  # half the cracking strain, and 3 MPa at cracking
    assert stress_and_cache_hits() == [-1.5, 1]
    rewrite(
        package / "mechanics" / "kernels" / "plane_kernel.py",
        "return -ft * stress,",
        "return -2 * ft * stress,",
    )
    assert stress_and_cache_hits() == [-3.0, 0]
    assert len(list(package.glob("mechanics/kernels/__pycache__/probe_kernel.stress.*"))) == 1


SOURCES = {
    "constants": "import numpy as np\nFACTOR = 2.0\nOFFSET = 0.0\nTABLE = np.array([0.0])",
    "inside": """
from frpbeam.mechanics.kernels.jit import inner
from . import toy_constants
from .toy_constants import FACTOR, TABLE

@inner
def scaled(x, extra=0.0):
    return FACTOR * x + toy_constants.OFFSET + TABLE[0] + extra
""",
    "kernel": """
from typing import NamedTuple
from frpbeam.mechanics.kernels.jit import kernel
from .toy_inside import scaled

class Pair(NamedTuple):
    a: float; b: float

@kernel
def run(pair):
    return scaled(pair.a)
""",
}


class Toy:
    """Three small modules inside the package, imported afresh for each run."""

    def __init__(self, folder):
        self.folder = folder
        for name, text in SOURCES.items():
            (folder / f"toy_{name}.py").write_text(text)

    def forget(self):
        for name in SOURCES:
            sys.modules.pop(f"frpbeam.mechanics.kernels.toy_{name}", None)
            vars(frpbeam.mechanics.kernels).pop(f"toy_{name}", None)

    def load(self):
        self.forget()
        return importlib.import_module("frpbeam.mechanics.kernels.toy_kernel")

    def run(self, module=None):
        """The result, and whether it came from the cache."""
        module = module or self.load()
        return module.run(module.Pair(3.0, 5.0)), bool(module.run.stats.cache_hits)

    def cached(self):
        return [path for path in self.folder.rglob("*") if path.is_file() and path.suffix != ".py"]


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.setattr(
        frpbeam.mechanics.kernels, "__path__", [*frpbeam.mechanics.kernels.__path__, str(tmp_path)]
    )
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    yield (toy := Toy(tmp_path))
    toy.forget()


@pytest.mark.parametrize(
    ("module", "old", "new", "result"),
    [
        ("constants", "FACTOR = 2.0", "FACTOR = 4.0", 12),
        ("constants", "OFFSET = 0.0", "OFFSET = 1.0", 7),
        ("constants", "[0.0]", "[2.0]", 8),
        ("inside", "FACTOR * x", "FACTOR + x", 5),
        ("inside", "extra=0.0", "extra=3.0", 9),
    ],
)
def test_any_change_that_reaches_a_kernel_recompiles_it(module, old, new, result, toy):
    assert [toy.run(), toy.run()] == [(6, False), (6, True)]
    rewrite(toy.folder / f"toy_{module}.py", old, new)
    assert [toy.run(), toy.run()] == [(result, False), (result, True)] and len(toy.cached()) == 1


def test_the_order_of_an_arguments_fields_counts(toy):
    assert toy.run() == (6, False)
    rewrite(toy.folder / "toy_kernel.py", "a: float; b: float", "b: float; a: float")
    assert toy.run() == (10, False)


def test_a_process_from_before_the_upgrade_cannot_spoil_the_cache(toy):
    running = toy.load()
    rewrite(toy.folder / "toy_constants.py", "2.0", "4.0")
    assert [toy.run(running), toy.run()] == [(6, False), (12, False)]


@pytest.mark.parametrize("place", ["NUMBA_CACHE_DIR", "user"])
def test_wherever_the_cache_is(place, toy, monkeypatch):
    if place == "NUMBA_CACHE_DIR":
        monkeypatch.setattr(numba.config, "CACHE_DIR", str(toy.folder / "elsewhere"))
    elif sys.platform == "linux":
        monkeypatch.setenv("XDG_CACHE_HOME", str(toy.folder / "elsewhere"))
    else:
        pytest.skip("the user's cache folder can be moved only on Linux")
    (toy.folder / "__pycache__").touch()  # so no folder can be made there
    assert [toy.run(), toy.run()] == [(6, False), (6, True)]
    rewrite(toy.folder / "toy_constants.py", "2.0", "4.0")
    assert toy.run() == (12, False) and len(list(toy.folder.glob("elsewhere/**/*.bin"))) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"garbage" * 99,
        lambda data: data[:900] + bytes(byte ^ 255 for byte in data[900:999]) + data[999:],
    ],
    ids=["empty", "truncated", "garbage", "flipped"],
)
def test_a_damaged_cache_mends_itself(damage, toy):
    toy.run()
    (path,) = toy.cached()
    path.write_bytes(damage(path.read_bytes()))
    assert [toy.run(), toy.run()] == [(6, False), (6, True)]


def test_the_cache_of_version_1_is_ignored_and_removed(toy):
    (toy.folder / "__pycache__").mkdir()
    for name in ("toy_kernel.run-9.py311.nbi", "toy_kernel.run-9.py311.1.nbc"):
        (toy.folder / "__pycache__" / name).touch()
    assert toy.run() == (6, False) and [path.suffix for path in toy.cached()] == [".bin"]


def test_a_numba_without_its_private_parts_still_solves(toy, monkeypatch):
    assert jit._is_an_option("_nrt") and not jit._is_an_option("_withdrawn")
    monkeypatch.setattr(jit, "_is_an_option", lambda name: False)
    monkeypatch.setitem(sys.modules, "frpbeam.mechanics.kernels.kernel_cache", None)
    assert [toy.run(), toy.run()] == [(6, False)] * 2 and not toy.cached()
