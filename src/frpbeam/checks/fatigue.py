"""Fatigue of the bars, under a code that has combinations for it: KDS 24 50 05, 4.4."""

from collections.abc import Iterator
from dataclasses import replace

from frpbeam.actions.demands import Demands
from frpbeam.actions.vehicles.trains import FATIGUE_TRUCK
from frpbeam.checks.context import CheckContext
from frpbeam.codes.base import Code, Outcome
from frpbeam.model.bars import Layer


def under_fatigue_load(context: CheckContext) -> CheckContext:
    """The standard truck gives way to the fatigue truck. The file's own combinations are for strength."""
    memo = context.demands.memo
    if "fatigue" not in memo:
        beam = context.demands.grid.beam
        vehicles = tuple(
            each._replace(standard=FATIGUE_TRUCK, lane=None, allowance=None)
            if each.standard == "kl-510"
            else each
            for each in beam.vehicles
        )
        memo["fatigue"] = Demands(
            replace(beam, vehicles=vehicles), context.code.fatigue_combinations, context.demands.flexibilities
        )
    return context.under(memo["fatigue"])


def fatigue_stresses(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    """Eq. 4.4-1 and 4.4-2."""
    M = code.name("M_f", moment, "moment", "Moment under the permanent loads and the fatigue load")
    s = context.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.stress_rule("fatigue", s, M, layer, 0.25, "")
