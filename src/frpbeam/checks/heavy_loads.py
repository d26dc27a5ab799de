"""The concentrated loads from which bars are developed, although the moment has no peak there.

KDS 14 20 52, 4.4.1(1), names only the peaks. But where a load takes most of the shear, the bars have nearly
their largest force under it, and a light spread load can move the true peak far away. The rule is our own.
"""

from frpbeam.checks.context import CheckContext
from frpbeam.checks.deep_regions import concentrated_loads, force_of, light_shear
from frpbeam.model.conventions import HOGGING, SIGN
from frpbeam.model.loads import Load

_SHARE_OF_THE_SHEAR = 0.4  # unfactored load over factored shear; the load then takes about half of it


class _HeavyLoads(dict[tuple[str, float], list[float]]):
    """The places of heavy loads, by the bending and the direction from a bar's end."""


def places_of_heavy_loads(context: CheckContext, bending: str, inward: float) -> list[float]:
    """Return the places of the heavy concentrated loads from which bars must be developed, in mm.

    A load is heavy if it takes a large share of the shear beside it. `bending` is "sagging" for the loads
    over the bottom bars, or "hogging" for the reversed loads that stretch the top. `inward` is the direction
    from the bars' end along them: 1 from a left end, and -1 from a right end. The place of a short
    distributed load is its edge further from that end.
    """
    known = context.load_cache(_HeavyLoads)
    if (bending, inward) not in known:
        known[bending, inward] = _find_places(context, bending, inward)
    return known[bending, inward]


def _find_places(context: CheckContext, bending: str, inward: float) -> list[float]:
    beam, demands = context.beam, context.demands
    loads = [load for load in concentrated_loads(beam) if load.is_reversed == (bending == HOGGING)]
    places = []
    for load in loads:
        near_edge, far_edge = (load.start, load.end)[:: int(inward)]
        if not any(left < far_edge < right for left, right in beam.clear_extents):
            continue
        if force_of(load) < beam.negligible_force:
            continue
        # Loads that stand within a height of each other act as one.
        beside = [other for other in loads if abs(_middle(other) - _middle(load)) <= beam.section.height]
        force = sum(map(force_of, beside))
        # The shear is the least of any loading, so that no load that may be absent can hide the place.
        cell, t = demands.grid.locate(near_edge - inward * 1e-3)
        least_shear = -float(demands.shear(-inward * SIGN[bending], cell, t))
        if force > max(light_shear(beam), _SHARE_OF_THE_SHEAR * least_shear):
            places.append(far_edge)
    return places


def _middle(load: Load) -> float:
    return (load.start + load.end) / 2
