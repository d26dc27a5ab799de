"""Kara and Ashour's moment-curvature analysis, with the concrete integrated exactly.

Strain at depth y is curvature x (c - y), compression positive. A `section` is the tuple
(pieces, law, strips, bars), where
    pieces  is the compression shape of `laws`,
    law     is (strain_scale, stress_scale, crushing_strain, cracking_strain, tensile_strength, softening),
    strips  has rows (near edge, far edge, width), in order from the compression face,
    bars    has rows (depth, area, modulus, strength, is steel, counts in compression).
A `curve` has the rows curvature, moment and neutral axis.
"""

import math
from typing import Any

from ..model.result import Array
from .jit import inner, kernel

CRACKING, YIELD, FAILURE = 0.0, 1.0, 2.0


@inner
def _concrete(pieces: Array, law: Any, strain: float) -> tuple[float, float, float]:
    """Stress, and the integrals from zero of stress and of stress x strain."""
    strain_scale, stress_scale, _, cracking, ft, mu = law
    if strain >= 0:
        x, row = strain / strain_scale, 0
        while row + 1 < len(pieces) and x >= pieces[row + 1, 0]:
            row += 1
        a, b, c, d = pieces[row, 1], pieces[row, 2], pieces[row, 3], pieces[row, 4]
        first = pieces[row, 5] + x * (a + x * (b * 0.5 + x * (c * (1 / 3) + x * d * 0.25)))
        second = pieces[row, 6] + x * x * (a * 0.5 + x * (b * (1 / 3) + x * (c * 0.25 + x * d * 0.2)))
        work = stress_scale * strain_scale
        return stress_scale * (a + x * (b + x * (c + x * d))), work * first, work * strain_scale * second
    y = -strain / cracking
    if y <= 1:
        stress, first, second = y, y * y * 0.5, y * y * y * (1 / 3)
    else:
        u, lost = (y - 1, (y - 1) / mu) if y - 1 < mu else (mu, 1.0)
        stress, first = 1 - lost, 0.5 + u * (1 - lost * 0.5)
        second = 1 / 3 + u * (1 + u * 0.5 - lost * (0.5 + u * (1 / 3)))
    return -ft * stress, ft * cracking * first, -ft * cracking * cracking * second


@inner
def _resultants(section: Any, curvature: float, c: float) -> tuple[float, float, float]:
    """Axial force, its slope against c, and the moment about the neutral axis."""
    pieces, law, strips, bars = section
    force = slope = moment = 0.0
    near = _concrete(pieces, law, curvature * c)
    for i in range(len(strips)):
        far = _concrete(pieces, law, curvature * (c - strips[i, 1]))
        slope += strips[i, 2] * (near[0] - far[0])
        force += strips[i, 2] * (near[1] - far[1])
        moment += strips[i, 2] * (near[2] - far[2])
        near = far
    radius = 1 / curvature
    force, moment = force * radius, moment * radius * radius
    for i in range(len(bars)):
        arm = c - bars[i, 0]
        area = bars[i, 1]
        modulus = bars[i, 2]
        strength = bars[i, 3]
        if arm > 0 and not bars[i, 5]:
            continue
        stress = modulus * curvature * arm
        if bars[i, 4] and abs(stress) > strength:
            stress = math.copysign(strength, stress)
        else:
            slope += area * modulus * curvature
        force += area * stress
        moment += area * stress * arm
    return force, slope, moment


@inner
def _balance(section: Any, curvature: float, c: float) -> tuple[float, float]:
    """The neutral axis nearest the guess `c`, and the moment: Newton's method inside a bracket."""
    low, high = 0.0, section[2][-1, 1]
    if not low < c < high:
        c = high * 0.5
    for attempt in range(200):
        force, slope, moment = _resultants(section, curvature, c)
        if abs(force) <= 1e-9 * c * slope or high - low <= 1e-13 * high:
            return c, moment
        if force < 0:
            low = c
        else:
            high = c
        c -= force / slope
        if attempt > 30 or not low < c < high:
            c = (low + high) * 0.5
    return math.nan, math.nan


@inner
def _usage(section: Any, event: float, curvature: float, c: float) -> tuple[float, int]:
    """The share of the event's strain that is used up, and by which bar (-1 for the concrete)."""
    _, law, strips, bars = section
    if event == CRACKING:
        return curvature * (strips[-1, 1] - c) / law[3], -1
    most, which = (curvature * c / law[2] if event == FAILURE else 0.0), -1
    for i in range(len(bars)):
        if (event == YIELD) == (bars[i, 4] != 0):
            used = curvature * (bars[i, 0] - c) * bars[i, 2] / bars[i, 3]
            if used > most:
                most, which = used, i
    return most, which


@inner
def _reach(section: Any, event: float, limit: float) -> tuple[float, float, float]:
    """Curvature, moment and neutral axis where the event first happens, or at `limit` if it does not."""
    _, law, strips, bars = section
    strain = law[3] if event == CRACKING else law[2]
    for i in range(len(bars)):
        strain = min(strain, bars[i, 3] / bars[i, 2])
    low, below, high, above = 0.0, -1.0, math.inf, 0.0
    trial = min(strain / strips[-1, 1], limit)  # no event can come sooner
    c_low, moment_low, side = strips[-1, 1] * 0.1, 0.0, 0
    for attempt in range(400):
        c, moment = _balance(section, trial, c_low)
        excess = _usage(section, event, trial, c)[0] - 1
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
        elif high - low < 1e-11 * high:  # equilibrium ends before the strain is reached
            return low, moment_low, c_low
        else:
            trial = (low + high) * 0.5 if attempt % 8 == 7 else low + (high - low) * below / (below - above)
    return math.nan, math.nan, math.nan


@inner
def _summit(section: Any, low: float, high: float, c: float) -> tuple[float, float, float]:
    """The state of highest moment between two curvatures, by golden section."""
    best = low + 0.381966 * (high - low)
    c_best, most = _balance(section, best, c)
    while high - low > 2e-4 * high:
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
def _trace(section: Any, curve: Array) -> tuple[int, int, int]:
    """Fill the curve. Gives the indices of cracking and first yield (0 if none), and of the peak."""
    law, last = section[1], curve.shape[1] - 1
    end = _reach(section, FAILURE, math.inf)
    cracked, yielded, start = 0, 0, 0.0
    if law[4] > 0:
        start = _reach(section, CRACKING, end[0])[0]
        cracked, start = (max(last // 16, 1), start) if start < 0.999 * end[0] else (0, 0.0)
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
        if yielded == cracked or not first_yield < end[0]:
            yielded = 0
        else:
            curve[0, yielded] = first_yield
    c = section[2][-1, 1] * 0.5
    for i in range(1, last):
        if i > 2:
            c += (c - curve[2, i - 2]) * (curve[0, i] - curve[0, i - 1]) / (curve[0, i - 1] - curve[0, i - 2])
        c, curve[1, i] = _balance(section, curve[0, i], c)
        curve[2, i] = c
    _put(curve, 0, (0.0, 0.0, curve[2, 1]))
    peak = 0
    falling_at_end = _balance(section, end[0] * 0.9999, end[2] * 0.999)[1] > end[1]
    for i in range(1, last + 1):
        if curve[1, i] > curve[1, i - 1] and (
            falling_at_end if i == last else curve[1, i] >= curve[1, i + 1]
        ):
            top = _summit(section, curve[0, i - 1], curve[0, min(i + 1, last)], curve[2, i - 1])
            moved = i  # the named points keep their places, and a neighbour moves
            if i == cracked or i == yielded or i == last:  # noqa: SIM109
                moved += 1 if top[0] > curve[0, i] else -1
            if top[1] > curve[1, i] and 0 < moved < last and moved != cracked:
                _put(curve, moved, top)
    for i in range(last + 1):
        if curve[1, i] > curve[1, peak]:
            peak = i
    return cracked, yielded, peak


@inner
def _strength_without_tension(section: Any) -> float:
    pieces, law, strips, bars = section
    bare = (pieces, (law[0], law[1], law[2], law[3], 0.0, law[5]), strips, bars)
    curvature, moment, c = _reach(bare, FAILURE, math.inf)
    if _balance(bare, curvature * 0.9999, c * 0.999)[1] > moment:
        return max(moment, _summit(bare, 0.0, curvature, c * 0.5)[1])
    return moment


@inner
def solve(section: Any, curve: Array) -> tuple[int, int, int, int, float, float]:
    """Trace the curve, shortening the softening branch for as long as it would add to the strength.

    Gives `_trace`'s indices, the bar that ruptures (-1 for crushing), the softening used, and the
    share of the limiting strain at the end.
    """
    pieces, law, strips, bars = section
    reinforced = _strength_without_tension(section) if law[4] > 0 else math.inf
    softening, last = law[5], curve.shape[1] - 1
    while True:
        section = (pieces, (law[0], law[1], law[2], law[3], law[4], softening), strips, bars)
        cracked, yielded, peak = _trace(section, curve)
        sound = max(reinforced, curve[1, cracked])
        if softening == 0 or not curve[1, peak] > min(1.005 * max(sound, curve[1, last]), 1.02 * sound):
            break
        softening = softening * 0.5 if softening > 0.05 else 0.0
    used, bar = _usage(section, FAILURE, curve[0, last], curve[2, last])
    return cracked, yielded, peak, bar if used > 0.9999 else -1, softening, used


@kernel
def trace(pieces: Array, law: Any, strips: Array, bars: Array, curve: Array) -> Any:
    return solve((pieces, law, strips, bars), curve)


@kernel
def balance(pieces: Array, law: Any, strips: Array, bars: Array, curvature: float, guess: float) -> Any:
    return _balance((pieces, law, strips, bars), curvature, guess)
