"""Effective moments of inertia Ie, in mm⁴. Each is capped at Ig.

Each takes a section `s` and the applied moment `Ma`, in N·mm. Where an equation leaves its range at high
moments it gives NaN, and its load-deflection curve ends there.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from frpbeam.methods import aci
from frpbeam.methods.deflection.gamma import Gamma, span_gamma, uniform_gamma
from frpbeam.methods.deflection.loaded_beam import CONTINUOUS, Inertia, LoadedBeam
from frpbeam.methods.registry import DEFLECTION, FRP_ONLY, GLASS, F, Limit, register
from frpbeam.methods.section_terms import E_STEEL, SectionTerms
from frpbeam.methods.terms import Condition, Value, citable, let, minimum, where
from frpbeam.model.result import Array

PUTZOLU = "Putzolu (2017)"
BASA = "Baša et al. (2018)"
UNSEEN = "(text not seen)"
_HAS_A_WIDTH = Limit(
    "a rectangle or a flange in compression, whose width gives rho",
    lambda beam: not any(s.is_shaped for s in beam.used_sections),
    firm=True,
)


def model(id: str, source: str, equations: str, *limits: Limit) -> Callable[[F], F]:
    """Return a decorator that registers a function for effective inertia as a deflection method.

    The function takes a section and the applied moment. `id` names the method, `source` and `equations` cite
    it, and `limits` are the bounds of its range of validity.
    """

    def add(inertia: F) -> F:
        register(DEFLECTION, id, source, equations, *limits, inertia=inertia)(
            lambda beam: beam.deflection(inertia)
        )
        return inertia

    return add


@citable
def effective_inertia(s: SectionTerms, is_cracked: Condition, inertia: Value) -> Value:
    """Return the effective inertia Ie, in mm⁴: `inertia` capped at Ig if `is_cracked`, and otherwise Ig.

    Ig is the section's gross inertia. The result is labelled as Ie for the calculation report.
    """
    return let("I_e", where(is_cracked, minimum(inertia, s.Ig), s.Ig), "inertia", "Effective inertia")


def _branson_form(
    s: SectionTerms, Ma: Value, m: Value = 3, gross: Value = 1, cracked: Value = 1, lost: Value | None = None
) -> Value:
    """Return Ie by Branson's form, which weights Ig by (Mcr/Ma)^m and Icr by the rest.

    Most models scale it: `gross` is a factor on Ig, `cracked` is one on Icr, and `lost` is taken off the
    weight of Icr.
    """
    gross_share = s.cracking_ratio(Ma) ** m
    cracked_share = 1 - gross_share
    if lost is not None:
        cracked_share = cracked_share - lost
    return effective_inertia(s, Ma > s.Mcr, gross * gross_share * s.Ig + cracked * cracked_share * s.Icr)


@citable
def tension_stiffening_factor(s: SectionTerms) -> Value:
    """Return the factor on Ig for tension stiffening: ACI 440.1R-06 Eq. 8-13b."""
    return let("beta_d", minimum(0.2 * aci.balance_ratio(s), 1), "ratio", "Tension stiffening factor")


def _relative_stiffness(s: SectionTerms) -> Value:
    """Return rho Ef/Es. That rho is in percent is our inference, in both models that use it."""
    return 100 * s.rho * s.Ef / E_STEEL


def _loss_near_failure(s: SectionTerms, Ma: Value) -> Value:
    """Return Ju's K, with its ratio of moments inverted from the print.

    It would bring Ie to zero at 11 Mcr, so it is NaN beyond 10 Mcr, where it reaches 2/3.
    """
    return where(Ma <= 10 * s.Mcr, (Ma / (11 * s.Mcr)) ** 4, np.nan)


@model("branson", f"Branson, through {PUTZOLU}", "4.2")
def branson(s: SectionTerms, Ma: Value) -> Value:
    """Return Branson's effective inertia, in mm⁴: Putzolu (2017) 4.2.

    Ma is the applied moment, in N·mm.
    """
    return _branson_form(s, Ma)


@model("aci-440.1r-06", f"ACI 440.1R-06, through {PUTZOLU}", "Eq. 1, corrected", FRP_ONLY)
def aci_2006(s: SectionTerms, Ma: Value, cracked: Value = 1) -> Value:
    """Return the effective inertia of ACI 440.1R-06, in mm⁴: Putzolu (2017) Eq. 1.

    That equation misprints Icr as a second Ig, which is corrected here. Ma is the applied moment, in N·mm.
    `cracked` is a factor on the cracked inertia Icr.
    """
    return _branson_form(s, Ma, gross=tension_stiffening_factor(s), cracked=cracked)


def _at_third_points(beam: LoadedBeam) -> bool:
    """Say whether the beam is a simple span with two equal loads, within 3% of its third points."""
    pattern = beam.patterns[0]
    if beam.beam.supports != ("pin", "pin") or pattern.name != "two-point":
        return False
    return abs(3 * pattern.a / beam.beam.length - 1) < 0.03


_THIRD_POINTS = Limit("a simple span loaded at its third points", _at_third_points)


@model("faza-gangarao-1992", f"Faza and GangaRao (1992), through {PUTZOLU}", "Eq. 2", FRP_ONLY, _THIRD_POINTS)
def faza_gangarao(s: SectionTerms, Ma: Value, cracked: Value = 1) -> Value:
    """Return Faza and GangaRao's effective inertia for third-point loads, in mm⁴: Putzolu (2017) Eq. 2.

    Ma is the applied moment, in N·mm. `cracked` is a factor on the cracked inertia Icr.
    """
    Icr = cracked * s.Icr
    Ie = _branson_form(s, Ma, cracked=cracked)
    return effective_inertia(s, Ma > s.Mcr, 23 * Icr * Ie / (8 * Icr + 15 * Ie))


@citable
def gamma_step(gamma: Value) -> Value:
    """Return `gamma` unchanged, labelled for the report as the load pattern factor of Bischoff's inertia."""
    return let("gamma", gamma, "ratio", "Load pattern factor")


def _bischoff_form(s: SectionTerms, is_cracked: Condition, r: Value, gamma: Value, Icr: Value) -> Value:
    """Return Ie by Bischoff's form, which weights flexibilities where Branson's weights inertias."""
    eta = let("eta", 1 - Icr / s.Ig, "ratio", "Share of stiffness lost by cracking")
    gamma = gamma_step(gamma)
    return effective_inertia(s, is_cracked, Icr / (1 - gamma * r**2 * eta))


@model("bischoff-2005", f"Bischoff (2005), through {PUTZOLU}", "Eq. 3")
def bischoff(s: SectionTerms, Ma: Value, cracked: Value = 1) -> Value:
    """Return Bischoff's effective inertia, in mm⁴: Putzolu (2017) Eq. 3.

    Ma is the applied moment, in N·mm. `cracked` is a factor on the cracked inertia Icr.
    """
    return _bischoff_form(s, Ma > s.Mcr, s.cracking_ratio(Ma), 1, cracked * s.Icr)


_PUTZOLU_EQUATIONS: dict[str, Inertia] = {
    "aci-440.1r-06": partial(aci_2006, cracked=0.75),
    "faza-gangarao-1992": partial(faza_gangarao, cracked=0.75),
    "bischoff-2005": partial(bischoff, cracked=0.75),
}


@register(
    DEFLECTION,
    "putzolu-2017",
    PUTZOLU,
    "4.4.1: 0.75 Icr in the equation that putzolu_equation names",
    FRP_ONLY,
    GLASS,
    Limit(
        "third-point loads, if applied to Faza and GangaRao's equation",
        lambda beam: beam.settings.putzolu_equation != "faza-gangarao-1992" or _at_third_points(beam),
    ),
    inertia=_PUTZOLU_EQUATIONS["aci-440.1r-06"],
)
def putzolu(beam: LoadedBeam) -> Array:
    """Return the beam's downward deflections in mm, with 0.75 of the cracked inertia: Putzolu (2017) 4.4.1.

    The result has a row for each load factor, and a column for each node along the beam. The beam file's
    `putzolu_equation` names the equation of effective inertia in which the factor is applied. A row is NaN if
    a section that sets a span's inertia cracks where it has no tension bars.
    """
    return beam.deflection(_PUTZOLU_EQUATIONS[beam.settings.putzolu_equation])


def aci_2015(s: SectionTerms, Ma: Value, gamma: Gamma = uniform_gamma) -> Value:
    """Return the effective inertia of ACI 440.1R-15, 7.3.2.2, in mm⁴, by Bischoff's form.

    Ma is the applied moment, in N·mm. `gamma` is a function of Mcr/Ma that gives the factor for the uncracked
    length of the span. The default is for a uniform load.
    """
    r = s.cracking_ratio(Ma)
    return _bischoff_form(s, Ma > s.Mcr, r, gamma(r), s.Icr)


@register(
    DEFLECTION,
    "aci-440.1r-15",
    "ACI 440.1R-15, through Karayannis et al. (2018)",
    "Eq. 11-16, with gamma by load pattern",
    FRP_ONLY,
    inertia=aci_2015,
)
def aci_2015_by_pattern(beam: LoadedBeam) -> Array:
    """Return the beam's downward deflections in mm, by the effective inertia of ACI 440.1R-15.

    The result has a row for each load factor, and a column for each node along the beam. The equation's
    factor gamma, which allows for the uncracked length of a span, is found for each span from the arrangement
    of its own loads (uniform, at midspan, and so on). The source is Karayannis et al. (2018) Eq. 11-16.

    A row is NaN if a section that sets a span's inertia cracks where it has no tension bars.
    """
    gammas = [span_gamma(beam, span) for span in range(len(beam.places))]
    models: dict[Gamma, Inertia] = {gamma: partial(aci_2015, gamma=gamma) for gamma in gammas}
    return beam.deflection([models[gamma] for gamma in gammas])


@citable
def reduced_cracking_ratio(Mcr: Value, Ma: Value) -> Value:
    """Return 0.8 of the cracking moment, over the applied moment: ACI CODE-440.11, Table 24.2.3.5."""
    return let("q", 0.8 * Mcr / Ma, "ratio", "Reduced cracking moment over the applied moment")


@model("aci-440.11-22", f"ACI CODE-440.11-22 {UNSEEN}", "Table 24.2.3.5", FRP_ONLY, GLASS)
def aci_2022(s: SectionTerms, Ma: Value, gamma: Gamma = uniform_gamma) -> Value:
    """Return the effective inertia of ACI CODE-440.11, Table 24.2.3.5, in mm⁴.

    It is Bischoff's form, with cracking at 0.8 Mcr. Ma is the applied moment, in N·mm. `gamma` is a function
    of 0.8 Mcr/Ma that gives the factor for the uncracked length of the span. The default is for a uniform
    load.
    """
    q = reduced_cracking_ratio(s.Mcr, Ma)
    return _bischoff_form(s, q < 1, q, gamma(q), s.Icr)


@model(
    "habeeb-ashour-2008", f"Habeeb and Ashour (2008), through {BASA}", "Eq. 6-7", FRP_ONLY, CONTINUOUS, GLASS
)
def habeeb_ashour(s: SectionTerms, Ma: Value) -> Value:
    """Return Habeeb and Ashour's effective inertia, in mm⁴: Baša et al. (2018) Eq. 6-7.

    It is for continuous beams. Ma is the applied moment, in N·mm.
    """
    return _branson_form(s, Ma, gross=tension_stiffening_factor(s), cracked=0.6)


@model(
    "ju-2016",
    f"Ju et al. (2016), through {BASA}",
    "Eq. 10, with K and the unit of rho inferred",
    FRP_ONLY,
    _HAS_A_WIDTH,
    Limit(
        "rho% Ef/Es below 0.46, where its exponent is positive",
        lambda beam: all(13 * _relative_stiffness(s) < 6 for s in beam.used_sections),
        firm=True,
    ),
    GLASS,
)
def ju(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of Ju et al., in mm⁴: Baša et al. (2018) Eq. 10.

    Ma is the applied moment, in N·mm. The term K, for the loss of stiffness near failure, is taken as (Ma/(11
    Mcr))^4. That is our inference, as the printed ratio of moments is the inverse. That the reinforcement
    ratio is in percent is our inference too. Once cracked, Ie is NaN beyond 10 Mcr, or if the bars are so
    stiff that the equation's exponent is not positive.
    """
    m = 6 - 13 * _relative_stiffness(s)
    return _branson_form(s, Ma, where(m > 0, m, np.nan), lost=_loss_near_failure(s, Ma))


@model("basa-2018", BASA, "Eq. 11, with K inferred", FRP_ONLY, CONTINUOUS, GLASS)
def basa(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of Baša et al. (2018) Eq. 11, for continuous beams, in mm⁴.

    Ma is the applied moment, in N·mm. The term K, for the loss of stiffness near failure, is taken as (Ma/(11
    Mcr))^4. That is our inference, as the printed ratio of moments is the inverse. Ie is NaN beyond 10 Mcr.
    """
    return _branson_form(
        s, Ma, gross=tension_stiffening_factor(s), cracked=0.7, lost=_loss_near_failure(s, Ma)
    )


@model(
    "toutanji-saafi-2000",
    f"Toutanji and Saafi (2000) {UNSEEN}",
    "exponent by stiffness",
    FRP_ONLY,
    _HAS_A_WIDTH,
    GLASS,
)
def toutanji_saafi(s: SectionTerms, Ma: Value) -> Value:
    """Return Toutanji and Saafi's effective inertia, in mm⁴.

    It is Branson's form, with an exponent that rises as the bars get softer. Ma is the applied moment, in
    N·mm.
    """
    x = _relative_stiffness(s)
    return _branson_form(s, Ma, where(x < 0.3, 6 - 10 * x, 3))


@model("yost-2003", f"Yost et al. (2003) {UNSEEN}", "beta_d by ratio", FRP_ONLY, GLASS)
def yost(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of Yost et al., in mm⁴: Branson's form, with Ig scaled by rho_f/rho_fb.

    Ma is the applied moment, in N·mm.
    """
    return _branson_form(s, Ma, gross=(0.064 * aci.balance_ratio(s) + 0.13) * (s.Ef / E_STEEL + 1))


def _mousavi_exponent(s: SectionTerms, r: Value) -> Value:
    """Return the fitted exponent of Mousavi and Esfahani's first model. `r` is Mcr/Ma."""
    return 0.66 - 0.3 * aci.balance_ratio(s) + 1.94 * r + 4.64 * s.Ef / E_STEEL


@model("mousavi-esfahani-2012", f"Mousavi and Esfahani (2012) {UNSEEN}", "first model", FRP_ONLY, GLASS)
def mousavi_esfahani(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of Mousavi and Esfahani's first model, in mm⁴.

    It is Branson's form, with a fitted exponent and fitted factors. Ma is the applied moment, in N·mm. Once
    cracked, Ie is NaN where the exponent is not positive.
    """
    m = _mousavi_exponent(s, s.cracking_ratio(Ma))
    return _branson_form(s, Ma, where(m > 0, m, np.nan), gross=0.15, cracked=0.89)


@model("benmokrane-1996", f"Benmokrane et al. (1996) {UNSEEN}", "Branson's, scaled", FRP_ONLY, GLASS)
def benmokrane(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of Benmokrane et al., in mm⁴: Branson's form on Ig/7 and 0.84 Icr.

    Ma is the applied moment, in N·mm.
    """
    return _branson_form(s, Ma, gross=1 / 7, cracked=0.84)
