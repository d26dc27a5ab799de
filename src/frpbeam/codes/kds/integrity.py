"""Warnings that a beam's bottom bars cannot meet the rule on structural integrity: KDS 14 20 68, 4.6.6.1.

The rule binds only a beam that is cast in place, so breaking it is no failure.
"""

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
    """Yield a warning where too few bottom bars run through a support, or they are lapped near midspan.

    The rule is that on structural integrity, KDS 14 20 68, 4.6.6.1. It asks for at least two continuous bars,
    with a quarter of the area at midspan.
    """
    spans = list(pairwise(beam.nodes))
    bottom = [piece for piece in cage_of(beam).pieces if beam.section.tension_layers((piece.layer,), SAGGING)]
    midspan_areas = [_area(_running_through(bottom, (left + right) / 2)) for left, right in spans]

    weak_supports = []
    for x, areas_beside in zip(beam.nodes[1:-1], pairwise(midspan_areas)):
        if not _are_enough(_running_through(bottom, x), max(areas_beside)):
            weak_supports.append(beam.place(x))
    if weak_supports:
        yield Notice(
            "integrity-not-met",
            "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
            f"{', '.join(weak_supports)}, {_UNMET}",
        )

    for number, (left, right) in enumerate(spans):
        if not beam.is_overhang(number) and _relies_on_midspan_laps(
            bottom, left, right, midspan_areas[number]
        ):
            yield Notice(
                "integrity-not-met",
                f"The bottom bars of span {number + 1} are lapped in its middle half, {_UNMET}",
            )


def _relies_on_midspan_laps(bottom: list[Piece], left: float, right: float, midspan_area: float) -> bool:
    """Say whether bars are lapped in the middle half of a span, and too few others run through that half.

    The rule allows laps near a support, which we take as within a quarter of the span.
    """
    start = left + (right - left) / 4
    end = right - (right - left) / 4
    lapped_runs = set()
    for piece in bottom:
        for lap in piece.overlaps:
            if lap and start < (lap.start + lap.end) / 2 < end:
                lapped_runs.add(piece.run)
    if not lapped_runs:
        return False
    unlapped = [piece for piece in bottom if piece.run not in lapped_runs]
    continuous = [piece.layer for piece in unlapped if piece.start <= start and end <= piece.end]
    return not _are_enough(continuous, midspan_area)


def _running_through(pieces: list[Piece], x: float) -> list[Layer]:
    """Return the bars that run on through a place, with a lapped pair as one."""
    through = (piece for piece in pieces if piece.layer.start < x < piece.layer.end)
    return [piece.counted for piece in through if piece.counted.start <= x < piece.counted.end]


def _area(layers: list[Layer]) -> float:
    return sum(layer.area for layer in layers)


def _are_enough(layers: list[Layer], midspan_area: float) -> bool:
    """Say whether these are at least two bars, with at least a quarter of the area at midspan."""
    has_a_quarter = _area(layers) >= midspan_area / 4 * (1 - 1e-9)
    return has_a_quarter and sum(layer.count for layer in layers) >= 2
