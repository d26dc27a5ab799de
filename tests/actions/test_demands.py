"""The elastic envelopes of moment and shear, against closed forms in N and mm."""

import numpy as np
from helpers import check_of, row, worked
from pytest import approx
from worked_section import BOTH


def test_two_hl_93_trucks_hog_a_support():
    """90% of the lane and of two trucks, 15 m or more apart, on the influence line of two 30 m spans."""
    unfactored = {"combinations": [{"dead": 1, "live": 1}]}
    beam = {"spans": ["30 m"] * 2}
    document = worked(bars=BOTH, beam=beam, loads=[], vehicles=[{"standard": "hl-93"}], check=unfactored)
    front = np.arange(0, 51.4, 0.01)
    a = 30 - np.abs(front[:, None] + [0, 4.3, 8.6] - 30)
    truck = a * (30**2 - a**2) / (4 * 30**2) @ [35, 145, 145]
    best_beyond = np.maximum.accumulate(truck[::-1])[::-1]
    both = (truck[:-2360] + best_beyond[2360:]).max()  # 8.6 + 15 m from front to front
    expected = 0.9 * (1.33 * both + 9.3 * 30**2 / 8)
    assert row(check_of(document), "flexure", "hogging").demand == approx(1e6 * expected, rel=1e-4)
