"""Kara and Ashour's moment-curvature analysis, on the strain planes of `plane_kernel`.

A `curve` has the rows curvature, moment and c: the depth at which the strain is still `Body.start`.
With no axial force, that is the neutral axis.
"""

import math
from typing import Any

from frpbeam.mechanics.kernels.jit import inlined, inner, kernel
from frpbeam.mechanics.kernels.plane_kernel import (
    IS_STEEL,
    MODULUS,
    STRENGTH,
    Body,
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

CRACKING, YIELD, FAILURE = 0.0, 1.0, 2.0
_SHARP = 2e-4  # of the curvature at a summit


@inlined
def _balance(section: Body, curvature: float, c: float) -> tuple[float, float]:
    """The depth `c` nearest the guess, and the moment."""
    top, moment = balance(section, curvature, section.start + curvature * c)
    return (top - section.start) / curvature, moment


@inlined
def _straight_moment(section: Body) -> float:
    """With no curvature. Bars that are not balanced about the axis give one."""
    return forces_on(section, Plane(section.start, 0.0)).moment if section.axial else 0.0


@inner
def _usage(section: Body, event: float, curvature: float, c: float) -> tuple[float, int]:
    """The share of the event's strain that is used up, and by which bar (-1 for the concrete)."""
    law, bars, plane = section.law, section.bars, Plane(section.start + curvature * c, curvature)
    if event == CRACKING:
        return (curvature * height_of(section) - plane.top) / law.cracking, -1
    most, which = (plane.top / law.crushing if event == FAILURE else 0.0), -1
    for i in range(len(bars)):
        if (event == YIELD) == (bars[i, IS_STEEL] != 0):
            used = -bar_strain(section, plane, i) * bars[i, MODULUS] / bars[i, STRENGTH]
            if used > most:
                most, which = used, i
    return most, which


@inner
def _reach(section: Body, event: float, limit: float) -> tuple[float, float, float]:
    """Curvature, moment and neutral axis where the event first happens, or at `limit` if it does not."""
    law, bars, height = section.law, section.bars, height_of(section)
    strain = law.cracking if event == CRACKING else law.crushing
    for i in range(len(bars)):
        strain = min(strain, bars[i, STRENGTH] / bars[i, MODULUS])
    low, below, high, above = 0.0, _usage(section, event, 0.0, 0.0)[0] - 1, math.inf, 0.0
    trial = min(strain / height, limit)  # with no axial force, no event can come sooner
    c_low, moment_low, side = section.axis if section.axial else height * 0.1, _straight_moment(section), 0
    if below > -1e-9:
        return 0.0, moment_low, c_low
    for attempt in range(400):
        c, moment = _balance(section, trial, c_low)
        excess = math.nan if math.isnan(c) else _usage(section, event, trial, c)[0] - 1
        if abs(excess) < 1e-8 or (excess < 0 and trial >= limit):
            return trial, moment, c
        if excess < 0:
            above *= 0.5 if side < 0 else 1.0  # the Illinois rule
            low, below, c_low, moment_low, side = trial, excess, c, moment, -1
        else:
            below *= 0.5 if side > 0 else 1.0
            high, above, side = trial, excess, 1
        if high == math.inf:
            trial = min(low * min(1.02 / max(1 + excess, 1e-9), 1.6), limit)
        elif high - low < (1e-3 if math.isnan(above) else 1e-11) * high or high * height < 1e-12:
            return low, moment_low, c_low  # equilibrium ends before the strain is reached
        elif math.isnan(above):
            trial = (low + high) * 0.5
        else:
            trial = (low + high) * 0.5 if attempt % 8 == 7 else low + (high - low) * below / (below - above)
    return math.nan, math.nan, math.nan


@inner
def _summit(section: Body, low: float, high: float, c: float, tolerance: float) -> tuple[float, float, float]:
    """The state of highest moment between two curvatures, by golden section."""
    best = low + 0.381966 * (high - low)
    c_best, most = _balance(section, best, c)
    least = 1e-4 * high
    while high - low > tolerance * high and high > least:
        trial = best + 0.381966 * (high - best if high - best > best - low else low - best)
        c, moment = _balance(section, trial, c_best)
        if moment > most:
            trial, best, c_best, most = best, trial, c, moment
        if trial < best:
            low = trial
        else:
            high = trial
    return best, most, c_best


@inner
def _put(curve: Array, index: int, state: tuple[float, float, float]) -> None:
    curve[0, index], curve[1, index], curve[2, index] = state


@inner
def _trace(section: Body, curve: Array) -> tuple[int, int, int]:
    """Fill the curve. Gives the indices of cracking and first yield (0 if none), and of the peak."""
    last = curve.shape[1] - 1
    end = _reach(section, FAILURE, math.inf)
    cracked, yielded, start = 0, 0, 0.0
    if section.law.tensile_strength > 0:
        start = _reach(section, CRACKING, end[0])[0]
        cracked, start = (max(last // 16, 1), start) if 0 < start < 0.999 * end[0] else (0, 0.0)
    for i in range(last):
        t = (i - cracked) / (last - cracked)  # points crowd in after cracking, where the curve turns
        curve[0, i] = (
            start * i / cracked if i < cracked else start + (end[0] - start) * (t * t if cracked else t)
        )
    _put(curve, last, end)
    if _usage(section, YIELD, end[0], end[2])[0] > 1:
        first_yield = _reach(section, YIELD, end[0])[0]
        while yielded < last - 1 and curve[0, yielded] < first_yield:
            yielded += 1
        if yielded == cracked or not 0 < first_yield < end[0]:
            yielded = 0
        else:
            curve[0, yielded] = first_yield
    c = height_of(section) * 0.5
    for i in range(1, last):
        if i > 2:
            c += (c - curve[2, i - 2]) * (curve[0, i] - curve[0, i - 1]) / (curve[0, i - 1] - curve[0, i - 2])
        c, curve[1, i] = _balance(section, curve[0, i], c)
        curve[2, i] = c
    _put(curve, 0, (0.0, _straight_moment(section), curve[2, 1]))
    peak = 0
    falling_at_end = _balance(section, end[0] * 0.9999, end[2] * 0.999)[1] > end[1]
    for i in range(1, last + 1):
        if curve[1, i] > curve[1, i - 1] and (
            falling_at_end if i == last else curve[1, i] >= curve[1, i + 1]
        ):
            top = _summit(section, curve[0, i - 1], curve[0, min(i + 1, last)], curve[2, i - 1], _SHARP)
            moved = i  # the named points keep their places, and a neighbour moves
            if i == cracked or i == yielded or i == last:  # noqa: SIM109
                moved += 1 if top[0] > curve[0, i] else -1
            if top[1] > curve[1, i] and 0 < moved < last and moved != cracked:
                _put(curve, moved, top)
    for i in range(last + 1):
        if curve[1, i] > curve[1, peak]:
            peak = i
    return cracked, yielded, peak


@inlined
def _with_tension(section: Body, strength: float, softening: float) -> Body:
    law = section.law
    return with_law(section, Scales(law.strain, law.stress, law.crushing, law.cracking, strength, softening))


@inner
def strength_of(section: Body, tolerance: float) -> tuple[float, int]:
    """The highest moment of a curve that has one summit, and the bar that ruptures (-1 for crushing)."""
    curvature, moment, c = _reach(section, FAILURE, math.inf)
    used, bar = _usage(section, FAILURE, curvature, c)
    if curvature > 0 and not _balance(section, curvature * 0.9999, c * 0.999)[1] <= moment:
        moment = max(moment, _summit(section, 0.0, curvature, c * 0.5, tolerance)[1])
    return moment, bar if used > 0.9999 else -1


@inner
def _strength_without_tension(section: Body) -> float:
    bare = _with_tension(section, 0.0, section.law.softening)
    if section.axial < 0:
        bare = with_axial(bare, bare.axial, balance(bare, 0.0, bare.start)[0])
    return strength_of(bare, _SHARP)[0]


@inner
def solve(section: Body, curve: Array) -> tuple[int, int, int, int, float, float]:
    """Trace the curve, shortening the softening branch for as long as it would add to the strength.

    Gives `_trace`'s indices, the bar that ruptures (-1 for crushing), the softening used, and the
    share of the limiting strain at the end.
    """
    tension, softening = section.law.tensile_strength, section.law.softening
    reinforced = _strength_without_tension(section) if tension > 0 else math.inf
    last = curve.shape[1] - 1
    while True:
        section = _with_tension(section, tension, softening)
        cracked, yielded, peak = _trace(section, curve)
        sound = max(reinforced, curve[1, cracked])
        if softening == 0 or not curve[1, peak] > min(1.005 * max(sound, curve[1, last]), 1.02 * sound):
            break
        softening = softening * 0.5 if softening > 0.05 else 0.0
    used, bar = _usage(section, FAILURE, curve[0, last], curve[2, last])
    return cracked, yielded, peak, bar if used > 0.9999 else -1, softening, used


# Kernels take plain tuples, as `BentSection.arguments` gives them, which Numba reads faster than named ones.


@kernel
def trace(pieces: Array, law: Any, strips: Array, bars: Array, actions: Any, curve: Array) -> Any:
    return solve(Body(pieces, Scales(*law), strips, bars, *actions), curve)


@kernel
def balance_each(pieces: Array, law: Any, strips: Array, bars: Array, actions: Any, states: Array) -> None:
    """`states` has the rows curvature, moment and top strain. Each top strain is a guess for the next."""
    section = Body(pieces, Scales(*law), strips, bars, *actions)
    for i in range(states.shape[1]):
        states[2, i], states[1, i] = balance(section, states[0, i], states[2, max(i - 1, 0)])
