"""Deflections against measured load-deflection curves, and the evidence behind the analysis defaults.

    python benchmarks/measured_curves.py FOLDER

FOLDER holds curve-specimens.csv and load-deflection.csv of the BMCS Group, RWTH Aachen, which are
not shipped with frpbeam. The errors are worked out in tests/support/measured_curves.py.
"""

import sys

import _test_support  # noqa: F401
import numpy as np
from measured_curves import LEVELS, SERVICE_LEVELS, basa, errors, mean_errors, service_errors


def main(folder):
    found = errors(folder)
    for name, (ours, aci) in found.items():
        print(
            f"{name:22} frpbeam {np.round(100 * ours)} %   ACI "
            f"{'-' if aci is None else np.round(100 * aci)} %"
        )
    print("Mean error at 60% and 80% (frpbeam, then ACI):", np.round(100 * mean_errors(found), 1).tolist())
    for method in ("nonlinear", "ec2-2004"):
        each = np.array(list(service_errors(folder, method, (0.3, *SERVICE_LEVELS)).values()))
        print(
            f"In service, {method}, at 30 to 60%: error", np.round(100 * np.abs(each).mean(axis=0), 1), end=""
        )
        print(", bias", np.round(100 * each.mean(axis=0), 1))
    print("\n| Settings | Curves at 40% | 60% | 80% | Baša load | COV | Redistribution | Over basa-2018 |")
    trials = [
        {},
        {"tension_shift": False},
        {"shear_deformation": False},
        {"tension_shift": False, "shear_deformation": False},
    ]
    trials += [{"softening": mu} for mu in (0, 1, 2, 5, 10)] + [
        {"cracking": 0.45},
        {"cracking": 0.33},
        {"tension": "none"},
        {"tension": "interpolation"},
        {"tension": "interpolation", "tension_shift": False},
    ]
    for settings in trials:
        curves = np.abs([ours for ours, _ in errors(folder, (0.4, *LEVELS), **settings).values()]).mean(
            axis=0
        )
        load, cov, moved, deflection = basa(**settings)
        cells = [f"{100 * error:.1f}%" for error in curves] + [
            f"{load:.3f}",
            f"{cov:.3f}",
            f"{moved:.1f}",
            f"{deflection:.2f}",
        ]
        print(f"| {settings or 'default'} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1])
