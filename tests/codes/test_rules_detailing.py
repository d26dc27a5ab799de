"""Demand and capacity of each detailing rule, against working done outside the package."""

from math import sqrt

import by_hand as hand
import pytest
from by_hand import ACI, ACI_22, ALL, BAR, CSA, pair
from helpers import bars, check_of, point, uniform, worked
from pytest import approx


def room(code, strength):
    """M/Vu at the end of a 6 m span under 20 kN/m of dead load."""
    return (strength.nominal if code == ACI_22 else strength.design) / (1.4 * 20 * 3000)


def aci_length(code, stress, db, cover, top=1.0):
    """Before its floors. The top bar's factor is on the whole in 440.11, and on the stress in 440.1R."""
    ratio = stress / (0.083 * sqrt(35))
    return db * (top * (ratio - 340) if code == ACI_22 else top * ratio - 340) / (13.6 + cover / db)


def csa_length(stress, Ab, dcs, factors=1.0, root_fc=5):
    """With k5 for ribbed bars. `factors` is k1 k3 k4."""
    return 1.15 * factors * 1.05 * stress * Ab / (dcs * root_fc)


@pytest.mark.parametrize("code", ACI)
@pytest.mark.parametrize(
    ("count", "size", "cover"),
    [(4, "#8", 60 / 2), (2, "#8", 60), (2, "#4", 3.5 * 12.7)],
    ids=["half the spacing", "the cover", "3.5 diameters"],
)
def test_aci_end_anchorage(code, count, size, cover):
    db, area = BAR[size]
    strength = hand.strength(code, count * area)
    result = check_of(worked(bars=[bars(count, size)], loads=[uniform(20)]), code)
    assert pair(result, "end-anchorage") == approx(
        (
            aci_length(code, strength.stress, db, cover),
            room(code, strength),
        )
    )


@pytest.mark.parametrize(
    ("size", "fibre", "fc", "dcs", "factors", "root_fc"),
    [
        ("#8", "glass", 35, 60, 1.0, 5),
        ("#6", "glass", 35, 2.5 * 19.1, 0.8, 5),
        ("#8", "aramid", 20, 60, 1.25, sqrt(20)),
    ],
)
def test_csa_end_anchorage(size, fibre, fc, dcs, factors, root_fc):
    area = BAR[size][1]
    strength = hand.strength(CSA, 2 * area, fc=fc)
    beam = worked(
        concrete={"fc": f"{fc} MPa"},
        materials={"gfrp": {"type": fibre}},
        bars=[bars(2, size)],
        loads=[uniform(20)],
    )
    length = csa_length(strength.stress, area, dcs, factors, root_fc)
    assert pair(check_of(beam, CSA), "end-anchorage") == approx((length, room(CSA, strength)))


@pytest.mark.parametrize("code", ALL)
def test_top_bars_need_longer_and_may_count_their_embedment(code):
    """An upward load stretches the top of a simple span."""
    strength = hand.strength(code, 1020)
    if code == CSA:
        length = csa_length(strength.stress, 510, 60, 1.3)
    else:
        length = aci_length(code, strength.stress, 25.4, 60, top=1.5)
    beam = worked(bars=[bars(2, depth=60)], loads=[uniform(-20)], check={"end_embedment": "150 mm"})
    assert pair(check_of(beam, code), "end-anchorage") == approx((length, room(code, strength) + 150))


@pytest.mark.parametrize("code", ACI)
@pytest.mark.parametrize(("count", "size", "d"), [(6, "#10", 440), (10, "#4", 100)])
def test_aci_least_development_length(code, count, size, d):
    """So many bars take little stress. 440.11 has a floor of 300 mm too."""
    db, area = BAR[size]
    strength = hand.strength(code, count * area, b=400, d=d)
    assert aci_length(code, strength.stress, db, 0) < 20 * db
    beam = worked(
        section={"width": "400 mm", "height": f"{d + 40} mm"},
        bars=[bars(count, size, d)],
        stirrups=None,
        loads=[uniform(20)],
    )
    least = max(20 * db, 300) if code == ACI_22 else 20 * db
    assert pair(check_of(beam, code), "end-anchorage") == approx((least, room(code, strength)))


@pytest.mark.parametrize("code", ALL)
@pytest.mark.parametrize(("size", "d", "needed"), [("#8", 440, 440), ("#10", 300, 12 * 32.3)])
def test_bar_extension(code, size, d, needed):
    """Two of four bars stop 500 mm from each support. The moment is 70 kN times the distance."""
    last_needed = hand.strength(code, 2 * BAR[size][1], d=d).design / 70e3
    assert 500 < last_needed < 3000
    beam = worked(
        section={"height": f"{d + 60} mm"},
        bars=[bars(2, size, d), bars(2, size, d, **{"from": "500 mm", "to": "5500 mm"})],
        loads=[point(100, 3000)],
    )
    assert pair(check_of(beam, code), "bar-extension") == approx((needed, last_needed - 500))


@pytest.mark.parametrize("code", ALL)
@pytest.mark.parametrize(
    ("size", "aggregate", "gap"), [("#10", 19, 32.3), ("#6", 30, 4 / 3 * 30), ("#6", 10, 25)]
)
def test_bar_fit_and_layer_gap(code, size, aggregate, gap):
    db = BAR[size][0]
    corner = hand.corner_bar_in_bend(30, db)  # from the side, and from the bottom
    beam = worked(
        section={"cover": "30 mm"},
        bars=[bars(4, size, round(500 - corner, 6)), bars(2, size, 375)],
        check={"aggregate_size": f"{aggregate} mm"},
    )
    result = check_of(beam, code)
    assert pair(result, "bar-fit") == approx((2 * corner + 3 * (db + gap), 300))
    assert pair(result, "layer-gap") == approx((25, 500 - corner - 375 - db))
