"""frpbeam against a plain second program, and that program against closed forms.

benchmarks/plain_crosscheck.py makes the same comparison on 2,000 members.
"""

import random
from itertools import product
from typing import NamedTuple

import numpy as np
import plain_program as plain
import pytest
from plain_program import BESIDE, Analysis, Load, Member, Support, Vehicle
from random_members import beam_file, random_member
from scipy.optimize import linprog

import frpbeam

AGREEMENT, ROUNDING = 0.005, 0.0001
LEAST_FORCE, LEAST_MOMENT = 1e3, 1e6  # Scales for a diagram that is all but empty.
BENDING = {"sagging": 1, "hogging": -1}
PIN, FIXED, FREE = Support("pin"), Support("fixed"), Support("free")


class Difference(NamedTuple):
    """Two values of a demand, of which the greater is the worse, and the largest value of its diagram."""

    quantity: str
    where: str
    ours: float
    plain: float
    scale: float

    @property
    def excess(self):
        """Positive where frpbeam is on the safe side."""
        return (self.ours - self.plain) / self.scale

    @property
    def is_allowed(self):
        return -ROUNDING <= self.excess <= AGREEMENT


def envelope_differences(member, envelopes, seed):
    x = np.array(envelopes["x"])
    repeats_next, repeats_last = np.diff(x, append=np.inf) == 0, np.diff(x, prepend=-np.inf) == 0
    is_left = (repeats_next | (x >= member.length)) & (x > 0)
    jumps = np.flatnonzero(repeats_next | repeats_last).tolist()
    draw = random.Random(seed)
    sample = sorted(
        {0, len(x) - 1, *draw.sample(jumps, min(len(jumps), 20)), *draw.sample(range(len(x)), 16)}
    )
    sections = (x + np.where(is_left, -BESIDE, BESIDE))[sample]
    analysis, combinations = Analysis(member, sections), plain.factored_combinations(member)
    for effect, least in (("moment", LEAST_MOMENT), ("shear", LEAST_FORCE)):
        scale = max(np.abs([envelopes[f"{effect}_max"], envelopes[f"{effect}_min"]]).max(), least)
        for bound, sense in (("max", 1), ("min", -1)):
            ours = np.array(envelopes[f"{effect}_{bound}"])[sample]
            theirs = getattr(analysis.envelope(combinations, sense), effect)
            for section, a, b in zip(sections, ours, theirs):
                yield Difference(
                    f"{effect} envelope", f"{bound} at {section:.4f}", sense * a, sense * b, scale
                )


def reaction_differences(member, ours):
    theirs = plain.reactions(member)
    assert [support["at"] for support in ours] == pytest.approx([support["at"] for support in theirs])
    assert set(ours[0]["cases"]) == set(theirs[0]["cases"])

    def ranges(support):
        return support["cases"] | {"service": support["service"], "factored": support["factored"]}

    def scale(name):
        return max(
            LEAST_FORCE, *(abs(value) for support in theirs for value in ranges(support)[name].values())
        )

    for a, b in zip(ours, theirs):
        for name, (bound, sense) in product(ranges(b), (("max", 1), ("min", -1))):
            quantity = "reactions by case" if name in b["cases"] else f"{name} reactions"
            values = sense * ranges(a)[name][bound], sense * ranges(b)[name][bound]
            yield Difference(quantity, f"{name} {bound} at {b['at']}", *values, scale(name))
        yield Difference("hold-down", f"at {b['at']}", a["hold_down"], b["hold_down"], scale("factored"))


def peaks(member, sections, measure, rounds=3):
    """The largest of each row of measure(analysis), found by closing in on its two highest local peaks."""
    values = measure(Analysis(member, sections))
    for _ in range(rounds):
        closer = []
        for row in values:
            padded = np.pad(row, 1, constant_values=-np.inf)
            local = np.flatnonzero((row >= padded[:-2]) & (row >= padded[2:]) & (row > 0))
            for i in local[np.argsort(row[local])[-2:]]:
                for neighbour in sections[max(i - 1, 0) : i + 2]:
                    closer += [sections[i] + share * (neighbour - sections[i]) for share in (1 / 3, 2 / 3)]
        closer = [
            x
            for x in set(closer)
            if np.abs(sections - x).min() > 0.5 and any(start < x < end for start, end in member.clear_spans)
        ]
        if not closer:
            break
        order = np.argsort([*sections, *closer])
        sections = np.array([*sections, *closer])[order]
        values = np.hstack([values, measure(Analysis(member, closer))])[:, order]
    return np.maximum(values.max(axis=1), 0)


def moment_differences(member, checks):
    limit_states = {"flexure": plain.factored_combinations(member)}
    if member.code == "aci-440.11-22":
        limit_states["service-stress"] = [plain.service_combination()]
        limit_states["sustained-stress"] = [plain.sustained_combination(member)]
    rows = list(product(limit_states, BENDING))

    def moments(analysis):
        return np.array(
            [BENDING[b] * analysis.envelope(limit_states[id], BENDING[b]).moment for id, b in rows]
        )

    ours = {(check["id"], check["bending"]): check for check in checks}
    sections = plain.sections_between_faces(member, 12, [ours[row]["at"] for row in rows if row in ours])
    theirs = dict(zip(rows, peaks(member, sections, moments)))
    for id, bending in rows:
        demand = ours[id, bending]["demand"] if (id, bending) in ours else 0
        if id != "flexure":
            demand /= plain.cracked_section(member, BENDING[bending])[1]
        scale = max(theirs[id, "sagging"], theirs[id, "hogging"], LEAST_MOMENT)
        yield Difference(f"{id} moment", bending, demand, theirs[id, bending], scale)


def shear_differences(member, check, envelopes):
    combinations = plain.factored_combinations(member)
    scale = max(np.abs([envelopes["shear_max"], envelopes["shear_min"]]).max(), LEAST_FORCE)
    slack = 1e-6 * max(np.abs([envelopes["moment_max"], envelopes["moment_min"]]).max(), 1e3 * LEAST_MOMENT)
    demand, at = check["demand"], check["at"]

    there = Analysis(member, [x for x in (at - BESIDE, at + BESIDE) if 0 < x < member.length])
    # A face that is only just in tension may count or not, so each pairing gives a range of shears.
    nearest = [
        np.clip(demand, np.where(np.isfinite(low), low, np.minimum(high, 0)), high)
        for sense, bending in product((1, -1), (1, -1))
        for low, high in [
            [there.shear_with_tension(combinations, sense, bending, m) for m in (slack, -slack)]
        ]
    ]
    nearest = min(np.ravel(nearest), key=lambda shear: abs(shear - demand))
    supports = [x for x, support in zip(member.nodes, member.supports) if support.type != "free"]
    if not member.is_aci and min(abs(at - x) for x in supports) < 2.5 * member.height:
        nearest = min(nearest, demand)  # with CSA's arch factor, a lesser shear may govern
    yield Difference("shear at its place", f"at {at}", demand, nearest, scale)

    depth = member.bottom.effective_depth
    if not member.is_aci or member.top.effective_depth != depth:
        return

    def judged_shears(analysis):
        rows = []
        for sense in (1, -1):
            if has_like_faces:
                shear = sense * analysis.envelope(combinations, sense).shear
            else:
                shear = analysis.shear_with_tension(combinations, sense, weaker, slack)
            rows.append(np.where(plain.is_judged_in_shear(member, analysis.sections, sense, depth), shear, 0))
        return np.array(rows)

    has_like_faces = member.top == member.bottom and not member.flange
    weaker = min((1, -1), key=lambda bending: plain.neutral_axis(member, bending))
    critical = [x for start, end in member.clear_spans for x in (start + depth, end - depth)]
    sections = plain.sections_between_faces(member, 6, [at, *critical])
    largest = peaks(member, sections, judged_shears, rounds=1).max()
    if has_like_faces:
        yield Difference("largest shear", f"at {at}", demand, largest, scale)
    else:
        # The stronger face may govern with a greater shear, but never with a smaller one.
        yield Difference("shear on the weaker face", f"at {at}", min(demand, largest), largest, scale)


def differences(member, seed=0):
    result = frpbeam.check_beam(frpbeam.load(beam_file(member))).to_dict()
    found = [
        *envelope_differences(member, result["envelopes"], seed),
        *reaction_differences(member, result["reactions"]),
        *moment_differences(member, result["checks"]),
    ]
    for check in result["checks"]:
        if check["id"] == "shear" and check["demand"] is not None:
            found += shear_differences(member, check, result["envelopes"])
    return found


@pytest.mark.parametrize("seed", range(50))
def test_a_random_member_agrees_with_the_plain_program(seed):
    assert [found for found in differences(random_member(seed), seed) if not found.is_allowed] == []


def spread(first, last, start, end, case="dead"):
    return Load(case, "spread", start, end, first, last)


def single(kind, value, at, case="dead"):
    return Load(case, kind, at, at, value, value)


def service(member, sections, sense=1):
    return Analysis(member, sections).envelope([plain.service_combination()], sense)


def test_plain_clamped_span_under_a_triangle():
    found = service(Member((6000,), (FIXED, FIXED), (spread(0, 10, 0, 6000),)), [BESIDE, 6000 - BESIDE])
    assert found.moment == pytest.approx([-10 * 6000**2 / 30, -10 * 6000**2 / 20])
    assert found.reaction == pytest.approx([3 * 60_000 / 20, 7 * 60_000 / 20])


def test_plain_end_moment_carries_over_by_half():
    found = service(Member((6000,), (PIN, FIXED), (single("moment", 8e6, 0),)), [BESIDE, 6000 - BESIDE])
    assert found.moment == pytest.approx([8e6, -4e6])


def test_plain_springs_and_settlement():
    EI, L = 4700 * 35**0.5 * 300 * 500**3 / 12, 6000
    load, stiffness = (spread(10, 10, 0, L),), {"stiffness_factor": 1}
    propped = Member((L,), (FIXED, Support(stiffness=3 * EI / L**3)), load, **stiffness)
    assert service(propped, []).reaction[1] == pytest.approx(3 * 10 * L / 16)
    restrained = Member((L,), (Support(rotational_stiffness=3 * EI / L), PIN), load, **stiffness)
    assert service(restrained, [BESIDE]).moment == pytest.approx([-10 * L**2 / 16])
    settled = Member((L, L), (PIN, Support(settlement=5), PIN), **stiffness)
    assert service(settled, [L + BESIDE]).moment == pytest.approx([3 * EI * 5 / L**2])


def test_plain_cracked_section_is_the_textbook_one():
    n_rho = 50_000 / (4700 * 35**0.5) * 2040 / (300 * 440)
    k = (2 * n_rho + n_rho**2) ** 0.5 - n_rho
    stress = plain.cracked_section(Member((6000,), (PIN, PIN)), 1)[1]
    assert 1 / stress == pytest.approx(2040 * 440 * (1 - k / 3))


def test_plain_pattern_on_two_spans():
    member = Member((6000, 6000), (PIN,) * 3, (spread(10, 10, 0, 12_000, "live"),))
    assert service(member, [6000 * 7 / 16]).moment == pytest.approx([49 / 512 * 10 * 6000**2])
    assert service(member, [], -1).reaction == pytest.approx([-60_000 / 16, 0, -60_000 / 16])


def test_plain_truck_on_a_simple_span():
    found = service(Member((20_000,), (PIN, PIN), vehicles=(Vehicle("hl-93"),)), [BESIDE, 10_000])
    assert found.moment[1] == pytest.approx(1330 * (145 * 5000 + 180 * 2850) + 9.3 * 20_000**2 / 8)
    assert found.shear[0] == pytest.approx(1330 * (145 + 145 * 0.785 + 35 * 0.57) + 9.3 * 10_000)


@pytest.mark.parametrize("length", [4250, 4300, 7010, 9000, 9050])
def test_plain_variable_gap_reaches_both_tips_only_within_its_range(length):
    train = plain.Train(np.array([1.0, 1.0]), [(4300, 9000)], 0)
    places, per_step = plain.axle_places(length, 0)
    tips = np.where(np.minimum(places, length - places) < 1, 1.0, 0)
    assert plain.largest_of_axles(train, tips[None], per_step) == [2 if 4300 <= length <= 9000 else 1]


def test_plain_shear_with_tension_solves_its_linear_program():
    loads = spread(4, 4, 0, 15_000), spread(20, 20, 0, 15_000, "live"), single("point", 5e4, 4000, "live")
    analysis = Analysis(Member((6000, 6000, 3000), (PIN, PIN, PIN, FREE), loads), [5000])
    dead, live = (analysis.states[0][case].parts for case in ("dead", "live"))
    moment, shear = np.concatenate([dead, live]).T[:2]
    bounds = [(0.9, 1.2)] + [(0, 1.6)] * len(live)
    best = -linprog(shear, A_ub=[-moment], b_ub=[-4e7], bounds=bounds).fun
    assert best < -linprog(shear, bounds=bounds).fun
    combination = {"dead": (1.2, 0.9), "live": (1.6, 0)}
    assert analysis.shear_with_tension([combination], -1, 1, 4e7) == pytest.approx([best])
