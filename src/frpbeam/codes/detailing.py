"""The rules of detailing in which the codes differ, stated as data for the checks to apply."""

import math
from typing import NamedTuple

SizeRange = tuple[float, float]  # the least and the largest diameter of a bar, in mm
ANY_SIZE: SizeRange = (0.0, math.inf)


class Detailing(NamedTuple):
    """One code's rules of detailing. Lengths are in mm. A field with a default sets no limit if left out."""

    lap_factor: float
    """The length of a lap, over the development length."""

    laps_in_compression: bool
    """Whether a lap in compression must be as long as a lap in tension."""

    side_bars_above: float
    """The height of a beam above which its web needs side bars; infinite if it never does."""

    limits_flange_spread: bool
    """Whether the bars that a flange in tension needs must lie in a band near the web."""

    limits_leg_spacing: bool
    """Whether the spacing of stirrup legs across the web is checked."""

    limits_share_cut_off: bool
    """Whether cutting off over half of the bars at one place fails. If not, it gets a warning."""

    counts_end_embedment: bool
    """Whether la, the length of bar past the support, counts in the rule ld <= M/V + la."""

    anchors_straight_ends: bool
    """Whether a straight bar must anchor the shear at an end pin, past the centre of that support."""

    shortens_bottom_bars_at_supports: bool
    """Whether the embedment of bottom bars in a support is shortened by the area needed over that given."""

    doubts_shortened_embedment: bool
    """Whether an embedment that is so shortened, at an end that takes a moment, gets a warning."""

    widest_slab_spacing: float
    """The widest spacing of a slab's main bars, however thick the slab."""

    limits_spacing_in_compression: bool = False
    """Whether that spacing also binds a mat of bars that is never in tension."""

    transverse_margin: float = 0.0
    """What is taken off the limit on the spacing of transverse bars, where they may not equal it."""

    largest_lapped: float = math.inf
    """The diameter of the thickest bar that may be lapped."""

    hooked_sizes: SizeRange = ANY_SIZE
    """The diameters of the bars that may be hooked."""

    stirrup_sizes: SizeRange = ANY_SIZE
    """The diameters of the bars that may be stirrups."""

    covered_sizes: SizeRange = ANY_SIZE
    """The diameters of the bars that the code covers at all."""
