"""Xue, Peng and Zheng (2016): flexural strength with a transition region between rupture and crushing.

The numbers of equations and tables are those of the paper.
"""

import numpy as np

from frpbeam.methods import aci
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, GLASS, ONE_DEPTH, Capacity, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import (
    Condition,
    Number,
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
TRANSITION_END = 1.5  # of rho_f/rho_fb: Table 1
REGIONS = ("tension-controlled", "transition", "compression-controlled")


def region(balance_ratio: Value) -> int:
    """Return the failure region: 0 if tension-controlled, 1 in transition, 2 if compression-controlled.

    `balance_ratio` is rho_f/rho_fb, the reinforcement ratio over the balanced ratio. The transition runs from
    1 to 1.5, by Xue et al. (2016) Table 1. The result is an index into REGIONS.
    """
    if balance_ratio > TRANSITION_END:
        return 2
    if balance_ratio > 1:
        return 1
    return 0


def transition_bound(scatter: float) -> float:
    """Return the reinforcement ratio, over the balanced one, past which bar rupture is very unlikely.

    Rupture is then three standard deviations away: Xue et al. (2016) Eq. 2. `scatter` is the standard
    deviation of predicted/test for beams that crush.
    """
    return 1 / (1 - 3 * scatter)


def minimum_ratio(s: SectionTerms) -> Value:
    """Return the least reinforcement ratio, on the web's width: Xue et al. (2016) Eq. 3."""
    return let("rho_min", 0.41 * sqrt(s.fc) / s.ffu, "ratio", "Minimum ratio")


def _balanced_axis_in_flange(s: SectionTerms) -> Condition:
    """Say whether the compression zone at balanced failure has one width."""
    if s.hf is None:
        return s.is_rectangular
    return aci.block(s).cb <= s.hf


_ABOVE_MINIMUM = Limit(
    "ratios above the minimum of its Eq. 3", lambda s: s.Af / (s.bw * s.d) >= minimum_ratio(s)
)


def block_depth_ratio(s: SectionTerms) -> Value:
    """Return the stress block's depth over d at bar rupture, by the fit of Xue et al. (2016) Eq. 9.

    The paper calls it beta x ku.
    """
    return s.rho * s.ffu / s.fc + 0.14 / (1 + 400 * s.eps_fu)


@register(
    CAPACITY, "xue-2016", SOURCE, "Eq. 19-21", FRP_ONLY, ONE_DEPTH, aci.RECTANGULAR, GLASS, _ABOVE_MINIMUM
)
def capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment of Xue et al. in N·mm, and whether the bars rupture: their Eq. 19-21."""
    ratio = let("r_b", aci.balance_ratio(s), "ratio", "Ratio over the balanced ratio")
    transition = (1 - 0.23 * maximum(ratio - 1, 0) ** 0.2) * s.ffu
    stress = where(ratio <= 1, s.ffu, where(ratio <= TRANSITION_END, transition, ratio**-0.55 * s.ffu))
    ff = let("f_f", stress, "stress", "Bar stress, Eq. 19")
    lever_arm = where(ratio <= 1, 1 - block_depth_ratio(s) / 2, 1 - 0.59 * s.rho * ff / s.fc)
    j = let("j", lever_arm, "ratio", "Lever arm, Eq. 21")
    return Capacity(let("M_n", s.rho * ff * j * s.b * s.d**2, "moment", "Nominal moment, Eq. 20"), ratio <= 1)


def implied_block_ratio(s: SectionTerms, moment: Value) -> Value:
    """Return the stress block's depth over d at which the bars, at rupture, give this `moment` in N·mm.

    This is Xue et al. (2016) Eq. 10, solved for beta x ku. The moment may come from any method.
    """
    return 2 * (1 - moment / (s.Af * s.ffu * s.d))


def rigorous_block_depth_ratio(s: SectionTerms) -> Value:
    """Return the stress block's depth over d at bar rupture, under Todeschini's law for concrete.

    It is beta x ku of Xue et al. (2016) Eq. 4-8, and is found by iteration.
    """
    eps_0 = let("eps_0", 1.71 * s.fc / s.Ec, "ratio", "Strain at the peak stress")
    note, how = "Top strain over the peak strain", "by iteration until Eq. 7 and 8 agree"
    x = solved("x", _top_strain_ratio(s.untraced()), "ratio", note, eps_0, s.rho, how=how)
    beta = let("beta", 2 - 4 * (x - atan(x)) / (x * ln(1 + x**2)), "ratio", "Block depth factor, Eq. 5")
    return beta * let("k_u", x * eps_0 / (x * eps_0 + s.eps_fu), "ratio", "Neutral axis over d, Eq. 7")


def _top_strain_ratio(s: SectionTerms) -> Number:
    """Return x, the top strain at bar rupture over the strain at the peak stress, on plain numbers."""
    rupture_strain_ratio = s.eps_fu * s.Ec / (1.71 * s.fc)
    omega = s.rho * s.ffu / s.fc

    def excess_compression(x: Number) -> Value:
        return 0.9 * np.log1p(x**2) / (x + rupture_strain_ratio) - omega

    # The force rises with x up to at least x = 2, and the balanced state lies within a few of that.
    upper_bound = maximum(2, float(aci.EPS_CU) * s.Ec / (1.71 * s.fc))
    return root(excess_compression, 1e-6, upper_bound)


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
    """Return the nominal moment at bar rupture, in N·mm: Xue et al. (2016) Eq. 10, with the block of Eq. 4-8.

    The result always says that the bars rupture, as the method is only for such sections.
    """
    moment = s.Af * s.ffu * (1 - rigorous_block_depth_ratio(s) / 2) * s.d
    return Capacity(let("M_n", moment, "moment", "Nominal moment, Eq. 10"), True)
