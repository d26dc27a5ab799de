"""The life of a beam in service: every arrangement of load acts once, then the sustained part stays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frpbeam.actions.service_states import ServiceStates
from frpbeam.mechanics.member.ageing import AgeingMember, Loads, Standing
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.section.ageing import Age
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array

_MOST_PASSES = 4
_SETTLED = 0.02  # the growth in ζ, in any cell, below which the cracks are taken as final


@dataclass(frozen=True, eq=False)
class Life:
    """Each `Standing` has a row for each service state. `passing` is what the loads that do not stay add."""

    member: AgeingMember
    states: ServiceStates
    first: Standing
    sustained: Standing
    passing: Standing
    opened: Array

    @cached_property
    def last(self) -> Standing:
        """Under the full load, at the end."""
        return self.sustained.plus(self.passing)

    @cached_property
    def _all_effects(self) -> Effects:
        return Effects.stacked(self.first.effects, self.sustained.effects, self.last.effects)

    @cached_property
    def highest(self) -> Array:
        """The largest moment that ever acts, by cell and bending."""
        return self.member.peaks(self._all_effects)

    def place_of_highest(self, cell: int, side: int) -> float:
        moments, places = self.member.grid.peaks(self._all_effects, SIGN[BENDINGS[side]])
        return float(places[moments[:, cell].argmax(), cell])

    def sustained_at(self, age: Age, row: int) -> Array:
        """One state's deflected shape under the sustained load, at an earlier age."""
        loads = Loads(self.states.sustained.case([row]), self.states.settles[[row]])
        guess = self.sustained.redundants[[row]]
        return self.member.with_cracks(loads, age, self.opened, guess).deflection[0]


def live_through(member: AgeingMember, states: ServiceStates, age: Age) -> Life:
    """Creep and shrinkage move moment, which may crack the beam further; the end is then solved again."""
    settles, count = states.settles, len(states.states)
    first = member.first_loading(Loads(states.total, settles))
    opened = member.opened_by(first.effects)
    both = Loads(Effects.stacked(states.total, states.sustained), np.tile(settles, 2))
    guess = np.vstack([first.redundants] * 2)
    for _ in range(_MOST_PASSES):
        young = member.with_cracks(both, Age(), opened, guess)
        whole, staying = young.rows(slice(count)), young.rows(slice(count, None))
        sustained = member.with_cracks(Loads(states.sustained, settles), age, opened, staying.redundants)
        life = Life(member, states, first, sustained, whole.plus(staying, -1.0), opened)
        reached = member.opened_by(Effects.stacked(sustained.effects, life.last.effects))
        if (reached - opened).max() < _SETTLED:
            break
        opened, guess = np.maximum(opened, reached), young.redundants
    return life
