"""KDS 14 20 68, against arithmetic from its text, in N and mm. Clause numbers are its own unless named."""

from math import sqrt

import pytest
from by_hand import corner_bar_in_bend, gross_tee, pair, positive_root
from helpers import CARBON, bars, check_of, problems, row, steps_of, stirrups, uniform, worked
from pytest import approx

import frpbeam

CODE = "kds-14-20-68"
SPAN, B, H, D, EF = 6000, 300, 500, 440, 50_000
FFU = 0.85 * 700  # 4.1.4.2
EC = 8500 * 39 ** (1 / 3)
# Appendix, Tables 4-1 and 7-3: diameter, area, and least force in kN.
SIZES = {
    "G6": (6.35, 31.67, 31),
    "G10": (9.53, 71.33, 69),
    "G13": (12.7, 126.7, 108),
    "G16": (15.9, 198.6, 159),
    "G19": (19.1, 286.5, 207),
    "G22": (22.2, 387.1, 279),
    "G25": (25.4, 506.7, 330),
    "G29": (28.6, 642.4, 388),
    "G32": (31.8, 794.2, 450),
}
AF, AV = 4 * 506.7, 2 * 126.7
# KDS 14 20 20, Table 4.1-2: crushing strain, η and β1.
BLOCK = {25: (0.0033, 1, 0.8), 35: (0.0033, 1, 0.8), 50: (0.0032, 0.97, 0.8), 70: (0.003, 0.91, 0.74)}
WU = 1.2 * 10 + 1.6 * 12
VU = WU * (SPAN / 2 - D)


def beam(dead=10, live=12, fck=35, **changes):
    document = {
        "concrete": {"fc": f"{fck} MPa"},
        "bars": [bars(4, "G25")],
        "stirrups": [stirrups(150, "G13")],
        "loads": [uniform(dead), uniform(live, "live")],
    }
    return worked(**document | changes)


def checked(*arguments, **changes):
    return check_of(beam(*arguments, **changes), CODE)


def slab(height=200, depth=160, size="G16", **changes):
    strip = {"material": "gfrp", "size": size, "spacing": "125 mm", "depth": f"{depth} mm"}
    section = {"width": "1000 mm", "height": f"{height} mm"}
    return checked(3, 2, section=section, bars=[strip], stirrups=None, **changes)


def tee(width, thickness):
    return {"shape": "tee", "flange_width": f"{width} mm", "flange_thickness": f"{thickness} mm"}


def glass(modulus=50, strength=700):
    return {"gfrp": {"modulus": f"{modulus} GPa", "strength": f"{strength} MPa"}}


def near(*values):
    return approx(values, rel=1e-4)


def moment(w):
    return w * SPAN**2 / 8


def nominal(Af=AF, fck=35, b=B):
    """The bars' stress and Mn, by Eq. 4.2-2 to 4.2-4; at rupture they become Eq. 4.2-7 and 4.2-8."""
    ecu, eta, beta1 = BLOCK[fck]
    ff = sqrt((EF * ecu) ** 2 / 4 + eta * 0.85 * beta1 * fck * EF * ecu * b * D / Af) - EF * ecu / 2
    ff = min(ff, FFU)
    return ff, Af * ff * (D - beta1 * D * ecu / (ecu + ff / EF) / 2)


def cracked():
    """k and Icr."""
    nA = EF / EC * AF
    x = positive_root(B / 2, nA, nA * D)
    return x / D, B * x**3 / 3 + nA * (D - x) ** 2


def bar_stress(w):
    """Eq. 4.4-9."""
    k, Icr = cracked()
    return moment(w) * EF / EC * D * (1 - k) / Icr


def concrete_shear(ks=1.0, fck=35, b=B, d=D):
    """Eq. 4.3-1."""
    return ks * 0.5 * sqrt(fck) * b * d / 6


@pytest.mark.parametrize(("fck", "fcm"), [(25, 29), (40, 44), (50, 55), (60, 66), (70, 76)])
def test_concrete_modulus(fck, fcm):
    """KDS 14 20 10, 4.3.3."""
    assert steps_of(row(checked(fck=fck), "sustained-stress"))["E_c"] == approx(8500 * fcm ** (1 / 3))


@pytest.mark.parametrize(
    ("fck", "count", "size", "mode"),
    [
        (35, 4, "G25", "crushing"),
        (35, 3, "G22", "transition"),
        (35, 3, "G16", "rupture"),
        (50, 4, "G29", "crushing"),
        (50, 4, "G25", "transition"),
        (50, 3, "G19", "rupture"),
        (70, 4, "G32", "crushing"),
        (70, 4, "G25", "transition"),
        (70, 3, "G22", "rupture"),
    ],
)
def test_flexure(fck, count, size, mode):
    ff, Mn = nominal(count * SIZES[size][1], fck)
    assert mode == ("crushing" if ff <= 0.8 * FFU else "transition" if ff < FFU else "rupture")
    phi = {"crushing": 0.65, "transition": 1.05 - 0.5 * ff / FFU, "rupture": 0.55}[mode]
    assert pair(checked(fck=fck, bars=[bars(count, size)]), "flexure") == near(moment(WU), phi * Mn)


def test_flexure_of_a_tee_whose_block_reaches_the_web():
    Af, stress = 4 * 794.2, 0.85 * 35
    wings, pull = stress * (500 - B) * 60, Af * EF * 0.0033
    c = positive_root(stress * B * 0.8, wings + pull, pull * D)
    assert 0.8 * c > 60 and EF * 0.0033 * (D - c) / c < 0.8 * FFU
    Mn = wings * (D - 30) + stress * B * 0.8 * c * (D - 0.4 * c)
    result = checked(section=tee(500, 60), bars=[bars(4, "G32")])
    assert pair(result, "flexure") == near(moment(WU), 0.65 * Mn)


def test_flexure_of_a_tee_whose_bars_rupture():
    ff, Mn = nominal(b=900)
    assert ff == FFU
    assert pair(checked(section=tee(900, 120)), "flexure") == near(moment(WU), 0.55 * Mn)


@pytest.mark.parametrize(("fck", "factor"), [(25, 2.3), (50, 0.41 * sqrt(50))])
def test_least_area(fck, factor):
    result = checked(fck=fck, bars=[bars(2, "G16")])
    assert pair(result, "minimum-reinforcement") == near(factor * B * D / FFU, 2 * 198.6)


def test_least_area_gives_way_to_a_third_more_than_is_needed():
    needed = moment(1.2 * 2 + 1.6 * 2) / (0.55 * nominal(Af=1)[1])
    assert pair(checked(2, 2, bars=[bars(2, "G16")]), "minimum-reinforcement") == near(4 / 3 * needed, 397.2)


def test_no_least_area_where_the_concrete_crushes():
    assert pair(checked(), "minimum-reinforcement") == near(0, AF)


@pytest.mark.parametrize(("strength", "ratio"), [(700, 2.1 / FFU), (1100, 140 / EF)])
def test_slab_minimum(strength, ratio):
    result = slab(materials=glass(strength=strength))
    assert pair(result, "slab-minimum") == near(ratio * 1000 * 200, 8 * 198.6)


@pytest.mark.parametrize(("height", "widest"), [(120, 360), (200, 450)])
def test_slab_spacing(height, widest):
    assert pair(slab(height, height - 40), "slab-spacing") == near(125, widest)


@pytest.mark.parametrize(("strength", "fft"), [(700, 0.005 * EF), (450, 0.85 * 0.6 * 450)])
def test_shear_with_stirrups(strength, fft):
    result = checked(materials=glass(strength=strength))
    assert pair(result, "shear") == near(VU, 0.75 * (concrete_shear() + AV * fft * D / 150))


@pytest.mark.parametrize(("d", "ks"), [(160, 1.1), (260, (0.3 / 0.26) ** 0.25), (440, 0.9087), (1100, 0.75)])
def test_shear_without_stirrups(d, ks):
    result = checked(section={"height": f"{d + 60} mm"}, bars=[bars(4, "G25", d)], stirrups=None)
    assert pair(result, "shear") == near(WU * (SPAN / 2 - d), 0.75 * concrete_shear(ks, d=d))


def test_root_of_fck_is_capped_without_the_least_stirrups():
    """KDS 14 20 22 caps it at 8.4, through 4.3.1(6)."""
    bare = concrete_shear((0.3 / 0.44) ** 0.25, fck=8.4**2)
    assert pair(checked(fck=80, stirrups=None), "shear") == near(VU, 0.75 * bare)
    assert pair(checked(fck=80), "shear") == near(VU, 0.75 * (concrete_shear(fck=80) + AV * 250 * D / 150))


def test_size_effect_stays_with_less_than_the_least_stirrups():
    Vf = 2 * 31.67 * 250 * D / 200
    result = checked(stirrups=[stirrups(200, "G6")])
    assert pair(result, "shear") == near(VU, 0.75 * (concrete_shear((0.3 / 0.44) ** 0.25) + Vf))


@pytest.mark.parametrize("fck", [25, 70])
def test_limit_on_the_stirrups_part(fck):
    most = 0.75 * (concrete_shear(fck=fck) + 0.25 * 0.6 * (1 - fck / 250) * fck * B * 0.85 * D)
    result = checked(fck=fck, stirrups=[stirrups(50, "G16", legs=4)])
    assert pair(result, "shear-limit") == near(VU, most)
    assert pair(result, "shear") == near(VU, most)


@pytest.mark.parametrize(("fck", "factor"), [(25, 0.35), (50, 0.0625 * sqrt(50))])
def test_least_stirrups(fck, factor):
    assert pair(checked(fck=fck), "stirrup-minimum") == near(factor * B * 150 / 250, AV)


@pytest.mark.parametrize(
    ("height", "shape", "share"),
    [
        (250, {}, 1),
        (260, {}, 0.5),
        (400, tee(900, 160), 1),
        (400, tee(900, 150), 0.5),
        (400, tee(1500, 100) | {"width": "800 mm"}, 1),
    ],
)
def test_shear_that_calls_for_stirrups(height, shape, share):
    """4.3.3.3, with the shallow beams of KDS 14 20 22, 4.3.3(1)."""
    d, b = height - 60, 800 if "width" in shape else B
    result = checked(section=shape | {"height": f"{height} mm"}, bars=[bars(4, "G25", d)], stirrups=None)
    Vc = concrete_shear(min((300 / d) ** 0.25, 1.1), b=b, d=d)
    assert pair(result, "stirrup-minimum") == near(WU * (SPAN / 2 - d), share * 0.75 * Vc)


def test_slab_needs_stirrups_only_for_strength():
    Vu, Vc = (1.2 * 3 + 1.6 * 2) * (SPAN / 2 - 300), concrete_shear(b=1000, d=300)
    assert pair(slab(340, 300), "stirrup-minimum") == near(Vu, 0.75 * Vc)


@pytest.mark.parametrize(("over", "widest"), [(0.995, D / 2), (1.005, D / 4)])
def test_stirrup_spacing_halves_under_high_shear(over, widest):
    """KDS 14 20 22, 4.3.2."""
    Vu = 0.75 * (concrete_shear() + over * sqrt(35) / 3 * B * D)
    assert pair(checked(Vu / (SPAN / 2 - D) / 1.4, 0), "stirrup-spacing") == near(150, widest)


def test_stirrup_spacing_in_a_tall_beam():
    result = checked(section={"height": "1400 mm"}, bars=[bars(4, "G25", 1340)])
    assert pair(result, "stirrup-spacing") == near(150, 600)


def test_bend_is_held_to_six_tenths_of_the_least_force_of_its_size():
    result = checked(stirrups=[stirrups(150, "G13", bend_strength="280 MPa")])
    demand, capacity = pair(result, "stirrup-bend")
    assert demand / capacity == approx(0.6 * 108_000 / 126.7 / 280)  # Table 7-3 of the appendix
    assert pair(result, "shear") == near(VU, 0.75 * (concrete_shear() + AV * 0.85 * 280 * D / 150))


@pytest.mark.parametrize(("size", "inside"), [("G10", 58), ("G13", 76), ("G16", 96), ("G19", 114)])
def test_bend_radius(size, inside):
    """Appendix, Table 7-3, gives the inside diameter."""
    result = checked(stirrups=[stirrups(150, size, bend_radius="20 mm")])
    assert pair(result, "stirrup-bend") == near(inside / 2, 20)


def deflection(w, Ig, yt, Icr):
    """Eq. 4.4-3 to 4.4-6."""
    r = 0.8 * 0.63 * sqrt(35) * Ig / yt / moment(w)
    Ie = Ig if r >= 1 else Icr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - Icr / Ig))
    return 5 * w * SPAN**4 / (384 * EC * Ie)


def assert_deflections(result, dead, xi, *section):
    total = deflection(dead + 12, *section)
    live = total - deflection(dead, *section)
    sustained = total * (dead + 0.3 * 12) / (dead + 12)
    assert pair(result, "deflection-live") == approx((live, SPAN / 360), rel=1e-3)
    assert pair(result, "deflection-long-term") == approx((live + 0.6 * xi * sustained, SPAN / 240), rel=1e-3)


@pytest.mark.parametrize(("dead", "months", "xi"), [(5, 3, 1.0), (5, 6, 1.2), (10, 12, 1.4), (10, 60, 2.0)])
def test_deflections(dead, months, xi):
    result = checked(dead, check={"sustained_months": months})
    assert_deflections(result, dead, xi, B * H**3 / 12, H / 2, cracked()[1])


def test_deflections_of_a_tee():
    y, Ig = gross_tee(B, H, 900, 120)
    nA = EF / EC * AF
    x = positive_root(900 / 2, nA, nA * D)
    assert_deflections(checked(section=tee(900, 120)), 10, 2, Ig, H - y, 900 * x**3 / 3 + nA * (D - x) ** 2)


@pytest.mark.parametrize(
    ("live", "width", "is_capped"), [(12, None, False), (1, None, True), (12, 0.4, False)]
)
def test_crack_control(live, width, is_capped):
    """Eq. 4.4-1. The four bars are 60 mm apart."""
    X = EF * (width or 0.7) / (bar_stress(5 + live) * 1.2)
    by_cover, cap = 1.15 * X - 2.5 * (60 - 12.7), 0.94 * X
    assert is_capped == (cap < by_cover)
    result = checked(5, live, check={"crack_width": f"{width} mm"} if width else {})
    assert pair(result, "crack-control") == near(60, min(by_cover, cap))


def test_one_bar_controls_the_whole_width():
    """4.4.1.1(4)."""
    assert pair(checked(2, 2, bars=[bars(1, "G32")]), "crack-control")[0] == approx(B)


def test_service_stress():
    """Eq. 4.4-2."""
    x = cracked()[0] * D
    limit = 0.36 * EF / (60 * (H - x) / (D - x) * 1.2)
    assert pair(checked(), "service-stress") == near(bar_stress(22), limit)


@pytest.mark.parametrize("exposure", ["interior", "exterior"])
def test_sustained_stress(exposure):
    result = checked(check={"exposure": exposure})
    assert pair(result, "sustained-stress") == near(bar_stress(10 + 0.3 * 12), 0.3 * FFU)


@pytest.mark.parametrize("embedment", [0, 200])
def test_end_anchorage(embedment):
    """Eq. 4.7-1, with half the spacing as cb. Eq. 4.4-1 of KDS 14 20 52 has no term for the embedment."""
    ff, Mn = nominal()
    ld = 25.4 * (ff / (0.083 * sqrt(35)) - 340) / (13.6 + 30 / 25.4)
    result = checked(check={"end_embedment": f"{embedment} mm"})
    assert pair(result, "end-anchorage") == near(ld, Mn / (WU * SPAN / 2))


@pytest.mark.parametrize(
    ("exposure", "size", "links", "expected"),
    [
        ("exterior", "G19", None, (50, 50)),  # 60 - 9.55
        ("exterior", "G16", None, (40, 52)),
        ("interior", "G25", None, (40, 47)),
        ("exterior", "G25", "G13", (40, 35)),  # 60 - 12.7 - 12.7
        ("exterior", "G32", "G6", (50, 44)),
    ],
)
def test_cover_in_a_beam(exposure, size, links, expected):
    result = checked(
        bars=[bars(3, size)], stirrups=links and [stirrups(150, links)], check={"exposure": exposure}
    )
    assert pair(result, "cover") == expected


@pytest.mark.parametrize(("exposure", "least"), [("interior", 20), ("exterior", 40)])
def test_cover_in_a_slab(exposure, least):
    assert pair(slab(check={"exposure": exposure}), "cover") == (least, 32)


def test_hooks_stop_at_g25():
    """4.6.1.1(1)."""
    assert pair(checked(bars=[bars(3, "G29", hooks="both")]), "bar-size") == near(28.6, 25.4)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"bars": [bars(3, "G6", hooks="both")]}, (9.53, 6.35)),
        ({"stirrups": [stirrups(100, "G6")]}, (9.53, 6.35)),
        ({"stirrups": [stirrups(100, "G29")]}, (28.6, 25.4)),
    ],
)
def test_every_hook_is_g10_to_g25(changes, expected):
    """4.6.1.1. A stirrup ends in a hook."""
    assert pair(checked(**changes), "bar-size") == approx(expected, abs=0.05)


def test_g32_may_not_be_lapped():
    """4.7.3.1(2)."""

    def faults(size):
        lapped = [bars(2, size, to="4 m"), bars(2, size, **{"from": "2 m"})]
        return [c.demand for c in checked(bars=lapped).checks if c.id == "bar-size" and not c.passed]

    assert (faults("G29"), faults("G32")) == ([], [31.8])


@pytest.mark.parametrize(
    ("size", "aggregate", "gap"), [("G19", 15, 25), ("G29", 15, 28.6), ("G19", 25, 100 / 3)]
)
def test_bar_fit(size, aggregate, gap):
    """KDS 14 20 50, 4.2.2(1)."""
    section, check = {"cover": "40 mm"}, {"aggregate_size": f"{aggregate} mm"}
    db = SIZES[size][0]
    depth = round(H - corner_bar_in_bend(40, db), 6)  # level with a corner bar that is 45° round the bend
    result = checked(bars=[bars(4, size, depth)], section=section, check=check)
    assert pair(result, "bar-fit") == near(2 * corner_bar_in_bend(40, db) + 3 * (db + gap), B)


def test_layer_gap():
    result = checked(bars=[bars(3, "G29"), bars(2, "G19", 395)])
    assert pair(result, "layer-gap") == near(25, 45 - (28.6 + 19.1) / 2)


@pytest.mark.parametrize(
    ("loads", "factored"),
    [
        ({"dead": 10, "live": 1}, 1.4 * 10),  # KDS 14 20 10, Eq. 4.2-1
        ({"dead": 10, "water": 5, "surfacing": 2}, 1.4 * 17),
        ({"dead": 10, "water": 5, "live": 9, "earth": 4, "snow": 2}, 1.2 * 15 + 1.6 * 13 + 0.5 * 2),  # 4.2-2
        ({"dead": 10, "live": 9, "roof-live": 3, "snow": 2}, 12 + 1.6 * 9 + 0.5 * 3),
        ({"dead": 10, "earth": 4}, 12 + 1.6 * 4),
        ({"dead": 10, "live": 3, "snow": 9, "wind": 2}, 12 + 1.6 * 9 + 3),  # 4.2-3
        ({"dead": 10, "live": 1, "roof-live": 9, "wind": 4}, 12 + 1.6 * 9 + 0.65 * 4),
        ({"dead": 10, "live": 3, "snow": 2, "wind": 9}, 12 + 1.3 * 9 + 3 + 0.5 * 2),  # 4.2-4
        ({"dead": 10, "live": 9, "earth": -4}, 12 + 1.6 * 9 - 0.8 * 4),  # 4.2-6
        ({"dead": 10, "earth": 9, "wind": 9}, 9 + 1.3 * 9 + 1.6 * 9),  # 4.2-7
        ({"dead": 10, "wind": -20}, 9 - 1.3 * 20),
        ({"dead": 10, "wind": -20, "earth": -4}, 9 - 1.3 * 20 - 1.6 * 4),
        ({"dead": 10, "water": 4, "wind": -20}, 9 - 1.3 * 20),
        ({"dead": 10, "water": 5, "earth": 5, "snow": 20}, 12 + 1.6 * 20),  # 4.2-3 has neither F nor H
        # Beyond the text: relieving water is absent, and relieving dead load takes 0.9 beside live load too.
        ({"dead": 10, "live": 9, "water": -5}, 12 + 1.6 * 9),
        ({"dead": 10, "live": -20}, 9 - 1.6 * 20),
    ],
)
def test_combinations(loads, factored):
    both_faces = [bars(4, "G25"), bars(4, "G25", 60)]
    result = checked(loads=[uniform(w, case) for case, w in loads.items()], bars=both_faces)
    demand = row(result, "flexure", "sagging" if factored > 0 else "hogging").demand
    assert demand == approx(moment(abs(factored)), rel=1e-4)


@pytest.mark.parametrize("size", SIZES)
def test_sizes_and_the_least_grade(size):
    diameter, area, force = SIZES[size]
    (layer,) = frpbeam.load(beam(bars=[bars(1, size, material=CODE)])).layers
    found = layer.diameter, layer.area, layer.material.strength, layer.material.modulus
    assert found == near(diameter, area, 1000 * force / area, 45_000)


def test_other_fibres_are_refused():
    assert "glass" in " ".join(problems(checked, materials=CARBON).values())


@pytest.mark.parametrize(
    "changes",
    [{"fck": 95}, {"concrete": {"unit_weight": "18 kN/m3"}}, {"beam": {"spans": ["1.9 m"]}}],
    ids=["beyond the block's table", "lightweight", "deep"],
)
def test_what_the_code_leaves_out_is_not_passed(changes):
    assert any(c.passed is None for c in checked(1, 1, **changes).checks)


@pytest.mark.parametrize(("modulus", "is_soft"), [(44, True), (45, False)])
def test_soft_bars_get_a_warning(modulus, is_soft):
    ids = {notice.id for notice in checked(materials=glass(modulus)).notices}
    assert ("low-bar-modulus" in ids) == is_soft
