"""The bond equation of KDS 24 50 05, 8.1, against values worked by hand."""

import numpy as np
import pytest
from pytest import approx

from frpbeam.methods import bond


@pytest.mark.parametrize(
    ("length", "C", "alpha", "stress"),
    [
        (420, 62.2, 1.0, 349),  # 0.4910 × (16.87 × 22.05 + 340)
        (100, 62.2, 1.0, 210),  # 0.4910 × (16.87 × 5.249 + 340)
        (100, 62.2, 1.5, 140),
        (420, 19.05, 1.0, 325),  # 0.4910 × (14.6 × 22.05 + 340)
        (420, 200, 1.0, 352),  # C counts up to 3.5 diameters: 0.4910 × (17.1 × 22.05 + 340)
    ],
)
def test_a_straight_bar_of_19_mm(length, C, alpha, stress):
    assert bond.straight_bar_stress(35, 19.05, length, C, alpha) == approx(stress, abs=0.6)


def test_the_development_length_of_equation_8_1_3_holds_its_stress():
    length = (1.5 * 595 / (0.083 * 40**0.5) - 340) / (13.6 + 50 / 25) * 25
    assert bond.straight_bar_stress(40, 25, length, 50, 1.5) == approx(595)


def test_the_stress_falls_to_zero_with_the_length():
    at_five_diameters = 0.083 * 6 * (15.6 * 5 + 340)
    stresses = bond.straight_bar_stress(36, 20, np.array([0, 1, 50, 100]), 40, 1.0)
    assert stresses == approx(at_five_diameters * np.array([0, 0.01, 0.5, 1]))


def test_the_hook_length_of_equation_8_1_5_holds_the_strength():
    assert bond.hooked_bar_stress(36, 20, 800 / 3.1 * 20 / 6) == approx(800)


def test_a_top_bar_has_over_300_mm_cast_below_it():
    assert (bond.top_bar_factor(300), bond.top_bar_factor(301)) == (1.0, 1.5)
