"""A best estimate of shear strength, not a design value, in N, mm and MPa.

It is the second-order simplified modified compression field theory, after Hoult, Sherwood, Bentz and
Collins (2008), whose text we have not seen, with two constants fitted to tests.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.beam import Beam
from .csa import SHEAR_SPAN
from .registry import SHEAR, Screen, Shear, find_method, register
from .scatter import SLENDER, Scatter, is_slender, shear_scatter
from .section_terms import SectionTerms, StirrupTerms
from .terms import Constant, Value, cot, let, maximum, minimum, root, solved, sqrt, value_of, where, within

ID = "mcft-calibrated"
CALIBRATION = Constant("k_t", 1.15, "ratio", "Factor fitted to tests")
STIRRUP_STRAIN = Constant("eps_fv", 0.007, "ratio", "Stirrup strain at failure, fitted to tests")
USUAL_AGGREGATE = Constant("d_agg", 20, "length", "Largest aggregate, assumed")
UNTESTED = "Outside the tested range"
NO_ARCH = (
    "Short spans without stirrups take the model error of slender tests, since the arching that "
    "strengthens them was measured only under point loads that stay in place."
)


class TestedRange(NamedTuple):
    """Of the slender tests, in mm and MPa."""

    members: str
    depth: tuple[float, float]
    fc: tuple[float, float]


WITHOUT_STIRRUPS = TestedRange("without stirrups", depth=(75, 937), fc=(19, 93))
WITH_STIRRUPS = TestedRange("with stirrups", depth=(170, 500), fc=(20, 85))


class Web(NamedTuple):
    """What does not change as the shear rises."""

    strain_per_shear: Value
    concrete_measure: Value  # Vc, but for the effect of strain
    stirrup_measure: Value  # Vs, at a crack of 45 degrees


def given_aggregate(beam: Beam) -> float | None:
    """`check.aggregate_size` if the file has it; its default is that of the codes, not of this model."""
    is_given = (beam._document.get("check") or {}).get("aggregate_size") is not None
    return beam.file.check.aggregate_size if is_given else None


def has_tested_loads(beam: Beam) -> bool:
    """The tests had point loads that stayed in place."""
    acting = [load for load in beam.loads if load.value or load.rise]
    return bool(acting) and not (beam.vehicles or any(load.is_spread for load in acting))


def arch_is_untested(s: SectionTerms, beam: Beam) -> bool:
    return not (s.stirrups or is_slender(s.shear_span / s.d) or has_tested_loads(beam))


def scatter_of(s: SectionTerms, beam: Beam) -> Scatter:
    """That of the tests most like this section. `beam` is the whole file's, with its vehicles."""
    slenderness = SLENDER if arch_is_untested(s, beam) else s.shear_span / s.d
    return shear_scatter(s.stirrups is not None, slenderness)


def stirrup_stress(v: StirrupTerms) -> Value:
    """Steel yields; FRP reaches the fitted strain, or the strength of the straight bar."""
    if v.fibre == "steel":
        return v.strength
    return let("f_v", minimum(STIRRUP_STRAIN * v.Ev, v.strength), "stress", "Stirrup stress")


def crack_spacing(s: SectionTerms, dv: Value) -> Value:
    """Without stirrups. From 60 to 70 MPa, cracks come to run through the aggregate."""
    size = USUAL_AGGREGATE if s.aggregate_size is None else s.aggregate_size
    ag = let("a_g", size * within((70 - s.fc) / 10, 0, 1), "length", "Effective aggregate size")
    return maximum(35 * dv / (15 + ag), 0.85 * dv)


def web_of(s: SectionTerms, dv: Value) -> Web:
    """The strain is that at mid-depth, dv from the largest moment."""
    root_fc = let("r_c", minimum(sqrt(s.fc), 8), "ratio", "Root of the concrete strength in MPa")
    spacing, stirrup_measure = crack_spacing(s, dv), 0.0
    if v := s.stirrups:
        fv = stirrup_stress(v)
        controls_cracks = v.Av * fv / (s.bw * v.s) >= 0.06 * root_fc
        spacing = where(controls_cracks, minimum(spacing, 300), spacing)
        stirrup_measure = v.Av * fv * dv / v.s
    sxe = let("s_xe", spacing, "length", "Effective crack spacing")
    return Web(
        strain_per_shear=(maximum(s.shear_span - dv, dv) / dv + 1) / (2 * s.Ef * s.Af),
        concrete_measure=1300 / (1000 + sxe) * root_fc * s.bw * dv,
        stirrup_measure=stirrup_measure,
    )


def concrete_shear(web: Web, eps_x: Value) -> Value:
    """Aggregate interlock, which fades as the cracks open."""
    return 0.30 / (0.5 + (1000 * eps_x + 0.15) ** 0.7) * web.concrete_measure


def stirrup_shear(web: Web, eps_x: Value) -> Value:
    """The stirrups that cross one crack."""
    theta = let("theta", minimum(29 + 7000 * eps_x, 50), "angle", "Crack angle")
    return web.stirrup_measure * cot(theta)


def _balanced_shear(web: Web, has_stirrups: bool) -> Value:
    """The shear that equals the resistance at its own strain, on plain numbers."""

    def resistance(V: Value) -> Value:
        eps_x = V * web.strain_per_shear
        return concrete_shear(web, eps_x) + (stirrup_shear(web, eps_x) if has_stirrups else 0.0)

    most = resistance(0.0)  # it falls as the shear rises
    return root(lambda V: V - resistance(V), resistance(most), most)


@register(
    SHEAR,
    ID,
    "After Hoult et al. (2008) (text not seen), fitted to tests",
    "A best estimate, not a design value",
    SHEAR_SPAN,
)
def shear(s: SectionTerms) -> Shear:
    """Both parts include the fitted factor."""
    dv = let("d_v", 0.9 * s.d, "length", "Shear depth")
    web = web_of(s, dv)
    V0 = _balanced_shear(Web(*map(value_of, web)), s.stirrups is not None)
    V0 = solved("V_0", V0, "force", "Shear, by iteration until it equals Vc + Vs", s.shear_span)
    eps_x = let("eps_x", V0 * web.strain_per_shear, "ratio", "Strain at mid-depth")
    Vc = let("V_c", concrete_shear(web, eps_x), "force", "Shear carried by the concrete")
    Vs, carried = 0.0, Vc
    if s.stirrups:
        Vs = let("V_s", stirrup_shear(web, eps_x), "force", "Shear carried by the stirrups")
        carried = Vc + Vs
    crushing = let("V_max", 0.15 * s.fc * s.bw * dv, "force", "Most that the web may carry")
    total = let("V", CALIBRATION * minimum(carried, crushing), "force", "Best estimate of the shear strength")
    return Shear(CALIBRATION * Vc, CALIBRATION * Vs, total)


def _doubts(s: SectionTerms, beam: Beam | None) -> Iterator[str]:
    tested = WITH_STIRRUPS if s.stirrups else WITHOUT_STIRRUPS
    for symbol, value, (low, high), unit in (("d", s.d, tested.depth, "mm"), ("fc", s.fc, tested.fc, "MPa")):
        value = np.round(value_of(value), 6)
        if np.any((value < low) | (value > high)):
            yield f"the tests {tested.members} have {symbol} from {low:g} to {high:g} {unit}"
    if s.shear_span is not None and not np.all(is_slender(value_of(s.shear_span) / value_of(s.d))):
        outcome = "scatter more widely" if s.stirrups else "carried over twice the estimate, on average"
        yield f"a/d is under 2.5, where tests {tested.members} {outcome}"
    if s.stirrups and s.stirrups.fibre == "steel":
        yield "it is not calibrated for steel stirrups, and runs low with them"
    if "steel" in s.fibres:
        yield "it is not calibrated for steel tension bars, and takes them not to yield"
    if beam and not has_tested_loads(beam):
        yield "the tests had no distributed or moving loads"


def note_doubts(s: SectionTerms, screen: Screen, beam: Beam | None = None) -> None:
    """Unlike a method's limits, these never leave the number out."""
    for doubt in _doubts(s, beam):
        screen.note(find_method(SHEAR, ID), UNTESTED, doubt)


def cautions(s: SectionTerms, beam: Beam | None = None) -> list[str]:
    """One warning for each way in which the section, or any of an array, lies outside the tests.

    Given the `beam`, its loads are judged too.
    """
    screen = Screen(SHEAR, extrapolate=True)
    note_doubts(s, screen, beam)
    return screen.warnings()
