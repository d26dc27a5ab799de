"""The ends of the beam: how far the bars run into each end support, and which of them need hooks.

Throughout, `edge` is 0 for the left end of the beam and -1 for the right end, and lengths are in mm.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from frpbeam.checks.anchorage import SEARCH_REACH, end_checks
from frpbeam.checks.bar_ends import bar_ends, is_at_beam_end
from frpbeam.checks.context import CheckContext, PendingCheck, failures
from frpbeam.checks.embedment import embedment_needs, unshortened_length
from frpbeam.checks.end_supports import INTO_SUPPORT, support_reached
from frpbeam.model.bars import BEND_RADIUS, Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.reinforcement.bends import hook_depth
from frpbeam.reinforcement.cage import is_in_flange
from frpbeam.reinforcement.rounding import Steps, rounded_down, rounded_up

# More bars do not strengthen the concrete that pulls out with them, so a design takes no more credit for
# spare area at a support than this share of the full length, whatever the code allows.
_LEAST_SHARE = 0.5
_LONGEST_STRAIGHT = 300.0  # into a support of unknown size; beyond it, a hook is used if that is shorter
_EDGES = (0, -1)


class _DevelopedEnds(dict[tuple[str, int], bool]):
    """A cache of whether the bars are developed, by bending and edge."""


def _with_embedment(beam: Beam, edge: int, length: float) -> Beam:
    """Return the beam with its bars running this far past the centre of one end support."""
    bearings = list(beam.bearings)
    bearings[edge] = bearings[edge]._replace(embedment=length)
    return replace(beam, bearings=tuple(bearings))


def _with_hooks(beam: Beam, bending: str, edge: int) -> Beam:
    """Return the beam with hooks on all the bars of one tension face that reach one end."""
    at = beam.nodes[edge]
    face = beam.section.tension_layers(beam.layers, bending)
    layers = []
    for layer in beam.layers:
        if layer in face and at in (layer.start, layer.end):
            left, right = layer.hooks
            hooks = (True, right) if edge == 0 else (left, True)
            layer = layer._replace(hooks=hooks)
        layers.append(layer)
    return replace(beam, layers=tuple(layers))


@np.errstate(all="ignore")
def _shortfall(context: CheckContext, bending: str, edge: int, share_of_full: float = 0.0) -> float:
    """Return how much further the bars must run into an end support; negative if they have length to spare.

    They need at least `share_of_full` of the length that takes no credit for spare area.
    """
    shortfall = -math.inf
    if not context.demands.bends(bending):
        return shortfall
    for need in embedment_needs(context, bending, None):
        if need.end.edge != edge:
            continue
        if share_of_full == 1:
            length = unshortened_length(context, need)
        else:
            length = float(need.length(context.code))
            if need.moment and share_of_full > 0:
                length = max(length, share_of_full * unshortened_length(context, need))
        shortfall = max(shortfall, length - need.known)
    return shortfall


def _needed_embedment(context: CheckContext, bending: str, edge: int, is_full: bool = False) -> float:
    """Return the embedment past the centre of an end support that the bars of one face need.

    With `is_full`, no credit is taken for spare bar area.
    """
    present = context.beam.embedment(edge) or 0.0
    return max(present + _shortfall(context, bending, edge, share_of_full=float(is_full)), 0.0)


def _is_developed(context: CheckContext, bending: str, edge: int) -> bool:
    """Say whether the bars that reach an end of the beam, or the last support there, are developed."""
    if not context.demands.bends(bending):
        return True
    known = context.bar_cache(_DevelopedEnds)
    if (bending, edge) not in known:
        known[bending, edge] = not failures(context, _development_checks(context, bending, edge))
    return known[bending, edge]


def _development_checks(context: CheckContext, bending: str, edge: int) -> Iterator[PendingCheck]:
    """Yield the checks on the bars that reach an end of the beam, or the last support there."""
    for end in bar_ends(context, bending):
        if end.edge == edge and (is_at_beam_end(context, end) or support_reached(context, end)):
            yield from end_checks(context, end, SEARCH_REACH)


def _lies_in_flange(beam: Beam, bending: str) -> bool:
    """Say whether any bars of one tension face lie in a flange."""
    return any(
        is_in_flange(beam.section, layer) for layer in beam.section.tension_layers(beam.layers, bending)
    )


def has_hooks_in_flange(beam: Beam) -> bool:
    """Say whether any hooked bar lies in a flange. A hook at a fixed end is not counted."""
    return any(is_in_flange(beam.section, layer) for layer in _hooked_within_section(beam))


def _hooked_within_section(beam: Beam) -> Iterator[Layer]:
    """Yield the layers whose hooks must fit in the section. At a fixed end, a hook may enter the support."""
    for layer in beam.layers:
        if any(layer.hooks[edge] and not beam.bearings[edge].clamps for edge in _EDGES):
            yield layer


def with_usual_embedment(beam: Beam, edge: int, least: float) -> Beam:
    """Return the beam with its bars run to the far face of an end support, less the cover.

    `edge` is 0 for the left end and -1 for the right end. The bars run at least to the support's centre, and
    further if that is needed to reach `least` mm past its near face.
    """
    half_width, step = beam.bearings[edge].width / 2, Steps.of(beam).place
    to_far_cover = rounded_down(half_width - (beam.file.section.cover or 0.0), step)
    return _with_embedment(beam, edge, max(to_far_cover, rounded_up(least - half_width, step), 0.0))


def with_anchored_ends(context: CheckContext, may_hook: bool = True) -> CheckContext:
    """Return `context` (a beam, its code and its demands) with the bars anchored at the beam's two ends.

    Each end support gets an embedment, which is the length of bar past its centre, and the bars that need
    hooks get them. An embedment that the file gives is kept. With `may_hook=False` the bars are the user's
    own: they get no hooks, and run beyond the support's far cover only as far as the code needs. The result
    may still fail; that is for a check to say.
    """
    beam = context.whole
    unknown_edges = [edge for edge in _EDGES if beam.bearings[edge].holds and beam.embedment(edge) is None]
    for edge in unknown_edges:
        least = 0.0 if _is_bounded(beam, edge) else context.code.length(*INTO_SUPPORT)
        beam = with_usual_embedment(beam, edge, least)
    if unknown_edges:
        context = context.with_bars(beam)
    for edge in _EDGES:
        can_grow = edge in unknown_edges and not (may_hook and _is_bounded(beam, edge))
        if may_hook:
            for bending in filter(context.demands.bends, BENDINGS):
                context = _hooked_if_needed(context, bending, edge, can_grow)
        if can_grow:
            context = _lengthened_if_needed(context, edge, is_full=may_hook)
    return context


def _lengthened_if_needed(context: CheckContext, edge: int, is_full: bool) -> CheckContext:
    """Return the context with a longer, round embedment at one end, if the bars of either face need it."""
    beam = context.whole
    needed = max(_needed_embedment(context, bending, edge, is_full) for bending in BENDINGS)
    if needed > (beam.embedment(edge) or 0.0) + 1e-6:
        length = rounded_up(needed, 2 * Steps.of(beam).spacing)
        return context.with_bars(_with_embedment(beam, edge, length))
    return context


def _is_bounded(beam: Beam, edge: int) -> bool:
    """Say whether bars must stop within a support. A beam may run on past a pin, but not a fixed end."""
    return bool(beam.bearings[edge].width and beam.bearings[edge].clamps)


def _hooked_if_needed(context: CheckContext, bending: str, edge: int, can_grow: bool) -> CheckContext:
    """Return the context with hooks at one end of a face, if straight bars would fail there or be too long.

    `can_grow` says whether the embedment at that end may be lengthened.
    """
    beam = context.whole
    if not _is_developed(context, bending, edge):
        return context.with_bars(_with_hooks(beam, bending, edge))
    limit = (beam.embedment(edge) or 0.0) + 1e-6
    if can_grow and not beam.bearings[edge].width:
        limit = max(limit, _LONGEST_STRAIGHT + 1e-6)
    full_length = _needed_embedment(context, bending, edge, is_full=True)
    if full_length <= limit:
        return context
    if can_grow and _lies_in_flange(beam, bending):  # a flange has no room for a hook
        return context
    hooked = context.with_bars(_with_hooks(beam, bending, edge))
    shortfall = _shortfall(context, bending, edge, _LEAST_SHARE)
    is_too_long = (beam.embedment(edge) or 0.0) + shortfall > limit
    must_hook = is_too_long and _shortfall(hooked, bending, edge, _LEAST_SHARE) < shortfall
    # Where a hook anchors the bars in full, no credit is taken for spare area.
    length_to_beat = full_length if can_grow else limit
    should_hook = _needed_embedment(hooked, bending, edge, is_full=True) < length_to_beat
    if must_hook or should_hook:
        return hooked
    return context


def hooks_fit(beam: Beam) -> bool:
    """Say whether every hook can stand upright within the section's covers, and none lies in a flange.

    A hook at a fixed end always fits, as it may go into the support.
    """
    if has_hooks_in_flange(beam):
        return False
    clear_height = beam.section.height - 2 * (beam.file.section.cover or 0.0)
    diameters = (layer.diameter for layer in _hooked_within_section(beam))
    return all(hook_depth(diameter, BEND_RADIUS * diameter) <= clear_height for diameter in diameters)


def is_anchored_at(context: CheckContext, bending: str, edge: int) -> bool:
    """Say whether the bars of one face are embedded far enough, and developed, at one end of the beam.

    `bending` is "sagging" for the bottom bars, or "hogging" for the top bars. `edge` is 0 for the left end
    and -1 for the right end. The answer is True if the beam never bends that way. This test is for a design,
    and may be stricter than the code: spare bar area can at most halve the length needed.
    """
    return _shortfall(context, bending, edge, _LEAST_SHARE) <= 1e-6 and _is_developed(context, bending, edge)


def are_ends_anchored(context: CheckContext) -> bool:
    """Say whether a design's top and bottom bars are embedded and developed at both ends of the beam."""
    return all(is_anchored_at(context, bending, edge) for bending in BENDINGS for edge in _EDGES)
