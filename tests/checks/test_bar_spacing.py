"""The gaps between bars and rows, their cover, and the fit of stirrups. The working is in N and mm."""

from math import sqrt

import pytest
from by_hand import corner_bar, pair
from case_files import case_file, check_case
from helpers import bars, check_of, has_notice, row, worked
from pytest import approx

import frpbeam


def test_bars_in_a_flange_keep_their_cover_to_its_underside():
    """KDS 14 20 68, 4.6.3. Covers are in whole millimetres."""
    underside = 50 + 9.53 + 22.2
    found = row(check_of(case_file("G09")), "cover", "hogging")
    assert (found.demand, found.capacity) == (50, round(75 - underside))
    assert (found.passed, found.note) == (False, "the bars stand out of the concrete")


@pytest.mark.parametrize(
    "section",
    [{}, {"shape": "inverted-tee", "flange_width": "260 mm", "flange_thickness": "150 mm"}],
    ids=["rectangle", "with a ledge of 5 mm"],
)
def test_the_legs_of_a_stirrup_must_fit_the_web(section):
    result = check_of(case_file("G10", section=section))
    assert pair(result, "stirrup-fit") == approx((6 * 12.7 + 5 * 19 * 4 / 3 + 2 * 40, 250))
    assert not result.passed


def widest_spacing_in_the_band_beam():
    """KDS 14 20 68, 4.4.1.1, for cracks of 0.7 mm."""
    d, Af = 400 - 40 - 9.53 - 12.7, 4 * 506.7
    rho_n = Af / (1100 * d) * 60_000 / (8500 * 39 ** (1 / 3))
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    stress = (55 + 24e-6 * 1100 * 400) * 3500**2 / 8 / (Af * d * (1 - k / 3))
    reach = 60_000 * 0.7 / (stress * 1.2)
    return min(1.15 * reach - 2.5 * (40 + 9.53), 0.94 * reach)


@pytest.mark.parametrize(("spread", "spacings"), [("400 mm", 2), (None, 1)], ids=["bunched", "spread out"])
def test_bunching_bars_cannot_help_crack_control(spread, spacings):
    """The four legs are evenly spaced, and the bars stand in their bends: 337 mm apart, not an even 325.

    Bunched bars leave the outer bends empty, and an empty corner counts as half of a spacing.
    """
    document = case_file("O2")
    document["bars"][0] = {key: x for key, x in (document["bars"][0] | {"spread": spread}).items() if x}
    between_legs = (1100 - 2 * 40 - 9.53) / 3
    outer_bend = corner_bar(40, dv=9.53)
    inner_bend = corner_bar(40 + between_legs, dv=9.53)
    result = check_of(document)
    expected = spacings * (inner_bend - outer_bend), widest_spacing_in_the_band_beam()
    assert pair(result, "crack-control") == approx(expected)
    assert not result.passed


@pytest.mark.slow
def test_mats_that_overlap():
    gap = row(check_of(check_case("F08-mats-overlap")), "layer-gap")
    assert (gap.capacity, gap.passed) == (approx(-0.8), False)
    beam = frpbeam.design_beam(frpbeam.load(check_case("F08-*-design")), least_depth=True).beam
    top = max(beam.section.tension_layers(beam.layers, "hogging"), key=lambda layer: layer.depth)
    bottom = min(beam.section.tension_layers(beam.layers, "sagging"), key=lambda layer: layer.depth)
    assert bottom.depth - top.depth - (top.diameter + bottom.diameter) / 2 >= 25


def test_bars_by_spacing_in_a_beam_are_whole():
    result = check_of(check_case("F09*"))
    assert row(result, "minimum-reinforcement").capacity == 2040
    assert row(result, "deflection-long-term").demand == approx(26.5, rel=0.01) and has_notice(
        result, "bar-count-from-spacing", "4 bar"
    )


def test_a_layer_gap_is_shown_up_to_four_times_its_limit():
    def ids(depth):
        return {each.id for each in check_of(worked(bars=[bars(), bars(2, "#8", depth)])).checks}

    assert "layer-gap" in ids(440 - 25.4 - 99) and "layer-gap" not in ids(440 - 25.4 - 101)
