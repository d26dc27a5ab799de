"""The elastic envelopes of moment and shear, against closed forms in N and mm."""

import numpy as np
import pytest
from helpers import check_of, row, uniform, worked
from light_beams import AS_FACTORED
from pytest import approx
from worked_section import BOTH, L

from frpbeam.actions.shear_pairs import shears_by_face
from frpbeam.actions.vehicles.traffic import MOMENT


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


@pytest.mark.parametrize("share", [0.1, 0.3, 0.5, 0.8])
def test_the_moment_under_a_triangular_load_is_exact_within_each_cell(share):
    """On a simple span under a load that rises to w, it is w x (L² - x²)/6L."""
    document = worked(loads=[uniform(0, uniform_end="30 kN/m")], check=AS_FACTORED)
    demands = check_of(document)._context.demands
    grid = demands.grid
    x = grid.x[:-1] + share * grid.dx
    assert demands.moment(1, np.arange(len(x)), share) == approx(30 * x * (L**2 - x**2) / (6 * L), rel=1e-9)


@pytest.mark.parametrize("share", [0.0, 0.2, 0.4, 0.6, 0.9])
def test_one_axle_stands_on_the_section_that_it_bends_most_even_within_a_cell(share):
    demands = check_of(worked(loads=None, vehicles=[{"axles": ["60 kN"], "gaps": []}]))._context.demands
    grid, (traffic,) = demands.grid, demands.traffic
    cell = len(grid.dx) // 3
    assert traffic.placement(MOMENT, 1, cell, share).places == approx([grid.x[cell] + share * grid.dx[cell]])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_largest_shear_with_sagging_is_at_each_point_of_contraflexure(sign):
    """In a clamped span those points are L/√12 from the middle, and lie between the nodes of the grid."""
    document = worked(bars=BOTH, beam={"supports": ["fixed"] * 2}, loads=[uniform(10)], check=AS_FACTORED)
    demands = check_of(document)._context.demands
    cells = np.arange(len(demands.grid.dx))[:, None].repeat(2, axis=1)
    ends = np.tile([0.0, 1.0], (len(cells), 1))
    sagging = shears_by_face(demands, sign, cells, ends)["sagging"]
    assert sagging.shear.max() == approx(10 * L / 12**0.5, rel=1e-3)
