"""Bars that are too short to carry a force earn no credit. `benchmarks/laws.py stubs` tries many more."""

import pytest
from stub_law import law_4_faults


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_no_stub_or_token_overlap_mends_a_check(seed):
    assert law_4_faults(seed) == []
