"""Service deflection by each code's stiffness rule and long-term multiplier, on the same loads."""

import math
from dataclasses import replace
from typing import NamedTuple

from frpbeam.actions.demands import Demands
from frpbeam.actions.service_states import ServiceStates
from frpbeam.checks.context import CheckContext, without_steel
from frpbeam.checks.stiffness import respond, stiffness_rule
from frpbeam.codes.base import CODES, Code
from frpbeam.methods.terms import untraced
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array

_DAYS_IN_A_MONTH = 365.25 / 12


class Shapes(NamedTuple):
    """By service state and node: at first loading; and at the end, under the full and the sustained load."""

    immediate: Array
    long_term: Array
    sustained: Array


def code_shapes(beam: Beam, demands: Demands, states: ServiceStates, days: float) -> dict[str, Shapes | str]:
    """For each code, its deflections or the reason why it gives none."""
    if "sustained_months" not in beam.file.check.model_fields_set:
        months = max(math.ceil(days / _DAYS_IN_A_MONTH - 0.2), 3)
        settings = beam.file.check.model_copy(update={"sustained_months": months})
        beam = replace(beam, file=beam.file.model_copy(update={"check": settings}))
    return {id: _by(CODES[id](beam, untraced, beam.is_slab), beam, demands, states) for id in sorted(CODES)}


def _by(code: Code, beam: Beam, demands: Demands, states: ServiceStates) -> Shapes | str:
    stretched = (beam.section.tension_layers(beam.layers, way) for way in BENDINGS if demands.bends(way))
    if any(layer.material.is_steel for layers in stretched for layer in layers):
        return "for FRP tension bars, with no steel beside them"
    if code.out_of_scope(without_steel(beam)):
        return "the code does not cover these materials, as `check` explains"
    if (response := respond(CheckContext(beam, code, demands), states, stiffness_rule(code))) is None:
        return "a face with no bars would crack"
    growth = code.long_term(0.0, 0.0, response.sustained)
    return Shapes(response.total, response.total + growth, response.sustained + growth)
