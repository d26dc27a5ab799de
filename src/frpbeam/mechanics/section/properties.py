"""Elastic properties of a section. Bars displace no concrete; depths are from the compression face."""

import math
from dataclasses import dataclass

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Concrete
from frpbeam.model.result import Result
from frpbeam.model.section import Section
from frpbeam.model.strips import Moments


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


def _elastic(concrete: Moments, points: list[tuple[float, float]]) -> Elastic:
    area, first, second = map(float, concrete)
    for depth, size in points:
        area, first, second = area + size, first + size * depth, second + size * depth**2
    return Elastic(area, first / area, second - first**2 / area)


def uncracked(concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str) -> Elastic:
    whole = section.zone(bending, section.height)
    return _elastic(whole, _transformed_bars(concrete, section, layers, bending))


def cracking_moment(concrete: Concrete, section: Section, elastic: Elastic) -> float:
    return concrete.tensile_strength * elastic.inertia / (section.height - elastic.centroid)


def _transformed_bars(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str
) -> list[tuple[float, float]]:
    return [
        (section.depth_of(bar, bending), bar.area * bar.material.modulus / concrete.modulus) for bar in layers
    ]


def cracked(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str, frp_in_compression: bool
) -> Elastic:
    bars = _transformed_bars(concrete, section, layers, bending)
    always = [frp_in_compression or layer.material.is_steel for layer in layers]
    c = section.height
    for _ in range(200):  # moving to the centroid of what is left is Newton's method
        working = [bar for bar, counts in zip(bars, always) if counts or bar[0] >= c]
        found = _elastic(section.zone(bending, c), working)
        if math.isclose(c, c := found.centroid, rel_tol=1e-13):
            break
    return found


def section_properties(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str, frp_in_compression: bool
) -> Properties:
    gross = uncracked(concrete, section, (), bending)
    transformed = uncracked(concrete, section, layers, bending)
    moments = (cracking_moment(concrete, section, elastic) for elastic in (gross, transformed))
    return Properties(
        gross, transformed, cracked(concrete, section, layers, bending, frp_in_compression), *moments
    )
