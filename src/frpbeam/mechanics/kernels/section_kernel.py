"""Kara and Ashour's moment-curvature analysis, on the strain planes of `plane_kernel`.

A `curve` has the rows curvature, moment and c: the depth at which the strain is still `Body.start`.
With no axial force, that is the neutral axis.
"""

import math

from frpbeam.mechanics.kernels.jit import inlined, inner, kernel
from frpbeam.mechanics.kernels.plane_kernel import (
    IS_STEEL,
    MODULUS,
    STRENGTH,
    ActionNumbers,
    Body,
    LawNumbers,
    Plane,
    Scales,
    balance,
    bar_strain,
    forces_on,
    height_of,
    with_axial,
    with_law,
)
from frpbeam.model.result import Array

CRACKING, YIELD, FAILURE = 0.0, 1.0, 2.0  # the events along a curve
_CURVATURE, _MOMENT, _NEUTRAL_AXIS = range(3)  # the rows of a curve
_PEAK_TOLERANCE = 2e-4  # of the curvature at a peak of the moment
_GOLDEN_SECTION = 0.381966
_Point = tuple[float, float, float]  # one column of a curve
_Traced = tuple[int, int, int, int, float, float]  # see `solve`


@inlined
def _balance(section: Body, curvature: float, c: float) -> tuple[float, float]:
    """Return the depth c and the moment at a curvature. The argument `c` is a guess at that depth."""
    top, moment = balance(section, curvature, section.start + curvature * c)
    return (top - section.start) / curvature, moment


@inlined
def _straight_moment(section: Body) -> float:
    """Return the moment with no curvature. An axial force causes one if the bars are not symmetric."""
    return forces_on(section, Plane(section.start, 0.0)).moment if section.axial else 0.0


@inner
def _strain_ratio(section: Body, event: float, curvature: float, c: float) -> tuple[float, int]:
    """Return the largest ratio of a strain to the event's limit, and its bar (-1 for the concrete)."""
    law, bars = section.law, section.bars
    plane = Plane(section.start + curvature * c, curvature)
    if event == CRACKING:
        return (curvature * height_of(section) - plane.top) / law.cracking, -1
    largest = plane.top / law.crushing if event == FAILURE else 0.0
    governing = -1
    for i in range(len(bars)):
        if (event == YIELD) == (bars[i, IS_STEEL] != 0):  # steel yields, and FRP fails
            ratio = -bar_strain(section, plane, i) * bars[i, MODULUS] / bars[i, STRENGTH]
            if ratio > largest:
                largest, governing = ratio, i
    return largest, governing


@inner
def _point_of_event(section: Body, event: float, limit: float) -> _Point:
    """Return the curvature, moment and depth c at which an event first happens.

    The search stops at the curvature `limit`. It raises the curvature until the event is bracketed, and then
    closes in by false position. All three values are NaN if it does not converge.
    """
    law, bars, height = section.law, section.bars, height_of(section)
    strain = law.cracking if event == CRACKING else law.crushing
    for i in range(len(bars)):
        strain = min(strain, bars[i, STRENGTH] / bars[i, MODULUS])
    low, excess_low = 0.0, _strain_ratio(section, event, 0.0, 0.0)[0] - 1
    high, excess_high = math.inf, 0.0
    curvature = min(strain / height, limit)  # with no axial force, no event can come sooner
    c_low = section.axis if section.axial else height * 0.1
    moment_low = _straight_moment(section)
    last_moved = 0  # which end of the bracket: -1 for the low one, and 1 for the high one
    if excess_low > -1e-9:
        return 0.0, moment_low, c_low
    for attempt in range(400):
        c, moment = _balance(section, curvature, c_low)
        excess = math.nan if math.isnan(c) else _strain_ratio(section, event, curvature, c)[0] - 1
        if abs(excess) < 1e-8 or (excess < 0 and curvature >= limit):
            return curvature, moment, c
        if excess < 0:
            if last_moved < 0:  # the Illinois rule
                excess_high *= 0.5
            low, excess_low, c_low, moment_low, last_moved = curvature, excess, c, moment, -1
        else:
            if last_moved > 0:
                excess_low *= 0.5
            high, excess_high, last_moved = curvature, excess, 1
        narrowest = 1e-3 if math.isnan(excess_high) else 1e-11
        if high == math.inf:
            curvature = min(low * min(1.02 / max(1 + excess, 1e-9), 1.6), limit)
        elif high - low < narrowest * high or high * height < 1e-12:
            return low, moment_low, c_low  # equilibrium ends before the strain is reached
        elif math.isnan(excess_high) or attempt % 8 == 7:
            curvature = (low + high) * 0.5
        else:
            curvature = low + (high - low) * excess_low / (excess_low - excess_high)
    return math.nan, math.nan, math.nan


@inner
def _peak_between(section: Body, low: float, high: float, c: float, tolerance: float) -> _Point:
    """Return the point of highest moment between two curvatures, by golden section search."""
    best = low + _GOLDEN_SECTION * (high - low)
    c_best, best_moment = _balance(section, best, c)
    least_curvature = 1e-4 * high
    while high - low > tolerance * high and high > least_curvature:
        wider_side = high - best if high - best > best - low else low - best
        other = best + _GOLDEN_SECTION * wider_side
        c, moment = _balance(section, other, c_best)
        if moment > best_moment:
            other, best, c_best, best_moment = best, other, c, moment
        if other < best:
            low = other
        else:
            high = other
    return best, best_moment, c_best


@inner
def _store(curve: Array, index: int, point: _Point) -> None:
    """Write one point into the curve."""
    curve[_CURVATURE, index], curve[_MOMENT, index], curve[_NEUTRAL_AXIS, index] = point


@inner
def _choose_curvatures(section: Body, curve: Array, end: _Point) -> tuple[int, int]:
    """Fill in the curvatures up to failure. Return the indices of cracking and first yield (0 if none)."""
    last = curve.shape[1] - 1
    cracked, yielded, start = 0, 0, 0.0
    if section.law.tensile_strength > 0:
        cracking = _point_of_event(section, CRACKING, end[_CURVATURE])[_CURVATURE]
        if 0 < cracking < 0.999 * end[_CURVATURE]:
            cracked, start = max(last // 16, 1), cracking
    for i in range(last):
        if i < cracked:
            curve[_CURVATURE, i] = start * i / cracked
        else:
            share = (i - cracked) / (last - cracked)
            if cracked:  # points crowd in after cracking, where the curve turns
                share = share * share
            curve[_CURVATURE, i] = start + (end[_CURVATURE] - start) * share
    _store(curve, last, end)
    if _strain_ratio(section, YIELD, end[_CURVATURE], end[_NEUTRAL_AXIS])[0] > 1:
        first_yield = _point_of_event(section, YIELD, end[_CURVATURE])[_CURVATURE]
        while yielded < last - 1 and curve[_CURVATURE, yielded] < first_yield:
            yielded += 1
        if yielded == cracked or not 0 < first_yield < end[_CURVATURE]:
            yielded = 0
        else:
            curve[_CURVATURE, yielded] = first_yield
    return cracked, yielded


@inner
def _refine_peaks(section: Body, curve: Array, cracked: int, yielded: int) -> None:
    """Move a point of the curve onto each local peak of the moment."""
    last = curve.shape[1] - 1
    before_end = _balance(section, curve[_CURVATURE, last] * 0.9999, curve[_NEUTRAL_AXIS, last] * 0.999)[1]
    for i in range(1, last + 1):
        moment = curve[_MOMENT, i]
        falls_next = before_end > moment if i == last else moment >= curve[_MOMENT, i + 1]
        if moment > curve[_MOMENT, i - 1] and falls_next:
            low, high = curve[_CURVATURE, i - 1], curve[_CURVATURE, min(i + 1, last)]
            peak = _peak_between(section, low, high, curve[_NEUTRAL_AXIS, i - 1], _PEAK_TOLERANCE)
            moved = i  # cracking, yield and failure keep their places, and a neighbour moves instead
            if i == cracked or i == yielded or i == last:  # noqa: SIM109
                moved += 1 if peak[_CURVATURE] > curve[_CURVATURE, i] else -1
            if peak[_MOMENT] > moment and 0 < moved < last and moved != cracked:
                _store(curve, moved, peak)


@inner
def _trace(section: Body, curve: Array) -> tuple[int, int, int]:
    """Fill the curve. Return the indices of cracking and first yield (0 if none), and of the peak."""
    last = curve.shape[1] - 1
    cracked, yielded = _choose_curvatures(section, curve, _point_of_event(section, FAILURE, math.inf))
    c = height_of(section) * 0.5
    for i in range(1, last):
        if i > 2:  # the guess at c is extrapolated from the last two points
            step = curve[_CURVATURE, i] - curve[_CURVATURE, i - 1]
            last_step = curve[_CURVATURE, i - 1] - curve[_CURVATURE, i - 2]
            c += (c - curve[_NEUTRAL_AXIS, i - 2]) * step / last_step
        c, curve[_MOMENT, i] = _balance(section, curve[_CURVATURE, i], c)
        curve[_NEUTRAL_AXIS, i] = c
    _store(curve, 0, (0.0, _straight_moment(section), curve[_NEUTRAL_AXIS, 1]))
    _refine_peaks(section, curve, cracked, yielded)
    peak = 0
    for i in range(last + 1):
        if curve[_MOMENT, i] > curve[_MOMENT, peak]:
            peak = i
    return cracked, yielded, peak


@inlined
def _with_tension(section: Body, strength: float, softening: float) -> Body:
    """Return a copy of the section with another tensile strength and length of softening."""
    law = section.law
    return with_law(section, Scales(law.strain, law.stress, law.crushing, law.cracking, strength, softening))


@inner
def strength_of(section: Body, tolerance: float) -> tuple[float, int]:
    """Return a section's bending strength in N·mm, and the layer of bars that ruptures (-1 for crushing).

    The strength is the highest moment of the moment-curvature curve, which must have only one peak.
    `tolerance` is relative, on the curvature at the peak.
    """
    curvature, moment, c = _point_of_event(section, FAILURE, math.inf)
    used, bar = _strain_ratio(section, FAILURE, curvature, c)
    if curvature > 0 and not _balance(section, curvature * 0.9999, c * 0.999)[1] <= moment:
        moment = max(moment, _peak_between(section, 0.0, curvature, c * 0.5, tolerance)[1])
    return moment, bar if used > 0.9999 else -1


@inner
def _strength_without_tension(section: Body) -> float:
    """Return the section's strength if its concrete carries no tension."""
    cracked = _with_tension(section, 0.0, section.law.softening)
    if section.axial < 0:
        cracked = with_axial(cracked, cracked.axial, balance(cracked, 0.0, cracked.start)[0])
    return strength_of(cracked, _PEAK_TOLERANCE)[0]


@inner
def solve(section: Body, curve: Array) -> _Traced:
    """Fill in the moment-curvature curve of a section, and return where it cracks, yields and peaks.

    `curve` has a column for each point, and the rows curvature, moment and neutral axis depth (under axial
    force, the depth at which the strain is still `section.start`). The concrete's softening branch in tension
    is shortened for as long as it would add to the strength.

    The values returned are the indices of cracking and of first yield (0 if none), the index of the peak, the
    layer of bars that ruptures (-1 for crushing), the softening that was used, and the share of the limiting
    strain that is reached at the end.
    """
    tension, softening = section.law.tensile_strength, section.law.softening
    reinforced = _strength_without_tension(section) if tension > 0 else math.inf
    last = curve.shape[1] - 1
    while True:
        section = _with_tension(section, tension, softening)
        cracked, yielded, peak = _trace(section, curve)
        reliable = max(reinforced, curve[_MOMENT, cracked])  # the strength that needs no softening
        allowed = min(1.005 * max(reliable, curve[_MOMENT, last]), 1.02 * reliable)
        if softening == 0 or not curve[_MOMENT, peak] > allowed:
            break
        softening = softening * 0.5 if softening > 0.05 else 0.0
    used, bar = _strain_ratio(section, FAILURE, curve[_CURVATURE, last], curve[_NEUTRAL_AXIS, last])
    return cracked, yielded, peak, bar if used > 0.9999 else -1, softening, used


# A kernel's first five arguments are the parts of a `Body`, as `BentSection.arguments` gives them.


@kernel
def trace(
    pieces: Array, law: LawNumbers, strips: Array, bars: Array, actions: ActionNumbers, curve: Array
) -> _Traced:
    """Fill in the moment-curvature curve of a section, and return where it cracks, yields and peaks.

    The first five arguments are as from `BentSection.arguments`: the shape and the scales of the concrete's
    law, the tables of concrete strips and of bars, and the shrinkage and axial force. `curve` has a column
    for each point, and the rows curvature, moment and neutral axis depth, as in `solve`.

    The values returned are the indices of cracking and of first yield (0 if none), the index of the peak, the
    layer of bars that ruptures (-1 for crushing), the tension softening that was used, and the share of the
    limiting strain that is reached at the end.
    """
    return solve(Body(pieces, Scales(*law), strips, bars, *actions), curve)


@kernel
def balance_each(
    pieces: Array, law: LawNumbers, strips: Array, bars: Array, actions: ActionNumbers, states: Array
) -> None:
    """Fill in the moment and the top strain of a section at each of some curvatures.

    `states` has the rows curvature, moment and top strain. The first top strain comes as a guess, and each
    one that is found is the guess for the next.

    The other arguments are as from `BentSection.arguments`: the shape and the scales of the concrete's law,
    the tables of concrete strips and of bars, and the shrinkage and axial force. The results are NaN where no
    strain carries that force.
    """
    section = Body(pieces, Scales(*law), strips, bars, *actions)
    for i in range(states.shape[1]):
        states[2, i], states[1, i] = balance(section, states[0, i], states[2, max(i - 1, 0)])
