"""Where the bars of a row stand across a shaped section: one in each bend, and the rest evenly between."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.section import Section
from frpbeam.reinforcement.layout import Row, bar_sets, rows_of
from frpbeam.reinforcement.stirrups import Frame, Frames, Stretch, clear_stretches

USUAL_GAP = 25.0


class Enclosure(NamedTuple):
    """A row lies within the `outer` frames, among the legs of the `stirrups`."""

    outer: tuple[Frame, ...]
    stirrups: tuple[Frame, ...]


class Layout(NamedTuple):
    """`places` are the centres, in the order that the bars were given."""

    places: tuple[float, ...]
    least_gap: float  # between bars, or beside the outside of a leg; negative if they overlap
    has_room: bool  # for the gap that is asked
    fills_bends: bool
    is_even: bool  # about the centre, or as nearly as the section is
    moves_others: bool = False  # the bars that run on had to leave their places

    @property
    def is_sound(self) -> bool:
        return self.has_room and self.fills_bends and self.is_even and not self.moves_others

    @property
    def widest_spacing(self) -> float:
        return max((b - a for a, b in pairwise(sorted(self.places))), default=0.0)


class _Seat(NamedTuple):
    """A bend that opens that `way` from `at`; or, with no way, the middle of a narrow stirrup."""

    at: float
    way: int
    frame: Frame

    def centre(self, width: float) -> float:
        return self.at + self.way * width / 2

    def taken(self, width: float) -> tuple[float, float]:
        """By the bar and the leg behind it."""
        left = self.at - width if self.way < 0 else self.frame.left
        return left, self.at + width if self.way > 0 else self.frame.right


def enclosure_of(
    section: Section, cover: float, frames: Frames, depth: float, diameter: float, spread: float
) -> Enclosure:
    """Bars that are spread beyond the webs and lie in no link keep the cover that one would have."""
    stirrups = (*frames.webs, *frames.inner) if frames.webs and frames.webs[0].diameter else ()
    if spread < section.width + SAME_PLACE and frames.webs:
        return Enclosure(frames.webs, stirrups)
    if links := [link for link in frames.links if link.holds(depth, diameter)]:
        return Enclosure((links[0],), stirrups)
    side = cover + (stirrups[0].diameter if stirrups else 0.0)
    reach = min(side + diameter / 2, depth, section.height - depth)
    while not (stretches := clear_stretches(section, depth, depth, reach)) and reach > diameter / 2:
        reach -= 1
    if len(stretches) == 1 and frames.webs:
        (left, right), first, last = stretches[0], frames.webs[0], frames.webs[-1]
        width = min(max(spread - 2 * side, last.right - first.left) - diameter, right - left)
        left = min(max((first.left + last.right - width) / 2, left), right - width)
        stretches = [(left, left + width)]
    outer = (Frame(a - diameter / 2, b + diameter / 2, depth, depth) for a, b in stretches or [(0.0, 0.0)])
    return Enclosure(tuple(outer), stirrups)


@lru_cache(maxsize=4096)
def laid_out(
    enclosure: Enclosure, widths: tuple[float, ...], diameter: float, gap: float, through: int = 0
) -> Layout:
    """`widths` are of bars or lapped pairs, those for the bends first. `diameter` is the thinnest bar's.

    The first `through` run on where the others stop, so they keep the places that they have by themselves.
    """
    if not 0 < through < len(widths):
        return _best(enclosure, widths, diameter, gap)[0]
    alone, seats = _best(enclosure, widths[:through], diameter, gap)
    if through < len(seats):
        return _best(enclosure, widths, diameter, gap)[0]
    layout = _laid_out(enclosure, seats, widths, gap, alone.places)
    if layout.has_room:
        return layout
    return _best(enclosure, widths, diameter, gap)[0]._replace(moves_others=True)


def _best(
    enclosure: Enclosure, widths: tuple[float, ...], diameter: float, gap: float
) -> tuple[Layout, list[_Seat]]:
    """A web's stirrup has one bar in its middle if two leave no room, or leave the row lopsided."""
    seats = _seats(enclosure, diameter, False)
    paired = _laid_out(enclosure, seats, widths, gap)
    if paired.has_room and paired.is_even:
        return paired, seats
    single_seats = _seats(enclosure, diameter, True)
    single = _laid_out(enclosure, single_seats, widths, gap)
    one_in_each_bend = _laid_out(enclosure, seats, widths[:1] * len(seats), gap)
    if one_in_each_bend.has_room:
        single = single._replace(fills_bends=False)
    tried = (paired, seats), (single, single_seats)
    return max(tried, key=lambda x: (x[0].has_room or x[0].least_gap / gap - 1, x[0].is_even))


class RowsAlong:
    """The rows of a whole beam, laid out as they are drawn, with the usual least gap."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        rows = (row for layers in bar_sets(beam) for row in rows_of(beam, layers))
        self._counts = {(row.layers[0].depth, round(row.place_count)) for row in rows}

    def is_thinned_to_over(self, least: int) -> bool:
        """Whether some bars of a row stop, and leave more than that many."""
        return any(
            least < count < other and abs(depth - other_depth) < USUAL_GAP
            for (depth, count), (other_depth, other) in product(self._counts, repeat=2)
        )

    def layout(self, frames: Frames, row: Row, widths: tuple[float, ...]) -> Layout:
        """The `widths` of the longest bars come first."""
        beam, bar = self.beam, max(row.layers, key=lambda layer: layer.diameter)
        spread = max(layer.spread or 0.0 for layer in row.layers)
        enclosure = enclosure_of(
            beam.section, beam.file.section.cover or 0.0, frames, bar.depth, bar.diameter, spread
        )
        alike = (count for depth, count in self._counts if abs(depth - bar.depth) < bar.diameter)
        thinnest = min(layer.diameter for layer in row.layers)
        return laid_out(enclosure, widths, thinnest, max(bar.diameter, USUAL_GAP), min(alike, default=0))


def as_laid(bars: tuple[Layer, ...], row: tuple[Layer, ...], layout: Layout) -> tuple[Layer, ...]:
    """The checks take even spacing, so for them a row becomes a strip at the widest that it really has."""
    spacing, count = layout.widest_spacing, len(layout.places)
    if count < 2:
        return bars
    return tuple(bar._replace(spacing=spacing, spread=spacing * count) if bar in row else bar for bar in bars)


@lru_cache(maxsize=256)
def _seats(enclosure: Enclosure, diameter: float, is_single: bool) -> list[_Seat]:
    """From the outside inward."""

    def bends(frame: Frame) -> list[_Seat]:
        # A bend is wider than the bar, which so rests half way round it.
        inset = frame.diameter + max(frame.radius - diameter / 2, 0) * (1 - math.sqrt(0.5))
        return [_Seat(frame.left + inset, 1, frame), _Seat(frame.right - inset, -1, frame)][
            : 2 - frame.is_tie
        ]

    outer, stirrups = enclosure
    found: list[_Seat] = []
    for frame in stirrups:
        is_empty = not any(frame.left < other.left < frame.right for other in stirrups)
        found += (
            [_Seat(frame.centre, 0, frame)] if is_single and is_empty and not frame.is_tie else bends(frame)
        )
    for seat in (seat for frame in outer for seat in bends(frame)):
        if not any(x.left - diameter < seat.centre(diameter) < x.right + diameter for x in stirrups):
            found.append(seat)
    middle = (outer[0].left + outer[-1].right) / 2
    return sorted(found, key=lambda seat: (-round(abs(seat.at - middle), 3), seat.at))


class _Bay:
    """Between two bars that stand in bends: `clear` of them and the legs, and `apart` by their centres."""

    def __init__(self, clear: Stretch, apart: float) -> None:
        self.clear, self.apart = clear, apart
        self.free, self.bars = clear[1] - clear[0], list[int]()

    def gap(self, *more: float) -> float:
        return (self.free - sum(more)) / (len(self.bars) + len(more) + 1)

    def need(self, widths: list[float], gap: float) -> float:
        """For more bars: its spacing now, or if they would not fit, by how much they lack room."""
        lack = self.gap(*widths) - gap
        return round(lack if lack < -SAME_PLACE else self.apart / (len(self.bars) + 1), 6)

    def places(self, widths: tuple[float, ...]) -> Iterator[tuple[int, float]]:
        """Those of a bay on the right mirror those of one on the left."""
        edge, way = (self.clear[0], 1) if sum(self.clear) < SAME_PLACE else (self.clear[1], -1)
        for _, number in sorted(zip(_turns(len(self.bars)), self.bars)):
            edge += way * (self.gap() + widths[number])
            yield number, edge - way * widths[number] / 2


@lru_cache(maxsize=256)
def _turns(count: int) -> list[int]:
    """The order in which a bay's places fill: any middle one, then pairs as far as can be from the others."""
    found = [count // 2] * (count % 2)
    while len(found) < count:
        place = max(range(count // 2), key=lambda n: min(abs(n - x) for x in (-1, count - 1 - n, *found)))
        found += place, count - 1 - place
    return found


def _fill(bays: list[_Bay], widths: tuple[float, ...], first: int, gap: float, is_mirrored: bool) -> None:
    """Bars go where the spacing is widest; in a mirrored row, two at a time, after any odd one."""
    waiting = list(range(first, len(widths)))
    while waiting:
        if is_mirrored and len(waiting) % 2 == 0:
            options: list[tuple[_Bay, ...]] = list(zip(bays[: (len(bays) + 1) // 2], reversed(bays)))
        else:
            options = [(bay,) for bay in ([bays[len(bays) // 2]] if is_mirrored and len(bays) % 2 else bays)]
        width = widths[waiting[0]]
        for bay in max(options, key=lambda each: each[0].need([width] * each.count(each[0]), gap)):
            bay.free -= widths[waiting[0]]
            bay.bars.append(waiting.pop(0))


def _laid_out(
    enclosure: Enclosure,
    seats: list[_Seat],
    widths: tuple[float, ...],
    gap: float,
    standing: tuple[float, ...] = (),
) -> Layout:
    """The first bars may be `standing` already: in all the seats, and between them."""
    places = {number: seat.centre(width) for number, (seat, width) in enumerate(zip(seats, widths))}
    taken = [(seat.centre(width), seat.taken(width)) for seat, width in zip(seats, widths)]
    for number, place in list(enumerate(standing))[len(seats) :]:
        places[number] = place
        taken.append((place, (place - widths[number] / 2, place + widths[number] / 2)))
    bays = [
        _Bay((left, right), other - one)
        for (one, (_, left)), (other, (right, _)) in pairwise(sorted(taken))
        if any(frame.left < (left + right) / 2 < frame.right for frame in enclosure.outer)
    ]
    if not bays and len(widths) > len(seats):  # one bar fills each stirrup, so the rest have no room
        bays = [_Bay((places[0], places[0]), 0.0)]
    is_mirrored = _is_mirrored([seat.at for seat in seats])
    _fill(bays, widths, len(places), gap, is_mirrored)
    places.update(place for bay in bays for place in bay.places(widths))
    spare = (x.frame.width - 2 * x.frame.diameter - w for x, w in zip(seats, widths) if not x.way)
    least = min([*(bay.gap() for bay in bays), *(each for each in spare if each < 0)], default=gap)
    across = [places[number] for number in range(len(widths))]
    is_even = not is_mirrored or _is_mirrored(across)
    return Layout(tuple(across), least, least > gap - SAME_PLACE, len(widths) >= len(seats), is_even)


def _is_mirrored(places: list[float]) -> bool:
    return all(abs(a + b) < 0.01 for a, b in zip(sorted(places), sorted(places, reverse=True)))
