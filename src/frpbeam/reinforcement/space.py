"""The space that a row of bars has across a section: within its cover, and among the legs of the stirrups.

A seat is a place that takes a bar first, such as the bend of a stirrup. Lengths are in mm, and places across
the section are from its centre line.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from frpbeam.model.bars import Band
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.section import Section
from frpbeam.reinforcement.cover import Stretch, clear_width
from frpbeam.reinforcement.stirrups import Frame, Frames

# How far a bar rises at 45° round a bend, as a share of the spare radius: the bend's radius less the bar's.
HALF_WAY_ROUND = 1 - math.sqrt(0.5)


class Seating(NamedTuple):
    """How a row meets the bends of its stirrups.

    A bend is wider than the bar in it. So a corner bar stands where the bend begins, level with the rest of
    its row; or, if it `rides_up`, half way round the bend, which leaves the row more width.
    A narrow stirrup may hold `one_bar` in its middle, in place of a bar in each bend.
    Where a web has no two bends that could each hold a bar, the row `ignores_legs` when it is spaced out.
    """

    rides_up: bool = False
    one_bar: bool = False
    ignores_legs: bool = False


SEATINGS = (  # the best first
    Seating(),
    Seating(rides_up=True),
    Seating(one_bar=True),
    Seating(rides_up=True, one_bar=True),
)


class Seat(NamedTuple):
    """A place that takes a bar before any other: a bend of a stirrup, or an end of the row.

    The bar's surface is at `edge`. Its body lies to the right if `direction` is 1, and to the left if it is
    -1. If it is 0, the bar is centred on `edge`.
    """

    edge: float
    direction: int

    def centre(self, width: float) -> float:
        """Return the centre of a bar of this `width` that is put at this stirrup bend or end of a row.

        The centre is in mm from the section's centre line. For a lapped pair, give the width of both bars.
        """
        return self.edge + self.direction * width / 2


class Space(NamedTuple):
    """The space across a section for one size of bar at one depth."""

    seats: tuple[Seat, ...]  # in the order in which they are filled
    stretches: tuple[Stretch, ...]  # the widths that the bars' surfaces must stay within
    legs: tuple[Stretch, ...]  # the widths that the stirrups' upright legs and bends take up
    bends: tuple[Frame, ...]  # the frames whose bends a bar may ride up
    bands: tuple[Band, ...]  # the concrete that the row stands in


@dataclass(frozen=True, eq=False)
class Enclosure:
    """All that bounds the longitudinal bars of a member: its concrete, its cover and its stirrups.

    A straight bar has one place, so `frames` are those of the most demanding zone of stirrups, and `legs` are
    those of every zone. `least_gap` is the least clear gap between bars; thicker bars need their own
    diameter.
    """

    section: Section
    cover: float
    side_cover: float  # to the main bars
    frames: Frames
    legs: tuple[Stretch, ...]
    least_gap: float
    has_single_legs: bool = False  # one in each web, so that the web's own frame is only an outline
    other_stirrups: tuple[Frame, ...] = ()  # the inner ones of zones with other legs, or another size
    _spaces: dict[tuple[float, float, float, Seating], Space] = field(default_factory=dict)

    def holds_corner_bars(self, diameter: float) -> bool:
        """Say whether every web has a closed stirrup wide enough for two corner bars of this diameter.

        The bars stand half way round two neighbouring bends, and need the least clear gap between them.
        """

        def is_wide_enough(web: Frame) -> bool:
            """Say whether a web's stirrup holds two corner bars with the least clear gap between them.

            Each bar is taken to stand half way round its bend.
            """
            inset = web.diameter + HALF_WAY_ROUND * max(web.inside_radius - diameter / 2, 0.0)
            return web.width - 2 * (inset + diameter) > max(self.least_gap, diameter) - SAME_PLACE

        return not self.has_single_legs and all(map(is_wide_enough, self.frames.webs))

    def space(self, depth: float, diameter: float, spread: float, seating: Seating) -> Space:
        """Return where across the section a row of bars may stand, inside the cover and the stirrups.

        `depth` is from the top face to the bars' centres, and `spread` is the width of concrete that the row
        is spread over, in mm. `seating` says how the bars sit in the stirrups' bends. The result has the
        limits of the row, the stirrup legs in its way, and the places that take a bar first.
        """
        key = depth, diameter, spread, seating
        if key not in self._spaces:
            self._spaces[key] = _SpaceBuilder(self, depth, diameter, seating).space(spread)
        return self._spaces[key]


class _SpaceBuilder:
    """The working that finds the `Space` for one size of bar at one depth."""

    def __init__(self, enclosure: Enclosure, depth: float, diameter: float, seating: Seating) -> None:
        self.enclosure, self.section, self.frames = enclosure, enclosure.section, enclosure.frames
        self.depth, self.diameter, self.seating = depth, diameter, seating
        in_webs = (*self.frames.webs, *self.frames.inner)
        self.around = [frame for frame in in_webs if frame.diameter and frame.top < depth < frame.bottom]
        self.stirrups = [] if seating.ignores_legs else self.around  # whose legs the row must keep clear of
        self.others = []  # likewise, from the other zones of stirrups
        if self.stirrups:
            self.others = [frame for frame in enclosure.other_stirrups if frame.top < depth < frame.bottom]
        self.links = [link for link in self.frames.links if link.holds(depth, diameter)][:1]

    def space(self, spread: float) -> Space:
        """Return where across the section a row of bars may stand, inside the cover and the stirrups.

        `spread` is the width of concrete that the row is spread over, in mm. The result has the limits of the
        row, the stirrup legs in its way, and the places that take a bar first.
        """
        is_in_webs = spread < self.section.width + SAME_PLACE and bool(self.frames.webs)
        whole = self._in_webs() if is_in_webs else self._beyond_webs(spread)
        stretches = whole
        if is_in_webs and spread < self.section.width - SAME_PLACE:
            stretches = self._narrowed(whole, spread)
        bands = self._bands(whole, self._widths(whole, spread, is_in_webs))
        bends = (*self.stirrups, *self.others, *self.links) if self.seating.rides_up else ()
        if self.seating.ignores_legs and not self.enclosure.has_single_legs:
            bends = tuple(self.around)  # a bar inside a narrow loop rests against its curve
        return Space(self._seats(stretches), tuple(stretches), self._legs(), bends, bands)

    def _legs(self) -> tuple[Stretch, ...]:
        """Return what each upright leg takes from the row, with as much of its bend as a bar must clear."""
        with_bends: list[Stretch] = []
        for frame in (*self.stirrups, *self.others):
            left, right = self._inside(frame)
            with_bends.append((frame.left, left))
            if not frame.is_tie:
                with_bends.append((right, frame.right))
        if not with_bends:
            return ()
        of_other_zones = []
        for start, end in self.enclosure.legs:
            if not any(left - SAME_PLACE < start and end < right + SAME_PLACE for left, right in with_bends):
                of_other_zones.append((start, end))
        return tuple(sorted(with_bends + of_other_zones))

    def _inside(self, frame: Frame) -> Stretch:
        """Return how near the bars' surfaces may come to the two upright legs of a frame."""
        spare = max(frame.inside_radius - self.diameter / 2, 0.0)
        above = self.depth - self.diameter / 2 - frame.top - frame.diameter
        below = frame.bottom - frame.diameter - self.depth - self.diameter / 2
        rise = HALF_WAY_ROUND * spare if self.seating.rides_up else 0.0
        off_the_leg = max(min(above, below), rise, 0.0)  # the bar's clear distance from the nearer level leg
        inset = frame.diameter + spare - math.sqrt(spare**2 - max(spare - off_the_leg, 0.0) ** 2)
        return frame.left + inset, frame.right - inset

    def _in_webs(self) -> list[Stretch]:
        """Return the width for bars inside the stirrup of each web."""
        if self.seating.ignores_legs and self.enclosure.has_single_legs:  # there are no bends at the sides
            return [(web.left + web.diameter, web.right - web.diameter) for web in self.frames.webs]
        return [self._inside(frame) for frame in self.frames.webs]

    def _beyond_webs(self, spread: float) -> list[Stretch]:
        """Return the width for bars inside a flange's link; with no link, inside the cover of one."""
        if self.links:
            return [self._inside(self.links[0])]
        radius, side = self.diameter / 2, self.enclosure.side_cover
        centres = clear_width(self.section, self.depth, radius, side, spread)
        if len(centres) == 1 and len(self.frames.webs) == 1 and not self.section.is_symmetric:
            centres = [self._over_the_web(centres[0])]
        return [(first - radius, last + radius) for first, last in centres]

    def _over_the_web(self, centres: Stretch) -> Stretch:
        """Return a row moved as nearly over the web as a flange on one side allows."""
        radius, side = self.diameter / 2, self.enclosure.side_cover
        widest = clear_width(self.section, self.depth, radius, side, self.section.overall_width)
        (first, last), width = widest[0], centres[1] - centres[0]
        left = min(max(self.frames.webs[0].centre - width / 2, first), last - width)
        return left, left + width

    def _narrowed(self, stretches: list[Stretch], spread: float) -> list[Stretch]:
        """Return the widths for bars whose `spread` is less than the width of the webs."""
        found = []
        for (left, right), web in zip(stretches, self.section.stems):
            width = (web.right - web.left) * spread / self.section.width
            half = max(width / 2 - self.enclosure.side_cover, self.diameter / 2)
            middle = (left + right) / 2
            found.append((max(left, middle - half), min(right, middle + half)))
        return found

    def _widths(self, stretches: list[Stretch], spread: float, is_in_webs: bool) -> list[float]:
        """Return the width of concrete that each stretch of bars stands for."""
        if is_in_webs:
            return [web.right - web.left for web in self.section.stems]
        if self.links:
            return [self.links[0].width + 2 * self.enclosure.cover]
        return [min(right - left + 2 * self.enclosure.side_cover, spread) for left, right in stretches]

    def _bands(self, stretches: list[Stretch], widths: list[float]) -> tuple[Band, ...]:
        """Return the band of concrete for each stretch, and whether the nearer face runs on to the next."""
        height, radius = self.section.height, self.diameter / 2
        face = self.section.chords(SAME_PLACE if self.depth < height / 2 else height - SAME_PLACE)
        joined = []
        for (_, end), (start, _) in pairwise(stretches):
            between = (end + start) / 2
            joined.append(any(left < between < right for left, right in face))
        bands = []
        for (left, right), width, is_joined in zip(stretches, widths, [*joined, False]):
            bands.append(Band(left + radius, right - radius, width, is_joined))
        return tuple(bands)

    def _seats(self, stretches: list[Stretch]) -> tuple[Seat, ...]:
        """Return the seats from the outside inward. Every stretch gets its first before any gets a second."""
        middle = (stretches[0][0] + stretches[-1][1]) / 2

        def from_outside(seat: Seat) -> tuple[float, float]:
            """Return a key that sorts places for bars across a row: the outermost first, then the left.

            `seat` is a bend of a stirrup, or an end of the row.
            """
            return -round(abs(seat.edge - middle), 3), seat.edge

        ranked = []
        for stretch in stretches:
            seats = sorted(self._seats_in(stretch, len(stretches)), key=from_outside)
            ranked += [(number > 0, from_outside(seat), seat) for number, seat in enumerate(seats)]
        return tuple(seat for *_, seat in sorted(ranked))

    def _seats_in(self, stretch: Stretch, stretch_count: int) -> list[Seat]:
        """Return the seats of one stretch: its bends and its two ends, or its middle if it is narrow."""
        left, right = stretch
        is_narrow = right - left < self.diameter + SAME_PLACE
        if is_narrow or (self.seating.one_bar and stretch_count > 1 and not self.frames.inner):
            return [Seat((left + right) / 2, 0)]
        seats = []
        for frame in self.stirrups:
            for seat in self._bends_of(frame):
                if left - SAME_PLACE < seat.centre(self.diameter) < right + SAME_PLACE:
                    seats.append(seat)
        for end in (Seat(left, 1), Seat(right, -1)):
            if not self._is_taken(end, seats):
                seats.append(end)
        return seats or [Seat((left + right) / 2, 0)]

    def _bends_of(self, frame: Frame) -> list[Seat]:
        """Return the seats in the bends of one stirrup or tie."""
        left, right = self._inside(frame)
        if frame.is_tie:
            return [Seat(left, 1)]
        holds_another = any(frame.left < other.left < frame.right for other in self.stirrups)
        if self.seating.one_bar and not holds_another and len(self.stirrups) > 1:
            return [Seat(frame.centre, 0)]
        return [Seat(left, 1), Seat(right, -1)]

    def _is_taken(self, end: Seat, seats: list[Seat]) -> bool:
        """Say whether an end of the row is too near a bend's own bar, or a leg, to need a bar too."""
        at, pitch = end.centre(self.diameter), self.diameter + max(self.diameter, self.enclosure.least_gap)
        if any(abs(seat.centre(self.diameter) - at) < pitch for seat in seats):
            return True
        return any(frame.distance(at, self.depth) < self.diameter / 2 - SAME_PLACE for frame in self.stirrups)


def resting_depth(bends: tuple[Frame, ...], across: float, depth: float, diameter: float) -> float:
    """Return the depth of a bar's centre once the curve of a stirrup's bend has pushed it inward, in mm.

    `bends` are the stirrups and links whose corners the bar may stand in, and `across` is the bar's distance
    from the section's centre line. `depth` is that of its row from the top face, and is returned as it is if
    the bar stands in no bend.
    """
    for frame in bends:
        radius = frame.inside_radius
        spare = radius - diameter / 2
        inset = frame.diameter + radius  # from the outside of the frame to the centre of a bend
        into_bend = frame.left + inset - across
        if not frame.is_tie:
            into_bend = max(into_bend, across - frame.right + inset)
        if 0 < into_bend <= spare + SAME_PLACE and frame.holds(depth, diameter) and not frame.opens:
            drop = math.sqrt(max(spare**2 - into_bend**2, 0.0))
            depth = min(max(depth, frame.top + inset - drop), frame.bottom - inset + drop)
    return depth
