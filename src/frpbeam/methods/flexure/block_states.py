"""A section's states at failure by a rectangular stress block, from pure tension to pure compression."""

from typing import NamedTuple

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
    """A code's rectangular stress block: its stress, its depth factor and the crushing strain."""

    stress: float  # in MPa
    beta: float  # the block's depth over that of the neutral axis
    crushing_strain: float


class States(NamedTuple):
    """The forces on a section at failure, with one value for each place on a `BlockPath`.

    They are in N and mm. Moments are about the centroid of the gross section.
    """

    neutral_axis: Array  # from the compression face; of no meaning before BARE
    share: Array  # of the block's force that acts
    area: Array  # of the block
    compression: Array  # the concrete's force
    concrete_moment: Array
    tension: Array  # the bars' force
    bar_moment: Array
    usage: Array  # the largest share of a bar's rupture strain

    @property
    def axial(self) -> Array:
        """The axial force in N, positive in compression."""
        return self.compression - self.tension

    @property
    def moment(self) -> Array:
        """The moment about the gross centroid, in N·mm."""
        return self.concrete_moment + self.bar_moment


class BlockPath:
    """The path of a section's failure states, from pure tension to pure compression.

    Bars in compression count as concrete. No bar passes its rupture strain, which `strength_factor` reduces,
    or `strain_limit`.
    """

    def __init__(
        self,
        section: Section,
        bending: str,
        layers: tuple[Layer, ...],
        block: BlockFactors,
        strength_factor: float,
        strain_limit: float = np.inf,
    ) -> None:
        self.section = section
        self.bending = bending
        self.block = block
        self.centroid = section.centroid(bending)
        rows = [
            (section.depth_of(x, bending), x.area, x.material.modulus, x.material.strength) for x in layers
        ]
        depth, area, modulus, strength = np.array(rows).T
        # These four have a value for each layer.
        self.depth = depth
        self.stiffness = area * modulus
        self.rupture = strength_factor * strength / modulus
        self.limit = np.minimum(self.rupture, strain_limit)

        eps_cu = block.crushing_strain
        balanced = (depth * eps_cu / (eps_cu + self.limit)).max()
        crushed = max((depth * eps_cu / (eps_cu + _CRUSHED_USAGE * self.rupture)).max(), balanced)
        self._axes = balanced, crushed, section.height / block.beta  # at BALANCED, CRUSHED and SQUASHED

    def states(self, along: Array) -> States:
        """Return the forces on the section at failure, for each value of `along`, in N and mm.

        `along` is a position on the interaction curve of axial force and moment. It is 0 in pure tension, 1
        where the concrete starts to carry force, 2 at balanced failure, 3 where the bars are down to 0.8 of
        their rupture strain or less, and 4 where the stress block covers the whole section. Each array of the
        result has a value for each position.
        """
        stress, beta, eps_cu = self.block
        c = np.interp(along, (BALANCED, CRUSHED, SQUASHED), self._axes)
        curvature = np.minimum(along, 1) * eps_cu / c
        strain_from_curvature = curvature[:, None] * self.depth
        top_strain = np.where(along < BARE, (strain_from_curvature - self.limit).max(axis=1), eps_cu)
        bar_strain = np.maximum(strain_from_curvature - top_strain[:, None], 0)
        share = np.minimum(np.maximum(along - BARE, 0), 1)
        zone = self.section.zone(self.bending, beta * c)
        return States(
            neutral_axis=c,
            share=share,
            area=zone.area,
            compression=share * stress * zone.area,
            concrete_moment=share * stress * (zone.area * self.centroid - zone.first),
            tension=bar_strain @ self.stiffness,
            bar_moment=bar_strain @ (self.stiffness * (self.depth - self.centroid)),
            usage=(bar_strain / self.rupture).max(axis=1),
        )
