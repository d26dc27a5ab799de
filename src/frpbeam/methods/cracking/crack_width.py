"""The width of a flexural crack at the tension face, in mm. The moment M is in N·mm, and may be an array."""

import math
from typing import NamedTuple

from frpbeam.methods.registry import CRACK_WIDTH, Limit, register
from frpbeam.methods.section_terms import Namer, SectionTerms
from frpbeam.methods.terms import (
    Constant,
    Value,
    let,
    maximum,
    minimum,
    solved,
    sqrt,
    untraced,
    value_of,
    where,
)
from frpbeam.model.strips import Strip

K_T = Constant("k_t", 0.4, "ratio", "For long-term load")
_K_2 = Constant("k_2", 0.5, "ratio", "For bending")
_K_W = Constant("k_w", 1.7, "ratio", "Calculated width over the mean")
_WRITTEN_FOR_STEEL = Limit("written for steel bars, and not validated against FRP beams", lambda face: True)
_NOT_VALIDATED = Limit("not validated here against FRP beams", lambda face: True)


class BarRow(NamedTuple):
    """One row of tension bars that stand side by side, in plain numbers."""

    cover: float  # from the tension face to their centres
    area: float
    stiffness: float  # ΣEA
    bars: float  # their number
    diameters: float  # their sum
    squared_diameters: float  # the sum of their squares


class TensionFace(NamedTuple):
    """A cracked section and the bars nearest its tension face, as the inputs of the crack width equations."""

    s: SectionTerms
    fct: Value  # the concrete's tensile strength
    dc: Value  # cover to the centres
    c: Value  # clear cover
    spacing: Value
    width: Value  # that the row is spread across
    yt: Value  # from the gross centroid to the face
    rows: tuple[BarRow, ...]  # from the face inward
    hf: Value | None = None  # of a stretched flange that the row is spread into
    name: Namer = untraced
    strips: tuple[Strip, ...] = ()  # from the stretched face, of a shape with no closed form
    fills_the_width: bool = False  # of that shape, at the row's depth

    @property
    def x(self) -> Value:
        """The depth of the cracked elastic neutral axis, in mm."""
        return let("x", self.s.k * self.s.d, "length", "Cracked neutral axis")

    @property
    def beta(self) -> Value:
        """The strain at the tension face over that at the outer bars."""
        h, x = self.s.h, self.x
        return let("beta", (h - x) / (h - self.dc - x), "ratio", "Strain at the face over that at the bars")

    def bar_strain(self, M: Value) -> Value:
        """Return the strain of the outermost tension bars at a crack, under the moment M in N·mm.

        The section is cracked and elastic, with no creep.
        """
        s = self.s
        return let("eps_f", M * (s.h - self.dc - self.x) / (s.Ec * s.Icr), "ratio", "Bar strain at the crack")


class Tie(NamedTuple):
    """The bars in the concrete that carries tension between cracks: their ratio, modulus and diameter."""

    rho: Value
    E: Value
    diameter: Value


def _rows_within(face: TensionFace, depth: Value) -> list[BarRow]:
    """Return the outer row, and the other rows within a depth of the tension face."""
    return [face.rows[0], *(row for row in face.rows[1:] if row.cover <= value_of(depth))]


def _mean_diameter(rows: list[BarRow]) -> float:
    """Return the equivalent diameter of mixed bars, in mm: EN 1992-1-1:2004 Eq. 7.12."""
    return sum(row.squared_diameters for row in rows) / sum(row.diameters for row in rows)


def _area_within(strips: tuple[Strip, ...], depth: float, widest: float) -> float:
    """Return the area of straight-sided strips down to a depth, with no width counted beyond `widest`."""
    area = 0.0
    for strip in strips:
        if strip.near >= depth:
            continue
        far = min(strip.far, depth)
        narrow, wide = sorted((strip.width, strip.width_at(far)))
        mean = min((narrow + wide) / 2, widest)
        if narrow < widest < wide:
            mean = widest - (widest - narrow) ** 2 / (2 * (wide - narrow))
        area += mean * (far - strip.near)
    return area


def _effective_area(face: TensionFace, depth: Value, width: Value) -> Value:
    """Return the effective area of concrete in tension, in mm².

    Unless `width` narrows it, a row that fills the section's width holds all the concrete of a taper.
    """
    note = "Effective area of concrete in tension"
    if face.strips:
        is_whole = face.fills_the_width and value_of(width) >= value_of(face.width)
        area = _area_within(face.strips, float(depth), math.inf if is_whole else float(width))
        return solved("A_c,eff", area, "area", f"{note}, from the outline", depth, width)
    concrete = width * depth
    if face.hf is not None:
        concrete = concrete - maximum(width - face.s.bw, 0) * maximum(depth - face.hf, 0)
    return let("A_c,eff", concrete, "area", note)


def _tie(face: TensionFace, depth: Value, width: Value) -> Tie:
    """Return the bars within an effective area of this depth and width."""
    rows = _rows_within(face, depth)
    area = sum(row.area for row in rows)
    effective = _effective_area(face, depth, width)
    bars = face.name("A_f,eff", area, "area", "Bars within the effective area")
    return Tie(
        let("rho_eff", bars / effective, "ratio", "Effective reinforcement ratio"),
        face.name("E_f,eff", sum(row.stiffness for row in rows) / area, "modulus", "Their modulus"),
        face.name("d_b,eq", _mean_diameter(rows), "length", "Their equivalent diameter"),
    )


def _strain_difference(face: TensionFace, tie: Tie, M: Value) -> Value:
    """Return the mean strain of the bars less that of the concrete between cracks.

    It is Eq. 7.9 of the 2004 edition and Eq. 9.11 of 2023, whose floors agree for long-term load.
    """
    strain = face.bar_strain(M)
    relief = K_T * face.fct * (1 + tie.E / face.s.Ec * tie.rho) / (tie.rho * tie.E)
    return let(
        "Delta_eps", maximum(strain - relief, 0.6 * strain), "ratio", "Mean bar strain less the concrete's"
    )


@register(CRACK_WIDTH, "ec2-2004", "EN 1992-1-1:2004", "Eq. 7.8-7.14", _WRITTEN_FOR_STEEL)
def ec2_2004(face: TensionFace, M: Value, k1: Value) -> Value:
    """Return the crack width of EN 1992-1-1:2004 Eq. 7.8-7.14, in mm. `k1` is the bond coefficient.

    `face` holds the cracked section and its tension bars, and M is the service moment, in N·mm.
    """
    h, x = face.s.h, face.x
    depth = minimum(2.5 * (h - face.s.d), (h - x) / 3, h / 2)
    tie = _tie(face, let("h_c,eff", depth, "length", "Effective depth of concrete in tension"), face.width)
    with_close_bars = 3.4 * face.c + 0.425 * k1 * _K_2 * tie.diameter / tie.rho
    spacing = where(face.spacing <= 5 * face.dc, with_close_bars, 1.3 * (h - x))
    crack_spacing = let("s_r,max", spacing, "length", "Largest crack spacing")
    return let("w", crack_spacing * _strain_difference(face, tie, M), "length", "Crack width")


def _depth_2023(face: TensionFace, db: Value) -> Value:
    """Return the effective depth of concrete in tension, in mm: EN 1992-1-1:2023, Figure 9.3.

    Rows within ten diameters of each other share one effective area.
    """
    depth = minimum(face.dc + 5 * db, 10 * db, 3.5 * face.dc)
    innermost = face.rows[0].cover
    for row in face.rows[1:]:
        if row.cover - innermost <= 10 * value_of(db):
            innermost = row.cover
    rise = innermost - face.rows[0].cover
    if rise:
        depth = depth + face.name("s_y", rise, "length", "From the outer row to the inner one")
    depth = minimum(depth, face.s.h - face.x, face.s.h / 2)
    return let("h_c,eff", depth, "length", "Effective depth of concrete in tension")


@register(CRACK_WIDTH, "ec2-2023", "EN 1992-1-1:2023", "Eq. 9.8-9.18", _WRITTEN_FOR_STEEL)
def ec2_2023(face: TensionFace, M: Value, kb: Value) -> Value:
    """Return the crack width of EN 1992-1-1:2023 Eq. 9.8-9.18, in mm. `kb` is the bond coefficient.

    `face` holds the cracked section and its tension bars, and M is the service moment, in N·mm.
    """
    db = face.name("d_b", _mean_diameter([face.rows[0]]), "length", "Diameter of the outer bars")
    count = face.name("n_b", face.rows[0].bars, "ratio", "Number of the outer bars")
    depth = _depth_2023(face, db)
    width = let("b_c,eff", minimum(face.width, 10 * db * count), "length", "Effective width")
    tie = _tie(face, depth, width)
    k_fl = let("k_fl", maximum(1 - depth / (2 * face.yt), 0.5), "ratio", "For the stress before cracking")
    by_bond = 1.5 * face.c + k_fl * kb * tie.diameter / (7.2 * tie.rho)
    crack_spacing = let(
        "s_r,m", minimum(by_bond, 1.3 * (face.s.h - face.x) / _K_W), "length", "Mean crack spacing"
    )
    return let(
        "w", _K_W * face.beta * crack_spacing * _strain_difference(face, tie, M), "length", "Crack width"
    )


def frosch_width(strain: Value, beta: Value, kb: Value, dc: Value, spacing: Value) -> Value:
    """Return Frosch's crack width, in the unit of the cover: ACI 440.1R-06 Eq. 8-9.

    `strain` is that of the bars, and `beta` the strain at the face over it. `kb` is the bond coefficient, and
    `dc` the cover to the bars' centres.
    """
    return let("w", 2 * strain * beta * kb * sqrt(dc**2 + (spacing / 2) ** 2), "length", "Crack width")


@register(CRACK_WIDTH, "aci-440.1r-06", "ACI 440.1R-06", "Eq. 8-9", _NOT_VALIDATED)
def aci_2006(face: TensionFace, M: Value, kb: Value) -> Value:
    """Return the crack width of ACI 440.1R-06 Eq. 8-9, in mm. `kb` is the bond coefficient.

    `face` holds the cracked section and its tension bars, and M is the service moment, in N·mm.
    """
    return frosch_width(face.bar_strain(M), face.beta, kb, face.dc, face.spacing)
