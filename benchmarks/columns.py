"""Tests of short columns against the nominal diagram and the codes' design diagrams.

    python benchmarks/columns.py FOLDER

FOLDER holds column-tests.csv, compiled by Cakiroglu, which is not shipped with frpbeam. It gives no cover
and no layout, so both are assumed. The load grows at the test's eccentricity, with no second-order moment.
"""

import sys

import _test_support  # noqa: F401
import numpy as np
from tested_columns import CODES, SHORT, by_group, is_really_short, over_design, over_nominal, read


def report(title, groups):
    print(title)
    for name, x in groups.items():
        print(
            f"  {name:24} n {len(x):3}  mean {x.mean():.3f}  COV {x.std(ddof=1) / x.mean():.3f}  "
            f"{x.min():.2f} to {x.max():.2f}  unsafe {np.mean(x < 1):.0%}"
        )


def main(folder):
    short = read(folder)
    report("Nominal", by_group(short, over_nominal))
    report("Nominal, with 0.85 fc", by_group(short, over_nominal, fc_share=0.85))
    for code in CODES:
        report(f"Design, {code}", by_group(short, over_design, code=code))
    for cover in (20, 50):
        report(f"Nominal, with a cover of {cover} mm", by_group(short, over_nominal, cover=cover))
    report("Nominal, with the heights as printed", by_group(short, over_nominal, height_as_printed=True))
    report("Nominal, if short about the weak axis", by_group(filter(is_really_short, short), over_nominal))
    report("Nominal, slenderness 18 to 22", by_group(read(folder, SHORT, 22), over_nominal))


if __name__ == "__main__":
    main(sys.argv[1])
