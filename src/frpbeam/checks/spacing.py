"""Whether the bars fit side by side, and one layer above another; and the stirrups in a web."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from frpbeam.checks.context import Case, Trial, passes, utilisation
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import let
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.reinforcement.bar_room import is_plain
from frpbeam.reinforcement.layout import Row, rows_of, stirrup_cover


def fit_trials(case: Case, span: int | None = None) -> Iterator[Trial]:
    first, last = (0.0, case.beam.length) if span is None else case.beam.nodes[span : span + 2]
    starts = {case.whole.layers_at(x + 1e-4): x for x in reversed(case.grid.places) if first <= x < last}
    for layers, at in reversed(starts.items()):
        if layers:
            yield Trial(at, None, partial(row_fit, rows := rows_of(case.whole, layers)))
            if case.code.is_slab and case.beam.transverse_bars:
                yield Trial(at, None, partial(_transverse_fit, case.whole, rows))
    for stirrups in () if is_plain(case.beam.section) else case.whole.stirrups:
        if stirrups.start < last and first < stirrups.end:
            yield Trial(max(stirrups.start, first), None, partial(stirrup_fit, case.whole, stirrups))


def stirrup_fit(beam: Beam, stirrups: Stirrups, code: Code) -> list[Outcome]:
    """In the thinnest web, or round the largest ring."""
    section, dv = beam.section, code.name("d_bv", stirrups.diameter, "length", "Stirrup diameter")
    cover = code.name("c_v", stirrup_cover(beam), "length", "Cover to the stirrups")
    if section.is_circle:
        outside = max(x.ring.diameter + x.diameter for x in beam.layers if x.ring)
        within = code.name("D_b", outside, "length", "Diameter over the bars") + 2 * dv
        room = code.name("h", section.height, "length", "Diameter")
    else:
        legs = code.name("n_v", stirrups.legs / section.webs, "ratio", "Legs in each web")
        aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
        within = legs * dv + (legs - 1) * let("g_min", code.least_gap(dv, aggregate), "length", "Least gap")
        room = code.name("t_w", min(web.thickness for web in section.stems), "length", "Thinnest web")
    return [
        Outcome("stirrup-fit", let("b_min", within + 2 * cover, "length", "Width needed"), room, "length")
    ]


def fits(case: Case, layers: tuple[Layer, ...]) -> bool:
    rows = rows_of(case.whole, layers, every=layers)
    return all(passes(utilisation(each)) for each in row_fit(rows, case.code))


def row_fit(rows: list[Row], code: Code) -> Iterator[Outcome]:
    """Lapped bars touch, and the least gap is between the pairs: KDS 14 20 50, 4.2.2(4)."""
    for row in (part for whole in rows for part in whole.parts):
        if not (places := row.place_count):
            continue
        db = code.name("d_b", row.diameter, "length", "Bar diameter")
        count = code.name("n_b", places, "ratio", "Bars in the row; a lap counts once")
        aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
        gap = let("g_min", code.least_gap(db, aggregate), "length", "Least clear gap")
        bars = code.name(
            "b_bars", sum(bar.count * bar.diameter for bar in row.entries), "length", "Sum of the diameters"
        )
        side = code.name("c_s", row.side_cover, "length", "Side cover to the bars")
        needed = let(
            "b_min",
            bars + count * gap if row.is_strip or row.is_ring else bars + (count - 1) * gap + 2 * side,
            "length",
            "Width needed",
        )
        if row.is_ring:
            room = code.name("b_t", places * row.closest_spacing, "length", "Round the ring")
        else:
            room = code.name("b_t", row.width, "length", "Width available")
        yield Outcome("bar-fit", needed, room, "length")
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
    apart = lower.layers[0].depth - upper.layers[0].depth
    if lower.is_ring:
        apart = upper.centre_cover - lower.centre_cover
    return apart - (lower.diameter + upper.diameter) / 2
