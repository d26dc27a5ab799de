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
    """One end of a piece, which is a group of like bars that start and stop together.

    `inward` is the direction from this end along the bars: 1 at their left end, and -1 at their right.
    """

    piece: Piece
    bending: str
    inward: float

    @property
    def layer(self) -> Layer:
        """The bars that have this end, over the length in which they count for strength.

        That length stops within a lap, where the next bars take over, so that a lap counts once.
        """
        return self.piece.counted

    @property
    def edge(self) -> int:
        """The end of the beam, `LEFT` or `RIGHT`, that this end of the bars points to."""
        return LEFT if self.inward > 0 else RIGHT

    @property
    def at(self) -> float:
        """The place of this bar end as the file gives it, in mm from the left end of the beam.

        It is always within the beam, even if the real bars run on into an end support.
        """
        return self.piece.layer.start if self.inward > 0 else self.piece.layer.end

    @property
    def overlap(self) -> Overlap | None:
        """The length along the beam over which this end of the bars is lapped; None if it has no lap."""
        return self.piece.overlaps[self.edge]

    @property
    def is_hooked(self) -> bool:
        """Whether the bars end in standard hooks."""
        return self.layer.hooks[self.edge]

    def length_past(self, x: float) -> float:
        """Return how far the real bars run past `x` towards this end, in mm; negative if they stop short.

        `x` is in mm from the left end of the beam. The real bars include any embedment in an end support, and
        stop short of a free end by the cover.
        """
        return self.inward * (x - self.piece.tip(self.edge))


class _PieceEnds(dict[str, list[BarEnd]]):
    """A cache of both ends of every piece, by bending."""


class _BarsGoingOn(dict[tuple[str, float, float], Bars]):
    """A cache of `bars_going_on`, by the bending, the place and the direction of an end."""


class _MomentsAtNodes(dict[str, Array]):
    """A cache of `_moments_at_nodes`, by bending."""


def bar_ends(context: CheckContext, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield the ends at which the bars of one face stop, leaving out those that a lap carries on.

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0,
    only the ends in that span are yielded.
    """
    return (end for end in piece_ends(context, bending, span) if bars_stop_at(context, end))


def bars_stop_at(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars really stop at one of their ends, rather than continue through a lap.

    They continue if they are lapped to bars that are at least as large, unless the overlap is loose: too
    short for a lap, at a place where no force need pass through it.
    """
    lap = end.overlap
    if not (lap and lap.takes_over):
        return True
    return lap_kind(context, end.piece, lap, end.bending) is LapKind.LOOSE


def must_develop(context: CheckContext, end: BarEnd) -> bool:
    """Say whether bars need their development length before an end.

    They do if they stop there, or if their lap there is a short one that is never in tension.
    """
    if bars_stop_at(context, end):
        return True
    lap = end.overlap
    return lap is not None and lap_kind(context, end.piece, lap, end.bending) is LapKind.UNSTRESSED


def piece_ends(context: CheckContext, bending: str, span: int | None = None) -> Iterator[BarEnd]:
    """Yield both ends, lapped or not, of every set of like bars at one face that start and stop together.

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. With `span`, counted from 0,
    only the ends in that span are yielded.
    """
    known = context.bar_cache(_PieceEnds)
    if bending not in known:
        pieces = context.pieces(bending)
        known[bending] = [BarEnd(piece, bending, inward) for piece in pieces for inward in (1.0, -1.0)]
    if span is None:
        return iter(known[bending])
    start, stop = context.beam.nodes[span : span + 2]
    return (end for end in known[bending] if start <= end.at <= stop)


def is_at_beam_end(context: CheckContext, end: BarEnd) -> bool:
    """Say whether this end of some bars is at the left or the right end of the beam."""
    if end.edge == LEFT:
        return end.at == 0.0
    return end.at == context.beam.length


def bars_going_on(context: CheckContext, end: BarEnd) -> Bars:
    """Return the continuing bars at an end: those of both faces that pass it, or are lapped to bars there.

    Bars that only start at this place are left out, as they carry no force yet.
    """
    known = context.bar_cache(_BarsGoingOn)
    key = end.bending, end.at, end.inward
    if key not in known:
        left_out = {id(piece.counted) for piece in _loose_partners(context, end)}
        for piece in context.cage.pieces:
            if end.at in (piece.layer.start, piece.layer.end):
                left_out.add(id(piece.counted))
        beyond = context.layers_beside(end.at, -end.inward)
        known[key] = tuple([layer for layer in beyond if id(layer) not in left_out])
    return known[key]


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
    """Return each layer of the same face that continues past a bar end, with how far it runs back, in mm.

    The length is measured from that end, alongside the bars that stop, and runs on through laps.
    """
    going_on = {id(layer) for layer in context.of_face(bars_going_on(context, end), end.bending)}
    reaches = []
    for piece in context.cage.pieces:
        if id(piece.counted) in going_on:
            joined = joined_pieces(context, piece, end.bending)
            if end.inward > 0:
                reach = max(each.layer.end for each in joined) - end.at
            else:
                reach = end.at - min(each.layer.start for each in joined)
            reaches.append((piece.counted, reach))
    return reaches


def face_area(context: CheckContext, layers: Bars, bending: str) -> float:
    """Return the total area of those layers that belong to the tension face, in mm².

    `bending` picks the face: "sagging" for the bottom, or "hogging" for the top. In a circle, all the layers
    count.
    """
    return sum(layer.area for layer in context.of_face(layers, bending))


def length_to_moment(context: CheckContext, end: BarEnd, strength: float) -> float | None:
    """Return the length along the bars from an end to where the factored moment first exceeds `strength`.

    It is None if the moment never does so along these bars. Units are N and mm.
    """
    layer, grid = end.layer, context.demands.grid
    nodes = slice(grid.x.searchsorted(layer.start), grid.x.searchsorted(layer.end, "right"))
    from_the_end = slice(None, None, int(end.inward))
    distance = np.abs(grid.x[nodes] - end.at)[from_the_end]
    excess = _moments_at_nodes(context, end.bending)[nodes][from_the_end] - strength
    if not len(excess) or excess.max() <= 0:
        return None
    first = int((excess > 0).argmax())
    if first == 0:
        return 0.0
    return float(np.interp(0, excess[first - 1 : first + 1], distance[first - 1 : first + 1]))


def _moments_at_nodes(context: CheckContext, bending: str) -> Array:
    """Return the factored envelope at each node; its larger side, where it jumps."""
    demands = context.demands
    known = context.load_cache(_MomentsAtNodes)
    if bending not in known:
        cells = np.arange(len(demands.grid.dx))[:, None]
        start, end = demands.moment(SIGN[bending], cells, np.array([0.0, 1.0])).T
        moments = np.maximum(np.r_[start, -np.inf], np.r_[-np.inf, end])
        is_idle = demands.are_idle(bending, demands.grid.x)
        moments[is_idle] = np.minimum(moments[is_idle], 0.0)
        known[bending] = moments
    return known[bending]
