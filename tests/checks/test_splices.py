"""An overlap is worth what its length makes it: a lap, or two bars that stop."""

import pytest
from helpers import has_notice
from pytest import approx

import frpbeam

GLASS = {"type": "glass", "modulus": "60 GPa", "strength": "1000 MPa"}


def bars(count, size, face, start=None, end=None):
    place = {"face": face} if isinstance(face, str) else {"depth": f"{face} mm"}
    extent = {} if start is None else {"from": f"{start} m", "to": f"{end} m"}
    return {"material": "g", "size": size, "count": count, **place, **extent}


def beam_of(size, spans, dead, entries, code="aci-440.11-22", supports=None):
    width, height = size
    return frpbeam.load(
        {
            "code": code,
            "concrete": {"fc": "35 MPa"},
            "materials": {"g": GLASS},
            "section": {"width": f"{width} mm", "height": f"{height} mm", "cover": "40 mm"},
            "beam": {"spans": [f"{x} m" for x in spans], **({"supports": supports} if supports else {})},
            "loads": [{"case": "dead", "uniform": f"{dead} kN/m"}],
            "bars": entries,
            "stirrups": [{"material": "g", "size": "G13", "spacing": "75 mm"}],
        }
    )


def row(beam, id, bending):
    found = (x for x in frpbeam.check_beam(beam).checks if (x.id, x.bending) == (id, bending))
    return max(found, key=lambda check: check.utilisation)


@pytest.mark.parametrize("code", ["aci-440.11-22", "aci-440.1r-15", "csa-s806-12", "kds-14-20-68"])
def test_a_token_overlap_past_the_point_of_inflection_anchors_nothing(code):
    over_support = [bars(5, "G25", "bottom"), bars(5, "G25", "top", 2.36, 4.04)]
    beyond = [bars(5, "G25", "top", 0, 2.38), bars(5, "G25", "top", 4.02, 6.4)]
    beam = beam_of((520, 700), [3.2, 3.2], 165, over_support + beyond, code)
    development, extension = (row(beam, id, "hogging") for id in ("development", "bar-extension"))
    assert development.capacity == approx(3200 - 2360) and not development.passed
    # The point of inflection of two equal spans is a quarter of a span from the support, at 2.4 m.
    assert extension.capacity == approx(2400 - 2360, abs=10) and not extension.passed
    assert has_notice(frpbeam.check_beam(beam), "overlap-shorter-than-lap")


def test_a_lap_that_is_never_in_tension_does_not_develop_the_bars():
    entries = [bars(5, "G25", "bottom"), bars(5, "G25", "top", 1.3, 5.1)]
    entries += [bars(5, "G25", "top", 0, 2.33), bars(5, "G25", "top", 4.07, 6.4)]
    beam = beam_of((520, 700), [3.2, 3.2], 165, entries)
    assert row(beam, "development", "hogging").capacity == approx(3200 - 1300)


def test_hanger_bars_that_overlap_the_top_bars_do_not_fail_a_sound_beam():
    sound = [bars(4, "G22", "bottom"), bars(4, "G22", "top", 2.3, 5.7)]
    hangers = [bars(2, "G13", "top", 0, 3.02), bars(2, "G13", "top", 4.98, 8)]
    for entries in (sound, sound + hangers):
        assert frpbeam.check_beam(beam_of((400, 550), [4, 4], 36, entries)).passed


def spliced(overlap, second_row):
    """Return a 3 m span whose bottom bars all stop near midspan, and hand their force to others."""
    entries = [bars(4, "G19", 437, 0, 1.5 + overlap / 2), bars(4, "G19", second_row, 1.5 - overlap / 2, 3)]
    return beam_of((700, 500), [3], 70, [*entries, bars(2, "G13", "top")])


@pytest.mark.parametrize(("overlap", "second_row"), [(0.98, 437), (1.04, 437), (0.8, 392)])
def test_all_the_bars_need_a_lap_whether_they_touch_or_not(overlap, second_row):
    found = row(spliced(overlap, second_row), "development", "sagging")
    # ACI 440.11 with the most cover that counts, 3.5 diameters. The bars reach about 690 MPa at crushing.
    least = 1.3 * 19.1 * (690 / (0.083 * 35**0.5) - 340) / (13.6 + 3.5)
    assert found.capacity == approx(1000 * overlap) and found.demand > least > found.capacity
    assert "the lap from" in found.note


def test_bars_that_stand_far_apart_need_two_laps():
    near, far = (row(spliced(0.8, depth), "development", "sagging") for depth in (392, 280))
    assert "twice as long" in far.note and far.demand >= 2 * 0.9 * near.demand


@pytest.mark.parametrize("embedment", [None, "900 mm"])
def test_an_embedment_does_not_turn_staggered_bars_into_a_lap(embedment):
    wall = {"type": "fixed", "width": "300 mm", **({"embedment": embedment} if embedment else {})}
    entries = [bars(4, "G19", "top", 0, 1.3), bars(4, "G19", "top", 0.45, 2), bars(2, "G13", "bottom")]
    beam = beam_of((520, 600), [2], 25, entries, supports=[wall, "free"])
    found = row(beam, "development", "hogging")
    assert found.capacity == approx(1300 - 450) and not found.passed
    assert frpbeam.detail_beam(beam).check_passed is False


def test_slab_bars_at_spacings_that_do_not_interleave_get_a_warning():
    def is_uneven(added):
        layer = {"material": "g", "size": "G16", "face": "bottom"}
        document = beam_of((1000, 250), [4.5], 3, [bars(2, "G13", "top")]).to_dict()
        document["bars"] = [layer | {"spacing": "200 mm"}, layer | {"spacing": added, "from": "0.7 m"}]
        del document["stirrups"]
        return has_notice(frpbeam.check_beam(frpbeam.load(document)), "uneven-bar-spacing")

    assert is_uneven("300 mm")
    assert not is_uneven("400 mm")


def with_stubs(through, stopping, code):
    """Return a 5 m span in which some G22 stop 300 mm from each support, where stubs overlap them."""
    entries = [through, bars(stopping, "G22", "bottom", 0.3, 4.7), bars(2, "G13", "top")]
    stubs = [bars(stopping, "G22", "bottom", 0, 0.76), bars(stopping, "G22", "bottom", 4.24, 5)]
    return beam_of((600, 600), [5], 8, entries + stubs, code)


def test_stubs_do_not_hide_a_cut_off():
    beam = with_stubs(bars(4, "G19", "bottom"), 4, "kds-14-20-68")
    share = row(beam, "cut-off-share", "sagging")
    assert share.demand == approx(22.2**2 / (22.2**2 + 19.1**2), rel=0.01) and not share.passed
    assert row(beam, "cut-off", "sagging").demand > 0


def test_stubs_are_not_bars_that_run_into_the_support():
    found = row(with_stubs(bars(4, "G19", "bottom"), 7, "aci-440.1r-15"), "support-bars", "sagging")
    assert found.capacity == approx(4 * 286.5, rel=0.01) and not found.passed


def test_bars_that_crack_control_relies_on_need_a_full_lap():
    """The three bars that run through are strong enough alone, but too few for crack control."""
    through = [bars(3, "G19", "bottom"), bars(2, "G13", "top")]
    alone = beam_of((600, 600), [5], 32, through)
    assert row(alone, "flexure", "sagging").passed and not row(alone, "crack-control", "sagging").passed
    overlapped = [bars(4, "G19", "bottom", 0, 2.9), bars(4, "G19", "bottom", 2.1, 5)]
    found = row(beam_of((600, 600), [5], 32, through + overlapped), "development", "sagging")
    assert found.capacity == approx(800) and not found.passed


def test_a_token_overlap_of_hanger_bars_gets_a_warning():
    entries = [bars(4, "G22", "bottom"), bars(2, "G19", "top", 0, 2.51), bars(2, "G19", "top", 2.49, 5)]
    result = frpbeam.check_beam(beam_of((400, 600), [5], 10, entries, "kds-14-20-68"))
    assert has_notice(result, "overlap-shorter-than-lap", "top")
