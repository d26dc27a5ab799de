"""The Korean rules on gaps, hooks and crack spacing, which the other codes borrow. Units are mm and MPa."""

from frpbeam.codes.base import Code
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, citable, let, maximum, sqrt, where
from frpbeam.model.bars import Layer

LAYER_GAP = 25.0  # mm, clear between two layers of bars: KDS 14 20 50, 4.2.2(2)

# The design strength, in MPa, from which a hook's length stops growing.
STRONG_HOOK_IN_BUILDINGS = 1040.0  # KDS 14 20 68, Eq. 4.7-2
STRONG_HOOK_IN_BRIDGES = 1030.0  # KDS 24 50 05, 8.1.3


def least_gap(db: Value, aggregate: Value, floor: float) -> Value:
    """Return the least clear gap between the bars of a row, in mm: KDS 14 20 50, 4.2.2(1).

    db is the bars' diameter, `aggregate` the size of the coarse aggregate, and `floor` is 25 mm or 1 in.
    """
    return maximum(db, 4 * aggregate / 3, floor)


@citable
def hook_development_length(db: Value, ffu: Value, fc: Value, strong: float, floor: float) -> Value:
    """Return the development length of a standard 90° hook, in mm: KDS 14 20 68, Eq. 4.7-2.

    Its credit for cover is not taken. db is the bar's diameter, and `floor` is 230 mm or 9 in. The bar's
    design strength ffu and the concrete's fc are in MPa. The length stops growing once ffu is `strong`.
    """
    factor = where(ffu <= 520, 165, where(ffu < strong, ffu / 3.1, 330))
    length = maximum(factor * db / sqrt(fc), 12 * db, floor)
    return let("l_dh", length, "length", "Development length of a hook")


def hook_length(code: Code, s: SectionTerms, layer: Layer, strong: float) -> Value:
    """Return the development length of a standard 90° hook on a layer's bars, in mm: KDS 14 20 68, Eq. 4.7-2.

    The bars take their design strength under `code`. `strong` is the design strength, in MPa, from which the
    length stops growing.
    """
    db = code.name("d_b", layer.diameter, "length", "Bar diameter")
    ffu = code.bar_strength(layer.material.strength, layer.material.type)
    return hook_development_length(db, ffu, s.fc, strong, code.length(230, 9))


def crack_spacing(X: Value) -> tuple[Value, Value]:
    """Return the two limits on bar spacing for crack control, in mm: KDS 14 20 68, Eq. 4.4-1.

    X is the allowed crack width over the product of the bond coefficient and the bars' strain, in mm. The
    widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit.
    """
    return 1.15 * X, 0.94 * X


def crack_spacing_at_usual_width(ffs: Value, Ef: Value, kb: Value) -> tuple[Value, Value]:
    """Return the two limits on bar spacing for a crack of 0.7 mm, in mm: KDS 14 20 68, Eq. 4.4-1.

    The widest spacing is the first limit less 2.5 times the clear cover, and at most the second limit. ffs
    and Ef are the bars' service stress and modulus, in MPa. kb is the bond coefficient.
    """
    return 0.805 * Ef / (ffs * kb), 0.658 * Ef / (ffs * kb)
