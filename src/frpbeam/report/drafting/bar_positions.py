"""The bars and stirrups of a section as the cage places them, with y measured up from the soffit."""

from collections.abc import Iterator
from typing import NamedTuple

from frpbeam.detailing.placement import BOTTOM, TOP
from frpbeam.reinforcement.bends import TIE
from frpbeam.report.drafting.cuts import Cut
from frpbeam.report.drafting.lettering import MarkedBar
from frpbeam.report.drafting.marked_bars import StirrupZone

_MOST_DRAWN = 400  # bars of one entry, in one section
_ROW_CLEARANCE = 10.0  # mm; bars whose depths differ by a diameter and this much are in different rows


class CutBar(NamedTuple):
    """One longitudinal bar in a section, with its centre in mm from the centre line and the soffit.

    The bar `is_inner` if another row lies between it and its face.
    """

    bar: MarkedBar
    x: float
    y: float
    is_inner: bool = False


class Hoop(NamedTuple):
    """The outside rectangle of a stirrup, link or tie in a section, in mm.

    A tie has one leg, at `left`. A cross tie `opens` up (-1) or down (1); a closed frame has 0.
    """

    bar: MarkedBar
    left: float
    right: float
    bottom: float
    top: float
    opens: int

    @property
    def is_tie(self) -> bool:
        """Whether this shear reinforcement is one vertical leg, not a closed stirrup or a cross tie."""
        return self.bar.placed.shape.name == TIE and not self.opens

    @property
    def radius(self) -> float:
        """The inside radius at which the bends of this stirrup, link or tie are drawn, in full-size mm.

        It is the bend radius of the bar schedule, or less if that would not fit within the piece.
        """
        placed = self.bar.placed
        least_side = self.top - self.bottom
        if not self.is_tie:
            least_side = min(self.right - self.left, least_side)
        largest_that_fits = least_side / 2 - placed.diameter
        return max(min(placed.shape.bend_radius or 0.0, largest_that_fits), 0.0)


def hoops_of(zone: StirrupZone, height: float) -> list[Hoop]:
    """Return the outside rectangle of each stirrup, tie and link in one cross-section.

    `zone` holds the shear reinforcement of one length of the beam, and `height` is the section's, in mm. The
    rectangles are in mm, across from the centre line and up from the soffit.
    """
    return [
        Hoop(bar, frame.left, frame.right, height - frame.bottom, height - frame.top, frame.opens)
        for bar in zone
        for frame in bar.placed.frames
    ]


def bars_cut_by(cut: Cut, height: float) -> Iterator[CutBar]:
    """Yield each longitudinal bar in a cross-section, with its centre in mm from the centre line and soffit.

    `cut` is the place where the section is drawn, with the bars found there. `height` is the section's, in
    mm. At most 400 bars of one group are yielded.
    """
    for bar in cut.bars:
        is_inner = _is_in_inner_row(bar, cut, height)
        for across, depth in bar.placed.centres[:_MOST_DRAWN]:
            yield CutBar(bar, across, height - depth, is_inner)


def _is_in_inner_row(bar: MarkedBar, cut: Cut, height: float) -> bool:
    """Say whether a main bar has another row between it and its face, at one section."""
    if bar.placed.use not in (TOP, BOTTOM):
        return False

    def distance_from_face(each: MarkedBar) -> float:
        depth = each.placed.depths[0]
        return depth if each.placed.use == TOP else height - depth

    outermost = min(distance_from_face(other) for other in cut.bars if other.placed.use == bar.placed.use)
    return distance_from_face(bar) - outermost > bar.placed.diameter + _ROW_CLEARANCE
