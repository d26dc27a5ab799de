"""Strengths of CSA S806, in N and mm. They are nominal unless material factors are passed in.

We have not seen its text. Clause numbers are those that the codes in `codes/` cite, with their sources.
"""

from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, SHEAR, Capacity, Limit, Shear, register
from frpbeam.methods.section_terms import SectionTerms, StirrupTerms
from frpbeam.methods.shear.truss import NO_STEEL_STIRRUPS, with_stirrups
from frpbeam.methods.terms import (
    Condition,
    Constant,
    Number,
    Value,
    citable,
    cot,
    let,
    maximum,
    minimum,
    root,
    solved,
    sqrt,
    value_of,
    where,
    within,
)

EPS_CU = Constant("eps_cu", 0.0035, "ratio", "Crushing strain")
SHEAR_SPAN = Limit(
    "a known shear span, from the loads or from shear_span", lambda s: s.shear_span is not None, firm=True
)


@citable
def block_stress_factor(fc: Value) -> Value:
    """Return alpha1, the stress of the block over fc, which is in MPa: CSA S806-12, 8.4.1.5."""
    return let("alpha_1", maximum(0.85 - 0.0015 * fc, 0.67), "ratio", "Block stress factor")


@citable
def block_depth_factor(fc: Value) -> Value:
    """Return beta1, the block's depth over that of the neutral axis: CSA S806-12, 8.4.1.5. fc is in MPa."""
    return let("beta_1", maximum(0.97 - 0.0025 * fc, 0.67), "ratio", "Block depth factor")


def block(s: SectionTerms, phi_c: Value = 1, phi_f: Value = 1) -> StressBlock:
    """Return the flexural analysis of this section by the rectangular stress block of CSA S806-12, 8.4.1.5.

    `phi_c` and `phi_f` are the material factors on the concrete and on the bars.
    """
    return block_on(s, phi_c * block_stress_factor(s.fc), block_depth_factor(s.fc), EPS_CU, phi_f)


@register(
    CAPACITY,
    "csa-s806-12",
    "CSA S806-12, through Karayannis et al. (2018)",
    "Eq. 5",
    FRP_ONLY,
    Limit("sections that crush before their bars rupture", lambda s: block(s).crushes, firm=True),
)
def capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment at crushing by CSA S806-12, in N·mm: Karayannis et al. (2018) Eq. 5.

    The result always says that the bars do not rupture, as the method is only for sections that crush.
    """
    return Capacity(let("M_n", block(s).crushing_moment(), "moment", "Nominal moment"), False)


@register(
    SHEAR,
    "csa-s806-02",
    "CSA S806-02, through Karayannis et al. (2018)",
    "Eq. 9 and 10, without bounds",
    FRP_ONLY,
    SHEAR_SPAN,
    Limit("steel stirrups or none", lambda s: s.stirrups is None or s.stirrups.fibre == "steel", firm=True),
)
def shear_2002(s: SectionTerms) -> Shear:
    """Return the nominal shear strengths of the concrete, the stirrups and both, in N, by CSA S806-02.

    It is as Karayannis et al. (2018) Eq. 9 and 10 give it, with no upper or lower bound. The section's shear
    span must be known.
    """
    stress = 0.035 * (s.fc * _web_ratio(s) * s.Ef * minimum(s.d / s.known_shear_span, 1)) ** (1 / 3)
    Vc = let("V_c", stress * s.bw * s.d, "force", "Shear carried by the concrete")
    return with_stirrups(s, Vc, s.stirrups.strength if s.stirrups else None)


def _web_ratio(s: SectionTerms) -> Value:
    """Return the reinforcement ratio on the width of the web."""
    if s.hf is None:
        return s.rho
    return let("rho_w", s.Af / (s.bw * s.d), "ratio", "Reinforcement ratio of the web")


def shear_depth(s: SectionTerms) -> Value:
    """Return the effective shear depth dv, in mm: CSA S806-12, 8.4.4."""
    return let("d_v", maximum(0.9 * s.d, 0.72 * s.h), "length", "Shear depth")


def stirrup_stress(v: StirrupTerms) -> Value:
    """Return the stress that stirrups may take, in MPa: CSA S806-12, 8.4.4.

    It is the stress at a strain of 0.005, but no more than the bar's strength.
    """
    return let("f_Fu", minimum(v.strength, 0.005 * v.Ev), "stress", "Stirrup stress")


def minimum_stirrups(s: SectionTerms, v: StirrupTerms) -> Value:
    """Return the least area of all stirrup legs at their spacing, in mm²: CSA S806-12, 8.4.5."""
    area = 0.07 * sqrt(s.fc) * s.bw * v.s / (0.4 * minimum(stirrup_stress(v), 1200))
    return let("A_fv,min", area, "area", "Least stirrup area")


@citable
def mid_depth_strain(s: SectionTerms, M: Value, V: Value) -> Value:
    """Return the strain at mid-depth under a moment in N·mm and a shear in N: CSA S806-12, 8.4.4.9."""
    return let("eps_l", (M / shear_depth(s) + V) / (2 * s.Ef * s.Af), "ratio", "Strain at mid-depth")


@citable
def strut_angle(s: SectionTerms, M: Value, V: Value) -> Value:
    """Return the angle of the compression struts, in degrees: CSA S806-12, 8.4.4.9.

    The moment M is in N·mm and the shear V in N. There is no axial force.
    """
    strain = mid_depth_strain(s, M, V)
    return let("theta", within(30 + 7000 * strain, 30, 60), "angle", "Strut angle")


def shear_limit(s: SectionTerms, phi_c: Value = 1) -> Value:
    """Return the most shear that the web may carry, in N: CSA S806-12, 8.4.4.4.

    `phi_c` is the material factor on the concrete; 1 gives the nominal value.
    """
    return let("V_max", 0.22 * (phi_c * s.fc) * s.bw * shear_depth(s), "force", "Most that the web may carry")


@citable
def stiffness_effect(Ef: Value, rho_w: Value) -> Value:
    """Return kr, the factor on the concrete's shear for the tension bars' stiffness: CSA S806-12, 8.4.4.5.

    Ef is their modulus in MPa, and rho_w their reinforcement ratio on the web's width.
    """
    return let("k_r", 1 + (Ef * rho_w) ** (1 / 3), "ratio", "Effect of the bars' stiffness")


@citable
def arch_effect(ratio: Value, near_support: Condition) -> Value:
    """Return ka, the factor from 1 to 2.5 on the concrete's shear for arching: CSA S806-12, 8.4.4.6.

    It is 1 unless the section is `near_support`. `ratio` is V d/M: shear times effective depth, over moment.
    """
    return let("k_a", where(near_support, within(2.5 * ratio, 1, 2.5), 1), "ratio", "Arch effect")


@citable
def size_effect(s: SectionTerms) -> Value:
    """Return ks, the factor for size on the concrete's shear, which is at most 1: CSA S806-12, 8.4.4.7.

    It is 1 if the section has at least the minimum stirrups.
    """
    size = minimum(750 / (450 + s.d), 1)
    if s.stirrups is not None:
        size = where(s.stirrups.Av < minimum_stirrups(s, s.stirrups), size, 1)
    return let("k_s", size, "ratio", "Size effect")


@citable
def basic_concrete_shear(phi_c: Value, km: Value, kr: Value, fc: Value, bw: Value, dv: Value) -> Value:
    """Return the concrete's shear before its bounds and its factors for arching and size, in N.

    The source is CSA S806-12, 8.4.4.5. phi_c is the material factor, and km and kr are the factors for the
    moment and for the bars' stiffness. fc is in MPa, and the web's width bw and the shear depth dv in mm.
    """
    return let("V_c0", 0.05 * (phi_c * km) * kr * fc ** (1 / 3) * bw * dv, "force", "Basic concrete shear")


@citable
def measure_of_bounds(phi_c: Value, fc: Value, bw: Value, dv: Value) -> Value:
    """Return phi_c √fc bw dv, in N. The bounds on the concrete's shear are 0.11 and 0.22 times this force.

    The source is CSA S806-12, 8.4.4.5. phi_c is the material factor. fc is in MPa, and the web's width bw and
    the shear depth dv are in mm.
    """
    return let("V_1", phi_c * sqrt(fc) * bw * dv, "force", "Measure of the bounds")


@citable
def concrete_shear(
    s: SectionTerms, ratio: Value, near_support: Condition, phi_c: Value, safe_order: bool
) -> Value:
    """Return Vc, the shear that the concrete carries, in N: CSA S806-12, 8.4.4.

    `ratio` is V d/M, and `phi_c` the material factor. The arch factor ka applies only `near_support`. The
    bounds on Vc may be read as coming before or after ka and the size factor ks. They come before, unless
    `safe_order` asks for the lower of the two readings.
    """
    fc = let("f_c", minimum(s.fc, 60), "stress", "Concrete strength for shear")
    dv = shear_depth(s)
    km = let("k_m", minimum(sqrt(ratio), 1), "ratio", "Moment effect")
    kr = stiffness_effect(s.Ef, _web_ratio(s))
    ka = arch_effect(ratio, near_support)
    ks = size_effect(s)
    basic = basic_concrete_shear(phi_c, km, kr, fc, s.bw, dv)
    unit = measure_of_bounds(phi_c, fc, s.bw, dv)
    Vc = ka * ks * within(basic, 0.11 * unit, 0.22 * unit)
    if safe_order:
        Vc = minimum(Vc, within(ka * ks * basic, 0.11 * unit, 0.22 * unit))
    return let("V_c", Vc, "force", "Shear carried by the concrete")


@citable
def stirrup_shear(s: SectionTerms, M: Value, V: Value, phi_f: Value = 1) -> Value:
    """Return the shear that the stirrups carry, in N: CSA S806-12, 8.4.4.9. The section must have stirrups.

    The moment M in N·mm and the shear V in N set the angle of the struts. `phi_f` is the material factor on
    FRP.
    """
    v = s.stirrups
    assert v is not None
    force = 0.4 * (phi_f * v.Av) * stirrup_stress(v) * shear_depth(s) * cot(strut_angle(s, M, V)) / v.s
    return let("V_sF", force, "force", "Shear carried by the stirrups")


@register(
    SHEAR, "csa-s806-12", "CSA S806-12 (text not seen)", "8.4.4", FRP_ONLY, SHEAR_SPAN, NO_STEEL_STIRRUPS
)
def shear_2012(s: SectionTerms) -> Shear:
    """Return the nominal shear strengths of the concrete, the stirrups and both, in N: CSA S806-12, 8.4.4.

    The total is capped at the most that the web may carry. The strut angle depends on the applied shear, so
    that shear is iterated until it equals the resistance. The section's shear span must be known.
    """
    Vc = concrete_shear(s, s.d / s.known_shear_span, True, 1, safe_order=False)
    limit = shear_limit(s)
    if s.stirrups is None:
        return Shear(Vc, 0.0, let("V_n", minimum(Vc, limit), "force", "Nominal shear, with no stirrups"))
    plain = s.untraced()
    concrete = value_of(Vc)
    upper_bound = value_of(limit)

    def excess(V: Number) -> Value:
        return V - concrete - stirrup_shear(plain, V * plain.known_shear_span, V)

    balanced = root(excess, 0 * upper_bound, upper_bound)
    V = solved(
        "V",
        balanced,
        "force",
        "Applied shear",
        s.shear_span,
        how="by iteration until it equals the resistance",
    )
    Vs = stirrup_shear(s, V * s.known_shear_span, V)
    return Shear(Vc, Vs, let("V_n", minimum(Vc + Vs, limit), "force", "Nominal shear"))
