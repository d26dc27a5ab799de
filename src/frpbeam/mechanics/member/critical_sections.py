"""Where shear is judged near a support. Load within d of it goes straight in, unless it is concentrated."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from frpbeam.mechanics.member.grid import Cells
from frpbeam.model.loads import Load
from frpbeam.model.result import Array, Indices


def shear_stations(grid: Cells, sign: float, reaches: Sequence[float]) -> tuple[Indices, Array]:
    """Where shear of one sign is judged for both ends of each cell: a cell, and how far along it.

    Positive shear bears on the left support of its span. Within that span's `reach` of the support's face,
    it is judged at that distance.
    """
    beam = grid.beam
    cell = np.arange(len(grid.dx)).repeat(2).reshape(-1, 2)
    t = np.zeros(cell.shape) + (0.0, 1.0)
    places = grid.x[grid.cell_nodes]
    for span, ((start, end), reach) in enumerate(zip(beam.clear_extents, reaches)):
        face, bearing = (start, beam.bearings[span]) if sign > 0 else (end, beam.bearings[span + 1])
        is_direct = bearing.holds and 0 < reach < (end - start) / 2 and not beam.vehicles
        if is_direct and not is_concentrated(beam.loads, face, sign, reach):
            cells, x = grid.cells_of(span), face + sign * reach
            moved = sign * (x - places[cells]) > 0
            cell[cells][moved], t[cells][moved] = grid.locate(x)
    return cell, t


def is_concentrated(loads: Iterable[Load], face: float, inward: float, reach: float) -> bool:
    """Whether a point load stands within `reach` of a face, or a spread load there ends soon after."""
    groups: dict[tuple[str, str, bool], list[Load]] = {}
    for load in loads:
        if load.is_point and load.value and 0 < inward * (load.start - face) <= reach + 1e-3:
            return True
        if load.is_spread:
            groups.setdefault((load.case, load.alternative, load.is_reversed), []).append(load)
    return any(_falls_away(group, face, inward, reach) for group in groups.values())


def _falls_away(loads: list[Load], face: float, inward: float, reach: float) -> bool:
    """Judged on their sum, so that it does not matter how a load is cut into entries."""
    edges = {
        d for load in loads for x in (load.start, load.end) if 0 < (d := inward * (x - face)) < 2 * reach
    }
    if not (edges or any(load.rise for load in loads)):
        return False
    most = gentle_fall = 0.0
    for near, far in pairwise(sorted({0.0, reach, 2 * reach, *edges})):
        here = [load for load in loads if load.start < face + inward * (near + far) / 2 < load.end]
        first, last = (abs(sum(load.intensity(face + inward * d) for load in here)) for d in (near, far))
        if first < (most - gentle_fall) * (1 - 1e-6):
            return True
        most = max(most, first, last) if near < reach else most
        gentle_fall += max(first - last, 0.0)
        if last < most / 2:
            return True
    return False
