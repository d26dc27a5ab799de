"""What ACI CODE-440.11 and the ACI 440.1R guides share."""

from abc import abstractmethod
from collections.abc import Iterator

from ..methods import aci
from ..methods.section_terms import SectionTerms
from ..methods.stress_block import StressBlock
from ..methods.terms import Constant, Value, let, maximum, minimum, sqrt, where
from ..model.beam import Layer
from .layout import Row
from .load_combinations import asce_7_16
from .standard import Code, Outcome

PHI_SHEAR = Constant("phi_v", 0.75, "ratio", "Strength reduction factor for shear")


class AciCode(Code):
    combinations = staticmethod(asce_7_16)

    def design_strength(self, symbol: str, guaranteed: float, fibre: str, what: str) -> Value:
        factor = self.name("C_E", self.reduction(fibre), "ratio", "Environmental factor")
        strength = factor * super().design_strength(symbol.replace("_", "*_"), guaranteed, fibre, what)
        return let(symbol, strength, "stress", f"Design {what} strength")

    @abstractmethod
    def phi(self, block: StressBlock) -> Value: ...

    def resistance(self, s: SectionTerms) -> Value:
        block = aci.block(s)
        moment = aci.nominal_moment(block)
        phi = let("phi", self.phi(block), "ratio", "Strength reduction factor")
        return let("M_r", phi * moment, "moment", "Design moment strength")

    def ultimate_stress(self, s: SectionTerms) -> Value:
        return aci.block(s).governing_stress()

    def least_area(self, s: SectionTerms) -> Value:
        return maximum(0.41 * sqrt(s.fc), 2.3) * s.bw * s.d / s.ffu

    def crack_terms(self, s: SectionTerms, Ms: Value, row: Row) -> tuple[Value, Value, Value]:
        """The outer bars' stress and modulus, and the strain at the face over theirs."""
        depth, modulus = self.layer_terms(s, row.layers[0])
        beta = let(
            "beta",
            (s.h - s.k * s.d) / (depth - s.k * s.d),
            "ratio",
            "Strain at the face over that at the bars",
        )
        return self.bar_stress(s, Ms, row.layers[0], "f_fs"), modulus, beta

    def shear_depth(self, s: SectionTerms) -> Value:
        return s.d

    def stirrup_rules(
        self, s: SectionTerms, Vu: Value, Vc: Value, threshold: Value, least: Value, halve: bool
    ) -> Iterator[Outcome]:
        threshold = let("V_th", threshold, "force", "Shear above which stirrups are needed")
        yield minimum_stirrups(s, Vu, threshold, least)
        if s.stirrups:
            limit = minimum(s.d / 2, 600)
            if halve:
                needed = let("V_f,req", Vu / PHI_SHEAR - Vc, "force", "Shear that the stirrups must carry")
                high = let(
                    "V_half", 0.33 * sqrt(s.fc) * s.bw * s.d, "force", "Stirrup shear that halves the spacing"
                )
                limit = where(needed > high, minimum(s.d / 4, 300), limit)
            yield Outcome(
                "stirrup-spacing", s.stirrups.s, let("s_max", limit, "length", "Widest spacing"), "length"
            )

    def bond_terms(self, stress: Value, layer: Layer, row: Row) -> tuple[Value, Value, Value, Value]:
        """Diameter, top-bar factor, stress ratio and cover ratio of the development length."""
        spacing, dc, _, _ = row.terms(self.name)
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        top = self.name(
            "psi_t", 1.5 if row.concrete_below > 300 else 1.0, "ratio", "1.5 with over 300 mm cast below"
        )
        cover = let("c_r", minimum(minimum(dc, spacing / 2) / db, 3.5), "ratio", "Cover over diameter")
        return db, top, stress / (0.083 * sqrt(self.concrete.fc)), cover

    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        return 0.6 * self.name("xi", self.time_factor(), "ratio", "Time factor") * sustained + live


def spacing_rule(spacing: Value, cover: Value, reach: Value, cap: Value) -> Outcome:
    """Crack control by bar spacing. If the cover alone uses up the limit, it counts with the demand."""
    widest = let("s_max", minimum(reach - 2.5 * cover, cap), "length", "Widest bar spacing")
    if widest > 0:
        return Outcome("crack-control", spacing, widest, "length")
    demand = let("s_c", spacing + 2.5 * cover, "length", "Spacing, with the cover's share")
    return Outcome(
        "crack-control", demand, let("s_c,max", reach, "length", "Its limit"), "length", "no spacing would do"
    )


def minimum_stirrups(s: SectionTerms, Vu: Value, threshold: Value, least: Value) -> Outcome:
    if s.stirrups is None:
        return Outcome("stirrup-minimum", Vu, threshold, "force", "there are no stirrups here")
    needed = let("A_fv,req", where(Vu > threshold, least, 0), "area", "Stirrup area needed")
    return Outcome("stirrup-minimum", needed, s.stirrups.Av, "area")
