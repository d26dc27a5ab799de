"""ACI CODE-440.11-22: glass bars only. We have not seen its text; `rules` gives each clause's source."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

import numpy as np

from frpbeam.codes.aci.common import (
    PHI_SHEAR,
    RELATED_DETAILING,
    AciCode,
    glass_only,
    modulus_key,
    softer_than,
    spacing_rule,
)
from frpbeam.codes.base import Detailing, Outcome, register_code, shortened
from frpbeam.codes.clause import DOUBTFUL, RELATED, SECONDARY, UNCHECKED, Rule
from frpbeam.methods import aci
from frpbeam.methods.deflection.gamma import section_gamma
from frpbeam.methods.deflection.inertia import aci_2022
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.section_terms import Namer, SectionTerms
from frpbeam.methods.terms import Value, let, maximum, value_of, within
from frpbeam.model.bars import BEND_STRENGTH, Layer
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import BAR_SIZES, D7957_MODULUS, INCH_SIZES
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import PSI
from frpbeam.reinforcement.rows import Row

HALF_A_RING = Rule("our reading for a circle", UNCHECKED)
_LEAST_BEND_SHARE = 0.6  # of the least force that the bar standard asks of a straight bar


@register_code
class Aci440_11(AciCode):
    id, title = "aci-440.11-22", "ACI CODE-440.11-22"
    inertia = staticmethod(aci_2022)
    local_inertia = staticmethod(partial(aci_2022, gamma=section_gamma))
    own_keys: ClassVar[tuple[str, ...]] = ("environmental_factor", "bend_strength")
    covers_circles = True
    tabulated_sizes: ClassVar[tuple[str, ...]] = INCH_SIZES  # those of its standard for bars
    detailing = Detailing(doubts_shortened_embedment=True)
    rules = RELATED_DETAILING | {
        "scope": Rule("Ch. 1", SECONDARY),
        "concrete-strength": Rule("19.2.1.1", UNCHECKED),
        "flexure": Rule("22.2", RELATED),
        "minimum-reinforcement": Rule("9.6.1.2-3", RELATED),
        "slab-minimum": Rule("7.6.1.1", RELATED),
        **dict.fromkeys(("slab-spacing", "transverse-area", "transverse-spacing"), Rule("24.4.3", RELATED)),
        "shear": Rule("22.5", RELATED),
        "shear-limit": Rule("22.5.1.2", RELATED),
        "stirrup-minimum": Rule("9.6.3", RELATED),
        "stirrup-spacing": Rule("9.7.6.2.2", RELATED),
        "stirrup-bend": Rule("ASTM D7957", SECONDARY),
        "deflection-live": Rule("Table 24.2.2", RELATED),
        "deflection-long-term": Rule("24.2.4.1", RELATED),
        "crack-control": Rule("24.3.2", RELATED),
        "service-stress": Rule("24.3.2.2", RELATED),
        "sustained-stress": Rule("24.6.2", SECONDARY),
        "development": Rule("25.4.2", SECONDARY),
        **dict.fromkeys(("C_E", "f_fu"), Rule("20.2.2.3", SECONDARY)),
        **dict.fromkeys(("f_fb", "f_ft"), Rule("20.2.2.4-6", RELATED)),
        **dict.fromkeys(("V_c", "lambda_s"), Rule("22.5.5.1", UNCHECKED)),
        **dict.fromkeys(("I_e", "q", "gamma"), Rule("Table 24.2.3.5", RELATED)),
        "phi": Rule("Table 21.2.2", SECONDARY),
        "phi_v": Rule("Table 21.2.1", SECONDARY),
        "V_f": Rule("22.5.8.5.3", RELATED),
        "V_th": Rule("9.6.3.1", DOUBTFUL),
        "A_fv,min": Rule("9.6.3.4", RELATED),
        "k_b": Rule("24.3.2.3", RELATED),
        **dict.fromkeys(("r_A", "P_n", "P_r,max", "k_e", "P_lim", "d_0"), Rule("as KDS 14 20 68", RELATED)),
        "A_f0": HALF_A_RING,
        "l_d": Rule("25.4.2", SECONDARY),
    }

    def __init__(self, beam: Beam, name: Namer, is_slab: bool) -> None:
        super().__init__(beam, name, is_slab)
        self._given_bends = [table.bend_strength for table in beam.file.stirrups if table.bend_strength]

    def is_given_bend(self, bend_strength: float, bar_strength: float) -> bool:
        """Return whether a guaranteed bend strength is the file's own, and not the assumed share."""
        is_assumed_share = math.isclose(bend_strength, BEND_STRENGTH * bar_strength)
        return not is_assumed_share or any(math.isclose(bend_strength, each) for each in self._given_bends)

    def bend_cautions(self, beam: Beam) -> list[Notice]:
        """Return a warning for each kind of stirrup whose assumed bend is weaker than the code allows."""
        cautions = []
        for stirrups in beam.stirrups:
            floor = _LEAST_BEND_SHARE * least_bar_strength(stirrups.diameter, self.tabulated_sizes)
            is_given = self.is_given_bend(stirrups.bend_strength, stirrups.material.strength)
            if not is_given and stirrups.bend_strength < 0.999 * floor:
                assumed, least = (beam.units.text(x, "stress", 3) for x in (stirrups.bend_strength, floor))
                cautions.append(
                    Notice(
                        "low-bend-strength",
                        f"The bends of the {stirrups.material.name} stirrups are assumed to carry {assumed}, "
                        f"but this code's standard for bars asks for {least} in their size; "
                        "confirm the bend strength with the maker.",
                    )
                )
        return list(dict.fromkeys(cautions))

    def least_concrete_strength(self) -> float:
        return 3000 * PSI if self.in_inches else 21.0

    def reduction(self, fibre: str) -> float:
        """C_E of 20.2.2.3."""
        return self.settings.environmental_factor or 0.85

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        return glass_only(self.id, beam)

    def cautions(self, beam: Beam) -> list[Notice]:
        return [*self.material_cautions(beam), *self.bend_cautions(beam)]

    def material_cautions(self, beam: Beam) -> list[Notice]:
        return [
            Notice(
                "low-bar-modulus",
                f"{name} is softer than the 44.8 GPa of ASTM D7957, which this code requires.",
                modulus_key(beam, name),
            )
            for name in softer_than(D7957_MODULUS, beam)
        ]

    def settings_shown(self) -> dict[str, Any]:
        return {
            "environmental_factor": self.reduction("glass"),
            "sustained_stress_limit": self._sustained_share(),
        }

    def phi(self, block: StressBlock) -> Value:
        return self.phi_at(self.strain_ratio(block))

    def phi_at(self, strain_ratio: Value) -> Value:
        """Table 21.2.2, by the bars' strain over their design rupture strain."""
        return within(1.05 - 0.5 * strain_ratio, 0.55, 0.65)

    def anchoring_moment(self, s: SectionTerms) -> Value:
        return aci.nominal_moment(self.block(s))

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """24.4.3, with Ef in MPa."""
        return 140 / Ef

    def beam_minimum(self, s: SectionTerms) -> Value:
        """9.6.1.2, in mm², before the one-third waiver."""
        return let("A_f,min", self.least_area(s), "area", "Least area")

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """The least bars of a slab (7.6.1.1) or of a beam (9.6.1.2-3)."""
        if self.is_slab:
            yield from self.slab_rules(s, row, maximum(2.1 / s.ffu, self.shrinkage_ratio(s.Ef, s.ffu)))
        else:
            least = self.with_waiver(s, Mu, self.beam_minimum(s))
            yield Outcome("minimum-reinforcement", least, self.for_minimum(s).Af, "area")

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """24.3.2: the two limits on bar spacing, in mm, before the cover is taken off the first."""
        return 0.81 * Ef / (ffs * self.kb), 0.66 * Ef / (ffs * self.kb)

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Bar spacing (24.3.2) and bar stress (24.3.2.2)."""
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        yield spacing_rule(spacing, cc, *self.crack_spacing(ffs, Ef))
        limit = let("f_max", 0.36 * Ef / (dc * beta * self.kb), "stress", "Stress limit")
        yield Outcome("service-stress", ffs, limit, "stress")

    def _sustained_share(self) -> float:
        return self.settings.sustained_stress_limit or 0.3

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """24.6.2."""
        return self.stress_rule(
            "sustained-stress", s, M, layer, self._sustained_share(), "sustained_stress_limit"
        )

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Strength (22.5), its limit (22.5.1.2), and the stirrups' area (9.6.3), spacing and bend."""
        Vc, _, Vn = aci.code_shear(s)
        yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
        yield Outcome(
            "shear-limit", Vu, let("V_r,max", PHI_SHEAR * aci.code_shear_limit(s), "force", "Limit"), "force"
        )
        is_default = not self.is_slab and self.settings.stirrup_threshold is None
        threshold = (
            0.21 * s.k_web * aci.root_fc(s) * s.bw * s.d if is_default else self.stirrup_threshold() * Vc
        )
        least = aci.code_minimum_stirrups(s, s.stirrups) if s.stirrups else None
        yield from self.stirrup_rules(s, Vu, Vc, PHI_SHEAR * threshold, least, halve=True)
        yield from bend_strength_rule(self, s)

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """25.4.2, in mm."""
        db, top, ratio, cover = self.bond_terms(stress, layer, row)
        basic = top * db * (ratio - 340) / (13.6 + cover)
        return maximum(shortened(basic, share), 20 * db, self.length(300, 12))


def least_bar_strength(diameter: float, sizes: tuple[str, ...]) -> float:
    """Return the least guaranteed strength, in MPa, that a standard's table of `sizes` gives a straight bar.

    That is the table's least force over the nominal area. A diameter between two sizes is interpolated,
    and one outside the table takes the strength of the nearest size.
    """
    table = [BAR_SIZES[name] for name in sizes]
    diameters = [size.diameter for size in table]
    strengths = [size.minimum_force / size.area for size in table]
    return float(np.interp(diameter, diameters, strengths))


def bend_strength_rule(code: Aci440_11, s: SectionTerms) -> Iterator[Outcome]:
    """Yield the check that a bend has 60% of the least force that the bar standard asks of its size.

    ASTM D7957, second-hand; and KDS 14 20 68, 4.1.4.2(7) with Tables 7-1 and 7-3 of its appendix.
    An assumed bend says nothing of the real one, so a low one gets a warning in place of this check.
    """
    if not (stirrups := s.stirrups):
        return
    factor = code.reduction(stirrups.fibre)
    guaranteed = float(value_of(stirrups.bend_strength)) / factor
    if not code.is_given_bend(guaranteed, float(value_of(stirrups.strength)) / factor):
        return
    tabulated = least_bar_strength(float(value_of(stirrups.diameter)), code.tabulated_sizes)
    straight = code.name("f*_fu,min", tabulated, "stress", "Least strength of a straight bar of this size")
    floor = let("f*_fb,min", _LEAST_BEND_SHARE * straight, "stress", "Least bend strength")
    bend = code.name("f*_fb", guaranteed, "stress", "Guaranteed bend strength")
    yield Outcome("stirrup-bend", floor, bend, "stress")
