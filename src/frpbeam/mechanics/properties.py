"""Elastic properties of a section. Bars displace no concrete; depths are from the compression face."""

import math
from dataclasses import dataclass

from ..model.beam import Concrete, Layer, Section
from ..model.result import Result


@dataclass(frozen=True)
class Elastic(Result):
    area: float
    centroid: float
    inertia: float


@dataclass(frozen=True)
class Properties(Result):
    gross: Elastic
    transformed: Elastic
    cracked: Elastic
    cracking_moment: float  # of the gross section, as the codes take it
    transformed_cracking_moment: float


def _elastic(strips: list[tuple[float, float, float]], points: list[tuple[float, float]]) -> Elastic:
    area, first, second = (
        sum(b * (far ** (p + 1) - near ** (p + 1)) / (p + 1) for near, far, b in strips)
        + sum(size * depth**p for depth, size in points)
        for p in range(3)
    )
    return Elastic(area, first / area, second - first**2 / area)


def uncracked(concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str) -> Elastic:
    return _elastic(section.strips(bending), _transformed_bars(concrete, section, layers, bending))


def cracking_moment(concrete: Concrete, section: Section, elastic: Elastic) -> float:
    return concrete.tensile_strength * elastic.inertia / (section.height - elastic.centroid)


def _transformed_bars(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str
) -> list[tuple[float, float]]:
    return [
        (section.depth_of(bar, bending), bar.area * bar.material.modulus / concrete.modulus) for bar in layers
    ]


def section_properties(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str, frp_in_compression: bool
) -> Properties:
    bars = _transformed_bars(concrete, section, layers, bending)
    always = [frp_in_compression or layer.material.is_steel for layer in layers]
    c = section.height
    for _ in range(200):  # moving to the centroid of what is left is Newton's method
        strips = [(near, min(far, c), b) for near, far, b in section.strips(bending) if near < c]
        cracked = _elastic(strips, [bar for bar, counts in zip(bars, always) if counts or bar[0] >= c])
        if math.isclose(c, c := cracked.centroid, rel_tol=1e-13):
            break
    gross = uncracked(concrete, section, (), bending)
    transformed = uncracked(concrete, section, layers, bending)
    moments = (cracking_moment(concrete, section, elastic) for elastic in (gross, transformed))
    return Properties(gross, transformed, cracked, *moments)
