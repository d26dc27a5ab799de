"""Whether a web without stirrups can arch, as those of the short tests did. The rule is ours.

It rests on where the loads stand, and not on M/V, which is also small beside a clamped or continuous support.
"""

from bisect import bisect_right

from frpbeam.methods.scatter import SLENDER
from frpbeam.model.beam import Beam

WHOLLY_SHORT = 2.0  # a/d; from here to SLENDER the credit falls to none


def has_tested_loads(beam: Beam) -> bool:
    """The tests had point loads that stayed in place. A section on its own has no loads to differ by."""
    acting = [load for load in beam.loads if load.value or load.rise]
    has_weight_alone = beam.spans and beam.self_weight and not acting
    return not (beam.vehicles or has_weight_alone or any(load.is_spread for load in acting))


def arching_share(beam: Beam, start: float, end: float, sign: float, depth: float) -> float:
    """Of one sign of shear between two places, the share from loads close to the support it bears on.

    Positive shear bears on the left support of its span. Distances are from that support's centre.
    """
    span = bisect_right(beam.nodes, (start + end) / 2) - 1
    support = span if sign > 0 else span + 1
    if not (beam.bearings[support].holds and has_tested_loads(beam)):
        return 0.0
    origin, length = beam.nodes[support], beam.spans[span]
    reach = max(abs(start - origin), abs(end - origin))
    shear = arched = 0.0
    for load in beam.loads:
        distance = sign * (load.start - origin)
        if load.is_point and load.value > 0 and reach - 1e-6 <= distance <= length + 1e-6:
            part = load.value * (1 if beam.is_overhang(span) else max(1 - distance / length, 0.0))
            shear += part
            arched += part * min(max((SLENDER - distance / depth) / (SLENDER - WHOLLY_SHORT), 0.0), 1.0)
    return round(arched / shear, 2) if shear else 0.0
