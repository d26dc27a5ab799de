"""Try the laws of the verdicts on seeded random members, and print every fault.

python benchmarks/laws.py typing|loads|drawing|stubs [first seed] [last seed]
"""

import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pkgutil import resolve_name

import _test_support  # noqa: F401

LAWS = {
    "typing": ("typing_law:law_1_faults", 5000),
    "loads": ("load_laws:law_2_faults", 5000),
    "drawing": ("drawing_law:law_3_faults", 500),
    "stubs": ("stub_law:law_4_faults", 5000),
}


def faults_of(function, seed):
    try:
        return resolve_name(function)(seed)
    except Exception:
        return [traceback.format_exc(-2)]


def main(law, first="0", stop=None):
    function, usual = LAWS[law]
    seeds, broken = range(int(first), int(stop or usual)), 0
    with ProcessPoolExecutor() as pool:
        for seed, faults in zip(seeds, pool.map(partial(faults_of, function), seeds, chunksize=5)):
            broken += bool(faults)
            for fault in faults:
                print(seed, fault, flush=True)
            if (seed + 1) % (usual // 20) == 0:
                print(f"{seed + 1} done", file=sys.stderr, flush=True)
    print(f"{law}: {broken} of {len(seeds)} members break the law")
    return bool(broken)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
