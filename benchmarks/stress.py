"""Run seeded random beams through section, analyse and check, and list every fault.

python benchmarks/stress.py [COUNT]
"""

import re
import sys
import traceback
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from random_beams import random_beam

import frpbeam

# to_dict() turns NaN into None, so None is a fault except under these keys.
OPTIONAL = {"sagging", "hogging", "interval", "balance", "test", "cracking", "shear_span", "bending"}
OPTIONAL |= {
    "governs",
    "shear_probability",
    "too_close_to_call",
    "method",
    "shear.load_factor",
    "shear.at",
    "checks.demand",
    "checks.capacity",
    "checks.utilisation",
    "checks.passed",
    "checks.combination",
    "live_deflection",
    "long_term_deflection",
}


def gaps(value, parent="", key=""):
    if isinstance(value, dict):
        return [gap for name, item in value.items() for gap in gaps(item, key, name)]
    if isinstance(value, list):
        return [gap for item in value for gap in gaps(item, parent, key)]
    return [f"{parent}.{key}"] if value is None and not {key, f"{parent}.{key}"} & OPTIONAL else []


def assert_sound(beam, result):
    assert not (missing := gaps(result.to_dict())), missing
    if isinstance(result, frpbeam.SectionAnalysis):
        for bent in filter(None, (result.sagging, result.hogging)):
            assert np.all(np.diff(bent.curve.curvature) > 0) and np.all(bent.curve.moment[1:] > 0)
        assert all(capacity.moment > 0 for capacity in result.capacities.values())
    elif isinstance(result, frpbeam.BeamAnalysis):
        factor = result.failure.load_factor
        forces = [factor * load.value * (load.end - load.start or 1) for load in beam.loads] + [
            beam.self_weight * beam.length
        ]
        assert abs(sum(s.reaction for s in result.supports) - sum(forces)) < 1e-6 * sum(map(abs, forces))
        assert np.all(np.diff(result.curve.load_factor) > 0)
        assert abs(result._path.failure.work.usage.max() - 1) < 1e-4
        result.at(0.37 * factor)
    else:
        assert all(
            check.passed is None or np.isfinite([check.demand, check.capacity]).all()
            for check in result.checks
        )


def outcomes(seed):
    """For each of the three analyses: "ok", the reason for a refusal, or a fault."""
    beam, found = frpbeam.load(random_beam(seed)), []
    for run in (frpbeam.analyse_section, frpbeam.analyse_beam, frpbeam.check_beam):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                assert_sound(beam, run(beam))
            found.append((run.__name__, "ok"))
        except frpbeam.InputError as error:
            found.append((run.__name__, "refused: " + re.sub(r"-?\d[\d.]*", "#", str(error).split(";")[0])))
        except Exception:
            found.append((run.__name__, f"FAULT in seed {seed}: {traceback.format_exc(-1)}"))
    return found


def main(count):
    outcomes(0)
    with ProcessPoolExecutor() as pool:
        tally = Counter(
            outcome for found in pool.map(outcomes, range(count), chunksize=50) for outcome in found
        )
    for (analysis, outcome), number in sorted(tally.items()):
        print(f"{number:6} {analysis}: {outcome}")
    return any("FAULT" in outcome for _, outcome in tally)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000))
