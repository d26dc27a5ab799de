"""Side, flange and transverse bars. A table in the file names their size and grade."""

from dataclasses import replace

from ..codes.case import Case
from ..codes.secondary_bars import needs_flange_bars, needs_side_bars, transverse_limits, widest_spacing
from ..model.beam import BENDINGS, HOGGING, Beam, SpacedBars
from .stock import Size, Stock, rounded_down, weight_of


def with_secondary_bars(case: Case, stock: Stock) -> Beam:
    beam, step = case.whole, stock.steps.spacing
    thinnest = min([stock.sizes[0], *stock.stirrup_sizes], key=lambda size: size.area)

    def spaced(given: SpacedBars | None, bendings: tuple[str, ...]) -> SpacedBars | None:
        # A little is kept in hand, as the final check has a finer grid.
        limits = [0.999 * widest for bending in bendings if (widest := widest_spacing(case, bending))]
        return (
            _of_size(given, thinnest, max(rounded_down(min(limits) + 0.5, step), step)) if limits else given
        )

    if needs_side_bars(case):
        beam = replace(beam, side_bars=spaced(beam.side_bars, BENDINGS))
    if needs_flange_bars(case):
        beam = replace(beam, flange_bars=spaced(beam.flange_bars, (HOGGING,)))
    return replace(beam, transverse_bars=_transverse(case, stock)) if case.code.is_slab else beam


def _of_size(given: SpacedBars | None, size: Size, spacing: float, faces: int = 2) -> SpacedBars:
    if given:
        return given._replace(spacing=spacing)
    return SpacedBars(size.material, size.area, size.diameter, spacing, faces, size.name)


def _transverse(case: Case, stock: Stock) -> SpacedBars | None:
    """The cheapest that gives the least ratio."""
    beam, options = case.whole, []
    for size in stock.sizes:
        bars = _of_size(beam.transverse_bars, size, 0.0, 1)
        ratio, widest = map(float, transverse_limits(case, bars.material, case.code))
        spacing = rounded_down(
            min(bars.faces * bars.area / (ratio * beam.section.height), widest), stock.steps.spacing
        )
        if spacing >= max(2 * stock.steps.spacing, 3 * bars.diameter):
            # The strip stands for a wider slab, whose bars are not cut at its edges.
            cost = (
                stock.prices.of_pieces(weight_of(bars.material, bars.area, beam.stock_length / 2), 1)
                / spacing
            )
            options.append((cost, bars._replace(spacing=spacing)))
    return min(options, key=lambda option: option[0])[1] if options else beam.transverse_bars
