"""Nominal strengths of ACI 440.1R and ACI CODE-440.11, in N and mm.

We have not seen their text. Clause numbers are those of the `rules` in `codes/`, which give their sources.
"""

from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, GLASS, SHEAR, Capacity, Limit, Shear, register
from frpbeam.methods.section_terms import SectionTerms, StirrupTerms
from frpbeam.methods.shear.truss import NO_STEEL_STIRRUPS, stirrup_shear, with_stirrups
from frpbeam.methods.terms import Condition, Constant, Value, let, maximum, minimum, sqrt, where, within

EPS_CU = Constant("eps_cu", 0.003, "ratio", "Crushing strain")


def block_factors(fc: Value) -> tuple[Value, Value, Value]:
    """The block's stress over fc, its depth over the neutral axis, and the crushing strain."""
    beta1 = let("beta_1", within(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85), "ratio", "Block depth factor")
    return 0.85, beta1, EPS_CU


@once_per_section
def block(s: SectionTerms) -> StressBlock:
    """ACI's stress block on this section."""
    return block_on(s, *block_factors(s.fc))


def _block_in_flange(s: SectionTerms) -> Condition:
    return s.is_rectangular if s.hf is None else block(s).crushing[1] <= s.hf


RECTANGULAR = Limit("a rectangular compression zone", _block_in_flange, firm=True)


@once_per_section
def balance_ratio(s: SectionTerms) -> Value:
    """rho_f/rho_fb, as every method that uses it takes it."""
    return block(s).s.rho / block(s).rho_fb


def nominal_moment(stress: StressBlock) -> Value:
    """At bar rupture or at crushing, whichever comes first, in N·mm."""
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
    """Karayannis et al. (2018) Eq. 1-4, corrected, in N·mm."""
    stress = block(s)
    return Capacity(nominal_moment(stress), stress.ruptures)


def guide_stirrup_stress(v: StirrupTerms) -> Value:
    """ACI 440.1R-15, 6.2.1 and 8.2: at a strain of 0.004, or the bend's strength, in MPa."""
    if v.fibre == "steel":
        return v.strength
    bend = minimum((0.05 * v.bend_radius / v.diameter + 0.3) * v.strength, v.strength)
    ffb = let("f_fb", bend, "stress", "Strength of the bend")
    return let("f_fv", minimum(0.004 * v.Ev, ffb), "stress", "Stirrup stress")


def guide_stirrup_limit(s: SectionTerms) -> Value:
    """ACI 440.1R-15, 8.2.3, in N."""
    return let("V_f,max", 0.66 * sqrt(s.fc) * s.bw * s.d, "force", "Most that stirrups may carry")


@register(SHEAR, "aci-440.1r-15", "ACI 440.1R-15, through Karayannis et al. (2018)", "Eq. 7, 8, 10", FRP_ONLY)
def guide_shear(s: SectionTerms) -> Shear:
    """ACI 440.1R-15, 8.2, as Karayannis et al. (2018) Eq. 7, 8 and 10 give it, in N."""
    Vc = let("V_c", 0.4 * sqrt(s.fc) * s.bw * s.k_web * s.d, "force", "Shear carried by the concrete")
    if s.stirrups is None:
        return with_stirrups(s, Vc, None)
    Vf = stirrup_shear(s, guide_stirrup_stress(s.stirrups))
    return Shear(Vc, Vf, let("V_n", Vc + minimum(Vf, guide_stirrup_limit(s)), "force", "Nominal shear"))


def code_stirrup_stress(v: StirrupTerms) -> Value:
    """ACI CODE-440.11, 20.2.2.4-6: at a strain of 0.005, or the bend's strength, in MPa."""
    return let("f_ft", minimum(v.bend_strength, 0.005 * v.Ev), "stress", "Stirrup stress")


def code_minimum_stirrups(s: SectionTerms, v: StirrupTerms) -> Value:
    """ACI CODE-440.11, 9.6.3.4: all legs at their spacing, in mm²."""
    area = maximum(0.062 * sqrt(s.fc), 0.35) * s.bw * v.s / code_stirrup_stress(v)
    return let("A_fv,min", area, "area", "Least stirrup area")


def code_shear_limit(s: SectionTerms) -> Value:
    """ACI CODE-440.11, 22.5.1.2, in N."""
    return let("V_max", 0.2 * s.fc * s.bw * s.d, "force", "Most that the web may carry")


def root_fc(s: SectionTerms) -> Value:
    """√fc as ACI CODE-440.11 caps it for shear, in MPa."""
    return minimum(sqrt(s.fc), 8.3)


@register(
    SHEAR, "aci-440.11-22", "ACI CODE-440.11-22 (text not seen)", "22.5", FRP_ONLY, NO_STEEL_STIRRUPS, GLASS
)
def code_shear(s: SectionTerms) -> Shear:
    """ACI CODE-440.11, 22.5, in N. The size effect applies with less than the least stirrups."""
    size, v = minimum(sqrt(2 / (1 + 0.004 * s.d)), 1), s.stirrups
    size = let(
        "lambda_s", where(v.Av < code_minimum_stirrups(s, v), size, 1) if v else size, "ratio", "Size effect"
    )
    Vc = let(
        "V_c",
        maximum(0.42 * s.k_web, 0.066) * size * root_fc(s) * s.bw * s.d,
        "force",
        "Shear carried by the concrete",
    )
    if v is None:
        return with_stirrups(s, Vc, None)
    Vf = stirrup_shear(s, code_stirrup_stress(v))
    return Shear(Vc, Vf, let("V_n", minimum(Vc + Vf, code_shear_limit(s)), "force", "Nominal shear"))
