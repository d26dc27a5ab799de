"""The first and the last support of a beam, and the bars that are anchored in them."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.bar_ends import HAIR, BarEnd, bar_ends, is_at_beam_end, piece_ends
from frpbeam.checks.context import CheckContext
from frpbeam.checks.laps import without_stubs
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import HOGGING, SAGGING, SIGN
from frpbeam.model.loads import Bearing
from frpbeam.reinforcement.bar import LEFT, RIGHT

INTO_SUPPORT = (150.0, 6.0)  # mm, and inches


class EndSupport(NamedTuple):
    """The support nearest one end of the beam, whether the beam stops there or runs on as an overhang.

    `shear` is the factored shear with which the moment of one face rises from a simple support. It is zero
    if the support is not simple: if that face is not in tension near it, or if it holds a real moment.
    """

    at: float
    face: float
    bearing: Bearing
    shows_length: bool  # the file says how far the bars run past it
    is_stretched: bool  # that face of the beam is in tension at the face of the support
    shear: float
    cell: int  # of the grid, beside its centre


def end_support(context: CheckContext, edge: int, bending: str) -> EndSupport | None:
    """Return the last support towards an end of the beam; None towards the tip of a lone cantilever."""
    demands = context.demands
    if (key := ("end support", edge, bending)) not in demands.memo:
        demands.memo[key] = _find_end_support(context, edge, bending)
    support = demands.memo[key]
    if support and not support.shows_length and context.beam.embedment(edge) is not None:
        return support._replace(shows_length=True)
    return support


def _find_end_support(context: CheckContext, edge: int, bending: str) -> EndSupport | None:
    beam, demands, grid = context.beam, context.demands, context.demands.grid
    inward, last = (1 if edge == LEFT else -1), len(beam.spans)
    has_overhang = not beam.bearings[edge].holds
    node = beam.end_support_node(edge)
    span = node if edge == LEFT else node - 1
    if not 0 <= span < last:
        return None
    cell = int(grid.ends[node]) - (edge == RIGHT)
    face, height = beam.clear_extents[span][edge], beam.section.height
    clear = np.arange(*grid.faces[span])[::inward]
    near = clear[np.abs(grid.x[clear + (edge == RIGHT)] - face) < height]
    moments = demands.factored[bending].moment
    shear = max(float(demands.shear(inward * SIGN[bending], cell, float(edge == RIGHT))), 0.0)
    is_simple = moments[near].max() > demands.negligible
    if beam.bearings[node].clamps:
        other = HOGGING if bending == SAGGING else SAGGING
        held = max(
            context.factored_moment(each, beam.nodes[node] + inward * HAIR) for each in (bending, other)
        )
        is_simple = is_simple and held <= shear * height / 4
    is_stretched = bool(moments[clear[0]] > demands.negligible)
    return EndSupport(
        beam.nodes[node], face, beam.bearings[node], has_overhang, is_stretched, shear * bool(is_simple), cell
    )


def support_reached(context: CheckContext, end: BarEnd) -> EndSupport | None:
    """Return the end support that these bars are anchored in, on their way to this end.

    Bars that stop in an overhang just past the support, while others go on, are cut off like any others.
    """
    support = end_support(context, end.edge, end.bending)
    if not (support and end.layer.start <= support.at + end.inward * HAIR <= end.layer.end):
        return None
    if is_at_beam_end(context, end):
        return support
    furthest = max(x.length_past(support.at) for x in piece_ends(context, end.bending) if x.edge == end.edge)
    return support if end.length_past(support.at) >= min(furthest, context.beam.section.height) else None


def bars_anchored(context: CheckContext, end: BarEnd, support: EndSupport) -> Bars:
    """Return the counted bars at an end support, without stubs or any bars that are cut off just past it."""
    ends = (
        x for x in bar_ends(context, end.bending) if x.edge == end.edge and not is_at_beam_end(context, x)
    )
    left_out = {id(x.layer) for x in ends if not support_reached(context, x)}
    there = [x for x in context.layers_beside(support.at, end.inward) if id(x) not in left_out]
    pieces = [piece for piece in context.pieces(end.bending) if piece.counted in there]
    if len(pieces) > 1 and not context.beam.section.is_circle:
        kept = without_stubs(context, pieces, end.bending, int(context.demands.grid.span[support.cell]))
        stubs = [piece.counted for piece in pieces if piece not in kept]
        there = [layer for layer in there if layer not in stubs]
    return tuple(there)


def moment_to_anchor(context: CheckContext, end: BarEnd) -> float:
    """Return the moment that bars at an end of the beam must anchor beyond it, which is zero at a pin."""
    beam, bearing = context.beam, context.beam.bearings[end.edge]
    if not (is_at_beam_end(context, end) and bearing.holds):
        return 0.0
    if not (bearing.clamps or beam.has_moment_at_end(end.edge)):
        return 0.0
    # Beside a support that takes none of this sign, a moment only rises from it as it does from a pin.
    at_face, at_centre = (
        context.factored_moment(end.bending, end.at + end.inward * x) for x in (bearing.width / 2, 0)
    )
    return at_face if min(at_face, at_centre) > context.demands.negligible else 0.0


def must_enter_support(context: CheckContext, end: BarEnd) -> bool:
    """Say whether these are a beam's bottom bars at an end support that sags: KDS 14 20 52, 4.4.2(1)."""
    support = support_reached(context, end) if end.bending == SAGGING and not context.code.is_slab else None
    return bool(support and (support.shear or support.is_stretched))
