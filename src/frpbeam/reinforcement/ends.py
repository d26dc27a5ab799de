"""Where bars really stop: in an end support, short of a free end, or set back behind another row's hooks."""

from collections.abc import Sequence

from frpbeam.model.bars import BEND_RADIUS, Layer
from frpbeam.model.beam import Beam
from frpbeam.reinforcement.bar import LEFT, RIGHT, Piece
from frpbeam.reinforcement.bends import hook_depth


def run_past(beam: Beam, edge: int, cover: float) -> float:
    """Return how far a bar that reaches an end of the beam runs past it.

    It is negative at a free end, unless the bars run on into a member there, such as a parapet.
    """
    if (embedment := beam.embedment(edge)) is not None:
        return embedment
    return 0.0 if beam.bearings[edge].holds else -cover


def real_extent(beam: Beam, layer: Layer, cover: float) -> tuple[float, float]:
    """Return where the bars of an entry really start and stop, if no hook is in their way."""
    if not beam.spans:
        return layer.start, layer.end
    first = -run_past(beam, LEFT, cover)
    last = beam.length + run_past(beam, RIGHT, cover)
    start = first if layer.start == 0 else max(layer.start, first)
    end = last if layer.end == beam.length else min(layer.end, last)
    if end - start <= 1.0:  # the entry lies wholly within the cover of a free end
        return layer.start, layer.end
    return start, end


def with_hooks_set_back(pieces: Sequence[Piece], height: float, gap: float) -> list[Piece]:
    """Return the pieces, with each end that would run into a hook's tail moved clear of it by `gap`.

    The row nearest a face keeps its place. Of a top and a bottom row whose tails meet, the heavier does.
    """
    found = list(pieces)
    if not any(any(piece.layer.hooks) for piece in found):
        return found
    order = _outer_rows_first(found, height)
    for side, inward in ((LEFT, 1), (RIGHT, -1)):
        hooked: list[Piece] = []
        for number in order:
            piece = found[number]
            in_the_way = [other for other in hooked if _meets_tail(piece, other, side, height)]
            for other in sorted(in_the_way, key=lambda each: inward * each.tip(side)):
                clear = other.layer.diameter + gap
                ahead = inward * (piece.tip(side) - other.tip(side))
                if -piece.layer.diameter - gap < ahead < clear:
                    tip = other.tip(side) + inward * clear
                    piece = piece._replace(start=tip) if side == LEFT else piece._replace(end=tip)
            found[number] = piece
            if piece.layer.hooks[side] and not piece.layer.ring:
                hooked.append(piece)
    return found


def _outer_rows_first(pieces: Sequence[Piece], height: float) -> list[int]:
    """Return the numbers of the pieces: those of the heavier face first, and each face from the outside."""
    areas = {False: 0.0, True: 0.0}
    for piece in pieces:
        if any(piece.layer.hooks):
            areas[_is_top(piece, height)] += piece.layer.area

    def rank(number: int) -> tuple[float, bool, float]:
        is_top, level = _is_top(pieces[number], height), pieces[number].layer.placed.level
        return -round(areas[is_top], 3), not is_top, min(level, height - level)

    return sorted(range(len(pieces)), key=rank)


def _is_top(piece: Piece, height: float) -> bool:
    return piece.layer.depth < height / 2


def _depths_taken(piece: Piece, side: int, height: float) -> tuple[float, float]:
    """Return the top and the bottom of a bar's end. A hook turns towards the other face."""
    layer = piece.layer
    reach = layer.diameter
    if layer.hooks[side]:
        reach = hook_depth(layer.diameter, BEND_RADIUS * layer.diameter)
    if _is_top(piece, height):
        top = layer.depth - layer.diameter / 2
        return top, top + reach
    bottom = layer.depth + layer.diameter / 2
    return bottom - reach, bottom


def _meets_tail(piece: Piece, hooked: Piece, side: int, height: float) -> bool:
    """Say whether the end of a piece lies at the same depths as the tails of another row's hooks.

    A tail that reaches the straight bars of the far face is too deep for the section, which is a fault of
    its own.
    """
    if piece.layer.placed.level == hooked.layer.placed.level:
        return False
    if not piece.layer.hooks[side] and _is_top(piece, height) != _is_top(hooked, height):
        return False
    top, bottom = _depths_taken(piece, side, height)
    tail_top, tail_bottom = _depths_taken(hooked, side, height)
    return top < tail_bottom and tail_top < bottom
