"""A section's strength under each axial force that it can carry."""

import math

from frpbeam.mechanics.kernels.jit import inner, kernel
from frpbeam.mechanics.kernels.plane_kernel import (
    DEPTH,
    IS_STEEL,
    MODULUS,
    STRENGTH,
    ActionNumbers,
    Body,
    LawNumbers,
    Plane,
    Scales,
    balance,
    forces_on,
    with_axial,
)
from frpbeam.mechanics.kernels.section_kernel import strength_of
from frpbeam.model.result import Array

_STEPS = 32  # in each round of sampling for the largest axial force
_TOLERANCE = 0.02  # of the curvature at a peak, which leaves the moment within about 0.01%


@inner
def _pure_compression_strain(body: Body) -> float:
    """Return the uniform strain that gives the largest force, by sampling ever closer round the best."""
    low, high, best, most = 0.0, body.law.crushing, 0.0, 0.0
    for _ in range(5):
        step = (high - low) / _STEPS
        for i in range(_STEPS + 1):
            force = forces_on(body, Plane(low + step * i, 0.0)).axial
            if force > most:
                best, most = low + step * i, force
        low, high = max(best - step, 0.0), min(best + step, body.law.crushing)
    return best


@inner
def _pure_tension_strain(body: Body) -> float:
    """Return the strain at which the first FRP bar ruptures; with only steel, at which the last yields."""
    ruptures, yields = math.inf, 0.0
    for i in range(len(body.bars)):
        strain = body.bars[i, STRENGTH] / body.bars[i, MODULUS]
        if body.bars[i, IS_STEEL]:
            yields = max(yields, strain)
        else:
            ruptures = min(ruptures, strain)
    return yields if math.isinf(ruptures) else ruptures


@inner
def _balanced_force(body: Body) -> float:
    """Return the axial force under which the concrete crushes just as a bar ruptures; NaN with no FRP."""
    curvature = math.inf
    for i in range(len(body.bars)):
        if not body.bars[i, IS_STEEL]:
            strain = body.law.crushing + body.bars[i, STRENGTH] / body.bars[i, MODULUS]
            curvature = min(curvature, strain / body.bars[i, DEPTH])
    if math.isinf(curvature):
        return math.nan
    return forces_on(body, Plane(body.law.crushing, curvature)).axial


@kernel
def landmarks(
    pieces: Array, law: LawNumbers, strips: Array, bars: Array, actions: ActionNumbers
) -> tuple[float, float, float, float, float]:
    """Return five key values of a section's interaction diagram, in N and N·mm, compression positive.

    They are the force and moment in pure tension, the same in pure compression, and the balanced force, under
    which the concrete crushes just as a bar ruptures (NaN with no FRP). The arguments are as from
    `BentSection.arguments`: the shape and the scales of the concrete's law, the tables of concrete strips and
    of bars, and the shrinkage and axial force with the depth about which moments are taken.
    """
    body = Body(pieces, Scales(*law), strips, bars, *actions)
    tension = forces_on(body, Plane(-_pure_tension_strain(body), 0.0))
    compression = forces_on(body, Plane(_pure_compression_strain(body), 0.0))
    return tension.axial, tension.moment, compression.axial, compression.moment, _balanced_force(body)


@kernel
def strengths(
    pieces: Array, law: LawNumbers, strips: Array, bars: Array, actions: ActionNumbers, diagram: Array
) -> None:
    """Fill in the section's bending strength under each axial force of an interaction diagram.

    `diagram` has the rows force (N, compression positive), moment (N·mm) and the index of the ruptured layer
    of bars (-1 for crushing). The forces are given. The first and the last column are left as they are. The
    other arguments are as from `BentSection.arguments`: the shape and the scales of the concrete's law, the
    tables of concrete strips and of bars, and the actions besides bending.
    """
    body, start = Body(pieces, Scales(*law), strips, bars, *actions), 0.0
    for i in range(1, diagram.shape[1] - 1):
        force = diagram[0, i]
        start = balance(with_axial(body, force, 0.0), 0.0, start)[0] if force else 0.0
        diagram[1, i], diagram[2, i] = strength_of(with_axial(body, force, start), _TOLERANCE)
