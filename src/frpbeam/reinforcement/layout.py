"""How the bars sit in a section: rows, covers and spacings."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from frpbeam.methods.section_terms import Namer
from frpbeam.methods.terms import Value
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.section import Section
from frpbeam.reinforcement.bar_room import Chord, Room, is_plain, line_of_centres, room_for


class RowTerms(NamedTuple):
    s: Value
    dc: Value
    cc: Value
    db: Value


class Row(NamedTuple):
    """Bars that stand side by side: at one depth, or round one ring. Covers are to the nearer face.

    A ring's `width` is the way round it, and its counts are of the whole ring, whichever `layers` it holds.
    """

    layers: tuple[Layer, ...]
    width: float
    centre_cover: float
    side_cover: float  # to the bars themselves; zero in a slab strip, which has no sides
    concrete_below: float
    pairs: float = 0.0  # of lapped bars, which touch
    room: Room | None = None  # None in a rectangle or a tee, and for a ring

    @property
    def is_ring(self) -> bool:
        return self.layers[0].ring is not None

    @property
    def entries(self) -> tuple[Layer, ...]:
        """Its layers, with each ring as one."""
        return whole_rings(self.layers) if self.is_ring else self.layers

    @property
    def bar_count(self) -> float:
        return sum(layer.count for layer in self.entries)

    @property
    def diameter(self) -> float:
        return max(layer.diameter for layer in self.layers)

    @property
    def is_strip(self) -> bool:
        return all(layer.spacing for layer in self.layers)

    @property
    def place_count(self) -> float:
        """A lapped pair stands at one place."""
        return self.bar_count - self.pairs

    @property
    def chords(self) -> tuple[Chord, ...]:
        """The stretches of concrete that a level row stands in, each with the side cover at both ends."""
        return self.room.chords if self.room else ((-self.width / 2, self.width / 2),)

    @property
    def least_cover(self) -> float:
        """To the bars' centres. In a shape with `room`, from any face."""
        return self.room.least_cover if self.room else self.centre_cover

    @property
    def parts(self) -> list["Row"]:
        """One for each chord. Each bar in turn goes where it has most room; a chord may get none."""
        if len(self.chords) == 1:
            return [self]
        widths, counts = [right - left for left, right in self.chords], [0] * len(self.chords)
        for _ in range(round(self.place_count)):
            counts[max(range(len(widths)), key=lambda i: (not counts[i], widths[i] / (counts[i] + 1)))] += 1
        parts = []
        for chord, count in zip(self.chords, counts):
            share = count / self.place_count
            layers = tuple(x._replace(count=x.count * share, area=x.area * share) for x in self.layers)
            room = Room((chord,), (), self.least_cover)
            parts.append(
                self._replace(layers=layers, width=chord[1] - chord[0], pairs=self.pairs * share, room=room)
            )
        return parts

    @property
    def places(self) -> list[float]:
        """Across a level row, from left to right, with a lapped pair at one."""
        if len(self.chords) > 1:
            return [place for part in self.parts for place in part.places]
        count, (chord,) = round(self.place_count), self.chords
        inset = self.width / max(count, 1) / 2 if self.is_strip else self.side_cover + self.diameter / 2
        first, last = line_of_centres(chord, inset)
        return [first + (last - first) * (i / (count - 1) if count > 1 else 0.5) for i in range(count)]

    @property
    def spacing(self) -> float:
        """The widest along the face, which may be across a void."""
        count = self.place_count
        if self.room and len(self.chords) > 1:
            return self._widest_of_parts(self.room)
        if self.is_strip or count < 2 - 1e-9 or self.is_ring:
            return self.width / count
        return max((self.width - 2 * self.side_cover - self.diameter) / (count - 1), self.diameter)

    def _widest_of_parts(self, room: Room) -> float:
        places = [part.places for part in self.parts]
        if not all(places):
            return room.chords[-1][1] - room.chords[0][0]
        gaps = (right[0] - left[-1] for (left, right), is_on in zip(pairwise(places), room.bridged) if is_on)
        return max([*(part.spacing for part in self.parts), *gaps])

    @property
    def closest_spacing(self) -> float:
        """In a straight line."""
        if self.is_ring:
            return self.width / math.pi * math.sin(math.pi / self.place_count)
        return min(part.spacing for part in self.parts if part.place_count)

    def bond_terms(self, name: Namer) -> RowTerms:
        """Each bar of a lap splits the concrete, so here all count; and it splits to the nearest face."""
        every = self._replace(pairs=0.0, centre_cover=self.least_cover)
        return every._terms(name, every.closest_spacing)

    def terms(self, name: Namer) -> RowTerms:
        return self._terms(name, self.spacing)

    def _terms(self, name: Namer, spacing: float) -> RowTerms:
        note = "Bar spacing; a lapped pair counts once" if self.pairs else "Bar spacing"
        return RowTerms(
            name("s_b", spacing, "length", note),
            name("d_c", self.centre_cover, "length", "Cover to the centre of the bars"),
            name("c_c", max(self.centre_cover - self.diameter / 2, 0), "length", "Clear cover to the bars"),
            name("d_b", self.diameter, "length", "Bar diameter"),
        )


def whole_rings(layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """One layer for each ring that has a bar among these, with all its bars. Its depth is its radius."""
    rings: dict[tuple[Any, ...], tuple[Layer, int]] = {}
    for layer, alike in Counter(layers).items():  # two entries may be the same in all things
        if ring := layer.ring:
            area = round(ring.bars * layer.area / layer.count, 6)
            rings[ring, area, layer.material, layer.diameter, layer.start, layer.end, layer.hooks] = (
                layer,
                alike,
            )
    return tuple(
        layer._replace(depth=ring.diameter / 2, count=ring.bars, area=area)
        for (ring, area, *_), (layer, alike) in rings.items()
        for _ in range(alike)
    )


def _side_by_side(one: Layer, other: Layer, height: float) -> bool:
    """The mats of the two faces are never one row, however close they come."""
    apart = abs(one.depth - other.depth)
    share_a_face = apart < 1e-6 or (one.depth - height / 2) * (other.depth - height / 2) > 0
    return share_a_face and apart < (one.diameter + other.diameter) / 2


class Lap(NamedTuple):
    left: Layer
    right: Layer
    pairs: float


def laps_of(row: tuple[Layer, ...], every: tuple[Layer, ...]) -> Iterator[Lap]:
    """An end that has a shorter lap with some of `every` bar of the beam is not lapped again."""
    bars = sorted(row, key=lambda layer: layer.start)
    free = [layer.count for layer in bars]
    for (i, left), (j, right) in combinations(enumerate(bars), 2):
        if left.laps_with(right):
            alike = [x for x in every if abs(x.depth - left.depth) < (x.diameter + left.diameter) / 2]
            before = sum(x.count for x in alike if x.start < right.start < x.end < left.end)
            after = sum(x.count for x in alike if right.start < x.start < left.end < x.end)
            if (taken := min(free[i], free[j], right.count - before, left.count - after)) > 0:
                free[i], free[j] = free[i] - taken, free[j] - taken
                yield Lap(left, right, taken)


def bar_sets(beam: Beam) -> set[tuple[Layer, ...]]:
    """The bars of each stretch between the places where any start or stop."""
    ends = sorted({min(x, beam.length) for layer in beam.layers for x in (layer.start, layer.end)})
    return {beam.layers_at((start + end) / 2) for start, end in pairwise(ends)}


def side_cover(beam: Beam) -> float:
    """To the main bars. With no `cover`, the sides have that of the bars nearest a face."""
    if (cover := beam.file.section.cover) is not None:
        return cover + max((stirrups.diameter for stirrups in beam.stirrups), default=0.0)
    height = beam.section.height
    return max(min(min(bar.depth, height - bar.depth) - bar.diameter / 2 for bar in beam.layers), 0)


def stirrup_cover(beam: Beam) -> float:
    return max(side_cover(beam) - max((each.diameter for each in beam.stirrups), default=0.0), 0.0)


def rows_of(
    beam: Beam, layers: tuple[Layer, ...], bending: str = SAGGING, every: tuple[Layer, ...] | None = None
) -> list[Row]:
    """From the stretched face inward, with any rings first.

    `every` is as for `laps_of`; the beam's bars by default.
    """
    section, side, every = beam.section, side_cover(beam), every or beam.layers
    ordered = sorted(layers, key=lambda layer: -section.depth_of(layer, bending))
    groups: list[list[Layer]] = []
    for layer in ordered:
        if layer.ring:
            continue
        if groups and _side_by_side(layer, groups[-1][0], section.height):
            groups[-1].append(layer)
        else:
            groups.append([layer])
    rows = [_level_row(section, tuple(group), side, every) for group in groups]
    return [*_ring_rows(section, ordered, side, every), *rows] if section.is_circle else rows


def _level_row(section: Section, group: tuple[Layer, ...], side: float, every: tuple[Layer, ...]) -> Row:
    depth, is_strip = group[0].depth, all(layer.spacing for layer in group)
    width, room = max(layer.spread or section.width for layer in group), None
    if not (is_strip or is_plain(section)):
        room = room_for(section, depth, max(layer.diameter for layer in group) / 2, side, width)
        width = sum(right - left for left, right in room.chords)
    return Row(
        group,
        width,
        min(depth, section.height - depth),
        0.0 if is_strip else side,
        section.height - depth - group[0].diameter / 2,
        sum(lap.pairs for lap in laps_of(group, every)) if len(group) > 1 else 0.0,
        room,
    )


def _ring_rows(section: Section, layers: list[Layer], side: float, every: tuple[Layer, ...]) -> Iterator[Row]:
    """From the outside in. A ring may stand any way round, so a bar may be as high as the centre."""
    outside, left = section.height / 2, [(x.ring.diameter / 2, x) for x in layers if x.ring]
    while left:
        radius, outer = max(left, key=lambda each: each[0])
        group = tuple(x for own, x in left if radius - own < (x.diameter + outer.diameter) / 2)
        left = [(own, x) for own, x in left if x not in group]
        below = max(outside, *(section.height - x.depth for x in group)) - outer.diameter / 2
        pairs = sum(lap.pairs for lap in laps_of(whole_rings(group), whole_rings(every)))
        yield Row(group, 2 * math.pi * radius, outside - radius, side, below, pairs)
