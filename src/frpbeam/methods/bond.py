"""The stress that a length of bar can anchor, by the bond equation that the ACI and Korean codes share.

The source is KDS 24 50 05, 8.1, which is written for glass bars. Units are N, mm and MPa.
"""

from frpbeam.methods.terms import Value, maximum, minimum, sqrt

MOST_COVER_RATIO = 3.5  # of C over the diameter: KDS 24 50 05, 8.1.1(2)
TOP_BAR_FACTOR = 1.5  # 8.1.1(4)
TOP_BAR_DEPTH = 300.0  # mm of concrete cast below a bar, over which it is a top bar: 8.1.1(4)

# In diameters. This is the bonded length of a usual pull-out test, and the equation's mean bond stress
# there is already about 2 √fc. It would grow without bound in a shorter length.
SHORTEST_LENGTH = 5.0


def top_bar_factor(concrete_below: float) -> float:
    """Return the top-bar factor α on development length: KDS 24 50 05, 8.1.1(4).

    It is 1.5 if `concrete_below`, the depth cast below the bar, is over 300 mm, and otherwise 1.
    """
    return TOP_BAR_FACTOR if concrete_below > TOP_BAR_DEPTH else 1.0


def straight_bar_stress(fc: Value, db: Value, le: Value, C: Value, alpha: Value) -> Value:
    """Return the stress in MPa that a straight length `le` anchors: KDS 24 50 05, Eq. 8.1-2.

    `C` is the lesser of the cover to the bar's centre and half the spacing, and `alpha` the top-bar factor.
    The result is not capped at the bar's strength.

    As printed, the equation gives a bar of no length 28 √fc. Under five diameters we therefore keep the
    mean bond stress of five diameters, so that the stress falls to zero with the length. That rule is ours.
    """
    cover_ratio = minimum(C / db, MOST_COVER_RATIO)
    length_ratio = maximum(le / db, SHORTEST_LENGTH)
    stress = 0.083 * sqrt(fc) / alpha * (13.6 * length_ratio + cover_ratio * length_ratio + 340)
    return stress * minimum(le / db / SHORTEST_LENGTH, 1.0)


def hooked_bar_stress(fc: Value, db: Value, le: Value) -> Value:
    """Return the stress in MPa that a standard hook anchors, with `le` measured to the outside of its bend.

    This is the middle line of KDS 24 50 05, Eq. 8.1-5, solved for the stress. It takes no credit for cover.
    """
    return 3.1 * sqrt(fc) * le / db
