"""Rules that have one form in every code. A code uses one only by calling it. Units are N, mm and MPa."""

from collections.abc import Iterator

from frpbeam.codes.base import Code
from frpbeam.codes.outcome import Outcome
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import Value, citable, let, minimum, where
from frpbeam.reinforcement.rows import Row


def slab_rules(code: Code, s: SectionTerms, row: Row, ratio: Value) -> Iterator[Outcome]:
    """Yield the checks of the least area and the widest spacing of a slab's main bars.

    `ratio` is the code's least area over the gross area, which the file may replace. The spacing is at most
    three times the height, and at most the code's own limit. `row` is the row of tension bars nearest the
    tension face.
    """
    ratio = code.given_or(
        "rho_min", code.settings.slab_minimum_ratio, ratio, "ratio", "Least ratio of a slab"
    )
    Ag = code.name("A_g", code.geometry.area, "area", "Gross area")
    yield Outcome("slab-minimum", let("A_min", ratio * Ag, "area", "Least area"), s.Af, "area")
    widest = code.length(code.detailing.widest_slab_spacing, 12)
    limit = let("s_max", minimum(3 * s.h, widest), "length", "Widest spacing in a slab")
    yield Outcome("slab-spacing", row.terms(code.name).s, limit, "length")


def usual_threshold_share(code: Code) -> Value:
    """Return the share of the concrete's shear resistance above which stirrups are needed.

    It is a half in a beam and the whole in a slab, unless the file gives it.
    """
    share = code.settings.stirrup_threshold
    if share is None:
        share = 1.0 if code.is_slab else 0.5
    note = "Share of the concrete's resistance above which stirrups are needed"
    return code.name("k_v", share, "ratio", note)


def minimum_stirrups(s: SectionTerms, Vu: Value, threshold: Value, least: Value | None) -> Outcome:
    """Return the check that stirrups have the `least` area, in mm², if the shear is high enough to need them.

    They are needed if the factored shear Vu is over the `threshold`, both in N. If the section has no
    stirrups, `least` is None, and the check is that Vu does not exceed the threshold.
    """
    threshold = threshold_step(threshold)
    if s.stirrups is None:
        return Outcome("stirrup-minimum", Vu, threshold, "force", "there are no stirrups here")
    assert least is not None
    needed = let("A_fv,req", where(Vu > threshold, least, 0), "area", "Stirrup area needed")
    return Outcome("stirrup-minimum", needed, s.stirrups.Av, "area")


def shortened(length: Value, share: Value | None) -> Value:
    """Return a development length times `share`, the area of bars needed over the area provided.

    If `share` is None, the length is unchanged.
    """
    return length if share is None else share * length


# Each of these only names a value that is worked out elsewhere, so that a code can cite the step.


@citable
def threshold_step(shear: Value) -> Value:
    """Return `shear` unchanged, labelled for a report as the factored shear that calls for stirrups."""
    return let("V_th", shear, "force", "Shear above which stirrups are needed")


@citable
def lap_step(length: Value) -> Value:
    """Return `length`, in mm, unchanged, labelled for the report as the length that a lap splice needs."""
    return let("l_lap", length, "length", "Lap length")


@citable
def deflection_under(label: str, words: str, deflection: Value) -> Value:
    """Return an immediate `deflection`, in mm, unchanged, labelled for the report with its load.

    `label` is the subscript of its symbol, and `words` completes "Deflection under ... load".
    """
    return let(f"Delta_{label}", deflection, "length", f"Deflection under {words} load")
