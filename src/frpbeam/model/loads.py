"""What acts on a beam, and what holds it, in N and mm."""

import math
from typing import NamedTuple

CASES = ("dead", "surfacing", "live", "roof-live", "snow", "wind", "earth", "water")
STANDARD_VEHICLES = ("hl-93", "cl-625", "kl-510", "lm1")
MOST_CHOICES = 64  # of alternatives, over all cases


class Load(NamedTuple):
    """At one place if `start == end`: a downward force, or a clockwise moment. Else a load per length.

    That grows by `rise` from its start to its end, and never changes sign.
    """

    case: str
    value: float
    start: float
    end: float
    rise: float = 0.0
    is_moment: bool = False
    alternative: str = ""

    @property
    def is_point(self) -> bool:
        return self.start == self.end and not self.is_moment

    @property
    def is_spread(self) -> bool:
        return self.start < self.end

    @property
    def is_reversed(self) -> bool:
        """Upward, or anticlockwise."""
        return self.value + self.rise / 2 < 0

    @property
    def slope(self) -> float:
        return self.rise / (self.end - self.start) if self.rise else 0.0

    def intensity(self, x: float) -> float:
        return self.value + self.slope * (x - self.start)

    def between(self, start: float, end: float) -> "Load":
        """The piece of a spread load."""
        return self._replace(
            value=self.intensity(start), start=start, end=end, rise=self.slope * (end - start)
        )


class Vehicle(NamedTuple):
    """One entry of [[vehicles]]. `lane` and `allowance` are None where a standard's own apply."""

    name: str
    standard: str | None
    axles: tuple[float, ...]
    gaps: tuple[float, ...]
    lane: float | None
    allowance: float | None
    share: float


class Bearing(NamedTuple):
    """How a support holds the beam. A rigid hold has an infinite stiffness."""

    width: float = 0.0
    stiffness: float = math.inf
    rotational_stiffness: float = 0.0
    settlement: float = 0.0
    embedment: float | None = None

    @property
    def holds(self) -> bool:
        return self.stiffness > 0

    @property
    def clamps(self) -> bool:
        return self.rotational_stiffness > 0

    @property
    def is_spring(self) -> bool:
        return 0 < self.stiffness < math.inf or 0 < self.rotational_stiffness < math.inf


PLAIN_BEARINGS = {
    "pin": Bearing(),
    "fixed": Bearing(rotational_stiffness=math.inf),
    "free": Bearing(stiffness=0.0),
}
