"""Whether the bars fit side by side, and one row above another; and the stirrups in a web.

Every gap is measured between the real bars of the cage.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from frpbeam.checks.context import CheckContext, PendingCheck
from frpbeam.codes.base import Code, Outcome
from frpbeam.methods.terms import let
from frpbeam.model.bars import Stirrups
from frpbeam.reinforcement.cage import Cage
from frpbeam.reinforcement.rows import Fit, Row


def fit_checks(context: CheckContext, span: int | None = None) -> Iterator[PendingCheck]:
    """Yield the checks that the bars fit, wherever they change, and that each kind of stirrup fits.

    Bars fit if they keep the least clear gaps within their rows and between rows. With `span`, counted from
    0, only that span is checked.
    """
    cage = context.cage
    first, last = 0.0, context.beam.length
    if span is not None:
        first, last = context.beam.nodes[span : span + 2]
    starts = {max(piece.layer.start, first) for piece in cage.pieces}
    starts |= {piece.layer.end for piece in cage.pieces}
    for at in sorted(x for x in starts if first <= x < last):
        rows = cage.rows_at(at + 1e-4)
        if rows:
            yield PendingCheck(at, None, partial(row_fit, rows))
            if context.code.is_slab and context.beam.transverse_bars:
                yield PendingCheck(at, None, partial(_transverse_fit, cage, rows))
    kinds = set()
    for stirrups in context.whole.stirrups:
        kind = stirrups.diameter, stirrups.legs
        if stirrups.start < last and first < stirrups.end and kind not in kinds:
            kinds.add(kind)
            yield PendingCheck(max(stirrups.start, first), None, partial(stirrup_fit, cage, stirrups))


def stirrup_fit(cage: Cage, stirrups: Stirrups, code: Code) -> list[Outcome]:
    """Return the check that stirrup legs, with their gaps and cover, fit in the thinnest web.

    In a circle, the hoop and its cover must fit outside the largest ring. The rule is our own, and its gaps
    are those between bars.
    """
    section = cage.beam.section
    dv = code.name("d_bv", stirrups.diameter, "length", "Stirrup diameter")
    cover = code.name("c_v", cage.cover, "length", "Cover to the stirrups")
    if section.is_circle:
        outside = max(x.ring.diameter + x.diameter for x in cage.beam.layers if x.ring)
        within = code.name("D_b", outside, "length", "Diameter over the bars") + 2 * dv
        available = code.name("h", section.height, "length", "Diameter")
    else:
        legs = code.name("n_v", stirrups.legs / section.webs, "ratio", "Legs in each web")
        aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
        within = legs * dv + (legs - 1) * let("g_min", code.least_gap(dv, aggregate), "length", "Least gap")
        available = code.name("t_w", min(web.thickness for web in section.stems), "length", "Thinnest web")
    needed = let("b_min", within + 2 * cover, "length", "Width needed")
    return [Outcome("stirrup-fit", needed, available, "length")]


def row_fit(rows: list[Row], code: Code) -> Iterator[Outcome]:
    """Yield the checks of the clear gaps within each row of a section, and between neighbouring rows.

    KDS 14 20 50, 4.2.2(1), (2) and (4). Rows that are four least gaps apart, or more, are not shown. `rows`
    are the rows of bars of one cross-section, in order.
    """
    for row in rows:
        for fit in row.fits():
            yield _bar_fit(row, fit, code)
    for lower, upper in pairwise(rows):
        clear = _clear_between(lower, upper)
        if clear < 4 * code.layer_gap:
            least = code.name("g_min", code.layer_gap, "length", "Least clear gap")
            gap = code.name("g", clear, "length", "Clear gap between layers")
            yield Outcome("layer-gap", least, gap, "length")


def _bar_fit(row: Row, fit: Fit, code: Code) -> Outcome:
    """Compare the row's width at the least gap that is allowed with its width at the least gap that it has.

    The second is the real width, if the row is evenly spaced. Lapped bars touch, so they have no gap.
    """
    has_sides = not (row.is_strip or row.is_ring)
    bars = code.name("b_bars", fit.diameters, "length", "Sum of the diameters")
    side = code.name("c_s", fit.side_cover, "length", "From a side to the outer bars")
    if has_sides and fit.places == 1:
        if fit.least_gap < 0:
            overlap = code.name("b_o", -fit.least_gap, "length", "Overlap with a stirrup or the cover")
            return Outcome("bar-fit", let("b_min", bars + overlap, "length", "Width needed"), bars, "length")
        return Outcome("bar-fit", bars, let("b_t", bars + 2 * side, "length", "Width available"), "length")
    db = code.name("d_b", row.diameter, "length", "Bar diameter")
    count = code.name("n_b", fit.places, "ratio", "Bars in the row; a lap counts once")
    aggregate = code.name("d_agg", code.settings.aggregate_size, "length", "Largest aggregate")
    least = let("g_min", code.least_gap(db, aggregate), "length", "Least clear gap")
    gap = code.name("g", min(fit.least_gap, 1e6), "length", "Least clear gap between the bars as placed")
    if has_sides:
        solid, gaps = bars + 2 * side, count - 1
    else:
        solid, gaps = bars, count
    needed = let("b_min", solid + gaps * least, "length", "Width needed")
    return Outcome("bar-fit", needed, let("b_t", solid + gaps * gap, "length", "Width at that gap"), "length")


def _transverse_fit(cage: Cage, rows: list[Row], code: Code) -> Iterator[Outcome]:
    """Yield the check that a slab's transverse bars fit between its mats.

    Those of a face lie outside its main bars instead, if these leave enough concrete inside the cover.
    """
    beam = cage.beam
    bars, cover, half = beam.transverse_bars, beam.file.section.cover, beam.section.height / 2
    assert bars is not None
    faces_between = bars.faces
    for row in (rows[0], rows[-1]):
        if cover is not None and row.centre_cover - row.diameter / 2 >= cover + bars.diameter - 0.5:
            faces_between -= 1
    for lower, upper in pairwise(rows):
        if lower.layers[0].depth >= half > upper.layers[0].depth and faces_between > 0:
            between = faces_between * bars.diameter
            needed = code.name("g_t", between, "length", "Transverse bars between")
            clear = code.name("g", _clear_between(lower, upper), "length", "Clear gap between the mats")
            yield Outcome("layer-gap", needed, clear, "length")


def _clear_between(lower: Row, upper: Row) -> float:
    """Return the clear gap from a row up to the next, or from a ring in to the next."""
    if lower.is_ring:
        return upper.centre_cover - lower.centre_cover - (lower.diameter + upper.diameter) / 2
    return lower.depths[0] - upper.depths[1]
