"""Side, flange and transverse bars. A table in the file names their size and grade."""

from dataclasses import replace

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.secondary_bars import (
    needs_flange_bars,
    needs_side_bars,
    transverse_limits,
    widest_spacing,
)
from frpbeam.design.curtailment import Plan
from frpbeam.design.supply import Size, Stock
from frpbeam.detailing.marks import marks_of, total_cost
from frpbeam.detailing.placement import secondary_bars
from frpbeam.detailing.quantities import weight_of
from frpbeam.model.bars import SpacedBars
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array
from frpbeam.reinforcement.rounding import rounded_down

_WIDEST = 400.0
_TAILS = 2.0  # a bar is about so many times as long as the stretch that needs it


def with_secondary_bars(context: CheckContext, stock: Stock) -> Beam:
    beam, step = context.whole, stock.steps.spacing
    thinnest = min([stock.sizes[0], *stock.stirrup_sizes], key=lambda size: size.area)

    def spaced(given: SpacedBars | None, bendings: tuple[str, ...]) -> SpacedBars | None:
        # A little is kept in hand, as the final check has a finer grid.
        limits = [0.999 * widest for bending in bendings if (widest := widest_spacing(context, bending))]
        return (
            _of_size(given, thinnest, max(rounded_down(min(limits) + 0.5, step), step)) if limits else given
        )

    if needs_side_bars(context):
        beam = replace(beam, side_bars=spaced(beam.side_bars, BENDINGS))
    if needs_flange_bars(context):
        flanges = tuple(each for each in BENDINGS if beam.section.stretched_flange(each).thickness)
        beam = replace(beam, flange_bars=spaced(beam.flange_bars, flanges))
    return replace(beam, transverse_bars=_transverse(context, stock)) if context.code.is_slab else beam


def side_spacings_by_cost(plans: tuple[Plan, Plan]) -> list[float]:
    """More main bars lower the stress, so side and flange bars may stand wider. Empty if none are needed."""
    job = plans[0].face.job
    context = job.sketch(plans[0].layers + plans[1].layers, [plans[0].face.stirrups])
    if not (needs_side_bars(context) or needs_flange_bars(context)):
        return []
    beam, stock = with_secondary_bars(context, job.stock), job.stock
    stretched = [bending for bending in BENDINGS if job.demands.bends(bending)]
    costs, widest = zip(
        *(_costs_and_limits(context, plan) for plan in plans if plan.face.bending in stretched)
    )
    covers = 2.5 * context.cage.side_cover

    def cost(spacing: float) -> float:
        side, flange = (
            bars and bars._replace(spacing=spacing) for bars in (beam.side_bars, beam.flange_bars)
        )
        own = total_cost(marks_of(secondary_bars(context.cage, side, flange, stretched)), stock.prices)
        # The spacing and 2.5 covers together are inversely as the stress.
        growth = np.maximum((spacing + covers) / (np.array(widest) + covers) - 1, 0)
        return own + _TAILS * float((np.array(costs) * growth).sum())

    most_steps = int(min(beam.section.height / 2.01, _WIDEST) / stock.steps.spacing)
    return sorted(stock.spacings(max(most_steps, 3)), key=cost)


def _costs_and_limits(context: CheckContext, plan: Plan) -> tuple[Array, Array]:
    """By cell: what the bars of one face cost, and the side spacing that they allow."""
    job, face = plan.face.job, plan.face
    costs, widest = np.zeros(len(job.grid.dx)), np.full(len(job.grid.dx), np.inf)
    for layers, cells in context.zones.items():
        if bars := job.beam.section.tension_layers(layers, face.bending):
            per_length = sum(job.stock.cost_of(bar, job.length) for bar in bars) / job.length
            costs[cells] = per_length * job.grid.dx[cells]
            widest[cells] = face.sufficiency.side_spacings(bars)[cells]
    return costs, widest


def _of_size(given: SpacedBars | None, size: Size, spacing: float, faces: int = 2) -> SpacedBars:
    if given:
        return given._replace(spacing=spacing)
    return SpacedBars(size.material, size.area, size.diameter, spacing, faces, size.name)


def _transverse(context: CheckContext, stock: Stock) -> SpacedBars | None:
    """The cheapest that gives the least ratio, at each face where main bars run through."""
    beam, options = context.whole, []
    running = tuple(layer for layer in beam.layers if (layer.start, layer.end) == (0, beam.length))
    faces = max(sum(bool(beam.section.tension_layers(running, bending)) for bending in BENDINGS), 1)
    for size in stock.sizes:
        bars = _of_size(beam.transverse_bars, size, 0.0, faces)
        ratio, widest = map(float, transverse_limits(context, bars.material, context.code))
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
