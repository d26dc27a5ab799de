"""The life of a beam in service: every arrangement of the loads acts once, then the sustained part stays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frpbeam.actions.service_states import ServiceStates
from frpbeam.mechanics.kernels.member_kernel import STRENGTH
from frpbeam.mechanics.member.ageing import AgeingMember, Loads, ServiceResponse
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.section.ageing import Age
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array

_MOST_PASSES = 4  # of solving the final state again, with the cracks that the last pass opened
_CRACKING_TOLERANCE = 0.02  # the growth in ζ, in any cell, below which the cracks are taken as final


@dataclass(frozen=True, eq=False)
class Life:
    """A beam solved at first loading, and again after creep and shrinkage.

    Each `ServiceResponse` has a row for each of the service `states`.
    """

    member: AgeingMember
    states: ServiceStates
    first: ServiceResponse  # under the full load, at first loading
    sustained: ServiceResponse  # under the sustained load alone, after creep and shrinkage
    transient: ServiceResponse  # what the loads that come and go add to `sustained`
    opened: Array  # the extent of cracking, as the mean ζ, by cell and bending

    @cached_property
    def last(self) -> ServiceResponse:
        """The beam's moments and deflections under the full service load, after creep and shrinkage.

        Each array has a row for each arrangement of the loads.
        """
        return self.sustained.plus(self.transient)

    @cached_property
    def _all_effects(self) -> Effects:
        return Effects.stacked(self.first.effects, self.sustained.effects, self.last.effects)

    @cached_property
    def highest(self) -> Array:
        """The magnitude of the largest service moment in N·mm, at first loading or in the long term.

        It is over all arrangements of the loads. There is a row for each cell (a short length of the beam),
        and a column each for sagging and hogging.
        """
        return self.member.peaks(self._all_effects)

    @property
    def usage(self) -> Array:
        """The largest service moment, at first loading or in the long term, over the flexural strength.

        There is a row for each cell (a short length of the beam), and a column each for sagging and hogging.
        """
        model = self.member.member.model
        return self.highest / model.limits[model.zone, STRENGTH]

    def place_of_highest(self, cell: int, side: int) -> float:
        """Return where the largest service moment within one cell acts, in mm from the beam's left end.

        `cell` is the index of a short length of the beam. `side` is 0 for sagging, and 1 for hogging.
        """
        moments, places = self.member.grid.peaks(self._all_effects, SIGN[BENDINGS[side]])
        return float(places[moments[:, cell].argmax(), cell])

    def sustained_at(self, age: Age, row: int) -> Array:
        """Return the deflection in mm at each node of the beam, under the sustained load at an earlier age.

        `age` gives the creep coefficient and the shrinkage strain at that time, and `row` is the index of one
        arrangement of the service loads. The beam has its final cracks. Downward is positive.
        """
        loads = Loads(self.states.sustained.case([row]), self.states.settles[[row]])
        guess = self.sustained.redundants[[row]]
        return self.member.with_cracks(loads, age, self.opened, guess).deflection[0]


def live_through(member: AgeingMember, states: ServiceStates, age: Age) -> Life:
    """Return a beam's moments, deflections and cracking, at first loading and after creep and shrinkage.

    `states` are the arrangements of the service loads, each with its sustained share. `age` has the final
    creep coefficient and shrinkage strain. Creep and shrinkage redistribute the moments, which may crack the
    beam further. The final state is then solved again with the new cracks.
    """
    settles, count = states.settles, len(states.states)
    first = member.first_loading(Loads(states.total, settles))
    opened = member.opened_by(first.effects)
    full_and_sustained = Loads(Effects.stacked(states.total, states.sustained), np.tile(settles, 2))
    guess = np.vstack([first.redundants] * 2)
    for _ in range(_MOST_PASSES):
        # The loads that come and go cause no creep, so their effect is found on the cracked beam at age zero.
        young = member.with_cracks(full_and_sustained, Age(), opened, guess)
        young_full, young_sustained = young.rows(slice(count)), young.rows(slice(count, None))
        transient = young_full.plus(young_sustained, -1.0)
        sustained_loads = Loads(states.sustained, settles)
        sustained = member.with_cracks(sustained_loads, age, opened, young_sustained.redundants)
        life = Life(member, states, first, sustained, transient, opened)
        reached = member.opened_by(Effects.stacked(sustained.effects, life.last.effects))
        if (reached - opened).max() < _CRACKING_TOLERANCE:
            break
        opened, guess = np.maximum(opened, reached), young.redundants
    return life
