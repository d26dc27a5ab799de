"""The shear strength of the worked beam by `mcft-calibrated`, written out apart from the package."""

import math

from scipy.optimize import brentq

B, D, FC, EA = 300, 440, 35, 50_000 * 2040


def shear_by_hand(a, stirrup_shear=lambda crack_length: 0.0, most_spacing=math.inf):
    """Return the strength in N at a shear span of `a` mm. `stirrup_shear` gives Vs from a crack's length."""
    dv = 0.9 * D

    def excess(V):
        strain = V * (max(a - dv, dv) / dv + 1) / (2 * EA)
        size = 1300 / (1000 + min(dv, most_spacing))
        concrete = 0.3 / (0.5 + (1000 * strain + 0.15) ** 0.7) * size * FC**0.5 * B * dv
        return concrete + stirrup_shear(dv / math.tan(math.radians(min(29 + 7000 * strain, 50)))) - V

    return 1.15 * brentq(excess, 0, 5e6)
