"""The differences between frpbeam's demands and reactions and those of the plain second program."""

import random
from itertools import product
from typing import NamedTuple

import numpy as np
import plain_program as plain
import pytest
from plain_program import BESIDE, Analysis
from random_members import beam_file

import frpbeam

AGREEMENT, ROUNDING = 0.005, 0.0001
LEAST_FORCE, LEAST_MOMENT = 1e3, 1e6  # Scales for a diagram that is all but empty.
BENDING = {"sagging": 1, "hogging": -1}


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
