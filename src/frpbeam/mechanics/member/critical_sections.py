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
    """Say whether the member is taken as the stem of a wall, whose footing does not compress its end.

    That is a member on one support, which has no self-weight across it, or holds back earth or water. KDS 14
    20 68, 4.8.3.7(6) puts the critical section of such a wall at the footing.
    """
    if sum(bearing.holds for bearing in beam.bearings) != 1:
        return False
    if not beam.self_weight:
        return True
    retained = [load for load in beam.loads if load.case in ("earth", "water")]
    return bool(directions_of(beam, retained))


def bearing_side(beam: Beam, sign: float) -> int:
    """Return the end of each span at which shear of this sign presses the beam onto its support.

    The result is 1 for the left end, and -1 for the right. `sign` is 1 for positive shear and -1 for
    negative; under downward load, positive shear bears on the left end. The result is 0 for the stem of a
    cantilever wall, and if the direction in which the member rests on its supports is unknown.
    """
    if is_cantilever_wall(beam):
        return 0
    return int(sign) * bearing_direction(beam)


def bearing_cells(grid: Cells, sign: float) -> Indices:
    """Return, for each span, the index of the grid's cell just inside the face of one of its supports.

    That support is the one onto which shear of this `sign` (1 or -1) presses the beam: under downward load,
    the left one for positive shear. If the shear bears on neither, the right one is taken.
    """
    first, stop = np.array(grid.faces).T
    return first if bearing_side(grid.beam, sign) > 0 else stop - 1


def support_zones(beam: Beam, sign: float, reaches: Sequence[float]) -> Iterator[SupportZone]:
    """Yield the lengths of beam between the face of a support and the critical section for shear.

    Within such a length, the shear at the critical section may be used in place of the larger local shear.
    `sign` is that of the shear, 1 or -1. It picks the end of each span at which the shear presses the beam
    onto its support: under downward load, the left end for positive shear. `reaches` has, for each span, the
    distance in mm from that support's face to the critical section (the shear depth).

    A span yields nothing if that end is free, or if the distance is zero or at least half the clear span. No
    span does if `bearing_side` is 0, as for a cantilever wall. Concentrated loads near the support are not
    considered here: see `has_concentrated_load`.
    """
    inward = bearing_side(beam, sign)
    if not inward:
        return
    for span, ((start, end), reach) in enumerate(zip(beam.clear_extents, reaches)):
        if inward > 0:
            face, bearing = start, beam.bearings[span]
        else:
            face, bearing = end, beam.bearings[span + 1]
        if bearing.holds and 0 < reach < (end - start) / 2:
            yield SupportZone(span, face, inward, reach)


def stations_outside(grid: Cells, zones: Iterable[SupportZone]) -> tuple[Indices, Array]:
    """Return the place whose shear is used at each end of each cell of the grid along the beam.

    `zones` are lengths between a support's face and the critical section for shear. An end within such a
    length, or within that support, takes the shear at the critical section. Any other end takes its own.

    The result is the index of a cell, and the share of the way along it, from 0 to 1. Both arrays have a row
    for each cell, and columns for its left and right end.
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
    """Return the place whose shear is used at each end of each cell of the grid, with all the loads on.

    An end near a support takes the shear at the critical section, unless a concentrated load stands between
    the face and that section. `sign` is that of the shear, 1 or -1. `reaches` has, for each span, the
    distance in mm from the support's face to the critical section.

    The result is the index of a cell along the beam, and the share of the way along it, from 0 to 1. Both
    arrays have a row for each cell, and columns for its left and right end.
    """
    zones = support_zones(grid.beam, sign, reaches)
    return stations_outside(grid, [zone for zone in zones if not has_concentrated_load(grid.beam, zone)])


def has_concentrated_load(beam: Beam, zone: SupportZone, parts: Iterable[Sequence[Load]] = ()) -> bool:
    """Say whether a concentrated load can act between a support's face and the critical section for shear.

    `zone` is that length of beam. Any vehicle counts, and so do point loads in the zone that are not
    negligible. A distributed load counts if it steps down, or falls by half, within twice the zone's length
    from the face. `parts` are further sets of loads to judge in that way, as each may act without the rest of
    its load case.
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
    """Say whether the sum of the spread loads steps down, or falls by half, within twice the reach.

    The sum is judged so that it does not matter how a load is cut into entries.
    """
    _, face, inward, reach = zone
    distances = (inward * (x - face) for load in loads if load.is_spread for x in (load.start, load.end))
    edges = {distance for distance in distances if 0 < distance < 2 * reach}
    if not (edges or any(load.rise for load in loads)):
        return False
    least_intensity = least_force / (2 * reach)
    highest_intensity = gentle_fall = 0.0
    for near, far in pairwise(sorted({0.0, reach, 2 * reach, *edges})):
        middle = face + inward * (near + far) / 2
        acting = [load for load in loads if load.start < middle < load.end]
        near_intensity = abs(sum(load.intensity(face + inward * near) for load in acting))
        far_intensity = abs(sum(load.intensity(face + inward * far) for load in acting))
        if near_intensity < highest_intensity - gentle_fall - least_intensity:
            return True
        if near < reach:
            highest_intensity = max(highest_intensity, near_intensity, far_intensity)
        gentle_fall += max(near_intensity - far_intensity, 0.0)
        if far_intensity < highest_intensity / 2 and highest_intensity > least_intensity:
            return True
    return False
