"""CSA S806-12. We have not seen its text; `check_clauses` and `citations` say how well each rule is known."""

from collections.abc import Iterator

from frpbeam.codes.base import Code, ShownSettings, register_code
from frpbeam.codes.borrowed import AS_KDS_14_20_52, AS_KDS_14_20_68, ASSUMED_DETAILING
from frpbeam.codes.clause import DERIVED, DOUBTFUL, SECONDARY, UNCHECKED, Clause
from frpbeam.codes.combinations import nbcc_2020
from frpbeam.codes.csa import equations
from frpbeam.codes.csa.equations import PHI_C, PHI_F
from frpbeam.codes.kds import bar_rules
from frpbeam.codes.outcome import Outcome
from frpbeam.codes.sections import kept_by_section
from frpbeam.codes.shared_rules import (
    deflection_under,
    minimum_stirrups,
    slab_rules,
    threshold_step,
    usual_threshold_share,
)
from frpbeam.methods import csa
from frpbeam.methods.flexure.stress_block import StressBlock
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Condition, Value, let, minimum, value_of, where
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.catalogue import INCH_SIZES
from frpbeam.model.conventions import HOGGING, SAGGING
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.rows import Row


@register_code
class CsaS806(Code):
    """CSA S806-12, Canada's standard for buildings with FRP. Its factors are on the materials."""

    id = "csa-s806-12"
    title = "CSA S806-12"
    combinations = staticmethod(nbcc_2020)
    own_keys = ("exposure", "service_stress_limit", "shear_bounds")
    shear_follows_moment = True
    default_kb = 1.2
    cracking_factor = 0.6
    time_factors = equations.TIME_FACTORS
    inertia = None  # the curvature is integrated instead
    local_inertia = None
    detailing = ASSUMED_DETAILING
    sizes = INCH_SIZES[1:]
    check_clauses = {
        "scope": Clause("1", UNCHECKED),
        "flexure": Clause("8.4.1", UNCHECKED),
        "failure-mode": Clause("8.2.1-2", UNCHECKED),
        "minimum-reinforcement": Clause("8.4.2", UNCHECKED),
        "slab-minimum": Clause("8.4.2", UNCHECKED),
        "slab-spacing": Clause("8.4.2", UNCHECKED),
        "shear": Clause("8.4.4", UNCHECKED),
        "shear-limit": Clause("8.4.4.4", UNCHECKED),
        "stirrup-minimum": Clause("8.4.5", UNCHECKED),
        "stirrup-spacing": Clause("8.4.6", UNCHECKED),
        "deflection-live": Clause("8.3.2", UNCHECKED),
        "deflection-long-term": Clause("8.3.2", UNCHECKED),
        "crack-control": Clause("8.3.1.1", UNCHECKED),
        "service-stress": Clause("7.1.2.2-3", UNCHECKED),
        "sustained-stress": Clause("7.1.2.2-3", UNCHECKED),
        "development": Clause("9.3", UNCHECKED),
        "bar-extension": AS_KDS_14_20_52,
        "cut-off": AS_KDS_14_20_52,
        "support-bars": AS_KDS_14_20_52,
        "embedment": AS_KDS_14_20_52,
        "flange-spread": AS_KDS_14_20_68,
        "flange-bars": AS_KDS_14_20_68,
        "side-bars": AS_KDS_14_20_68,
    }
    citations = {
        csa.block_stress_factor: Clause("8.4.1.5", UNCHECKED),
        csa.block_depth_factor: Clause("8.4.1.5", UNCHECKED),
        csa.stiffness_effect: Clause("8.4.4.5", SECONDARY),
        csa.basic_concrete_shear: Clause("8.4.4.5", SECONDARY),
        csa.measure_of_bounds: Clause("8.4.4.5", SECONDARY),
        csa.arch_effect: Clause("8.4.4.6", UNCHECKED),
        csa.size_effect: Clause("8.4.4.7", UNCHECKED),
        csa.concrete_shear: Clause("8.4.4.5-7", DOUBTFUL),
        csa.mid_depth_strain: Clause("8.4.4.9", UNCHECKED),
        csa.strut_angle: Clause("8.4.4.9", UNCHECKED),
        csa.stirrup_shear: Clause("8.4.4.9", UNCHECKED),
        threshold_step: Clause("8.4.5", DOUBTFUL),
        deflection_under: Clause("8.3.2", DERIVED),
        bar_rules.hook_development_length: AS_KDS_14_20_68,
    }

    # Scope and materials

    def concrete_modulus(self, fc: Value) -> Value:
        """Return the modulus of normal-density concrete, in MPa."""
        return equations.concrete_modulus(fc)

    def crushing_strain(self) -> float:
        """Return the crushing strain of the stress block."""
        return float(csa.EPS_CU)

    def least_concrete_strength(self) -> float:
        """Return the least strength of concrete, in MPa. It is that for steel bars, by general knowledge."""
        return 20.0

    def cautions(self, beam: Beam) -> list[Notice]:
        """Return a warning if the concrete is outside 30 to 80 MPa, which may be the standard's range."""
        if 30 <= beam.concrete.fc <= 80:
            return []
        text = f"{self.id} may cover only concrete of 30 to 80 MPa, by general knowledge; confirm its range."
        return [Notice("concrete-strength-range", text, "concrete.fc")]

    def settings_shown(self) -> ShownSettings:
        """Return the `shear_bounds` setting by its key, for a report.

        It says how the bounds on the concrete's shear are read: before the factors for arching and size, or
        ("safe") as the lower of before and after.
        """
        return {"shear_bounds": self.settings.shear_bounds}

    # Flexure

    def _block(self, s: SectionTerms) -> StressBlock:
        """Return the stress block, with the material factors."""
        return csa.block(s, PHI_C, PHI_F)

    @kept_by_section
    def resistance(self, s: SectionTerms) -> Value:
        """Return the factored moment resistance Mr, in N·mm: CSA S806-12, 8.4.1."""
        block = self._block(s)
        moment = where(block.ruptures, block.rupture_moment(), block.crushing_moment())
        return let("M_r", moment, "moment", "Factored resistance")

    @kept_by_section
    def ultimate_stress(self, s: SectionTerms) -> Value:
        """Return the bars' stress at the factored resistance, in MPa."""
        return self._block(s).governing_stress()

    def shrinkage_ratio(self, Ef: Value, ffu: Value) -> Value:
        """Return the least area of a slab's transverse bars over its gross area: CSA S806-12, 8.4.2.

        The bars' modulus Ef is in MPa. Their strength ffu is not used.
        """
        return equations.shrinkage_ratio(Ef)

    def strength_rules(self, s: SectionTerms, Mu: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of failure mode and of least reinforcement: CSA S806-12, 8.2.1-2 and 8.4.2.

        The concrete must crush first, unless the resistance is at least 1.6 Mu. A slab also gets checks of
        its bars' area and spacing. Mu is the factored moment, in N·mm. `row` is the row of tension bars
        nearest the tension face.
        """
        block = self._block(s)
        Mr = self.resistance(s)
        yield _nearer_to_passing(
            Outcome("failure-mode", block.cb, block.c, "length", "the concrete must crush first"),
            Outcome("failure-mode", equations.resistance_that_allows_rupture(Mu), Mr, "moment"),
        )
        yield Outcome("minimum-reinforcement", equations.least_resistance(s.Mcr), Mr, "moment")
        if self.is_slab:
            yield from slab_rules(self, s, row, self.shrinkage_ratio(s.Ef, s.ffu))

    # Shear

    def shear_depth(self, s: SectionTerms) -> Value:
        """Return the distance from a support to the critical section, which is the shear depth dv, in mm."""
        return csa.shear_depth(s)

    def shear_rules(
        self, s: SectionTerms, Vu: Value, Mu: Value, near_support: Condition
    ) -> Iterator[Outcome]:
        """Yield the checks of shear strength, of its upper limit, and of the stirrups' area and spacing.

        The source is CSA S806-12, 8.4.4, 8.4.4.4, 8.4.5 and 8.4.6. Vu and Mu are the factored shear and
        moment, in N and N·mm. `near_support` is true within 2.5 d of a support, where arching counts.
        """
        ratio = let("r_v", Vu * s.d / Mu, "ratio", "Depth over the shear span")
        Vc = csa.concrete_shear(s, ratio, near_support, PHI_C, self.settings.shear_bounds == "safe")
        limit = csa.shear_limit(s, PHI_C)
        total = Vc
        least = None
        if s.stirrups:
            total = Vc + csa.stirrup_shear(s, Mu, Vu, PHI_F)
            least = csa.minimum_stirrups(s, s.stirrups)
        Vr = let("V_r", minimum(total, limit), "force", "Factored shear resistance")
        yield Outcome("shear", Vu, Vr, "force")
        yield Outcome("shear-limit", Vu, limit, "force")
        yield minimum_stirrups(s, Vu, usual_threshold_share(self) * Vc, least)
        if s.stirrups:
            widest = equations.widest_stirrup_spacing(csa.shear_depth(s), csa.strut_angle(s, Mu, Vu))
            yield Outcome("stirrup-spacing", s.stirrups.s, widest, "length")

    # Service

    def service_rules(self, s: SectionTerms, Ms: Value, row: Row) -> Iterator[Outcome]:
        """Yield the checks of crack control, and of the stress in each layer of tension bars.

        The source is CSA S806-12, 8.3.1.1 and 7.1.2.2-3. Ms is the service moment, in N·mm. `row` is the row
        of tension bars nearest the tension face.
        """
        yield self._crack_control(s, Ms, row)
        for layer in s.tension_layers:
            share = self.settings.service_stress_limit or equations.SERVICE_STRESS_SHARES.get(
                layer.material.type
            )
            yield self.stress_rule("service-stress", s, Ms, layer, share, "service_stress_limit")

    def _crack_control(self, s: SectionTerms, Ms: Value, row: Row) -> Outcome:
        """Return the check of the crack parameter z, or of the strain below which z does not apply."""
        _, _, cc, db = row.terms(self.name)
        outer = row.layers[0]
        ffs = self.bar_stress(s, Ms, outer)
        _, Ef = self.layer_terms(s, outer)
        uncounted = equations.uncounted_cover(cc)
        count = self.name("n_b", sum(layer.count for layer in s.tension_layers), "ratio", "Number of bars")
        width = self.name(
            "b_t", self._width_in_tension(s, row), "length", "Width that the bars are spread across"
        )
        area = let("A", 2 * (s.h - s.d - uncounted) * width / count, "area", "Concrete in tension, per bar")
        z = equations.crack_parameter(self.kb, Ef, ffs, cc - uncounted + db / 2, area)
        exposure = self.settings.exposure
        z_max = self.name(
            "z_max", equations.CRACK_PARAMETER_LIMITS[exposure], "line_load", f"Limit, {exposure}"
        )
        strain = let("eps_fs", ffs / Ef, "ratio", "Bar strain")
        note = "z applies only above this strain"
        return _nearer_to_passing(
            Outcome("crack-control", z, z_max, "line_load"),
            Outcome("crack-control", strain, equations.CRACK_CONTROL_STRAIN, "ratio", note),
        )

    def _width_in_tension(self, s: SectionTerms, row: Row) -> float:
        """Return the width of the row, or the mean width of the concrete round it if that is more.

        A flange that the row does not reach across is left out, as it gets flange bars of its own.
        """
        assert s.source is not None
        flange = self.geometry.tension_flange(s.source.bending)
        if flange.thickness and row.width < flange.width - 2 * row.centre_cover:
            return row.width
        depth = 2 * float(s.h - s.d)
        from_tension_face = HOGGING if s.source.bending == SAGGING else SAGGING
        stretched = self.geometry.zone(from_tension_face, depth)
        return max(row.width, float(stretched.area) / depth)

    def crack_spacing(self, ffs: Value, Ef: Value) -> tuple[Value, Value]:
        """Return the two limits on the spacing of side and flange bars, in mm.

        CSA controls cracks by z and has no such spacing, so we borrow KDS 14 20 68's, for a crack of 0.7 mm.
        The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
        ffs and Ef are the bars' service stress and modulus, in MPa.
        """
        return bar_rules.crack_spacing_at_usual_width(ffs, Ef, self.kb)

    def sustained_rule(self, s: SectionTerms, M: Value, layer: Layer) -> Outcome:
        """Return the check of one layer of bars against creep rupture: CSA S806-12, 7.1.2.2-3.

        M is the sustained moment, in N·mm. Only glass has a limit of its own. Other fibres are held to their
        limit in service, and are "not checked" if they have none. A limit in the beam file replaces all
        these.
        """
        given = self.settings.sustained_stress_limit
        fibre = layer.material.type
        if fibre == "glass" and given is None:
            _, Ef = self.layer_terms(s, layer)
            limit = equations.sustained_glass_limit(Ef)
            return Outcome("sustained-stress", self.bar_stress(s, M, layer), limit, "stress")
        share = given or equations.SERVICE_STRESS_SHARES.get(fibre)
        return self.stress_rule("sustained-stress", s, M, layer, share, "sustained_stress_limit")

    def long_term(self, total: Value, live: Value, sustained: Value) -> Value:
        """Return the long-term deflection, `total` plus a time factor times `sustained`: CSA S806-12, 8.3.2.

        `total`, `live` and `sustained` are the immediate deflections under the whole service load, the live
        load and the sustained load. All are in mm, and `live` is not used.
        """
        if self.settings.sustained_months <= 12:
            S = equations.short_term_time_factor(self.name, self.time_factor())
        else:
            S = self.name("S", self.time_factor(), "ratio", "Time factor")
        return total + S * sustained

    # Anchorage and spacing

    def development_length(self, stress: Value, layer: Layer, row: Row, share: Value | None) -> Value:
        """Return the development length of a straight bar, in mm: CSA S806-12, 9.3.

        `stress` is the stress to develop, in MPa. `layer` holds the bar, and `row` is all the bars that stand
        side by side with it. `share` is the area of bars needed over the area provided, which shortens the
        length; None takes no such credit.
        """
        spacing, dc, _, _ = row.bond_terms(self.name, layer)
        bar_area = layer.area / layer.count
        db = self.name("d_b", layer.diameter, "length", "Bar diameter")
        Ab = self.name("A_b", bar_area, "area", "Area of one bar")
        factors = equations.bond_factors(self.name, row.concrete_below, bar_area, layer.material.type)
        dcs = equations.splitting_cover(dc, spacing, db)
        return equations.development_length(factors, stress, Ab, db, dcs, self.concrete.fc, share)

    def anchoring_moment(self, s: SectionTerms) -> Value:
        """Return the factored resistance in N·mm, which we take as M in end anchorage, ld <= M/V + la."""
        return self.resistance(s)

    def hook_length(self, s: SectionTerms, layer: Layer) -> Value:
        """Return the development length of a hook, in mm, which we borrow from KDS 14 20 68."""
        return bar_rules.hook_length(self, s, layer, bar_rules.STRONG_HOOK_IN_BUILDINGS)

    @property
    def layer_gap(self) -> float:
        """The least clear gap between layers, in mm, which we borrow from KDS 14 20 50."""
        return bar_rules.LAYER_GAP

    def least_gap(self, db: Value, aggregate: Value) -> Value:
        """Return the least clear gap between the bars of a row, in mm, which we borrow from KDS 14 20 50.

        db is the bars' diameter, and `aggregate` the size of the coarse aggregate, in mm.
        """
        return bar_rules.least_gap(db, aggregate, self.layer_gap)


def _nearer_to_passing(first: Outcome, second: Outcome) -> Outcome:
    """Return the outcome with the lower utilisation, for a rule that can be met in either of two ways."""
    return min(first, second, key=_utilisation)


def _utilisation(outcome: Outcome) -> float:
    assert outcome.demand is not None and outcome.capacity is not None
    return float(value_of(outcome.demand) / value_of(outcome.capacity))
