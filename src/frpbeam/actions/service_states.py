"""The arrangements of service load that may move a span furthest.

Cracking makes deflection nonlinear, so each is a whole state of the beam, not an envelope.
"""

from collections.abc import Hashable, Iterable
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
    """One arrangement of the service loads: a factor on each part, and where any vehicle stands.

    `base` is the index of the state that has only this state's permanent loads. Water is a permanent load
    where it is present, so each choice of the water has a base of its own.
    """

    situation: Situation
    weights: Array
    placement: Placement | None
    base: int
    settles: bool = True

    @property
    def vehicle_factor(self) -> float:
        """The load factor on the vehicle, which is that on live load in this service load combination."""
        return self.situation.combination.largest_on("live")


class ServiceStates(NamedTuple):
    """Some service states, with the effects of their loads on the released structure.

    `total` and `sustained` have a row for each state: under its whole loads, and their sustained shares.
    """

    states: list[ServiceState]
    total: Effects
    sustained: Effects
    settled: Effects | None  # the moments from settlement
    flexibility: float
    memo: dict[object, Any]  # for what checks derive from these states alone

    def cause(self, demands: Demands, row: int) -> Cause:
        """Return, in words, the load combination of one pattern of service load, and where its loads stand.

        `row` is the pattern's index in `states`.
        """
        state = self.states[row]
        return describe(demands, state.situation, state.weights, state.placement)

    @property
    def settles(self) -> Array:
        """For each pattern of service load, 1 if it acts after the supports have settled, and otherwise 0."""
        return np.array([state.settles for state in self.states], dtype=float)


def likeness(state: ServiceState) -> tuple[bytes, Hashable]:
    """Return a hashable key that is equal for two patterns of service load with the same loads.

    It holds the factor on each group of loads, and then the vehicle's position, forces and factor (None with
    no vehicle).
    """
    placed = state.placement
    if placed is None:
        return state.weights.tobytes(), None
    places = placed.places.round()
    vehicle = places.tobytes(), placed.forces.tobytes(), placed.lanes.tobytes(), state.vehicle_factor
    return state.weights.tobytes(), vehicle


def service_states(demands: Demands, stiffness: int) -> ServiceStates:
    """Return the arrangements of load that may deflect a span most, under every service combination.

    Each comes with its moments under the whole and the sustained loads, with every redundant support moment
    set to zero. `stiffness` is an index into `demands.flexibilities`, the beam's values of 1/EI.
    """
    key = "service states", stiffness
    if key not in demands.memo:
        demands.memo[key] = _service_states(demands, stiffness)
    return demands.memo[key]


def _service_states(demands: Demands, stiffness: int) -> ServiceStates:
    grid, parts = demands.grid, demands.parts
    flexibility, elastic = demands.flexibilities[stiffness], demands.elastic[stiffness]
    span, node, sign = _probes(demands)
    movement = grid.elastic_deflection(elastic, flexibility)[:, node].T * sign[:, None]
    is_noticeable = np.abs(movement) > 1e-7 * np.abs(movement).max(axis=0)
    is_adverse = _patterns(np.sign(movement) * is_noticeable)
    arrangements = _with_vehicles(demands, stiffness, is_adverse, span, node, sign)
    is_permanent = np.array([part.is_permanent for part in parts])
    is_load = np.array([bool(part.loads) for part in parts])
    states: list[ServiceState] = []
    factors = demands.factors(SERVICE)
    adverse_factors = factors.adverse.reshape(-1, len(demands.elastic), len(parts))
    for situation, by_stiffness in zip(factors.situations, adverse_factors):
        if situation.stiffness != stiffness:
            continue
        acting = by_stiffness[stiffness] * is_load
        for is_staying in _permanent_loads_present(demands, acting > 0, is_adverse):
            base = len(states)
            states.append(ServiceState(situation, acting * is_staying, None, base))
            for pattern, placement in arrangements:
                if placement and not situation.combination.largest_on("live"):
                    continue
                is_on = np.where(is_permanent, is_staying, pattern)
                states.append(ServiceState(situation, acting * is_on, placement, base))
    return with_effects(demands, states, stiffness)


def _permanent_loads_present(demands: Demands, is_acting: Mask, is_adverse: Mask) -> list[Mask]:
    """Return a mask on the parts for each choice of the water, with every other permanent part on.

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


def with_effects(demands: Demands, states: list[ServiceState], stiffness: int) -> ServiceStates:
    """Return these patterns of service load, together with the moments and reactions that each causes.

    Those are for the whole loads and for their sustained shares, with every redundant support moment set to
    zero. Any elastic moments from settlement come apart from them. `stiffness` is an index into
    `demands.flexibilities`, the beam's values of 1/EI.
    """
    grid, beam, parts = demands.grid, demands.grid.beam, demands.parts
    flexibility, elastic = demands.flexibilities[stiffness], demands.elastic[stiffness]
    weights = np.array([state.weights for state in states])
    shares = np.array([sustained_share(beam, part.case) for part in parts])
    total, sustained = demands.released.combined(weights), demands.released.combined(weights * shares)
    rows = [row for row, state in enumerate(states) if state.placement]
    if rows:
        on_grid = (state.placement.on_grid(grid) for state in states if state.placement)
        on_nodes, on_cells = map(np.array, zip(*on_grid))
        factors = np.array([[states[row].vehicle_factor] for row in rows])
        vehicles = grid.release(factors * on_nodes, factors * on_cells).values
        total.values[rows] += vehicles
        sustained.values[rows] += vehicles * sustained_share(beam, "live")
    settled = next((elastic.case(row) for row, part in enumerate(parts) if part.case == SETTLEMENT), None)
    return ServiceStates(states, total, sustained, settled, flexibility, {})


def _patterns(signs: Array) -> Mask:
    """Return, for each probe, the parts to put on.

    `signs` has a row for each probe: 1 for a part that adds to its movement, -1 for one that takes from it,
    and 0 for one too far away to matter. Probes that do not disagree on any part share one pattern.
    """
    merged: list[Array] = []
    pattern_of_probe = []
    for own in signs:
        for number, other in enumerate(merged):
            if (other * own).min() >= 0:
                merged[number] = np.sign(other + own)
                break
        else:
            number = len(merged)
            merged.append(own)
        pattern_of_probe.append(number)
    return np.array(merged)[pattern_of_probe] > 0


def _probes(demands: Demands) -> tuple[Indices, Indices, Array]:
    """Return the span, the node and the direction (1 is down) of each movement that is to be made largest."""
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
    """Return the arrangements to try: which variable parts are on, and where the vehicles stand.

    All parts at once, and a vehicle at its largest moment, may crack the beam most, so they are tried too.
    """
    everything = np.ones(is_adverse.shape[1], dtype=bool)
    masks = _kinds_present(demands)
    patterns = _distinct(pattern & mask for mask in masks for pattern in (*is_adverse, everything))
    found: list[tuple[Mask, Placement | None]] = [(pattern, None) for pattern in patterns]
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
        found += [(each, placement) for each in _distinct(beside)]
    return found


def _distinct(masks: Iterable[Mask]) -> list[Mask]:
    return list({mask.tobytes(): mask for mask in masks}.values())


def _kinds_present(demands: Demands) -> list[Mask]:
    """Return a mask on the parts for each choice of the kinds of variable load that act at all.

    A load that seems adverse on the uncracked beam may keep a support from cracking, and so help.
    """
    variable = [part for part in demands.parts if part.loads and not part.is_permanent]
    kind_of = {part: (part.case, part.loads[0].is_moment, part.loads[0].is_reversed) for part in variable}
    if len(set(kind_of.values())) > _MOST_KINDS:
        kind_of = {part: (part.case, False, False) for part in variable}
    kinds = sorted(set(kind_of.values()))
    masks = []
    for count in range(max(len(kinds), 1)):
        for absent in combinations(kinds, count):
            masks.append(np.array([kind_of.get(part) not in absent for part in demands.parts]))
    return masks
