"""Give the bars of one face their embedments and hooks, and extend added bars where an end needs them."""

from typing import NamedTuple

from frpbeam.checks.context import CheckContext
from frpbeam.design.bar_ends import AT_END, AT_START
from frpbeam.design.face_layout import FaceLayout
from frpbeam.detailing.end_supports import is_anchored_at, with_anchored_ends
from frpbeam.reinforcement.bar import LEFT, RIGHT


class AnchoredLayout(NamedTuple):
    """A layout whose bars are anchored at both ends of the member, and a context with only those bars."""

    layout: FaceLayout
    context: CheckContext


def anchored(layout: FaceLayout) -> AnchoredLayout | None:
    """Return a layout with its bars anchored at both ends of the member; None if they cannot be.

    Added bars that stop near an end leave the other bars too short a length to take their force. The added
    bars then run on to that end, the longest group first. A layout is all the main bars of the top or the
    bottom face, with where each starts and stops. The result also has a context for checks, whose bars have
    the embedments and hooks that were chosen.
    """
    face = layout.face
    while True:
        context = with_anchored_ends(face.task.context_with(layout.layers, [face.stirrups]))
        failing_edges = [edge for edge in (LEFT, RIGHT) if not is_anchored_at(context, face.bending, edge)]
        if not failing_edges:
            return AnchoredLayout(layout, context)
        for edge in failing_edges:
            longer = _with_group_run_to_end(layout, edge)
            if longer is None:
                return None
            layout = longer


def _with_group_run_to_end(layout: FaceLayout, edge: int) -> FaceLayout | None:
    """Return the layout with one more group of added bars run to an end; None if none stops near it."""
    if not layout.groups:
        return None
    beam = layout.task.beam
    if edge == LEFT:
        inward, end = AT_START, 0.0
    else:
        inward, end = AT_END, beam.length
    furthest = beam.spans[edge]
    if not beam.is_overhang(edge % len(beam.spans)):
        furthest /= 2
    groups = list(layout.groups[edge])
    index = next((index for index, group in enumerate(groups) if group.cut_off_point(inward) != end), None)
    if index is None or abs(groups[index].cut_off_point(inward) - end) > furthest:
        return None
    groups[index] = groups[index].with_cut_off_point(inward, end)
    groups_by_region = list(layout.groups)
    groups_by_region[edge] = tuple(groups)
    return layout._replace(groups=tuple(groups_by_region))
