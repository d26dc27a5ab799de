"""The ends of bars, the supports that they run into, and the places where they are last needed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import Case
from frpbeam.checks.laps import LapKind, joined_pieces, lap_kind, needs_more_bars, without_stubs
from frpbeam.model.bars import Bars, Layer
from frpbeam.model.conventions import HOGGING, SAGGING, SIGN
from frpbeam.model.loads import Bearing
from frpbeam.model.result import Array
from frpbeam.reinforcement.bar import LEFT, RIGHT, Overlap, Piece

INTO_SUPPORT = (150.0, 6.0)  # mm, and inches
HAIR = 1e-4  # mm; far enough from a place to be on one side of it


class BarEnd(NamedTuple):
    """One end of a piece of the cage. `inward` is 1 at its left end, and -1 at its right."""

    piece: Piece
    bending: str
    inward: float

    @property
    def layer(self) -> Layer:
        """The bars, as they are counted."""
        return self.piece.counted

    @property
    def edge(self) -> int:
        """The end of the beam that it points to."""
        return LEFT if self.inward > 0 else RIGHT

    @property
    def at(self) -> float:
        """Its place as the file gives it, which is within the beam."""
        return self.piece.layer.start if self.inward > 0 else self.piece.layer.end

    @property
    def overlap(self) -> Overlap | None:
        """The lap at this end, if there is one."""
        return self.piece.overlaps[self.edge]

    @property
    def is_hooked(self) -> bool:
        """Whether the bars end in standard hooks."""
        return self.layer.hooks[self.edge]

    def length_past(self, x: float) -> float:
        """Return how far the real bars run past a place, towards this end."""
        return self.inward * (x - self.piece.tip(self.edge))


def bar_ends(case: Case, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield the ends at which the bars of one face stop."""
    return (end for end in piece_ends(case, bending, span) if is_stop(case, end))


def is_stop(case: Case, end: BarEnd) -> bool:
    """Say whether bars stop at an end. They do not if they are lapped to bars that are at least as large."""
    lap = end.overlap
    return not (lap and lap.takes_over) or lap_kind(case, end.piece, lap, end.bending) is LapKind.LOOSE


def must_develop(case: Case, end: BarEnd) -> bool:
    """Say whether bars must be developed before an end. An idle lap does not excuse them."""
    lap = end.overlap
    return is_stop(case, end) or bool(lap and lap_kind(case, end.piece, lap, end.bending) is LapKind.IDLE)


def piece_ends(case: Case, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield both ends of every piece at one face; with `span`, only the ends that lie in that span."""
    if (key := ("ends", bending)) not in case.memo:
        pieces = case.pieces(bending)
        case.memo[key] = [BarEnd(piece, bending, inward) for piece in pieces for inward in (1.0, -1.0)]
    if span is None:
        return iter(case.memo[key])
    start, stop = case.beam.nodes[span : span + 2]
    return (end for end in case.memo[key] if start <= end.at <= stop)


def is_at_beam_end(case: Case, end: BarEnd) -> bool:
    """Say whether the bars run to the end of the beam."""
    return end.at == (0.0, case.beam.length)[end.edge]


def bars_going_on(case: Case, end: BarEnd) -> Bars:
    """Return the counted bars of both faces that pass this end, or are lapped to bars that stop there."""
    if (key := ("going on", end.bending, end.at, end.inward)) not in case.memo:
        fresh = {
            id(piece.counted) for piece in case.cage.pieces if end.at in (piece.layer.start, piece.layer.end)
        }
        fresh |= {id(piece.counted) for piece in _idle_partners(case, end)}
        beyond = case.layers_beside(end.at, -end.inward)
        case.memo[key] = tuple([layer for layer in beyond if id(layer) not in fresh])
    return case.memo[key]


def _idle_partners(case: Case, end: BarEnd) -> Iterator[Piece]:
    """Yield the pieces that loosely overlap the bars that stop at an end's place, and are not needed.

    They cannot take over the force of the bars that stop, and so they do not count as going on.
    """
    for other in piece_ends(case, end.bending):
        lap = other.overlap
        if not lap or (other.at, other.inward) != (end.at, end.inward):
            continue
        is_loose = lap_kind(case, other.piece, lap, end.bending) is LapKind.LOOSE
        if is_loose and not needs_more_bars(case, end.bending, lap.start, lap.end, end.edge):
            yield from (piece for piece in case.cage.pieces if piece.run == other.piece.run)


def reaches_going_on(case: Case, end: BarEnd) -> list[tuple[Layer, float]]:
    """Return each layer of the face that passes an end, with how far it runs back from there."""
    going_on = {id(layer) for layer in case.of_face(bars_going_on(case, end), end.bending)}
    reaches = []
    for piece in case.cage.pieces:
        if id(piece.counted) in going_on:
            joined = joined_pieces(case, piece, end.bending)
            far_ends = (each.layer.end if end.inward > 0 else each.layer.start for each in joined)
            reaches.append((piece.counted, max(end.inward * (x - end.at) for x in far_ends)))
    return reaches


def face_area(case: Case, layers: Bars, bending: str) -> float:
    """Return the area of those layers that belong to one face."""
    return sum(layer.area for layer in case.of_face(layers, bending))


def spare_length(case: Case, end: BarEnd, strength: float) -> float | None:
    """Return the length from an end to where the moment first exceeds a strength; None if it never does."""
    layer, grid = end.layer, case.demands.grid
    along = slice(grid.x.searchsorted(layer.start), grid.x.searchsorted(layer.end, "right"))
    distance = np.abs(grid.x[along] - end.at)[:: int(end.inward)]
    excess = _moments_at_nodes(case, end.bending)[along][:: int(end.inward)] - strength
    if not len(excess) or excess.max() <= 0:
        return None
    if (first := int((excess > 0).argmax())) == 0:
        return 0.0
    return float(np.interp(0, excess[first - 1 : first + 1], distance[first - 1 : first + 1]))


def _moments_at_nodes(case: Case, bending: str) -> Array:
    """Return the factored envelope at each node; its larger side, where it jumps."""
    demands = case.demands
    if (key := ("moments at nodes", bending)) not in demands.memo:
        cells = np.arange(len(demands.grid.dx))[:, None]
        start, end = demands.moment(SIGN[bending], cells, np.array([0.0, 1.0])).T
        moments = np.maximum(np.r_[start, -np.inf], np.r_[-np.inf, end])
        is_idle = demands.are_idle(bending, demands.grid.x)
        demands.memo[key] = np.where(is_idle, np.minimum(moments, 0.0), moments)
    return demands.memo[key]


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
    node = (0 if edge == LEFT else last) + inward * has_overhang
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
    if not (bearing.clamps or any(load.is_moment and load.start == end.at for load in beam.loads)):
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
