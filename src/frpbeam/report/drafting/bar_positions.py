"""Where each bar and stirrup stands in a section. x is from the centre, y from the soffit, in real mm."""

import math
from collections.abc import Iterator
from itertools import cycle, pairwise, product
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, FLANGE, SIDE, TOP, frames_as_built, frames_at
from frpbeam.model.bars import Stirrups
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.reinforcement.across import USUAL_GAP
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.bends import TIE
from frpbeam.reinforcement.layout import Row, rows_of, side_cover
from frpbeam.reinforcement.stirrups import Frames, clear_stretches
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.lettering import Bar
from frpbeam.report.drafting.marked_bars import MarkedBars, StirrupZone

_MOST_DRAWN = 200  # of one entry
_MOST_LIFT = 20.0  # of a bar in a bend; less than any code's gap between layers
_NEARBY = sorted(product(range(60, -61, -3), repeat=2), key=lambda step: math.hypot(step[0], 3 * step[1]))
Bundle = tuple[Bar, ...]  # one bar, or two that are lapped and touch


class Spot(NamedTuple):
    bar: Bar
    x: float
    y: float
    is_inner: bool = False


class Hoop(NamedTuple):
    """The outside of a stirrup. A tie has one leg, at `left`."""

    bar: Bar
    left: float
    right: float
    bottom: float
    top: float
    opens: int

    @property
    def is_tie(self) -> bool:
        return self.bar.placed.shape.name == TIE and not self.opens

    @property
    def radius(self) -> float:
        """Inside the bend."""
        half = (
            self.top - self.bottom if self.is_tie else min(self.right - self.left, self.top - self.bottom)
        ) / 2
        return max(min(self.bar.placed.shape.bend_radius or 0.0, half - self.bar.placed.diameter), 0.0)

    @property
    def bends(self) -> list[tuple[float, int]]:
        """The inner face of each leg, and the way that its bends open."""
        diameter = self.bar.placed.diameter
        return [(self.left + diameter, 1), *[(self.right - diameter, -1)] * (not self.is_tie)]


def hoops_of(zone: StirrupZone, height: float) -> list[Hoop]:
    return [
        Hoop(bar, frame.left, frame.right, height - frame.bottom, height - frame.top, frame.opens)
        for bar in zone
        for frame in bar.placed.frames
    ]


def spots_of(cage: MarkedBars, cut: Cut, hoops: list[Hoop]) -> list[Spot]:
    found: list[Spot] = []
    beam = cage.beam
    for use, bending in ((BOTTOM, SAGGING), (TOP, HOGGING)):
        bars = [bar for bar in cut.bars if bar.placed.use == use]
        depths = {bar.placed.depths[0] for bar in bars}
        layers = tuple(x for x in beam.layers_at(cut.at) if x.depth in depths)
        outer: list[float] = []
        for row in rows_of(beam, layers, bending) if layers else ():
            own = {layer.depth for layer in row.layers}
            in_row = _by_reach(cage, [bar for bar in bars if bar.placed.depths[0] in own], row)
            if in_row and not is_plain(beam.section):
                found += _shaped_row(cage, cut, row, in_row, hoops, is_inner=bool(outer))
                outer = [found[-1].x]
            elif placed := _row(row, in_row, hoops, outer, beam.section.width):
                found += _spots(placed, hoops, beam.section.height, is_inner=bool(outer))
                outer = outer or [x for _, x in placed]
    return found + list(_secondary(cage, cut, found))


def _shaped_row(
    cage: MarkedBars, cut: Cut, row: Row, groups: list[list[Bundle]], hoops: list[Hoop], is_inner: bool
) -> Iterator[Spot]:
    beam, bundles = cage.beam, [bundle for group in groups for bundle in group]
    layout = cage.rows.layout(frames_at(beam, _stirrups_of(cage, cut)), row, tuple(map(_width, bundles)))
    y = beam.section.height - row.layers[0].depth
    around = [hoop for hoop in hoops if hoop.bottom < y < hoop.top and not hoop.opens]
    for spot in _spots(list(zip(bundles, layout.places)), around, beam.section.height, False):
        yield spot._replace(is_inner=is_inner)


def _stirrups_of(cage: MarkedBars, cut: Cut) -> Stirrups | None:
    first = cut.zone[0].placed if cut.zone else None
    return cage.beam.stirrups_at((first.start + first.end) / 2) if first else None


def _by_reach(cage: MarkedBars, bars: list[Bar], row: Row) -> list[list[Bundle]]:
    """The bundles of each run of bars. The longest run comes first, as it holds the stirrups."""
    groups, extents, present = [], [], set(map(id, bars))
    room = row.width - 2 * row.side_cover - sum(bar.placed.count * bar.placed.diameter for bar in bars)
    is_crowded = room < (row.bar_count - 1) * max(row.diameter, USUAL_GAP)
    for run in cage.runs:
        if here := tuple(sorted((bar for bar in run if id(bar) in present), key=lambda bar: bar.mark)):
            groups.append([here] * min(math.ceil(here[0].placed.count - 1e-6), _MOST_DRAWN))
            first, last = (here[0], here[0]) if is_crowded else (run[0], run[-1])
            extents.append((first.placed.start, last.placed.end))
    return _with_other_laps(groups, extents)


def _with_other_laps(groups: list[list[Bundle]], extents: list[tuple[float, float]]) -> list[list[Bundle]]:
    """Unlike entries may lap too, bar for bar, as the check of their fit takes them."""
    found = []
    for number, (group, extent) in enumerate(zip(groups, extents), 1):
        for other, other_extent in zip(groups[number:], extents[number:]):
            (start, end), (later_start, later_end) = sorted((extent, other_extent))
            are_single = group and other and len(group[0]) == len(other[0]) == 1
            if are_single and start < later_start < end < later_end:
                found.append([group.pop() + other.pop() for _ in range(min(len(group), len(other)))])
        found.append(group)
    return [group for group in found if group]


def _width(bundle: Bundle) -> float:
    return sum(bar.placed.diameter for bar in bundle)


def _row(
    row: Row, groups: list[list[Bundle]], hoops: list[Hoop], outer: list[float], web: float
) -> list[tuple[Bundle, float]]:
    """Each bundle with its centre, from left to right."""
    if not groups:
        return []
    if row.is_strip:
        return _interleaved(groups, row.width)
    half, bundles = row.width / 2 - row.side_cover, _mirrored(groups)
    if outer:
        return _over(bundles, outer) or _spread(bundles, -half, half)
    held = _in_bends(groups, hoops) or _in_bends(groups, hoops[:1]) if row.width == web else None
    return held or _spread(bundles, -half, half)


def _mirrored(groups: list[list[Bundle]]) -> list[Bundle]:
    """Pairs from the sides inward, and any odd ones in the middle."""
    side = [bundle for group in groups for bundle in group[: len(group) // 2]]
    return [*side, *(group[0] for group in groups if len(group) % 2), *reversed(side)]


def _woven(groups: list[list[Bundle]]) -> list[Bundle]:
    """Each group is spread over the places still free, so a long bar hardly moves where others join it."""
    free, found = list(range(sum(map(len, groups)))), dict[int, Bundle]()
    for group in groups:
        count, places = len(group), len(free)
        side = [int((n + 1) * (places + 1) / (count + 1) - 0.501) for n in range(count // 2)]
        chosen = [*side, *[places // 2] * (count % 2), *(places - 1 - n for n in side)]
        if len(set(chosen)) < count:
            return _mirrored(groups)
        found |= {free[n]: group[0] for n in chosen}
        free = [place for place in free if place not in found]
    return [found[place] for place in sorted(found)]


def _interleaved(groups: list[list[Bundle]], width: float) -> list[tuple[Bundle, float]]:
    """In a slab strip, at their real spacing, with the added bars between the others."""
    turns = [(n / group[0][0].placed.count, bundle) for group in groups for n, bundle in enumerate(group)]
    bundles = [bundle for _, bundle in sorted(turns, key=lambda turn: round(turn[0], 6))]
    pitch = width / sum(min(group[0][0].placed.count, _MOST_DRAWN) for group in groups)
    del bundles[max(int((width - max(map(_width, bundles))) / pitch + 1e-6) + 1, len(groups)) :]
    placed = [(bundle, (n - (len(bundles) - 1) / 2) * pitch) for n, bundle in enumerate(bundles)]
    return placed if _are_clear(placed) else _spread(bundles, -width / 2, width / 2)


def _are_clear(placed: list[tuple[Bundle, float]]) -> bool:
    return all(x2 - x1 > (_width(one) + _width(other)) / 2 for (one, x1), (other, x2) in pairwise(placed))


def _spread(bundles: list[Bundle], left: float, right: float, ends: int = 0) -> list[tuple[Bundle, float]]:
    """With equal gaps between them, and also at both sides if `ends` is 1."""
    if len(bundles) == 1:
        return [(bundles[0], (left + right) / 2)]
    gap = (right - left - sum(map(_width, bundles))) / (len(bundles) - 1 + 2 * ends)
    found, x = [], left + gap * ends
    for bundle in bundles:
        found.append((bundle, x + _width(bundle) / 2))
        x += _width(bundle) + gap
    return found


def _over(bundles: list[Bundle], outer: list[float]) -> list[tuple[Bundle, float]] | None:
    """An inner row stands in line with bars of the outer one, so that concrete can pass between them."""
    count, places = len(bundles), len(outer)
    if not 1 < count <= places or (count % 2 and not places % 2):
        return None
    side = [int(n * (places - 1) / (count - 1) + 0.499) for n in range(count // 2)]
    chosen = [*side, *[places // 2] * (count % 2), *(places - 1 - n for n in reversed(side))]
    placed = [(bundle, outer[n]) for bundle, n in zip(bundles, chosen)]
    is_no_wider = _width(bundles[0]) <= 2 * bundles[0][0].placed.diameter - 1e-6
    return placed if is_no_wider and _are_clear(placed) else None


def _in_bends(groups: list[list[Bundle]], hoops: list[Hoop]) -> list[tuple[Bundle, float]] | None:
    """One bundle in each bend, and the rest between them. None if they are too few, or have no room."""
    bends = sorted((face, way, hoop) for hoop in hoops for face, way in hoop.bends)
    taken, rest, wanted = list[list[Bundle]](), list[list[Bundle]](), len(bends)
    for group in groups:
        count = min(len(group), wanted)
        count -= count % 2 > wanted % 2 and sum(map(len, groups)) > len(bends)
        taken, rest, wanted = [*taken, group[:count]], [*rest, group[count:]], wanted - count
    if len(bends) < 2 or wanted:
        return None
    held, bays = [], []
    for bundle, (face, way, hoop) in zip(_mirrored(taken), bends):
        # A bend is wider than the bar, which so rests half way round it.
        near = face + way * max(hoop.radius - bundle[0].placed.diameter / 2, 0) * (1 - math.sqrt(0.5))
        held.append((bundle, near + way * _width(bundle) / 2))
        bays += sorted((face - way * hoop.bar.placed.diameter, near + way * _width(bundle)))
    between = _in_bays(_woven(rest), list(zip(bays[1::2], bays[2::2])))
    placed = sorted(held + between, key=lambda each: each[1])
    return placed if _are_clear(placed) else None


def _in_bays(bundles: list[Bundle], bays: list[tuple[float, float]]) -> list[tuple[Bundle, float]]:
    """Two at a time, to wherever that leaves the widest gaps, so that the row is symmetrical."""
    counts, width = [0] * len(bays), max(map(_width, bundles), default=0.0)
    counts[len(bays) // 2] = len(bundles) % 2

    def gap_after(bay: int) -> float:
        count = counts[bay] + (2 if 2 * bay + 1 == len(bays) else 1)
        return (bays[bay][1] - bays[bay][0] - count * width) / (count + 1)

    for _ in range(len(bundles) // 2):
        bay = max(range((len(bays) + 1) // 2), key=gap_after)
        counts[bay] += 1
        counts[-1 - bay] += 1
    found: list[tuple[Bundle, float]] = []
    for (left, right), count in zip(bays, counts):
        found += _spread(bundles[len(found) : len(found) + count], left, right, ends=1)
    return found


def _spots(
    placed: list[tuple[Bundle, float]], hoops: list[Hoop], height: float, is_inner: bool
) -> Iterator[Spot]:
    for bundle, centre in placed:
        inward = -1 if centre > 1e-6 else 1
        edge = centre - inward * _width(bundle) / 2
        for bar in bundle:
            x, y = edge + inward * bar.placed.diameter / 2, height - bar.placed.depths[0]
            yield Spot(
                bar, x, y if is_inner else _clear_of_bends(x, y, bar.placed.diameter / 2, hoops), is_inner
            )
            edge += inward * bar.placed.diameter


def _clear_of_bends(x: float, y: float, radius: float, hoops: list[Hoop]) -> float:
    for hoop in hoops:
        reach, inset = hoop.radius - radius, hoop.bar.placed.diameter + hoop.radius
        for face, way in hoop.bends:
            if 0 < (along := way * (face + way * hoop.radius - x)) <= reach:
                drop = math.sqrt(reach**2 - along**2)
                clear = min(max(y, hoop.bottom + inset - drop), hoop.top - inset + drop)
                y = min(max(clear, y - _MOST_LIFT), y + _MOST_LIFT)
    return y


def _secondary(cage: MarkedBars, cut: Cut, main: list[Spot]) -> Iterator[Spot]:
    """Side bars stand against the stirrups, and flange bars beside the web. Each gives way to other bars."""
    beam, taken, frames = cage.beam, list(main), frames_as_built(cage.beam, _stirrups_of(cage, cut))
    for bar in (bar for bar in cut.bars if bar.placed.use in (SIDE, FLANGE)):
        if bar.placed.use == FLANGE:
            across = bar.placed.across[: 2 * _MOST_DRAWN]
            places = [(x, bar.placed.depths[0], 1 if x < 0 else -1) for x in across]
        else:
            places = [
                x for depth in bar.placed.depths[:_MOST_DRAWN] for x in _sides(cage, frames, bar, depth)
            ]
        for x, depth, way in places:
            spot = Spot(bar, x, beam.section.height - depth)
            taken.append(_given_way(cage, frames, spot, way, taken))
            yield taken[-1]


def _sides(cage: MarkedBars, frames: Frames, bar: Bar, depth: float) -> list[tuple[float, float, int]]:
    """At each face of each web, with the way into it. Within a deep flange, the outer two go to its link."""
    inset = side_cover(cage.beam) + bar.placed.diameter / 2
    faces = [face for web in cage.beam.section.stems for face in (web.left, web.right)]
    for link in frames.links:
        if not link.opens and link.top + link.bend <= depth <= link.bottom - link.bend:
            faces[0], faces[-1] = link.left - cage.cover, link.right + cage.cover
    return [(face + way * inset, depth, way) for face, way in zip(faces, cycle((1, -1)))]


def _given_way(cage: MarkedBars, frames: Frames, spot: Spot, way: int, taken: list[Spot]) -> Spot:
    """Moved across, past any bar that it meets; in a shaped section, to the nearest place that is free."""
    section, radius = cage.beam.section, spot.bar.placed.diameter / 2

    def meets(one: Spot, other: Spot) -> bool:
        return math.dist((one.x, one.y), (other.x, other.y)) < radius + other.bar.placed.diameter / 2 - 1e-6

    def is_free(one: Spot) -> bool:
        depth, every = section.height - one.y, (*frames.webs, *frames.inner, *frames.links)
        if any(meets(one, x) for x in taken) or any(x.distance(one.x, depth) < radius - 1e-6 for x in every):
            return False
        clear = clear_stretches(section, depth, depth, cage.cover + radius)
        return any(left - 1e-3 <= one.x <= right + 1e-3 for left, right in clear)

    if not is_plain(section):
        tries = (spot._replace(x=spot.x + way * across, y=spot.y + up) for across, up in _NEARBY)
        return next(filter(is_free, tries), spot)
    for other in sorted((x for x in taken if way * x.x <= 0), key=lambda x: way * x.x):
        if meets(spot, other):
            spot = spot._replace(x=other.x + way * (radius + other.bar.placed.diameter / 2))
    return spot
