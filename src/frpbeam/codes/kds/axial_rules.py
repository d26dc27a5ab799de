"""The rules of KDS 14 20 68 for axial force, which ACI CODE-440.11 borrows. Units are N, mm and MPa."""

from frpbeam.codes.clause import cites, seen
from frpbeam.methods.section_terms import Namer
from frpbeam.methods.terms import Value, citable, let

SPIRAL_STRAIN = 0.004  # at which a spiral's stress is taken: Eq. 4.3-6


@cites(seen("Eq. 4.3-6"))
def minimum_spiral_ratio(gross_over_core: Value, fc: Value, Ef: Value) -> Value:
    """Return the least volume of a spiral, over that of its core: KDS 14 20 68, Eq. 4.3-6.

    `gross_over_core` is the gross area over the core's, Ag/Ach. fc and the spiral's modulus Ef are in MPa.
    """
    ratio = 0.45 * (gross_over_core - 1) * fc / (SPIRAL_STRAIN * Ef)
    return let("rho_s", ratio, "ratio", "Least volume of a spiral, over that of its core")


@citable
def usable_axial_share(name: Namer, has_spiral: bool) -> Value:
    """Return the share of a section's strength in pure compression that may be used: KDS 14 20 68, 4.2.1(3).

    It is 0.85 with a spiral, and 0.80 with ties. `name` is the function that labels a value for the
    calculation report.
    """
    if has_spiral:
        return name("k_e", 0.85, "ratio", "With a spiral")
    return name("k_e", 0.80, "ratio", "With ties")


@citable
def largest_axial_force(share: Value, phi: Value, fc: Value, Ag: Value) -> Value:
    """Return the largest design axial force in compression, in N: KDS 14 20 68, Eq. 4.2-9 and 4.2-10.

    `share` is the usable fraction of the strength: 0.80 with ties, or 0.85 with a spiral. phi is the strength
    reduction factor. fc is in MPa and the gross area Ag in mm². No bars are counted.
    """
    return let("P_r,max", share * phi * 0.85 * fc * Ag, "force", "Largest design axial force")


@citable
def strain_limit_threshold(share: float, fc: Value, Ag: Value, note: str) -> Value:
    """Return the axial force above which the bars' strain is limited, in N: KDS 14 20 68, 4.2.1(1).

    It is a `share` of fc, in MPa, on the gross area Ag, in mm². `note` describes the step in a report.
    """
    return let("P_lim", share * fc * Ag, "force", note)
