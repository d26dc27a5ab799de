"""Service deflection by each code's stiffness rule and long-term multiplier, on the same loads."""

import math
from dataclasses import replace
from typing import NamedTuple

from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import ServiceStates
from frpbeam.checks.context import CheckContext, without_steel
from frpbeam.checks.stiffness import respond, stiffness_rule
from frpbeam.codes.base import CODES, Code
from frpbeam.methods.terms import array_of, untraced
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array

_DAYS_IN_A_MONTH = 365.25 / 12
_MONTH_TOLERANCE = 0.2  # months; a duration this little over a whole month is not rounded up
_LEAST_MONTHS = 3  # the shortest duration that the codes' long-term multipliers cover


class Shapes(NamedTuple):
    """Deflected shapes in mm, each with a row for every service state and a column for every node."""

    immediate: Array  # under the full load, at first loading
    long_term: Array  # under the full load, after creep and shrinkage
    sustained: Array  # under the sustained load alone, after creep and shrinkage


def code_shapes(beam: Beam, demands: Demands, states: ServiceStates, days: float) -> dict[str, Shapes | str]:
    """Return the immediate, long-term and sustained deflected shapes by each design code, by its id.

    The shapes are in mm, with a row for each of `states` (the arrangements of the service loads), and a
    column for each node along the beam. A code that gives no shapes has a text with the reason instead.
    `days` is the time under load. It sets the long-term multiplier, unless `check.sustained_months` is given.
    """
    if "sustained_months" not in beam.file.check.model_fields_set:
        months = max(math.ceil(days / _DAYS_IN_A_MONTH - _MONTH_TOLERANCE), _LEAST_MONTHS)
        settings = beam.file.check.model_copy(update={"sustained_months": months})
        beam = replace(beam, file=beam.file.model_copy(update={"check": settings}))
    shapes = {}
    for id in sorted(CODES):
        code = CODES[id](beam, untraced, beam.is_slab)
        shapes[id] = _shapes_by_code(code, beam, demands, states)
    return shapes


def _shapes_by_code(code: Code, beam: Beam, demands: Demands, states: ServiceStates) -> Shapes | str:
    """Return the deflected shapes by one code, or the reason why it gives none."""
    for bending in filter(demands.bends, BENDINGS):
        if any(layer.material.is_steel for layer in beam.section.tension_layers(beam.layers, bending)):
            return "for FRP tension bars, with no steel beside them"
    if code.out_of_scope(without_steel(beam)):
        return "the code does not cover these materials, as its code check explains"
    response = respond(CheckContext(beam, code, demands), states, stiffness_rule(code))
    if response is None:
        return "a face with no bars would crack"
    growth = array_of(code.long_term(0.0, 0.0, response.sustained))
    return Shapes(response.total, response.total + growth, response.sustained + growth)
