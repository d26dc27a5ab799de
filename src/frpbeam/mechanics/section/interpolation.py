"""Tension stiffening by interpolation between the uncracked and the cracked section (EN 1992-1-1, 7.4.3)."""

import numpy as np

from frpbeam.model.result import Array

FIRST_LOADING, SUSTAINED = 1.0, 0.5  # β, for a single short load and for sustained or repeated loads
OPENED = 1.002  # of the cracking moment; the jump is spread this far, to keep curvature continuous
ROWS = 28  # in a table of the curvature past cracking
_SPACING = np.linspace(0, 1, ROWS) ** 1.5  # closest where the share changes fastest


def cracked_share(moment: Array, cracking: float | Array, beta: float = SUSTAINED) -> Array:
    """Return ζ, the share of the way from the uncracked to the fully cracked curvature at each moment.

    ζ = 1 - β (Mcr/M)², or 0 up to the cracking moment: EN 1992-1-1:2004, Eq. 7.19.

    `cracking` is Mcr, in the units of `moment`. `beta` is 1 for a single short load, and 0.5 for sustained or
    repeated loads.
    """
    return np.where(moment > cracking, 1 - beta * (cracking / np.maximum(moment, cracking)) ** 2, 0.0)


def moments_past(cracking: float, last: float) -> Array:
    """Return the rising moments at which to tabulate the curvature of a cracked section.

    They run from just past the cracking moment, `cracking`, up to the moment `last`. They lie closest
    together near cracking.
    """
    return cracking * OPENED * (last / (cracking * OPENED)) ** _SPACING
