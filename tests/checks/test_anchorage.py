"""Development, hooks, laps and embedment, against plain arithmetic in N and mm.

The Korean rules are from the standards' text. We have not seen ACI's or CSA's: see `by_hand`.
"""

from math import ceil, sqrt

import by_hand
import pytest
from by_hand import ACI_15, ACI_22, CSA, pair
from helpers import (
    INCH,
    bars,
    changed,
    check_of,
    notice_texts,
    problems,
    row,
    stirrups,
    uniform,
    unused_keys,
    worked,
)
from light_beams import (
    BRIDGES,
    BUILDINGS,
    CE,
    area,
    cantilever,
    every_code,
    factored_beam,
    ids,
    light,
    required,
    rupture_strength,
    straight,
)
from pytest import approx


def up(length):
    return 5 * ceil(length / 5)


def wide(document):
    """Return a beam 450 mm wide, in which the cover of three light bars governs their bond, even at a lap."""
    return changed(document, section={"width": "450 mm"})


def floored(code, length):
    """Return a length that the ratio of areas has shortened. Only CSA's falls to its floor in these beams."""
    return max(length, 300) if code == CSA else length


@every_code
def test_spare_area_shortens_the_whole_length(code):
    result = check_of(wide(worked(bars=[light(10, 5990)], loads=[uniform(5)])), code)
    Mu = (1.5 if code == BRIDGES else 1.4) * 5 * 6000**2 / 8
    needed = floored(code, straight(code) * Mu / rupture_strength(code, 3 * area()))
    assert pair(result, "development") == approx((needed, 2990), rel=1e-3)


@pytest.mark.parametrize(("code", "w", "length"), [(ACI_22, 5, 405), (ACI_22, 6, 486), (ACI_15, 5, 377)])
def test_lengths_worked_beforehand_from_the_korean_text(code, w, length):
    document = worked(section={"cover": "40 mm"}, bars=[light(10, 5990)], loads=[uniform(w)])
    assert round(row(check_of(wide(document), code), "development").demand) == length


@pytest.mark.parametrize("code", [ACI_22, ACI_15, BUILDINGS, BRIDGES])
def test_bars_that_the_stirrups_bends_push_together_need_more(code):
    """In a web of 300 mm, half the real spacing is less than the cover."""
    spacing = by_hand.row_spacing(300, 3, by_hand.cover_left_by(60, db=12.7), db=12.7)
    result = check_of(factored_beam(60, [light(10, 5990)]), code)
    assert row(result, "development").demand == approx(straight(code, dc=spacing / 2))


@every_code
def test_a_top_bar_needs_more(code):
    result = check_of(wide(cantilever(light(0, 1990, depth=60))), code)
    needed = floored(code, straight(code, top=True) * 30e6 / rupture_strength(code, 3 * area()))
    to_tip = 2000 - by_hand.cover_left_by(60, db=12.7)  # the bars keep their cover at the free end
    assert pair(result, "development") == approx((needed, to_tip), rel=1e-3)


@every_code
@pytest.mark.parametrize("db", [12.7, 16])
def test_floors_of_the_development_length(code, db):
    result = check_of(factored_beam(1, [light(10, 5990, db)]), code)
    needed = max(20 * db, 300 if code in (ACI_22, BUILDINGS, CSA) else 0)
    assert pair(result, "development") == approx((needed, 2990), rel=1e-3)


def hooked_beam(code, ffu, db=12.7):
    """Overloaded, so that there is no spare area."""
    grade = {"gfrp": {"strength": f"{ffu / CE[code]} MPa"}}
    return factored_beam(60, [light(10, 5990, db, hooks="both")], materials=grade)


@every_code
@pytest.mark.parametrize(("ffu", "factor"), [(500, 165), (800, 800 / 3.1), (1200, 330)])
def test_a_hook_in_each_range_of_strength(code, ffu, factor):
    result = check_of(hooked_beam(code, ffu), code)
    assert pair(result, "development") == approx((factor * 12.7 / sqrt(35), 2990))


@pytest.mark.parametrize(("code", "factor"), [(BUILDINGS, 1035 / 3.1), (BRIDGES, 330)])
def test_the_korean_hooks_top_ranges_start_apart(code, factor):
    assert row(check_of(hooked_beam(code, 1035), code), "development").demand == approx(
        factor * 12.7 / sqrt(35)
    )


@every_code
def test_a_hook_needs_230_mm(code):
    # 165 × 8/√35 is 223 mm, and a straight bar needs more.
    assert row(check_of(hooked_beam(code, 515, db=8), code), "development").demand == approx(230)


@every_code
def test_a_hook_helps_only_its_own_end(code):
    result = check_of(wide(factored_beam(60, [light(10, 5990, hooks="left")])), code)
    assert pair(result, "development") == approx((straight(code), 2990), rel=1e-3)
    assert row(result, "development").at == 5990


@every_code
def test_a_lap_is_never_shortened(code):
    result = check_of(wide(factored_beam(2, [light(0, 3300), light(2700, 6000)])), code)
    assert pair(result, "development") == approx((1.3 * straight(code), 600), rel=1e-3)
    assert "cut-off" not in ids(result)


def test_a_bar_that_runs_past_a_lap_is_cut_off_and_not_lapped():
    layers = [light(0, 3000), light(2000, 6000), light(0, 3600, db=25, count=2)]
    result = check_of(factored_beam(2, layers, section={"width": "900 mm"}), ACI_22)
    assert 1.3 * straight(ACI_22, db=25) > 3600 - 2000
    assert pair(result, "development") == approx((1.3 * straight(ACI_22), 1000), rel=1e-3)
    assert row(result, "cut-off").at == 3600


def test_only_bars_that_lap_may_touch():
    """The thick bars start before the thin ones' lap and stop after it, so they stand apart from them all."""
    layers = [light(0, 1500, count=2), light(500, 6000, count=2), light(0, 3000, db=25, count=4)]
    layers += [light(2000, 2500, count=1)]
    fit = row(check_of(factored_beam(2, layers, stirrups=None), ACI_22), "bar-fit")
    # A straight bar keeps its place, so the room for the lap beside one thin bar stays empty further on.
    assert fit.demand == approx(4 * 12.7 + 4 * 25 + 6 * 19 * 4 / 3 + 2 * (60 - 25 / 2)) and fit.at == 2000


def test_bars_of_the_other_face_take_no_part_in_a_lap():
    """The shear is larger at the end of the lap, so that would govern if it were taken for a cut-off."""
    layers = [light(0, 5500), light(4900, 6000), light(0, 1200, count=2), light(500, 6000, depth=60)]
    assert row(check_of(factored_beam(2, layers), ACI_22), "cut-off").at == 1200


@every_code
def test_embedment_at_a_fixed_end_counts_from_the_face(code):
    result = check_of(wide(cantilever(light(depth=60), width="400 mm", embedment="300 mm")), code)
    needed = straight(code, top=True) * (15 * 1800**2 / 2) / rupture_strength(code, 3 * area())
    assert pair(result, "embedment") == approx((floored(code, needed), 200 + 300), rel=1e-3)
    assert not required(result, "embedment")


def test_an_embedment_that_rests_on_spare_area_is_queried():
    def cautions(embedment, code=ACI_22):
        result = check_of(wide(cantilever(light(depth=60), embedment=f"{embedment} mm")), code)
        return notice_texts(result, "embedment-relies-on-spare-area")

    full = straight(ACI_22, top=True)
    assert f"{up(full)} mm" in cautions(round(0.8 * full))[0]
    assert not cautions(round(full) + 1) and not cautions(100) and not cautions(round(0.8 * full), BUILDINGS)


@every_code
def test_embedment_that_is_not_shown_is_required(code):
    needed = floored(code, straight(code, top=True) * 30e6 / rupture_strength(code, 3 * area()))
    hook = (165 if 700 * CE[code] <= 520 else 700 * CE[code] / 3.1) * 12.7 / sqrt(35)
    advice = f"; {up(hook)} mm will do with a standard hook" if hook < needed else ""
    result = check_of(wide(cantilever(light(depth=60))), code)
    assert required(result, "embedment") == [
        f"Embed the top bars {up(needed)} mm past the face of the support at 0 m, "
        f"to anchor a factored 30 kN·m{advice}."
    ]
    assert "embedment" not in ids(result)


def on_pins(w, layer, **support):
    return wide(factored_beam(w, [layer], stirrups=[stirrups(200)], beam={"supports": [support, support]}))


@every_code
def test_bottom_bars_run_150_mm_into_a_support(code):
    result = check_of(on_pins(5, light(), width="200 mm", embedment="20 mm"), code)
    assert pair(result, "embedment") == approx((150, 100 + 20))
    assert not result.passed
    assert required(check_of(on_pins(5, light(), width="200 mm"), code), "embedment") == [
        "Embed the bottom bars 150 mm past the face of the support at 0 m and at 6 m."
    ]


@pytest.mark.parametrize(("code", "stirrup_stress"), [(BUILDINGS, 250), (BRIDGES, 200)])
def test_a_straight_end_anchors_the_shear(code, stirrup_stress):
    # KDS 14 20 52 Eq. 4.4-2, with Mn/jd as the bars' force.
    pull = 30 * 3000 - 0.5 * 0.75 * 258 * stirrup_stress * 440 / 200
    needed = straight(code) * pull / (3 * area() * 700 * CE[code])
    assert pair(check_of(on_pins(30, light(), embedment="100 mm"), code), "embedment") == approx(
        (needed, 100)
    )
    assert (
        f"Embed the bottom bars {up(needed)} mm past the centre of the support at 0 m and at 6 m, "
        "or hook them there."
    ) in required(check_of(on_pins(30, light(), type="pin"), code), "embedment")
    hooked = check_of(on_pins(30, light(hooks="both"), embedment="100 mm"), code)
    assert not {"embedment", "end-anchorage"} & ids(hooked)


@pytest.mark.parametrize("code", by_hand.ALL)
def test_only_the_korean_codes_ask_that(code):
    assert "embedment" not in ids(check_of(on_pins(30, light(), embedment="100 mm"), code))


def test_a_balcony_with_50_mm_in_the_wall_fails():
    document = worked(
        materials={"gfrp": {"modulus": "60 GPa", "strength": "1000 MPa"}},
        section={"width": "1000 mm", "height": "200 mm", "cover": "40 mm"},
        bars=[{"material": "gfrp", "size": "#5", "spacing": "100 mm", "face": "top"}],
        stirrups=None,
        beam={"spans": ["1.8 m"], "supports": ["fixed", "free"], "self_weight": True},
        loads=[uniform(1.5), uniform(4.8, "live")],
        check={"end_embedment": "50 mm"},
    )
    result = check_of(document)
    assert pair(result, "embedment") == approx((20 * 15.9, 50))
    assert [check.id for check in result.checks if not check.passed] == ["embedment"]


@every_code
def test_inch_pound_lengths_are_for_aci_only(code):
    is_aci = code in by_hand.ACI
    seated = changed(on_pins(5, light(), width="200 mm", embedment="20 mm"), units="US")
    assert row(check_of(seated, code), "embedment").demand == approx(6 * INCH if is_aci else 150)
    hooked = changed(hooked_beam(code, 515, db=8), units="US")
    assert row(check_of(hooked, code), "development").demand == approx(9 * INCH if is_aci else 230)


def test_the_floor_is_12_inches_in_us_units():
    result = check_of(factored_beam(1, [light(10, 5990)], units="US"))
    assert row(result, "development").demand == approx(12 * INCH)


def test_embedment_is_refused_at_an_inner_support():
    document = worked(beam={"spans": ["6 m", "6 m"], "supports": ["pin", {"embedment": "300 mm"}, "pin"]})
    assert list(problems(check_of, document)) == ["beam.supports[2].embedment"]


def test_an_unknown_hook_is_refused():
    assert list(problems(check_of, worked(bars=[bars(hooks="up")]))) == ["bars[1].hooks"]


def test_end_embedment_gives_way_to_a_supports_own():
    document = changed(on_pins(5, light(), width="200 mm", embedment="20 mm"), check={"end_embedment": "1 m"})
    result = check_of(document)
    assert pair(result, "embedment") == approx((150, 120))
    assert "check.end_embedment" in unused_keys(result)


def test_the_stirrups_at_a_supports_face_relieve_a_straight_end():
    def needed(*zones):
        supports = [{"width": "400 mm", "embedment": "200 mm"}] * 2
        document = worked(beam={"supports": supports}, stirrups=list(zones), loads=[uniform(60)])
        return row(check_of(document, "kds-14-20-68"), "embedment").demand

    inner = stirrups(60, **{"from": "300 mm", "to": "5700 mm"})
    ends = stirrups(900, to="300 mm"), stirrups(900, **{"from": "5700 mm"})
    assert needed(inner, *ends) == approx(needed(stirrups(900))) and needed(inner, *ends) > 150


def test_embedment_names_the_vehicle_that_bends_the_face_most():
    wall = {"type": "fixed", "width": "600 mm", "embedment": "900 mm"}
    document = worked(
        bars=[bars(), bars(depth=60)],
        beam={"supports": [wall, "pin"]},
        loads=None,
        vehicles=[{"axles": ["60 kN"], "gaps": []}],
    )
    found = check_of(document)
    assert row(found, "flexure", "hogging").at == 300
    assert row(found, "embedment", "hogging").pattern == row(found, "flexure", "hogging").pattern
