"""The working of one deflection, from the loads and the span, as a checker would write it."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.stiffness import Response
from frpbeam.codes.base import Code
from frpbeam.codes.shared_rules import deflection_under
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.csa import closed_form, has_closed_form
from frpbeam.methods.deflection.loaded_beam import Place, span_pattern, weighted
from frpbeam.methods.section_terms import SectionTerms, gross_terms
from frpbeam.methods.terms import Value, let, minimum, renamed, solved, untraced
from frpbeam.model.conventions import BENDINGS, SAGGING
from frpbeam.model.result import Array

# The largest moment is w L², or P L, over this. Two symmetric point loads have an arm of their own.
_MOMENT_DIVISORS = {"uniform": 8, "cantilever-uniform": 2, "midspan": 4, "tip": 1}


class DeflectingLoad(NamedTuple):
    """One of the three loadings in a check of deflection: all the loads, the permanent, or the sustained."""

    label: str  # its subscript: "D+L", "D" or "sus"
    words: str  # as in "Deflection under ... load"
    deflection: float  # in mm, as found by integration
    cracked_by: int  # the service state whose stiffness it meets
    row: int  # its own, among the response's effects


def deflection_step(
    context: CheckContext, code: Code, response: Response, span: int, node: int, loading: DeflectingLoad
) -> Value:
    """Return the deflection at a node under one loading, in mm, with its working if the code records that.

    The value is `loading.deflection`, unless one of CSA's closed forms applies and replaces it. The working
    is the elastic formula for the span, and a last term for whatever integration along the beam adds. `node`
    is an index into the points of the grid along the beam, and lies in `span`, counted from 0. `loading` is
    all the service loads, the permanent loads or the sustained loads. `response` is the cracked beam's
    solution under them.
    """
    if code.inertia is None:
        exact = _in_closed_form(context, code, response, loading)
        if exact is not None:
            return deflection_under(loading.label, loading.words, exact)
    if code.name is untraced:
        return loading.deflection
    Ec = code.concrete.modulus
    moments = _moments(response, span, loading.cracked_by)
    uses: list[Value] = [Ec]
    if code.inertia is None:
        inertia = gross_terms(code.geometry, SAGGING, 1.0, code.name)[2]
        own_place, _ = moments[0]
        s = _section(context, code, own_place)
        if s:
            uses += [s.Mcr, s.Icr]
        why = "Added by cracking and by any turning of the supports"
        how = "by integrating M/(Ec Icr) where cracked"
    else:
        inertia = _span_inertia(context, code, moments, "D" if loading.label == "D" else "")
        why = "Added by lighter bars and by any movement of the supports"
        how = "by integrating along the beam"
    effects = response.effects.case(loading.row)
    deflection = _rigidity_times_deflection(context.grid, code, effects, span, node, loading) / (Ec * inertia)
    rest = loading.deflection - float(deflection)
    if abs(rest) > 1e-7 * abs(loading.deflection) + 1e-9:
        deflection = deflection + solved(f"Delta_x,{loading.label}", rest, "length", why, *uses, how=how)
    return deflection_under(loading.label, loading.words, deflection)


def _moments(response: Response, span: int, state: int) -> list[tuple[Place, float]]:
    """Return the place and the service moment of a span's own section, and then of its continuous ends."""
    places, peaks = response.loaded.places[span].of(state), response.loaded.peaks
    return [(place, max(peaks[BENDINGS.index(place.bending), state, place.cell], 1e-9)) for place in places]


def _section(context: CheckContext, code: Code, place: Place) -> SectionTerms | None:
    """Return the section at a place; None if its tension face has no bars."""
    if not context.sections.at(place):
        return None
    layers = context.sections.layers[context.grid.stretch[place.cell]]
    return context.section(code, layers, place.bending)


def _in_closed_form(
    context: CheckContext, code: Code, response: Response, loading: DeflectingLoad
) -> Value | None:
    """Return a deflection by one of CSA's closed forms, or None if none of them applies at its place."""
    if loading.label == "sus" or loading.deflection <= 0 or len(context.grid.lengths) > 1:
        return None
    if loading.deflection < response.total[loading.row].max() * (1 - 1e-9):
        return None  # a closed form gives only the largest deflection, and that is at another place
    place, moment = _moments(response, 0, loading.row)[0]
    pattern = span_pattern(context.grid, response.effects.case(loading.row), 0)
    s = _section(context, code, place)
    if not (s and has_closed_form(context.sections, pattern)):
        return None
    L = code.name("L", context.grid.lengths[0], "length", "Span 1")
    note = f"Of {loading.words} load"
    divisor = _MOMENT_DIVISORS.get(pattern.name, 0)
    if "uniform" in pattern.name:
        w = code.name(f"w_{loading.label}", divisor * moment / float(L) ** 2, "line_load", note)
        Ma = w * L**2 / divisor
    else:
        arm = L / divisor if divisor else code.name("a", pattern.a, "length", "From each support to its load")
        Ma = code.name(f"P_{loading.label}", moment / float(arm), "force", note) * arm
    Ma = let(f"M_{loading.label}", Ma, "moment", f"Moment under {loading.words} load")
    return closed_form(s, Ma, L, pattern)


def _labelled(symbol: str, *labels: str) -> str:
    return ",".join(filter(None, (symbol, *labels)))


def _span_inertia(context: CheckContext, code: Code, moments: list[tuple[Place, float]], label: str) -> Value:
    """Return a span's effective inertia, from the mean of 1/Ie at its own section and its continuous ends.

    It is never more than that of its own section. This is our own reading: a mean of inertias would hide a
    cracked support, whose inertia is small, but which turns like a hinge.
    """
    assert code.inertia is not None
    values = []
    for (place, moment), end in zip(moments, ("", "1", "2")):
        s = _section(context, code, place)
        if s:
            note = f"Service moment at {'an end of the span' if end else 'the span'}, {place.bending}"
            Ma = code.name(_labelled("M_a", end, label), moment, "moment", note)
            values.append(renamed(code.inertia(s, Ma), _labelled("I_e", end, label)))
        else:
            values.append(gross_terms(code.geometry, place.bending, 1.0, code.name)[2])
    if len(values) == 1:
        return values[0]
    (weight, inertia), *ends = weighted([place for place, _ in moments], values)
    if ends:
        flexibility = sum((share / end for share, end in ends), weight / inertia)
        inertia = minimum(inertia, 1 / flexibility)
    return let(_labelled("I_m", label), inertia, "inertia", "Inertia of the span")


def _rigidity_times_deflection(
    grid: Grid, code: Code, effects: Effects, span: int, node: int, loading: DeflectingLoad
) -> Value:
    """Return EI times the deflection at a node, on rigid supports or with a level root, in N·mm³.

    It is written as the sum of terms for the uniform load, for the end moments, and for any other loads.
    """
    cells, length, label = grid.cells_of(span), grid.lengths[span], loading.label
    is_overhang = grid.beam.is_overhang(span)
    shares = (grid.x[grid.nodes_of(span)] - grid.x[cells.start]) / length
    if not grid.holds[span]:  # an overhang to the left is measured from its root
        shares = 1 - shares
    here = shares[node - cells.start]
    exact = _by_unit_load(grid, effects, span, shares, here)

    L = code.name("L", length, "length", f"Span {span + 1}")
    start = "root" if is_overhang else "left support"
    x = code.name("x", here * length, "length", f"From the span's {start}")
    z = let("z", x / L, "ratio", "Share of the span")
    line_loads = effects.line[cells]
    uniform = line_loads[np.abs(line_loads).argmin()]
    shape = z**2 * (6 - 4 * z + z**2) if is_overhang else z * (1 - 2 * z**2 + z**3)
    w = code.name(f"w_{label}", uniform, "line_load", f"Uniform part of {loading.words} load")
    K = let("c_w", shape / 24, "ratio", "Coefficient of a uniform load") * w * L**4

    noise = 1e-9 * np.abs(effects.start).max()
    if not is_overhang:
        left, right = effects.start[cells.start], effects.end[cells.stop - 1]
        for side, moment, nearness in (("left", left, 1 - z), ("right", right, z)):
            if abs(moment) > noise:
                K = K + _end_moment_term(code, side, moment, nearness, L, loading)

    rest = exact - float(K)
    if abs(rest) > noise * length**2:
        shear_at_starts, shear_at_stops = (values[cells] for values in grid.shear(effects))
        reactions = shear_at_starts[0] * grid.holds[span] - shear_at_stops[-1] * grid.holds[span + 1]
        others = reactions - uniform * length
        has_moments = any(load.is_moment for load in grid.beam.loads)
        if abs(others) * length > 1e3 * noise and not has_moments:
            W = code.name(f"W_{label}", others, "force", f"Rest of {loading.words} load on the span")
            coefficient = rest / (others * length**3)
            c = solved(f"c_W,{label}", coefficient, "ratio", "Its coefficient", z, how="by its places")
            K = K + c * W * L**3
        else:
            K = K + solved(
                f"K_M,{label}", rest, "rigidity_deflection", "Of other loads", z, how="by their moments"
            )
    return let(f"K_{label}", K, "rigidity_deflection", f"EI × deflection under {loading.words} load")


def _by_unit_load(grid: Grid, effects: Effects, span: int, shares: Array, here: float) -> float:
    """Return EI times the deflection at one place in a span, by the unit-load method.

    `here` is that place and `shares` are the span's nodes, both as shares of the span.
    """
    if grid.beam.is_overhang(span):
        arms = np.minimum(shares - here, 0)
    else:
        arms = np.minimum(shares * (1 - here), here * (1 - shares))
    unit_moments = grid.lengths[span] * arms
    turn, lever = (values[grid.cells_of(span)] for values in grid.curvature_integrals(effects, 1.0))
    return turn @ unit_moments[:-1] + lever @ np.diff(unit_moments)


def _end_moment_term(
    code: Code, side: str, moment: float, nearness: Value, L: Value, loading: DeflectingLoad
) -> Value:
    """Return EI times the deflection due to the moment at the "left" or "right" end of a span.

    `nearness` is 1 at that end of the span, and 0 at the other.
    """
    letter = side[0]
    note = f"Moment at the {side} end, {loading.words} load"
    M = code.name(f"M_{letter},{loading.label}", moment, "moment", note)
    c = let(f"c_{letter}", nearness * (1 - nearness**2) / 6, "ratio", f"Coefficient of a {side} end moment")
    return c * M * L**2
