"""KDS 24 50 05:2024, Korea's standard for road bridges with glass bars. Its form is that of ACI 440.1R-15."""

import math
from collections.abc import Iterator

from frpbeam.codes.aci import equations as aci_equations
from frpbeam.codes.aci.aci_440_1r import Guide2015
from frpbeam.codes.aci.common import glass_only
from frpbeam.codes.aci.equations import PHI_AT_RUPTURE, PHI_SHEAR
from frpbeam.codes.base import Code, ShownSettings, area_ratio, register_code
from frpbeam.codes.borrowed import AS_KDS_14_20_68
from frpbeam.codes.clause import TEXT_SEEN, UNCHECKED, Clause, cites, seen
from frpbeam.codes.combinations import kds_24_12_11, kds_fatigue
from frpbeam.codes.detailing import Detailing
from frpbeam.codes.kds import bar_rules, common
from frpbeam.codes.kinds import CheckKind
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.shared_rules import lap_step
from frpbeam.methods import aci, section_terms
from frpbeam.methods.deflection import inertia as inertias
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.registry import Shear
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import truss
from frpbeam.methods.terms import Value, let, maximum, minimum, sqrt, within
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import KOREAN_SIZES
from frpbeam.model.errors import Problem
from frpbeam.model.input.schema import SharesTable
from frpbeam.model.notice import Notice

_SIZES = (9.5, 32.0)  # 3.2.1.2: G10, whose nominal diameter is 9.53 mm, to G32
_SUSTAINED_SHARE = 0.3  # of the bars' design strength: 4.3
_OVERHANG_DEFLECTION_LIMIT = 300.0  # length over deflection, with no pedestrians: KDS 14 20 30, 4.2.1(7)


def flexure_phi(strain_ratio: Value) -> Value:
    """Return the strength reduction factor in flexure: KDS 24 50 05, Eq. 4.5-1.

    `strain_ratio` is the bars' strain over their design rupture strain.
    """
    return within(1.55 - strain_ratio, 0.55, 0.75)


def least_area(fc: Value, bw: Value, d: Value, ffu: Value) -> Value:
    """Return the least area of the tension bars, in mm²: KDS 24 50 05, Eq. 5.4-1.

    fc and the bars' design strength ffu are in MPa. The web's width bw and the effective depth d are in mm.
    """
    return maximum(0.39 * sqrt(fc), 2.17) * bw * d / ffu


def sustained_concrete_limit(fc: Value) -> Value:
    """Return the largest sustained stress in concrete of strength fc, in MPa: KDS 24 50 05, 4.2(2)."""
    return let("f_cs,max", 0.45 * fc, "stress", "Its limit")


@register_code
class Kds24_50_05(Guide2015):
    """KDS 24 50 05:2024. Clause numbers are its own unless another standard is named.

    Where a method is inherited, its rule has the form of ACI's, and the tables give the Korean clause.
    """

    id = "kds-24-50-05"
    title = "KDS 24 50 05:2024"
    status_note = TEXT_SEEN
    combinations = staticmethod(kds_24_12_11)
    fatigue_combinations = staticmethod(kds_fatigue)
    own_keys = ("exposure", "environmental_factor", "crack_width", "bend_radius")
    own_checks = {"concrete-stress": CheckKind("Sustained concrete stress"), "fatigue": CheckKind("Fatigue")}
    defaults = {
        "sustained_live_share": 0.2,
        "sustained_shares": SharesTable(wind=0.3),
        "live_deflection_limit": 800.0,
    }
    sizes = KOREAN_SIZES[1:]
    never_checked = (
        *(name for name in Code.never_checked if name not in ("fatigue", "cover for durability")),
        "punching",
        "collision",
        "temperature",
        "a deck's least thickness and distribution bars",
    )
    is_for_bridges = True
    has_inch_edition = False
    default_kb = 1 / 0.83  # the standard's Cb is 1/kb: 5.5.2(5)
    cracking_factor = common.CRACKING_FACTOR
    detailing = Detailing(
        lap_factor=1.3,
        laps_in_compression=False,
        side_bars_above=math.inf,
        limits_flange_spread=False,
        limits_leg_spacing=False,
        limits_share_cut_off=True,
        counts_end_embedment=True,
        anchors_straight_ends=True,
        shortens_bottom_bars_at_supports=False,  # 8.1.4.4
        doubts_shortened_embedment=False,
        widest_slab_spacing=300.0,
        limits_spacing_in_compression=True,
        covered_sizes=_SIZES,
    )
    check_clauses = common.PARENT_CHECK_CLAUSES | {
        "scope": seen("1.2"),
        "flexure": seen("5.2, 5.3"),
        "minimum-reinforcement": seen("5.4"),
        "slab-minimum": seen("7(1)"),
        "slab-spacing": seen("9.2, 10.2.4"),
        "shear": seen("6.2.1"),
        "stirrup-minimum": seen("6.2.2"),
        "stirrup-spacing": seen("6.3(1)"),
        "stirrup-bend": seen("6.3(2)"),
        "deflection-live": seen("5.5.3.3, 5.5.3.4(2)"),
        "deflection-long-term": seen("5.5.3.4"),
        "crack-control": seen("5.5.2(3)"),
        "crack-cover": seen("5.5.2(4)"),
        "sustained-stress": seen("4.3"),
        "concrete-stress": seen("4.2(2)"),
        "fatigue": seen("4.4"),
        "development": seen("8.1.2(1)"),
        "end-anchorage": seen("8.1.2(2)"),
        "transverse-area": seen("7(1)"),
        "transverse-spacing": seen("7(2)"),
        "bar-size": seen("3.2.1.2"),
        "cover": seen("9.3"),
        "shear-limit": Clause("as ACI 440.1R", UNCHECKED, is_borrowed=True),
        "flange-bars": AS_KDS_14_20_68,
    }
    citations = {
        **common.PARENT_CITATIONS,
        aci_equations.environmental_factor: seen("3.2.3"),
        Code.bar_strength: seen("3.2.3"),
        aci.guide_bend_strength: seen("3.2.3"),
        Code.bond_coefficient: seen("5.5.2(5)"),
        aci.crushing_strain: seen("5.1(2)"),
        aci.block_depth_factor: seen("1.5"),
        aci_equations.phi_step: seen("Eq. 4.5-1"),
        aci_equations.shear_phi: seen("4.5(3)"),
        aci.guide_concrete_shear: seen("Eq. 6.2-2"),
        aci.guide_frp_stirrup_stress: seen("Eq. 6.2-3, 6.2-4"),
        truss.stirrup_shear: seen("Eq. 6.2-3, 6.2-4"),
        Code.cracking_stress_used: seen("5.5.3.3"),
        section_terms.cracking_moment: seen("5.5.3.3"),
        inertias.gamma_step: seen("5.5.3.3"),
        inertias.effective_inertia: seen("5.5.3.3"),
        aci_equations.guide_development_length: seen("Eq. 8.1-3"),
        bar_rules.hook_development_length: seen("8.1.3"),
        lap_step: seen("8.1.5"),
    }

    # Scope and materials

    def concrete_modulus(self, fc: Value) -> Value:
        """Return the concrete's modulus, in MPa: KDS 14 20 10, Eq. 4.3-2."""
        return common.secant_modulus(fc)

    def least_concrete_strength(self) -> float:
        """Return the least strength of concrete, in MPa. It is that for steel bars, by general knowledge."""
        return common.LEAST_CONCRETE_STRENGTH

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        """Return a problem for each fibre other than glass, and for snow and roof live load.

        This bridge code covers none of them. Problems are returned, not raised, and the list is empty if
        there are none.
        """
        advice = "give it as live load, or use a code for buildings"
        cases = sorted({load.case for load in beam.loads} & {"snow", "roof-live"})
        unknown = [Problem("loads", f"{self.id} has no factor on {case}; {advice}") for case in cases]
        return glass_only(self.id, beam) + unknown

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings about bars with a modulus under 45 GPa, and about the load used for fatigue.

        The second is given if the beam does not carry the standard KL-510 truck.
        """
        notices = common.soft_bars(beam)
        if not any(vehicle.standard == "kl-510" for vehicle in beam.vehicles):
            text = "There is no kl-510 vehicle, so fatigue takes 0.75 of the file's own live load."
            notices.append(Notice("fatigue-load-assumed", text, "vehicles"))
        return notices

    def settings_shown(self) -> ShownSettings:
        """Return the allowed crack width in mm, under the key "crack_width", for a report."""
        return {"crack_width": self.crack_width()}

    # Flexure

    def phi(self, block: StressBlock) -> Value:
        """Return the strength reduction factor in flexure: KDS 24 50 05, Eq. 4.5-1."""
        return flexure_phi(self.strain_ratio(block))

    @cites(seen("8.1.4.4"))
    def required_share(self, s: SectionTerms, Mu: Value) -> Value:
        """Return the area of bars that Mu needs over the area given, and at most 1.

        Here φ grows so fast with area that a lighter section may be weaker than in proportion. So the
        strength is taken as no more than that at rupture, with the lowest φ.
        """
        at_rupture = PHI_AT_RUPTURE * self.block(s).rupture_moment()
        return area_ratio(Mu, minimum(self.resistance(s), at_rupture))

    def least_area(self, s: SectionTerms) -> Value:
        """Return the least area of the tension bars, in mm²: KDS 24 50 05, Eq. 5.4-1.

        The waiver for bars that are a third more than flexure needs is not applied here.
        """
        return least_area(s.fc, s.bw, s.d, s.ffu)

    def beam_minimum(self, s: SectionTerms, Mu: Value) -> Value:
        """Return the least area of the tension bars, in mm²: KDS 24 50 05, 5.4.

        It is zero if the concrete crushes before the bars rupture. If the bars fall short of it, it is
        reduced to no more than 4/3 of the area that the factored moment Mu, in N·mm, needs.
        """
        return self.with_waiver(s, Mu, self.least_area_if_rupture(s))

    # Shear

    def nominal_shear(self, s: SectionTerms) -> Shear:
        """Return the nominal shear strengths of concrete, stirrups and both, in N: KDS 24 50 05, Eq. 6.2-1.

        There is no cap on the stirrups' part.
        """
        stress = aci.guide_stirrup_stress(s.stirrups) if s.stirrups else None
        return truss.with_stirrups(s, aci.guide_concrete_shear(s), stress)

    def stirrup_share(self, s: SectionTerms) -> Value:
        """Return the stirrups' part of the design shear strength, φ Vf, in N: KDS 24 50 05, Eq. 6.2-3."""
        return PHI_SHEAR * self.nominal_shear(s).stirrups

    # Service

    def live_deflection_limit(self, is_overhang: bool) -> float:
        """Return the span over the allowed live deflection: KDS 14 20 30, 4.2.1(7), with no pedestrians.

        An overhang takes 300 unless the beam file gives a limit. Otherwise the file's limit is used, which is
        800 by default.
        """
        if is_overhang and "live_deflection_limit" not in self.given_settings:
            return _OVERHANG_DEFLECTION_LIMIT
        return self.settings.live_deflection_limit

    def crack_width(self) -> float:
        """Return the allowed crack width, in mm."""
        return self.settings.crack_width or common.USUAL_CRACK_WIDTH

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the check of one layer of bars against creep rupture: KDS 24 50 05, 4.3.

        The check is of the bars' stress under the sustained moment M, in N·mm.
        """
        share = self.settings.sustained_stress_limit or _SUSTAINED_SHARE
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    def sustained_concrete_rules(self, s: SectionTerms, M: Value) -> Iterator[Outcome]:
        """Yield the check of the cracked section's concrete stress under the sustained moment.

        The source is KDS 24 50 05, 4.2(2).
        """
        stress = let("f_cs", M * s.k * s.d / s.Icr, "stress", "Concrete stress at the face")
        yield Outcome("concrete-stress", stress, sustained_concrete_limit(s.fc), "stress")

    # Detailing

    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """Return the development length of a standard 90° hook, in mm: KDS 24 50 05, 8.1.3."""
        return bar_rules.hook_length(self, s, layer, bar_rules.STRONG_HOOK_IN_BRIDGES)

    def least_cover(self, diameter: float) -> float:
        """Return the least clear cover to a bar of this diameter, in mm: KDS 24 50 05, 9.3."""
        return max(30.0, 1.5 * diameter) if self.is_slab else 30.0
