"""ACI CODE-440.11-22: glass bars only."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ..methods import aci
from ..methods.gamma import section_gamma
from ..methods.inertia import aci_2022
from ..methods.section_terms import SectionTerms
from ..methods.stress_block import StressBlock
from ..methods.terms import Value, let, maximum, minimum, value_of, within
from ..model.beam import Beam, Layer
from ..model.catalogue import D7957_MODULUS
from ..model.errors import Problem
from .aci_common import PHI_SHEAR, AciCode, spacing_rule
from .layout import Row
from .standard import DOUBTFUL, SECONDARY, UNCHECKED, Outcome, Rule, register_code


@register_code
class Aci440_11(AciCode):
    id, title = "aci-440.11-22", "ACI CODE-440.11-22"
    inertia = staticmethod(aci_2022)
    local_inertia = staticmethod(partial(aci_2022, gamma=section_gamma))
    own_keys = ("environmental_factor", "bend_strength")
    rules = {
        "scope": Rule("Ch. 1", SECONDARY),
        "flexure": Rule("22.2", UNCHECKED),
        "minimum-reinforcement": Rule("9.6.1.2-3", UNCHECKED),
        "slab-minimum": Rule("7.6.1.1", DOUBTFUL),
        "slab-spacing": Rule("24.4.3", UNCHECKED),
        "shear": Rule("22.5", UNCHECKED),
        "shear-limit": Rule("22.5.1.2", UNCHECKED),
        "stirrup-minimum": Rule("9.6.3", UNCHECKED),
        "stirrup-spacing": Rule("9.7.6.2.2", UNCHECKED),
        "stirrup-bend": Rule("ASTM D7957", SECONDARY),
        "deflection-live": Rule("Table 24.2.2", UNCHECKED),
        "deflection-long-term": Rule("24.2.4.1", UNCHECKED),
        "crack-control": Rule("24.3.2", UNCHECKED),
        "service-stress": Rule("24.3.2.2", UNCHECKED),
        "sustained-stress": Rule("24.6.2", SECONDARY),
        "development": Rule("25.4.2", SECONDARY),
        **dict.fromkeys(("C_E", "f_fu"), Rule("20.2.2.3", SECONDARY)),
        **dict.fromkeys(("f_fb", "f_ft"), Rule("20.2.2.4-6", UNCHECKED)),
        **dict.fromkeys(("V_c", "lambda_s"), Rule("22.5.5.1", UNCHECKED)),
        **dict.fromkeys(("I_e", "q", "gamma"), Rule("Table 24.2.3.5", UNCHECKED)),
        "phi": Rule("Table 21.2.2", SECONDARY),
        "phi_v": Rule("Table 21.2.1", SECONDARY),
        "V_f": Rule("22.5.8.5.3", UNCHECKED),
        "V_th": Rule("9.6.3.1", DOUBTFUL),
        "A_fv,min": Rule("9.6.3.4", UNCHECKED),
        "k_b": Rule("24.3.2.3", UNCHECKED),
        "l_d": Rule("25.4.2", SECONDARY),
    }

    def reduction(self, fibre: str) -> float:
        return self.settings.environmental_factor or 0.85

    def out_of_scope(self, fibres: set[str]) -> list[Problem]:
        advice = 'use code = "aci-440.1r-15" or "csa-s806-12"'
        return [
            Problem("code", f"{self.id} covers glass bars only, not {f}; {advice}")
            for f in sorted(fibres - {"glass"})
        ]

    def cautions(self, beam: Beam) -> list[str]:
        soft = {
            layer.material.name for layer in beam.layers if layer.material.modulus < D7957_MODULUS * 0.999
        }
        return [
            f"{name} is softer than the 44.8 GPa of ASTM D7957, which this code requires."
            for name in sorted(soft)
        ]

    def settings_shown(self) -> dict[str, Any]:
        return {
            "environmental_factor": self.reduction("glass"),
            "sustained_stress_limit": self._sustained_share(),
        }

    def phi(self, block: StressBlock) -> Value:
        strain = let(
            "eps_ft", block.governing_stress() / block.s.Ef, "ratio", "Bar strain at the nominal moment"
        )
        return within(1.05 - 0.5 * strain / block.s.eps_fu, 0.55, 0.65)

    def anchoring_moment(self, s: SectionTerms) -> Value:
        return aci.nominal_moment(aci.block(s))

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        if self.is_slab:
            yield from self.slab_rules(s, row, maximum(2.1 / s.ffu, 140 / s.Ef))
            return
        least = let("A_f,min", self.least_area(s), "area", "Least area")
        if value_of(least) > value_of(
            s.Af
        ):  # so light a section ruptures, and its strength is in proportion to Af
            rupture = let("M_nr", aci.block(s).rupture_moment(), "moment", "Nominal moment at rupture")
            required = let("A_f,req", s.Af * Mu / (0.55 * rupture), "area", "Area that flexure needs")
            least = let(
                "A_min", minimum(least, 4 * required / 3), "area", "Least area, with the one-third waiver"
            )
        yield Outcome("minimum-reinforcement", least, s.Af, "area")

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        kb = self.kb
        yield spacing_rule(spacing, cc, 0.81 * Ef / (ffs * kb), 0.66 * Ef / (ffs * kb))
        yield Outcome(
            "service-stress",
            ffs,
            let("f_max", 0.36 * Ef / (dc * beta * kb), "stress", "Stress limit"),
            "stress",
        )

    def _sustained_share(self) -> float:
        return self.settings.sustained_stress_limit or 0.3

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        return self.stress_rule(
            "sustained-stress", s, M, layer, self._sustained_share(), "sustained_stress_limit"
        )

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        Vc, _, Vn = aci.code_shear(s)
        yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
        yield Outcome(
            "shear-limit", Vu, let("V_r,max", PHI_SHEAR * aci.code_shear_limit(s), "force", "Limit"), "force"
        )
        is_default = not self.is_slab and self.settings.stirrup_threshold is None
        threshold = 0.21 * s.k * aci.root_fc(s) * s.bw * s.d if is_default else self.stirrup_threshold() * Vc
        least = aci.code_minimum_stirrups(s, s.stirrups) if s.stirrups else None
        yield from self.stirrup_rules(s, Vu, Vc, PHI_SHEAR * threshold, least, halve=True)
        if (v := s.stirrups) and not 0.5999 < value_of(v.bend_strength) / value_of(v.strength) < 0.6001:
            floor = let("f_fb,min", 0.6 * v.strength, "stress", "Least bend strength")
            yield Outcome("stirrup-bend", floor, v.bend_strength, "stress")

    def development_length(self, s: SectionTerms, stress: Value, layer: Layer, row: Row) -> Value:
        db, top, ratio, cover = self.bond_terms(stress, layer, row)
        return maximum(top * db * (ratio - 340) / (13.6 + cover), 20 * db, 300)
