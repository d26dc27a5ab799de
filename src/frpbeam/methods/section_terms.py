"""A section as the published equations see it, and the elastic quantities that they all share."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

from ..model.beam import SAGGING, Concrete, Layer, Section, Stirrups
from .terms import Constant, Value, let, sqrt, untraced, value_of, where

E_STEEL = Constant("E_s", 200_000, "modulus", "Modulus of steel")
Namer = Callable[..., Value]  # `terms.given` or `terms.untraced`


class StirrupTerms(NamedTuple):
    Av: Value
    s: Value
    Ev: Value
    strength: Value
    bend_strength: Value
    bend_radius: Value
    diameter: Value
    fibre: str
    given_bend_strength: Value = None  # only if the user gave it

    @classmethod
    def of(cls, stirrups: Stirrups, name: Namer = untraced) -> "StirrupTerms":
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


class Source(NamedTuple):
    concrete: Concrete
    section: Section
    layers: tuple[Layer, ...]
    bending: str


@dataclass(frozen=True)
class SectionTerms:
    """The tension layers become one, at their centre of stiffness, which is exact while they are elastic.

    `dt` and `If` are None unless the layers lie at several depths; `hf` is None without a flange in
    compression. Bars in the compressed half are left out, as every one of these methods leaves them.
    """

    b: Value  # at the compression face
    bw: Value
    h: Value
    d: Value
    Af: Value
    Ef: Value
    ffu: Value
    fc: Value
    Ec: Value
    Ig: Value
    Mcr: Value
    fibre: str = "glass"  # of the layer that ruptures first
    hf: Value = None
    dt: Value = None  # depth of the layer that ruptures first
    If: Value = None  # second moment of the layers about d
    stirrups: StirrupTerms | None = None
    shear_span: Value = None
    source: Source | None = None
    aggregate_size: Value = None  # only if the user gave it
    arching: float = 0.0  # the share of the short tests' arching that this web is credited with

    def but(self, **changes: Any) -> "SectionTerms":
        return replace(self, **changes)

    def untraced(self) -> "SectionTerms":
        plain = {field.name: value_of(getattr(self, field.name)) for field in fields(self)}
        plain["stirrups"] = self.stirrups and StirrupTerms(*map(value_of, self.stirrups))
        return SectionTerms(**plain)

    @cached_property
    def tension_layers(self) -> tuple[Layer, ...]:
        return (
            self.source.section.tension_layers(self.source.layers, self.source.bending) if self.source else ()
        )

    @cached_property
    def fibres(self) -> set[str]:
        return {layer.material.type for layer in self.tension_layers} or {self.fibre}

    @cached_property
    def rho(self) -> Value:
        return let("rho_f", self.Af / (self.b * self.d), "ratio", "Reinforcement ratio")

    @cached_property
    def eps_fu(self) -> Value:
        return let("eps_fu", self.ffu / self.Ef, "ratio", "Rupture strain")

    @cached_property
    def n(self) -> Value:
        return let("n_f", self.Ef / self.Ec, "ratio", "Modular ratio")

    @cached_property
    def k(self) -> Value:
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
    def Icr(self) -> Value:
        k, d = self.k, self.d
        concrete = self.b * (k * d) ** 3 / 3
        if self.hf is not None:
            concrete = where(
                k * d <= self.hf, concrete, concrete - (self.b - self.bw) * (k * d - self.hf) ** 3 / 3
            )
        inertia = concrete + self.n * self.Af * d**2 * (1 - k) ** 2
        return let(
            "I_cr", inertia if self.If is None else inertia + self.n * self.If, "inertia", "Cracked inertia"
        )

    def cracking_ratio(self, Ma: Value) -> Value:
        return let("r", self.Mcr / Ma, "ratio", "Cracking moment over the applied moment")


def gross_terms(section: Section, bending: str, fr: Value, name: Namer = untraced) -> tuple[Value, ...]:
    """The web's width, the height, the gross inertia and the cracking moment."""
    bw = name("b_w" if section.flange_thickness else "b", section.width, "length", "Width")
    h = name("h", section.height, "length", "Height")
    if section.flange_thickness:
        bf = name("b", section.flange_width, "length", "Flange width")
        hf = name("h_f", section.flange_thickness, "length", "Flange thickness")
        area = let("A_g", bw * h + (bf - bw) * hf, "area", "Gross area")
        y = let("y_g", (bw * h**2 + (bf - bw) * hf**2) / (2 * area), "length", "Centroid, from the top")
        inertia = (bw * h**3 + (bf - bw) * hf**3) / 3 - area * y**2
        yt = h - y if bending == SAGGING else y
    else:
        inertia, yt = bw * h**3 / 12, h / 2
    Ig = let("I_g", inertia, "inertia", "Gross inertia")
    return bw, h, Ig, let("M_cr", fr * Ig / yt, "moment", "Cracking moment")


def concrete_terms(concrete: Concrete, name: Namer = untraced) -> Concrete:
    return Concrete(
        name("f'_c", concrete.fc, "stress", "Concrete strength"),
        name("E_c", concrete.modulus, "modulus", "Concrete modulus"),
        name("f_r", concrete.tensile_strength, "stress", "Cracking stress"),
    )


def section_terms(
    source: Source,
    name: Namer = untraced,
    concrete: Concrete | None = None,
    reduction: Callable[[str], float] = lambda fibre: 1.0,
) -> SectionTerms:
    """`reduction`, a code's factor on each fibre's strength, only decides which layer ruptures first."""
    _, section, layers, bending = source
    fc, Ec, fr = concrete or concrete_terms(source.concrete, name)
    bars = [(section.depth_of(layer, bending), layer) for layer in section.tension_layers(layers, bending)]
    area = sum(layer.area for _, layer in bars)
    stiffness = sum(layer.area * layer.material.modulus for _, layer in bars)
    d = sum(depth * layer.area * layer.material.modulus for depth, layer in bars) / stiffness
    modulus = stiffness / area

    def balanced_axis(bar: tuple[float, Layer]) -> float:
        material = bar[1].material
        return bar[0] / (0.003 + reduction(material.type) * material.strength / material.modulus)

    dt, first = max(bars, key=balanced_axis)
    spread = sum((depth - d) ** 2 * layer.area * layer.material.modulus for depth, layer in bars) / modulus
    layered = spread > 1e-12 * area * d**2
    flanged = section.flange_thickness > 0 and bending == SAGGING
    mean = ", mean of the layers" if len(bars) > 1 else ""
    bw, h, Ig, Mcr = gross_terms(section, bending, fr, name)
    return SectionTerms(
        b=name("b", section.flange_width, "length", "Flange width") if flanged else bw,
        bw=bw,
        h=h,
        d=name("d", d, "length", f"Effective depth{mean}"),
        Af=name("A_f", area, "area", "Area of the tension bars"),
        Ef=name("E_f", modulus, "modulus", f"Bar modulus{mean}"),
        ffu=name(
            "f_fu", first.material.strength * modulus / first.material.modulus, "stress", "Bar strength"
        ),
        fc=fc,
        Ec=Ec,
        Ig=Ig,
        Mcr=Mcr,
        fibre=first.material.type,
        hf=name("h_f", section.flange_thickness, "length", "Flange thickness") if flanged else None,
        dt=name("d_t", dt, "length", "Depth of the layer that ruptures first") if layered else None,
        If=name("I_f", spread, "inertia", "Second moment of the layers about d") if layered else None,
        source=source,
    )


def rectangle_terms(
    b: Any, h: Any, d: Any, concrete: Concrete, Af: Any, Ef: Any, ffu: Any, fibre: str
) -> SectionTerms:
    """For arrays of one-layer rectangles."""
    fc, Ec, fr = concrete
    _, _, Ig, Mcr = gross_terms(Section(b, h, b, 0.0), SAGGING, fr, lambda name, value, *_: value)
    return SectionTerms(b, b, h, d, Af, Ef, ffu, fc, Ec, Ig, Mcr, fibre)
