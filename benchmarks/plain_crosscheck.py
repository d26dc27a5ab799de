"""Demands and reactions of random members, in frpbeam and in the plain program of the tests.

    python benchmarks/plain_crosscheck.py [COUNT [FIRST_SEED]]

A difference is a share of the largest value of its diagram. The status is 1 if frpbeam is ever more than
0.5% above the plain program, or more than 0.01% below it.
"""

import sys
from collections import defaultdict

import _test_support  # noqa: F401
from plain_comparison import differences
from random_members import random_member


def main(count=2000, first_seed=0):
    extremes, values, disagreeing = defaultdict(list), defaultdict(int), 0
    for seed in range(first_seed, first_seed + count):
        by_quantity = defaultdict(list)
        for found in differences(random_member(seed), seed):
            by_quantity[found.quantity].append(found)
        faults = []
        for quantity, rows in by_quantity.items():
            values[quantity] += len(rows)
            ends = [pick(rows, key=lambda row: row.excess) for pick in (min, max)]
            extremes[quantity] += [(row.excess, seed) for row in ends]
            faults += [row for row in dict.fromkeys(ends) if not row.is_allowed]
        for row in faults:
            print(
                f"seed {seed}: {row.quantity}, {row.where}: "
                f"frpbeam {row.ours:.6g}, plain {row.plain:.6g} ({row.excess:+.3%})",
                flush=True,
            )
        disagreeing += bool(faults)
    print(f"{count - disagreeing} of {count} members agree.")
    print(f"{'':26}{'Members':>8}{'Values':>9}{'frpbeam below (seed)':>24}{'frpbeam above (seed)':>24}")
    for quantity, found in extremes.items():
        below, above = (f"{abs(excess):.4%} ({seed})" for excess, seed in (min(found), max(found)))
        print(f"{quantity:26}{len(found) // 2:8}{values[quantity]:9}{below:>24}{above:>24}")
    return int(disagreeing > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
