"""Rules that have one form in every code."""

from frpbeam.codes.base import Outcome
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, let, where


def minimum_stirrups(s: SectionTerms, Vu: Value, threshold: Value, least: Value) -> Outcome:
    """Above the `threshold` shear, in N, stirrups of the `least` area, in mm², are needed."""
    if s.stirrups is None:
        return Outcome("stirrup-minimum", Vu, threshold, "force", "there are no stirrups here")
    needed = let("A_fv,req", where(Vu > threshold, least, 0), "area", "Stirrup area needed")
    return Outcome("stirrup-minimum", needed, s.stirrups.Av, "area")
