"""A best estimate of shear strength, not a design value, in N, mm and MPa.

It is the second-order simplified modified compression field theory, after Hoult, Sherwood, Bentz and
Collins (2008), whose text we have not seen, with two constants fitted to tests.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from frpbeam.methods.csa import SHEAR_SPAN
from frpbeam.methods.registry import SHEAR, UNTESTED, Screen, Shear, find_method, register
from frpbeam.methods.scatter import SLENDER, Scatter, is_slender, shear_scatter
from frpbeam.methods.section_terms import Namer, SectionTerms, StirrupTerms
from frpbeam.methods.shear.arching import has_tested_loads
from frpbeam.methods.terms import (
    Condition,
    Constant,
    Truth,
    Value,
    cot,
    every,
    let,
    maximum,
    minimum,
    root,
    solved,
    some,
    sqrt,
    untraced,
    value_of,
    where,
    within,
)
from frpbeam.model.bars import Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.notice import Notice
from frpbeam.model.section import Section

ID = "mcft-calibrated"
CALIBRATION = Constant("k_t", 1.15, "ratio", "Factor fitted to tests")
STIRRUP_STRAIN = Constant("eps_fv", 0.007, "ratio", "Stirrup strain at failure, fitted to tests")
USUAL_AGGREGATE = Constant("d_agg", 20, "length", "Largest aggregate, assumed")
NO_ARCH = Notice(
    "shear-arching-untested",
    "Short spans without stirrups take the model error of slender tests, since the arching that "
    "strengthens them was measured only under point loads that stay in place, within 2.5 d of a support.",
)
NO_WEB = Notice(
    "shear-not-predicted",
    "Shear is not predicted, as the section has no definite web, and may come before flexural failure.",
)
TESTED_SPACING = 0.6  # of d
STEEL_SPACING = 1.0  # of d: the widest steel stirrups of the shipped tests
STEEPEST_CRACK = 0.9 / math.tan(math.radians(50))  # its length along the beam, over d
_WHOLLY_SLENDER = 3.0  # a/d, with stirrups
_LEAST_STIRRUPS = 0.06  # Av fv/(b s) over the root of fc, from which they control the cracks


class TestedRange(NamedTuple):
    """The least and greatest effective depth and fc of the slender tests, in mm and MPa."""

    members: str
    depth: tuple[float, float]
    fc: tuple[float, float]


WITHOUT_STIRRUPS = TestedRange("without stirrups", depth=(75, 937), fc=(19, 93))
WITH_STIRRUPS = TestedRange("with stirrups", depth=(170, 500), fc=(20, 85))


class WebConstants(NamedTuple):
    """The quantities of a web that do not change as the shear rises."""

    strain_per_shear: Value
    concrete_measure: Value  # Vc, but for the effect of strain
    stirrup_measure: Value  # Vs, at a crack of 45 degrees
    stirrup_limit: Value | None  # on Vs; None if all are at a tested spacing

    def untraced(self) -> "WebConstants":
        """Return a copy of the web's shear constants in plain numbers, which record nothing for a report."""
        limit = None if self.stirrup_limit is None else value_of(self.stirrup_limit)
        return WebConstants(
            value_of(self.strain_per_shear),
            value_of(self.concrete_measure),
            value_of(self.stirrup_measure),
            limit,
        )


def given_aggregate(beam: Beam) -> float | None:
    """Return the size of the coarse aggregate, in mm, if the beam file gives it, and otherwise None.

    The default of `check.aggregate_size` is for the design codes. The best estimate of shear has its own.
    """
    is_given = (beam._document.get("check") or {}).get("aggregate_size") is not None
    return beam.file.check.aggregate_size if is_given else None


def stirrup_terms(beam: Beam, stirrups: Stirrups | None, name: Namer = untraced) -> StirrupTerms | None:
    """Return stirrups as the inputs of the best estimate of shear strength, or None if `stirrups` is None.

    The strength of a bend limits their stress only if the beam file gives it, as the assumed strength is for
    the design codes. `name` is `terms.given`, to label the values and record their use for a report, or
    `terms.untraced` for plain numbers.
    """
    if stirrups is None:
        return None
    v, strength = StirrupTerms.of(stirrups, name), stirrups.material.strength
    given = (min(table.bend_strength, strength) for table in beam.file.stirrups if table.bend_strength)
    if stirrups.bend_strength in given:
        return v._replace(given_bend_strength=v.bend_strength)
    return v


def arch_is_untested(s: SectionTerms) -> bool:
    """Say whether a section has no stirrups and a shear span under 2.5 d, but gets no credit for arching.

    The short beams that were tested gained strength by arching, but only under point loads near a support.
    """
    return not (s.stirrups or is_slender(s.known_shear_span / s.d) or s.arching)


def scatter_of(s: SectionTerms) -> Scatter:
    """Return the statistics of tested over predicted shear strength, for the tests most like this section.

    Tests are grouped by stirrups and by slenderness. Between two groups the statistics are interpolated, on
    the safe side.
    """
    plain = shear_scatter(False, SLENDER)
    if not s.stirrups:
        return plain.towards(shear_scatter(False, 0), s.arching)
    slenderness = (s.known_shear_span / s.d - SLENDER) / (_WHOLLY_SLENDER - SLENDER)
    with_stirrups = shear_scatter(True, 0).towards(shear_scatter(True, SLENDER), float(slenderness))
    v = s.stirrups
    amount = v.Av * stirrup_stress(v) / (s.bw * v.s) / (_LEAST_STIRRUPS * min(math.sqrt(s.fc), 8))
    return plain.towards(with_stirrups, min(float(amount), float(stirrups_crossed(v, s.d))))


def stirrup_stress(v: StirrupTerms) -> Value:
    """Return the stress in the stirrups at failure, in MPa.

    Steel yields. FRP reaches the fitted strain, or the strength of the straight bar or of a given bend.
    """
    limits = [v.strength] if v.fibre == "steel" else [STIRRUP_STRAIN * v.Ev, v.strength]
    if v.given_bend_strength is not None:
        limits.append(v.given_bend_strength)
    if len(limits) == 1:
        return v.strength
    return let("f_v", minimum(*limits), "stress", "Stirrup stress")


def is_too_wide(v: StirrupTerms, d: Value, limit: float = TESTED_SPACING) -> Truth:
    """Say whether the stirrups are more than `limit` times the effective depth d apart.

    The default is the widest spacing at which the best estimate of shear counts stirrups in full. The
    comparison is not recorded for a report.
    """
    return value_of(v.s) > limit * value_of(d) * (1 + 1e-9)


def stirrups_crossed(v: StirrupTerms, d: Value) -> Value:
    """Return how many widely spaced stirrups count across a shear crack, from 1 down to 0.

    d is the effective depth, in mm. For FRP the number falls from 1 at a spacing of 0.6 d to 0 at 0.755 d,
    where the steepest crack fits between two stirrups. For steel it is 1 up to a spacing of d, and then 0.
    """
    if v.fibre == "steel":
        return where(is_too_wide(v, d, STEEL_SPACING), 0.0, 1.0)
    share = (round(STEEPEST_CRACK, 3) - v.s / d) / round(STEEPEST_CRACK - TESTED_SPACING, 3)
    return let("n_v", within(share, 0, 1), "ratio", "Stirrups counted across a crack, by our own limit")


def crack_spacing(s: SectionTerms, dv: Value) -> Value:
    """Return the effective crack spacing of a web without stirrups, in mm. `dv` is the shear depth, in mm.

    The aggregate counts for less as fc goes from 60 to 70 MPa, as cracks come to run through it.
    """
    size = USUAL_AGGREGATE if s.aggregate_size is None else s.aggregate_size
    ag = let("a_g", size * within((70 - s.fc) / 10, 0, 1), "length", "Effective aggregate size")
    return maximum(35 * dv / (15 + ag), 0.85 * dv)


def web_of(s: SectionTerms, dv: Value) -> WebConstants:
    """Return the quantities of the modified compression field theory that do not change as the shear rises.

    They are the strain per unit of shear, the concrete's and the stirrups' shear before the effects of strain
    and crack angle, and any cap on widely spaced stirrups. `dv` is the shear depth, in mm. The strain is that
    at mid-depth, at a distance dv from the largest moment.
    """
    root_fc = let("r_c", minimum(sqrt(s.fc), 8), "ratio", "Root of the concrete strength in MPa")
    spacing = crack_spacing(s, dv)
    stirrup_measure: Value = 0.0
    stirrup_limit: Value | None = None
    if v := s.stirrups:
        fv, is_wide = stirrup_stress(v), is_too_wide(v, s.d)
        controls_cracks = v.Av * fv / (s.bw * v.s) >= _LEAST_STIRRUPS * root_fc
        spacing = where(is_wide, spacing, where(controls_cracks, minimum(spacing, 300), spacing))
        stirrup_measure = v.Av * fv * dv / v.s
        if some(is_wide):
            stirrup_limit = where(is_wide, stirrups_crossed(v, s.d) * v.Av * fv, np.inf)
    sxe = let("s_xe", spacing, "length", "Effective crack spacing")
    return WebConstants(
        strain_per_shear=(maximum(s.known_shear_span - dv, dv) / dv + 1) / (2 * s.Ef * s.Af),
        concrete_measure=1300 / (1000 + sxe) * root_fc * s.bw * dv,
        stirrup_measure=stirrup_measure,
        stirrup_limit=stirrup_limit,
    )


def concrete_shear(web: WebConstants, eps_x: Value) -> Value:
    """Return the shear in N that aggregate interlock carries, at a strain `eps_x` at mid-depth."""
    return 0.30 / (0.5 + (1000 * eps_x + 0.15) ** 0.7) * web.concrete_measure


def stirrup_shear(web: WebConstants, eps_x: Value) -> Value:
    """Return the shear in N that the stirrups across one crack carry, at a strain `eps_x` at mid-depth."""
    theta = let("theta", minimum(29 + 7000 * eps_x, 50), "angle", "Crack angle")
    smeared = web.stirrup_measure * cot(theta)
    return smeared if web.stirrup_limit is None else minimum(smeared, web.stirrup_limit)


def _resistance(web: WebConstants, has_stirrups: bool, V: Value) -> Value:
    """Return Vc + Vs at the strain that the shear V causes, in N, before the fitted factor."""
    eps_x = V * web.strain_per_shear
    return concrete_shear(web, eps_x) + (stirrup_shear(web, eps_x) if has_stirrups else 0.0)


def _crushing(s: SectionTerms, dv: Value) -> Value:
    """Return the shear that crushes the web, in N, before the fitted factor."""
    return 0.15 * s.fc * s.bw * dv


def carries(s: SectionTerms, V: Value) -> Condition:
    """Say whether the best estimate of a section's shear strength exceeds the shear V, in N.

    Unlike finding the strength itself, this needs no iteration.
    """
    dv, V0 = 0.9 * s.d, V / CALIBRATION
    return minimum(_resistance(web_of(s, dv), s.stirrups is not None, V0), _crushing(s, dv)) > V0


def _balanced_shear(web: WebConstants, has_stirrups: bool) -> Value:
    """Return the shear that equals the resistance at its own strain, on plain numbers."""
    resistance = partial(_resistance, web, has_stirrups)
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
    """Return the best estimate of the shear strengths of the concrete, the stirrups and both, in N.

    It is by the simplified modified compression field theory, and is not a design value. All three include
    the factor that was fitted to tests, and the total is capped by crushing of the web. The section's shear
    span must be known.
    """
    dv = let("d_v", 0.9 * s.d, "length", "Shear depth")
    web = web_of(s, dv)
    V0 = _balanced_shear(web.untraced(), s.stirrups is not None)
    V0 = solved("V_0", V0, "force", "Shear", s.shear_span, how="by iteration until it equals Vc + Vs")
    eps_x = let("eps_x", V0 * web.strain_per_shear, "ratio", "Strain at mid-depth")
    Vc = let("V_c", concrete_shear(web, eps_x), "force", "Shear carried by the concrete")
    Vs: Value = 0.0
    carried = Vc
    if s.stirrups:
        Vs = let("V_s", stirrup_shear(web, eps_x), "force", "Shear carried by the stirrups")
        carried = Vc + Vs
    crushing = let("V_max", _crushing(s, dv), "force", "Most that the web may carry")
    total = let("V", CALIBRATION * minimum(carried, crushing), "force", "Best estimate of the shear strength")
    return Shear(CALIBRATION * Vc, CALIBRATION * Vs, total)


def _untested_features(s: SectionTerms, beam: Beam | None) -> Iterator[str]:
    """Yield the words for each way in which a section, or its beam, lies outside the tests."""
    tested = WITH_STIRRUPS if s.stirrups else WITHOUT_STIRRUPS
    for symbol, value, (low, high), unit in (("d", s.d, tested.depth, "mm"), ("fc", s.fc, tested.fc, "MPa")):
        rounded = np.round(value_of(value), 6)
        if np.any((rounded < low) | (rounded > high)):
            yield f"the tests {tested.members} have {symbol} from {low:g} to {high:g} {unit}"
    if s.shear_span is not None and not every(is_slender(value_of(s.shear_span) / value_of(s.d))):
        outcome = "scatter more widely" if s.stirrups else "carried over twice the estimate, on average"
        yield f"a/d is under 2.5, where tests {tested.members} {outcome}"
    if s.stirrups and some(is_too_wide(s.stirrups, s.d)):
        yield _wide_spacing_reason(s.stirrups)
    if s.stirrups and s.stirrups.fibre == "steel":
        yield "it is not calibrated for steel stirrups, and runs low with them"
    if "steel" in s.fibres:
        yield "it is not calibrated for steel tension bars, and takes them not to yield"
    if s.source:
        yield from _untested_shapes(s.source.section)
    if beam and not has_tested_loads(beam):
        yield "the tests had no distributed or moving loads"
    if beam and beam.is_lightweight:
        yield "it takes the concrete as of normal weight, and lightweight concrete is weaker in shear"


def _untested_shapes(section: Section) -> Iterator[str]:
    if section.is_circle:
        yield "no test was of a circle, which is taken as a rectangle D wide with d = 0.8 D and half its bars"
    if section.webs > 1:
        yield f"the tests had one web, and these {section.webs} are taken as one upright web, with no twist"
    if section.bottom.thickness and not section.top.thickness:
        yield "the tests were loaded on top, and a load on the bottom flange also needs hangers"


def _wide_spacing_reason(v: StirrupTerms) -> str:
    kind, widest = ("steel", STEEL_SPACING) if v.fibre == "steel" else ("FRP", STEEPEST_CRACK)
    return (
        f"the {kind} stirrups are over {TESTED_SPACING:g} d apart, so at most one counts across a crack, "
        f"and none beyond {widest:.3g} d"
    )


def note_untested(s: SectionTerms, screen: Screen, beam: Beam | None = None) -> None:
    """Record each way in which a section, or its `beam`, differs from the tests behind "mcft-calibrated".

    The reasons are added to `screen`, which collects the warnings about methods. Unlike a method's limits,
    they never leave the number out.
    """
    for reason in _untested_features(s, beam):
        screen.note(find_method(SHEAR, ID), UNTESTED, reason)


def cautions(s: SectionTerms, beam: Beam | None = None) -> list[Notice]:
    """Return a warning for each way in which a section differs from the shear tests behind "mcft-calibrated".

    For arrays of sections, one that differs is enough. Given the `beam`, its loads and its concrete's weight
    are judged too.
    """
    screen = Screen(SHEAR, extrapolate=True)
    note_untested(s, screen, beam)
    return screen.notices()
