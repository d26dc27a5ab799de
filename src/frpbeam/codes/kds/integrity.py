"""Whether a beam's bottom bars could meet KDS 14 20 68, 4.6.6.1, which binds one that is cast in place."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.bar import Piece
from frpbeam.reinforcement.cage import cage_of

_UNMET = "so the bars as given do not meet the requirement for integrity of a beam that is cast in place."


def integrity_cautions(beam: Beam) -> Iterator[Notice]:
    """Yield a warning where too few bottom bars run through a support, or they are lapped near midspan."""
    cage, spans = cage_of(beam), list(pairwise(beam.nodes))
    bottom = [piece for piece in cage.pieces if beam.section.tension_layers((piece.layer,), SAGGING)]
    at_midspan = [sum(layer.area for layer in _passing(bottom, (left + right) / 2)) for left, right in spans]
    broken = [
        x
        for x, beside in zip(beam.nodes[1:-1], pairwise(at_midspan))
        if not _are_enough(_passing(bottom, x), max(beside))
    ]
    if broken:
        yield Notice(
            "integrity-not-met",
            "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
            f"{', '.join(map(beam.place, broken))}, {_UNMET}",
        )
    for number, (left, right) in enumerate(spans):
        # We take "near a support" as within a quarter of the span.
        near, far = left + (right - left) / 4, right - (right - left) / 4
        lapped = {
            piece.run
            for piece in bottom
            for lap in piece.overlaps
            if lap and near < (lap.start + lap.end) / 2 < far
        }
        whole = [x.layer for x in bottom if x.run not in lapped and x.start <= near and far <= x.end]
        if lapped and not beam.is_overhang(number) and not _are_enough(whole, at_midspan[number]):
            yield Notice(
                "integrity-not-met",
                f"The bottom bars of span {number + 1} are lapped in its middle half, {_UNMET}",
            )


def _passing(pieces: list[Piece], x: float) -> list[Layer]:
    """Return the bars that run on through a place, with a lapped pair as one."""
    through = (piece for piece in pieces if piece.layer.start < x < piece.layer.end)
    return [piece.counted for piece in through if piece.counted.start <= x < piece.counted.end]


def _are_enough(layers: list[Layer], at_midspan: float) -> bool:
    has_a_quarter = sum(layer.area for layer in layers) >= at_midspan / 4 * (1 - 1e-9)
    return has_a_quarter and sum(layer.count for layer in layers) >= 2
