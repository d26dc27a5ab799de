"""Which place along a beam a section stands for."""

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

_TRACE = 1e-3  # of the largest moment; the parabola through a cell may find this much where there is none


def read_place(beam: Beam, at: float | str | None) -> float | None:
    if at is None:
        return None
    try:
        x = parse_quantity(at, "position") if isinstance(at, str) else float(at)
    except ValueError as error:
        raise refuse("at", str(error)) from None
    beam.require("beam")
    if not -1e-3 <= x <= beam.length + 1e-3:
        raise refuse("at", f"is off the beam; give a place from 0 to {beam.place(beam.length)}")
    return min(max(x, 0.0), beam.length)


def layers_through(beam: Beam, x: float | None) -> tuple[Layer, ...]:
    """Where bars stop or start, the weaker side; so bars that meet end to end count once."""
    if x is None:
        return beam.layers
    sides = [beam.layers_at(min(max(x + step, 0), beam.length)) for step in (-1e-4, 1e-4)]
    return min(sides, key=lambda layers: sum(layer.area for layer in layers))


def layers_crossing(beam: Beam, x: float | None) -> tuple[Layer, ...]:
    """Without any that stop or start just there, unless at an end of the beam."""
    if x is None or min(x, beam.length - x) <= SAME_PLACE:
        return layers_through(beam, x)
    return tuple(layer for layer in beam.layers if layer.start + SAME_PLACE < x < layer.end - SAME_PLACE)


class LargestEffects:
    """Where the elastic moments and shears are largest, under the file's loads or else a uniform one."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.cases: list[tuple[Grid, Effects]] = []  # one for each arrangement of the loads
        for arranged in arrangements_of(beam) if beam.spans else ():
            grid = Grid(arranged)
            self.cases.append((grid, grid.elastic(grid.released(arranged.loads))))
        self.is_loaded = any(effects.moments.any() for _, effects in self.cases)
        if self.cases and not self.is_loaded:
            self.cases = [(grid, grid.elastic(grid.release(np.zeros(len(grid.x)), np.ones(len(grid.dx)))))]

    def bending_place(self, bending: str) -> float | None:
        if not self.cases:
            return None
        peaks = [grid.peaks(effects, SIGN[bending]) for grid, effects in self.cases]
        moment, places = map(np.concatenate, zip(*peaks))
        if moment.max() > 1e-9 * max(np.abs(effects.moments).max() for _, effects in self.cases):
            return float(places[first_of_largest(moment)])
        bars = self.beam.section.tension_layers(self.beam.layers, bending)  # it never bends this way
        return (bars[0].start + bars[0].end) / 2 if bars else 0.0

    def bends(self, bending: str) -> bool:
        """Return whether the beam bends this way by more than a trace."""
        if not self.cases:
            return False
        largest = max(np.abs(effects.moments).max() for _, effects in self.cases)
        this_way = max(grid.peaks(effects, SIGN[bending])[0].max() for grid, effects in self.cases)
        return bool(this_way > _TRACE * largest)

    def shear_place(self, at: float | None) -> tuple[float | None, str, float | None]:
        """The place, the way of bending there, and the shear span."""
        if not self.cases:
            return None, SAGGING, None
        grid, effects = max(self.cases, key=lambda case: np.abs(case[0].shear(case[1])).max())
        moment = effects.mean_moment
        if at is None:
            shear = np.maximum(*np.abs(grid.shear(effects)))
            ties = shear >= shear.max() * (1 - 1e-7)
            cell = first_of_largest(np.where(ties, np.abs(moment), -1.0))
            at = float(grid.x[cell] + grid.dx[cell] / 2)
        cell = min(int(grid.x.searchsorted(at, "right")) - 1, len(grid.dx) - 1)
        span = float(grid.shear_spans(effects)[grid.stretch[cell]]) if self.is_loaded else None
        return at, SAGGING if moment[cell] >= 0 else HOGGING, span
