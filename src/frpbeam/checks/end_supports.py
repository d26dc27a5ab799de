"""The first and the last support of a beam, and the bars that are anchored in them."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.bar_ends import HAIR, BarEnd, bar_ends, is_at_beam_end, piece_ends
from frpbeam.checks.context import Case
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


def end_support(case: Case, edge: int, bending: str) -> EndSupport | None:
    """Return the last support towards an end of the beam; None towards the tip of a lone cantilever."""
    demands = case.demands
    if (key := ("end support", edge, bending)) not in demands.memo:
        demands.memo[key] = _find_end_support(case, edge, bending)
    support = demands.memo[key]
    if support and not support.shows_length and case.beam.embedment(edge) is not None:
        return support._replace(shows_length=True)
    return support


def _find_end_support(case: Case, edge: int, bending: str) -> EndSupport | None:
    beam, demands, grid = case.beam, case.demands, case.demands.grid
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
        held = max(case.factored_moment(each, beam.nodes[node] + inward * HAIR) for each in (bending, other))
        is_simple = is_simple and held <= shear * height / 4
    is_stretched = bool(moments[clear[0]] > demands.negligible)
    return EndSupport(
        beam.nodes[node], face, beam.bearings[node], has_overhang, is_stretched, shear * bool(is_simple), cell
    )


def support_reached(case: Case, end: BarEnd) -> EndSupport | None:
    """Return the end support that these bars are anchored in, on their way to this end.

    Bars that stop in an overhang just past the support, while others go on, are cut off like any others.
    """
    support = end_support(case, end.edge, end.bending)
    if not (support and end.layer.start <= support.at + end.inward * HAIR <= end.layer.end):
        return None
    if is_at_beam_end(case, end):
        return support
    furthest = max(x.length_past(support.at) for x in piece_ends(case, end.bending) if x.edge == end.edge)
    return support if end.length_past(support.at) >= min(furthest, case.beam.section.height) else None


def bars_anchored(case: Case, end: BarEnd, support: EndSupport) -> Bars:
    """Return the counted bars at an end support, without stubs or any bars that are cut off just past it."""
    ends = (x for x in bar_ends(case, end.bending) if x.edge == end.edge and not is_at_beam_end(case, x))
    left_out = {id(x.layer) for x in ends if not support_reached(case, x)}
    there = [x for x in case.layers_beside(support.at, end.inward) if id(x) not in left_out]
    pieces = [piece for piece in case.pieces(end.bending) if piece.counted in there]
    if len(pieces) > 1 and not case.beam.section.is_circle:
        kept = without_stubs(case, pieces, end.bending, int(case.demands.grid.span[support.cell]))
        stubs = [piece.counted for piece in pieces if piece not in kept]
        there = [layer for layer in there if layer not in stubs]
    return tuple(there)


def moment_to_anchor(case: Case, end: BarEnd) -> float:
    """Return the moment that bars at an end of the beam must anchor beyond it, which is zero at a pin."""
    beam, bearing = case.beam, case.beam.bearings[end.edge]
    if not (is_at_beam_end(case, end) and bearing.holds):
        return 0.0
    if not (bearing.clamps or beam.has_moment_at_end(end.edge)):
        return 0.0
    # Beside a support that takes none of this sign, a moment only rises from it as it does from a pin.
    at_face, at_centre = (
        case.factored_moment(end.bending, end.at + end.inward * x) for x in (bearing.width / 2, 0)
    )
    return at_face if min(at_face, at_centre) > case.demands.negligible else 0.0


def must_enter_support(case: Case, end: BarEnd) -> bool:
    """Say whether these are a beam's bottom bars at an end support that sags: KDS 14 20 52, 4.4.2(1)."""
    support = support_reached(case, end) if end.bending == SAGGING and not case.code.is_slab else None
    return bool(support and (support.shear or support.is_stretched))
