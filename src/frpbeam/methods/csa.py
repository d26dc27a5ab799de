"""Strengths of CSA S806, in N and mm. They are nominal unless material factors are passed in.

We have not seen its text. Clause numbers are those of the `rules` in `codes/`, which give their sources.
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


def block(s: SectionTerms, phi_c: Value = 1, phi_f: Value = 1) -> StressBlock:
    """Return the stress block of CSA S806-12, 8.4.1.5, on this section.

    `phi_c` and `phi_f` are the material factors on the concrete and on the bars.
    """
    alpha1 = let("alpha_1", maximum(0.85 - 0.0015 * s.fc, 0.67), "ratio", "Block stress factor")
    beta1 = let("beta_1", maximum(0.97 - 0.0025 * s.fc, 0.67), "ratio", "Block depth factor")
    return block_on(s, phi_c * alpha1, beta1, EPS_CU, phi_f)


@register(
    CAPACITY,
    "csa-s806-12",
    "CSA S806-12, through Karayannis et al. (2018)",
    "Eq. 5",
    FRP_ONLY,
    Limit("sections that crush before their bars rupture", lambda s: block(s).crushes, firm=True),
)
def capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment at crushing by CSA S806-12, in N·mm: Karayannis et al. (2018) Eq. 5."""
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
    """Return the nominal shear strength of CSA S806-02, and its two parts, in N.

    It is as Karayannis et al. (2018) Eq. 9 and 10 give it, without bounds.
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


def strut_angle(s: SectionTerms, M: Value, V: Value) -> Value:
    """Return the angle of the compression struts, in degrees: CSA S806-12, 8.4.4.9.

    The moment M is in N·mm and the shear V in N. There is no axial force.
    """
    strain = let("eps_l", (M / shear_depth(s) + V) / (2 * s.Ef * s.Af), "ratio", "Strain at mid-depth")
    return let("theta", within(30 + 7000 * strain, 30, 60), "angle", "Strut angle")


def shear_limit(s: SectionTerms, phi_c: Value = 1) -> Value:
    """Return the most shear that the web may carry, in N: CSA S806-12, 8.4.4.4."""
    return let("V_max", 0.22 * (phi_c * s.fc) * s.bw * shear_depth(s), "force", "Most that the web may carry")


def concrete_shear(
    s: SectionTerms, ratio: Value, near_support: Condition, phi_c: Value, safe_order: bool
) -> Value:
    """Return Vc, the shear that the concrete carries, in N: CSA S806-12, 8.4.4.

    `ratio` is V d/M. The arch factor ka applies only `near_support`. The bounds on Vc may be read as coming
    before or after ka and ks. They come before, unless `safe_order` asks for the lower of the two readings.
    """
    fc = let("f_c", minimum(s.fc, 60), "stress", "Concrete strength for shear")
    dv = shear_depth(s)
    v = s.stirrups
    km = let("k_m", minimum(sqrt(ratio), 1), "ratio", "Moment effect")
    kr = let("k_r", 1 + (s.Ef * _web_ratio(s)) ** (1 / 3), "ratio", "Effect of the bars' stiffness")
    ka = let("k_a", where(near_support, within(2.5 * ratio, 1, 2.5), 1), "ratio", "Arch effect")
    size = minimum(750 / (450 + s.d), 1)
    if v is not None:
        size = where(v.Av < minimum_stirrups(s, v), size, 1)
    ks = let("k_s", size, "ratio", "Size effect")
    basic = let("V_c0", 0.05 * (phi_c * km) * kr * fc ** (1 / 3) * s.bw * dv, "force", "Basic concrete shear")
    unit = let("V_1", phi_c * sqrt(fc) * s.bw * dv, "force", "Measure of the bounds")
    Vc = ka * ks * within(basic, 0.11 * unit, 0.22 * unit)
    if safe_order:
        Vc = minimum(Vc, within(ka * ks * basic, 0.11 * unit, 0.22 * unit))
    return let("V_c", Vc, "force", "Shear carried by the concrete")


def stirrup_shear(s: SectionTerms, M: Value, V: Value, phi_f: Value = 1) -> Value:
    """Return the shear that the stirrups carry, in N: CSA S806-12, 8.4.4.9.

    The moment M in N·mm and the shear V in N set the angle of the struts.
    """
    v = s.stirrups
    assert v is not None
    force = 0.4 * (phi_f * v.Av) * stirrup_stress(v) * shear_depth(s) * cot(strut_angle(s, M, V)) / v.s
    return let("V_sF", force, "force", "Shear carried by the stirrups")


@register(
    SHEAR, "csa-s806-12", "CSA S806-12 (text not seen)", "8.4.4", FRP_ONLY, SHEAR_SPAN, NO_STEEL_STIRRUPS
)
def shear_2012(s: SectionTerms) -> Shear:
    """Return the nominal shear strength of CSA S806-12, 8.4.4, and its two parts, in N.

    The strut angle depends on the applied shear, so that shear is iterated until it equals the resistance.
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
        "V", balanced, "force", "Applied shear, by iteration until it equals the resistance", s.shear_span
    )
    Vs = stirrup_shear(s, V * s.known_shear_span, V)
    return Shear(Vc, Vs, let("V_n", minimum(Vc + Vs, limit), "force", "Nominal shear"))
