"""A section's states at failure by a rectangular stress block, from pure tension to pure compression."""

from typing import Any, NamedTuple

import numpy as np

from frpbeam.model.bars import Layer
from frpbeam.model.result import Array
from frpbeam.model.section import Section

# Marks along the path of states. Up to BARE the bars act alone. From there to BALANCED they keep their
# forces while the block's grows, which is the simplified rupture moment of KDS 14 20 68 Eq. 4.2-7 at no
# axial force. Then the concrete crushes, with an ever deeper neutral axis.
TORN, BARE, BALANCED, CRUSHED, SQUASHED = range(5)
_CRUSHED_USAGE = 0.8  # of the rupture strain, where the strength factor stops changing


class BlockFactors(NamedTuple):
    stress: float
    beta: float
    crushing_strain: float


class States(NamedTuple):
    """Arrays, one value for each place on the path. Moments are about the gross centroid."""

    neutral_axis: Any  # from the compression face; of no meaning before BARE
    share: Any  # of the block's force that acts
    area: Any
    compression: Any
    concrete_moment: Any
    tension: Any
    bar_moment: Any
    usage: Any  # the largest share of a bar's rupture strain

    @property
    def axial(self) -> Any:
        return self.compression - self.tension

    @property
    def moment(self) -> Any:
        return self.concrete_moment + self.bar_moment


class BlockPath:
    """Bars in compression count as concrete. No bar passes its rupture strain, or `strain_limit`."""

    def __init__(
        self,
        section: Section,
        bending: str,
        layers: tuple[Layer, ...],
        block: BlockFactors,
        strength_factor: float,
        strain_limit: float = np.inf,
    ) -> None:
        self.section, self.bending, self.block = section, bending, block
        rows = [
            (section.depth_of(x, bending), x.area, x.material.modulus, x.material.strength) for x in layers
        ]
        depth, area, modulus, strength = np.array(rows).T
        self.depth, self.stiffness = depth, area * modulus
        self.rupture = strength_factor * strength / modulus
        self.limit = np.minimum(self.rupture, strain_limit)
        self.centroid, eps_cu = section.centroid(bending), block.crushing_strain
        balanced = (depth * eps_cu / (eps_cu + self.limit)).max()
        crushed = max((depth * eps_cu / (eps_cu + _CRUSHED_USAGE * self.rupture)).max(), balanced)
        self._axes = balanced, crushed, section.height / block.beta

    def states(self, along: Array) -> States:
        stress, beta, eps_cu = self.block
        c = np.interp(along, (BALANCED, CRUSHED, SQUASHED), self._axes)
        curvature = np.minimum(along, 1) * eps_cu / c
        stretch = curvature[:, None] * self.depth
        top = np.where(along < BARE, (stretch - self.limit).max(axis=1), eps_cu)
        strain = np.maximum(stretch - top[:, None], 0)
        share, zone = np.minimum(np.maximum(along - BARE, 0), 1), self.section.zone(self.bending, beta * c)
        return States(
            c,
            share,
            zone.area,
            share * stress * zone.area,
            share * stress * (zone.area * self.centroid - zone.first),
            strain @ self.stiffness,
            strain @ (self.stiffness * (self.depth - self.centroid)),
            (strain / self.rupture).max(axis=1),
        )
