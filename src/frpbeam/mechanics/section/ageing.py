"""A section's curvature after creep and shrinkage, uncracked and cracked. Creep lowers the modulus."""

from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.member.zones import Zone
from frpbeam.mechanics.section.curve import Actions
from frpbeam.mechanics.section.properties import Elastic, cracked, uncracked
from frpbeam.model.beam import Concrete
from frpbeam.model.result import Array

_SWEEP = np.linspace(0, 1, 80) ** 2


class Age(NamedTuple):
    creep: float = 0.0
    shrinkage: float = 0.0


class CurvatureLine(NamedTuple):
    """curvature = initial + flexibility x moment, the way that the zone bends."""

    initial: float
    flexibility: float


def _line(
    zone: Zone, concrete: Concrete, elastic: Elastic, shrinkage: float, from_depth: float
) -> CurvatureLine:
    """Shrinkage curvature is εcs n S/I: EN 1992-1-1:2004, Eq. 7.21. FRP above `from_depth` is left out."""
    rigidity, restraint = concrete.modulus * elastic.inertia, 0.0
    for layer in zone.layers:
        depth = zone.beam.section.depth_of(layer, zone.bending)
        if depth >= from_depth or layer.material.is_steel:
            restraint += layer.area * layer.material.modulus * (depth - elastic.centroid)
    return CurvatureLine(shrinkage * restraint / rigidity, 1 / rigidity)


def _crept(concrete: Concrete, age: Age) -> Concrete:
    return concrete._replace(modulus=concrete.modulus / (1 + age.creep))


def uncracked_line(zone: Zone, concrete: Concrete, age: Age) -> CurvatureLine:
    concrete = _crept(concrete, age)
    elastic = uncracked(concrete, zone.beam.section, zone.layers, zone.bending)
    return _line(zone, concrete, elastic, age.shrinkage, 0.0)


def elastic_cracked(zone: Zone, concrete: Concrete, age: Age, moments: Array) -> Array:
    """With the neutral axis of the elastic cracked section, whatever the shrinkage."""
    concrete, in_compression = _crept(concrete, age), zone.beam.file.analysis.frp_in_compression
    elastic = cracked(concrete, zone.beam.section, zone.layers, zone.bending, in_compression)
    line = _line(zone, concrete, elastic, age.shrinkage, 0.0 if in_compression else elastic.centroid)
    return line.initial + line.flexibility * moments


def nonlinear_cracked(zone: Zone, concrete: Concrete, age: Age, moments: Array) -> Array:
    """From the section solver, under the laws that the zone was traced with."""
    assert zone.curve is not None
    curvatures = _SWEEP * (zone.curve.curvature[-1] * (1 + age.creep) + age.shrinkage / zone.depth)
    section = zone.curve._section.crept(age.creep)
    carried = section.balanced(curvatures, Actions(shrinkage=age.shrinkage)).moment
    rising = slice(int(carried.argmax()) + 1)
    return np.interp(moments, np.maximum.accumulate(carried[rising]), curvatures[rising])
