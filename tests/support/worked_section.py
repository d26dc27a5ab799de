"""The span and the section of `helpers.worked`, by hand, in N and mm."""

import math

import by_hand as hand
from helpers import bars

L, IG = 6000, 300 * 500**3 / 12
BOTH = [bars(), bars(depth=60)]
WIDTH, HEIGHT, DEPTH, AREA, FC = 300, 500, 440, 2040, 35
EC = 4700 * math.sqrt(FC)
RHO_N = AREA / (WIDTH * DEPTH) * 50_000 / EC
K = math.sqrt(2 * RHO_N + RHO_N**2) - RHO_N


def worked_cracked_inertia(code):
    k = hand.depth_ratio(code)
    return 300 * (k * 440) ** 3 / 3 + 50_000 / hand.concrete_modulus(code) * 2040 * (440 * (1 - k)) ** 2
