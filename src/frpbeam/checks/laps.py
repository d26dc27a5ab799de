"""What the overlap of two bars is worth: whether it joins them, and whether their force must pass through it.

The cage says which bars overlap. Whether an overlap is long enough depends on the code and on the loads.
"""

from collections.abc import Iterator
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


class _LapKinds(dict[tuple[str, int, float, float], LapKind]):
    """A cache of `lap_kind`, by the bending, the run of lapped pieces, and the start and end of the lap."""


class _Sufficiencies(dict[str, Sufficiency]):
    """A cache of where sets of bars are enough, by bending."""


def lap_kind(context: CheckContext, piece: Piece, lap: Overlap, bending: str) -> LapKind:
    """Return how the checks take the overlap `lap` of the bars in `piece`. The rule is our own.

    `FULL` has the code's lap length. `UNSTRESSED` is shorter, but is never in tension and is at least 40
    diameters long. `SHORT` is too short, and force must pass through it. `LOOSE` is too short, but no force
    need pass, so its bars are taken to stop. `bending` picks the face: "sagging" for the bottom, or "hogging"
    for the top.
    """
    known = context.bar_cache(_LapKinds)
    key = bending, piece.run, lap.start, lap.end
    if key not in known:
        known[key] = _find_kind(context, piece.run, lap, bending)
    return known[key]


def _find_kind(context: CheckContext, run: int, lap: Overlap, bending: str) -> LapKind:
    lapped = list(_lapped_ends(context, run, lap, bending))
    with np.errstate(all="ignore"):  # a branch that is not taken may divide by zero
        lengths = [lap_length(context, piece, side, lap, bending, context.code) for piece, side in lapped]
    if passes(max(map(float, lengths)) / lap.length):
        return LapKind.FULL
    if not is_lap_checked(context, bending, lap.start, lap.end):
        thinnest = min(piece.layer.diameter for piece, _ in lapped)
        if passes(UNSTRESSED_LAP * thinnest / lap.length):
            return LapKind.UNSTRESSED
    elif must_pass_force(context, bending, lap.start, lap.end):
        return LapKind.SHORT
    return LapKind.LOOSE


def _lapped_ends(context: CheckContext, run: int, lap: Overlap, bending: str) -> Iterator[tuple[Piece, int]]:
    """Yield each piece of a run that takes part in a lap, with the side of the piece that is lapped."""
    for piece in context.pieces(bending):
        if piece.run == run:
            for side in (LEFT, RIGHT):
                own = piece.overlaps[side]
                if own and own.start == lap.start:
                    yield piece, side


def lap_length(
    context: CheckContext, piece: Piece, side: int, lap: Overlap, bending: str, code: Code
) -> Value:
    """Return the length that a lap needs at the `LEFT` or `RIGHT` end of a piece, in mm.

    It is the code's lap factor times the development length, for the stress of the last section in which the
    piece works without the bars that it laps. Neither spare area nor a hook shortens it. A piece is a set of
    like bars that start and stop together. `side` names its lapped end. `bending` picks the face: "sagging"
    for the bottom, or "hogging" for the top.
    """
    # Bars that do not touch are both counted all along their overlap, so the piece is alone only outside it.
    touches = piece.overlaps[side] == lap
    if side == LEFT:
        alone_from = piece.counted.start if touches else lap.end
        layers = context.layers_beside(alone_from, 1.0)
    else:
        alone_to = piece.counted.end if touches else lap.start
        layers = context.layers_beside(alone_to, -1.0)
    section = context.section(code, layers, bending)
    row = context.cage.row_of(piece, (lap.start + lap.end) / 2)
    return code.detailing.lap_factor * straight_length(section, piece.layer, row, None, code)


def is_lap_checked(context: CheckContext, bending: str, start: float, end: float) -> bool:
    """Say whether a lap from `start` to `end` must have the length of a lap in tension.

    It must if the face is in tension anywhere along it. Under a code that asks as much of laps in compression
    (KDS 14 20 68, 4.7.3), it must if the face is in tension anywhere in the beam. `start` and `end` are in mm
    along the beam. `bending` picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    if context.code.detailing.laps_in_compression:
        return context.demands.bends(bending)
    grid = context.demands.grid
    inside = grid.x[grid.x.searchsorted(start) : grid.x.searchsorted(end)]
    places = np.r_[start, inside, end]
    is_stretched = context.demands.moment(SIGN[bending], *grid.locate(places)) > context.demands.negligible
    return not context.demands.are_idle(bending, places[is_stretched]).all()


def must_pass_force(context: CheckContext, bending: str, start: float, end: float) -> bool:
    """Say whether the bars that run right through an overlap are too few at both its ends.

    The bars that stop in it are then needed on one side, and those that start in it on the other. The overlap
    runs from `start` to `end`, in mm along the beam. `bending` picks the face: "sagging" for the bottom, or
    "hogging" for the top.
    """
    return all(needs_more_bars(context, bending, start, end, side) for side in (LEFT, RIGHT))


def needs_more_bars(context: CheckContext, bending: str, start: float, end: float, side: int) -> bool:
    """Say whether the bars that run right through an overlap are too few at its `LEFT` or `RIGHT` end.

    They are too few if, alone, they would break any rule on a section, such as strength or crack control. The
    overlap runs from `start` to `end`, in mm along the beam, and `side` names the end to look at. `bending`
    picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    place, outward = (start, -1.0) if side == LEFT else (end, 1.0)
    if context.factored_moment(bending, place) <= context.demands.negligible:
        return False
    beyond = context.layers_beside(end, 1.0)
    through = tuple(layer for layer in context.layers_beside(start, -1.0) if layer in beyond)
    if not context.beam.section.tension_layers(through, bending):
        return True
    known = context.bar_cache(_Sufficiencies)
    if bending not in known:
        known[bending] = Sufficiency(context, bending)
    cell = int(context.demands.grid.locate(place + outward * 1e-3)[0])
    return not known[bending].of(context.of_face(through, bending))[cell]


def joined_pieces(context: CheckContext, piece: Piece, bending: str) -> list[Piece]:
    """Return a piece with all the pieces that are lapped to it, end to end, directly or through others.

    A piece is a set of like bars that start and stop together. A loose overlap, which is too short for a lap
    and need pass no force, joins nothing. `bending` picks the face: "sagging" for the bottom, or "hogging"
    for the top.
    """
    if not any(piece.overlaps):
        return [piece]
    run = [each for each in context.pieces(bending) if each.run == piece.run]
    loose_laps = []
    for each in run:
        lap = each.overlaps[RIGHT]
        if lap and lap_kind(context, each, lap, bending) is LapKind.LOOSE:
            loose_laps.append(lap)

    def loose_laps_before(each: Piece) -> int:
        return sum(lap.start <= each.layer.start for lap in loose_laps)

    return [each for each in run if loose_laps_before(each) == loose_laps_before(piece)]


def places_of_largest_moment(context: CheckContext, bending: str, span: int) -> Array:
    """Return the places in a span at which the factored moment of one sign is largest.

    `bending` is "sagging" or "hogging", and `span` is counted from 0. The places are in mm from the left end
    of the beam; there are several only if they tie.
    """
    moment, places = context.demands.factored[bending]
    cells = context.demands.grid.cells_of(span)
    is_largest = moment[cells] >= moment[cells].max() * (1 - 1e-9)
    return places[cells][is_largest]


def without_stubs(context: CheckContext, pieces: list[Piece], bending: str, span: int) -> list[Piece]:
    """Return the given pieces at a support, less the stubs among them. The rule is our own.

    A stub is a piece that does not reach the span's largest moment, by itself or through laps, and so brings
    no force to the support. If all are stubs, all are returned: the check of splices then judges them. A
    piece is a set of like bars that start and stop together. `bending` picks the face: "sagging" for the
    bottom, or "hogging" for the top. `span` is counted from 0.
    """
    peaks = places_of_largest_moment(context, bending, span)

    def reaches_a_peak(piece: Piece) -> bool:
        joined = [each.layer for each in joined_pieces(context, piece, bending)]
        start, end = min(layer.start for layer in joined), max(layer.end for layer in joined)
        return bool(((start <= peaks) & (peaks <= end)).any())

    return list(filter(reaches_a_peak, pieces)) or pieces
