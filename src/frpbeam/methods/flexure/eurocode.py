"""Flexural strength by Eurocode 2's stress block, and fib Bulletin 40's extension to bar rupture."""

from frpbeam.mechanics.section.laws import parabola_rectangle_constants
from frpbeam.methods.flexure.stress_block import StressBlock, block_on
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, Capacity, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Constant, Value, let, maximum, minimum, root, solved, some, value_of, where

EPS_CU = Constant("eps_cu", 0.0035, "ratio", "Crushing strain")
_UP_TO_90 = Limit("fc up to 90 MPa", lambda s: s.fc <= 90)


@once_per_section
def block(s: SectionTerms) -> StressBlock:
    """The rectangular block of EN 1992-1-1, 3.1.7(3), but crushing at 0.0035 for any strength."""
    eta = let("eta", minimum(1 - (s.fc - 50) / 200, 1), "ratio", "Block stress factor")
    return block_on(
        s, eta, let("lambda", minimum(0.8 - (s.fc - 50) / 400, 0.8), "ratio", "Block depth factor"), EPS_CU
    )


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
    """At crushing, as in Baša et al. (2018) Table 5, in N·mm."""
    return Capacity(let("M_n", block(s).crushing_moment(), "moment", "Nominal moment"), False)


def _parabola_rectangle_force(s: SectionTerms, c: Value) -> Value:
    """The concrete's force when a layer ruptures, by EN 1992-1-1 Table 3.1."""
    n, eps_c2 = parabola_rectangle_constants(s.fc)
    curvature = s.eps_fu / ((s.d if s.dt is None else s.dt) - c)

    def above(depth: Value) -> Value:
        strain = curvature * maximum(c - depth, 0)
        return (
            s.fc / curvature * (strain - eps_c2 / (n + 1) * (1 - maximum(1 - strain / eps_c2, 0) ** (n + 1)))
        )

    return s.b * above(0) - (0 if s.hf is None else (s.b - s.bw) * above(s.hf))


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
    """Xue et al. (2016) Eq. 24-27, corrected, in N·mm."""
    stress = block(s)
    c: Value = 0.5 * value_of(stress.cb)  # unused if nothing ruptures
    if some(stress.ruptures):
        plain = block(s.untraced())
        c = root(
            lambda c: _parabola_rectangle_force(plain.s, c) - plain.s.Af * plain.stress_at_rupture(c),
            0,
            plain.cb,
        )
    c = solved(
        "x",
        c,
        "length",
        "Neutral axis at rupture, by iteration under the parabola-rectangle law",
        s.fc,
        s.eps_fu,
    )
    rupture = stress.moment(stress.stress_at_rupture(c), stress.centroid(c, "y_c"), c)
    moment = let("M_n", where(stress.ruptures, rupture, stress.crushing_moment()), "moment", "Nominal moment")
    return Capacity(moment, stress.ruptures)
