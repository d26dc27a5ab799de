"""A bar that is too short to be developed cannot stand in for bars that stop beside it."""

from math import sqrt

import pytest
from even_bars import member
from helpers import check_of, row, uniform
from pytest import approx


@pytest.mark.parametrize("has_stubs", [False, True])
def test_a_stub_does_not_lengthen_the_extension_of_a_cut_bar(has_stubs):
    """The two bars that go on rupture, and are enough as far as the place where w x (L - x)/2 is φMn."""
    document = member(["6 m"], ["pin", "pin"], [uniform(17)], self_weight=False)
    bottom, top = document["bars"]
    extents = [(0, 6000), (1500, 4500)]
    pairs = [bottom | {"count": 2, "from": f"{start} mm", "to": f"{end} mm"} for start, end in extents]
    document["bars"] = [top, *pairs]
    if has_stubs:  # in an inner row, so that they are not lapped to the cut bars
        stub = {"material": "astm-d7957", "size": "#6", "count": 2, "depth": "480 mm"}
        document["bars"] += [stub | {"from": f"{x} mm", "to": f"{x + 700} mm"} for x in (1400, 3900)]
    d, ffu = 600 - 40 - 12.7 - 19.1 / 2, 544.7
    balanced_depth = 0.003 / (0.003 + ffu / 44_800) * d
    strength = 0.55 * 568 * ffu * (d - 0.8 * balanced_depth / 2)
    last_needed = 3000 - sqrt(3000**2 - 2 * strength / (1.4 * 17))
    assert row(check_of(document), "bar-extension").capacity == approx(last_needed - 1500, abs=10)
