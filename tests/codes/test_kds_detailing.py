"""The Korean standards' detailing: cover, laps, bar sizes, the ends of bars, and the mats of slabs."""

from math import sqrt

import pytest
from helpers import bars, changed, check_of, row, stirrups, uniform, worked
from pytest import approx

import frpbeam

BUILDINGS, BRIDGES = "kds-14-20-68", "kds-24-50-05"


def notice_ids(result):
    return {notice.id for notice in result.notices}


def lapped(size, start, end):
    """Two spans, whose bottom bars overlap at the inner support."""
    bottom = [bars(2, size, 430, to=f"{end} mm"), bars(2, size, 430, **{"from": f"{start} mm"})]
    return worked(bars=[*bottom, bars(4, "G25", 70)], beam={"spans": ["6 m", "6 m"]}, loads=[uniform(8)])


@pytest.mark.parametrize(("code", "least"), [(BUILDINGS, 50), (BRIDGES, 30)])
def test_cover_of_a_face_in_compression(code, least):
    found = row(check_of(worked(bars=[bars(), bars(2, "G22", 36)], stirrups=None), code), "cover", "hogging")
    assert (found.demand, found.capacity, found.passed) == (least, round(36 - 11.1), False)


def test_a_lap_in_compression_is_as_long_as_one_in_tension():
    def check_with_overlap(length):
        document = lapped("G22", 6000 - length / 2, 6000 + length / 2)
        return check_of(changed(document, section={"width": "500 mm"}), BUILDINGS)  # so cover governs bond

    # The bars rupture, so they develop 0.85 × 700 MPa; they have 70 mm to the face, which is 3.15 diameters.
    ld = 22.2 * (595 / (0.083 * sqrt(35)) - 340) / (13.6 + 70 / 22.2)
    found = row(check_with_overlap(1510), "development", "sagging")
    assert (found.demand, found.capacity) == approx((1.3 * ld, 1510))
    assert "overlap-shorter-than-lap" in notice_ids(check_with_overlap(1490))


def test_g32_may_not_be_lapped_in_compression():
    assert row(check_of(lapped("G32", 5000, 7000), BUILDINGS), "bar-size").demand == 31.8


def test_an_embedment_that_is_not_needed_may_be_zero():
    supports = [{"width": "400 mm", "embedment": "0 mm"}] * 2
    document = worked(beam={"supports": supports}, stirrups=[stirrups(75)], loads=[uniform(8)])
    found = row(check_of(document, BUILDINGS), "embedment")
    assert (found.demand, found.capacity) == (150, 200)


def test_transverse_bars_of_a_bridge_are_at_least_g10():
    thin = {"material": "gfrp", "size": "G6", "spacing": "50 mm"}
    assert row(check_of(worked(transverse_bars=thin), BRIDGES), "bar-size").capacity == 6.35


def test_ends_that_cannot_be_built_are_warned_of():
    supports = [{"width": "400 mm", "embedment": "400 mm"}, "pin"]
    document = worked(beam={"supports": supports}, bars=[bars(hooks="both")], section={"cover": "50 mm"})
    notices = check_of(document).notices
    assert any(notice.id == "embedment-beyond-support" for notice in notices)
    assert any(notice.id == "hook-does-not-fit" and "406 mm" in notice.text for notice in notices)


def test_g_sizes_in_a_table_take_the_korean_grade(tmp_path):
    lines = [
        "b (mm),h (mm),cover (mm),fck (MPa),bottom,stirrups,spans (m),dead (kN/m),code",
        "600,700,40,30,6-G22,G13@125,7,8,kds-14-20-68",
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    (found,) = frpbeam.run_batch(tmp_path / "t.csv").rows
    # Table 7-3 gives 279 kN for a G22, and the bars rupture.
    d, strain = 700 - 40 - 12.7 - 11.1, 0.85 * 279e3 / 387.1 / 45e3
    strength = 0.55 * 6 * 0.85 * 279e3 * d * (1 - 0.4 * 0.0033 / (0.0033 + strain))
    assert found.checks["flexure"] == approx(1.4 * (8 + 0.42 * 24) * 7000**2 / 8 / strength)


def slab(top_spacing, **changes):
    mats = [
        {"material": "gfrp", "size": "G16", "spacing": f"{spacing} mm", "depth": f"{depth} mm"}
        for spacing, depth in ((100, 210), (top_spacing, 40))
    ]
    section = {"width": "1000 mm", "height": "250 mm"}
    member = {"spans": ["3 m"]}
    return worked(section=section, bars=mats, stirrups=None, beam=member, loads=[uniform(8)], **changes)


def test_a_decks_mat_in_compression_is_within_300_mm():
    found = row(check_of(slab(400), BRIDGES), "slab-spacing", "hogging")
    assert (found.demand, found.capacity, found.passed) == (approx(400), 300, False)


@pytest.mark.parametrize(("code", "passed"), [(BUILDINGS, False), (BRIDGES, True)])
def test_only_a_buildings_transverse_bars_must_be_under_300_mm(code, passed):
    across = {"material": "gfrp", "size": "G19", "spacing": "300 mm"}
    assert row(check_of(slab(200, transverse_bars=across), code), "transverse-spacing").passed is passed


@pytest.mark.parametrize(("depths", "clear"), [((38, 82), 28.1), ((38, 120), 66.1)])
def test_transverse_bars_fit_between_the_mats(depths, clear):
    mat = {"material": "gfrp", "size": "G16", "spacing": "150 mm"}
    document = slab(150, transverse_bars=mat | {"faces": 2})
    document["section"] |= {"height": f"{sum(depths)} mm", "cover": "30 mm"}
    document["bars"] = [mat | {"depth": f"{depth} mm"} for depth in depths]
    found = row(check_of(document, BUILDINGS), "layer-gap")
    assert (found.demand, found.capacity) == approx((2 * 15.9, clear))


def test_a_hook_must_end_past_the_centre_of_the_support():
    def checked(embedment):
        supports = [{"width": "400 mm", "embedment": embedment}] * 2
        document = worked(bars=[bars(hooks="both")], stirrups=None, beam={"supports": supports})
        return {each.id: each.passed for each in check_of(document, BUILDINGS).checks}

    assert checked("0 mm")["embedment"] is False and "end-anchorage" in checked("0 mm")
    assert checked("50 mm")["embedment"] and "end-anchorage" not in checked("50 mm")
