"""What the member solver needs of each distinct section along a beam."""

from functools import cached_property

import numpy as np

from ..model.beam import Beam, Layer, Stirrups
from ..model.schema import AnalysisTable
from .properties import cracking_moment, section_properties, uncracked
from .section import BentSection, MomentCurvature, rising_branch, trace_section

LEVER_ARM = 0.9  # of the effective depth
_POINTS = 64


class Zone:
    """One set of bars, bent one way. With no bars in tension it is sound until it cracks."""

    def __init__(self, beam: Beam, layers: tuple[Layer, ...], bending: str, settings: AnalysisTable) -> None:
        self.beam, self.layers, self.bending = beam, layers, bending
        concrete, section = beam.concrete, beam.section
        elastic = uncracked(concrete, section, layers, bending)
        self.flexibility = 1 / (concrete.modulus * elastic.inertia)
        self.cracking = self.strength = cracking_moment(concrete, section, elastic)
        self.curve: MomentCurvature | None = None
        self.depth = 0.0
        self.table = np.zeros((1, 3))  # as `member_kernel.Model.tables`
        if tension := section.tension_layers(layers, bending):
            stiffness = [layer.area * layer.material.modulus for layer in tension]
            self.depth = sum(k * section.depth_of(bar, bending) for k, bar in zip(stiffness, tension)) / sum(
                stiffness
            )
            self.curve = trace_section(
                BentSection.of(concrete, section, layers, bending, settings), bending, _POINTS
            )
            self._tabulate(self.curve)

    def _tabulate(self, curve: MomentCurvature) -> None:
        moment, curvature = rising_branch(curve)
        self.strength = float(moment[-1])
        if curve._marks.cracking:
            self.cracking = float(curve.moment[curve._marks.cracking])
        table = self.table = np.zeros((len(moment) + 1, 3))
        table[0, 0] = -1.0  # no excess under the other way of bending
        table[1:, 0] = moment
        table[1:, 1] = curvature - moment * self.flexibility
        table[1:-1, 2] = (table[2:, 1] - table[1:-1, 1]) / (moment[1:] - moment[:-1])
        table[-1, 2] = min(table[-2, 2], 20 * curvature[-1] / moment[-1])  # for trial states past failure

    @cached_property
    def diagonal_cracking(self) -> float:
        """The shear that the compression zone carries (Tureyen and Frosch, 2003)."""
        concrete, section = self.beam.concrete, self.beam.section
        cracked = section_properties(concrete, section, self.layers, self.bending, False).cracked
        return 0.4 * concrete.fc**0.5 * section.width * cracked.centroid

    def truss_flexibility(self, stirrups: Stirrups) -> float:
        """Shear strain per unit shear of a 45° truss: stirrups and struts (Park and Paulay, 1975)."""
        tie = stirrups.material.modulus * stirrups.area / stirrups.spacing
        return (1 / tie + 4 / (self.beam.concrete.modulus * self.beam.section.width)) / (
            LEVER_ARM * self.depth
        )
