"""The arrangements of service load that may move a span furthest.

Cracking makes deflection nonlinear, so each is a whole state of the beam, not an envelope.
"""

from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.cases import SETTLEMENT, sustained_share
from frpbeam.actions.causes import Cause, describe
from frpbeam.actions.combinations import SERVICE
from frpbeam.actions.demands import Demands, Situation
from frpbeam.actions.vehicles.traffic import MOMENT, Placement
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.grid import first_of_largest
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array, Indices, Mask

_MOST_KINDS = 4  # beyond it, the directions of one case count as one kind
_MOST_WATER_PARTS = 3  # up to this many, every choice of them is tried


class ServiceState(NamedTuple):
    """`weights` are on the parts. `base` is the state that has only its permanent loads.

    Water is one of those where it is present, so each choice of the water has a base of its own.
    """

    situation: Situation
    weights: Array
    placement: Placement | None
    base: int
    settles: bool = True

    @property
    def vehicle_factor(self) -> float:
        """The factor on the vehicle, which is that on live load in this state's combination."""
        return self.situation.combination.largest_on("live")


class ServiceStates(NamedTuple):
    """The loads, released, have a row for each state: whole, and as far as they are sustained."""

    states: list[ServiceState]
    total: Effects
    sustained: Effects
    settled: Effects | None  # the moments from settlement
    flexibility: float
    memo: dict[Any, Any]  # for what checks derive from these states alone

    def cause(self, demands: Demands, row: int) -> Cause:
        state = self.states[row]
        return describe(demands, state.situation, state.weights, state.placement)

    @property
    def settles(self) -> Array:
        """1 for each state in which the supports have settled."""
        return np.array([state.settles for state in self.states], dtype=float)


def likeness(state: ServiceState) -> tuple[object, ...]:
    """Returns a key that is the same for states with the same loads."""
    placed = state.placement
    if placed is None:
        return state.weights.tobytes(), None
    places = placed.places.round()
    vehicle = places.tobytes(), placed.forces.tobytes(), placed.lanes.tobytes(), state.vehicle_factor
    return state.weights.tobytes(), vehicle


def service_states(demands: Demands, stiffness: int) -> ServiceStates:
    """For one of `demands.flexibilities`."""
    if (key := ("service states", stiffness)) not in demands.memo:
        demands.memo[key] = _service_states(demands, stiffness)
    return demands.memo[key]


def _service_states(demands: Demands, stiffness: int) -> ServiceStates:
    grid, parts = demands.grid, demands.parts
    flexibility, elastic = demands.flexibilities[stiffness], demands.elastic[stiffness]
    span, node, sign = _probes(demands)
    movement = grid.elastic_deflection(elastic, flexibility)[:, node].T * sign[:, None]
    is_adverse = _patterns(np.sign(movement) * (np.abs(movement) > 1e-7 * np.abs(movement).max(axis=0)))
    arrangements = _with_vehicles(demands, stiffness, is_adverse, span, node, sign)
    is_permanent = np.array([part.is_permanent for part in parts])
    is_load = np.array([bool(part.loads) for part in parts])
    states: list[ServiceState] = []
    factors = demands.factors(SERVICE)
    for situation, on in zip(
        factors.situations, factors.adverse.reshape(-1, len(demands.elastic), len(parts))
    ):
        if situation.stiffness != stiffness:
            continue
        acting = on[stiffness] * is_load
        for is_staying in _permanent_loads_present(demands, acting > 0, is_adverse):
            base = len(states)
            states.append(ServiceState(situation, acting * is_staying, None, base))
            for pattern, placement in arrangements:
                if placement and not situation.combination.largest_on("live"):
                    continue
                is_on = np.where(is_permanent, is_staying, pattern)
                states.append(ServiceState(situation, acting * is_on, placement, base))
    return loaded_in(demands, states, stiffness)


def _permanent_loads_present(demands: Demands, is_acting: Mask, is_adverse: Mask) -> list[Mask]:
    """Returns a mask on the parts for each choice of the water, with every other permanent part on.

    With many parts of water, the choices are all, none, and those that move each span furthest.
    """
    is_permanent = np.array([part.is_permanent for part in demands.parts])
    water = [
        row
        for row, part in enumerate(demands.parts)
        if part.is_permanent and part.may_be_absent and is_acting[row]
    ]
    if len(water) <= _MOST_WATER_PARTS:
        choices = list(product((True, False), repeat=len(water)))
    else:
        choices = [(True,) * len(water), (False,) * len(water), *map(tuple, is_adverse[:, water].tolist())]
    masks = []
    for choice in dict.fromkeys(choices):
        mask = is_permanent.copy()
        mask[water] = choice
        masks.append(mask)
    return masks


def loaded_in(demands: Demands, states: list[ServiceState], stiffness: int) -> ServiceStates:
    grid, beam, parts = demands.grid, demands.grid.beam, demands.parts
    flexibility, elastic = demands.flexibilities[stiffness], demands.elastic[stiffness]
    weights = np.array([state.weights for state in states])
    shares = np.array([sustained_share(beam, part.case) for part in parts])
    total, sustained = demands.released.combined(weights), demands.released.combined(weights * shares)
    if rows := [row for row, state in enumerate(states) if state.placement]:
        on_grid = (state.placement.on_grid(grid) for state in states if state.placement)
        on_nodes, on_cells = map(np.array, zip(*on_grid))
        factors = np.array([[states[row].vehicle_factor] for row in rows])
        vehicles = grid.release(factors * on_nodes, factors * on_cells).values
        total.values[rows] += vehicles
        sustained.values[rows] += vehicles * sustained_share(beam, "live")
    settled = next((elastic.case(row) for row, part in enumerate(parts) if part.case == SETTLEMENT), None)
    return ServiceStates(states, total, sustained, settled, flexibility, {})


def _patterns(signs: Array) -> Mask:
    """For each probe, the parts to put on. One too far away to matter (0) goes as for other probes."""
    merged: list[Array] = []
    of_probe = []
    for wanted in signs:
        number = next((n for n, other in enumerate(merged) if (other * wanted).min() >= 0), len(merged))
        merged[number : number + 1] = [np.sign(merged[number] + wanted) if number < len(merged) else wanted]
        of_probe.append(number)
    return np.array(merged)[of_probe] > 0


def _probes(demands: Demands) -> tuple[Indices, Indices, Array]:
    """The span, the node and the direction of each movement to be made largest."""
    grid, probes = demands.grid, []
    for span, (first, last) in enumerate(zip(grid.ends, grid.ends[1:])):
        if grid.beam.is_overhang(span):
            nodes = [last if grid.holds[span] else first]
        else:
            shares = (0.5, 0.42, 0.58) if demands.traffic else (0.5,)
            nodes = [np.abs(grid.x - grid.x[first] - share * grid.lengths[span]).argmin() for share in shares]
        probes += [(span, node, 1) for node in nodes] + [(span, nodes[0], -1)]
    span, node, sign = np.array(probes).T
    return span, node, sign.astype(float)


def _with_vehicles(
    demands: Demands, stiffness: int, is_adverse: Mask, span: Indices, node: Indices, sign: Array
) -> list[tuple[Mask, Placement | None]]:
    """Which variable parts are on, and where the vehicles stand.

    All parts at once, and a vehicle at its largest moment, may crack the beam most, so they are tried too.
    """
    everything = np.ones(is_adverse.shape[1], dtype=bool)
    masks = _kinds_present(demands)
    masked = (pattern & mask for mask in masks for pattern in (*is_adverse, everything))
    patterns = {pattern.tobytes(): pattern for pattern in masked}
    found: list[tuple[Mask, Placement | None]] = [(pattern, None) for pattern in patterns.values()]
    if not demands.traffic:
        return found
    traffic, grid = demands.traffic[stiffness], demands.grid
    placed = list(zip(is_adverse, traffic.deflecting(span, node, sign)))
    for number in range(len(grid.lengths)):
        pattern, cells = is_adverse[(span == number).argmax()], grid.cells_of(number)
        for bending, peaks in demands.peaks[SERVICE].items():
            cell = cells.start + first_of_largest(peaks.moment[cells])
            if peaks.moment[cell] > demands.negligible:
                t = round((peaks.at[cell] - grid.x[cell]) / grid.dx[cell])
                placed.append((pattern, traffic.placement(MOMENT, SIGN[bending], cell, t)))
    is_variable = np.array([bool(part.loads) and not part.is_permanent for part in demands.parts])
    for pattern, placement in placed:
        beside = (pattern & mask & is_variable for mask in (*masks, ~everything))
        found += [(each, placement) for each in {each.tobytes(): each for each in beside}.values()]
    return found


def _kinds_present(demands: Demands) -> list[Mask]:
    """Masks on the parts, for each choice of the kinds of variable load that act at all.

    A load that seems adverse on the uncracked beam may keep a support from cracking, and so help.
    """
    variable = [part for part in demands.parts if part.loads and not part.is_permanent]
    ways = {part: (part.case, part.loads[0].is_moment, part.loads[0].is_reversed) for part in variable}
    kind_of = ways if len(set(ways.values())) <= _MOST_KINDS else {part: (part.case,) for part in variable}
    kinds = sorted(set(kind_of.values()))
    absent = (set(some) for count in range(max(len(kinds), 1)) for some in combinations(kinds, count))
    return [np.array([kind_of.get(part) not in gone for part in demands.parts]) for gone in absent]
