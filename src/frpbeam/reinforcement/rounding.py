"""Lengths in whole steps."""

import math
from typing import NamedTuple

from frpbeam.model.beam import Beam
from frpbeam.model.unit_names import INCH


def rounded_up(length: float, step: float) -> float:
    return math.ceil(length / step - 1e-6) * step


def rounded_down(length: float, step: float) -> float:
    return math.floor(length / step + 1e-6) * step


class Steps(NamedTuple):
    """What a drawing rounds to: a bar's length, a spacing, and a place."""

    length: float
    spacing: float
    place: float

    @classmethod
    def of(cls, beam: Beam) -> "Steps":
        return cls(6 * INCH, INCH, INCH / 4) if beam.file.units == "US" else cls(100.0, 25.0, 5.0)
