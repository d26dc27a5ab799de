"""How the bars sit in a section: rows, covers and spacings."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ..methods.section_terms import Namer
from ..methods.terms import Value
from ..model.beam import SAGGING, Beam, Layer


class RowTerms(NamedTuple):
    s: Value
    dc: Value
    cc: Value
    db: Value


class Row(NamedTuple):
    """Bars that stand side by side. Covers are to the nearer face."""

    layers: tuple[Layer, ...]
    width: float
    centre_cover: float
    side_cover: float  # to the bars themselves; zero in a slab strip, which has no sides
    concrete_below: float
    pairs: float = 0.0  # of lapped bars, which touch

    @property
    def bar_count(self) -> float:
        return sum(layer.count for layer in self.layers)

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
    def spacing(self) -> float:
        count = self.place_count
        if self.is_strip or count < 2:
            return self.width / count
        return max((self.width - 2 * self.side_cover - self.diameter) / (count - 1), self.diameter)

    def bond_terms(self, name: Namer) -> RowTerms:
        """Each bar of a lap splits the concrete, so here all count."""
        return self._replace(pairs=0.0).terms(name)

    def terms(self, name: Namer) -> RowTerms:
        note = "Bar spacing; a lapped pair counts once" if self.pairs else "Bar spacing"
        return RowTerms(
            name("s_b", self.spacing, "length", note),
            name("d_c", self.centre_cover, "length", "Cover to the centre of the bars"),
            name("c_c", max(self.centre_cover - self.diameter / 2, 0), "length", "Clear cover to the bars"),
            name("d_b", self.diameter, "length", "Bar diameter"),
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


def side_cover(beam: Beam) -> float:
    """To the main bars. With no `cover`, the sides have that of the bars nearest a face."""
    if (cover := beam.file.section.cover) is not None:
        return cover + max((stirrups.diameter for stirrups in beam.stirrups), default=0.0)
    height = beam.section.height
    return max(min(min(bar.depth, height - bar.depth) - bar.diameter / 2 for bar in beam.layers), 0)


def rows_of(
    beam: Beam, layers: tuple[Layer, ...], bending: str = SAGGING, every: tuple[Layer, ...] | None = None
) -> list[Row]:
    """From the stretched face inward. `every` is as for `laps_of`; the beam's bars by default."""
    section = beam.section
    groups: list[list[Layer]] = []
    for layer in sorted(layers, key=lambda layer: -section.depth_of(layer, bending)):
        if groups and _side_by_side(layer, groups[-1][0], section.height):
            groups[-1].append(layer)
        else:
            groups.append([layer])
    side = side_cover(beam)
    return [
        Row(
            tuple(group),
            max(layer.spread or section.width for layer in group),
            min(group[0].depth, section.height - group[0].depth),
            0.0 if all(layer.spacing for layer in group) else side,
            section.height - group[0].depth - group[0].diameter / 2,
            sum(lap.pairs for lap in laps_of(tuple(group), every or beam.layers)) if len(group) > 1 else 0.0,
        )
        for group in groups
    ]
