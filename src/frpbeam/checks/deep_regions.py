"""A heavy load close to a support reaches it by a strut, which no sectional rule describes."""

import math
from collections.abc import Iterator

from frpbeam.model.beam import Beam

_LIGHT_SHEAR = 0.04  # of √fc over the web: about what an FRP section carries with no stirrups


def light_shear(beam: Beam) -> float:
    section = beam.section
    web = section.area if section.is_circle else section.width * section.height
    return _LIGHT_SHEAR * math.sqrt(beam.concrete.fc) * web


def deep_regions(beam: Beam) -> Iterator[float]:
    """The supports that have heavy points or short patches within two heights of a face."""
    height = beam.section.height
    concentrated = [load for load in beam.loads if not load.is_moment and load.end - load.start <= height]
    if not concentrated:
        return
    for at, bearing in zip(beam.nodes, beam.bearings):
        for side in (-1, 1) if bearing.holds else ():
            force = sum(
                abs(load.value + load.rise / 2) * (load.end - load.start or 1)
                for load in concentrated
                if 0 < side * ((load.start + load.end) / 2 - at) - bearing.width / 2 <= 2 * height
            )
            if force > light_shear(beam):
                yield at
                break
