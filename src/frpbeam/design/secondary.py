"""Choose the side, flange and transverse bars. A table for them in the file sets their size and grade."""

from dataclasses import replace

import numpy as np

from frpbeam.checks.context import CheckContext
from frpbeam.checks.secondary_bars import (
    needs_flange_bars,
    needs_side_bars,
    transverse_limits,
    widest_spacing,
)
from frpbeam.design.face_layout import FaceLayout, FacePair
from frpbeam.design.supply import BarSupply, Size
from frpbeam.detailing.marks import marks_of, total_cost
from frpbeam.detailing.placement import secondary_bars
from frpbeam.detailing.quantities import weight_of
from frpbeam.model.bars import SpacedBars
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS
from frpbeam.model.result import Array
from frpbeam.reinforcement.rounding import rounded_down

_WIDEST_SIDE_SPACING = 400.0  # mm, of those whose cost is compared
_SPACING_MARGIN = 0.999  # as the final check has a finer grid
_LENGTH_OVER_NEED = 2.0  # a main bar is about so many times as long as the stretch that needs it


def with_secondary_bars(context: CheckContext, supply: BarSupply) -> Beam:
    """Return the context's member with whatever side, flange and transverse bars the code asks for.

    Their sizes and spacings are chosen here, from the sizes that `supply` allows. Bars that the file gives
    keep their size and grade.
    """
    beam = context.whole
    if needs_side_bars(context):
        beam = replace(beam, side_bars=_at_widest_spacing(context, supply, beam.side_bars, BENDINGS))
    if needs_flange_bars(context):
        bendings = tuple(bending for bending in BENDINGS if beam.section.tension_flange(bending).thickness)
        beam = replace(beam, flange_bars=_at_widest_spacing(context, supply, beam.flange_bars, bendings))
    if context.code.is_slab:
        beam = replace(beam, transverse_bars=_transverse_bars(context, supply))
    return beam


def _at_widest_spacing(
    context: CheckContext, supply: BarSupply, given: SpacedBars | None, bendings: tuple[str, ...]
) -> SpacedBars | None:
    """Return side or flange bars at the widest round spacing that these bendings allow.

    They are of the `given` size, or else of the thinnest. If no bending sets a limit, they stay as given.
    """
    limits = []
    for bending in bendings:
        if widest := widest_spacing(context, bending):
            limits.append(_SPACING_MARGIN * widest)
    if not limits:
        return given
    step = supply.steps.spacing
    spacing = max(rounded_down(min(limits) + 0.5, step), step)
    thinnest = min([supply.sizes[0], *supply.stirrup_sizes], key=lambda size: size.area)
    return _spaced_bars(given, thinnest, spacing)


def side_spacings_by_cost(pair: FacePair) -> list[float]:
    """Return the spacings that side and flange bars could have, in mm, cheapest first; none if not needed.

    A wider spacing saves side bars, but takes more main bars to lower the stress. Both costs are counted.
    `pair` is the main bars of the bottom and the top face.
    """
    task, supply = pair.task, pair.task.supply
    context = task.context_with(pair.layers, [pair.bottom.face.stirrups])
    if not (needs_side_bars(context) or needs_flange_bars(context)):
        return []
    beam = with_secondary_bars(context, supply)
    bendings = [bending for bending in BENDINGS if task.demands.bends(bending)]
    by_face = [_costs_and_limits(context, layout) for layout in pair if layout.face.bending in bendings]
    main_costs = np.array([costs for costs, _ in by_face])
    present_limits = np.array([limits for _, limits in by_face])
    cover_term = 2.5 * context.cage.side_cover

    def cost_at(spacing: float) -> float:
        side_bars = beam.side_bars and beam.side_bars._replace(spacing=spacing)
        flange_bars = beam.flange_bars and beam.flange_bars._replace(spacing=spacing)
        marks = marks_of(secondary_bars(context.cage, side_bars, flange_bars, bendings))
        # The spacing and 2.5 covers together are inversely as the stress in the main bars.
        extra_share = np.maximum((spacing + cover_term) / (present_limits + cover_term) - 1, 0)
        return total_cost(marks, supply.prices) + _LENGTH_OVER_NEED * float((main_costs * extra_share).sum())

    most_steps = int(min(beam.section.height / 2.01, _WIDEST_SIDE_SPACING) / supply.steps.spacing)
    return sorted(supply.spacings(most_steps) or [supply.closest_spacing], key=cost_at)


def _costs_and_limits(context: CheckContext, layout: FaceLayout) -> tuple[Array, Array]:
    """Return, by cell, what the bars of one face cost, and the widest side spacing that they allow."""
    task, face = layout.task, layout.face
    costs = np.zeros(len(task.grid.dx))
    limits = np.full(len(task.grid.dx), np.inf)
    for layers, cells in context.zones.items():
        if bars := task.beam.section.tension_layers(layers, face.bending):
            cost_per_length = sum(task.supply.cost_of(layer, task.length) for layer in bars) / task.length
            costs[cells] = cost_per_length * task.grid.dx[cells]
            limits[cells] = face.sections.sufficiency.side_spacings(bars)[cells]
    return costs, limits


def _spaced_bars(given: SpacedBars | None, size: Size, spacing: float, faces: int = 2) -> SpacedBars:
    """Return the file's `given` bars at a spacing; or, if it gives none, bars of this size."""
    if given:
        return given._replace(spacing=spacing)
    return SpacedBars(size.material, size.area, size.diameter, spacing, faces, size.name)


def _transverse_bars(context: CheckContext, supply: BarSupply) -> SpacedBars | None:
    """Return a slab's cheapest transverse bars with the minimum ratio, at each face with continuous bars."""
    beam, step = context.whole, supply.steps.spacing
    continuous = tuple(layer for layer in beam.layers if (layer.start, layer.end) == (0, beam.length))
    faces = max(sum(bool(beam.section.tension_layers(continuous, bending)) for bending in BENDINGS), 1)
    cheapest, least_cost = beam.transverse_bars, np.inf
    for size in supply.sizes:
        bars = _spaced_bars(beam.transverse_bars, size, 0.0, faces)
        least_ratio, widest = map(float, transverse_limits(context, bars.material, context.code))
        spacing_for_ratio = bars.faces * bars.area / (least_ratio * beam.section.height)
        spacing = rounded_down(min(spacing_for_ratio, widest), step)
        if spacing < max(2 * step, 3 * bars.diameter):
            continue
        # The strip stands for a wider slab, whose bars are not cut at its edges.
        usual_weight = weight_of(bars.material, bars.area, beam.stock_length / 2)
        cost = supply.prices.of_pieces(usual_weight, 1) / spacing
        if cost < least_cost:
            cheapest, least_cost = bars._replace(spacing=spacing), cost
    return cheapest
