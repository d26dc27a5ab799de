"""The length of straight bar that develops its stress."""

from frpbeam.codes.base import Code
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, let
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.rows import Row


def straight_length(s: SectionTerms, layer: Layer, row: Row, Mu: Value | None, code: Code) -> Value:
    """Return the length that develops a straight bar's stress at the section's strength, in mm.

    With `Mu`, it is shortened by the area that is needed over the area that is given.
    """
    stress = code.ultimate_stress(s)
    if layer.material.modulus != float(s.Ef):
        stress = stress * code.layer_terms(s, layer)[1] / s.Ef
    stress = let("f_dev", stress, "stress", "Bar stress to be developed")
    share = None if Mu is None else code.required_share(s, Mu)
    return let("l_d", code.development_length(stress, layer, row, share), "length", "Development length")
