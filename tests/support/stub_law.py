"""The law that bars which are too short to carry a force earn no credit.

Adding a stub, or cutting bars and overlapping them a little, never turns a failure into a pass.
"""

import random
from dataclasses import replace
from itertools import accumulate

import retyped
from typing_law import TOLERANCE, utilisations

TOO_SHORT = 10  # diameters; no code develops a force in so short a length
# If a stub mends a check of the section, one of these must fail on the same face in its place.
ON_THE_ENDS = ("development", "end-anchorage", "embedment", "bar-extension")


def tempting_places(member):
    """Return the places at which a short bar might be given credit: supports, midspans and ends of bars."""
    nodes = list(accumulate(member.spans, initial=0))
    middles = [(left + right) / 2 for left, right in zip(nodes, nodes[1:])]
    ends = [x for bars in member.bars for x in (bars.start, bars.end)]
    return sorted({*nodes, *middles, *ends})


def with_stub(draw, member):
    """Return the member with a short copy of one entry at a tempting place, and that entry."""
    bars, middle = draw.choice(member.bars), draw.choice(tempting_places(member))
    half = TOO_SHORT * bars.diameter / 2
    start, end = max(middle - half, 0), min(middle + half, member.length)
    stub = replace(bars, start=start, end=end, hooks=(False, False))
    return replace(member, bars=(*member.bars, stub)), bars


def with_token_overlap(draw, member):
    """Return the member with one entry cut in two pieces that overlap a little, and that entry.

    Lapped or staggered bars are not cut, because a piece of one could then make a real lap with another.
    """
    uncut = [
        bars
        for bars in member.bars
        if not any(retyped.run_past_each_other(bars, other) for other in member.bars)
    ]
    if not uncut:
        return member, member.bars[0]
    bars = draw.choice(uncut)
    half = TOO_SHORT * bars.diameter / 2
    inside = [x for x in tempting_places(member) if bars.start + 2 * half < x < bars.end - 2 * half]
    middle = draw.choice([*inside, round(bars.start + (bars.end - bars.start) * draw.uniform(0.2, 0.8))])
    left = replace(bars, end=middle + half, hooks=(bars.hooks[0], False))
    right = replace(bars, start=middle - half, hooks=(False, bars.hooks[1]))
    others = [each for each in member.bars if each is not bars]
    return replace(member, bars=(*others, left, right)), bars


def law_4_faults(seed):
    """Return each check of a random member that a stub or a token overlap mends at no cost."""
    member, draw = retyped.random_member(seed), random.Random(f"law 4 {seed}")
    before, faults = utilisations(member), []
    for change in (with_stub, with_token_overlap):
        changed, bars = change(draw, member)
        after = utilisations(changed)
        bendings = {"bottom": ["sagging"], "top": ["hogging"], "ring": ["sagging", "hogging"]}[bars.face]
        if any(after.get((id, bending), 0.0) > 1 for id in ON_THE_ENDS for bending in bendings):
            continue
        for key, used in before.items():
            if used > 1 + TOLERANCE and after.get(key, 0.0) <= 1:
                faults.append(f"{change.__name__}: {key} goes from {used} to {after.get(key)}")
    return faults
