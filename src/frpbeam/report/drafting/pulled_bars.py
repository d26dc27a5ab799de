"""Bars drawn again above and below the elevation, where each has room for its mark and its dimensions."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.detailing.placement import BOTTOM, FLANGE, SIDE, TOP
from frpbeam.report.drafting.elevation_parts import ElevationPart
from frpbeam.report.drafting.lettering import TEXT_RISE, MarkedBar
from frpbeam.report.drafting.marked_bars import MarkedBars
from frpbeam.report.drafting.primitives import (
    DETAILS,
    MARKS,
    Dimension,
    Item,
    Label,
    Line,
    box_of,
    text_width,
    with_bends,
)
from frpbeam.report.drafting.stacking import DOWN, UP, Stack

_STAGGER, _LONGEST_HOOK = 1.0, 5.0  # on paper
_WHERE = {SIDE: ", half on each face", FLANGE: " in the flange"}


def pulled_out(marked: MarkedBars, part: ElevationPart, base: float, direction: int) -> list[Item]:
    """Those of the top face if the `way` is up. The bars that run furthest are nearest the beam."""
    stack, found, half = Stack(base, direction, gap=1.6), [], marked.beam.section.height / 2
    for use in (TOP, FLANGE) if direction == UP else (BOTTOM, FLANGE, SIDE):
        runs = [run for run in marked.runs if run[0].placed.use == use]
        if use == FLANGE:
            runs = [run for run in runs if (run[0].placed.depths[0] <= half) == (direction == UP)]
        for run in _merged(runs):
            if items := _run(marked, part, run):
                bars = box_of(item for item in items if isinstance(item, Line))
                clear_of_ends = Line(DETAILS, ((bars.left - 1, 0), (bars.right + 1, 0)))
                found += stack.add(items, [clear_of_ends])
    return found


def _merged(runs: list[list[MarkedBar]]) -> Iterator[list[MarkedBar]]:
    """Runs of one row that have the same marks and places are drawn once. A slab's keep their spacings."""
    alike: dict[object, list[list[MarkedBar]]] = {}
    for number, run in enumerate(runs):
        places = tuple((mark, round(bar.start), round(bar.end), bar.depths, bar.hooks) for mark, bar in run)
        alike.setdefault(number if run[0].placed.spacing else places, []).append(run)
    for same in alike.values():
        count = sum(run[0].placed.count for run in same)
        yield [MarkedBar(mark, bar._replace(count=count)) for mark, bar in same[0]]


def _run(marked: MarkedBars, part: ElevationPart, run: list[MarkedBar]) -> list[Item]:
    own_start = marked.nodes[part.first] if part.first else part.start
    own_end = marked.nodes[part.last] if part.last < len(marked.beam.spans) else part.end
    if run[-1].placed.end <= own_start or run[0].placed.start >= own_end:
        return []
    levels = [_STAGGER * (number % 2) for number in range(len(run))]
    labels, found = Stack(max(levels) + 0.3, UP, gap=0.0, beside=1.0), list[Item]()
    for number, (bar, level) in enumerate(zip(run, levels)):
        if bar.placed.start < part.end and part.start < bar.placed.end:
            found.append(_line(bar, level, part))
            start = max(run[number - 1].placed.end if number else bar.placed.start, part.start)
            end = min(run[number + 1].placed.start if number + 1 < len(run) else bar.placed.end, part.end)
            is_mostly_elsewhere = end <= own_start or start >= own_end
            if not is_mostly_elsewhere:
                found += labels.add([_label(marked, bar, start, end, part.scale)])
    dimensions, grid = Stack(-0.4, DOWN), {x / part.scale for x in marked.nodes}
    for dimension in _dimensions(marked, part, run):
        left, right = sorted((dimension.start[0] * part.scale, dimension.end[0] * part.scale))
        if own_start + 1 < right and left < own_end - 1:
            (moved,) = dimensions.add([dimension])
            assert isinstance(moved, Dimension)
            # A grid line serves as its own extension line.
            one, other = ((x, moved.level if x in grid else 0.0) for x, _ in moved.feet)
            found.append(moved._replace(start=one, end=other))
    return found


def _line(bar: MarkedBar, level: float, part: ElevationPart) -> Line:
    placed, scale = bar.placed, part.scale
    left, right = max(placed.start, part.start) / scale, min(placed.end, part.end) / scale
    tail = min(dict(placed.shape.dimensions).get("B", 0.0) / scale, _LONGEST_HOOK)
    tip = level + (tail if placed.use == BOTTOM else -tail)
    points = [
        *[(left, tip)] * (placed.hooks[0] and part.shows(placed.start)),
        (left, level),
        (right, level),
        *[(right, tip)] * (placed.hooks[1] and part.shows(placed.end)),
    ]
    return Line(DETAILS, with_bends(points, 0.8))


def _label(marked: MarkedBars, bar: MarkedBar, start: float, end: float, scale: float) -> Label:
    """In the longest stretch between grid lines, if it fits there."""
    placed, lettering = bar.placed, marked.lettering
    where = _WHERE.get(placed.use, ", inner layer" * _is_inner(marked, bar))
    if placed.use == SIDE and marked.beam.section.webs > 1:
        where = ", shared between the faces of the webs"
    text = f"{lettering.callout(bar)} ({lettering.length(placed.shape.length)}){where}"
    stops = [start, *(x for x in marked.nodes if start < x < end), end]
    left, right = max(pairwise(stops), key=lambda pair: round(pair[1] - pair[0]))
    if (right - left) / scale < text_width(text) + 2:
        left, right = start, end
    return Label(MARKS, text, ((left + right) / 2 / scale, TEXT_RISE))


def _is_inner(marked: MarkedBars, bar: MarkedBar) -> bool:
    placed, inward = bar.placed, 1 if bar.placed.use == TOP else -1
    return any(
        other.use == placed.use
        and inward * (placed.depths[0] - other.depths[0]) >= (placed.diameter + other.diameter) / 2
        for _, other in marked.main
    )


def _dimensions(marked: MarkedBars, part: ElevationPart, run: list[MarkedBar]) -> Iterator[Dimension]:
    """Each lap, and from the nearest support to each lap and to each end that is not the beam's own."""
    scale = part.scale

    def between(one: float, other: float, side: int, suffix: str = "") -> Iterator[Dimension]:
        if abs(one - other) > 1 and part.shows(one, other):
            yield marked.lettering.horizontal_dimension(
                (one / scale, 0), (other / scale, 0), 0, scale, suffix, side
            )

    def from_support(x: float) -> Iterator[Dimension]:
        centre = marked.nearest_support(x)
        yield from between(centre, x, 1 if x > centre else -1)

    is_main = run[0].placed.use not in _WHERE
    for first, second in pairwise(run):
        start, end = second.placed.start, first.placed.end
        centre = marked.nearest_support((start + end) / 2)
        yield from between(start, end, 1 if start > centre else -1, " lap")
        if is_main:
            yield from from_support(start if start + end > 2 * centre - 1 else end)
    for x, edge in ((run[0].placed.start, 0), (run[-1].placed.end, -1)):
        is_at_free_end = (
            marked.nodes[edge] not in marked.support_centres
            and abs(x - marked.nodes[edge]) <= marked.cover + 1
        )
        if is_main and not is_at_free_end:
            yield from from_support(x)
