"""The choices for the bars of one face: some run through, and ever more may be added to them."""

import copy
import math
from functools import cached_property

from frpbeam.design.supply import Size
from frpbeam.model.bars import Bars, Layer, pooled


class Ladder:
    """`rungs` are the choices of added bars, of one `size`, lightest first. The first is none."""

    def __init__(self, through: Bars, size: Size, added: list[Bars]) -> None:
        self.through, self.size, self.rungs = through, size, [(), *added]
        self.fullest = 0  # the bars that run through stand so as to leave room for at least this rung
        self.is_even = False
        self._variants: dict[int, Ladder] = {}

    @cached_property
    def as_if_even(self) -> "Ladder":
        """The same choices with every row evenly spaced, which is quick to work out and at its best."""
        variant = copy.copy(self)
        variant.is_even = True
        return variant

    def spaced_for(self, fullest: int) -> "Ladder":
        """Return the same choices, in a face that has this rung somewhere along it."""
        if fullest not in self._variants:
            variant = self._variants[fullest] = copy.copy(self)
            variant.fullest = fullest
        return self._variants[fullest]

    def bars(self, rung: int) -> Bars:
        """All that a section holds, with like bars of one row as one entry."""
        return self._bars[rung]

    @cached_property
    def _bars(self) -> list[Bars]:
        return [pooled(self.through + added) for added in self.rungs]

    @cached_property
    def areas(self) -> list[float]:
        return [sum(layer.area for layer in bars) for bars in self._bars]

    def between(self, lower: int, upper: int) -> Bars | None:
        """What the upper rung has beyond the lower; None if that could not be stopped as one even group."""
        below = {layer.depth: layer for layer in self.rungs[lower]}
        if below.keys() - {layer.depth for layer in self.rungs[upper]}:
            return None
        found = []
        for layer in self.rungs[upper]:
            rest = below.get(layer.depth)
            count = layer.count - (rest.count if rest else 0)
            if count < 0 or (rest and not self._stands_evenly(layer, rest)):
                return None
            if count:
                spacing = layer.spacing and layer.spacing * layer.count / count
                found.append(self.size.layer(count, layer.depth, spacing, layer.spread))
        return tuple(found) or None

    def _stands_evenly(self, row: Layer, rest: Layer) -> bool:
        """Only one group of a row can have a bar at the centre; in a slab, every other bar stops."""
        if row.spread:  # it may have several webs or a link, and so no place at its centre
            return (row.count - rest.count) % 2 == 0
        if row.spacing:
            return bool(self.through) and math.isclose(row.count, 2 * rest.count)
        has_odd_through = any(
            bar.count % 2 and abs(bar.depth - row.depth) < row.diameter for bar in self.through
        )
        return has_odd_through + rest.count % 2 + (row.count - rest.count) % 2 <= 1
