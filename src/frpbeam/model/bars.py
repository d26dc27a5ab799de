"""The entries of a file that give bars and stirrups, in N, mm and MPa."""

import math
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

    def anywhere(self) -> "Layer":
        """Without its place along the beam, on which no property of a section depends."""
        return self._replace(start=0.0, end=math.inf, hooks=(False, False))

    def laps_with(self, other: "Layer") -> bool:
        """Whether each runs on past an end of the other."""
        first, second = sorted((self, other), key=lambda layer: layer.start)
        return first.start < second.start < first.end < second.end


Bars = tuple[Layer, ...]  # the entries that one section holds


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
