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
    """Return the end of each span that shear of this sign bears on: 1 left, -1 right, or 0 for neither."""
    if is_cantilever_wall(beam):
        return 0
    return int(sign) * bearing_direction(beam)


def bearing_cells(grid: Cells, sign: float) -> Indices:
    """Return the cell of each span at the face of the support that shear of this sign bears on."""
    first, stop = np.array(grid.faces).T
    return first if bearing_side(grid.beam, sign) > 0 else stop - 1


def support_zones(beam: Beam, sign: float, reaches: Sequence[float]) -> Iterator[SupportZone]:
    """Yield the lengths beside supports in which shear may be taken from the critical section.

    Only the structure is considered, not the loads that stand there. `reaches` has the shear depth of each
    span, in mm, at the end that `bearing_side` gives.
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
    """Return where the shear for both ends of each cell is taken: a cell, and the share along it.

    An end within one of the zones takes the shear at the zone's edge, which is the critical section. Any
    other end takes the shear at its own place.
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
    """Return where the shear of one sign is taken for both ends of each cell, with all the loads on.

    An end near a support moves to the critical section, unless a concentrated load stands between the two.
    The result is a cell and the share along it, as from `stations_outside`.
    """
    zones = support_zones(grid.beam, sign, reaches)
    return stations_outside(grid, [zone for zone in zones if not has_concentrated_load(grid.beam, zone)])


def has_concentrated_load(beam: Beam, zone: SupportZone, parts: Iterable[Sequence[Load]] = ()) -> bool:
    """Say whether a vehicle or a point load can stand in the zone, or a spread load there soon ends.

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
