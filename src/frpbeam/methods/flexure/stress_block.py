"""Strain compatibility with a rectangular stress block, for any layers and any shape."""

from functools import cached_property

from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Condition, Value, let, root, solved, sqrt, value_of, where
from frpbeam.model.bars import Layer


class StressBlock:
    """A stress `alpha` x fc over `beta` x c, crushing at `eps_cu`; `phi_f` factors the bars' force."""

    def __init__(self, s: SectionTerms, alpha: Value, beta: Value, eps_cu: Value, phi_f: Value = 1) -> None:
        self.s = s
        self.alpha = alpha
        self.beta = beta
        self.eps_cu = eps_cu
        self.phi_f = phi_f

    @cached_property
    def cb(self) -> Value:
        """The neutral axis at which crushing and rupture coincide, in mm."""
        s = self.s
        depth = s.d if s.dt is None else s.dt
        return let("c_b", depth * self.eps_cu / (self.eps_cu + s.eps_fu), "length", "Balanced neutral axis")

    def stress_at_rupture(self, c: Value) -> Value:
        """The layers' mean stress as the first ruptures, with the neutral axis at `c`, in MPa."""
        s = self.s
        if s.dt is None:
            return s.ffu
        return let("f_fr", s.ffu * (s.d - c) / (s.dt - c), "stress", "Mean bar stress when a layer ruptures")

    @cached_property
    def rho_fb(self) -> Value:
        """The ratio of bars at which crushing and rupture coincide."""
        s, eps_cu = self.s, self.eps_cu
        if s.is_rectangular and s.dt is None:
            ratio = (
                self.alpha
                * self.beta
                * (s.fc / (self.phi_f * s.ffu))
                * (s.Ef * eps_cu / (s.Ef * eps_cu + s.ffu))
            )
        else:
            force = (
                self.alpha
                * s.fc
                * self.area(let("a_b", self.beta * self.cb, "length", "Balanced block depth"))
            )
            ratio = force / (self.phi_f * self.stress_at_rupture(self.cb) * s.b * s.d)
        return let("rho_fb", ratio, "ratio", "Balanced ratio")

    @cached_property
    def ruptures(self) -> Condition:
        return self.s.rho <= self.rho_fb

    @property
    def crushes(self) -> Condition:
        return self.s.rho > self.rho_fb

    def area(self, a: Value) -> Value:
        """Of a block `a` deep, in mm²."""
        s = self.s
        if s.hf is None:
            return s.b * a
        return let(
            "A_c", where(a <= s.hf, s.b * a, s.bw * a + (s.b - s.bw) * s.hf), "area", "Area of the block"
        )

    def centroid(self, a: Value, name: str) -> Value:
        """Of a block `a` deep, from the compression face, in mm."""
        s = self.s
        if s.hf is None:
            return a / 2
        in_web = (s.bw * a**2 + (s.b - s.bw) * s.hf**2) / (2 * (s.bw * a + (s.b - s.bw) * s.hf))
        return let(name, where(a <= s.hf, a / 2, in_web), "length", "Centroid of the block")

    @cached_property
    def crushing(self) -> tuple[Value, Value]:
        """The mean bar stress and the block's depth when the concrete crushes."""
        s, alpha, beta, phi_f = self.s, self.alpha, self.beta, self.phi_f
        Ef, eps_cu, fc = s.Ef, self.eps_cu, s.fc
        ff = (
            sqrt((Ef * eps_cu) ** 2 / 4 + alpha * beta * fc * Ef * eps_cu / (phi_f * s.rho)) - Ef * eps_cu / 2
        )
        if s.hf is None:
            ff = let("f_f", ff, "stress", "Bar stress at crushing")
            return ff, let("a", phi_f * s.Af * ff / (alpha * fc * s.b), "length", "Block depth")
        trial = let("f_f1", ff, "stress", "Bar stress, were the block in the flange")
        depth = let("a_1", phi_f * s.Af * trial / (alpha * fc * s.b), "length", "Block depth on that trial")
        f0 = let(
            "f_0",
            alpha * fc * (s.b - s.bw) * s.hf / (phi_f * s.Af),
            "stress",
            "Bar stress held by the overhangs",
        )
        web = alpha * beta * fc * Ef * eps_cu * s.bw * s.d / (phi_f * s.Af)
        in_web = sqrt((Ef * eps_cu + f0) ** 2 / 4 + web) - (Ef * eps_cu - f0) / 2
        ff = let("f_f", where(depth <= s.hf, trial, in_web), "stress", "Bar stress at crushing")
        a = where(depth <= s.hf, depth, phi_f * s.Af * (ff - f0) / (alpha * fc * s.bw))
        return ff, let("a", a, "length", "Block depth")

    @cached_property
    def c(self) -> Value:
        """The neutral axis at crushing, in mm."""
        return let("c", self.crushing[1] / self.beta, "length", "Neutral axis at crushing")

    def governing_stress(self) -> Value:
        """At failure, in the layer nearest to rupture."""
        s, ff = self.s, self.crushing[0]
        return where(self.ruptures, s.ffu, ff if s.dt is None else ff * (s.dt - self.c) / (s.d - self.c))

    def moment(self, ff: Value, centroid: Value, c: Value) -> Value:
        """Of the bars at a mean stress `ff`, about the concrete's force, in N·mm."""
        s = self.s
        moment = self.phi_f * s.Af * ff * (s.d - centroid)
        # Layers at several depths carry a couple of their own.
        return moment if s.If is None else moment + self.phi_f * s.If * ff / (s.d - c)

    def crushing_moment(self) -> Value:
        """In N·mm, whether or not the bars would rupture sooner."""
        ff, a = self.crushing
        return self.moment(ff, self.centroid(a, "y_c"), self.c)

    def rupture_moment(self) -> Value:
        """With the balanced lever arm, which is on the safe side."""
        return self.moment(
            self.stress_at_rupture(self.cb), self.centroid(self.beta * self.cb, "y_b"), self.cb
        )


class ShapedBlock(StressBlock):
    """On a compression zone with no closed form, whose area and centroid come from the outline."""

    def area(self, a: Value) -> Value:
        return solved("A_c", self.s.zone(a).area, "area", "Area of the section within that depth", a)

    def centroid(self, a: Value, name: str) -> Value:
        zone = self.s.zone(a)
        return solved(name, zone.first / zone.area, "length", "Centroid of the section within that depth", a)

    def crushing_axis(self, bars: list[tuple[float, float]]) -> float:
        """Of bars given as their depths and stiffnesses; those above the axis carry nothing."""
        stress, beta = float(self.alpha * self.s.fc), float(self.beta)
        strain = float(self.phi_f * self.eps_cu)

        def excess(c: float) -> float:
            pull = strain * sum(stiffness * max(depth - c, 0) for depth, stiffness in bars)
            return stress * self.s.zone(beta * c).area * c - pull

        return float(root(excess, 0.0, max(depth for depth, _ in bars)))

    @cached_property
    def crushing(self) -> tuple[Value, Value]:
        s = self.s
        axis = self.crushing_axis([(float(s.d), float(s.Af * s.Ef))])
        note = "Neutral axis at crushing, by iteration until the block balances the bars"
        c = solved("c_u", axis, "length", note, self.alpha, self.beta, self.eps_cu, s.fc, s.Af, s.Ef, s.d)
        ff = let("f_f", s.Ef * self.eps_cu * (s.d - c) / c, "stress", "Bar stress at crushing")
        return ff, let("a", self.beta * c, "length", "Block depth")

    def with_bars_below_the_axis(self, layers: tuple[Layer, ...]) -> "ShapedBlock":
        """A ring has bars in tension above its centre, too."""
        s, source, weakest = self.s, self.s.source, self.s.weakest
        assert source is not None and weakest is not None
        depths = [source.section.depth_of(layer, source.bending) for layer in layers]
        bars = [(depth, layer.area * layer.material.modulus) for depth, layer in zip(depths, layers)]
        dt = max(depth for depth, layer in zip(depths, layers) if layer.material == weakest.material)
        balanced = dt * float(self.eps_cu / (self.eps_cu + s.eps_fu))
        axis = max(self.crushing_axis(bars), balanced)
        areas = [(depth, stiffness / value_of(s.Ef)) for depth, stiffness in bars if depth > axis]
        area = sum(each for _, each in areas)
        d = sum(depth * each for depth, each in areas) / area
        spread = sum((depth - d) ** 2 * each for depth, each in areas)
        stretched = s.but(
            Af=solved("A_T", area, "area", "Area of all the bars below the neutral axis", s.h),
            d=solved("d_T", d, "length", "Their mean depth", s.h),
            dt=solved("d_T,max", dt, "length", "Depth of the bar that ruptures first", s.h),
            If=solved("I_T", spread, "inertia", "Their second moment about their mean depth", s.h),
        )
        return ShapedBlock(stretched, self.alpha, self.beta, self.eps_cu, self.phi_f)


def block_on(s: SectionTerms, alpha: Value, beta: Value, eps_cu: Value, phi_f: Value = 1) -> StressBlock:
    """In closed form, if the compression zone has one."""
    if not (s.is_shaped and s.source):
        return StressBlock(s, alpha, beta, eps_cu, phi_f)
    block = ShapedBlock(s, alpha, beta, eps_cu, phi_f)
    if s.source.section.is_circle and "steel" not in s.fibres:
        return block.with_bars_below_the_axis(tuple(x for x in s.source.layers if not x.material.is_steel))
    return block
