"""The codes' equations as plain arithmetic, in N and mm, with nothing from frpbeam.

They are as secondary sources and general knowledge give them: we have not seen ACI's or CSA's text.
"Nanni" is Nanni, De Luca and Jawaheri Zadeh (2014). The defaults are the beam of `helpers.worked`.
"""

from math import sqrt
from typing import NamedTuple

ACI_22, ACI_15, ACI_06, CSA = "aci-440.11-22", "aci-440.1r-15", "aci-440.1r-06", "csa-s806-12"
GUIDES = (ACI_15, ACI_06)
ACI = (ACI_22, *GUIDES)
ALL = (*ACI, CSA)

# Diameter and area of ASTM D7957's sizes, from a supplier's table.
BAR = {"#4": (12.7, 129), "#5": (15.9, 199), "#6": (19.1, 284), "#8": (25.4, 510), "#10": (32.3, 819)}


class Strength(NamedTuple):
    c: float
    stress: float
    nominal: float  # under CSA, with the material factors
    design: float


def pair(result, id):
    """The demand and capacity to set against the working. A result must have just one such check."""
    (check,) = (c for c in result.checks if c.id == id)
    return check.demand, check.capacity


def factored(code, dead=0.0, live=0.0):
    """Gravity combinations of ASCE 7-16 and NBCC 2020."""
    return max(1.4 * dead, 1.25 * dead + 1.5 * live if code == CSA else 1.2 * dead + 1.6 * live)


def design_strength(code, guaranteed=700):
    """Of glass outdoors: CE is 0.85 in 440.11 and 0.7 in 440.1R (Nanni, p. 225). CSA has none."""
    return guaranteed * {ACI_22: 0.85, ACI_15: 0.7, ACI_06: 0.7, CSA: 1.0}[code]


def concrete_modulus(code, fc=35):
    """As in ACI 318 and CSA A23.3."""
    return (4500 if code == CSA else 4700) * sqrt(fc)


def cracking_stress(code, fc=35):
    """As in ACI 318 and CSA A23.3."""
    return (0.6 if code == CSA else 0.62) * sqrt(fc)


def block(code, fc=35):
    """The block's stress, beta1, the crushing strain and the bars' factor (ACI 318; CSA A23.3)."""
    if code == CSA:
        return 0.65 * max(0.85 - 0.0015 * fc, 0.67) * fc, max(0.97 - 0.0025 * fc, 0.67), 0.0035, 0.75
    return 0.85 * fc, min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85), 0.003, 1.0


def balanced_ratio(code, fc=35, Ef=50_000, ffu=None):
    """Nanni, p. 280."""
    ffu = ffu or design_strength(code)
    stress, beta1, ecu, phi_f = block(code, fc)
    return stress * beta1 / (phi_f * ffu) * Ef * ecu / (Ef * ecu + ffu)


def phi(code, over_balanced, stress_share):
    """440.11 goes by the bars' strain, and 440.1R by their ratio (Nanni, p. 284)."""
    if code == CSA:
        return 1.0
    line = 1.05 - 0.5 * stress_share if code == ACI_22 else 0.3 + 0.25 * over_balanced
    return min(max(line, 0.55), 0.65)


def strength(code, Af=2040, b=300, d=440, fc=35, Ef=50_000, ffu=None):
    """Of a rectangle (Nanni, p. 339). For rupture under CSA we borrow ACI's balanced lever arm."""
    ffu = ffu or design_strength(code)
    stress, beta1, ecu, phi_f = block(code, fc)
    rho, rho_fb = Af / (b * d), balanced_ratio(code, fc, Ef, ffu)
    if rho > rho_fb:
        ff = sqrt((Ef * ecu) ** 2 / 4 + stress * beta1 * Ef * ecu / (phi_f * rho)) - Ef * ecu / 2
    else:
        ff = ffu
    c = d * ecu / (ecu + ff / Ef)
    moment = phi_f * Af * ff * (d - beta1 * c / 2)
    return Strength(c, ff, moment, phi(code, rho / rho_fb, ff / ffu) * moment)


def positive_root(a, b, c):
    """Of a x² + b x = c."""
    return (sqrt(b * b + 4 * a * c) - b) / (2 * a)


def depth_ratio(code, Af=2040, b=300, d=440, fc=35, Ef=50_000):
    """k of the cracked elastic rectangle (Nanni, p. 403)."""
    rho_n = Af / (b * d) * Ef / concrete_modulus(code, fc)
    return sqrt(2 * rho_n + rho_n**2) - rho_n


def bar_stress(code, M, Af=2040, b=300, d=440, Ef=50_000):
    """Nanni, p. 306."""
    return M / (Af * d * (1 - depth_ratio(code, Af, b, d, Ef=Ef) / 3))


def gross_tee(bw, h, bf, hf):
    """The centroid's depth and the inertia, by parallel axes."""
    flange, web = bf * hf, bw * (h - hf)
    y = (flange * hf / 2 + web * (h + hf) / 2) / (flange + web)
    own = flange * hf**2 / 12 + web * (h - hf) ** 2 / 12
    return y, own + flange * (y - hf / 2) ** 2 + web * ((h + hf) / 2 - y) ** 2


def corner_bar(cover, db=25.4, dv=12.7):
    """From a side to the centre of a corner bar that lies on the stirrup's level leg.

    The bar stands where the bend begins, which is the bend's inside radius of 3 dv from the upright leg.
    """
    return cover + dv + max(3 * dv, db / 2)


def rise_in_bend(db=25.4, dv=12.7):
    """How far a corner bar is from each leg when it stands 45° round the bend.

    Its centre moves on a circle whose radius is the bend's, less its own.
    """
    return (3 * dv - db / 2) * (1 - sqrt(0.5))


def corner_bar_in_bend(cover, db=25.4, dv=12.7):
    """From a side to the centre of a corner bar that stands 45° round the bend."""
    return cover + dv + db / 2 + rise_in_bend(db, dv)


def row_spacing(width, count, cover, db=25.4, dv=12.7):
    """Of an even row whose corner bars stand where the bends begin."""
    return (width - 2 * corner_bar(cover, db, dv)) / (count - 1)


def cover_left_by(dc, db=25.4, dv=12.7):
    """The cover of a stirrup round bars whose centres are `dc` from the face, where a file gives none."""
    return dc - db / 2 - dv
