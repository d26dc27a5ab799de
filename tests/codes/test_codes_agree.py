"""KDS 14 20 68 follows ACI CODE-440.11, so the two must agree wherever the docs list no difference.

FRPBEAM_AGREEMENT_BEAMS sets the number of random beams.
"""

import os
import random
import re

import pytest
from helpers import ROOT, bars, check_of, point, stirrups, uniform
from pytest import approx

BEAMS = int(os.environ.get("FRPBEAM_AGREEMENT_BEAMS", "40"))
DIAMETERS = {"G13": 12.7, "G16": 15.9, "G19": 19.1, "G22": 22.2, "G25": 25.4}
TABLE = (ROOT / "docs" / "korean-codes.md").read_text(encoding="utf-8").rpartition("|---|---|")[2]
DIFFERENT = {
    id for line in TABLE.splitlines() if line[:1] == "|" for id in re.findall("`(.+?)`", line.split("|")[1])
}


def random_beam(seed):
    draw = random.Random(seed)
    is_slab = draw.random() < 0.3
    height = draw.randrange(150, 351, 10) if is_slab else draw.randrange(240, 901, 10)
    width = 1000 if is_slab else draw.randrange(250, 601, 10)
    spans = [draw.randint(8, 22) * height for _ in range(draw.randint(1, 3))]
    length, fc = sum(spans), draw.randint(22, 70)
    section = {"width": f"{width} mm", "height": f"{height} mm"}
    if not is_slab and draw.random() < 0.35:
        flange = {"flange_width": f"{width * draw.randint(2, 4)} mm", "flange_thickness": f"{height // 4} mm"}
        section |= {"shape": "tee", **flange}

    def layer(depth, **extent):
        entry = bars(draw.randint(2, 4), draw.choice(list(DIAMETERS)), depth, **extent)
        if is_slab:
            del entry["count"]
            entry["spacing"] = f"{draw.randrange(100, 301, 25)} mm"
        return entry

    def between(start, end):
        return {"from": f"{round(start)} mm", "to": f"{round(end)} mm"}

    cover = draw.randint(35, 45) if is_slab else draw.randint(55, 75)
    layers = [layer(height - cover, hooks=draw.choice(["none", "none", "both"])), layer(cover)]
    if draw.random() < 0.4:
        inner = cover if is_slab else cover + draw.choice([0, 50])
        layers.append(layer(height - inner, **between(0.15 * spans[0], 0.8 * spans[0])))
        if len(spans) > 1:
            layers.append(layer(inner, **between(0.7 * spans[0], spans[0] + 0.3 * spans[1])))
    w = round(draw.uniform(0.2, 1.5) * width * height**2 / max(spans) ** 2 * 8, 2)
    loads = [uniform(w), uniform(round(w * draw.uniform(0.2, 2), 2), "live")]
    if draw.random() < 0.3:
        loads.append(
            point(round(w * spans[0] / 3000, 1), draw.randint(1, length - 1), draw.choice(["dead", "live"]))
        )
    ends = draw.choice(["pin", "pin", "fixed"])
    support = {"width": f"{height // 2} mm"} if draw.random() < 0.4 else {}
    end = (
        support
        | {"type": ends}
        | ({"embedment": f"{draw.randint(100, 600)} mm"} if draw.random() < 0.5 else {})
    )
    document = {
        "concrete": {
            "fc": f"{fc} MPa",
            "modulus": f"{20 + fc / 4} GPa",
            "tensile_strength": f"{2 + fc / 25} MPa",
        },
        "materials": {
            "gfrp": {
                "type": "glass",
                "modulus": f"{draw.randint(45, 65)} GPa",
                "strength": f"{draw.randint(550, 1300)} MPa",
            }
        },
        "section": section,
        "bars": layers,
        "beam": {
            "spans": [f"{span} mm" for span in spans],
            "supports": [end, *[support | {"type": "pin"}] * (len(spans) - 1), end],
        },
        "loads": loads,
        "check": {"exposure": draw.choice(["interior", "exterior"])},
    }
    secondary = {"material": "gfrp", "size": "G13", "spacing": f"{draw.randrange(100, 351, 25)} mm"}
    if draw.random() < 0.5 and (is_slab or height > 450):
        document["transverse_bars" if is_slab else "side_bars"] = secondary
    if not is_slab and draw.random() < 0.85:
        bend = {"bend_strength": "300 MPa"} if draw.random() < 0.15 else {}
        document["stirrups"] = [stirrups(draw.randrange(75, 301, 25), draw.choice(["G10", "G13"]), **bend)]
    return document


def checks_of(document, code):
    return {(c.id, c.bending): c for c in check_of(document, code).checks}


def number(text):
    return float(text.split()[0])


def assert_crack_spacing(document, aci, kds):
    """Each limit is the lesser of a X - 2.5 cc and b X, so ACI's gives the X of both."""
    layer = document["bars"][aci.bending == "hogging"]
    depth, height = number(layer["depth"]), number(document["section"]["height"])
    cc = min(depth, height - depth) - DIAMETERS[layer["size"]] / 2
    X = aci.capacity / 0.81 if aci.note else max((aci.capacity + 2.5 * cc) / 0.81, aci.capacity / 0.66)
    spacing = aci.demand - 2.5 * cc if aci.note else aci.demand
    widest = min(0.805 * X - 2.5 * cc, 0.658 * X)
    # Where no spacing would do, the cover counts with the demand.
    expected = (spacing, widest) if widest > 0 else (spacing + 2.5 * cc, 0.805 * X)
    assert (kds.demand, kds.capacity) == approx(expected, rel=1e-6)


def assert_known_difference(document, aci, kds):
    fc, height = number(document["concrete"]["fc"]), number(document["section"]["height"])
    if aci.id == "flexure":
        assert kds.demand == approx(aci.demand, rel=1e-6)
        assert 0.95 < kds.capacity / aci.capacity < 1.12
    elif aci.id == "crack-control":
        assert_crack_spacing(document, aci, kds)
    elif aci.id == "transverse-spacing":
        assert (kds.demand, kds.capacity) == approx((aci.demand, aci.capacity - 1))
    elif aci.id == "slab-spacing":
        assert (kds.demand, kds.capacity, aci.capacity) == approx((aci.demand, min(3 * height, 450), 300))
    elif aci.id == "stirrup-minimum" and "stirrups" in document and aci.demand and kds.demand:
        ratio = max(0.0625 * fc**0.5, 0.35) / max(0.062 * fc**0.5, 0.35)
        assert (kds.demand, kds.capacity) == approx((ratio * aci.demand, aci.capacity), rel=1e-6)


def test_the_docs_name_the_differences():
    assert {"flexure", "shear", "cover"} <= DIFFERENT
    assert not DIFFERENT & {"deflection-live", "deflection-long-term", "sustained-stress", "service-stress"}


@pytest.mark.parametrize("seed", range(BEAMS))
def test_codes_agree(seed):
    document = random_beam(seed)
    aci, kds = checks_of(document, "aci-440.11-22"), checks_of(document, "kds-14-20-68")
    alike = {key for key in aci | kds if key[0] not in DIFFERENT}
    assert alike and alike <= aci.keys() & kds.keys()
    for key in alike:
        expected = approx((aci[key].demand, aci[key].capacity), rel=1e-6)
        assert (kds[key].demand, kds[key].capacity) == expected, key
    if len(document["bars"]) == 2:  # where bars stop, each code may be governed by a different place
        for key in aci.keys() & kds.keys():
            assert_known_difference(document, aci[key], kds[key])
