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
    three times the height, and at most the code's own limit.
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
    """Return the check that stirrups have the `least` area, in mm², if Vu is over the `threshold`, in N.

    `least` is None if the section has no stirrups. Vu is then held to the threshold.
    """
    threshold = threshold_step(threshold)
    if s.stirrups is None:
        return Outcome("stirrup-minimum", Vu, threshold, "force", "there are no stirrups here")
    assert least is not None
    needed = let("A_fv,req", where(Vu > threshold, least, 0), "area", "Stirrup area needed")
    return Outcome("stirrup-minimum", needed, s.stirrups.Av, "area")


def shortened(length: Value, share: Value | None) -> Value:
    """Return a development length times the area needed over the area given, if that `share` is known."""
    return length if share is None else share * length


# Each of these only names a value that is worked out elsewhere, so that a code can cite the step.


@citable
def threshold_step(shear: Value) -> Value:
    """Return the factored shear above which stirrups are needed, in N, as a named step."""
    return let("V_th", shear, "force", "Shear above which stirrups are needed")


@citable
def lap_step(length: Value) -> Value:
    """Return the length that a lap needs, in mm, as a named step."""
    return let("l_lap", length, "length", "Lap length")


@citable
def deflection_under(label: str, words: str, deflection: Value) -> Value:
    """Return an immediate deflection, in mm, as a named step. `label` and `words` name its load."""
    return let(f"Delta_{label}", deflection, "length", f"Deflection under {words} load")
