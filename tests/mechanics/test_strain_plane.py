"""The section kernel under an axial force, shrinkage and creep."""

import numpy as np
import pytest
from helpers import bars, worked
from pytest import approx
from scipy.optimize import brentq

import frpbeam
from frpbeam.mechanics.section.curve import Actions, BentSection

EC = 4700 * 35**0.5
LINEAR = [[0.01, f"{0.01 * EC} MPa"]]


def bent(document):
    beam = frpbeam.load(document)
    return BentSection.of(beam.concrete, beam.section, beam.layers, "sagging", beam.file.analysis)


def test_a_uniform_strain_carries_what_the_parabola_and_the_bars_give():
    section = bent(worked(bars=[bars(depth=60), bars(depth=440)]))
    x = 0.001 / (2 * 35 / EC)
    force = 300 * 500 * 35 * (2 * x - x**2) + 2 * 2040 * 50_000 * 0.001
    moment, top = section.balanced(np.zeros(1), Actions(axial=force, axis=250.0))
    assert (top[0], moment[0]) == approx((0.001, 0), abs=1e-6, rel=1e-6)


def test_no_strain_carries_more_than_the_squash_load():
    assert np.isnan(bent(worked()).balanced(np.zeros(1), Actions(axial=1.2 * 300 * 500 * 35)).moment[0])


def test_bars_at_one_face_bend_a_shrinking_section_by_the_closed_form():
    section = bent(worked(analysis={"concrete_law": LINEAR})).crept(2.0)
    nA = 2040 * 50_000 * 3 / EC
    centroid = (150_000 * 250 + nA * 440) / (150_000 + nA)
    inertia = 300 * 500**3 / 12 + 150_000 * (centroid - 250) ** 2 + nA * (440 - centroid) ** 2
    curvature = 0.0004 * nA * (440 - centroid) / inertia
    assert section.balanced(np.array([curvature]), Actions(shrinkage=0.0004)).moment[0] == approx(0, abs=10)
    unbent = section.balanced(np.zeros(1) + 1e-12, Actions(shrinkage=0.0004)).moment[0]
    assert unbent == approx(-EC / 3 * inertia * curvature, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("axial", [-300e3, 0, 800e3, 3000e3])
@pytest.mark.parametrize("shrinkage", [0, 0.0005])
def test_a_tee_agrees_with_thin_layers(axial, shrinkage):
    tee = {"shape": "tee", "flange_width": "700 mm", "flange_thickness": "100 mm"}
    section = bent(worked(section=tee, bars=[bars(2, depth=50), bars()], analysis={"tension": "none"}))
    y, curvature, peak = np.arange(0.025, 500, 0.05), 4e-6, 2 * 35 / EC

    def forces(top):
        x = np.maximum(top - curvature * y, 0) / peak
        concrete = 35 * (2 * x - x**2) * np.where(y < 100, 700, 300) * 0.05
        depths = np.array([50, 440])
        pull = np.array([1020, 2040]) * 50_000 * (top - curvature * depths + shrinkage)
        return concrete.sum() + pull.sum(), concrete @ (200 - y) + pull @ (200 - depths)

    top = brentq(lambda top: forces(top)[0] - axial, -0.01, 0.003, xtol=1e-15)
    found = section.balanced(np.array([curvature]), Actions(shrinkage, axial, 200.0))
    assert (found.top_strain[0], found.moment[0]) == approx((top, forces(top)[1]), rel=1e-5)
