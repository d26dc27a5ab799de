"""A light beam with bars that stop in its span, and its shear strength by hand, in N and mm."""

from math import radians, sqrt, tan

from by_hand import ACI_22, CSA, concrete_modulus
from light_beams import BUILDINGS, KOREAN, area, factored_beam, light

TWO_BARS = 2 * area(19)


def neutral_axis_ratio(code, Af, d=440):
    """Of the cracked elastic section, 300 mm wide."""
    Ec = 8500 * (35 + 4) ** (1 / 3) if code in KOREAN else concrete_modulus(code)
    rho_n = Af / (300 * d) * 50_000 / Ec
    return sqrt(2 * rho_n + rho_n**2) - rho_n


def shear_strength(code, spacing, V, M):
    """With two bars, and two legs of #4."""
    k, web = neutral_axis_ratio(code, TWO_BARS), sqrt(35) * 300 * 440
    if code == CSA:
        dv, km, kr = 0.9 * 440, sqrt(V * 440 / M), 1 + (50_000 * TWO_BARS / (300 * 440)) ** (1 / 3)
        Vc = 0.65 * max(0.05 * km * kr * 35 ** (1 / 3), 0.11 * sqrt(35)) * 300 * dv
        theta = min(30 + 7000 * (M / dv + V) / (2 * 50_000 * TWO_BARS), 60)
        return Vc + 0.4 * 0.75 * 258 * 250 * dv / tan(radians(theta)) / spacing
    per_stress = 258 * 440 / spacing
    if code == ACI_22:
        return 0.75 * (max(0.42 * k, 0.066) * web + 250 * per_stress)
    if code == BUILDINGS:
        return 0.75 * (web / 12 + min(250 * per_stress, 0.25 * 0.6 * (1 - 35 / 250) * 35 * 300 * 0.85 * 440))
    return 0.75 * (0.4 * k * web + 200 * per_stress)


def curtailed(w, at, cut=2, depth=440, **changes):
    """Two bars run through, and `cut` more stop at `at` from each end."""
    layers = [light(db=19, count=2, depth=depth), light(at, 6000 - at, 19, cut, depth)]
    return factored_beam(w, layers, **changes)
