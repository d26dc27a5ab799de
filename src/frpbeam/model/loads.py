"""The loads and vehicles that act on a beam, and the supports that hold it, in N and mm."""

import math
from typing import NamedTuple

CASES = ("dead", "surfacing", "live", "roof-live", "snow", "wind", "earth", "water")
STANDARD_VEHICLES = ("hl-93", "cl-625", "kl-510", "lm1")
MOST_CHOICES = 64  # the most ways to choose one alternative from each load case


class Load(NamedTuple):
    """One unfactored load: a point force, an applied moment, or a load per length.

    It acts at one place if `start == end`. Forces are positive downward, and moments clockwise. A load per
    length varies linearly, and never changes sign.
    """

    case: str  # one of CASES
    value: float  # N, N·mm, or N/mm at the start
    start: float
    end: float
    rise: float = 0.0  # by how much a load per length grows from its start to its end
    is_moment: bool = False
    alternative: str = ""  # loads of one case with different alternatives never act together

    @property
    def is_point(self) -> bool:
        """Whether the load is a concentrated force, and not a distributed load or an applied moment."""
        return self.start == self.end and not self.is_moment

    @property
    def is_spread(self) -> bool:
        """Whether the load is distributed over a length of the beam, and does not act at one point."""
        return self.start < self.end

    @property
    def is_reversed(self) -> bool:
        """Whether it is an upward load, or an anticlockwise moment."""
        return self.value + self.rise / 2 < 0

    @property
    def slope(self) -> float:
        """The change in a distributed load's intensity, in N/mm for each mm to the right; 0 if uniform."""
        if not self.rise:
            return 0.0
        return self.rise / (self.end - self.start)

    def intensity(self, x: float) -> float:
        """Return the intensity of a distributed load at `x`, in N/mm and positive downward.

        `x` is in mm from the beam's left end, and must lie within the loaded length.
        """
        return self.value + self.slope * (x - self.start)

    def between(self, start: float, end: float) -> "Load":
        """Return the portion of a distributed load that lies from `start` to `end`, as a load of its own.

        Both are in mm from the beam's left end, and must lie within the loaded length.
        """
        return self._replace(
            value=self.intensity(start), start=start, end=end, rise=self.slope * (end - start)
        )


class Vehicle(NamedTuple):
    """A moving set of axles with its lane load: one entry of [[vehicles]]."""

    name: str
    standard: str | None  # one of STANDARD_VEHICLES, which has its own axles and gaps
    axles: tuple[float, ...]  # the axle loads, front first
    gaps: tuple[float, ...]  # from each axle to the next
    lane: float | None  # N/mm; None for the standard's own, if any
    allowance: float | None  # the dynamic allowance on the axles; None for the standard's own, if any
    share: float  # of one vehicle, that this beam carries


class Bearing(NamedTuple):
    """How a support holds the beam. A rigid hold has an infinite stiffness."""

    width: float = 0.0  # along the beam
    stiffness: float = math.inf  # vertical, in N/mm; 0 at a free end
    rotational_stiffness: float = 0.0  # in N·mm/rad; 0 at a pin
    settlement: float = 0.0  # downward
    embedment: float | None = None  # at an end, the length of bar past the support's centre

    @property
    def holds(self) -> bool:
        """Whether this support restrains vertical movement, rigidly or as a spring. A free end does not."""
        return self.stiffness > 0

    @property
    def clamps(self) -> bool:
        """Whether this support restrains rotation, fully or as a spring."""
        return self.rotational_stiffness > 0

    @property
    def is_spring(self) -> bool:
        """Whether this support is a spring: its vertical or rotational stiffness is finite and not zero."""
        return 0 < self.stiffness < math.inf or 0 < self.rotational_stiffness < math.inf


PLAIN_BEARINGS = {
    "pin": Bearing(),
    "fixed": Bearing(rotational_stiffness=math.inf),
    "free": Bearing(stiffness=0.0),
}
