"""Whether it matters that bars are taken as anchored in an end support whose embedment is not given."""

import numpy as np

from frpbeam.analysis.member.anchorage import is_anchorage_assumed
from frpbeam.analysis.member.runs import Run
from frpbeam.mechanics.member.effects import Effects
from frpbeam.mechanics.member.response import Member
from frpbeam.mechanics.member.zones import LEVER_ARM
from frpbeam.methods import bond
from frpbeam.methods.terms import array_of
from frpbeam.model.conventions import BENDINGS, SIGN


def supports_relied_on(runs: list[Run], load_factor: float) -> list[float]:
    """Return the places in mm of the end supports whose unknown embedment could lower the failure load.

    `runs` are the beam's nonlinear analyses, one for each arrangement of its loads. A support is listed if,
    under `load_factor` times the loads of any run, bars that stopped at its centre would slip.
    """
    beam = runs[0].member.beam
    edges = [edge for edge in (0, -1) if is_anchorage_assumed(beam, edge)]
    if not edges:
        return []
    relied_on = set()
    for run in runs:
        effects = run.member.effects(load_factor, run.redundants_at(load_factor))
        for edge in edges:
            if any(_would_slip(run.member, effects, edge, side) for side in range(len(BENDINGS))):
                relied_on.add(beam.nodes[edge])
    return sorted(relied_on)


def _would_slip(member: Member, effects: Effects, edge: int, side: int) -> bool:
    """Say whether the bars at the first (0) or last (-1) end would slip with no embedment.

    `side` is an index of `BENDINGS`. Nearly every beam is asked this, so it is a quick estimate: the lever
    arm is 0.9 d, C is one diameter, and only the end span's sections with the same bars are looked at.
    """
    beam, grid, bending = member.beam, member.grid, BENDINGS[side]
    first, stop = grid.faces[edge]
    zones = member.model.zone[first:stop, side]
    zone = member.zones[zones[edge]]
    if not zone.curve:
        return False
    # Of each cell in the span, take the end that is nearer to the support.
    if edge == 0:
        moments = SIGN[bending] * effects.start[first:stop]
        places = grid.x[first:stop]
        shift = member.model.shift[side]
    else:
        moments = SIGN[bending] * effects.end[first:stop]
        places = grid.x[first + 1 : stop + 1]
        shift = -member.model.shift[side]
    is_cracked = (moments > zone.cracking) & (zones == zones[edge])
    if not is_cracked.any():
        return False
    cracks = places[is_cracked]
    shifted = np.maximum(moments[is_cracked], np.interp(cracks + shift, places, moments))
    lengths = np.abs(cracks - beam.nodes[edge])
    fc = beam.concrete.fc
    force_held = np.zeros(len(cracks))
    for layer in beam.section.tension_layers(zone.layers, bending):
        alpha = bond.top_bar_factor(beam.section.height - layer.depth - layer.diameter / 2)
        stress = array_of(bond.straight_bar_stress(fc, layer.diameter, lengths, layer.diameter, alpha))
        if layer.hooks[edge]:
            stress = np.maximum(stress, array_of(bond.hooked_bar_stress(fc, layer.diameter, lengths)))
        force_held += layer.area * stress
    return bool((shifted > force_held * LEVER_ARM * zone.depth).any())
