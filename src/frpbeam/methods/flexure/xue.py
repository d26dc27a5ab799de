"""Xue, Peng and Zheng (2016): flexural strength with a transition region between the two modes."""

import numpy as np

from frpbeam.methods import aci
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, GLASS, ONE_DEPTH, Capacity, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import (
    Condition,
    Value,
    atan,
    let,
    ln,
    maximum,
    root,
    solved,
    sqrt,
    where,
)

SOURCE = "Xue, Peng and Zheng (2016)"
TRANSITION_END = 1.5
REGIONS = ("tension-controlled", "transition", "compression-controlled")


def region(balance_ratio: Value) -> int:
    """Return the failure region of one section, as an index into REGIONS: Table 1.

    `balance_ratio` is rho_f/rho_fb.
    """
    if balance_ratio > TRANSITION_END:
        return 2
    if balance_ratio > 1:
        return 1
    return 0


def transition_bound(scatter: float) -> float:
    """Eq. 2: the ratio over rho_fb past which rupture is three deviations away."""
    return 1 / (1 - 3 * scatter)


def minimum_ratio(s: SectionTerms) -> Value:
    """Eq. 3, on the web's width."""
    return let("rho_min", 0.41 * sqrt(s.fc) / s.ffu, "ratio", "Minimum ratio")


def _balanced_axis_in_flange(s: SectionTerms) -> Condition:
    return s.is_rectangular if s.hf is None else aci.block(s).cb <= s.hf


_ABOVE_MINIMUM = Limit(
    "ratios above the minimum of its Eq. 3", lambda s: s.Af / (s.bw * s.d) >= minimum_ratio(s)
)


def block_depth_ratio(s: SectionTerms) -> Value:
    """Eq. 9: the fitted beta x ku at rupture."""
    return s.rho * s.ffu / s.fc + 0.14 / (1 + 400 * s.eps_fu)


@register(
    CAPACITY, "xue-2016", SOURCE, "Eq. 19-21", FRP_ONLY, ONE_DEPTH, aci.RECTANGULAR, GLASS, _ABOVE_MINIMUM
)
def capacity(s: SectionTerms) -> Capacity:
    """Eq. 19-21, in N·mm."""
    ratio = let("r_b", aci.balance_ratio(s), "ratio", "Ratio over the balanced ratio")
    transition = (1 - 0.23 * maximum(ratio - 1, 0) ** 0.2) * s.ffu
    stress = where(ratio <= 1, s.ffu, where(ratio <= TRANSITION_END, transition, ratio**-0.55 * s.ffu))
    ff = let("f_f", stress, "stress", "Bar stress, Eq. 19")
    j = let(
        "j",
        where(ratio <= 1, 1 - block_depth_ratio(s) / 2, 1 - 0.59 * s.rho * ff / s.fc),
        "ratio",
        "Lever arm, Eq. 21",
    )
    return Capacity(let("M_n", s.rho * ff * j * s.b * s.d**2, "moment", "Nominal moment, Eq. 20"), ratio <= 1)


def implied_block_ratio(s: SectionTerms, moment: Value) -> Value:
    """Eq. 10 turned round: the beta x ku behind any method's moment at rupture."""
    return 2 * (1 - moment / (s.Af * s.ffu * s.d))


def rigorous_block_depth_ratio(s: SectionTerms) -> Value:
    """Eq. 4-8: beta x ku at rupture under Todeschini's law."""
    eps_0 = let("eps_0", 1.71 * s.fc / s.Ec, "ratio", "Strain at the peak stress")
    p = s.untraced()
    rupture, omega = p.eps_fu * p.Ec / (1.71 * p.fc), p.rho * p.ffu / p.fc
    # The force rises with x up to at least x = 2, and the balanced state lies within a few of that.
    most = maximum(2, float(aci.EPS_CU) * p.Ec / (1.71 * p.fc))
    found = root(lambda x: 0.9 * np.log1p(x**2) / (x + rupture) - omega, 1e-6, most)
    x = solved(
        "x",
        found,
        "ratio",
        "Top strain over the peak strain, by iteration until Eq. 7 and 8 agree",
        eps_0,
        s.rho,
    )
    beta = let("beta", 2 - 4 * (x - atan(x)) / (x * ln(1 + x**2)), "ratio", "Block depth factor, Eq. 5")
    return beta * let("k_u", x * eps_0 / (x * eps_0 + s.eps_fu), "ratio", "Neutral axis over d, Eq. 7")


@register(
    CAPACITY,
    "xue-2016-rigorous",
    SOURCE,
    "Eq. 4-8 and 10",
    FRP_ONLY,
    ONE_DEPTH,
    Limit("sections whose bars rupture", lambda s: aci.block(s).ruptures, firm=True),
    Limit("a rectangular compression zone", _balanced_axis_in_flange, firm=True),
)
def rigorous_capacity(s: SectionTerms) -> Capacity:
    """Eq. 10, with the block of Eq. 4-8, in N·mm."""
    moment = s.Af * s.ffu * (1 - rigorous_block_depth_ratio(s) / 2) * s.d
    return Capacity(let("M_n", moment, "moment", "Nominal moment, Eq. 10"), True)
