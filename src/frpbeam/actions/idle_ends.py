"""The ends of a beam at which a moment is too small to need bars of its own.

A beam that runs a little past its bearing, or a very soft restraint, makes a tiny hogging moment. The member
is still simply supported, and must get the verdict that it would with a plain pin.
"""

from collections.abc import Iterator

import numpy as np

from frpbeam.mechanics.member.grid import Cells
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.result import Array

_OF_CRACKING = 0.1  # plain concrete carries so small a share of its cracking moment
_OF_THE_SPAN = 0.05  # of the span's own moment, which a projection's may be
_OF_THE_SPAN_IF_RESTRAINED = 0.005  # less, as the span takes all of this if the restraint is not there


def idle_ends(grid: Cells, moments: Array, opposite: Array) -> Iterator[slice]:
    """Yield a slice of the grid's cells for each end of the beam whose moment is too small to need bars.

    An example is the tiny hogging moment where a beam runs just past its bearing. `moments` is the factored
    envelope that is judged (sagging or hogging), and `opposite` is the other. Each has a value in N·mm for
    each cell along the beam, positive where the beam bends that way.
    """
    beam, last = grid.beam, len(grid.beam.spans)
    for edge, inward in ((0, 1), (last, -1)):
        node = beam.end_support_node(0 if inward > 0 else -1)
        span = node if inward > 0 else node - 1
        is_restrained = beam.bearings[node].clamps
        if not 0 <= span < last or beam.is_overhang(span) or (node == edge and not is_restrained):
            continue
        height = beam.section.height
        if abs(beam.nodes[node] - beam.nodes[edge]) > height + beam.bearings[node].width / 2:
            continue
        cells, next_cell = _end_cells(grid, span, is_left=inward > 0)
        share = _OF_THE_SPAN_IF_RESTRAINED if is_restrained else _OF_THE_SPAN
        most = min(share * opposite[grid.cells_of(span)].max(), _OF_CRACKING * _cracking_moment(grid))
        if moments[next_cell] <= 0 < moments[cells].max() <= most:
            yield cells


def _end_cells(grid: Cells, span: int, is_left: bool) -> tuple[slice, int]:
    """Return the cells from an end of the beam to half a height inside the clear span, and the next cell."""
    start, end = grid.beam.clear_extents[span]
    half_height, count = grid.beam.section.height / 2, len(grid.dx)
    if is_left:
        stop = int(np.clip(grid.x.searchsorted(start + half_height), 1, count - 1))
        return slice(0, stop), stop
    first = int(np.clip(grid.x.searchsorted(end - half_height) - 1, 1, count - 1))
    return slice(first, count), first - 1


def _cracking_moment(grid: Cells) -> float:
    """Return the lesser of the two cracking moments of the plain concrete section."""
    section = grid.beam.section
    furthest = max(section.centroid(SAGGING), section.centroid(HOGGING))
    return grid.beam.concrete.tensile_strength * section.gross.inertia / furthest
