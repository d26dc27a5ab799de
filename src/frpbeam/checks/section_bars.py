"""The bars of one section that is checked by itself: how far they are anchored, and whether they fit."""

from collections.abc import Iterator

from frpbeam.checks.context import passes, utilisation
from frpbeam.checks.spacing import row_fit, stirrup_fit
from frpbeam.codes.base import Code
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import SAME_PLACE
from frpbeam.model.errors import refuse
from frpbeam.model.notice import Notice
from frpbeam.reinforcement.cage import Cage
from frpbeam.reinforcement.rows import Row


def anchored_shares(cage: Cage, code: Code, layers: tuple[Layer, ...], at: float) -> dict[Layer, float]:
    """Return the share of its development length that a layer has at a place, for each that has too little.

    The length is that of a straight bar at its design strength. Bars are taken as fully anchored at the
    member's own ends, and within a lap a bar has the length of the lap. `at` is that place, in mm from the
    left end. Each share is under 1; a layer that is fully developed there has no entry.
    """
    shares = {}
    for piece in cage.pieces:
        if piece.counted not in layers:
            continue
        layer, lengths = piece.layer, []
        for stop, lap in zip((layer.start, layer.end), piece.overlaps):
            if 0 < stop < cage.beam.length:
                length = abs(stop - at)
                if lap and lap.takes_over:
                    length = max(length, lap.length)
                lengths.append(length)
        if lengths:
            strength = code.reduction(layer.material.type) * layer.material.strength
            needed = float(code.development_length(strength, layer, cage.row_of(piece, at), None))
            if min(lengths) < needed:
                shares[piece.counted] = min(lengths) / needed
    return shares


def refuse_overfull_rows(beam: Beam, rows: list[Row]) -> None:
    """Raise `InputError` if the bars of some row could not stand side by side even if they touched."""
    for row in rows:
        # An area alone may stand for a whole layer, so it gives no diameter to go by.
        needed = sum(bar.count * bar.diameter for bar in row.entries if bar.count > 1 or bar.size)
        if row.is_ring:
            available = row.width
            where, advice = "round one ring", "use fewer"
        else:
            available = max(bar.spread or beam.section.width for bar in row.layers)
            where, advice = "in one row", "use fewer, or give their spread if they lie in a flange"
        if needed > available + SAME_PLACE:
            bars, width = beam.units.text(needed, "length"), beam.units.text(available, "length")
            raise refuse("bars", f"put {bars} of bar {where} of {width}; {advice}")


def fit_cautions(cage: Cage, code: Code, rows: list[Row], ties: Stirrups | None) -> Iterator[Notice]:
    """Yield a warning if the bars or the ties of one section do not fit.

    `cage` is the member's bars as placed, and `rows` are the rows of bars at this cross-section. The bars and
    the ties have a warning each.
    """
    if not all(passes(utilisation(each)) for each in row_fit(rows, code)):
        yield Notice(
            "bars-too-close",
            "The bars are closer together than the code allows, or leave less than the cover at the sides.",
            "bars",
        )
    has_a_place = cage.beam.section.webs or any(row.is_ring for row in rows)
    if ties and has_a_place and not passes(utilisation(stirrup_fit(cage, ties, code)[0])):
        yield Notice("ties-do-not-fit", "The ties do not fit round the bars with their cover.", "stirrups")
