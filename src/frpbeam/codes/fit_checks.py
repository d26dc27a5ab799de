"""Whether the bars fit side by side, and one layer above another."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from ..methods.terms import let
from ..model.beam import Beam, Layer
from .case import Case, Trial, passes, utilisation
from .layout import Row, rows_of
from .standard import Code, Outcome


def fit_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    first, last = (0.0, case.beam.length) if span is None else case.beam.nodes[span : span + 2]
    starts = {case.whole.layers_at(x + 1e-4): x for x in reversed(case.grid.places) if first <= x < last}
    for layers, at in reversed(starts.items()):
        if layers:
            yield Trial(at, None, partial(_fit, rows := rows_of(case.whole, layers)))
            if case.code.is_slab and case.beam.transverse_bars:
                yield Trial(at, None, partial(_transverse_fit, case.whole, rows))


def fits(case: Case, layers: tuple[Layer, ...]) -> bool:
    rows = rows_of(case.whole, layers, every=layers)
    return all(passes(utilisation(each)) for each in _fit(rows, case.code))


def _fit(rows: list[Row], code: Code) -> Iterator[Outcome]:
    """Lapped bars touch, and the least gap is between the pairs: KDS 14 20 50, 4.2.2(4)."""
    for row in rows:
        db = row.terms(code.name).db
        count = code.name("n_b", row.place_count, "ratio", "Bars in the row; a lap counts once")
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
        clear = _clear_between(outer, inner)
        if clear < 4 * code.layer_gap:
            least = code.name("g_min", code.layer_gap, "length", "Least clear gap")
            yield Outcome(
                "layer-gap", least, code.name("g", clear, "length", "Clear gap between layers"), "length"
            )


def _transverse_fit(beam: Beam, rows: list[Row], code: Code) -> Iterator[Outcome]:
    """A slab's transverse bars lie between its mats, unless the main bars leave room inside the cover."""
    bars, cover, half = beam.transverse_bars, beam.file.section.cover, beam.section.height / 2
    assert bars is not None
    outside = sum(
        cover is not None and row.centre_cover - row.diameter / 2 >= cover + bars.diameter - 0.5
        for row in (rows[0], rows[-1])
    )
    for lower, upper in pairwise(rows):
        if lower.layers[0].depth >= half > upper.layers[0].depth and bars.faces > outside:
            needed = code.name(
                "g_t", (bars.faces - outside) * bars.diameter, "length", "Transverse bars between"
            )
            clear = code.name("g", _clear_between(lower, upper), "length", "Clear gap between the mats")
            yield Outcome("layer-gap", needed, clear, "length")


def _clear_between(lower: Row, upper: Row) -> float:
    return lower.layers[0].depth - upper.layers[0].depth - (lower.diameter + upper.diameter) / 2
