"""The nonlinear strength of many sections. The kernels release the GIL, so callers may use threads."""

import math

from frpbeam.mechanics.kernels.jit import inlined, inner, kernel
from frpbeam.mechanics.kernels.plane_kernel import Body, Scales
from frpbeam.mechanics.kernels.section_kernel import solve
from frpbeam.model.result import Array


@kernel
def any_sections(pieces: Array, laws: Array, strips: Array, bars: Array, curve: Array, out: Array) -> None:
    """Fill `out` with the bending strength of each of many sections, of any shape.

    `pieces` is the shape of the concrete's compression law, as cubics, and is shared. For each section,
    `laws` has the six numbers of `plane_kernel.Scales`, `strips` a table of its horizontal strips of
    concrete, and `bars` a table of its layers of bars. `curve` is working space.

    `out` has a column for each section. Its first row gets the strength in N·mm, and its second gets 1 for
    rupture or 0 for crushing.
    """
    for i in range(len(laws)):
        law = Scales(laws[i, 0], laws[i, 1], laws[i, 2], laws[i, 3], laws[i, 4], laws[i, 5])
        _, _, peak, bar, _, _ = solve(Body(pieces, law, strips[i], bars[i], 0.0, 0.0, 0.0, 0.0), curve)
        out[0, i], out[1, i] = curve[1, peak], bar >= 0


@inner
def _axis_and_moment(
    x: float, bar_stiffness: float, tension: float, tension_moment: float
) -> tuple[float, float]:
    """Return c/d and M/(fc b d²) of a rectangle whose top strain is x times the peak strain.

    The other arguments have no dimension, and are defined in `rectangles`.
    """
    y = min(x, 2.0)
    force = y * y * (1 - y * (1 / 3)) - tension
    moment = y * y * y * (2 / 3 - y * 0.25) + tension_moment
    k = 2 / (1 + math.sqrt(1 + 4 * force / (bar_stiffness * x * x)))
    scale = k / x
    return k, scale * (moment * scale + force * (1 - k))


@inlined
def _top_strain_at_rupture(crushing: float, rupture: float, bar_stiffness: float, tension: float) -> float:
    """Return the top strain at which the bars rupture, by Newton's method inside a bracket.

    Strains are in units of the peak strain. The other arguments are defined in `rectangles`.
    """
    low, high = 0.0, crushing
    x = min(math.sqrt(bar_stiffness * rupture * rupture + tension), crushing)
    for _ in range(60):
        y = min(x, 2.0)
        excess = y * y * (1 - y * (1 / 3)) - tension - bar_stiffness * rupture * (x + rupture)
        if abs(excess) < 1e-9 * x * x:
            break
        if excess < 0:
            low = x
        else:
            high = x
        x -= excess / (y * (2 - y) - bar_stiffness * rupture)
        if not low < x < high:
            x = (low + high) * 0.5
    return x


@kernel
def rectangles(given: Array, crushing: float, softening: float, out: Array) -> None:
    """Fill `out` with the bending strength of rectangles that have one FRP layer, in closed form.

    The concrete follows the parabola up to the strain `crushing`. `softening` is the length of its falling
    branch in tension, in cracking strains. `given` has a column for each section, and the rows b, h, d, fc,
    Ec, ft, Af, Ef, ffu, in mm and MPa.

    The first row of `out` gets the strength in N·mm, and the second gets 1 for rupture or 0 for crushing. The
    strength is NaN where cracking could govern, or the softening branch is not whole: such sections need
    `any_sections`.
    """
    for i in range(given.shape[1]):
        b, h, d, fc, Ec, ft = given[0, i], given[1, i], given[2, i], given[3, i], given[4, i], given[5, i]
        Af, Ef, ffu = given[6, i], given[7, i], given[8, i]
        # Strains are in units of the peak strain, stresses of fc, and lengths of d.
        peak, cracking = 2 * fc / Ec, ft / (2 * fc)
        bar_stiffness, rupture = Af * Ef * peak / (b * d * fc), ffu / (Ef * peak)
        # The area under the concrete's law in tension, and the first moment of that area.
        tension = cracking * cracking * (1 + softening)
        tension_moment = tension * cracking * (2 + softening) * (1 / 3)
        x = crushing / peak  # the top strain at failure
        k, moment = _axis_and_moment(x, bar_stiffness, tension, tension_moment)
        ruptures = x * (1 - k) > rupture * k
        if ruptures:
            x = _top_strain_at_rupture(x, rupture, bar_stiffness, tension)
            k, moment = _axis_and_moment(x, bar_stiffness, tension, tension_moment)
        softening_is_whole = x * (h / d - k) > (1 + softening) * cracking * k
        if x > 1 and _axis_and_moment(x * 0.9999, bar_stiffness, tension, tension_moment)[1] > moment:
            low, high = 1.0, x
            for _ in range(9):  # the moment peaks before the end: bisect on its slope
                x = (low + high) * 0.5
                here = _axis_and_moment(x, bar_stiffness, tension, tension_moment)[1]
                if _axis_and_moment(x * 1.0001, bar_stiffness, tension, tension_moment)[1] > here:
                    low = x
                else:
                    high = x
                moment = max(moment, here)
        moment *= fc * b * d * d
        is_well_past_cracking = moment > 0.3 * ft * b * h * h  # the cracking moment is about ft b h²/6
        out[0, i] = moment if softening_is_whole and is_well_past_cracking else math.nan
        out[1, i] = ruptures
