"""The rows of bars in one section, with their spacings, gaps and covers measured between the real bars."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from frpbeam.model.bars import Band, Bars, Layer, Places
from frpbeam.model.conventions import SAGGING, SAME_PLACE
from frpbeam.model.section import Section

Number = TypeVar("Number")  # a float, or a term that records its arithmetic
Naming = Callable[[str, float, str, str], Number]  # takes a symbol, a value, a kind and a note


class RowTerms(NamedTuple, Generic[Number]):
    """A row's spacing, its cover to the bars' centres, its clear cover and its bar diameter."""

    s: Number
    dc: Number
    cc: Number
    db: Number


class Fit(NamedTuple):
    """The bars that stand in one band of a row, with the values that the rule on the least gap needs."""

    places: float  # a lapped pair stands at one place
    diameters: float  # their sum
    least_gap: float  # clear; negative if bars overlap each other or a stirrup
    side_cover: float  # the mean of the two sides


class Row(NamedTuple):
    """Bars that stand side by side: at one level, or round one ring. `layers` are from a cage.

    A ring's `width` is the way round it, and its counts are of the whole ring, whichever `layers` it holds.
    """

    layers: Bars
    width: float
    centre_cover: float  # from the nearer of the top and the bottom
    concrete_below: float
    bare_width: float = 0.0  # of a slab strip: what the spread of its bars leaves out

    @property
    def is_ring(self) -> bool:
        """Whether these bars stand round a circle, and not in a horizontal row."""
        return self.layers[0].ring is not None

    @property
    def is_strip(self) -> bool:
        """Whether the bars repeat across a slab, which has no sides."""
        return self.layers[0].placed.is_strip

    @property
    def entries(self) -> Bars:
        """The layers of like bars that make up this row, with each ring of bars as one layer.

        A ring is otherwise split into a layer for each depth. The joined layer's `depth` is the ring's
        radius.
        """
        return whole_rings(self.layers) if self.is_ring else self.layers

    @property
    def bar_count(self) -> float:
        """The number of bars in this row of the cross-section, with both bars of a lap splice counted."""
        return sum(layer.count for layer in self.entries)

    @property
    def place_count(self) -> float:
        """The number of bars in the row, with a lapped pair counted as one."""
        by_run: dict[int, float] = {}
        for layer in self.entries:
            by_run[layer.placed.run] = max(layer.count, by_run.get(layer.placed.run, 0.0))
        return sum(by_run.values())

    @property
    def diameter(self) -> float:
        """The diameter of the row's thickest bar."""
        return max(layer.diameter for layer in self.layers)

    @property
    def across(self) -> list[float]:
        """The centre of each bar of a horizontal row, from left to right, in mm from the centre line."""
        return [bar.across for bar in _in_order(self._places)]

    @property
    def bands(self) -> tuple[Band, ...]:
        """The separate widths of concrete that a horizontal row of bars stands in, from left to right.

        A rectangle has one, and a double tee has one in each stem.
        """
        return _widest_bands(self._places)

    @property
    def depths(self) -> tuple[float, float]:
        """The depths from the top face to the top of the row's highest bar and the bottom of its lowest.

        Both are in mm.
        """
        centres = [(depth, each.diameter / 2) for each in self._places for _, depth in each.centres]
        return min(depth - radius for depth, radius in centres), max(map(sum, centres))

    @property
    def has_a_bare_band(self) -> bool:
        """Whether this row of bars leaves a separate width of concrete empty, such as a double tee's stem.

        It is False for a ring of bars.
        """
        return not self.is_ring and not all(_by_band(self._places))

    @property
    def _places(self) -> tuple[Places, ...]:
        return tuple([layer.placed for layer in self.layers])

    @property
    def spacing(self) -> float:
        """The widest spacing of the bars along the face, centre to centre in mm, as crack control takes it.

        If a corner has no bar, the distance from its place to the nearest bar counts as half of a spacing. A
        lone bar takes the width of the concrete that it stands in. A ring's spacing is measured round the
        ring.
        """
        if self.is_ring:
            return self.width / self.place_count
        return _widest_spacing(self._places) + self.bare_width

    def closest_spacing(self, layer: Layer) -> float:
        """Return the least distance in mm, centre to centre, from a bar of `layer` to another in its row.

        The bar that it is lapped to does not count. A lone bar takes the width of the concrete that it stands
        in. The result is never less than a bar's diameter.
        """
        if self.is_ring:
            spacing = self._ring_pitch
            if self.place_count < self.bar_count:  # a lapped pair is one bar wider
                spacing -= self.diameter
            return max(spacing, self.diameter)
        return _closest_spacing(self._places, layer.placed)

    @property
    def _ring_pitch(self) -> float:
        """The straight distance between neighbouring places of a ring."""
        return self.width / math.pi * math.sin(math.pi / self.place_count)

    def fits(self) -> list[Fit]:
        """Return the measurements that the check of the clear gap between this row's bars needs.

        There is a `Fit` for each separate width of concrete that has bars, such as each stem of a double tee.
        It has the number of bars, the sum of their diameters, the least clear gap and the side cover, in mm.
        A ring or a slab strip has one `Fit`, with a side cover of zero.
        """
        if not (self.is_ring or self.is_strip):
            return _fits(self._places)
        count, diameters = self.place_count, sum(bar.count * bar.diameter for bar in self.entries)
        gap = self._ring_pitch - diameters / count if self.is_ring else _least_gap(_in_order(self._places))
        return [Fit(count, diameters, gap, 0.0)]

    def terms(self, name: Naming[Number]) -> RowTerms[Number]:
        """Return this row of bars' widest spacing, its covers and its largest diameter, for crack control.

        The covers are to the bars' centres and to their surface. Each value is in mm, and is passed through
        `name(symbol, value, kind, note)`, which may record it for a calculation report.
        """
        return self._terms(name, self.spacing, self.centre_cover)

    def bond_terms(self, name: Naming[Number], layer: Layer) -> RowTerms[Number]:
        """Return the spacing, covers and bar diameter that govern the bond of one `layer` in a row of bars.

        Concrete splits to the nearest face or the nearest bar, so the least cover and spacing are taken. The
        covers are to the bars' centres and to their surface, and the diameter is the row's largest. Each
        value is in mm, and is passed through `name(symbol, value, kind, note)`, which may record it for a
        calculation report.
        """
        return self._terms(name, self.closest_spacing(layer), max(layer.placed.cover, SAME_PLACE))

    def _terms(self, name: Naming[Number], spacing: float, cover: float) -> RowTerms[Number]:
        return RowTerms(
            name("s_b", spacing, "length", "Bar spacing"),
            name("d_c", cover, "length", "Cover to the centre of the bars"),
            name("c_c", max(cover - self.diameter / 2, 0), "length", "Clear cover to the bars"),
            name("d_b", self.diameter, "length", "Bar diameter"),
        )


class _Bar(NamedTuple):
    """One bar of a level row."""

    across: float
    place: tuple[int, int]  # its run, and its number in that run; the two bars of a lap share a place
    layer: Places


@lru_cache(maxsize=8192)
def _in_order(row: tuple[Places, ...]) -> list[_Bar]:
    """Return the bars of a row, from left to right."""
    bars = []
    for places in row:
        for number, (across, _) in enumerate(places.centres):
            bars.append(_Bar(across, (places.run, number), places))
    return sorted(bars, key=lambda bar: bar.across)


def _widest_bands(row: tuple[Places, ...]) -> tuple[Band, ...]:
    """Return the bands of whichever layer of a row is spread widest."""
    return max((places.bands for places in row), key=lambda bands: sum(band.width for band in bands))


@lru_cache(maxsize=8192)
def _by_band(row: tuple[Places, ...]) -> list[list[_Bar]]:
    """Return the bars that stand in each band of a row, from left to right."""
    bands = _widest_bands(row)
    borders = [(one.last + other.first) / 2 for one, other in pairwise(bands)]
    found: list[list[_Bar]] = [[] for _ in bands]
    for bar in _in_order(row):
        found[sum(border < bar.across for border in borders)].append(bar)
    return found


@lru_cache(maxsize=8192)
def _widest_spacing(row: tuple[Places, ...]) -> float:
    """Return the widest spacing of a level row along the face, for `Row.spacing`."""
    if row[0].is_strip:
        return _widest_in_a_strip(row)
    bands, groups = _widest_bands(row), _by_band(row)
    if not all(groups):  # some band has no bar, so the whole width is taken
        return bands[-1].last - bands[0].first + (bands[0].width + bands[-1].width) / 2
    spacings = [max(places.diameter for places in row)]
    for band, bars in zip(bands, groups):
        if len(bars) == 1:  # KDS 14 20 68, 4.4.1.1(4)
            spacings.append(band.width)
        else:
            spacings += [right.across - left.across for left, right in pairwise(bars)]
            spacings += [2 * (bars[0].across - band.first), 2 * (band.last - bars[-1].across)]
    for band, (left, right) in zip(bands, pairwise(groups)):
        if band.is_joined_to_next:
            spacings.append(right[0].across - left[-1].across)
    return max(spacings)


def _widest_in_a_strip(row: tuple[Places, ...]) -> float:
    """Return the widest gap within the part of the sample that all its layers reach."""
    first = max(places.centres[0][0] for places in row)
    last = min(places.centres[-1][0] for places in row)
    bars = _in_order(row)
    gaps = [(left.across, right.across) for left, right in pairwise(bars)]
    inner = [right - left for left, right in gaps if first <= left and right <= last]
    return max(inner or [right - left for left, right in gaps] or [row[0].bands[0].width])


@lru_cache(maxsize=8192)
def _closest_spacing(row: tuple[Places, ...], own: Places) -> float:
    """Return the least spacing of a layer's bars. Both bars of a lap have that of the pair."""
    spacings = []
    for band, bars in zip(_widest_bands(row), _by_band(row)):
        if len({bar.place for bar in bars}) == 1:
            spacings.append(band.width)
        for left, right in pairwise(bars):
            if left.place != right.place and own.run in (left.layer.run, right.layer.run):
                spacings.append(right.across - left.across)
    return max(min(spacings, default=math.inf), own.diameter)


def _least_gap(bars: list[_Bar]) -> float:
    """Return the least clear gap between bars that are in order. A clash with a stirrup is a negative gap."""
    gaps = [
        right.across - left.across - (left.layer.diameter + right.layer.diameter) / 2
        for left, right in pairwise(bars)
        if left.place != right.place
    ]
    clashes = [-bar.layer.clash for bar in bars if bar.layer.clash]
    return min(gaps + clashes, default=math.inf)


@lru_cache(maxsize=4096)
def _fits(row: tuple[Places, ...]) -> list[Fit]:
    """Return a `Fit` for each band of a level row that has bars."""
    found = []
    for band, bars in zip(_widest_bands(row), _by_band(row)):
        if bars:
            outside = (
                bars[-1].across - bars[0].across + (bars[0].layer.diameter + bars[-1].layer.diameter) / 2
            )
            places, diameters = len({bar.place for bar in bars}), sum(bar.layer.diameter for bar in bars)
            found.append(Fit(places, diameters, _least_gap(bars), max(band.width - outside, 0.0) / 2))
    return found


def whole_rings(layers: Sequence[Layer]) -> Bars:
    """Return one layer for each ring (bars evenly spaced round a circle) that has a bar among `layers`.

    A ring is otherwise split into a layer for each depth. The returned layer has all the ring's bars, and its
    `depth` is the ring's radius. Layers that belong to no ring are left out.
    """
    rings: dict[tuple[object, ...], list[Layer]] = {}
    for layer, copies in Counter(layers).items():  # two entries may be the same in all things
        ring = layer.ring
        if ring:
            area = round(ring.bars * layer.area / layer.count, 6)
            whole = layer._replace(depth=ring.diameter / 2, count=ring.bars, area=area)
            run = layer.places.run if layer.places else None
            rings[whole._replace(places=None), run] = [whole] * copies
    return tuple(whole for same in rings.values() for whole in same)


def rows_of(section: Section, layers: Sequence[Layer], bending: str = SAGGING) -> list[Row]:
    """Group layers of bars into rows, each of the bars that stand side by side at one depth or on one ring.

    The layers must have their places across the section, as those of a `Cage` do. Rings come first, from the
    outside in. The other rows run from the tension face: from the bottom up if `bending` is "sagging", and
    from the top down if it is "hogging".
    """
    by_level: dict[float, list[Layer]] = {}
    rings = []
    for layer in sorted(layers, key=lambda layer: layer.depth, reverse=bending == SAGGING):
        if layer.ring:
            rings.append(layer)
        else:
            by_level.setdefault(layer.placed.level, []).append(layer)
    levels = [_level_row(section, tuple(group)) for group in by_level.values()]
    return [*_ring_rows(section, rings), *levels] if rings else levels


def _level_row(section: Section, layers: Bars) -> Row:
    """Return the row of some layers that stand at one level. The outermost layer comes first."""
    outer = layers[0]
    width = max(sum([band.width for band in layer.placed.bands]) for layer in layers)
    bare = max(section.width - width, 0.0) if outer.placed.is_strip else 0.0
    above, below = outer.depth, section.height - outer.depth
    return Row(layers, width, min(above, below), below - outer.diameter / 2, bare)


def _ring_rows(section: Section, layers: list[Layer]) -> Iterator[Row]:
    """Yield the rings from the outside in. A ring may stand any way round, so a bar may be at mid-height."""
    outside = section.height / 2
    for radius in sorted({layer.placed.level for layer in layers}, reverse=True):
        group = tuple(layer for layer in layers if layer.placed.level == radius)
        highest = max(outside, *(section.height - layer.depth for layer in group))
        yield Row(group, 2 * math.pi * radius, outside - radius, highest - group[0].diameter / 2)


def stands_in_line(inner: Row, outer: Row) -> bool:
    """Say whether each bar of an inner row is vertically in line with a bar of the row nearer the face.

    A bar counts as in line if it overlaps or touches an `outer` bar when seen from above, taking the largest
    diameter of each row.
    """
    reach = (inner.diameter + outer.diameter) / 2 + SAME_PLACE
    return all(any(abs(x - other) < reach for other in outer.across) for x in inner.across)
