"""The checks of splices: laps of bars that touch, and overlaps of bars that stand apart.

KDS 14 20 52, 4.5.1(2), takes bars that do not touch as lapped, if they are close enough.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from frpbeam.actions.combinations import STRENGTH
from frpbeam.checks.bar_ends import BarEnd, bar_ends, piece_ends
from frpbeam.checks.bar_sizes import size_checks
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.laps import LapKind, is_lap_checked, lap_kind, lap_length, must_pass_force
from frpbeam.codes.base import Code, Outcome
from frpbeam.codes.shared_rules import lap_step
from frpbeam.methods.terms import let
from frpbeam.reinforcement.bar import RIGHT, Overlap, Piece

_WIDEST_SPLICE = 150.0  # mm between the centres of two bars that do not touch
_LAP_OVER_SPACING = 5.0  # such a lap is at least so many times as long as its bars are apart


def splice_checks(context: CheckContext, bending: str, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks of every splice at one face."""
    for end in piece_ends(context, bending, span):
        yield from lap_checks(context, end)
    for end in bar_ends(context, bending, span):
        yield from _open_splice_checks(context, end)


def lap_checks(context: CheckContext, end: BarEnd) -> Iterator[PendingCheck]:
    """Yield the checks of length and bar size for the lap at an end.

    There are none if the end has no lap, if the lap is loose, or if it need not be a lap in tension.
    """
    lap = end.overlap
    if not lap or lap_kind(context, end.piece, lap, end.bending) is LapKind.LOOSE:
        return
    if is_lap_checked(context, end.bending, lap.start, lap.end):
        yield from _length_and_size_checks(context, end, lap, 1)


def _open_splice_checks(context: CheckContext, end: BarEnd) -> Iterator[PendingCheck]:
    """Yield the checks of each overlap by which an end hands its force to bars that it does not touch.

    Those bars may be in another row, or be staggered in the same one. Bars that are further apart than
    KDS 14 20 52, 4.5.1(2), allows are no lap. By our own rule they need twice the length, so that each is
    anchored beyond the middle of the overlap.
    """
    for other in bar_ends(context, end.bending):
        if other.inward == end.inward or other.piece.run == end.piece.run:
            continue
        if end.edge == RIGHT:
            left, right = end.piece.layer, other.piece.layer
        else:
            left, right = other.piece.layer, end.piece.layer
        if not left.start < right.start < left.end < right.end:
            continue
        if must_pass_force(context, end.bending, right.start, left.end):
            overlap = Overlap(right.start, left.end, takes_over=False)
            widest = min(_WIDEST_SPLICE, overlap.length / _LAP_OVER_SPACING)
            laps_needed = 1 if _apart(end.piece, other.piece) <= widest else 2
            yield from _length_and_size_checks(context, end, overlap, laps_needed)


def _apart(one: Piece, other: Piece) -> float:
    """Return the furthest that a bar of the smaller group stands from the nearest bar of the larger."""
    first, second = one.layer.placed, other.layer.placed
    if one.layer.ring and other.layer.ring:
        return abs(first.cover - second.cover)
    return min(_widest_gap(first.centres, second.centres), _widest_gap(second.centres, first.centres))


def _widest_gap(bars: Sequence[tuple[float, float]], partners: Sequence[tuple[float, float]]) -> float:
    """Return the largest distance from the centre of any of the bars to that of its nearest partner."""
    return max(min(math.dist(bar, partner) for partner in partners) for bar in bars)


def _length_and_size_checks(
    context: CheckContext, end: BarEnd, lap: Overlap, laps_needed: int
) -> Iterator[PendingCheck]:
    inner_end = lap.end if end.inward > 0 else lap.start
    cause = partial(context.moment_cause, STRENGTH, end.bending, inner_end)
    yield PendingCheck(end.at, end.bending, partial(_lap, context, end, lap, laps_needed), cause)
    sizes = 0.0, context.code.detailing.largest_lapped
    yield from size_checks(end.at, end.bending, [end.layer.diameter], sizes, "that may be lapped")


def _lap(context: CheckContext, end: BarEnd, lap: Overlap, laps_needed: int, code: Code) -> Iterator[Outcome]:
    """Yield the check that an overlap is at least `laps_needed` lap lengths long."""
    length = lap_length(context, end.piece, end.edge, lap, end.bending, code)
    needed = lap_step(length)
    note = f"the lap from {context.beam.place(lap.start)} to {context.beam.place(lap.end)} governs"
    if laps_needed > 1:
        needed = let("l_o", laps_needed * needed, "length", "Overlap of bars too far apart to be lapped")
        note += ", and must be twice as long because its bars stand far apart"
    given = code.name("l_b", lap.length, "length", "Length of the lap")
    yield Outcome("development", needed, given, "length", note)
