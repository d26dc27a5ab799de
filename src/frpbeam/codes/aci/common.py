"""What ACI CODE-440.11, the ACI 440.1R guides and the Korean standards that follow them share."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import ClassVar

from frpbeam.codes.aci import equations
from frpbeam.codes.aci.equations import PHI_SHEAR, BondTerms
from frpbeam.codes.base import Code
from frpbeam.codes.borrowed import AS_KDS_14_20_68
from frpbeam.codes.clause import AS_FOR_STEEL, Clause
from frpbeam.codes.combinations import asce_7_16
from frpbeam.codes.kds import bar_rules
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.profile import CombinationRule
from frpbeam.codes.sections import kept_by_section
from frpbeam.codes.shared_rules import lap_step, minimum_stirrups, usual_threshold_share
from frpbeam.methods import aci
from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import RuleFunction, Value, let, minimum, sqrt, where
from frpbeam.model.bars import BEND_RADIUS, Layer, turned
from frpbeam.model.beam import CRACKING_FACTOR, Beam
from frpbeam.model.catalogue import INCH_SIZES
from frpbeam.model.errors import Problem
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.rows import Row

# The steps that all three ACI codes take from elsewhere.
BORROWED_CITATIONS: dict[RuleFunction, Clause] = {
    bar_rules.hook_development_length: AS_KDS_14_20_68,
    lap_step: AS_KDS_14_20_68,
    equations.width_with_flange_in_tension: AS_FOR_STEEL,
}


class AciCode(Code):
    """A code of ACI's form: an environmental factor on the bars, and a factor φ on each nominal strength."""

    combinations: ClassVar[CombinationRule] = staticmethod(asce_7_16)
    cracking_factor = CRACKING_FACTOR
    time_factors = equations.TIME_FACTORS
    sizes = INCH_SIZES[1:]
    has_inch_edition = True
    halving_factor: ClassVar[float] = 0.33  # on √fc, in `equations.halving_shear`

    # Materials

    def concrete_modulus(self, fc: Value) -> Value:
        """Return ACI's modulus of normal-weight concrete, in MPa."""
        return equations.concrete_modulus(fc)

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        """Return the guaranteed strength times the environmental factor, in MPa.

        `fibre`, such as "glass", chooses the factor. `symbol`, such as "f_fu", and `what`, such as "bar" or
        "bend", only label the value in the calculation report.
        """
        factor = equations.environmental_factor(self.name, self.reduction(fibre))
        starred = symbol.replace("_", "*_")
        strength = factor * super().design_strength(starred, guaranteed, fibre, what)
        return let(symbol, strength, "stress", f"Design {what} strength")

    # Flexure

    def block_factors(self) -> tuple[Value, Value, Value]:
        """Return the stress block's stress over fc, its depth factor beta1, and the crushing strain."""
        return aci.block_factors(self.concrete.fc)

    def crushing_strain(self) -> float:
        """Return the crushing strain of the stress block."""
        _, _, strain = self.block_factors()
        return float(strain)

    def block(self, s: SectionTerms) -> StressBlock:
        """Return the flexural analysis of a section by the code's rectangular stress block.

        It is worked out once for each section. A circle's ring of bars is turned the weaker of two ways.
        """
        known = self._blocks.get(id(s))
        if known is None or known[0] is not s:
            known = self._blocks[id(s)] = s, self._new_block(s)
        return known[1]

    @cached_property
    def _blocks(self) -> dict[int, tuple[SectionTerms, StressBlock]]:
        """Each block by its section's identity, and with the section, as that changes in another process."""
        return {}

    def _new_block(self, s: SectionTerms) -> StressBlock:
        """Return the stress block. A ring of bars may stand any way round, so it takes the weaker way."""
        if not self.geometry.is_circle:
            return block_on(s, *self.block_factors())
        return min(self._ring_blocks(s), key=lambda block: float(self.phi(block) * aci.nominal_moment(block)))

    def _ring_blocks(self, s: SectionTerms) -> list[StressBlock]:
        """Return the stress blocks of a circle with its bars as they are given, and with them turned."""
        assert s.source is not None
        source = s.source._replace(layers=turned(s.source.layers, self.geometry.height / 2))
        return [block_on(section, *self.block_factors()) for section in (s, s.but(source=source))]

    @abstractmethod
    def phi(self, block: StressBlock) -> Value:
        """Return the strength reduction factor in flexure."""

    def strain_ratio(self, block: StressBlock) -> Value:
        """Return the bars' strain at the nominal moment, over their design rupture strain."""
        strain = block.governing_stress() / block.s.Ef
        return let("eps_ft", strain, "ratio", "Bar strain at the nominal moment") / block.s.eps_fu

    @kept_by_section
    def resistance(self, s: SectionTerms) -> Value:
        """Return the design moment strength φ Mn, in N·mm."""
        block = self.block(s)
        Mn = aci.nominal_moment(block)
        phi = equations.phi_step(self.phi(block))
        return let("M_r", phi * Mn, "moment", "Design moment strength")

    @kept_by_section
    def ultimate_stress(self, s: SectionTerms) -> Value:
        """Return the stress at the nominal moment in the layer of bars that is nearest to rupture, in MPa.

        A circle's ring of bars is taken both as given and turned, and the higher stress is returned.
        """
        if self.geometry.is_circle:
            return max((block.governing_stress() for block in self._ring_blocks(s)), key=float)
        return self.block(s).governing_stress()

    # The least area of bars

    def section_for_minimum(self, s: SectionTerms) -> SectionTerms:
        """Return the section on which the least area of bars is taken.

        We know of no least area for a circular beam, so a circle is the rectangle that it is for shear.
        """
        return self.shear_section(s) if self.geometry.is_circle else s

    def least_area(self, s: SectionTerms) -> Value:
        """Return the least area of a beam's tension bars, in mm².

        The waiver for bars that are a third more than flexure needs is not applied here.
        """
        return equations.least_area(s.fc, self.least_area_width(s), self.section_for_minimum(s).d, s.ffu)

    def least_area_width(self, s: SectionTerms) -> Value:
        """Return the width in the formula for the least area of tension bars, in mm.

        It is the web's width. If a flange is in tension and the beam cannot shed that moment (it is
        statically determinate, or has a loaded overhang), the width is the flange's width, up to twice the
        web's.
        """
        assert s.source is not None
        flange = self.geometry.tension_flange(s.source.bending)
        if not (flange.thickness and self.is_determinate[s.source.bending]):
            return s.bw
        bf = self.name("b_f", flange.width, "length", "Flange width")
        return equations.width_with_flange_in_tension(bf, s.bw)

    def least_area_if_rupture(self, s: SectionTerms) -> Value:
        """Return the least area of bars, in mm², if they rupture; and zero if the concrete crushes first."""
        least = where(self.block(s).ruptures, self.least_area(s), 0)
        return let("A_f,min", least, "area", "Least area, if the bars rupture")

    def with_waiver(self, s: SectionTerms, Mu: Value, least: Value) -> Value:
        """Return the `least` area of tension bars, in mm², reduced if the section's bars fall short of it.

        It is then no more than 4/3 of the area that the factored moment Mu, in N·mm, needs.
        """
        Af = self.section_for_minimum(s).Af
        if least <= Af:
            return least
        Mn = let("M_nr", self.block(s).rupture_moment(), "moment", "Nominal moment at rupture")
        return equations.waived_least_area(least, Af, Mu, Mn)

    # Shear

    def shear_depth(self, s: SectionTerms) -> Value:
        """Return the distance from a support to the critical section for shear, which is d, in mm."""
        return s.d

    def threshold_share(self) -> Value:
        """Return the share of the concrete's shear resistance above which stirrups are needed."""
        return usual_threshold_share(self)

    def stirrup_rules(
        self, s: SectionTerms, Vu: Value, Vc: Value, threshold: Value, least: Value | None, halve: bool
    ) -> Iterator[Outcome]:
        """Yield the checks of the stirrups' least area and, if there are stirrups, of their widest spacing.

        If the factored shear Vu exceeds the `threshold`, the stirrups need the `least` area, in mm², which is
        None if there are no stirrups. If `halve` is true, a high shear halves the widest spacing. Vc is the
        nominal shear that the concrete carries. Forces are in N.
        """
        yield minimum_stirrups(s, Vu, threshold, least)
        if not s.stirrups:
            return
        widest = equations.widest_stirrup_spacing(s.d, self.length(600, 24))
        if halve:
            needed = let("V_f,req", Vu / PHI_SHEAR - Vc, "force", "Shear that the stirrups must carry")
            high = equations.halving_shear(self.halving_factor, s.fc, s.bw, s.d)
            widest = where(needed > high, equations.halved_stirrup_spacing(s.d, self.length(300, 12)), widest)
        widest = let("s_max", widest, "length", "Widest spacing")
        yield Outcome("stirrup-spacing", s.stirrups.s, widest, "length")

    # Deflection and detailing

    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """Return the growth of the sustained deflection with time, plus the live deflection, in mm.

        `total`, `live` and `sustained` are the immediate deflections under the whole service load, the live
        load and the sustained load. `total` is not used.
        """
        xi = self.name("xi", self.time_factor(), "ratio", "Time factor")
        return equations.long_term_deflection(xi, sustained, live)

    def bond_terms(self, stress: Value, layer: Layer, row: Row) -> BondTerms:
        """Return the inputs of ACI's equation for the length of straight bar that develops a `stress` in MPa.

        They are the bar's diameter, the top-bar factor, the stress over 0.083 √fc, and the cover over the
        diameter. `layer` holds the bar, and `row` is all the bars that stand side by side with it.
        """
        spacing, dc, _, _ = row.bond_terms(self.name, layer)
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        is_top_bar = row.concrete_below > self.length(300, 12)
        depth = "12 in" if self.in_inches else "300 mm"
        top_factor = self.name(
            "psi_t", 1.5 if is_top_bar else 1.0, "ratio", f"1.5 with over {depth} cast below"
        )
        cover_ratio = let("c_r", minimum(minimum(dc, spacing / 2) / db, 3.5), "ratio", "Cover over diameter")
        return BondTerms(db, top_factor, stress / (0.083 * sqrt(self.concrete.fc)), cover_ratio)

    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """Return the development length of a hook, in mm, by KDS 14 20 68. The ACI codes borrow it."""
        return bar_rules.hook_length(self, s, layer, bar_rules.STRONG_HOOK_IN_BUILDINGS)

    @property
    def layer_gap(self) -> float:
        """The least clear gap between layers, in mm, by KDS 14 20 50. The ACI codes borrow it."""
        return self.length(bar_rules.LAYER_GAP, 1)

    def least_gap(self, db: Value, aggregate: Value) -> Value:
        """Return the least clear gap between bars side by side, in mm, which we borrow from KDS 14 20 50.

        db is the bars' diameter, and `aggregate` the size of the coarse aggregate, in mm.
        """
        return bar_rules.least_gap(db, aggregate, self.layer_gap)


def shear_strength_rules(Vu: Value, Vn: Value, upper_limit: Value) -> Iterator[Outcome]:
    """Yield the checks of Vu against φ times the nominal strength Vn, and φ times its upper limit, in N."""
    yield Outcome("shear", Vu, let("V_r", PHI_SHEAR * Vn, "force", "Design shear strength"), "force")
    yield Outcome("shear-limit", Vu, let("V_r,max", PHI_SHEAR * upper_limit, "force", "Limit"), "force")


def bend_radius_rule(s: SectionTerms, least_radius: Callable[[Value], Value]) -> Iterator[Outcome]:
    """Yield the check of the inside radius of the stirrups' bends.

    Nothing is yielded if the section has no stirrups, or if the radius is the default one. `least_radius`
    gives the code's least inside radius for a diameter of bar, both in mm.
    """
    stirrups = s.stirrups
    if not stirrups:
        return
    in_diameters = float(stirrups.bend_radius) / float(stirrups.diameter)
    if abs(in_diameters - BEND_RADIUS) > 1e-6:
        least = let("r_b,min", least_radius(stirrups.diameter), "length", "Least bend radius")
        yield Outcome("stirrup-bend", least, stirrups.bend_radius, "length")


def crack_spacing_rule(spacing: Value, cover: Value, with_no_cover: Value, cap: Value) -> Outcome:
    """Return the check of the bars' spacing for crack control. All lengths are in mm.

    The widest spacing is `with_no_cover` less 2.5 times the clear cover, and at most `cap`. If the cover
    alone uses up the limit, it is added to the demand instead, so that the utilisation stays positive.
    """
    widest = let("s_max", minimum(with_no_cover - 2.5 * cover, cap), "length", "Widest bar spacing")
    if widest > 0:
        return Outcome("crack-control", spacing, widest, "length")
    demand = let("s_c", spacing + 2.5 * cover, "length", "Spacing, with the cover's share")
    limit = let("s_c,max", with_no_cover, "length", "Its limit")
    return Outcome("crack-control", demand, limit, "length", "no spacing would do", is_hopeless=True)


def glass_only(id: str, beam: Beam) -> list[Problem]:
    """Return a problem for each fibre in the beam other than glass, which is all that code `id` covers.

    Problems are returned, not raised, and the list is empty if there are none.
    """
    advice = 'use code = "aci-440.1r-15" or "csa-s806-12"'
    secondary = {bars.material.type for bars in beam.secondary_bars}
    others = sorted((beam.fibres | secondary) - {"glass"})
    return [Problem("code", f"{id} covers glass bars only, not {fibre}; {advice}") for fibre in others]


def soft_bar_notices(beam: Beam, least_modulus: float, requirement: str) -> list[Notice]:
    """Return a warning for each material of the longitudinal bars whose modulus is under `least_modulus`.

    That modulus is in MPa. `requirement` is the words that end the warning "... is softer than".
    """
    soft = {layer.material.name for layer in beam.layers if layer.material.modulus < least_modulus * 0.999}
    notices = []
    for name in sorted(soft):
        key = (
            f"materials.{name}.modulus" if name in beam.file.materials else None
        )  # a built-in grade has none
        notices.append(Notice("low-bar-modulus", f"{name} is softer than {requirement}.", key))
    return notices
