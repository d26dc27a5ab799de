"""The places of a cage's bars, worked by hand in mm.

The beam is 500 high and 6 m long, with 40 of cover over #4 stirrups (12.7), whose bends have an inside radius
of 38.1. A #8 bar is 25.4 thick, so its centre is 65.4 from a face that it lies against.
"""

from itertools import pairwise
from math import cos, hypot, pi, sin

import pytest
from by_hand import corner_bar, corner_bar_in_bend, rise_in_bend
from helpers import bars, changed, check_of, row, stirrups, worked
from pytest import approx
from shapes import mm, ring, shaped

import frpbeam
from frpbeam.reinforcement.cage import cage_of

DEPTH = 500 - 65.4
CORNER = corner_bar(40)  # 90.8 from the side


def bottom(count, start=None, end=None, size="#8", depth=DEPTH, **more):
    ends = {key: f"{x} mm" for key, x in (("from", start), ("to", end)) if x is not None}
    return bars(count, size, round(depth, 6), **ends, **more)


def beam(width, *entries, **changes):
    return changed(worked(section=mm(width=width, cover=40), bars=list(entries)), **changes)


def cage(document):
    return cage_of(frpbeam.load(document))


def across(document, x=3000):
    return sorted(bar.across for bar in cage(document).bars_at(x))


def both_sides(*offsets):
    """Return places that are these distances to each side of the centre line, from left to right."""
    return approx(sorted({side * offset for offset in offsets for side in (-1, 1)}), abs=1e-6)


def test_corner_bars_stand_where_the_bends_begin():
    document = beam(400, bottom(4))
    assert across(document) == both_sides(200 - CORNER, (200 - CORNER) / 3)
    assert [bar.depth for bar in cage(document).bars_at(3000)] == approx([DEPTH] * 4)


def test_with_no_stirrups_corner_bars_stand_at_the_cover():
    assert across(beam(400, bottom(3), stirrups=None)) == both_sides(200 - 40 - 12.7, 0)


def test_a_given_bend_radius_moves_the_corner_bars():
    document = beam(400, bottom(2), stirrups=[stirrups(bend_radius="60 mm")])
    assert across(document) == both_sides(200 - 40 - 12.7 - 60)


def test_the_corner_bars_of_a_full_row_ride_up_the_bends():
    """Level, four bars in 320 would have gaps of 20.7. At 45° round the bends, they have 32.7."""
    document, outer = beam(320, bottom(4)), 160 - corner_bar_in_bend(40)
    found = cage(document)
    assert across(document) == both_sides(outer, outer / 3)
    raised = DEPTH - rise_in_bend()
    assert [bar.depth for bar in found.bars_at(3000)] == approx([raised, DEPTH, DEPTH, raised])
    assert found.counted.layers[0].depth == approx((raised + DEPTH) / 2)
    corner = found.bars_at(3000)[-1]
    from_bends_centre = hypot(corner.across - (160 - CORNER), corner.depth - (500 - CORNER))
    assert from_bends_centre + 12.7 == approx(38.1)  # it touches the bend


def test_with_no_cover_a_full_row_keeps_its_depth_and_the_stirrup_is_larger():
    found = cage(worked())  # four bars in 300, at 60 from the bottom
    assert [bar.depth for bar in found.bars_at(3000)] == approx([440] * 4)
    assert across(worked()) == both_sides(90, 30)
    assert found.cover == approx(60 - 12.7 - 12.7 - rise_in_bend())


def test_each_bend_of_a_four_legged_stirrup_holds_a_bar():
    between_legs = (800 - 2 * 40 - 12.7) / 3
    document = beam(800, bottom(4), stirrups=[stirrups(legs=4)])
    assert across(document) == both_sides(400 - CORNER, 400 - between_legs - CORNER)


def test_added_bars_stand_between_the_through_bars_which_keep_their_places():
    document, outer = beam(500, bottom(3), bottom(2, 1500, 4500)), 250 - CORNER
    assert across(document, 500) == both_sides(outer, 0)
    assert across(document, 3000) == both_sides(outer, outer / 2, 0)


def test_entries_that_differ_only_in_their_count_are_one_row():
    assert across(beam(500, bottom(2), bottom(3))) == approx(across(beam(500, bottom(5))))


def test_lapped_bars_touch_in_pairs_and_count_once():
    document, outer = beam(400, bottom(2, end=3600), bottom(2, 2400)), 200 - CORNER
    found = cage(document)
    assert across(document) == both_sides(outer, outer - 25.4)
    (lap,) = found.laps
    assert (lap.start, lap.end) == (2400, 3600)
    assert [abs(left.across - right.across) for left, right in lap.pairs] == approx([25.4] * 2)
    for x in (2500, 3500):
        assert sum(layer.area for layer in found.counted.layers_at(x)) == 2 * 510
        assert sum(layer.area for layer in found.physical.layers_at(x)) == 4 * 510


def test_the_larger_bars_of_a_lap_count_all_along_it():
    found = cage(beam(400, bottom(2, end=3600, size="#6"), bottom(2, 2400)))
    assert [layer.diameter for x in (2300, 2500, 3500) for layer in found.counted.layers_at(x)] == [
        19.1,
        25.4,
        25.4,
    ]


@pytest.mark.parametrize(("start", "laps"), [(2000, 1), (1990, 0)])
def test_bars_that_overlap_by_more_than_half_the_longer_are_staggered(start, laps):
    found = cage(beam(400, bottom(2, end=4000), bottom(2, start, 5000)))
    assert len(found.laps) == laps
    assert sum(layer.count for layer in found.counted.layers_at(2900)) == (2 if laps else 4)


def test_staggered_bars_stand_apart():
    outer = 200 - CORNER
    assert across(beam(400, bottom(2, end=5400), bottom(2, 600))) == both_sides(outer, outer / 3)


def test_laps_that_fit_only_because_they_are_staggered():
    """A web of 385 has 385 - 2 × 60.1 = 264.7 for its bars, with the corner bars 45° round the bends.

    Four pairs need 8 × 25.4 + 3 × 25.4 = 279.4. With two pairs at a time, far less will do.
    """
    together = beam(385, bottom(4, end=3500), bottom(4, 2500))
    staggered = beam(385, bottom(2, end=2500), bottom(2, 1500), bottom(2, end=4500), bottom(2, 3500))
    crowded = row(check_of(together), "bar-fit")
    assert (crowded.demand, crowded.capacity) == approx((2 * corner_bar_in_bend(40) + 10 * 25.4, 385))
    assert [(lap.start, lap.end) for lap in cage(staggered).laps] == [(1500, 2500), (3500, 4500)]
    assert row(check_of(staggered), "bar-fit").passed
    for x in (2000, 4000):
        places = across(staggered, x)
        gaps = sorted(right - left - 25.4 for left, right in pairwise(places))
        assert gaps[:2] == approx([0, 0], abs=1e-6) and min(gaps[2:]) > 25.4 - 1e-6
        assert max(map(abs, places)) < 385 / 2 - corner_bar_in_bend(40) + 1e-6


def test_an_inner_row_stands_in_line_with_the_outer_one():
    found = cage(beam(500, bottom(5), bottom(3, depth=380)))
    outer, inner = found.rows_at(3000)
    assert outer.across == both_sides(250 - CORNER, (250 - CORNER) / 2, 0)
    assert inner.across == both_sides(250 - CORNER, 0)


def strip(*entries):
    layers = [{"material": "gfrp", "size": "#5", "depth": "160 mm", **entry} for entry in entries]
    return worked(section=mm(width=1000, height=200), bars=layers, stirrups=None)


def test_the_bars_of_a_slab_keep_their_spacing_and_have_no_side_cover():
    document = strip({"spacing": "200 mm"})
    assert across(document) == both_sides(400, 200, 0)
    assert cage(document).pieces[0].layer.placed.cover == approx(40)


def test_the_added_bars_of_a_slab_halve_its_gaps():
    found = cage(strip({"spacing": "200 mm"}, {"spacing": "200 mm", "from": "2 m", "to": "4 m"}))
    assert [found.rows_at(x)[0].spacing for x in (1000, 3000)] == approx([200, 100])


def test_the_hooks_of_an_inner_row_are_set_back():
    """By the outer bar's diameter and the least gap, which is 4/3 of the 19 mm aggregate."""
    rows = bottom(3, hooks="both"), bottom(3, depth=380, hooks="both")
    outer, inner = cage(beam(400, *rows, check={"end_embedment": "300 mm"})).pieces
    assert (outer.start, outer.end) == (-300, 6300)
    set_back = 25.4 + 19 * 4 / 3
    assert (inner.start, inner.end) == approx((-300 + set_back, 6300 - set_back))


def test_straight_rows_are_not_set_back():
    found = cage(beam(400, bottom(3), bottom(3, depth=380), check={"end_embedment": "300 mm"}))
    assert [(piece.start, piece.end) for piece in found.pieces] == [(-300, 6300)] * 2


def test_bars_stop_at_the_cover_of_a_free_tip():
    document = beam(400, bars(3, depth=65.4), beam={"spans": ["2 m"], "supports": ["fixed", "free"]})
    assert cage(document).pieces[0].end == 2000 - 40


def test_a_ring_has_a_bar_at_the_bottom_and_is_evenly_spaced():
    found = cage(shaped("circle", section={"cover": "40 mm"}, bars=[ring(6)]))
    radius = 300 - 65.4
    expected = [(radius * sin(n * pi / 3), 300 + radius * cos(n * pi / 3)) for n in range(6)]
    places = [(bar.across, bar.depth) for bar in found.bars_at(3000)]
    assert len(places) == 6
    assert all(any(hypot(x - a, y - b) < 1e-4 for a, b in places) for x, y in expected)
    assert [piece.layer.placed.cover for piece in found.pieces] == approx([65.4] * 4)


def test_lapped_rings_count_once():
    found = cage(
        shaped("circle", section={"cover": "40 mm"}, bars=[ring(6, to="4 m"), ring(6, **{"from": "2.5 m"})])
    )
    assert len(found.bars_at(3000)) == 12
    assert sum(layer.count for layer in found.counted.layers_at(3000)) == 6


def test_a_flanges_row_keeps_clear_of_a_stirrup_too_narrow_for_two_corner_bars():
    """The web is 190 wide, so its legs take up 42.3 to 55 from the centre. An even row would meet them."""
    document = shaped("i", section=mm(width=190, cover=40), bars=[bars(4, depth=534.6)])
    assert across(document) == both_sides(200 - 65.4, 55 - 12.7 - 12.7)
    assert row(check_of(document), "bar-fit").passed


def test_bars_stand_to_each_side_of_a_single_leg():
    document = shaped("box", section=mm(web_thickness=200, cover=40), bars=[bars(4, depth=450)])
    assert across(document) == both_sides(350 - 65.4, 150 + 65.4)


def test_mats_to_each_side_of_mid_height_are_two_rows_however_close():
    beam = frpbeam.load(worked(bars=[bars(2, "#8", 255), bars(2, "#8", 245), bars(2, "#8", 240)]))
    assert [each.bar_count for each in cage_of(beam).rows_at(1000)] == [2, 4]
    beam = frpbeam.load(worked(bars=[bars(2, "#8", 170), bars(2, "#8", 160)]))
    assert len(cage_of(beam).rows_at(1000)) == 1
