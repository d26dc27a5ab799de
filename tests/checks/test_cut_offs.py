"""Where bars may stop: KDS 14 20 52, 4.4.1 to 4.4.3, as plain arithmetic in N and mm.

frpbeam holds every code to these rules. We have not seen ACI's or CSA's own.
"""

from math import sqrt

import pytest
from by_hand import pair
from curtailed_beams import TWO_BARS, curtailed, shear_strength
from helpers import check_of, has_notice, point, row, stirrups
from light_beams import BUILDINGS, KOREAN, area, every_code, factored_beam, ids, light, rupture_strength
from pytest import approx

MESH = 2  # mm: the moment is taken as straight between the points of the mesh


@every_code
def test_a_bar_runs_d_past_where_it_is_needed(code):
    # The peak is 1.5 times what two bars carry, so they suffice up to 3000 (1 - √(1/3)).
    w = 1.5 * rupture_strength(code, TWO_BARS) * 8 / 6000**2
    result = check_of(curtailed(w, 600), code)
    assert pair(result, "bar-extension") == approx((440, 3000 * (1 - sqrt(1 / 3)) - 600), abs=MESH)


@every_code
def test_or_twelve_diameters_in_a_shallow_member(code):
    section = {"width": "900 mm", "height": "260 mm"}
    w = 1.5 * rupture_strength(code, TWO_BARS, d=200) * 8 / 6000**2
    result = check_of(curtailed(w, 600, depth=200, section=section), code)
    assert pair(result, "bar-extension") == approx((12 * 19, 3000 * (1 - sqrt(1 / 3)) - 600), abs=MESH)


@every_code
@pytest.mark.parametrize("through", [2, 3])
def test_a_third_of_the_top_bars_passes_the_inflection(code, through):
    stopping = [light(*ends, count=6, depth=60) for ends in ((0, 2400), (5600, 8000))]
    beam = {"spans": ["8 m"], "supports": ["fixed", "fixed"]}
    result = check_of(
        factored_beam(18, [light(), light(count=through, depth=60), *stopping], beam=beam), code
    )
    # The hogging moment is w (4000 - x)²/2 - w L²/24.
    is_short = through == 2
    carried = 0 if is_short else rupture_strength(code, through * area())
    last_needed = 4000 - sqrt(2 * carried / 18 + 8000**2 / 12)
    expected = (8000 / 16 if is_short else 440, 2400 - last_needed)
    assert pair(result, "bar-extension") == approx(expected, abs=MESH)


def test_a_korean_top_bar_that_is_lapped_has_not_stopped():
    """Its first piece ends past the far point of inflection, where the second carries on."""
    top = [(0, 6700, 2), (4700, 8000, 2), (0, 2400, 6)]
    layers = [light(), *(light(start, end, count=count, depth=60) for start, end, count in top)]
    beam = {"spans": ["8 m"], "supports": ["fixed", "fixed"]}
    result = check_of(factored_beam(18, layers, beam=beam), BUILDINGS)
    assert pair(result, "bar-extension") == approx((8000 / 16, 8000 / sqrt(12) - 1600), abs=MESH)


CONDITIONS = {  # the share of the remaining bars' strength in use, the stirrups' spacing, and the limit
    "two thirds": (0.8, 200, lambda Vr: 2 / 3 * Vr),
    "twice the area": (0.4, 200, lambda Vr: 3 / 4 * Vr),
    "spare stirrups": (0.8, 50, lambda Vr: Vr - 0.75 * 0.42 * 300 * 440),
    "stirrups just beyond d/8β": (0.8, 115, lambda Vr: 2 / 3 * Vr),
}


@every_code
@pytest.mark.parametrize("condition", CONDITIONS)
def test_shear_where_a_bar_stops_in_tension(code, condition):
    used, spacing, limit = CONDITIONS[condition]
    M = used * rupture_strength(code, TWO_BARS)
    w = M / (1200 * 4800 / 2)
    V = w * 1800
    result = check_of(curtailed(w, 1200, stirrups=[stirrups(spacing)]), code)
    assert pair(result, "cut-off") == approx((V, limit(shear_strength(code, spacing, V, M))), rel=1e-3)


@every_code
@pytest.mark.parametrize(("cut", "share"), [(2, 0.5), (3, 0.6)])
def test_over_half_cut_fails_in_korea_and_warns_elsewhere(code, cut, share):
    result = check_of(curtailed(10, 1200, cut), code)
    warned = has_notice(result, "large-cut-off", "1.2 m, 4.8 m")
    assert warned == (cut == 3 and code not in KOREAN)
    if code in KOREAN:
        assert pair(result, "cut-off-share") == approx((share, 0.5))
        assert row(result, "cut-off-share").passed == (cut == 2)
    else:
        assert "cut-off-share" not in ids(result)


@every_code
def test_bars_that_run_through_have_none_of_these_checks(code):
    result = check_of(factored_beam(5, [light()]), code)
    assert not {"bar-extension", "cut-off", "cut-off-share", "support-bars"} & ids(result)


@every_code
@pytest.mark.parametrize(("support", "share"), [("pin", 1 / 3), ("fixed", 1 / 4)])
def test_the_share_of_bottom_bars_that_reaches_a_support(code, support, share):
    layers = [light(count=2), light(600, 5400, count=5), light(depth=60)]
    result = check_of(factored_beam(10, layers, beam={"supports": [support, support]}), code)
    assert pair(result, "support-bars") == approx((share * 7 * area(), 2 * area()))


@every_code
@pytest.mark.parametrize(
    ("width", "end", "counted"), [(400, 5950, 2), (400, 5940, 1), (0, 6000, 2), (0, 5950, 1)]
)
def test_a_bar_counts_150_mm_past_the_face_or_at_a_bare_centre(code, width, end, counted):
    layers = [light(count=1), light(0, end, count=1), light(0, 5000), light(depth=60)]
    beam = {"spans": ["6 m", "6 m"], "supports": ["pin", {"width": f"{width} mm"} if width else "pin", "pin"]}
    result = check_of(factored_beam(5, layers, beam=beam), code)
    assert pair(result, "support-bars") == approx((5 * area() / 4, counted * area()))
    assert row(result, "support-bars").at == 6000


def test_only_a_span_that_sags_needs_bottom_bars_in_its_supports():
    layers = [light(0, 6000, count=2), light(600, 5400, count=4), light(depth=60)]
    beam = {"spans": ["2 m", "4 m", "3 m"], "supports": ["free", "pin", "pin", "pin"]}
    result = check_of(factored_beam(0, layers, beam=beam, loads=[point(30, 4000)]))
    assert [any(c.id == "support-bars" for c in span.checks) for span in result.spans] == [False, True, False]
    assert pair(result, "support-bars") == approx((6 * area() / 4, 2 * area()))
