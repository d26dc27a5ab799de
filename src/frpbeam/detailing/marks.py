"""Bars of the same grade, size and shape share a mark."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, FLANGE, LINKS, SIDE, STIRRUPS, TOP, TRANSVERSE, Placed
from frpbeam.detailing.quantities import Prices, weight_of

_LETTERS = {BOTTOM: "B", TOP: "T", SIDE: "S", FLANGE: "F", TRANSVERSE: "X", STIRRUPS: "V", LINKS: "L"}


class Mark(NamedTuple):
    """`name` has the letter of its first use."""

    name: str
    placed: tuple[Placed, ...]

    @property
    def pieces(self) -> float:
        """A slab strip may hold part of a bar."""
        return sum(each.count for each in self.placed)

    @property
    def whole_pieces(self) -> int:
        return sum(math.ceil(each.count - 1e-6) for each in self.placed)

    @property
    def piece_weight(self) -> float:
        bar = self.placed[0]
        return weight_of(bar.material, bar.area, bar.shape.length)


def marks_of(placed: Iterable[Placed]) -> list[Mark]:
    """By use, and then from left to right."""
    alike: dict[tuple[object, ...], list[Placed]] = {}
    for bar in sorted(placed, key=lambda bar: (list(_LETTERS).index(bar.use), round(bar.start), -bar.end)):
        sizes = (round(value) for _, value in bar.shape.dimensions)
        key = bar.material, bar.diameter, round(bar.area, 3), bar.shape.name, bar.shape.bend_radius, *sizes
        alike.setdefault(key, []).append(bar)
    found, counts = [], dict.fromkeys(_LETTERS, 0)
    for bars in alike.values():
        counts[bars[0].use] += 1
        found.append(Mark(f"{_LETTERS[bars[0].use]}{counts[bars[0].use]}", tuple(bars)))
    return found


def total_weight(marks: Iterable[Mark]) -> float:
    return sum(mark.pieces * mark.piece_weight for mark in marks)


def total_cost(marks: Iterable[Mark], prices: Prices) -> float:
    return sum(
        prices.mark
        + prices.of_pieces(
            mark.pieces * mark.piece_weight, mark.pieces, bool(mark.placed[0].shape.bend_radius)
        )
        for mark in marks
    )
