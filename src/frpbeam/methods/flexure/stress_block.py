"""Strain compatibility with a rectangular stress block, for any layers and any shape."""

from functools import cached_property
from typing import NamedTuple

from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Condition, Value, let, root, solved, sqrt, value_of, where
from frpbeam.model.bars import Layer


class Crushing(NamedTuple):
    """The state of a section when its concrete crushes."""

    bar_stress: Value  # the mean of the layers, in MPa
    block_depth: Value  # in mm


class StressBlock:
    """A section's flexural failure by a rectangular stress block, in closed form.

    The block has a stress `alpha` x fc over a depth `beta` x c, where c is the depth of the neutral axis. The
    concrete crushes at the strain `eps_cu`. `phi_f` is a material factor on the bars' force.
    """

    def __init__(self, s: SectionTerms, alpha: Value, beta: Value, eps_cu: Value, phi_f: Value = 1) -> None:
        self.s = s
        self.alpha = alpha
        self.beta = beta
        self.eps_cu = eps_cu
        self.phi_f = phi_f

    @cached_property
    def cb(self) -> Value:
        """The depth of the neutral axis at which crushing and rupture coincide, in mm."""
        s = self.s
        depth = s.rupture_depth * self.eps_cu / (self.eps_cu + s.eps_fu)
        return let("c_b", depth, "length", "Balanced neutral axis")

    def stress_at_rupture(self, c: Value) -> Value:
        """Return the mean stress of the tension bars, in MPa, as the first layer of them ruptures.

        `c` is the depth of the neutral axis, in mm. With all the bars at one depth, the result is their
        strength.
        """
        s = self.s
        if s.dt is None:
            return s.ffu
        return let("f_fr", s.ffu * (s.d - c) / (s.dt - c), "stress", "Mean bar stress when a layer ruptures")

    @cached_property
    def rho_fb(self) -> Value:
        """The balanced reinforcement ratio, at which crushing and rupture coincide."""
        s, eps_cu = self.s, self.eps_cu
        if s.is_rectangular and s.dt is None:
            axis_over_d = s.Ef * eps_cu / (s.Ef * eps_cu + s.ffu)
            ratio = self.alpha * self.beta * (s.fc / (self.phi_f * s.ffu)) * axis_over_d
        else:
            ab = let("a_b", self.beta * self.cb, "length", "Balanced block depth")
            force = self.alpha * s.fc * self.area(ab)
            ratio = force / (self.phi_f * self.stress_at_rupture(self.cb) * s.b * s.d)
        return let("rho_fb", ratio, "ratio", "Balanced ratio")

    @cached_property
    def ruptures(self) -> Condition:
        """Whether the bars rupture before the concrete crushes, or at the same time."""
        return self.s.rho <= self.rho_fb

    @property
    def crushes(self) -> Condition:
        """Whether the concrete crushes before the bars rupture."""
        return self.s.rho > self.rho_fb

    def area(self, a: Value) -> Value:
        """Return the area of a stress block that is `a` deep, in mm²."""
        s = self.s
        if s.hf is None:
            return s.b * a
        return let(
            "A_c", where(a <= s.hf, s.b * a, s.bw * a + (s.b - s.bw) * s.hf), "area", "Area of the block"
        )

    def centroid(self, a: Value, name: str) -> Value:
        """Return the depth from the compression face to the centroid of a stress block `a` deep, in mm.

        `name` is the result's symbol in the calculation report.
        """
        s = self.s
        if s.hf is None:
            return a / 2
        in_web = (s.bw * a**2 + (s.b - s.bw) * s.hf**2) / (2 * (s.bw * a + (s.b - s.bw) * s.hf))
        return let(name, where(a <= s.hf, a / 2, in_web), "length", "Centroid of the block")

    @cached_property
    def crushing(self) -> Crushing:
        """The mean bar stress and the block's depth when the concrete crushes."""
        s, alpha, beta, phi_f = self.s, self.alpha, self.beta, self.phi_f
        Ef, eps_cu, fc = s.Ef, self.eps_cu, s.fc
        under_root = (Ef * eps_cu) ** 2 / 4 + alpha * beta * fc * Ef * eps_cu / (phi_f * s.rho)
        in_rectangle = sqrt(under_root) - Ef * eps_cu / 2
        if s.hf is not None:
            return self._crushing_with_flange(in_rectangle, s.hf)
        ff = let("f_f", in_rectangle, "stress", "Bar stress at crushing")
        return Crushing(ff, let("a", phi_f * s.Af * ff / (alpha * fc * s.b), "length", "Block depth"))

    def _crushing_with_flange(self, in_rectangle: Value, hf: Value) -> Crushing:
        """Return the state at crushing of a flanged section, whose block may reach into the web.

        `in_rectangle` is the bar stress in a rectangle as wide as the flange.
        """
        s, alpha, beta, phi_f = self.s, self.alpha, self.beta, self.phi_f
        Ef, eps_cu, fc = s.Ef, self.eps_cu, s.fc
        ff1 = let("f_f1", in_rectangle, "stress", "Bar stress, were the block in the flange")
        a1 = let("a_1", phi_f * s.Af * ff1 / (alpha * fc * s.b), "length", "Block depth on that trial")
        overhangs = alpha * fc * (s.b - s.bw) * hf / (phi_f * s.Af)
        f0 = let("f_0", overhangs, "stress", "Bar stress held by the overhangs")
        web = alpha * beta * fc * Ef * eps_cu * s.bw * s.d / (phi_f * s.Af)
        in_web = sqrt((Ef * eps_cu + f0) ** 2 / 4 + web) - (Ef * eps_cu - f0) / 2
        ff = let("f_f", where(a1 <= hf, ff1, in_web), "stress", "Bar stress at crushing")
        a = where(a1 <= hf, a1, phi_f * s.Af * (ff - f0) / (alpha * fc * s.bw))
        return Crushing(ff, let("a", a, "length", "Block depth"))

    @cached_property
    def c(self) -> Value:
        """The depth of the neutral axis at crushing, in mm."""
        return let("c", self.crushing.block_depth / self.beta, "length", "Neutral axis at crushing")

    def governing_stress(self) -> Value:
        """Return the stress at failure in the layer that is nearest to rupture, in MPa."""
        s, at_crushing = self.s, self.crushing.bar_stress
        if s.dt is not None:
            at_crushing = at_crushing * (s.dt - self.c) / (s.d - self.c)
        return where(self.ruptures, s.ffu, at_crushing)

    def moment(self, ff: Value, centroid: Value, c: Value) -> Value:
        """Return the moment of the bars' force about the concrete's, in N·mm.

        `ff` is the bars' mean stress. `centroid` is the depth of the concrete's force, and `c` that of the
        neutral axis.
        """
        s = self.s
        moment = self.phi_f * s.Af * ff * (s.d - centroid)
        if s.If is None:
            return moment
        # Layers at several depths carry a couple of their own.
        return moment + self.phi_f * s.If * ff / (s.d - c)

    def crushing_moment(self) -> Value:
        """Return the moment at crushing in N·mm, whether or not the bars would rupture sooner."""
        ff, a = self.crushing
        return self.moment(ff, self.centroid(a, "y_c"), self.c)

    def rupture_moment(self) -> Value:
        """Return the moment at bar rupture in N·mm, whether or not the concrete would crush sooner.

        It takes the lever arm of balanced failure, which is safe for a section whose bars do rupture.
        """
        return self.moment(
            self.stress_at_rupture(self.cb), self.centroid(self.beta * self.cb, "y_b"), self.cb
        )


class ShapedBlock(StressBlock):
    """A stress block on a compression zone with no closed form.

    Its area and centroid come from the outline.
    """

    def area(self, a: Value) -> Value:
        """Return the area of the section within a depth `a` of the compression face, in mm²."""
        return solved("A_c", self.s.zone(a).area, "area", "Area of the section within that depth", a)

    def centroid(self, a: Value, name: str) -> Value:
        """Return the depth of the centroid of the concrete within a depth `a` of the compression face, in mm.

        `name` is the result's symbol in the calculation report.
        """
        zone = self.s.zone(a)
        return solved(name, zone.first / zone.area, "length", "Centroid of the section within that depth", a)

    def crushing_axis(self, bars: list[tuple[float, float]]) -> float:
        """Return the depth of the neutral axis at crushing, in mm, by iteration.

        Each of `bars` is a depth and an axial stiffness EA. Bars above the axis carry nothing.
        """
        stress, beta = float(self.alpha * self.s.fc), float(self.beta)
        strain = float(self.phi_f * self.eps_cu)

        def excess(c: float) -> float:
            tension = strain * sum(stiffness * max(depth - c, 0) for depth, stiffness in bars)
            return stress * self.s.zone(beta * c).area * c - tension

        return float(root(excess, 0.0, max(depth for depth, _ in bars)))

    @cached_property
    def crushing(self) -> Crushing:
        """The mean bar stress and the block's depth when the concrete crushes, by iteration."""
        s = self.s
        axis = self.crushing_axis([(float(s.d), float(s.Af * s.Ef))])
        note, how = "Neutral axis at crushing", "by iteration until the block balances the bars"
        c = solved(
            "c_u", axis, "length", note, self.alpha, self.beta, self.eps_cu, s.fc, s.Af, s.Ef, s.d, how=how
        )
        ff = let("f_f", s.Ef * self.eps_cu * (s.d - c) / c, "stress", "Bar stress at crushing")
        return Crushing(ff, let("a", self.beta * c, "length", "Block depth"))

    def with_bars_below_the_axis(self, layers: tuple[Layer, ...]) -> "ShapedBlock":
        """Return a new stress block analysis, with all `layers` below the neutral axis as tension bars.

        This is for a circle, whose ring has bars in tension above mid-depth too. The axis is that at
        crushing, or the balanced one if that is deeper.
        """
        s, source, weakest = self.s, self.s.source, self.s.weakest
        assert source is not None and weakest is not None
        depths = [source.section.depth_of(layer, source.bending) for layer in layers]
        bars = [(depth, layer.area * layer.material.modulus) for depth, layer in zip(depths, layers)]
        dt = max(depth for depth, layer in zip(depths, layers) if layer.material == weakest.material)
        balanced = dt * float(self.eps_cu / (self.eps_cu + s.eps_fu))
        axis = max(self.crushing_axis(bars), balanced)
        areas = [(depth, stiffness / value_of(s.Ef)) for depth, stiffness in bars if depth > axis]
        area = sum(part for _, part in areas)
        d = sum(depth * part for depth, part in areas) / area
        spread = sum((depth - d) ** 2 * part for depth, part in areas)
        with_all_bars = s.but(
            Af=solved("A_T", area, "area", "Area of all the bars below the neutral axis", s.h),
            d=solved("d_T", d, "length", "Their mean depth", s.h),
            dt=solved("d_T,max", dt, "length", "Depth of the bar that ruptures first", s.h),
            If=solved("I_T", spread, "inertia", "Their second moment about their mean depth", s.h),
        )
        return ShapedBlock(with_all_bars, self.alpha, self.beta, self.eps_cu, self.phi_f)


def block_on(s: SectionTerms, alpha: Value, beta: Value, eps_cu: Value, phi_f: Value = 1) -> StressBlock:
    """Return the flexural analysis of a section by a rectangular stress block, in closed form if it has one.

    The block has a stress of `alpha` times fc, over `beta` times the depth of the neutral axis. The concrete
    crushes at the strain `eps_cu`. `phi_f` is a material factor on the bars' force.
    """
    if not (s.is_shaped and s.source):
        return StressBlock(s, alpha, beta, eps_cu, phi_f)
    block = ShapedBlock(s, alpha, beta, eps_cu, phi_f)
    if s.source.section.is_circle and "steel" not in s.fibres:
        frp_layers = tuple(layer for layer in s.source.layers if not layer.material.is_steel)
        return block.with_bars_below_the_axis(frp_layers)
    return block
