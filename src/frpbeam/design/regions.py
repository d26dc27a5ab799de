"""Divide one face into regions, each around one peak of the moment."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.design.task import DesignTask
from frpbeam.mechanics.member.grid import middle_of_largest
from frpbeam.model.conventions import HOGGING, SAGGING


class Region(NamedTuple):
    """The cells around one peak of the moment, from `first` up to but not including `stop`.

    Added bars stop at whole steps from the `origin`: the middle of the span or the support, in mm.
    """

    first: int
    stop: int
    origin: float

    @property
    def cells(self) -> slice:
        """The cells of the grid along the beam that lie around this peak of the moment, as a slice."""
        return slice(self.first, self.stop)


def regions_of_face(task: DesignTask, bending: str) -> list[Region]:
    """Return a face's regions from left to right: one for each span at the bottom, or support at the top.

    An overhang is part of the region beside it. If bars may not stop, the whole face is one region. A region
    is the length of a face around one peak of the moment. `bending` picks the face: "sagging" for the bottom,
    or "hogging" for the top.
    """
    grid, beam = task.grid, task.beam
    cell_count = len(grid.dx)
    inner_spans = [span for span in range(len(beam.spans)) if not beam.is_overhang(span)]
    if not (task.curtails and inner_spans):
        origin = 0.0 if grid.holds[0] else beam.length
        return [Region(0, cell_count, origin)]
    if bending == SAGGING:
        boundaries = [grid.ends[span] for span in inner_spans[1:]]
        origins = [beam.nodes[span] + beam.spans[span] / 2 for span in inner_spans]
    else:
        boundaries = [_cell_of_least_hogging(task, span) for span in inner_spans]
        origins = beam.nodes[inner_spans[0] : inner_spans[-1] + 2]
    step = task.supply.steps.place
    regions = []
    for (first, stop), origin in zip(pairwise([0, *boundaries, cell_count]), origins):
        regions.append(Region(int(first), int(stop), round(origin / step) * step))
    return regions


def _cell_of_least_hogging(task: DesignTask, span: int) -> int:
    """Return the cell of a span where hogging is least, or the middle of the length that never hogs."""
    cells = np.arange(*task.grid.faces[span])
    hogging = np.maximum(task.demands.factored[HOGGING].moment[cells], 0)
    middle = middle_of_largest(-hogging - 1, cells + 0.5)
    return min(max(round(middle), cells[0] + 1), cells[-1])
