"""The time that `check` and `design` take, and the weight of designs, as ratios against an earlier release.

python benchmarks/against_release.py [--commit 3deae7a] [--jobs 100]

The release is taken from this clone's history. Each version runs in a process of its own, and they take
the jobs in turn, so that a machine whose speed drifts affects both alike.
"""

import argparse
import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
import tomllib
from pathlib import Path

import _test_support  # noqa: F401
from random_jobs import random_job

ROOT = Path(__file__).resolve().parents[1]
RELEASE_1_1_0 = "3deae7a"
EXAMPLES = ("floor-beam", "continuous-tee", "i-girder", "parking-slab", "pier-cap", "slab-bridge")


def serve():
    """Answer each line of standard input, a command and a beam file, with its CPU time and any design."""
    import frpbeam

    for line in sys.stdin:
        command, document = json.loads(line)
        beam, designed, weight = frpbeam.load(document), None, None
        start = time.process_time()
        if command == "check":
            frpbeam.check_beam(beam).to_dict()
        elif best := frpbeam.design_beam(beam).best:
            designed, weight = best.beam.to_dict(), best.weight
        print(json.dumps([time.process_time() - start, weight, designed]), flush=True)


class Version:
    """One version of the package, in a process of its own."""

    def __init__(self, source):
        environment = os.environ | {"PYTHONPATH": str(source)}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen([sys.executable, __file__, "--serve"], env=environment, **pipes)

    def run(self, command, document):
        """Return the seconds that a command took, and the weight and the file of any design."""
        self.process.stdin.write(json.dumps([command, document]).encode() + b"\n")
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline())


def report(name, times):
    old, new = zip(*times)
    median = statistics.median(now / before for before, now in times)
    print(f"{name}: {sum(new) / sum(old):.2f} times as long in all, and {median:.2f} at the median")


def compare(old, new, folder, count):
    examples = [tomllib.loads((folder / "examples" / f"{x}.toml").read_text("utf-8")) for x in EXAMPLES]
    for version in (old, new):
        version.run("design", examples[0])  # imports are not timed
    times, weights, designs, lost, gained = [], [], [], 0, 0
    for seed in range(count):
        before, now = (version.run("design", random_job(seed)) for version in (old, new))
        times.append((before[0], now[0]))
        lost, gained = lost + (bool(before[1]) > bool(now[1])), gained + (bool(now[1]) > bool(before[1]))
        if before[1] and now[1]:
            weights.append(now[1] / before[1] - 1)
            designs.append(before[2])
    report(f"design, {count} random jobs", times)
    print(
        f"weight of {len(weights)} designs: {statistics.mean(weights):+.1%} on average, "
        f"{statistics.median(weights):+.1%} at the median ({min(weights):+.0%} to {max(weights):+.0%}); "
        f"{lost} jobs lose their design, and {gained} gain one"
    )
    for name, documents in (
        ("the release's designs, once each", designs),
        ("examples, 20 times", examples * 20),
    ):
        report(
            f"check as JSON, {name}", [[x.run("check", each)[0] for x in (old, new)] for each in documents]
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commit", default=RELEASE_1_1_0)
    parser.add_argument("--jobs", type=int, default=100)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve:
        serve()
        return
    archive = subprocess.run(["git", "archive", options.commit], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as release:
            release.extractall(folder, filter="data")
        compare(Version(folder / "src"), Version(ROOT / "src"), folder, options.jobs)


if __name__ == "__main__":
    main()
