"""The nominal diagram of axial force against moment: the top of the curve under each force."""

import math
from dataclasses import dataclass, field

import numpy as np

from frpbeam.mechanics.section.curve import Actions, BentSection
from frpbeam.model.errors import ConvergenceError
from frpbeam.model.result import Array, Result, frozen


@dataclass(frozen=True, eq=False)
class Branch(Result):
    """From pure tension to pure compression, which is positive. Moments are about the gross centroid.

    A moment is positive if it bends the section this branch's way. Uneven bars can make it negative.
    """

    axial: Array
    moment: Array
    mode: tuple[str, ...]
    _balanced: int | None = field(repr=False)  # the point at which concrete and bar fail at once


def _cracked(section: BentSection) -> BentSection:
    return section._replace(law=section.law._replace(tensile_strength=0.0))


def axial_range(section: BentSection) -> tuple[float, float]:
    """The forces in pure tension and in pure compression."""
    from frpbeam.mechanics.kernels.interaction_kernel import landmarks

    tension, _, compression, _, _ = landmarks(*_cracked(section).arguments())
    return tension, compression


def nominal_branch(section: BentSection, axis: float, points: int) -> Branch:
    """The concrete carries no tension. `axis` is the depth of the gross centroid."""
    from frpbeam.mechanics.kernels.interaction_kernel import landmarks, strengths

    arguments = _cracked(section).arguments(Actions(axis=axis))
    tension, torn, compression, squashed, balanced = landmarks(*arguments)
    diagram = np.empty((3, points))
    diagram[0] = _forces(tension, compression, balanced, points)
    diagram[1:, 0], diagram[1:, -1] = (torn, 0), (squashed, -1)
    strengths(*arguments, diagram)
    if not math.isfinite(diagram.sum()):
        raise ConvergenceError("the section found no equilibrium under some axial force; check its laws")
    modes = ["crushing" if bar < 0 else "rupture" for bar in diagram[2].tolist()]
    if math.isnan(balanced):
        modes[0] = "yield"
    corner = int(np.abs(diagram[0] - balanced).argmin()) if tension < balanced < compression else None
    return Branch(frozen(diagram[0]), frozen(diagram[1]), tuple(modes), corner)


def _forces(tension: float, compression: float, balanced: float, points: int) -> Array:
    """Nearly even, with a point at no force, and one at the corner between rupture and crushing."""
    is_apart = tension < balanced < compression and abs(balanced) > 1e-6 * compression
    knots = sorted([tension, 0.0, *([balanced] if is_apart else []), compression])
    indices = [0]
    for later, force in zip(range(len(knots) - 2, -1, -1), knots[1:]):
        even = round((force - tension) / (compression - tension) * (points - 1))
        indices.append(min(max(even, indices[-1] + 1), points - 1 - later))
    return np.interp(np.arange(points), indices, knots)
