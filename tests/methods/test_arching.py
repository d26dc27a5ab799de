"""The arching of loads near a support, and the scatter of shear strength in short spans."""

import pytest
from helpers import point, worked
from pytest import approx

import frpbeam
from frpbeam.methods.shear.arching import arching_share


@pytest.mark.parametrize("span", [0, 1, 2])
def test_a_load_arches_to_the_support_beside_it_in_any_span(span):
    # 1.5 d from the right support, and far from the left.
    left = 4000 * span
    beam = frpbeam.load(worked(beam={"spans": ["4 m"] * 3}, loads=[point(50, left + 3400)]))
    assert arching_share(beam, left + 3400, left + 4000, -1, 400) == 1
    assert arching_share(beam, left, left + 3400, 1, 400) == 0


def test_the_scatter_with_stirrups_passes_from_short_to_slender_tests():
    """Half way from M/V = 2.5 d to 3 d, between the two groups' lognormal means of 0.964 and 1.065."""
    document = worked(beam={"spans": [f"{5.5 * 440} mm"]}, loads=[point(100, 2.75 * 440)])
    scatter = frpbeam.analyse_beam(frpbeam.load(document))._shear_loads.failures[0].scatter
    assert scatter.mean == approx((0.964 * 1.065) ** 0.5, rel=5e-3)
