"""Which way a member is pressed onto its supports, whichever way up its file is typed."""

from collections.abc import Iterable

from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load

DOWN, UP, UNKNOWN = 1, -1, 0


def resultant(load: Load) -> float:
    """Return the load's whole downward force, in N. An applied moment has none."""
    if load.is_moment:
        return 0.0
    if load.is_spread:
        return (load.value + load.rise / 2) * (load.end - load.start)
    return load.value


def directions_of(beam: Beam, loads: Iterable[Load]) -> set[int]:
    """Return the set of directions, DOWN (1) and UP (-1), in which these loads push on the beam.

    Downward and upward loads are summed apart, so they never cancel. A direction counts only if its sum is
    more than the beam's negligible force, so the set may be empty.
    """
    forces = [resultant(load) for load in loads]
    least = beam.negligible_force
    directions = set()
    if sum(force for force in forces if force > 0) > least:
        directions.add(DOWN)
    if sum(force for force in forces if force < 0) < -least:
        directions.add(UP)
    return directions


def bearing_direction(beam: Beam) -> int:
    """Return the direction in which the member rests on its supports: DOWN, UP or UNKNOWN.

    With self-weight, gravity acts across the member, and so the direction is down. Without it, "down" is
    only how the file is typed. The direction is then that of the net dead load, or else of the net earth
    pressure. With neither, it is that of the other loads, provided that they all act the same way.
    """
    if beam.self_weight:
        return DOWN
    for cases in (("dead", "surfacing"), ("earth",)):
        loads = [load for load in beam.loads if load.case in cases]
        if directions_of(beam, loads):
            return net_direction(beam, loads)
    directions = directions_of(beam, beam.loads)
    if beam.vehicles:
        directions.add(DOWN)
    return directions.pop() if len(directions) == 1 else UNKNOWN


def net_direction(beam: Beam, loads: Iterable[Load]) -> int:
    """Return the direction of the loads' net force: DOWN (1), UP (-1), or UNKNOWN (0) if negligible."""
    net_force = sum(resultant(load) for load in loads)
    if abs(net_force) <= beam.negligible_force:
        return UNKNOWN
    return DOWN if net_force > 0 else UP
