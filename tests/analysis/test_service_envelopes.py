"""In service, no arrangement of the loads, with or without settlement, does more harm than is reported."""

import math

import numpy as np
import pytest
from helpers import bars, changed, has_notice, point, uniform, worked
from plain_shear import shear_by_hand
from pytest import approx

import frpbeam
from frpbeam.report.service.summary import service_answer

ACI = "aci-440.1r-06"
TWO_SPANS = worked(
    bars=[bars(), bars(depth=60)],
    beam={"spans": ["6 m", "6 m"]},
    loads=[uniform(15), uniform(9, "live")],
)


def service_of(document):
    return frpbeam.analyse_service(frpbeam.load(document))


def slab_width(moment, area, spacing):
    """ACI 440.1R-06, Eq. 8-9, for the slab below."""
    n, d = 60_000 / (4700 * 45**0.5), 450 - 40 - 28.7 / 2
    r = n * area / (1000 * d)
    c = (math.sqrt(2 * r + r * r) - r) * d
    strain = moment / (area * (d - c / 3)) / 60_000
    return 2 * strain * (450 - c) / (d - c) * 1.4 * math.hypot(450 - d, spacing / 2)


def test_a_vehicle_opens_the_widest_crack_where_bars_stop():
    row = {"material": "gfrp", "size": "#9", "spacing": "200 mm", "face": "bottom"}
    slab = {
        "concrete": {"fc": "45 MPa"},
        "materials": {"gfrp": {"type": "glass", "modulus": "60 GPa", "strength": "1000 MPa"}},
        "section": {"width": "1000 mm", "height": "450 mm", "cover": "40 mm"},
        "bars": [row, row | {"from": "1.2 m", "to": "6.8 m"}],
        "beam": {"spans": ["8 m"], "self_weight": False},
        "loads": [uniform(13.5)],
        "vehicles": [{"axles": ["44 kN", "44 kN"], "gaps": ["1.2 m"]}],
    }

    def envelope(x):
        return 13.5 * x * (8000 - x) / 2 + 44e3 * x * (2 * (8000 - x) - 1200) / 8000

    crack = service_of(slab).crack_widths[ACI]
    assert slab_width(envelope(1200), 5 * 645, 200) == approx(0.70, abs=0.005)
    assert (crack.width, crack.at) == approx((slab_width(envelope(1200), 5 * 645, 200), 1200), rel=2e-3)
    inner = (crack.x > 1500) & (crack.x < 3500)
    ends = crack.x[inner] + (crack.x[inner][1] - crack.x[inner][0]) / 2
    assert crack.bottom[inner] == approx(slab_width(envelope(ends), 10 * 645, 100), rel=2e-3)


@pytest.mark.parametrize(
    ("live", "arrangements"),
    [
        ([uniform(25, "live", span=n) for n in (1, 2, 3)], [(0, 1), (1, 2), (0,), (2,), (1,), (0, 2)]),
        ([point(90, at, "live") for at in (3000, 7200, 10_800)], [(0, 1), (1,), (2,), (0, 2), (1, 2)]),
    ],
)
def test_patterned_load_opens_each_crack_as_far_as_any_one_pattern(live, arrangements):
    three_spans = changed(TWO_SPANS, beam={"spans": ["6 m"] * 3})
    found = service_of(changed(three_spans, loads=[uniform(10), *live])).crack_widths[ACI]
    for on in arrangements:
        loads = [
            uniform(10),
            *(each if n in on else each | {"case": "dead"} | none(each) for n, each in enumerate(live)),
        ]
        fixed = changed(three_spans, loads=loads, check={"pattern_live_load": False})
        one = service_of(fixed).crack_widths[ACI]
        assert found.top.max() >= 0.99 * one.top.max()
        assert found.bottom.max() >= 0.99 * one.bottom.max()
        assert np.all(found.top[one.top > 0.3] >= 0.97 * one.top[one.top > 0.3])


def none(load):
    """Next to nothing, which keeps the cells where they were."""
    return {"point": "0.001 kN"} if "point" in load else {"uniform": "0.001 kN/m"}


@pytest.mark.parametrize("settlement", [10, 40, -20])
def test_settlement_never_helps_in_service(settlement):
    supports = ["pin", {"settlement": f"{settlement} mm"}, "pin"]
    level, settled = service_of(TWO_SPANS), service_of(changed(TWO_SPANS, beam={"supports": supports}))
    for face in ("top", "bottom"):
        before, after = (getattr(each.crack_widths[ACI], face).max() for each in (level, settled))
        assert after >= before * 0.999
    for when in ("immediate", "long_term"):
        before, after = (abs(getattr(each.deflections["nonlinear"], when)) for each in (level, settled))
        assert after >= before * 0.999
    assert settled.arrangement.endswith("with settlement" if settlement > 0 else "without settlement")


@pytest.mark.parametrize(
    ("share", "outcome"), [(0.6, None), (0.8, "may fail"), (1.25, "is expected to fail")]
)
def test_loads_near_the_shear_strength_are_warned_of(share, outcome):
    """Under a uniform load the shear span is a quarter of the span, and shear is judged at d."""
    load = share * shear_by_hand(1500) / (3000 - 440)
    result = service_of(worked(stirrups=None, loads=[uniform(load)]))
    if outcome:
        assert result.notices[0].id == "service-shear-failure"
        assert has_notice(result, "service-shear-failure", outcome, "near 0.44 m", f" {share:.0%} of")
    else:
        assert not has_notice(result, "service-shear-failure")


def test_a_vehicle_is_judged_in_shear_beside_the_support():
    document = worked(stirrups=None, beam={"spans": ["3 m"]}, loads=None, vehicles=[{"axles": ["260 kN"]}])
    share = 260e3 / shear_by_hand(60)
    result = service_of(document)
    assert has_notice(result, "service-shear-failure", "expected to fail", "near 0 m", f" {share:.0%} of")


@pytest.mark.parametrize(
    "document",
    [
        worked(
            bars=[bars(), bars(2, "#4", 60)],
            loads=[uniform(6), uniform(5, "snow"), uniform(-17, "wind")],
        ),
        changed(
            TWO_SPANS,
            beam={"spans": ["6 m", "2.5 m"], "supports": ["pin", "pin", "free"]},
            loads=[uniform(24), uniform(15, "live", span=2)],
        ),
    ],
)
def test_opposing_loads_leave_the_answers_in_step(document):
    found = service_of(document)
    assert all(abs(each.long_term) >= abs(each.sustained) for each in found.deflections.values())
    for when in ("immediate", "sustained", "long_term"):
        drawn = max(getattr(found.shapes, when), key=abs)
        assert drawn == approx(getattr(found.deflections["nonlinear"], when))
    assert found.history.full[-1] == approx(found.deflections["nonlinear"].long_term, rel=1e-3)


def test_the_range_of_the_codes_keeps_its_direction():
    def by_the_codes(load):
        result = service_of(worked(bars=[bars(), bars(depth=60)], loads=[uniform(load)]))
        return dict(next(service_answer(result)).rows)["The same, by the codes"]

    assert by_the_codes(-20) == by_the_codes(20).replace(" mm", " mm upward")
