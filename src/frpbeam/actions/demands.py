"""Elastic envelopes. Each part of the loads takes, at each place, the factor that does most harm."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.cases import LOAD_CASES, SETTLEMENT, Choice, Part, choices_of, parts_of, vehicle_parts
from frpbeam.actions.combinations import (
    SERVICE,
    STRENGTH,
    SUSTAINED,
    Combination,
    CombinationSet,
    LoadKind,
    LoadsPresent,
    Rules,
    combinations_for,
    in_words,
)
from frpbeam.actions.idle_ends import idle_ends
from frpbeam.actions.vehicles.traffic import COUPLE, MOMENT, REACTION, SHEAR, traffic_on
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import highest
from frpbeam.mechanics.member.statics import Grid
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array, Indices, Mask

_LIMIT_STATES = (STRENGTH, SERVICE, SUSTAINED)
# A load is negligible only beside others: its moment must be under this share of the largest.
_NEGLIGIBLE_SHARE = 1e-3

CellIndex = int | Indices  # one cell of the grid, or an array of them
Share = float | Array  # of the way along a cell, from 0 to 1


class Peaks(NamedTuple):
    """The largest moment of one sign in each cell, in N·mm, and its place.

    The moment is positive where it has that sign. It is -1 within a support, and at an end of the beam where
    it is too small to count.
    """

    moment: Array
    at: Array


class Situation(NamedTuple):
    """One load combination, with one choice of the alternative loads and one stiffness of the beam."""

    combination: Combination
    choice: Choice
    stiffness: int  # an index into `Demands.flexibilities`


class Factors(NamedTuple):
    """The load factors where a load is adverse and where it relieves.

    Both arrays have a row for each situation, and a column for each row of effects.
    """

    situations: list[Situation]
    adverse: Array
    relieving: Array

    def totals(self, values: Array) -> Array:
        """Return the largest factored sum of some load effects under each load combination.

        `values` are unfactored, with a first axis over the groups of loads. A positive value takes its
        adverse factor, and a negative one its relieving factor. The result's first axis runs over
        `situations` (each combination, with each choice of alternative loads and stiffness). Other axes are
        kept.
        """
        flat = values.reshape(len(values), -1)
        found = self.relieving @ flat + (self.adverse - self.relieving) @ np.maximum(flat, 0)
        return found.reshape(-1, *values.shape[1:])

    def worst(self, values: Array) -> Array:
        """Return the envelope of some load effects: their largest factored sum under any load combination.

        `values` are unfactored, with a first axis over the groups of loads, which is summed away. A positive
        value takes its adverse factor, and a negative one its relieving factor.
        """
        return self.totals(values).max(axis=0)

    def applied(self, values: Array) -> Array:
        """Return the load factors that give the envelope of some load effects at each place.

        `values` are unfactored, with a first axis over the groups of loads, and further axes over the places.
        The result has the same shape. Under the combination that is worst at a place, it has the adverse
        factor for a positive value, and else the relieving one.
        """
        situation = self.totals(values).argmax(axis=0)
        return np.where(values > 0, self.adverse.T[:, situation], self.relieving.T[:, situation])


class Demands:
    """The elastic moments, shears and reactions of a beam's loads, and their envelopes under a code.

    They are in N and mm, and depend on the bars only through the stiffness that springs act against.

    There is a row of effects for each of `parts`, repeated for each of `flexibilities` (1/EI). The vehicles
    are two parts, their largest effect and their least, so that only the adverse one is ever counted.
    """

    def __init__(self, beam: Beam, rules: Rules, flexibilities: Sequence[float] = ()) -> None:
        self.parts = parts_of(beam) or [Part("dead")]
        self.grid = grid = Grid(beam, [load for part in self.parts for load in part.loads])
        self.flexibilities = tuple(flexibilities) or (grid.flexibility,)
        if beam.settles:
            self.parts.append(Part(SETTLEMENT))
        self.parts += vehicle_parts(beam)
        self.plan = combinations_for(beam, LoadsPresent.of(self.parts), rules)
        self._rules = rules
        self.choices = choices_of(beam.loads)

        self.released = grid.released_cases(*(part.loads for part in self.parts))
        settles = np.array([part.case == SETTLEMENT for part in self.parts]) if beam.settles else None
        self.elastic = [grid.elastic(self.released, each, settles) for each in self.flexibilities]
        self.traffic = [traffic_on(grid, each) for each in self.flexibilities if beam.vehicles]
        self.is_vehicle = np.array([part.is_vehicle for part in self.parts] * len(self.flexibilities))
        self._tabulate(Effects.stacked(*self.elastic))

        self._factors: dict[tuple[str, ...], Factors] = {}
        self.peaks = self._peaks()
        self.factored = self.peaks[STRENGTH]
        self._largest_moment = max(0.0, *(peaks.moment.max() for peaks in self.factored.values()))
        self.negligible = 1e-9 * self._largest_moment + 1e-6  # a moment that is only rounding
        self._idle = self._without_idle_ends()
        # For whatever the checks derive from the demands alone, since a design asks many times.
        self.memo: dict[object, Any] = {}

    def _tabulate(self, effects: Effects) -> None:
        """Store each row's moment and shear in each cell as three numbers: start, end and bulge.

        At a share t along the cell, the value is start + (end - start + bulge (1 - t)) t. Under a linear load
        the moment's bulge grows by `_skew` (2 t - 1).
        """
        dx = self.grid.dx
        self._moment = np.array([effects.start, effects.end, effects.line * (dx**2 / 2)])
        self._skew = effects.rise * (dx**2 / 12) if effects.rise.any() else None
        self._shear = np.array([*self.grid.shear(effects), effects.rise * (dx / 2)])
        self.reaction, self.couple = effects.reaction.copy(), effects.couple.copy()
        if not self.traffic:
            return

        def extremes(quantity: str, end: float = 0.0) -> Array:
            """Return the vehicles' largest and least `quantity`, as two rows for each stiffness of the beam.

            `end` is the share along each cell of the grid, as in `Traffic.extremes`.
            """
            return np.vstack([traffic.extremes(quantity, end) for traffic in self.traffic])

        start, middle, end = (extremes(MOMENT, t) for t in (0, 0.5, 1))
        self._moment[:, self.is_vehicle] = start, end, 4 * middle - 2 * (start + end)
        self._shear[:2, self.is_vehicle] = extremes(SHEAR, 0), extremes(SHEAR, 1)
        self.reaction[self.is_vehicle], self.couple[self.is_vehicle] = extremes(REACTION), extremes(COUPLE)

    def factors(self, *limit_states: str) -> Factors:
        """Return the load factors of every combination of these limit states, such as "strength".

        The adverse and the relieving factors each have a row for each combination, repeated for each choice
        of alternative loads and each stiffness. They have a column for each group of loads, at each
        stiffness.
        """
        if limit_states not in self._factors:
            self._factors[limit_states] = self._factors_of(self.plan, limit_states)
        return self._factors[limit_states]

    @cached_property
    def unpruned_factors(self) -> Factors:
        """The factors of every strength combination, even one whose leading load the member lacks.

        Such a combination adds nothing to an envelope, but its moment may have its peak at another place.
        """
        kinds = {LoadKind(case, opposes) for case in LOAD_CASES for opposes in (False, True)}
        plan = combinations_for(self.grid.beam, LoadsPresent(frozenset(kinds)), self._rules)
        return self._factors_of(plan, (STRENGTH,))

    def _factors_of(self, plan: CombinationSet, limit_states: tuple[str, ...]) -> Factors:
        situations = [
            Situation(combination, choice, stiffness)
            for combination in plan.combinations
            if combination.limit_state in limit_states
            for choice in self.choices
            for stiffness in range(len(self.flexibilities))
        ]
        table = np.zeros((len(situations), len(self.flexibilities), len(self.parts), 2))
        for row, (combination, choice, stiffness) in zip(table, situations):
            row[stiffness] = [
                combination.on(part.case, part.opposes_weight) if part.acts_in(choice) else (0, 0)
                for part in self.parts
            ]
        adverse, relieving = table.reshape(len(situations), -1, 2).transpose(2, 0, 1).copy()
        return Factors(situations, adverse, relieving)

    @cached_property
    def strength_forms(self) -> list[dict[str, float]]:
        """The strength load combinations as engineers write them, such as {"dead": 1.2, "live": 1.6}."""
        forms: list[dict[str, float]] = []
        for combination in self.plan.combinations:
            if combination.limit_state == STRENGTH:
                forms += [form for form in combination.forms if form not in forms]
        return forms

    @property
    def strength_names(self) -> list[str]:
        """The names of the strength combinations, such as "1.2D + 1.6L"."""
        return [in_words(form) for form in self.strength_forms]

    @cached_property
    def least_moment(self) -> float:
        """The moment, in N·mm, up to which a peak of the diagram is too small to be a critical section.

        It is the beam's negligible force times the longest span, but no more than half the largest factored
        moment, and no less than rounding error.
        """
        beam = self.grid.beam
        return max(min(beam.negligible_force * max(beam.spans), self._largest_moment / 2), self.negligible)

    @cached_property
    def is_negligible(self) -> Mask:
        """For each group of loads, whether its moments and shears are all too small to matter.

        The groups are `parts`, repeated for each stiffness of the beam. A vehicle is never negligible.
        """
        least = min(self.least_moment, _NEGLIGIBLE_SHARE * self._largest_moment)
        is_small = np.abs(self._moment).max(axis=(0, 2)) < least
        if is_small.any():
            is_small &= np.abs(self._shear).max(axis=(0, 2)) < self.grid.beam.negligible_force
        return is_small & ~self.is_vehicle

    def _without_idle_ends(self) -> dict[str, list[tuple[float, float]]]:
        """Take the moments that need no bars out of the peaks, and return their stretches by bending."""
        found: dict[str, list[tuple[float, float]]] = {bending: [] for bending in BENDINGS}
        for bending, other in (BENDINGS, BENDINGS[::-1]):
            for cells in idle_ends(self.grid, self.factored[bending].moment, self.factored[other].moment):
                found[bending].append((self.grid.x[cells.start], self.grid.x[cells.stop]))
                for peaks in self.peaks.values():
                    peaks[bending].moment[cells] = -1.0
        return found

    def is_idle(self, bending: str, x: float) -> bool:
        """Say whether the place `x` is in an end region of the beam whose moment is too small to need bars.

        An example is the tiny hogging moment where a beam runs just past its bearing. `bending` is "sagging"
        or "hogging", and `x` is in mm from the left end.
        """
        return any(start <= x <= end for start, end in self._idle[bending])

    def are_idle(self, bending: str, places: Array) -> Mask:
        """Return, for each place, whether it is in an end region whose moment is too small to need bars.

        An example is the tiny hogging moment where a beam runs just past its bearing. `bending` is "sagging"
        or "hogging", and `places` are in mm from the left end of the beam.
        """
        found = np.zeros(len(places), dtype=bool)
        for start, end in self._idle[bending]:
            found |= (start <= places) & (places <= end)
        return found

    def bends(self, bending: str) -> bool:
        """Say whether the factored loads bend the beam this way (sagging or hogging) anywhere."""
        return bool(self.factored[bending].moment.max() > self.negligible)

    def moments(self, cell: CellIndex, t: Share) -> Array:
        """Return the unfactored moment of each group of loads at some places, in N·mm, sagging positive.

        Each place is at the share `t`, from 0 to 1, along a `cell` of the grid along the beam. The result's
        first axis runs over the groups: `parts`, repeated for each stiffness of the beam.
        """
        start, end, bulge = self._moment[:, :, cell]
        if self._skew is not None:
            bulge = bulge + self._skew[:, cell] * (2 * t - 1)
        return start + (end - start + bulge * (1 - t)) * t

    def shears(self, cell: CellIndex, t: Share) -> Array:
        """Return the unfactored shear of each group of loads at some places, in N.

        Each place is at the share `t`, from 0 to 1, along a `cell` of the grid along the beam. The result's
        first axis runs over the groups: `parts`, repeated for each stiffness of the beam.
        """
        start, end, bulge = self._shear[:, :, cell]
        return start + (end - start + bulge * (1 - t)) * t

    def moment(self, sign: float | Array, cell: CellIndex, t: Share) -> Array:
        """Return the largest factored `sign` x moment of any strength combination at some places, in N·mm.

        `sign` is 1 for sagging, and -1 for hogging. Each place is at the share `t`, from 0 to 1, along a
        `cell` of the grid along the beam.
        """
        return self.factors(STRENGTH).worst(sign * self.moments(cell, t))

    def shear(self, sign: float, cell: CellIndex, t: Share) -> Array:
        """Return the largest factored `sign` x shear of any strength combination at some places, in N.

        `sign` is 1 for positive shear, and -1 for negative. Each place is at the share `t`, from 0 to 1,
        along a `cell` of the grid along the beam.
        """
        return self.factors(STRENGTH).worst(sign * self.shears(cell, t))

    def moment_with_shear(self, sign: float) -> Array:
        """Return the factored moment that acts together with the largest shear, in N·mm, sagging positive.

        `sign` is 1 for the largest positive shear, and -1 for the largest negative. The result has a row for
        each cell of the grid along the beam, and columns for its left and right end.
        """
        cell, t = np.arange(len(self.grid.dx))[:, None], np.array([0.0, 1.0])
        moments = self.moments(cell, t)
        if self.traffic:
            moments[self.is_vehicle] = np.vstack([traffic.moments_with_shear() for traffic in self.traffic])
        return (self.factors(STRENGTH).applied(sign * self.shears(cell, t)) * moments).sum(axis=0)

    def _peaks(self) -> dict[str, dict[str, Peaks]]:
        """Return the peaks by limit state and bending.

        Each is that of a parabola through the envelope at a cell's ends and middle.
        """
        start, end, bulge = self._moment
        samples = np.stack([start, (start + end) / 2 + bulge / 4, end], axis=1)
        samples = np.stack([samples, -samples], axis=2)
        start, middle, end = np.stack([self.factors(state).worst(samples) for state in _LIMIT_STATES], axis=1)
        moment, t = highest(start, end, 4 * middle - 2 * (start + end))
        if self._skew is not None:  # a parabola may overshoot a cubic, and find a tension that is not there
            cells = np.arange(len(self.grid.dx))[None]
            signed = (self.moments(cells, places) * [[1.0], [-1.0]] for places in t)
            exact = [self.factors(state).worst(rows) for state, rows in zip(_LIMIT_STATES, signed)]
            moment = np.maximum(exact, np.maximum(start, end))
        moment[..., ~self.grid.is_clear] = -1.0
        at = self.grid.x[:-1] + t * self.grid.dx
        peaks = {}
        for state, moments, places in zip(_LIMIT_STATES, moment, at):
            peaks[state] = dict(zip(BENDINGS, map(Peaks, moments, places)))
        return peaks
