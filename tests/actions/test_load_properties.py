"""What must hold of any member's check, however it is loaded and held."""

import functools
import json
import math
import random
from dataclasses import replace

import pytest
from helpers import check_of
from plain_program import VARIABLE, Load
from random_members import (
    beam_file,
    random_combination,
    random_load,
    random_member,
    random_place,
    random_vehicle,
)

SEEDS = range(25)
DEMANDS = (
    "flexure",
    "shear",
    "service-stress",
    "sustained-stress",
    "deflection-live",
    "deflection-long-term",
)
ROUNDING = 1e-4


@functools.cache
def check_of_text(text):
    return check_of(json.loads(text))


def checked(member, **changes):
    """Each member is checked once, however many properties start from it."""
    return check_of_text(json.dumps(beam_file(member) | changes))


def utilisations(result):
    """Of the checks that were made; infinite where nothing resists."""
    return {
        (check.id, check.bending): math.inf if check.utilisation is None else check.utilisation
        for check in result.checks
        if check.passed is not None
    }


def assert_same_check(result, other):
    assert utilisations(other) == pytest.approx(utilisations(result), rel=ROUNDING, abs=ROUNDING)
    assert other.passed == result.passed


def assert_no_demand_falls(before, after):
    """By utilisation, since the place that governs may move to one with less demand and less capacity."""
    before, after = utilisations(checked(before)), utilisations(checked(after))
    fallen = {
        key: (was, after.get(key))
        for key, was in before.items()
        if key[0] in DEMANDS and after.get(key, 0) < was * (1 - ROUNDING) - ROUNDING
    }
    assert fallen == {}


def with_load(member, load):
    return replace(member, loads=(*member.loads, load))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_shrinking_patch_tends_to_its_point_load(seed):
    member, draw = random_member(seed), random.Random(seed)
    start, end = draw.choice(member.clear_spans)
    reach = draw.choice([member.height // 2, member.height, end - start]) * draw.uniform(0.1, 0.9)
    reach = min(reach, 0.9 * (end - start))
    at = draw.choice([start + reach, end - reach])
    case, force = draw.choice(["dead", "live", "snow"]), draw.choice([1, 1, 1, -1]) * draw.uniform(5e4, 3e5)
    # A patch cuts a patterned load beneath it into more parts, which a point load does not.
    if any(load.case == case and load.start < at < load.end for load in member.loads):
        member = replace(member, pattern_live_load=False)
    point = checked(with_load(member, Load(case, "point", at, at, force, force)))
    patch = checked(with_load(member, Load(case, "spread", at - 0.5, at + 0.5, force, force)))
    for key in (("shear", None), ("flexure", "sagging"), ("flexure", "hogging")):
        assert utilisations(patch).get(key, 0) == pytest.approx(utilisations(point).get(key, 0), 0.005, 0.002)
    assert patch.passed == point.passed


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_another_variable_load_lowers_no_demand(seed):
    # Unpatterned, a new load acts together with others of its case, and may relieve them.
    member, draw = replace(random_member(seed), pattern_live_load=True), random.Random(f"load {seed}")
    assert_no_demand_falls(member, with_load(member, random_load(draw, member, draw.choice(VARIABLE))))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_another_vehicle_lowers_no_demand(seed):
    member, draw = random_member(seed), random.Random(f"vehicle {seed}")
    assert_no_demand_falls(member, replace(member, vehicles=(*member.vehicles, random_vehicle(draw))))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_another_combination_lowers_no_demand(seed):
    member, draw = random_member(seed), random.Random(f"combination {seed}")
    extra = (*member.extra_combinations, random_combination(draw))
    assert_no_demand_falls(member, replace(member, extra_combinations=extra))


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_loads_by_extent_changes_nothing(seed):
    member, draw = random_member(seed), random.Random(f"extent {seed}")
    loads = []
    for load in member.loads:
        cut = random_place(draw, member)
        if not load.start < cut < load.end:
            cut = (load.start + load.end) / 2
        is_spread = load.kind == "spread"
        loads += [load.between(load.start, cut), load.between(cut, load.end)] if is_spread else [load]
    assert_same_check(checked(member), checked(replace(member, loads=tuple(loads))))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_loads_by_value_changes_nothing(seed):
    member = random_member(seed)
    loads = [
        replace(load, first=s * load.first, last=s * load.last) for load in member.loads for s in (0.3, 0.7)
    ]
    assert_same_check(checked(member), checked(replace(member, loads=tuple(loads))))


def curtailed_bars(member, seed, mirror=False):
    """The member's bars and, half the time at each face, two more over a stretch."""
    entries, draw = beam_file(member)["bars"], random.Random(f"bars {seed}")
    for entry in list(entries):
        places = [random_place(draw, member), draw.randint(0, member.length)]
        start, end = sorted(member.length - x if mirror else x for x in places)
        if draw.random() < 0.5 and end - start > member.height:
            entries.append(entry | {"count": 2, "from": f"{start} mm", "to": f"{end} mm"})
    return entries


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_bar_entries_by_count_changes_nothing(seed):
    member = random_member(seed)
    whole = curtailed_bars(member, seed)
    split = [entry | {"count": count} for entry in whole for count in (1, entry["count"] - 1)]
    assert_same_check(checked(member, bars=whole), checked(member, bars=split))


def mirrored(member):
    def mirrored_load(load):
        sign = -1 if load.kind == "moment" else 1
        start, end = member.length - load.end, member.length - load.start
        return replace(load, start=start, end=end, first=sign * load.last, last=sign * load.first)

    loads = tuple(map(mirrored_load, member.loads))
    return replace(member, spans=member.spans[::-1], supports=member.supports[::-1], loads=loads)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_the_mirrored_beam_gives_the_same_check(seed):
    member = random_member(seed)
    mirror = checked(mirrored(member), bars=curtailed_bars(member, seed, mirror=True))
    assert_same_check(checked(member, bars=curtailed_bars(member, seed)), mirror)
