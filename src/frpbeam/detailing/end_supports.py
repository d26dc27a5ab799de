"""The ends of the beam: how far the bars run into each end support, and which of them need hooks."""

import math
from dataclasses import replace

import numpy as np

from frpbeam.checks.anchorage import SEARCH_REACH, end_checks
from frpbeam.checks.bar_ends import bar_ends, is_at_beam_end
from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.embedment import embedment_needs, in_full
from frpbeam.checks.end_supports import INTO_SUPPORT, support_reached
from frpbeam.model.bars import BEND_RADIUS
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.reinforcement.bends import hook_depth
from frpbeam.reinforcement.cage import is_in_flange
from frpbeam.reinforcement.rounding import Steps, rounded_down, rounded_up

# More bars do not strengthen the concrete that pulls out with them, so a design takes no more credit for
# spare area at a support than this share of the full length, whatever the code allows.
_LEAST_SHARE = 0.5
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
def _lack(context: CheckContext, bending: str, edge: int, share_of_full: float = 0.0) -> float:
    """Return how much further the bars must run into an end support; negative if they have length to spare.

    They need at least `share_of_full` of the length that takes no credit for spare area.
    """
    lack = -math.inf
    for need in embedment_needs(context, bending, None) if context.demands.bends(bending) else ():
        if need.end.edge == edge:
            length = in_full(context, need) if share_of_full == 1 else float(need.length(context.code))
            if need.moment and 0 < share_of_full < 1:
                length = max(length, share_of_full * in_full(context, need))
            lack = max(lack, length - need.known)
    return lack


def _needed(context: CheckContext, bending: str, edge: int, is_full: bool = False) -> float:
    """Return the embedment past the centre of an end support that the bars of one face need."""
    return max((context.beam.embedment(edge) or 0.0) + _lack(context, bending, edge, float(is_full)), 0.0)


def _is_developed(context: CheckContext, bending: str, edge: int) -> bool:
    """Say whether the bars that reach an end of the beam, or the last support there, are developed."""
    ends = bar_ends(context, bending) if context.demands.bends(bending) else ()
    outer = (
        x for x in ends if x.edge == edge and (is_at_beam_end(context, x) or support_reached(context, x))
    )
    if (key := ("is developed", bending, edge)) not in context.memo:
        trials = (trial for end in outer for trial in end_checks(context, end, SEARCH_REACH))
        context.memo[key] = not failures(context, trials)
    return context.memo[key]


def _lies_in_flange(beam: Beam, bending: str) -> bool:
    return any(
        is_in_flange(beam.section, layer) for layer in beam.section.tension_layers(beam.layers, bending)
    )


def has_hooks_in_flange(beam: Beam) -> bool:
    """Other than those that may go into a support at which the beam is built in."""
    hooked = (x for x in beam.layers for edge in (0, -1) if x.hooks[edge] and not beam.bearings[edge].clamps)
    return any(is_in_flange(beam.section, layer) for layer in hooked)


def with_usual_embedment(beam: Beam, edge: int, least: float) -> Beam:
    """To the far face of the support, less the cover, and at `least` so far past its near face."""
    half, step = beam.bearings[edge].width / 2, Steps.of(beam).place
    room = rounded_down(half - (beam.file.section.cover or 0.0), step)
    return _with_embedment(beam, edge, max(room, rounded_up(least - half, step), 0.0))


def ended(context: CheckContext, may_hook: bool = True) -> CheckContext:
    """Return a case with its embedments and hooks. It may still fail: that is for a check to say.

    An embedment that the file gives is kept. Bars that may not be hooked are the user's own, and run only
    as far as the code needs.
    """
    beam = context.whole
    open_edges = [edge for edge in (0, -1) if beam.bearings[edge].holds and beam.embedment(edge) is None]
    for edge in open_edges:
        least = 0.0 if _is_bounded(beam, edge) else context.code.length(*INTO_SUPPORT)
        beam = with_usual_embedment(beam, edge, least)
    if open_edges:
        context = context.with_bars(beam)
    for edge in (0, -1):
        can_grow = edge in open_edges and not (may_hook and _is_bounded(beam, edge))
        for bending in filter(context.demands.bends, BENDINGS) if may_hook else ():
            context = _hooked_if_needed(context, bending, edge, can_grow)
        if can_grow:
            needed = max(_needed(context, bending, edge, may_hook) for bending in BENDINGS)
            if needed > (context.whole.embedment(edge) or 0.0) + 1e-6:
                length = rounded_up(needed, 2 * Steps.of(beam).spacing)
                context = context.with_bars(_with_embedment(context.whole, edge, length))
    return context


def _is_bounded(beam: Beam, edge: int) -> bool:
    """Say whether bars must stop within a support. A beam may run on past a pin, but not a fixed end."""
    return bool(beam.bearings[edge].width and beam.bearings[edge].clamps)


def _hooked_if_needed(context: CheckContext, bending: str, edge: int, can_grow: bool) -> CheckContext:
    """Return a case with hooks at one end of a face, if straight bars would fail there or be too long."""
    beam = context.whole
    if not _is_developed(context, bending, edge):
        return context.with_bars(_with_hooks(beam, bending, edge))
    limit = (beam.embedment(edge) or 0.0) + 1e-6
    if can_grow and not beam.bearings[edge].width:
        limit = max(limit, _LONGEST_STRAIGHT + 1e-6)
    full = _needed(context, bending, edge, is_full=True)
    if full <= limit or (can_grow and _lies_in_flange(beam, bending)):  # a flange has no room for a hook
        return context
    hooked = context.with_bars(_with_hooks(beam, bending, edge))
    lack = _lack(context, bending, edge, _LEAST_SHARE)
    is_too_long = (beam.embedment(edge) or 0.0) + lack > limit
    must_hook = is_too_long and _lack(hooked, bending, edge, _LEAST_SHARE) < lack
    # Where a hook anchors the bars in full, no credit is taken for spare area.
    should_hook = _needed(hooked, bending, edge, is_full=True) < (full if can_grow else limit)
    return hooked if must_hook or should_hook else context


def hooks_fit(beam: Beam) -> bool:
    """Upright within the section. At an end that is built in, a hook may go into the support."""
    room = beam.section.height - 2 * (beam.file.section.cover or 0.0)
    return not has_hooks_in_flange(beam) and all(
        hook_depth(layer.diameter, BEND_RADIUS * layer.diameter) <= room
        for layer in beam.layers
        for edge in (0, -1)
        if layer.hooks[edge] and not beam.bearings[edge].clamps
    )


def edge_holds(context: CheckContext, bending: str, edge: int) -> bool:
    """Say whether a design's bars are anchored at one end of the beam."""
    return _lack(context, bending, edge, _LEAST_SHARE) <= 1e-6 and _is_developed(context, bending, edge)


def edges_hold(context: CheckContext) -> bool:
    return all(edge_holds(context, bending, edge) for bending in BENDINGS for edge in (0, -1))
