"""How the bars sit in a section: rows, covers and spacings."""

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
    def spacing(self) -> float:
        if self.is_strip or self.bar_count < 2:
            return self.width / self.bar_count
        return max((self.width - 2 * self.side_cover - self.diameter) / (self.bar_count - 1), self.diameter)

    def terms(self, name: Namer) -> RowTerms:
        return RowTerms(
            name("s_b", self.spacing, "length", "Bar spacing"),
            name("d_c", self.centre_cover, "length", "Cover to the centre of the bars"),
            name("c_c", max(self.centre_cover - self.diameter / 2, 0), "length", "Clear cover to the bars"),
            name("d_b", self.diameter, "length", "Bar diameter"),
        )


def _side_by_side(one: Layer, other: Layer, height: float) -> bool:
    """The mats of the two faces are never one row, however close they come."""
    apart = abs(one.depth - other.depth)
    share_a_face = apart < 1e-6 or (one.depth - height / 2) * (other.depth - height / 2) > 0
    return share_a_face and apart < (one.diameter + other.diameter) / 2


def side_cover(beam: Beam) -> float:
    """To the main bars. With no `cover`, the sides have that of the bars nearest a face."""
    if (cover := beam.file.section.cover) is not None:
        return cover + max((stirrups.diameter for stirrups in beam.stirrups), default=0.0)
    height = beam.section.height
    return max(min(min(bar.depth, height - bar.depth) - bar.diameter / 2 for bar in beam.layers), 0)


def rows_of(beam: Beam, layers: tuple[Layer, ...], bending: str = SAGGING) -> list[Row]:
    """From the stretched face inward."""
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
        )
        for group in groups
    ]
