"""Cut bars that are longer than the stock length into lapped pieces, where their stress is low."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.checks.anchorage import end_checks, peak_places
from frpbeam.checks.bar_ends import is_stop, must_develop, piece_ends
from frpbeam.checks.context import CheckContext, failures, passes, utilisation
from frpbeam.checks.cut_offs import extension_check, is_cut_off, tension_cut_checks
from frpbeam.checks.laps import UNSTRESSED_LAP, lap_length
from frpbeam.checks.spacing import row_fit
from frpbeam.checks.splices import lap_checks
from frpbeam.model.bars import Bars, Layer, pooled
from frpbeam.model.beam import Beam
from frpbeam.model.conventions import BENDINGS, SIGN
from frpbeam.model.result import Array, Indices, Mask
from frpbeam.reinforcement.bends import hook_allowance
from frpbeam.reinforcement.ends import real_extent
from frpbeam.reinforcement.rounding import Steps, rounded_down, rounded_up
from frpbeam.reinforcement.rows import rows_of

STEEL_LAP = 40  # diameters; assumed, as steel is outside these codes
_MOST_TRIES = 8
_STRESS_WEIGHT = 4.0  # a lap at the peak is as bad as so many more laps
_CROWDING = 1.0  # likewise, a lap in which other bars stop
_BARRED_COST = 10.0  # of a lap that does not fit, where one is made all the same
_Stretch = tuple[float, float]


def _extent(beam: Beam, layer: Layer) -> _Stretch:
    return real_extent(beam, layer, beam.file.section.cover or 0.0)


def _overrun(beam: Beam, layer: Layer) -> tuple[float, float]:
    """Return what a bar takes from its stock length beyond each of its ends, as the file places them."""
    start, end = _extent(beam, layer)
    left, right = (hook_allowance(layer.diameter) * is_hooked for is_hooked in layer.hooks)
    return layer.start - start + left, end - layer.end + right


def is_too_long(beam: Beam, layer: Layer) -> bool:
    """Say whether an entry's bars, with their embedments and hooks, are longer than the stock length."""
    return layer.end - layer.start + sum(_overrun(beam, layer)) > beam.stock_length + 1e-3


def with_laps(context: CheckContext, anyhow: bool = False) -> Beam | None:
    """Return the beam with no bar too long; None if some bar has no place for a lap.

    With `anyhow`, a lap then goes where it may not fit.
    """
    for bending in BENDINGS:
        if (lapped := with_face_lapped(context, bending, anyhow)) is None:
            return None
        context = lapped
    return context.whole


def with_face_lapped(context: CheckContext, bending: str, anyhow: bool) -> CheckContext | None:
    """Return a case with one face's long bars lapped. Where a row is too full, the laps are staggered."""
    while group := _next_to_lap(context, bending):
        together = _Lapper(context, bending, group)
        lapped = together.lapped()
        if lapped is None and (half := group.halved()):
            lapped = _Lapper(context, bending, half).lapped()
        if lapped is None and anyhow and (sites := together.sites(must_fit=False)):
            lapped = together.cut_at(sites)
        if lapped is None:
            return None
        context = lapped
    return context


def has_room_for_laps(context: CheckContext, bending: str) -> bool:
    """Say whether one face's long bars can be lapped side by side. No rule is tried on the pieces."""
    while group := _next_to_lap(context, bending):
        lapper = _Lapper(context, bending, group)
        if not (sites := lapper.sites(must_fit=True)):
            return False
        if len(group.entries) == len(_too_long(context, bending)):
            return True
        context = lapper.cut_at(sites)
    return True


class _Group(NamedTuple):
    """Entries that are lapped at the same places, over the stretch that the shortest of them covers."""

    entries: Bars
    counts: tuple[float, ...]  # how many bars of each
    start: float
    end: float

    def halved(self) -> "_Group | None":
        """Return half of the bars, so that the rest can be lapped elsewhere; None if there are too few."""
        halves = tuple(x.count / 2 if x.spacing else math.ceil(x.count / 2) for x in self.entries)
        return self._replace(counts=halves) if halves != self.counts else None


class _Tried(NamedTuple):
    """The length in tension of each entry's lap at one place, and whether the row has room for them."""

    lengths: tuple[float, ...]
    fits: bool


def _too_long(context: CheckContext, bending: str) -> list[Layer]:
    beam = context.whole
    return [layer for layer in beam.section.tension_layers(beam.layers, bending) if is_too_long(beam, layer)]


def _next_to_lap(context: CheckContext, bending: str) -> _Group | None:
    """Return the shortest bars that are too long, which have the fewest places, and any that pass them."""
    if not (too_long := _too_long(context, bending)):
        return None
    shortest = min(too_long, key=lambda layer: round(layer.end - layer.start))
    entries = [x for x in too_long if x.start <= shortest.start and shortest.end <= x.end]
    entries.sort(key=lambda layer: layer.end - layer.start)
    return _Group(tuple(entries), tuple(x.count for x in entries), shortest.start, shortest.end)


class _Lapper:
    """Chooses where a group's laps go. Its arrays have a value for each place where a lap's middle may be."""

    def __init__(self, context: CheckContext, bending: str, group: _Group) -> None:
        self.context, self.bending, self.group = context, bending, group
        self.beam, self.steps = context.whole, Steps.of(context.whole)
        face = self.beam.section.tension_layers(self.beam.layers, bending)
        self.others = [
            x for x in face if x.start <= group.end and group.start <= x.end and x not in group.entries
        ]
        shortest = [x for x in group.entries if (x.start, x.end) == (group.start, group.end)]
        self.overrun = np.max([_overrun(self.beam, layer) for layer in shortest], axis=0).tolist()
        self.thickest = max(layer.diameter for layer in group.entries)
        self.places = self._places()
        self.own_lengths, fits = self._lengths_and_fit()  # with a column for each entry
        self.lengths = self.own_lengths.max(axis=1)
        self.costs = self._costs()
        self.is_barred = ~fits | self._holds(peak_places(context, bending)) | self._is_near_an_end()

    def lapped(self) -> CheckContext | None:
        """Return the case with laps that meet the rules on the ends of bars; None if there are none."""
        for _ in range(_MOST_TRIES):
            if not (sites := self.sites(must_fit=True)):
                break
            context = self.cut_at(sites)
            if not (faulty := self._faulty(context, sites)):
                return context
            for site in faulty:
                self.is_barred |= np.abs(self.places - self.places[site]) < self.lengths[site] / 5
        return None

    def cut_at(self, sites: list[int]) -> CheckContext:
        """Return the case with a lap at each of these places."""
        return self._with_laps([self._laps(sites, number) for number in range(len(self.group.entries))])

    def _with_laps(self, laps: list[list[_Stretch]]) -> CheckContext:
        """Return the case with each entry of the group cut at its own laps."""
        cuts = dict(zip(self.group.entries, zip(self.group.counts, laps)))
        layers: list[Layer] = []
        for layer in self.beam.layers:
            count, own = cuts.get(layer, (0, []))
            if count:
                layers += _pieces(layer.with_count(count), own)
            if count < layer.count:
                layers.append(layer.with_count(layer.count - count))
        return self.context.with_bars(self.beam.with_layers(tuple(layers)))

    def _faulty(self, context: CheckContext, sites: list[int]) -> set[int]:
        """Return the sites near which some bar's end now fails a rule."""
        found = set()
        for end in piece_ends(context, self.bending):
            site = min(sites, key=lambda site: abs(self.places[site] - end.at))
            is_near = abs(self.places[site] - end.at) < 2 * self.lengths[site]
            if is_near and is_cut_off(context, end) and site not in found:
                trials = [*lap_checks(context, end)]
                if must_develop(context, end):
                    trials += end_checks(context, end)
                if is_stop(context, end):
                    trials += [*tension_cut_checks(context, end), extension_check(context, end)]
                if failures(context, trials):
                    found.add(site)
        return found

    def _places(self) -> Array:
        """Return the supports, and even parts of each span."""
        parts = (
            np.linspace(a, b, 4 * math.ceil((b - a) / 1000), endpoint=False)
            for a, b in pairwise(self.beam.nodes)
        )
        places = np.concatenate(list(parts))
        room = UNSTRESSED_LAP * self.thickest / 2 + 3 * self.steps.length
        return places[(places > self.group.start + room) & (places < self.group.end - room)]

    def _lengths_and_fit(self) -> tuple[Array, Mask]:
        """Return the length of each entry's lap at each place, and whether the row has room there."""
        places, step = self.places, self.steps.length
        starts, ends = np.array([[x.start for x in self.others], [x.end for x in self.others]])
        beside = (starts < places[:, None]) & (places[:, None] < ends)
        by_pattern: dict[bytes, _Tried] = {}
        for place, pattern in zip(places.tolist(), beside):
            if pattern.tobytes() not in by_pattern:
                by_pattern[pattern.tobytes()] = self._tried_at(place)
        tried = [by_pattern[pattern.tobytes()] for pattern in beside]
        unstressed = np.array(
            [rounded_up(UNSTRESSED_LAP * layer.diameter, step) for layer in self.group.entries]
        )
        in_tension = np.array([each.lengths for each in tried]).reshape(-1, len(unstressed))
        # This estimate of `is_lap_checked`, for all places at once, errs towards the longer lap.
        is_checked = self._moments(np.full(len(places), unstressed.max() + 2 * step)) > 0
        if self.context.code.detailing.laps_in_compression:
            is_checked = np.full(len(places), self.context.demands.bends(self.bending))
        lengths = np.where(is_checked[:, None], in_tension, unstressed)
        # A lap must fit all along, beside any bars that start or stop within it.
        reach = lengths.max(axis=1) / 2 + step
        first = np.maximum(places.searchsorted(places - reach, "right") - 1, 0)
        stop = np.minimum(places.searchsorted(places + reach) + 1, len(places))
        misfits = np.r_[0, np.cumsum([not each.fits for each in tried])]
        return lengths, misfits[stop] == misfits[first]

    def _tried_at(self, place: float) -> _Tried:
        """Return what a lap needs at one place. It is worked out once for each set of bars beside it."""
        memo = self.context.demands.memo
        beside = pooled(tuple(x for x in self.others if x.start < place < x.end))
        own = tuple(x.with_count(n).anywhere() for x, n in zip(self.group.entries, self.group.counts))
        kinds = frozenset((x.diameter, x.legs) for x in self.beam.stirrups)
        if (key := ("lap", self.bending, own, beside, self._fullest, kinds)) not in memo:
            memo[key] = self._try_a_lap(place)
        return memo[key]

    @np.errstate(all="ignore")
    def _try_a_lap(self, place: float) -> _Tried:
        """Build the cage with one short lap, and measure it."""
        section, entries = self.beam.section, self.group.entries
        context = self._with_laps([[(place - self.thickest, place + self.thickest)]] * len(entries))
        needed = {layer.diameter: STEEL_LAP * layer.diameter * layer.material.is_steel for layer in entries}
        for end in piece_ends(context, self.bending):
            if end.overlap and end.overlap.start < place < end.overlap.end and end.layer.diameter in needed:
                length = float(
                    lap_length(context, end.piece, end.edge, end.overlap, self.bending, context.code)
                )
                needed[end.layer.diameter] = max(needed[end.layer.diameter], length)
        faces = {section.tension_layers(layers, self.bending) for layers in context.cage.physical.bar_sets}
        outcomes = (each for layers in faces for each in row_fit(rows_of(section, layers), context.code))
        lengths = tuple(rounded_up(needed[layer.diameter], self.steps.length) for layer in entries)
        return _Tried(lengths, all(passes(utilisation(each)) for each in outcomes))

    @cached_property
    def _fullest(self) -> Bars:
        """The bars of the face at its fullest section, which decide where the long ones stand."""
        faces = (self.beam.section.tension_layers(layers, self.bending) for layers in self.beam.bar_sets)
        return pooled(max(faces, key=lambda layers: sum(x.count * x.diameter for x in layers)))

    def _moments(self, lengths: Array) -> Array:
        """Return the largest factored moment along laps of these lengths."""
        grid = self.context.demands.grid
        if not len(self.places):
            return self.places
        along = self.places[:, None] + np.linspace(-0.5, 0.5, 7) * lengths[:, None]
        cells = grid.locate(np.clip(along, 0, grid.x[-1]))
        return self.context.demands.moment(SIGN[self.bending], *cells).max(axis=1)

    def _costs(self) -> Array:
        moments = self._moments(self.lengths)
        peak = max(self.context.demands.factored[self.bending].moment.max(), np.abs(moments).max(initial=1.0))
        stress = _STRESS_WEIGHT * np.maximum(moments, 0) / peak + 0.2 * np.minimum(moments, 0) / peak
        return (
            1
            + stress
            + _CROWDING * self._holds([x for other in self.others for x in (other.start, other.end)])
        )

    def _holds(self, critical: list[float]) -> Mask:
        """Return where a lap would hold one of these places."""
        reach = self.lengths / 2 + self.steps.length
        return (np.abs(self.places[:, None] - np.array(critical)) < reach[:, None]).any(axis=1)

    def _is_near_an_end(self) -> Mask:
        to_end = np.minimum(self.places - self.group.start, self.group.end - self.places)
        return to_end < self.lengths / 2 + 3 * self.steps.length

    def sites(self, must_fit: bool) -> list[int] | None:
        """Return the cheapest chain of laps. It is symmetrical if the beam is, unless that adds laps."""
        if not len(places := self.places):
            return None
        costs = np.round(self.costs + np.where(self.is_barred, np.inf if must_fit else _BARRED_COST, 0.0), 6)
        starts, ends = places - self.lengths / 2, places + self.lengths / 2
        longest = rounded_down(self.beam.stock_length, self.steps.length) - 2 * self.steps.place
        longest -= self.steps.length * any(any(layer.hooks) for layer in self.group.entries)
        first, last = self.group.start - self.overrun[0], self.group.end + self.overrun[1]
        totals, before = np.where(ends - first <= longest, costs, np.inf), np.full(len(places), -1)
        for site in np.flatnonzero(np.isfinite(costs)).tolist():
            near = slice(int(places.searchsorted(ends[site] - longest)), site)
            is_in_reach = (ends[site] - starts[near] <= longest) & (
                ends[near] + self.steps.length <= starts[site]
            )
            reached = np.where(is_in_reach, totals[near], np.inf)
            if len(reached) and reached.min() + costs[site] < totals[site] - 1e-9:
                before[site] = near.start + reached.argmin()
                totals[site] = reached.min() + costs[site]
        cheapest = _chain(np.where(last - starts <= longest, totals, np.inf), before)
        apart = first + last - 2 * places
        is_mirrored = np.allclose(apart, -apart[::-1], atol=2) and np.allclose(costs, costs[::-1], atol=1e-4)
        if not (cheapest and is_mirrored):
            return cheapest
        is_middle = np.abs(apart) < 1
        can_close = is_middle | (
            (self.lengths + self.steps.length <= apart) & (apart + self.lengths <= longest)
        )
        closing = 2 * totals - np.where(is_middle, np.minimum(costs, 1e9), 0.0)
        half = _chain(np.where(can_close, closing, np.inf), before) or []
        mirrored = sorted({*half, *(len(places) - 1 - site for site in half)})
        return mirrored if 0 < len(mirrored) <= len(cheapest) else cheapest

    def _laps(self, sites: list[int], entry: int) -> list[_Stretch]:
        """Return where each lap starts and ends. Pieces are lengthened into their laps, to round lengths."""
        step = self.steps.length
        halves = self.own_lengths[sites, entry] / 2
        least = list(zip((self.places[sites] - halves).tolist(), (self.places[sites] + halves).tolist()))
        left, right = _extent(self.beam, self.group.entries[entry])
        starts, ends = [], [left + rounded_up(least[0][1] - left, step)]
        for (start, _), (_, end) in pairwise(least):
            length = rounded_up(end - start, step)
            starts.append(round(float(start + end - length) / 2, 1))
            ends.append(starts[-1] + length)
        return list(zip([*starts, right - rounded_up(right - least[-1][0], step)], ends))


def _chain(totals: Array, before: Indices) -> list[int] | None:
    """Return the sites that lead to the least total, from left to right; None if none is finite."""
    if not np.isfinite(totals).any():
        return None
    path = [int(totals.argmin())]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return path[::-1]


def _pieces(layer: Layer, laps: list[_Stretch]) -> Iterator[Layer]:
    starts, ends = zip(*laps)
    for start, end in zip((layer.start, *starts), (*ends, layer.end)):
        hooks = layer.hooks[0] and start == layer.start, layer.hooks[1] and end == layer.end
        yield layer._replace(start=start, end=end, hooks=hooks)
