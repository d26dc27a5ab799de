"""The load patterns that are tried next, in the search for a span's largest deflection.

Elastic analysis says which loads push a span down, but cracking can reverse that. A load may keep a support
from cracking, or may crack a span before the live load comes. So the search starts from the worst service
states that are known, and puts the loads that may be absent on and off.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import Part
from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import ServiceState, ServiceStates, likeness, with_effects
from frpbeam.model.result import Array, Indices, Mask

# Up to this many parts, every choice of them is tried. With more, they are switched one at a time.
_MOST_FOR_EVERY_CHOICE = 5
# A part is left as it is if it moves a span by less than this share of what another part does.
_LEAST_INFLUENCE = 2e-3
_MOST_CELLS_KEPT = 10_000  # states times cells; a larger set of states is not kept in memory


class Start(NamedTuple):
    """A service state that deflects a span much, and from which the search goes on."""

    state: ServiceState
    span: int


class PatternSearch:
    """The search for the load pattern that deflects most. It remembers the states that it has tried."""

    def __init__(self, demands: Demands, first: ServiceStates) -> None:
        self.demands = demands
        self.stiffness = first.states[0].situation.stiffness
        self.is_permanent = np.array([part.is_permanent for part in demands.parts])
        self.tried = set(map(likeness, first.states))
        self.visited: set[object] = set()

    def next_states(self, starts: Iterable[Start]) -> ServiceStates | None:
        """Return the next patterns of service load to try, in the search for the largest deflection.

        Each of `starts` is a pattern that deflects some span much. The new patterns differ from it in which
        optional loads, such as live load on a span, are on. They come with their moments, and with a pattern
        of their permanent loads alone. They are recorded as tried; the result is None if none is left to try.
        """
        states: list[ServiceState] = []
        bases: dict[bytes, int] = {}
        for start in starts:
            situation, placement = start.state.situation, start.state.placement
            for weights in self._untried_neighbours(start):
                permanent = weights * self.is_permanent
                base = bases.setdefault(permanent.tobytes(), len(states))
                if base == len(states):
                    states.append(ServiceState(situation, permanent, None, base))
                states.append(ServiceState(situation, weights, placement, base))
        return self._loaded(states) if states else None

    def _loaded(self, states: list[ServiceState]) -> ServiceStates:
        """Return the states with their effects. A design asks for the same ones with many sets of bars."""
        if len(states) * len(self.demands.grid.dx) > _MOST_CELLS_KEPT:
            return with_effects(self.demands, states, self.stiffness)
        key = "further states", self.stiffness, *map(likeness, states)
        if key not in self.demands.memo:
            self.demands.memo[key] = with_effects(self.demands, states, self.stiffness)
        return self.demands.memo[key]

    def _untried_neighbours(self, start: Start) -> Iterator[Array]:
        """Yield the weights of a state, with other choices of the parts that may be absent."""
        state, factors = start.state, self.demands.factors(SERVICE)
        on_rows = factors.adverse[factors.situations.index(state.situation)]
        full = on_rows.reshape(len(self.demands.elastic), -1)[self.stiffness]
        rows = _parts_that_move(self.demands, full, self.stiffness, start.span)
        is_on = _choices(state.weights[rows] > 0)
        neighbours = np.tile(state.weights, (len(is_on), 1))
        neighbours[:, rows] = full[rows] * is_on
        _, vehicle = likeness(state)
        visit = neighbours.tobytes(), vehicle
        if visit in self.visited:
            return
        self.visited.add(visit)
        if not state.placement:  # a state with no variable load is only the base of others
            neighbours = neighbours[neighbours[:, ~self.is_permanent].any(axis=1)]
        for weights in neighbours:
            key = weights.tobytes(), vehicle
            if key not in self.tried:
                self.tried.add(key)
                yield weights


def optional_parts(demands: Demands) -> list[Part]:
    """Return the groups of loads that pattern loading may leave off, such as live load on one span.

    Each `Part` is a set of loads that take one factor together. Vehicles, settlement and negligible loads are
    left out.
    """
    pairs = zip(demands.parts, demands.is_negligible)
    return [part for part, is_negligible in pairs if part.may_be_absent and part.loads and not is_negligible]


def has_regular_loads(demands: Demands) -> bool:
    """Say whether a beam's load patterns are simple: whole spans, each either loaded or not.

    The beam must have no overhang and no vehicle. Every load that may be absent must be variable and
    distributed, start and end at supports, and press the beam onto them. Negligible loads are ignored.
    """
    beam = demands.grid.beam
    if beam.vehicles or any(map(beam.is_overhang, range(len(beam.spans)))):
        return False
    for part in optional_parts(demands):
        first, last = part.loads[0], part.loads[-1]
        covers_spans = first.is_spread and first.start in beam.nodes and last.end in beam.nodes
        if part.is_permanent or part.opposes_weight or not covers_spans:
            return False
    return True


def _choices(is_on: Mask) -> Mask:
    """Return a row for each choice of some parts that is tried next, given those that are on now."""
    count = len(is_on)
    if count > _MOST_FOR_EVERY_CHOICE:
        return is_on ^ np.eye(count, dtype=bool)
    binary_digits = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
    return binary_digits == 1


def _parts_that_move(demands: Demands, full: Array, stiffness: int, span: int) -> Indices:
    """Return the rows of the parts that may be absent, and that move a span noticeably."""
    grid = demands.grid
    key = "movement by part and span", stiffness
    if key not in demands.memo:
        shapes = grid.elastic_deflection(demands.elastic[stiffness], demands.flexibilities[stiffness])
        at_cells = np.abs(shapes[:, grid.cell_nodes]).max(axis=-1)
        is_optional = np.array([part.may_be_absent and bool(part.loads) for part in demands.parts])
        demands.memo[key] = np.maximum.reduceat(at_cells, grid.ends[:-1], axis=1) * is_optional[:, None]
    movement = demands.memo[key][:, span] * full * ~demands.is_negligible[: len(full)]
    return np.flatnonzero(movement > _LEAST_INFLUENCE * movement.max())
