"""The points of a code's diagram of axial force against moment, by hand in N and mm.

The column is 400 x 400, with three #8 at 60 mm from each face.
"""

import pytest
from helpers import bars, worked
from pytest import approx

import frpbeam

AXIAL_LIMIT = 0.8 * 0.65 * 0.85 * 35 * 400**2
either_branch = pytest.mark.parametrize("bending", ["sagging", "hogging"])


def branch(bending):
    section, rows = {"width": "400 mm", "height": "400 mm"}, [bars(3, "#8", 60), bars(3, "#8", 340)]
    column = frpbeam.load(worked(section=section, bars=rows, beam=None, loads=None))
    return getattr(frpbeam.interaction(column, 200).design, bending)


@either_branch
def test_the_corner_where_a_branch_meets_the_axial_limit(bending):
    """There the block is 320 mm deep and no bar is in tension, so the force is 40 mm from the centre."""
    found = branch(bending)
    corner = list(found.mode).index("axial-limit")
    assert found.axial[corner] == approx(AXIAL_LIMIT)
    assert found.moment[corner] == approx(AXIAL_LIMIT * 40, rel=5e-4)
    assert found.axial[corner - 1] < AXIAL_LIMIT and found.moment[corner:].argmax() == 0


@either_branch
def test_the_strength_factor_runs_from_rupture_to_crushing(bending):
    found = branch(bending)
    assert (found.phi[0], found.phi[-1]) == approx((0.55, 0.65))
    assert found.axial[0] == approx(-0.55 * 0.85 * 700 * 3060, rel=1e-9)
