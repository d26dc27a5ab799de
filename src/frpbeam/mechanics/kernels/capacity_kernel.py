"""The nonlinear strength of many sections. The kernels release the GIL, so callers may use threads."""

import math

from frpbeam.mechanics.kernels.jit import inner, kernel
from frpbeam.mechanics.kernels.plane_kernel import Body, Scales
from frpbeam.mechanics.kernels.section_kernel import solve
from frpbeam.model.result import Array


@kernel
def any_sections(pieces: Array, laws: Array, strips: Array, bars: Array, curve: Array, out: Array) -> None:
    """One `section_kernel` section per row. `out` gets the strength, and 1 for rupture."""
    for i in range(len(laws)):
        law = Scales(laws[i, 0], laws[i, 1], laws[i, 2], laws[i, 3], laws[i, 4], laws[i, 5])
        _, _, peak, bar, _, _ = solve(Body(pieces, law, strips[i], bars[i], 0.0, 0.0, 0.0, 0.0), curve)
        out[0, i], out[1, i] = curve[1, peak], bar >= 0


@inner
def _state(x: float, bar: float, pull: float, lever: float) -> tuple[float, float]:
    """c/d and M/(fc b d²) at top strain x times the peak strain; see `rectangles`."""
    y = min(x, 2.0)
    force = y * y * (1 - y * (1 / 3)) - pull
    moment = y * y * y * (2 / 3 - y * 0.25) + lever
    k = 2 / (1 + math.sqrt(1 + 4 * force / (bar * x * x)))
    scale = k / x
    return k, scale * (moment * scale + force * (1 - k))


@kernel
def rectangles(given: Array, crushing: float, softening: float, out: Array) -> None:
    """The same in closed form, for a rectangle with one FRP layer under the parabola.

    `given` has the rows b, h, d, fc, Ec, ft, Af, Ef, ffu. The strength is NaN where cracking could
    govern, or the softening branch is not whole: those need `any_sections`.
    """
    for i in range(given.shape[1]):
        b, h, d, fc, Ec, ft = given[0, i], given[1, i], given[2, i], given[3, i], given[4, i], given[5, i]
        Af, Ef, ffu = given[6, i], given[7, i], given[8, i]
        # Strains are in units of the peak strain, stresses of fc, and lengths of d.
        peak, cracking = 2 * fc / Ec, ft / (2 * fc)
        bar, rupture = Af * Ef * peak / (b * d * fc), ffu / (Ef * peak)
        pull = cracking * cracking * (1 + softening)
        lever = pull * cracking * (2 + softening) * (1 / 3)
        x = crushing / peak
        k, moment = _state(x, bar, pull, lever)
        ruptures = x * (1 - k) > rupture * k
        if ruptures:
            top, low, x = x, 0.0, min(math.sqrt(bar * rupture * rupture + pull), x)
            for _ in range(60):
                y = min(x, 2.0)
                excess = y * y * (1 - y * (1 / 3)) - pull - bar * rupture * (x + rupture)
                if abs(excess) < 1e-9 * x * x:
                    break
                low, top = (x, top) if excess < 0 else (low, x)
                x -= excess / (y * (2 - y) - bar * rupture)
                x = x if low < x < top else (low + top) * 0.5
            k, moment = _state(x, bar, pull, lever)
        whole = x * (h / d - k) > (1 + softening) * cracking * k
        if x > 1 and _state(x * 0.9999, bar, pull, lever)[1] > moment:
            low, top = 1.0, x
            for _ in range(9):  # the moment peaks before the end: bisect on its slope
                x = (low + top) * 0.5
                here = _state(x, bar, pull, lever)[1]
                low, top = (x, top) if _state(x * 1.0001, bar, pull, lever)[1] > here else (low, x)
                moment = max(moment, here)
        moment *= fc * b * d * d
        out[0, i] = moment if whole and moment > 0.3 * ft * b * h * h else math.nan
        out[1, i] = ruptures
