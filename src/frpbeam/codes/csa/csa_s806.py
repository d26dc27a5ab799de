"""CSA S806-12. We have not seen its text; `rules` gives each clause's source."""

from collections.abc import Iterator
from typing import Any

from frpbeam.codes.base import Code, Outcome, kept_by_section, register_code, shortened
from frpbeam.codes.clause import DERIVED, DOUBTFUL, SECONDARY, UNCHECKED, Rule
from frpbeam.codes.combinations import nbcc_2020
from frpbeam.codes.shared_rules import minimum_stirrups
from frpbeam.methods import csa
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.section_terms import E_STEEL, SectionTerms
from frpbeam.methods.terms import Constant, Value, cot, let, maximum, minimum, sqrt, value_of, where
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.rows import Row

PHI_C = Constant("phi_c", 0.65, "ratio", "Resistance factor of concrete")
PHI_F = Constant("phi_F", 0.75, "ratio", "Resistance factor of FRP")
_SERVICE_STRESS = {"glass": 0.25, "aramid": 0.35, "carbon": 0.65}


def _either(first: Outcome, second: Outcome) -> Outcome:
    """For a rule that can be met in two ways: the nearer to passing."""
    return min(first, second, key=lambda outcome: value_of(outcome.demand) / value_of(outcome.capacity))


@register_code
class CsaS806(Code):
    id, title = "csa-s806-12", "CSA S806-12"
    combinations = staticmethod(nbcc_2020)
    own_keys = ("exposure", "service_stress_limit", "shear_bounds")
    shear_follows_moment = True
    cracking_factor = 0.6
    time_factors = {3: 1.1, 6: 1.3, 12: 1.5, 60: 2.0}  # the higher of two doubtful sets
    rules = {
        "scope": Rule("1", UNCHECKED),
        "flexure": Rule("8.4.1", UNCHECKED),
        "failure-mode": Rule("8.2.1-2", UNCHECKED),
        **dict.fromkeys(("minimum-reinforcement", "slab-minimum", "slab-spacing"), Rule("8.4.2", UNCHECKED)),
        "shear": Rule("8.4.4", UNCHECKED),
        "shear-limit": Rule("8.4.4.4", UNCHECKED),
        "stirrup-minimum": Rule("8.4.5", UNCHECKED),
        "stirrup-spacing": Rule("8.4.6", UNCHECKED),
        **dict.fromkeys(("deflection-live", "deflection-long-term"), Rule("8.3.2", UNCHECKED)),
        "crack-control": Rule("8.3.1.1", UNCHECKED),
        **dict.fromkeys(("service-stress", "sustained-stress"), Rule("7.1.2.2-3", UNCHECKED)),
        **dict.fromkeys(("development", "l_d"), Rule("9.3", UNCHECKED)),
        **dict.fromkeys(("alpha_1", "beta_1"), Rule("8.4.1.5", UNCHECKED)),
        **dict.fromkeys(("V_c0", "k_r", "V_1"), Rule("8.4.4.5", SECONDARY)),
        **dict.fromkeys(("V_sF", "theta", "eps_l"), Rule("8.4.4.9", UNCHECKED)),
        **dict.fromkeys(("Delta_D+L", "Delta_D", "Delta_sus"), Rule("8.3.2", DERIVED)),
        "phi_c": Rule("6.5.3", UNCHECKED),
        "phi_F": Rule("7.1.6", UNCHECKED),
        "k_a": Rule("8.4.4.6", UNCHECKED),
        "k_s": Rule("8.4.4.7", UNCHECKED),
        "V_c": Rule("8.4.4.5-7", DOUBTFUL),
        "V_th": Rule("8.4.5", DOUBTFUL),
        "S_t": Rule("8.3.2", DOUBTFUL),
    }

    def concrete_modulus(self, fc: Value) -> Value:
        """For normal-density concrete, in MPa."""
        return 4500 * sqrt(fc)

    def least_concrete_strength(self) -> float:
        return 20.0

    def cautions(self, beam: Beam) -> list[Notice]:
        if 30 <= beam.concrete.fc <= 80:
            return []
        return [
            Notice(
                "concrete-strength-range",
                f"{self.id} may cover only concrete of 30 to 80 MPa, by general knowledge; "
                "confirm its range.",
                "concrete.fc",
            )
        ]

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """8.4.2, with Ef in MPa."""
        return maximum(400 / Ef, 0.0025)

    def settings_shown(self) -> dict[str, Any]:
        return {"shear_bounds": self.settings.shear_bounds}

    def _block(self, s: SectionTerms) -> StressBlock:
        return csa.block(s, PHI_C, PHI_F)

    @kept_by_section
    def resistance(self, s: SectionTerms) -> Value:
        """Mr of 8.4.1, with the material factors, in N·mm."""
        block = self._block(s)
        return let(
            "M_r",
            where(block.ruptures, block.rupture_moment(), block.crushing_moment()),
            "moment",
            "Factored resistance",
        )

    @kept_by_section
    def ultimate_stress(self, s: SectionTerms) -> Value:
        return self._block(s).governing_stress()

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """The mode of failure (8.2.1-2), and the least bars (8.4.2)."""
        block, Mr = self._block(s), self.resistance(s)
        yield _either(
            Outcome("failure-mode", block.cb, block.c, "length", "the concrete must crush first"),
            Outcome(
                "failure-mode",
                let("M_min", 1.6 * Mu, "moment", "Resistance that allows rupture"),
                Mr,
                "moment",
            ),
        )
        yield Outcome(
            "minimum-reinforcement", let("M_min", 1.5 * s.Mcr, "moment", "Least resistance"), Mr, "moment"
        )
        if self.is_slab:
            yield from self.slab_rules(s, row, self.shrinkage_ratio(s.Ef, s.ffu))

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """The crack parameter z, in N/mm (8.3.1.1), and each layer's stress (7.1.2.2-3)."""
        (_, _, cc, db), outer = row.terms(self.name), row.layers[0]
        ffs = self.bar_stress(s, Ms, outer, "f_fs")
        Ef = self.layer_terms(s, outer)[1]
        ignored = let("c_x", maximum(cc - 50, 0), "length", "Cover beyond 50 mm, which is not counted")
        count = sum(layer.count for layer in s.tension_layers)
        bars = self.name("n_b", count, "ratio", "Number of bars")
        width = self.name(
            "b_t", self._width_in_tension(s, row), "length", "Width that the bars are spread across"
        )
        area = let("A", 2 * (s.h - s.d - ignored) * width / bars, "area", "Concrete in tension, per bar")
        z = let(
            "z",
            self.kb * (E_STEEL / Ef) * ffs * ((cc - ignored + db / 2) * area) ** (1 / 3),
            "line_load",
            "Crack control",
        )
        most = 38_000 if self.settings.exposure == "exterior" else 45_000
        yield _either(
            Outcome(
                "crack-control",
                z,
                self.name("z_max", most, "line_load", f"Limit, {self.settings.exposure}"),
                "line_load",
            ),
            Outcome(
                "crack-control",
                let("eps_fs", ffs / Ef, "ratio", "Bar strain"),
                0.0015,
                "ratio",
                "z applies only above this strain",
            ),
        )
        for layer in s.tension_layers:
            share = self.settings.service_stress_limit or _SERVICE_STRESS.get(layer.material.type)
            yield self.stress_rule("service-stress", s, Ms, layer, share, "service_stress_limit")

    def _width_in_tension(self, s: SectionTerms, row: Row) -> float:
        """Return the width of the row, or the mean width of the concrete round it if that is more.

        A flange that the row does not reach across is left out, as it gets flange bars of its own.
        """
        assert s.source is not None
        flange = self.geometry.stretched_flange(s.source.bending)
        if flange.thickness and row.width < flange.width - 2 * row.centre_cover:
            return row.width
        depth = 2 * float(s.h - s.d)
        stretched = self.geometry.zone(HOGGING if s.source.bending == SAGGING else SAGGING, depth)
        return max(row.width, float(stretched.area) / depth)

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Only glass has a limit of its own; other fibres are held to their service limit."""
        given = self.settings.sustained_stress_limit
        fibre = layer.material.type
        if fibre == "glass" and given is None:
            limit = let(
                "f_lim", 0.002 * self.layer_terms(s, layer)[1], "stress", "Stress at a strain of 0.002"
            )
            return Outcome("sustained-stress", self.bar_stress(s, M, layer, "f_fs"), limit, "stress")
        return self.stress_rule(
            "sustained-stress", s, M, layer, given or _SERVICE_STRESS.get(fibre), "sustained_stress_limit"
        )

    def shear_depth(self, s: SectionTerms) -> Value:
        return csa.shear_depth(s)

    def shear_rules(self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Any) -> Iterator[Outcome]:
        """Strength (8.4.4), its limit (8.4.4.4), and the stirrups' area (8.4.5) and spacing (8.4.6)."""
        ratio = let("r_v", Vu * s.d / Mu, "ratio", "Depth over the shear span")
        Vc = csa.concrete_shear(s, ratio, near_support, PHI_C, self.settings.shear_bounds == "safe")
        v = s.stirrups
        limit = csa.shear_limit(s, PHI_C)
        total = Vc + csa.stirrup_shear(s, Mu, Vu, PHI_F) if v else Vc
        yield Outcome(
            "shear", Vu, let("V_r", minimum(total, limit), "force", "Factored shear resistance"), "force"
        )
        yield Outcome("shear-limit", Vu, limit, "force")
        threshold = let(
            "V_th", self.stirrup_threshold() * Vc, "force", "Shear above which stirrups are needed"
        )
        yield minimum_stirrups(s, Vu, threshold, csa.minimum_stirrups(s, v) if v else None)
        if v:
            widest = minimum(0.6 * csa.shear_depth(s) * cot(csa.strut_angle(s, Mu, Vu)), 400)
            yield Outcome("stirrup-spacing", v.s, let("s_max", widest, "length", "Widest spacing"), "length")

    def crushing_strain(self) -> float:
        return float(csa.EPS_CU)

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """Return the development length of 9.3, in mm.

        We have not seen the standard's least length, so we take that of KDS 14 20 68, 4.7.1.2.
        """
        spacing, dc, _, _ = row.bond_terms(self.name, layer)
        area = layer.area / layer.count
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        Ab = self.name("A_b", area, "area", "Area of one bar")
        k1 = self.name(
            "k_1", 1.3 if row.concrete_below > 300 else 1.0, "ratio", "1.3 with over 300 mm cast below"
        )
        k3 = self.name("k_3", 0.8 if area <= 300 else 1.0, "ratio", "0.8 for bars up to 300 mm²")
        k4 = self.name("k_4", 1.25 if layer.material.type == "aramid" else 1.0, "ratio", "1.25 for aramid")
        k5 = self.name("k_5", 1.05, "ratio", "Surface factor of ribbed bars; indented ones need more")
        dcs = let("d_cs", minimum(dc, 2 * spacing / 3, 2.5 * db), "length", "Cover that resists splitting")
        root = minimum(sqrt(self.concrete.fc), 5)
        basic = 1.15 * k1 * k3 * k4 * k5 * stress * Ab / (dcs * root)
        return maximum(shortened(basic, share), 20 * db, 300)

    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """The immediate deflection with S times the sustained one (8.3.2), in mm."""
        is_in_doubt = self.settings.sustained_months <= 12
        symbol = "S_t" if is_in_doubt else "S"  # `rules` gives a status by symbol
        return total + self.name(symbol, self.time_factor(), "ratio", "Time factor") * sustained
