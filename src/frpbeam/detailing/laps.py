"""Cut bars that are longer than the stock length into lapped pieces, where their stress is low."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from frpbeam.checks.anchorage import BarEnd, bar_ends, end_trials, peak_places, straight_length
from frpbeam.checks.context import Case, failures
from frpbeam.checks.cut_offs import extension_trial, tension_cut_trials
from frpbeam.checks.spacing import fits
from frpbeam.model.bars import Layer
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Mask
from frpbeam.reinforcement.bends import bar_extent, hook_allowance
from frpbeam.reinforcement.rounding import Steps, rounded_down, rounded_up

STEEL_LAP = 40  # diameters; assumed, as steel is outside these codes
_MOST_TRIES = 8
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
    for bending in BENDINGS:
        if (lapped := with_face_lapped(case, bending, anyhow)) is None:
            return None
        case = lapped
    return case.whole


def with_face_lapped(case: Case, bending: str, anyhow: bool) -> Case | None:
    return _cut_in_turn(case, bending, lambda lapper: lapper.lapped(anyhow))


def has_room_for_laps(case: Case, bending: str) -> bool:
    """A quick look, which tries no rule on the pieces."""

    def cut(lapper: _Lapper) -> Beam | None:
        return lapper.cut_at(sites) if (sites := lapper.sites(True)) else None

    return _cut_in_turn(case, bending, cut) is not None


def _cut_in_turn(case: Case, bending: str, cut: Callable[["_Lapper"], Beam | None]) -> Case | None:
    """The shortest bars go first, as they have the fewest places to choose from."""
    while True:
        face = case.whole.section.tension_layers(case.whole.layers, bending)
        if not (too_long := [layer for layer in face if is_too_long(case.whole, layer)]):
            return case
        start, end = min(((x.start, x.end) for x in too_long), key=lambda ends: round(ends[1] - ends[0]))
        together = [x for x in too_long if (x.start, x.end) == (start, end)]
        passing = [x for x in too_long if x.start <= start and end <= x.end and x not in together]
        if (beam := cut(_Lapper(case, bending, together, passing))) is None:
            return None
        case = case.with_bars(beam)


class _Lapper:
    """For `layers` of one face that start and stop together. Longer ones `passing` are lapped beside them."""

    def __init__(self, case: Case, bending: str, layers: list[Layer], passing: list[Layer]) -> None:
        self.case, self.bending, self.beam = case, bending, case.whole
        self.layers, self.passing = layers, passing
        self.start, self.end, self.steps = layers[0].start, layers[0].end, Steps.of(case.whole)
        self.others = [
            x
            for x in self.beam.section.tension_layers(self.beam.layers, bending)
            if x.start <= self.end and self.start <= x.end and x not in (*layers, *passing)
        ]
        self.overrun = np.max([_overrun(self.beam, layer) for layer in layers], axis=0).tolist()
        self.length = rounded_up(self._lap_length(), self.steps.length)
        self.places = self._places()
        self.costs, self.is_barred = self._costs(), self._barred()

    def lapped(self, anyhow: bool) -> Beam | None:
        for _ in range(_MOST_TRIES):
            if not (sites := self.sites(True)):
                break
            if not (faulty := self._faulty(beam := self.cut_at(sites), sites)):
                return beam
            for site in faulty:
                self.is_barred |= np.abs(self.places - site) < self.length / 5
        return self.cut_at(sites) if anyhow and (sites := self.sites(False)) else None

    def cut_at(self, sites: list[float]) -> Beam:
        laps = self._laps(sites)
        layers = (_pieces(x, laps) if x in (*self.layers, *self.passing) else [x] for x in self.beam.layers)
        return replace(self.beam, layers=tuple(chain.from_iterable(layers)))

    def _faulty(self, beam: Beam, sites: list[float]) -> set[float]:
        """The sites near which some bar's end now fails a rule."""
        case, found = self.case.with_bars(beam), set()
        for end in bar_ends(case, self.bending, None):
            site = min(sites, key=lambda site: abs(site - end.at))
            if abs(site - end.at) < 2 * self.length and 0 < end.at < beam.length and site not in found:
                trials = chain(end_trials(case, end), tension_cut_trials(case, end))
                if failures(case, [*trials, extension_trial(case, end)]):
                    found.add(site)
        return found

    @np.errstate(all="ignore")
    def _lap_length(self) -> float:
        """Alone, the bars have their highest stress; among others, their closest spacing."""
        middles = [
            (x.start + x.end) / 2 for x in self.others if self.start < (x.start + x.end) / 2 < self.end
        ]
        running = tuple(
            x
            for x in (*self.layers, *self.passing, *self.others)
            if x.start <= self.start and self.end <= x.end
        )
        code, found = self.case.code, 0.0
        for layers in {
            tuple(x.anywhere() for x in each) for each in (running, *map(self.beam.layers_at, middles))
        }:
            frp = tuple(x for x in layers if not x.material.is_steel)
            for layer in (*self.layers, *self.passing):
                end = BarEnd(layer.anywhere(), self.bending, self.start, 1.0)
                length = STEEL_LAP * layer.diameter
                if not layer.material.is_steel:
                    length = float(straight_length(self.case, end, frp, None, code))
                found = max(found, code.detailing.lap_factor * length)
        return found

    def _places(self) -> Array:
        """Where the middle of a lap may be: the supports, and even parts of each span."""
        parts = (
            np.linspace(a, b, 4 * math.ceil((b - a) / 1000), endpoint=False)
            for a, b in pairwise(self.beam.nodes)
        )
        places = np.concatenate(list(parts))
        room = self.length / 2 + 3 * self.steps.length
        return places[(places > self.start + room) & (places < self.end - room)]

    def _costs(self) -> Array:
        grid, demands = self.case.demands.grid, self.case.demands
        if not len(self.places):
            return self.places
        along = np.clip(self.places[:, None] + np.linspace(-1, 1, 7) * self.length / 2, 0, grid.x[-1])
        moments = demands.moment(SIGN[self.bending], *grid.locate(along)).max(axis=1)
        peak = max(demands.factored[self.bending].moment.max(), np.abs(moments).max(initial=1.0))
        return 1 + _STRESS_WEIGHT * np.maximum(moments, 0) / peak + 0.2 * np.minimum(moments, 0) / peak

    def _barred(self) -> Mask:
        """A lap has no room, or holds a peak of the moment or the end of another bar."""
        stops = [x for other in self.others for x in (other.start, other.end) if self._bars_a_lap(other, x)]
        critical = np.array([*stops, *peak_places(self.case, self.bending)])
        is_crossed = (np.abs(self.places[:, None] - critical) < self.length / 2 + self.steps.length).any(
            axis=1
        )
        return is_crossed | np.array([not each for each in self._fitting()], dtype=bool)

    def _bars_a_lap(self, other: Layer, stop: float) -> bool:
        """A bar of another size may stop within a lap, if it is not in tension there."""
        case = self.case
        if case.code.detailing.laps_in_compression or other.diameter == self.layers[0].diameter:
            return True
        return case.factored_moment(self.bending, stop) > case.demands.negligible

    def _fitting(self) -> Iterator[bool]:
        known: dict[tuple[Layer, ...], bool] = {}
        pairs = [x._replace(start=a, end=a + 2.0) for x in (*self.layers, *self.passing) for a in (0.0, 1.0)]
        reach = self.length / 2 + self.steps.length
        others = [(x.start - reach, x.end + reach, x.anywhere()) for x in self.others]
        for place in self.places.tolist():
            beside = tuple(bar for start, end, bar in others if start <= place <= end)
            if beside not in known:
                known[beside] = fits(self.case, (*pairs, *beside))
            yield known[beside]

    def sites(self, must_fit: bool) -> list[float] | None:
        """The cheapest chain of laps, and a symmetrical one if the costs are."""
        if not len(places := self.places):
            return None
        costs = np.round(self.costs + np.where(self.is_barred, np.inf if must_fit else 10.0, 0.0), 6)
        half = self.length / 2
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
        path = [int(np.where(can_close, closing, np.inf).argmin())]
        while before[path[-1]] >= 0:
            path.append(int(before[path[-1]]))
        chosen = {*path, *(len(places) - 1 - i for i in path if is_mirrored)}
        return places[sorted(chosen)].tolist()

    def _laps(self, sites: list[float]) -> list[tuple[float, float]]:
        """Where each starts and ends. Each piece is lengthened into its laps, to a round length."""
        half, step = self.length / 2, self.steps.length
        left, right = bar_extent(self.beam, self.layers[0])
        starts, ends = [], [left + rounded_up(sites[0] + half - left, step)]
        for one, other in pairwise(sites):
            length = rounded_up(other - one + self.length, step)
            starts.append(round((one + other - length) / 2, 1))
            ends.append(starts[-1] + length)
        return list(zip([*starts, right - rounded_up(right - sites[-1] + half, step)], ends))


def _pieces(layer: Layer, laps: list[tuple[float, float]]) -> Iterator[Layer]:
    starts, ends = zip(*laps)
    for start, end in zip((layer.start, *starts), (*ends, layer.end)):
        hooks = layer.hooks[0] and start == layer.start, layer.hooks[1] and end == layer.end
        yield layer._replace(start=start, end=end, hooks=hooks)
