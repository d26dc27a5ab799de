"""Beams with one fixed set of loads, for analyses that cannot work on envelopes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import choices_of
from frpbeam.actions.causes import placement_words
from frpbeam.actions.vehicles.traffic import MOMENT, SHEAR, Placement, traffic_on
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.beam import Beam
from frpbeam.model.errors import quoted
from frpbeam.model.result import Array, Indices

_SIGNS = np.array([1.0, -1.0])
_MOST_PLACES = 6  # of a vehicle, since each costs a whole nonlinear analysis
_CLOSE = 1.5  # cracking redistributes, so a place this near the elastic worst may still fail first
_OFF_THE_SECTION = 0.5  # mm; puts an axle on the side of a section where its shear counts


class Arrangement(NamedTuple):
    """A beam with one fixed set of loads, and words for that set. They are empty if there is no other."""

    beam: Beam
    words: str = ""


def has_choices(beam: Beam) -> bool:
    """Say whether the beam's loads can be arranged in several ways: it has vehicles or alternatives.

    Alternatives are named sets of loads that never act together, such as two directions of wind. Pattern
    loading does not count.
    """
    return bool(beam.vehicles) or any(load.alternative for load in beam.loads)


class Arranger:
    """The maker of fixed sets of loads: each choice of alternatives, with any vehicles in place.

    The vehicles are placed by elastic analysis.
    """

    def __init__(self, beam: Beam) -> None:
        self.beam, self.grid = beam, Grid(beam)
        self.traffic = traffic_on(self.grid, self.grid.flexibility) if beam.vehicles else None
        self.staying = self.grid.elastic(self.grid.released(self.grid.self_weight()), settles=1.0)

    def _choices(self) -> Iterator[tuple[Arrangement, Effects]]:
        """Yield each choice of the alternatives with no vehicle, and the elastic effects of its loads."""
        for choice in choices_of(self.beam.loads):
            loads = tuple(x for x in self.beam.loads if x.alternative in ("", choice.get(x.case)))
            words = "; ".join(f"{case} as {quoted(name)}" for case, name in choice.items())
            beam = replace(self.beam, loads=loads, vehicles=())
            yield Arrangement(beam, words), self.grid.elastic(self.grid.released(loads))

    def _with_vehicle(self, chosen: Arrangement, placement: Placement) -> Arrangement:
        beam = replace(chosen.beam, loads=(*chosen.beam.loads, *placement.loads(self.grid)))
        return Arrangement(beam, "; ".join(filter(None, [chosen.words, placement_words(beam, placement)])))

    def for_bending(self, strengths: Array | None = None) -> list[Arrangement]:
        """Return copies of the beam with fixed loads, for the loadings that may fail first in bending.

        Each has one choice of the alternative loads, any vehicle as loads at one position, and words that say
        which. `strengths` is the bending strength in N·mm, with a row for sagging and one for hogging, and a
        column for each cell of the grid along the beam. Without it, the vehicles stand where the moments are
        largest.
        """
        grid, found = self.grid, []
        for chosen, effects in self._choices():
            if not self.traffic:
                found.append(chosen)
                continue
            vehicles = np.stack([self.traffic.extremes(MOMENT, t) for t in (0, 0.5, 1)], axis=-1)
            samples = np.arange(len(grid.dx))[:, None], np.array([0, 0.5, 1])
            growing = _SIGNS[:, None, None] * (grid.moment_at(effects, *samples) + vehicles)
            spare_strength = np.ones((2, 1, 1))
            if strengths is not None:
                spare_strength = strengths[..., None] - _SIGNS[:, None, None] * grid.moment_at(
                    self.staying, *samples
                )
            usage = growing / np.maximum(spare_strength, 1.0) * grid.is_clear[:, None]
            for side, cell, end in _worst_of_each(usage, grid.stretch, usage.max() / _CLOSE):
                found.append(
                    self._with_vehicle(chosen, self.traffic.placement(MOMENT, _SIGNS[side], cell, end / 2))
                )
        return found or [chosen for chosen, _ in self._choices()]

    def for_shear(self) -> list[Arrangement]:
        """Return copies of the beam with a vehicle fixed where it gives the largest shears.

        For each choice of the alternative loads, there is a position for each sign of shear and each distinct
        set of bars and stirrups, up to a limit. Sagging and hogging regions count as distinct. Each copy
        comes with words for its loads. The list is empty if the beam has no vehicles.
        """
        if not self.traffic:
            return []
        grid, found = self.grid, []
        webs: dict[object, int] = {}
        web = np.array([webs.setdefault(each, len(webs)) for each in grid.stretches()])[grid.stretch]
        for chosen, effects in self._choices():
            whole = effects.plus(self.staying)
            vehicles = np.stack([self.traffic.extremes(SHEAR, t) for t in (0, 1)], axis=-1)
            standing = np.column_stack(grid.shear(whole))
            shear = _SIGNS[:, None, None] * (standing + vehicles) * grid.is_clear[:, None]
            web_and_bending = 2 * web + (whole.mean_moment < 0)
            for side, cell, end in _worst_of_each(shear, web_and_bending, 0, 4 * _MOST_PLACES):
                placement = self.traffic.placement(SHEAR, _SIGNS[side], cell, end)
                places = np.clip(placement.places + _SIGNS[side] * _OFF_THE_SECTION, 0, grid.x[-1])
                found.append(self._with_vehicle(chosen, placement._replace(places=places)))
        return found


def _worst_of_each(
    values: Array, groups: Indices, least: float, most: int = _MOST_PLACES
) -> list[tuple[int, ...]]:
    """Return the side, cell and end of each group's largest value on each side, the largest first.

    Only values over `least` count, and no more than `most` are returned.
    """
    worst = []
    for side in (0, 1):
        for group in np.unique(groups):
            in_group = np.where((groups == group)[:, None], values[side], -np.inf)
            if in_group.max() > max(least, 1e-9 * values.max()):
                worst.append(
                    (-in_group.max(), side, *map(int, np.unravel_index(in_group.argmax(), in_group.shape)))
                )
    return [tuple(place) for _, *place in sorted(worst)[:most]]


def arrangements_of(beam: Beam) -> list[Beam]:
    """Return copies of the beam with fixed loads: one for each choice of loads and worst vehicle position.

    A choice takes one alternative from each load case that has some, such as one direction of wind. The
    vehicles stand at their largest moments. A beam with no alternatives or vehicles is returned alone, as it
    is.
    """
    if not has_choices(beam):
        return [beam]
    return [arrangement.beam for arrangement in Arranger(beam).for_bending()]
