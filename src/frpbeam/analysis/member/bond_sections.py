"""The moment that a cracked section carries when each bar is held to the stress that its anchorage allows."""

from typing import NamedTuple

import numpy as np

from frpbeam.analysis.member.anchorage import Anchorage, BarGroup
from frpbeam.mechanics.member.zones import Zone
from frpbeam.mechanics.section.curve import BentSection, MomentCurvature, trace_section
from frpbeam.model.bars import Layer
from frpbeam.model.result import Array

_LEAST_STRESS = 1.0  # MPa; the section solver needs some force in the bars
_AT_LIMIT = 0.999  # of a limit; the solver ends a curve just short of it
_POINTS = 60  # on a curve; the fewest that the solver traces
_DEPTH, _MODULUS, _STRENGTH, _IS_PLASTIC = 0, 2, 3, 4  # columns of `BentSection.bars`


class SlippingBars(NamedTuple):
    """The bars that slip at a section, and what fails to hold them."""

    layer: Layer
    anchorage: Anchorage


class BondSection:
    """The bars of one stretch of a beam, bent one way, with a strength that varies along the stretch.

    A bar that reaches its limit slips and keeps that stress, so any further force goes to the other bars.
    The section fails when the concrete crushes, an anchored bar ruptures, or the last bars of the stretched
    half slip. The concrete carries no tension.
    """

    def __init__(self, zone: Zone, groups: list[BarGroup]) -> None:
        """Take `zone`, the section with perfect bond, which must have tension bars, and its bar `groups`."""
        assert zone.curve is not None
        beam = zone.beam
        self.zone = zone
        self.groups = groups
        settings = beam.file.analysis.model_copy(update={"tension": "none"})
        layers = tuple(group.layer for group in groups)
        self.section = BentSection.of(beam.concrete, beam.section, layers, zone.bending, settings)
        stretched = beam.section.tension_layers(layers, zone.bending)
        self.is_stretched = np.array([layer in stretched for layer in layers])
        strains = zone.curve.curvature[-1] * (zone.curve.neutral_axis[-1] - self.section.bars[:, _DEPTH])
        self.bonded_stresses = -self.section.bar_stress(strains)  # at flexural failure, tension positive

    def stress_limits(self, x: Array) -> Array:
        """Return the stress in MPa at which each group of bars in this cross-section slips, at places `x`.

        `x` is in mm along the beam. The result has a row for each place, and a column for each group of like
        bars. It is infinite for bars in compression. But a ring of bars has a limit all round, as the neutral
        axis rises when it slips.
        """
        limits = np.full((len(x), len(self.groups)), np.inf)
        for column, group in enumerate(self.groups):
            if self.bonded_stresses[column] > 0 or group.layer.ring:
                limits[:, column] = np.maximum(group.stress_limit(x), _LEAST_STRESS)
        return limits

    def least_strengths(self, limits: Array) -> Array:
        """Return a quick lower bound on the moment in N·mm that the section carries when its bars may slip.

        `limits` has the stresses in MPa at which the bars slip, with a row for each place and a column for
        each group of bars. The result has a value for each place. It is the strength with perfect bond, cut
        as if all the bars lost the same share of their stress as the worst group.
        """
        shares = limits / np.maximum(self.bonded_stresses, 1e-9)
        return self.zone.strength * np.minimum(shares.min(axis=1), 1.0)

    def strengths(self, limits: Array) -> Array:
        """Return the flexural strength in N·mm of the cracked section, when its bars may slip.

        `limits` has the stresses in MPa at which the bars slip, with a row for each place along the beam and
        a column for each group of bars. The result has a value for each place.
        """
        return np.array([self._curve(row).moment.max() for row in limits])

    def slipping_bars(self, x: float) -> SlippingBars:
        """Return the bars that slip at `x` mm along the beam, and the anchorage that fails to hold them.

        If several groups of bars slip, the one with the most force in the tension half of the section is
        taken. If none slips, the group with the most force is returned.
        """
        limits = self.stress_limits(np.array([x]))[0]
        states = self._curve(limits).state().bars
        slipping = [
            number for number, state in enumerate(states) if state.stress >= _AT_LIMIT * limits[number]
        ]
        stretched = [number for number in slipping if self.is_stretched[number]]
        candidates = stretched or slipping or list(range(len(states)))
        group = self.groups[max(candidates, key=lambda number: states[number].force)]
        return SlippingBars(group.layer, group.anchorage_at(x))

    def _curve(self, limits: Array) -> MomentCurvature:
        """Return the section's curve under one row of limits. To the solver, a bar that slips yields."""
        bars = self.section.bars.copy()
        slips = limits < bars[:, _STRENGTH]
        bars[slips, _STRENGTH] = limits[slips]
        bars[slips, _IS_PLASTIC] = 1.0
        # With no bars left to take more force, the curve must end. Else it would go on until the bars at
        # the far face were stretched enough to add a strength that no real beam has.
        curvatures = bars[:, _STRENGTH] / (bars[:, _MODULUS] * bars[:, _DEPTH])  # near enough to rank them
        last = np.where(self.is_stretched, curvatures, 0.0).argmax()
        if slips[last] and slips[self.is_stretched].all():
            bars[last, _IS_PLASTIC] = 0.0
        return trace_section(self.section._replace(bars=bars), self.zone.bending, _POINTS)
