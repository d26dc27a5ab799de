"""Elastic properties of a section. Bars displace no concrete; depths are from the compression face."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Concrete
from frpbeam.model.result import Result
from frpbeam.model.section import Section
from frpbeam.model.strips import Moments


@dataclass(frozen=True)
class Elastic(Result):
    """The area, the depth of the centroid and the second moment of area of an elastic section, in mm."""

    area: float
    centroid: float
    inertia: float


@dataclass(frozen=True)
class Properties(Result):
    """A section's elastic properties (gross, uncracked transformed and cracked) and cracking moments."""

    gross: Elastic
    transformed: Elastic
    cracked: Elastic
    cracking_moment: float  # of the gross section, as the codes take it
    transformed_cracking_moment: float


class _TransformedBars(NamedTuple):
    """A layer of bars as the area of concrete that is equally stiff."""

    depth: float
    area: float


def _elastic(concrete: Moments, bars: list[_TransformedBars]) -> Elastic:
    """Return the properties of some concrete together with some transformed bars."""
    area, first, second = map(float, concrete)
    for depth, bar_area in bars:
        area += bar_area
        first += bar_area * depth
        second += bar_area * depth**2
    return Elastic(area, first / area, second - first**2 / area)


def uncracked(concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str) -> Elastic:
    """Return the area, centroid and second moment of area of the uncracked transformed section, in mm.

    `bending` is "sagging" or "hogging", and the centroid's depth is from the compression face. With no layers
    of bars, the result is that of the gross section.
    """
    whole = section.zone(bending, section.height)
    return _elastic(whole, _transformed_bars(concrete, section, layers, bending))


def cracking_moment(concrete: Concrete, section: Section, elastic: Elastic) -> float:
    """Return the moment at which the tension face reaches the concrete's tensile strength, in N·mm.

    `elastic` has the properties of the uncracked section, gross or transformed, with the centroid's depth
    measured from the compression face.
    """
    return concrete.tensile_strength * elastic.inertia / (section.height - elastic.centroid)


def _transformed_bars(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str
) -> list[_TransformedBars]:
    bars = []
    for layer in layers:
        area = layer.area * layer.material.modulus / concrete.modulus
        bars.append(_TransformedBars(section.depth_of(layer, bending), area))
    return bars


def cracked(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str, frp_in_compression: bool
) -> Elastic:
    """Return the area, centroid and second moment of area of the elastic cracked section, in mm.

    `bending` is "sagging" or "hogging". The centroid is the neutral axis, as a depth from the compression
    face. Concrete carries no tension. FRP bars in compression count only if `frp_in_compression`; steel
    always does.
    """
    bars = _transformed_bars(concrete, section, layers, bending)
    counts_in_compression = [frp_in_compression or layer.material.is_steel for layer in layers]
    c = section.height
    for _ in range(200):  # moving to the centroid of what is left is Newton's method
        working = [bar for bar, counts in zip(bars, counts_in_compression) if counts or bar.depth >= c]
        found = _elastic(section.zone(bending, c), working)
        if math.isclose(c, found.centroid, rel_tol=1e-13):
            break
        c = found.centroid
    return found


def section_properties(
    concrete: Concrete, section: Section, layers: tuple[Layer, ...], bending: str, frp_in_compression: bool
) -> Properties:
    """Return a section's gross, transformed and cracked properties, and its cracking moments.

    `bending` is "sagging" or "hogging", and depths are from the compression face. Units are N and mm.
    `frp_in_compression` says whether FRP bars in compression count in the cracked section.
    """
    gross = uncracked(concrete, section, (), bending)
    transformed = uncracked(concrete, section, layers, bending)
    return Properties(
        gross=gross,
        transformed=transformed,
        cracked=cracked(concrete, section, layers, bending, frp_in_compression),
        cracking_moment=cracking_moment(concrete, section, gross),
        transformed_cracking_moment=cracking_moment(concrete, section, transformed),
    )
