"""The warnings of a service analysis."""

from collections.abc import Iterator

import numpy as np

from ..actions.demands import Demands
from ..mechanics.member_kernel import STRENGTH
from ..model.beam import BENDINGS, FACE
from .service_history import Life

_NEAR_CRACKING = (2 / 3, 1.3)  # of the cracking moment; ACI 440.11 takes a beam as cracked from 0.8
_LINEAR_CREEP = 0.45  # of fc: EN 1992-1-1:2004, 3.1.4
_NOT_USED = ("tension", "softening", "tension_shift", "cracking_moment", "hogging_cracking_moment", "redistribution")


def cautions_of(life: Life, demands: Demands) -> Iterator[str]:
    beam, model = demands.grid.beam, life.member.member.model
    highest = life.highest
    yield from _near_cracking(life, highest / life.member.cracking)
    if (used := (highest / model.limits[model.zone, STRENGTH]).max()) > 0.7:
        yield f"The loads take {used:.0%} of the flexural strength, which is far more than in normal service."
    yield from _high_sustained_stress(life)
    lowest = np.minimum(life.first.effects.reaction, life.last.effects.reaction).min(axis=0)
    for at in np.array(beam.nodes)[lowest < -1e-6 * np.abs(life.first.effects.reaction).max()]:
        yield f"The support at {beam.place(at)} pulls the beam down; it is assumed to hold."
    if not (beam.loads or beam.vehicles):
        yield "There are no loads, so only self-weight and shrinkage act."
    if beam.settles:
        yield "Deflections include the settlement, which is taken to be there from the first loading."
    if beam.is_deep:
        yield "A span is under four times the height, so plane sections may not hold."
    settings = beam.file.analysis
    unused = [f"analysis.{key}" for key in _NOT_USED if key in settings.model_fields_set]
    if unused := [key for key in unused if key != "analysis.tension" or settings.tension != "interpolation"]:
        yield f"{', '.join(unused)}: not used in service, where tension stiffening is by interpolation."


def _near_cracking(life: Life, ratios: np.ndarray) -> Iterator[str]:
    """Of each span's largest sagging and hogging moment, the one that is nearest to cracking it."""
    grid = life.member.grid
    near = []
    for span in range(len(grid.lengths)):
        cells = grid.cells_of(span)
        for side in (0, 1):
            cell = cells.start + int(ratios[cells, side].argmax())
            if _NEAR_CRACKING[0] < ratios[cell, side] < _NEAR_CRACKING[1]:
                near.append((abs(ratios[cell, side] - 1), cell, side))
    if near:
        _, cell, side = min(near)
        yield (
            f"Near {grid.beam.place(grid.x[cell])} the moment is {ratios[cell, side]:.2f} times the one that "
            f"cracks the {FACE[BENDINGS[side]]} face. So close to cracking, the real deflection may be several "
            "times more or less; restraint or a load during building often cracks such a beam. "
            "Try a lower concrete.tensile_strength too."
        )


def _high_sustained_stress(life: Life) -> Iterator[str]:
    member = life.member.member
    beam, worst = member.beam, 0.0
    moments = life.member.peaks(life.sustained.effects) * (life.opened > 0)
    for number, zone in enumerate(member.zones):
        moment = moments[member.model.zone == number].max(initial=0.0)
        if zone.curve and moment:
            strain = np.interp(moment, zone.curve.moment, zone.curve.curvature * zone.curve.neutral_axis)
            worst = max(worst, float(zone.curve._section.law.stress(np.array(strain))) / beam.concrete.fc)
    if worst > _LINEAR_CREEP:
        yield (
            f"At a crack, the sustained load stresses the concrete to {worst:.2f} of its strength. Creep grows "
            f"faster above {_LINEAR_CREEP}, which is not allowed for, so long-term deflection may be larger."
        )
