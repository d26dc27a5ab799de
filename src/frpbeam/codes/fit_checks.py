"""Whether the bars fit side by side, and one layer above another."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from ..methods.terms import let
from ..model.beam import Layer
from .case import Case, Trial, passes, utilisation
from .layout import Row, rows_of
from .standard import Code, Outcome


def fit_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    first, last = (0.0, case.beam.length) if span is None else case.beam.nodes[span : span + 2]
    starts = {case.whole.layers_at(x + 1e-4): x for x in reversed(case.grid.places) if first <= x < last}
    for layers, at in reversed(starts.items()):
        if layers:
            yield Trial(at, None, partial(_fit, rows_of(case.whole, layers), case.whole.layers))


def fits(case: Case, layers: tuple[Layer, ...]) -> bool:
    return all(passes(utilisation(each)) for each in _fit(rows_of(case.whole, layers), layers, case.code))


def _lapped_pairs(row: Row, every: tuple[Layer, ...]) -> float:
    """Lapped bars touch, and the least gap is between the pairs: KDS 14 20 50, 4.2.2(4).

    An end that has a shorter lap with some of `every` bar of the beam is not lapped again.
    """
    bars = sorted(row.layers, key=lambda layer: layer.start)
    free, pairs = [layer.count for layer in bars], 0.0
    for (i, left), (j, right) in combinations(enumerate(bars), 2):
        if left.laps_with(right):
            alike = [x for x in every if abs(x.depth - left.depth) < (x.diameter + left.diameter) / 2]
            before = sum(x.count for x in alike if x.start < right.start < x.end < left.end)
            after = sum(x.count for x in alike if right.start < x.start < left.end < x.end)
            taken = max(min(free[i], free[j], right.count - before, left.count - after), 0)
            free[i], free[j], pairs = free[i] - taken, free[j] - taken, pairs + taken
    return pairs


def _fit(rows: list[Row], every: tuple[Layer, ...], code: Code) -> Iterator[Outcome]:
    for row in rows:
        db = row.terms(code.name).db
        count = code.name(
            "n_b", row.bar_count - _lapped_pairs(row, every), "ratio", "Bars in the row; a lap counts once"
        )
        aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
        gap = let("g_min", code.least_gap(db, aggregate), "length", "Least clear gap")
        bars = code.name(
            "b_bars", sum(bar.count * bar.diameter for bar in row.layers), "length", "Sum of the diameters"
        )
        side = code.name("c_s", row.side_cover, "length", "Side cover to the bars")
        needed = let(
            "b_min",
            bars + count * gap if row.is_strip else bars + (count - 1) * gap + 2 * side,
            "length",
            "Width needed",
        )
        yield Outcome("bar-fit", needed, code.name("b_t", row.width, "length", "Width available"), "length")
    for outer, inner in zip(rows, rows[1:]):
        clear = outer.layers[0].depth - inner.layers[0].depth - (outer.diameter + inner.diameter) / 2
        if clear < 4 * code.layer_gap:
            least = code.name("g_min", code.layer_gap, "length", "Least clear gap")
            yield Outcome(
                "layer-gap", least, code.name("g", clear, "length", "Clear gap between layers"), "length"
            )
