"""What KDS 14 20 68 asks of a section under axial force, and the working of a pair's capacity."""

import math
from collections.abc import Iterator

from frpbeam.checks.design_diagram import AXIAL_LIMIT, LIMITED_ABOVE, LIMITED_STRAIN, Crossing
from frpbeam.codes.aci.aci_440_11 import Aci440_11, compression_phi
from frpbeam.codes.aci.equations import phi_step
from frpbeam.codes.kds import axial_rules
from frpbeam.codes.kds.building_equations import widest_tie_spacing
from frpbeam.methods.flexure.block_states import BARE
from frpbeam.methods.terms import Value, let, solved
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SIGN
from frpbeam.model.notice import Notice

_SPIRAL_GAPS = (25.0, 75.0)  # mm, clear between turns: KDS 14 20 50, 4.4.2(2)
_THINNEST_SPIRAL = 9.5  # mm; the same clause asks for 10 mm, which a G10 bar of 9.53 mm is taken to meet


def spiral_faults(beam: Beam, layers: tuple[Layer, ...], spiral: Stirrups) -> Iterator[str]:
    """Yield each reason, in words, why a column's spiral counts only as ties; nothing if it qualifies.

    Its volumetric ratio is held to KDS 14 20 68, Eq. 4.3-6, and its clear gap and diameter to KDS 14 20 50,
    4.4.2(2). It must also hold six of the longitudinal bars in `layers`: KDS 14 20 20, 4.3.2(2).
    """
    units, bar = beam.units, spiral.diameter
    over_bars = max((layer.ring.diameter + layer.diameter for layer in layers if layer.ring), default=0)
    core = over_bars + 2 * bar
    ratio = 2 * spiral.area * (core - bar) / (core**2 * spiral.spacing)
    gross_over_core = beam.section.area / (math.pi * core**2 / 4)
    least = float(
        axial_rules.minimum_spiral_ratio(gross_over_core, beam.concrete.fc, spiral.material.modulus)
    )
    if ratio < least:
        yield f"its ratio is {ratio:.4f}, under {least:.4f}"
    narrowest, widest = _SPIRAL_GAPS
    if not narrowest <= spiral.spacing - bar <= widest:
        yield f"its clear gap is not from {units.text(narrowest, 'length')} to {units.text(widest, 'length')}"
    if sum(layer.count for layer in layers) < 6:
        yield "it holds under six bars"
    if bar < _THINNEST_SPIRAL:
        yield f"it is thinner than {units.text(_THINNEST_SPIRAL, 'length')}"


def largest_axial(code: Aci440_11, has_spiral: bool) -> Value:
    """Return the largest design axial force of a section, in N: KDS 14 20 68, Eq. 4.2-9 and 4.2-10.

    The bars are not counted. The share of the concrete's strength is 0.85 with a spiral, and 0.80 with ties.
    """
    share = axial_rules.usable_axial_share(code.name, has_spiral)
    area = code.name("A_g", code.geometry.area, "area", "Gross area")
    return axial_rules.largest_axial_force(share, compression_phi(code.name), code.concrete.fc, area)


def column_cautions(beam: Beam, layers: tuple[Layer, ...], ties: Stirrups | None) -> Iterator[Notice]:
    """Yield one warning if the bars or ties break the rules for a column: KDS 14 20 68, 4.2.3.3 and 4.6.4.2.

    It is no failure, because those rules bind a column or a pile, and not a wall or a beam.
    """
    units, ratio = beam.units, sum(layer.area for layer in layers) / beam.section.area
    faults = []
    if not 0.01 * (1 - 1e-9) <= ratio <= 0.08:
        faults.append(f"its bars are {ratio:.2%} of the section, and must be 1% to 8%")
    if sum(layer.count for layer in layers) < 4:
        faults.append("it needs at least four bars")
    if not ties:
        faults.append("it needs ties or a spiral of FRP")
    else:
        thinnest = min(layer.diameter for layer in layers)
        least_side = min(beam.section.overall_width, beam.section.height)
        widest = widest_tie_spacing(thinnest, ties.diameter, least_side)
        if ties.spacing > widest + 1e-6:
            faults.append(f"its ties must be within {units.rounded(widest, math.floor)}")
    if faults:
        yield Notice(
            "column-rules-not-met",
            f"If this is a column or a pile, it breaks the code's rules for one: {'; '.join(faults)}.",
        )


def working(
    code: Aci440_11, capacity: Crossing, axial: float, moment: float, has_spiral: bool
) -> list[Value]:
    """Return the steps that a report shows for an axial force with a moment; the last is their utilisation.

    `capacity` is the point at which `axial` and `moment`, scaled in proportion, meet the design interaction
    diagram. `has_spiral` selects the higher limit on axial force of a spiral column. Units are N and mm, with
    compression and sagging positive.
    """
    Pu = code.name("P_u", axial, "force", "Factored axial force")
    if capacity.mode == AXIAL_LIMIT:
        return [_utilisation(Pu / largest_axial(code, has_spiral))]
    state, fc, bending = capacity.state, code.concrete.fc, capacity.bending
    usage = solved("r_eps", state.usage, "ratio", "Largest bar strain, over its design rupture strain", Pu)
    phi = phi_step(code.phi_at(usage))
    # The capacity lies off the curve of states only where it was raised to the strain limit's threshold.
    if abs(float(phi) * state.axial - capacity.factor * axial) > 1e-4 * abs(axial) * capacity.factor + 1:
        area = code.name("A_g", code.geometry.area, "area", "Gross area")
        note = f"Above this force the bars' strain is held to {LIMITED_STRAIN:g}, and the moment is too large"
        return [_utilisation(Pu / axial_rules.strain_limit_threshold(LIMITED_ABOVE, fc, area, note))]
    centroid = capacity.loop.paths[bending].centroid
    Pn, Mn = _nominal_strengths(code, capacity, centroid, Pu, usage)
    if not axial:  # the difference would show only rounding
        Pn = solved("P_n", 0.0, "force", "Nominal axial force: the concrete balances the bars", Pn)
    else:
        Pn = let("P_n", Pn, "force", "Nominal axial force")
    Pr = let("P_r", phi * Pn, "force", "Design axial strength")
    if not moment:
        Mn = solved("M_n", 0.0, "moment", "Nominal moment: the forces balance about the centroid", Mn)
    else:
        Mn = let("M_n", Mn, "moment", "Nominal moment")
    Mr = let("M_r", phi * Mn, "moment", "Design moment strength")
    Mu = code.name("M_u", SIGN[bending] * moment, "moment", f"Factored moment, {bending} positive")
    # The two ratios are equal, but that of the moments is inexact where the moment is very small.
    is_nearly_axial = abs(axial) * centroid > 10 * abs(moment)
    return [Pr, Mr, _utilisation(Pu / Pr if is_nearly_axial else Mu / Mr)]


def _nominal_strengths(
    code: Aci440_11, capacity: Crossing, centroid: float, Pu: Value, usage: Value
) -> tuple[Value, Value]:
    """Return the axial force and the moment of the concrete and the bars together, about the centroid."""
    state = capacity.state
    note = f"Gross centroid, from the face that {capacity.bending} compresses"
    y_g = code.name("y_g", centroid, "length", note)
    concrete_acts = capacity.along > BARE
    Pn: Value = 0.0
    Mn: Value = 0.0
    if concrete_acts:
        Pn, Mn = _concrete_part(code, capacity, Pu, y_g)
    if not state.tension:
        return Pn, Mn
    T = solved("T", state.tension, "force", "Sum of area x modulus x strain of the bars in tension", usage)
    resultant_depth = centroid + state.bar_moment / state.tension
    y_T = solved("y_T", resultant_depth, "length", "Depth of the bars' resultant", T)
    if concrete_acts:
        return Pn - T, Mn + T * (y_T - y_g)
    return 0 - T, T * (y_T - y_g)


def _concrete_part(code: Aci440_11, capacity: Crossing, Pu: Value, y_g: Value) -> tuple[Value, Value]:
    """Return the force of the concrete's stress block, and its moment about the gross centroid."""
    state = capacity.state
    alpha, beta, eps_cu = code.block_factors()
    if state.share == 1:
        note, how = "Neutral axis at the pair's eccentricity", "by iteration"
    else:
        note, how = "Neutral axis of the balanced state", ""
    c = solved("c", state.neutral_axis, "length", note, Pu, eps_cu, how=how)
    a = let("a", beta * c, "length", "Block depth")
    area = solved("A_c", state.area, "area", "Area of the section within that depth", a)
    lever = state.concrete_moment / state.compression
    y_c = solved("y_c", float(y_g) - lever, "length", "Centroid of the block", a)
    force = alpha * code.concrete.fc * area
    if state.share < 1:
        note = "Share of the block that acts, as the bars fail first; by iteration to the pair's eccentricity"
        force = solved("k_c", state.share, "ratio", note, Pu) * force
    C = let("C", force, "force", "Force in the concrete")
    return C, C * (y_g - y_c)


def _utilisation(ratio: Value) -> Value:
    return let("u", ratio, "ratio", "Utilisation, with force and moment in proportion")
