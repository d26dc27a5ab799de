"""Cut bars that are longer than the stock length into lapped pieces, where their stress is low."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..codes.anchorage_checks import BarEnd, straight_length
from ..codes.case import Case
from ..codes.fit_checks import fits
from ..model.beam import BENDINGS, SIGN, Beam, Layer
from ..model.result import Array
from .shapes import bar_extent, hook_allowance
from .stock import Steps, rounded_down, rounded_up

_STRESS_WEIGHT = 4.0  # a lap at the peak is as bad as so many more laps


def _overrun(beam: Beam, layer: Layer) -> tuple[float, float]:
    """What a bar takes from its stock length beyond each of its ends, as the file places them."""
    start, end = bar_extent(beam, layer)
    left, right = (hook_allowance(layer.diameter) * is_hooked for is_hooked in layer.hooks)
    return layer.start - start + left, end - layer.end + right


def is_too_long(beam: Beam, layer: Layer) -> bool:
    return layer.end - layer.start + sum(_overrun(beam, layer)) > beam.stock_length + 1e-3


def with_laps(case: Case, anyhow: bool = False) -> Beam | None:
    """None if some bar has no place for a lap. With `anyhow`, a lap then goes where it may not fit."""
    beam = case.whole
    for bending in BENDINGS:
        while too_long := [
            x for x in beam.section.tension_layers(beam.layers, bending) if is_too_long(beam, x)
        ]:
            together = [x for x in too_long if (x.start, x.end) == (too_long[0].start, too_long[0].end)]
            lapper = _Lapper(Case(beam, case.code, case.demands), bending, together)
            sites = lapper.sites(True) or (lapper.sites(False) if anyhow else None)
            if not sites:
                return None
            pieces = (
                piece for x in beam.layers for piece in (lapper.pieces(x, sites) if x in together else [x])
            )
            beam = replace(beam, layers=tuple(pieces))
    return beam


class _Lapper:
    """For bars of one face that start and stop together."""

    def __init__(self, case: Case, bending: str, layers: list[Layer]) -> None:
        self.case, self.bending, self.layers, self.beam = case, bending, layers, case.whole
        self.start, self.end, self.steps = layers[0].start, layers[0].end, Steps.of(case.whole)
        self.others = [
            x for x in self.beam.section.tension_layers(self.beam.layers, bending) if x not in layers
        ]
        self.overrun = np.max([_overrun(self.beam, layer) for layer in layers], axis=0).tolist()
        self.length = rounded_up(self._lap_length(), self.steps.length)
        self.places = self._places()

    @np.errstate(all="ignore")
    def _lap_length(self) -> float:
        """Alone, the bars have their highest stress; among others, their closest spacing."""
        middles = [
            (x.start + x.end) / 2 for x in self.others if self.start < (x.start + x.end) / 2 < self.end
        ]
        running = tuple(
            x for x in (*self.layers, *self.others) if x.start <= self.start and self.end <= x.end
        )
        code, found = self.case.code, 0.0
        for layers in {
            tuple(x.anywhere() for x in each) for each in (running, *map(self.beam.layers_at, middles))
        }:
            frp = tuple(x for x in layers if not x.material.is_steel)
            for layer in self.layers:
                end = BarEnd(layer.anywhere(), self.bending, self.start, 1.0)
                length = 40 * layer.diameter  # steel is outside these codes
                if not layer.material.is_steel:
                    length = float(straight_length(self.case, end, frp, None, code))
                found = max(found, code.detailing.lap_factor * length)
        return found

    def _places(self) -> Array:
        """Where the middle of a lap may be: the supports, and even parts of each span."""
        parts = (
            np.linspace(a, b, 4 * math.ceil((b - a) / 2000), endpoint=False)
            for a, b in pairwise(self.beam.nodes)
        )
        places = np.concatenate(list(parts))
        room = self.length / 2 + 3 * self.steps.length
        return places[(places > self.start + room) & (places < self.end - room)]

    def _costs(self, must_fit: bool) -> Array:
        grid, places, half = self.case.grid, self.places, self.length / 2 + self.steps.length
        along = np.clip(places[:, None] + np.linspace(-1, 1, 7) * self.length / 2, 0, grid.x[-1])
        moments = self.case.demands.moment(SIGN[self.bending], *grid.locate(along)).max(axis=1)
        peak = max(self.case.demands.factored[self.bending].moment.max(), np.abs(moments).max(), 1.0)
        costs = 1 + _STRESS_WEIGHT * np.maximum(moments, 0) / peak + 0.2 * np.minimum(moments, 0) / peak
        stops = np.array([x for other in self.others for x in (other.start, other.end)])
        is_crossed = (np.abs(places[:, None] - stops) < half).any(axis=1)
        is_tight = np.array([not each for each in self._fitting()], dtype=bool)
        return np.round(costs + np.where(is_crossed | is_tight, np.inf if must_fit else 10.0, 0.0), 6)

    def _fitting(self) -> Iterator[bool]:
        known: dict[tuple[Layer, ...], bool] = {}
        pairs = [x._replace(start=a, end=a + 2.0) for x in self.layers for a in (0.0, 1.0)]
        for place in self.places.tolist():
            beside = tuple(x.anywhere() for x in self.others if x.start <= place <= x.end)
            if beside not in known:
                known[beside] = fits(self.case, (*pairs, *beside))
            yield known[beside]

    def sites(self, must_fit: bool) -> list[float] | None:
        """The cheapest chain of laps, and a symmetrical one if the costs are."""
        if not len(places := self.places):
            return None
        costs, half = self._costs(must_fit), self.length / 2
        longest = rounded_down(self.beam.stock_length, self.steps.length) - 2 * self.steps.place
        # Each end counts as a lap whose far end is where the bar's own would be.
        first, last = self.start - self.overrun[0] + half, self.end + self.overrun[1] - half
        reach = (
            longest - self.length - self.steps.length * any(x for layer in self.layers for x in layer.hooks)
        )
        totals, before = np.where(places - first <= reach, costs, np.inf), np.full(len(places), -1)
        for i, place in enumerate(places):
            near = slice(*places.searchsorted([place - reach, place - self.length - self.steps.length]))
            if near.start < near.stop and totals[near].min() + costs[i] < totals[i] - 1e-9:
                before[i] = near.start + totals[near].argmin()
                totals[i] = totals[before[i]] + costs[i]
        mirror = first + last - places
        is_mirrored = np.allclose(places, mirror[::-1], atol=1) and np.allclose(costs, costs[::-1], atol=1e-4)
        apart = mirror - places
        closing = np.where(np.abs(apart) < 1, 2 * totals - np.minimum(costs, 1e9), 2 * totals)
        can_close = (np.abs(apart) < 1) | ((self.length + self.steps.length <= apart) & (apart <= reach))
        if not (is_mirrored := is_mirrored and np.isfinite(closing[can_close]).any()):
            closing, can_close = totals, last - places <= reach
        if not np.isfinite(closing[can_close]).any():
            return None
        chain = [int(np.where(can_close, closing, np.inf).argmin())]
        while before[chain[-1]] >= 0:
            chain.append(int(before[chain[-1]]))
        chosen = {*chain, *(len(places) - 1 - i for i in chain if is_mirrored)}
        return places[sorted(chosen)].tolist()

    def pieces(self, layer: Layer, sites: list[float]) -> Iterator[Layer]:
        """Each is lengthened into its laps, to a round length."""
        half, steps = self.length / 2, self.steps
        left, right = bar_extent(self.beam, layer)
        end = left + rounded_up(sites[0] + half - left, steps.length)
        yield layer._replace(end=end, hooks=(layer.hooks[0], False))
        for one, other in pairwise(sites):
            length = rounded_up(other - one + self.length, steps.length)
            start = round((one + other - length) / 2, 1)
            yield layer._replace(start=start, end=start + length, hooks=(False, False))
        start = right - rounded_up(right - sites[-1] + half, steps.length)
        yield layer._replace(start=start, hooks=(False, layer.hooks[1]))
