"""The forces on a section under a plane of strain, and the plane that carries a given axial force.

Compression is positive, and the concrete is integrated exactly. Depths run from the compression face.
"""

import math
from typing import NamedTuple

from ..model.result import Array
from .jit import inlined, inner

NEAR, FAR, WIDTH = range(3)  # columns of Body.strips
DEPTH, AREA, MODULUS, STRENGTH, IS_STEEL, IN_COMPRESSION = range(6)  # columns of Body.bars
_UNIFORM = 1e-5  # a strain that varies by less across the section, as a share of itself
_FAR_STRAIN = 1.0  # beyond any material


class Scales(NamedTuple):
    """The numbers of a `laws.Law`."""

    strain: float
    stress: float
    crushing: float
    cracking: float
    tensile_strength: float
    softening: float


class Body(NamedTuple):
    """A section with what acts on it besides bending.

    `shrinkage` is the concrete's initial strain: it would shorten by that much were it free of the bars.
    `axial` acts at the depth `axis`, and moments are taken about that.
    """

    pieces: Array  # the compression shape of `laws`
    law: Scales
    strips: Array  # in order from the compression face
    bars: Array
    shrinkage: float
    axial: float
    axis: float


class Plane(NamedTuple):
    """The strain that stresses the concrete is top - curvature x depth."""

    top: float
    curvature: float


class Forces(NamedTuple):
    axial: float
    stiffness: float  # of the axial force, against `Plane.top`
    moment: float


@inlined
def with_law(body: Body, law: Scales) -> Body:
    return Body(body.pieces, law, body.strips, body.bars, body.shrinkage, body.axial, body.axis)


@inlined
def height_of(body: Body) -> float:
    return body.strips[-1, FAR]


@inner
def concrete_stress(pieces: Array, law: Scales, strain: float) -> tuple[float, float, float]:
    """Stress, and the integrals from zero of stress and of stress x strain."""
    if strain >= 0:
        x, row = strain / law.strain, 0
        while row + 1 < len(pieces) and x >= pieces[row + 1, 0]:
            row += 1
        a, b, c, d = pieces[row, 1], pieces[row, 2], pieces[row, 3], pieces[row, 4]
        first = pieces[row, 5] + x * (a + x * (b * 0.5 + x * (c * (1 / 3) + x * d * 0.25)))
        second = pieces[row, 6] + x * x * (a * 0.5 + x * (b * (1 / 3) + x * (c * 0.25 + x * d * 0.2)))
        work = law.stress * law.strain
        return law.stress * (a + x * (b + x * (c + x * d))), work * first, work * law.strain * second
    cracking, ft, mu = law.cracking, law.tensile_strength, law.softening
    y = -strain / cracking
    if y <= 1:
        stress, first, second = y, y * y * 0.5, y * y * y * (1 / 3)
    else:
        u, lost = (y - 1, (y - 1) / mu) if y - 1 < mu else (mu, 1.0)
        stress, first = 1 - lost, 0.5 + u * (1 - lost * 0.5)
        second = 1 / 3 + u * (1 + u * 0.5 - lost * (0.5 + u * (1 / 3)))
    return -ft * stress, ft * cracking * first, -ft * cracking * cracking * second


@inlined
def _bent_concrete(body: Body, plane: Plane) -> Forces:
    strips = body.strips
    force = slope = moment = 0.0
    near = concrete_stress(body.pieces, body.law, plane.top)
    for i in range(len(strips)):
        far = concrete_stress(body.pieces, body.law, plane.top - plane.curvature * strips[i, FAR])
        slope += strips[i, WIDTH] * (near[0] - far[0])
        force += strips[i, WIDTH] * (near[1] - far[1])
        moment += strips[i, WIDTH] * (near[2] - far[2])
        near = far
    radius = 1 / plane.curvature
    force *= radius
    return Forces(force, slope * radius, (moment * radius - force * plane.top) * radius + force * body.axis)


@inner
def _uniform_concrete(body: Body, strain: float) -> Forces:
    area = first_moment = 0.0
    for i in range(len(body.strips)):
        near, far = body.strips[i, NEAR], body.strips[i, FAR]
        area += body.strips[i, WIDTH] * (far - near)
        first_moment += body.strips[i, WIDTH] * (far - near) * (body.axis - (near + far) * 0.5)
    stress = concrete_stress(body.pieces, body.law, strain)[0]
    tangent = (concrete_stress(body.pieces, body.law, strain + 1e-9)[0] - stress) * 1e9
    return Forces(stress * area, tangent * area, stress * first_moment)


@inlined
def bar_strain(body: Body, plane: Plane, bar: int) -> float:
    return plane.top - plane.curvature * body.bars[bar, DEPTH] + body.shrinkage


@inner
def forces_on(body: Body, plane: Plane) -> Forces:
    if abs(plane.curvature) * height_of(body) > _UNIFORM * abs(plane.top):
        force, slope, moment = _bent_concrete(body, plane)
    else:
        force, slope, moment = _uniform_concrete(body, plane.top)
    bars = body.bars
    for i in range(len(bars)):
        strain = bar_strain(body, plane, i)
        if strain > 0 and not bars[i, IN_COMPRESSION]:
            continue
        stress = bars[i, MODULUS] * strain
        if bars[i, IS_STEEL] and abs(stress) > bars[i, STRENGTH]:
            stress = math.copysign(bars[i, STRENGTH], stress)
        else:
            slope += bars[i, AREA] * bars[i, MODULUS]
        force += bars[i, AREA] * stress
        moment += bars[i, AREA] * stress * (body.axis - bars[i, DEPTH])
    return Forces(force, slope, moment)


@inner
def balance(body: Body, curvature: float, top: float) -> tuple[float, float]:
    """The top strain, nearest the guess `top`, at which the axial force is carried; and the moment.

    By Newton's method inside a bracket. Both are NaN if no strain carries that force.
    """
    across = curvature * height_of(body)
    low = -_FAR_STRAIN if body.axial < 0 else -body.shrinkage
    high = across + body.law.crushing if body.axial > 0 else across
    if not low < top < high:
        top = across * 0.5
    for attempt in range(200):
        force, slope, moment = forces_on(body, Plane(top, curvature))
        excess = force - body.axial
        if abs(excess) <= 1e-9 * (abs(top) * slope + abs(body.axial)):
            return top, moment
        if high - low <= 1e-13 * max(high, -low):
            return (top, moment) if body.axial == 0 else (math.nan, math.nan)
        is_past_the_peak = body.axial > 0 and slope <= 0 and top > across * 0.5
        if excess < 0 and not is_past_the_peak:
            low = top
        else:
            high = top
        top -= excess / slope
        if attempt > 30 or not low < top < high:
            top = (low + high) * 0.5
    return math.nan, math.nan
