"""Where shear is judged near a support.

Load within d of a support goes straight into it, so shear may be judged at d from the support's face.
KDS 14 20 22, 4.1.1(5) allows that relief if the reaction compresses the end of the member, and no
concentrated load acts within that distance.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.member.grid import Cells
from frpbeam.mechanics.member.load_direction import bearing_direction, directions_of
from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices


class SupportZone(NamedTuple):
    """The length `reach` of one span, next to the `face` of a support that the shear bears on.

    `inward` is 1 if the span lies to the right of the face, and -1 if it lies to the left.
    """

    span: int
    face: float
    inward: int
    reach: float


def is_cantilever_wall(beam: Beam) -> bool:
    """Returns whether the member is taken as the stem of a wall, whose footing does not compress its end.

    That is a member on one support, which has no self-weight across it, or holds back earth or water.
    KDS 14 20 68, 4.8.3.7(6) puts the critical section of such a wall at the footing.
    """
    if sum(bearing.holds for bearing in beam.bearings) != 1:
        return False
    if not beam.self_weight:
        return True
    retained = [load for load in beam.loads if load.case in ("earth", "water")]
    return bool(directions_of(beam, retained))


def bearing_side(beam: Beam, sign: float) -> int:
    """Returns the end of each span that shear of this sign bears on: 1 left, -1 right, or 0 for neither."""
    if is_cantilever_wall(beam):
        return 0
    return int(sign) * bearing_direction(beam)


def bearing_cells(grid: Cells, sign: float) -> Indices:
    """Returns the cell of each span that lies at the face of the support which this shear bears on."""
    first, stop = np.array(grid.faces).T
    return first if bearing_side(grid.beam, sign) > 0 else stop - 1


def support_zones(beam: Beam, sign: float, reaches: Sequence[float]) -> Iterator[SupportZone]:
    """Yields the zones in which the structure allows the relief, whatever loads stand there.

    `reaches` has the shear depth of each span, in mm, at the end that `bearing_side` gives.
    """
    inward = bearing_side(beam, sign)
    if not inward:
        return
    for span, ((start, end), reach) in enumerate(zip(beam.clear_extents, reaches)):
        face = start if inward > 0 else end
        bearing = beam.bearings[span if inward > 0 else span + 1]
        if bearing.holds and 0 < reach < (end - start) / 2:
            yield SupportZone(span, face, inward, reach)


def stations_outside(grid: Cells, zones: Iterable[SupportZone]) -> tuple[Indices, Array]:
    """Returns where both ends of each cell are judged: a cell, and the share of the way along it.

    An end within one of the zones is judged at the zone's edge, and any other at its own place.
    """
    cell = np.arange(len(grid.dx)).repeat(2).reshape(-1, 2)
    t = np.zeros(cell.shape) + (0.0, 1.0)
    places = grid.x[grid.cell_nodes]
    for zone in zones:
        cells = grid.cells_of(zone.span)
        edge = zone.face + zone.inward * zone.reach
        moved = zone.inward * (edge - places[cells]) > 0
        cell[cells][moved], t[cells][moved] = grid.locate(edge)
    return cell, t


def shear_stations(grid: Cells, sign: float, reaches: Sequence[float]) -> tuple[Indices, Array]:
    """Returns where shear of one sign is judged with all the loads on, as `stations_outside` gives it."""
    zones = support_zones(grid.beam, sign, reaches)
    return stations_outside(grid, [zone for zone in zones if not has_concentrated_load(grid.beam, zone)])


def has_concentrated_load(beam: Beam, zone: SupportZone, parts: Iterable[Sequence[Load]] = ()) -> bool:
    """Returns whether a vehicle or a point load can stand in the zone, or a spread load there soon ends.

    `parts` are sets of loads that may act without the rest of their load case.
    """
    if beam.vehicles:
        return True
    point_force = 0.0
    groups: dict[tuple[str, str, bool], list[Load]] = {}
    for load in beam.loads:
        if load.is_point and 0 < zone.inward * (load.start - zone.face) <= zone.reach + 1e-3:
            point_force += abs(load.value)
        if load.is_spread:
            groups.setdefault((load.case, load.alternative, load.is_reversed), []).append(load)
    least_force = beam.negligible_force
    if point_force > least_force:
        return True
    return any(_falls_away(loads, zone, least_force) for loads in (*groups.values(), *parts))


def _falls_away(loads: Sequence[Load], zone: SupportZone, least_force: float) -> bool:
    """Returns whether the sum of the spread loads steps down, or falls by half, within twice the reach.

    The sum is judged so that it does not matter how a load is cut into entries.
    """
    _, face, inward, reach = zone
    distances = (inward * (x - face) for load in loads if load.is_spread for x in (load.start, load.end))
    edges = {distance for distance in distances if 0 < distance < 2 * reach}
    if not (edges or any(load.rise for load in loads)):
        return False
    least_intensity = least_force / (2 * reach)
    most = gentle_fall = 0.0
    for near, far in pairwise(sorted({0.0, reach, 2 * reach, *edges})):
        middle = face + inward * (near + far) / 2
        here = [load for load in loads if load.start < middle < load.end]
        first = abs(sum(load.intensity(face + inward * near) for load in here))
        last = abs(sum(load.intensity(face + inward * far) for load in here))
        if first < most - gentle_fall - least_intensity:
            return True
        if near < reach:
            most = max(most, first, last)
        gentle_fall += max(first - last, 0.0)
        if last < most / 2 and most > least_intensity:
            return True
    return False
