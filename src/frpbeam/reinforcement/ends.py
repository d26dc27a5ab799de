"""Where bars really stop: in an end support, short of a free end, or set back behind another row's hooks."""

from collections.abc import Sequence

from frpbeam.model.bars import BEND_RADIUS, Layer
from frpbeam.model.beam import Beam
from frpbeam.reinforcement.bar import LEFT, RIGHT, Piece
from frpbeam.reinforcement.bends import hook_depth


def run_past(beam: Beam, edge: int, cover: float) -> float:
    """Return how far a bar that reaches one end of the beam runs past that end, in mm.

    `edge` is 0 for the left end and -1 for the right end. The result is the embedment past the support's
    centre, if the end has one. Otherwise it is zero at a support, and minus the `cover` at a free end. A free
    end has an embedment if the bars run on into a member there, such as a parapet.
    """
    embedment = beam.embedment(edge)
    if embedment is not None:
        return embedment
    return 0.0 if beam.bearings[edge].holds else -cover


def real_extent(beam: Beam, layer: Layer, cover: float) -> tuple[float, float]:
    """Return where a layer's bars really start and stop, in mm from the left end of the beam.

    Bars that reach an end of the beam run on by its embedment, so the start may be negative. At a free end
    with no embedment they stop short by the `cover`. No allowance is made for other bars' hooks in their way.
    """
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
    """Return the bars, with each end that would run into another row's hook moved back along the beam.

    Each `Piece` is a group of like bars that start and stop together; the order is kept. `height` is that of
    the section, and `gap` is the clear distance to leave to the hook's tail, in mm.

    The row nearest a face keeps its place. If the tails of a top and a bottom row meet, the face with the
    larger area of hooked bars keeps its place.
    """
    found = list(pieces)
    if not any(any(piece.layer.hooks) for piece in found):
        return found
    order = _outer_rows_first(found, height)
    for side in (LEFT, RIGHT):
        hooked: list[Piece] = []
        for number in order:
            in_the_way = [other for other in hooked if _meets_tail(found[number], other, side, height)]
            piece = found[number] = _set_back(found[number], in_the_way, side, gap)
            if piece.layer.hooks[side] and not piece.layer.ring:
                hooked.append(piece)
    return found


def _set_back(piece: Piece, hooked: list[Piece], side: int, gap: float) -> Piece:
    """Return a piece with one end moved inward until it is `gap` clear of these pieces' hooks."""
    inward = 1 if side == LEFT else -1
    for other in sorted(hooked, key=lambda each: inward * each.tip(side)):
        clear = other.layer.diameter + gap
        behind = inward * (piece.tip(side) - other.tip(side))
        if -piece.layer.diameter - gap < behind < clear:
            tip = other.tip(side) + inward * clear
            piece = piece._replace(start=tip) if side == LEFT else piece._replace(end=tip)
    return piece


def _outer_rows_first(pieces: Sequence[Piece], height: float) -> list[int]:
    """Return the numbers of the pieces: those of the heavier face first, and each face from the outside."""
    hooked_area = {False: 0.0, True: 0.0}
    for piece in pieces:
        if any(piece.layer.hooks):
            hooked_area[_is_top(piece, height)] += piece.layer.area

    def sort_key(number: int) -> tuple[float, bool, float]:
        """Return a sort key for the group of like bars that has this index in the list being sorted.

        The face (top or bottom) with the larger area of hooked bars comes first. Within a face, the bars
        nearest to it come first.
        """
        is_top, level = _is_top(pieces[number], height), pieces[number].layer.placed.level
        return -round(hooked_area[is_top], 3), not is_top, min(level, height - level)

    return sorted(range(len(pieces)), key=sort_key)


def _is_top(piece: Piece, height: float) -> bool:
    return piece.layer.depth < height / 2


def _depths_taken(piece: Piece, side: int, height: float) -> tuple[float, float]:
    """Return the depths of the top and the bottom of a bar's end. A hook turns towards the other face."""
    layer = piece.layer
    extent = layer.diameter
    if layer.hooks[side]:
        extent = hook_depth(layer.diameter, BEND_RADIUS * layer.diameter)
    if _is_top(piece, height):
        top = layer.depth - layer.diameter / 2
        return top, top + extent
    bottom = layer.depth + layer.diameter / 2
    return bottom - extent, bottom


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
