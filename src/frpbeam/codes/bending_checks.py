"""Checks on the tension bars of each stretch: strength, minimum, cracking and sustained stress."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..mechanics.statics import first_of_largest
from ..model.beam import FACE, Layer
from .case import Case, Trial
from .standard import Code, Outcome


def bending_trials(case: Case, bending: str) -> Iterator[Trial]:
    demands = case.demands
    for layers, cells in case.zones.items():
        for peaks, run in (
            (demands.factored, _strength),
            (demands.service, _service),
            (demands.sustained, _sustained),
        ):
            moment, places = peaks[bending]
            cell = first_of_largest(np.where(cells, moment, -np.inf))
            has_bars = bool(case.beam.section.tension_layers(layers, bending))
            if demands.factored[bending].moment[cells].max() > demands.negligible and (
                has_bars or run is _strength
            ):
                yield Trial(
                    float(places[cell]), bending, partial(run, case, layers, bending, max(moment[cell], 0.0))
                )


def _strength(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    Mu = code.name("M_u", moment, "moment", "Factored moment, from the envelope")
    if not (rows := case.rows(layers, bending)):
        yield Outcome(
            "flexure", Mu, 0.0, "moment", f"the {FACE[bending]} face is in tension here with no bars"
        )
        return
    s = case.section(code, layers, bending)
    yield Outcome("flexure", Mu, code.resistance(s), "moment")
    yield from code.strength_rules(s, Mu, rows[0])


def _service(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    if moment > case.demands.negligible:
        Ms = code.name("M_s", moment, "moment", "Service moment, from the envelope")
        yield from code.service_rules(case.section(code, layers, bending), Ms, case.rows(layers, bending)[0])


def _sustained(
    case: Case, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    M = code.name("M_sus", moment, "moment", "Moment under the sustained load")
    s = case.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.sustained_rule(s, M, layer)
