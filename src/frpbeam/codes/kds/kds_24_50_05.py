"""KDS 24 50 05:2024, Korea's standard for road bridges with glass bars. Its form is that of ACI 440.1R-15."""

import math
from collections.abc import Iterator
from typing import Any

from frpbeam.codes.aci.aci_440_1r import Guide2015
from frpbeam.codes.aci.common import PHI_SHEAR, glass_only
from frpbeam.codes.base import Code, Detailing, Outcome, register_code
from frpbeam.codes.clause import TEXT_SEEN, UNCHECKED, Rule
from frpbeam.codes.combinations import kds_24_12_11, kds_fatigue
from frpbeam.codes.kds.common import PARENT_RULES, read, read_steps, secant_modulus, soft_bars
from frpbeam.codes.kinds import CheckKind
from frpbeam.methods import aci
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


@register_code
class Kds24_50_05(Guide2015):
    id, title, default_kb = "kds-24-50-05", "KDS 24 50 05:2024", 1 / 0.83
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
    status_note = TEXT_SEEN
    never_checked = (
        *(name for name in Code.never_checked if name not in ("fatigue", "cover for durability")),
        "punching",
        "collision",
        "temperature",
        "a deck's least thickness and distribution bars",
    )
    is_for_bridges, has_inch_edition = True, False
    cracking_factor = 0.63
    detailing = Detailing(
        side_bars_above=math.inf,
        limits_flange_spread=False,
        limits_leg_spacing=False,
        limits_share_cut_off=True,
        anchors_straight_ends=True,
        covered_sizes=_SIZES,
        limits_spacing_in_compression=True,
        shortens_bottom_bars_at_supports=False,  # 8.1.4.4
        strong_hook=1030.0,
    )
    rules = PARENT_RULES | read(
        scope="1.2",
        flexure="5.2, 5.3",
        minimum_reinforcement="5.4",
        slab_minimum="7(1)",
        slab_spacing="9.2, 10.2.4",
        shear="6.2.1",
        stirrup_minimum="6.2.2",
        stirrup_spacing="6.3(1)",
        stirrup_bend="6.3(2)",
        deflection_live="5.5.3.3, 5.5.3.4(2)",
        deflection_long_term="5.5.3.4",
        crack_control="5.5.2(3)",
        crack_cover="5.5.2(4)",
        sustained_stress="4.3",
        concrete_stress="4.2(2)",
        fatigue="4.4",
        development="8.1.2(1)",
        end_anchorage="8.1.2(2)",
        transverse_area="7(1)",
        transverse_spacing="7(2)",
        bar_size="3.2.1.2",
        cover="9.3",
    )
    rules |= {"shear-limit": Rule("as ACI 440.1R", UNCHECKED)}
    rules |= read_steps(
        {
            "C_E f_fu f_fb": "3.2.3",
            "eps_cu": "5.1(2)",
            "beta_1": "1.5",
            "phi": "Eq. 4.5-1",
            "phi_v": "4.5(3)",
            "V_c": "Eq. 6.2-2",
            "V_f f_fv": "Eq. 6.2-3, 6.2-4",
            "I_e gamma f_r M_cr": "5.5.3.3",
            "k_b": "5.5.2(5)",
            "l_d": "Eq. 8.1-3",
            "r_A": "8.1.4.4",
            "l_dh": "8.1.3",
            "l_lap": "8.1.5",
        }
    )

    def concrete_modulus(self, fc: Value) -> Value:
        return secant_modulus(fc)

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        advice = "give it as live load, or use a code for buildings"
        cases = sorted({load.case for load in beam.loads} & {"snow", "roof-live"})
        unknown = [Problem("loads", f"{self.id} has no factor on {case}; {advice}") for case in cases]
        return glass_only(self.id, beam) + unknown

    def cautions(self, beam: Beam) -> list[Notice]:
        if any(vehicle.standard == "kl-510" for vehicle in beam.vehicles):
            return soft_bars(beam)
        return [
            *soft_bars(beam),
            Notice(
                "fatigue-load-assumed",
                "There is no kl-510 vehicle, so fatigue takes 0.75 of the file's own live load.",
                "vehicles",
            ),
        ]

    def live_deflection_limit(self, is_overhang: bool) -> float:
        """KDS 14 20 30, 4.2.1(7), with no pedestrians."""
        if is_overhang and "live_deflection_limit" not in self.given_settings:
            return 300.0
        return self.settings.live_deflection_limit

    def crack_width(self) -> float:
        """The allowed width, in mm."""
        return self.settings.crack_width or 0.7

    def settings_shown(self) -> dict[str, Any]:
        return {"crack_width": self.crack_width()}

    def phi(self, block: StressBlock) -> Value:
        """Eq. 4.5-1."""
        return within(1.55 - self.strain_ratio(block), 0.55, 0.75)

    def required_share(self, s: SectionTerms, Mu: Value) -> Value:
        """Here φ grows so fast with area that a lighter section may be weaker than in proportion."""
        in_proportion = minimum(self.resistance(s), 0.55 * self.block(s).rupture_moment())
        return let("r_A", minimum(Mu / in_proportion, 1), "ratio", "Area needed over area given")

    def least_area(self, s: SectionTerms) -> Value:
        """Eq. 5.4-1."""
        return maximum(0.39 * sqrt(s.fc), 2.17) * s.bw * s.d / s.ffu

    def beam_minimum(self, s: SectionTerms, Mu: Value) -> Value:
        """5.4, with the one-third waiver, in mm²."""
        return self.with_waiver(s, Mu, self.least_area_if_rupture(s))

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """4.3."""
        share = self.settings.sustained_stress_limit or 0.3
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    def sustained_concrete_rules(self, s: SectionTerms, M: Value) -> Iterator[Outcome]:
        """4.2(2), on the cracked section."""
        stress = let("f_cs", M * s.k * s.d / s.Icr, "stress", "Concrete stress at the face")
        yield Outcome(
            "concrete-stress", stress, let("f_cs,max", 0.45 * s.fc, "stress", "Its limit"), "stress"
        )

    def nominal_shear(self, s: SectionTerms) -> Shear:
        """Eq. 6.2-1, which has no cap on the stirrups' part."""
        Vc = let("V_c", 0.4 * sqrt(s.fc) * s.bw * s.k_web * s.d, "force", "Shear carried by the concrete")
        return truss.with_stirrups(s, Vc, s.stirrups and aci.guide_stirrup_stress(s.stirrups))

    def stirrup_share(self, s: SectionTerms) -> Value:
        """φ Vf of Eq. 6.2-3, in N."""
        return PHI_SHEAR * self.nominal_shear(s)[1]

    def least_cover(self, diameter: float) -> float:
        """9.3."""
        return max(30.0, 1.5 * diameter) if self.is_slab else 30.0
