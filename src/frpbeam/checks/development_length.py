"""The length of straight bar that develops its stress."""

from frpbeam.codes.base import Code
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, let
from frpbeam.model.bars import Layer
from frpbeam.reinforcement.rows import Row


def straight_length(s: SectionTerms, layer: Layer, row: Row, Mu: Value | None, code: Code) -> Value:
    """Return the development length of a straight bar, for its stress at the section's strength, in mm.

    With a factored moment `Mu`, it is shortened by the area that is needed over the area that is given. `row`
    gives the bar's cover and spacing. `s` is the cross-section, and `layer` the bars to be developed.
    """
    stress = code.ultimate_stress(s)
    if layer.material.modulus != float(s.Ef):
        _, layer_modulus = code.layer_terms(s, layer)
        stress = stress * layer_modulus / s.Ef
    stress = let("f_dev", stress, "stress", "Bar stress to be developed")
    share = None if Mu is None else code.required_share(s, Mu)
    return code.development_length(stress, layer, row, share)
