"""One design task: a member, a code and the demands, on which bars can be tried quickly."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frpbeam.actions.demands import Demands
from frpbeam.checks.context import CheckContext
from frpbeam.checks.sufficiency import Sufficiency
from frpbeam.design.supply import BarSupply
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.reinforcement.rounding import rounded_down
from frpbeam.reinforcement.stirrups import Frames

_USUAL_LAP_DIAMETERS = 90  # a guess at a lap's length, for comparing costs before the laps are designed


class SearchOptions(NamedTuple):
    """The kind of reinforcement that one search looks for.

    `curtails`: bars may stop short of the ends, and the stirrups may have several spacings.
    `needs_room_for_laps`: bars over the stock length must have room to be lapped.
    `keeps_details_simple`: no crowd of thin bars in a row, and no hook or tail that must be turned aside.
    `flanges`: the bendings whose bars are spread across the flange that they put in tension.
    """

    curtails: bool
    needs_room_for_laps: bool = True
    keeps_details_simple: bool = True
    flanges: tuple[str, ...] = ()


class DesignTask:
    """What stays fixed during one search: the member, the code, the demands, the supply and the options."""

    def __init__(self, supply: BarSupply, demands: Demands, options: SearchOptions) -> None:
        self.supply = supply
        self.demands = demands
        self.curtails = options.curtails
        self.needs_room_for_laps = options.needs_room_for_laps
        self.keeps_details_simple = options.keeps_details_simple
        self.flanges = options.flanges
        self.code = supply.code
        self.grid = demands.grid
        self.beam = self.code.with_defaults(supply.beam)
        self.length = self.beam.length
        # `FaceSections` fills this, by bending and by the clear cover to the bars.
        self.sufficiencies: dict[tuple[str, float], Sufficiency] = {}

    @cached_property
    def is_symmetrical(self) -> bool:
        """Whether the member's spans, supports' widths, grid and factored moments mirror about mid-length."""
        grid = self.grid
        moments = np.array([peaks.moment for peaks in self.demands.factored.values()])
        return bool(
            np.allclose(grid.dx, grid.dx[::-1], rtol=1e-9)
            and (grid.is_clear == grid.is_clear[::-1]).all()
            and np.allclose(grid.lengths, grid.lengths[::-1], rtol=1e-9)
            and np.allclose(moments, moments[:, ::-1], atol=1e-4 * np.abs(moments).max())
        )

    def frames(self, stirrups: Stirrups | None) -> Frames:
        """Return the outlines of the stirrups in the webs, and of the links in the flanges that hold bars.

        A code may count the bars in a flange only over a tenth of the span at each web. The link is then no
        wider than that. A link is a closed stirrup round the bars in a flange. `stirrups` is None for a
        member that has none.
        """
        section = self.beam.section
        spreads = dict.fromkeys(self.flanges, section.overall_width)
        for bending in self.flanges:
            if self.demands.bends(bending) and self.code.detailing.limits_flange_spread:
                across_webs = section.stems[-1].left - section.stems[0].left
                tenth_of_span = min(self.beam.clear_spans) / 10
                spreads[bending] = across_webs + rounded_down(tenth_of_span, self.supply.steps.place)
        return Frames.of(section, self.supply.cover, stirrups, spreads)

    def stirrup_types(self) -> list[Stirrups]:
        """Return stirrups of each size and number of legs that a search may use.

        Those with the fewest legs come first, and among them the thinnest. They must fit the webs, and be
        able to be bent into a link (a closed stirrup) in each flange that holds main bars.
        """
        types = self.supply.stirrup_types()
        return [stirrups for stirrups in types if len(self.frames(stirrups).links) == len(self.flanges)]

    def context_with(self, layers: Iterable[Layer], stirrups: Iterable[Stirrups | None]) -> CheckContext:
        """Return the member with these bars and stirrups, ready for checks. A None stands for no stirrups.

        The task's own grid is kept, which is quick but coarse: each cell takes the bars at its middle.
        """
        reinforced = self.beam.with_layers(tuple(layers), tuple(filter(None, stirrups)))
        return CheckContext(reinforced, self.code, self.demands)

    def full_length(self, layers: Iterable[Layer]) -> tuple[Layer, ...]:
        """Return the layers, each running from one end of the member to the other."""
        return tuple(layer._replace(start=0.0, end=self.length) for layer in layers)

    def cost_of(self, layers: Iterable[Layer]) -> float:
        """Return the price of the layers as straight bars, each from its own start to its own end."""
        return sum(self.supply.cost_of(layer, layer.end - layer.start) for layer in layers)

    def full_length_cost(self, layers: Iterable[Layer]) -> float:
        """Return the price of the layers if they ran from end to end, with a guess at their laps."""
        laps = self.length // self.beam.stock_length
        return sum(
            self.supply.cost_of(layer, self.length + laps * _USUAL_LAP_DIAMETERS * layer.diameter)
            + laps * layer.count * self.supply.prices.piece
            for layer in layers
        )
