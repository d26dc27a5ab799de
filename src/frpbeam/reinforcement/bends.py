"""The shapes of bars: their outside dimensions, and the length of bar that each takes."""

import math
from typing import NamedTuple

from frpbeam.model.bars import BEND_RADIUS
from frpbeam.reinforcement.rounding import rounded_down, rounded_up

STRAIGHT, HOOKED, HOOKED_TWICE, STIRRUP, TIE = "straight", "hook", "two hooks", "stirrup", "tie"
LOOP = "loop"
TAIL = 12  # diameters, of straight bar after a bend


class BarShape(NamedTuple):
    """`dimensions` are outside ones, by letter. `length` is along the centre of the bar."""

    name: str
    dimensions: tuple[tuple[str, float], ...]
    bend_radius: float | None  # inside
    length: float


def _corner(diameter: float, radius: float) -> float:
    """What a right-angled bend saves on the sum of its two outside dimensions."""
    return 2 * (radius + diameter) - math.pi / 2 * (radius + diameter / 2)


def hook_depth(diameter: float, radius: float) -> float:
    return radius + diameter + TAIL * diameter


def hook_allowance(diameter: float) -> float:
    """What a standard 90° hook adds to a bar's length."""
    return hook_depth(diameter, BEND_RADIUS * diameter) - _corner(diameter, BEND_RADIUS * diameter)


def long_bar(length: float, diameter: float, hooks: int) -> BarShape:
    """A is its length, and B the depth of a hook."""
    if not hooks:
        return BarShape(STRAIGHT, (("A", length),), None, length)
    radius = BEND_RADIUS * diameter
    dimensions = ("A", length), ("B", hook_depth(diameter, radius))
    name = HOOKED if hooks == 1 else HOOKED_TWICE
    return BarShape(name, dimensions, radius, length + hooks * hook_allowance(diameter))


def closed_stirrup(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """A by B. Its two ends overlap round one corner, each with a tail; C is that corner to a tail's end."""
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + 2 * tail - 5 * _corner(diameter, radius)
    return BarShape(STIRRUP, (("A", width), ("B", height), ("C", tail)), radius, length)


def narrow_loop(width: float, height: float, diameter: float, radius: float) -> BarShape:
    """Closed, with no room for a tail across it: its ends overlap along a short side, and run C from it."""
    tail = hook_depth(diameter, radius)
    length = 2 * (width + height) + min(width, height) + 2 * tail - 6 * _corner(diameter, radius)
    return BarShape(LOOP, (("A", width), ("B", height), ("C", tail)), radius, length)


def single_tie(height: float, diameter: float, radius: float) -> BarShape:
    """One leg, A high, with a hook B at each end."""
    tail = hook_depth(diameter, radius)
    return BarShape(
        TIE, (("A", height), ("B", tail)), radius, height + 2 * (tail - _corner(diameter, radius))
    )


def even_pieces(
    start: float, end: float, lap: float, longest: float, step: float
) -> list[tuple[float, float]]:
    """A bar that is over the `longest`, as the fewest lapped pieces of one round length."""
    count = max(math.ceil((end - start - lap) / max(rounded_down(longest, step) - lap, step) - 1e-9), 2)
    length = rounded_up((end - start - lap) / count + lap, step)
    lefts = (start + (end - length - start) * number / (count - 1) for number in range(count))
    return [(left, left + length) for left in lefts]
