"""The ends of the beam: how far the bars run into each end support, and which of them need hooks."""

import math
from dataclasses import replace

import numpy as np

from frpbeam.checks.anchorage import SEARCH_REACH, end_trials
from frpbeam.checks.bar_ends import bar_ends, is_at_beam_end
from frpbeam.checks.context import Case, failures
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
def _lack(case: Case, bending: str, edge: int, share_of_full: float = 0.0) -> float:
    """Return how much further the bars must run into an end support; negative if they have length to spare.

    They need at least `share_of_full` of the length that takes no credit for spare area.
    """
    lack = -math.inf
    for need in embedment_needs(case, bending, None) if case.demands.bends(bending) else ():
        if need.end.edge == edge:
            length = in_full(case, need) if share_of_full == 1 else float(need.length(case.code))
            if need.moment and 0 < share_of_full < 1:
                length = max(length, share_of_full * in_full(case, need))
            lack = max(lack, length - need.known)
    return lack


def _needed(case: Case, bending: str, edge: int, is_full: bool = False) -> float:
    """Return the embedment past the centre of an end support that the bars of one face need."""
    return max((case.beam.embedment(edge) or 0.0) + _lack(case, bending, edge, float(is_full)), 0.0)


def _is_developed(case: Case, bending: str, edge: int) -> bool:
    """Say whether the bars that reach an end of the beam, or the last support there, are developed."""
    ends = bar_ends(case, bending) if case.demands.bends(bending) else ()
    outer = (x for x in ends if x.edge == edge and (is_at_beam_end(case, x) or support_reached(case, x)))
    if (key := ("is developed", bending, edge)) not in case.memo:
        trials = (trial for end in outer for trial in end_trials(case, end, SEARCH_REACH))
        case.memo[key] = not failures(case, trials)
    return case.memo[key]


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


def ended(case: Case, may_hook: bool = True) -> Case:
    """Return a case with its embedments and hooks. It may still fail: that is for a check to say.

    An embedment that the file gives is kept. Bars that may not be hooked are the user's own, and run only
    as far as the code needs.
    """
    beam = case.whole
    open_edges = [edge for edge in (0, -1) if beam.bearings[edge].holds and beam.embedment(edge) is None]
    for edge in open_edges:
        least = 0.0 if _is_bounded(beam, edge) else case.code.length(*INTO_SUPPORT)
        beam = with_usual_embedment(beam, edge, least)
    if open_edges:
        case = case.with_bars(beam)
    for edge in (0, -1):
        can_grow = edge in open_edges and not (may_hook and _is_bounded(beam, edge))
        for bending in filter(case.demands.bends, BENDINGS) if may_hook else ():
            case = _hooked_if_needed(case, bending, edge, can_grow)
        if can_grow:
            needed = max(_needed(case, bending, edge, may_hook) for bending in BENDINGS)
            if needed > (case.whole.embedment(edge) or 0.0) + 1e-6:
                length = rounded_up(needed, 2 * Steps.of(beam).spacing)
                case = case.with_bars(_with_embedment(case.whole, edge, length))
    return case


def _is_bounded(beam: Beam, edge: int) -> bool:
    """Say whether bars must stop within a support. A beam may run on past a pin, but not a fixed end."""
    return bool(beam.bearings[edge].width and beam.bearings[edge].clamps)


def _hooked_if_needed(case: Case, bending: str, edge: int, can_grow: bool) -> Case:
    """Return a case with hooks at one end of a face, if straight bars would fail there or be too long."""
    beam = case.whole
    if not _is_developed(case, bending, edge):
        return case.with_bars(_with_hooks(beam, bending, edge))
    limit = (beam.embedment(edge) or 0.0) + 1e-6
    if can_grow and not beam.bearings[edge].width:
        limit = max(limit, _LONGEST_STRAIGHT + 1e-6)
    full = _needed(case, bending, edge, is_full=True)
    if full <= limit or (can_grow and _lies_in_flange(beam, bending)):  # a flange has no room for a hook
        return case
    hooked = case.with_bars(_with_hooks(beam, bending, edge))
    lack = _lack(case, bending, edge, _LEAST_SHARE)
    is_too_long = (beam.embedment(edge) or 0.0) + lack > limit
    must_hook = is_too_long and _lack(hooked, bending, edge, _LEAST_SHARE) < lack
    # Where a hook anchors the bars in full, no credit is taken for spare area.
    should_hook = _needed(hooked, bending, edge, is_full=True) < (full if can_grow else limit)
    return hooked if must_hook or should_hook else case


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
    """Say whether a design's bars are anchored at one end of the beam."""
    return _lack(case, bending, edge, _LEAST_SHARE) <= 1e-6 and _is_developed(case, bending, edge)


def edges_hold(case: Case) -> bool:
    return all(edge_holds(case, bending, edge) for bending in BENDINGS for edge in (0, -1))
