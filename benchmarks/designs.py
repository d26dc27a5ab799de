"""What `design` saves, how sound and how cheap its answers are, and how long it takes.

python benchmarks/designs.py [savings] [jobs] [exhaustive] [speed]
"""

import statistics
import sys
import tempfile
import time
import tomllib
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import _test_support  # noqa: F401
from cages import exhaustive, faults_of, price
from commands import THREE_SPANS, seconds
from random_jobs import continuous_beam, random_job, small_job

import frpbeam


def design_of(document, **settings):
    return frpbeam.design_beam(frpbeam.load(document | {"design": document.get("design", {}) | settings}))


def saving(seed):
    """The share of the weight saved, and the marks; None if either way has no design."""
    curtailed, whole = (design_of(continuous_beam(seed), curtail=each).best for each in (True, False))
    return curtailed and whole and (1 - curtailed.weight / whole.weight, curtailed.marks)


def savings(pool, count=60):
    shares, marks = zip(*filter(None, pool.map(saving, range(count))))
    print(
        f"{len(shares)} of {count} continuous beams: {statistics.mean(shares):.1%} lighter on average "
        f"({min(shares):.0%} to {max(shares):.0%}), in {min(marks)} to {max(marks)} marks"
    )


def outcome(seed):
    start = time.process_time()
    try:
        result = design_of(random_job(seed))
        taken = time.process_time() - start
        if not result.found:
            return f"blocked by {result.blocked_by[0].id}", taken
        faults = [fault for each in (result.best, *result.alternatives) for fault in faults_of(each.beam)]
        return f"FAULT in seed {seed}: {faults}" if faults else "sound", taken
    except Exception:
        return f"FAULT in seed {seed}: {traceback.format_exc(-1)}", 0.0


def jobs(pool, count=500):
    outcomes, times = zip(*pool.map(outcome, range(count)))
    for text, number in Counter(outcomes).most_common():
        print(f"{number:4} {text}")
    print(f"seconds for each: median {statistics.median(times):.2f}, most {max(times):.1f}")


def excess(seed):
    best = design_of(document := small_job(seed)).best
    least = exhaustive(document)
    return None if least == float("inf") else (price(best.beam) if best else float("inf")) / least - 1


def against_exhaustive(pool, count=12):
    found = [each for each in pool.map(excess, range(count)) if each is not None]
    print(
        f"{len(found)} small beams: {statistics.mean(found):+.1%} on the exhaustive price on average "
        f"({min(found):+.1%} to {max(found):+.1%})"
    )


def speed(pool):
    unit, document = seconds(["-c", "import numpy"]), tomllib.loads(THREE_SPANS.read_text("utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        long_beam, out = Path(folder, "long.toml"), Path(folder, "designed.toml")
        frpbeam.save(frpbeam.load(document | {"beam": {"spans": ["24 ft", "28 ft"] * 25}}), long_beam)
        for name, path, repeat in (("3 spans", THREE_SPANS, 5), ("50 spans", long_beam, 1)):
            taken = seconds(["-m", "frpbeam", "design", path, "--out", out], repeat)
            print(f"design, {name}: {taken:.2f} s, {taken / unit:.0f} times the import of NumPy")


if __name__ == "__main__":
    parts = {"savings": savings, "jobs": jobs, "exhaustive": against_exhaustive, "speed": speed}
    with ProcessPoolExecutor() as workers:
        for part in sys.argv[1:] or parts:
            parts[part](workers)
