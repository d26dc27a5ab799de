"""One design task: a beam, a code and the demands, on which bars can be tried quickly."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from frpbeam.actions.demands import Demands
from frpbeam.checks.context import CheckContext
from frpbeam.design.supply import Stock
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.reinforcement.rounding import rounded_down
from frpbeam.reinforcement.stirrups import Frames


class SearchOptions(NamedTuple):
    """`curtails` stops bars and zones the stirrups, and `laps` keeps room to lap bars that are too long.

    A tidy design has no crowd of thin bars in a row, and no hook or tail that must be turned aside.
    `flanges` are the bendings whose bars are spread across the flange that they stretch.
    """

    curtails: bool
    laps: bool = True
    is_tidy: bool = True
    flanges: tuple[str, ...] = ()


class Job:
    def __init__(self, stock: Stock, demands: Demands, way: SearchOptions) -> None:
        self.stock, self.demands = stock, demands
        self.curtails, self.laps, self.is_tidy, self.flanges = way
        self.code, self.grid = stock.code, demands.grid
        self.beam = self.code.with_defaults(stock.beam)
        self.length = self.beam.length
        self.sufficiencies: dict[tuple[str, float], Any] = {}  # kept by `Face`

    @cached_property
    def is_symmetrical(self) -> bool:
        """In its grid, its supports' widths and its moments."""
        grid, moments = self.grid, np.array([each.moment for each in self.demands.factored.values()])
        return bool(
            np.allclose(grid.dx, grid.dx[::-1], rtol=1e-9)
            and (grid.is_clear == grid.is_clear[::-1]).all()
            and np.allclose(grid.lengths, grid.lengths[::-1], rtol=1e-9)
            and np.allclose(moments, moments[:, ::-1], atol=1e-4 * np.abs(moments).max())
        )

    def frames(self, stirrups: Stirrups | None) -> Frames:
        """A code may count the bars in a flange only over a tenth of the span at each web."""
        section = self.beam.section
        spreads = dict.fromkeys(self.flanges, section.overall_width)
        for bending in filter(self.demands.bends, self.flanges):
            if self.code.detailing.limits_flange_spread:
                webs, tenth = section.stems, min(self.beam.clear_spans) / 10
                spreads[bending] = webs[-1].left - webs[0].left + rounded_down(tenth, self.stock.steps.place)
        return Frames.of(section, self.stock.cover, stirrups, spreads)

    def stirrup_families(self) -> list[Stirrups]:
        """Those that can also be bent into a link for each flange."""
        return [x for x in self.stock.stirrup_families() if len(self.frames(x).links) == len(self.flanges)]

    def sketch(
        self, layers: Iterable[Layer], stirrups: Iterable[Stirrups | None], beam: Beam | None = None
    ) -> CheckContext:
        """A case on the job's own grid, so each cell takes the bars at its middle."""
        reinforced = (beam or self.beam).with_layers(tuple(layers), tuple(filter(None, stirrups)))
        return CheckContext(reinforced, self.code, self.demands)

    def whole_length(self, layers: Iterable[Layer]) -> tuple[Layer, ...]:
        return tuple(layer._replace(start=0.0, end=self.length) for layer in layers)

    def cost_of(self, layers: Iterable[Layer]) -> float:
        """Of straight bars."""
        return sum(self.stock.cost_of(layer, layer.end - layer.start) for layer in layers)
