"""Laps and butt joints must not make bars seem closer, or more than they are."""

import pytest
from by_hand import corner_bar, cover_left_by
from case_files import check_case
from helpers import analysis_of, bars, check_of, has_notice, problems, row, steps_of, uniform, worked
from pytest import approx

import frpbeam


def over_a_support(top, load=30, **changes):
    section = {"width": "400 mm", "height": "500 mm"}
    member = {"spans": ["6 m", "6 m"]}
    return worked(section=section, bars=[bars(), *top], beam=member, loads=[uniform(load)], **changes)


def lapped(start, end):
    return [bars(3, "#8", 60, to=f"{end} mm"), bars(3, "#8", 60, **{"from": f"{start} mm"})]


@pytest.mark.parametrize("code", ["aci-440.11-22", "aci-440.1r-15", "kds-14-20-68", "kds-24-50-05"])
def test_a_lapped_pair_counts_once_for_spacing(code):
    # The outer bar of each corner pair stands where the bend begins, and its partner touches it.
    to_pair = corner_bar(cover_left_by(60)) + 25.4 / 2
    found = row(check_of(over_a_support(lapped(4000, 8000), load=15), code), "crack-control", "hogging")
    assert (found.at, found.demand) == approx((6000, (400 - 2 * to_pair) / 2))


def test_a_lap_at_a_peak_has_the_strength_of_one_set_of_bars():
    with_lap, whole = (check_of(over_a_support(top)) for top in (lapped(4000, 8000), [bars(3, "#8", 60)]))
    assert row(with_lap, "flexure", "hogging").capacity == approx(row(whole, "flexure", "hogging").capacity)


def test_csa_counts_a_lapped_pair_once():
    found = row(check_of(over_a_support(lapped(4000, 8000)), "csa-s806-12"), "crack-control", "hogging")
    assert (found.at, steps_of(found)["n_b"]) == approx((6000, 3))


def test_a_lap_where_the_moment_is_low_gets_no_warning():
    result = check_of(over_a_support(lapped(1000, 3500)))
    assert not has_notice(result, "lap-at-peak-moment") and not has_notice(result, "overlap-shorter-than-lap")


def test_lapped_pairs_crack_wider_than_the_same_bars_spread_evenly():
    def widest(top):
        widths = frpbeam.analyse_service(frpbeam.load(over_a_support(top, 40))).crack_widths
        return {id: max(each.top) for id, each in widths.items()}

    paired, even = widest(lapped(4000, 8000)), widest([bars(6, "#8", 60)])
    assert all(paired[id] >= 0.99 * even[id] for id in even)
    assert any(paired[id] > 1.2 * even[id] for id in even)


def test_crack_control_is_named_where_no_spacing_would_do():
    # The stress in the lighter bars of the shorter span leaves a limit just over zero.
    left, right = bars(2, "#5", 400, to="6500 mm"), bars(2, "#5", 400, **{"from": "6500 mm"})
    for load in range(6, 16):
        loads = [uniform(load, to="6 m"), uniform(20, **{"from": "6 m"})]
        document = over_a_support([bars(6, "#8", 60)]) | {"loads": loads}
        document["bars"][:1] = [left, right]
        found = row(check_of(document), "crack-control", "sagging")
        assert found.at > 6500 and found.note == "no spacing would do"


def simple_span(*entries):
    """400 x 450, d 386, under 28.32 kN/m over 5 m, which is 88.5 kN·m."""
    return worked(
        concrete={"fc": "30 MPa"},
        materials={"gfrp": {"modulus": "60 GPa", "strength": "1000 MPa"}},
        section={"width": "400 mm", "height": "450 mm"},
        bars=[bars(3, "G22", 386), *entries],
        beam={"spans": ["5 m"]},
        loads=[uniform(28.32)],
    )


# Two bars, so that the three which run through are as evenly spaced as they would be alone.
BUTTED = bars(2, "G22", 386, to="2.5 m"), bars(2, "G22", 386, **{"from": "2.5 m"})


@pytest.mark.parametrize("code", ["aci-440.11-22", "aci-440.1r-15", "kds-14-20-68", "kds-24-50-05"])
def test_bars_that_meet_end_to_end_do_not_count_at_the_joint(code):
    # Three G22 are 1161 mm², and k is about 0.17.
    result = check_of(simple_span(*BUTTED), code)
    assert row(result, "sustained-stress").demand == approx(88.5e6 / (1161 * 386 * (1 - 0.17 / 3)), rel=0.003)
    assert row(result, "flexure").capacity == approx(row(check_of(simple_span(), code), "flexure").capacity)
    assert not result.passed and has_notice(result, "bars-meet-end-to-end", "2.5 m")


def test_the_analyses_see_a_butt_joint():
    butted, plain = simple_span(*BUTTED), simple_span()
    assert analysis_of(butted).failure.load_factor == approx(analysis_of(plain).failure.load_factor, rel=1e-4)
    for run, value in (
        (frpbeam.analyse_service, lambda result: result.crack_widths["aci-440.1r-06"].width),
        (
            lambda beam: frpbeam.analyse_reliability(beam, samples=500),
            lambda result: result.capacity.mean.value,
        ),
    ):
        with_joint, without = (run(frpbeam.load(each)) for each in (butted, plain))
        assert value(with_joint) == approx(value(without), rel=1e-3)
        assert has_notice(with_joint, "bars-meet-end-to-end")


def test_top_bars_given_span_by_span_do_not_cross_the_support():
    halves = [bars(3, "#8", 60, to="6 m"), bars(3, "#8", 60, **{"from": "6 m"})]
    found = row(check_of(over_a_support(halves)), "flexure", "hogging")
    assert (found.capacity, found.passed) == (0, False)


def test_bars_that_meet_in_compression_are_left_as_they_are():
    document = over_a_support([bars(6, "#8", 60)])
    document["bars"][:1] = [bars(to="6 m"), bars(**{"from": "6 m"})]
    assert not has_notice(check_of(document), "bars-meet-end-to-end")


def test_bars_that_only_meet():
    document = check_case("F11*")
    assert "crosses 3 m" in problems(analysis_of, document)["bars"]
    assert "crosses 3 m" in problems(frpbeam.analyse_reliability, frpbeam.load(document))["bars"]
    for lap, is_short in ((3100, True), (5500, False)):
        document["bars"][0]["to"] = f"{lap} mm"
        assert (analysis_of(document).governing.mode == "bond") == is_short


def test_bars_that_only_meet_end_to_end_fail_and_a_lap_passes():
    def spliced(lap):
        return check_of(
            worked(
                bars=[bars(2, to=f"{3000 + lap / 2} mm"), bars(2, **{"from": f"{3000 - lap / 2} mm"})],
                loads=[uniform(12)],
            )
        )

    assert not spliced(0).passed and not row(spliced(500), "development").passed
    lapped = spliced(2000)
    assert row(lapped, "development").passed
    assert "bar-extension" not in {check.id for check in lapped.checks}  # a lap is no cut-off
