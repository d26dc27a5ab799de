"""Live and long-term deflection of each span, under each arrangement of the live load.

Live deflection is that under dead plus live load less that under dead load alone, each with its own
cracking. Sustained load acts on the beam as cracked by the full load.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..mechanics.statics import Effects, first_of_largest
from ..methods.csa_deflection import cracked_flexibility
from ..methods.loaded_beam import Place, mean_inertia, span_places
from ..methods.section_terms import gross_terms
from ..methods.terms import Value, let, minimum, renamed, solved, where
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


def deflection_trials(case: Case) -> Iterator[Trial]:
    grid, code = case.grid, case.code
    with np.errstate(all="ignore"):
        response = _respond(case)
    if not np.isfinite(response.total).all():
        for id in ("deflection-live", "deflection-long-term"):
            yield not_made(id, "a face with no bars would crack")
        return
    total, live = response.total[1:], response.total[1:] - response.total[0]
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


def _respond(case: Case) -> _Response:
    grid, code, demands = case.grid, case.code, case.demands
    live = Effects(*(np.vstack([0 * values[:1], values]) for values in demands.live_patterns))
    total, sustained = (
        demands.dead_released.plus(live, share) for share in (1.0, code.settings.sustained_live_share)
    )
    effects = grid.elastic(total)
    peaks = {bending: grid.peaks(effects, SIGN[bending])[0] for bending in BENDINGS}
    moments = [
        [
            [
                (place, max(peaks[place.bending][row, place.cell], 1e-9))
                for place in span_places(grid, Effects(*one), span)
            ]
            for span in range(len(grid.lengths))
        ]
        for row, one in enumerate(zip(*effects))
    ]
    fr, Ec = code.concrete.tensile_strength, code.concrete.modulus
    for bending in BENDINGS:
        bare = np.array([case.sections.of(k, bending) is None for k in range(len(case.sections.layers))])[
            grid.stretch
        ]
        if bare.any() and peaks[bending][:, bare].max() > gross_terms(code.geometry, bending, fr)[3]:
            return _Response(np.array(np.nan), np.array(np.nan), moments)
    if code.inertia is None:
        flexibility = cracked_flexibility(
            case.sections, total, Ec * gross_terms(code.geometry, SAGGING, fr)[2]
        )
        loaded = [grid.elastic(released, flexibility) for released in (total, sustained)]
    else:
        inertias = np.array([[_span_inertia(case, code, span) for span in row] for row in moments])
        flexibility, loaded = 1 / (Ec * inertias[:, grid.span]), [effects, grid.elastic(sustained)]
    return _Response(
        grid.elastic_deflection(loaded[0], flexibility),
        grid.elastic_deflection(loaded[1], flexibility),
        moments,
    )


def _span_inertia(case: Case, code: Code, moments: Moments, label: str = "") -> Value:
    """The weighted mean with the continuous ends, but never stiffer than the span's own section."""
    assert code.inertia is not None
    values = []
    for (place, moment), part in zip(moments, ("", "1", "2")):
        layers, suffix = (
            case.sections.layers[case.grid.stretch[place.cell]],
            ",".join(filter(None, (part, label))),
        )
        if not case.sections.at(place):
            values.append(gross_terms(code.geometry, place.bending, 1.0, code.name)[2])
            continue
        where_ = "a continuous end" if part else "the span"
        Ma = code.name(
            f"M_a,{suffix}".rstrip(","), moment, "moment", f"Service moment at {where_}, {place.bending}"
        )
        s = case.section(code, layers, place.bending)
        values.append(renamed(code.inertia(s, Ma), f"I_e,{suffix}".rstrip(",")))
    if len(values) == 1:
        return values[0]
    return let(
        f"I_m,{label}".rstrip(","),
        minimum(values[0], mean_inertia(*values)),
        "inertia",
        "Inertia of the span",
    )


def _outcome(
    case: Case, response: _Response, id: str, row: int, span: int, node: int, code: Code
) -> list[Outcome]:
    Ec, values = (
        code.concrete.modulus,
        (response.total[row, node], response.total[0, node], response.sustained[row, node]),
    )
    terms = []
    for value, label, load, cracked_by in zip(
        values, ("D+L", "D", "sus"), ("dead and live", "dead", "sustained"), (row, 0, row)
    ):
        moments, note = response.moments[cracked_by][span], f"Deflection under {load} load"
        if code.inertia is None:
            place = moments[0][0]
            layers = case.sections.layers[case.grid.stretch[place.cell]]
            s = case.section(code, layers, place.bending) if case.sections.at(place) else None
            how = f"{note}, integrating M/(Ec Ig) where uncracked and M/(Ec Icr) elsewhere"
            terms.append(solved(f"Delta_{label}", value, "length", how, Ec, *((s.Mcr, s.Icr) if s else ())))
        else:
            inertia = _span_inertia(case, code, moments, "" if cracked_by else "D")
            product = code.name(
                f"K_{label}",
                value * float(Ec) * float(inertia),
                "rigidity_deflection",
                f"EI x deflection under {load} load, by elastic analysis",
            )
            terms.append(let(f"Delta_{label}", product / (Ec * inertia), "length", note))
    total, dead, sustained = terms
    demand, limit = (
        let("Delta_L", total - dead, "length", "Live-load deflection"),
        code.settings.live_deflection_limit,
    )
    if id == "deflection-long-term":
        demand = let("Delta_LT", code.long_term(total, demand, sustained), "length", "Long-term deflection")
        limit = code.settings.long_term_deflection_limit
    if float(demand) < 0:
        demand = let("Delta_up", where(demand < 0, 0 - demand, demand), "length", "Upward deflection")
    length = code.name("L", case.grid.lengths[span], "length", f"Span {span + 1}")
    return [Outcome(id, demand, let("Delta_max", length / limit, "length", "Allowed deflection"), "length")]
