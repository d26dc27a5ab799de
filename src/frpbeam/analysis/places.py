"""Which place along a beam a section stands for."""

import numpy as np

from ..mechanics.statics import Grid, first_of_largest
from ..model.beam import HOGGING, SAGGING, SIGN, Beam, Layer
from ..model.errors import refuse
from ..model.units import parse_quantity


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


class LargestEffects:
    """Where the elastic moments and shears are largest, under the file's loads or else a uniform one."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        if beam.spans:
            self.grid = grid = Grid(beam)
            released = grid.released(beam.loads)
            self.is_loaded = bool(released.moment.any())
            uniform = grid.release(np.zeros(len(grid.x)), np.ones(len(grid.dx)))
            self.effects = grid.elastic(released if self.is_loaded else uniform)

    def bending_place(self, bending: str) -> float | None:
        if not self.beam.spans:
            return None
        moment, places = self.grid.peaks(self.effects, SIGN[bending])
        if moment.max() > 1e-9 * np.abs(self.effects.moment).max():
            return float(places[first_of_largest(moment)])
        bars = self.beam.section.tension_layers(self.beam.layers, bending)  # it never bends this way
        return (bars[0].start + bars[0].end) / 2 if bars else 0.0

    def shear_place(self, at: float | None) -> tuple[float | None, str, float | None]:
        """The place, the way of bending there, and the shear span."""
        if not self.beam.spans:
            return None, SAGGING, None
        grid, moment = self.grid, self.effects.moment
        if at is None:
            shear = np.maximum(*np.abs(grid.shear(self.effects)))
            ties = shear >= shear.max() * (1 - 1e-7)
            cell = first_of_largest(np.where(ties, np.abs(moment[:-1] + moment[1:]), -1.0))
            at = float(grid.x[cell] + grid.dx[cell] / 2)
        cell = min(int(grid.x.searchsorted(at, "right")) - 1, len(grid.dx) - 1)
        span = float(grid.shear_spans(self.effects)[grid.stretch[cell]]) if self.is_loaded else None
        return at, SAGGING if moment[cell] + moment[cell + 1] >= 0 else HOGGING, span
