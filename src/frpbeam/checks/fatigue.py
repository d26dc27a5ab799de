"""Fatigue of the bars, under a code that has combinations for it: KDS 24 50 05, 4.4."""

from collections.abc import Iterator
from dataclasses import replace

from frpbeam.actions.demands import Demands
from frpbeam.actions.vehicles.trains import FATIGUE_TRUCK
from frpbeam.checks.context import CheckContext
from frpbeam.codes.base import Code, Outcome
from frpbeam.model.bars import Layer

_FATIGUE_STRESS_SHARE = 0.25  # of the bars' design strength: KDS 24 50 05, 4.4


class _FatigueLoad:
    """A cache of the demands under the fatigue combinations."""

    demands: Demands | None = None


def under_fatigue_load(context: CheckContext) -> CheckContext:
    """Return a context for the same bars under the code's fatigue combinations.

    The fatigue truck replaces the standard truck, KL-510; any other vehicle stands as given. The file's own
    combinations are for strength, and are not used.
    """
    cache = context.load_cache(_FatigueLoad)
    if cache.demands is None:
        beam = context.demands.grid.beam
        vehicles = []
        for vehicle in beam.vehicles:
            if vehicle.standard == "kl-510":
                vehicle = vehicle._replace(standard=FATIGUE_TRUCK, lane=None, allowance=None)
            vehicles.append(vehicle)
        loaded = replace(beam, vehicles=tuple(vehicles))
        assert context.code.fatigue_combinations is not None
        cache.demands = Demands(loaded, context.code.fatigue_combinations, context.demands.flexibilities)
    return context.under(cache.demands)


def fatigue_stresses(
    context: CheckContext, layers: tuple[Layer, ...], bending: str, moment: float, code: Code
) -> Iterator[Outcome]:
    """Yield the check of each tension layer's stress under the fatigue moment, which is in N·mm.

    The limit is a quarter of the design strength: KDS 24 50 05, Eq. 4.4-1 and 4.4-2. `bending` picks the
    face: "sagging" for the bottom, or "hogging" for the top.
    """
    M = code.name("M_f", moment, "moment", "Moment under the permanent loads and the fatigue load")
    s = context.section(code, layers, bending)
    for layer in s.tension_layers:
        yield code.stress_rule("fatigue", s, M, layer, _FATIGUE_STRESS_SHARE, "")
