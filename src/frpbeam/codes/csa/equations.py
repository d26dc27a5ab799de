"""The design rules of CSA S806-12, one function each. Units are N, mm and MPa.

We have not seen its text, so each clause says how well it is known. The equations of strength are in
`methods/csa.py`.
"""

from frpbeam.codes.clause import DOUBTFUL, UNCHECKED, Clause, cites
from frpbeam.codes.shared_rules import shortened
from frpbeam.methods.section_terms import E_STEEL, Namer
from frpbeam.methods.terms import Constant, Value, cot, let, maximum, minimum, sqrt

TIME_FACTORS = {3: 1.1, 6: 1.3, 12: 1.5, 60: 2.0}  # S, by months of load; the higher of two doubtful sets
SERVICE_STRESS_SHARES = {"glass": 0.25, "aramid": 0.35, "carbon": 0.65}  # of the strength: 7.1.2.2-3
CRACK_PARAMETER_LIMITS = {"exterior": 38_000, "interior": 45_000}  # z in N/mm, by exposure: 8.3.1.1
CRACK_CONTROL_STRAIN = 0.0015  # of the bars, above which z is limited: 8.3.1.1


@cites(Clause("6.5.3", UNCHECKED))
def concrete_factor() -> Constant:
    """Return the resistance factor of concrete."""
    return Constant("phi_c", 0.65, "ratio", "Resistance factor of concrete")


@cites(Clause("7.1.6", UNCHECKED))
def frp_factor() -> Constant:
    """Return the resistance factor of FRP bars."""
    return Constant("phi_F", 0.75, "ratio", "Resistance factor of FRP")


PHI_C = concrete_factor()
PHI_F = frp_factor()


def concrete_modulus(fc: Value) -> Value:
    """Return the modulus of normal-density concrete of strength fc, both in MPa."""
    return 4500 * sqrt(fc)


def resistance_that_allows_rupture(Mu: Value) -> Value:
    """Return 1.6 times the factored moment Mu, in N·mm: CSA S806-12, 8.2.1-2.

    A section with at least this resistance is allowed to fail by rupture of its bars.
    """
    return let("M_min", 1.6 * Mu, "moment", "Resistance that allows rupture")


def least_resistance(Mcr: Value) -> Value:
    """Return the least moment resistance of a section that cracks at Mcr, in N·mm: CSA S806-12, 8.4.2."""
    return let("M_min", 1.5 * Mcr, "moment", "Least resistance")


def shrinkage_ratio(Ef: Value) -> Value:
    """Return the least area of a slab's bars over its gross area: 8.4.2. Their modulus Ef is in MPa."""
    return maximum(400 / Ef, 0.0025)


def widest_stirrup_spacing(dv: Value, theta: Value) -> Value:
    """Return the widest spacing of stirrups, in mm: CSA S806-12, 8.4.6.

    dv is the shear depth, in mm, and theta the angle of the struts, in degrees.
    """
    return let("s_max", minimum(0.6 * dv * cot(theta), 400), "length", "Widest spacing")


def uncounted_cover(cc: Value) -> Value:
    """Return how far a clear cover cc exceeds 50 mm, which crack control leaves out: CSA S806-12, 8.3.1.1.

    Both are in mm. The result is zero for a thinner cover.
    """
    return let("c_x", maximum(cc - 50, 0), "length", "Cover beyond 50 mm, which is not counted")


def crack_parameter(kb: Value, Ef: Value, ffs: Value, dc: Value, A: Value) -> Value:
    """Return the crack control parameter z, in N/mm: CSA S806-12, 8.3.1.1.

    kb is the bond coefficient. The bars' modulus Ef and service stress ffs are in MPa. dc is the cover to
    their centres, in mm, and A the area of concrete in tension round each bar, in mm².
    """
    return let("z", kb * (E_STEEL / Ef) * ffs * (dc * A) ** (1 / 3), "line_load", "Crack control")


def sustained_glass_limit(Ef: Value) -> Value:
    """Return the largest sustained stress in glass bars of modulus Ef, both in MPa.

    The source is CSA S806-12, 7.1.2.2-3.
    """
    return let("f_lim", 0.002 * Ef, "stress", "Stress at a strain of 0.002")


@cites(Clause("8.3.2", DOUBTFUL))
def short_term_time_factor(name: Namer, factor: float) -> Value:
    """Return `factor` unchanged, labelled as the time factor on deflection for a load of up to a year.

    Its value is in doubt, so a report cites it apart from the factor for longer loads. `name` is the function
    that labels a value for the calculation report.
    """
    return name("S_t", factor, "ratio", "Time factor")


def bond_factors(name: Namer, concrete_below: float, Ab: float, fibre: str) -> tuple[Value, ...]:
    """Return the factors k1, k3, k4 and k5 on the development length: CSA S806-12, 9.3.

    They are for the bar's position, size, fibre and surface. `concrete_below` is the depth that is cast below
    the bar, in mm, and Ab the bar's area, in mm². `name` is the function that labels a value for the
    calculation report.
    """
    k1 = name("k_1", 1.3 if concrete_below > 300 else 1.0, "ratio", "1.3 with over 300 mm cast below")
    k3 = name("k_3", 0.8 if Ab <= 300 else 1.0, "ratio", "0.8 for bars up to 300 mm²")
    k4 = name("k_4", 1.25 if fibre == "aramid" else 1.0, "ratio", "1.25 for aramid")
    k5 = name("k_5", 1.05, "ratio", "Surface factor of ribbed bars; indented ones need more")
    return k1, k3, k4, k5


def splitting_cover(dc: Value, spacing: Value, db: Value) -> Value:
    """Return dcs, the cover that resists splitting round a bar of diameter db, in mm: CSA S806-12, 9.3.

    dc is the cover to the bar's centre, and `spacing` is from centre to centre.
    """
    return let("d_cs", minimum(dc, 2 * spacing / 3, 2.5 * db), "length", "Cover that resists splitting")


@cites(Clause("9.3", UNCHECKED))
def development_length(
    factors: tuple[Value, ...],
    stress: Value,
    Ab: Value,
    db: Value,
    dcs: Value,
    fc: Value,
    share: Value | None,
) -> Value:
    """Return the length of straight bar that develops a `stress`, in mm: CSA S806-12, 9.3.

    `factors` are k1, k3, k4 and k5, from `bond_factors`, and dcs is the cover that resists splitting, in mm.
    The bar's area Ab is in mm², its diameter db in mm, and the stress and fc in MPa. `share` is the area of
    bars needed over the area provided, which shortens the length; None takes no such credit. We have not seen
    the standard's least length, so we take that of KDS 14 20 68, 4.7.1.2.
    """
    k1, k3, k4, k5 = factors
    root_fc = minimum(sqrt(fc), 5)
    basic = 1.15 * k1 * k3 * k4 * k5 * stress * Ab / (dcs * root_fc)
    return let("l_d", maximum(shortened(basic, share), 20 * db, 300), "length", "Development length")
