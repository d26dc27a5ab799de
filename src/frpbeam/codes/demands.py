"""Elastic envelopes under load combinations, with the live load placed span by span."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..mechanics.statics import Effects, Grid, vertex
from ..model.beam import BENDINGS, Beam
from ..model.result import Array

Combination = tuple[float, float]


class Peaks(NamedTuple):
    """Of each cell: the largest moment of one sign, as a magnitude, and its place."""

    moment: Array
    at: Array


class Demands:
    """They depend on the spans and the loads, not on the bars."""

    def __init__(self, beam: Beam, combinations: tuple[Combination, ...]) -> None:
        self.grid = grid = Grid(beam)
        self.combinations, settings = combinations, beam.file.check
        self.dead_released = grid.released(
            [*grid.self_weight(), *(x for x in beam.loads if x.case == "dead")]
        )
        live = grid.released(load for load in beam.loads if load.case == "live")
        spans = np.arange(len(beam.spans))[:, None]
        on = grid.span == spans if settings.pattern_live_load else np.ones((1, len(grid.dx)), dtype=bool)
        self.live_released = grid.release(live.point * np.column_stack([on, on[:, -1]]), live.line * on)
        self.dead = grid.elastic(self.dead_released)
        self.live = grid.elastic(self.live_released)
        self.factored = self._peaks(combinations)
        self.service = self._peaks(((1.0, 1.0),))
        self.sustained = self._peaks(((1.0, settings.sustained_live_share),))
        self.negligible = 1e-9 * max(peaks.moment.max() for peaks in self.factored.values()) + 1e-6

    def bends(self, bending: str) -> bool:
        return bool(self.factored[bending].moment.max() > self.negligible)

    def _worst(self, dead: Array, live: Array, combinations: tuple[Combination, ...]) -> Array:
        adverse = np.maximum(live, 0).sum(axis=0)
        return np.max([on_dead * dead + on_live * adverse for on_dead, on_live in combinations], axis=0)

    def moment(self, sign: Any, cell: Any, t: Any, combinations: tuple[Combination, ...] = ()) -> Array:
        """The envelope of sign x moment, at a share `t` along cells; factored unless told otherwise."""
        dead, live = (sign * self.grid.moment_at(effects, cell, t) for effects in (self.dead, self.live))
        return self._worst(dead, live, combinations or self.combinations)

    def shear(self, sign: float, cell: Any, t: Any) -> tuple[Array, Array]:
        """The factored envelope of sign x shear, and the moment that comes with it."""
        dead, live = (sign * self.grid.shear_at(effects, cell, t) for effects in (self.dead, self.live))
        dead_moment, live_moment = (
            self.grid.moment_at(effects, cell, t) for effects in (self.dead, self.live)
        )
        placed = np.array(
            [[dead, dead_moment], [(live * (live > 0)).sum(axis=0), (live_moment * (live > 0)).sum(axis=0)]]
        )
        shear, moment = np.einsum("cl,lq...->qc...", np.array(self.combinations), placed)
        return shear.max(axis=0), np.take_along_axis(moment, shear.argmax(axis=0)[None], 0)[0]

    def _peaks(self, combinations: tuple[Combination, ...]) -> dict[str, Peaks]:
        cell, sign = np.arange(len(self.grid.dx)), np.array([[1.0], [-1.0]])
        samples = np.array([0, 0.5, 1])[:, None, None]
        start, middle, end = self.moment(sign, cell[None, None], samples, combinations)
        t = vertex(start, end, 4 * middle - 2 * (start + end))
        moment = np.maximum(self.moment(sign, cell[None], t, combinations), np.maximum(start, end))
        return dict(zip(BENDINGS, map(Peaks, moment, self.grid.x[:-1] + t * self.grid.dx)))

    @cached_property
    def live_patterns(self) -> Effects:
        """The released live load in each arrangement that moves some span furthest, up or down."""
        grid, supports = self.grid, self.grid.beam.supports
        probes = [
            first
            if left == "free"
            else last
            if right == "free"
            else grid.x.searchsorted(grid.x[[first, last]].mean())
            for first, last, left, right in zip(grid.ends, grid.ends[1:], supports, supports[1:])
        ]
        influence = grid.elastic_deflection(self.live, 1.0)[:, probes].T
        patterns = np.unique(np.vstack([influence > 0, influence < 0, np.ones(len(self.live.line))]), axis=0)
        return Effects(*(patterns @ values for values in self.live_released))
