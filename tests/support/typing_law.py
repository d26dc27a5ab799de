"""The law that the same member, typed another way, gets the same verdict."""

import json
import math
from functools import lru_cache
from itertools import combinations

import retyped

import frpbeam

RETYPINGS = (
    retyped.mirrored,
    retyped.upside_down,
    retyped.with_projection,
    retyped.with_soft_end,
    retyped.regrouped,
    retyped.as_polygon,
)
# The cells of the grid change with the typing, and a projection has a little weight of its own.
TOLERANCE = 0.02
# The search over patterns starts at this share of a deflection limit, so smaller deflections may differ.
SMALL_DEFLECTION = 0.6
# The rules whose text depends on which way is down, and their clauses.
BY_GRAVITY = {
    "development": "KDS 14 20 68, 4.7.1.2(1): bars with over 300 mm of concrete cast below them bond less",
    "end-anchorage": "the same",
    "embedment": "the same; and KDS 14 20 52, 4.4.2(1) and (4), are for bottom bars",
    "support-bars": "KDS 14 20 52, 4.4.2(1), is for bottom bars",
    "bar-extension": "KDS 14 20 52, 4.4.3(3), is for top bars",
}
# A load on a ledge hangs, so KDS 14 20 22, 4.1.1(5), gives no relief near a support.
BY_A_LEDGE = ("shear", "shear-limit", "stirrup-minimum", "stirrup-spacing", "stirrup-legs")
# Top bars need longer laps, so an overlap that joins two bottom bars may leave two top bars cut off.
BY_A_LAP = ("cut-off", "cut-off-share")
OTHER_WAY = {"sagging": "hogging", "hogging": "sagging", None: None}


def utilisations(member):
    """Return the utilisation of each check by its id and bending; infinite where it fails with no number."""
    return _utilisations(json.dumps(retyped.beam_file(member)))


@lru_cache(maxsize=2)
def _utilisations(text):
    checks = frpbeam.check_beam(frpbeam.load(json.loads(text))).checks
    return {(x.id, x.bending): math.inf if x.utilisation is None else x.utilisation for x in checks}


def is_the_same(id, one, other):
    """Say whether two utilisations of a check agree, or both fail. None is for a check that was not made."""
    if one is None or other is None:
        return (one or other or 0.0) < 1 + TOLERANCE
    if id.startswith("deflection") and max(one, other) < SMALL_DEFLECTION:
        return True
    return min(one, other) > 1 or abs(one - other) <= TOLERANCE * max(one, other, 1.0)


def differences(member, retyping):
    """Return each check that changes when a member is typed in one other way, with its two utilisations."""
    if (other := retyping(member)) is None:
        return {}
    first, second, exempt = utilisations(member), utilisations(other), ()
    if retyping is retyped.upside_down:
        second = {(id, OTHER_WAY[bending]): used for (id, bending), used in second.items()}
        exempt = (*BY_GRAVITY, *BY_A_LEDGE * (member.shape in ("tee", "inverted-tee")))
        if any(retyped.run_past_each_other(*pair) for pair in combinations(member.bars, 2)):
            exempt = (*exempt, *BY_A_LAP)
    pairs = {key: (first.get(key), second.get(key)) for key in sorted(first.keys() | second.keys(), key=str)}
    return {
        key: pair for key, pair in pairs.items() if key[0] not in exempt and not is_the_same(key[0], *pair)
    }


def law_1_faults(seed, retypings=RETYPINGS):
    """Return each check of a random member that changes when the member is typed another way."""
    member, faults = retyped.random_member(seed), []
    for retyping in retypings:
        found = differences(member, retyping)
        if found and retyping is retyped.with_projection and member.self_weight:
            # The projection's weight is a real load, and a section that is about to crack is sensitive to it.
            found = differences(retyped.with_weight_as_a_load(member), retyping)
        faults += [f"{retyping.__name__}: {key} goes from {a} to {b}" for key, (a, b) in found.items()]
    return faults
