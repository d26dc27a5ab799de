"""Where the added bars of two peaks meet, the same bars serve both."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from frpbeam.model.bars import Layer


def joined(layers: Iterable[Iterable[Layer]], near: float) -> list[Layer]:
    """`layers` are by peak, and of one size. Each place gets the most bars that any peak puts there.

    Bars that stop `near` each other become one too, so that none meet end to end.
    """
    rows: dict[float, list[Layer]] = {}
    for of_peak in layers:
        stacked: dict[float, float] = {}
        for layer in of_peak:  # longest first, so each stands beside all those before it
            stacked[layer.depth] = stacked.get(layer.depth, 0) + layer.count
            rows.setdefault(layer.depth, []).append(_with_count(layer, stacked[layer.depth]))
    found = [layer for row in rows.values() for layer in _slices(row, near)]
    return sorted(found, key=lambda layer: (layer.start, -layer.end))


def _with_count(layer: Layer, count: float) -> Layer:
    share = count / layer.count
    return layer._replace(
        count=count, area=layer.area / layer.count * count, spacing=layer.spacing and layer.spacing / share
    )


def _slices(totals: list[Layer], near: float) -> Iterator[Layer]:
    """Each of `totals` is how many bars a row holds, at least, along its length."""
    counts: dict[tuple[float, float], float] = {}
    for below, level in pairwise([0, *sorted({round(total.count, 9) for total in totals})]):
        reaching = sorted((total.start, total.end) for total in totals if total.count > level - 1e-6)
        for extent in _runs(reaching, near):
            counts[extent] = counts.get(extent, 0) + level - below
    for (start, end), count in counts.items():
        yield _with_count(totals[0], count)._replace(start=start, end=end)


def _runs(extents: list[tuple[float, float]], near: float) -> Iterator[tuple[float, float]]:
    first, last = extents[0]
    for start, end in extents[1:]:
        if start < last + near:
            last = max(last, end)
        else:
            yield first, last
            first, last = start, end
    yield first, last
