"""Balendran et al. (2004): the steel formula with half the bars' strength."""

from frpbeam.methods import aci
from frpbeam.methods.registry import CAPACITY, FRP_ONLY, ONE_DEPTH, Capacity, Limit, register
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import let


@register(
    CAPACITY,
    "balendran-2004",
    "Balendran et al. (2004), through Putzolu (2017)",
    "Eq. 10; the mode is ACI's",
    FRP_ONLY,
    ONE_DEPTH,
    aci.RECTANGULAR,
    Limit(
        "ratios at which its moment still rises with the bars",
        lambda s: 0.6 * s.rho * s.ffu <= s.fc,
        firm=True,
    ),
)
def capacity(s: SectionTerms) -> Capacity:
    """Return the nominal moment of Balendran et al., in N·mm: Putzolu (2017) Eq. 10.

    The equation gives no failure mode, so the mode is that of ACI's stress block.
    """
    moment = 0.5 * s.Af * s.ffu * s.d * (1 - 0.3 * s.rho * s.ffu / s.fc)
    return Capacity(let("M_n", moment, "moment", "Nominal moment"), aci.block(s).ruptures)
