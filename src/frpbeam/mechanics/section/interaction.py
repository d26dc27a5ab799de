"""The nominal interaction diagram: the peak of the moment-curvature curve under each axial force."""

import math
from dataclasses import dataclass, field

import numpy as np

from frpbeam.mechanics.section.curve import Actions, BentSection
from frpbeam.model.errors import ConvergenceError
from frpbeam.model.result import Array, Result, frozen


@dataclass(frozen=True, eq=False)
class Branch(Result):
    """One side of an interaction diagram, from pure tension to pure compression, in N and N·mm.

    Compression is positive, and moments are about the gross centroid. A moment is positive if it bends the
    section this branch's way. Uneven bars can make it negative. `mode` says how each point fails.
    """

    axial: Array
    moment: Array
    mode: tuple[str, ...]
    _balanced: int | None = field(repr=False)  # the point at which concrete and bar fail at once


def _without_tension(section: BentSection) -> BentSection:
    return section._replace(law=section.law._replace(tensile_strength=0.0))


def axial_range(section: BentSection) -> tuple[float, float]:
    """Return the section's nominal axial strengths, in N: in pure tension (negative) and pure compression."""
    from frpbeam.mechanics.kernels.interaction_kernel import landmarks

    tension, _, compression, _, _ = landmarks(*_without_tension(section).arguments())
    return tension, compression


def nominal_branch(section: BentSection, axis: float, points: int) -> Branch:
    """Return the nominal axial force-moment interaction diagram of a section, in sagging or in hogging.

    It has `points` axial forces, from pure tension to pure compression, in N and N·mm. The concrete carries
    no tension. `axis` is the depth of the gross centroid from the compression face, in mm, and moments are
    about it. ConvergenceError is raised if some force finds no equilibrium.
    """
    from frpbeam.mechanics.kernels.interaction_kernel import landmarks, strengths

    arguments = _without_tension(section).arguments(Actions(axis=axis))
    tension, tension_moment, compression, compression_moment, balanced = landmarks(*arguments)
    diagram = np.empty((3, points))
    diagram[0] = _axial_forces(tension, compression, balanced, points)
    diagram[1:, 0], diagram[1:, -1] = (tension_moment, 0), (compression_moment, -1)
    strengths(*arguments, diagram)
    if not math.isfinite(diagram.sum()):
        raise ConvergenceError("the section found no equilibrium under some axial force; check its laws")
    modes = ["crushing" if bar < 0 else "rupture" for bar in diagram[2].tolist()]
    if math.isnan(balanced):
        modes[0] = "yield"
    corner = None
    if tension < balanced < compression:
        corner = int(np.abs(diagram[0] - balanced).argmin())
    return Branch(frozen(diagram[0]), frozen(diagram[1]), tuple(modes), corner)


def _axial_forces(tension: float, compression: float, balanced: float, points: int) -> Array:
    """Return nearly evenly spaced axial forces that include zero and the balanced force."""
    required = [tension, 0.0, compression]
    if tension < balanced < compression and abs(balanced) > 1e-6 * compression:
        required.append(balanced)
    required.sort()
    indices = [0]
    for force in required[1:]:
        still_to_place = len(required) - 1 - len(indices)
        even = round((force - tension) / (compression - tension) * (points - 1))
        indices.append(min(max(even, indices[-1] + 1), points - 1 - still_to_place))
    return np.interp(np.arange(points), indices, required)
