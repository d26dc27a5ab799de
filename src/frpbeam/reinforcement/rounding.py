"""Rounding of lengths to the whole steps that a schedule or a drawing uses."""

import math
from typing import NamedTuple

from frpbeam.model.beam import Beam
from frpbeam.model.unit_names import INCH


def rounded_up(length: float, step: float) -> float:
    """Return a length rounded up to a multiple of `step`. An excess of a millionth of a step is ignored."""
    return math.ceil(length / step - 1e-6) * step


def rounded_down(length: float, step: float) -> float:
    """Return a length rounded down to a multiple of `step`. A lack of a millionth of a step is ignored."""
    return math.floor(length / step + 1e-6) * step


class Steps(NamedTuple):
    """The steps that a drawing rounds to, in mm: for a bar's length, a spacing, and a place on the beam."""

    length: float
    spacing: float
    place: float

    @classmethod
    def of(cls, beam: Beam) -> "Steps":
        """Return the multiples that a beam's bar lengths, spacings and places are rounded to, in mm.

        They are 6 in, 1 in and 1/4 in if the beam's file is in US units, and else 100, 25 and 5 mm.
        """
        if beam.file.units == "US":
            return cls(length=6 * INCH, spacing=INCH, place=INCH / 4)
        return cls(length=100.0, spacing=25.0, place=5.0)
