"""Run seeded random members through every analysis, and list each fault and each reason for a refusal.

python benchmarks/stress.py [COUNT] [--seed FIRST] [--workers N]
python benchmarks/stress.py --only SEED [--save FOLDER]
"""

import argparse
import json
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import _test_support  # noqa: F401
from stress_checks import outcomes
from stress_members import random_member


def run_many(seeds, workers):
    outcomes(0)  # compiles the kernels once
    tally, first_seed = Counter(), {}
    with ProcessPoolExecutor(workers) as pool:
        for seed, found in zip(seeds, pool.map(outcomes, seeds, chunksize=20)):
            tally.update(found)
            for name, text in found:
                first_seed.setdefault((name, text), seed)
                if "FAULT" in text:
                    print(f"{name}: {text}", file=sys.stderr)
            if (done := seed - seeds.start + 1) % 500 == 0:
                print(f"{done} done", file=sys.stderr)
    for (name, text), count in sorted(tally.items()):
        first = f" (first in seed {first_seed[name, text]})" if text.startswith("refused") else ""
        print(f"{count:6} {name}: {text.splitlines()[0]}{first}")
    return tally


def run_one(seed, folder):
    for name, document in zip(("member", "column"), random_member(seed)) if folder else ():
        (folder / f"{name}-{seed}.json").write_text(json.dumps(document, indent=1))
    found = outcomes(seed, every={})
    print(*(f"{name}: {text}" for name, text in found), sep="\n")
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("count", nargs="?", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first member; the others count on")
    parser.add_argument("--workers", type=int, help="one for each core by default")
    parser.add_argument("--only", type=int, metavar="SEED", help="run this member through every analysis")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="with --only, write its beam files")
    given = parser.parse_args()
    if given.only is None:
        found = run_many(range(given.seed, given.seed + given.count), given.workers)
    else:
        found = run_one(given.only, given.save)
    return any("FAULT" in text for _, text in found)


if __name__ == "__main__":
    sys.exit(main())
