"""What ACI CODE-440.11, the ACI 440.1R guides and the Korean standards that follow them share."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import ClassVar

from frpbeam.codes.base import Code, Outcome, kept_by_section
from frpbeam.codes.clause import RELATED, UNCHECKED, Rule
from frpbeam.codes.combinations import asce_7_16
from frpbeam.codes.shared_rules import minimum_stirrups
from frpbeam.methods import aci
from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Constant, Value, let, maximum, minimum, sqrt, value_of, where
from frpbeam.model.bars import BEND_RADIUS, Layer, turned
from frpbeam.model.beam import Beam
from frpbeam.model.errors import Problem
from frpbeam.reinforcement.rows import Row

PHI_SHEAR = Constant("phi_v", 0.75, "ratio", "Strength reduction factor for shear")

# Detailing that we take from the related Korean standards, under their numbers.
RELATED_DETAILING = {
    **dict.fromkeys(("bar-fit", "layer-gap"), Rule("as KDS 14 20 50", RELATED)),
    **dict.fromkeys(
        ("bar-extension", "cut-off", "support-bars", "embedment"), Rule("as KDS 14 20 52", RELATED)
    ),
    **dict.fromkeys(
        ("flange-spread", "flange-bars", "side-bars", "cover", "l_dh", "l_lap"),
        Rule("as KDS 14 20 68", RELATED),
    ),
    "b_min,f": Rule("as for steel bars", UNCHECKED),
}


class AciCode(Code):
    combinations = staticmethod(asce_7_16)
    has_inch_edition = True
    halving_factor: ClassVar[float] = 0.33

    def block_factors(self) -> tuple[Value, Value, Value]:
        return aci.block_factors(self.concrete.fc)

    def crushing_strain(self) -> float:
        return float(self.block_factors()[2])

    def stress_block(self, s: SectionTerms) -> StressBlock:
        """A ring may stand any way round, so the weaker of two turns is taken."""
        if not self.geometry.is_circle:
            return block_on(s, *self.block_factors())
        return min(self._turns(s), key=lambda each: float(self.phi(each) * aci.nominal_moment(each)))

    def _turns(self, s: SectionTerms) -> list[StressBlock]:
        assert s.source is not None
        source = s.source._replace(layers=turned(s.source.layers, self.geometry.height / 2))
        return [block_on(each, *self.block_factors()) for each in (s, s.but(source=source))]

    @cached_property
    def _blocks(self) -> dict[int, tuple[SectionTerms, StressBlock]]:
        """By the identity of a section, which changes if it is sent to another process."""
        return {}

    def block(self, s: SectionTerms) -> StressBlock:
        if (known := self._blocks.get(id(s))) is None or known[0] is not s:
            known = self._blocks[id(s)] = s, self.stress_block(s)
        return known[1]

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        """The guaranteed strength times the environmental factor, in MPa."""
        factor = self.name("C_E", self.reduction(fibre), "ratio", "Environmental factor")
        strength = factor * super().design_strength(symbol.replace("_", "*_"), guaranteed, fibre, what)
        return let(symbol, strength, "stress", f"Design {what} strength")

    @abstractmethod
    def phi(self, block: StressBlock) -> Value:
        """The strength reduction factor in flexure."""

    @kept_by_section
    def resistance(self, s: SectionTerms) -> Value:
        """φ Mn, in N·mm."""
        block = self.block(s)
        moment = aci.nominal_moment(block)
        phi = let("phi", self.phi(block), "ratio", "Strength reduction factor")
        return let("M_r", phi * moment, "moment", "Design moment strength")

    @kept_by_section
    def ultimate_stress(self, s: SectionTerms) -> Value:
        if self.geometry.is_circle:
            return max((block.governing_stress() for block in self._turns(s)), key=float)
        return self.block(s).governing_stress()

    def for_minimum(self, s: SectionTerms) -> SectionTerms:
        """We know of no least area for a circular beam, so take the rectangle that it is for shear."""
        return self.shear_section(s) if self.geometry.is_circle else s

    def least_area(self, s: SectionTerms) -> Value:
        """ACI CODE-440.11, 9.6.1.2, and ACI 440.1R-06 Eq. 8-8, in mm²."""
        return maximum(0.41 * sqrt(s.fc), 2.3) * self.least_area_width(s) * self.for_minimum(s).d / s.ffu

    def least_area_width(self, s: SectionTerms) -> Value:
        """A flange in tension, with no redundancy behind it, counts up to twice the web."""
        assert s.source is not None
        stretched = self.geometry.stretched_flange(s.source.bending)
        if not (stretched.thickness and self.is_determinate[s.source.bending]):
            return s.bw
        flange = self.name("b_f", stretched.width, "length", "Flange width")
        return let("b_min,f", minimum(flange, 2 * s.bw), "length", "Width, with the flange in tension")

    def with_waiver(self, s: SectionTerms, Mu: Value, least: Value) -> Value:
        """A third more than flexure needs is enough. So light a section ruptures, with φ = 0.55."""
        given = self.for_minimum(s).Af
        if value_of(least) <= value_of(given):
            return least
        rupture = let("M_nr", self.block(s).rupture_moment(), "moment", "Nominal moment at rupture")
        required = let("A_f,req", given * Mu / (0.55 * rupture), "area", "Area that flexure needs")
        return let("A_min", minimum(least, 4 * required / 3), "area", "Least area, with the one-third waiver")

    def least_area_if_rupture(self, s: SectionTerms) -> Value:
        """In mm²; none if the concrete crushes first."""
        least = where(self.block(s).ruptures, self.least_area(s), 0)
        return let("A_f,min", least, "area", "Least area, if the bars rupture")

    def strain_ratio(self, block: StressBlock) -> Value:
        """The bars' strain at the nominal moment, over their design rupture strain."""
        strain = block.governing_stress() / block.s.Ef
        return let("eps_ft", strain, "ratio", "Bar strain at the nominal moment") / block.s.eps_fu

    def shear_depth(self, s: SectionTerms) -> Value:
        return s.d

    def stirrup_rules(
        self, s: SectionTerms, Vu: Value, Vc: Value, threshold: Value, least: Value, halve: bool
    ) -> Iterator[Outcome]:
        """The least stirrups, and their widest spacing, which a high shear may `halve`."""
        threshold = let("V_th", threshold, "force", "Shear above which stirrups are needed")
        yield minimum_stirrups(s, Vu, threshold, least)
        if s.stirrups:
            limit = minimum(s.d / 2, self.length(600, 24))
            if halve:
                needed = let("V_f,req", Vu / PHI_SHEAR - Vc, "force", "Shear that the stirrups must carry")
                high = let(
                    "V_half",
                    self.halving_factor * sqrt(s.fc) * s.bw * s.d,
                    "force",
                    "Stirrup shear that halves the spacing",
                )
                limit = where(needed > high, minimum(s.d / 4, self.length(300, 12)), limit)
            yield Outcome(
                "stirrup-spacing", s.stirrups.s, let("s_max", limit, "length", "Widest spacing"), "length"
            )

    def bond_terms(self, stress: Value, layer: Layer, row: Row) -> tuple[Value, Value, Value, Value]:
        """Diameter, top-bar factor, stress ratio and cover ratio of the development length."""
        spacing, dc, _, _ = row.bond_terms(self.name, layer)
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        is_top = row.concrete_below > self.length(300, 12)
        below = "12 in" if self.in_inches else "300 mm"
        top = self.name("psi_t", 1.5 if is_top else 1.0, "ratio", f"1.5 with over {below} cast below")
        cover = let("c_r", minimum(minimum(dc, spacing / 2) / db, 3.5), "ratio", "Cover over diameter")
        return db, top, stress / (0.083 * sqrt(self.concrete.fc)), cover

    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """ACI 440.1R-06 Eq. 8-14 on the sustained deflection, and the live one besides, in mm."""
        return 0.6 * self.name("xi", self.time_factor(), "ratio", "Time factor") * sustained + live


def spacing_rule(spacing: Value, cover: Value, reach: Value, cap: Value) -> Outcome:
    """Crack control by bar spacing. If the cover alone uses up the limit, it counts with the demand."""
    widest = let("s_max", minimum(reach - 2.5 * cover, cap), "length", "Widest bar spacing")
    if widest > 0:
        return Outcome("crack-control", spacing, widest, "length")
    demand = let("s_c", spacing + 2.5 * cover, "length", "Spacing, with the cover's share")
    limit = let("s_c,max", reach, "length", "Its limit")
    return Outcome("crack-control", demand, limit, "length", "no spacing would do", is_hopeless=True)


def glass_only(id: str, beam: Beam) -> list[Problem]:
    advice = 'use code = "aci-440.1r-15" or "csa-s806-12"'
    secondary = {bars.material.type for bars in beam.secondary_bars}
    others = sorted((beam.fibres | secondary) - {"glass"})
    return [Problem("code", f"{id} covers glass bars only, not {fibre}; {advice}") for fibre in others]


def softer_than(modulus: float, beam: Beam) -> list[str]:
    """The names of such materials."""
    return sorted({layer.material.name for layer in beam.layers if layer.material.modulus < modulus * 0.999})


def modulus_key(beam: Beam, material: str) -> str | None:
    """Return the key of a material's modulus, or None if it is a built-in grade."""
    return f"materials.{material}.modulus" if material in beam.file.materials else None


def bend_radius_rule(
    s: SectionTerms, radius: Callable[[Value], Value] = lambda db: 3 * db
) -> Iterator[Outcome]:
    """Only for a bend other than the assumed one."""
    if (v := s.stirrups) and abs(value_of(v.bend_radius) / value_of(v.diameter) - BEND_RADIUS) > 1e-6:
        least = let("r_b,min", radius(v.diameter), "length", "Least bend radius")
        yield Outcome("stirrup-bend", least, v.bend_radius, "length")
