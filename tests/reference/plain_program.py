"""A second, deliberately plain program for the demands on a beam, written from docs/loads.md alone.

It shares no code with frpbeam: the direct stiffness method, and then every combination, alternative,
pattern, stiffness and vehicle position in turn. Units are N and mm. Loads are positive downward or
clockwise, reactions upward, moments sagging, and shear is the upward force left of the section.
"""

import math
from collections import ChainMap
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.optimize import brentq

PERMANENT = ("dead", "surfacing", "earth", "water")
VARIABLE = ("live", "roof-live", "snow", "wind")
MAY_BE_ABSENT = (*VARIABLE, "water")
PATTERNED = ("live", "roof-live", "snow")
SUSTAINED_SHARES = {"live": 0.3, "roof-live": 0.0, "snow": 0.2, "wind": 0.0}
UNIT_WEIGHT = 24e-6
BESIDE = 1e-4  # A section is this far to one side of a place, so that nothing stands exactly on it.
STEP = 50  # Of a vehicle; every gap between axles is a whole number of steps.


@dataclass(frozen=True)
class Support:
    type: str = "pin"
    width: float = 0
    stiffness: float | None = None
    rotational_stiffness: float | None = None
    settlement: float = 0


@dataclass(frozen=True)
class Load:
    """A "point" or a "moment" has its start for its end, and its first value for its last."""

    case: str
    kind: str
    start: float
    end: float
    first: float
    last: float
    alternative: str | None = None

    def intensity(self, x):
        return self.first + (self.last - self.first) * (x - self.start) / (self.end - self.start)

    def between(self, start, end):
        return replace(self, start=start, end=end, first=self.intensity(start), last=self.intensity(end))


@dataclass(frozen=True)
class Vehicle:
    standard: str | None = None
    axles: tuple = ()
    gaps: tuple = ()
    lane: float | None = None
    dynamic_allowance: float | None = None
    share: float = 1


class Bars(NamedTuple):
    count: int
    area: float
    effective_depth: float


@dataclass(frozen=True)
class Member:
    spans: tuple
    supports: tuple
    loads: tuple = ()
    vehicles: tuple = ()
    code: str = "aci-440.11-22"
    fc: float = 35
    width: float = 300
    height: float = 500
    flange: tuple | None = None  # width and thickness
    bar_modulus: float = 50_000
    bottom: Bars = Bars(4, 510, 440)
    top: Bars = Bars(4, 510, 440)
    self_weight: bool = False
    pattern_live_load: bool = True
    stiffness_factor: float | None = None
    combinations: tuple = ()
    extra_combinations: tuple = ()
    sustained_shares: dict = field(default_factory=dict)

    @property
    def nodes(self):
        return list(accumulate(self.spans, initial=0))

    @property
    def length(self):
        return sum(self.spans)

    @property
    def is_aci(self):
        return self.code.startswith("aci")

    @property
    def clear_spans(self):
        ends = pairwise(zip(self.nodes, self.supports))
        return [(start + left.width / 2, end - right.width / 2) for (start, left), (end, right) in ends]


# The section


def concrete_modulus(member):
    return (4700 if member.is_aci else 4500) * math.sqrt(member.fc)


def concrete_strips(member, sense):
    """Rectangles as (width, from, to), measured from the face that this sense of moment compresses."""
    strips = [(member.width, 0, member.height)]
    if member.flange:
        width, thickness = member.flange
        start = 0 if sense > 0 else member.height - thickness
        strips.append((width - member.width, start, start + thickness))
    return strips


def gross_area(member):
    return sum(width * (end - start) for width, start, end in concrete_strips(member, 1))


def gross_inertia(member):
    strips = concrete_strips(member, 1)
    centre = sum(width * (end**2 - start**2) / 2 for width, start, end in strips) / gross_area(member)
    return sum(width * ((end - centre) ** 3 - (start - centre) ** 3) / 3 for width, start, end in strips)


def tension_bars(member, sense):
    """Their modular ratio, their area as concrete, and their depth."""
    bars = member.bottom if sense > 0 else member.top
    ratio = member.bar_modulus / concrete_modulus(member)
    return ratio, ratio * bars.count * bars.area, bars.effective_depth


def compressed_area_moment(member, sense, axis, order):
    return sum(
        width * (max(axis - start, 0) ** (order + 1) - max(axis - end, 0) ** (order + 1)) / (order + 1)
        for width, start, end in concrete_strips(member, sense)
    )


def neutral_axis(member, sense):
    _, area, depth = tension_bars(member, sense)
    return brentq(
        lambda axis: compressed_area_moment(member, sense, axis, 1) - area * (depth - axis), 0, depth
    )


def cracked_section(member, sense):
    """The inertia, and the stress in the bars under a unit moment."""
    ratio, area, depth = tension_bars(member, sense)
    axis = neutral_axis(member, sense)
    inertia = compressed_area_moment(member, sense, axis, 2) + area * (depth - axis) ** 2
    return inertia, ratio * (depth - axis) / inertia


def rigidities(member):
    gross = gross_inertia(member)
    if member.stiffness_factor is not None:
        return [concrete_modulus(member) * gross * member.stiffness_factor]
    cracked = min(cracked_section(member, sense)[0] for sense in (1, -1))
    return [concrete_modulus(member) * gross, concrete_modulus(member) * cracked]


# The stiffness method


class Frame:
    """One element for each span. Node i has the freedoms 2i, downward, and 2i + 1, clockwise."""

    def __init__(self, member, rigidity):
        self.nodes = np.array(member.nodes, float)
        self.holding = [i for i, support in enumerate(member.supports) if support.type != "free"]
        size = 2 * len(self.nodes)
        beam = np.zeros((size, size))
        for i, L in enumerate(member.spans):
            beam[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += (rigidity / L**3) * np.array(
                [
                    [12, 6 * L, -12, 6 * L],
                    [6 * L, 4 * L * L, -6 * L, 2 * L * L],
                    [-12, -6 * L, 12, -6 * L],
                    [6 * L, 2 * L * L, -6 * L, 4 * L * L],
                ]
            )
        springs, ground, rigid = np.zeros(size), np.zeros(size), np.zeros(size, bool)
        for i in self.holding:
            support = member.supports[i]
            springs[2 * i : 2 * i + 2] = support.stiffness or 0, support.rotational_stiffness or 0
            ground[2 * i] = support.settlement
            rigid[2 * i] = support.stiffness is None
            rigid[2 * i + 1] = support.type == "fixed" and support.rotational_stiffness is None
        loose = np.ix_(~rigid, ~rigid)
        flexibility = np.zeros((size, size))
        flexibility[loose] = np.linalg.inv((beam + np.diag(springs))[loose])
        settled = ground * rigid + flexibility @ (springs * ground - beam @ (ground * rigid))
        # What the supports do to the beam, for each unit nodal load and for the settlement.
        self.support_actions = beam @ flexibility - np.eye(size)
        self.settlement_actions = beam @ settled

    def nodal_loads(self, places, kind):
        """A column for a unit load at each place: the shape functions, or their slopes for a moment."""
        span = np.clip(np.searchsorted(self.nodes, places) - 1, 0, len(self.nodes) - 2)
        L = np.diff(self.nodes)[span]
        t = (places - self.nodes[span]) / L
        u = 1 - t
        if kind == "moment":
            shares = [-6 * t * u / L, u * (1 - 3 * t), 6 * t * u / L, t * (3 * t - 2)]
        else:
            shares = [u * u * (1 + 2 * t), L * t * u * u, t * t * (3 - 2 * t), -L * t * t * u]
        loads = np.zeros((2 * len(self.nodes), len(places)))
        for freedom, share in enumerate(shares):
            loads[2 * span + freedom, np.arange(len(places))] = share
        return loads

    def effects_of_supports(self, sections, actions):
        """Rows: the moment at each section, then the shear at each, then the reactions."""
        upward, clockwise = -actions[0::2], actions[1::2]
        arms = sections[:, None] - self.nodes
        left = (arms > 0) * 1.0
        return np.concatenate(
            [(left * arms) @ upward + left @ clockwise, left @ upward, upward[self.holding]]
        )

    def influence(self, sections, places, kind="point"):
        """The same rows, with a column for a unit load at each place."""
        effects = self.effects_of_supports(sections, self.support_actions @ self.nodal_loads(places, kind))
        arms = sections[:, None] - places
        count = len(sections)
        if kind == "moment":
            effects[:count] += arms > 0
        else:
            effects[:count] -= np.maximum(arms, 0)
            effects[count : 2 * count] -= arms > 0
        return effects

    def effects_of_load(self, sections, load):
        if load.kind != "spread":
            return load.first * self.influence(sections, np.array([load.start]), load.kind)[:, 0]
        # Three Gauss points are exact between sections and nodes, where an influence line is one cubic.
        cuts = np.unique(np.clip([*self.nodes, *sections], load.start, load.end))
        middles, halves = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts) / 2
        places = (middles[:, None] + np.outer(halves, [-(0.6**0.5), 0, 0.6**0.5])).ravel()
        lengths = np.outer(halves, [5 / 9, 8 / 9, 5 / 9]).ravel()
        return self.influence(sections, places) @ (load.intensity(places) * lengths)


# Cases and their parts


def one_way_loads(member):
    """The loads with self-weight; one that changes sign is cut where it does."""
    loads = []
    if member.self_weight:
        weight = UNIT_WEIGHT * gross_area(member)
        loads.append(Load("dead", "spread", 0, member.length, weight, weight))
    for load in member.loads:
        if load.first * load.last < 0:
            zero = load.start + (load.end - load.start) * load.first / (load.first - load.last)
            loads += [replace(load, end=zero, last=0), replace(load, start=zero, first=0)]
        else:
            loads.append(load)
    return loads


def direction(load):
    if load.kind == "moment":
        return "clockwise" if load.first > 0 else "anticlockwise"
    return "down" if load.first + load.last > 0 else "up"


def stretches(loads, nodes):
    """The sum of some spread loads, cut at the nodes and wherever its intensity or slope changes."""
    pieces = []
    for start, end in pairwise(sorted({*nodes, *(x for load in loads for x in (load.start, load.end))})):
        here = [load for load in loads if load.start <= start and end <= load.end]
        if not here:
            continue
        first, last = (sum(load.intensity(x) for load in here) for x in (start, end))
        piece = Load(here[0].case, "spread", start, end, first, last)
        if pieces and pieces[-1].end == start and start not in nodes:
            carried_on = pieces[-1].intensity(start), pieces[-1].intensity(end)
            if np.allclose(carried_on, (first, last), rtol=1e-9, atol=1e-9):
                piece = replace(pieces.pop(), end=end, last=last)
        pieces.append(piece)
    return pieces


def joined_at_small_steps(pieces, nodes):
    """Lists of pieces, each of which carries on the line of the one before to within 1%."""
    groups = []
    for before, piece in zip([None, *pieces], pieces):
        allowed = 0.01 * (abs(piece.first) + abs(piece.last - piece.first))
        touches = before and before.end == piece.start and piece.start not in nodes
        if touches and all(
            abs(before.intensity(x) - piece.intensity(x)) <= allowed for x in (piece.start, piece.end)
        ):
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return groups


def force_of(load):
    if load.kind == "spread":
        return (load.first + load.last) / 2 * (load.end - load.start)
    return load.first if load.kind == "point" else 0


def bearing_direction(member):
    """ "down" or "up", whichever way the member rests on its supports; None if that is not known."""
    if member.self_weight:
        return "down"
    forces = [load for load in one_way_loads(member) if load.kind != "moment"]
    for cases in (("dead", "surfacing"), ("earth",)):
        if own := [force_of(load) for load in forces if load.case in cases]:
            return None if abs(sum(own)) < 1 else "down" if sum(own) > 0 else "up"
    ways = {direction(load) for load in forces} | ({"down"} if member.vehicles else set())
    return ways.pop() if len(ways) == 1 else None


def parts_of(member, case, alternative):
    """Lists of loads that act, or do not, as one."""
    acting = [load for load in one_way_loads(member) if load.case == case]
    acting = [load for load in acting if load.alternative in (None, alternative)]
    parts = []
    for way in sorted({direction(load) for load in acting}):
        loads = [load for load in acting if direction(load) == way]
        if case in MAY_BE_ABSENT and member.pattern_live_load:
            single = [load for load in loads if load.kind != "spread"]
            places = sorted({load.start for load in single})
            parts += [[load for load in single if load.start == place] for place in places]
            spread = [load for load in loads if load.kind == "spread"]
            nodes = member.nodes if case in PATTERNED else []
            parts += joined_at_small_steps(stretches(spread, nodes), nodes)
        else:
            parts.append(loads)
    return parts


def alternatives_by_case(member):
    loads = one_way_loads(member)
    cases = {load.case for load in loads} | ({"live"} if member.vehicles else set())
    return {
        case: sorted({load.alternative for load in loads if load.case == case} - {None}) or [None]
        for case in sorted(cases)
    }


# Combinations, each as {case: (adverse factor, relieving factor)}. A key of (case, OPPOSING) gives other
# factors to the parts of that case which oppose the weight. No combination is ever left out.

OPPOSING = "opposing"


def factors_on(factors, group):
    """The pair of factors on a group of parts, which is a case, or a case with OPPOSING."""
    case = group if isinstance(group, str) else group[0]
    return factors.get(group, factors.get(case, (0, 0)))


def aci_combinations(for_reactions):
    def combination(dead, water, variables):
        permanent = {"dead": dead, "surfacing": dead, "water": (water, 0), "earth": (1.6, 0.9)}
        return permanent | {group: (factor, 0) for group, factor in variables.items()}

    combinations = [combination((1.4, 0.9), 1.4, {}), combination((0.9, 0.9), 0.9, {"wind": 1.0})]
    opposing_weight = {("dead", OPPOSING): (1.2, 0.9), ("surfacing", OPPOSING): (1.2, 0.9)}
    for roof in ("roof-live", "snow"):
        for variables in (
            {"live": 1.6, roof: 0.5},
            {roof: 1.6, "live": 1.0},
            {roof: 1.6, "wind": 0.5},
            {"wind": 1.0, "live": 1.0, roof: 0.5},
        ):
            usual = combination((1.2, 0.9 if for_reactions else 1.2), 1.2, variables)
            lifted = combination((0.9, 0.9), 1.2, {(case, OPPOSING): f for case, f in variables.items()})
            combinations += [usual | opposing_weight, lifted | opposing_weight]
    return combinations


def csa_combinations():
    rows = [{"live": 1.5, "snow": 1.0}, {"live": 1.5, "wind": 0.4}]
    rows += [{"snow": 1.5, "live": 1.0}, {"snow": 1.5, "wind": 0.4}]
    rows += [{"wind": 1.4, "live": 0.5}, {"wind": 1.4, "snow": 0.5}]
    combinations = [dict.fromkeys(("dead", "surfacing"), (1.4, 0.9))]
    for variables in rows:
        live = variables.get("live", 0)
        factors = dict.fromkeys(("dead", "surfacing"), (1.25, 0.9))
        factors |= {"earth": (1.5, 0.9), "water": (1.5 if live == 1.5 else 1.0, 0), "roof-live": (live, 0)}
        combinations.append(factors | {case: (f, 0) for case, f in variables.items()})
    return combinations


def factored_combinations(member, for_reactions=False, keep_the_codes=False):
    combinations = []
    if keep_the_codes or not member.combinations:
        combinations = aci_combinations(for_reactions) if member.is_aci else csa_combinations()
    given = (*member.combinations, *member.extra_combinations)
    both_ways = {"up", "down"} <= {
        direction(load) for load in one_way_loads(member) if load.case in PERMANENT
    }

    def relieving(case, factor):
        if case in MAY_BE_ABSENT:
            return 0
        if not both_ways:
            return factor
        others = [own.get(case, 0) for own in given]
        if not member.combinations:
            others += [f for code in combinations for f in code.get(case, ())]
        return min([factor, *(f for f in others if f)])

    own = [{case: (f, relieving(case, f)) for case, f in factors.items()} for factors in given]
    return [
        factors | {"settlement": (max(factors.get("dead", (0, 0))[0], 1), 0)}
        for factors in combinations + own
    ]


def unfactored_combination(shares):
    factors = {case: (share, 0) for case, share in shares.items()}
    return dict.fromkeys(PERMANENT, (1, 1)) | factors | {"water": (1, 0), "settlement": (1, 0)}


def service_combination():
    return unfactored_combination(dict.fromkeys(VARIABLE, 1))


def sustained_combination(member):
    return unfactored_combination(SUSTAINED_SHARES | member.sustained_shares)


# Vehicles


class Train(NamedTuple):
    axles: np.ndarray
    gaps: list  # each a length, or a (shortest, longest) pair
    lane: float
    drops_relieving_axles: bool = False
    only_over_inner_supports: bool = False


def trains_of(vehicle, length):
    def train(kilonewtons, gaps, allowance, lane, scale=1.0, **more):
        if allowance is not None and vehicle.dynamic_allowance is not None:
            allowance = vehicle.dynamic_allowance
        if lane is not None and vehicle.lane is not None:
            lane = vehicle.lane
        axles = 1000 * np.array(kilonewtons) * (1 + (allowance or 0))
        drops = vehicle.standard in ("hl-93", "cl-625", "kl-510")
        return Train(axles * vehicle.share * scale, gaps, (lane or 0) * vehicle.share * scale, drops, **more)

    if vehicle.standard == "hl-93":
        truck, apart = [35, 145, 145], (15_000, 15_000 + STEP * math.ceil(length / STEP))
        return [
            train(truck, [4300, (4300, 9000)], 0.33, 9.3),
            train([110, 110], [1200], 0.33, 9.3),
            train(truck * 2, [4300, 4300, apart, 4300, 4300], 0.33, 9.3, 0.9, only_over_inner_supports=True),
        ]
    if vehicle.standard == "cl-625":
        axles, gaps = [50, 125, 125, 175, 150], [3600, 1200, 6600, 6600]
        return [
            train(axles, gaps, 0.25, None),
            *(train(axles[i : i + 2], [gap], 0.30, None) for i, gap in enumerate(gaps)),
            train(axles[:3], gaps[:2], 0.30, None),
            train([max(axles)], [], 0.40, None),
            train([0.8 * axle for axle in axles], gaps, None, 9),
        ]
    if vehicle.standard == "kl-510":
        axles, gaps = [48, 135, 135, 192], [3600, 1200, 7200]
        return [train(axles, gaps, 0.25, None), train([0.75 * axle for axle in axles], gaps, 0.25, 12.7)]
    if vehicle.standard == "lm1":
        return [train([300, 300], [1200], 0, 27)]
    return [train([axle / 1000 for axle in vehicle.axles], vehicle.gaps, 0, 0)]


def axle_places(length, section):
    """Places either side of the section, and on and just off each end; and how many make a step."""
    # An axle counts just past an end, so that one on a tip and one on the section can act together.
    near, reach = BESIDE / 10, 2 * BESIDE
    offsets = np.sort(
        np.mod([-2 * reach, 0, length, length + 2 * reach, section - near, section + near], STEP)
    )
    places = (np.arange(-STEP, length + STEP, STEP)[:, None] + offsets).ravel()
    return np.clip(places[(-reach < places) & (places < length + reach)], 0, length), len(offsets)


def largest_of_axles(train, lines, places_per_step):
    """The largest effect on each influence line, with the train at every place and with every gap."""

    def steps(gap):
        assert gap % STEP == 0
        return int(gap // STEP) * places_per_step

    if train.drops_relieving_axles:
        lines = np.maximum(lines, 0)
    # Column j holds the best of the axles so far, when the last of them is at place j; it may be off the end.
    best = train.axles[0] * lines
    for axle, gap in zip(train.axles[1:], train.gaps):
        shortest, longest = map(steps, gap if isinstance(gap, tuple) else (gap, gap))
        behind = np.zeros((len(lines), best.shape[1] + longest))
        behind[:, shortest : shortest + best.shape[1]] = best
        if longest > shortest:
            window = longest - shortest + 1
            behind = maximum_filter1d(behind, window, mode="constant", origin=(window - 1) // 2)
        behind[:, : lines.shape[1]] += axle * lines
        best = behind
    return np.maximum(best.max(axis=1), 0)


def vehicle_effects(member, frame, sections):
    """The largest of each effect under any vehicle, and the largest of its negative."""
    count, supports = len(sections), len(frame.holding)
    inner = np.array([0 < i < len(member.spans) for i in frame.holding])
    trains = [train for vehicle in member.vehicles for train in trains_of(vehicle, member.length)]

    def largest(places, places_per_step, lines, over_inner_supports):
        lines = np.concatenate([lines, -lines])
        adverse_area = np.trapezoid(np.maximum(lines, 0), places)
        found = np.zeros(len(lines))
        for train in trains:
            rows = np.ravel(over_inner_supports) | (not train.only_over_inner_supports)
            for way in (1, -1):
                axles = largest_of_axles(train, lines[rows, ::way], places_per_step)
                found[rows] = np.maximum(found[rows], axles + train.lane * adverse_area[rows])
        return found.reshape(2, -1)

    effects = np.zeros((2, 2 * count + supports))
    if trains:
        for i, section in enumerate(sections):
            places, per_step = axle_places(member.length, section)
            lines = frame.influence(sections[i : i + 1], places)[:2]
            hogging = [[False, False], [inner.any(), False]]
            effects[:, [i, count + i]] = largest(places, per_step, lines, hogging)
        places, per_step = axle_places(member.length, 0)
        lines = frame.influence(sections[:0], places)
        effects[:, 2 * count :] = largest(places, per_step, lines, [inner, inner])
    return {1: effects[0], -1: effects[1]}


# Envelopes


def best_pattern(parts):
    """The largest sum of each column over every on/off pattern of the rows."""
    best = np.zeros(parts.shape[1])
    for start in range(0, len(parts), 8):  # Eight at a time, or the patterns would not fit in memory.
        some = parts[start : start + 8]
        best += (np.array(list(product((0.0, 1.0), repeat=len(some)))) @ some).max(axis=0)
    return best


class Envelope(NamedTuple):
    moment: np.ndarray
    shear: np.ndarray
    reaction: np.ndarray


class Case:
    """The effects of the parts of one alternative of a case, and of the vehicles if they belong to it."""

    def __init__(self, parts, vehicles=None):
        self.parts = parts
        self.vehicles = vehicles or dict.fromkeys((1, -1), np.zeros(parts.shape[1]))
        self.best = {sense: best_pattern(sense * parts) + self.vehicles[sense] for sense in (1, -1)}

    def largest(self, sense, adverse, relieving):
        return relieving * sense * self.parts.sum(axis=0) + (adverse - relieving) * self.best[sense]


class Analysis:
    """A member's effects at some sections, in each state: a stiffness with a choice of alternatives."""

    def __init__(self, member, sections=()):
        self.member, self.sections, self.states = member, np.array(sections, float), []
        alternatives = alternatives_by_case(member)
        resting = bearing_direction(member)
        self.vehicle_group = "live" if resting == "down" else ("live", OPPOSING)
        gives = any(s.stiffness or s.rotational_stiffness or s.settlement for s in member.supports)
        for rigidity in rigidities(member)[: None if gives else 1]:
            frame = Frame(member, rigidity)
            settlement = frame.effects_of_supports(self.sections, frame.settlement_actions)
            vehicles = vehicle_effects(member, frame, self.sections)
            options = [[{"settlement": Case(settlement[None])}]]
            for case, names in alternatives.items():
                options.append([])
                for name in names:
                    groups = {case: [], (case, OPPOSING): []}
                    for part in parts_of(member, case, name):
                        group = case if direction(part[0]) == resting else (case, OPPOSING)
                        groups[group].append(sum(frame.effects_of_load(self.sections, load) for load in part))
                    options[-1].append(
                        {
                            group: Case(
                                np.reshape(parts, (len(parts), len(settlement))),
                                vehicles if group == self.vehicle_group else None,
                            )
                            for group, parts in groups.items()
                        }
                    )
            self.states += [dict(ChainMap(*choice)) for choice in product(*options)]

    def envelope(self, combinations, sense):
        """The greatest values for a sense of 1, and the least for -1."""
        totals = [
            sum(effects.largest(sense, *factors_on(factors, group)) for group, effects in state.items())
            for state, factors in product(self.states, combinations)
        ]
        count = len(self.sections)
        return Envelope(*np.split(sense * np.max(totals, axis=0), [count, 2 * count]))

    def shear_with_tension(self, combinations, sense, bending, least_moment):
        """The largest of sense × shear while bending × moment is least_moment or more; else -inf.

        With parts acting in part this is a linear program. By duality its answer is the least, over prices
        of 0 or more, of the largest shear + price × spare moment; that least is at 0 or where a part turns.
        """
        count = len(self.sections)
        moments, shears = slice(count), slice(count, 2 * count)
        largest = np.full(count, -np.inf)
        for state, factors in product(self.states, combinations):
            pairs = [factors_on(factors, group) for group, effects in state.items() for _ in effects.parts]
            adverse, relieving = np.array(pairs, float).T[:, :, None]
            parts = np.concatenate([effects.parts for effects in state.values()])
            moment, shear = bending * parts[:, moments], sense * parts[:, shears]
            spare, moving_shear = np.full(count, -least_moment), 0
            if "live" in state:
                factor = factors_on(factors, self.vehicle_group)[0]
                vehicles = state[self.vehicle_group].vehicles
                spare, moving_shear = (
                    spare + factor * vehicles[bending][moments],
                    factor * vehicles[sense][shears],
                )
            turns = np.divide(-shear, moment, out=np.zeros_like(shear), where=shear * moment < 0)
            prices = np.concatenate([np.zeros((1, count)), turns])
            priced = shear + prices[:, None] * moment
            value = (np.maximum(adverse * priced, relieving * priced).sum(axis=1) + prices * spare).min(
                axis=0
            )
            possible = np.maximum(adverse * moment, relieving * moment).sum(axis=0) + spare >= 0
            largest = np.maximum(largest, np.where(possible, value + moving_shear, -np.inf))
        return largest


def reactions(member):
    """As frpbeam lists them: one for each support that holds."""
    analysis = Analysis(member)

    def limits(combinations):
        low, high = analysis.envelope(combinations, -1), analysis.envelope(combinations, 1)
        return [{"min": a, "max": b} for a, b in zip(low.reaction, high.reaction)]

    names = list(alternatives_by_case(member))
    if any(support.settlement for support in member.supports):
        names.append("settlement")
    cases = {case: limits([{case: service_combination()[case]}]) for case in names}
    service = limits([service_combination()])
    factored = limits(factored_combinations(member, for_reactions=True))
    least = analysis.envelope(
        factored_combinations(member, for_reactions=True, keep_the_codes=True), -1
    ).reaction
    places = [x for x, support in zip(member.nodes, member.supports) if support.type != "free"]
    return [
        {
            "at": at,
            "cases": {case: values[i] for case, values in cases.items()},
            "service": service[i],
            "factored": factored[i],
            "hold_down": max(-least[i], 0),
        }
        for i, at in enumerate(places)
    ]


# Where demands are judged


def sections_between_faces(member, divisions, also=()):
    """Even steps along each clear span, and both sides of every place where a load starts or ends."""
    marks = {*also, *(x for load in one_way_loads(member) for x in (load.start, load.end))}
    sections = []
    for start, end in member.clear_spans:
        sections += list(np.linspace(start + BESIDE, end - BESIDE, divisions + 1))
        sections += [x + side for x in marks for side in (-BESIDE, BESIDE) if start < x + side < end]
    return np.unique(sections)


def is_concentrated_near(member, face, inward, depth):
    """Whether a vehicle or a concentrated load stands within the depth of a face."""

    def distance(x):
        return inward * (x - face)

    if member.vehicles or any(
        load.kind == "point" and 0 < distance(load.start) <= depth for load in member.loads
    ):
        return True
    for case, names in alternatives_by_case(member).items():
        loads = [load for load in one_way_loads(member) if load.case == case]
        groups = [
            [load for load in loads if direction(load) == way and load.alternative in (None, name)]
            for name, way in product(names, ("down", "up"))
        ]
        if case in MAY_BE_ABSENT:
            groups += [part for name in names for part in parts_of(member, case, name)]
        for group in groups:
            spread = [load for load in group if load.kind == "spread"]
            marks = {distance(x) for load in spread for x in (load.start, load.end)} | {0, depth, 2 * depth}
            reach = min(2 * depth, max(distance(0), distance(member.length)))
            beside = [m + side for m in sorted(marks) for side in (-BESIDE, BESIDE) if 0 < m + side < reach]
            intensities = [
                sum(abs(load.intensity(x)) for load in spread if load.start < x < load.end)
                for x in face + inward * np.array(beside)
            ]
            peak = 0
            for at, (before, after) in zip(beside, pairwise(intensities)):
                peak = max(peak, before) if at < depth else peak
                is_step = any(0 < m - at < 2 * BESIDE for m in marks)
                if peak and (after <= peak / 2 or (is_step and after < 0.999 * min(before, peak))):
                    return True
    return False


def is_cantilever_wall(member):
    retains = any(load.case in ("earth", "water") and load.kind != "moment" for load in member.loads)
    has_one_support = sum(support.type != "free" for support in member.supports) == 1
    return has_one_support and (retains or not member.self_weight)


def is_judged_in_shear(member, sections, sense, depth):
    """False within the depth of a face that this sense of shear bears on, if no load is concentrated."""
    judged = np.ones(len(sections), bool)
    if is_cantilever_wall(member) or bearing_direction(member) is None:
        return judged
    inward = sense if bearing_direction(member) == "down" else -sense
    for (start, end), (left, right) in zip(member.clear_spans, pairwise(member.supports)):
        face, support = (start, left) if inward > 0 else (end, right)
        if support.type != "free" and not is_concentrated_near(member, face, inward, depth):
            judged &= ~((start < sections) & (sections < end) & (inward * (sections - face) < depth))
    return judged
