"""Which cracks each loading meets under CSA."""

from math import sqrt

import numpy as np
from helpers import check_of, row
from pytest import approx


def test_csa_keeps_the_cracks_of_the_dead_load_where_the_live_load_relieves():
    """By plain integration of M/(Ec I). The sustained load meets the cracks of either loading."""
    x, nA = np.arange(0.5, 6000), 1500 * 50 / 28
    c = (sqrt(nA**2 + 600 * nA * 440) - nA) / 300
    Icr, Mcr = 100 * c**3 + nA * (440 - c) ** 2, 3.5 * 12.5e6
    dead, live = 60e6 * (1 - x / 6000), 70e6 * ((x > 2000) - x / 6000)

    def shape(moment, cracked_by):
        curvature = moment / (28e3 * np.where(cracked_by > Mcr, Icr, 3125e6))
        places = np.arange(0, 6000, 25)[:, None]
        return np.minimum(x * (6000 - places), places * (6000 - x)) / 6000 @ curvature

    sustained = shape(dead + 0.3 * live, np.maximum(dead, dead + live))
    expected = (shape(dead + live, dead + live) + 2 * sustained).max()
    layers = [{"material": "g", "count": 3, "area": "500 mm2", "depth": f"{d} mm"} for d in (60, 440)]
    document = {
        "concrete": {"fc": "35 MPa", "modulus": "28 GPa", "tensile_strength": "3.5 MPa"},
        "materials": {"g": {"type": "glass", "modulus": "50 GPa", "strength": "900 MPa"}},
        "section": {"width": "300 mm", "height": "500 mm"},
        "bars": layers,
        "beam": {"spans": ["6 m"], "self_weight": False},
        "loads": [{"moment": "60 kN·m", "at": "0 m"}, {"case": "live", "moment": "70 kN·m", "at": "2 m"}],
    }
    assert row(check_of(document, "csa-s806-12"), "deflection-long-term").demand == approx(expected, rel=0.01)
