"""A section as the published equations see it, and the elastic quantities that they all share.

Names are the symbols of ACI 440. Everything is in N, mm and MPa.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from frpbeam.methods.terms import Constant, Value, citable, let, root, solved, sqrt, untraced, value_of, where
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Concrete
from frpbeam.model.section import POLYGON, RECTANGLE, Section
from frpbeam.model.strips import Moments

E_STEEL = Constant("E_s", 200_000, "modulus", "Modulus of steel")


class Namer(Protocol):
    """Makes an input of an equation: `terms.given` to record the working, or `terms.untraced` not to."""

    def __call__(self, name: str, value: Value, kind: str = ..., note: str = ...) -> Value: ...


class ConcreteTerms(NamedTuple):
    """A concrete's strength, modulus and cracking stress in MPa, as the inputs of equations."""

    fc: Value
    modulus: Value
    tensile_strength: Value


class GrossTerms(NamedTuple):
    """The plain concrete section, in N and mm."""

    bw: Value  # width of the web
    h: Value  # height
    Ig: Value  # second moment of area
    Mcr: Value  # cracking moment


class StirrupTerms(NamedTuple):
    """One zone's stirrups as the inputs of the shear equations, in mm and MPa."""

    Av: Value  # area of all the legs
    s: Value  # spacing
    Ev: Value  # modulus
    strength: Value  # of the straight bar
    bend_strength: Value
    bend_radius: Value
    diameter: Value
    fibre: str
    given_bend_strength: Value | None = None  # only if the user gave it

    @classmethod
    def of(cls, stirrups: Stirrups, name: Namer = untraced) -> "StirrupTerms":
        """Return stirrups of one size and spacing as the inputs of the shear equations, in mm and MPa.

        `name` is `terms.given`, to label the values and record their use for a report, or `terms.untraced`
        for plain numbers.
        """
        return cls(
            name("A_fv", stirrups.area, "area", f"Area of {stirrups.legs} stirrup legs"),
            name("s", stirrups.spacing, "length", "Stirrup spacing"),
            name("E_fv", stirrups.material.modulus, "modulus", "Stirrup modulus"),
            name("f*_fv", stirrups.material.strength, "stress", "Stirrup strength"),
            name("f*_fb", stirrups.bend_strength, "stress", "Stirrup strength at a bend"),
            name("r_b", stirrups.bend_radius, "length", "Bend radius"),
            name("d_bv", stirrups.diameter, "length", "Stirrup diameter"),
            stirrups.material.type,
        )

    def untraced(self) -> "StirrupTerms":
        """Return a copy of the stirrups in plain numbers, whose arithmetic is not recorded for a report."""
        given_bend = self.given_bend_strength
        return StirrupTerms(
            Av=value_of(self.Av),
            s=value_of(self.s),
            Ev=value_of(self.Ev),
            strength=value_of(self.strength),
            bend_strength=value_of(self.bend_strength),
            bend_radius=value_of(self.bend_radius),
            diameter=value_of(self.diameter),
            fibre=self.fibre,
            given_bend_strength=None if given_bend is None else value_of(given_bend),
        )


class Source(NamedTuple):
    """The real section behind some `SectionTerms`: its concrete, outline, bars and direction of bending."""

    concrete: Concrete
    section: Section
    layers: tuple[Layer, ...]
    bending: str


@dataclass(frozen=True)
class SectionTerms:
    """A reinforced section, bent one way, as the inputs of the published equations.

    The tension layers become one, at their centre of stiffness, which is exact while they are elastic. `dt`
    and `If` are None unless the layers lie at several depths. `hf` is None without a flange in compression.
    Bars in the compressed half are left out, as all these methods leave them out.

    An `is_shaped` compression zone is neither a rectangle nor a flange on a web, and has no closed forms. `b`
    is then only the width that ratios are taken on.
    """

    b: Value  # width at the compression face
    bw: Value  # width of the web
    h: Value  # height
    d: Value  # effective depth
    Af: Value  # area of the tension bars
    Ef: Value  # their modulus
    ffu: Value  # their strength
    fc: Value  # concrete strength
    Ec: Value  # concrete modulus
    Ig: Value  # second moment of the gross section
    Mcr: Value  # cracking moment
    fibre: str = "glass"  # of the layer that ruptures first
    hf: Value | None = None  # thickness of the flange in compression
    dt: Value | None = None  # depth of the layer that ruptures first
    If: Value | None = None  # second moment of the layers about d
    stirrups: StirrupTerms | None = None
    shear_span: Value | None = None
    source: Source | None = None  # None for arrays of rectangles
    aggregate_size: Value | None = None  # only if the user gave it
    arching: float = 0.0  # the share of the short tests' arching that this web is credited with
    is_shaped: bool = False
    weakest: Layer | None = None  # the layer that ruptures first

    def but(self, **changes: Any) -> "SectionTerms":
        """Return a copy with some fields changed."""
        return replace(self, **changes)

    def untraced(self) -> "SectionTerms":
        """Return a copy of the section in plain numbers, whose arithmetic is not recorded for a report."""
        plain = {field.name: value_of(getattr(self, field.name)) for field in fields(self)}
        plain["stirrups"] = self.stirrups and self.stirrups.untraced()
        return SectionTerms(**plain)

    @cached_property
    def tension_layers(self) -> tuple[Layer, ...]:
        """The layers of bars on the tension side; empty for a section given only as numbers or arrays."""
        if not self.source:
            return ()
        return self.source.section.tension_layers(self.source.layers, self.source.bending)

    @cached_property
    def fibres(self) -> set[str]:
        """The materials of the tension bars, such as {"glass", "steel"}."""
        return {layer.material.type for layer in self.tension_layers} or {self.fibre}

    @property
    def known_shear_span(self) -> Value:
        """The shear span in mm, for the methods that need one. It fails an assertion if none was given."""
        assert self.shear_span is not None
        return self.shear_span

    @property
    def rupture_depth(self) -> Value:
        """The depth of the layer that ruptures first, in mm: `dt`, or `d` if all lie at one depth."""
        return self.d if self.dt is None else self.dt

    @property
    def is_rectangular(self) -> bool:
        """Whether the compression zone has one width: no flange, and no other shape."""
        return self.hf is None and not self.is_shaped

    @property
    def has_web(self) -> bool:
        """Whether the section has a definite web, as the shear equations need."""
        return not self.source or self.source.section.has_web

    def for_shear(self) -> "SectionTerms":
        """Return the section as the shear equations take it.

        A leaning web counts by its thickness, and a circle as a rectangle. Other sections are unchanged.
        """
        if not self.source:
            return self
        section = self.source.section
        if section.is_circle:
            return self._as_rectangle(self.source.layers)
        if section.shape == POLYGON and 0 < section.web_thickness < section.width * (1 - 1e-6):
            bw = solved("t_w", section.web_thickness, "length", "Webs, square to their faces", self.bw)
            return self.but(bw=bw, is_shaped=True)
        return self

    def _as_rectangle(self, layers: tuple[Layer, ...]) -> "SectionTerms":
        """Return a circle as a rectangle D wide with d = 0.8 D: KDS 14 20 68, 4.3.1(5).

        The depth d is never taken below the lowest bar. Half the bars of a ring count as tension bars.
        """
        assert self.source is not None
        d = circle_shear_depth(self.h)
        lowest = max(self.source.section.depth_of(layer, self.source.bending) for layer in layers)
        if all(layer.ring for layer in layers):  # however it is turned
            lowest = max(layer.depth for layer in layers)
        if lowest < value_of(d):
            d = solved("d_t", lowest, "length", "Depth of the lowest bar", self.h)
        stiffness = sum(
            layer.area * layer.material.modulus * self._share_in_tension(layer) for layer in layers
        )
        Af = circle_tension_area(stiffness / value_of(self.Ef), self.h)
        return self.but(d=d, Af=Af, dt=None, If=None, is_shaped=False)

    def _share_in_tension(self, layer: Layer) -> float:
        """Return the share of a circle's layer that counts as tension bars for shear."""
        if layer.ring:
            return 0.5
        return float(layer in self.tension_layers)

    def zone(self, depth: Value) -> Moments:
        """Return the area, first moment and second moment of the concrete down to a `depth`, in mm.

        The depth is from the compression face, and the moments are about that face. They are plain numbers.
        """
        assert self.source is not None
        return self.source.section.zone(self.source.bending, value_of(depth))

    @cached_property
    def rho(self) -> Value:
        """The reinforcement ratio Af/(b d), on the width of the compression face."""
        return let("rho_f", self.Af / (self.b * self.d), "ratio", "Reinforcement ratio")

    @cached_property
    def eps_fu(self) -> Value:
        """The strain at which the tension bars rupture."""
        return let("eps_fu", self.ffu / self.Ef, "ratio", "Rupture strain")

    @cached_property
    def n(self) -> Value:
        """The modular ratio Ef/Ec."""
        return let("n_f", self.Ef / self.Ec, "ratio", "Modular ratio")

    @cached_property
    def k(self) -> Value:
        """The neutral axis depth of the cracked elastic section, over d."""
        if self.is_shaped:
            return let("k", self._cracked_axis_of_outline() / self.d, "ratio", "Cracked neutral axis over d")
        rho, n = self.rho, self.n
        k = sqrt(2 * rho * n + (rho * n) ** 2) - rho * n
        if self.hf is not None:
            in_flange = let("k_1", k, "ratio", "Neutral axis over d, were it in the flange")
            flange = let("r_f", (self.b - self.bw) * self.hf / (self.bw * self.d), "ratio", "Overhang ratio")
            bars = let("r_w", n * self.Af / (self.bw * self.d), "ratio", "Transformed bars over the web")
            in_web = sqrt((flange + bars) ** 2 + 2 * bars + flange * self.hf / self.d) - (flange + bars)
            k = where(in_flange * self.d <= self.hf, in_flange, in_web)
        return let("k", k, "ratio", "Cracked neutral axis over d")

    @cached_property
    def k_web(self) -> Value:
        """The depth of the cracked elastic neutral axis over d, as the shear equations take it.

        It is `k`, unless a chamfer or an upstand leaves less than the web's width in compression. It is then
        the compressed area over the web's width times d.
        """
        if not (self.is_shaped and self.source):
            return self.k
        share = self.zone(self.k * self.d).area / (self.source.section.width * value_of(self.d))
        if share > value_of(self.k) * (1 - 1e-9):
            return self.k
        return solved("k_w", share, "ratio", "Compressed area, over the web's width times d", self.k)

    def _cracked_axis_of_outline(self) -> Value:
        """Return the cracked elastic neutral axis of a shape with no closed form, in mm."""
        bars, d = float(self.n * self.Af), float(self.d)

        def first_moment(c: float) -> float:
            zone = self.zone(c)
            return zone.area * c - zone.first - bars * (d - c)

        note = "Cracked neutral axis, about which the concrete above balances the transformed bars"
        return solved("c_cr", root(first_moment, 0.0, d), "length", note, self.n, self.Af, self.d)

    @cached_property
    def Icr(self) -> Value:
        """The second moment of the cracked elastic section, transformed to concrete, in mm⁴."""
        k, d = self.k, self.d
        concrete = self.b * (k * d) ** 3 / 3
        if self.is_shaped:
            c = float(k * d)
            area, first, second = self.zone(c)
            note = "Second moment of the concrete above that axis, about it"
            concrete = solved("I_c", second - 2 * c * first + c * c * area, "inertia", note, k)
        elif self.hf is not None:
            concrete = where(
                k * d <= self.hf, concrete, concrete - (self.b - self.bw) * (k * d - self.hf) ** 3 / 3
            )
        inertia = concrete + self.n * self.Af * d**2 * (1 - k) ** 2
        if self.If is not None:
            inertia = inertia + self.n * self.If
        return let("I_cr", inertia, "inertia", "Cracked inertia")

    def cracking_ratio(self, Ma: Value) -> Value:
        """Return Mcr/Ma, the cracking moment over the applied moment. It is not capped at 1."""
        return let("r", self.Mcr / Ma, "ratio", "Cracking moment over the applied moment")


@citable
def circle_shear_depth(diameter: Value) -> Value:
    """Return the effective depth of a circular section for shear, in mm: KDS 14 20 68, 4.3.1(5)."""
    return let("d_0", 0.8 * diameter, "length", "Effective depth of a circle, for shear")


@citable
def circle_tension_area(area: Value, diameter: Value) -> Value:
    """Return `area` unchanged, labelled for the report as that of the bars in half of a circular section.

    It is in mm². The section's `diameter` is only noted as an input, and does not change the value.
    """
    return solved("A_f0", area, "area", "Bars of half the circle", diameter)


@citable
def cracking_moment(fr: Value, Ig: Value, yt: Value) -> Value:
    """Return the moment that cracks a section, in N·mm, at a cracking stress fr in MPa.

    Ig is the gross inertia in mm⁴, and yt the distance from the centroid to the tension face, in mm.
    """
    return let("M_cr", fr * Ig / yt, "moment", "Cracking moment")


def gross_terms(section: Section, bending: str, fr: Value, name: Namer = untraced) -> GrossTerms:
    """Return the width bw, overall height, gross inertia and cracking moment of the plain concrete section.

    They are in N and mm. bw is the width of all the webs together, a circle's diameter, or the mean width
    of a shape with no web. `bending` is "sagging" or "hogging". `fr` is the cracking stress, in MPa.
    `name` is `terms.given`, to record the values for a report, or `terms.untraced` for plain numbers.
    """
    h = name("h", section.height, "length", "Diameter" if section.is_circle else "Height")
    if section.shape == RECTANGLE:
        return _rectangle_gross(name("b", section.width, "length", "Width"), h, fr)
    bw = name("b_w", section.width, "length", "Width" if section.has_web else "Mean width")
    Ig = name("I_g", section.gross.inertia, "inertia", "Gross inertia of the outline")
    yt = name(
        "y_t", section.height - section.centroid(bending), "length", "From its centroid to the tension face"
    )
    return GrossTerms(bw, h, Ig, cracking_moment(fr, Ig, yt))


def _rectangle_gross(b: Value, h: Value, fr: Value) -> GrossTerms:
    """Return the gross properties of a rectangle, by their closed forms."""
    Ig = let("I_g", b * h**3 / 12, "inertia", "Gross inertia")
    return GrossTerms(b, h, Ig, cracking_moment(fr, Ig, h / 2))


def concrete_terms(concrete: Concrete, name: Namer = untraced) -> ConcreteTerms:
    """Return a concrete's strength, modulus and cracking stress, in MPa, as the inputs of equations.

    `name` is `terms.given`, to label the values and record their use for a report, or `terms.untraced` for
    plain numbers.
    """
    return ConcreteTerms(
        name("f'_c", concrete.fc, "stress", "Concrete strength"),
        name("E_c", concrete.modulus, "modulus", "Concrete modulus"),
        name("f_r", concrete.tensile_strength, "stress", "Cracking stress"),
    )


def section_terms(
    source: Source,
    name: Namer = untraced,
    concrete: Concrete | ConcreteTerms | None = None,
    reduction: Callable[[str], float] = lambda fibre: 1.0,
    crushing_strain: float = 0.003,
) -> SectionTerms:
    """Return a real section as the inputs of the published equations: b, d, Af, Ef and so on, in N and mm.

    `source` holds the concrete, the outline, the bars and the direction of bending. It must have tension
    bars, whose layers become one. `name` is `terms.given`, to label the values and record their use for a
    report, or `terms.untraced` for plain numbers.

    `concrete` replaces the source's, as a design code's own does. A code's `reduction` of each fibre's
    strength and its `crushing_strain` only decide which layer ruptures first.
    """
    _, section, layers, bending = source
    fc, Ec, fr = concrete or concrete_terms(source.concrete, name)
    bars = [(section.depth_of(layer, bending), layer) for layer in section.tension_layers(layers, bending)]
    area = sum(layer.area for _, layer in bars)
    stiffness = sum(layer.area * layer.material.modulus for _, layer in bars)
    d = sum(depth * layer.area * layer.material.modulus for depth, layer in bars) / stiffness
    modulus = stiffness / area

    def balanced_axis_depth(bar: tuple[float, Layer]) -> float:
        """Return the layer's balanced neutral axis, over the crushing strain. The deepest ruptures first."""
        depth, layer = bar
        material = layer.material
        rupture_strain = reduction(material.type) * material.strength / material.modulus
        return depth / (crushing_strain + rupture_strain)

    dt, weakest = max(bars, key=balanced_axis_depth)
    spread = sum((depth - d) ** 2 * layer.area * layer.material.modulus for depth, layer in bars) / modulus
    is_layered = spread > 1e-12 * area * d**2
    is_shaped = not section.is_stepped(bending)
    flange = section.compression_flange(bending)
    is_flanged = flange.thickness > 0 and not is_shaped
    mean = ", mean of the layers" if len(bars) > 1 else ""
    bw, h, Ig, Mcr = gross_terms(section, bending, fr, name)
    return SectionTerms(
        b=name("b", flange.width, "length", "Flange width") if is_flanged else bw,
        bw=bw,
        h=h,
        d=name("d", d, "length", f"Effective depth{mean}"),
        Af=name("A_f", area, "area", "Area of the tension bars"),
        Ef=name("E_f", modulus, "modulus", f"Bar modulus{mean}"),
        ffu=name(
            "f_fu", weakest.material.strength * modulus / weakest.material.modulus, "stress", "Bar strength"
        ),
        fc=fc,
        Ec=Ec,
        Ig=Ig,
        Mcr=Mcr,
        fibre=weakest.material.type,
        hf=name("h_f", flange.thickness, "length", "Flange thickness") if is_flanged else None,
        dt=name("d_t", dt, "length", "Depth of the layer that ruptures first") if is_layered else None,
        If=name("I_f", spread, "inertia", "Second moment of the layers about d") if is_layered else None,
        source=source,
        is_shaped=is_shaped,
        weakest=weakest,
    )


def rectangle_terms(
    b: Value, h: Value, d: Value, concrete: Concrete, Af: Value, Ef: Value, ffu: Value, fibre: str
) -> SectionTerms:
    """Return rectangular sections with one layer of bars, as the inputs of the published equations.

    b, h and d are the width, height and effective depth, in mm. Af, Ef and ffu are the bars' area in mm², and
    their modulus and strength in MPa. Each may be an array.
    """
    fc, Ec, fr = concrete
    _, _, Ig, Mcr = _rectangle_gross(b, h, fr)
    return SectionTerms(b, b, h, d, Af, Ef, ffu, fc, Ec, Ig, Mcr, fibre)
