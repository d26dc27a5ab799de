"""Beams with one fixed set of loads, for analyses that cannot work on envelopes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.cases import choices_of
from frpbeam.actions.causes import placement_words
from frpbeam.actions.vehicles.traffic import MOMENT, SHEAR, Placement, traffic_on
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.beam import Beam
from frpbeam.model.errors import quoted
from frpbeam.model.result import Array

_SIGNS = np.array([1.0, -1.0])
_MOST_PLACES = 6
_CLOSE = 1.5  # cracking redistributes, so a place this near the elastic worst may still fail first
_OFF_THE_SECTION = 0.5  # mm; puts an axle on the side of a section where its shear counts


class Arrangement(NamedTuple):
    """`words` are empty if the file leaves no choice."""

    beam: Beam
    words: str = ""


def has_choices(beam: Beam) -> bool:
    return bool(beam.vehicles) or any(load.alternative for load in beam.loads)


class Arranger:
    """Takes each choice of alternatives, with the vehicles placed by elastic analysis."""

    def __init__(self, beam: Beam) -> None:
        self.beam, self.grid = beam, Grid(beam)
        self.traffic = traffic_on(self.grid, self.grid.flexibility) if beam.vehicles else None
        self.staying = self.grid.elastic(self.grid.released(self.grid.self_weight()), settles=1.0)

    def _choices(self) -> Iterator[tuple[Arrangement, Effects]]:
        for choice in choices_of(self.beam.loads):
            loads = tuple(x for x in self.beam.loads if x.alternative in ("", choice.get(x.case)))
            words = "; ".join(f"{case} as {quoted(name)}" for case, name in choice.items())
            beam = replace(self.beam, loads=loads, vehicles=())
            yield Arrangement(beam, words), self.grid.elastic(self.grid.released(loads))

    def _with(self, chosen: Arrangement, placement: Placement) -> Arrangement:
        beam = replace(chosen.beam, loads=(*chosen.beam.loads, *placement.loads(self.grid)))
        return Arrangement(beam, "; ".join(filter(None, [chosen.words, placement_words(beam, placement)])))

    def for_bending(self, strengths: Array | None = None) -> list[Arrangement]:
        """`strengths` has a row for sagging and one for hogging, and a column for each cell."""
        grid, found = self.grid, []
        for chosen, effects in self._choices():
            if not self.traffic:
                found.append(chosen)
                continue
            vehicles = np.stack([self.traffic.extremes(MOMENT, t) for t in (0, 0.5, 1)], axis=-1)
            samples = np.arange(len(grid.dx))[:, None], np.array([0, 0.5, 1])
            growing = _SIGNS[:, None, None] * (grid.moment_at(effects, *samples) + vehicles)
            room = np.ones((2, 1, 1))
            if strengths is not None:
                room = strengths[..., None] - _SIGNS[:, None, None] * grid.moment_at(self.staying, *samples)
            usage = growing / np.maximum(room, 1.0) * grid.is_clear[:, None]
            for side, cell, end in _worst_of_each(usage, grid.stretch, usage.max() / _CLOSE):
                found.append(self._with(chosen, self.traffic.placement(MOMENT, _SIGNS[side], cell, end / 2)))
        return found or [chosen for chosen, _ in self._choices()]

    def for_shear(self) -> list[Arrangement]:
        """With the vehicles at the largest shear of each different web, in sagging and in hogging."""
        grid, found = self.grid, []
        webs: dict[object, int] = {}
        web = np.array([webs.setdefault(each, len(webs)) for each in grid.stretches()])[grid.stretch]
        for chosen, effects in self._choices() if self.traffic else ():
            assert self.traffic is not None
            whole = effects.plus(self.staying)
            vehicles = np.stack([self.traffic.extremes(SHEAR, t) for t in (0, 1)], axis=-1)
            shear = (
                _SIGNS[:, None, None]
                * (np.column_stack(grid.shear(whole)) + vehicles)
                * grid.is_clear[:, None]
            )
            for side, cell, end in _worst_of_each(
                shear, 2 * web + (whole.mean_moment < 0), 0, 4 * _MOST_PLACES
            ):
                placement = self.traffic.placement(SHEAR, _SIGNS[side], cell, end)
                places = np.clip(placement.places + _SIGNS[side] * _OFF_THE_SECTION, 0, grid.x[-1])
                found.append(self._with(chosen, placement._replace(places=places)))
        return found


def _worst_of_each(
    values: Array, groups: Any, least: float, most: int = _MOST_PLACES
) -> list[tuple[int, ...]]:
    """The side, cell and end of each group's largest value on each side; the largest first."""
    worst = []
    for side in (0, 1):
        for group in np.unique(groups):
            mine = np.where((groups == group)[:, None], values[side], -np.inf)
            if mine.max() > max(least, 1e-9 * values.max()):
                worst.append((-mine.max(), side, *map(int, np.unravel_index(mine.argmax(), mine.shape))))
    return [tuple(place) for _, *place in sorted(worst)[:most]]


def arrangements_of(beam: Beam) -> list[Beam]:
    """With the vehicles at their largest moments; the beam itself if it leaves no choice."""
    return [each.beam for each in Arranger(beam).for_bending()] if has_choices(beam) else [beam]
