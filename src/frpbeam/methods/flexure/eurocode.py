"""Flexural strength by Eurocode 2's stress block, and fib Bulletin 40's extension to bar rupture."""

from frpbeam.mechanics.section.laws import parabola_rectangle_constants
from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, Capacity, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import (
    Constant,
    Number,
    Value,
    let,
    maximum,
    minimum,
    root,
    solved,
    some,
    value_of,
    where,
)

EPS_CU = Constant("eps_cu", 0.0035, "ratio", "Crushing strain")
_UP_TO_90 = Limit("fc up to 90 MPa", lambda s: s.fc <= 90)


@once_per_section
def block(s: SectionTerms) -> StressBlock:
    """Return the flexural analysis of this section by the rectangular stress block of EN 1992-1-1, 3.1.7(3).

    The concrete crushes at 0.0035 for any fc, unlike in the standard.
    """
    eta = let("eta", minimum(1 - (s.fc - 50) / 200, 1), "ratio", "Block stress factor")
    lambda_ = let("lambda", minimum(0.8 - (s.fc - 50) / 400, 0.8), "ratio", "Block depth factor")
    return block_on(s, eta, lambda_, EPS_CU)


@register(
    CAPACITY,
    "ec2-2004",
    "EN 1992-1-1:2004, as used by Baša et al. (2018)",
    "Table 5",
    FRP_ONLY,
    Limit("sections that crush before their bars rupture", lambda s: block(s).crushes, firm=True),
    _UP_TO_90,
)
def ec2_capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment at crushing by Eurocode 2, in N·mm, as in Baša et al. (2018) Table 5.

    The result always says that the bars do not rupture, as the method is only for sections that crush.
    """
    return Capacity(let("M_n", block(s).crushing_moment(), "moment", "Nominal moment"), False)


def _parabola_rectangle_force(s: SectionTerms, c: Value) -> Value:
    """Return the concrete's force in N when a layer ruptures with the neutral axis at depth `c`.

    The law is the parabola-rectangle of EN 1992-1-1, Table 3.1.
    """
    n, eps_c2 = parabola_rectangle_constants(value_of(s.fc))
    curvature = s.eps_fu / (s.rupture_depth - c)

    def force_below(depth: Value) -> Value:
        """Return the force on a unit width, from this depth down to the neutral axis."""
        strain = curvature * maximum(c - depth, 0)
        shortfall = eps_c2 / (n + 1) * (1 - maximum(1 - strain / eps_c2, 0) ** (n + 1))
        return s.fc / curvature * (strain - shortfall)

    force = s.b * force_below(0)
    if s.hf is None:
        return force
    return force - (s.b - s.bw) * force_below(s.hf)


@register(
    CAPACITY,
    "fib-40",
    "fib Bulletin 40, through Xue et al. (2016)",
    "Eq. 24-27, corrected",
    FRP_ONLY,
    Limit("a rectangle or a flange in compression", lambda s: not s.is_shaped, firm=True),
    _UP_TO_90,
)
def fib_capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment of fib Bulletin 40 in N·mm, and whether the bars rupture.

    The source is Xue et al. (2016) Eq. 24-27, with a misprint corrected: the last term of Eq. 27 belongs
    outside the root. At rupture the neutral axis is found by iteration.
    """
    stress = block(s)
    axis = 0.5 * value_of(stress.cb)  # unused if nothing ruptures
    if some(stress.ruptures):
        plain = block(s.untraced())

        def excess_compression(c: Number) -> Value:
            return _parabola_rectangle_force(plain.s, c) - plain.s.Af * plain.stress_at_rupture(c)

        axis = root(excess_compression, 0, plain.cb)
    note, how = "Neutral axis at rupture", "by iteration under the parabola-rectangle law"
    c = solved("x", axis, "length", note, s.fc, s.eps_fu, how=how)
    rupture = stress.moment(stress.stress_at_rupture(c), stress.centroid(c, "y_c"), c)
    moment = let("M_n", where(stress.ruptures, rupture, stress.crushing_moment()), "moment", "Nominal moment")
    return Capacity(moment, stress.ruptures)
