"""ACI CODE-440.11-22, which covers glass bars only.

We have not seen its text. `check_clauses` and `citations` say how well each rule is known.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import ClassVar

import numpy as np

from frpbeam.codes.aci import equations
from frpbeam.codes.aci.common import (
    BORROWED_CITATIONS,
    AciCode,
    crack_spacing_rule,
    glass_only,
    shear_strength_rules,
    soft_bar_notices,
)
from frpbeam.codes.aci.equations import PHI_SHEAR
from frpbeam.codes.base import Code, ShownSettings, register_code
from frpbeam.codes.borrowed import AS_KDS_14_20_68, ASSUMED_DETAILING, KOREAN_DETAILING_CLAUSES
from frpbeam.codes.clause import DOUBTFUL, RELATED, SECONDARY, UNCHECKED, Clause
from frpbeam.codes.kds import axial_rules
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.shared_rules import slab_rules, threshold_step
from frpbeam.methods import aci, section_terms
from frpbeam.methods.deflection import inertia as inertias
from frpbeam.methods.deflection.gamma import section_gamma
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.section_terms import Namer, SectionTerms
from frpbeam.methods.shear import truss
from frpbeam.methods.terms import Condition, Term, Value, citable, let
from frpbeam.model.bars import BEND_STRENGTH, Layer
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import BAR_SIZES, D7957_MODULUS, INCH_SIZES
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice
from frpbeam.model.unit_names import PSI
from frpbeam.reinforcement.rows import Row

HALF_A_RING = Clause("our reading for a circle", UNCHECKED)
_ENVIRONMENTAL_FACTOR = 0.85  # 20.2.2.3
_SUSTAINED_SHARE = 0.3  # of the design strength: 24.6.2
_LEAST_BEND_SHARE = 0.6  # of the least force that the bar standard asks of a straight bar


@citable
def compression_phi(name: Namer) -> Value:
    """Return the strength reduction factor of a section with no bar in tension, which is 0.65.

    The source is ACI CODE-440.11, Table 21.2.2. `name` is the function that labels a value for the
    calculation report.
    """
    return name("phi", float(equations.code_phi(0.0)), "ratio", "Strength reduction factor")


@register_code
class Aci440_11(AciCode):
    """ACI CODE-440.11-22, the building code for concrete with glass bars. Clause numbers are its own."""

    id = "aci-440.11-22"
    title = "ACI CODE-440.11-22"
    default_kb = 1.2
    inertia = staticmethod(inertias.aci_2022)
    local_inertia = staticmethod(partial(inertias.aci_2022, gamma=section_gamma))
    own_keys: ClassVar[tuple[str, ...]] = ("environmental_factor", "bend_strength")
    covers_circles = True
    tabulated_sizes: ClassVar[tuple[str, ...]] = INCH_SIZES  # those of its standard for bars
    detailing = ASSUMED_DETAILING._replace(doubts_shortened_embedment=True)
    axial_clause: ClassVar[Clause] = AS_KDS_14_20_68  # of a section's strength under axial force
    check_clauses = KOREAN_DETAILING_CLAUSES | {
        "scope": Clause("Ch. 1", SECONDARY),
        "concrete-strength": Clause("19.2.1.1", UNCHECKED),
        "flexure": Clause("22.2", RELATED),
        "minimum-reinforcement": Clause("9.6.1.2-3", RELATED),
        "slab-minimum": Clause("7.6.1.1", RELATED),
        "slab-spacing": Clause("24.4.3", RELATED),
        "transverse-area": Clause("24.4.3", RELATED),
        "transverse-spacing": Clause("24.4.3", RELATED),
        "shear": Clause("22.5", RELATED),
        "shear-limit": Clause("22.5.1.2", RELATED),
        "stirrup-minimum": Clause("9.6.3", RELATED),
        "stirrup-spacing": Clause("9.7.6.2.2", RELATED),
        "stirrup-bend": Clause("ASTM D7957", SECONDARY),
        "deflection-live": Clause("Table 24.2.2", RELATED),
        "deflection-long-term": Clause("24.2.4.1", RELATED),
        "crack-control": Clause("24.3.2", RELATED),
        "service-stress": Clause("24.3.2.2", RELATED),
        "sustained-stress": Clause("24.6.2", SECONDARY),
        "development": Clause("25.4.2", SECONDARY),
    }
    citations = {
        **BORROWED_CITATIONS,
        equations.environmental_factor: Clause("20.2.2.3", SECONDARY),
        Code.bar_strength: Clause("20.2.2.3", SECONDARY),
        Code.bend_strength: Clause("20.2.2.4-6", RELATED),
        Code.bond_coefficient: Clause("24.3.2.3", RELATED),
        equations.phi_step: Clause("Table 21.2.2", SECONDARY),
        compression_phi: Clause("Table 21.2.2", SECONDARY),
        equations.shear_phi: Clause("Table 21.2.1", SECONDARY),
        aci.code_size_effect: Clause("22.5.5.1", UNCHECKED),
        aci.code_concrete_shear: Clause("22.5.5.1", UNCHECKED),
        aci.code_stirrup_stress: Clause("20.2.2.4-6", RELATED),
        truss.stirrup_shear: Clause("22.5.8.5.3", RELATED),
        threshold_step: Clause("9.6.3.1", DOUBTFUL),
        aci.code_minimum_stirrups: Clause("9.6.3.4", RELATED),
        inertias.reduced_cracking_ratio: Clause("Table 24.2.3.5", RELATED),
        inertias.gamma_step: Clause("Table 24.2.3.5", RELATED),
        inertias.effective_inertia: Clause("Table 24.2.3.5", RELATED),
        equations.code_development_length: Clause("25.4.2", SECONDARY),
        Code.required_share: AS_KDS_14_20_68,
        axial_rules.usable_axial_share: AS_KDS_14_20_68,
        axial_rules.largest_axial_force: AS_KDS_14_20_68,
        axial_rules.strain_limit_threshold: AS_KDS_14_20_68,
        section_terms.circle_shear_depth: AS_KDS_14_20_68,
        section_terms.circle_tension_area: HALF_A_RING,
    }

    def __init__(self, beam: Beam, name: Namer, is_slab: bool) -> None:
        super().__init__(beam, name, is_slab)
        self._given_bends = [table.bend_strength for table in beam.file.stirrups if table.bend_strength]

    # Scope and materials

    def least_concrete_strength(self) -> float:
        """Return the least strength of concrete, in MPa: ACI CODE-440.11, 19.2.1.1."""
        return 3000 * PSI if self.in_inches else 21.0

    def reduction(self, fibre: str) -> float:
        """Return the environmental factor CE on the bars' strength: ACI CODE-440.11, 20.2.2.3.

        It is 0.85 for any `fibre`, unless the beam file gives its own.
        """
        return self.settings.environmental_factor or _ENVIRONMENTAL_FACTOR

    def out_of_scope(self, beam: Beam) -> list[Problem]:
        """Return a problem for each fibre in the beam other than glass, which is all that this code covers.

        Problems are returned, not raised, and the list is empty if there are none.
        """
        return glass_only(self.id, beam)

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return the warnings about bars of too low a modulus, and about weak bends in stirrups.

        A bend gets a warning only if its strength is assumed, and is below what the code requires.
        """
        return [*self.material_cautions(beam), *self.bend_cautions(beam)]

    def material_cautions(self, beam: Beam) -> list[Notice]:
        """Return a warning for each material of the bars that is softer than ASTM D7957 allows."""
        return soft_bar_notices(beam, D7957_MODULUS, "the 44.8 GPa of ASTM D7957, which this code requires")

    def bend_cautions(self, beam: Beam) -> list[Notice]:
        """Return a warning for each kind of stirrup whose assumed bend strength is below the code's least.

        A bend strength that the beam file gives is checked instead, and gets no warning here.
        """
        cautions = []
        for stirrups in beam.stirrups:
            least = _LEAST_BEND_SHARE * least_bar_strength(stirrups.diameter, self.tabulated_sizes)
            is_given = self.is_given_bend(stirrups.bend_strength, stirrups.material.strength)
            if not is_given and stirrups.bend_strength < 0.999 * least:
                assumed = beam.units.text(stirrups.bend_strength, "stress", 3)
                required = beam.units.text(least, "stress", 3)
                cautions.append(
                    Notice(
                        "low-bend-strength",
                        f"The bends of the {stirrups.material.name} stirrups are assumed to carry {assumed}, "
                        f"but this code's standard for bars asks for {required} in their size; "
                        "confirm the bend strength with the maker.",
                    )
                )
        return list(dict.fromkeys(cautions))

    def is_given_bend(self, bend_strength: float, bar_strength: float) -> bool:
        """Say whether a stirrup's bend strength comes from the beam file, and is not the default.

        The default is a fixed fraction of `bar_strength`, that of the straight bar. Both strengths are
        guaranteed values, in MPa.
        """
        is_assumed_share = math.isclose(bend_strength, BEND_STRENGTH * bar_strength)
        return not is_assumed_share or any(math.isclose(bend_strength, each) for each in self._given_bends)

    def settings_shown(self) -> ShownSettings:
        """Return the environmental factor and the limit on sustained stress, by their keys, for a report.

        The limit is a fraction of the bars' design strength.
        """
        return {
            "environmental_factor": self.reduction("glass"),
            "sustained_stress_limit": self._sustained_share(),
        }

    # Flexure and axial force

    def phi(self, block: StressBlock) -> Value:
        """Return the strength reduction factor in flexure: ACI CODE-440.11, Table 21.2.2."""
        return self.phi_at(self.strain_ratio(block))

    def phi_at(self, strain_ratio: Value) -> Value:
        """Return the strength reduction factor, for the bars' strain over their design rupture strain."""
        return equations.code_phi(strain_ratio)

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """Return the least area of a slab's transverse bars over its gross area: ACI CODE-440.11, 24.4.3.

        The bars' modulus Ef is in MPa. Their strength ffu is not used.
        """
        return equations.code_shrinkage_ratio(Ef)

    def beam_minimum(self, s: SectionTerms) -> Value:
        """Return the least area of a beam's tension bars, in mm²: ACI CODE-440.11, 9.6.1.2.

        The waiver for bars that are a third more than flexure needs is not applied here.
        """
        return let("A_f,min", self.least_area(s), "area", "Least area")

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of the least area of tension bars, and in a slab of their spacing too.

        The source is ACI CODE-440.11, 7.6.1.1 for a slab and 9.6.1.2-3 for a beam. Mu is the factored moment,
        in N·mm. `row` is the row of tension bars nearest the tension face.
        """
        if self.is_slab:
            yield from slab_rules(self, s, row, equations.code_slab_ratio(s.Ef, s.ffu))
        else:
            least = self.with_waiver(s, Mu, self.beam_minimum(s))
            yield Outcome("minimum-reinforcement", least, self.section_for_minimum(s).Af, "area")

    def diagram_clauses(self) -> list[tuple[Clause | None, str]]:
        """Return the clauses behind the interaction diagram of axial force and moment, for a report.

        Each comes with its subject in words, and is None if the code cites none. This code object must have
        been built with `terms.given`, so that it records its arithmetic.
        """
        _, beta1, _ = self.block_factors()
        assert isinstance(beta1, Term)
        return [
            (self.axial_clause, "strength under axial force"),
            (self.clause_of_rule(axial_rules.largest_axial_force), "largest axial force"),
            (self.clause_of_rule(axial_rules.strain_limit_threshold), "limit on the bars' strain"),
            (self.clause_of_rule(equations.phi_step), "strength reduction factor"),
            (self.clause_of_rule(equations.environmental_factor), "environmental factor"),
            (self.clause_of_rule(beta1.rule), "stress block"),
        ]

    # Shear

    def shear_rules(
        self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Condition
    ) -> Iterator[Outcome]:
        """Yield the checks of shear strength, its upper limit, and the stirrups' area, spacing and bends.

        The source is ACI CODE-440.11, 22.5, 22.5.1.2, 9.6.3 and 9.7.6.2.2. Vu is the factored shear, in N.
        The moment Mu and `near_support` are not used.
        """
        Vc, _, Vn = aci.code_shear(s)
        yield from shear_strength_rules(Vu, Vn, aci.code_shear_limit(s))
        if self.is_slab or self.settings.stirrup_threshold is not None:
            threshold = self.threshold_share() * Vc
        else:
            threshold = equations.code_threshold_shear(s.k_web, aci.root_fc(s), s.bw, s.d)
        least = aci.code_minimum_stirrups(s, s.stirrups) if s.stirrups else None
        yield from self.stirrup_rules(s, Vu, Vc, PHI_SHEAR * threshold, least, halve=True)
        yield from self.bend_strength_rule(s)

    def bend_strength_rule(self, s: SectionTerms) -> Iterator[Outcome]:
        """Yield the check that a stirrup's bend has 60% of the strength required of a straight bar.

        The sources are ASTM D7957, second-hand; and KDS 14 20 68, 4.1.4.2(7) with Tables 7-1 and 7-3 of its
        appendix. Nothing is yielded if there are no stirrups, or if the bend strength is only assumed. An
        assumed strength says nothing of the real one, so a low one gets a warning in place of this check.
        """
        stirrups = s.stirrups
        if not stirrups:
            return
        factor = self.reduction(stirrups.fibre)
        guaranteed = float(stirrups.bend_strength) / factor
        if not self.is_given_bend(guaranteed, float(stirrups.strength) / factor):
            return
        tabulated = least_bar_strength(float(stirrups.diameter), self.tabulated_sizes)
        straight = self.name(
            "f*_fu,min", tabulated, "stress", "Least strength of a straight bar of this size"
        )
        least = let("f*_fb,min", _LEAST_BEND_SHARE * straight, "stress", "Least bend strength")
        bend = self.name("f*_fb", guaranteed, "stress", "Guaranteed bend strength")
        yield Outcome("stirrup-bend", least, bend, "stress")

    # Service

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return the two limits on bar spacing for crack control, in mm: ACI CODE-440.11, 24.3.2.

        The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
        ffs and Ef are the bars' service stress and modulus, in MPa.
        """
        return equations.code_crack_spacing(ffs, Ef, self.kb)

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the crack control checks of bar spacing and stress: ACI CODE-440.11, 24.3.2 and 24.3.2.2.

        Ms is the service moment, in N·mm. `row` is the row of tension bars nearest the tension face.
        """
        ffs, Ef, beta = self.crack_terms(s, Ms, row)
        spacing, dc, cc, _ = row.terms(self.name)
        yield crack_spacing_rule(spacing, cc, *self.crack_spacing(ffs, Ef))
        limit = equations.code_service_stress_limit(Ef, dc, beta, self.kb)
        yield Outcome("service-stress", ffs, limit, "stress")

    def _sustained_share(self) -> float:
        return self.settings.sustained_stress_limit or _SUSTAINED_SHARE

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the check of one layer of bars against creep rupture: ACI CODE-440.11, 24.6.2.

        The check is of the bars' stress under the sustained moment M, in N·mm.
        """
        share = self._sustained_share()
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    # Anchorage

    def anchoring_moment(self, s: SectionTerms) -> Value:
        """Return the nominal moment in N·mm, as the M of the rule on end anchorage, ld <= M/V + la."""
        return aci.nominal_moment(self.block(s))

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """Return the development length of a straight bar, in mm: ACI CODE-440.11, 25.4.2.

        `stress` is the stress to develop, in MPa. `layer` holds the bar, and `row` is all the bars that stand
        side by side with it. `share` is the area of bars needed over the area provided, which shortens the
        length; None takes no such credit.
        """
        bond = self.bond_terms(stress, layer, row)
        return equations.code_development_length(bond, share, self.length(300, 12))


def least_bar_strength(diameter: float, sizes: tuple[str, ...]) -> float:
    """Return the least guaranteed strength, in MPa, that a standard requires of a straight bar.

    `sizes` are the names of the standard's bar sizes, smallest first. The strength is the table's least force
    over the nominal area. A `diameter` in mm between two sizes is interpolated, and one outside the table
    takes the strength of the nearest size.
    """
    table = [BAR_SIZES[name] for name in sizes]
    diameters = [size.diameter for size in table]
    strengths = [size.minimum_force / size.area for size in table]
    return float(np.interp(diameter, diameters, strengths))
