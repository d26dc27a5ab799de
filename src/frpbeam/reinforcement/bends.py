"""The shapes of bars: their outside dimensions, and the length of bar that each takes."""

import math
from typing import NamedTuple

from frpbeam.model.bars import BEND_RADIUS
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

STRAIGHT, HOOKED, HOOKED_TWICE, STIRRUP, TIE = "straight", "hook", "two hooks", "stirrup", "tie"
LOOP = "loop"
TAIL = 12  # diameters, of straight bar after a bend


class BarShape(NamedTuple):
    """The shape of a bar as a schedule lists it, in mm.

    `dimensions` are outside dimensions, by letter. `length` is the cut length, along the centre of the bar.
    """

    name: str
    dimensions: tuple[tuple[str, float], ...]
    bend_radius: float | None  # inside
    length: float


def _bend_deduction(diameter: float, radius: float) -> float:
    """Return how much shorter a bar is than its two outside dimensions, round one right-angled bend."""
    return 2 * (radius + diameter) - math.pi / 2 * (radius + diameter / 2)


def hook_depth(diameter: float, radius: float) -> float:
    """Return the outside depth of a 90° hook, to the end of its tail, for this inside bend radius."""
    return radius + diameter + TAIL * diameter


def hook_allowance(diameter: float) -> float:
    """Return the length that a standard 90° hook adds to a bar of this diameter."""
    return hook_depth(diameter, BEND_RADIUS * diameter) - _bend_deduction(diameter, BEND_RADIUS * diameter)


def long_bar(length: float, diameter: float, hooks: int) -> BarShape:
    """Return the shape of a longitudinal bar with 0, 1 or 2 hooks. A is its length, and B a hook's depth."""
    if not hooks:
        return BarShape(STRAIGHT, (("A", length),), None, length)
    radius = BEND_RADIUS * diameter
    dimensions = ("A", length), ("B", hook_depth(diameter, radius))
    name = HOOKED if hooks == 1 else HOOKED_TWICE
    return BarShape(name, dimensions, radius, length + hooks * hook_allowance(diameter))


def closed_stirrup(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """Return the shape of a closed stirrup, A wide and B high, with this inside bend radius.

    Its two ends overlap round one corner, each with a tail. C runs from that corner to the end of a tail.
    """
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + 2 * tail - 5 * _bend_deduction(diameter, radius)
    return BarShape(STIRRUP, (("A", width), ("B", height), ("C", tail)), radius, length)


def narrow_loop(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """Return the shape of a closed stirrup, A wide and B high, that is too narrow for a tail across it.

    Its ends overlap along a short side, and run C from that side.
    """
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + min(width, height) + 2 * tail - 6 * _bend_deduction(diameter, radius)
    return BarShape(LOOP, (("A", width), ("B", height), ("C", tail)), radius, length)


def single_tie(height: float, diameter: float, radius: float) -> BarShape:
    """Return the shape of a tie with one leg, A high, and a hook B at each end."""
    tail = hook_depth(diameter, radius)
    return BarShape(
        TIE, (("A", height), ("B", tail)), radius, height + 2 * (tail - _bend_deduction(diameter, radius))
    )


def even_pieces(
    start: float, end: float, lap: float, longest: float, step: float
) -> list[tuple[float, float]]:
    """Return the starts and ends of the fewest equal, lapped pieces that make up a bar too long for stock.

    There are at least two pieces. Their length is a multiple of `step`, up to `longest`, and they overlap by
    at least `lap`.
    """
    gain_per_piece = max(rounded_down(longest, step) - lap, step)
    count = max(math.ceil((end - start - lap) / gain_per_piece - 1e-9), 2)
    length = rounded_up((end - start - lap) / count + lap, step)
    lefts = (start + (end - length - start) * number / (count - 1) for number in range(count))
    return [(left, left + length) for left in lefts]
