"""The entries of a file that give bars and stirrups, in N, mm and MPa."""

import math
from dataclasses import dataclass
from typing import NamedTuple

# What is assumed of a stirrup's bend, where the file does not say.
BEND_RADIUS = 3.0  # the inside radius, in bar diameters
BEND_STRENGTH = 0.6  # as a share of the straight bar's strength


class Material(NamedTuple):
    """A grade of FRP or steel bar, with its modulus and its strength in MPa."""

    name: str
    type: str  # "glass", "carbon", "aramid", "basalt" or "steel"
    modulus: float
    strength: float  # the rupture stress of FRP, or the yield stress of steel

    @property
    def is_steel(self) -> bool:
        """Whether the bars are steel, and not FRP."""
        return self.type == "steel"


class Ring(NamedTuple):
    """Bars evenly spaced round a circle, with one at the bottom."""

    diameter: float  # through their centres
    bars: int  # how many

    @property
    def spacing(self) -> float:
        """The straight distance, in mm, between the centres of neighbouring bars round a circle."""
        return self.diameter * math.sin(math.pi / self.bars)

    def layers(self, bar: "Layer", centre: float, is_turned: bool = False) -> list["Layer"]:
        """Return a ring of bars as one `Layer` for each depth at which it has bars, from the bottom up.

        Each layer has one or two bars, of the size and material of those in `bar`. `centre` is the depth of
        the ring's centre below the top face, in mm. If `is_turned`, the ring is rotated by half a bar
        spacing, so that no bar is at the very bottom.
        """
        layers = []
        for half_spacings in range(int(is_turned), self.bars + 1, 2):  # round the ring from the bottom
            is_on_centre_line = half_spacings in (0, self.bars)
            count = 1 if is_on_centre_line else 2
            angle = math.pi * half_spacings / self.bars
            depth = centre + self.diameter / 2 * round(math.cos(angle), 15)
            layers.append(
                bar._replace(area=count * bar.area / bar.count, depth=depth, count=count, ring=self)
            )
        return layers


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
    """A row of like longitudinal bars: one entry of [[bars]], or the bars of a ring at one depth."""

    material: Material
    area: float  # of all its bars together
    depth: float  # from the top face to the centres of the bars
    diameter: float
    count: float  # type: ignore[assignment]
    spacing: float | None = None  # of bars across a slab or a flange, whose count may then be a fraction
    spread: float | None = None  # the width that the bars are spread across; None for the web
    start: float = 0.0  # from the left end of the beam
    end: float = math.inf
    size: str | None = None  # a listed size, such as "#5"
    hooks: tuple[bool, bool] = (False, False)  # at its start, and at its end
    ring: Ring | None = None
    places: Places | None = None  # set in the cage's layers, and not in a beam's own

    def anywhere(self) -> "Layer":
        """Return a copy of this layer of bars that runs the whole length of the beam, with no hooks.

        The positions of the bars across the section are dropped too, and their depth is kept. No section
        property depends on what is dropped.
        """
        return self._replace(start=0.0, end=math.inf, hooks=(False, False), places=None)

    def with_count(self, count: float) -> "Layer":
        """Return this layer of bars with `count` bars of the same size and material.

        The total area grows in proportion to the count, and any spacing shrinks to match.
        """
        if count == self.count:
            return self
        spacing = self.spacing and self.spacing * self.count / count
        return self._replace(count=count, area=self.area / self.count * count, spacing=spacing)

    @property
    def placed(self) -> Places:
        """The position of each of this layer's bars in the cross-section, with their cover, in mm.

        A layer has positions only once its bars are laid out, as in the reinforcement cage (`cage_of(beam)`).
        A layer as the beam file gives it has none, and raises AssertionError.
        """
        assert self.places is not None
        return self.places


Bars = tuple[Layer, ...]  # the entries that one section holds


def pooled(layers: Bars) -> Bars:
    """Return layers of bars with those of one depth, diameter, material and spread merged into one layer.

    The spread is the width that the bars are spread across. The layers of a ring of bars are never merged.
    Every returned layer runs the whole length of the beam, with no hooks and no positions across the section.
    """
    found: dict[object, Layer] = {}
    for number, layer in enumerate(layers):
        key: object = (layer.depth, layer.diameter, layer.material, layer.spread)
        if layer.ring:
            key = number  # the layers of a ring are never merged
        if known := found.get(key):
            count = known.count + layer.count
            spacing = known.spacing and known.spacing * known.count / count
            found[key] = known._replace(count=count, area=known.area + layer.area, spacing=spacing)
        else:
            found[key] = layer.anywhere()
    return tuple(found.values())


def turned(layers: tuple[Layer, ...], centre: float) -> tuple[Layer, ...]:
    """Return layers of bars with each ring of bars rotated by half a bar spacing, so none is at its bottom.

    `centre` is the depth of the rings' centre below the top face, in mm. Other layers are unchanged.
    """
    found: list[Layer] = []
    for layer in layers:
        if not layer.ring:
            found.append(layer)
        elif layer.depth == centre + layer.ring.diameter / 2:  # its lowest bar stands for the ring
            found += layer.ring.layers(layer, centre, is_turned=True)
    return tuple(found)


class SpacedBars(NamedTuple):
    """Secondary bars at a spacing: [side_bars], [flange_bars] or [transverse_bars]."""

    material: Material
    area: float  # of one bar
    diameter: float
    spacing: float
    faces: int  # how many faces of a slab have transverse bars; 2 for the other kinds
    size: str | None = None


class Stirrups(NamedTuple):
    """Like stirrups at one spacing, over a stretch of the beam: one entry of [[stirrups]]."""

    material: Material
    area: float  # of all the legs together
    diameter: float
    legs: int
    spacing: float
    bend_radius: float  # inside the bend
    bend_strength: float  # the guaranteed strength at the bend
    start: float = 0.0  # from the left end of the beam
    end: float = math.inf
    size: str | None = None
    is_spiral: bool = False

    @classmethod
    def of(cls, material: Material, area: float, diameter: float, legs: int, spacing: float) -> "Stirrups":
        """Return stirrups at one spacing along the whole beam, with an assumed bend radius and bend strength.

        `area` is that of one leg, in mm². The inside radius of the bend is 3 bar diameters, and the strength
        at the bend is 0.6 of the straight bar's.
        """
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
        """Return the least width or height of concrete, in mm, that can hold a closed stirrup of this size.

        That is two bends with no straight length between them, each with the clear `cover` outside it.
        """
        return 2 * (cover + self.bend_radius + self.diameter)
