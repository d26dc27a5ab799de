"""The stiffness and strength of each distinct section along a beam, as the member solver needs them."""

from functools import cached_property

import numpy as np

from frpbeam.mechanics.section.curve import (
    BentSection,
    MomentCurvature,
    fails_on_cracking,
    rising_branch,
    trace_section,
)
from frpbeam.mechanics.section.interpolation import OPENED, cracked_share, moments_past
from frpbeam.mechanics.section.properties import cracked, cracking_moment, uncracked
from frpbeam.model.bars import Layer, Stirrups
from frpbeam.model.beam import Beam
from frpbeam.model.input.schema import AnalysisTable
from frpbeam.model.notice import Notice
from frpbeam.model.result import Array

LEVER_ARM = 0.9  # of the effective depth
_POINTS = 64  # on each zone's moment-curvature curve


def excess_table(moment: Array, excess: Array, flexibility: float | Array) -> Array:
    """Return the solver's table of excess curvature against moment, as in `member_kernel.Model.tables`.

    The excess is the curvature beyond M/EI of the uncracked section, whose 1/EI is `flexibility`. Each row
    has a moment, the excess, and its slope to the next row. The moments must start at zero. Leading axes give
    many tables.
    """
    table = np.zeros((*moment.shape[:-1], moment.shape[-1] + 1, 3))
    table[..., 0, 0] = -1.0  # no excess under the other way of bending
    table[..., 1:, 0] = moment
    table[..., 1:, 1] = excess
    table[..., 1:-1, 2] = (excess[..., 1:] - excess[..., :-1]) / (moment[..., 1:] - moment[..., :-1])
    secant = excess[..., -1] / moment[..., -1] + flexibility
    table[..., -1, 2] = np.minimum(table[..., -2, 2], 20 * secant)  # for iterations past failure
    return table


class Zone:
    """A section with one set of bars, in sagging or in hogging, with its moment-curvature behaviour.

    `flexibility` is 1/EI before cracking. `cracking` and `strength` are moments, in N·mm. `depth` is the
    effective depth. With no bars in tension, there is no `curve`, and the strength is the cracking moment.
    """

    def __init__(self, beam: Beam, layers: tuple[Layer, ...], bending: str, settings: AnalysisTable) -> None:
        self.beam, self.layers, self.bending = beam, layers, bending
        concrete, section = beam.concrete, beam.section
        elastic = uncracked(concrete, section, layers, bending)
        self.flexibility = 1 / (concrete.modulus * elastic.inertia)
        self.cracking = self.strength = cracking_moment(concrete, section, elastic)
        self.curve: MomentCurvature | None = None
        self.depth = 0.0
        self.table = np.zeros((1, 3))  # as `member_kernel.Model.tables`
        in_tension = section.tension_layers(layers, bending)
        if in_tension:
            stiffness = [layer.area * layer.material.modulus for layer in in_tension]
            depths = [section.depth_of(layer, bending) for layer in in_tension]
            self.depth = sum(k * depth for k, depth in zip(stiffness, depths)) / sum(stiffness)
            bent = BentSection.of(concrete, section, layers, bending, settings)
            self.curve = trace_section(bent, bending, _POINTS)
            if settings.tension == "interpolation":
                self._interpolate(self.curve)
            else:
                self._tabulate(self.curve)

    def _tabulate(self, curve: MomentCurvature) -> None:
        """Set the cracking moment, the strength and the table straight from the section's curve."""
        moment, curvature = rising_branch(curve)
        self.strength = float(moment[-1])
        if curve._marks.cracking:
            self.cracking = float(curve.moment[curve._marks.cracking])
        self.table = excess_table(moment, curvature - moment * self.flexibility, self.flexibility)

    def _interpolate(self, curve: MomentCurvature) -> None:
        """Set the strength and the table, by interpolating between the uncracked and the cracked section.

        `curve` is that of the section with no concrete in tension.
        """
        moment, curvature = rising_branch(curve)
        self.strength = max(float(moment[-1]), self.cracking)
        if self.strength > self.cracking * OPENED:
            of_curve = moment[moment > self.cracking * OPENED]
            rows = np.union1d(moments_past(self.cracking, self.strength), of_curve)
            is_distinct = np.r_[True, np.diff(rows) > 1e-9 * self.strength]
            rows = np.r_[0.0, self.cracking, rows[is_distinct]]
            extra = np.maximum(np.interp(rows, moment, curvature) - rows * self.flexibility, 0)
            self.table = excess_table(rows, cracked_share(rows, self.cracking) * extra, self.flexibility)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The warnings from this section's moment-curvature analysis, and one if it fails as it cracks.

        There are none if the section has no bars in tension.
        """
        if not self.curve:
            return ()
        if self.strength > 1.0001 * self.curve.moment.max():
            return (*self.curve.notices, fails_on_cracking(self.bending))
        return self.curve.notices

    @cached_property
    def diagonal_cracking(self) -> float:
        """The shear at which this section, with its bars, cracks diagonally, in N.

        It is what the compression zone of the cracked section carries (Tureyen and Frosch, 2003).
        """
        concrete, section = self.beam.concrete, self.beam.section
        neutral_axis = cracked(concrete, section, self.layers, self.bending, False).centroid
        if not section.webs:
            return 0.4 * concrete.fc**0.5 * float(section.zone(self.bending, neutral_axis).area)
        return 0.4 * concrete.fc**0.5 * section.width * neutral_axis

    def truss_flexibility(self, stirrups: Stirrups) -> float:
        """Return the shear strain per newton of shear after diagonal cracking, with these stirrups.

        The model is a 45° truss of stirrups and concrete struts (Park and Paulay, 1975).
        """
        tie = stirrups.material.modulus * stirrups.area / stirrups.spacing
        struts = self.beam.concrete.modulus * self.beam.section.width
        return (1 / tie + 4 / struts) / (LEVER_ARM * self.depth)
