"""Whether a beam's bottom bars could meet KDS 14 20 68, 4.6.6.1, which binds one that is cast in place."""

from collections.abc import Iterator
from itertools import pairwise

from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAGGING
from frpbeam.reinforcement.layout import rows_of

_UNMET = "so the bars as given do not meet the requirement for integrity of a beam that is cast in place."


def integrity_cautions(beam: Beam) -> Iterator[str]:
    bottom = beam.section.tension_layers(beam.layers, SAGGING)
    spans = list(pairwise(beam.nodes))
    most = [_area_at(beam, bottom, (left + right) / 2) for left, right in spans]
    broken = [
        x
        for x, beside in zip(beam.nodes[1:-1], pairwise(most))
        if not _are_enough(beam, tuple(bar for bar in bottom if bar.start < x < bar.end), max(beside))
    ]
    if broken:
        yield (
            "Under two bottom bars, or under a quarter of those at midspan, run through the support at "
            f"{', '.join(map(beam.place, broken))}, {_UNMET}"
        )
    for number, (left, right) in enumerate(spans):
        # We take "near a support" as within a quarter of the span.
        near, far = left + (right - left) / 4, right - (right - left) / 4
        lapped = {
            bar
            for one in bottom
            for other in bottom
            if one.start < other.start and one.laps_with(other) and near < (other.start + one.end) / 2 < far
            for bar in (one, other)
        }
        whole = tuple(bar for bar in bottom if bar not in lapped and bar.start <= near and far <= bar.end)
        if lapped and not beam.is_overhang(number) and not _are_enough(beam, whole, most[number]):
            yield f"The bottom bars of span {number + 1} are lapped in its middle half, {_UNMET}"


def _area_at(beam: Beam, bottom: tuple[Layer, ...], x: float) -> float:
    return _counted_once(beam, tuple(bar for bar in bottom if bar.start <= x < bar.end))[1]


def _counted_once(beam: Beam, layers: tuple[Layer, ...]) -> tuple[float, float]:
    """The number and the area of some bars, with a lapped pair as one."""
    rows = rows_of(beam, layers)
    areas = (sum(bar.area for bar in row.layers) * row.place_count / row.bar_count for row in rows)
    return sum(row.place_count for row in rows), sum(areas)


def _are_enough(beam: Beam, layers: tuple[Layer, ...], at_midspan: float) -> bool:
    count, area = _counted_once(beam, layers)
    return count >= 2 and area >= at_midspan / 4 * (1 - 1e-9)
