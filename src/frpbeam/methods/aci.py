"""Nominal strengths of ACI 440.1R and ACI CODE-440.11, in N and mm.

We have not seen their text. Clause numbers are those that the codes in `codes/` cite, with their sources.
"""

from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, GLASS, SHEAR, Capacity, Limit, Shear, register
from frpbeam.methods.section_terms import SectionTerms, StirrupTerms
from frpbeam.methods.shear.truss import NO_STEEL_STIRRUPS, stirrup_shear, with_stirrups
from frpbeam.methods.terms import (
    Condition,
    Constant,
    Value,
    citable,
    let,
    maximum,
    minimum,
    sqrt,
    where,
    within,
)


@citable
def crushing_strain() -> Constant:
    """Return the strain at which concrete crushes, in ACI's stress block."""
    return Constant("eps_cu", 0.003, "ratio", "Crushing strain")


EPS_CU = crushing_strain()


@citable
def block_depth_factor(fc: Value) -> Value:
    """Return beta1, the depth of ACI's stress block over that of the neutral axis. fc is in MPa."""
    return let("beta_1", within(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85), "ratio", "Block depth factor")


def block_factors(fc: Value) -> tuple[Value, Value, Value]:
    """Return the stress block's stress over fc, its depth over the neutral axis's, and the crushing strain.

    They are ACI's values, for a concrete strength fc in MPa.
    """
    return 0.85, block_depth_factor(fc), EPS_CU


@once_per_section
def block(s: SectionTerms) -> StressBlock:
    """Return the flexural analysis of this section by ACI's rectangular stress block."""
    return block_on(s, *block_factors(s.fc))


def _block_in_flange(s: SectionTerms) -> Condition:
    """Say whether the stress block at crushing has one width, as in a rectangle or within a flange."""
    if s.hf is None:
        return s.is_rectangular
    return block(s).crushing.block_depth <= s.hf


RECTANGULAR = Limit("a rectangular compression zone", _block_in_flange, firm=True)


@once_per_section
def balance_ratio(s: SectionTerms) -> Value:
    """Return rho_f/rho_fb, the reinforcement ratio over the balanced ratio of ACI's stress block.

    Every method that uses this ratio takes it from here.
    """
    return block(s).s.rho / block(s).rho_fb


def nominal_moment(stress: StressBlock) -> Value:
    """Return the nominal moment in N·mm, at bar rupture or at crushing, whichever comes first.

    `stress` is the section's analysis by a rectangular stress block.
    """
    moment = where(stress.ruptures, stress.rupture_moment(), stress.crushing_moment())
    return let("M_n", moment, "moment", "Nominal moment")


@register(CAPACITY, "aci-440.1r-06", "ACI 440.1R-06, through Kara and Ashour (2012)", "Eq. 14-18", FRP_ONLY)
@register(
    CAPACITY,
    "aci-440.1r-15",
    "ACI 440.1R-15, through Karayannis et al. (2018)",
    "Eq. 1-4, corrected",
    FRP_ONLY,
)
@once_per_section
def capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment of ACI 440.1R in N·mm, and whether the bars rupture.

    The source is Karayannis et al. (2018) Eq. 1-4, with misprints corrected: Eq. 1 and 3 drop 0.85 beta1, Eq.
    4 drops beta1, and the last term of Eq. 3 belongs outside the root.
    """
    stress = block(s)
    return Capacity(nominal_moment(stress), stress.ruptures)


@citable
def guide_bend_strength(rb: Value, db: Value, ffu: Value) -> Value:
    """Return the strength of a bend in a bar of strength ffu, both in MPa: ACI 440.1R-15, 6.2.1.

    rb is the bend's radius and db the bar's diameter, in mm.
    """
    return let("f_fb", minimum((0.05 * rb / db + 0.3) * ffu, ffu), "stress", "Strength of the bend")


def guide_stirrup_stress(v: StirrupTerms) -> Value:
    """Return the stress that stirrups may take, in MPa: ACI 440.1R-15, 6.2.1 and 8.2.

    For FRP it is the stress at a strain of 0.004, but no more than the bend's strength. Steel yields.
    """
    if v.fibre == "steel":
        return v.strength
    return guide_frp_stirrup_stress(v.Ev, guide_bend_strength(v.bend_radius, v.diameter, v.strength))


@citable
def guide_frp_stirrup_stress(Ef: Value, ffb: Value) -> Value:
    """Return the stress in FRP stirrups of modulus Ef and bend strength ffb, in MPa: ACI 440.1R-15, 8.2."""
    return let("f_fv", minimum(0.004 * Ef, ffb), "stress", "Stirrup stress")


@citable
def guide_concrete_shear(s: SectionTerms) -> Value:
    """Return the shear that the concrete carries, in N: ACI 440.1R-15, 8.2, and KDS 24 50 05, Eq. 6.2-2."""
    return let("V_c", 0.4 * sqrt(s.fc) * s.bw * s.k_web * s.d, "force", "Shear carried by the concrete")


def guide_stirrup_limit(s: SectionTerms) -> Value:
    """Return the most shear that stirrups may carry, in N: ACI 440.1R-15, 8.2.3."""
    return let("V_f,max", 0.66 * sqrt(s.fc) * s.bw * s.d, "force", "Most that stirrups may carry")


@register(SHEAR, "aci-440.1r-15", "ACI 440.1R-15, through Karayannis et al. (2018)", "Eq. 7, 8, 10", FRP_ONLY)
def guide_shear(s: SectionTerms) -> Shear:
    """Return the nominal shear strengths of the concrete, the stirrups and both, in N: ACI 440.1R-15, 8.2.

    The source is Karayannis et al. (2018) Eq. 7, 8 and 10. The cap on the stirrups' part applies only to the
    total.
    """
    Vc = guide_concrete_shear(s)
    if s.stirrups is None:
        return with_stirrups(s, Vc, None)
    Vf = stirrup_shear(s, guide_stirrup_stress(s.stirrups))
    return Shear(Vc, Vf, let("V_n", Vc + minimum(Vf, guide_stirrup_limit(s)), "force", "Nominal shear"))


@citable
def code_stirrup_stress(v: StirrupTerms) -> Value:
    """Return the stress that stirrups may take, in MPa: ACI CODE-440.11, 20.2.2.4-6.

    It is the stress at a strain of 0.005, but no more than the bend's strength.
    """
    return let("f_ft", minimum(v.bend_strength, 0.005 * v.Ev), "stress", "Stirrup stress")


@citable
def code_minimum_stirrups(s: SectionTerms, v: StirrupTerms) -> Value:
    """Return the least area of all stirrup legs at their spacing, in mm²: ACI CODE-440.11, 9.6.3.4."""
    area = maximum(0.062 * sqrt(s.fc), 0.35) * s.bw * v.s / code_stirrup_stress(v)
    return let("A_fv,min", area, "area", "Least stirrup area")


def code_shear_limit(s: SectionTerms) -> Value:
    """Return the most shear that the web may carry, in N: ACI CODE-440.11, 22.5.1.2."""
    return let("V_max", 0.2 * s.fc * s.bw * s.d, "force", "Most that the web may carry")


def root_fc(s: SectionTerms) -> Value:
    """Return √fc in MPa, capped at 8.3 as ACI CODE-440.11 caps it for shear."""
    return minimum(sqrt(s.fc), 8.3)


@citable
def code_size_effect(s: SectionTerms) -> Value:
    """Return the factor for size on the concrete's shear, which is at most 1: ACI CODE-440.11, 22.5.5.1.

    It is 1 if the section has at least the minimum stirrups.
    """
    size = minimum(sqrt(2 / (1 + 0.004 * s.d)), 1)
    if s.stirrups is not None:
        size = where(s.stirrups.Av < code_minimum_stirrups(s, s.stirrups), size, 1)
    return let("lambda_s", size, "ratio", "Size effect")


@citable
def code_concrete_shear(s: SectionTerms) -> Value:
    """Return the shear that the concrete carries, in N: ACI CODE-440.11, 22.5.5.1."""
    force = maximum(0.42 * s.k_web, 0.066) * code_size_effect(s) * root_fc(s) * s.bw * s.d
    return let("V_c", force, "force", "Shear carried by the concrete")


@register(
    SHEAR, "aci-440.11-22", "ACI CODE-440.11-22 (text not seen)", "22.5", FRP_ONLY, NO_STEEL_STIRRUPS, GLASS
)
def code_shear(s: SectionTerms) -> Shear:
    """Return the nominal shear strengths of the concrete, the stirrups and both, in N: ACI CODE-440.11, 22.5.

    With stirrups, the total is capped at the most that the web may carry.
    """
    v = s.stirrups
    Vc = code_concrete_shear(s)
    if v is None:
        return with_stirrups(s, Vc, None)
    Vf = stirrup_shear(s, code_stirrup_stress(v))
    return Shear(Vc, Vf, let("V_n", minimum(Vc + Vf, code_shear_limit(s)), "force", "Nominal shear"))
