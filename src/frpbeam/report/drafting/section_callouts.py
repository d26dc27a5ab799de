"""The callouts of a section: a column of labels at its right, each joined to the bars that it names."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, FLANGE, LINKS, SIDE, TOP
from frpbeam.report.drafting.bar_positions import CutBar, Hoop
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import LEFT, MARKS, Circle, Item, Label, Leader, Line, Point
from frpbeam.report.drafting.stacking import DOWN, UP

_PITCH = 3.3  # from one label to the next, in mm on paper
_INNER_PITCH = 1.5  # between the lines that join the bars of inner rows
_STIRRUP_LEVELS = (9, 8, 10, 7, 11, 6, 12, 5, 13)  # for a leader, in twentieths of the height; best first


class _Callout(NamedTuple):
    """The text of a label, and the point on paper from which its leader starts."""

    start: Point
    text: str
    has_arrow: bool = True


def section_callouts(
    marked: MarkedBars, cut_bars: list[CutBar], hoops: list[Hoop], scale: float
) -> list[Item]:
    """Return the labels that name every bar and stirrup in a cross-section, and the lines that lead to them.

    `marked` is the beam with its scheduled bars. `cut_bars` are the longitudinal bars in this section, and
    `hoops` its stirrups, ties and links. The result is in mm on paper, at a scale of 1 to `scale`.
    """
    section, callout_text = marked.beam.section, marked.lettering.callout
    top = section.height / scale
    items, callouts = _longitudinal_callouts(marked, cut_bars, scale)
    one_of_each_mark = {hoop.bar.mark: hoop for hoop in hoops}
    for hoop in one_of_each_mark.values():
        if hoop.bar.placed.use == LINKS:
            level = (hoop.top + hoop.bottom) / 2 / scale
        else:
            level = _clearest_level(top, callouts)
        callouts.append(_Callout((hoop.right / scale, level), callout_text(hoop.bar, count=0)))
    for bar in marked.transverse:
        for depth in bar.placed.depths:
            right_end = section.width / 2 / scale, top - depth / scale
            callouts.append(_Callout(right_end, callout_text(bar, count=0)))
    items += _leaders_and_labels(callouts, section.overall_width / 2 / scale)
    return items


def _longitudinal_callouts(
    marked: MarkedBars, cut_bars: list[CutBar], scale: float
) -> tuple[list[Item], list[_Callout]]:
    """Return the lines that join the like bars of each row, and a callout for each such group.

    The bars of a group hang from one horizontal line: outside the section, or inside it for an inner row.
    Side bars have an arrow instead, to the bar that is just above mid-height.
    """
    top = marked.beam.section.height / scale
    items: list[Item] = []
    callouts = []
    joining_lines = _JoiningLines(top, scale)
    for group in _like_bars(cut_bars):
        text = _group_text(marked, group)
        rightmost = max(group, key=lambda each: (each.x, -abs(each.y / scale - 0.55 * top)))
        radius = rightmost.bar.placed.diameter / 2 / scale
        if rightmost.bar.placed.use == SIDE:
            callouts.append(_Callout((rightmost.x / scale + radius, rightmost.y / scale), text))
            continue
        direction = joining_lines.direction_from(rightmost)
        level = joining_lines.take_level(rightmost)
        for cut_bar in group:
            x = cut_bar.x / scale
            items.append(Line(MARKS, ((x, cut_bar.y / scale + direction * radius), (x, level))))
            items.append(Circle(MARKS, (x, level), 0.22))
        left_end = min(cut_bar.x for cut_bar in group) / scale
        callouts.append(_Callout((left_end, level), text, has_arrow=False))
    return items, callouts


class _JoiningLines:
    """Gives each group of bars its own level for the line that joins them. `top` is the top face on paper."""

    def __init__(self, top: float, scale: float) -> None:
        self.top, self.scale = top, scale
        self._last_levels: dict[tuple[int, bool], float] = {}  # by direction, and by whether a row is inner

    def direction_from(self, cut_bar: CutBar) -> int:
        """Return `UP` (1) or `DOWN` (-1): the way from a bar in a cross-section to its label's line.

        That horizontal line joins like bars. It lies beyond the top or bottom face that the bar belongs to,
        or on the side away from that face if the bar is in an inner layer.
        """
        use = cut_bar.bar.placed.use
        is_upper = use == TOP or (use == FLANGE and cut_bar.y / self.scale > self.top / 2)
        return UP if is_upper != cut_bar.is_inner else DOWN

    def take_level(self, cut_bar: CutBar) -> float:
        """Return the y for the horizontal line that joins a bar and its like to their label, and reserve it.

        The y is in mm on paper above the soffit of the cross-section. It is the nearest that is clear of the
        lines reserved earlier on the same side.
        """
        direction, pitch = self.direction_from(cut_bar), _PITCH
        if cut_bar.is_inner:
            radius = cut_bar.bar.placed.diameter / 2 / self.scale
            level, pitch = cut_bar.y / self.scale + direction * (radius + 1.8), _INNER_PITCH
        elif direction == UP:
            level = self.top + 2.4
        else:
            level = -2.4
        last_level = self._last_levels.get((direction, cut_bar.is_inner))
        if last_level is not None:
            level = direction * max(direction * level, direction * last_level + pitch)
        self._last_levels[direction, cut_bar.is_inner] = level
        return level


def _like_bars(cut_bars: list[CutBar]) -> list[list[CutBar]]:
    """Group the bars of a section that have the same mark and lie in the same row."""
    groups: dict[tuple[str, str, bool, float], list[CutBar]] = {}
    for cut_bar in cut_bars:
        mark, placed = cut_bar.bar
        groups.setdefault((mark, placed.use, cut_bar.is_inner, placed.depths[0]), []).append(cut_bar)
    return list(groups.values())


def _group_text(marked: MarkedBars, group: list[CutBar]) -> str:
    """Return the callout of the bars of one mark in one row, which may come from several entries."""
    entries = list({id(cut_bar.bar): cut_bar.bar for cut_bar in group}.values())
    mark, placed = entries[0]
    count = sum(math.ceil(entry.placed.count - 1e-6) for entry in entries)
    is_lapped = _are_lapped(marked, entries)
    if placed.spacing and not is_lapped:  # entries that stand between one another make a closer spacing
        total_count = sum(entry.placed.count for entry in entries)
        placed = placed._replace(spacing=placed.spacing * placed.count / total_count)
    if placed.spacing and placed.use in (TOP, BOTTOM):  # a strip is cut from a wider slab, so has no count
        count = 0
    text = marked.lettering.callout(MarkedBar(mark, placed), count)
    if is_lapped:
        text += ", lapped"
    if inset := marked.unusual_inset(entries[0]):
        from_face = "down" if placed.use == TOP else "up"
        text += f", {marked.lettering.length(inset)} {from_face}"
    return text


def _are_lapped(marked: MarkedBars, entries: list[MarkedBar]) -> bool:
    """Say whether two of the entries that a section cuts are lapped with each other there."""
    if len({entry.placed.start for entry in entries}) == 1:
        return False
    return any(sum(entry in run for entry in entries) > 1 for run in marked.runs)


def _clearest_level(top: float, callouts: list[_Callout]) -> float:
    """Return a level near mid-height for a stirrup's leader, as clear as possible of the other leaders."""

    def clearance(level: float) -> float:
        gaps = [abs(level - callout.start[1]) for callout in callouts]
        return min([_PITCH, *gaps])

    return max((top * twentieths / 20 for twentieths in _STIRRUP_LEVELS), key=clearance)


def _leaders_and_labels(callouts: list[_Callout], edge: float) -> Iterator[Item]:
    """Yield the labels in a column to the right of `edge`, each as near its own level as the others allow."""
    callouts = sorted(callouts, key=lambda callout: callout.start[1])
    # Push the labels apart upward, and then downward. Each stands midway between its two places.
    pushed_up = [callout.start[1] for callout in callouts]
    pushed_down = list(pushed_up)
    for n in range(1, len(callouts)):
        pushed_up[n] = max(pushed_up[n], pushed_up[n - 1] + _PITCH)
    for n in reversed(range(len(callouts) - 1)):
        pushed_down[n] = min(pushed_down[n], pushed_down[n + 1] - _PITCH)
    for (start, text, has_arrow), high, low in zip(callouts, pushed_up, pushed_down):
        y = (high + low) / 2
        points = start, (edge + 2.5, start[1]), (edge + 4.5, y), (edge + 5.5, y)
        if has_arrow:
            yield Leader(points)
        else:
            yield Line(MARKS, points)
        yield Label(MARKS, text, (edge + 6.2, y), LEFT)
