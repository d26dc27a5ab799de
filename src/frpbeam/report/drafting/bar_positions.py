"""The bars and stirrups of a section as the cage places them, with y measured up from the soffit."""

from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, TOP
from frpbeam.reinforcement.bends import TIE
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import StirrupZone

_MOST_DRAWN = 400  # of one entry


class CutBar(NamedTuple):
    """One bar in a section. It `is_inner` if another row lies between it and its face."""

    bar: MarkedBar
    x: float
    y: float
    is_inner: bool = False


class Hoop(NamedTuple):
    """The outside of a stirrup. A tie has one leg, at `left`."""

    bar: MarkedBar
    left: float
    right: float
    bottom: float
    top: float
    opens: int

    @property
    def is_tie(self) -> bool:
        return self.bar.placed.shape.name == TIE and not self.opens

    @property
    def radius(self) -> float:
        """Inside the bend."""
        half = (
            self.top - self.bottom if self.is_tie else min(self.right - self.left, self.top - self.bottom)
        ) / 2
        return max(min(self.bar.placed.shape.bend_radius or 0.0, half - self.bar.placed.diameter), 0.0)


def hoops_of(zone: StirrupZone, height: float) -> list[Hoop]:
    return [
        Hoop(bar, frame.left, frame.right, height - frame.bottom, height - frame.top, frame.opens)
        for bar in zone
        for frame in bar.placed.frames
    ]


def bars_cut_by(cut: Cut, height: float) -> Iterator[CutBar]:
    """Yield every longitudinal bar that a section cuts."""

    def inset(bar: MarkedBar) -> float:
        depth = bar.placed.depths[0]
        return depth if bar.placed.use == TOP else height - depth

    for bar in cut.bars:
        same_face = [other for other in cut.bars if other.placed.use == bar.placed.use]
        is_main = bar.placed.use in (TOP, BOTTOM)
        is_inner = is_main and any(inset(bar) - inset(x) > bar.placed.diameter + 10 for x in same_face)
        for across, depth in bar.placed.centres[:_MOST_DRAWN]:
            yield CutBar(bar, across, height - depth, is_inner)
