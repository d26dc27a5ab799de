"""The ends of the beam: how far the bars run into each end support, and which of them need hooks."""

from dataclasses import replace

import numpy as np

from frpbeam.checks.anchorage import bar_ends, end_trials
from frpbeam.checks.context import Case
from frpbeam.checks.cut_offs import INTO_SUPPORT
from frpbeam.checks.embedment import embedment_needs, in_full
from frpbeam.detailing.placement import is_in_flange
from frpbeam.model.bars import BEND_RADIUS
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.reinforcement.bends import hook_depth
from frpbeam.reinforcement.rounding import Steps, rounded_down, rounded_up

_LONGEST_STRAIGHT = 300.0  # into a support of unknown size; beyond it, a hook is used if that is shorter


def _with_embedment(beam: Beam, edge: int, length: float) -> Beam:
    bearings = list(beam.bearings)
    bearings[edge] = bearings[edge]._replace(embedment=length)
    return replace(beam, bearings=tuple(bearings))


def _with_hooks(beam: Beam, bending: str, edge: int) -> Beam:
    at, face = beam.nodes[edge], beam.section.tension_layers(beam.layers, bending)
    layers = tuple(
        layer._replace(hooks=(True, layer.hooks[1]) if edge == 0 else (layer.hooks[0], True))
        if layer in face and at in (layer.start, layer.end)
        else layer
        for layer in beam.layers
    )
    return replace(beam, layers=layers)


@np.errstate(all="ignore")
def _needed(case: Case, bending: str, edge: int, is_full: bool = False) -> float:
    """Past the centre of the support. The full length takes no credit for spare area."""
    half, span = case.beam.bearings[edge].width / 2, edge % len(case.beam.spans)
    needs = embedment_needs(case, bending, span) if case.demands.bends(bending) else ()
    lengths = (
        (in_full(case, need) if is_full else float(need.length(case.code))) - half * (need.past == "face")
        for need in needs
        if need.end.edge == edge
    )
    return max(lengths, default=0.0)


@np.errstate(all="ignore")
def _is_developed(case: Case, bending: str, edge: int) -> bool:
    """At a free end the bars stop short, by the cover."""
    beam = case.beam
    lost = 0.0 if beam.bearings[edge].holds else beam.file.section.cover or 0.0
    ends = bar_ends(case, bending, edge % len(beam.spans)) if case.demands.bends(bending) else ()
    trials = (trial for end in ends if end.at == beam.nodes[edge] for trial in end_trials(case, end))
    return all(
        each.demand <= each.capacity - lost + 1e-9 for trial in trials for each in trial.run(case.code)
    )


def _lies_in_flange(beam: Beam, bending: str) -> bool:
    return any(is_in_flange(beam, layer) for layer in beam.section.tension_layers(beam.layers, bending))


def has_hooks_in_flange(beam: Beam) -> bool:
    """Other than those that may go into a support at which the beam is built in."""
    hooked = (x for x in beam.layers for edge in (0, -1) if x.hooks[edge] and not beam.bearings[edge].clamps)
    return any(is_in_flange(beam, layer) for layer in hooked)


def with_usual_embedment(beam: Beam, edge: int, least: float) -> Beam:
    """To the far face of the support, less the cover, and at `least` so far past its near face."""
    half, step = beam.bearings[edge].width / 2, Steps.of(beam).place
    room = rounded_down(half - (beam.file.section.cover or 0.0), step)
    return _with_embedment(beam, edge, max(room, rounded_up(least - half, step), 0.0))


def with_edges(case: Case, may_hook: bool = True) -> Beam:
    """An embedment that the file gives is kept. The result may still fail: that is for a check to say.

    Bars that may not be hooked are the user's own, and run only as far as the code needs.
    """
    beam = case.whole
    for edge in (0, -1):
        bearing = beam.bearings[edge]
        is_open = bearing.holds and beam.embedment(edge) is None
        if is_open:
            # The beam may run on past a narrow pin, but not past a support that it is built into.
            least = 0.0 if bearing.width and bearing.clamps else case.code.length(*INTO_SUPPORT)
            beam = with_usual_embedment(beam, edge, least)
        room = beam.embedment(edge) or 0.0
        can_grow = is_open and not (bearing.width and bearing.clamps and may_hook)
        for bending in BENDINGS if may_hook else ():
            straight, hooked = case.with_bars(beam), case.with_bars(_with_hooks(beam, bending, edge))
            limit = (max(room, _LONGEST_STRAIGHT) if can_grow and not bearing.width else room) + 1e-6
            needed, full = _needed(straight, bending, edge), _needed(straight, bending, edge, True)
            must_hook = needed > limit and _needed(hooked, bending, edge) < needed
            # Where a hook anchors the bars in full, no credit is taken for spare area.
            should_hook = full > limit and _needed(hooked, bending, edge, True) < (
                full if can_grow else limit
            )
            is_flat = can_grow and _lies_in_flange(beam, bending)  # a flange has no room for upright hooks
            if ((must_hook or should_hook) and not is_flat) or not _is_developed(straight, bending, edge):
                beam = hooked.whole
        if can_grow:
            needed = max(_needed(case.with_bars(beam), bending, edge, may_hook) for bending in BENDINGS)
            if needed > room + 1e-6:
                beam = _with_embedment(beam, edge, rounded_up(needed, 2 * Steps.of(beam).spacing))
    return beam


def ended(case: Case) -> Case:
    """With its embedments and hooks."""
    return case.with_bars(with_edges(case))


def hooks_fit(beam: Beam) -> bool:
    """Upright within the section. At an end that is built in, a hook may go into the support."""
    room = beam.section.height - 2 * (beam.file.section.cover or 0.0)
    return not has_hooks_in_flange(beam) and all(
        hook_depth(layer.diameter, BEND_RADIUS * layer.diameter) <= room
        for layer in beam.layers
        for edge in (0, -1)
        if layer.hooks[edge] and not beam.bearings[edge].clamps
    )


def edge_holds(case: Case, bending: str, edge: int) -> bool:
    beam = case.beam
    is_embedded = not beam.bearings[edge].holds or (
        _needed(case, bending, edge) <= (beam.embedment(edge) or 0.0) + 1e-6
    )
    return is_embedded and _is_developed(case, bending, edge)


def edges_hold(case: Case) -> bool:
    return all(edge_holds(case, bending, edge) for bending in BENDINGS for edge in (0, -1))
