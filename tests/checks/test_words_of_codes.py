"""The notes, cautions and requirements of the codes, word for word, and the checks that cannot be made."""

import pytest
from by_hand import ACI_15, ACI_22, CSA, pair
from helpers import bars, check_of, point, problems, row, steps_of, stirrups, uniform, worked
from light_beams import BRIDGES, BUILDINGS, area, factored_beam, light, required
from pytest import approx

EI = 4700 * 35**0.5 * 3125e6


def between(start, end):
    return {"from": f"{start} mm", "to": f"{end} mm"}


def warnings_with(words, document, code):
    return [text for text in check_of(document, code).warnings if words in text]


@pytest.mark.parametrize(
    ("code", "least", "words"),
    [
        (ACI_22, 44.8, "44.8 GPa of ASTM D7957, which this code requires"),
        (BUILDINGS, 45, "45 GPa that this code requires"),
        (BRIDGES, 45, "45 GPa that this code requires"),
    ],
)
def test_soft_bars(code, least, words):
    for modulus, expected in ((least, []), (least - 0.1, [f"gfrp is softer than the {words}."])):
        document = worked(materials={"gfrp": {"modulus": f"{modulus:g} GPa"}})
        assert warnings_with("is softer", document, code) == expected


@pytest.mark.parametrize(("fc", "is_outside"), [(29.5, True), (30, False), (80, False), (80.5, True)])
def test_csas_range_of_concrete(fc, is_outside):
    words = "csa-s806-12 may cover only concrete of 30 to 80 MPa, by general knowledge; confirm its range."
    assert warnings_with("30 to 80", worked(concrete={"fc": f"{fc} MPa"}), CSA) == [words] * is_outside


UNMET = "so the bars as given do not meet the requirement for integrity of a beam that is cast in place."


def integrity_warnings(bottom):
    beam, section = {"spans": ["6 m"] * 3}, {"width": "600 mm"}
    document = factored_beam(5, [*bottom, light(depth=60)], beam=beam, section=section)
    return warnings_with("integrity", document, BUILDINGS)


@pytest.mark.parametrize(
    ("through", "by_span", "places"),
    [
        (1, (1, 1, 1), "6 m, 12 m"),
        (2, (6, 6, 6), ""),
        (2, (7, 6, 6), "6 m"),
        (2, (6, 7, 6), "6 m, 12 m"),
        (2, (6, 6, 7), "12 m"),
    ],
)
def test_too_few_bottom_bars_run_through_a_support(through, by_span, places):
    short = [light(6000 * span + 2000, 6000 * span + 4000, count=count) for span, count in enumerate(by_span)]
    words = (
        "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
        f"{places}, {UNMET}"
    )
    assert integrity_warnings([light(count=through), *short]) == [words] * bool(places)


@pytest.mark.parametrize(("middle", "count"), [(7450, 0), (7550, 1), (10_450, 1), (10_550, 0)])
def test_or_they_are_lapped_in_the_middle_half_of_a_span(middle, count):
    words = f"The bottom bars of span 2 are lapped in its middle half, {UNMET}"
    assert integrity_warnings([light(0, middle + 500), light(middle - 500, 18_000)]) == [words] * count


@pytest.mark.parametrize(("standard", "count"), [("kl-510", 0), ("hl-93", 1)])
def test_fatigue_without_the_korean_truck(standard, count):
    words = "There is no kl-510 vehicle, so fatigue takes 0.75 of the file's own live load."
    assert warnings_with("no kl-510", worked(vehicles=[{"standard": standard}]), BRIDGES) == [words] * count


@pytest.mark.parametrize(("top", "link", "ties"), [(16, 12, 190), (25, 10, 240), (32, 16, 300)])
def test_ties_are_the_least_of_12_bars_24_links_and_the_width(top, link, ties):
    def found(spacing):
        links = {"material": "gfrp", "diameter": f"{link} mm", "spacing": f"{spacing} mm"}
        document = factored_beam(5, [light(db=32), light(db=top, depth=60)], stirrups=[links])
        return required(check_of(document, BUILDINGS), "ties")

    assert found(ties) == [] and found(ties + 3) == [
        "No bar is counted in compression. If your drawings rely on compression bars, "
        f"hold them with closed ties at {ties} mm or closer (4.6.4.1)."
    ]


def test_side_bars_for_both_ways_of_bending():
    """So lightly loaded that half the height governs: 232.5 mm, rounded down."""
    layers, section = [bars(depth=405), bars(depth=60)], {"height": "465 mm"}
    document = worked(bars=layers, section=section, beam={"spans": ["6 m"] * 2}, loads=[uniform(1)])
    assert required(check_of(document), "side-bars") == [
        "Provide side bars on both faces, at 230 mm or closer, over 232.5 mm from the bottom or top, "
        "whichever is in tension."
    ]


DEEP = "a clear span of four heights or less is a deep beam, which needs a strut-and-tie model"
DEEP_OVERHANG = "a loaded overhang of two heights or less is deep, and needs a strut-and-tie model"
WIDE = (
    "a support that takes moment is wider than a fifth of a span, so the moment at its face would be "
    'far too low; check each clear span with a "fixed" end there'
)
LIGHT = "lightweight concrete needs factors that are not applied here"


def overhung(length, force):
    beam = {"spans": ["6 m", f"{length} mm"], "supports": ["pin", "pin", "free"]}
    return {"beam": beam, "loads": [uniform(5), point(force, 6000 + length)]}


def on_a_wall(width):
    return {"beam": {"spans": ["6 m"] * 2, "supports": ["pin", {"width": f"{width} mm"}, "pin"]}}


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"beam": {"spans": ["2 m"]}}, DEEP),
        ({"beam": {"spans": ["2.01 m"]}, "concrete": {"unit_weight": "21.1 kN/m3"}}, None),
        ({"beam": {"spans": ["2 m"]}, "concrete": {"unit_weight": "20.9 kN/m3"}}, f"{DEEP}; {LIGHT}"),
        (overhung(1000, 200), DEEP_OVERHANG),
        (overhung(1000, -200), DEEP_OVERHANG),
        (overhung(1010, 200), None),
        (overhung(1000, 1), None),
        (on_a_wall(1200), None),
        (on_a_wall(1210), WIDE),
        (
            {
                "loads": [uniform(1, case) for case in ("dead", "snow", "live")],
                "check": {"combinations": [{"dead": 1}]},
            },
            "no combination under [check] has a factor on the live load or snow",
        ),
    ],
)
def test_what_is_out_of_scope(changes, note):
    result = check_of(worked(bars=[bars(), bars(depth=60)], **changes))
    assert [(c.note, c.passed) for c in result.checks if c.id == "scope"] == [(note, None)] * bool(note)


STEEL = {"gfrp": {"type": "steel", "modulus": "200 GPa", "strength": "420 MPa"}}


@pytest.mark.parametrize(
    ("changes", "code", "key", "words"),
    [
        (
            {"loads": [uniform(1, "live"), uniform(1, "snow")], "check": {"combinations": [{"dead": 1}]}},
            ACI_22,
            "check.combinations",
            "give no factor on live or snow; add one",
        ),
        (
            {"loads": [point(10, 0)]},
            ACI_22,
            "loads",
            "do not bend the beam, so there is nothing to check; add a load in a span",
        ),
        (
            {"materials": STEEL},
            CSA,
            "bars",
            "are all steel, and csa-s806-12 is for FRP; use `frpbeam analyse` instead",
        ),
        (
            {"materials": {"gfrp": {"type": "carbon"}}},
            ACI_22,
            "code",
            'aci-440.11-22 covers glass bars only, not carbon; use code = "aci-440.1r-15" or "csa-s806-12"',
        ),
        (
            {"materials": {"gfrp": {"type": "basalt"}}},
            ACI_15,
            "check.environmental_factor",
            "is missing; aci-440.1r-15 has no value for basalt, so give one",
        ),
    ],
)
def test_what_is_refused(changes, code, key, words):
    assert problems(check_of, worked(**changes), code) == {key: words}


@pytest.mark.parametrize(
    ("changes", "code", "id", "note"),
    [
        ({"stirrups": []}, ACI_22, "stirrup-minimum", "there are no stirrups here"),
        ({"bars": [light()]}, CSA, "failure-mode", "the concrete must crush first"),
        ({"bars": [light(1000, 5000)]}, ACI_22, "flexure", "the bottom face is in tension here with no bars"),
        ({"bars": [light(1000, 5000)]}, ACI_22, "shear", "no bars run through this place"),
        ({"bars": [light()]}, ACI_22, "crack-control", "no spacing would do"),
        ({"bars": [bars(2, depth=470)]}, BUILDINGS, "cover", "it is too thin over the stirrups"),
        ({"bars": [bars(depth=480)]}, BUILDINGS, "cover", "the stirrups stand out of the concrete"),
        (
            {"bars": [bars(4, "#6", 430)], "check": {"exposure": "interior"}},
            BUILDINGS,
            "cover",
            "it is too thin over the stirrups, which are taken large enough for their bends to hold the "
            "bars; give the section's cover",
        ),
        ({"bars": [bars(depth=475)], "stirrups": []}, BUILDINGS, "cover", "it is too thin over the bars"),
        ({"bars": [light(db=40)]}, BRIDGES, "bar-size", "it is thicker than any bar that the code covers"),
        ({"bars": [light(db=4)]}, BRIDGES, "bar-size", "it is thinner than any bar that the code covers"),
        (
            {"stirrups": [stirrups(size="#9")]},
            BUILDINGS,
            "bar-size",
            "it is thicker than any bar that may be a stirrup",
        ),
    ],
)
def test_the_note_on_a_failure(changes, code, id, note):
    found = row(check_of(worked(**changes), code), id)
    assert (found.note, found.passed) == (note, False)


@pytest.mark.parametrize("w", [10.1, 10.3])
@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_deflection_is_not_checked_once_a_face_with_no_bars_would_crack(bending, w):
    """Midspan, which has no bars on the stretched face, cracks at 45.85 kN·m, or 10.19 kN/m."""
    sign, depth = (1, 440) if bending == "sagging" else (-1, 60)
    layers = [bars(depth=500 - depth), bars(depth=depth, **between(0, 1000))]
    result = check_of(worked(bars=layers, loads=[uniform(sign * w, "live")]), ACI_15)
    live, lasting = row(result, "deflection-live"), row(result, "deflection-long-term")
    if w < 10.19:
        assert (live.demand, abs(steps_of(live)["Delta_D+L"])) == approx([5 * w * 6000**4 / (384 * EI)] * 2)
    else:
        assert {(c.passed, c.note) for c in (live, lasting)} == {(None, "a face with no bars would crack")}
        assert result.envelopes.live_deflection is None and not result.passed


def test_only_a_span_that_sags_needs_bottom_bars_in_its_supports():
    layers = [light(0, 6000, count=2), light(600, 5400, count=4), light(depth=60)]
    beam = {"spans": ["2 m", "4 m", "3 m"], "supports": ["free", "pin", "pin", "pin"]}
    result = check_of(factored_beam(0, layers, beam=beam, loads=[point(30, 4000)]))
    assert [any(c.id == "support-bars" for c in span.checks) for span in result.spans] == [False, True, False]
    assert pair(result, "support-bars") == approx((6 * area() / 4, 2 * area()))


@pytest.mark.parametrize("legs", [2, 4])
def test_the_legs_in_a_slab_strip_share_its_whole_width(legs):
    spaced = {"material": "gfrp", "size": "#8", "spacing": "100 mm", "depth": "440 mm"}
    links, section = [stirrups(legs=legs)], {"width": "1000 mm"}
    slab = worked(
        bars=[spaced], section=section, stirrups=links, loads=[uniform(150)], check={"member": "slab"}
    )
    result = check_of(slab)
    assert pair(result, "stirrup-legs") == approx((1000 / legs, 440))


@pytest.mark.parametrize(
    ("load", "is_deep"),
    [  # 0.04 √fc b h is 35.5 kN, and two heights from the face reach to 1100 mm
        (point(36, 1100), True),
        (point(-36, 150), True),
        (point(35, 1100), False),
        (point(36, 1110), False),
        (point(36, 100), False),
        (uniform(72, **between(850, 1350)), True),
        (uniform(70, **between(850, 1350)), False),
        (uniform(72, **between(860, 1360)), False),
        (uniform(72, **between(500, 1010)), False),
        (uniform(0, uniform_end="144 kN/m", **between(500, 1000)), True),
        (uniform(0, uniform_end="140 kN/m", **between(500, 1000)), False),
    ],
)
def test_a_heavy_load_near_a_support_makes_a_deep_region(load, is_deep):
    beam = {"supports": [{"width": "200 mm"}, "pin"]}
    result = check_of(worked(bars=[bars(), bars(depth=60)], beam=beam, loads=[uniform(5), load]))
    found = required(result, "deep-region")
    assert ["of the support at 0 m, which" in text for text in found] == [True] * is_deep
