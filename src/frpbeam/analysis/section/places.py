"""Where along a beam a section is taken, and which bars it has there."""

from typing import NamedTuple

import numpy as np

from frpbeam.actions.arrangements import arrangements_of
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING, SAME_PLACE, SIGN
from frpbeam.model.errors import refuse
from frpbeam.model.units import parse_quantity

_NEGLIGIBLE = 1e-3  # of the largest moment; a cell's parabola may find this much where there is none
_BESIDE = 1e-4  # mm; a step to one side of a place
_END_TOLERANCE = 1e-3  # mm; a place this far beyond an end of the beam is taken as that end


def read_place(beam: Beam, at: float | str | None) -> float | None:
    """Return the place that a user gave as `at`, in mm from the left end, or None if none was given.

    `at` is a number in mm, or a text with its unit. A place that is off the beam is refused.
    """
    if at is None:
        return None
    try:
        x = parse_quantity(at, "position") if isinstance(at, str) else float(at)
    except ValueError as error:
        raise refuse("at", str(error)) from None
    beam.require("beam")
    if not -_END_TOLERANCE <= x <= beam.length + _END_TOLERANCE:
        raise refuse("at", f"is off the beam; give a place from 0 to {beam.place(beam.length)}")
    return min(max(x, 0.0), beam.length)


def layers_through(beam: Beam, x: float | None) -> tuple[Layer, ...]:
    """Return the layers of bars at `x` mm from the left end, or all the beam's layers if `x` is None.

    Where bars stop or start just at `x`, the side with less bar area is taken, so bars that meet end to end
    count once.
    """
    if x is None:
        return beam.layers
    sides = [beam.layers_at(min(max(x + step, 0), beam.length)) for step in (-_BESIDE, _BESIDE)]
    return min(sides, key=lambda layers: sum(layer.area for layer in layers))


def layers_crossing(beam: Beam, x: float | None) -> tuple[Layer, ...]:
    """Return the layers of bars that run past `x` mm on both sides, without any that stop or start there.

    At an end of the beam, the layers that reach that end are returned. If `x` is None, all the layers are.
    """
    if x is None or min(x, beam.length - x) <= SAME_PLACE:
        return layers_through(beam, x)
    return tuple(layer for layer in beam.layers if layer.start + SAME_PLACE < x < layer.end - SAME_PLACE)


class _ElasticCase(NamedTuple):
    """The elastic moments and shears under one arrangement of the loads."""

    grid: Grid
    effects: Effects


class ShearPlace(NamedTuple):
    """The place at which a section's shear strength is given, and how the beam is loaded there."""

    at: float | None  # mm; None for a section with no spans
    bending: str
    shear_span: float | None  # M/V in mm; None if the beam has no loads


class LargestEffects:
    """The places of a beam's largest elastic moments and shear, under its loads or else a uniform load."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.cases: list[_ElasticCase] = []  # one for each arrangement of the loads
        if beam.spans:
            for arranged in arrangements_of(beam):
                grid = Grid(arranged)
                self.cases.append(_ElasticCase(grid, grid.elastic(grid.released(arranged.loads))))
        self.is_loaded = any(effects.moments.any() for _, effects in self.cases)
        if self.cases and not self.is_loaded:
            grid = self.cases[-1].grid
            uniform = grid.release(np.zeros(len(grid.x)), np.ones(len(grid.dx)))
            self.cases = [_ElasticCase(grid, grid.elastic(uniform))]

    def _largest_moment(self) -> float:
        """Return the magnitude of the largest moment of either sign."""
        return max(np.abs(effects.moments).max() for _, effects in self.cases)

    def bending_place(self, bending: str) -> float | None:
        """Return the place in mm of the beam's largest elastic moment in `bending`: "sagging" or "hogging".

        A beam with no loads is taken under a uniform load. If the beam never bends that way, the place is the
        middle of the first layer of bars at that tension face, or 0 if there is none. With no spans it is
        None.
        """
        if not self.cases:
            return None
        peaks = [grid.peaks(effects, SIGN[bending]) for grid, effects in self.cases]
        moment, places = map(np.concatenate, zip(*peaks))
        if moment.max() > 1e-9 * self._largest_moment():
            return float(places[first_of_largest(moment)])
        bars = self.beam.section.tension_layers(self.beam.layers, bending)  # it never bends this way
        return (bars[0].start + bars[0].end) / 2 if bars else 0.0

    def bends(self, bending: str) -> bool:
        """Say whether the beam has an elastic moment in `bending`, "sagging" or "hogging", that matters.

        It must be over 0.1% of the largest moment of either sign. A beam with no loads is taken under a
        uniform load, and a section with no spans gives False.
        """
        if not self.cases:
            return False
        this_way = max(grid.peaks(effects, SIGN[bending])[0].max() for grid, effects in self.cases)
        return bool(this_way > _NEGLIGIBLE * self._largest_moment())

    def shear_place(self, at: float | None) -> ShearPlace:
        """Return a place in mm to check in shear, whether it sags or hogs, and its shear span M/V in mm.

        The place is `at`, or if that is None the place of the largest elastic shear. Of several places with
        the same shear, the one with the largest moment is taken. The shear span is None if the beam has no
        loads, and the place is None too if it has no spans.
        """
        if not self.cases:
            return ShearPlace(None, SAGGING, None)
        grid, effects = max(self.cases, key=lambda case: np.abs(case.grid.shear(case.effects)).max())
        moment = effects.mean_moment
        if at is None:
            shear = np.maximum(*np.abs(grid.shear(effects)))
            ties = shear >= shear.max() * (1 - 1e-7)
            cell = first_of_largest(np.where(ties, np.abs(moment), -1.0))
            at = float(grid.x[cell] + grid.dx[cell] / 2)
        cell = min(int(grid.x.searchsorted(at, "right")) - 1, len(grid.dx) - 1)
        bending = SAGGING if moment[cell] >= 0 else HOGGING
        if not self.is_loaded:
            return ShearPlace(at, bending, None)
        return ShearPlace(at, bending, float(grid.shear_spans(effects)[grid.stretch[cell]]))
