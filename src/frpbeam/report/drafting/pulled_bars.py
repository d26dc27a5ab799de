"""The bars drawn again above and below the elevation, each with its callout and its dimensions."""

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
    Point,
    box_of,
    text_width,
    with_bends,
)
from frpbeam.report.drafting.stacking import DOWN, UP, Stack

_STAGGER = 1.0  # between the levels of two lapped bars, in mm on paper
_LONGEST_HOOK = 5.0  # as drawn, in mm on paper


def pulled_out(marked: MarkedBars, part: ElevationPart, base: float, direction: int) -> list[Item]:
    """Return the lines, labels and dimensions of the longitudinal bars, drawn again outside the elevation.

    `marked` is the beam with its scheduled bars, and `part` gives the spans in view. The bars are laid out
    one beyond another from y = `base`, in mm on paper. `direction` is `UP` (1) for the top bars and top
    flange bars, above the beam, or `DOWN` (-1) for the others, below it. The longest lines of bars are placed
    first, nearest the beam.
    """
    stack = Stack(base, direction, gap=1.6)
    items: list[Item] = []
    for runs in _runs_by_use(marked, direction):
        for run in _merged(runs):
            if run_items := _run_items(marked, part, run):
                bars = box_of(item for item in run_items if isinstance(item, Line))
                clear_of_ends = Line(DETAILS, ((bars.left - 1, 0), (bars.right + 1, 0)))
                items += stack.add(run_items, reserved=[clear_of_ends])
    return items


def _runs_by_use(marked: MarkedBars, direction: int) -> list[list[list[MarkedBar]]]:
    """Return the runs on one side of the beam, in groups: main bars, flange bars, and side bars below."""

    def runs_of(use: str) -> list[list[MarkedBar]]:
        return [run for run in marked.runs if run[0].placed.use == use]

    mid_depth = marked.beam.section.height / 2
    if direction == UP:
        top_flange = [run for run in runs_of(FLANGE) if run[0].placed.depths[0] <= mid_depth]
        return [runs_of(TOP), top_flange]
    bottom_flange = [run for run in runs_of(FLANGE) if run[0].placed.depths[0] > mid_depth]
    return [runs_of(BOTTOM), bottom_flange, runs_of(SIDE)]


def _merged(runs: list[list[MarkedBar]]) -> Iterator[list[MarkedBar]]:
    """Yield the runs, with those of one row that have the same marks and places joined into one.

    Runs that are given by their spacing, as in a slab, are never joined.
    """
    alike: dict[object, list[list[MarkedBar]]] = {}
    for number, run in enumerate(runs):
        places = tuple((mark, round(bar.start), round(bar.end), bar.depths, bar.hooks) for mark, bar in run)
        key = number if run[0].placed.spacing else places
        alike.setdefault(key, []).append(run)
    for same in alike.values():
        count = sum(run[0].placed.count for run in same)
        yield [MarkedBar(mark, bar._replace(count=count)) for mark, bar in same[0]]


def _own_extent(marked: MarkedBars, part: ElevationPart) -> tuple[float, float]:
    """Return the length of beam that a view shows, without its overlaps with the neighbouring views."""
    start, end = part.start, part.end
    if part.first > 0:
        start = marked.nodes[part.first]
    if part.last < len(marked.beam.spans):
        end = marked.nodes[part.last]
    return start, end


def _run_items(marked: MarkedBars, part: ElevationPart, run: list[MarkedBar]) -> list[Item]:
    """Return the lines, callouts and dimensions of one run at y = 0; none if it belongs to another view."""
    own_start, own_end = _own_extent(marked, part)
    if run[-1].placed.end <= own_start or run[0].placed.start >= own_end:
        return []
    levels = [_STAGGER * (number % 2) for number in range(len(run))]
    labels = Stack(max(levels) + 0.3, UP, gap=0.0, beside=1.0)
    items: list[Item] = []
    for number, (bar, level) in enumerate(zip(run, levels)):
        if not part.shows_some_of(bar.placed):
            continue
        items.append(_bar_line(bar, level, part))
        start, end = _between_laps(run, number)
        start, end = max(start, part.start), min(end, part.end)
        is_mostly_elsewhere = end <= own_start or start >= own_end
        if not is_mostly_elsewhere:
            items += labels.add([_label(marked, bar, start, end, part.scale)])
    items += _stacked_dimensions(marked, part, run)
    return items


def _between_laps(run: list[MarkedBar], number: int) -> tuple[float, float]:
    """Return the start and end of the part of one bar of a run that is not lapped."""
    start, end = run[number].placed.start, run[number].placed.end
    if number > 0:
        start = run[number - 1].placed.end
    if number + 1 < len(run):
        end = run[number + 1].placed.start
    return start, end


def _stacked_dimensions(marked: MarkedBars, part: ElevationPart, run: list[MarkedBar]) -> Iterator[Dimension]:
    """Yield those dimensions of a run that belong to this view, stacked under its bars."""
    own_start, own_end = _own_extent(marked, part)
    stack = Stack(-0.4, DOWN)
    grid_lines = {x / part.scale for x in marked.nodes}

    def measured_point(foot: Point) -> Point:
        """Return the point from which the extension line to `foot`, an end of a dimension line, starts.

        A grid line serves as its own extension line. Any other runs up to the bars.
        """
        return foot if foot[0] in grid_lines else (foot[0], 0.0)

    for dimension in _dimensions(marked, part, run):
        left, right = sorted((dimension.start[0] * part.scale, dimension.end[0] * part.scale))
        if own_start + 1 < right and left < own_end - 1:
            (moved,) = stack.add([dimension])
            assert isinstance(moved, Dimension)
            yield moved._replace(start=measured_point(moved.feet[0]), end=measured_point(moved.feet[1]))


def _bar_line(bar: MarkedBar, level: float, part: ElevationPart) -> Line:
    """Return the line of one bar at a `level` on paper, with those of its hooks that lie in the view."""
    placed, scale = bar.placed, part.scale
    left, right = max(placed.start, part.start) / scale, min(placed.end, part.end) / scale
    tail = min(dict(placed.shape.dimensions).get("B", 0.0) / scale, _LONGEST_HOOK)
    tip = level + tail if placed.use == BOTTOM else level - tail
    points = [(left, level), (right, level)]
    if placed.hooks[0] and part.shows(placed.start):
        points.insert(0, (left, tip))
    if placed.hooks[1] and part.shows(placed.end):
        points.append((right, tip))
    return Line(DETAILS, with_bends(points, 0.8))


def _label(marked: MarkedBars, bar: MarkedBar, start: float, end: float, scale: float) -> Label:
    """Return a bar's callout with its cut length, centred between the places `start` and `end`.

    It stands in the longest stretch between grid lines, if it fits there.
    """
    cut_length = marked.lettering.length(bar.placed.shape.length)
    text = f"{marked.lettering.callout(bar)} ({cut_length}){_position_words(marked, bar)}"
    stops = [start, *(x for x in marked.nodes if start < x < end), end]
    left, right = max(pairwise(stops), key=lambda pair: round(pair[1] - pair[0]))
    if (right - left) / scale < text_width(text) + 2:
        left, right = start, end
    return Label(MARKS, text, ((left + right) / 2 / scale, TEXT_RISE))


def _position_words(marked: MarkedBars, bar: MarkedBar) -> str:
    """Return the end of a callout, which says where in the section the bars lie if that is not plain."""
    if bar.placed.use == SIDE:
        if marked.beam.section.webs > 1:
            return ", shared between the faces of the webs"
        return ", half on each face"
    if bar.placed.use == FLANGE:
        return " in the flange"
    if _is_inner(marked, bar):
        return ", inner layer"
    return ""


def _is_inner(marked: MarkedBars, bar: MarkedBar) -> bool:
    """Say whether another layer of main bars lies between a bar and its face, anywhere along the beam."""
    placed = bar.placed
    inward = 1 if placed.use == TOP else -1
    return any(
        other.use == placed.use
        and inward * (placed.depths[0] - other.depths[0]) >= (placed.diameter + other.diameter) / 2
        for _, other in marked.main
    )


def _dimensions(marked: MarkedBars, part: ElevationPart, run: list[MarkedBar]) -> Iterator[Dimension]:
    """Yield the length of each lap of a run, and the distances of its laps and ends from the supports.

    Only main bars have the distances, each from the nearest support. An end at a free tip has none.
    """
    scale = part.scale

    def between(one: float, other: float, side: int, suffix: str = "") -> Iterator[Dimension]:
        if abs(one - other) > 1 and part.shows(one, other):
            yield marked.lettering.horizontal_dimension(
                (one / scale, 0), (other / scale, 0), 0, scale, suffix, side
            )

    def side_away_from(centre: float, x: float) -> int:
        return 1 if x > centre else -1

    def from_support(x: float) -> Iterator[Dimension]:
        centre = marked.nearest_support(x)
        yield from between(centre, x, side_away_from(centre, x))

    is_main = run[0].placed.use not in (SIDE, FLANGE)
    for first, second in pairwise(run):
        start, end = second.placed.start, first.placed.end
        centre = marked.nearest_support((start + end) / 2)
        yield from between(start, end, side_away_from(centre, start), " lap")
        if is_main:
            nearer_end = start if start + end > 2 * centre - 1 else end
            yield from from_support(nearer_end)
    for x, edge in ((run[0].placed.start, 0), (run[-1].placed.end, -1)):
        is_at_free_end = (
            marked.nodes[edge] not in marked.support_centres
            and abs(x - marked.nodes[edge]) <= marked.cover + 1
        )
        if is_main and not is_at_free_end:
            yield from from_support(x)
