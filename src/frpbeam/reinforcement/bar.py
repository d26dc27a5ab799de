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
        """The length of the lap."""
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
        """Return where the bars really stop along the beam, at their `LEFT` or their `RIGHT` end."""
        return (self.start, self.end)[side]

    @property
    def bars(self) -> list[Bar]:
        """The piece's bars, from left to right across the section.

        The bars of a slab are a sample, which is wider than its strip.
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
        """The place along the beam where the lap starts, as the right-hand bars begin."""
        return self.right.start

    @property
    def end(self) -> float:
        """The place along the beam where the lap ends, as the left-hand bars stop."""
        return self.left.end

    @property
    def pairs(self) -> list[tuple[Bar, Bar]]:
        """Each bar of the left piece, with the bar that it is lapped to."""
        return list(zip(self.left.bars, self.right.bars))
