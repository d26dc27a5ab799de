"""The guides ACI 440.1R-15 and ACI 440.1R-06.

We have not seen their text; `_RULES` gives each clause's source. A docstring cites its own class's edition.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

from frpbeam.codes.aci.common import PHI_SHEAR, RELATED_DETAILING, AciCode, bend_radius_rule, spacing_rule
from frpbeam.codes.base import Detailing, Outcome, register_code, shortened
from frpbeam.codes.clause import DOUBTFUL, RELATED, SECONDARY, UNCHECKED, Rule
from frpbeam.methods import aci
from frpbeam.methods.cracking.crack_width import frosch_width
from frpbeam.methods.deflection.gamma import section_gamma
from frpbeam.methods.deflection.inertia import aci_2006, aci_2015
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.registry import Shear
from frpbeam.methods.section_terms import E_STEEL, SectionTerms
from frpbeam.methods.terms import Value, let, maximum, within
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem
from frpbeam.reinforcement.rows import Row

_ENVIRONMENTAL = {
    "interior": {"glass": 0.8, "aramid": 0.9, "carbon": 1.0},
    "exterior": {"glass": 0.7, "aramid": 0.8, "carbon": 0.9},
}
_CREEP_RUPTURE = {"glass": 0.2, "aramid": 0.3, "carbon": 0.55}
_RULES = {  # the clause in -15, the clause in -06, and the status
    "scope": ("Ch. 1", "Ch. 1", UNCHECKED),
    "flexure": ("7.2", "8.2", SECONDARY),
    "minimum-reinforcement": ("7.2.4", "Eq. 8-8", RELATED),
    "slab-minimum": ("9.1", "Eq. 10-1", RELATED),
    "slab-spacing": ("9.1", "10.1", SECONDARY),
    "transverse-area": ("9.1", "Eq. 10-1", RELATED),
    "transverse-spacing": ("9.1", "10.1", SECONDARY),
    "r_A": ("as KDS 24 50 05", "as KDS 24 50 05", RELATED),
    "shear": ("8.2", "9.2", SECONDARY),
    "shear-limit": ("8.2.3", "9.2.3", UNCHECKED),
    "stirrup-minimum": ("8.2.2", "Eq. 9-7", RELATED),
    "stirrup-spacing": ("8.3", "9.3", RELATED),
    "stirrup-bend": ("8.3", "9.3", RELATED),
    "deflection-live": ("7.3.2", "8.3.2", RELATED),
    "deflection-long-term": ("7.3.2.3", "Eq. 8-14", RELATED),
    "crack-control": ("7.3.1", "Eq. 8-9", RELATED),
    "crack-cover": ("7.3.1", "", RELATED),
    "sustained-stress": ("Table 7.4.1", "Table 8.3", SECONDARY),
    "development": ("10.3", "Eq. 11-6", RELATED),
    "end-anchorage": ("10.4", "11.4", SECONDARY),
    "C_E": ("Table 6.2", "Table 7.1", SECONDARY),
    "f_fu": ("6.2", "7.2", SECONDARY),
    "phi": ("7.2.3", "Eq. 8-7", SECONDARY),
    "V_c": ("8.2", "Eq. 9-1", SECONDARY),
    "V_f": ("8.2", "Eq. 9-2", RELATED),
    "f_fv": ("8.2", "Eq. 9-3", RELATED),
    "f_fb": ("6.2.1", "Eq. 7-3", SECONDARY),
    "V_half": ("8.3", "9.3", DOUBTFUL),
    "k_b": ("7.3.1", "8.3.1", SECONDARY),
    "l_d": ("10.3", "Eq. 11-6", RELATED),
}


@register_code
class Guide2015(AciCode):
    id, title, default_kb = "aci-440.1r-15", "ACI 440.1R-15", 1.4
    inertia: ClassVar[Any] = staticmethod(aci_2015)
    local_inertia: ClassVar[Any] = staticmethod(partial(aci_2015, gamma=section_gamma))
    own_keys: ClassVar[tuple[str, ...]] = (
        "exposure",
        "environmental_factor",
        "crack_width",
        "halve_stirrup_spacing",
        "bend_radius",
    )
    detailing = Detailing(shortens_bottom_bars_at_supports=False)  # as KDS 24 50 05, 8.1.4.4
    rules = RELATED_DETAILING | {key: Rule(clause, status) for key, (clause, _, status) in _RULES.items()}
    rules |= dict.fromkeys(("I_e", "gamma"), Rule("7.3.2.2", SECONDARY))

    def reduction(self, fibre: str) -> float:
        """C_E of Table 6.2."""
        return self.settings.environmental_factor or _ENVIRONMENTAL[self.settings.exposure][fibre]

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        is_basalt = beam.transverse_bars and beam.transverse_bars.material.type == "basalt"
        if ("basalt" in beam.fibres or is_basalt) and self.settings.environmental_factor is None:
            return [
                Problem(
                    "check.environmental_factor",
                    f"is missing; {self.id} has no value for basalt, so give one",
                )
            ]
        return []

    def crack_width(self) -> float:
        """The allowed width, in mm."""
        is_exterior = self.settings.exposure == "exterior"
        return self.settings.crack_width or (
            self.length(0.5, 0.02) if is_exterior else self.length(0.7, 0.028)
        )

    def settings_shown(self) -> dict[str, Any]:
        return {
            "crack_width": self.crack_width(),
            "halve_stirrup_spacing": self.settings.halve_stirrup_spacing,
        }

    def phi(self, block: StressBlock) -> Value:
        """7.2.3, by the ratio of bars over the balanced one."""
        return within(0.3 + 0.25 * block.s.rho / block.rho_fb, 0.55, 0.65)

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """9.1, with Ef and ffu in MPa."""
        return within(0.0018 * (414 / ffu) * (E_STEEL / Ef), 0.0014, 0.0036)

    def beam_minimum(self, s: SectionTerms, Mu: Value) -> Value:
        """7.2.4, in mm²."""
        return self.least_area_if_rupture(s)

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """The least bars (7.2.4), and a slab's rules too (9.1)."""
        yield Outcome("minimum-reinforcement", self.beam_minimum(s, Mu), s.Af, "area")
        if self.is_slab:
            yield from self.slab_rules(s, row, self.shrinkage_ratio(s.Ef, s.ffu))

    def _width_over_strain(self, ffs: Value, Ef: Value) -> Value:
        width = self.name("w", self.crack_width(), "length", "Allowed crack width")
        return let("X", Ef * width / (ffs * self.kb), "length", "Allowed width over the bar strain")

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """7.3.1: the two limits on bar spacing, in mm, before the cover is taken off the first."""
        X = self._width_over_strain(ffs, Ef)
        return 1.15 * X, 0.92 * X

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Bar spacing and the thickest cover (7.3.1)."""
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        yield spacing_rule(spacing, cc, *self.crack_spacing(ffs, Ef))
        thickest = let("d_c,max", self._width_over_strain(ffs, Ef) / (2 * beta), "length", "Thickest cover")
        yield Outcome("crack-cover", dc, thickest, "length")

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Table 7.4.1."""
        share = self.settings.sustained_stress_limit or _CREEP_RUPTURE.get(layer.material.type)
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    def nominal_shear(self, s: SectionTerms) -> Shear:
        """8.2, in N."""
        return aci.guide_shear(s)

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Strength (8.2), its limit (8.2.3), and the stirrups' area (8.2.2), spacing and bend (8.3)."""
        (Vc, _, Vn), v = self.nominal_shear(s), s.stirrups
        yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
        most = let("V_r,max", PHI_SHEAR * (Vc + aci.guide_stirrup_limit(s)), "force", "Limit")
        yield Outcome("shear-limit", Vu, most, "force")
        least = v and let(
            "A_fv,min", 0.35 * s.bw * v.s / aci.guide_stirrup_stress(v), "area", "Least stirrup area"
        )
        threshold = self.stirrup_threshold() * PHI_SHEAR * Vc
        halves = "halve_stirrup_spacing" in self.own_keys and self.settings.halve_stirrup_spacing
        yield from self.stirrup_rules(s, Vu, Vc, threshold, least, halves)
        yield from bend_radius_rule(s)

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """10.3, in mm."""
        db, top, ratio, cover = self.bond_terms(stress, layer, row)
        return maximum(shortened(db * (top * ratio - 340) / (13.6 + cover), share), 20 * db)


@register_code
class Guide2006(Guide2015):
    id, title = "aci-440.1r-06", "ACI 440.1R-06"
    inertia = local_inertia = staticmethod(aci_2006)
    rules = RELATED_DETAILING | {key: Rule(clause, status) for key, (_, clause, status) in _RULES.items()}
    rules |= {"I_e": Rule("Eq. 8-13", UNCHECKED), "beta_d": Rule("Eq. 8-13b", SECONDARY)}
    rules |= {"crack-control": Rule("Eq. 8-9", UNCHECKED)}

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Frosch's crack width (Eq. 8-9)."""
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, _, _ = row.terms(self.name)
        width = frosch_width(ffs / Ef, beta, self.kb, dc, spacing)
        yield Outcome(
            "crack-control",
            width,
            self.name("w_max", self.crack_width(), "length", "Allowed width"),
            "length",
        )
