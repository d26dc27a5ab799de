"""A slice of the random members of `load_laws`, which says how to run more."""

import pytest
from load_laws import law_2_faults


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_an_absent_or_negligible_load_does_no_harm(seed):
    assert law_2_faults(seed) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", [128, 138, 259, 272, 301, 331, 459, 630, 633, 723, 764, 789, 2005, 3351])
def test_members_that_once_broke_the_law(seed):
    assert law_2_faults(seed, every_removal=True) == []
