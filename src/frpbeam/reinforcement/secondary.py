"""Where side bars, flange bars and transverse bars stand among the main bars of a cage."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import cycle, pairwise, product
from typing import NamedTuple

from frpbeam.model.bars import SpacedBars, Stirrups
from frpbeam.model.conventions import BENDINGS, HOGGING, SAGGING
from frpbeam.model.strips import Corner
from frpbeam.reinforcement.cage import Cage
from frpbeam.reinforcement.cover import Stretch
from frpbeam.reinforcement.rows import Row, rows_of
from frpbeam.reinforcement.stirrups import Frames, clear_stretches, without

_MOST_EXTRA_SIDE_BARS = 3  # that are added where a link pushes one out of its place
_GAP = 25.4  # mm; the least clear gap from a side bar to a main bar
_NEARBY = 200  # mm; a bar further away than this cannot be in the way of any move
# The moves (across, up) that a bar may make to find a free place, in mm, shortest first. A move up or down
# counts three times its length.
_MOVES = sorted(product(range(60, -61, -3), repeat=2), key=lambda move: math.hypot(move[0], 3 * move[1]))
SIDE_BY_SIDE, ONE_ABOVE_THE_OTHER = (1.0, 0.0), (0.0, 1.0)  # how the two bars of a lap lie


def side_bar_depths(cage: Cage, bars: SpacedBars, stretched: Collection[str]) -> list[float]:
    """Return the depths of the side-face (skin) bars from the top face, in mm, from the top down.

    They are evenly spaced from the main bars of a tension face to mid-height, except where they must clear a
    flange's link. `bars` gives their size and greatest spacing. `stretched` holds "sagging", "hogging" or
    both, as the beam bends. With both, the side bars run from the top bars to the bottom bars.
    """
    ends, has_a_bar = _side_bar_range(cage, bars, stretched)
    fewest = max(_intervals(ends, bars.spacing), 2 - sum(has_a_bar))
    for intervals in range(fewest, fewest + _MOST_EXTRA_SIDE_BARS + 1):
        even = [ends[0] + (ends[1] - ends[0]) * number / intervals for number in range(intervals + 1)]
        first = 0 if has_a_bar[0] else 1
        stop = intervals + 1 if has_a_bar[1] else intervals
        depths = _clear_of_links(cage, even[first:stop], bars.diameter)
        with_main_bars = [*even[:first], *depths, *even[stop:]]
        if all(lower - upper <= bars.spacing + 1e-6 for upper, lower in pairwise(with_main_bars)):
            break
    return depths


def _clear_of_links(cage: Cage, depths: list[float], diameter: float) -> list[float]:
    """Return the depths of side bars, with any bar that would run into a link moved to lie against it."""
    links = {link for zone in _kinds_of_stirrup(cage) for link in cage.frames(zone).links}
    moved = []
    for depth in depths:
        for link in links:
            for leg in link.level_legs_met(depth, diameter):
                depth = leg + math.copysign(link.diameter + diameter, depth - leg) / 2
        moved.append(depth)
    return moved


def _side_bar_range(
    cage: Cage, bars: SpacedBars, stretched: Collection[str]
) -> tuple[list[float], list[bool]]:
    """Return the two depths that side bars are spaced between, and whether a side bar stands at each."""
    section = cage.beam.section
    half, inset = section.height / 2, cage.side_cover + bars.diameter / 2
    top = _row_all_along(cage, HOGGING) or inset
    bottom = _row_all_along(cage, SAGGING) or 2 * half - inset
    if len(stretched) == 1:
        if HOGGING in stretched:
            bottom = half
        else:
            top = half
    ends, has_a_bar = [top, bottom], [top == half, bottom == half]
    for side, (bending, inward) in enumerate(((HOGGING, 1), (SAGGING, -1))):
        if has_a_bar[side]:
            continue
        # A bar that would come too near a row that stops stands just clear of that row.
        nearest = -math.inf
        for layer in section.tension_layers(cage.beam.layers, bending):
            touching = inward * layer.depth + (layer.diameter + bars.diameter) / 2
            nearest = max(nearest, touching + max(layer.diameter, _GAP))
        pitch = (ends[1] - ends[0]) / _intervals(ends, bars.spacing)
        if inward * ends[side] + pitch < nearest < inward * half:
            ends[side], has_a_bar[side] = inward * nearest, True
    return ends, has_a_bar


def _kinds_of_stirrup(cage: Cage) -> list[Stirrups]:
    """Return each kind of stirrup once, as if it ran the whole length."""
    kinds = {(zone.diameter, zone.bend_radius, zone.legs): zone for zone in cage.beam.stirrups}
    return [zone._replace(start=0.0, end=math.inf) for zone in kinds.values()]


def _intervals(ends: list[float], spacing: float) -> int:
    """Return the fewest equal intervals between two depths that are no longer than the spacing."""
    return max(math.ceil((ends[1] - ends[0]) / spacing - 1e-9), 1)


def _row_all_along(cage: Cage, bending: str) -> float | None:
    """Return the depth of the innermost row that is there wherever the tension face has bars, if any."""
    innermost, outermost = (min, max) if bending == SAGGING else (max, min)
    depths = []
    for layers in cage.beam.bar_sets:
        in_tension = cage.beam.section.tension_layers(layers, bending)
        if in_tension:
            depths.append(innermost(layer.depth for layer in in_tension))
    return outermost(depths, default=None)


def side_bar_places(cage: Cage, diameter: float, depths: Sequence[float]) -> list[Corner]:
    """Return the centres of side-face (skin) bars at these depths, one inside each side of each web.

    A centre is (distance from the centre line, depth from the top), in mm. Each bar lies against the web's
    stirrup. Within a deep flange, the outer two bars lie against the flange's link (its closed stirrup)
    instead.
    """
    inset = cage.side_cover + diameter / 2
    links = [link for zone in _kinds_of_stirrup(cage) for link in frames_as_built(cage, zone).links]
    found = []
    for depth in depths:
        faces = [face for web in cage.beam.section.stems for face in (web.left, web.right)]
        for link in links:
            if not link.opens and link.top + link.bend <= depth <= link.bottom - link.bend:
                faces[0], faces[-1] = link.left - cage.cover, link.right + cage.cover
        found += [(face + inward * inset, depth) for face, inward in zip(faces, cycle((1, -1)))]
    return found


def leaves_flange_bare(cage: Cage, row: Row, bending: str) -> bool:
    """Say whether a row of main bars is spread over less than the width of the tension flange.

    The side cover at both edges is first taken off that width. `bending` is "sagging" for the bottom flange,
    or "hogging" for the top flange.
    """
    return row.width < cage.beam.section.tension_flange(bending).width - 2 * cage.side_cover


def _is_ever_bare(cage: Cage, bending: str) -> bool:
    """Say whether the outer row falls short of the tension flange's edges anywhere along the beam."""
    section = cage.beam.section
    for layers in cage.counted.bar_sets:
        in_tension = section.tension_layers(layers, bending)
        if in_tension and leaves_flange_bare(cage, rows_of(section, in_tension, bending)[0], bending):
            return True
    return False


def bare_flanges(cage: Cage, stretched: Collection[str]) -> list[str]:
    """Return the flanges that take extra longitudinal bars for crack control, the top flange first.

    The top flange is named "hogging", and the bottom flange "sagging". `stretched` holds one or both of those
    words, as the beam bends. The flanges returned are those in tension whose width the main bars do not
    cover. If there are none, the uppermost flange takes the bars. The list is empty if the section has no
    flange.
    """
    section = cage.beam.section
    flanges = [each for each in (HOGGING, SAGGING) if section.tension_flange(each).thickness]
    bare = [each for each in flanges if each in stretched and _is_ever_bare(cage, each)]
    return bare or flanges[:1]


def flange_bar_places(cage: Cage, bars: SpacedBars, bending: str) -> list[Corner]:
    """Return the centres of the extra longitudinal bars that are spread evenly over a tension flange.

    `bending` is "sagging" for the bottom flange, or "hogging" for the top flange. `bars` gives their size and
    greatest spacing. They stand in each part of the flange that lies beside the webs, or beside the flange's
    link (its closed stirrup). A centre is (distance from the centre line, depth from the top), in mm.
    """
    depth, parts = _widest_level(cage, bending, bars.diameter)
    for zone in _kinds_of_stirrup(cage)[:1]:
        for link in cage.frames(zone).links:
            if link.top < depth < link.bottom:
                parts = without(parts, link.left - bars.diameter, link.right + bars.diameter) or parts
    found = []
    for left, right in parts:
        count = math.ceil((right - left) / bars.spacing - 1e-9)
        found += [(left + (right - left) * (number + 0.5) / count, depth) for number in range(count)]
    return found


def _widest_level(cage: Cage, bending: str, diameter: float) -> tuple[float, list[Stretch]]:
    """Return the depth near a face at which the flange is widest beside the webs, and its widths there.

    In a flange that is too thin for a bar and its two covers, the bars stand at its middle.
    """
    section = cage.beam.section
    usual, cover = cage.side_cover + diameter / 2, cage.cover + diameter / 2

    def level(inset: float, clear: float) -> tuple[float, list[Stretch]]:
        """Return the depth that is `inset` from the tension face, and where flange bars may stand there.

        The places are (left, right) intervals across the section that lie beside the webs, and at least
        `clear` from every concrete face. Lengths are in mm.
        """
        depth = section.height - inset if bending == SAGGING else inset
        parts = clear_stretches(section, depth, depth, clear)
        for left, right, _ in section.stems:
            parts = without(parts, left, right)
        return depth, parts

    insets = usual, cover, *(usual + 10 * step for step in range(1, 6))
    levels = [level(inset, cover) for inset in insets]
    widest = max(levels, key=lambda each: round(sum(right - left for left, right in each[1])))
    middle = section.tension_flange(bending).thickness / 2
    return widest if widest[1] and middle >= cover else level(middle, min(cover, middle - 1e-3))


def frames_as_built(cage: Cage, zone: Stirrups | None) -> Frames:
    """Return the outlines of one zone's stirrups and links in the section, as they are scheduled and drawn.

    `zone` is a length of the beam with like stirrups at one spacing, or None where there are none. A link is
    a closed stirrup round the main bars in a flange. Unlike in `Cage.frames`, it is widened to run round any
    secondary flange bars too, if it then keeps its height.
    """
    frames, section = cage.frames(zone), cage.beam.section
    if not (cage.beam.flange_bars and frames.links):
        return frames
    whole = {each: section.overall_width for each in BENDINGS if _is_ever_bare(cage, each)}
    wider = {(x.top, x.bottom): x for x in Frames.of(section, cage.cover, zone, whole).links}
    return frames._replace(links=tuple(wider.get((x.top, x.bottom), x) for x in frames.links))


def transverse_depths(cage: Cage, bars: SpacedBars) -> list[float]:
    """Return the depth from the top face to the centre of each layer of transverse bars, in mm.

    Each layer lies just inside the main bars of its face. There are `bars.faces` layers at most, and the
    bottom comes first if it has main bars. A face with no main bars mirrors the other face.
    """
    section, depths = cage.beam.section, []
    for bending, inward in ((SAGGING, -1), (HOGGING, 1)):
        layers = section.tension_layers(cage.beam.layers, bending)
        if layers:
            inner = max(inward * layer.depth + layer.diameter / 2 for layer in layers)
            depths.append(inward * (inner + bars.diameter / 2))
    depths.append(section.height - depths[0])  # a face with no main bars mirrors the other face
    return depths[: bars.faces]


class _Circle(NamedTuple):
    """A bar as a section shows it."""

    across: float
    depth: float
    diameter: float


class Occupancy:
    """The places in the section that bars and stirrups take anywhere along a cage.

    It finds free places for straight secondary bars, and remembers them.
    """

    def __init__(self, cage: Cage) -> None:
        self.cage = cage
        bars = (bar for piece in cage.pieces for bar in cage.bars_of(piece))
        self.taken = list({_Circle(bar.across, bar.depth, bar.diameter) for bar in bars})
        zones = (frames_as_built(cage, zone) for zone in _kinds_of_stirrup(cage))
        self.frames = [frame for zone in zones for frame in (*zone.webs, *zone.inner, *zone.links)]
        self._clear: dict[tuple[float, float], list[Stretch]] = {}

    def take(
        self, places: Sequence[Corner], diameter: float, lap_direction: Corner | None = None
    ) -> Iterator[tuple[Corner, ...]]:
        """Yield the nearest free place in the section for each new secondary bar, and mark it as taken.

        `places` are the wanted centres, as (distance from the centre line, depth from the top) in mm. A free
        place has its cover, meets no stirrup, and has the least clear gap to other bars; failing that, it is
        just clear of them. A bar with no free place nearby is not moved.

        Each result holds one centre if `lap_direction` is None. For lapped bars, give `SIDE_BY_SIDE` or
        `ONE_ABOVE_THE_OTHER`; each result then holds the centres of two bars that touch.
        """
        offsets = [(0.0, 0.0)]
        if lap_direction:
            offsets = [
                (side * lap_direction[0] * diameter, side * lap_direction[1] * diameter)
                for side in (-0.5, 0.5)
            ]
        for place in places:
            found = self._nearest_free(place, diameter / 2, offsets)
            self.taken += [_Circle(*each, diameter) for each in found]
            yield found

    def _nearest_free(self, place: Corner, radius: float, offsets: list[Corner]) -> tuple[Corner, ...]:
        """Return the centres of a bar or lapped pair at the nearest free place; unmoved if there is none."""
        across, depth = place
        inward = 1 if across < 0 else -1
        near = [bar for bar in self.taken if math.dist(bar[:2], place) < _NEARBY]

        def moved(aside: float, up: float) -> tuple[Corner, ...]:
            """Return the centres of a bar, or lapped pair, moved `aside` towards the centre line and `up`.

            A centre is (distance from the centre line, depth from the top). Lengths are in mm.
            """
            return tuple((across + inward * (aside + x), depth - up + y) for x, y in offsets)

        for gap in (self.cage.enclosure.least_gap, 0.0):
            for move in _MOVES:
                centres = moved(*move)
                if all(self._is_free(centre, radius, gap, near) for centre in centres):
                    return centres
        return moved(0.0, 0.0)

    def _is_free(self, place: Corner, radius: float, gap: float, near: list[_Circle]) -> bool:
        """Say whether a bar here has its cover, this gap to the `near` bars, and meets no stirrup."""
        if any(math.dist(place, (x, y)) < radius + diameter / 2 + gap - 1e-6 for x, y, diameter in near):
            return False
        if any(frame.distance(*place) < radius - 1e-6 for frame in self.frames):
            return False
        across, depth = place
        if (depth, radius) not in self._clear:
            section = self.cage.beam.section
            self._clear[depth, radius] = clear_stretches(section, depth, depth, self.cage.cover + radius)
        return any(left - 1e-3 <= across <= right + 1e-3 for left, right in self._clear[depth, radius])
