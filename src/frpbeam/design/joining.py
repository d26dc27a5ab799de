"""Join the added bars of neighbouring peaks where they meet, so that the same bars serve both."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from frpbeam.model.bars import Layer

_Extent = tuple[float, float]  # a start and an end, in mm


def joined(layers_by_peak: Iterable[Iterable[Layer]], least_gap: float) -> list[Layer]:
    """Return layers that give each place the most bars that any one peak puts there, from left to right.

    The bars are all of one size, and each peak lists its longest layers first. Bars that would stop less than
    `least_gap` mm apart are joined too, so that none meet end to end. `layers_by_peak` has, for each peak of
    the moment along one face, the bars that are added around it.
    """
    totals_by_depth: dict[float, list[Layer]] = {}
    for layers in layers_by_peak:
        count_by_depth: dict[float, float] = {}
        for layer in layers:  # each stands beside all the longer layers before it
            count = count_by_depth.get(layer.depth, 0) + layer.count
            count_by_depth[layer.depth] = count
            totals_by_depth.setdefault(layer.depth, []).append(_with_count(layer, count))
    joined_layers: list[Layer] = []
    for totals in totals_by_depth.values():
        joined_layers += _layers_of_row(totals, least_gap)
    return sorted(joined_layers, key=lambda layer: (layer.start, -layer.end))


def _with_count(layer: Layer, count: float) -> Layer:
    """Return a layer with another number of bars, and with its area and any spacing changed to suit."""
    spacing = layer.spacing and layer.spacing / (count / layer.count)
    return layer._replace(count=count, area=layer.area / layer.count * count, spacing=spacing)


def _layers_of_row(totals: list[Layer], least_gap: float) -> Iterator[Layer]:
    """Yield the layers of one row. Each of `totals` is the least number of bars along its own length."""
    counts: dict[_Extent, float] = {}
    levels = sorted({round(total.count, 9) for total in totals})
    for below, level in pairwise([0, *levels]):
        extents = sorted((total.start, total.end) for total in totals if total.count > level - 1e-6)
        for extent in _merged(extents, least_gap):
            counts[extent] = counts.get(extent, 0) + level - below
    for (start, end), count in counts.items():
        yield _with_count(totals[0], count)._replace(start=start, end=end)


def _merged(extents: list[_Extent], least_gap: float) -> Iterator[_Extent]:
    """Yield sorted extents, with any that overlap or lie less than `least_gap` apart made into one."""
    first, last = extents[0]
    for start, end in extents[1:]:
        if start < last + least_gap:
            last = max(last, end)
        else:
            yield first, last
            first, last = start, end
    yield first, last
