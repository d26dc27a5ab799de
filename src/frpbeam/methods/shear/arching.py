"""Whether a web without stirrups can arch, as those of the short tests did. The rule is ours.

It rests on where the loads stand, and not on M/V, which is also small beside a clamped or continuous support.
"""

from bisect import bisect_right

import numpy as np

from frpbeam.methods.scatter import SLENDER
from frpbeam.methods.terms import Value
from frpbeam.model.beam import Beam

WHOLLY_SHORT = 2.0  # a/d; from here to SLENDER the credit falls to none


def has_tested_loads(beam: Beam) -> bool:
    """Say whether the beam is loaded as the shear tests were: by point loads that stay in place.

    A section on its own has no loads to differ by, and so counts as tested.
    """
    acting = [load for load in beam.loads if load.value or load.rise]
    has_weight_alone = beam.spans and beam.self_weight and not acting
    return not (beam.vehicles or has_weight_alone or any(load.is_spread for load in acting))


def arching_share(beam: Beam, start: float, end: float, sign: float, depth: Value) -> float:
    """Return the share, 0 to 1, of the shear from `start` to `end` along the beam that arches to a support.

    That is the shear from point loads close to the support: in full within 2 d of its centre, and falling to
    none at 2.5 d. `sign` is that of the shear: +1 if it bears on the left support of its span, and -1 on the
    right. `depth` is the effective depth d. Lengths are in mm.

    The share is 0 at a free end, and if the beam has distributed or moving loads.
    """
    span = bisect_right(beam.nodes, (start + end) / 2) - 1
    support = span if sign > 0 else span + 1
    if not (beam.bearings[support].holds and has_tested_loads(beam)):
        return 0.0
    origin, length = beam.nodes[support], beam.spans[span]
    furthest = max(abs(start - origin), abs(end - origin))
    shear = arched = 0.0
    for load in beam.loads:
        distance = sign * (load.start - origin)
        if not (load.is_point and load.value > 0 and furthest - 1e-6 <= distance <= length + 1e-6):
            continue
        to_support = load.value
        if not beam.is_overhang(span):
            to_support *= max(1 - distance / length, 0.0)
        credit = (SLENDER - distance / np.float64(depth)) / (SLENDER - WHOLLY_SHORT)
        shear += to_support
        arched += to_support * min(max(credit, 0.0), 1.0)
    if not shear:
        return 0.0
    return round(arched / shear, 2)
