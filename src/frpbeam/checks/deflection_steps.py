"""The working of one deflection, from the loads and the span, as a checker would write it."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.stiffness import Response
from frpbeam.codes.base import Code
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods.deflection.csa import closed_form, has_closed_form
from frpbeam.methods.deflection.loaded_beam import Place, span_pattern, weighted
from frpbeam.methods.section_terms import SectionTerms, gross_terms
from frpbeam.methods.terms import Value, let, minimum, renamed, solved, untraced
from frpbeam.model.conventions import BENDINGS, SAGGING


class DeflectingLoad(NamedTuple):
    """`cracked_by` is the state whose stiffness it meets, and `row` its own among the response's effects."""

    label: str
    words: str
    deflection: float
    cracked_by: int
    row: int


def deflection_step(
    context: CheckContext, code: Code, response: Response, span: int, node: int, loading: DeflectingLoad
) -> Value:
    """Its value is the engine's, except that one of CSA's closed forms replaces the integral."""
    name, note = f"Delta_{loading.label}", f"Deflection under {loading.words} load"
    if code.inertia is None and (exact := _in_closed_form(context, code, response, loading)) is not None:
        return let(name, exact, "length", note)
    if code.name is untraced:
        return loading.deflection
    Ec, moments = code.concrete.modulus, _moments(response, span, loading.cracked_by)
    if code.inertia is None:
        inertia = gross_terms(code.geometry, SAGGING, 1.0, code.name)[2]
        s = _section(context, code, moments[0][0])
        uses = (Ec, s.Mcr, s.Icr) if s else (Ec,)
        why = "Added by cracking and by any turning of the supports, by integrating M/(Ec Icr) where cracked"
    else:
        inertia, uses = _span_inertia(context, code, moments, "D" if loading.label == "D" else ""), (Ec,)
        why = "Added by lighter bars and by any movement of the supports, by integrating along the beam"
    effects = response.effects.case(loading.row)
    own = _rigidity_times_deflection(context.grid, code, effects, span, node, loading) / (Ec * inertia)
    if abs(rest := loading.deflection - float(own)) > 1e-7 * abs(loading.deflection) + 1e-9:
        own = own + solved(f"Delta_x,{loading.label}", rest, "length", why, *uses)
    return let(name, own, "length", note)


def _moments(response: Response, span: int, state: int) -> list[tuple[Place, float]]:
    """A span's own section, then its continuous ends."""
    places, peaks = response.loaded.places[span].of(state), response.loaded.peaks
    return [(place, max(peaks[BENDINGS.index(place.bending), state, place.cell], 1e-9)) for place in places]


def _section(context: CheckContext, code: Code, place: Place) -> SectionTerms | None:
    layers = context.sections.layers[context.grid.stretch[place.cell]]
    return context.section(code, layers, place.bending) if context.sections.at(place) else None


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
    if not ((s := _section(context, code, place)) and has_closed_form(context.sections, pattern)):
        return None
    L = code.name("L", context.grid.lengths[0], "length", "Span 1")
    note = f"Of {loading.words} load"
    divisor = {"uniform": 8, "cantilever-uniform": 2, "midspan": 4, "tip": 1}.get(pattern.name, 0)
    if "uniform" in pattern.name:
        w = code.name(f"w_{loading.label}", divisor * moment / float(L) ** 2, "line_load", note)
        Ma = w * L**2 / divisor
    else:
        arm = L / divisor if divisor else code.name("a", pattern.a, "length", "From each support to its load")
        Ma = code.name(f"P_{loading.label}", moment / float(arm), "force", note) * arm
    return closed_form(
        s, let(f"M_{loading.label}", Ma, "moment", f"Moment under {loading.words} load"), L, pattern
    )


def _labelled(symbol: str, *labels: str) -> str:
    return ",".join(filter(None, (symbol, *labels)))


def _span_inertia(context: CheckContext, code: Code, moments: list[tuple[Place, float]], label: str) -> Value:
    """The mean flexibility of the span and its continuous ends, but never stiffer than the span itself.

    A mean of inertias would hide a cracked support: its inertia is small, but it turns like a hinge.
    """
    values = []
    for (place, moment), end in zip(moments, ("", "1", "2")):
        if s := _section(context, code, place):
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
    """On rigid supports, or with a level root: from the uniform load, the end moments and the rest."""
    cells, length, label = grid.cells_of(span), grid.lengths[span], loading.label
    is_overhang, is_reversed = grid.beam.is_overhang(span), not grid.holds[span]
    x = (grid.x[grid.nodes_of(span)] - grid.x[cells.start]) / length
    x, here = (1 - x, 1 - x[node - cells.start]) if is_reversed else (x, x[node - cells.start])
    unit_load = length * (
        np.minimum(x - here, 0) if is_overhang else np.minimum(x * (1 - here), here * (1 - x))
    )
    turn, lever = (values[cells] for values in grid.curvature_integrals(effects, 1.0))
    exact = turn @ unit_load[:-1] + lever @ np.diff(unit_load)
    L = code.name("L", length, "length", f"Span {span + 1}")
    start = "root" if is_overhang else "left support"
    z = let(
        "z",
        code.name("x", here * length, "length", f"From the span's {start}") / L,
        "ratio",
        "Share of the span",
    )
    line = effects.line[cells]
    uniform = line[np.abs(line).argmin()]
    shape = z**2 * (6 - 4 * z + z**2) if is_overhang else z * (1 - 2 * z**2 + z**3)
    w = code.name(f"w_{label}", uniform, "line_load", f"Uniform part of {loading.words} load")
    K = let("c_w", shape / 24, "ratio", "Coefficient of a uniform load") * w * L**4
    noise = 1e-9 * np.abs(effects.start).max()
    ends = (("l", "left", effects.start[cells.start], 1 - z), ("r", "right", effects.end[cells.stop - 1], z))
    for symbol, side, moment, towards in () if is_overhang else ends:
        if abs(moment) > noise:
            M = code.name(
                f"M_{symbol},{label}", moment, "moment", f"Moment at the {side} end, {loading.words} load"
            )
            c = let(
                f"c_{symbol}", towards * (1 - towards**2) / 6, "ratio", f"Coefficient of a {side} end moment"
            )
            K = K + c * M * L**2
    if abs(rest := exact - float(K)) > noise * length**2:
        starts, stops = (values[cells] for values in grid.shear(effects))
        others = starts[0] * grid.holds[span] - stops[-1] * grid.holds[span + 1] - uniform * length
        has_moments = any(load.is_moment for load in grid.beam.loads)
        if abs(others) * length > 1e3 * noise and not has_moments:
            W = code.name(f"W_{label}", others, "force", f"Rest of {loading.words} load on the span")
            c = solved(
                f"c_W,{label}", rest / (others * length**3), "ratio", "Its coefficient, by its places", z
            )
            K = K + c * W * L**3
        else:
            K = K + solved(f"K_M,{label}", rest, "rigidity_deflection", "Of other loads, by their moments", z)
    return let(f"K_{label}", K, "rigidity_deflection", f"EI × deflection under {loading.words} load")
