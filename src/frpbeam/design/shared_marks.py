"""Lengthen added bars to match other bars, so that the schedule has fewer marks."""

from itertools import pairwise

from frpbeam.design.bar_ends import AT_END, AT_START, BarGroup, Groups
from frpbeam.design.face_layout import FaceLayout


def with_shared_marks(layout: FaceLayout, mark_weight: float) -> FaceLayout:
    """Return one face's bars with added bars lengthened to match the next longer ones, where that is cheaper.

    Bars of one length share a mark, which is a line of the bar schedule and has a price. A mark counts for
    `mark_weight` times that price. Bars that run to an end of the member are left alone.
    """
    task = layout.task
    lengths = set()
    for groups in layout.groups:
        lengths |= {_length_of(group) for group in groups if _stops_at_both_ends(group, task.length)}
    allowance = (mark_weight - 1) * task.supply.prices.mark  # a layout's own cost counts each mark once
    for short, long in pairwise(sorted(lengths)):
        places = _groups_of_length(layout, short)
        longer = _lengthened(layout, places, long - short)
        if longer is None or not longer.cost < layout.cost + allowance:
            continue
        if all(_meets_rules(longer, longer.groups[region]) for region, _ in places):
            layout = longer
    return layout


def _length_of(group: BarGroup) -> int:
    return round(group.end - group.start)


def _stops_at_both_ends(group: BarGroup, member_length: float) -> bool:
    return group.start > 0 and group.end < member_length


def _groups_of_length(layout: FaceLayout, length: int) -> list[tuple[int, int]]:
    """Return where the groups of one length are in `layout.groups`: each one's region, and its index."""
    places = []
    for region, groups in enumerate(layout.groups):
        for index, group in enumerate(groups):
            if _stops_at_both_ends(group, layout.task.length) and _length_of(group) == length:
                places.append((region, index))
    return places


def _lengthened(layout: FaceLayout, places: list[tuple[int, int]], extra: float) -> FaceLayout | None:
    """Return the layout with some groups `extra` mm longer; None if a central group would become lopsided."""
    task, extender = layout.task, layout.face.extender
    step = task.supply.steps.length
    steps = round(extra / step)
    groups_by_region = list(layout.groups)
    for region, index in places:
        groups = groups_by_region[region]
        twice_centre = groups[index].start + groups[index].end
        if steps % 2 and abs(twice_centre - task.length) < step:
            return None
        # An odd step goes towards the middle of the member, which keeps mirrored bars mirrored.
        left_steps = steps // 2
        if twice_centre > task.length:
            left_steps = (steps + 1) // 2
        groups = extender.extended_by(groups, index, AT_START, left_steps * step)
        groups_by_region[region] = extender.extended_by(groups, index, AT_END, (steps - left_steps) * step)
    return layout._replace(groups=tuple(groups_by_region))


def _meets_rules(layout: FaceLayout, groups: Groups) -> bool:
    """Say whether one region's groups meet the rules on bar ends as they stand."""
    return layout.face.extender.extended_to_meet_rules(layout.options.continuous, groups) == groups
