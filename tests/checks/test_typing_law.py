"""The same member, typed another way, gets the same verdict. `benchmarks/laws.py` tries many more."""

import pytest
import retyped
from typing_law import RETYPINGS, law_1_faults

SEEDS = [*range(60), 118, 920, 1268, 1581, 3001, 3623]  # the last six once broke the law


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_no_check_changes_with_the_typing(seed):
    assert law_1_faults(seed) == []


def test_the_seeds_reach_every_shape_code_and_typing():
    members = [retyped.random_member(seed) for seed in SEEDS]
    assert {member.shape for member in members} == set(retyped.SHAPES)
    assert {member.code for member in members} == set(retyped.CODES)
    for retyping in RETYPINGS:
        assert sum(retyping(member) not in (None, member) for member in members) >= 15
