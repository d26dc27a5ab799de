"""Random members in frpbeam and in OpenSees, in flexure alone and with no concrete in tension.

    python benchmarks/crosscheck.py [COUNT]

OpenSees fails where a strain reaches its limit or no higher load converges. Deflections and support
moments are compared at 90% of frpbeam's failure load.
"""

import sys

import _test_support  # noqa: F401
import numpy as np
import opensees
from random_beams import random_beam

import frpbeam


def differences(ops, seed):
    document = random_beam(seed)
    document["analysis"] |= {"tension": "none", "tension_shift": False, "shear_deformation": False}
    beam = frpbeam.load(document)
    result = frpbeam.analyse_beam(beam)
    factor, ours = result.failure.load_factor, result.at(0.9 * result.failure.load_factor)
    member = opensees.Member(ops, beam, per_span=24, fibres=300, gauss=4, points=100)
    if not all(member.step_to(share * factor) for share in np.linspace(0.02, 0.9, 23)):
        return beam, None
    deflection = np.abs(member.deflections() - np.interp(member.x, ours.x, ours.deflection)).max()
    moment = max(abs(member.moment(x) - np.interp(x, ours.x, ours.moment)) for x in beam.nodes)
    share, usage = 0.9, member.usage()
    while share < 1.1 and member.step_to((share + 0.002) * factor):
        before, usage = usage, member.usage()
        share += 0.002 * min((1 - before) / (usage - before), 1) if usage > 1 else 0.002
        if usage > 1:
            break
    return beam, (share - 1, deflection / np.abs(ours.deflection).max(), moment / np.abs(ours.moment).max())


def main(count):
    ops, agreed = opensees.load_opensees(), []
    for seed in range(count):
        beam, found = differences(ops, seed)
        if found and max(np.abs(found)) <= 0.01:
            agreed.append(np.abs(found))
        else:
            kinds = "+".join(sorted({layer.material.type for layer in beam.layers}))
            shown = (
                "OpenSees did not converge"
                if found is None
                else "load {:+.1%}, deflection {:.1%}, moment {:.1%}".format(*found)
            )
            print(f"seed {seed} ({kinds}, {'-'.join(beam.supports)}): {shown}", flush=True)
    print(f"{len(agreed)} of {count} agree within 1%.")
    print(
        "Their largest differences: load {:.2%}, deflection {:.2%}, moment {:.2%}.".format(
            *np.max(agreed, axis=0)
        )
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 80)
