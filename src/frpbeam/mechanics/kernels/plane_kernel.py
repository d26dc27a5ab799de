"""The forces on a section under a plane of strain, and the plane that carries a given axial force.

Compression is positive, and the concrete is integrated exactly. Depths run from the compression face. Units
are N, mm and MPa.
"""

import math
from typing import NamedTuple

from frpbeam.mechanics.kernels.jit import inlined, inner
from frpbeam.model.result import Array

NEAR, FAR, WIDTH, FAR_WIDTH, IS_ROUND = range(5)  # columns of Body.strips, as `strips.Strip`
DEPTH, AREA, MODULUS, STRENGTH, IS_STEEL, IN_COMPRESSION = range(6)  # columns of Body.bars
# Columns of Body.pieces: the strain at which a piece of the law starts, the four coefficients of its cubic,
# and the constants of the integrals of stress and of stress x strain.
_ELASTIC_TENSION, _SOFTENING = -1, -2  # the numbers of the law's two pieces in tension
_UNIFORM = 1e-5  # a strain is taken as uniform if it varies across the section by less than this share
_FAR_STRAIN = 1.0  # beyond any material; it bounds the search for equilibrium

# A `laws.Law`'s numbers and a section's `curve.Actions` reach the kernels as plain tuples, which Numba reads
# faster than named ones.
LawNumbers = tuple[float, float, float, float, float, float]
ActionNumbers = tuple[float, float, float, float]
_Orders0To4 = tuple[float, float, float, float, float]  # an integral for each power from 0 to 4


class Scales(NamedTuple):
    """The numbers that turn the shape of a `laws.Law` into strains and stresses.

    `strain` and `stress` scale the shape in compression. `crushing` and `cracking` are strains. `softening`
    is the length of the falling branch in tension, in cracking strains.
    """

    strain: float
    stress: float
    crushing: float
    cracking: float
    tensile_strength: float
    softening: float


class Body(NamedTuple):
    """A section, with the shrinkage and the axial force that act on it besides bending.

    `shrinkage` is the concrete's initial strain: it would shorten by that much were it free of the bars. The
    force `axial` acts at the depth `axis`, and moments are taken about that depth. `start` is the strain
    under the axial force with no curvature.
    """

    pieces: Array  # the compression shape of `laws`
    law: Scales
    strips: Array  # in order from the compression face
    bars: Array
    shrinkage: float
    axial: float
    axis: float
    start: float


class Plane(NamedTuple):
    """A plane of strain. The strain that stresses the concrete is top - curvature x depth."""

    top: float
    curvature: float


class Forces(NamedTuple):
    """The axial force and the moment that a plane of strain causes, and the axial tangent stiffness."""

    axial: float
    stiffness: float  # of the axial force, against `Plane.top`
    moment: float


@inlined
def with_law(body: Body, law: Scales) -> Body:
    """Return a copy of the cross-section `body`, with other strains and stresses in its concrete's law."""
    return Body(body.pieces, law, body.strips, body.bars, body.shrinkage, body.axial, body.axis, body.start)


@inlined
def with_axial(body: Body, axial: float, start: float) -> Body:
    """Return a copy of the cross-section `body` under another axial force, in N, compression positive.

    `start` is the uniform strain that this force causes with no curvature.
    """
    return Body(body.pieces, body.law, body.strips, body.bars, body.shrinkage, axial, body.axis, start)


@inlined
def height_of(body: Body) -> float:
    """Return the overall height of the section, in mm."""
    return body.strips[-1, FAR]


@inner
def concrete_stress(pieces: Array, law: Scales, strain: float) -> tuple[float, float, float]:
    """Return the concrete's stress at a strain, and the integrals from zero of stress and stress x strain.

    Compression is positive, and the stress is in MPa. `pieces` is the shape of the compression law, with a
    row for each of its cubics. `law` scales that shape, and gives the law in tension.
    """
    if strain >= 0:
        x, row = strain / law.strain, 0
        while row + 1 < len(pieces) and x >= pieces[row + 1, 0]:
            row += 1
        a, b, c, d = pieces[row, 1], pieces[row, 2], pieces[row, 3], pieces[row, 4]
        first = pieces[row, 5] + x * (a + x * (b * 0.5 + x * (c * (1 / 3) + x * d * 0.25)))
        second = pieces[row, 6] + x * x * (a * 0.5 + x * (b * (1 / 3) + x * (c * 0.25 + x * d * 0.2)))
        energy_scale = law.stress * law.strain
        return (
            law.stress * (a + x * (b + x * (c + x * d))),
            energy_scale * first,
            energy_scale * law.strain * second,
        )
    cracking, ft, mu = law.cracking, law.tensile_strength, law.softening
    y = -strain / cracking
    if y <= 1:
        stress, first, second = y, y * y * 0.5, y * y * y * (1 / 3)
    else:
        # u is the strain along the softening branch, and `lost` the share of the strength that is gone.
        if y - 1 < mu:
            u, lost = y - 1, (y - 1) / mu
        else:
            u, lost = mu, 1.0
        stress, first = 1 - lost, 0.5 + u * (1 - lost * 0.5)
        second = 1 / 3 + u * (1 + u * 0.5 - lost * (0.5 + u * (1 / 3)))
    return -ft * stress, ft * cracking * first, -ft * cracking * cracking * second


@inlined
def _piece_strains(body: Body, piece: int) -> tuple[float, float]:
    """Return the least and the greatest strain at which one polynomial piece of the law holds."""
    law, pieces = body.law, body.pieces
    if piece == _ELASTIC_TENSION:
        return -law.cracking, 0.0
    if piece == _SOFTENING:
        return -law.cracking * (1 + law.softening), -law.cracking
    end = pieces[piece + 1, 0] * law.strain if piece + 1 < len(pieces) else math.inf
    return pieces[piece, 0] * law.strain, end


@inlined
def _piece_series(body: Body, piece: int, strain: float) -> tuple[float, float, float, float]:
    """Return the four coefficients of the Taylor series of one piece of the law about a strain."""
    law, pieces = body.law, body.pieces
    if piece < 0:
        modulus = law.tensile_strength / law.cracking
        if piece == _ELASTIC_TENSION:
            return modulus * strain, modulus, 0.0, 0.0
        falling = -modulus / law.softening
        return falling * (strain + law.cracking) - law.tensile_strength, falling, 0.0, 0.0
    a, b, c, d = pieces[piece, 1], pieces[piece, 2], pieces[piece, 3], pieces[piece, 4]
    per = 1 / law.strain
    x, f = strain * per, law.stress
    first, second = f * per * (b + x * (2 * c + 3 * d * x)), f * per * per * (c + 3 * d * x)
    return f * (a + x * (b + x * (c + x * d))), first, second, f * per * per * per * d


@inlined
def _circle_integrals(u: float) -> _Orders0To4:
    """Return the antiderivatives of u^k √(1 - u²), for k from 0 to 4."""
    u = min(max(u, -1.0), 1.0)
    side = math.sqrt(1 - u * u)
    cube = side * side * side
    zeroth, first = (u * side + math.asin(u)) * 0.5, -cube * (1 / 3)
    second = (zeroth - u * cube) * 0.25
    return zeroth, first, second, (2 * first - u * u * cube) * 0.2, (3 * second - u * u * u * cube) * (1 / 6)


@inner
def _band(strips: Array, i: int, near: float, far: float) -> tuple[float, float, _Orders0To4]:
    """Return the centre, the half-height and the moments of area of strip `i` between two depths.

    The moments are of order 0 to 4, about the centre, with distances measured in half-heights.
    """
    top, height, width = strips[i, NEAR], strips[i, FAR] - strips[i, NEAR], strips[i, WIDTH]
    if strips[i, IS_ROUND]:
        centre, half = top + height * 0.5, height * 0.5
        a, b = _circle_integrals((near - centre) / half), _circle_integrals((far - centre) / half)
        s = width * half
        return (
            centre,
            half,
            (s * (b[0] - a[0]), s * (b[1] - a[1]), s * (b[2] - a[2]), s * (b[3] - a[3]), s * (b[4] - a[4])),
        )
    centre, half, taper = (near + far) * 0.5, (far - near) * 0.5, (strips[i, FAR_WIDTH] - width) / height
    even, odd = 2 * half * (width + taper * (centre - top)), 2 * half * half * taper
    return centre, half, (even, odd * (1 / 3), even * (1 / 3), odd * 0.2, even * 0.2)


@inner
def _shaped_strip(body: Body, plane: Plane, i: int) -> Forces:
    """Return the forces on a tapered or a round strip, summed over a band for each piece of the law."""
    force = slope = moment = 0.0
    radius = 1 / plane.curvature
    first_piece = _SOFTENING if body.law.tensile_strength > 0 else 0
    for piece in range(first_piece, len(body.pieces)):
        least, most = _piece_strains(body, piece)
        near = max((plane.top - most) * radius, body.strips[i, NEAR])
        far = min((plane.top - least) * radius, body.strips[i, FAR])
        if near < far:
            centre, half, m = _band(body.strips, i, near, far)
            a, b, c, d = _piece_series(body, piece, plane.top - plane.curvature * centre)
            g = -plane.curvature * half  # the change of strain over a half-height
            part = a * m[0] + g * (b * m[1] + g * (c * m[2] + g * d * m[3]))
            force += part
            slope += b * m[0] + g * (2 * c * m[1] + 3 * g * d * m[2])
            about_centre = a * m[1] + g * (b * m[2] + g * (c * m[3] + g * d * m[4]))
            moment += part * (body.axis - centre) - half * about_centre
    return Forces(force, slope, moment)


@inlined
def _is_prismatic(strips: Array, i: int) -> bool:
    """Say whether strip `i` has a constant width."""
    return strips[i, WIDTH] == strips[i, FAR_WIDTH] and not strips[i, IS_ROUND]


@inlined
def _prismatic_strips(body: Body, plane: Plane) -> Forces:
    """Return the forces on strips of constant width. The law's antiderivatives give them quickly."""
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
def _shaped_strips(body: Body, plane: Plane) -> Forces:
    """Return the forces on the concrete of a section in which some strip is tapered or round."""
    force = slope = moment = 0.0
    for i in range(len(body.strips)):
        part = _shaped_strip(body, plane, i)
        force, slope, moment = force + part.axial, slope + part.stiffness, moment + part.moment
    return Forces(force, slope, moment)


@inlined
def _bent_concrete(body: Body, plane: Plane) -> Forces:
    """Return the forces on the concrete alone, under a plane that has some curvature."""
    for i in range(len(body.strips)):
        if not _is_prismatic(body.strips, i):
            return _shaped_strips(body, plane)
    return _prismatic_strips(body, plane)


@inner
def _tangent(body: Body, strain: float) -> float:
    """Return the tangent modulus of the concrete at a strain, by a forward difference."""
    stress = concrete_stress(body.pieces, body.law, strain)[0]
    return (concrete_stress(body.pieces, body.law, strain + 1e-9)[0] - stress) * 1e9


@inner
def _is_past_the_peak(body: Body, strain: float) -> bool:
    """Say whether the concrete's stress is not rising at this strain, and is never higher further on.

    A user's law may dip and then rise higher, as that of confined concrete does.
    """
    if strain <= 0 or _tangent(body, strain) > 0:
        return False
    pieces, law = body.pieces, body.law
    here = concrete_stress(pieces, law, strain)[0]
    for piece in range(len(pieces)):
        knot = pieces[piece, 0] * law.strain
        if knot > strain and concrete_stress(pieces, law, knot)[0] > here * (1 + 1e-9):
            return False
    return True


@inner
def _uniform_concrete(body: Body, strain: float) -> Forces:
    """Return the forces on the concrete alone, under a uniform strain."""
    area = first_moment = 0.0
    for i in range(len(body.strips)):
        centre, half, m = _band(body.strips, i, body.strips[i, NEAR], body.strips[i, FAR])
        area += m[0]
        first_moment += m[0] * (body.axis - centre) - half * m[1]
    stress = concrete_stress(body.pieces, body.law, strain)[0]
    return Forces(stress * area, _tangent(body, strain) * area, stress * first_moment)


@inlined
def bar_strain(body: Body, plane: Plane, bar: int) -> float:
    """Return the strain in one layer of bars, shrinkage included. Compression is positive.

    `body` is the cross-section, `plane` is its top strain and curvature, and `bar` is the layer's index.
    """
    return plane.top - plane.curvature * body.bars[bar, DEPTH] + body.shrinkage


@inner
def forces_on(body: Body, plane: Plane) -> Forces:
    """Return the axial force, its tangent stiffness and the moment in a cross-section under given strains.

    `plane` is the top strain and the curvature. Concrete and bars both count. The force is in N, compression
    positive, and the stiffness is its derivative by the top strain. The moment is in N·mm, about the depth
    `body.axis`.
    """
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
    """Return the top strain at which a cross-section carries its axial force at a curvature, and the moment.

    The force is `body.axial`, and compression is positive. The curvature is in 1/mm, and the moment in N·mm.

    Newton's method inside a bracket finds the strain nearest the guess `top`. Both values are NaN if no
    strain carries the force.
    """
    strain_range = curvature * height_of(body)
    low = -_FAR_STRAIN if body.axial < 0 else -body.shrinkage
    high = strain_range + body.law.crushing if body.axial > 0 else strain_range
    if not low < top < high:
        top = strain_range * 0.5
    is_carried = body.axial <= 0  # by some strain in the bracket
    for attempt in range(200):
        force, slope, moment = forces_on(body, Plane(top, curvature))
        excess = force - body.axial
        if abs(excess) <= 1e-9 * (abs(top) * slope + abs(body.axial)):
            return top, moment
        is_carried = is_carried or excess > 0
        is_in_reach = is_carried or -excess < slope * (high - top)
        narrowest = 1e-13 if is_in_reach else 1e-4  # a bracket that can hold no root is given up sooner
        if high - low <= narrowest * max(high, -low):
            if body.axial == 0:
                return top, moment
            return math.nan, math.nan
        is_past_the_peak = body.axial > 0 and slope <= 0 and _is_past_the_peak(body, top)
        if excess < 0 and not is_past_the_peak:
            low = top
        else:
            high = top
        top -= excess / slope
        if attempt > 30 or not low < top < high:
            top = (low + high) * 0.5
    return math.nan, math.nan
