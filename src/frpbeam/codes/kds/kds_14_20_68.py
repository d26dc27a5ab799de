"""KDS 14 20 68:2024, Korea's standard for buildings with glass bars. Its form is that of ACI CODE-440.11."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from frpbeam.codes.aci.aci_440_11 import HALF_A_RING, Aci440_11, bend_strength_rule
from frpbeam.codes.aci.common import PHI_SHEAR, bend_radius_rule
from frpbeam.codes.base import Code, Detailing, Outcome, register_code
from frpbeam.codes.clause import TEXT_SEEN
from frpbeam.codes.combinations import kds_14_20_10
from frpbeam.codes.kds.common import PARENT_RULES, read, read_steps, secant_modulus, soft_bars
from frpbeam.codes.kds.integrity import integrity_cautions
from frpbeam.codes.shared_rules import minimum_stirrups
from frpbeam.methods import aci
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.shear import truss
from frpbeam.methods.terms import Value, let, maximum, minimum, sqrt, where, within
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import KOREAN_SIZES
from frpbeam.model.notice import Notice
from frpbeam.model.section import I_SHAPE, TEE
from frpbeam.reinforcement.cage import cage_of

# KDS 14 20 20, Table 4.1-2, between whose columns we interpolate.
_STRENGTHS = (40, 50, 60, 70, 80, 90)
_CRUSHING_STRAIN = (0.0033, 0.0032, 0.0031, 0.0030, 0.0029, 0.0028)
_ETA = (1.00, 0.97, 0.95, 0.91, 0.87, 0.84)
_BETA_1 = (0.80, 0.80, 0.76, 0.74, 0.72, 0.70)
# The appendix, Table 7-3: the inside diameter of a bend, by that of the bar.
_BEND_DIAMETERS = {6.35: 38, 9.53: 58, 12.7: 76, 15.9: 96, 19.1: 114, 22.2: 134, 25.4: 152}


@register_code
class Kds14_20_68(Aci440_11):
    id, title = "kds-14-20-68", "KDS 14 20 68:2024"
    combinations = staticmethod(kds_14_20_10)
    own_keys = ("environmental_factor", "exposure", "crack_width", "bend_strength", "bend_radius")
    sizes = KOREAN_SIZES[1:]
    tabulated_sizes = KOREAN_SIZES
    status_note = TEXT_SEEN
    never_checked = tuple(name.replace("for durability", "against earth") for name in Code.never_checked)
    has_inch_edition = False
    cracking_factor, halving_factor, strongest_concrete = 0.63, 1 / 3, _STRENGTHS[-1]
    detailing = Detailing(
        laps_in_compression=True,
        limits_leg_spacing=False,
        limits_share_cut_off=True,
        counts_end_embedment=False,
        anchors_straight_ends=True,
        widest_slab_spacing=450.0,
        transverse_margin=1.0,
        largest_lapped=29.0,
        hooked_sizes=(9.5, 25.4),
        stirrup_sizes=(9.5, 25.4),
    )
    rules = PARENT_RULES | read(
        scope="1.2, 4.1.5(2), 4.2.2.5",
        flexure="4.2.1(2)",
        minimum_reinforcement="4.2.2.3(1), (2)",
        slab_minimum="4.2.2.3(3)",
        slab_spacing="4.8.1.3(1)",
        shear="4.3.1",
        shear_limit="4.3.3.4(4)",
        stirrup_minimum="4.3.3.3",
        stirrup_spacing="4.3.3.2",
        stirrup_bend="4.1.4.2(7), 4.6.1.2",
        deflection_live="4.4.2.2",
        deflection_long_term="4.4.2.3",
        crack_control="4.4.1.1(1)",
        service_stress="4.4.1.1(2)",
        sustained_stress="4.4.3",
        development="4.7.1.2",
        end_anchorage="14 20 52: 4.4.2(3)",
        flange_spread="4.4.1.1(5)",
        flange_bars="4.4.1.1(5)",
        side_bars="4.4.1.1(7)",
        transverse_area="4.4.1.2(2)",
        transverse_spacing="4.4.1.2(3)",
        bar_size="4.6.1.1, 4.7.3.1(2)",
        cover="4.6.3",
    )
    rules |= {"A_f0": HALF_A_RING}
    rules |= read_steps(
        {
            "C_E f_fu f_fb": "4.1.4.2",
            "eps_cu eta_c beta_1": "14 20 20: Table 4.1-2",
            "phi": "4.1.3.2(2)",
            "P_n": "4.2.1(4)",
            "P_r,max k_e": "4.2.1(3)",
            "P_lim": "4.2.1(1)",
            "d_0": "4.3.1(5)",
            "rho_s": "Eq. 4.3-6",
            "phi_v": "14 20 10: 4.2.3(2)",
            "V_c k_s": "4.3.2",
            "V_f f_ft": "4.3.3.4",
            "I_e q gamma f_r M_cr": "4.4.2.2(4)",
            "k_b": "4.4.1.1(3)",
            "l_d": "Eq. 4.7-1",
            "r_A": "4.7.1.2(2)",
            "l_dh": "4.7.1.5",
            "l_lap": "4.7.3.2, 4.7.3.3",
        }
    )

    def concrete_modulus(self, fc: Value) -> Value:
        return secant_modulus(fc)

    def least_concrete_strength(self) -> float:
        return Code.least_concrete_strength(self)

    def material_cautions(self, beam: Beam) -> list[Notice]:
        return soft_bars(beam)

    def cautions(self, beam: Beam) -> list[Notice]:
        return [*super().cautions(beam), *(() if self.is_slab else integrity_cautions(beam))]

    def crack_width(self) -> float:
        """The allowed width, in mm."""
        return self.settings.crack_width or 0.7

    def settings_shown(self) -> dict[str, Any]:
        return super().settings_shown() | {"crack_width": self.crack_width()}

    def block_factors(self) -> tuple[Value, Value, Value]:
        """KDS 14 20 20, Table 4.1-2."""

        def tabulated(symbol: str, values: tuple[float, ...], note: str) -> Value:
            value = float(np.interp(float(self.concrete.fc), _STRENGTHS, values))
            return self.name(symbol, value, "ratio", note)

        alpha = 0.85 * tabulated("eta_c", _ETA, "Block stress factor")
        beta = tabulated("beta_1", _BETA_1, "Block depth factor")
        return alpha, beta, tabulated("eps_cu", _CRUSHING_STRAIN, "Crushing strain")

    def least_area_width(self, s: SectionTerms) -> Value:
        return s.bw

    def beam_minimum(self, s: SectionTerms) -> Value:
        """4.2.2.3(1), in mm²."""
        return self.least_area_if_rupture(s)

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Eq. 4.4-1."""
        width = self.name("w_a", self.crack_width(), "length", "Allowed crack width")
        X = let("X", Ef * width / (ffs * self.kb), "length", "Allowed width over the bar strain")
        return 1.15 * X, 0.94 * X

    def stirrup_threshold(self) -> Value:
        """KDS 14 20 22, 4.3.3(1): a shallow beam, like a slab, needs stirrups only for strength."""
        width, height, flange = self.geometry.width, self.geometry.height, self.geometry.top.thickness
        is_shallow = height <= 250 or (
            self.geometry.shape in (TEE, I_SHAPE) and height <= max(2.5 * flange, width / 2)
        )
        if is_shallow and self.settings.stirrup_threshold is None:
            return self.name("k_v", 1.0, "ratio", "A shallow beam needs stirrups only for strength")
        return super().stirrup_threshold()

    def stirrup_share(self, s: SectionTerms) -> Value:
        """φ Vf of 4.3.3.4, in N."""
        return PHI_SHEAR * minimum(_stirrup_shear(s), _stirrup_limit(s))

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Strength (4.3.1), its limit (4.3.3.4(4)), and the stirrups' area, spacing and bend."""
        least = _least_stirrups(s) if s.stirrups else None
        Vn = Vc = _concrete_shear(s, least)
        if s.stirrups:
            Vn = let("V_n", Vc + minimum(_stirrup_shear(s), _stirrup_limit(s)), "force", "Nominal shear")
        yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
        yield Outcome(
            "shear-limit", Vu, let("V_r,max", PHI_SHEAR * (Vc + _stirrup_limit(s)), "force", "Limit"), "force"
        )
        yield from self.stirrup_rules(s, Vu, Vc, self.stirrup_threshold() * PHI_SHEAR * Vc, least, halve=True)
        yield from bend_strength_rule(self, s)
        yield from bend_radius_rule(s, self._least_radius)

    def spiral_rules(self, s: SectionTerms, Vu: Value, core: float) -> Iterator[Outcome]:
        """Eq. 4.3-6, which the text gives as a spiral's least amount for shear. Two legs are counted."""
        assert s.stirrups is not None
        Dc = self.name("D_ch", core, "length", "Diameter over the spiral")
        ratio = 0.45 * ((s.h / Dc) ** 2 - 1) * s.fc / (0.004 * s.stirrups.Ev)
        ratio = let("rho_s", ratio, "ratio", "Least volume of a spiral, over that of its core")
        least = let("A_sp,min", ratio * Dc * s.stirrups.s / 2, "area", "The area of two legs that gives it")
        threshold = self.stirrup_threshold() * PHI_SHEAR * _concrete_shear(s, least)
        threshold = let("V_th", threshold, "force", "Shear above which stirrups are needed")
        yield minimum_stirrups(s, Vu, threshold, least)._replace(note="a spiral needs more than hoops do")

    def _least_radius(self, diameter: Value) -> Value:
        inside = float(np.interp(float(diameter), list(_BEND_DIAMETERS), list(_BEND_DIAMETERS.values())))
        return self.name("D_b,min", inside, "length", "Least inside diameter of a bend") / 2

    def least_cover(self, diameter: float) -> float:
        """4.6.3(1)."""
        if self.settings.exposure == "exterior":
            return 50.0 if diameter > 16 else 40.0
        return 20.0 if self.is_slab else 40.0

    def own_requirements(self, beam: Beam) -> Iterator[tuple[str, str]]:
        if self.is_slab:
            return
        yield (
            "integrity",
            "If the beam is cast in place, run a quarter of the bottom bars, and at least two, through "
            "the columns, inside closed stirrups, and anchor them for their full strength at the ends; "
            "in an edge beam, a sixth of the top bars too. Lap these only near the supports if they are "
            "bottom bars, and near midspan if top bars (4.6.6.1).",
        )
        if beam.stirrups and (
            beam.section.is_circle or len({piece.layer.placed.level for piece in cage_of(beam).pieces}) > 1
        ):
            width = min((web.thickness for web in beam.section.stems), default=beam.section.width)
            thinnest = min(layer.diameter for layer in beam.layers)
            ties = min(12 * thinnest, 24 * min(each.diameter for each in beam.stirrups), width)
            if max(each.spacing for each in beam.stirrups) > ties:
                yield (
                    "ties",
                    "No bar is counted in compression. If your drawings rely on compression bars, "
                    "hold them with closed ties "
                    f"at {beam.units.rounded(ties, math.floor)} or closer (4.6.4.1).",
                )


def _least_stirrups(s: SectionTerms) -> Value:
    """Eq. 4.3-4 and 4.3-5, in mm²."""
    assert s.stirrups is not None
    area = maximum(0.0625 * sqrt(s.fc), 0.35) * s.bw * s.stirrups.s / aci.code_stirrup_stress(s.stirrups)
    return let("A_fv,min", area, "area", "Least stirrup area")


def _concrete_shear(s: SectionTerms, least: Value | None) -> Value:
    """Eq. 4.3-1 and 4.3-3, in N, with no axial force. The cap on √fck is that of KDS 14 20 22."""
    size = within((300 / s.d) ** 0.25, 0.75, 1.1)
    root = minimum(sqrt(s.fc), 8.4)
    if s.stirrups:
        size, root = where(s.stirrups.Av < least, size, 1), where(s.stirrups.Av < least, root, sqrt(s.fc))
    ks = let("k_s", size, "ratio", "Size effect")
    return let("V_c", ks * 0.5 * root * s.bw * s.d / 6, "force", "Shear carried by the concrete")


def _stirrup_shear(s: SectionTerms) -> Value:
    """Eq. 4.3-7 and 4.3-8."""
    assert s.stirrups is not None
    return truss.stirrup_shear(s, aci.code_stirrup_stress(s.stirrups))


def _stirrup_limit(s: SectionTerms) -> Value:
    """4.3.3.4(4), with z = 0.85 d."""
    xi = let("xi_v", 0.6 * (1 - s.fc / 250), "ratio", "Effectiveness of the concrete")
    return let("V_f,max", 0.25 * xi * s.fc * s.bw * 0.85 * s.d, "force", "Most that stirrups may carry")
