"""Whole processes, as a user meets them, and the page's answer to an edit.

    python benchmarks/commands.py

Each is also given as a multiple of `python -c "import numpy"` in the same run.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import _test_support  # noqa: F401
import browser

EXAMPLES = Path(__file__).parents[1] / "examples"
THREE_SPANS = EXAMPLES / "continuous-tee.toml"
JOBS = {"parking-slab": 200, "pier-cap": 1000, "slab-bridge": 500, "wall-stem": 350}  # and their heights
EDIT = """async (height) => {
    const input = document.querySelector('[data-key="section.height"]');
    const start = performance.now();
    input.value = height;
    input.dispatchEvent(new Event("input"));
    const isBusy = () => document.querySelector('[role=tabpanel][aria-busy=true]');
    await new Promise((done) => new MutationObserver(() => isBusy() || done()).observe(
        document.body, { subtree: true, attributeFilter: ["aria-busy"] }));
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def seconds(arguments, repeat=5, **environment):
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, *map(str, arguments)], capture_output=True, env=os.environ | environment
        )
        times.append(time.perf_counter() - start)
        if done.returncode > 1:
            raise RuntimeError(done.stderr.decode())
    return statistics.median(times)


def schedule(path, count):
    rows = [
        "b (mm),h (mm),cover (mm),fc (MPa),size,count,top size,top count,stirrup size,stirrup spacing "
        "(mm),spans (m),dead (kN/m),live (kN/m)"
    ]
    for i in range(count):
        spans = "+".join([f"{5 + i % 7 / 4}"] * (1 + i % 3))
        section = f"{300 + i % 4 * 50},{500 + i % 5 * 50},40,{30 + i % 20}"
        rows.append(f"{section},#8,{3 + i % 3},#7,4,#4,150,{spans},{8 + i / count},9")
    path.write_text("\n".join(rows))
    return path


def commands(folder):
    unit = seconds(["-c", "import numpy"])

    def report(name, *arguments, **options):
        taken = seconds(["-m", "frpbeam", *arguments], **options)
        print(f"{name:34} {taken:6.2f} s {taken / unit:7.1f}x", flush=True)
        return taken

    report("--help", "--help")
    report("analyse, compiling", "analyse", THREE_SPANS, repeat=1, NUMBA_CACHE_DIR=str(folder))
    report("analyse", "analyse", THREE_SPANS)
    report("check", "check", THREE_SPANS)
    report("check, slab bridge", "check", EXAMPLES / "slab-bridge.toml")
    report("design", "design", THREE_SPANS, "--out", folder / "d.toml")
    report("check --report r.pdf", "check", THREE_SPANS, "--report", folder / "r.pdf")
    report("validate", "validate")
    few, many = (
        report(
            f"batch, {n:,} code checks",
            "batch",
            schedule(folder / "t.csv", n),
            "--out",
            folder / "r.xlsx",
            repeat=1,
        )
        for n in (100, 1000)
    )
    print(f"ten times the rows: {many / few:.1f} times the time")


def median_edit(tab, heights):
    times = []
    for height in heights:
        tab.wait_for_timeout(200)
        times.append(tab.evaluate(EDIT, height))
    return f"median {statistics.median(times):.0f} ms"


def page():
    with browser.served() as address, browser.chromium() as chromium:
        tab = chromium.new_page()
        tab.goto(address)
        tab.wait_for_selector(".check")
        tab.select_option("#examples", THREE_SPANS.stem)
        for name in ("check", "analyse", "section"):
            tab.click(f"#tab-{name}")
            print(f"edit to all new results, {name} tab: {median_edit(tab, range(22, 34))}")
        tab.click("#tab-check")
        for job, height in JOBS.items():
            tab.select_option("#examples", job)
            print(f"edit to a new check, {job}: {median_edit(tab, range(height, height + 12))}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        commands(Path(scratch))
    if browser.CHROMIUM:
        page()
