"""Lightly reinforced beams, and their strengths and development lengths by hand, in N and mm."""

from math import pi, sqrt

import by_hand
import pytest
from by_hand import ACI_06, ACI_15, ACI_22, CSA
from helpers import changed, uniform, worked

BUILDINGS, BRIDGES = KOREAN = ("kds-14-20-68", "kds-24-50-05")
SIX = (*by_hand.ALL, *KOREAN)
CE = {ACI_22: 0.85, ACI_15: 0.7, ACI_06: 0.7, CSA: 1.0, BUILDINGS: 0.85, BRIDGES: 0.7}
AS_FACTORED = {"combinations": [{"dead": 1.0}]}
every_code = pytest.mark.parametrize("code", SIX)


def rupture_strength(code, Af, d=440):
    """The design moment strength of a section so light that its bars rupture."""
    ffu = 700 * CE[code]
    factor, beta1, ecu = {CSA: (0.75, 0.8825, 0.0035), BUILDINGS: (0.55, 0.8, 0.0033)}.get(
        code, (0.55, 0.8, 0.003)
    )
    return factor * Af * ffu * d * (1 - beta1 / 2 * ecu / (ecu + ffu / 50_000))


def straight(code, db=12.7, top=False, dc=60, stress=None):
    """The length that develops a bar, with no floor. Cover governs, not spacing."""
    stress = stress or 700 * CE[code]
    if code == CSA:  # k3 = 0.8, k5 = 1.05, and √fc is held to 5
        return 1.15 * (1.3 if top else 1) * 0.8 * 1.05 * stress * area(db) / (min(dc, 2.5 * db) * 5)
    ratio, factor = stress / (0.083 * sqrt(35)), 1.5 if top else 1
    bracket = factor * (ratio - 340) if code in (ACI_22, BUILDINGS) else factor * ratio - 340
    return db * bracket / (13.6 + min(dc / db, 3.5))


def area(db=12.7):
    return pi * db**2 / 4


def light(start=None, end=None, db=12.7, count=3, depth=440, **more):
    ends = {key: f"{x} mm" for key, x in (("from", start), ("to", end)) if x is not None}
    return {
        "material": "gfrp",
        "count": count,
        "diameter": f"{db} mm",
        "depth": f"{depth} mm",
        **ends,
        **more,
    }


def factored_beam(w, layers, **changes):
    """Under a uniform load that is already factored."""
    return changed(worked(bars=layers, loads=[uniform(w)], check=AS_FACTORED), **changes)


def cantilever(layer, **support):
    """2 m long, with 15 kN/m."""
    return factored_beam(
        15, [layer], beam={"spans": ["2 m"], "supports": [{"type": "fixed", **support}, "free"]}
    )


def required(result, id):
    return [each.text for each in result.requirements if each.id == id]


def ids(result):
    return {check.id for check in result.checks}
