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
    """The stress block of CSA S806-12, 8.4.1.5, on this section."""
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
    """At crushing: Karayannis et al. (2018) Eq. 5, in N·mm."""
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
    """CSA S806-02, as Karayannis et al. (2018) Eq. 9 and 10 give it, without bounds, in N."""
    stress = 0.035 * (s.fc * _web_ratio(s) * s.Ef * minimum(s.d / s.known_shear_span, 1)) ** (1 / 3)
    Vc = let("V_c", stress * s.bw * s.d, "force", "Shear carried by the concrete")
    return with_stirrups(s, Vc, s.stirrups.strength if s.stirrups else None)


def _web_ratio(s: SectionTerms) -> Value:
    return (
        s.rho
        if s.hf is None
        else let("rho_w", s.Af / (s.bw * s.d), "ratio", "Reinforcement ratio of the web")
    )


def shear_depth(s: SectionTerms) -> Value:
    """dv of CSA S806-12, 8.4.4, in mm."""
    return let("d_v", maximum(0.9 * s.d, 0.72 * s.h), "length", "Shear depth")


def stirrup_stress(v: StirrupTerms) -> Value:
    """CSA S806-12, 8.4.4: at a strain of 0.005, or the bar's strength, in MPa."""
    return let("f_Fu", minimum(v.strength, 0.005 * v.Ev), "stress", "Stirrup stress")


def minimum_stirrups(s: SectionTerms, v: StirrupTerms) -> Value:
    """CSA S806-12, 8.4.5: all legs at their spacing, in mm²."""
    area = 0.07 * sqrt(s.fc) * s.bw * v.s / (0.4 * minimum(stirrup_stress(v), 1200))
    return let("A_fv,min", area, "area", "Least stirrup area")


def strut_angle(s: SectionTerms, M: Value, V: Value) -> Value:
    """CSA S806-12, 8.4.4.9, with no axial force, in degrees."""
    strain = let("eps_l", (M / shear_depth(s) + V) / (2 * s.Ef * s.Af), "ratio", "Strain at mid-depth")
    return let("theta", within(30 + 7000 * strain, 30, 60), "angle", "Strut angle")


def shear_limit(s: SectionTerms, phi_c: Value = 1) -> Value:
    """CSA S806-12, 8.4.4.4, in N."""
    return let("V_max", 0.22 * (phi_c * s.fc) * s.bw * shear_depth(s), "force", "Most that the web may carry")


def concrete_shear(
    s: SectionTerms, ratio: Value, near_support: Condition, phi_c: Value, safe_order: bool
) -> Value:
    """`ratio` is V d/M. The bounds may come before or after ka and ks; `safe_order` takes the lower."""
    fc = let("f_c", minimum(s.fc, 60), "stress", "Concrete strength for shear")
    dv = shear_depth(s)
    v = s.stirrups
    km = let("k_m", minimum(sqrt(ratio), 1), "ratio", "Moment effect")
    kr = let("k_r", 1 + (s.Ef * _web_ratio(s)) ** (1 / 3), "ratio", "Effect of the bars' stiffness")
    ka = let("k_a", where(near_support, within(2.5 * ratio, 1, 2.5), 1), "ratio", "Arch effect")
    size = minimum(750 / (450 + s.d), 1)
    ks = let("k_s", where(v.Av < minimum_stirrups(s, v), size, 1) if v else size, "ratio", "Size effect")
    basic = let("V_c0", 0.05 * (phi_c * km) * kr * fc ** (1 / 3) * s.bw * dv, "force", "Basic concrete shear")
    unit = let("V_1", phi_c * sqrt(fc) * s.bw * dv, "force", "Measure of the bounds")
    Vc = ka * ks * within(basic, 0.11 * unit, 0.22 * unit)
    if safe_order:
        Vc = minimum(Vc, within(ka * ks * basic, 0.11 * unit, 0.22 * unit))
    return let("V_c", Vc, "force", "Shear carried by the concrete")


def stirrup_shear(s: SectionTerms, M: Value, V: Value, phi_f: Value = 1) -> Value:
    """CSA S806-12, 8.4.4.9, in N."""
    v = s.stirrups
    assert v is not None
    force = 0.4 * (phi_f * v.Av) * stirrup_stress(v) * shear_depth(s) * cot(strut_angle(s, M, V)) / v.s
    return let("V_sF", force, "force", "Shear carried by the stirrups")


@register(
    SHEAR, "csa-s806-12", "CSA S806-12 (text not seen)", "8.4.4", FRP_ONLY, SHEAR_SPAN, NO_STEEL_STIRRUPS
)
def shear_2012(s: SectionTerms) -> Shear:
    """Under the shear that it just resists, since the strut angle depends on that shear."""
    Vc = concrete_shear(s, s.d / s.known_shear_span, True, 1, safe_order=False)
    limit = shear_limit(s)
    if s.stirrups is None:
        return Shear(Vc, 0.0, let("V_n", minimum(Vc, limit), "force", "Nominal shear, with no stirrups"))
    plain, concrete, most = s.untraced(), value_of(Vc), value_of(limit)

    def excess(V: Number) -> Value:
        return V - concrete - stirrup_shear(plain, V * plain.known_shear_span, V)

    balanced = root(excess, 0 * most, most)
    V = solved(
        "V", balanced, "force", "Applied shear, by iteration until it equals the resistance", s.shear_span
    )
    Vs = stirrup_shear(s, V * s.known_shear_span, V)
    return Shear(Vc, Vs, let("V_n", minimum(Vc + Vs, limit), "force", "Nominal shear"))
