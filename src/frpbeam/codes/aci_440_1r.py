"""The guides ACI 440.1R-15 and ACI 440.1R-06."""

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

from ..methods import aci
from ..methods.gamma import section_gamma
from ..methods.inertia import aci_2006, aci_2015
from ..methods.section_terms import E_STEEL, SectionTerms
from ..methods.stress_block import StressBlock
from ..methods.terms import Value, let, maximum, sqrt, value_of, where, within
from ..model.beam import Layer
from ..model.errors import Problem
from .aci_common import PHI_SHEAR, AciCode, spacing_rule
from .layout import Row
from .standard import DOUBTFUL, SECONDARY, UNCHECKED, Outcome, Rule, register_code

_ENVIRONMENTAL = {
    "interior": {"glass": 0.8, "aramid": 0.9, "carbon": 1.0},
    "exterior": {"glass": 0.7, "aramid": 0.8, "carbon": 0.9},
}
_CREEP_RUPTURE = {"glass": 0.2, "aramid": 0.3, "carbon": 0.55}
_RULES = {  # the clause in -15, the clause in -06, and the status
    "scope": ("Ch. 1", "Ch. 1", UNCHECKED),
    "flexure": ("7.2", "8.2", SECONDARY),
    "minimum-reinforcement": ("7.2.4", "Eq. 8-8", UNCHECKED),
    "slab-minimum": ("9.1", "Eq. 10-1", UNCHECKED),
    "slab-spacing": ("9.1", "10.1", SECONDARY),
    "shear": ("8.2", "9.2", SECONDARY),
    "shear-limit": ("8.2.3", "9.2.3", UNCHECKED),
    "stirrup-minimum": ("8.2.2", "Eq. 9-7", UNCHECKED),
    "stirrup-spacing": ("8.3", "9.3", UNCHECKED),
    "stirrup-bend": ("8.3", "9.3", UNCHECKED),
    "deflection-live": ("7.3.2", "8.3.2", UNCHECKED),
    "deflection-long-term": ("7.3.2.3", "Eq. 8-14", UNCHECKED),
    "crack-control": ("7.3.1", "Eq. 8-9", UNCHECKED),
    "crack-cover": ("7.3.1", "", UNCHECKED),
    "sustained-stress": ("Table 7.4.1", "Table 8.3", SECONDARY),
    "development": ("10.3", "Eq. 11-6", UNCHECKED),
    "end-anchorage": ("10.4", "11.4", SECONDARY),
    "C_E": ("Table 6.2", "Table 7.1", SECONDARY),
    "f_fu": ("6.2", "7.2", SECONDARY),
    "phi": ("7.2.3", "Eq. 8-7", SECONDARY),
    "V_c": ("8.2", "Eq. 9-1", SECONDARY),
    "V_f": ("8.2", "Eq. 9-2", UNCHECKED),
    "f_fv": ("8.2", "Eq. 9-3", UNCHECKED),
    "f_fb": ("6.2.1", "Eq. 7-3", SECONDARY),
    "V_half": ("8.3", "9.3", DOUBTFUL),
    "k_b": ("7.3.1", "8.3.1", SECONDARY),
    "l_d": ("10.3", "Eq. 11-6", UNCHECKED),
}


@register_code
class Guide2015(AciCode):
    id, title, default_kb = "aci-440.1r-15", "ACI 440.1R-15", 1.4
    inertia: ClassVar[Any] = staticmethod(aci_2015)
    local_inertia: ClassVar[Any] = staticmethod(partial(aci_2015, gamma=section_gamma))
    own_keys = ("exposure", "environmental_factor", "crack_width", "halve_stirrup_spacing", "bend_radius")
    rules = {key: Rule(clause, status) for key, (clause, _, status) in _RULES.items()}
    rules |= dict.fromkeys(("I_e", "gamma"), Rule("7.3.2.2", SECONDARY))

    def reduction(self, fibre: str) -> float:
        return self.settings.environmental_factor or _ENVIRONMENTAL[self.settings.exposure][fibre]

    def out_of_scope(self, fibres: set[str]) -> list[Problem]:
        if "basalt" in fibres and self.settings.environmental_factor is None:
            return [
                Problem(
                    "check.environmental_factor",
                    f"is missing; {self.id} has no value for basalt, so give one",
                )
            ]
        return []

    def crack_width(self) -> float:
        return self.settings.crack_width or (0.5 if self.settings.exposure == "exterior" else 0.7)

    def settings_shown(self) -> dict[str, Any]:
        return {
            "crack_width": self.crack_width(),
            "halve_stirrup_spacing": self.settings.halve_stirrup_spacing,
        }

    def phi(self, block: StressBlock) -> Value:
        return within(0.3 + 0.25 * block.s.rho / block.rho_fb, 0.55, 0.65)

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        least = where(aci.block(s).ruptures, self.least_area(s), 0)
        yield Outcome(
            "minimum-reinforcement",
            let("A_f,min", least, "area", "Least area, if the bars rupture"),
            s.Af,
            "area",
        )
        if self.is_slab:
            yield from self.slab_rules(
                s, row, within(0.0018 * (414 / s.ffu) * (E_STEEL / s.Ef), 0.0014, 0.0036)
            )

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        width = self.name("w", self.crack_width(), "length", "Allowed crack width")
        X = let("X", Ef * width / (ffs * self.kb), "length", "Allowed width over the bar strain")
        yield spacing_rule(spacing, cc, 1.15 * X, 0.92 * X)
        yield Outcome("crack-cover", dc, let("d_c,max", X / (2 * beta), "length", "Thickest cover"), "length")

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        share = self.settings.sustained_stress_limit or _CREEP_RUPTURE.get(layer.material.type)
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        (Vc, _, Vn), v = aci.guide_shear(s), s.stirrups
        yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
        most = let("V_r,max", PHI_SHEAR * (Vc + aci.guide_stirrup_limit(s)), "force", "Limit")
        yield Outcome("shear-limit", Vu, most, "force")
        least = (
            let("A_fv,min", 0.35 * s.bw * v.s / aci.guide_stirrup_stress(v), "area", "Least stirrup area")
            if v
            else None
        )
        threshold = self.stirrup_threshold() * PHI_SHEAR * Vc
        yield from self.stirrup_rules(s, Vu, Vc, threshold, least, self.settings.halve_stirrup_spacing)
        if v and abs(value_of(v.bend_radius) / value_of(v.diameter) - 3) > 1e-6:
            yield Outcome(
                "stirrup-bend",
                let("r_b,min", 3 * v.diameter, "length", "Least bend radius"),
                v.bend_radius,
                "length",
            )

    def development_length(self, s: SectionTerms, stress: Value, layer: Layer, row: Row) -> Value:
        db, top, ratio, cover = self.bond_terms(stress, layer, row)
        return maximum(db * (top * ratio - 340) / (13.6 + cover), 20 * db)


@register_code
class Guide2006(Guide2015):
    id, title = "aci-440.1r-06", "ACI 440.1R-06"
    inertia = local_inertia = staticmethod(aci_2006)
    rules = {key: Rule(clause, status) for key, (_, clause, status) in _RULES.items()}
    rules |= {"I_e": Rule("Eq. 8-13", UNCHECKED), "beta_d": Rule("Eq. 8-13b", SECONDARY)}

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, _, _ = row.terms(self.name)
        width = let(
            "w", 2 * (ffs / Ef) * beta * self.kb * sqrt(dc**2 + (spacing / 2) ** 2), "length", "Crack width"
        )
        yield Outcome(
            "crack-control",
            width,
            self.name("w_max", self.crack_width(), "length", "Allowed width"),
            "length",
        )
