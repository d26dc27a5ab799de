"""The first and the last support of a beam, and the bars that are anchored in them."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.bar_ends import HAIR, BarEnd, bar_ends, is_at_beam_end, piece_ends
from frpbeam.checks.context import CheckContext
from frpbeam.checks.laps import without_stubs
from frpbeam.model.bars import Bars
from frpbeam.model.conventions import BENDINGS, SAGGING, SIGN
from frpbeam.model.loads import Bearing
from frpbeam.reinforcement.bar import LEFT

INTO_SUPPORT = (150.0, 6.0)  # mm, and inches; of bottom bars past a support's face: KDS 14 20 52, 4.4.2(1)


class EndSupport(NamedTuple):
    """The support nearest one end of the beam, whether the beam stops there or runs on as an overhang.

    `shear` is the factored shear with which the moment of one face rises from a simple support. It is zero
    if the support is not simple: if that face is not in tension near it, or if it holds a real moment.
    """

    at: float  # the place of its centre
    face: float  # the place of its face towards the span
    bearing: Bearing
    shows_length: bool  # the file says how far the bars run past it
    is_stretched: bool  # that face of the beam is in tension at the face of the support
    shear: float
    cell: int  # of the grid, beside its centre


class _EndSupports(dict[tuple[int, str], EndSupport | None]):
    """A cache of the end supports, by the end of the beam and the bending."""


def end_support(context: CheckContext, edge: int, bending: str) -> EndSupport | None:
    """Return the last support towards the `LEFT` or `RIGHT` end; None towards a lone cantilever's tip.

    `edge` names that end of the beam. The result says whether the support counts as simple for the bars of
    one face. `bending` picks the face: "sagging" for the bottom, or "hogging" for the top.
    """
    known = context.load_cache(_EndSupports)
    if (edge, bending) not in known:
        known[edge, bending] = _find_end_support(context, edge, bending)
    support = known[edge, bending]
    if support and not support.shows_length and context.beam.embedment(edge) is not None:
        return support._replace(shows_length=True)
    return support


def _find_end_support(context: CheckContext, edge: int, bending: str) -> EndSupport | None:
    """Return an end support, with whether it counts as simple for the bars of one face.

    By our own rule it does if that face is in tension within one height of the support's face, and if any
    moment that the support holds is at most its shear times a quarter of the height.
    """
    beam, demands, grid = context.beam, context.demands, context.demands.grid
    node = beam.end_support_node(edge)
    # `cell_end` is the end of a cell that is nearer the support.
    if edge == LEFT:
        inward, span, cell_end = 1, node, 0
    else:
        inward, span, cell_end = -1, node - 1, 1
    if not 0 <= span < len(beam.spans):
        return None
    cell = int(grid.ends[node]) - cell_end
    face, height = beam.clear_extents[span][edge], beam.section.height
    clear_cells = np.arange(*grid.faces[span])[::inward]  # starting from this support
    near_cells = clear_cells[np.abs(grid.x[clear_cells + cell_end] - face) < height]
    moments = demands.factored[bending].moment
    shear = max(float(demands.shear(inward * SIGN[bending], cell, float(cell_end))), 0.0)
    is_simple = moments[near_cells].max() > demands.negligible
    if beam.bearings[node].clamps:
        beside = beam.nodes[node] + inward * HAIR
        held_moment = max(context.factored_moment(each, beside) for each in BENDINGS)
        is_simple = is_simple and held_moment <= shear * height / 4
    return EndSupport(
        at=beam.nodes[node],
        face=face,
        bearing=beam.bearings[node],
        shows_length=not beam.bearings[edge].holds,  # an overhang shows how far the bars run
        is_stretched=bool(moments[clear_cells[0]] > demands.negligible),
        shear=shear if is_simple else 0.0,
        cell=cell,
    )


def support_reached(context: CheckContext, end: BarEnd) -> EndSupport | None:
    """Return the end support that these bars are anchored in on their way to this end, or None.

    Bars that stop in an overhang less than one height past the support, while others go on, are not anchored
    in it. They are cut off like any others.
    """
    support = end_support(context, end.edge, end.bending)
    if not (support and end.layer.start <= support.at + end.inward * HAIR <= end.layer.end):
        return None
    if is_at_beam_end(context, end):
        return support
    same_side = (other for other in piece_ends(context, end.bending) if other.edge == end.edge)
    furthest = max(other.length_past(support.at) for other in same_side)
    if end.length_past(support.at) >= min(furthest, context.beam.section.height):
        return support
    return None


def bars_anchored(context: CheckContext, end: BarEnd, support: EndSupport) -> Bars:
    """Return the layers of bars that can be relied on at an end support.

    `end` is an end of bars that reach the support, and gives the face and the end of the beam. Steel is left
    out, as are bars that are cut off just past the support, and stubs: short bars that do not reach the
    span's largest moment.
    """
    cut_off = set()
    for other in bar_ends(context, end.bending):
        if other.edge == end.edge and not (is_at_beam_end(context, other) or support_reached(context, other)):
            cut_off.add(id(other.layer))
    anchored = [layer for layer in context.layers_beside(support.at, end.inward) if id(layer) not in cut_off]
    pieces = [piece for piece in context.pieces(end.bending) if piece.counted in anchored]
    if len(pieces) > 1 and not context.beam.section.is_circle:
        span = int(context.demands.grid.span[support.cell])
        kept = without_stubs(context, pieces, end.bending, span)
        stubs = [piece.counted for piece in pieces if piece not in kept]
        anchored = [layer for layer in anchored if layer not in stubs]
    return tuple(anchored)


def moment_to_anchor(context: CheckContext, end: BarEnd) -> float:
    """Return the factored moment that bars must anchor in a support at the end of the beam, in N·mm.

    It is the moment at the support's face. It is zero at a pin with no applied moment, at a free end, and for
    bars that stop short of the end.
    """
    beam, bearing = context.beam, context.beam.bearings[end.edge]
    if not (is_at_beam_end(context, end) and bearing.holds):
        return 0.0
    if not (bearing.clamps or beam.has_moment_at_end(end.edge)):
        return 0.0
    # Beside a support that takes none of this sign, a moment only rises from it as it does from a pin.
    at_face = context.factored_moment(end.bending, end.at + end.inward * (bearing.width / 2))
    at_centre = context.factored_moment(end.bending, end.at)
    if min(at_face, at_centre) > context.demands.negligible:
        return at_face
    return 0.0


def must_enter_support(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars must run 150 mm into an end support: KDS 14 20 52, 4.4.2(1).

    That holds for the bottom bars of a beam, but not of a slab, at an end support beside which it sags.
    """
    if end.bending != SAGGING or context.code.is_slab:
        return False
    support = support_reached(context, end)
    return bool(support and (support.shear or support.is_stretched))
