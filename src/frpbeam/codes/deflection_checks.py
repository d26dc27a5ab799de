"""Live and long-term deflection of each span, under each arrangement of the live load.

Live deflection is that under dead plus live load less that under dead load alone, each with its own
cracking. Sustained load acts on the beam as cracked by the full load.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..mechanics.statics import Effects, first_of_largest
from ..methods.csa_deflection import closed_form, cracked_flexibility, has_closed_form
from ..methods.loaded_beam import Place, span_pattern, span_places, weighted
from ..methods.section_terms import SectionTerms, gross_terms
from ..methods.terms import Value, let, minimum, renamed, solved
from ..model.beam import BENDINGS, SAGGING, SIGN
from ..model.result import Array
from .case import Case, Trial, not_made
from .standard import Code, Outcome

Moments = list[tuple[Place, float]]  # a span's own section, then its continuous ends


class _Response(NamedTuple):
    """Row 0 is dead load alone; the other rows add a live arrangement."""

    total: Array
    sustained: Array
    moments: list[list[Moments]]
    loads: Effects


def deflection_trials(case: Case) -> Iterator[Trial]:
    grid, code = case.grid, case.code
    with np.errstate(all="ignore"):
        response = _respond(case)
    if response is None:
        for id in ("deflection-live", "deflection-long-term"):
            yield not_made(id, "a face with no bars would crack")
        return
    total = response.total[1:]
    live = response.total[1:] - response.total[0]
    for id, shapes in (
        ("deflection-live", live),
        ("deflection-long-term", code.long_term(total, live, response.sustained[1:])),
    ):
        over_span = np.abs(np.stack([shapes[:, :-1], shapes[:, 1:]], axis=-1)) / grid.lengths[grid.span, None]
        row, cell, end = map(int, np.unravel_index(first_of_largest(over_span.ravel()), over_span.shape))
        if not over_span.any():
            cell = response.moments[0][0][0][0].cell
        yield Trial(
            float(grid.x[cell + end]),
            None,
            partial(_outcome, case, response, id, row + 1, int(grid.span[cell]), cell + end),
        )


def _respond(case: Case) -> _Response | None:
    """None if a face with no bars would crack."""
    grid, code, demands = case.grid, case.code, case.demands
    live = Effects(*(np.vstack([0 * values[:1], values]) for values in demands.live_patterns))
    total = demands.dead_released.plus(live)
    sustained = demands.dead_released.plus(live, code.settings.sustained_live_share)
    effects = grid.elastic(total)
    peaks = {bending: grid.peaks(effects, SIGN[bending])[0] for bending in BENDINGS}
    fr, Ec = code.concrete.tensile_strength, code.concrete.modulus
    for bending in BENDINGS:
        is_bare = np.array([s is None for s in case.sections.along(bending)])[grid.stretch]
        if is_bare.any() and peaks[bending][:, is_bare].max() > gross_terms(code.geometry, bending, fr)[3]:
            return None

    def moments_of(row: int, span: int) -> Moments:
        places = span_places(grid, effects.case(row), span)
        return [(place, max(peaks[place.bending][row, place.cell], 1e-9)) for place in places]

    moments = [[moments_of(row, span) for span in range(len(grid.lengths))] for row in range(len(live.line))]
    if code.inertia is None:
        gross_rigidity = Ec * gross_terms(code.geometry, SAGGING, fr)[2]
        flexibility = cracked_flexibility(case.sections, total, gross_rigidity)
        loaded = [grid.elastic(released, flexibility) for released in (total, sustained)]
    else:
        inertias = np.array([[_span_inertia(case, code, span) for span in row] for row in moments])
        flexibility = 1 / (Ec * inertias[:, grid.span])
        loaded = [effects, grid.elastic(sustained)]
    shapes = [grid.elastic_deflection(each, flexibility) for each in loaded]
    return _Response(shapes[0], shapes[1], moments, total)


def _section(case: Case, code: Code, place: Place) -> SectionTerms | None:
    layers = case.sections.layers[case.grid.stretch[place.cell]]
    return case.section(code, layers, place.bending) if case.sections.at(place) else None


def _labelled(symbol: str, *labels: str) -> str:
    return ",".join(filter(None, (symbol, *labels)))


def _span_inertia(case: Case, code: Code, moments: Moments, label: str = "") -> Value:
    """The mean flexibility of the span and its continuous ends, but never stiffer than the span itself.

    A mean of inertias would hide a cracked support: its inertia is small, but it turns like a hinge.
    """
    values = []
    for (place, moment), end in zip(moments, ("", "1", "2")):
        if s := _section(case, code, place):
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


class _Loading(NamedTuple):
    label: str
    words: str
    deflection: float
    row: int  # of the load that does the cracking


def _by_inertia(case: Case, code: Code, moments: Moments, loading: _Loading) -> Value:
    Ec = code.concrete.modulus
    inertia = _span_inertia(case, code, moments, "" if loading.row else "D")
    note = f"EI × deflection under {loading.words} load, by elastic analysis"
    product = loading.deflection * float(Ec) * float(inertia)
    K = code.name(f"K_{loading.label}", product, "rigidity_deflection", note)
    return let(
        f"Delta_{loading.label}", K / (Ec * inertia), "length", f"Deflection under {loading.words} load"
    )


def _by_curvature(case: Case, code: Code, response: _Response, span: int, loading: _Loading) -> Value:
    """A downward load that has a closed form shows it, so that a checker can follow."""
    place, moment = response.moments[loading.row][span][0]
    s = _section(case, code, place)
    loads = response.loads.case(loading.row)
    name = f"Delta_{loading.label}"
    note = f"Deflection under {loading.words} load"
    pattern = span_pattern(case.grid, loads, span)
    is_own_cracking = loading.label != "sus"
    if s and is_own_cracking and loading.deflection > 0 and has_closed_form(case.sections, pattern):
        Ma = code.name(f"M_{loading.label}", moment, "moment", f"Moment under {loading.words} load")
        length = code.name("L", case.grid.lengths[span], "length", f"Span {span + 1}")
        return let(name, closed_form(s, Ma, length, pattern), "length", note)
    how = "by integrating M/(Ec Icr) where cracked, and else M/(Ec Ig)"
    uses = (code.concrete.modulus, s.Mcr, s.Icr) if s else (code.concrete.modulus,)
    return solved(name, loading.deflection, "length", f"{note}, {how}", *uses)


def _outcome(
    case: Case, response: _Response, id: str, row: int, span: int, node: int, code: Code
) -> list[Outcome]:
    loadings = (
        _Loading("D+L", "dead and live", response.total[row, node], row),
        _Loading("D", "dead", response.total[0, node], 0),
        _Loading("sus", "sustained", response.sustained[row, node], row),
    )
    total, dead, sustained = (
        _by_curvature(case, code, response, span, loading)
        if code.inertia is None
        else _by_inertia(case, code, response.moments[loading.row][span], loading)
        for loading in loadings
    )
    demand = let("Delta_L", total - dead, "length", "Live-load deflection")
    limit = code.settings.live_deflection_limit
    if id == "deflection-long-term":
        demand = let("Delta_LT", code.long_term(total, demand, sustained), "length", "Long-term deflection")
        limit = code.settings.long_term_deflection_limit
    if float(demand) < 0:
        demand = let("Delta_up", 0 - demand, "length", "Upward deflection")
    length = code.name("L", case.grid.lengths[span], "length", f"Span {span + 1}")
    return [Outcome(id, demand, let("Delta_max", length / limit, "length", "Allowed deflection"), "length")]
