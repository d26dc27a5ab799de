"""The share of a span's bottom bars that must run into its supports: KDS 14 20 52, 4.4.2(1)."""

from collections.abc import Iterator
from functools import partial

from frpbeam.checks.bar_ends import face_area
from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.checks.cut_off_shares import LEAST_SHARE_INTO_CONTINUOUS_SUPPORT, LEAST_SHARE_INTO_SIMPLE_SUPPORT
from frpbeam.checks.end_supports import INTO_SUPPORT, end_support
from frpbeam.checks.laps import places_of_largest_moment, without_stubs
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import let
from frpbeam.model.conventions import SAGGING
from frpbeam.reinforcement.bar import LEFT, RIGHT


def support_bar_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks that enough bottom bars run into both supports of each span that sags.

    A third of the bars at the largest moment must enter a simple support, and a quarter any other:
    KDS 14 20 52, 4.4.2(1). Nothing is yielded if every bottom bar runs the whole length in one piece. With
    `span`, counted from 0, only that span is checked.
    """
    beam = context.beam
    if all((layer.start, layer.end) == (0, beam.length) for layer in context.of_face(beam.layers, SAGGING)):
        return
    moment = context.demands.factored[SAGGING].moment
    numbers = range(len(beam.spans)) if span is None else [span]
    for number in numbers:
        cells = context.grid.cells_of(number)
        if beam.is_overhang(number) or moment[cells].max() <= context.demands.negligible:
            continue
        peaks = places_of_largest_moment(context, SAGGING, number)
        at_peak = max(_area_at(context, float(peak)) for peak in peaks)
        left_face, right_face = beam.clear_extents[number]
        for node, face, outward in ((number, left_face, -1), (number + 1, right_face, 1)):
            entering = _area_into_support(context, number, node, face, outward)
            share = LEAST_SHARE_INTO_CONTINUOUS_SUPPORT
            if _is_simple_support(context, node):
                share = LEAST_SHARE_INTO_SIMPLE_SUPPORT
            divisor = round(1 / share)
            yield PendingCheck(beam.nodes[node], SAGGING, partial(_support_bars, at_peak, entering, divisor))


def _area_at(context: CheckContext, x: float) -> float:
    """Return the area of the bottom bars at a place; the lesser, if it changes there."""
    return min(face_area(context, context.layers_beside(x, side), SAGGING) for side in (-1, 1))


def _area_into_support(context: CheckContext, span: int, node: int, face: float, outward: int) -> float:
    """Return the area of the bottom bars that run from a span far enough into a support.

    A support with no width is reached at its centre. Past an end of the beam, it is a matter of embedment.
    """
    beam = context.beam
    past_face = 0.0
    if beam.bearings[node].width and not context.code.is_slab:
        past_face = context.code.length(*INTO_SUPPORT)
    inside = min(max(face + outward * past_face, 0), beam.length)
    start, end = sorted((face - outward * 1e-3, inside))
    entering = []
    for piece in context.cage.pieces if beam.section.is_circle else context.pieces(SAGGING):
        layer = piece.layer
        if layer.start <= start + 1e-6 and end - 1e-6 <= layer.end and not layer.material.is_steel:
            entering.append(piece)
    # Pieces that are lapped to each other count once; but a ring has a piece at each depth, and all count.
    by_run: dict[tuple[int, float], float] = {}
    for piece in without_stubs(context, entering, SAGGING, span):
        depth = piece.layer.depth if piece.layer.ring else 0.0
        by_run[piece.run, depth] = max(piece.layer.area, by_run.get((piece.run, depth), 0.0))
    return sum(by_run.values())


def _is_simple_support(context: CheckContext, node: int) -> bool:
    """Say whether a support is the last of the beam and takes no real moment, or is one of only two pins."""
    beam = context.beam
    if not beam.bearings[node].clamps:
        support_count = sum(bearing.holds for bearing in beam.bearings)
        if support_count == 2 or node in (0, len(beam.spans)):
            return True
    for edge in (LEFT, RIGHT):
        support = end_support(context, edge, SAGGING)
        if support and support.at == beam.nodes[node] and support.shear:
            return True
    return False


def _support_bars(at_peak: float, entering: float, divisor: int, code: Code) -> list[Outcome]:
    in_span = code.name("A_f,span", at_peak, "area", "Bottom bars at the largest moment")
    needed = let("A_sup,min", in_span / divisor, "area", "Least that runs into the support")
    given = code.name("A_sup", entering, "area", "Bottom bars that do")
    return [Outcome("support-bars", needed, given, "area")]
