"""The physical bars of a cage, singly and in groups of like bars."""

from typing import NamedTuple

from frpbeam.model.bars import Layer, Material

LEFT, RIGHT = 0, -1  # the two ends of a bar or of a beam, as indices


class Bar(NamedTuple):
    """One longitudinal bar. `across` is from the section's centre line, and `depth` from its top."""

    material: Material
    diameter: float
    across: float
    depth: float
    start: float
    end: float
    hooks: tuple[bool, bool]


class Overlap(NamedTuple):
    """The length along the beam over which one end of a piece is lapped.

    `takes_over` says that the other bars of the lap are at least as large, so that this end is no cut-off.
    """

    start: float
    end: float
    takes_over: bool

    @property
    def length(self) -> float:
        """The length of the lap splice along the beam, in mm."""
        return self.end - self.start


class Piece(NamedTuple):
    """Like bars of one row that start and stop together.

    `layer` runs between the places that the file gives. `start` and `end` are where the bars really stop:
    in an end support, or short of a free end by the cover. `counted` is the part that gives strength and
    stiffness. It stops within a lap, where the next piece takes over, so that a lap counts once.
    """

    layer: Layer
    counted: Layer
    start: float
    end: float
    overlaps: tuple[Overlap | None, Overlap | None]  # at its left end, and at its right
    run: int  # pieces that are lapped end to end share this number

    def tip(self, side: int) -> float:
        """Return where these bars really stop at one end, in mm from the left end of the beam.

        `side` is `LEFT` (0) or `RIGHT` (-1). The place allows for any embedment or end cover, so it may lie
        beyond the beam's ends.
        """
        return (self.start, self.end)[side]

    @property
    def bars(self) -> list[Bar]:
        """The single bars of this group of like bars, from left to right across the section.

        In a slab they are a sample of the repeating bars, which is wider than the strip that is checked.
        """
        layer = self.layer
        return [
            Bar(layer.material, layer.diameter, across, depth, self.start, self.end, layer.hooks)
            for across, depth in layer.placed.centres
        ]


class Lap(NamedTuple):
    """Two pieces of one row whose bars overlap, and touch in pairs."""

    left: Piece
    right: Piece

    @property
    def start(self) -> float:
        """Where the lap splice starts and the right-hand bars begin, in mm from the beam's left end."""
        return self.right.start

    @property
    def end(self) -> float:
        """Where the lap splice ends and the left-hand bars stop, in mm from the beam's left end."""
        return self.left.end

    @property
    def pairs(self) -> list[tuple[Bar, Bar]]:
        """The two bars of each splice: the bar that comes from the left, and the bar that runs on right."""
        return list(zip(self.left.bars, self.right.bars))
