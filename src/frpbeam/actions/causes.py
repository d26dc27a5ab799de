"""In words, the combination and the arrangement of loads behind a demand."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.actions.cases import LOAD_CASES, SETTLEMENT, Part
from frpbeam.actions.combinations import STRENGTH, in_words
from frpbeam.actions.demands import Demands, Situation
from frpbeam.actions.lesser_shears import factors_at_shear
from frpbeam.actions.shear_pairs import INSIDE, trade_off
from frpbeam.actions.vehicles.traffic import MOMENT, SHEAR, Placement
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.errors import quoted
from frpbeam.model.result import Array


class Cause(NamedTuple):
    combination: str | None = None
    pattern: str = ""


def moment_cause(demands: Demands, limit_state: str, bending: str, cell: int, t: float) -> Cause:
    factors, values = demands.factors(limit_state), SIGN[bending] * demands.moments(cell, t)
    number = int(factors.totals(values).argmax())
    applied = np.where(
        values > 1e-9 * np.abs(values).max(), factors.adverse[number], factors.relieving[number]
    )
    return _cause(demands, factors.situations[number], applied, (MOMENT, SIGN[bending], cell, t))


def shear_cause(demands: Demands, sign: float, bending: str, cell: int, t: float, shear: float) -> Cause:
    """`shear` is the demand, which is less than the envelope where that would stretch the other face."""
    factors, shears = demands.factors(STRENGTH), sign * demands.shears(cell, t)
    totals = factors.totals(shears)
    number = int(totals.argmax())
    applied = np.where(
        shears > 1e-9 * np.abs(shears).max(), factors.adverse[number], factors.relieving[number]
    )
    if shear < totals[number] * (1 - 1e-3):
        moments = SIGN[bending] * demands.moments(cell, min(max(t, INSIDE), 1 - INSIDE))
        totals, traded = trade_off(factors, demands.is_vehicle, shears[:, None], moments[:, None])
        number = int(totals.argmax())
        applied = traded[number, :, 0]
    return _cause(demands, factors.situations[number], applied, (SHEAR, sign, cell, t))


def lesser_shear_cause(
    demands: Demands, sign: float, bending: str, cell: int, t: float, shear: float
) -> Cause:
    """Returns the loading that gives most moment with a shear that is less than the largest.

    A vehicle is named at its place of largest shear if it adds to the shear, and else at that of most moment.
    """
    shears, moments = sign * demands.shears(cell, t), SIGN[bending] * demands.moments(cell, t)
    number, applied = factors_at_shear(demands, shears, moments, shear)
    situation = demands.factors(STRENGTH).situations[number]
    without_vehicles = (applied * shears)[~demands.is_vehicle].sum()
    if shear > without_vehicles * (1 + 1e-3):
        return _cause(demands, situation, applied, (SHEAR, sign, cell, t))
    return _cause(demands, situation, applied, (MOMENT, SIGN[bending], cell, t))


def _cause(
    demands: Demands, situation: Situation, applied: Array, target: tuple[str, float, int, float]
) -> Cause:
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
    """`applied` is the factor on each part."""
    beam, (combination, choice, stiffness) = demands.grid.beam, situation
    terms, words = (
        [],
        [f"{case} as {quoted(name)}" for case, name in choice.items() if combination.largest_on(case)],
    )
    loaded_cases = {part.case for part in demands.parts}
    for case in filter(loaded_cases.__contains__, LOAD_CASES):
        adverse = combination.largest_on(case)
        mine = [
            (part, round(float(factor), 3))
            for part, factor in zip(demands.parts, applied)
            if part.case == case and part.acts_in(choice)
        ]
        used = sorted({factor for _, factor in mine}, reverse=True)
        if not LOAD_CASES[case].may_be_absent:
            terms += [in_words({case: factor}) for factor in used[:1] if factor]
            terms += [f"{in_words({case: factor})} (relieving)" for factor in used[1:] if factor]
        elif adverse and mine and (case != SETTLEMENT or any(used)):
            if any(used) or not LOAD_CASES[case].is_permanent:
                terms.append(in_words({case: adverse}))
            words += _pattern(beam, case, [(part, f / round(adverse, 3)) for part, f in mine if part.loads])
    if placement:
        words.append(placement_words(beam, placement))
    if len(demands.flexibilities) > 1:
        words.append("cracked stiffness" if stiffness else "gross stiffness")
    return Cause(" + ".join(terms), "; ".join(words))


def _pattern(beam: Beam, case: str, shares: list[tuple[Part, float]]) -> Iterator[str]:
    noun = LOAD_CASES[case].noun
    if not shares:
        return
    if all(share >= 1 for _, share in shares):
        yield from [f"all {noun}"] if len(shares) > 1 else []
    elif not any(share for _, share in shares):
        yield f"no {noun}{' but vehicles' if case == 'live' and beam.vehicles else ''}"
    else:
        nodes, spans, points, others = beam.nodes, [], [], []
        for part, share in (pair for pair in shares if pair[1]):
            start, end = min(load.start for load in part.loads), max(load.end for load in part.loads)
            is_span = start in nodes[:-1] and nodes[nodes.index(start) + 1] == end
            is_plain = share >= 1 and not (part.loads[0].is_reversed or part.loads[0].is_moment)
            if is_plain and is_span:
                spans.append(str(nodes.index(start) + 1))
            elif is_plain and start == end:
                points.append(beam.units.number(start, "position"))
            else:
                others.append(_where(beam, part, start, end) + (f" ({share:.0%} of it)" if share < 1 else ""))
        on_spans = [f"on span{'s' * (len(spans) > 1)} {_listed(spans)}"] if spans else []
        at_points = [f"at {_listed(points[:12])} {beam.units.label('position')}"] if points else []
        more = ["and more"] if len(points) > 12 or len(others) > 8 else []
        yield f"{noun} {', '.join([*on_spans, *at_points, *others[:8], *more])}"


def _where(beam: Beam, part: Part, start: float, end: float) -> str:
    load = part.loads[0]
    kind = "(moment) " if load.is_moment else "upward " if load.is_reversed else ""
    if start == end:
        return f"{kind}at {beam.place(start)}"
    return f"{kind}from {beam.units.number(start, 'position')} to {beam.place(end)}"


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def placement_words(beam: Beam, placement: Placement) -> str:
    """Each axle's force includes its allowance and share."""
    units = beam.units
    axles = [
        f"{units.text(force, 'force')} at {beam.place(round(place))}"
        for place, force in sorted(zip(placement.places, placement.forces))
    ]
    lane = [
        f"{units.number(start, 'position', 3)} to {units.text(end, 'position', 3)}"
        for start, end in placement.lanes
    ]
    parts = [
        f"with {_listed(axles)}" if axles else "off the beam",
        *([f"lane load from {_listed(lane[:6])}"] if lane else []),
    ]
    return f"{placement.train.name} {', '.join(parts)}{' and so on' * (len(lane) > 6)}"
