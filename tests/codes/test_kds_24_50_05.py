"""KDS 24 50 05, against arithmetic from its text, in N and mm. Clause numbers are its own unless named."""

from math import sqrt

import pytest
from by_hand import corner_bar_in_bend, pair, positive_root, rise_in_bend
from helpers import CARBON, bars, check_of, problems, row, steps_of, stirrups, uniform, worked
from pytest import approx

CODE = "kds-24-50-05"
SPAN, B, H, D, EF = 6000, 300, 500, 440, 50_000
FFU = 0.7 * 700  # Table 3.2-1
AREA = {"G16": 198.6, "G19": 286.5, "G22": 387.1, "G25": 506.7, "G29": 642.4, "G32": 794.2}
AF, AV = 4 * 506.7, 2 * 126.7
FCM = {25: 29, 35: 39, 50: 55, 70: 76}  # KDS 14 20 10, Eq. 4.3-3
BETA_1 = {25: 0.85, 35: 0.8, 50: 0.85 - 0.05 * 22 / 7, 70: 0.65}
EC = 8500 * 39 ** (1 / 3)
WU = 1.25 * 10 + 1.8 * 12
VU = WU * (SPAN / 2 - D)
TRUCK = [{"standard": "kl-510", "share": 0.2}]


def checked(dead=10, live=12, fck=35, **changes):
    document = {
        "concrete": {"fc": f"{fck} MPa"},
        "bars": [bars(4, "G25")],
        "stirrups": [stirrups(150, "G13")],
        "loads": [uniform(dead), uniform(live, "live")],
    }
    return check_of(worked(**document | changes), CODE)


def slab(height=200, depth=160, size="G16", spacing=125, **changes):
    strip = {"material": "gfrp", "size": size, "spacing": f"{spacing} mm", "depth": f"{depth} mm"}
    section = {"width": "1000 mm", "height": f"{height} mm"}
    return checked(3, 2, section=section, bars=[strip], stirrups=None, **changes)


def glass(modulus=50, strength=700):
    return {"gfrp": {"modulus": f"{modulus} GPa", "strength": f"{strength} MPa"}}


def near(*values):
    return approx(values, rel=1e-4)


def moment(w):
    return w * SPAN**2 / 8


def nominal(Af=AF, fck=35, ffu=FFU):
    """The bars' stress and Mn, by Eq. 5.2-1 and 5.3-2 to 5.3-5."""
    ff = sqrt(150**2 / 4 + 0.85 * BETA_1[fck] * fck * 150 * B * D / Af) - 75  # Ef εcu is 150 MPa
    if ff < ffu:
        return ff, Af * ff * (D - Af * ff / (0.85 * fck * B) / 2)
    return ffu, Af * ffu * (D - BETA_1[fck] * D * 150 / (150 + ffu) / 2)


def cracked(Af=AF, b=B, d=D):
    """k and Icr, by Eq. 4.3-3 and 4.3-4."""
    rho_n = Af / (b * d) * EF / EC
    k = sqrt(2 * rho_n + rho_n**2) - rho_n
    return k, b * d**3 * k**3 / 3 + EF / EC * Af * d**2 * (1 - k) ** 2


def bar_stress(M):
    """Eq. 4.3-2."""
    k, Icr = cracked()
    return M * EF / EC * D * (1 - k) / Icr


def concrete_shear(Af=AF, b=B, d=D):
    """Eq. 6.2-2."""
    return 0.4 * sqrt(35) * b * cracked(Af, b, d)[0] * d


def under_the_tandem(w, factor):
    """The peak under two 135 kN axles 1.2 m apart, which govern on 6 m. With one at x, M = p x - q x²."""
    axle = factor * 135e3
    p, q = w * SPAN / 2 + axle * (2 - 1200 / SPAN), w / 2 + 2 * axle / SPAN
    return p**2 / (4 * q)


@pytest.mark.parametrize("fck", FCM)
def test_concrete_modulus(fck):
    assert steps_of(row(checked(fck=fck), "sustained-stress"))["E_c"] == approx(8500 * FCM[fck] ** (1 / 3))


@pytest.mark.parametrize(
    ("fck", "count", "size", "mode"),
    [
        (35, 4, "G29", "crushing"),
        (35, 4, "G22", "transition"),
        (35, 3, "G16", "rupture"),
        (50, 4, "G32", "crushing"),
        (50, 4, "G25", "transition"),
        (50, 3, "G19", "rupture"),
        (70, 5, "G32", "crushing"),
        (70, 4, "G29", "transition"),
        (70, 3, "G22", "rupture"),
    ],
)
def test_flexure(fck, count, size, mode):
    ff, Mn = nominal(count * AREA[size], fck)
    assert mode == ("crushing" if ff <= 0.8 * FFU else "transition" if ff < FFU else "rupture")
    phi = {"crushing": 0.75, "transition": 1.55 - ff / FFU, "rupture": 0.55}[mode]
    assert pair(checked(fck=fck, bars=[bars(count, size)]), "flexure") == near(moment(WU), phi * Mn)


def test_flexure_indoors():
    result = checked(bars=[bars(3, "G16")], check={"exposure": "interior"})
    assert pair(result, "flexure") == near(moment(WU), 0.55 * nominal(3 * 198.6, ffu=0.8 * 700)[1])


def test_flexure_of_a_tee_whose_block_reaches_the_web():
    Af, stress = 4 * 794.2, 0.85 * 35
    wings, pull = stress * (450 - B) * 60, Af * 150
    c = positive_root(stress * B * 0.8, wings + pull, pull * D)
    assert 0.8 * c > 60 and 150 * (D - c) / c < 0.8 * FFU
    Mn = wings * (D - 30) + stress * B * 0.8 * c * (D - 0.4 * c)
    section = {"shape": "tee", "flange_width": "450 mm", "flange_thickness": "60 mm"}
    assert pair(checked(section=section, bars=[bars(4, "G32")]), "flexure") == near(moment(WU), 0.75 * Mn)


@pytest.mark.parametrize(("fck", "factor"), [(25, 2.17), (50, 0.39 * sqrt(50))])
def test_least_area(fck, factor):
    result = checked(fck=fck, bars=[bars(2, "G16")])
    assert pair(result, "minimum-reinforcement") == near(factor * B * D / FFU, 2 * 198.6)


def test_least_area_gives_way_to_a_third_more_than_is_needed():
    needed = moment(1.25 * 2 + 1.8 * 2) / (0.55 * nominal(Af=1)[1])
    assert pair(checked(2, 2, bars=[bars(2, "G16")]), "minimum-reinforcement") == near(4 / 3 * needed, 397.2)


def test_no_least_area_where_the_concrete_crushes():
    assert pair(checked(), "minimum-reinforcement") == near(0, AF)


def test_least_area_of_a_deck():
    """5.4 makes no exception for slabs."""
    result = slab(spacing=250)
    assert pair(result, "minimum-reinforcement") == near(0.39 * sqrt(35) * 1000 * 160 / FFU, 4 * 198.6)


@pytest.mark.parametrize(
    ("modulus", "strength", "ratio"),
    [(50, 700, 0.0036), (60, 1200, 0.0018 * 414 / 840 * 200 / 60), (90, 1800, 0.0014)],
)
def test_slab_minimum(modulus, strength, ratio):
    """Eq. 7-1."""
    assert pair(slab(materials=glass(modulus, strength)), "slab-minimum") == near(ratio * 200_000, 8 * 198.6)


@pytest.mark.parametrize(("height", "widest"), [(95, 285), (200, 300)])
def test_slab_spacing(height, widest):
    assert pair(slab(height, height - 40), "slab-spacing") == near(125, widest)


@pytest.mark.parametrize(
    ("strength", "bend", "ffv"),
    [
        (700, {}, 0.004 * EF),
        (500, {}, (0.05 * 3 + 0.3) * 350),
        (500, {"bend_radius": "50.8 mm"}, (0.05 * 4 + 0.3) * 350),
    ],
)
def test_shear_with_stirrups(strength, bend, ffv):
    result = checked(materials=glass(strength=strength), stirrups=[stirrups(150, "G13", **bend)])
    assert pair(result, "shear") == near(VU, 0.75 * (concrete_shear() + AV * ffv * D / 150))
    assert pair(result, "stirrup-minimum") == near(0.35 * B * 150 / ffv, AV)


@pytest.mark.parametrize("d", [180, 440, 1100])
def test_shear_without_stirrups(d):
    """There is no size effect, and a shallow beam is not let off."""
    result = checked(section={"height": f"{d + 60} mm"}, bars=[bars(4, "G25", d)], stirrups=None)
    assert pair(result, "shear") == near(WU * (SPAN / 2 - d), 0.75 * concrete_shear(d=d))
    assert pair(result, "stirrup-minimum") == near(WU * (SPAN / 2 - d), 0.75 * concrete_shear(d=d) / 2)


def test_deck_needs_stirrups_only_for_strength():
    Vu = (1.25 * 3 + 1.8 * 2) * (SPAN / 2 - 160)
    assert pair(slab(), "stirrup-minimum") == near(Vu, 0.75 * concrete_shear(8 * 198.6, 1000, 160))


def test_shear_limit_is_borrowed_from_aci():
    """The text has none."""
    assert pair(checked(), "shear-limit") == near(VU, 0.75 * (concrete_shear() + 0.66 * sqrt(35) * B * D))


@pytest.mark.parametrize(("d", "live", "widest"), [(440, 12, 220), (440, 90, 220), (1340, 12, 600)])
def test_stirrup_spacing_never_halves(d, live, widest):
    result = checked(live=live, section={"height": f"{d + 60} mm"}, bars=[bars(4, "G25", d)])
    assert pair(result, "stirrup-spacing") == near(150, widest)


def test_bend_radius():
    result = checked(stirrups=[stirrups(150, "G13", bend_radius="30 mm")])
    assert pair(result, "stirrup-bend") == near(3 * 12.7, 30)


def deflection(w):
    """Eq. 5.5-3 to 5.5-5."""
    Ig, Icr = B * H**3 / 12, cracked()[1]
    r = 0.63 * sqrt(35) * Ig / (H / 2) / moment(w)
    Ie = Ig if r >= 1 else Icr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - Icr / Ig))
    return 5 * w * SPAN**4 / (384 * EC * Ie)


@pytest.mark.parametrize(("dead", "months", "xi"), [(5, 3, 1.0), (5, 6, 1.2), (14, 12, 1.4), (14, 60, 2.0)])
def test_deflections(dead, months, xi):
    total = deflection(dead + 12)
    live, sustained = total - deflection(dead), total * (dead + 0.2 * 12) / (dead + 12)
    result = checked(dead, check={"sustained_months": months})
    assert pair(result, "deflection-live")[0] == approx(live, rel=1e-3)
    assert pair(result, "deflection-long-term") == approx((live + 0.6 * xi * sustained, SPAN / 240), rel=1e-3)


def test_live_deflection_limit_under_traffic():
    """5.5.3.4(2) calls KDS 14 20 30, 4.2.1(7)."""
    assert pair(checked(vehicles=TRUCK), "deflection-live")[1] == approx(SPAN / 800)


@pytest.mark.parametrize(("given", "limit"), [({}, 300), ({"live_deflection_limit": 375}, 375)])
def test_live_deflection_limit_of_a_cantilever(given, limit):
    cantilever = {"spans": ["2 m"], "supports": ["fixed", "free"]}
    result = checked(beam=cantilever, bars=[bars(4, "G25", 60)], check=given)
    assert pair(result, "deflection-live")[1] == approx(2000 / limit)


@pytest.mark.parametrize(("dead", "live", "is_capped"), [(10, 12, False), (4, 2, True)])
def test_cracking(dead, live, is_capped):
    """Eq. 5.5-1 and 5.5-2. The four bars are 60 mm apart."""
    X, x = 0.83 * EF * 0.7 / bar_stress(moment(dead + live)), cracked()[0] * D
    by_cover, cap = 1.15 * X - 2.5 * (60 - 12.7), 0.92 * X
    assert is_capped == (cap < by_cover)
    result = checked(dead, live)
    assert pair(result, "crack-control") == near(60, min(by_cover, cap))
    assert pair(result, "crack-cover") == near(60, X / (2 * (H - x) / (D - x)))


def test_wind_takes_three_tenths_in_service():
    X = 0.83 * EF * 0.7 / bar_stress(moment(10 + 3 + 12 + 0.3 * 10))
    loads = [uniform(10), uniform(3, "surfacing"), uniform(12, "live"), uniform(10, "wind")]
    assert pair(checked(loads=loads), "crack-control") == near(60, 1.15 * X - 2.5 * (60 - 12.7))


@pytest.mark.parametrize(("exposure", "CE"), [("interior", 0.8), ("exterior", 0.7)])
def test_sustained_and_fatigue_stresses(exposure, CE):
    result, (k, Icr) = checked(check={"exposure": exposure}), cracked()
    sustained = moment(10 + 0.2 * 12)
    assert pair(result, "sustained-stress") == near(bar_stress(sustained), 0.3 * CE * 700)
    assert pair(result, "concrete-stress") == near(sustained * k * D / Icr, 0.45 * 35)
    assert pair(result, "fatigue") == near(bar_stress(moment(10 + 0.75 * 12)), 0.25 * CE * 700)


def test_sustained_stress_keeps_the_wind_of_the_service_combination():
    """4.2(2) and 4.3(2) lower only the factor on live load."""
    result = checked(loads=[uniform(10), uniform(12, "live"), uniform(10, "wind")])
    assert pair(result, "sustained-stress")[0] == approx(bar_stress(moment(10 + 2.4 + 3)), rel=1e-4)


def test_fatigue_leaves_out_wind():
    loads = [uniform(10), uniform(3, "surfacing"), uniform(12, "live"), uniform(10, "wind")]
    assert pair(checked(loads=loads), "fatigue") == near(bar_stress(moment(13 + 0.75 * 12)), 0.25 * FFU)


def test_standard_truck():
    """KDS 24 12 21, 4.3.2.1 and Table 4.4-1: 25% for impact, but fatigue takes 80% of the truck with 15%."""
    result = checked(loads=[uniform(10)], vehicles=TRUCK)
    expected = {
        "flexure": under_the_tandem(1.25 * 10, 1.8 * 1.25 * 0.2),
        "fatigue": bar_stress(under_the_tandem(10, 0.75 * 0.8 * 1.15 * 0.2)),
        "sustained-stress": bar_stress(under_the_tandem(10, 0.2 * 1.25 * 0.2)),
    }
    assert {id: pair(result, id)[0] for id in expected} == approx(expected, rel=1e-3)


@pytest.mark.parametrize("embedment", [0, 200])
def test_end_anchorage(embedment):
    """Eq. 8.1-3, with half the spacing as C, and Eq. 8.1-4."""
    ff, Mn = nominal()
    ld = 25.4 * (ff / (0.083 * sqrt(35)) - 340) / (13.6 + 30 / 25.4)
    result = checked(check={"end_embedment": f"{embedment} mm"})
    assert pair(result, "end-anchorage") == near(ld, (1.55 - ff / FFU) * Mn / (WU * SPAN / 2) + embedment)


def test_cover_in_a_beam():
    assert pair(checked(bars=[bars(3, "G25")]), "cover") == (30, 35)  # 60 - 12.7 - 12.7
    # With four bars, the stirrup is taken larger, so that its bends hold the corner bars at their depth.
    assert pair(checked(), "cover") == (30, round(60 - 12.7 - 12.7 - rise_in_bend()))
    assert pair(checked(stirrups=None), "cover") == (30, 47)


@pytest.mark.parametrize(("size", "expected"), [("G16", (30, 32)), ("G25", (1.5 * 25.4, 27))])
def test_cover_in_a_deck(size, expected):
    assert pair(slab(size=size), "cover") == near(*expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"bars": [bars(2, "Ø36")]}, (36, 32)),
        ({"bars": [bars(4, "Ø8")]}, (9.53, 8)),
        ({"stirrups": [stirrups(100, "G6")]}, (9.53, 6.35)),
    ],
)
def test_bars_are_g10_to_g32(changes, expected):
    assert pair(checked(**changes), "bar-size") == approx(expected, abs=0.05)


def test_g10_and_g32_are_in_range():
    result = checked(bars=[bars(2, "G32")], stirrups=[stirrups(100, "G10")])
    assert all(c.passed for c in result.checks if c.id == "bar-size")


def test_bar_fit_and_layer_gap():
    """KDS 14 20 50, 4.2.2."""
    result = checked(bars=[bars(4, "G29"), bars(2, "G19", 395)], section={"cover": "30 mm"})
    assert pair(result, "bar-fit") == near(2 * corner_bar_in_bend(30, 28.6) + 6 * 28.6, B)
    corners = 500 - corner_bar_in_bend(30, 28.6)  # the depth of the lower row's corner bars
    assert pair(result, "layer-gap") == near(25, corners - 395 - (28.6 + 19.1) / 2)


@pytest.mark.parametrize(
    ("loads", "factored"),
    [
        # KDS 24 12 11, Tables 4.1-1 and 4.1-2: strength I, III, IV and V.
        ({"dead": 10, "surfacing": 2, "earth": 3, "water": 4, "live": 9}, 12.5 + 1.5 * 5 + 4 + 1.8 * 9),
        ({"dead": 10, "surfacing": 2, "live": 1, "wind": 9}, 12.5 + 1.5 * 2 + 1.4 * 9),
        ({"dead": 10, "surfacing": 2, "earth": 3, "water": 4, "live": 1}, 1.5 * 15 + 4),
        ({"dead": 10, "live": 8, "wind": 9}, 12.5 + 1.4 * 8 + 0.4 * 9),
        ({"dead": 10, "live": 9, "earth": -3, "water": -2}, 12.5 + 1.8 * 9 - 0.9 * 3),  # no water
        ({"dead": 10, "surfacing": 2, "wind": -20}, 9 + 0.65 * 2 - 1.4 * 20),
        ({"dead": 10, "surfacing": 2, "earth": 3, "live": -20}, 9 + 0.65 * 2 + 0.9 * 3 - 1.8 * 20),
        ({"dead": 10, "earth": -20}, 9 - 1.5 * 20),
    ],
)
def test_combinations(loads, factored):
    both_faces = [bars(4, "G25"), bars(4, "G25", 60)]
    result = checked(loads=[uniform(w, case) for case, w in loads.items()], bars=both_faces)
    demand = row(result, "flexure", "sagging" if factored > 0 else "hogging").demand
    assert demand == approx(moment(abs(factored)), rel=1e-4)


def test_other_fibres_are_refused():
    assert "glass" in " ".join(problems(checked, materials=CARBON).values())


@pytest.mark.parametrize("case", ["snow", "roof-live"])
def test_loads_with_no_factor_are_refused(case):
    assert case in problems(checked, loads=[uniform(10), uniform(2, case)])["loads"]


@pytest.mark.parametrize(("modulus", "is_soft"), [(44, True), (45, False)])
def test_soft_bars_get_a_warning(modulus, is_soft):
    ids = {notice.id for notice in checked(materials=glass(modulus)).notices}
    assert ("low-bar-modulus" in ids) == is_soft
