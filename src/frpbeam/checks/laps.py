"""What the overlap of two bars is worth: whether it joins them, and whether their force must pass through it.

The cage says which bars overlap. Whether an overlap is long enough depends on the code and on the loads.
"""

from enum import Enum, auto

import numpy as np

from frpbeam.checks.context import CheckContext, passes
from frpbeam.checks.development_length import straight_length
from frpbeam.checks.sufficiency import Sufficiency
from frpbeam.codes.base import Code
from frpbeam.methods.terms import Value
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array
from frpbeam.reinforcement.bar import LEFT, RIGHT, Overlap, Piece

UNSTRESSED_LAP = 40  # diameters; assumed, for bars that are never in tension at the lap


class LapKind(Enum):
    """How the checks take the overlap of two touching bars."""

    FULL = auto()  # it has the code's length, so the two bars work as one
    UNSTRESSED = auto()  # it is never in tension; it holds the bars together, but develops neither
    SHORT = auto()  # the force must pass through it, and it is too short for that
    LOOSE = auto()  # it is too short, but no force need pass, so each bar is judged as one that stops


def lap_kind(context: CheckContext, piece: Piece, lap: Overlap, bending: str) -> LapKind:
    """Return how the checks take one of a piece's laps."""
    if (key := ("lap kind", bending, piece.run, lap.start, lap.end)) not in context.memo:
        context.memo[key] = _find_kind(context, piece.run, lap, bending)
    return context.memo[key]


def _find_kind(context: CheckContext, run: int, lap: Overlap, bending: str) -> LapKind:
    lapped = [
        (piece, side)
        for piece in context.pieces(bending)
        for side in (LEFT, RIGHT)
        if piece.run == run and (own := piece.overlaps[side]) and own.start == lap.start
    ]
    with np.errstate(all="ignore"):  # a branch that is not taken may divide by zero
        needed = max(float(lap_length(context, *each, lap, bending, context.code)) for each in lapped)
    if passes(needed / lap.length):
        return LapKind.FULL
    if not is_lap_checked(context, bending, lap.start, lap.end):
        thinnest = min(piece.layer.diameter for piece, _ in lapped)
        return LapKind.UNSTRESSED if passes(UNSTRESSED_LAP * thinnest / lap.length) else LapKind.LOOSE
    return LapKind.SHORT if must_pass_force(context, bending, lap.start, lap.end) else LapKind.LOOSE


def lap_length(
    context: CheckContext, piece: Piece, side: int, lap: Overlap, bending: str, code: Code
) -> Value:
    """Return the length that a lap needs at one end of a piece. Neither spare area nor a hook shortens it.

    It develops the stress of the last section in which the piece works without the bars that it laps.
    """
    if piece.overlaps[side] == lap:
        alone_to = piece.counted.start if side == LEFT else piece.counted.end
    else:  # the bars do not touch, so both sets are counted all along the overlap
        alone_to = lap.end if side == LEFT else lap.start
    section = context.section(code, context.layers_beside(alone_to, 1.0 if side == LEFT else -1.0), bending)
    row = context.cage.row_of(piece, (lap.start + lap.end) / 2)
    return code.detailing.lap_factor * straight_length(section, piece.layer, row, None, code)


def is_lap_checked(context: CheckContext, bending: str, start: float, end: float) -> bool:
    """Say whether a lap over this stretch must have the length of one in tension."""
    if context.code.detailing.laps_in_compression:
        return context.demands.bends(bending)
    grid = context.demands.grid
    inside = grid.x[grid.x.searchsorted(start) : grid.x.searchsorted(end)]
    places = np.r_[start, inside, end]
    is_stretched = context.demands.moment(SIGN[bending], *grid.locate(places)) > context.demands.negligible
    return not context.demands.are_idle(bending, places[is_stretched]).all()


def must_pass_force(context: CheckContext, bending: str, start: float, end: float) -> bool:
    """Say whether the bars that run right through an overlap are too few at both its ends.

    The bars that stop in it are then needed on one side, and those that start in it on the other.
    """
    return all(needs_more_bars(context, bending, start, end, side) for side in (LEFT, RIGHT))


def needs_more_bars(context: CheckContext, bending: str, start: float, end: float, side: int) -> bool:
    """Say whether the bars that run right through an overlap break a rule on a section at one end of it."""
    place, outward = (start, -1.0) if side == LEFT else (end, 1.0)
    if context.factored_moment(bending, place) <= context.demands.negligible:
        return False
    beyond = context.layers_beside(end, 1.0)
    through = tuple(layer for layer in context.layers_beside(start, -1.0) if layer in beyond)
    if not context.beam.section.tension_layers(through, bending):
        return True
    if (key := ("sufficiency", bending)) not in context.memo:
        context.memo[key] = Sufficiency(context, bending)
    cell = int(context.demands.grid.locate(place + outward * 1e-3)[0])
    return not context.memo[key].of(context.of_face(through, bending))[cell]


def joined_pieces(context: CheckContext, piece: Piece, bending: str) -> list[Piece]:
    """Return a piece with all those that it is lapped to, end to end. A loose overlap joins nothing."""
    if not any(piece.overlaps):
        return [piece]
    run = [each for each in context.pieces(bending) if each.run == piece.run]
    breaks = [
        lap
        for each in run
        if (lap := each.overlaps[RIGHT]) and lap_kind(context, each, lap, bending) is LapKind.LOOSE
    ]

    def part_of(each: Piece) -> int:
        return sum(lap.start <= each.layer.start for lap in breaks)

    return [each for each in run if part_of(each) == part_of(piece)]


def places_of_largest_moment(context: CheckContext, bending: str, span: int) -> Array:
    """Return the places in a span at which the factored moment of one sign is largest."""
    moment, places = context.demands.factored[bending]
    cells = context.demands.grid.cells_of(span)
    is_largest = moment[cells] >= moment[cells].max() * (1 - 1e-9)
    return places[cells][is_largest]


def without_stubs(context: CheckContext, pieces: list[Piece], bending: str, span: int) -> list[Piece]:
    """Return some pieces at a support, less the stubs among them.

    A stub is a piece that does not reach the span's largest moment, by itself or through laps, and so brings
    no force to the support. If all are stubs, all are returned: the check of splices then judges them.
    """
    peaks = places_of_largest_moment(context, bending, span)

    def reaches_a_peak(piece: Piece) -> bool:
        joined = [each.layer for each in joined_pieces(context, piece, bending)]
        start, end = min(layer.start for layer in joined), max(layer.end for layer in joined)
        return bool(((start <= peaks) & (peaks <= end)).any())

    return list(filter(reaches_a_peak, pieces)) or pieces
