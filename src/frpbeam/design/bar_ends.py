"""Extend each group of added bars until it meets the code's rules on bar ends."""

from typing import NamedTuple

import numpy as np

from frpbeam.checks.anchorage import SEARCH_REACH, end_checks
from frpbeam.checks.bar_ends import BarEnd, bar_ends
from frpbeam.checks.context import CheckContext, failures
from frpbeam.checks.cut_off_shares import MOST_SHARE_CUT_IN_TENSION
from frpbeam.checks.cut_offs import extension_check, share_cut_in_tension, tension_cut_checks
from frpbeam.checks.development_length import straight_length
from frpbeam.design.task import DesignTask
from frpbeam.model.bars import Bars, Layer, Stirrups
from frpbeam.reinforcement.rounding import rounded_up

# An end of a bar is named by `inward`: the direction, along the member, from that end into the bar.
AT_START, AT_END = BOTH_ENDS = 1.0, -1.0

_MOST_EXTENSIONS = 40  # of one end, before its bars are given up
_MOST_CONTEXTS_KEPT = 200  # this bounds the memory of a search
_SNAP_STEPS = 3  # a bar that would stop within 300 mm or 18 in of an end support runs to the end
_DEVELOPMENT_MARGIN = 1.01  # as laps and the bars of other regions may set these a little closer together
_EXTENSION_MARGIN = 5.0  # mm, as the final check has a finer grid


class BarGroup(NamedTuple):
    """Added bars that start and stop together. `start` and `end` are in mm from the member's left end."""

    bars: Bars
    start: float
    end: float

    @property
    def layers(self) -> tuple[Layer, ...]:
        """These added bars as layers, each with the start and the end along the beam that they all share."""
        return tuple(layer._replace(start=self.start, end=self.end) for layer in self.bars)

    def cut_off_point(self, inward: float) -> float:
        """Return where these added bars stop, in mm from the member's left end.

        `inward` is `AT_START` (1) for their left end, or `AT_END` (-1) for their right end.
        """
        return self.start if inward > 0 else self.end

    def with_cut_off_point(self, inward: float, x: float) -> "BarGroup":
        """Return a copy of these added bars with one end moved to `x`, in mm from the member's left end.

        `inward` is `AT_START` (1) for their left end, or `AT_END` (-1) for their right end.
        """
        if inward > 0:
            return self._replace(start=x)
        return self._replace(end=x)

    def ends_in(self, context: CheckContext, bending: str, inward: float) -> list[BarEnd]:
        """Return the bar ends in `context` that lie at the same place as one end of these added bars.

        `inward` is 1 for left ends, and -1 for right ends. `bending` picks the face: "sagging" for the
        bottom, or "hogging" for the top.
        """
        x = self.cut_off_point(inward)
        return [end for end in bar_ends(context, bending) if end.at == x and end.inward == inward]


Groups = tuple[BarGroup, ...]  # those of one region, from the longest to the shortest


def layers_of(groups: Groups) -> list[Layer]:
    """Return the layers of all the groups, in their order.

    A group is a set of added bars that start and stop together. Each layer has its group's start and end.
    """
    layers: list[Layer] = []
    for group in groups:
        layers += group.layers
    return layers


class BarExtender:
    """The code's rules on bar ends, applied to the added bars of one face to find how long they must be.

    It looks at the continuous bars and one region's groups at a time, which keeps a long beam quick.
    In its methods, `index` and `inward` pick one of the groups, and one end of that group.
    """

    def __init__(self, task: DesignTask, bending: str, stirrups: Stirrups | None) -> None:
        self.task = task
        self.bending = bending
        self.stirrups = stirrups
        self._without_bars = task.context_with((), [stirrups])
        snap_distance = _SNAP_STEPS * task.supply.steps.length
        self._first_cut_off_point = task.beam.clear_extents[0][0] + snap_distance
        self._last_cut_off_point = task.beam.clear_extents[-1][1] - snap_distance
        self._resistances: dict[Bars, float] = {(): task.demands.negligible}
        self._development_lengths: dict[Bars, float] = {}
        self._extended: dict[tuple[Bars, Groups], Groups | None] = {}
        self._contexts: dict[tuple[Bars, Groups, Stirrups | None], CheckContext] = {}
        self._shear_verdicts: dict[tuple[Bars, Groups, int, float, float], bool] = {}

    def _context(self, continuous: Bars, groups: Groups, stirrups: Stirrups | None) -> CheckContext:
        """Return the member with only the continuous bars, the groups of one region, and the stirrups."""
        key = continuous, groups, stirrups
        if key not in self._contexts:
            if len(self._contexts) > _MOST_CONTEXTS_KEPT:
                self._contexts.clear()
            layers = (*self.task.full_length(continuous), *layers_of(groups))
            self._contexts[key] = self.task.context_with(layers, [stirrups])
        return self._contexts[key]

    @np.errstate(all="ignore")
    def resistance(self, bars: Bars) -> float:
        """Return the design moment strength of a section with these bars, in N·mm.

        The bars are those of the face in tension. With no bars, it is the moment that counts as negligible.
        """
        if bars not in self._resistances:
            code = self.task.code
            section = self._without_bars.section(code, bars, self.bending)
            self._resistances[bars] = float(code.resistance(section))
        return self._resistances[bars]

    @np.errstate(all="ignore")
    def rough_development_length(self, bars: Bars, moment: float) -> float:
        """Return a low estimate, in mm, of the length that develops the thickest bars under a moment.

        `moment` is factored, in N·mm. The full length is scaled by that moment over the bars' design
        strength. The bars must already have their places across the section.
        """
        if bars not in self._development_lengths:
            code = self.task.code
            thickest = max(reversed(bars), key=lambda layer: layer.diameter)
            row = next(row for row in self._without_bars.rows(bars, self.bending) if thickest in row.layers)
            section = self._without_bars.section(code, bars, self.bending)
            self._development_lengths[bars] = float(straight_length(section, thickest, row, None, code))
        share_used = min(moment / self.resistance(bars), 1)
        return max(0.95 * self._development_lengths[bars] * share_used, self.task.supply.steps.length)

    def snapped_to_end(self, x: float, inward: float) -> float:
        """Return the cut-off point `x`; or the end of the member, if the bar would stop close to that end.

        `inward` is 1 for the left end of the bars, and -1 for their right end. Close means past a point
        300 mm or 18 in short of where the outermost clear span ends. Places are in mm from the member's left
        end.
        """
        if inward > 0 and x < self._first_cut_off_point:
            return 0.0
        if inward < 0 and x > self._last_cut_off_point:
            return self.task.length
        return x

    def extended_by(self, groups: Groups, index: int, inward: float, distance: float) -> Groups:
        """Return the groups with one end moved out by a distance in mm, rounded up to whole steps.

        Any longer group that this end would pass is extended with it. `groups` are the sets of added bars
        around one peak of the moment, longest first. `index` picks one, and `inward` its left end (1) or its
        right end (-1). A step is 100 mm or 6 in. An end that comes close to the end of the member runs on to
        it.
        """
        distance = rounded_up(distance, self.task.supply.steps.length)
        x = self.snapped_to_end(groups[index].cut_off_point(inward) - inward * distance, inward)
        extended = list(groups)
        for number, group in enumerate(groups[: index + 1]):
            if inward * (group.cut_off_point(inward) - x) > 0:
                extended[number] = group.with_cut_off_point(inward, x)
        return tuple(extended)

    def shear_allows_cut_off(
        self, continuous: Bars, groups: Groups, index: int, inward: float, spacing: float
    ) -> bool:
        """Say whether one end meets the rule on shear where bars stop in tension, at a stirrup spacing.

        `groups` are the sets of added bars around one peak of the moment, longest first. `index` picks one,
        and `inward` its left end (1) or its right end (-1). `continuous` are the bars of that face that run
        the whole length. `spacing` is in mm.
        """
        key = continuous, groups, index, inward, spacing
        if key not in self._shear_verdicts:
            stirrups = self.stirrups and self.stirrups._replace(spacing=spacing)
            context = self._context(continuous, groups, stirrups)
            end = groups[index].ends_in(context, self.bending, inward)[0]
            self._shear_verdicts[key] = not failures(context, tension_cut_checks(context, end))
        return self._shear_verdicts[key]

    def extended_to_meet_rules(self, continuous: Bars, groups: Groups) -> Groups | None:
        """Return the groups, lengthened until every end meets the rules; None if that cannot be done.

        The rules are those on development length, on the extension past the point where a bar is needed, and
        on the share that stops in tension. The rule on shear is left to `tension_cut_offs`. `groups` are the
        sets of added bars around one peak of the moment, longest first. `continuous` are the bars of that
        face that run the whole length.
        """
        if (continuous, groups) not in self._extended:
            extended = self._extend_every_end(continuous, groups)
            self._extended[continuous, groups] = extended
            if extended:
                self._extended[continuous, extended] = extended
        return self._extended[continuous, groups]

    def _extend_every_end(self, continuous: Bars, groups: Groups) -> Groups | None:
        """Extend the shortest group first, as the longer groups may have to follow it."""
        for index in reversed(range(len(groups))):
            for inward in BOTH_ENDS:
                groups = self.extended_by(groups, index, inward, 0.0)
                for _ in range(_MOST_EXTENSIONS):
                    shortfall = self._shortfall(continuous, groups, index, inward)
                    if not shortfall:
                        break
                    groups = self.extended_by(groups, index, inward, shortfall)
                else:
                    return None
        return groups

    @np.errstate(all="ignore")
    def _shortfall(self, continuous: Bars, groups: Groups, index: int, inward: float) -> float:
        """Return how much further one end must run, in mm; zero if it meets the rules."""
        group = groups[index]
        if group.cut_off_point(inward) in (0.0, self.task.length):
            return 0.0
        context = self._context(continuous, groups, self.stirrups)
        ends = group.ends_in(context, self.bending, inward)
        if share_cut_in_tension(context, ends[0]) > MOST_SHARE_CUT_IN_TENSION + 1e-9:
            return self._distance_to_no_tension(ends[0])
        (extension,) = extension_check(context, ends[0]).run(context.code)
        shortfalls = [float(extension.demand - extension.capacity) + _EXTENSION_MARGIN]
        for end in ends:
            for check in end_checks(context, end, SEARCH_REACH):
                for outcome in check.run(context.code):
                    shortfalls.append(float(_DEVELOPMENT_MARGIN * outcome.demand - outcome.capacity))
        return max(*shortfalls, 0.0)

    def _distance_to_no_tension(self, end: BarEnd) -> float:
        """Return about how far it is from a bar's end to the first cell beyond it that is not in tension.

        The answer errs on the short side, but is at least one step.
        """
        demands, grid = self.task.demands, self.task.grid
        has_no_tension = demands.factored[self.bending].moment <= demands.negligible
        near_sides = grid.x[1:] if end.inward > 0 else grid.x[:-1]
        distances = end.inward * (end.at - near_sides[has_no_tension])
        # The moment passes zero somewhere in the cell before that one.
        nearest = distances[distances > 0].min(initial=self.task.length) - grid.dx.max()
        return max(float(nearest), self.task.supply.steps.length)
