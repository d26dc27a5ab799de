"""The section and the failure mode that a reliability analysis takes from the loads."""

from case_files import check_case
from pytest import approx

import frpbeam


def test_reliability_finds_the_section_that_load_reverses():
    error = {"model_error": {"bias": 0.941, "cov": 0.146}}  # that with which the bound below was worked out
    result = frpbeam.analyse_reliability(
        frpbeam.load(check_case("F10*") | {"reliability": error}), samples=4000
    )
    assert (result.bending, result.dead_moment, result.live_moment) == (
        "hogging",
        approx(-188.8e6),
        approx(208e6),
    )
    assert result.reliability_index.value <= 1.2


def test_reliability_counts_the_shear_that_governs():
    result = frpbeam.analyse_reliability(frpbeam.load(check_case("O7*")), samples=1000)
    assert result.reliability_index.value < 3 < 5 < result.modes["flexure"].reliability_index.value
    assert result.modes["shear"].share > 0.99
