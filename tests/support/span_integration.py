"""The flexibility along a 6 m span of the worked section, for plain integration in N and mm."""

import numpy as np
from by_hand import ACI_22

L, EC, IG, MCR = 6000, 4700 * 35**0.5, 3125e6, 0.62 * 35**0.5 * 12.5e6


def cracked_inertia(count):
    """Of so many #8 bars. The neutral axis is where 300 c²/2 = n A (440 - c)."""
    nA = 510 * count * 50e3 / EC
    c = (np.sqrt(nA**2 + 600 * nA * 440) - nA) / 300
    return 100 * c**3 + nA * (440 - c) ** 2


def flexibility_of(code, count, moment, is_section=False):
    """Bischoff's 1/Ie; γ is 1 for one section. ACI 440.11 cracks at 0.8 Mcr."""
    r = np.minimum((0.8 if code == ACI_22 else 1) * MCR / np.maximum(np.abs(moment), 1), 1)
    Icr, gamma = cracked_inertia(count), 1 if is_section else 1.72 - 0.72 * r
    return (1 - gamma * r**2 * (1 - Icr / IG)) / Icr
