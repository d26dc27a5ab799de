"""The arrangements of service load that bend each section most, and so open its crack widest."""

import math
from collections.abc import Iterator

import numpy as np

from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import ServiceState, ServiceStates, likeness, with_effects
from frpbeam.actions.vehicles.traffic import MOMENT
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array

_MOST_SECTIONS = 300  # of each bending, in a beam with a vehicle; each is solved as a whole state


def with_cracking_states(demands: Demands, deflecting: ServiceStates) -> ServiceStates:
    """Return the patterns of service load in `deflecting`, followed by those that crack the beam most.

    `deflecting` has the patterns that give the largest deflections, and is not changed. The added patterns
    are those that make the envelope of the service moment. If the supports settle, every pattern is listed
    after the settlement, and then again before it.
    """
    states = list(deflecting.states)
    known = set(map(likeness, states))
    bases = {likeness(states[state.base]): state.base for state in states}
    is_permanent = np.array([part.is_permanent for part in demands.parts])
    for state in _envelope_states(demands):
        base = ServiceState(state.situation, state.weights * is_permanent, None, len(states))
        if likeness(base) not in bases:  # a choice of the water that no deflection called for
            bases[likeness(base)] = base.base
            known.add(likeness(base))
            states.append(base)
        key = likeness(state)
        if key not in known:
            known.add(key)
            states.append(state._replace(base=bases[likeness(base)]))
    if demands.grid.beam.settles:
        states += [state._replace(settles=False) for state in states]
    return with_effects(demands, states, 0)


def _envelope_states(demands: Demands) -> Iterator[ServiceState]:
    """Yield the states that elastic analysis finds worst at the ends of the cells, with no base set."""
    grid, parts, factors = demands.grid, demands.parts, demands.factors(SERVICE)
    is_always_on = np.array([not part.may_be_absent for part in parts])
    is_load = np.array([bool(part.loads) for part in parts])
    cells, ends = np.arange(len(grid.dx)).repeat(2), np.tile([0.0, 1.0], len(grid.dx))
    moments = demands.moments(cells, ends)
    for sign in SIGN.values():
        totals = factors.totals(sign * moments)
        worst, is_adverse = totals.argmax(axis=0), sign * moments.T > demands.negligible
        weights = factors.adverse[worst] * is_load * (is_always_on | is_adverse)
        has_vehicle = (is_adverse & demands.is_vehicle).any(axis=1)
        sections = _bent_sections(demands, totals.max(axis=0))
        if not demands.traffic:
            sections = list({weights[section].tobytes(): section for section in sections}.values())
        for section in sections:
            situation, placement = factors.situations[worst[section]], None
            if has_vehicle[section]:
                placement = demands.traffic[0].placement(MOMENT, sign, cells[section], ends[section])
            yield ServiceState(situation, weights[section], placement, base=0)


def _bent_sections(demands: Demands, envelope: Array) -> list[int]:
    """Return the indices of the cell ends at which the envelope is positive.

    A long beam with a vehicle has them thinned, but keeps each end of a stretch and the peak between.
    """
    grid = demands.grid
    step = math.ceil(len(grid.dx) / _MOST_SECTIONS) if demands.traffic else 1
    chosen = set(range(0, len(envelope), 2 * step))
    edges = [2 * node for node in grid.node_at.values()]
    for first, stop in zip(edges, edges[1:]):
        chosen |= {first, stop - 1, first + first_of_largest(envelope[first:stop])}
    is_bent = (envelope > demands.negligible) & grid.is_clear.repeat(2)
    return [section for section in sorted(chosen) if is_bent[section]]
