"""Cut bars that are longer than the stock length into lapped pieces, where their stress is low.

A site is a candidate place for the middle of a lap, given as an index into `_LapPlanner.places`. Each site
has a cost, and the cheapest chain of sites that leaves no piece too long is chosen. Lengths are in mm.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frpbeam.checks.anchorage import end_checks, peak_places
from frpbeam.checks.bar_ends import bars_stop_at, must_develop, piece_ends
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
_MOST_TRIES = 8  # chains of laps that are tried against the rules, for one group of bars
_SITES_PER_METRE = 4
_LEAST_END_STEPS = 3  # a lap stays this many steps of bar length clear of the ends of its bars

# Each lap costs 1, and these are added to that.
_STRESS_COST = 4.0  # for a lap at the peak moment, and in proportion elsewhere
_COMPRESSION_CREDIT = 0.2  # taken off in the same way, for a lap that is always in compression
_CROWDING_COST = 1.0  # for a lap in which other bars stop
_BARRED_COST = 10.0  # for a lap that does not fit, where one is made all the same

_Stretch = tuple[float, float]  # where something starts and ends along the beam


def _extent(beam: Beam, layer: Layer) -> _Stretch:
    """Return where a layer's bars really start and end, with their embedments and end covers."""
    return real_extent(beam, layer, beam.file.section.cover or 0.0)


def _overrun(beam: Beam, layer: Layer) -> tuple[float, float]:
    """Return what a bar takes from its stock length beyond each of its ends, as the file places them."""
    start, end = _extent(beam, layer)
    left, right = layer.start - start, end - layer.end
    if layer.hooks[0]:
        left += hook_allowance(layer.diameter)
    if layer.hooks[1]:
        right += hook_allowance(layer.diameter)
    return left, right


def is_too_long(beam: Beam, layer: Layer) -> bool:
    """Say whether a layer's bars, with their embedments and hooks, are longer than can be ordered.

    That limit is the beam's stock length.
    """
    return layer.end - layer.start + sum(_overrun(beam, layer)) > beam.stock_length + 1e-3


def with_laps(context: CheckContext, anyhow: bool = False) -> Beam | None:
    """Return the beam of `context`, with every bar that is over the stock length cut into lapped pieces.

    The laps are put where the bars' stress is low. Return None if some bar has no place for a lap that fits
    and meets the code. With `anyhow`, a lap is then made even where it does not fit or fails a rule, and the
    result is None only if no laps at all would make the pieces short enough.
    """
    for bending in BENDINGS:
        if (lapped := with_face_lapped(context, bending, anyhow)) is None:
            return None
        context = lapped
    return context.whole


def with_face_lapped(context: CheckContext, bending: str, anyhow: bool) -> CheckContext | None:
    """Return `context` (a beam, its code and its demands) with the long bars of one face cut and lapped.

    `bending` is "sagging" for the bottom bars, or "hogging" for the top bars. Only bars over the stock length
    are cut; if there are none, the very same context is returned. Where a row is too full, the laps are
    staggered.

    Return None if some bar has no place for a lap that fits and meets the code. With `anyhow`, a lap is then
    made even where it does not fit or fails a rule, and the result is None only if no laps at all would make
    the pieces short enough.
    """
    while group := _next_to_lap(context, bending):
        together = _LapPlanner(context, bending, group)
        lapped = together.lapped()
        if lapped is None and (half := group.halved()):
            lapped = _LapPlanner(context, bending, half).lapped()
        if lapped is None and anyhow and (sites := together.sites(must_fit=False)):
            lapped = together.cut_at(sites)
        if lapped is None:
            return None
        context = lapped
    return context


def has_room_for_laps(context: CheckContext, bending: str) -> bool:
    """Say whether the bars of one face that are over the stock length have room for unstaggered laps.

    `bending` is "sagging" for the bottom bars, or "hogging" for the top bars. The answer is True if no bar is
    too long. The code's rules on the ends of the lapped bars are not checked.
    """
    while group := _next_to_lap(context, bending):
        planner = _LapPlanner(context, bending, group)
        if not (sites := planner.sites(must_fit=True)):
            return False
        if len(group.entries) == len(_too_long(context, bending)):
            return True
        context = planner.cut_at(sites)
    return True


class _Group(NamedTuple):
    """Entries that are lapped at the same places, over the stretch that the shortest of them covers."""

    entries: Bars
    counts: tuple[float, ...]  # how many bars of each
    start: float
    end: float

    def halved(self) -> "_Group | None":
        """Return this group of bars that are to be lapped together, with half as many bars of each layer.

        The rest can then be lapped elsewhere, which staggers the laps. Odd numbers round up, except for bars
        given by their spacing. Return None if that would leave every count as it is.
        """
        halves = tuple(map(_half_count, self.entries))
        if halves == self.counts:
            return None
        return self._replace(counts=halves)


def _half_count(layer: Layer) -> float:
    """Return half of a layer's bars. Only bars given by their spacing may be a fraction; others round up."""
    if layer.spacing:
        return layer.count / 2
    return math.ceil(layer.count / 2)


class _LapNeeds(NamedTuple):
    """The length in tension of each entry's lap at one place, and whether the row has room for them."""

    lengths: tuple[float, ...]
    fits: bool


class _KnownLapNeeds(dict[tuple[object, ...], _LapNeeds]):
    """A cache of what a lap needs. Its keys describe the bars, so every layout of a design can share it."""


def _too_long(context: CheckContext, bending: str) -> list[Layer]:
    """Return the layers of one tension face that are longer than the stock length."""
    beam = context.whole
    return [layer for layer in beam.section.tension_layers(beam.layers, bending) if is_too_long(beam, layer)]


def _next_to_lap(context: CheckContext, bending: str) -> _Group | None:
    """Return the next group of bars to lap, or None if no bar is too long.

    The shortest long bars come first, as they have the fewest sites. Any bars that pass them join the group.
    """
    if not (too_long := _too_long(context, bending)):
        return None
    shortest = min(too_long, key=lambda layer: round(layer.end - layer.start))
    entries = [x for x in too_long if x.start <= shortest.start and shortest.end <= x.end]
    entries.sort(key=lambda layer: layer.end - layer.start)
    return _Group(tuple(entries), tuple(x.count for x in entries), shortest.start, shortest.end)


class _LapPlanner:
    """The choice of where one group's laps go. Each of its arrays has a value for each site."""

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
        is_at_a_peak = self._overlaps_any(peak_places(context, bending))
        self.is_barred = ~fits | is_at_a_peak | self._is_near_an_end()

    def lapped(self) -> CheckContext | None:
        """Return the beam's check context, with one group of over-long bars cut into lapped pieces.

        The laps fit in their row, and meet the code's rules on the ends of bars. Return None if no such laps
        are found in a few tries. Places that fail are remembered, and avoided by later calls.
        """
        for _ in range(_MOST_TRIES):
            if not (sites := self.sites(must_fit=True)):
                break
            context = self.cut_at(sites)
            if not (failing := self._failing_sites(context, sites)):
                return context
            for site in failing:  # bar each failing site and those close to it, and try again
                self.is_barred |= np.abs(self.places - self.places[site]) < self.lengths[site] / 5
        return None

    def cut_at(self, sites: list[int]) -> CheckContext:
        """Return the beam's check context, with one group of over-long bars cut and lapped at `sites`.

        `sites` are indices into `self.places`, the candidate places along the beam for the middle of a lap,
        from left to right. The laps are not checked.
        """
        return self._with_laps([self._laps(sites, number) for number in range(len(self.group.entries))])

    def _with_laps(self, laps: list[list[_Stretch]]) -> CheckContext:
        """Return the context with each entry of the group cut at its own laps."""
        cuts = dict(zip(self.group.entries, zip(self.group.counts, laps)))
        layers: list[Layer] = []
        for layer in self.beam.layers:
            count, own = cuts.get(layer, (0, []))
            if count:
                layers += _pieces(layer.with_count(count), own)
            if count < layer.count:
                layers.append(layer.with_count(layer.count - count))
        return self.context.with_bars(self.beam.with_layers(tuple(layers)))

    def _failing_sites(self, context: CheckContext, sites: list[int]) -> set[int]:
        """Return the sites near which some bar's end now fails a rule."""
        found = set()
        for end in piece_ends(context, self.bending):
            site = min(sites, key=lambda site: abs(self.places[site] - end.at))
            is_near = abs(self.places[site] - end.at) < 2 * self.lengths[site]
            if is_near and is_cut_off(context, end) and site not in found:
                checks = [*lap_checks(context, end)]
                if must_develop(context, end):
                    checks += end_checks(context, end)
                if bars_stop_at(context, end):
                    checks += [*tension_cut_checks(context, end), extension_check(context, end)]
                if failures(context, checks):
                    found.add(site)
        return found

    def _places(self) -> Array:
        """Return the place of each site: the supports and even parts of each span, within the group."""
        parts = (
            np.linspace(a, b, _SITES_PER_METRE * math.ceil((b - a) / 1000), endpoint=False)
            for a, b in pairwise(self.beam.nodes)
        )
        places = np.concatenate(list(parts))
        margin = UNSTRESSED_LAP * self.thickest / 2 + _LEAST_END_STEPS * self.steps.length
        return places[(places > self.group.start + margin) & (places < self.group.end - margin)]

    def _lengths_and_fit(self) -> tuple[Array, Mask]:
        """Return the length of each entry's lap at each place, and whether the row has room there."""
        places, step = self.places, self.steps.length
        needs = self._needs_at_each_site()
        unstressed = np.array(
            [rounded_up(UNSTRESSED_LAP * layer.diameter, step) for layer in self.group.entries]
        )
        in_tension = np.array([each.lengths for each in needs]).reshape(-1, len(unstressed))
        # This estimate of `is_lap_checked`, for all places at once, errs towards the longer lap.
        is_checked = self._moments(np.full(len(places), unstressed.max() + 2 * step)) > 0
        if self.context.code.detailing.laps_in_compression:
            is_checked = np.full(len(places), self.context.demands.bends(self.bending))
        lengths = np.where(is_checked[:, None], in_tension, unstressed)
        # A lap must fit all along, beside any bars that start or stop within it.
        reach = lengths.max(axis=1) / 2 + step
        first = np.maximum(places.searchsorted(places - reach, "right") - 1, 0)
        stop = np.minimum(places.searchsorted(places + reach) + 1, len(places))
        misfits = np.r_[0, np.cumsum([not each.fits for each in needs])]
        return lengths, misfits[stop] == misfits[first]

    def _needs_at_each_site(self) -> list[_LapNeeds]:
        """Return what a lap needs at each site. Sites with the same other bars beside them need the same."""
        starts = np.array([layer.start for layer in self.others])
        ends = np.array([layer.end for layer in self.others])
        is_beside = (starts < self.places[:, None]) & (self.places[:, None] < ends)  # by site and other layer
        by_pattern: dict[bytes, _LapNeeds] = {}
        needs = []
        for place, row in zip(self.places.tolist(), is_beside):
            pattern = row.tobytes()
            if pattern not in by_pattern:
                by_pattern[pattern] = self._needs_at(place)
            needs.append(by_pattern[pattern])
        return needs

    def _needs_at(self, place: float) -> _LapNeeds:
        """Return what a lap needs at one place. It is worked out once for each set of bars beside it."""
        known = self.context.load_cache(_KnownLapNeeds)
        beside = pooled(tuple(x for x in self.others if x.start < place < x.end))
        own = tuple(x.with_count(n).anywhere() for x, n in zip(self.group.entries, self.group.counts))
        stirrup_sizes = frozenset((x.diameter, x.legs) for x in self.beam.stirrups)
        key = (self.bending, own, beside, self._fullest_section, stirrup_sizes)
        if key not in known:
            known[key] = self._measure_a_lap(place)
        return known[key]

    @np.errstate(all="ignore")
    def _measure_a_lap(self, place: float) -> _LapNeeds:
        """Build the cage with one short lap, and measure it."""
        section, entries = self.beam.section, self.group.entries
        short_lap = (place - self.thickest, place + self.thickest)
        context = self._with_laps([[short_lap] for _ in entries])
        needed = {}  # the lap length, by diameter
        for layer in entries:
            needed[layer.diameter] = STEEL_LAP * layer.diameter if layer.material.is_steel else 0.0
        for end in piece_ends(context, self.bending):
            diameter = end.layer.diameter
            if end.overlap and end.overlap.start < place < end.overlap.end and diameter in needed:
                length = lap_length(context, end.piece, end.edge, end.overlap, self.bending, context.code)
                needed[diameter] = max(needed[diameter], float(length))
        faces = {section.tension_layers(layers, self.bending) for layers in context.cage.physical.bar_sets}
        outcomes = (each for layers in faces for each in row_fit(rows_of(section, layers), context.code))
        lengths = tuple(rounded_up(needed[layer.diameter], self.steps.length) for layer in entries)
        return _LapNeeds(lengths, all(passes(utilisation(each)) for each in outcomes))

    @cached_property
    def _fullest_section(self) -> Bars:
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
        """Return the cost of a lap at each site, from its stress and from other bars that stop in it."""
        moments = self._moments(self.lengths)
        peak = max(self.context.demands.factored[self.bending].moment.max(), np.abs(moments).max(initial=1.0))
        in_tension = _STRESS_COST * np.maximum(moments, 0) / peak
        in_compression = _COMPRESSION_CREDIT * np.minimum(moments, 0) / peak
        other_ends = [x for other in self.others for x in (other.start, other.end)]
        crowding = np.where(self._overlaps_any(other_ends), _CROWDING_COST, 0.0)
        return 1 + (in_tension + in_compression) + crowding

    def _overlaps_any(self, critical: list[float]) -> Mask:
        """Say for each site whether a lap there would cover, or nearly cover, one of these places."""
        reach = self.lengths / 2 + self.steps.length
        return (np.abs(self.places[:, None] - np.array(critical)) < reach[:, None]).any(axis=1)

    def _is_near_an_end(self) -> Mask:
        """Say for each site whether a lap there would come too close to an end of the group."""
        to_end = np.minimum(self.places - self.group.start, self.group.end - self.places)
        return to_end < self.lengths / 2 + _LEAST_END_STEPS * self.steps.length

    def sites(self, must_fit: bool) -> list[int] | None:
        """Choose where to lap one group of over-long bars, so that no piece exceeds the stock length.

        The result has indices into `self.places`, the candidate places along the beam for the middle of a
        lap, from left to right. It is None if no choice makes the pieces short enough. Few laps and a low
        moment are preferred, and the laps are symmetrical if the beam is, unless that would add laps.

        With `must_fit`, no lap is put where it lacks room, covers a peak of the moment, is near the bars'
        ends or has already failed a rule. Without it, such places are only penalised.
        """
        if not len(self.places):
            return None
        barred_cost = np.inf if must_fit else _BARRED_COST
        costs = np.round(self.costs + np.where(self.is_barred, barred_cost, 0.0), 6)
        totals, previous = self._chains_from_left(costs)
        lap_starts = self.places - self.lengths / 2
        reaches_right_tip = self._tips[1] - lap_starts <= self._longest_piece
        cheapest = _cheapest_chain(np.where(reaches_right_tip, totals, np.inf), previous)
        if not cheapest:
            return None
        symmetrical = self._symmetrical_chain(costs, totals, previous)
        if 0 < len(symmetrical) <= len(cheapest):
            return symmetrical
        return cheapest

    @property
    def _tips(self) -> _Stretch:
        """Where the group's bars would start and end if their hooks were straightened."""
        return self.group.start - self.overrun[0], self.group.end + self.overrun[1]

    @property
    def _longest_piece(self) -> float:
        """The longest piece to plan for. It is under the stock length, to allow for rounding."""
        longest = rounded_down(self.beam.stock_length, self.steps.length) - 2 * self.steps.place
        if any(any(layer.hooks) for layer in self.group.entries):
            longest -= self.steps.length
        return longest

    def _chains_from_left(self, costs: Array) -> tuple[Array, Indices]:
        """Return the least total cost of a chain from the left tip to each site, and the site before it.

        The total is infinite where no chain reaches the site. The site before a first lap is -1.
        """
        places, longest = self.places, self._longest_piece
        starts, ends = places - self.lengths / 2, places + self.lengths / 2
        totals = np.where(ends - self._tips[0] <= longest, costs, np.inf)
        previous = np.full(len(places), -1)
        for site in np.flatnonzero(np.isfinite(costs)).tolist():
            earlier = slice(int(places.searchsorted(ends[site] - longest)), site)
            is_short_enough = ends[site] - starts[earlier] <= longest
            is_clear = ends[earlier] + self.steps.length <= starts[site]
            reached = np.where(is_short_enough & is_clear, totals[earlier], np.inf)
            if len(reached) and reached.min() + costs[site] < totals[site] - 1e-9:
                previous[site] = earlier.start + reached.argmin()
                totals[site] = reached.min() + costs[site]
        return totals, previous

    def _symmetrical_chain(self, costs: Array, totals: Array, previous: Indices) -> list[int]:
        """Return the cheapest symmetrical chain. It is empty if there is none, or the sites are not mirrored.

        Its left half ends at a lap in the middle, or at a lap that one piece joins to its mirror image.
        """
        left_tip, right_tip = self._tips
        to_mirror = left_tip + right_tip - 2 * self.places  # from each site to its mirror image
        if not (
            np.allclose(to_mirror, -to_mirror[::-1], atol=2) and np.allclose(costs, costs[::-1], atol=1e-4)
        ):
            return []
        is_middle = np.abs(to_mirror) < 1
        is_clear = self.lengths + self.steps.length <= to_mirror
        is_short_enough = to_mirror + self.lengths <= self._longest_piece
        can_close = is_middle | (is_clear & is_short_enough)
        both_halves = 2 * totals - np.where(
            is_middle, np.minimum(costs, 1e9), 0.0
        )  # a middle lap counts once
        left_half = _cheapest_chain(np.where(can_close, both_halves, np.inf), previous) or []
        right_half = [len(self.places) - 1 - site for site in left_half]
        return sorted({*left_half, *right_half})

    def _laps(self, sites: list[int], entry: int) -> list[_Stretch]:
        """Return where each lap starts and ends. Pieces are lengthened into their laps, to round lengths."""
        step = self.steps.length
        halves = self.own_lengths[sites, entry] / 2
        least = list(zip((self.places[sites] - halves).tolist(), (self.places[sites] + halves).tolist()))
        left, right = _extent(self.beam, self.group.entries[entry])
        # Each piece but the last gives the end of a lap, and each piece but the first gives a start.
        starts, ends = [], [left + rounded_up(least[0][1] - left, step)]
        for (start, _), (_, end) in pairwise(least):
            length = rounded_up(end - start, step)
            starts.append(round(float(start + end - length) / 2, 1))
            ends.append(starts[-1] + length)
        starts.append(right - rounded_up(right - least[-1][0], step))
        return list(zip(starts, ends))


def _cheapest_chain(totals: Array, previous: Indices) -> list[int] | None:
    """Return the sites that lead to the least total, from left to right; None if none is finite."""
    if not np.isfinite(totals).any():
        return None
    path = [int(totals.argmin())]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return path[::-1]


def _pieces(layer: Layer, laps: list[_Stretch]) -> Iterator[Layer]:
    """Yield the pieces of a layer that is cut at these laps. Only the outer ends keep their hooks."""
    starts, ends = zip(*laps)
    for start, end in zip((layer.start, *starts), (*ends, layer.end)):
        hooks = layer.hooks[0] and start == layer.start, layer.hooks[1] and end == layer.end
        yield layer._replace(start=start, end=end, hooks=hooks)
