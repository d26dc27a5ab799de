"""The rules that only KDS 14 20 68 has, one function each. Units are N, mm and MPa.

Clause numbers are its own unless another standard is named.
"""

import numpy as np

from frpbeam.codes.clause import cites, seen
from frpbeam.methods.section_terms import Namer
from frpbeam.methods.terms import Condition, Value, let, maximum, minimum, sqrt, where, within

# The stress block by the concrete's strength in MPa: KDS 14 20 20, Table 4.1-2.
BLOCK_STRENGTHS = (40, 50, 60, 70, 80, 90)
_CRUSHING_STRAINS = (0.0033, 0.0032, 0.0031, 0.0030, 0.0029, 0.0028)
_STRESS_FACTORS = (1.00, 0.97, 0.95, 0.91, 0.87, 0.84)
_DEPTH_FACTORS = (0.80, 0.80, 0.76, 0.74, 0.72, 0.70)

# The least inside diameter of a bend by the diameter of the bar, in mm: Table 7-3 of the appendix.
_BEND_DIAMETERS = {6.35: 38, 9.53: 58, 12.7: 76, 15.9: 96, 19.1: 114, 22.2: 134, 25.4: 152}


def block_factors(name: Namer, fc: float) -> tuple[Value, Value, Value]:
    """Return the stress block's stress over fc, its depth over the neutral axis's, and the crushing strain.

    The source is KDS 14 20 20, Table 4.1-2, between whose columns we interpolate. fc is in MPa. `name` is the
    function that labels a value for the calculation report.
    """

    eta = _from_block_table(name, "eta_c", fc, _STRESS_FACTORS, "Block stress factor")
    beta1 = _from_block_table(name, "beta_1", fc, _DEPTH_FACTORS, "Block depth factor")
    strain = _from_block_table(name, "eps_cu", fc, _CRUSHING_STRAINS, "Crushing strain")
    return 0.85 * eta, beta1, strain


@cites(seen("14 20 20: Table 4.1-2"))
def _from_block_table(name: Namer, symbol: str, fc: float, row: tuple[float, ...], note: str) -> Value:
    return name(symbol, float(np.interp(fc, BLOCK_STRENGTHS, row)), "ratio", note)


def least_stirrups(fc: Value, bw: Value, spacing: Value, fft: Value) -> Value:
    """Return the least area of all stirrup legs, in mm²: KDS 14 20 68, Eq. 4.3-4 and 4.3-5.

    fc and the stirrups' stress fft are in MPa. The web's width bw and the `spacing` are in mm.
    """
    area = maximum(0.0625 * sqrt(fc), 0.35) * bw * spacing / fft
    return let("A_fv,min", area, "area", "Least stirrup area")


@cites(seen("4.3.2"))
def size_effect(d: Value, lacks_stirrups: Condition) -> Value:
    """Return the factor ks on the concrete's shear, for an effective depth d in mm: KDS 14 20 68, 4.3.2.

    It is 1 unless the section `lacks_stirrups`, which is to say that it has less than the least area.
    """
    factor = where(lacks_stirrups, within((300 / d) ** 0.25, 0.75, 1.1), 1)
    return let("k_s", factor, "ratio", "Size effect")


@cites(seen("4.3.2"))
def concrete_shear(fc: Value, bw: Value, d: Value, lacks_stirrups: Condition) -> Value:
    """Return the shear that the concrete carries with no axial force, in N.

    The source is KDS 14 20 68, Eq. 4.3-1 and 4.3-3. fc is in MPa, and bw and d are in mm. If the section
    `lacks_stirrups`, with less than the least area, √fck is capped as in KDS 14 20 22.
    """
    root_fc = where(lacks_stirrups, minimum(sqrt(fc), 8.4), sqrt(fc))
    ks = size_effect(d, lacks_stirrups)
    return let("V_c", ks * 0.5 * root_fc * bw * d / 6, "force", "Shear carried by the concrete")


def stirrup_shear_limit(fc: Value, bw: Value, d: Value) -> Value:
    """Return the most shear that stirrups may carry, in N: 4.3.3.4(4), with a lever arm of 0.85 d.

    fc is in MPa, and bw and d are in mm.
    """
    xi = let("xi_v", 0.6 * (1 - fc / 250), "ratio", "Effectiveness of the concrete")
    return let("V_f,max", 0.25 * xi * fc * bw * 0.85 * d, "force", "Most that stirrups may carry")


def least_bend_radius(name: Namer, db: Value) -> Value:
    """Return the least inside radius of a bend in a bar of diameter db, in mm.

    It is interpolated in Table 7-3 of the appendix of KDS 14 20 68. `name` is the function that labels a
    value for the calculation report.
    """
    inside = float(np.interp(float(db), list(_BEND_DIAMETERS), list(_BEND_DIAMETERS.values())))
    return name("D_b,min", inside, "length", "Least inside diameter of a bend") / 2


def least_cover(db: float, is_exterior: bool, is_slab: bool) -> float:
    """Return the least clear cover to a bar of diameter db, in mm: KDS 14 20 68, 4.6.3(1)."""
    if is_exterior:
        return 50.0 if db > 16 else 40.0
    return 20.0 if is_slab else 40.0


def widest_tie_spacing(db: float, tie_diameter: float, least_side: float) -> float:
    """Return the widest spacing of the ties round compression bars of diameter db, in mm.

    The source is KDS 14 20 68, 4.6.4. `least_side` is the width of a beam's web, or the least side of a
    column.
    """
    return min(12 * db, 24 * tie_diameter, least_side)
