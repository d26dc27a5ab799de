"""The arithmetic of `methods.terms`."""

from math import isnan, nan

import numpy as np
import pytest

from frpbeam.methods.terms import every, maximum, minimum


def test_every_needs_all_of_an_array():
    assert every(np.array([True, True])) and not every(np.array([True, False]))


@pytest.mark.parametrize("extreme", [minimum, maximum])
def test_a_limit_does_not_hide_an_undefined_value(extreme):
    assert isnan(extreme(nan, 1.0)) and isnan(extreme(1.0, nan))
