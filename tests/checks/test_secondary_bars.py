"""Side, flange and transverse bars, stirrup legs, least strengths and requirements, in N and mm.

The Korean rules are from the standards' text. We have not seen ACI's or CSA's: see `by_hand`.
"""

import json
from math import floor, sqrt

import by_hand as hand
import pytest
from by_hand import ACI, ACI_15, ACI_22, CSA, GUIDES, pair, rise_in_bend
from curtailed_beams import neutral_axis_ratio
from helpers import (
    INCH,
    KIP,
    bars,
    changed,
    check_of,
    has_notice,
    point,
    problems,
    row,
    stirrups,
    uniform,
    unused_keys,
    worked,
)
from light_beams import (
    AS_FACTORED,
    BRIDGES,
    BUILDINGS,
    CE,
    KOREAN,
    SIX,
    area,
    every_code,
    factored_beam,
    ids,
    light,
    required,
    rupture_strength,
)
from pytest import approx
from worked_section import BOTH, L

from frpbeam.report.blocks import Heading
from frpbeam.report.document import check_document

PSI = KIP / 1000 / INCH**2
STEEL = {"steel": {"type": "steel", "modulus": "200 GPa", "strength": "420 MPa"}}
SIDE_COVER = 60 - 12.7 - rise_in_bend()
building_codes = pytest.mark.parametrize("code", [code for code in SIX if code != BRIDGES])


def secondary(spacing, material="gfrp", **more):
    return {"material": material, "size": "#4", "spacing": f"{spacing} mm", **more}


def down(length):
    return 5 * floor(length / 5)


def crack_spacing(code, M, d, cover=SIDE_COVER):
    """For four #8 in a web of 300 mm, under a service moment.

    Side bars lie against the stirrup. Its bends hold the full row, so it stands out beyond the corner bars.
    """
    strain = M / (2040 * d * (1 - neutral_axis_ratio(code, 2040, d) / 3)) / 50_000
    if code in GUIDES:
        reach, cap, kb = 1.15 * 0.5, 0.92 * 0.5, 1.4
    else:
        reach, cap, kb = (0.81, 0.66, 1.2) if code == ACI_22 else (1.15 * 0.7, 0.94 * 0.7, 1.2)
    return min(reach / (strain * kb) - 2.5 * cover, cap / (strain * kb))


def tall(w=35, **changes):
    return worked(section={"height": "700 mm"}, bars=[bars(depth=640)], loads=[uniform(w)], **changes)


def slab(height=200, **changes):
    document = worked(
        section={"width": "1000 mm", "height": f"{height} mm"},
        bars=[{"material": "gfrp", "size": "#5", "spacing": "100 mm", "depth": f"{height - 50} mm"}],
        stirrups=None,
        beam={"spans": ["3 m"]},
        loads=[uniform(5)],
    )
    return changed(document, **changes)


def tee(flange=1200):
    """Fixed at both ends of 6 m, with a hogging moment of 105 kN·m."""
    return worked(
        section={"shape": "tee", "flange_width": f"{flange} mm", "flange_thickness": "120 mm"},
        bars=[bars(), bars(depth=60)],
        beam={"supports": ["fixed", "fixed"]},
        loads=[uniform(35)],
    )


@building_codes
def test_side_bars_are_at_the_spacing_for_crack_control(code):
    widest = crack_spacing(code, 35 * 6000**2 / 8, 640)
    given = check_of(tall(side_bars=secondary(150)), code)
    assert pair(given, "side-bars") == approx((150, widest), rel=1e-3)
    assert not required(given, "side-bars")
    assert required(check_of(tall(), code), "side-bars") == [
        f"Provide side bars on both faces, at {down(widest)} mm or closer, over 350 mm from the bottom."
    ]


@building_codes
def test_side_bars_are_within_half_the_height(code):
    assert pair(check_of(tall(2, side_bars=secondary(400)), code), "side-bars") == approx((400, 350))


@every_code
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("height", [450, 455, 460])
def test_side_bars_start_above_450_mm_or_18_inches(code, units, height):
    document = worked(units=units, section={"height": f"{height} mm"}, bars=[bars(depth=390)])
    limit = 18 * INCH if units == "US" and code in ACI else 450
    assert bool(required(check_of(document, code), "side-bars")) == (height > limit and code != BRIDGES)


@every_code
def test_top_bars_count_within_a_tenth_of_the_clear_span(code):
    seats = [{"type": "fixed", "width": "400 mm"}] * 2
    layers, Af = [bars(), light(count=4, depth=60, spread="900 mm")], 4 * area()
    document = changed(tee(), bars=layers, beam={"supports": seats}, loads=[uniform(15)], check=AS_FACTORED)
    result = check_of(document, code)
    at_face = 15 * (2800**2 / 2 - 6000**2 / 24)
    if code == BRIDGES:
        assert "flange-spread" not in ids(result)
        assert required(result, "flange-bars")  # the row leaves 150 mm bare at each edge
    else:
        # Two of the four bars stand in the web's stirrup. The others are over 5600 / 20 from its centre.
        assert pair(result, "flange-spread") == approx(
            (Af * at_face / rupture_strength(code, Af), Af / 2), rel=1e-3
        )


@building_codes
def test_a_wide_flange_in_tension_needs_further_bars(code):
    widest = min(crack_spacing(code, 35 * 6000**2 / 12, 440), 250)
    assert required(check_of(tee(), code), "flange-bars") == [
        "Where the flange is in tension, provide further bars along it, out to its edges, "
        f"at {down(widest)} mm or closer."
    ]
    assert not required(check_of(tee(flange=370), code), "flange-bars")
    given = check_of(changed(tee(), flange_bars={"material": "gfrp", "size": "#4 @ 150 mm"}), code)
    assert pair(given, "flange-bars") == approx((150, widest), rel=1e-3)
    assert not required(given, "flange-bars")


def test_lapped_bars_touch_and_the_gap_is_between_the_pairs():
    """KDS 14 20 50, 4.2.2(4): six bars of 25.4 mm, two gaps of the same, and 47.3 mm at each side."""
    layers = [bars(3, to="4 m"), bars(3, **{"from": "2 m"})]
    assert pair(check_of(worked(bars=layers)), "bar-fit") == approx((8 * 25.4 + 2 * 47.3, 300))


def shrinkage_ratio(code, Ef=50_000, strength=700):
    if code in (ACI_22, BUILDINGS):
        return 140 / Ef
    if code == CSA:
        return max(400 / Ef, 0.0025)
    return min(max(0.0018 * 414 / (CE[code] * strength) * 200_000 / Ef, 0.0014), 0.0036)


@every_code
@pytest.mark.parametrize(("Ef", "strength"), [(50_000, 700), (60_000, 1300), (170_000, 2000)])
def test_transverse_bars_meet_the_ratio_for_their_own_grade(code, Ef, strength):
    grade = {"cross": {"type": "glass", "modulus": f"{Ef} MPa", "strength": f"{strength} MPa"}}
    result = check_of(slab(materials=grade, transverse_bars=secondary(250, "cross", faces=2)), code)
    expected = (shrinkage_ratio(code, Ef, strength), 2 * 129 / (250 * 200))
    assert pair(result, "transverse-area") == approx(expected, rel=1e-3)
    assert not required(result, "transverse-bars")


@every_code
@pytest.mark.parametrize(("height", "units"), [(200, "SI"), (200, "US"), (95, "SI")])
def test_transverse_bars_are_within_three_heights_and_300_mm(code, height, units):
    main = [{"material": "gfrp", "size": "#4", "spacing": "100 mm", "depth": f"{height - 30} mm"}]
    result = check_of(slab(height, units=units, bars=main, transverse_bars=secondary(250)), code)
    widest = min(3 * height, 12 * INCH if units == "US" and code in ACI else 300)
    widest -= code == "kds-14-20-68"  # whose text says "less than"
    assert pair(result, "transverse-spacing") == approx((250, widest))


@every_code
def test_transverse_bars_that_are_not_shown_are_required(code):
    per_metre = round(shrinkage_ratio(code) * 200 * 1000)
    most = 295 if code == "kds-14-20-68" else 300
    assert required(check_of(slab(), code), "transverse-bars") == [
        f"Provide transverse bars of the same grade: {per_metre} mm² per metre in all, "
        f"at {most} mm or closer."
    ]


def wide(w=80, legs=2, depth=440, **changes):
    section = {"width": "900 mm", "height": f"{depth + 60} mm", "cover": "35 mm"}
    return worked(
        section=section,
        bars=[bars(8, depth=depth)],
        stirrups=[stirrups(legs=legs)],
        loads=[uniform(w)],
        **changes,
    )


@every_code
@pytest.mark.parametrize("legs", [2, 3])
def test_stirrup_legs_are_within_d_across_a_wide_web(code, legs):
    result, apart = check_of(wide(legs=legs), code), (900 - 2 * 35 - 12.7) / (legs - 1)
    if code in KOREAN:
        assert "stirrup-legs" not in ids(result)
        assert has_notice(result, "wide-stirrup-legs", "817.3 mm") == (legs == 2)
    else:
        assert pair(result, "stirrup-legs") == approx((apart, 440))


@pytest.mark.parametrize("code", [*ACI, CSA])
def test_stirrup_legs_in_a_deep_web_and_under_light_shear(code):
    for units, widest in (("SI", 600), ("US", 600 if code == CSA else 24 * INCH)):
        assert pair(check_of(wide(150, depth=700, units=units), code), "stirrup-legs") == approx(
            (817.3, widest)
        )
    assert pair(check_of(wide(5), code), "stirrup-legs") == approx((0, 440))


@every_code
def test_weak_concrete_fails(code):
    least = {ACI_22: 21, CSA: 20}.get(code, 17)
    result = check_of(worked(concrete={"fc": f"{least - 0.5} MPa"}), code)
    assert pair(result, "concrete-strength") == approx((least, least - 0.5))
    assert not row(result, "concrete-strength").passed and row(result, "concrete-strength").at == 0
    assert "concrete-strength" not in ids(check_of(worked(concrete={"fc": f"{least} MPa"}), code))


def test_3000_psi_is_enough_in_us_units():
    assert "concrete-strength" not in ids(check_of(worked(units="US", concrete={"fc": "3000 psi"})))
    result = check_of(worked(units="US", concrete={"fc": "2900 psi"}))
    assert pair(result, "concrete-strength") == approx((3000 * PSI, 2900 * PSI))


@every_code
def test_a_heavy_load_within_two_heights_makes_a_deep_region(code):
    def regions(force, at):
        return required(check_of(worked(loads=[point(force, at)]), code), "deep-region")

    heavy = 0.04 * sqrt(35) * 300 * 500 / 1000
    (text,) = regions(1.01 * heavy, 5000)
    assert "within two heights of the support at 6 m" in text and "strut and tie" in text
    assert not regions(0.99 * heavy, 5000) and not regions(1.01 * heavy, 4990)


@every_code
def test_integrity_and_ties_are_for_korean_buildings(code):
    result = check_of(worked(bars=[bars(), bars(2, "#4", 60)], stirrups=[stirrups(200)]), code)
    integrity, ties = required(result, "integrity"), required(result, "ties")
    if code == BUILDINGS:
        assert "a quarter of the bottom bars, and at least two" in integrity[0]
        assert "a sixth of the top bars" in integrity[0]
        assert f"closed ties at {down(min(12 * 12.7, 24 * 12.7, 300))} mm or closer" in ties[0]
    else:
        assert not integrity and not ties


def test_close_stirrups_are_ties_and_a_slab_needs_neither():
    assert not required(check_of(worked(bars=[bars(), bars(2, "#4", 60)]), BUILDINGS), "ties")
    assert not {"integrity", "ties"} & {each.id for each in check_of(slab(), BUILDINGS).requirements}


@every_code
def test_a_requirement_leaves_the_verdict_alone(code):
    document = worked(
        bars=[bars(4, "#6", 430)], loads=[uniform(5), point(40, 500)], check={"exposure": "interior"}
    )
    result = check_of(changed(document, section={"cover": "40 mm"}), code)
    assert {"embedment", "deep-region"} <= {each.id for each in result.requirements}
    assert result.passed


def test_a_cantilevers_flange_counts_in_its_minimum():
    grade = {"material": "astm-d7957"}
    flange = {"shape": "tee", "flange_width": "2000 mm", "flange_thickness": "150 mm"}
    document = worked(
        section={"height": "600 mm", "cover": "40 mm", **flange},
        bars=[{**grade, "size": "4-#5", "face": "top"}, {**grade, "size": "2-#4", "face": "bottom"}],
        stirrups=[stirrups(150, "#3", **grade)],
        beam={"spans": ["2 m"], "supports": ["fixed", "free"], "self_weight": True},
        loads=[uniform(21, "live")],
    )
    # Twice the web would need 1422 mm², so a third more than flexure needs governs.
    Mu = (1.2 * 24e-6 * (2000 * 150 + 300 * 450) + 1.6 * 21) * 2000**2 / 2
    d, ffu = 600 - 40 - 9.5 - 15.9 / 2, 0.85 * 130_000 / 199
    lever = d * (1 - 0.4 * 0.003 / (0.003 + ffu / 44_800))
    least = 4 / 3 * Mu / (0.55 * ffu * lever)
    assert round(least) == 805
    result = check_of(document)
    assert pair(result, "minimum-reinforcement") == approx((least, 4 * 199), rel=1e-3)
    assert not result.passed


def test_slab_bars_at_12_inches_pass_in_us_units_only():
    document = {
        "units": "US",
        "concrete": {"fc": "4000 psi"},
        "section": {"width": "12 in", "height": "6 in", "cover": "0.75 in"},
        "bars": [{"material": "astm-d7957", "size": "#6", "spacing": "12 in", "face": "bottom"}],
        "beam": {"spans": ["6 ft"]},
        "loads": [{"case": "live", "pressure": "40 psf"}],
    }
    result = check_of(document)
    assert pair(result, "slab-spacing") == approx((304.8, 304.8))
    assert result.passed
    # 140/44800 of 6 in by 12 in.
    assert "0.225 in² per foot in all, at 12" in required(result, "transverse-bars")[0]
    assert pair(check_of(changed(document, units="SI")), "slab-spacing") == approx((304.8, 300))


@pytest.mark.parametrize(
    ("units", "weight", "stone"), [("SI", 24e-6, 19), ("US", 150 * PSI / 12**3 / INCH, 19.05)]
)
def test_defaults_follow_the_units(units, weight, stone):
    result = check_of(worked(units=units, beam={"self_weight": True}, loads=None))
    assert row(result, "flexure").demand == approx(1.4 * weight * 300 * 500 * 6000**2 / 8)
    assert result.settings["aggregate_size"] == approx(stone)


@pytest.mark.parametrize(("exposure", "inches"), [("exterior", 0.020), ("interior", 0.028)])
def test_crack_widths_in_us_units(exposure, inches):
    result = check_of(worked(units="US", check={"exposure": exposure}), "aci-440.1r-06")
    assert row(result, "crack-control").capacity == approx(inches * INCH)


def test_stirrup_spacing_and_layer_gap_in_us_units():
    layers = [bars(depth=1340), bars(depth=1280)]
    document = worked(units="US", section={"height": "1400 mm"}, bars=layers, loads=[uniform(60)])
    result = check_of(document, ACI_15)
    assert pair(result, "stirrup-spacing") == approx((150, 24 * INCH))
    assert pair(result, "layer-gap") == approx((INCH, 60 - 25.4))


@pytest.mark.parametrize("table", ["side_bars", "transverse_bars"])
def test_steel_is_refused_as_secondary_bars(table):
    document = (tall if table == "side_bars" else slab)(materials=STEEL, **{table: secondary(200, "steel")})
    assert list(problems(check_of, document)) == [f"{table}.material"]


def test_bars_that_the_member_has_no_use_for_get_a_warning():
    assert "side_bars" in unused_keys(check_of(tall(side_bars=secondary(150)), BRIDGES))
    assert "side_bars" in unused_keys(check_of(slab(side_bars=secondary(150))))
    result = check_of(tall(transverse_bars=secondary(150)))
    assert "transverse_bars" in unused_keys(result)
    assert "transverse-area" not in ids(result)


@every_code
def test_a_report_ends_with_the_rules_to_confirm(code, monkeypatch):
    monkeypatch.setattr("frpbeam.report.document.diagram_blocks", lambda *_, **__: ())  # they are slow
    blocks = check_document(check_of(worked(), code)).blocks
    assert [block.text for block in blocks if isinstance(block, Heading)][-1] == "Rules to confirm"


def test_showing_other_units_changes_no_default_or_limit(cli):
    document = worked(beam={"self_weight": True}, stirrups=[stirrups(150)])
    own, shown = (json.loads(cli("check", document, "--json", *more).out) for more in ([], ["--units", "US"]))
    assert [c["utilisation"] for c in shown["checks"]] == [c["utilisation"] for c in own["checks"]]


def test_lightly_stressed_side_bars_meet_the_cap_on_spacing():
    """CSA borrows KDS 14 20 68 Eq. 4.4-1, whose cap is 0.94 X."""
    side = {"material": "gfrp", "size": "#4", "spacing": "300 mm"}
    beam = worked(section={"height": "1400 mm"}, bars=[bars(depth=1340)], side_bars=side, loads=[uniform(26)])
    X = 0.7 * 50_000 / (1.2 * hand.bar_stress(CSA, 26 * L**2 / 8, d=1340))
    assert min(1.15 * X - 2.5 * 47.3, 700) > 0.94 * X
    assert pair(check_of(beam, CSA), "side-bars") == approx((300, 0.94 * X), rel=1e-3)


@pytest.mark.parametrize(("width", "is_wide"), [(370, False), (500, True), (900, True)])
def test_only_a_flange_that_the_row_leaves_bare_needs_further_bars(width, is_wide):
    """A flange that stands out from the 300 mm web by less than the side cover has no room for a bar."""
    tee = {"shape": "tee", "flange_width": f"{width} mm", "flange_thickness": "100 mm"}
    beam = worked(section=tee, bars=BOTH, beam={"spans": ["6 m"] * 2}, loads=[uniform(20)])
    assert any("flange" in r.id for r in check_of(beam, ACI_22).requirements) == is_wide


@pytest.mark.parametrize(("top", "link", "ties"), [(16, 12, 190), (25, 10, 240), (32, 16, 300)])
def test_ties_are_the_least_of_12_bars_24_links_and_the_width(top, link, ties):
    def found(spacing):
        links = {"material": "gfrp", "diameter": f"{link} mm", "spacing": f"{spacing} mm"}
        document = factored_beam(5, [light(db=32), light(db=top, depth=60)], stirrups=[links])
        return required(check_of(document, BUILDINGS), "ties")

    assert found(ties) == []
    (text,) = found(ties + 3)
    assert f"at {ties} mm" in text


def test_side_bars_for_both_ways_of_bending():
    """So lightly loaded that half the height governs: 232.5 mm, rounded down."""
    layers, section = [bars(depth=405), bars(depth=60)], {"height": "465 mm"}
    document = worked(bars=layers, section=section, beam={"spans": ["6 m"] * 2}, loads=[uniform(1)])
    (text,) = required(check_of(document), "side-bars")
    assert "230 mm" in text and "232.5 mm" in text and "bottom or top" in text
