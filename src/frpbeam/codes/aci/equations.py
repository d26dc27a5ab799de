"""The design rules of the ACI codes, one function each. Units are N, mm and MPa.

We have not seen ACI's text. Each code's `citations` and `check_clauses` say how well a rule is known, and
under which number. "The guides" are ACI 440.1R-15 and -06. Nominal strengths are in `methods/aci.py`.
"""

from typing import NamedTuple

from frpbeam.codes.shared_rules import shortened
from frpbeam.methods.section_terms import E_STEEL, Namer
from frpbeam.methods.terms import Constant, Value, citable, let, maximum, minimum, sqrt, within
from frpbeam.model.beam import MODULUS_FACTOR

TIME_FACTORS = {3: 1.0, 6: 1.2, 12: 1.4, 60: 2.0}  # ξ, by the months for which a load is sustained
PHI_AT_RUPTURE = 0.55  # the strength reduction factor of a section whose bars rupture

# Materials


def concrete_modulus(fc: Value) -> Value:
    """Return the modulus of normal-weight concrete of strength fc, both in MPa."""
    return MODULUS_FACTOR * sqrt(fc)


@citable
def environmental_factor(name: Namer, factor: float) -> Value:
    """Return `factor` unchanged, labelled as CE, the environmental factor on the strength of FRP.

    `name` is the function that labels a value for the calculation report.
    """
    return name("C_E", factor, "ratio", "Environmental factor")


# Flexure


def code_phi(strain_ratio: Value) -> Value:
    """Return the strength reduction factor in flexure: ACI CODE-440.11, Table 21.2.2.

    `strain_ratio` is the bars' strain over their design rupture strain.
    """
    return within(1.05 - 0.5 * strain_ratio, 0.55, 0.65)


def guide_phi(rho_f: Value, rho_fb: Value) -> Value:
    """Return the strength reduction factor in flexure: ACI 440.1R-15, 7.2.3.

    rho_f is the reinforcement ratio, and rho_fb the balanced ratio.
    """
    return within(0.3 + 0.25 * rho_f / rho_fb, 0.55, 0.65)


@citable
def phi_step(phi: Value) -> Value:
    """Return `phi` unchanged, labelled for a report as the strength reduction factor (not for shear)."""
    return let("phi", phi, "ratio", "Strength reduction factor")


def least_area(fc: Value, width: Value, d: Value, ffu: Value) -> Value:
    """Return the least area of a beam's bars, in mm²: ACI CODE-440.11, 9.6.1.2, and ACI 440.1R-06, Eq. 8-8.

    fc and the bars' design strength ffu are in MPa. The width and the effective depth d are in mm.
    """
    return maximum(0.41 * sqrt(fc), 2.3) * width * d / ffu


@citable
def width_with_flange_in_tension(bf: Value, bw: Value) -> Value:
    """Return the width in the formula for the least area of bars when a flange is in tension, in mm.

    It is the flange's width bf, but at most twice the web's width bw.
    """
    return let("b_min,f", minimum(bf, 2 * bw), "length", "Width, with the flange in tension")


def waived_least_area(least: Value, Af: Value, Mu: Value, Mn: Value) -> Value:
    """Return the `least` area of tension bars, or a third more than flexure needs if that is less, in mm².

    The source is ACI CODE-440.11, 9.6.1.3. Mu is the factored moment, Af the area provided, and Mn its
    nominal moment at bar rupture, as so light a section fails by rupture. Moments are in N·mm.
    """
    required = let("A_f,req", Af * Mu / (PHI_AT_RUPTURE * Mn), "area", "Area that flexure needs")
    return let("A_min", minimum(least, 4 * required / 3), "area", "Least area, with the one-third waiver")


def code_shrinkage_ratio(Ef: Value) -> Value:
    """Return the least ratio of shrinkage bars of modulus Ef, in MPa: ACI CODE-440.11, 24.4.3."""
    return 140 / Ef


def code_slab_ratio(Ef: Value, ffu: Value) -> Value:
    """Return the least ratio of a slab's main bars: ACI CODE-440.11, 7.6.1.1. Ef and ffu are in MPa."""
    return maximum(2.1 / ffu, code_shrinkage_ratio(Ef))


def guide_shrinkage_ratio(Ef: Value, ffu: Value) -> Value:
    """Return the least ratio of shrinkage bars: ACI 440.1R-15, 9.1. Ef and ffu are in MPa."""
    return within(0.0018 * (414 / ffu) * (E_STEEL / Ef), 0.0014, 0.0036)


# Shear


@citable
def shear_phi() -> Constant:
    """Return the strength reduction factor for shear: ACI CODE-440.11, Table 21.2.1."""
    return Constant("phi_v", 0.75, "ratio", "Strength reduction factor for shear")


PHI_SHEAR = shear_phi()


def code_threshold_shear(k: Value, root_fc: Value, bw: Value, d: Value) -> Value:
    """Return the nominal shear above which a beam needs stirrups, in N: ACI CODE-440.11, 9.6.3.1.

    k is the depth of the cracked neutral axis over d. `root_fc` is √fc in MPa, and bw and d are in mm.
    """
    return 0.21 * k * root_fc * bw * d


def guide_least_stirrups(bw: Value, spacing: Value, ffv: Value) -> Value:
    """Return the least area of all stirrup legs, in mm²: ACI 440.1R-15, 8.2.2.

    The web's width bw and the `spacing` are in mm, and the stirrups' stress ffv is in MPa.
    """
    return let("A_fv,min", 0.35 * bw * spacing / ffv, "area", "Least stirrup area")


@citable
def halving_shear(factor: float, fc: Value, bw: Value, d: Value) -> Value:
    """Return the shear in the stirrups above which their widest spacing is halved, in N.

    It is `factor` √fc bw d, by ACI CODE-440.11, 9.7.6.2.2. fc is in MPa, and the web's width bw and the
    effective depth d are in mm.
    """
    return let("V_half", factor * sqrt(fc) * bw * d, "force", "Stirrup shear that halves the spacing")


def widest_stirrup_spacing(d: Value, cap: float) -> Value:
    """Return the widest spacing of stirrups, in mm: ACI CODE-440.11, 9.7.6.2.2. `cap` is 600 mm or 24 in."""
    return minimum(d / 2, cap)


def halved_stirrup_spacing(d: Value, cap: float) -> Value:
    """Return the widest spacing of stirrups under a high shear, in mm: d/4, and at most `cap`.

    d is the effective depth, and `cap` is 300 mm or 12 in, given in mm. The shear is that of `halving_shear`.
    """
    return minimum(d / 4, cap)


def guide_least_bend_radius(db: Value) -> Value:
    """Return the least inside radius of the bend of a stirrup of diameter db, in mm: ACI 440.1R-15, 8.3."""
    return 3 * db


# Cracking and deflection. ffs and Ef are the bars' service stress and modulus, and kb the bond coefficient.


def code_crack_spacing(ffs: Value, Ef: Value, kb: Value) -> tuple[Value, Value]:
    """Return the two limits on bar spacing for crack control, in mm: ACI CODE-440.11, 24.3.2.

    The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit. ffs
    and Ef are the bars' service stress and modulus, in MPa. kb is the bond coefficient.
    """
    return 0.81 * Ef / (ffs * kb), 0.66 * Ef / (ffs * kb)


def code_service_stress_limit(Ef: Value, dc: Value, beta: Value, kb: Value) -> Value:
    """Return the largest service stress of bars of modulus Ef, in MPa: ACI CODE-440.11, 24.3.2.2.

    dc is the cover to their centres, in mm, and beta is the strain at the face over theirs. kb is the bond
    coefficient.
    """
    return let("f_max", 0.36 * Ef / (dc * beta * kb), "stress", "Stress limit")


def width_over_strain(width: Value, ffs: Value, Ef: Value, kb: Value) -> Value:
    """Return X, the allowed crack `width` over kb times the bars' strain, in mm, for crack control.

    ffs and Ef are the bars' service stress and modulus, in MPa, and kb is the bond coefficient.
    """
    return let("X", Ef * width / (ffs * kb), "length", "Allowed width over the bar strain")


def guide_crack_spacing(X: Value) -> tuple[Value, Value]:
    """Return the two limits on bar spacing for crack control, in mm: ACI 440.1R-15, 7.3.1.

    X is the allowed crack width over the product of the bond coefficient and the bars' strain, in mm. The
    widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
    """
    return 1.15 * X, 0.92 * X


def guide_thickest_cover(X: Value, beta: Value) -> Value:
    """Return the thickest cover to the bars' centres for crack control, in mm: ACI 440.1R-15, 7.3.1.

    X is the allowed crack width over the product of the bond coefficient and the bars' strain, in mm. beta is
    the strain at the tension face over that of the bars.
    """
    return let("d_c,max", X / (2 * beta), "length", "Thickest cover")


def long_term_deflection(xi: Value, sustained: Value, live: Value) -> Value:
    """Return the growth of the sustained deflection plus the live one, in mm: ACI 440.1R-06, Eq. 8-14.

    `sustained` and `live` are the immediate deflections under those loads, and xi is the time factor.
    """
    return 0.6 * xi * sustained + live


# Development


class BondTerms(NamedTuple):
    """The inputs of the development length of a straight bar."""

    db: Value  # the bar's diameter, in mm
    top_factor: Value  # 1.5 for a top bar, and otherwise 1
    stress_ratio: Value  # the stress to be developed over 0.083 √fc, in MPa
    cover_ratio: Value  # the lesser of the cover to the bar's centre and half the spacing, over db


@citable
def code_development_length(bond: BondTerms, share: Value | None, floor: float) -> Value:
    """Return the development length of a straight bar, in mm: ACI CODE-440.11, 25.4.2.

    `bond` holds the bar's diameter, top-bar factor, stress and cover. `share` is the area of bars needed over
    the area provided, which shortens the length; None takes no such credit. The length is at least 20
    diameters, and at least `floor`, which is 300 mm or 12 in, given in mm.
    """
    basic = bond.top_factor * bond.db * (bond.stress_ratio - 340) / (13.6 + bond.cover_ratio)
    return let("l_d", maximum(shortened(basic, share), 20 * bond.db, floor), "length", "Development length")


@citable
def guide_development_length(bond: BondTerms, share: Value | None) -> Value:
    """Return the development length of a straight bar, in mm: ACI 440.1R-15, 10.3.

    `bond` holds the bar's diameter, top-bar factor, stress and cover. `share` is the area of bars needed over
    the area provided, which shortens the length; None takes no such credit. The length is at least 20
    diameters.
    """
    basic = bond.db * (bond.top_factor * bond.stress_ratio - 340) / (13.6 + bond.cover_ratio)
    return let("l_d", maximum(shortened(basic, share), 20 * bond.db), "length", "Development length")
