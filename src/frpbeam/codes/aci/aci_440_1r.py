"""The guides ACI 440.1R-15 and ACI 440.1R-06.

We have not seen their text. `check_clauses` and `citations` say how well each rule is known.
"""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from frpbeam.codes.aci import equations
from frpbeam.codes.aci.common import (
    BORROWED_CITATIONS,
    AciCode,
    bend_radius_rule,
    crack_spacing_rule,
    shear_strength_rules,
)
from frpbeam.codes.aci.equations import PHI_SHEAR
from frpbeam.codes.base import Code, ShownSettings, register_code
from frpbeam.codes.borrowed import ASSUMED_DETAILING, KOREAN_DETAILING_CLAUSES
from frpbeam.codes.clause import DOUBTFUL, RELATED, SECONDARY, UNCHECKED, Clause
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.profile import InertiaRule
from frpbeam.codes.shared_rules import slab_rules
from frpbeam.methods import aci
from frpbeam.methods.cracking.crack_width import frosch_width
from frpbeam.methods.deflection import inertia as inertias
from frpbeam.methods.deflection.gamma import section_gamma
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.registry import Shear
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import truss
from frpbeam.methods.terms import Condition, Value
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem
from frpbeam.reinforcement.rows import Row

# CE, by exposure and fibre: ACI 440.1R-15, Table 6.2.
_ENVIRONMENTAL_FACTORS = {
    "interior": {"glass": 0.8, "aramid": 0.9, "carbon": 1.0},
    "exterior": {"glass": 0.7, "aramid": 0.8, "carbon": 0.9},
}
# The largest sustained stress, over the design strength: ACI 440.1R-15, Table 7.4.1.
_SUSTAINED_SHARES = {"glass": 0.2, "aramid": 0.3, "carbon": 0.55}
_AS_KDS_24_50_05 = Clause("as KDS 24 50 05", RELATED, is_borrowed=True)


@register_code
class Guide2015(AciCode):
    """ACI 440.1R-15, the guide for concrete with FRP bars. Clause numbers are those of this edition."""

    id = "aci-440.1r-15"
    title = "ACI 440.1R-15"
    default_kb = 1.4
    inertia: ClassVar[InertiaRule] = staticmethod(inertias.aci_2015)
    local_inertia: ClassVar[InertiaRule] = staticmethod(partial(inertias.aci_2015, gamma=section_gamma))
    own_keys: ClassVar[tuple[str, ...]] = (
        "exposure",
        "environmental_factor",
        "crack_width",
        "halve_stirrup_spacing",
        "bend_radius",
    )
    detailing = ASSUMED_DETAILING._replace(shortens_bottom_bars_at_supports=False)  # as KDS 24 50 05, 8.1.4.4
    check_clauses = KOREAN_DETAILING_CLAUSES | {
        "scope": Clause("Ch. 1", UNCHECKED),
        "flexure": Clause("7.2", SECONDARY),
        "minimum-reinforcement": Clause("7.2.4", RELATED),
        "slab-minimum": Clause("9.1", RELATED),
        "slab-spacing": Clause("9.1", SECONDARY),
        "transverse-area": Clause("9.1", RELATED),
        "transverse-spacing": Clause("9.1", SECONDARY),
        "shear": Clause("8.2", SECONDARY),
        "shear-limit": Clause("8.2.3", UNCHECKED),
        "stirrup-minimum": Clause("8.2.2", RELATED),
        "stirrup-spacing": Clause("8.3", RELATED),
        "stirrup-bend": Clause("8.3", RELATED),
        "deflection-live": Clause("7.3.2", RELATED),
        "deflection-long-term": Clause("7.3.2.3", RELATED),
        "crack-control": Clause("7.3.1", RELATED),
        "crack-cover": Clause("7.3.1", RELATED),
        "sustained-stress": Clause("Table 7.4.1", SECONDARY),
        "development": Clause("10.3", RELATED),
        "end-anchorage": Clause("10.4", SECONDARY),
    }
    citations = {
        **BORROWED_CITATIONS,
        equations.environmental_factor: Clause("Table 6.2", SECONDARY),
        Code.bar_strength: Clause("6.2", SECONDARY),
        equations.phi_step: Clause("7.2.3", SECONDARY),
        aci.guide_concrete_shear: Clause("8.2", SECONDARY),
        truss.stirrup_shear: Clause("8.2", RELATED),
        aci.guide_frp_stirrup_stress: Clause("8.2", RELATED),
        aci.guide_bend_strength: Clause("6.2.1", SECONDARY),
        equations.halving_shear: Clause("8.3", DOUBTFUL),
        Code.bond_coefficient: Clause("7.3.1", SECONDARY),
        equations.guide_development_length: Clause("10.3", RELATED),
        inertias.gamma_step: Clause("7.3.2.2", SECONDARY),
        inertias.effective_inertia: Clause("7.3.2.2", SECONDARY),
        Code.required_share: _AS_KDS_24_50_05,
    }

    # Scope and materials

    def least_concrete_strength(self) -> float:
        """Return the least strength of concrete, in MPa. It is that for steel bars, by general knowledge."""
        return 17.0

    def reduction(self, fibre: str) -> float:
        """Return the environmental factor CE on the strength of a `fibre`: ACI 440.1R-15, Table 6.2.

        It depends on the exposure. A factor that the beam file gives replaces it.
        """
        return self.settings.environmental_factor or _ENVIRONMENTAL_FACTORS[self.settings.exposure][fibre]

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        """Return a problem if there are basalt bars and the file gives no environmental factor for them.

        The guide has no factor for basalt. Problems are returned, not raised, and the list is empty if there
        are none.
        """
        fibres = set(beam.fibres)
        if beam.transverse_bars:
            fibres.add(beam.transverse_bars.material.type)
        if "basalt" in fibres and self.settings.environmental_factor is None:
            message = f"is missing; {self.id} has no value for basalt, so give one"
            return [Problem("check.environmental_factor", message)]
        return []

    def settings_shown(self) -> ShownSettings:
        """Return two settings by their keys, for a report.

        They are the allowed crack width in mm, and whether a high shear halves the stirrups' widest spacing.
        """
        return {
            "crack_width": self.crack_width(),
            "halve_stirrup_spacing": self.settings.halve_stirrup_spacing,
        }

    # Flexure

    def phi(self, block: StressBlock) -> Value:
        """Return the strength reduction factor in flexure: ACI 440.1R-15, 7.2.3."""
        return equations.guide_phi(block.s.rho, block.rho_fb)

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """Return the least area of a slab's transverse bars over its gross area: ACI 440.1R-15, 9.1.

        Ef and ffu are the bars' modulus and design strength, in MPa.
        """
        return equations.guide_shrinkage_ratio(Ef, ffu)

    def beam_minimum(self, s: SectionTerms, Mu: Value) -> Value:
        """Return the least area of the tension bars, in mm²: ACI 440.1R-15, 7.2.4.

        It is zero if the concrete crushes before the bars rupture. The factored moment Mu is not used.
        """
        return self.least_area_if_rupture(s)

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """Yield the check of the least area of tension bars: ACI 440.1R-15, 7.2.4.

        A slab also gets the checks of area and spacing of 9.1. Mu is the factored moment, in N·mm. `row` is
        the row of tension bars nearest the tension face.
        """
        yield Outcome("minimum-reinforcement", self.beam_minimum(s, Mu), s.Af, "area")
        if self.is_slab:
            yield from slab_rules(self, s, row, self.shrinkage_ratio(s.Ef, s.ffu))

    # Shear

    def nominal_shear(self, s: SectionTerms) -> Shear:
        """Return the nominal shear strengths of concrete, stirrups and both, in N: ACI 440.1R-15, 8.2."""
        return aci.guide_shear(s)

    def shear_rules(
        self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Condition
    ) -> Iterator[Outcome]:
        """Yield the checks of shear strength, its upper limit, and the stirrups' area, spacing and bends.

        The source is ACI 440.1R-15, 8.2, 8.2.3, 8.2.2 and 8.3. Vu is the factored shear, in N. The moment Mu
        and `near_support` are not used.
        """
        Vc, _, Vn = self.nominal_shear(s)
        yield from shear_strength_rules(Vu, Vn, Vc + aci.guide_stirrup_limit(s))
        least = None
        if s.stirrups:
            least = equations.guide_least_stirrups(s.bw, s.stirrups.s, aci.guide_stirrup_stress(s.stirrups))
        threshold = self.threshold_share() * PHI_SHEAR * Vc
        halve = "halve_stirrup_spacing" in self.own_keys and self.settings.halve_stirrup_spacing
        yield from self.stirrup_rules(s, Vu, Vc, threshold, least, halve)
        yield from bend_radius_rule(s, equations.guide_least_bend_radius)

    # Service

    def crack_width(self) -> float:
        """Return the allowed crack width, in mm: the file's, or the guide's for the exposure."""
        if self.settings.crack_width:
            return self.settings.crack_width
        if self.settings.exposure == "exterior":
            return self.length(0.5, 0.02)
        return self.length(0.7, 0.028)

    def _width_over_strain(self, ffs: Value, Ef: Value) -> Value:
        width = self.name("w", self.crack_width(), "length", "Allowed crack width")
        return equations.width_over_strain(width, ffs, Ef, self.kb)

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return the two limits on bar spacing for crack control, in mm: ACI 440.1R-15, 7.3.1.

        The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
        ffs and Ef are the bars' service stress and modulus, in MPa.
        """
        return equations.guide_crack_spacing(self._width_over_strain(ffs, Ef))

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the crack control checks of bar spacing and of the thickest cover: ACI 440.1R-15, 7.3.1.

        Ms is the service moment, in N·mm. `row` is the row of tension bars nearest the tension face.
        """
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        yield crack_spacing_rule(spacing, cc, *self.crack_spacing(ffs, Ef))
        thickest = equations.guide_thickest_cover(self._width_over_strain(ffs, Ef), beta)
        yield Outcome("crack-cover", dc, thickest, "length")

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the check of one layer of bars against creep rupture: ACI 440.1R-15, Table 7.4.1.

        The check is of the bars' stress under the sustained moment M, in N·mm. The outcome is "not checked"
        if neither the table nor the beam file has a limit for the fibre.
        """
        share = self.settings.sustained_stress_limit or _SUSTAINED_SHARES.get(layer.material.type)
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    # Anchorage

    def anchoring_moment(self, s: SectionTerms) -> Value:
        """Return the design moment strength in N·mm, as the M of the rule on end anchorage, ld <= M/V + la.

        The source is ACI 440.1R-15, 10.4.
        """
        return self.resistance(s)

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """Return the development length of a straight bar, in mm: ACI 440.1R-15, 10.3.

        `stress` is the stress to develop, in MPa. `layer` holds the bar, and `row` is all the bars that stand
        side by side with it. `share` is the area of bars needed over the area provided, which shortens the
        length; None takes no such credit.
        """
        return equations.guide_development_length(self.bond_terms(stress, layer, row), share)


@register_code
class Guide2006(Guide2015):
    """ACI 440.1R-06. It differs from the 2015 guide in effective inertia, crack control and numbering."""

    id = "aci-440.1r-06"
    title = "ACI 440.1R-06"
    inertia = staticmethod(inertias.aci_2006)
    local_inertia = staticmethod(inertias.aci_2006)
    check_clauses = KOREAN_DETAILING_CLAUSES | {
        "scope": Clause("Ch. 1", UNCHECKED),
        "flexure": Clause("8.2", SECONDARY),
        "minimum-reinforcement": Clause("Eq. 8-8", RELATED),
        "slab-minimum": Clause("Eq. 10-1", RELATED),
        "slab-spacing": Clause("10.1", SECONDARY),
        "transverse-area": Clause("Eq. 10-1", RELATED),
        "transverse-spacing": Clause("10.1", SECONDARY),
        "shear": Clause("9.2", SECONDARY),
        "shear-limit": Clause("9.2.3", UNCHECKED),
        "stirrup-minimum": Clause("Eq. 9-7", RELATED),
        "stirrup-spacing": Clause("9.3", RELATED),
        "stirrup-bend": Clause("9.3", RELATED),
        "deflection-live": Clause("8.3.2", RELATED),
        "deflection-long-term": Clause("Eq. 8-14", RELATED),
        "crack-control": Clause("Eq. 8-9", UNCHECKED),
        "sustained-stress": Clause("Table 8.3", SECONDARY),
        "development": Clause("Eq. 11-6", RELATED),
        "end-anchorage": Clause("11.4", SECONDARY),
    }
    citations = {
        **BORROWED_CITATIONS,
        equations.environmental_factor: Clause("Table 7.1", SECONDARY),
        Code.bar_strength: Clause("7.2", SECONDARY),
        equations.phi_step: Clause("Eq. 8-7", SECONDARY),
        aci.guide_concrete_shear: Clause("Eq. 9-1", SECONDARY),
        truss.stirrup_shear: Clause("Eq. 9-2", RELATED),
        aci.guide_frp_stirrup_stress: Clause("Eq. 9-3", RELATED),
        aci.guide_bend_strength: Clause("Eq. 7-3", SECONDARY),
        equations.halving_shear: Clause("9.3", DOUBTFUL),
        Code.bond_coefficient: Clause("8.3.1", SECONDARY),
        equations.guide_development_length: Clause("Eq. 11-6", RELATED),
        inertias.tension_stiffening_factor: Clause("Eq. 8-13b", SECONDARY),
        inertias.effective_inertia: Clause("Eq. 8-13", UNCHECKED),
        Code.required_share: _AS_KDS_24_50_05,
    }

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the check of the crack width, by Frosch's equation: ACI 440.1R-06, Eq. 8-9.

        Ms is the service moment, in N·mm. `row` is the row of tension bars nearest the tension face.
        """
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, _, _ = row.terms(self.name)
        width = frosch_width(ffs / Ef, beta, self.kb, dc, spacing)
        allowed = self.name("w_max", self.crack_width(), "length", "Allowed width")
        yield Outcome("crack-control", width, allowed, "length")
