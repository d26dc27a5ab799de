"""Deep regions: a heavy load close to a support reaches it by a strut, which no sectional rule describes."""

import math
from collections.abc import Iterator

from frpbeam.model.beam import Beam
from frpbeam.model.loads import Load

_LIGHT_SHEAR = 0.04  # of √fc over the web: about what an FRP section carries with no stirrups


def light_shear(beam: Beam) -> float:
    """Return 0.04 √fc bw h, in N: the force under which, by our own rule, a deep region is ignored.

    A deep region is the length between a support and a concentrated load close to it. A circle takes its
    gross area for bw h.
    """
    section = beam.section
    web_area = section.area if section.is_circle else section.width * section.height
    return _LIGHT_SHEAR * math.sqrt(beam.concrete.fc) * web_area


def concentrated_loads(beam: Beam) -> list[Load]:
    """Return the point loads, and the distributed loads that are no longer than the section's height."""
    height = beam.section.height
    return [load for load in beam.loads if not load.is_moment and load.end - load.start <= height]


def force_of(load: Load) -> float:
    """Return the magnitude of a point load, or of the resultant of a distributed load, unfactored, in N."""
    length = load.end - load.start or 1.0
    return abs(load.value + load.rise / 2) * length


def deep_regions(beam: Beam) -> Iterator[float]:
    """Yield the place of each support that has a heavy concentrated load within two heights of a face.

    The loads on one side are heavy if together they exceed `light_shear`. Vehicles are not counted. A place
    is the support's centre, in mm from the left end. The height is the section's, and the face is the
    support's.
    """
    height = beam.section.height
    concentrated = concentrated_loads(beam)
    if not concentrated:
        return
    for at, bearing in zip(beam.nodes, beam.bearings):
        if not bearing.holds:
            continue
        for side in (-1, 1):
            forces = []
            for load in concentrated:
                from_face = side * ((load.start + load.end) / 2 - at) - bearing.width / 2
                if 0 < from_face <= 2 * height:
                    forces.append(force_of(load))
            if sum(forces) > light_shear(beam):
                yield at
                break
