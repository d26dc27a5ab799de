"""Stirrups as the ties of a 45° truss, as ACI, the Korean standards and CSA S806-02 all count them."""

from frpbeam.methods.registry import Limit, Shear
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, citable, let

NO_STEEL_STIRRUPS = Limit(
    "FRP stirrups or none", lambda s: s.stirrups is None or s.stirrups.fibre != "steel", firm=True
)


@citable
def stirrup_shear(s: SectionTerms, stress: Value) -> Value:
    """Return the shear in N that the section's vertical stirrups carry at a stress in MPa."""
    assert s.stirrups is not None
    return let("V_f", s.stirrups.Av * stress * s.d / s.stirrups.s, "force", "Shear carried by the stirrups")


def with_stirrups(s: SectionTerms, Vc: Value, stress: Value | None) -> Shear:
    """Return the concrete's shear `Vc`, that of any stirrups, and their sum, in N, with no cap.

    `stress` is that of the stirrups, in MPa. It may be None if the section has none.
    """
    if s.stirrups is None:
        return Shear(Vc, 0.0, let("V_n", Vc, "force", "Nominal shear, with no stirrups"))
    assert stress is not None
    Vf = stirrup_shear(s, stress)
    return Shear(Vc, Vf, let("V_n", Vc + Vf, "force", "Nominal shear"))
