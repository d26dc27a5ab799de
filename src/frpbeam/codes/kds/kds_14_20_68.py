"""KDS 14 20 68:2024, Korea's standard for buildings with glass bars. Its form is that of ACI CODE-440.11."""

import math
from collections.abc import Iterator
from functools import partial

from frpbeam.codes.aci import equations as aci_equations
from frpbeam.codes.aci.aci_440_11 import HALF_A_RING, Aci440_11, compression_phi
from frpbeam.codes.aci.common import bend_radius_rule, shear_strength_rules
from frpbeam.codes.aci.equations import PHI_SHEAR
from frpbeam.codes.base import Code, ShownSettings, register_code
from frpbeam.codes.clause import TEXT_SEEN, seen
from frpbeam.codes.combinations import kds_14_20_10
from frpbeam.codes.detailing import Detailing
from frpbeam.codes.kds import axial_rules, bar_rules, building_equations, common
from frpbeam.codes.kds.integrity import integrity_cautions
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.shared_rules import lap_step, minimum_stirrups
from frpbeam.methods import aci, section_terms
from frpbeam.methods.deflection import inertia as inertias
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import truss
from frpbeam.methods.terms import Condition, Value, let, minimum
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import KOREAN_SIZES
from frpbeam.model.notice import Notice
from frpbeam.model.section import I_SHAPE, TEE
from frpbeam.reinforcement.cage import cage_of

_BENT_SIZES = (9.5, 25.4)  # mm: G10 to G25
_INTEGRITY = (
    "If the beam is cast in place, run a quarter of the bottom bars, and at least two, through "
    "the columns, inside closed stirrups, and anchor them for their full strength at the ends; "
    "in an edge beam, a sixth of the top bars too. Lap these only near the supports if they are "
    "bottom bars, and near midspan if top bars (4.6.6.1)."
)


@register_code
class Kds14_20_68(Aci440_11):
    """KDS 14 20 68:2024. Clause numbers are its own unless another standard is named.

    Where a method is inherited, its rule has the form of ACI's, and the tables give the Korean clause.
    """

    id = "kds-14-20-68"
    title = "KDS 14 20 68:2024"
    status_note = TEXT_SEEN
    combinations = staticmethod(kds_14_20_10)
    own_keys = ("environmental_factor", "exposure", "crack_width", "bend_strength", "bend_radius")
    sizes = KOREAN_SIZES[1:]
    tabulated_sizes = KOREAN_SIZES
    never_checked = tuple(name.replace("for durability", "against earth") for name in Code.never_checked)
    has_inch_edition = False
    cracking_factor = common.CRACKING_FACTOR
    halving_factor = 1 / 3  # 4.3.3.2
    strongest_concrete = building_equations.BLOCK_STRENGTHS[-1]
    detailing = Detailing(
        lap_factor=1.3,
        laps_in_compression=True,
        side_bars_above=450.0,
        limits_flange_spread=True,
        limits_leg_spacing=False,
        limits_share_cut_off=True,
        counts_end_embedment=False,
        anchors_straight_ends=True,
        shortens_bottom_bars_at_supports=True,
        doubts_shortened_embedment=False,
        widest_slab_spacing=450.0,
        transverse_margin=1.0,
        largest_lapped=29.0,
        hooked_sizes=_BENT_SIZES,
        stirrup_sizes=_BENT_SIZES,
    )
    axial_clause = seen("4.2.1(4)")
    check_clauses = common.PARENT_CHECK_CLAUSES | {
        "scope": seen("1.2, 4.1.5(2), 4.2.2.5"),
        "flexure": seen("4.2.1(2)"),
        "minimum-reinforcement": seen("4.2.2.3(1), (2)"),
        "slab-minimum": seen("4.2.2.3(3)"),
        "slab-spacing": seen("4.8.1.3(1)"),
        "shear": seen("4.3.1"),
        "shear-limit": seen("4.3.3.4(4)"),
        "stirrup-minimum": seen("4.3.3.3"),
        "stirrup-spacing": seen("4.3.3.2"),
        "stirrup-bend": seen("4.1.4.2(7), 4.6.1.2"),
        "deflection-live": seen("4.4.2.2"),
        "deflection-long-term": seen("4.4.2.3"),
        "crack-control": seen("4.4.1.1(1)"),
        "service-stress": seen("4.4.1.1(2)"),
        "sustained-stress": seen("4.4.3"),
        "development": seen("4.7.1.2"),
        "end-anchorage": seen("14 20 52: 4.4.2(3)"),
        "flange-spread": seen("4.4.1.1(5)"),
        "flange-bars": seen("4.4.1.1(5)"),
        "side-bars": seen("4.4.1.1(7)"),
        "transverse-area": seen("4.4.1.2(2)"),
        "transverse-spacing": seen("4.4.1.2(3)"),
        "bar-size": seen("4.6.1.1, 4.7.3.1(2)"),
        "cover": seen("4.6.3"),
    }
    citations = {
        **common.PARENT_CITATIONS,
        aci_equations.environmental_factor: seen("4.1.4.2"),
        Code.bar_strength: seen("4.1.4.2"),
        Code.bend_strength: seen("4.1.4.2"),
        Code.bond_coefficient: seen("4.4.1.1(3)"),
        aci_equations.phi_step: seen("4.1.3.2(2)"),
        compression_phi: seen("4.1.3.2(2)"),
        axial_rules.usable_axial_share: seen("4.2.1(3)"),
        axial_rules.largest_axial_force: seen("4.2.1(3)"),
        axial_rules.strain_limit_threshold: seen("4.2.1(1)"),
        section_terms.circle_shear_depth: seen("4.3.1(5)"),
        section_terms.circle_tension_area: HALF_A_RING,
        aci_equations.shear_phi: seen("14 20 10: 4.2.3(2)"),
        aci.code_stirrup_stress: seen("4.3.3.4"),
        truss.stirrup_shear: seen("4.3.3.4"),
        Code.cracking_stress_used: seen("4.4.2.2(4)"),
        section_terms.cracking_moment: seen("4.4.2.2(4)"),
        inertias.reduced_cracking_ratio: seen("4.4.2.2(4)"),
        inertias.gamma_step: seen("4.4.2.2(4)"),
        inertias.effective_inertia: seen("4.4.2.2(4)"),
        aci_equations.code_development_length: seen("Eq. 4.7-1"),
        Code.required_share: seen("4.7.1.2(2)"),
        bar_rules.hook_development_length: seen("4.7.1.5"),
        lap_step: seen("4.7.3.2, 4.7.3.3"),
    }

    # Scope and materials

    def concrete_modulus(self, fc: Value) -> Value:
        """Return the concrete's modulus, in MPa: KDS 14 20 10, Eq. 4.3-2."""
        return common.secant_modulus(fc)

    def least_concrete_strength(self) -> float:
        """Return the least strength of concrete, in MPa. It is that for steel bars, by general knowledge."""
        return common.LEAST_CONCRETE_STRENGTH

    def material_cautions(self, beam: Beam) -> list[Notice]:
        """Return a warning for each material of the bars that is softer than 45 GPa."""
        return common.soft_bars(beam)

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings about bars of too low a modulus, weak stirrup bends, and structural integrity.

        The last are about bottom bars that are not continuous, and are not given for a slab.
        """
        notices = super().cautions(beam)
        if not self.is_slab:
            notices += integrity_cautions(beam)
        return notices

    def settings_shown(self) -> ShownSettings:
        """Return three settings by their keys, for a report.

        They are the environmental factor, the limit on sustained stress as a fraction of the bars' design
        strength, and the allowed crack width in mm.
        """
        return super().settings_shown() | {"crack_width": self.crack_width()}

    def own_requirements(self, beam: Beam) -> Iterator[tuple[str, str]]:
        """Yield the requirements that the engineer must confirm, each as an id and its text. A slab has none.

        They are structural integrity (KDS 14 20 68, 4.6.6.1), and ties round any compression bars (4.6.4.1)
        if the stirrups are too far apart to serve.
        """
        if self.is_slab:
            return
        yield "integrity", _INTEGRITY
        if not (beam.stirrups and _may_have_compression_bars(beam)):
            return
        web_width = min((web.thickness for web in beam.section.stems), default=beam.section.width)
        thinnest_bar = min(layer.diameter for layer in beam.layers)
        thinnest_stirrup = min(zone.diameter for zone in beam.stirrups)
        widest = building_equations.widest_tie_spacing(thinnest_bar, thinnest_stirrup, web_width)
        if max(zone.spacing for zone in beam.stirrups) > widest:
            text = (
                "No bar is counted in compression. If your drawings rely on compression bars, "
                f"hold them with closed ties at {beam.units.rounded(widest, math.floor)} or closer (4.6.4.1)."
            )
            yield "ties", text

    # Flexure

    def block_factors(self) -> tuple[Value, Value, Value]:
        """Return the stress block's stress over fc, its depth factor beta1, and the crushing strain."""
        return building_equations.block_factors(self.name, float(self.concrete.fc))

    def least_area_width(self, s: SectionTerms) -> Value:
        """Return the width on which the least area of bars is taken, which is always the web's."""
        return s.bw

    def beam_minimum(self, s: SectionTerms) -> Value:
        """Return the least area of a beam's tension bars, in mm²: KDS 14 20 68, 4.2.2.3(1).

        It is zero if the concrete crushes before the bars rupture. The waiver for bars that are a third more
        than flexure needs is not applied here.
        """
        return self.least_area_if_rupture(s)

    # Shear

    def threshold_share(self) -> Value:
        """Return the share of the concrete's shear resistance above which stirrups are needed.

        A shallow beam, like a slab, needs stirrups only for strength: KDS 14 20 22, 4.3.3(1).
        """
        if self._is_shallow() and self.settings.stirrup_threshold is None:
            return self.name("k_v", 1.0, "ratio", "A shallow beam needs stirrups only for strength")
        return super().threshold_share()

    def _is_shallow(self) -> bool:
        """Say whether the section is one of the shallow beams of KDS 14 20 22, 4.3.3(1)."""
        section = self.geometry
        if section.height <= 250:
            return True
        is_flanged = section.shape in (TEE, I_SHAPE)
        return is_flanged and section.height <= max(2.5 * section.top.thickness, section.width / 2)

    def stirrup_share(self, s: SectionTerms) -> Value:
        """Return the stirrups' part of the design shear strength, φ Vf, in N: KDS 14 20 68, 4.3.3.4."""
        return PHI_SHEAR * _stirrup_shear(s)

    def shear_rules(
        self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Condition
    ) -> Iterator[Outcome]:
        """Yield the checks of shear strength, its upper limit, and the stirrups' area, spacing and bends.

        The source is KDS 14 20 68, 4.3.1, 4.3.3.4(4), 4.3.3 and 4.6.1.2. Vu is the factored shear, in N. The
        moment Mu and `near_support` are not used.
        """
        if s.stirrups:
            fft = aci.code_stirrup_stress(s.stirrups)
            least = building_equations.least_stirrups(s.fc, s.bw, s.stirrups.s, fft)
            Vc = building_equations.concrete_shear(s.fc, s.bw, s.d, lacks_stirrups=s.stirrups.Av < least)
            Vn = let("V_n", Vc + _stirrup_shear(s), "force", "Nominal shear")
        else:
            least = None
            Vn = Vc = building_equations.concrete_shear(s.fc, s.bw, s.d, lacks_stirrups=True)
        yield from shear_strength_rules(Vu, Vn, Vc + building_equations.stirrup_shear_limit(s.fc, s.bw, s.d))
        threshold = self.threshold_share() * PHI_SHEAR * Vc
        yield from self.stirrup_rules(s, Vu, Vc, threshold, least, halve=True)
        yield from self.bend_strength_rule(s)
        yield from bend_radius_rule(s, partial(building_equations.least_bend_radius, self.name))

    def spiral_rules(self, s: SectionTerms, Vu: Value, core: float) -> Iterator[Outcome]:
        """Yield the check of a spiral's least area, if the factored shear Vu, in N, calls for stirrups.

        The area is that of KDS 14 20 68, Eq. 4.3-6, which the text gives as a spiral's least amount for
        shear. Under a lower shear the check is still yielded, with no area needed. `core` is the spiral's
        outside diameter, in mm. Two legs are counted.
        """
        assert s.stirrups is not None
        Dch = self.name("D_ch", core, "length", "Diameter over the spiral")
        ratio = axial_rules.minimum_spiral_ratio((s.h / Dch) ** 2, s.fc, s.stirrups.Ev)
        least = let("A_sp,min", ratio * Dch * s.stirrups.s / 2, "area", "The area of two legs that gives it")
        Vc = building_equations.concrete_shear(s.fc, s.bw, s.d, lacks_stirrups=s.stirrups.Av < least)
        threshold = self.threshold_share() * PHI_SHEAR * Vc
        yield minimum_stirrups(s, Vu, threshold, least)._replace(note="a spiral needs more than hoops do")

    # Service and cover

    def crack_width(self) -> float:
        """Return the allowed crack width, in mm."""
        return self.settings.crack_width or common.USUAL_CRACK_WIDTH

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return the two limits on bar spacing for crack control, in mm: KDS 14 20 68, Eq. 4.4-1.

        The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
        ffs and Ef are the bars' service stress and modulus, in MPa.
        """
        width = self.name("w_a", self.crack_width(), "length", "Allowed crack width")
        return bar_rules.crack_spacing(aci_equations.width_over_strain(width, ffs, Ef, self.kb))

    def least_cover(self, diameter: float) -> float:
        """Return the least clear cover to a bar of this diameter, in mm: KDS 14 20 68, 4.6.3(1)."""
        return building_equations.least_cover(diameter, self.settings.exposure == "exterior", self.is_slab)


def _stirrup_shear(s: SectionTerms) -> Value:
    """Return the nominal shear that the stirrups carry, in N: Eq. 4.3-7 and 4.3-8, within 4.3.3.4(4)."""
    assert s.stirrups is not None
    Vf = truss.stirrup_shear(s, aci.code_stirrup_stress(s.stirrups))
    return minimum(Vf, building_equations.stirrup_shear_limit(s.fc, s.bw, s.d))


def _may_have_compression_bars(beam: Beam) -> bool:
    """Say whether the section is a circle, or has bars at more than one level."""
    if beam.section.is_circle:
        return True
    return len({piece.layer.placed.level for piece in cage_of(beam).pieces}) > 1
