"""A further load, a settlement or a wide support must not hide a demand."""

from math import sqrt

import pytest
from helpers import bars, changed, check_of, point, row, stirrups, uniform, worked
from pytest import approx

import frpbeam


def member(spans, loads, supports=None, **changes):
    beam = {"spans": [f"{span} m" for span in spans], "self_weight": True, "supports": supports}
    usual = {
        "materials": {"gfrp": {"modulus": "60 GPa", "strength": "1000 MPa"}},
        "section": {"width": "400 mm", "height": "600 mm", "cover": "40 mm"},
        "bars": [bars(5, "#7", 536), bars(5, "#7", 64)],
        "stirrups": [stirrups()],
    }
    return changed(worked(**usual, beam=beam, loads=loads), **changes)


def moment(value, at, case="dead"):
    return {"moment": f"{value} kN·m", "at": f"{at} mm", "case": case}


@pytest.mark.parametrize("id", ["deflection-live", "deflection-long-term"])
@pytest.mark.parametrize(
    ("code", "spans", "loads", "more"),
    [
        ("csa-s806-12", [7, 7, 7], [uniform(12.4), uniform(3.5, "snow")], uniform(-5, "wind")),
        ("csa-s806-12", [7, 7, 7], [uniform(12.4), uniform(3.5, "live")], uniform(-5, "live")),
        (
            None,
            [5],
            [uniform(5), moment(64, 2800, "snow"), point(36, 1900, "live")],
            point(-41, 4100, "wind"),
        ),
    ],
)
def test_a_load_that_may_be_absent_lowers_no_deflection(id, code, spans, loads, more):
    without, beside = (row(check_of(member(spans, each), code), id) for each in (loads, [*loads, more]))
    assert beside.utilisation >= without.utilisation * (1 - 1e-3) > 0


def test_settlement_lowers_no_live_deflection():
    loads = [uniform(8), uniform(12, "live")]
    level, settled = (
        row(check_of(member([7, 7], loads, ["pin", middle, "pin"]), "csa-s806-12"), "deflection-live")
        for middle in ("pin", {"settlement": "15 mm"})
    )
    assert settled.demand >= level.demand * (1 - 1e-9) > 0


@pytest.mark.parametrize(
    ("span", "supports", "loads", "room"),
    [
        (6, None, [moment(-150, 200), uniform(5)], 200),
        (3, ["fixed", "free"], [moment(90, 2900, "live"), uniform(0.5)], 100 - 40),  # less the cover
        (3, ["fixed", "free"], [moment(90, 2900, "live")], 100 - 40),
    ],
)
def test_bars_are_developed_from_an_applied_moment(span, supports, loads, room):
    found = row(check_of(member([span], loads, supports)), "development", "hogging")
    assert found.capacity == approx(room) and found.demand >= 20 * 22.2 and not found.passed


def test_a_moment_at_a_tip_needs_bars_that_run_past_it():
    bare = check_of(member([3], [moment(50, 3000, "live")], ["fixed", "free"]))
    assert row(bare, "development").capacity == 0 and not bare.passed
    into_parapet = {"type": "free", "embedment": "900 mm"}
    found = row(check_of(member([3], [moment(50, 3000, "live")], ["fixed", into_parapet])), "development")
    assert found.capacity == approx(900, abs=0.01) and found.passed


def test_an_embedment_at_a_tip_with_no_moment_is_refused():
    with pytest.raises(frpbeam.InputError, match="free end with no applied moment"):
        check_of(member([3], [uniform(5)], ["fixed", {"type": "free", "embedment": "900 mm"}]))


def test_a_balcony_is_designed_for_a_handrail_and_for_a_parapet():
    def balcony(applied, tip):
        document = member([4, 1.5], [uniform(4), moment(applied, 5500, "live")], ["pin", "pin", tip])
        return frpbeam.design_beam(document)

    assert balcony(1.1, "free").best
    assert balcony(50, "free").best is None
    designed = balcony(50, {"type": "free", "embedment": "900 mm"}).beam
    assert designed.embedment(-1) == 900 and frpbeam.detail_beam(designed).check_passed


def test_a_peak_that_another_combination_hides_is_still_developed():
    # Under 1.4D the top face peaks at the upward load, 200 mm from the end of the short bars.
    short = bars(2, "#7", 64, **{"from": "1.8 m", "to": "5.5 m"})
    loads = [point(-60, 2000), point(-200, 4000, "wind")]
    document = member([6], loads, bars=[bars(3, "#7", 536), bars(3, "#7", 64), short])
    assert row(check_of(document), "development", "hogging").capacity == approx(200)


@pytest.mark.parametrize(
    ("width", "warns", "is_made"), [(600, False, True), (1200, True, True), (3000, True, False)]
)
def test_a_wide_inner_support(width, warns, is_made):
    result = check_of(member([6, 6], [uniform(10)], ["pin", {"width": f"{width} mm"}, "pin"]))
    assert any("wider than a tenth" in text for text in result.warnings) == warns
    assert all(check.passed is not None for check in result.checks) == is_made


def test_a_member_that_carries_a_wider_floor_is_a_beam():
    spaced = {"material": "gfrp", "size": "#8", "spacing": "80 mm", "face": "bottom"}
    floor = {"case": "live", "pressure": "2 kPa", "tributary_width": "3 m"}
    result = check_of(member([7], [floor], section={"height": "400 mm"}, bars=[spaced], stirrups=None))
    rho_n = 4 * 510 / (400 * 347.3) * 60_000 / (4700 * sqrt(35))
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    assert result.settings["member"] == "beam"
    assert row(result, "stirrup-minimum").capacity == approx(0.75 * 0.21 * k * sqrt(35) * 400 * 347.3)


def test_a_factor_of_zero_everywhere_forbids_a_pass():
    own = {"combinations": [{"dead": 1.2, "live": 1.6, "wind": 0}]}
    result = check_of(member([6], [uniform(5), uniform(-1, "wind")], check=own))
    assert not result.passed and "wind" in row(result, "scope").note


@pytest.mark.parametrize("header", ["Settlement (mm)", "Support settlement"])
def test_a_table_row_with_an_unread_settlement_has_no_verdict(tmp_path, header):
    lines = [
        f"b (mm),h (mm),cover (mm),fc (MPa),size,count,spans (m),dead (kN/m),{header}",
        "400,600,40,35,#8,5,5,2,24",
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    (found,) = frpbeam.run_batch(tmp_path / "t.csv").rows
    assert found.status == "error" and header in found.message and "beam file" in found.message


def test_a_face_in_tension_only_in_service_is_checked_for_cracking():
    own = {"combinations": [{"dead": 1.35, "live": 0.5}]}
    found = row(check_of(member([9], [uniform(-8, "live")], check=own)), "service-stress", "hogging")
    rho_n = 5 * 387 / (400 * 536) * 60_000 / (4700 * sqrt(35))
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    assert found.demand == approx((8 - 0.24 * 24) * 9000**2 / 8 / (5 * 387 * 536 * (1 - k / 3)))
