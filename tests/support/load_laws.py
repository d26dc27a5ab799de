"""The law of absent loads, tried on seeded members of every code, load case, support and shape of web.

Removing a load that may be absent never raises a utilisation, and a negligible load changes none.
`python benchmarks/laws.py loads` tries many members.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from plain_program import PERMANENT, VARIABLE, Load, Member, direction
from random_members import beam_file, load_table, random_load, random_member, random_place

import frpbeam
from frpbeam.checks.bar_ends import bar_ends
from frpbeam.checks.context import CheckContext
from frpbeam.checks.deflection import movements
from frpbeam.checks.end_supports import moment_to_anchor

CODES = ("aci-440.11-22", "aci-440.1r-15", "aci-440.1r-06", "csa-s806-12", "kds-14-20-68", "kds-24-50-05")
MAY_BE_ABSENT = (*VARIABLE, "water")
# The cells change with the loads, and so do the places at which a rule is tried.
TOLERANCE = 0.005
# Under CSA each cell is wholly cracked or not, so the deflection of a continuous beam follows its cells.
CSA_DEFLECTION_TOLERANCE = 0.05
# The allowed spacing of bars falls to nothing as their stress grows, and the ratio then has no meaning.
FAR_FROM_PASSING = 2.0
# The patterns are not searched for a deflection that is far below its limit.
FAR_FROM_FAILING = 0.4
SHIFT_OF_A_PEAK = 0.1  # of the utilisation in development
# Of these, only the verdict is compared.
JUDGED_BY_VERDICT = {
    "development": "KDS 14 20 52, 4.4.1(3) asks for the length from each peak, and peaks move with the loads",
    "minimum-reinforcement": "the one-third waiver is worked out only where the plain minimum is not met",
}

CheckKey = tuple[str, str | None]


class Job(NamedTuple):
    """A member, and the keys of a shape that replaces its rectangle."""

    member: Member
    shape: dict


class Change(NamedTuple):
    """A member with other loads, and the words for what was changed."""

    words: str
    member: Member


def random_job(seed: int) -> Job:
    """Returns a random member under the code that is next in turn, often with water or other loads added."""
    member, draw = random_member(seed), random.Random(f"law 2 {seed}")
    code = CODES[seed % len(CODES)]
    added = [random_load(draw, member, case) for case in ("water", "earth", "live") if draw.random() < 0.4]
    loads = (*member.loads, *added)
    if code == "kds-24-50-05":  # a bridge code has no combination with these
        loads = tuple(load for load in loads if load.case not in ("snow", "roof-live"))
    return Job(replace(member, code=code, loads=loads), random_shape(draw, member))


def random_shape(draw: random.Random, member: Member) -> dict:
    """Returns the keys of an inverted tee, an I or a box; or none, to keep the rectangle or the tee."""
    name = draw.choice(["", "", "", "inverted-tee", "i", "box"])
    if member.flange or not name:
        return {}
    flange = {"flange_width": f"{2 * member.width} mm", "flange_thickness": "120 mm"}
    if name == "box":
        return {"shape": name, "web_thickness": "120 mm", "flange_thickness": "120 mm"}
    return {"shape": name} | flange


def utilisations(job: Job, member: Member) -> dict[CheckKey, float] | None:
    """Returns those of each check, or None if the file is refused.

    A utilisation is infinite if the check fails with no number, and NaN if it is not to be compared.
    """
    document = beam_file(member)
    document["section"] |= job.shape
    document["loads"] = [load_table(member, load, 0) for load in member.loads]  # none by the section's width
    try:
        result = frpbeam.check_beam(frpbeam.load(document))
    except frpbeam.InputError:
        return None
    found = {}
    for check in result.checks:
        value = math.inf if check.utilisation is None else check.utilisation
        if check.id == "crack-control" and (value > FAR_FROM_PASSING or check._finding.outcome.is_hopeless):
            value = FAR_FROM_PASSING
        if check.id.startswith("deflection"):
            assert_is_the_largest_movement(result._context, check)
            value = max(value, FAR_FROM_FAILING)
        if check.id == "development" and has_assumed_embedment(result._context, check.bending):
            value = math.nan
        found[check.id, check.bending] = value
    return found


def assert_is_the_largest_movement(context: CheckContext, check) -> None:
    """The working of a deflection, which may use a closed form, must give what the integration did."""
    found = [movement.utilisations.max() for movement in movements(context) if movement.id == check.id]
    assert not found or math.isclose(check.utilisation, max(*found, 0.0), rel_tol=0.02, abs_tol=0.005)


def has_assumed_embedment(context: CheckContext, bending: str) -> bool:
    """Returns whether the check takes bars to run on past an end, as far as the moment there requires.

    The random members give no embedment, so other loads then mean other bars, which the law does not compare.
    """
    return any(moment_to_anchor(context, end) for end in bar_ends(context, bending))


def without(member: Member, gone: list[Load]) -> Member:
    return replace(member, loads=tuple(load for load in member.loads if load not in gone))


def removals(member: Member) -> Iterator[Change]:
    """Yields the member without each thing that may be absent.

    Spread loads of one case and direction go together. They are added up before they are patterned, so that
    it does not matter how they were cut into entries, and one entry is then no load of its own.
    """
    for index in range(len(member.vehicles)):
        others = member.vehicles[:index] + member.vehicles[index + 1 :]
        yield Change(f"without vehicle {index + 1}", replace(member, vehicles=others))
    for case in MAY_BE_ABSENT:
        loads = [load for load in member.loads if load.case == case]
        if not loads:
            continue
        # Without patterning, the user has said that the loads of a case and direction act together.
        yield Change(f"without {case}", without(member, loads))
        for way in sorted({direction(load) for load in loads}):
            alike = [load for load in loads if direction(load) == way]
            if len(alike) < len(loads) and not any(load.first * load.last < 0 for load in loads):
                yield Change(f"without {case}, {way}", without(member, alike))
        for load in loads:
            if load.kind != "spread" and len(loads) > 1 and member.pattern_live_load:
                yield Change(f"without the {case} {load.kind} at {load.start}", without(member, [load]))


def with_negligible_load(draw: random.Random, member: Member) -> Change:
    """Returns the member with a load of a few newtons at most, of any case, kind and direction."""
    cases = [case for case in PERMANENT + VARIABLE if is_factored(member, case)]
    load = random_load(draw, member, draw.choice(cases))
    if load.kind == "point":  # often beside a support, where a point load decides the critical section
        at = random_place(draw, member)
        load = replace(load, start=at, end=at)
    load = replace(load, first=1e-5 * load.first, last=1e-5 * load.last)
    words = f"with negligible {load.case} ({load.kind}, {direction(load)}, {load.start} to {load.end})"
    return Change(words, replace(member, loads=(*member.loads, load)))


def is_factored(member: Member, case: str) -> bool:
    """Returns whether some combination takes this case. A load that none takes forbids a pass, by design."""
    if member.code == "kds-24-50-05" and case in ("snow", "roof-live"):
        return False
    return not member.combinations or any(case in factors for factors in member.combinations)


def exceeds(member: Member, key: CheckKey, value: float, other: float) -> bool:
    """Returns whether one utilisation of a check is higher than another by more than the tolerance."""
    is_csa_deflection = member.code == "csa-s806-12" and key[0].startswith("deflection")
    tolerance = CSA_DEFLECTION_TOLERANCE if is_csa_deflection else TOLERANCE
    return value > other * (1 + tolerance) + TOLERANCE / 5


def is_on_a_new_face(key: CheckKey, before: dict[CheckKey, float]) -> bool:
    """Returns whether a check is on a face that was in tension nowhere before.

    Here the standard breaks the law. KDS 14 20 20, 4.2.2(1) asks for the least bars at every section that
    needs tension bars by analysis, however small the moment. The other codes are given the same rule.
    """
    _, bending = key
    return bending is not None and ("flexure", bending) not in before


def is_newly_simple(key: CheckKey, one: float, other: float) -> bool:
    """Returns whether the rule for a simple support is applied under only one of two loadings.

    KDS 14 20 52, 4.4.2(3), is for simple supports. A restrained end is one only while its moment is small.
    """
    return key[0] == "end-anchorage" and not (one and other)


def changes_verdict(one: float, other: float) -> bool:
    """Returns whether one utilisation passes and the other fails. One that is not compared does neither."""
    return one <= 1 < other or other <= 1 < one


def removal_faults(job: Job, before: dict[CheckKey, float], change: Change) -> Iterator[str]:
    """Yields a line for each check that is worse without a load."""
    for key, value in (utilisations(job, change.member) or {}).items():
        was = before.get(key, 0.0)
        is_worse = exceeds(job.member, key, value, was)
        has_the_same_vehicles = change.member.vehicles == job.member.vehicles
        if key[0] == "development" and has_the_same_vehicles and value > was * (1 + SHIFT_OF_A_PEAK):
            pass  # too much to be put down to a peak that has moved
        elif key[0] in JUDGED_BY_VERDICT or is_newly_simple(key, was, value):
            is_worse = is_worse and changes_verdict(was, value)
        if is_worse:
            yield fault_line(job, before, change, key, value)


def negligible_load_faults(job: Job, before: dict[CheckKey, float], change: Change) -> Iterator[str]:
    """Yields a line for each check that a negligible load changes."""
    after = utilisations(job, change.member) or {}
    for key in sorted(before.keys() | after.keys(), key=str):
        was, value = before.get(key, 0.0), after.get(key, 0.0)
        is_changed = exceeds(job.member, key, value, was) or exceeds(job.member, key, was, value)
        if key[0] in JUDGED_BY_VERDICT or is_newly_simple(key, was, value):
            is_changed = is_changed and changes_verdict(was, value)
        if is_changed and not is_on_a_new_face(key, before):
            yield fault_line(job, before, change, key, value)


def fault_line(job: Job, before: dict[CheckKey, float], change: Change, key: CheckKey, value: float) -> str:
    return f"{job.member.code}, {change.words}: {key} was {before.get(key, 0.0):.4f}, is {value:.4f}"


def law_2_faults(seed: int, every_removal: bool = False) -> list[str]:
    """Returns a line for each check of this seed's member that breaks the law.

    One removal and one negligible load are drawn, or else every removal is tried.
    """
    job, draw = random_job(seed), random.Random(f"changes {seed}")
    before = utilisations(job, job.member)
    if before is None:
        return []
    faults = list(negligible_load_faults(job, before, with_negligible_load(draw, job.member)))
    changes = list(removals(job.member))
    for change in changes if every_removal else draw.sample(changes, min(len(changes), 1)):
        faults += removal_faults(job, before, change)
    return [f"seed {seed}, {fault}" for fault in faults]
