"""The ends of bars, the bars that go on past them, and the places where they are last needed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.laps import LapKind, joined_pieces, lap_kind, needs_more_bars
from frpbeam.model.bars import Bars, Layer
from frpbeam.model.conventions import SIGN
from frpbeam.model.result import Array
from frpbeam.reinforcement.bar import LEFT, RIGHT, Overlap, Piece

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


def bar_ends(context: CheckContext, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield the ends at which the bars of one face stop."""
    return (end for end in piece_ends(context, bending, span) if is_stop(context, end))


def is_stop(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars stop at an end. They do not if they are lapped to bars that are at least as large."""
    lap = end.overlap
    return not (lap and lap.takes_over) or lap_kind(context, end.piece, lap, end.bending) is LapKind.LOOSE


def must_develop(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars must be developed before an end. An unstressed lap does not excuse them."""
    lap = end.overlap
    return is_stop(context, end) or bool(
        lap and lap_kind(context, end.piece, lap, end.bending) is LapKind.UNSTRESSED
    )


def piece_ends(context: CheckContext, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield both ends of every piece at one face; with `span`, only the ends that lie in that span."""
    if (key := ("ends", bending)) not in context.memo:
        pieces = context.pieces(bending)
        context.memo[key] = [BarEnd(piece, bending, inward) for piece in pieces for inward in (1.0, -1.0)]
    if span is None:
        return iter(context.memo[key])
    start, stop = context.beam.nodes[span : span + 2]
    return (end for end in context.memo[key] if start <= end.at <= stop)


def is_at_beam_end(context: CheckContext, end: BarEnd) -> bool:
    """Say whether the bars run to the end of the beam."""
    return end.at == (0.0, context.beam.length)[end.edge]


def bars_going_on(context: CheckContext, end: BarEnd) -> Bars:
    """Return the counted bars of both faces that pass this end, or are lapped to bars that stop there."""
    if (key := ("going on", end.bending, end.at, end.inward)) not in context.memo:
        fresh = {
            id(piece.counted)
            for piece in context.cage.pieces
            if end.at in (piece.layer.start, piece.layer.end)
        }
        fresh |= {id(piece.counted) for piece in _loose_partners(context, end)}
        beyond = context.layers_beside(end.at, -end.inward)
        context.memo[key] = tuple([layer for layer in beyond if id(layer) not in fresh])
    return context.memo[key]


def _loose_partners(context: CheckContext, end: BarEnd) -> Iterator[Piece]:
    """Yield the pieces that overlap the bars that stop at an end by less than a lap length.

    Such pieces cannot take over the force of the bars that stop, so they do not count as going on. A piece is
    not yielded if the section beyond the end needs it, because its own development is then checked there.
    """
    for other in piece_ends(context, end.bending):
        lap = other.overlap
        if not lap or (other.at, other.inward) != (end.at, end.inward):
            continue
        is_loose = lap_kind(context, other.piece, lap, end.bending) is LapKind.LOOSE
        if is_loose and not needs_more_bars(context, end.bending, lap.start, lap.end, end.edge):
            yield from (piece for piece in context.cage.pieces if piece.run == other.piece.run)


def reaches_going_on(context: CheckContext, end: BarEnd) -> list[tuple[Layer, float]]:
    """Return each layer of the face that passes an end, with how far it runs back from there."""
    going_on = {id(layer) for layer in context.of_face(bars_going_on(context, end), end.bending)}
    reaches = []
    for piece in context.cage.pieces:
        if id(piece.counted) in going_on:
            joined = joined_pieces(context, piece, end.bending)
            far_ends = (each.layer.end if end.inward > 0 else each.layer.start for each in joined)
            reaches.append((piece.counted, max(end.inward * (x - end.at) for x in far_ends)))
    return reaches


def face_area(context: CheckContext, layers: Bars, bending: str) -> float:
    """Return the area of those layers that belong to one face."""
    return sum(layer.area for layer in context.of_face(layers, bending))


def spare_length(context: CheckContext, end: BarEnd, strength: float) -> float | None:
    """Return the length from an end to where the moment first exceeds a strength; None if it never does."""
    layer, grid = end.layer, context.demands.grid
    along = slice(grid.x.searchsorted(layer.start), grid.x.searchsorted(layer.end, "right"))
    distance = np.abs(grid.x[along] - end.at)[:: int(end.inward)]
    excess = _moments_at_nodes(context, end.bending)[along][:: int(end.inward)] - strength
    if not len(excess) or excess.max() <= 0:
        return None
    if (first := int((excess > 0).argmax())) == 0:
        return 0.0
    return float(np.interp(0, excess[first - 1 : first + 1], distance[first - 1 : first + 1]))


def _moments_at_nodes(context: CheckContext, bending: str) -> Array:
    """Return the factored envelope at each node; its larger side, where it jumps."""
    demands = context.demands
    if (key := ("moments at nodes", bending)) not in demands.memo:
        cells = np.arange(len(demands.grid.dx))[:, None]
        start, end = demands.moment(SIGN[bending], cells, np.array([0.0, 1.0])).T
        moments = np.maximum(np.r_[start, -np.inf], np.r_[-np.inf, end])
        is_idle = demands.are_idle(bending, demands.grid.x)
        demands.memo[key] = np.where(is_idle, np.minimum(moments, 0.0), moments)
    return demands.memo[key]
