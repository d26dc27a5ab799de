"""A section's curvature after creep and shrinkage, uncracked and cracked. Creep lowers the modulus."""

from typing import NamedTuple

import numpy as np

from frpbeam.mechanics.member.zones import Zone
from frpbeam.mechanics.section.curve import Actions
from frpbeam.mechanics.section.properties import Elastic, cracked, uncracked
from frpbeam.model.beam import Concrete
from frpbeam.model.result import Array

_SWEEP = np.linspace(0, 1, 80) ** 2  # the curvatures that are solved for, as shares of the largest


class Age(NamedTuple):
    """How far concrete has aged: its creep coefficient, and its free shrinkage strain."""

    creep: float = 0.0
    shrinkage: float = 0.0


class CurvatureLine(NamedTuple):
    """A linear law: curvature = initial + flexibility x moment, both positive the way the zone bends."""

    initial: float
    flexibility: float


def _line(
    zone: Zone, concrete: Concrete, elastic: Elastic, shrinkage: float, from_depth: float
) -> CurvatureLine:
    """Return the curvature line of an elastic section. FRP bars above `from_depth` are left out.

    The shrinkage curvature is εcs n S/I: EN 1992-1-1:2004, Eq. 7.21.
    """
    rigidity, restraint = concrete.modulus * elastic.inertia, 0.0
    for layer in zone.layers:
        depth = zone.beam.section.depth_of(layer, zone.bending)
        if depth >= from_depth or layer.material.is_steel:
            restraint += layer.area * layer.material.modulus * (depth - elastic.centroid)
    return CurvatureLine(shrinkage * restraint / rigidity, 1 / rigidity)


def _crept(concrete: Concrete, age: Age) -> Concrete:
    """Return the concrete with its effective modulus, Ec/(1 + creep)."""
    return concrete._replace(modulus=concrete.modulus / (1 + age.creep))


def uncracked_line(zone: Zone, concrete: Concrete, age: Age) -> CurvatureLine:
    """Return the shrinkage curvature and 1/EI of an uncracked transformed section, after creep.

    `zone` is the section with its bars, in sagging or in hogging. `age` gives the creep coefficient and the
    shrinkage strain. The curvature is in 1/mm, and is positive the way that the section is bent.
    """
    concrete = _crept(concrete, age)
    elastic = uncracked(concrete, zone.beam.section, zone.layers, zone.bending)
    return _line(zone, concrete, elastic, age.shrinkage, 0.0)


def elastic_cracked(zone: Zone, concrete: Concrete, age: Age, moments: Array) -> Array:
    """Return the curvature of an elastic, fully cracked section under each moment, after creep and shrinkage.

    `zone` is the section with its bars, in sagging or in hogging. Moments (N·mm) and curvatures (1/mm) are
    positive that way. `age` gives the creep coefficient and the shrinkage strain.

    The neutral axis is that of the elastic cracked section, whatever the shrinkage.
    """
    concrete, in_compression = _crept(concrete, age), zone.beam.file.analysis.frp_in_compression
    elastic = cracked(concrete, zone.beam.section, zone.layers, zone.bending, in_compression)
    line = _line(zone, concrete, elastic, age.shrinkage, 0.0 if in_compression else elastic.centroid)
    return line.initial + line.flexibility * moments


def nonlinear_cracked(zone: Zone, concrete: Concrete, age: Age, moments: Array) -> Array:
    """Return the curvature of a cracked section under each moment after creep and shrinkage, nonlinearly.

    `zone` is the section with its bars, in sagging or in hogging, and must have bars in tension. Moments
    (N·mm) and curvatures (1/mm) are positive that way. The stress-strain laws are those of the section's
    moment-curvature curve, with the concrete's strains multiplied by 1 + creep. A moment above the highest
    that is carried gets the curvature at that peak.
    """
    assert zone.curve is not None
    curvatures = _SWEEP * (zone.curve.curvature[-1] * (1 + age.creep) + age.shrinkage / zone.depth)
    section = zone.curve._section.crept(age.creep)
    carried = section.balanced(curvatures, Actions(shrinkage=age.shrinkage)).moment
    rising = slice(int(carried.argmax()) + 1)
    return np.interp(moments, np.maximum.accumulate(carried[rising]), curvatures[rising])
