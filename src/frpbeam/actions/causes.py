"""In words, the combination and the arrangement of loads behind a demand."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import LOAD_CASES, SETTLEMENT, Part
from frpbeam.actions.combinations import STRENGTH, in_words
from frpbeam.actions.demands import Demands, Factors, Situation
from frpbeam.actions.lesser_shears import factors_at_shear
from frpbeam.actions.shear_pairs import INSIDE, trade_off
from frpbeam.actions.vehicles.traffic import MOMENT, SHEAR, Placement
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.errors import quoted
from frpbeam.model.result import Array

# Longer lists of point loads, of other loads and of stretches of lane load are cut short.
_MOST_POINTS, _MOST_OTHERS, _MOST_LANES = 12, 8, 6


class Cause(NamedTuple):
    """The loading behind a demand, in words: its combination, and where the loads stand."""

    combination: str | None = None
    pattern: str = ""


class _Target(NamedTuple):
    """The effect that a vehicle is placed to make largest, at a share `t` along a cell."""

    quantity: str
    sign: float
    cell: int
    t: float


def _factors_applied(factors: Factors, situation: int, values: Array) -> Array:
    """Return one situation's factor on each row: adverse where its value is positive, and else relieving."""
    is_adverse = values > 1e-9 * np.abs(values).max()
    return np.where(is_adverse, factors.adverse[situation], factors.relieving[situation])


def moment_cause(demands: Demands, limit_state: str, bending: str, cell: int, t: float) -> Cause:
    """Return, in words, the load combination and load pattern that give the largest moment at a place.

    `limit_state` is "strength", "service" or "sustained", and `bending` is "sagging" or "hogging". The place
    is at the share `t`, from 0 to 1, along one `cell` of the grid along the beam.
    """
    factors, values = demands.factors(limit_state), SIGN[bending] * demands.moments(cell, t)
    number = int(factors.totals(values).argmax())
    applied = _factors_applied(factors, number, values)
    return _cause(demands, factors.situations[number], applied, _Target(MOMENT, SIGN[bending], cell, t))


def shear_cause(demands: Demands, sign: float, bending: str, cell: int, t: float, shear: float) -> Cause:
    """Return, in words, the load combination and load pattern that give a factored shear at a place.

    The place is at the share `t`, from 0 to 1, along one `cell` of the grid along the beam. `sign` is that of
    the shear, 1 or -1, and `bending` ("sagging" or "hogging") is that of the moment with it. `shear` is the
    size of the demand, in N. It is less than the envelope where the envelope's loading would put the other
    face in tension.
    """
    factors, shears = demands.factors(STRENGTH), sign * demands.shears(cell, t)
    totals = factors.totals(shears)
    number = int(totals.argmax())
    applied = _factors_applied(factors, number, shears)
    if shear < totals[number] * (1 - 1e-3):
        moments = SIGN[bending] * demands.moments(cell, min(max(t, INSIDE), 1 - INSIDE))
        totals, traded = trade_off(factors, demands.is_vehicle, shears[:, None], moments[:, None])
        number = int(totals.argmax())
        applied = traded[number, :, 0]
    return _cause(demands, factors.situations[number], applied, _Target(SHEAR, sign, cell, t))


def lesser_shear_cause(
    demands: Demands, sign: float, bending: str, cell: int, t: float, shear: float
) -> Cause:
    """Return, in words, the load combination and pattern that give most moment with a given shear.

    `shear` is the size of a factored shear, in N, that is less than the largest. `sign` is its sign, 1 or -1,
    and `bending` ("sagging" or "hogging") is that of the moment. The place is at the share `t`, from 0 to 1,
    along one `cell` of the grid along the beam.

    A vehicle is named at its place of largest shear if it adds to the shear, and else at that of most moment.
    """
    shears, moments = sign * demands.shears(cell, t), SIGN[bending] * demands.moments(cell, t)
    number, applied = factors_at_shear(demands, shears, moments, shear)
    situation = demands.factors(STRENGTH).situations[number]
    without_vehicles = (applied * shears)[~demands.is_vehicle].sum()
    if shear > without_vehicles * (1 + 1e-3):
        return _cause(demands, situation, applied, _Target(SHEAR, sign, cell, t))
    return _cause(demands, situation, applied, _Target(MOMENT, SIGN[bending], cell, t))


def _cause(demands: Demands, situation: Situation, applied: Array, target: _Target) -> Cause:
    """Return the words for a loading. Many checks share one, so they are kept with the demands."""
    own = applied.reshape(len(demands.flexibilities), -1)[situation.stiffness]
    has_vehicle = any(part.is_vehicle and factor for part, factor in zip(demands.parts, own.tolist()))
    key = "cause", id(situation), own.tobytes(), target if has_vehicle else None
    known = demands.memo.get(key)
    if known is None or known[0] is not situation:  # an identity changes on the way to another process
        placement = demands.traffic[situation.stiffness].placement(*target) if has_vehicle else None
        known = demands.memo[key] = situation, describe(demands, situation, own, placement)
    return known[1]


def describe(demands: Demands, situation: Situation, applied: Array, placement: Placement | None) -> Cause:
    """Return one loading in words: its combination, such as "1.2D + 1.6L", and where its loads stand.

    `situation` is the load combination, with a choice of alternative loads and a stiffness. `applied` has the
    factor on each group of loads in `demands.parts`. `placement` is the position of the vehicle, or None if
    there is no vehicle on the beam.
    """
    beam = demands.grid.beam
    combination, choice, stiffness = situation
    terms: list[str] = []
    words = [f"{case} as {quoted(name)}" for case, name in choice.items() if combination.largest_on(case)]
    for case, kind in LOAD_CASES.items():
        factored = [
            (part, round(float(factor), 3))
            for part, factor in zip(demands.parts, applied)
            if part.case == case and part.acts_in(choice)
        ]
        if not factored:
            continue
        adverse = combination.largest_on(case)
        used = sorted({factor for _, factor in factored}, reverse=True)
        if not kind.may_be_absent:
            terms += [in_words({case: factor}) for factor in used[:1] if factor]
            terms += [f"{in_words({case: factor})} (relieving)" for factor in used[1:] if factor]
        elif adverse and (case != SETTLEMENT or any(used)):
            if any(used) or not kind.is_permanent:
                terms.append(in_words({case: adverse}))
            shares = [(part, factor / round(adverse, 3)) for part, factor in factored if part.loads]
            words += _pattern(beam, case, shares)
    if placement:
        words.append(placement_words(beam, placement))
    if len(demands.flexibilities) > 1:
        words.append("cracked stiffness" if stiffness else "gross stiffness")
    return Cause(" + ".join(terms), "; ".join(words))


def _pattern(beam: Beam, case: str, shares: list[tuple[Part, float]]) -> Iterator[str]:
    """Yield the words, if any are needed, for which parts of a case are on. Each comes with its share."""
    noun = LOAD_CASES[case].noun
    acting = [(part, share) for part, share in shares if share]
    if all(share >= 1 for _, share in shares):
        if len(shares) > 1:
            yield f"all {noun}"
    elif acting:
        yield f"{noun} {_places_of_parts(beam, acting)}"
    elif case == "live" and beam.vehicles:
        yield f"no {noun} but vehicles"
    else:
        yield f"no {noun}"


def _places_of_parts(beam: Beam, acting: list[tuple[Part, float]]) -> str:
    """Return where some parts stand: whole spans first, then point loads, and then the others."""
    nodes = beam.nodes
    spans, points, others = [], [], []
    for part, share in acting:
        start = min(load.start for load in part.loads)
        end = max(load.end for load in part.loads)
        is_span = start in nodes[:-1] and nodes[nodes.index(start) + 1] == end
        is_plain = share >= 1 and not (part.loads[0].is_reversed or part.loads[0].is_moment)
        if is_plain and is_span:
            spans.append(str(nodes.index(start) + 1))
        elif is_plain and start == end:
            points.append(beam.units.number(start, "position"))
        elif share < 1:
            others.append(f"{_place_of_part(beam, part, start, end)} ({share:.0%} of it)")
        else:
            others.append(_place_of_part(beam, part, start, end))
    phrases = []
    if spans:
        noun = "spans" if len(spans) > 1 else "span"
        phrases.append(f"on {noun} {_listed(spans)}")
    if points:
        phrases.append(f"at {_listed(points[:_MOST_POINTS])} {beam.units.label('position')}")
    phrases += others[:_MOST_OTHERS]
    if len(points) > _MOST_POINTS or len(others) > _MOST_OTHERS:
        phrases.append("and more")
    return ", ".join(phrases)


def _place_of_part(beam: Beam, part: Part, start: float, end: float) -> str:
    load = part.loads[0]
    kind = ""
    if load.is_moment:
        kind = "(moment) "
    elif load.is_reversed:
        kind = "upward "
    if start == end:
        return f"{kind}at {beam.place(start)}"
    return f"{kind}from {beam.units.number(start, 'position')} to {beam.place(end)}"


def _listed(items: list[str]) -> str:
    """Return items as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def placement_words(beam: Beam, placement: Placement) -> str:
    """Return the words for where a vehicle's axles and lane load stand.

    Each axle's force includes its dynamic allowance, and the share of the vehicle that this beam carries.
    """
    units = beam.units
    axles = [
        f"{units.text(force, 'force')} at {beam.place(round(place))}"
        for place, force in sorted(zip(placement.places, placement.forces))
    ]
    lane = [
        f"{units.number(start, 'position', 3)} to {units.text(end, 'position', 3)}"
        for start, end in placement.lanes
    ]
    words = f"with {_listed(axles)}" if axles else "off the beam"
    if lane:
        words += f", lane load from {_listed(lane[:_MOST_LANES])}"
    if len(lane) > _MOST_LANES:
        words += " and so on"
    return f"{placement.train.name} {words}"
