"""Bar marks: the pieces with the same material, size and shape share one line of the schedule."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, FLANGE, LINKS, SIDE, STIRRUPS, TOP, TRANSVERSE, Placed
from frpbeam.detailing.quantities import Prices, weight_of

_LETTERS = {BOTTOM: "B", TOP: "T", SIDE: "S", FLANGE: "F", TRANSVERSE: "X", STIRRUPS: "V", LINKS: "L"}


class Mark(NamedTuple):
    """All the pieces of one material, size and shape, wherever they are in the beam."""

    name: str  # such as "B1"; the letter is that of the mark's first use
    placed: tuple[Placed, ...]

    @property
    def pieces(self) -> float:
        """The number of cut bars or stirrups with this bar mark. In a slab strip it may be a fraction."""
        return sum(each.count for each in self.placed)

    @property
    def whole_pieces(self) -> int:
        """The number of cut bars or stirrups to order for this bar mark.

        A slab strip may hold a fraction of a bar, so the count at each place in the beam is rounded up.
        """
        return sum(math.ceil(each.count - 1e-6) for each in self.placed)

    @property
    def piece_weight(self) -> float:
        """The weight of one cut bar or stirrup of this bar mark, in kg."""
        bar = self.placed[0]
        return weight_of(bar.material, bar.area, bar.shape.length)


def marks_of(placed: Iterable[Placed]) -> list[Mark]:
    """Group a beam's bars and stirrups into bar marks, such as "B1": one for each material, size and shape.

    The marks are in order of use (bottom, top, side, flange, transverse, stirrups, links), and then from left
    to right along the beam.
    """
    uses = list(_LETTERS)
    in_order = sorted(placed, key=lambda bar: (uses.index(bar.use), round(bar.start), -bar.end))
    alike: dict[tuple[object, ...], list[Placed]] = {}
    for bar in in_order:
        sizes = (round(value) for _, value in bar.shape.dimensions)
        key = bar.material, bar.diameter, round(bar.area, 3), bar.shape.name, bar.shape.bend_radius, *sizes
        alike.setdefault(key, []).append(bar)
    marks = []
    counts = dict.fromkeys(uses, 0)
    for bars in alike.values():
        use = bars[0].use
        counts[use] += 1
        marks.append(Mark(f"{_LETTERS[use]}{counts[use]}", tuple(bars)))
    return marks


def total_weight(marks: Iterable[Mark]) -> float:
    """Return the weight in kg of all the bars and stirrups of these bar marks.

    A fraction of a bar in a slab strip is not rounded up.
    """
    return sum(mark.pieces * mark.piece_weight for mark in marks)


def total_cost(marks: Iterable[Mark], prices: Prices) -> float:
    """Return the price of all the bars and stirrups of these bar marks, in the currency of `prices`.

    It is the sum of a price by weight (higher for bent bars), a charge for each piece, and a charge for each
    mark.
    """
    return sum(_cost_of(mark, prices) for mark in marks)


def _cost_of(mark: Mark, prices: Prices) -> float:
    is_bent = bool(mark.placed[0].shape.bend_radius)
    return prices.mark + prices.of_pieces(mark.pieces * mark.piece_weight, mark.pieces, is_bent)
