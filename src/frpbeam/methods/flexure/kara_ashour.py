"""Kara and Ashour (2012), with the paper's own settings whatever the beam file says."""

import numpy as np

from frpbeam.mechanics.section.capacities import rectangle_strengths
from frpbeam.mechanics.section.curve import BentSection, MomentCurvature, rising_branch, trace_section
from frpbeam.methods import aci
from frpbeam.methods.deflection.loaded_beam import CONTINUOUS, LoadedBeam
from frpbeam.methods.memo import once_per_section
from frpbeam.methods.registry import CAPACITY, DEFLECTION, FRP_ONLY, Capacity, Limit, register
from frpbeam.methods.section_terms import E_STEEL, SectionTerms
from frpbeam.methods.terms import Value, array_of, let, minimum, solved, where
from frpbeam.model.beam import Concrete
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.result import Array

SOURCE = "Kara and Ashour (2012)"
_SETTINGS = AnalysisTable()


@once_per_section
def _curve(s: SectionTerms) -> MomentCurvature:
    """Return the section's moment-curvature curve, under the paper's settings."""
    source = s.source
    assert source is not None
    concrete = Concrete.of(source.concrete.fc, source.concrete.modulus)
    return trace_section(
        BentSection.of(concrete, source.section, source.layers, source.bending, _SETTINGS), source.bending
    )


@register(CAPACITY, "kara-ashour-2012", SOURCE, "Eq. 1-13")
def capacity(s: SectionTerms) -> Capacity:
    """Return the highest moment of the moment-curvature curve in N·mm, and whether the bars rupture.

    The source is Kara and Ashour (2012) Eq. 1-13.
    """
    if s.source is None:
        b, h, d, Af, Ef, ffu = map(array_of, (s.b, s.h, s.d, s.Af, s.Ef, s.ffu))
        moment, ruptures = rectangle_strengths(b, h, d, Concrete.of(s.fc, s.Ec), Af, Ef, ffu)
        return Capacity(moment, ruptures > 0)
    curve = _curve(s)
    note = "Highest moment of the moment-curvature analysis, all layers included"
    return Capacity(solved("M_n", curve.moment.max(), "moment", note, s.fc, s.Ec), curve.mode == "rupture")


@register(DEFLECTION, "kara-ashour-2012", SOURCE, "Eq. 19-21, corrected")
def secant_deflection(beam: LoadedBeam) -> Array:
    """Return the beam's downward deflections in mm, by the secant stiffness of the moment-curvature curve.

    The result has a row for each load factor, and a column for each node along the beam. Each span takes one
    stiffness, moment over curvature, at the section of its peak elastic moment. A row is NaN if that moment
    exceeds the section's strength, or cracks a face that has no bars.

    The source is Kara and Ashour (2012) Eq. 19-21. As printed, Eq. 20 lacks the factor a, the shear span. We
    integrate the curvature along the beam, which gives that equation with the factor restored.
    """

    def secant_inertia(s: SectionTerms, Ma: Value) -> Value:
        """Return M/(Ec x curvature) at the moment Ma in N·mm, in mm⁴; NaN beyond the section's strength."""
        moment, curvature = rising_branch(_curve(s))
        Ma = np.maximum(array_of(Ma), moment[1])
        return Ma / np.interp(Ma, moment * (1 + 1e-6), curvature, right=np.nan) / s.Ec

    return beam.deflection(secant_inertia, with_ends=False)


def continuous_inertia(s: SectionTerms, Ma: Value) -> Value:
    """Return the effective inertia of a continuous beam under the moment Ma, in mm⁴.

    The source is Kara and Ashour (2012) Eq. 24 a-c.
    """
    factor = 0.12 if s.fibre == "carbon" else 0.36
    alpha = let("alpha", minimum(0.65 * (0.7 + factor * (s.Ef / E_STEEL) * aci.balance_ratio(s)), 0.65))
    cracked = s.Icr * alpha / (1 - 0.5 * (1 - alpha) * s.cracking_ratio(Ma))
    return let("I_e", where(Ma <= s.Mcr, s.Ig, cracked), "inertia", "Effective inertia")


@register(
    DEFLECTION,
    "kara-ashour-continuous",
    SOURCE,
    "Eq. 24 a-c",
    FRP_ONLY,
    CONTINUOUS,
    Limit("glass, aramid or carbon bars", lambda beam: "basalt" not in beam.fibres),
    inertia=continuous_inertia,
)
def continuous_deflection(beam: LoadedBeam) -> Array:
    """Return the downward deflections of a continuous beam in mm: Kara and Ashour (2012) Eq. 24.

    The result has a row for each load factor, and a column for each node along the beam. Each span takes the
    effective inertia at its peak moment, with no weight on its continuous ends. A row is NaN if a section
    that sets a span's inertia cracks where it has no tension bars.
    """
    return beam.deflection(continuous_inertia, with_ends=False)
