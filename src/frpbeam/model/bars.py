"""The entries of a file that give bars and stirrups, in N, mm and MPa."""

import math
from dataclasses import dataclass
from typing import NamedTuple

BEND_RADIUS, BEND_STRENGTH = 3.0, 0.6  # assumed of a stirrup: in diameters, and of the bar's strength


class Material(NamedTuple):
    name: str
    type: str
    modulus: float
    strength: float

    @property
    def is_steel(self) -> bool:
        return self.type == "steel"


class Ring(NamedTuple):
    """Bars evenly spaced round a circle, with one at the bottom."""

    diameter: float  # through their centres
    bars: int

    @property
    def spacing(self) -> float:
        return self.diameter * math.sin(math.pi / self.bars)

    def layers(self, bar: "Layer", centre: float, is_turned: bool = False) -> list["Layer"]:
        """One for each depth, from the bottom up, of bars like `bar`'s. A turn is half a spacing."""
        steps = range(is_turned, self.bars + 1, 2)  # of half a spacing, from the bottom
        counts = [1 if step in (0, self.bars) else 2 for step in steps]
        depths = [
            centre + self.diameter / 2 * round(math.cos(math.pi * step / self.bars), 15) for step in steps
        ]
        return [
            bar._replace(area=count * bar.area / bar.count, depth=depth, count=count, ring=self)
            for count, depth in zip(counts, depths)
        ]


class Band(NamedTuple):
    """A stretch of concrete that a row of bars stands in. A double tee has one in each stem.

    `first` and `last` are where the centres of its two corner bars belong, across the section.
    """

    first: float
    last: float
    width: float
    is_joined_to_next: bool = False  # the face of the section runs on, under any void, to the next band


@dataclass(frozen=True, eq=False)
class Places:
    """Where the cage puts the bars of one layer. A straight bar has the same place along its whole length."""

    centres: tuple[tuple[float, float], ...]  # of each bar: across from the centre line, and its depth
    diameter: float
    cover: float  # the least distance from a bar's centre to any face
    level: float  # the depth that names the row; the same for all the layers that stand side by side
    run: int  # layers of one row with the same number are lapped to each other, bar for bar
    bands: tuple[Band, ...] = ()
    clash: float = 0.0  # how far a bar runs into a leg of a stirrup, or beyond the side cover
    is_strip: bool = False  # the bars repeat across a wider slab, and `centres` are a sample of them


class Layer(NamedTuple):
    """One entry of [[bars]], or the bars of a ring at one depth. `area` is that of all its bars."""

    material: Material
    area: float
    depth: float
    diameter: float
    count: float  # type: ignore[assignment]
    spacing: float | None = None
    spread: float | None = None
    start: float = 0.0
    end: float = math.inf
    size: str | None = None
    hooks: tuple[bool, bool] = (False, False)  # at its start, and at its end
    ring: Ring | None = None
    places: Places | None = None  # set in the cage's layers, and not in a beam's own

    def anywhere(self) -> "Layer":
        """Return the layer without its places along and across, on which no section property depends."""
        return self._replace(start=0.0, end=math.inf, hooks=(False, False), places=None)

    def with_count(self, count: float) -> "Layer":
        """Return the same kind of bar in another number, with the area and any spacing to match."""
        if count == self.count:
            return self
        spacing = self.spacing and self.spacing * self.count / count
        return self._replace(count=count, area=self.area / self.count * count, spacing=spacing)

    @property
    def placed(self) -> Places:
        """Where its bars stand. Only the cage's layers know this."""
        assert self.places is not None
        return self.places


Bars = tuple[Layer, ...]  # the entries that one section holds


def pooled(layers: Bars) -> Bars:
    """Return layers without their places along and across, and with like bars at one depth as one layer."""
    found: dict[object, Layer] = {}
    for number, layer in enumerate(layers):
        key = number if layer.ring else (layer.depth, layer.diameter, layer.material, layer.spread)
        if known := found.get(key):
            count = known.count + layer.count
            spacing = known.spacing and known.spacing * known.count / count
            found[key] = known._replace(count=count, area=known.area + layer.area, spacing=spacing)
        else:
            found[key] = layer.anywhere()
    return tuple(found.values())


def turned(layers: tuple[Layer, ...], centre: float) -> tuple[Layer, ...]:
    """With each ring turned by half a spacing."""
    found: list[Layer] = []
    for layer in layers:
        if not layer.ring:
            found.append(layer)
        elif layer.depth == centre + layer.ring.diameter / 2:  # its lowest bar stands for the ring
            found += layer.ring.layers(layer, centre, is_turned=True)
    return tuple(found)


class SpacedBars(NamedTuple):
    """[side_bars], [flange_bars] or [transverse_bars]. `area` is that of one bar."""

    material: Material
    area: float
    diameter: float
    spacing: float
    faces: int
    size: str | None = None


class Stirrups(NamedTuple):
    """One entry of [[stirrups]]. `area` is that of all the legs."""

    material: Material
    area: float
    diameter: float
    legs: int
    spacing: float
    bend_radius: float
    bend_strength: float
    start: float = 0.0
    end: float = math.inf
    size: str | None = None
    is_spiral: bool = False

    @classmethod
    def of(cls, material: Material, area: float, diameter: float, legs: int, spacing: float) -> "Stirrups":
        """With the bend that is assumed where none is given."""
        return cls(
            material,
            legs * area,
            diameter,
            legs,
            spacing,
            BEND_RADIUS * diameter,
            BEND_STRENGTH * material.strength,
        )

    def least_side(self, cover: float) -> float:
        """Of concrete round a closed one: its two bends, and the cover to each."""
        return 2 * (cover + self.bend_radius + self.diameter)
