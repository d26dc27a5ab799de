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
    """Return the depth of a 90° hook in mm, from the outside of the straight bar to the end of the tail.

    `radius` is the inside radius of the bend. The straight tail is 12 bar diameters long.
    """
    return radius + diameter + TAIL * diameter


def hook_allowance(diameter: float) -> float:
    """Return the cut length that a standard 90° hook adds to a bar of this diameter, in mm.

    It is added to the bar's overall length, which is measured to the outside of the hook.
    """
    return hook_depth(diameter, BEND_RADIUS * diameter) - _bend_deduction(diameter, BEND_RADIUS * diameter)


def long_bar(length: float, diameter: float, hooks: int) -> BarShape:
    """Return the scheduled shape and cut length of a longitudinal bar with 0, 1 or 2 `hooks` of 90°.

    `length` is the overall length to the outside of any hooks, and is the shape's dimension A. Dimension B is
    the depth of a hook. Lengths are in mm.
    """
    if not hooks:
        return BarShape(STRAIGHT, (("A", length),), None, length)
    radius = BEND_RADIUS * diameter
    dimensions = ("A", length), ("B", hook_depth(diameter, radius))
    name = HOOKED if hooks == 1 else HOOKED_TWICE
    return BarShape(name, dimensions, radius, length + hooks * hook_allowance(diameter))


def closed_stirrup(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """Return the scheduled shape and cut length of a closed stirrup, in mm.

    `width` and `height` are its outside dimensions A and B, and `radius` is the inside radius of its bends.
    Its two ends overlap round one corner, each with a tail. Dimension C runs from that corner to the end of a
    tail.
    """
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + 2 * tail - 5 * _bend_deduction(diameter, radius)
    return BarShape(STIRRUP, (("A", width), ("B", height), ("C", tail)), radius, length)


def narrow_loop(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """Return the scheduled shape and cut length of a closed stirrup too narrow for a hook's tail across it.

    `width` and `height` are its outside dimensions A and B, and `radius` is the inside radius of its bends.
    Its ends overlap along a short side, and their tails run dimension C from that side. Lengths are in mm.
    """
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + min(width, height) + 2 * tail - 6 * _bend_deduction(diameter, radius)
    return BarShape(LOOP, (("A", width), ("B", height), ("C", tail)), radius, length)


def single_tie(height: float, diameter: float, radius: float) -> BarShape:
    """Return the scheduled shape and cut length of a one-legged tie with a 90° hook at each end, in mm.

    `height` is the outside length of the leg (dimension A), and `radius` is the inside radius of the bends.
    Dimension B is the outside length of a hook.
    """
    tail = hook_depth(diameter, radius)
    return BarShape(
        TIE, (("A", height), ("B", tail)), radius, height + 2 * (tail - _bend_deduction(diameter, radius))
    )


def even_pieces(
    start: float, end: float, lap: float, longest: float, step: float
) -> list[tuple[float, float]]:
    """Return the starts and ends of the fewest equal, lapped pieces that make up a bar too long for stock.

    The whole bar runs from `start` to `end`. There are at least two pieces, listed from left to right. Their
    length is a multiple of `step`, up to `longest`, and they overlap by at least `lap`. Lengths are in mm.
    """
    gain_per_piece = max(rounded_down(longest, step) - lap, step)
    count = max(math.ceil((end - start - lap) / gain_per_piece - 1e-9), 2)
    length = rounded_up((end - start - lap) / count + lap, step)
    lefts = (start + (end - length - start) * number / (count - 1) for number in range(count))
    return [(left, left + length) for left in lefts]
